"""Networks in layers: each way in, each way out, and the picture."""

import pickle

import igraph
import modsdp
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pytest
import scipy.sparse
from matplotlib.figure import Figure
from modsdp import plot

# Node c leaves a and b for d and e.
EARLY = [("a", "b"), ("a", "c"), ("b", "c"), ("d", "e"), ("c", "d")]
LATE = [("a", "b"), ("c", "d"), ("c", "e"), ("d", "e"), ("b", "c")]
DAYS = {10: LATE, 8: EARLY, 9: EARLY}
GRAPHS = {day: nx.Graph(edges) for day, edges in DAYS.items()}
MATRICES = [nx.to_numpy_array(GRAPHS[day], list("abcde")) for day in (8, 9, 10)]
ROWS = [(*edge, day) for day, edges in DAYS.items() for edge in edges]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "day"])
MULTIGRAPH = nx.MultiGraph((u, v, {"day": day}) for u, v, day in ROWS)
WEAK = {"temporal": True, "coupling": 0.2, "threads": 1}
BEST = [[0, 0, 0], [0, 0, 0], [0, 0, 1], [1, 1, 1], [1, 1, 1]]


def mucha(matrices, cells, coupling):
    """The temporal multilayer modularity of a nodes × layers array, by its definition."""
    cells, total = np.array(cells), 0
    for matrix, labels in zip(matrices, cells.T):
        null = np.outer(matrix.sum(1), matrix.sum(0)) / matrix.sum()
        total += ((matrix - null) * (labels[:, None] == labels)).sum()
    kept = cells[:, 1:] == cells[:, :-1]
    weight = np.sum(matrices) + 2 * coupling * kept.size
    return (total + 2 * coupling * kept.sum()) / weight


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (GRAPHS, {}),
        ({day: igraph.Graph.TupleList(edges) for day, edges in DAYS.items()}, {}),
        ({day: modsdp.Graph(edges) for day, edges in DAYS.items()}, {}),
        ({day: nx.to_pandas_adjacency(graph) for day, graph in GRAPHS.items()}, {}),
        (FRAME, {"layer": "day"}),
        (polars.DataFrame(FRAME.to_dict("list")), {"layer": "day"}),
        (ROWS, {"layer": 3}),
        (MULTIGRAPH, {"layer": "day"}),
        (igraph.Graph.TupleList(ROWS, edge_attrs=["day"]), {"layer": "day"}),
    ],
)
def test_each_source_with_names_gives_the_same_network(source, options):
    graph = pickle.loads(pickle.dumps(modsdp.Graph(source, **options)))
    result = pickle.loads(pickle.dumps(modsdp.solve(graph, **WEAK)))
    assert graph.layers == result.layers == (8, 9, 10)
    assert result.modularity == pytest.approx(mucha(MATRICES, BEST, 0.2))
    assert result.flexibility == {"a": 0, "b": 0, "c": 0.5, "d": 0, "e": 0}
    assert {("c", 10), ("e", 8)} <= result.communities[result.membership[-1]]
    assert modsdp.verify(GRAPHS, result.certificate).status == "optimal"


@pytest.mark.parametrize(
    "source",
    [
        MATRICES,
        np.stack(MATRICES),
        np.dstack(MATRICES),
        [scipy.sparse.csr_array(matrix) for matrix in MATRICES],
        [igraph.Graph.Adjacency(matrix.tolist(), "undirected") for matrix in MATRICES],
    ],
)
def test_matrices_give_an_array_and_a_table(source):
    result = modsdp.solve(source, **WEAK)
    assert result.to_array().tolist() == BEST
    assert result.to_frame().iloc[12].to_dict() == {
        "node": 2,
        "layer": 2,
        "community": 1,
    }
    assert "15 state nodes in 3 layers" in repr(result) and "2@2" in repr(result)
    named = modsdp.Graph(source, nodes="vwxyz")
    assert modsdp.solve(named, **WEAK).physical_nodes == tuple("vwxyz")


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (np.ones((3, 3, 3)), {}, r"each of its axes.*layer=2"),
        (np.ones((2, 3, 3)), {"bipartite": True}, "each of its axes"),
        (np.ones((2, 3, 4)), {}, "bipartite=True"),
        ([np.ones((3, 3)), np.ones((4, 4))], {}, "3 and 4 nodes, and no names"),
        ([np.ones((2, 3)), np.ones((3, 2))], {"bipartite": True}, "changes sides"),
        ([MATRICES[0], GRAPHS[8]], {}, "only one of them names"),
        ([MATRICES[0], np.triu(MATRICES[1])], {}, "in layer 1: .*directed"),
        (MATRICES, {"coupling": -1}, "coupling"),
        (MATRICES[0], {"layer": "day"}, "layer"),
        (MULTIGRAPH, {"layer": "week"}, "no layer named 'week'"),
        (FRAME.rename(columns={"day": "layer"}), {}, "layer="),
    ],
)
def test_what_is_unclear_is_refused(source, options, words):
    with pytest.raises(ValueError, match=words):
        modsdp.solve(source, **options)


def test_dates_and_ordered_categories_give_the_order():
    dates = FRAME.assign(day=pd.to_datetime([f"2024-03-{day}" for day in FRAME.day]))
    assert modsdp.Graph(dates, layer="day").layers == tuple(sorted(set(dates.day)))
    seasons = {8: "spring", 9: "summer", 10: "autumn"}
    column = pd.Categorical(
        FRAME.day.map(seasons), list(seasons.values()), ordered=True
    )
    graph = modsdp.Graph(FRAME.assign(day=column), layer="day")
    assert graph.layers == tuple(seasons.values())


def test_a_node_is_only_in_the_layers_that_name_it():
    graphs = [nx.path_graph("abc"), nx.path_graph("bcd")]
    result = modsdp.solve(graphs)
    assert (result.to_array() < 0).tolist() == [[0, 1], [0, 0], [0, 0], [1, 0]]
    assert np.isnan(result.flexibility["a"])
    assert modsdp.score(graphs, result.to_array()) == result.modularity
    assert modsdp.solve(graphs, fill_layers=True).to_array().min() == 0
    assert modsdp.solve([*graphs, nx.Graph()]).to_array()[:, 2].max() == -1


def test_webs_in_layers_have_barbers_value_without_coupling():
    web = np.array([[3, 1, 0], [0, 1, 4]])
    alone = modsdp.solve(web, bipartite=True).modularity
    both = modsdp.solve([web, web], bipartite=True, coupling=0)
    assert both.modularity == pytest.approx(alone)
    array = np.dstack([web, web])
    assert (
        modsdp.Graph(array, layer=2, bipartite=True).edges()
        == modsdp.Graph([web, web], bipartite=True).edges()
    )
    pairs = nx.Graph([("a", "x"), ("b", "y")])
    sided = modsdp.Graph([pairs, pairs], side="ab")
    assert modsdp.solve(sided, bipartite=True, coupling=0).modularity == 0.5


def test_each_form_of_a_partition_scores_by_the_definition(tmp_path):
    graph = modsdp.Graph(MATRICES)
    result, path = modsdp.solve(graph, **WEAK), tmp_path / "best.csv"
    graph.write_partition(result, path)
    for form in (
        result,
        result.to_array(),
        result.to_frame(),
        result.communities,
        path,
    ):
        assert modsdp.score(graph, form, **WEAK) == pytest.approx(result.modularity)
    steady = mucha(MATRICES, [[k] * 3 for k in (0, 0, 0, 1, 1)], 0.2)
    for form in ([{0, 1, 2}, {3, 4}], dict(enumerate("xxxyy"))):
        assert modsdp.judge(graph, form, **WEAK).start_modularity == pytest.approx(
            steady
        )
    with pytest.raises(ValueError, match="a row for each of the 5 nodes"):
        modsdp.score(graph, result.to_array().T)


def test_constraints_name_states_or_nodes():
    def cells(**given):
        return modsdp.solve(MATRICES, **WEAK, **given).to_array()

    assert (np.diff(cells(constraints=[(0, 1, "apart")])[:2], axis=0) != 0).all()
    for row in [((2, 1), (2, 2), "together"), (2, 1, 2, 2, "together")]:
        assert len(set(cells(constraints=[row])[2])) == 1
    assert len(set(cells(fixed={0: "x", 2: "x"})[[0, 2]].ravel())) == 1


def test_the_other_calls_keep_the_layers():
    profile = modsdp.profile(MATRICES, 0.9, 1.1, **WEAK)
    assert profile.result.to_array().tolist() == BEST
    margins = modsdp.margins(MATRICES, **WEAK)
    rival = np.reshape(margins.rival(margins.runner_up), (3, 5)).T
    loss = margins.result.modularity - mucha(MATRICES, rival, 0.2)
    assert margins.runner_up.upper == pytest.approx(loss)
    assert list(margins.to_frame())[:3] == ["node", "layer", "community"]
    assert modsdp.bound(MATRICES, **WEAK).round().flexibility[2] == 0.5


def test_the_picture_puts_a_change_after_the_steady_rows():
    graphs = {day: graph.copy() for day, graph in GRAPHS.items()}
    graphs[8].add_edge("f", "e")
    ax = plot.layers(modsdp.solve(graphs, **WEAK), ax=Figure().add_subplot())
    rows = [label.get_text() for label in ax.get_yticklabels()]
    assert rows == list("abcdef")
    assert ax.images[0].get_array().filled(-1).tolist() == [*BEST, [1, -1, -1]]
    with pytest.raises(ValueError, match="no layers"):
        plot.layers(modsdp.solve(EARLY))
