#!/usr/bin/env bash
# Installs modsdp in each documented way, outside the checkout, and proves karate optimal with it.
#
#   tests/install/test.sh BUILD [WAY...]     BUILD is a finished CMake build of this checkout
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
shift
source "$root/tests/install/common.sh"

karate=$root/examples_c/karate.txt
version=$(sed -n 's/^#define MODSDP_VERSION "\(.*\)"/\1/p' "$root/include/modsdp.h")

# expect PATTERN COMMAND...: the command succeeds, and a line of its output matches.
expect() {
    local output
    output=$("${@:2}")
    grep -qE -- "$1" <<<"$output" && return
    echo "\`${*:2}\` printed nothing like '$1':"$'\n'"$output" >&2
    return 1
}

proves_karate() { expect 'optimal.*0\.41979' "$@" "$karate"; }
command_works() { expect '"status": "optimal"' "$1" solve "$karate" --json; }

check_programs() {
    for program in "$1"/{c,cpp}_{shared,static}; do
        proves_karate "$program"
        if [[ $program = *_shared ]]; then
            expect "NEEDED.*libmodsdp\.so\.${version%%.*}\]" readelf -d "$program"
        elif [[ $(readelf -d "$program") = *libmodsdp* ]]; then
            echo "$program needs the shared library" >&2
            return 1
        fi
    done
    diff <(echo wrapped_solve) <(nm -D --defined-only "$1/libwrapper.so" | cut -d' ' -f3)
}

way_find_package() {
    cmake -S project -B found -DCMAKE_PREFIX_PATH="$scratch/moved" >/dev/null
    cmake --build found >/dev/null
    check_programs found
    command_works moved/bin/modsdp
}

way_pkg_config() {
    local -x PKG_CONFIG_PATH LD_LIBRARY_PATH
    PKG_CONFIG_PATH=$(dirname "$(find "$scratch/moved" -name modsdp.pc)")
    LD_LIBRARY_PATH=$(pkg-config --variable=libdir modsdp)
    expect "^$version$" pkg-config --modversion modsdp
    read -ra shared < <(pkg-config --cflags --libs modsdp)
    read -ra static < <(pkg-config --cflags --libs --static modsdp | sed 's/-lmodsdp/-l:libmodsdp.a/')
    mkdir by_hand
    cc project/solve.c "${shared[@]}" -o by_hand/c_shared
    cc project/solve.c "${static[@]}" -o by_hand/c_static
    c++ project/handles.cpp "${shared[@]}" -o by_hand/cpp_shared
    c++ project/handles.cpp "${static[@]}" -o by_hand/cpp_static
    cc -shared -fPIC project/wrapper.c "${static[@]}" -o by_hand/libwrapper.so
    check_programs by_hand
}

# It also stands for the choice of another LAPACK.
way_fetch_content() {
    cmake -S project -B fetched -DMODSDP_URL="file://$scratch/repository" -DBLA_VENDOR=Generic \
        -DMODSDP_CARGO_TARGET_DIR="$scratch/cargo" >/dev/null
    cmake --build fetched >/dev/null
    check_programs fetched
    expect 'NEEDED.*liblapack' readelf -d fetched/c_static
}

way_cargo_package() {
    (cd repository && cargo package --locked --target-dir "$scratch/cargo")
    local files
    files=$(tar tf "cargo/package/modsdp-$version.crate" | cut -d/ -f2-)
    expect '^include/modsdp.h$' echo "$files"
    expect '^0$' wc -l < <(grep -E '^(benches|bindings|docs|fuzz|tests)/' <<<"$files")
}

way_cargo_install() {
    cargo install --locked --git "file://$scratch/repository" modsdp --root installed \
        --target-dir cargo --config .cargo/config.toml
    command_works installed/bin/modsdp
}

# The programs that link it would show any BLAS that it asked for.
way_archive() {
    package
    mkdir unpacked
    tar -C unpacked --strip-components=1 -xf portable/*.tar.gz
    cmake -S project -B carried -DCMAKE_PREFIX_PATH="$scratch/unpacked" >/dev/null
    cmake --build carried >/dev/null
    check_programs carried
    command_works unpacked/bin/modsdp
    local glibc='linux-vdso|ld-linux|lib(c|m|dl|pthread|rt|util)\.so'
    for file in unpacked/bin/modsdp unpacked/lib/libmodsdp.so; do
        expect '^0$' wc -l < <(ldd "$file" | grep -Ev "$glibc")
    done
    expect '^0$' wc -l < <(ldd carried/c_static | grep -E 'blas|lapack|fortran')
    # No routine of LAPACK's is offered to the program, or taken from it.
    expect '^0$' wc -l < <(nm -D unpacked/lib/libmodsdp.so | grep -E ' [a-z][a-z0-9]*_$')
    expect '^0$' wc -l < <(nm -g unpacked/lib/libmodsdp.a 2>/dev/null | grep -E ' [a-z][a-z0-9]*_$')
}

cp -R "$root/tests/install/project" project
cp "$root"/examples_c/{solve.c,handles.cpp} project
cmake --install "$build" --prefix "$scratch/first" >/dev/null
mv first moved

snapshot
make_builds_cheap
reuse_dependencies cargo/debug

[ $# -gt 0 ] || set -- find_package pkg_config fetch_content cargo_package cargo_install archive
for way; do
    "way_$way"
    echo "install by $way: ok"
done
echo "$# passed, 0 failed"
