"""Resuming, checkpoints, parts and merging."""

import pickle
from pathlib import Path

import modsdp
import networkx as nx
import pytest
from pytest import approx


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def begun(tangle):
    """A proof with many open subproblems."""
    return modsdp.solve(tangle, cuts=False, gap=0.03, threads=1)


@pytest.mark.parametrize("form", ["result", "certificate", "pickle", "path"])
def test_a_solve_goes_on_from_any_form_of_a_proof(tangle, begun, form):
    begun.certificate.write("proof.json.gz")
    resume = {
        "result": begun,
        "certificate": begun.certificate,
        "pickle": pickle.loads(pickle.dumps(begun)),
        "path": Path("proof.json.gz"),
    }[form]
    again = modsdp.solve(tangle, resume=resume, time_limit=0)
    assert again.modularity >= begun.modularity
    assert again.upper_bound <= begun.upper_bound + 1e-12


def test_parts_merge_into_a_proof(tangle, begun):
    parts = [modsdp.solve(tangle, resume=begun, part=f"{k}/3") for k in (1, 2, 3)]
    assert [part.status for part in parts] == ["part_done"] * 3
    assert modsdp.merge(tangle, parts[1:]).status == "verified"
    parts[0].certificate.write("first.json")
    merged = modsdp.merge(tangle, [parts[2].certificate, parts[1], "first.json"])
    assert (
        merged.status == modsdp.verify(tangle, merged.certificate).status == "optimal"
    )
    assert merged.modularity == approx(modsdp.solve(tangle).modularity)


def test_a_checkpoint_is_there_before_the_solve_ends():
    graph = nx.gnm_random_graph(60, 300, seed=1)

    def keep(_):
        return Path("best.csv").exists() and Path("proof.json").exists()

    files = {"certificate": "proof.json", "output": "best.csv"}
    result = modsdp.solve(graph, checkpoint=0.01, progress=keep, **files)
    assert result.status == "interrupted"
    assert Path("proof.json").read_bytes() == bytes(result.certificate)
    assert modsdp.score(graph, "best.csv") == approx(result.modularity)


@pytest.mark.parametrize("name", ["certificate", "output"])
@pytest.mark.parametrize("path", ["missing/file", "."])
def test_a_path_that_cannot_be_written_is_found_before_the_work(name, path):
    graph = nx.gnm_random_graph(60, 300, seed=1)
    with pytest.raises(OSError, match=f"cannot write {path}:"):
        modsdp.solve(graph, progress=lambda _: 1 / 0, **{name: path})


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_last_write_that_fails_loses_nothing_else(karate):
    with pytest.warns(RuntimeWarning, match="cannot write /dev/full") as caught:
        result = modsdp.solve(karate, certificate="/dev/full", output="best.csv")
    assert caught[0].filename == __file__
    assert result.status == "optimal" and "cannot write" in result.notes[-1]
    assert modsdp.score(karate, "best.csv") == approx(result.modularity)


def test_refusals_name_their_cause(karate, tangle, begun):
    begun.certificate.write("proof.json")
    bare = modsdp.solve(karate, keep_certificate=False)
    for arguments, kind, cause in [
        ({"resume": begun, "resolution": 2}, modsdp.RejectedError, "resolution"),
        ({"resume": bare}, ValueError, "keep_certificate was off"),
        ({"resume": 3}, TypeError, "not int"),
        (
            {"resume": "proof.json", "output": "./proof.json"},
            ValueError,
            "replace resume=",
        ),
        ({"certificate": "x", "output": "x"}, ValueError, "replace certificate="),
        ({"certificate": "x", "keep_certificate": False}, ValueError, "needs keep_"),
        ({"checkpoint": 1}, ValueError, "checkpoint"),
    ]:
        with pytest.raises(kind, match=cause):
            modsdp.solve(tangle, **arguments)
    with pytest.raises(modsdp.RejectedError, match="node"):
        modsdp.merge(karate, [begun])
    with pytest.raises(TypeError, match="a list of proofs"):
        modsdp.merge(tangle, "proof.json")
    with pytest.raises(ValueError, match="takes no resume="):
        modsdp.margins(tangle, resume=begun)
