"""One proof over pools and clusters, whose workers fail in each way."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import modsdp
import networkx as nx
import pandas
import pytest
from distributed import Client, LocalCluster
from modsdp import _rounds
from pytest import approx

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SLOWLY = {"cuts": False, "threads": 1}
HARD = nx.gnm_random_graph(40, 200, seed=1)


@pytest.fixture(autouse=True)
def short_rounds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_rounds, "SHORTEST_ROUND", 0.03)
    monkeypatch.setattr(_rounds, "ROUND_OVER_MERGE", 2)


class Watched:
    """Passes each task through `wrap(number, task)`, and keeps its future."""

    def __init__(self, executor, wrap=lambda _, task: task):
        self.executor, self.wrap, self.futures = executor, wrap, []

    def submit(self, task, share):
        future = self.executor.submit(self.wrap(len(self.futures), task), share)
        self.futures.append(future)
        return future

    def subproblems(self):
        done = (f for f in self.futures if f.done() and not f.cancelled())
        return sum(f.result().subproblems for f in done if not f.exception())


@pytest.fixture
def threads():
    with ThreadPoolExecutor(3) as pool:
        yield pool


def solve(graph, executor, **arguments):
    return modsdp.solve(graph, executor=executor, workers=3, **SLOWLY, **arguments)


def expect_proved(graph, result, **arguments):
    assert result.status == modsdp.verify(graph, result.certificate).status == "optimal"
    assert result.modularity == approx(modsdp.solve(graph, **arguments).modularity)


def test_the_result_is_an_ordinary_one(tangle, threads):
    pool, seen, start = Watched(threads), [], dict.fromkeys(range(1, 24), "all")
    result = solve(tangle, pool, start=start, progress=seen.append, output="best.csv")
    expect_proved(tangle, result)
    assert result.subproblems >= pool.subproblems() > 0
    assert result.start_modularity == approx(0) and "all" in result.differences.splits
    assert "optimal: no partition" in repr(result) and "verified" not in repr(result)
    assert modsdp.score(tangle, "best.csv") == approx(result.modularity)
    for moments in (seen, result.history):
        seconds = [moment.seconds for moment in moments]
        assert seconds == sorted(seconds) and seconds[-1] <= result.seconds
    assert result.history[-1].upper_bound == approx(result.upper_bound)


def test_dask_proves_it_while_a_worker_is_killed(tangle, root, tmp_path):
    marker = tmp_path / "killed"

    def fatal_once(number, task):
        def run(share):
            if not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return task(share)

        return run if number == 1 else task

    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Otherwise Dask would run the share again, and none would be lost.
        scheduler_kwargs={"allowed_failures": 0},
    )
    with cluster, Client(cluster) as client:
        for executor in (client, client.get_executor()):
            assert modsdp._pool.size_of(executor) == 2
        direct = modsdp.solve(tangle, executor=client, gap=0.02, **SLOWLY)
        pool = Watched(client.get_executor(), fatal_once)
        with pytest.warns(RuntimeWarning, match="shares were lost: KilledWorker"):
            result = modsdp.solve(tangle, executor=pool, workers=2, **SLOWLY)
        assert marker.exists() and pool.subproblems() > 0
    assert direct.status == "gap_reached" and 0 < direct.gap <= 0.02
    expect_proved(tangle, result)
    modsdp.Graph(tangle).write_edges("edges.csv")
    result.certificate.write("proof.json")
    checker = [sys.executable, root / "scripts/check_certificate.py"]
    verdict = subprocess.check_output([*checker, "edges.csv", "proof.json"], text=True)
    assert "accepted: exactly optimal" in verdict


def die(_):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_pool_that_breaks_leaves_the_rest_to_the_caller(tangle):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as processes:
        pool = Watched(processes, lambda number, task: die if number == 0 else task)
        with pytest.warns(RuntimeWarning, match="BrokenProcessPool"):
            expect_proved(tangle, solve(tangle, pool))


def test_a_worker_that_hangs_costs_only_its_share(tangle, threads, monkeypatch):
    monkeypatch.setattr(_rounds, "PATIENCE", 0.3)
    released = threading.Event()
    pool = Watched(threads, lambda k, task: task if k else lambda _: released.wait())
    try:
        with pytest.warns(RuntimeWarning, match="lost: no answer in time"):
            result = solve(tangle, pool)
        assert pool.subproblems() > 0
    finally:
        released.set()
    expect_proved(tangle, result)


def test_an_error_in_every_share_ends_the_handing_out():
    class Failing:
        count = 0

        def submit(self, *_):
            self.count += 1
            future = Future()
            future.set_exception(ModuleNotFoundError("No module named 'modsdp'"))
            return future

    pool, moments = Failing(), []

    def stop_a_while_later(moment):
        moments.extend([moment] * (pool.count >= 6))
        return len(moments) > 20

    resume = modsdp.solve(HARD, time_limit=0)
    with pytest.warns(RuntimeWarning, match="went on locally: ModuleNotFoundError"):
        result = solve(HARD, pool, resume=resume, progress=stop_a_while_later)
    assert result.status == "interrupted" and pool.count == 6


def test_few_open_subproblems_get_few_shares(threads):
    pool, resume = Watched(threads), modsdp.solve(HARD, time_limit=0)
    counts = []
    pool.wrap = lambda _, task: (
        lambda share: counts.append(share.options["part"].split("/")[1]) or task(share)
    )
    arguments = {
        "workers": 40,
        "resume": resume,
        "progress": lambda _: len(counts) > 40,
    }
    modsdp.solve(HARD, executor=pool, **arguments, **SLOWLY)
    assert counts[0] == "40" and int(counts[40]) < 40


@pytest.mark.parametrize(
    ("threshold", "status"), [(0.31, "below_threshold"), (0.3, "above_threshold")]
)
def test_a_threshold_ends_the_rounds(tangle, threads, threshold, status):
    result = solve(tangle, threads, threshold=threshold, keep_certificate=False)
    assert result.status == status and not hasattr(result, "certificate")


def test_ctrl_c_keeps_the_last_merge(threads):
    pool, checkpoints = Watched(threads), []

    def press(_):
        if len(pool.futures) > 6 and not checkpoints:
            checkpoints.append(modsdp.Certificate("proof.json"))
            raise KeyboardInterrupt

    with pytest.raises(modsdp.Interrupted) as stop:
        solve(HARD, pool, progress=press, checkpoint=0.01, certificate="proof.json")
    result = stop.value.result
    assert result.status == "interrupted"
    assert Path("proof.json").read_bytes() == bytes(result.certificate)
    saved = modsdp.verify(HARD, checkpoints[0])
    assert saved.upper_bound == approx(result.upper_bound)


def test_constraints_layers_and_names_reach_the_workers(tangle, threads):
    class Node:
        """It cannot be pickled, and prints as its address."""

    nodes = {k: Node() for k in range(1, 24)}
    rows = [(nodes[i], nodes[j], "early") for i, j in tangle]
    rows += [(nodes[1], nodes[2], "late"), (nodes[3], nodes[4], "late")]
    frame = pandas.DataFrame(rows, columns=["source", "target", "time"])
    graph = modsdp.Graph(frame, layer="time")
    Path("fixed.csv").write_text(f"node,community\n{nodes[5]},a\n{nodes[6]},a\n")
    problem = {"constraints": [(nodes[1], nodes[9], "apart")], "coupling": 0.5}
    problem["fixed"] = shutil.copy("fixed.csv", "mine.csv")
    # Workers need not see the caller's files.
    pool = Watched(threads, lambda _, task: Path("mine.csv").unlink(True) or task)
    result = solve(graph, pool, gap=0.02, **problem)
    assert pool.subproblems() > 0 and result.flexibility.keys() == set(nodes.values())
    best = modsdp.solve(graph, resume=result, **problem | {"fixed": "fixed.csv"})
    assert result.modularity <= best.modularity <= result.upper_bound


def test_refusals_name_their_cause(tangle, threads):
    for arguments, kind, cause in [
        ({"executor": 4}, TypeError, "submit method"),
        ({"workers": 4}, ValueError, "executor=, which is missing"),
        ({"executor": threads, "workers": 0}, ValueError, "1 or more"),
        ({"executor": threads, "part": "1/2"}, ValueError, "leave out part="),
        ({"executor": threads, "communities": 3}, ValueError, "fixed resolution"),
    ]:
        with pytest.raises(kind, match=cause):
            modsdp.solve(tangle, **arguments)
