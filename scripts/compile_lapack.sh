#!/usr/bin/env bash
# Compiles some routines of the reference LAPACK and BLAS, and all that they call, to FOLDER/*.o.
#
#   scripts/compile_lapack.sh TOOLS SOURCE FOLDER ROUTINE...
#
# TOOLS is what the names of gfortran and nm start with, and a ROUTINE is a symbol such as dpotrf_.
set -euo pipefail
tools=$1 source=$2
mkdir -p "$3"
cd "$3"
wanted=("${@:4}")

# -frecursive keeps local arrays apart between threads. A tail call could write over the lengths of
# strings, which modsdp does not pass.
compile() {
    local name=${1##*/}
    [ -f "${name%.*}.o" ] || "${tools}gfortran" -O2 -fPIC -frecursive -fno-optimize-sibling-calls -c "$1"
}

# Modules come before the routines that use them.
compile "$source/SRC/la_constants.f90"
compile "$source/SRC/la_xisnan.F90"

before=
until [ "${wanted[*]}" = "$before" ]; do
    for routine in "${wanted[@]}"; do
        # scripts/fortran_runtime.c has a silent one.
        [ "$routine" != xerbla_ ] || continue
        for file in "$source"/{SRC,BLAS/SRC,INSTALL}/"${routine%_}".{f,F,f90}; do
            [ ! -f "$file" ] || compile "$file"
        done
    done
    before=${wanted[*]}
    mapfile -t wanted < <("${tools}nm" --undefined-only ./*.o | sed -n 's/.* U \([a-z0-9]*_\)$/\1/p' | sort -u)
done
