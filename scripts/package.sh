#!/usr/bin/env bash
# Builds what installs without a compiler: a manylinux wheel, and an archive of the C library with
# its header, CMake package and command. Both carry their LAPACK and need only glibc.
#
#   scripts/package.sh [FOLDER]      default: dist
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
destination=$(cd "${1:-$root/dist}" && pwd)
cd "$root"
export PATH="$root/target/venv/bin:$PATH:$HOME/.cargo/bin"
scripts/setup.sh build package

# The oldest glibc that Rust supports.
glibc=2.17
platform=manylinux_${glibc/./_}_$(uname -m)
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
work=$root/target/package
prefix=$work/modsdp-$version
carried=$work/libcarried_lapack.a
mapfile -t routines < <(sed -n 's/^ *fn \([a-z]*_\)(.*/\1/p; s/.*lapack::\([a-z]*\)(.*/\1_/p' src/linalg/lapack.rs | sort -u)

# The reference routines are small and start no threads, and little of a solve's time is in them.
# They become one object, which shows only the names that modsdp calls.
gather_lapack() {
    local system
    system=/usr/lib/$(cc -print-multiarch)
    cc -O2 -fPIC -Wall -Wextra -Werror -c scripts/fortran_runtime.c -o "$work/runtime.o"
    ld -r "${routines[@]/#/--undefined=}" "$work/runtime.o" \
        "$system/lapack/liblapack.a" "$system/blas/libblas.a" -o "$work/lapack.o"
    objcopy "${routines[@]/#/--keep-global-symbol=}" "$work/lapack.o"
    rm -f "$work/new.a"
    ar rcsD "$work/new.a" "$work/lapack.o"
    cmp -s "$work/new.a" "$carried" || {
        mv "$work/new.a" "$carried"
        rm -rf "$work"/cargo/release/.fingerprint/modsdp-*
    }
}

# rustc links with the first `cc` on the PATH. Zig's links for a glibc older than this machine's,
# and brings an unwinder in place of libgcc_s.
build() {
    mkdir -p "$work/linker"
    printf '#!/bin/sh\nexec python -m ziglang cc -target %s -s "$@"\n' "$(uname -m)-linux-gnu.$glibc" \
        >"$work/linker/cc"
    chmod +x "$work/linker/cc"
    cmake -B "$work/cmake" -DMODSDP_TESTS=OFF -DCMAKE_INSTALL_LIBDIR=lib \
        -DMODSDP_CARRIED_LAPACK="$carried" -DMODSDP_CARGO_TARGET_DIR="$work/cargo" >/dev/null
    PATH=$work/linker:$PATH ZIG_GLOBAL_CACHE_DIR=$work/zig cmake --build "$work/cmake"
    rm -rf "$prefix"
    cmake --install "$work/cmake" --prefix "$prefix" >/dev/null
    # A program that links the static library keeps its own BLAS, and modsdp keeps this one.
    printf '%s\n' "${routines[@]}" | sed 's/.*/& carried_&/' >"$work/names"
    objcopy --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd \
        --redefine-syms "$work/names" "$prefix/lib/libmodsdp.a"
}

add_notices() {
    cp /usr/share/doc/liblapack-dev/copyright "$prefix/share/doc/modsdp/LAPACK"
    python scripts/crate_notices.py --features cli >"$prefix/share/doc/modsdp/CRATES"
}

mkdir -p "$work"
gather_lapack
build
add_notices
tar -C "$work" --owner=0 --group=0 -czf "$destination/modsdp-$version-linux-$(uname -m).tar.gz" "${prefix##*/}"
MODSDP_PREFIX=$prefix MODSDP_PLATFORM=$platform python -m hatchling build --target wheel --directory "$destination"
ls "$destination"/modsdp-"$version"-*
