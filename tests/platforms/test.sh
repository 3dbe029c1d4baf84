#!/usr/bin/env bash
# Tests the packages for other systems, under wine and qemu. `scripts/test.sh platforms` prepares it.
#
#   tests/platforms/test.sh [PLATFORM [CHECK...]]
#
# PLATFORM is windows-x86_64, linux-aarch64 or macos. $MODSDP_BIN is this machine's command.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
cd "$root"
source scripts/platform.sh
source tests/platforms/emulator.sh

crate=(--locked --no-default-features --features cli)

check_package() {
    rm -rf "$packages"
    scripts/package.sh --for "$platform" "$packages"
    (cd "$packages" && cmake -E tar xf modsdp-*-"$system-$processor".[tz]* && mv modsdp-*/ unpacked)
}

check_c() {
    local -x WINEPATH
    # Windows finds a program's libraries on its PATH: ours, and those of MinGW's C++.
    WINEPATH="$packages/unpacked/bin;$(dirname "$("${tools}g++" -print-libgcc-file-name)")"
    cmake -S tests/platforms -B "$packages/c" "${cmake_system[@]}" -DCMAKE_CXX_COMPILER="${tools}g++" \
        -DCMAKE_PREFIX_PATH="$packages/unpacked" \
        -DCMAKE_CROSSCOMPILING_EMULATOR="$(IFS=';' && echo "${emulator[*]}")" >/dev/null
    cmake --build "$packages/c" >/dev/null
    (cd "$packages/c" && ctest --output-on-failure)
}

check_programs() {
    MODSDP_PLATFORM=$platform MODSDP_PACKAGES=$packages MODSDP_EMULATOR=${emulator[*]} MODSDP_TOOLS=$tools \
        pytest -q -p no:cacheprovider tests/platforms
}

# rust_tests TARGET [ARGUMENT...]: only the tests are compiled, and without optimisation. With
# CMake's settings they link the package's own build of all else.
rust_tests() {
    local program soname=
    # cbindgen and its parsers take longer to optimise than all the tests take to compile.
    local cheap=(--config=profile.release.package.{cbindgen,'"syn@2"',toml,toml_parser,winnow}.opt-level=0)
    [ "$system" = windows ] || soname=libmodsdp.so.$(sed -n 's/^version = "\([0-9]*\).*/\1/p' Cargo.toml)
    program=$(MODSDP_SONAME=$soname MODSDP_LAPACK="-L$work|-lstatic=carried_lapack|" \
        cargo rustc "${crate[@]}" "${cheap[@]}" --profile bench --target "$target" --target-dir "$work/cargo" \
        --message-format json-render-diagnostics "$1" -- -C opt-level=0 |
        sed -n 's|.*"executable":"\([^"]*/deps/[^"]*\)".*|\1|p')
    "${emulator[@]}" "$program" "${@:2}"
}

# What depends most on the system: files, threads, and the vector kernels, which on Arm are NEON's.
# The other tests take too long under an emulator.
check_rust() {
    rust_tests --test=suite --quiet files::encodings files_output files_layers certificates:: stored_certificates log::
    rust_tests --lib --quiet linalg::tile separation:: certificate:: capi:: run::
}

check_r() {
    [ "$system" != windows ] || MODSDP_CARGO_TARGET_DIR=$work/cargo tests/platforms/r_rules.sh
}

if [ $# = 0 ]; then
    for platform in windows-x86_64 linux-aarch64 macos; do "$root/tests/platforms/test.sh" $platform; done
    exit
fi

platform=$1
shift
if [ "$platform" = macos ]; then
    use_cross_rust
    RUSTFLAGS=-Dwarnings cargo check "${crate[@]}" --target aarch64-apple-darwin --target-dir target/cross/macos
    echo "macos: compiles"
    exit
fi

choose_platform "$platform"
packages=$root/target/platforms/$platform
start_emulator
[ $# -gt 0 ] || set -- package c programs rust r
for check; do
    "check_$check"
    echo "$platform, $check: ok"
done
