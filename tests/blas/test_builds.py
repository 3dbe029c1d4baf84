"""The command and the C library on each of Debian's four BLAS, from `scripts/setup.sh blas`."""

import csv
import json
import os
import platform
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = os.environ.get("MODSDP_BIN", ROOT / "target/debug/modsdp")
KARATE = ROOT / "examples_c/karate.txt"

# The proof, both methods for a bound, and work that is large enough to be shared among threads.
CASES = {
    "dolphins": ("solve", "dolphins.gml"),
    "adjnoun": ("solve", "adjnoun.graph", "--gap", "0.035"),
    "jazz": ("solve", "jazz.graph"),
    "interior": ("bound", "dolphins.gml", "--method", "ipm", "--max-communities", "5"),
}
STATUSES = {"adjnoun": "gap_reached", "interior": "converged"}
OPTIMA = {"dolphins": 0.528519441, "jazz": 0.445143847}


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{path} is missing")
    return path


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Compiles a C file of this folder, once."""
    folder, library = tmp_path_factory.mktemp("programs"), Path(BIN).parent
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pthread", f"-I{ROOT}/include"]
    libraries = [f"-L{library}", f"-Wl,-rpath,{library}", "-lmodsdp", "-lm", "-ldl"]

    def build(name, *options):
        source, program = Path(__file__).with_name(f"{name}.c"), folder / name
        if not program.exists():
            subprocess.run(["cc", *flags, *options, source, "-o", program, *libraries], check=True)
        return program

    return build


@pytest.fixture(params=["threads", "openmp", "serial", "reference"])
def run(request):
    folder = ROOT / "target/blas" / request.param

    def output(*command, **variables):
        environment = {**os.environ, **variables, "LD_LIBRARY_PATH": str(folder)}
        return subprocess.check_output(command, env=environment, text=True)

    loaded = [line for line in output("ldd", BIN).splitlines() if "blas.so" in line]
    assert loaded and all(f"=> {folder}/" in line for line in loaded)
    output.build = request.param
    return output


@pytest.mark.parametrize("case", CASES)
def test_equal_runs_give_equal_proofs_that_verify(run, case, tmp_path):
    action, name, *options = CASES[case]
    graph = shared(f"networks/{name}")
    options += ["--threads", "4", "--time-limit", "inf", "--json"]
    proofs = [tmp_path / "first.json", tmp_path / "second.json"]
    first, second = (
        json.loads(run(BIN, action, graph, *options, "--certificate", proof))
        for proof in proofs
    )
    for key in ("status", "modularity", "upper_bound", "membership"):
        assert first[key] == second[key]
    assert proofs[0].read_bytes() == proofs[1].read_bytes()
    assert first["status"] == STATUSES.get(case, "optimal")
    verdict = json.loads(run(BIN, "verify", graph, proofs[0], "--json"))
    assert first["modularity"] <= verdict["upper_bound"] <= first["upper_bound"]
    if case in OPTIMA:
        assert verdict["status"] == "optimal"
        assert verdict["modularity"] == pytest.approx(OPTIMA[case], abs=1e-9)


def test_each_build_is_called_in_the_way_that_suits_it(run, compiled):
    assert run(compiled("calls"), run.build) == ""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it reads x86-64's stack")
def test_no_routine_minds_the_missing_string_lengths(run, compiled):
    assert run(compiled("lengths"), OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1") == ""


def test_the_papers_tables_reproduce_in_c_with_lapack_at_work(run, compiled):
    with shared("expected/paper.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    if run.build != "threads":
        rows = [row for row in rows if "karate" in row["file"]]
    assert len(rows) >= 9
    for row in rows:
        # On jazz the interior-point method alone takes seconds, unless p = 2.
        method = "auto" if "jazz" in row["file"] and row["p"] != "2" else "ipm"
        words = shared(row["file"]), row["p"], row["relaxation"], method
        found = json.loads(run(compiled("paper"), *words))
        assert found["bound"] == pytest.approx(float(row["upper_bound"]), abs=1e-6), row
        assert found["modularity"] >= float(row["rounded"]) - 0.5e-7, row
        if row["relaxation"] == "basic":
            assert found["dual_bound"] == pytest.approx(found["bound"], abs=1e-6), row
        assert found["afterwards"] == [found["nodes"]] * 3, row
        if method == "ipm":
            assert found["steps"] == [found["nodes"]] * 2, row
            # Only the Schur matrix is larger, and for p = 2 it has no inequalities.
            assert found["factored"] >= found["nodes"] + (row["p"] != "2"), row


def with_preloaded(library, *words):
    environment = {**os.environ, "LD_PRELOAD": str(library)}
    return subprocess.run(
        [BIN, *words], env=environment, text=True, capture_output=True, check=False
    )


@pytest.mark.parametrize("action", ["solve", "bound", "margins"])
def test_a_library_with_64_bit_integers_is_refused(action):
    done = with_preloaded(ROOT / "target/blas/ilp64/libopenblas64.so.0", action, KARATE)
    assert done.returncode == 1 and "64-bit integers" in done.stderr


def test_flexiblas_has_one_thread_during_a_solve_and_its_own_count_afterwards(compiled):
    library = compiled("flexiblas", "-shared", "-fPIC")
    done = with_preloaded(library, "bound", KARATE, "--method", "ipm", "--threads", "2")
    calls, threaded_calls, threads = map(int, done.stderr.split())
    assert done.returncode == 0 and calls > 0 and (threaded_calls, threads) == (0, 3)
