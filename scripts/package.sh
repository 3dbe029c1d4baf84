#!/usr/bin/env bash
# Builds what installs without a compiler: a wheel, and an archive of the C library with its header,
# CMake package and command. Both carry their LAPACK and need only the system's C library.
#
#   scripts/package.sh [--for PLATFORM] [FOLDER]      default: for this machine, into dist
#
# PLATFORM is windows-x86_64 or linux-aarch64.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
export PATH="$root/target/venv/bin:$PATH:$HOME/.cargo/bin"
source "$root/scripts/platform.sh"
if [ "${1:-}" = --for ]; then
    choose_platform "${2:-}"
    shift 2
else
    choose_platform native
fi
mkdir -p "${1:-$root/dist}"
destination=$(cd "${1:-$root/dist}" && pwd)
cd "$root"
scripts/setup.sh build package ${target:+cross}

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
prefix=$work/modsdp-$version
notices=$prefix/share/doc/modsdp
carried=$work/libcarried_lapack.a
lapack_source=$root/target/cross/lapack
mapfile -t routines < <(sed -n 's/^ *fn \([a-z]*_\)(.*/\1/p; s/.*lapack::\([a-z]*\)(.*/\1_/p' src/linalg/lapack.rs | sort -u)

# The reference routines are small and start no threads, and little of a solve's time is in them.
# They become one object, which shows only the names that modsdp calls.
gather_lapack() {
    local compiled
    if [ -n "$target" ]; then
        scripts/compile_lapack.sh "$tools" "$lapack_source" "$work/routines" "${routines[@]}"
        rm -f "$work/routines.a"
        "${tools}ar" rcsD "$work/routines.a" "$work"/routines/*.o
        compiled=("$work/routines.a")
    else
        compiled=("/usr/lib/$(cc -print-multiarch)"/{lapack/liblapack.a,blas/libblas.a})
    fi
    "${tools}gcc" -O2 -fPIC -Wall -Wextra -Werror -c scripts/fortran_runtime.c -o "$work/runtime.o"
    "${tools}ld" -r "${routines[@]/#/--undefined=}" "$work/runtime.o" "${compiled[@]}" -o "$work/lapack.o"
    "${tools}objcopy" "${routines[@]/#/--keep-global-symbol=}" "$work/lapack.o"
    rm -f "$work/new.a"
    "${tools}ar" rcsD "$work/new.a" "$work/lapack.o"
    cmp -s "$work/new.a" "$carried" || {
        mv "$work/new.a" "$carried"
        rm -rf "$work/cargo/$target"/release/.fingerprint/modsdp-*
    }
}

build() {
    # For this machine, rustc links with the first `cc` on the PATH.
    mkdir -p "$work/linker"
    [ -n "$target" ] || ln -sf "$root/scripts/zig_cc.sh" "$work/linker/cc"
    cmake -B "$work/cmake" "${cmake_system[@]}" -DMODSDP_TESTS=OFF -DCMAKE_INSTALL_LIBDIR=lib \
        ${target:+"-DMODSDP_CARGO=$(command -v cargo)"} -DMODSDP_CARGO_TARGET="$target" \
        -DMODSDP_CARRIED_LAPACK="$carried" -DMODSDP_CARGO_TARGET_DIR="$work/cargo" >/dev/null
    PATH=$work/linker:$PATH cmake --build "$work/cmake"
    rm -rf "$prefix"
    cmake --install "$work/cmake" --prefix "$prefix" >/dev/null
    # A program that links the static library keeps its own BLAS, and modsdp keeps this one.
    printf '%s\n' "${routines[@]}" | sed 's/.*/& carried_&/' >"$work/names"
    "${tools}objcopy" --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd \
        --redefine-syms "$work/names" "$prefix/lib/libmodsdp.a"
}

add_notices() {
    if [ -n "$target" ]; then
        cp "$lapack_source/LICENSE" "$notices/LAPACK"
    else
        cp /usr/share/doc/liblapack-dev/copyright "$notices/LAPACK"
    fi
    python scripts/crate_notices.py --features cli ${target:+--target "$target"} >"$notices/CRATES"
    [ "$system" != windows ] ||
        cp "$(python -c 'import ziglang; print(*ziglang.__path__)')/lib/libc/mingw/COPYING" "$notices/MINGW-W64"
}

pack() {
    local archive=$destination/modsdp-$version-$system-$processor
    if [ "$system" = windows ]; then
        (cd "$work" && cmake -E tar cf "$archive.zip" --format=zip "${prefix##*/}")
    else
        tar -C "$work" --owner=0 --group=0 -czf "$archive.tar.gz" "${prefix##*/}"
    fi
    MODSDP_PREFIX=$prefix MODSDP_PLATFORM=$wheel_tag python -m hatchling build --target wheel --directory "$destination"
}

mkdir -p "$work"
gather_lapack
build
add_notices
pack
ls "$destination"/modsdp-"$version"-*
