#!/usr/bin/env bash
# Times modsdp's eigensolver beside LAPACK's, on the positive part of random symmetric matrices.
# The solver is private, so the code is in src/linalg/benchmark.rs.
#
#   benches/eigen.sh [ROWS...]      default: 60 125 250 500 1000
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# = 0 ] || export MODSDP_ROWS="$*"
cargo test --quiet --locked --release --lib linalg::benchmark -- --ignored --nocapture
