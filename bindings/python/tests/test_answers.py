"""Profiles, margins and significance, and their pictures."""

import pickle

import matplotlib
import modsdp
import networkx as nx
import numpy as np
import pytest

matplotlib.use("agg")
KARATE = nx.Graph(nx.karate_club_graph().edges)


def value(answer, membership, resolution=1):
    groups = nx.utils.groups(dict(zip(answer.result.nodes, membership))).values()
    return nx.community.modularity(KARATE, groups, resolution=resolution)


def test_a_profile_has_its_pieces_and_its_proof():
    found = pickle.loads(pickle.dumps(modsdp.profile(KARATE, 0.25, 2)))
    assert (found.status, found.shortfall) == ("optimal", 0)
    assert list(found.to_frame().communities) == [1, 2, 3, 4, 4, 5, 6, 6, 7]
    for piece in found.pieces:
        ends = [value(found, piece.membership, end) for end in (piece.low, piece.high)]
        assert piece.modularity == pytest.approx(ends)
    assert "10/39" in repr(modsdp.verify(KARATE, found.certificate))
    assert "0.25 to 2" in repr(found)
    apart = modsdp.profile(KARATE, 0.25, 0.5, constraints=[(0, 1, "apart")])
    assert all(piece.membership[0] != piece.membership[1] for piece in apart.pieces)


def test_each_margin_is_shown_by_its_rival():
    found = modsdp.margins(KARATE)
    for margin in [*found.nodes.values(), *found.joins, found.runner_up]:
        loss = found.result.modularity - value(found, found.rival(margin))
        assert (margin.lower, margin.upper) == pytest.approx((loss, loss))
    assert found.unique and len(found.firm(0.01 * found.result.modularity)) == 27
    assert found.to_frame().lower.isna().sum() == 4
    assert "the optimum is unique" in modsdp.verify(KARATE, found.certificate).findings


def test_a_p_value_holds_after_a_stop_and_weights_are_refused():
    found = modsdp.significance(KARATE, samples=19)
    assert (found.p_value, found.below) == (0.05, 19)
    assert found.to_frame().upper_bound.max() < found.result.modularity
    stopped = modsdp.significance(KARATE, progress=lambda share: True)
    assert (stopped.status, stopped.p_value) == ("interrupted", 1)
    assert modsdp.significance(nx.karate_club_graph(), samples=3).p_value == 0.25
    with pytest.raises(ValueError, match="weights"):
        modsdp.significance(nx.karate_club_graph(), null="degrees")
    assert modsdp.solve(KARATE, threshold=0.9).status == "below_threshold"


def test_plateaus_lead_the_default_range():
    found = modsdp.profile(KARATE, gap=float("inf"))
    first, second = found.plateaus[:2]
    assert (found.pieces[0].low, found.pieces[-1].high) == (0.1, 4)
    assert (first.community_count, first.stands_out) == (2, True)
    assert (first.low, first.high) == pytest.approx((0.26, 0.63), abs=0.005)
    assert (second.community_count, second.stands_out) == (4, False)
    assert len(set(second.membership)) == 4 and 0.86 < second.resolution < 1.27


def test_a_list_of_resolutions_has_a_point_for_each():
    points = modsdp.profile(KARATE, resolutions=np.array([1, 0.5])).points
    assert [point[:2] for point in points] == [(0.5, 2), (1, 4)]
    for point in points:
        alone = modsdp.solve(KARATE, resolution=point.resolution)
        assert point.modularity == pytest.approx(alone.modularity)
        assert point.status == "optimal"
    for given in ({"low": 1}, {"low": 1, "high": 2, "resolutions": [1, 2]}):
        with pytest.raises(TypeError, match="both low and high"):
            modsdp.profile(KARATE, **given)
    with pytest.raises(ValueError, match="two or more"):
        modsdp.profile(KARATE, resolutions=[])


def test_a_number_of_communities_chooses_the_resolution():
    result = modsdp.solve(KARATE, communities=2)
    assert len(result.communities) == 2 and 0.26 < result.resolution < 0.63
    assert modsdp.describe(KARATE, result).modularity == result.modularity


def test_a_description_keeps_the_users_labels():
    clubs = dict(nx.karate_club_graph().nodes(data="club"))
    found = pickle.loads(pickle.dumps(modsdp.describe(KARATE, clubs)))
    assert (found.status, found.runs) == ("scored", 20)
    for node, role in found.roles.items():
        inside = np.mean([clubs[other] == clubs[node] for other in KARATE[node]])
        assert role.community == clubs[node] and 0 <= role.confidence <= 1
        assert role.participation == pytest.approx(2 * inside * (1 - inside))
        assert role.second not in (clubs[node], *([None] if inside < 1 else []))
    assert found.community_table["Officer"][:3] == (17, 32, 11)
    assert found.community_frame().modularity.sum() == pytest.approx(found.modularity)
    assert list(found.to_frame()) == ["node", *modsdp.Role._fields]
    assert "not proved" in repr(found) and "'Mr. Hi', 'Officer'" in repr(found)


def test_judging_tells_what_differs():
    cliques = nx.ring_of_cliques(4, 5)
    start = dict(enumerate("aaaaaaaaaabbcccddddc"))
    for result in (
        modsdp.judge(cliques, start),
        modsdp.margins(cliques, start=start).result,
        modsdp.significance(cliques, start=start, samples=1).result,
    ):
        differences = result.differences
        assert differences.splits == {"a": [0, 1]} and differences.moved == [19]
        assert {c: set(j) for c, j in differences.joins.items()} == {2: {"b", "c"}}
        assert result.start_modularity == modsdp.score(cliques, start)
        assert result.findings == ()
    assert "\ndifferences  your community of 0" in repr(modsdp.judge(cliques, start))
    assert modsdp.solve(cliques).differences is None


def test_null_models_and_the_users_own_graphs():
    web = np.array([[9, 1, 0], [0, 8, 2], [1, 0, 7]])
    assert modsdp.significance(web, two_mode=True, samples=3).null == "totals"
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 3), lambda node: (node + 4) % 9)
    rings = [nx.cycle_graph(9), nx.path_graph(9)]
    best = [modsdp.solve(ring).modularity for ring in rings]
    for nulls in (rings, np.array([nx.to_numpy_array(ring) for ring in rings])):
        found = modsdp.significance(graph, null_graphs=nulls)
        assert found.null == "own"
        assert found.below == sum(value < found.result.modularity for value in best)
        assert found.estimates.mean == pytest.approx(np.mean(best))
        assert found.estimates.standard_deviation > 0
    for nulls in ([], rings[0], [nx.path_graph(10)], [np.ones((4, 4))]):
        with pytest.raises(ValueError, match="null.graph"):
            modsdp.significance(graph, null_graphs=nulls)


def test_the_pictures_show_the_answers():
    from modsdp import plot

    ax = plot.profile(modsdp.profile(KARATE, 0.25, 2))
    texts = [text.get_text() for text in ax.texts]
    assert len(ax.patches) == 9 + 3 and texts[0] == "2" and ax.get_xscale() == "log"
    assert texts[-3:-1] == ["2 communities, 0.26 to 0.63", "4 communities, 0.86 to 1.3"]
    assert plot.profile(modsdp.profile(KARATE, 0, 0.5)).get_xscale() == "linear"
    assert len(plot.profile(modsdp.profile(KARATE, 0.25, 2, time_limit=0)).lines) == 2
    ax = plot.margins(KARATE, modsdp.margins(KARATE))
    assert (ax.collections[-1].get_edgecolors()[:, 3] < 1).sum() == 3
    ax = plot.significance(modsdp.significance(KARATE, samples=9))
    assert len(ax.collections[0].get_segments()) == 9
