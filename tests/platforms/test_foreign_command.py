"""The archive's command on the other system, and this machine's as its counterpart."""

import json
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
import test_command as native
from foreign import COMMAND, EMULATOR, FOREIGN_NAME, IS_WINDOWS, emulate, report, shared
from test_command import KARATE, hard, in_scratch_folder  # noqa: F401

# A slow emulator must not change an outcome.
NO_LIMIT = "--time-limit=inf"


def test_it_proves_dolphins():
    dolphins = shared("networks/dolphins.gml")
    solved = report("solve", dolphins, NO_LIMIT, "--certificate=proof.json")
    assert (solved["status"], solved["exact"]) == ("optimal", True)
    assert solved["modularity"] == pytest.approx(0.5285194, abs=5e-8)
    assert native.report("verify", dolphins, "proof.json")["status"] == "optimal"


# The first rests on the carried LAPACK, and the second on our vector kernels for eigenvectors.
@pytest.mark.parametrize("method", ["ipm", "admm"])
def test_it_reproduces_table_1(method):
    table = shared("expected/paper.tsv").read_text().splitlines()
    rows = [line.split("\t")[1:] for line in table if line.startswith("networks/karate")]
    assert len(rows) == 9
    for cap, relaxation, upper_bound, rounded in rows:
        flags = [f"--max-communities={cap}", f"--relaxation={relaxation}", NO_LIMIT]
        bound = report("bound", KARATE, "--method", method, *flags)
        assert bound["upper_bound"] == pytest.approx(float(upper_bound), abs=1e-6), flags
        assert bound["modularity"] == pytest.approx(float(rounded), abs=5e-8), flags


@pytest.mark.parametrize("way", ["to", "from"])
@pytest.mark.parametrize(
    "words",
    [
        "solve",
        "solve --max-communities=3 --resolution=0.7",
        "bound --method=lowrank",
        "profile --resolution=0.5..1",
    ],
)
def test_certificates_travel(way, words):
    writer, reader = (native.report, report) if way == "to" else (report, native.report)
    command, *flags = words.split()
    writer(command, KARATE, *flags, NO_LIMIT, "--certificate=proof.json.gz")
    verdicts = [check("verify", KARATE, "proof.json.gz") for check in (reader, writer)]
    for verdict in verdicts:
        del verdict["seconds"]
    assert verdicts[0] == verdicts[1]


def test_paths_need_not_be_ascii():
    folder = Path(FOREIGN_NAME)
    folder.mkdir()
    graph, best, proof = (folder / f"{FOREIGN_NAME}.{end}" for end in ("txt", "csv", "json"))
    shutil.copy(KARATE, graph)
    solved = report("solve", graph, NO_LIMIT, "--output", best, "--certificate", proof)
    assert set(folder.iterdir()) == {graph, best, proof}
    assert report("score", graph, best)["membership"] == solved["membership"]
    assert report("verify", graph, proof)["status"] == "optimal"
    assert FOREIGN_NAME in emulate(COMMAND, "solve", folder / "missing", status=1).stderr


def test_a_file_is_replaced_in_one_step():
    Path("best.csv").write_text("old")
    os.link("best.csv", "second name")
    report("solve", KARATE, NO_LIMIT, "--output=best.csv")
    assert Path("best.csv").read_bytes().startswith(b"node,community\n")
    assert Path("second name").read_text() == "old"
    assert sorted(os.listdir()) == ["best.csv", "second name"]


def test_the_network_is_not_replaced_under_another_name():
    shutil.copy(KARATE, "graph.txt")
    other_name = r".\GRAPH.TXT" if IS_WINDOWS else "./graph.txt"
    done = emulate(COMMAND, "solve", "graph.txt", "--output", other_name, status=1)
    assert "would replace the network" in done.stderr


def test_the_null_device_takes_any_output():
    device = "NUL" if IS_WINDOWS else "/dev/null"
    solved = report("solve", KARATE, NO_LIMIT, "--output", device, "--certificate", device)
    assert solved["status"] == "optimal"
    assert os.listdir() == []


def test_ctrl_c_keeps_the_result(hard):  # noqa: F811
    words = ["solve", hard, NO_LIMIT, "--verbose", "--json", "--certificate=proof.json"]
    with subprocess.Popen([*EMULATOR, COMMAND, *words], stdout=-1, stderr=-1, text=True) as process:
        # The solver's log starts once signals are caught. Wine turns this one into Ctrl-C.
        next(line for line in process.stderr if "threads" in line)
        process.send_signal(signal.SIGINT)
        printed, _ = process.communicate()
    assert process.returncode == 0
    stopped = json.loads(printed)
    assert stopped["status"] == "interrupted"
    assert native.report("verify", hard, "proof.json")["upper_bound"] <= stopped["upper_bound"]


def test_work_beyond_the_memory_limit_is_refused(hard):  # noqa: F811
    done = emulate(COMMAND, "bound", hard, "--method=ipm", "--memory-limit=1", status=1)
    assert "MB of memory, and 1 MB may be used" in done.stderr


def test_a_solve_within_a_small_memory_limit_keeps_a_proof(hard):  # noqa: F811
    solved = report("solve", hard, NO_LIMIT, "--memory-limit=1", "--certificate=proof.json")
    assert solved["status"] == "memory_limit"
    assert native.report("verify", hard, "proof.json")["upper_bound"] <= solved["upper_bound"]


def test_the_default_memory_limit_comes_from_the_system():
    log = emulate(COMMAND, "solve", KARATE, "--verbose").stderr
    planned = int(re.search(r"memory (\d+) MB", log)[1])
    total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e6
    # Half of the 8 GB that are assumed where the system does not say.
    assert planned != 4000
    assert 0 < planned <= total / 2
