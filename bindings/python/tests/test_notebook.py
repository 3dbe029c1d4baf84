"""What a user at a prompt sees: summaries, tables, progress, the log and messages."""

import pickle
import re
import sys
from pathlib import Path

import modsdp
import networkx as nx
import numpy as np
import pytest
from pytest import approx

HARD = modsdp.Graph(nx.gnm_random_graph(150, 900, seed=1))
TRIANGLES = ["ab", "bc", "ac", "cd", "de", "ef", "df"]
EDGES = [tuple(pair) for pair in TRIANGLES]


def test_a_result_prints_its_notes_its_verdict_and_its_communities():
    result = modsdp.judge([*EDGES, ("a", "a")], [0, 0, 1, 1, 1, 1])
    assert str(result) == repr(result)
    assert re.sub(r"time .*\n", "", str(result)).splitlines() == [
        "network      6 nodes, 8 edges",
        "objective    undirected",
        "note         loops were counted: 1 (option ignore_loops=True drops them)",
        "modularity   0.3671875",
        "upper bound  0.367187501",
        "status       optimal: no partition has a higher modularity",
        "your start   0.21875: the optimum is 0.148 higher",
        "communities  2",
        "   0  3 nodes:   a, b, c",
        "   1  3 nodes:   d, e, f",
        "differences  1 node moves: c",
    ]


def test_odd_names_and_many_communities_print_safely():
    names = {0: "1", 2: '"\x1b[2J', 3: "\udc80"}
    graph = nx.relabel_nodes(nx.caveman_graph(15, 4), names)
    lines = str(modsdp.solve(graph)).splitlines()
    assert lines[-13] == '   0  4 nodes:   1, 1, "\\u{1b}[2J, ?'
    assert "shortened" in lines[-1]


def test_results_and_ranges_turn_into_data_frames():
    result = modsdp.solve(EDGES)
    frame = result.to_frame()
    assert frame.to_dict("list") == {
        "node": [*"abcdef"],
        "community": [0, 0, 0, 1, 1, 1],
    }
    results = modsdp.solve_range(EDGES, 1, 3)
    table = results.to_frame().set_index("max_communities")
    assert table.communities.to_dict() == {1: 1, 2: 2, 3: 2}
    assert list(table.modularity) == approx([0, 5 / 14, 5 / 14])
    assert repr(results).splitlines()[-1].split()[:3] == ["3", "2", "0.357142857"]


@pytest.mark.parametrize(
    ("at_prompt", "verbose", "shown"),
    [(True, None, True), (True, False, False), (False, None, False)],
)
def test_a_progress_line_shows_only_at_a_prompt(
    at_prompt, verbose, shown, monkeypatch, capfd
):
    if at_prompt:
        monkeypatch.setattr(sys, "ps1", ">>> ", raising=False)
    modsdp.solve(HARD, time_limit=0.8, verbose=verbose)
    out, err = capfd.readouterr()
    assert out == ""
    assert re.fullmatch(r"(\r +\d\.\d s[^\r\n]*\r)+\r +\r" if shown else "", err)


@pytest.mark.parametrize("call", [modsdp.solve, modsdp.bound])
def test_verbose_writes_the_log_to_standard_error(call, karate, capsys):
    call(karate, verbose=True, progress=lambda _: None)
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith(f"modsdp {modsdp.__version__}")
    assert len(err.splitlines()) > 2
    with pytest.raises(ValueError, match="verbose= takes"):
        call(karate, verbose="no")


def test_a_callback_that_returns_what_it_printed_gets_a_warning(recwarn):
    with pytest.warns(RuntimeWarning, match="callback stopped .* returning 1") as seen:
        result = modsdp.solve(HARD, progress=lambda _: sys.stdout.write("."))
    assert result.status == "interrupted"
    assert [warning.filename for warning in seen] == [__file__]
    for answer in (True, np.True_):
        assert (
            modsdp.solve(HARD, progress=lambda _, a=answer: a).status == "interrupted"
        )
    assert not recwarn


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("weights", "weight"),
        ("resolution_parameter", "resolution"),
        ("initial_membership", "start"),
        ("random_state", "seed"),
        ("time_limt", "time_limit"),
        ("progres", "progress"),
    ],
)
def test_a_peers_name_or_a_slip_gets_the_nearest_name(given, meant):
    with pytest.raises(ValueError) as error:
        modsdp.solve(EDGES, **{given: 1})
    assert str(error.value) == f'unknown option "{given}"; did you mean {meant}=?'


def test_a_name_that_is_near_none_gets_the_list():
    with pytest.raises(ValueError, match='"xyz"; the options are max_communities, '):
        modsdp.solve(EDGES, xyz=1)


def test_the_remedy_in_a_message_works_as_written(tmp_path):
    with pytest.raises(ValueError, match="option signed=True allows"):
        modsdp.solve([("a", "b", 2), ("b", "c", -1)])
    path = tmp_path / "ambiguous.txt"
    path.write_text("0 3 1\n3 0 2\n1 2 0\n")
    with pytest.raises(ValueError) as error:
        modsdp.solve(path)
    remedies = re.findall(r'format="(\w+)"', str(error.value))
    assert remedies == ["edgelist", "matrix"]
    assert all(modsdp.solve(path, format=word).status == "optimal" for word in remedies)


def test_what_the_first_release_pickled_loads_prints_and_verifies():
    stored = pickle.loads(
        (Path(__file__).parent / "stored/version-1.pickle").read_bytes()
    )
    results = [stored[kind] for kind in ("solved", "judged", "rounded", "verified")]
    for result in [*results, stored["range"][2], stored["unproved"]]:
        assert "modularity   0.357142857" in repr(result)
        assert result.communities == [set("abc"), set("def")]
    assert "your start" in repr(stored["judged"])
    assert "verified optimal" in repr(stored["verified"])
    assert repr(stored["range"]).count("network ") == 2
    assert "upper_bound=0.357" in repr(stored["bound"])
    proofs = [each.certificate for each in (*results, stored["bound"])]
    for graph in stored["graphs"]:
        for proof in (*proofs, stored["certificate"]):
            assert modsdp.verify(graph, proof).upper_bound == approx(5 / 14, abs=1e-5)
    with pytest.raises(ValueError, match="call modsdp.bound again"):
        stored["bound"].round()
