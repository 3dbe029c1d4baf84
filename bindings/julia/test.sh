#!/usr/bin/env bash
# Checks the Julia package's syntax and its calls against the header, then runs its tests if
# there is a Julia, or micromamba to install one. In CI it fails without.
set -euo pipefail
cd "$(dirname "$0")/../.."
package=bindings/julia

ruff check $package
ruff format --check $package
python -m mypy --strict --cache-dir target/mypy $package/generate.py
PYTHONPATH=$package python -B -m pytest -q -p no:cacheprovider $package/test/test_source.py

scripts/setup.sh julia || true
if ! julia=$(PATH=$PATH:$PWD/target/julia/bin command -v julia); then
    if [ -n "${CI:-}" ]; then
        echo "FAILED: julia is not on the PATH, and scripts/setup.sh could not install it" >&2
        exit 1
    fi
    echo "skipped: test/runtests.jl, because julia is not on the PATH"
    exit 0
fi
# Julia adds the system's extension to the library's name. `Pkg.test` would fetch a registry.
MODSDP_LIBRARY=${MODSDP_LIB_DIR:-$PWD/target/debug}/libmodsdp \
    "$julia" -O0 --startup-file=no --project=$package $package/test/runtests.jl
