"""Python's objects follow the rules for files, and messages speak Python."""

import pickle
import unicodedata
from pathlib import Path

import igraph
import modsdp
import modsdp.plot
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pytest
from pytest import approx

EDGES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
HALVES = [{0, 1, 2}, {3, 4, 5}]


def with_attributes(*names):
    graph = nx.Graph(EDGES)
    for power, name in enumerate(names, 1):
        values = {edge: float(k**power) for k, edge in enumerate(EDGES, 1)}
        nx.set_edge_attributes(graph, values, name)
    return graph


@pytest.mark.parametrize(
    ("names", "weight"),
    [
        (["Weight"], "Weight"),
        (["value"], "value"),
        (["value", "WEIGHT", "year"], "WEIGHT"),
        (["count"], None),
    ],
)
def test_edge_attributes_are_read_as_in_graphml(names, weight, tmp_path):
    graph = with_attributes(*names)
    nx.write_graphml(graph, tmp_path / "same.graphml")
    notes = modsdp.Graph(tmp_path / "same.graphml").notes
    assert all(name in str(notes) for name in names)
    expected = nx.community.modularity(graph, HALVES, weight=weight)
    for form in (graph, igraph.Graph.from_networkx(graph), graph.edges(data=True)):
        assert modsdp.score(form, HALVES) == approx(expected)
        assert modsdp.Graph(form).notes == notes
    assert "pass G itself" in str(modsdp.Graph(graph.edges).notes)


@pytest.mark.parametrize("layers", [["work", "kin"], [1, 2]])
@pytest.mark.parametrize("weight", ["auto", None])
def test_layers_that_add_up_get_the_note_of_a_file(layers, weight, tmp_path):
    graph = nx.Graph((i, j, {"layer": layers[i % 2]}) for i, j in EDGES)
    nx.write_graphml(graph, tmp_path / "same.graphml")
    notes = modsdp.Graph(tmp_path / "same.graphml", weight=weight).notes
    assert "its layers add up" in str(notes)
    for form in (graph, igraph.Graph.from_networkx(graph)):
        assert modsdp.Graph(form, weight=weight).notes == notes
        assert "add up" not in str(modsdp.Graph(form, layer="layer").notes)


def test_a_list_of_neighbours_is_no_node():
    frame = pd.DataFrame({"from": ["a", "b"], "to": [["b", "c"], ["c"]]})
    with pytest.raises(ValueError, match="give each edge a row"):
        modsdp.Graph(frame)
    assert modsdp.Graph(frame.explode("to")).nodes == ("a", "b", "c")


def test_the_exact_name_wins_among_attributes_that_differ_in_case():
    graph = with_attributes("Weight", "weight")
    for given, used in (({}, "weight"), ({"weight": "Weight"}, "Weight")):
        expected = nx.community.modularity(graph, HALVES, weight=used)
        assert modsdp.score(graph, HALVES, **given) == approx(expected)
    assert 'set option weight="Weight"' in str(modsdp.Graph(graph).notes)


def test_a_value_that_is_no_number_is_no_weight():
    graph = nx.Graph(EDGES)
    nx.set_edge_attributes(graph, "friend", "value")
    assert modsdp.score(graph, HALVES) == approx(5 / 14)


def test_an_igraph_graph_from_networkx_keeps_the_users_nodes():
    graph = nx.Graph()
    graph.add_nodes_from([5, 3, 0, 4, 1, 2])
    graph.add_edges_from(EDGES)
    converted = igraph.Graph.from_networkx(graph)
    assert modsdp.solve(converted).communities == HALVES[::-1]
    assert modsdp.score(graph, converted.community_multilevel()) == approx(5 / 14)


def test_a_data_frame_is_a_partition():
    result = modsdp.solve(EDGES)
    frame = result.to_frame().iloc[::-1]
    renamed = frame.set_axis(["who", "club"], axis=1)[["club", "who"]]
    forms = [frame, renamed, frame.set_index("node"), modsdp.margins(EDGES).to_frame()]
    for form in (*forms, polars.DataFrame(frame.to_dict("list"))):
        assert modsdp.score(EDGES, form) == approx(result.modularity)
    fixed = pd.DataFrame({"node": [0, 5], "community": ["a", "a"]})
    membership = modsdp.solve(EDGES, fixed=fixed).membership
    assert membership[0] == membership[5]
    with pytest.raises(ValueError, match="just one lists"):
        modsdp.solve(EDGES, fixed=pd.DataFrame({"a": [0, 1], "b": [1, 2]}))


def test_labels_are_compared_in_one_normal_form_and_case_gets_a_note(tmp_path):
    one, other = (unicodedata.normalize(form, "café") for form in ("NFC", "NFD"))
    (tmp_path / "fixed.csv").write_text(f"0,{one}\n1,{other}\n", "utf-8")
    for fixed in ({0: one, 1: other}, tmp_path / "fixed.csv"):
        assert modsdp.solve(EDGES, fixed=fixed).communities == HALVES
    assert modsdp.score(EDGES, [one, other, one, 1, 1, 1]) == approx(5 / 14)
    (tmp_path / "fixed.csv").write_text("0,Left\n1,left\n")
    for fixed in ({0: "Left", 1: "left"}, tmp_path / "fixed.csv"):
        result = modsdp.solve(EDGES, fixed=fixed)
        assert result.membership[0] != result.membership[1]
        assert '"Left" and "left" differ only in letter case' in str(result.notes)


def test_no_object_ignores_the_choice_of_a_layer():
    for graph in (EDGES, with_attributes("day"), np.ones((4, 4))):
        with pytest.raises(ValueError, match="layer"):
            modsdp.solve(graph, layer="layer")


def test_a_name_that_reads_like_an_option_is_left_alone():
    with pytest.raises(ValueError, match='"option simple".*option signed=True allows'):
        modsdp.solve([("option simple", "b", -1), ("b", "c", 2)])


def test_settings_that_go_together_are_a_list_of_arguments(tmp_path):
    path = tmp_path / "ambiguous.txt"
    path.write_text("0 1 2\n1 0 2\n2 2 0\n")
    with pytest.raises(ValueError, match='format="edgelist", source=2, target=3'):
        modsdp.Graph(path)
    assert len(modsdp.Graph(path, format="edgelist", source=2, target=3).edges()) == 3


def test_a_profile_spells_the_options_in_its_notes():
    assert "ignore_loops=True" in repr(modsdp.profile([*EDGES, (0, 0)], 0.5, 1))


def test_a_suggestion_is_one_that_the_call_uses():
    def refusal(call, **given):
        with pytest.raises(ValueError) as error:
            call(EDGES, **given)
        return str(error.value)

    for name in ("start", "initial_membership"):
        assert "takes no start=" in refusal(modsdp.profile, **{name: HALVES})
    assert "did you mean time_limit=?" in refusal(modsdp.solve, n_iterations=2)
    assert "max_iterations" not in refusal(modsdp.solve, max_iter=2)
    assert "did you mean max_iterations=?" in refusal(modsdp.bound, max_iter=2)


def test_a_result_says_that_it_had_constraints_however_it_was_stored():
    stored = Path(__file__).with_name("stored") / "version-2.pickle"
    old = pickle.loads(stored.read_bytes())
    new = pickle.loads(pickle.dumps(modsdp.solve(EDGES, min_size=3)))
    new.notes.clear()
    for result in (old["constrained"], new):
        assert "no partition under the constraints" in repr(result)
    assert "under the constraints" not in repr(old["solved"])


def test_a_plot_names_the_argument_that_it_cannot_draw():
    result = modsdp.solve(EDGES)
    with pytest.raises(TypeError, match="plot.network"):
        modsdp.plot.matrix(np.ones((6, 6)), result)
    for draw in (modsdp.plot.network, modsdp.plot.web, modsdp.plot.margins):
        with pytest.raises(TypeError, match="must be a modsdp"):
            draw(EDGES, HALVES)
    for name in ("history", "caps", "profile", "significance"):
        with pytest.raises(TypeError, match="must"):
            getattr(modsdp.plot, name)(HALVES)
    named = [(f"n{i}", f"n{j}") for i, j in EDGES]
    result, points = modsdp.solve(named), np.arange(12.0).reshape(6, 2)
    ax = modsdp.plot.network(named, result, positions=points)
    assert (ax.collections[-1].get_offsets() == points).all()
    for positions in (points[1:], {"n0": (0, 0)}, 3):
        with pytest.raises(ValueError, match="positions="):
            modsdp.plot.network(named, result, positions=positions)
