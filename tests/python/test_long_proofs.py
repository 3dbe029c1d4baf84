"""The command's checkpoints, resumed runs, parts and merges."""

import json
import random
import shutil
import subprocess
import time
from functools import cache
from pathlib import Path

import pytest
from test_checker import FIXTURES, script
from test_command import BIN, KARATE, in_scratch_folder, report, run  # noqa: F401

SLOWLY = ["--no-cuts", "--threads=1"]


def tangle(size):
    """Without cuts, 23 nodes take some hundred subproblems, and 41 outlast any test."""
    ends = [(i, (i * i * k + 7 * k) % size + 1) for i in range(1, size + 1) for k in (1, 2, 3)]
    Path("tangle.txt").write_text("".join(f"{i} {j}\n" for i, j in ends if i != j))
    return "tangle.txt"


@cache
def first_proof():
    run("solve", tangle(23), *SLOWLY, "--gap=0.03", "--certificate=begun.json")
    return Path("begun.json").read_bytes()


@pytest.fixture
def begun():
    """A graph, whose proof in begun.json has many open subproblems."""
    Path("begun.json").write_bytes(first_proof())
    return tangle(23)


def test_a_kill_at_any_moment_leaves_a_checkpoint_that_verifies():
    graph, proof, moments = tangle(41), Path("proof.json"), random.Random(1)
    words = [BIN, "solve", graph, *SLOWLY, "--checkpoint=0.001", "--time-limit=inf"]
    words += ["--certificate", proof, "--output=best.csv"]
    verdicts = []
    for _ in range(6):
        before = proof.stat().st_mtime_ns if verdicts else None
        with subprocess.Popen(words + ["--resume", proof] * bool(verdicts)) as process:
            try:
                deadline = time.monotonic() + 120
                while not (proof.exists() and Path("best.csv").exists()) or proof.stat().st_mtime_ns == before:
                    assert process.poll() is None and time.monotonic() < deadline
                    time.sleep(0.002)
                time.sleep(moments.uniform(0, 0.3))
            finally:
                process.kill()
        verdicts.append(report("verify", graph, proof))
        # The partition is written first, so it is never behind the proof.
        assert report("score", graph, "best.csv")["modularity"] >= verdicts[-1]["modularity"] - 1e-12
    lower, upper = ([each[key] for each in verdicts] for key in ("modularity", "upper_bound"))
    assert lower == sorted(lower) and upper == sorted(upper, reverse=True)
    assert upper[-1] < upper[0]


def test_parts_merge_into_a_proof_that_both_checkers_accept(begun):
    for k in (1, 2, 3):
        part = report("solve", begun, "--resume=begun.json", f"--part={k}/3", f"--certificate={k}.json")
        assert part["status"] == "part_done" and part["subproblems"] > 0
    words = [BIN, "merge", begun, "1.json", "3.json", "lost.json", "--certificate=partial.json", "--json"]
    partial = subprocess.run(words, capture_output=True, text=True, check=True)
    assert json.loads(partial.stdout)["status"] == "verified"
    assert "lost.json does not exist" in partial.stderr
    files = ["--certificate=whole.json", "--output=best.csv"]
    whole = report("merge", begun, "3.json", "2.json", "3.json", "1.json", *files)
    assert whole["status"] == report("verify", begun, "whole.json")["status"] == "optimal"
    assert "exactly optimal" in script(begun, "whole.json").stdout
    optimum = pytest.approx(report("solve", begun)["modularity"])
    assert whole["modularity"] == optimum == report("score", begun, "best.csv")["modularity"]
    assert report("solve", begun, "--resume=partial.json")["status"] == "optimal"


@pytest.mark.parametrize(
    ("flag", "difference"),
    [
        ("--resolution=2", "resolution"),
        ("--cpm", "cpm"),
        ("--max-communities=3", "communities"),
        ("--max-size=9", "at most 9 nodes"),
    ],
)
def test_a_proof_of_another_problem_is_refused_and_kept(begun, flag, difference):
    before = Path("begun.json").read_bytes()
    done = run("solve", begun, flag, "--resume=begun.json", "--certificate=begun.json", status=1)
    assert difference in done.stderr
    assert Path("begun.json").read_bytes() == before


def test_a_damaged_or_foreign_proof_is_refused_by_name(begun):
    run("solve", KARATE, "--certificate=foreign.json")
    text = Path("begun.json").read_text()
    Path("cut.json").write_text(text[: len(text) // 2])
    proof = json.loads(text)
    Path("false.json").write_text(json.dumps(proof | {"modularity": proof["modularity"] + 0.001}))
    for name in ("foreign.json", "cut.json", "false.json"):
        out = "--certificate=out.json"
        assert name in run("merge", begun, "begun.json", name, out, status=1).stderr
        refusal = run("solve", begun, "--resume", name, out, status=1).stderr
        assert name in refusal or "cannot resume" in refusal
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve --part=1/2", "and resume that"),
        ("solve --resume=begun.json --part=3/2", "3/2"),
        ("solve --resume=begun.json --part=0/2", "0/2"),
        ("solve --resume=missing.json", "missing.json"),
        ("solve --resume=begun.json --output=begun.json", "would replace"),
        ("solve --resume=begun.json --max-communities=2..3", "--resume"),
        ("solve --checkpoint=1", "needs a file"),
        ("margins --checkpoint=1", "--checkpoint"),
        ("merge missing.json --certificate=out.json", "missing.json"),
        ("merge begun.json --certificate=out.json --output=begun.json", "would replace"),
    ],
)
def test_wrong_use_names_its_cause(begun, words, cause):
    command, *rest = words.split()
    done = subprocess.run([BIN, command, begun, *rest], capture_output=True, text=True, check=False)
    assert done.returncode in (1, 2) and cause in done.stderr, done.stderr


@pytest.mark.parametrize("version", [1, 2])
def test_the_proofs_of_released_versions_resume(version):
    graph = FIXTURES / f"version-{version}.txt"
    shutil.copy(graph.with_suffix(".json"), "proof.json")
    flags = ["--max-communities=3"]
    if version == 2:
        Path("pairs.csv").write_text("n0,n1,together\nn2,n3,apart\n")
        Path("fixed.csv").write_text("node,community\nn4,a\nn5,a\nn6,b\n")
        flags = ["--cpm", "--resolution=0.25", "--min-size=2", "--max-size=4"]
        flags += ["--constraints=pairs.csv", "--fixed=fixed.csv"]
    stored = report("verify", graph, "proof.json")
    result = report("solve", graph, *flags, "--resume=proof.json", "--certificate=proof.json")
    assert result["status"] == report("verify", graph, "proof.json")["status"] == "optimal"
    assert stored["modularity"] - 1e-12 <= result["modularity"] <= stored["upper_bound"] + 1e-12
    assert result["modularity"] == pytest.approx(report("solve", graph, *flags)["modularity"])
    assert "accepted" in script(graph, "proof.json").stdout
