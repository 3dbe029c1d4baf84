#!/usr/bin/env bash
# Times each kind of the solver's work beside its cost in src/run/cost.rs, and an iteration of the
# Burer-Monteiro method beside this machine's product in single precision.
#
# The schedule needs only equal paces. To recalibrate, multiply each function of the cost model by
# its pace over that of admm_turn. The solvers are private, so the code is in
# src/scheduler/calibration.rs.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo test --quiet --locked --release --lib scheduler::calibration -- --ignored --nocapture
