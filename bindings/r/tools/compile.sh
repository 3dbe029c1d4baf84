#!/bin/sh
# Run in src/, it compiles the Rust library to rust/libmodsdp.a. R supplies BLAS and LAPACK.
# On Windows its argument is Rust's name of the system.
#
# In a clone, tools/crate holds links to the top of the repository, which R CMD build replaces by
# copies. The manifest has another name there, or cargo would find two packages in the repository.
set -eu
PATH="$PATH:$HOME/.cargo/bin"
windows_target=${1:-}
tools=$(cd ../tools && pwd)

rm -rf rust
cp -RL "$tools/crate" rust
cd rust
mv manifest.toml Cargo.toml
# The package may be unpacked inside somebody's cargo workspace.
grep -q '^\[workspace\]' Cargo.toml || printf '\n[workspace]\n' >>Cargo.toml

set --
if [ -f "$tools/vendor.tar.xz" ]; then
    xz -dc "$tools/vendor.tar.xz" | tar -xf -
    export CARGO_HOME="$PWD/home"
    set -- --offline --config 'source.crates-io.replace-with="vendored"' \
        --config 'source.vendored.directory="vendor"'
fi

if [ -n "$windows_target" ]; then
    set -- "$@" --target "$windows_target"
    # Rust links its build scripts with libgcc_eh, whose content Rtools has in libgcc.
    mkdir stand-in
    printf '!<arch>\n' >stand-in/libgcc_eh.a
    export LIBRARY_PATH="$PWD/stand-in${LIBRARY_PATH:+:$LIBRARY_PATH}"
    # As in configure.win, whose PATH does not reach make.
    [ -z "${USERPROFILE:-}" ] || PATH="$PATH:$(cygpath -u "$USERPROFILE")/.cargo/bin"
fi

target=${MODSDP_CARGO_TARGET_DIR:-target}
cargo rustc "$@" --locked --release --lib --crate-type staticlib --no-default-features \
    --jobs "${CARGO_BUILD_JOBS:-2}" --target-dir "$target"
mv "$target/$windows_target/release/libmodsdp.a" .
