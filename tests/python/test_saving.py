"""No full disk, lack of memory or signal takes a result away from the command's user."""

import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from test_command import BIN, CLUBS, KARATE, hard, in_scratch_folder, report, run  # noqa: F401

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")

COMMANDS = [
    ["solve", KARATE],
    ["profile", KARATE, "--resolution=0.5..1"],
    ["margins", KARATE, "--within=0"],
    ["significance", KARATE, "--samples=2"],
    ["describe", KARATE, CLUBS],
]


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
@pytest.mark.parametrize("failing", ["output", "summary", "certificate"])
def test_a_write_that_fails_costs_no_other(words, failing):
    paths = {"output": "out.csv", "summary": "summary.txt", "certificate": "proof.json"}
    paths[failing] = "/dev/full"
    flags = ["--output", paths["output"], "--threads=1"]
    if words[0] != "describe":
        flags += ["--certificate", paths["certificate"]]
    elif failing == "certificate":
        return
    with Path(paths["summary"]).open("w") as summary:
        done = subprocess.run([BIN, *words, *flags], stdout=summary, stderr=-1, check=False)
    assert done.returncode == 1
    assert b"No space left" in done.stderr
    if failing != "summary":
        assert "objective" in Path("summary.txt").read_text()
    # A partition that cannot go to its file follows the summary.
    assert "\n34," in Path("summary.txt" if failing == "output" else "out.csv").read_text()
    if "proof.json" in flags:
        run("verify", KARATE, "proof.json", "--threads=1")


def test_a_disk_with_no_room_is_found_before_the_solve(hard):  # noqa: F811
    flags = ["--time-limit=inf", "--output=out.csv"]
    done = run("solve", hard, *flags, status=1, preexec_fn=limited(resource.RLIMIT_FSIZE, 0), timeout=60)
    assert "cannot write out.csv" in done.stderr
    assert os.listdir() == [hard]


def test_a_limit_on_file_size_is_an_error_that_leaves_no_draft():
    flags = ["--output=out.csv", "--certificate=proof.json"]
    done = run("solve", KARATE, *flags, status=1, preexec_fn=limited(resource.RLIMIT_FSIZE, 500))
    assert "cannot write proof.json" in done.stderr
    assert os.listdir() == ["out.csv"]


@pytest.mark.parametrize(
    "words",
    [
        "solve --start s.csv --certificate s.csv",
        "margins --start s.csv --output s.csv",
        "describe s.csv --output s.csv",
        "significance --null-graphs s.csv --certificate s.csv",
    ],
)
def test_no_input_is_replaced(words):
    Path("s.csv").write_text(CLUBS.read_text())
    command, *rest = words.split()
    assert "would replace" in run(command, KARATE, *rest, status=1).stderr
    assert Path("s.csv").read_text() == CLUBS.read_text()


@pytest.mark.parametrize(
    ("disposition", "status"), [(signal.SIG_DFL, "interrupted"), (signal.SIG_IGN, "time_limit")]
)
def test_a_hangup_saves_the_result_unless_it_is_ignored(hard, disposition, status):  # noqa: F811
    seconds = "0.5" if disposition == signal.SIG_IGN else "inf"
    words = [BIN, "solve", hard, "--time-limit", seconds, "--output=out.csv", "--verbose", "--json"]
    with subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, disposition),  # noqa: PLW1509
    ) as process:
        assert process.stderr.readline().startswith(b"reading")
        while b"upper bound" not in process.stderr.readline():
            pass
        process.send_signal(signal.SIGHUP)
        result = json.loads(process.communicate()[0])
    assert result["status"] == status
    assert report("score", hard, "out.csv")["modularity"] == pytest.approx(result["modularity"])


def test_margins_under_a_tight_address_space_give_what_they_have():
    rows = (f"{2 * k:045},{2 * k + 1:045}\n".replace("000", "abc") for k in range(100_000))
    Path("pairs.csv").write_text("source,target\n" + "".join(rows))
    flags = ["--time-limit=1", "--certificate=proof.json", "--output=out.csv", "--json"]
    limit = limited(resource.RLIMIT_AS, 409_600 * 1024)
    result = json.loads(run("margins", "pairs.csv", *flags, preexec_fn=limit).stdout)
    assert len(result["membership"]) == len(Path("out.csv").read_text().splitlines()) - 1
    assert Path("proof.json").stat().st_size > 200_000 * 45
