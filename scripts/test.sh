#!/usr/bin/env bash
# Runs every part but `platforms`, or the parts named, after installing what they need.
#
#   scripts/test.sh [PART...]
#
#   lint       rustfmt, clippy, ruff and mypy, that fuzz/ compiles, and that no dependency is under the GPL
#   rust       the Rust tests
#   c          the C examples and tests, by CTest, some under Valgrind
#   blas       pytest on tests/blas: Debian's four builds of BLAS
#   command    pytest on tests/python
#   docs       the C, C++, Rust and console code in README.md and docs/
#   install    CMake, pkg-config, FetchContent, cargo package, cargo install and the portable archive
#   platforms  the packages for Windows and Arm, under wine and qemu, and that macOS's code compiles
#   LANGUAGE   bindings/LANGUAGE/test.sh
#
# pytest and the bindings' scripts find the command in $MODSDP_BIN, the C library in the folder
# $MODSDP_LIB_DIR, and the virtual environment first on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

export PATH="$PWD/target/venv/bin:$PATH:$HOME/.cargo/bin"
export MODSDP_LIB_DIR="${CARGO_TARGET_DIR:-$PWD/target}/debug"
export MODSDP_BIN="$MODSDP_LIB_DIR/modsdp"
# CI compiles each source once, so what cargo would keep for the next edit is only a cost.
[ -z "${CI:-}" ] || export CARGO_INCREMENTAL=0

# Nothing is linked, so a name for libFuzzer saves compiling it. Our lock file gives the versions.
check_fuzz_targets() {
    cp Cargo.lock fuzz/
    CUSTOM_LIBFUZZER_PATH=/unused/libfuzzer.a \
        cargo check --quiet --manifest-path fuzz/Cargo.toml --target-dir "${CARGO_TARGET_DIR:-target}"
}

test_lint() {
    scripts/setup.sh test python
    cargo fmt --check
    cargo clippy --locked --all-targets -- -D warnings
    check_fuzz_targets
    local licences
    licences=$(cargo tree --locked --edges normal,build --prefix none --format '{l}: {p}')
    if grep GPL <<<"$licences"; then return 1; fi
    ruff check .
    # Each binding checks its own types, and tests need none.
    git ls-files '*.py' ':!tests' ':!bindings' | xargs -r mypy --strict --ignore-missing-imports --cache-dir target/mypy
}

# The tests' dependencies change the features of ours, so a build without them would be a second one.
build() {
    cargo build --locked --all-targets
}

test_rust() {
    build
    cargo test --locked
}

# The example's script makes the release build in target/cmake, which these tests go on with.
build_with_cmake() {
    scripts/setup.sh test
    scripts/example.sh
    cmake -B target/cmake -DCMAKE_C_FLAGS=-Werror -DCMAKE_CXX_FLAGS=-Werror >/dev/null
    cmake --build target/cmake
}

test_c() {
    build_with_cmake
    (cd target/cmake && ctest --output-on-failure --parallel 2)
}

test_install() {
    build_with_cmake
    tests/install/test.sh target/cmake
}

test_docs() {
    scripts/setup.sh python
    build
    python tests/docs.py c cpp rust console
}

test_command() {
    scripts/setup.sh python r
    build
    pytest -q -p no:cacheprovider tests/python
}

test_blas() {
    scripts/setup.sh python blas
    build
    pytest -q -p no:cacheprovider tests/blas
}

test_platforms() {
    scripts/setup.sh python r package cross emulators
    build
    tests/platforms/test.sh
}

test_binding() {
    scripts/setup.sh python
    build
    bash "bindings/$1/test.sh"
}

# side_by_side PARTS PARTS: most parts use one core. The second list's output follows the first's.
side_by_side() {
    local log status=0
    log=$(mktemp)
    scripts/test.sh $2 >"$log" 2>&1 &
    scripts/test.sh $1 || status=1
    wait $! || status=1
    cat "$log"
    rm "$log"
    return $status
}

if [ $# = 0 ]; then
    # Installing waits for the network and the disk, so the first build runs beside it. The parts
    # report what fails in either.
    scripts/setup.sh build
    build &
    scripts/setup.sh || true
    wait
    # The later parts copy what the first ones compile, so they wait for both.
    status=0
    side_by_side "lint rust" c || status=1
    side_by_side "install python command" "blas docs julia r" || status=1
    [ $status = 0 ] && echo "== all parts passed" || echo "== a part failed; see \"== failed\" above" >&2
    exit $status
fi

scripts/setup.sh build
failed=()
for part; do
    echo "== $part"
    started=$SECONDS
    if [ -f "bindings/$part/test.sh" ]; then
        run=(test_binding "$part")
    elif declare -F "test_$part" >/dev/null; then
        run=("test_$part")
    else
        echo "unknown part $part; the top of $0 lists them" >&2
        exit 2
    fi
    # A subshell that is tested by `if` or `||` would ignore `set -e`.
    set +e
    (set -e; "${run[@]}")
    [ $? = 0 ] || failed+=("$part")
    set -e
    echo "== $part took $((SECONDS - started)) s"
done

if [ ${#failed[@]} -gt 0 ]; then
    echo "== failed: ${failed[*]}" >&2
    exit 1
fi
echo "== passed: $*"
