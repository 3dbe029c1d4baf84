"""`describe` against bctpy, and the command's plateaus, differences and null graphs."""

from pathlib import Path

import bct
import numpy as np
import pytest
from test_command import CLUBS, KARATE, in_scratch_folder, report, run  # noqa: F401


def roles_of(weights, labels, *flags):
    """The participation coefficients and z-scores of a matrix's nodes."""
    rows = (f"v{i},v{j},{float(w)!r}\n" for (i, j), w in np.ndenumerate(weights) if w)
    Path("edges.csv").write_text("source,target,weight\n" + "".join(rows))
    rows = (f"v{i},{label}\n" for i, label in enumerate(labels))
    Path("labels.csv").write_text("node,community\n" + "".join(rows))
    roles = report("describe", "edges.csv", "labels.csv", "--threads=1", *flags)["roles"]
    return [[roles[f"v{i}"][key] for i in range(len(labels))] for key in ("participation", "z")]


@pytest.mark.parametrize("flags", [[], ["--signed"], ["--directed"]])
def test_roles_are_those_of_bctpy(flags):
    rng = np.random.default_rng(1)
    weights = rng.uniform(-0.3 if "--signed" in flags else 0, 1, (30, 30))
    weights *= rng.random((30, 30)) < 0.5
    weights = weights if "--directed" in flags else np.triu(weights)
    labels = rng.integers(1, 5, 30)
    positive = np.maximum(weights + weights.T - np.diag(np.diag(weights)), 0)
    participation, z = roles_of(weights, labels, *flags)
    assert participation == pytest.approx(bct.participation_coef(positive, labels))
    assert z == pytest.approx(bct.module_degree_zscore(positive, labels))


def test_a_web_has_the_roles_of_each_side_as_czvalues_defines_them():
    rng = np.random.default_rng(2)
    web = rng.random((12, 12)) < 0.6
    labels = np.arange(24) % 3
    weights = np.block([[np.zeros((12, 12)), 3.0 * web], [np.zeros((12, 24))]])
    participation, z = map(np.array, roles_of(weights, labels, "--bipartite", "--simple"))
    for side, links in [(slice(12), web), (slice(12, 24), web.T)]:
        degrees = np.array([links[:, module::3].sum(axis=1) for module in range(3)])
        assert participation[side] == pytest.approx(1 - ((degrees / degrees.sum(0)) ** 2).sum(0))
        for module in range(3):
            inner = degrees[module, module::3]
            expected = (inner - inner.mean()) / (inner.std(ddof=1) or 1)
            assert z[side][module::3] == pytest.approx(expected)


def test_a_description_is_worded_as_an_estimate_and_reads_back():
    assert "not proved" in run("describe", KARATE, CLUBS, "--output=roles.csv").stdout
    assert report("score", KARATE, "roles.csv")["communities"] == 2
    roles = report("describe", KARATE, CLUBS)["roles"]
    assert roles["12"]["second"] is None
    assert roles["9"]["second"] == 1


def test_judging_says_what_differs():
    differences = report("solve", KARATE, "--start", CLUBS)["differences"]
    assert (len(differences["splits"]), differences["joins"], differences["moved"]) == (2, [], ["9"])
    assert "1 node moves: 9" in run("margins", KARATE, "--start", CLUBS, "--within=0").stdout


def test_plateaus_lists_and_a_number_of_communities():
    first = report("profile", KARATE, "--gap=inf")["plateaus"][0]
    assert first["from"] < first["resolution"] < first["to"]
    solved = report("solve", KARATE, "--communities=2")
    assert first["from"] < solved["resolution"] < first["to"]
    assert (solved["membership"], first["communities"]) == (first["membership"], 2)
    points = report("profile", KARATE, "--resolution=1,0.5")["points"]
    assert [point["communities"] for point in points] == [2, 4]


def test_null_graphs_come_from_files_and_a_complete_graph_needs_them():
    Path("full.txt").write_text("a b 0.9\na c 0.1\na d 0.2\nb c 0.1\nb d 0.1\nc d 0.8\n")
    Path("flat.txt").write_text("a b 0.4\na c 0.3\na d 0.4\nb c 0.4\nb d 0.3\nc d 0.4\n")
    advice = run("significance", "full.txt", status=1).stderr
    assert "null graphs of your own" in advice
    assert "simple" not in advice
    result = report("significance", "full.txt", "--null-graphs", "flat.txt", "full.txt")
    assert (result["null"], result["samples"], result["below"]) == ("own", 2, 1)
