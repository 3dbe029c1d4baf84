"""Profiles, margins and significance, and their pictures."""

import pickle

import matplotlib
import modsdp
import networkx as nx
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


def test_the_pictures_show_the_answers():
    from modsdp import plot

    ax = plot.profile(modsdp.profile(KARATE, 0.25, 2))
    assert len(ax.patches) == 9 and ax.texts[0].get_text() == "2"
    assert len(plot.profile(modsdp.profile(KARATE, 0.25, 2, time_limit=0)).lines) == 2
    ax = plot.margins(KARATE, modsdp.margins(KARATE))
    assert (ax.collections[-1].get_edgecolors()[:, 3] < 1).sum() == 3
    ax = plot.significance(modsdp.significance(KARATE, samples=9))
    assert len(ax.collections[0].get_segments()) == 9
