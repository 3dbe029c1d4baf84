#!/usr/bin/env bash
# Tests the R package as users get it, outside the checkout. It compiles the Rust library twice:
# offline from the source tarball, and without optimisation from a git URL.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
package=$root/bindings/r
"$root/scripts/setup.sh" r blas

source "$root/tests/install/common.sh"
unset MODSDP_LIBS

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Whether the package in $R_LIBS takes this routine from a shared library.
imports() { nm -u "$R_LIBS/modsdp/libs/modsdp.so" | grep "$1" >/dev/null; }

prove_dolphins() {
    local dolphins=$root/../shared/networks/dolphins.gml
    if [ -f "$dolphins" ]; then
        Rscript "$package/tests/scripts/dolphins.R" "$dolphins"
    elif [ -n "${CI:-}" ]; then
        fail "$dolphins is missing"
    else
        echo "skipped: $dolphins is missing"
    fi
}

echo "-- R CMD check of the source tarball"
"$package/build.sh"
# The check would otherwise ask CRAN and Bioconductor for their lists of packages, and a server
# for the time.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$scratch/repository'))" >profile.R
printf 'CFLAGS += -Wall -Wextra -Werror\n' >Makevars
R_PROFILE_USER=$scratch/profile.R R_MAKEVARS_USER=$scratch/Makevars CARGO_NET_OFFLINE=true \
    _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    R CMD check --as-cran --no-manual modsdp_*.tar.gz || true
if ! grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' modsdp.Rcheck/00check.log; then
    tail -n 60 modsdp.Rcheck/00install.out modsdp.Rcheck/tests/*.fail || true
    fail "R CMD check has an error or a warning"
fi
export R_LIBS=$scratch/modsdp.Rcheck
imports dgemm_ || fail "the package does not use R's BLAS"
! imports ' _\?s[a-z0-9]*_$' || fail "the package needs single precision, which R's own BLAS lacks"
grep -q '^rayon ' "$R_LIBS/modsdp/AUTHORS" || fail "the crates' authors are not listed"

for build in "$root"/target/blas/{threads,openmp,serial,reference}; do
    echo "-- on the BLAS build ${build##*/}"
    (
        export R_LD_LIBRARY_PATH=$build:$(R RHOME)/lib
        Rscript -e 'stopifnot(startsWith(La_library(), normalizePath(commandArgs(TRUE))))' "$build"
        prove_dolphins
    )
done

echo "-- Ctrl-C ends a script"
Rscript "$package/tests/scripts/interrupt.R" >interrupt.log 2>&1 || true
grep -q '^Interrupted' interrupt.log && ! grep -q 'went on' interrupt.log ||
    fail "$(cat interrupt.log)"

echo "-- a cluster loses a node"
Rscript "$package/tests/scripts/lost-node.R" "$package/tests/testthat/helper.R"
python3 "$root/scripts/check_certificate.py" edges.txt proof.json | grep 'accepted: exactly optimal'

echo "-- without igraph"
Rscript "$package/tests/scripts/without-igraph.R"

echo "-- lintr"
Rscript -e 'lints <- lintr::lint_package(commandArgs(TRUE)); print(lints)' \
    -e 'quit(status = length(lints) > 0)' "$package"

echo "-- the R code in the docs"
python3 "$root/tests/docs.py" r

echo "-- beside bipartite and SeuratObject"
"$root/scripts/setup.sh" bipartite || true
if [ -x "$root/target/bipartite/bin/R" ]; then
    (
        library=${MODSDP_LIB_DIR:-$root/target/debug}
        export PATH=$root/target/bipartite/bin:$PATH R_LIBS=$scratch/beside
        mkdir "$R_LIBS"
        MODSDP_LIBS="-L$library -Wl,-rpath,$library -lmodsdp" R CMD INSTALL --no-docs modsdp_*.tar.gz
        Rscript -e 'library(bipartite); library(SeuratObject)' \
            -e 'testthat::test_file(commandArgs(TRUE), package = "modsdp", load_package = "installed", stop_on_failure = TRUE)' \
            "$package/tests/testthat/test-other-packages.R"
        python3 "$root/tests/docs.py" "r bipartite"
    )
else
    echo "skipped: test-other-packages.R and docs/webs.md, because micromamba did not install bipartite"
fi

echo "-- from a git URL"
export R_LIBS=$scratch/from-git
mkdir "$R_LIBS"
snapshot
make_builds_cheap
R_PROFILE_USER=$scratch/profile.R R_MAKEVARS_USER=$scratch/Makevars \
    MODSDP_CARGO_TARGET_DIR=$scratch/cargo Rscript \
    -e 'remotes::install_git(commandArgs(TRUE), subdir = "bindings/r", upgrade = "never")' \
    "file://$scratch/repository"
imports dgemm_ || fail "the package was not installed"
prove_dolphins
