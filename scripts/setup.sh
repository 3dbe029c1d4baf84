#!/usr/bin/env bash
# Installs what is missing, and says what it installs.
#
#   scripts/setup.sh [GROUP...]      default: all but the last two
#
#   build    compilers, CMake, pkg-config, OpenBLAS and Rust
#   test     Valgrind, git, rustfmt and clippy
#   python   a virtual environment in target/venv, with scripts/requirements.txt
#   r        R, with igraph, Matrix, testthat, lintr and remotes
#   blas     Debian's four builds of BLAS and LAPACK, and one with 64-bit integers, unpacked in
#            target/blas and not installed
#   julia    Julia from conda-forge in target/julia, if there is micromamba and no Julia
#   bipartite  R with bipartite and SeuratObject from conda-forge in target/bipartite, if there is
#            micromamba
#   package  what scripts/package.sh needs: the reference LAPACK, and Zig in target/venv
#   cross    what it needs for Windows and Arm: their compilers, and in target/cross LAPACK's source
#            and a Rust from conda-forge, for which it takes micromamba
#   emulators  wine and qemu, and in target/cross conda-forge's Pythons for Windows and Arm
set -euo pipefail
cd "$(dirname "$0")/.."

have() { command -v "$1" >/dev/null; }
have_r_package() { have Rscript && Rscript -e "quit(status = !nzchar(system.file(package = '$1')))"; }

fail() {
    echo "setup: $*" >&2
    exit 1
}

as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")

prepare_apt() {
    have apt-get || fail "please install what Debian calls $*; see docs/install.md"
    [ -n "${updated:-}" ] || "${as_root[@]}" apt-get update -qq
    updated=yes
}

# need PACKAGE CHECK...: installs the Debian package unless the check passes.
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 && return
    echo "setup: installing the system package $package"
    prepare_apt "$package"
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$package" >/dev/null
}

have_recent_rust() {
    have cargo && have rustc &&
        printf '%s\n' "$rust_version" "$(rustc --version | cut -d' ' -f2)" | sort -C -t. -k1,1n -k2,2n
}

setup_build() {
    need build-essential have c++
    need make have make
    need cmake have cmake
    need pkg-config have pkg-config
    need libopenblas-dev pkg-config --exists openblas
    rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    have_recent_rust && return
    have rustup || fail "please install Rust $rust_version or later, from https://rustup.rs"
    echo "setup: installing stable Rust with rustup, for this folder"
    rustup toolchain install stable
    rustup override set stable
}

setup_test() {
    need git have git
    [ "$(uname)" != Linux ] || need valgrind have valgrind
    cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
    echo "setup: installing rustfmt and clippy with rustup"
    rustup component add rustfmt clippy
}

setup_python() {
    need python3-venv python3 -c 'import ensurepip'
    cmp -s scripts/requirements.txt target/venv/requirements.txt && return
    echo "setup: installing scripts/requirements.txt into target/venv"
    [ -x target/venv/bin/pip ] || python3 -m venv target/venv
    target/venv/bin/pip install --quiet --disable-pip-version-check -r scripts/requirements.txt
    cp scripts/requirements.txt target/venv/
}

setup_r() {
    need r-base-dev have R
    need git have git
    need xz-utils have xz
    need devscripts have checkbashisms
    for package in igraph Matrix network testthat lintr remotes; do
        need "r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')" have_r_package "$package"
    done
}

# unpack_blas NAME PACKAGE...: a folder that selects one build, when it is on LD_LIBRARY_PATH.
unpack_blas() {
    local folder=target/blas/$1 work=target/blas/unpacking
    shift
    [ ! -d "$folder" ] || return 0
    echo "setup: unpacking $* into $folder"
    prepare_apt "$@"
    rm -rf $work
    mkdir -p $work/flat
    (cd $work && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@")
    for archive in $work/*.deb; do dpkg-deb --extract "$archive" $work; done
    mv $work/usr/lib/*/*/*.so* $work/flat
    # The reference LAPACK brings its BLAS, and so can stand in for OpenBLAS.
    [ -e $work/flat/libopenblas.so.0 ] || ln -s liblapack.so.3 $work/flat/libopenblas.so.0
    mv $work/flat "$folder"
    rm -rf $work
}

setup_blas() {
    unpack_blas threads libopenblas0-pthread
    unpack_blas openmp libopenblas0-openmp
    unpack_blas serial libopenblas0-serial
    unpack_blas reference libblas3 liblapack3
    unpack_blas ilp64 libopenblas64-0-serial
}

setup_julia() {
    if have julia || [ -x target/julia/bin/julia ]; then return; fi
    if ! have micromamba; then
        echo "setup: for Julia's tests, please install Julia, or micromamba to fetch it" >&2
        return
    fi
    echo "setup: installing Julia into target/julia"
    micromamba create --yes --quiet --prefix "$PWD/target/julia" -c conda-forge julia
}

# Debian lacks bipartite.
setup_bipartite() {
    if [ -x target/bipartite/bin/R ] || ! have micromamba; then return; fi
    echo "setup: installing R with bipartite and SeuratObject into target/bipartite"
    micromamba create --yes --quiet --prefix "$PWD/target/bipartite" -c conda-forge \
        r-bipartite r-seuratobject r-testthat
}

setup_package() {
    local system
    system=/usr/lib/$(cc -print-multiarch)
    need libblas-dev test -f "$system/blas/libblas.a"
    need liblapack-dev test -f "$system/lapack/liblapack.a"
    setup_python
    target/venv/bin/python -c 'import ziglang' 2>/dev/null && return
    echo "setup: installing Zig into target/venv"
    target/venv/bin/pip install --quiet --disable-pip-version-check 'ziglang>=0.17,<0.18'
}

# Debian has no LAPACK for Windows. Apt gets a list of its own, so the system's needs no sources.
fetch_lapack_source() {
    local folder=$PWD/target/cross/lapack work=$PWD/target/cross/fetching mirror
    [ ! -d "$folder" ] || return 0
    echo "setup: unpacking Debian's source of LAPACK into $folder"
    prepare_apt "the source of lapack"
    rm -rf "$work"
    mkdir -p "$work/lists/partial" "$work/source"
    mirror=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Label: Debian' 'Component: main')
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror%%$'\n'*} main" \
        >"$work/sources.list"
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=-
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update
    (cd "$work" && "${apt[@]}" source --download-only lapack >/dev/null)
    tar -C "$work/source" --strip-components=1 -xf "$work"/lapack_*.orig.tar.*
    mv "$work/source" "$folder"
    rm -rf "$work"
}

# conda-forge has no standard library for MinGW. It is compiled once, and put where rustup would.
build_rust_for_windows() {
    local rust=$PWD/target/cross/rust work=$PWD/target/cross/std target=x86_64-pc-windows-gnu
    [ ! -d "$rust/lib/rustlib/$target" ] || return 0
    echo "setup: compiling Rust's standard library for $target"
    mkdir -p "$work/src" "$work/$target/lib"
    printf '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' >"$work/Cargo.toml"
    touch "$work/src/lib.rs"
    PATH=$rust/bin:$PATH RUSTC_BOOTSTRAP=1 cargo build --quiet --release -Zbuild-std=std,test \
        --manifest-path "$work/Cargo.toml" --target $target --target-dir "$work/cargo"
    find "$work/cargo/$target/release/deps" -name '*.rlib' ! -name 'libempty-*' \
        -exec mv -t "$work/$target/lib" {} +
    mv "$work/$target" "$rust/lib/rustlib"
    rm -rf "$work"
}

setup_cross() {
    need gfortran-mingw-w64-x86-64-win32 have x86_64-w64-mingw32-gfortran
    need gfortran-aarch64-linux-gnu have aarch64-linux-gnu-gfortran
    need libc6-dev-arm64-cross test -f /usr/aarch64-linux-gnu/include/stdio.h
    fetch_lapack_source
    if [ ! -x target/cross/rust/bin/cargo ]; then
        have micromamba || fail "please install micromamba, which fetches Rust for other systems"
        echo "setup: installing Rust with other targets into target/cross/rust"
        micromamba create --yes --quiet --prefix "$PWD/target/cross/rust" -c conda-forge \
            rust=1.94.0 rust-src rust-std-aarch64-unknown-linux-gnu rust-std-aarch64-apple-darwin
    fi
    build_rust_for_windows
}

# fetch_python PLATFORM CONDA_PLATFORM WHEEL_TAG: a Python with NumPy, which cannot run here unaided.
fetch_python() {
    local folder=$PWD/target/cross/python-$1
    [ ! -d "$folder/packages/numpy" ] || return 0
    have micromamba || fail "please install micromamba, which fetches Python for other systems"
    echo "setup: installing Python for $1 into $folder"
    CONDA_OVERRIDE_GLIBC=2.28 micromamba create --yes --quiet --no-pyc --prefix "$folder" \
        --platform "$2" -c conda-forge python=3.12
    target/venv/bin/pip install --quiet --disable-pip-version-check --no-compile --only-binary :all: \
        --platform "$3" --python-version 3.12 --target "$folder/packages" numpy
}

setup_emulators() {
    need g++-mingw-w64-x86-64-win32 have x86_64-w64-mingw32-g++
    need g++-aarch64-linux-gnu have aarch64-linux-gnu-g++
    need qemu-user have qemu-aarch64
    need wine64 test -x /usr/lib/wine/wine64
    setup_python
    fetch_python windows-x86_64 win-64 win_amd64
    fetch_python linux-aarch64 linux-aarch64 manylinux_2_28_aarch64
}

[ $# -gt 0 ] || set -- build test python r blas package julia bipartite
for group; do
    declare -F "setup_$group" >/dev/null || fail "unknown group $group"
    "setup_$group"
done
