"""The pictures hold what the results say."""

import io

import modsdp
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from modsdp import plot


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.add_subplot()
    figure.savefig(io.BytesIO())  # Some faults show only in drawing.


@pytest.mark.parametrize("cliques", [3, 12])
def test_each_community_has_a_colour_of_its_own(cliques, ax):
    graph = nx.relabel_nodes(nx.ring_of_cliques(cliques, 5), {0: r"$\x$"})
    result = modsdp.solve(graph)
    between, inside, nodes = plot.network(graph, result, ax=ax).collections
    colours = list(map(tuple, nodes.get_facecolors()))
    assert len(set(colours)) == len(set(zip(colours, result.membership))) == cliques
    assert len(between.get_segments()) == cliques
    assert len(inside.get_segments()) == 10 * cliques


def test_the_callers_positions_are_used(karate, ax):
    positions = {node: (node, -node) for node in karate}
    plot.network(karate, modsdp.solve(karate), positions=positions, ax=ax)
    assert np.array_equal(ax.collections[-1].get_offsets(), list(positions.values()))


def test_the_matrix_is_ordered_by_community(ax):
    graph = modsdp.Graph(
        [(0, 2), (2, 4), (0, 4), (1, 3), (3, 5), (1, 5)], nodes=range(6)
    )
    plot.matrix(modsdp.bound(graph, max_communities=2), ax=ax)
    blocks = np.kron([[1, -1], [-1, 1]], np.ones((3, 3)))
    assert np.allclose(ax.images[0].get_array(), blocks, atol=1e-3)
    assert {label.get_text() for label in ax.get_xticklabels()[:3]} == set("024")


def test_the_history_shows_the_gap_on_a_log_scale(karate, ax):
    result = modsdp.solve(karate)
    (line,) = plot.history(result, ax=ax).lines
    gaps = [moment.upper_bound - moment.modularity for moment in result.history]
    gaps = [gap for gap in gaps if 1e-9 < gap < np.inf]
    assert ax.get_yscale() == "log"
    assert list(line.get_ydata()[: len(gaps)]) == gaps
    assert line.get_ydata()[-1] == ax.get_ylim()[0] < min(gaps)
    with pytest.raises(ValueError, match="no history"):
        plot.history(modsdp.verify(karate, result.certificate), ax=ax)


def test_a_history_with_an_open_gap_ends_at_it(karate, ax):
    result = modsdp.bound(karate).round()
    (line,) = plot.history(result, ax=ax).lines
    assert line.get_ydata()[-1] == result.upper_bound - result.modularity


@pytest.mark.parametrize("cliques", [1, 6, 110])
def test_communities_are_laid_out_apart(cliques, ax):
    graph = nx.caveman_graph(cliques, 4)
    graph.add_edges_from((node, node + 4) for node in range(0, 4 * cliques - 8, 4))
    result = modsdp.solve(graph, resolution=cliques**0.7, time_limit=0.5)
    points = plot.network(graph, result, ax=ax).collections[-1].get_offsets().data
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    np.fill_diagonal(distances, np.inf)
    assert distances.min() > 0
    labels = np.array(result.membership)
    assert np.mean(labels[distances.argmin(1)] == labels) > 0.9


def test_no_name_covers_another(dolphins):
    ax = plot.network(dolphins, modsdp.solve(dolphins, gap=1))
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) >= 58
    assert max(box.count_overlaps(boxes) for box in boxes) == 1


def test_a_range_of_caps_shows_both_bounds(karate, ax):
    results = modsdp.solve_range(karate, 2, 4)
    upper, lower = plot.caps(results, ax=ax).lines
    assert list(lower.get_xdata()) == [2, 3, 4]
    assert list(lower.get_ydata()) == [each.modularity for each in results.values()]
    assert list(upper.get_ydata()) == [each.upper_bound for each in results.values()]


def test_a_web_has_its_modules_on_the_diagonal(karate, ax):
    visits = [("a", "x", 1), ("b", "y", 2), ("c", "x", 5), ("b", "z", 6), ("c", "w", 3)]
    graph = modsdp.Graph([*visits, ("c", "y", 0.5)], side="abc")
    plot.web(graph, modsdp.solve(graph, bipartite=True), ax=ax)
    assert [label.get_text() for label in ax.get_yticklabels()] == [*"cab"]
    assert [label.get_text() for label in ax.get_xticklabels()] == [*"xwzy"]
    cells = ax.images[0].get_array().filled(0).tolist()
    assert cells == [[5, 3, 0, 0.5], [1, 0, 0, 0], [0, 0, 6, 2]]
    assert [(box.get_height(), box.get_width()) for box in ax.patches] == [
        (2, 2),
        (1, 2),
    ]
    assert [number.get_text() for number in ax.texts] == ["0", "1"]
    with pytest.raises(ValueError, match="two sides"):
        plot.web(karate, modsdp.solve(karate), ax=ax)


def test_the_two_sides_of_a_network_have_two_shapes(ax):
    women = nx.davis_southern_women_graph()
    plot.network(women, modsdp.solve(women, bipartite=True), ax=ax)
    squares = [len(path.vertices) == 5 for path in ax.collections[-1].get_paths()]
    assert squares == [side == 1 for _, side in women.nodes(data="bipartite")]


def test_correlations_are_ordered_by_community(ax):
    signs = np.array([1, -1, 1, -1, 1])
    matrix = 0.5 * np.outer(signs, signs)
    matrix[2, 4] = matrix[4, 2] = 0.8
    np.fill_diagonal(matrix, np.inf)  # As after Fisher's transformation.
    result = modsdp.solve(matrix, signed=True, ignore_loops=True)
    plot.correlations(matrix, result, ax=ax)
    order = [2, 4, 0, 1, 3]
    assert np.array_equal(
        ax.images[0].get_array().filled(np.inf), matrix[order][:, order]
    )
    assert [box.get_width() for box in ax.patches] == [3, 2]


@pytest.mark.parametrize(
    ("source", "shape"),
    [
        (np.array([[5, 3, 0], [2, 4, 0], [0, 1, 6], [0, 7, 2]]), (4, 3)),
        (np.array([[0, 4, 0], [1, 0, 2], [0, 3, 0]]), (3, 3)),
        ([(1, 2), (2, 3), (3, 4), (3, 6)], (3, 4)),
    ],
)
def test_a_web_is_read_as_its_result_was(source, shape, ax):
    plot.web(source, modsdp.solve(source, two_mode=True), ax=ax)
    assert ax.images[0].get_array().shape == shape
