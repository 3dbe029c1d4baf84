#!/usr/bin/env bash
# Installs what is missing, and says what it installs.
#
#   scripts/setup.sh [GROUP...]      default: all of these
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

[ $# -gt 0 ] || set -- build test python r blas package julia bipartite
for group; do
    declare -F "setup_$group" >/dev/null || fail "unknown group $group"
    "setup_$group"
done
