"""The commands for profiles, margins and significance, and both checkers on their certificates."""

import copy
import csv
import json
import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest
from definitions import OBJECTIVES, Problem, random_problem
from test_checker import CHECKER, FIXTURES, ROOT, certify, modsdp, script

KARATE = ROOT / "examples_c" / "karate.txt"
MUTATIONS = 30


def partitions(count):
    found = [[]]
    for _ in range(count):
        found = [[*p, label] for p in found for label in range(max(p, default=-1) + 2)]
    return found


def values(problem, names, resolution):
    """The exact value of a list of labels, in the certificate's order of nodes."""
    there = replace(problem, resolution=resolution)
    worth = cache(lambda nodes: there.worth(set(nodes)))
    nodes = [int(name[1:]) for name in names]

    def value(labels):
        members = [{v for v, own in zip(nodes, labels) if own == x} for x in {*labels}]
        return sum(worth(frozenset(community)) for community in members)

    return value


def allowed(file):
    cap = file["max_communities"] or len(file["nodes"])
    return [p for p in partitions(len(file["nodes"])) if max(p) < cap]


def assert_true_profile(problem, file, findings):
    claim = file["question"]["profile"]
    at_zero, at_one = (values(problem, file["nodes"], gamma) for gamma in (0, 1))

    def line(labels):
        return at_zero(labels), at_zero(labels) - at_one(labels)

    pieces = [*map(line, [file["membership"], *claim["memberships"]])]
    top, bottom = map(Fraction, claim["points"][-1]["resolution"])
    inner = [(a - c) / (b - d) for (a, b), (c, d) in pairwise(pieces)]
    corners = [Fraction(file["objective"]["resolution"]), *inner, top / bottom]
    most = 0 if "exactly" in findings[0] else float(findings[0].split()[-4])
    assert most <= claim["shortfall"]
    for (a, b), *ends in zip(pieces, corners, corners[1:]):
        for c, d in map(line, allowed(file)):
            assert all(
                c - gamma * d <= a - gamma * b + Fraction(most) for gamma in ends
            )


def assert_true_margins(problem, file, findings):
    value = values(problem, file["nodes"], file["objective"]["resolution"])
    best = file["membership"]
    losses = [(value(best) - value(p), p) for p in allowed(file)]

    def differs(labels, i, j):
        return (labels[i] == labels[j]) != (best[i] == best[j])

    for claim in file["question"]["margins"]:
        least = min(loss for loss, p in losses if differs(p, *claim["pair"]))
        assert claim["lower"] <= least <= claim["upper"]
    if len(findings) > 1:
        pairs = [(i, j) for i in range(len(best)) for j in range(i)]
        least = min(x for x, p in losses if any(differs(p, *two) for two in pairs))
        low, high = map(float, findings[1].split()[-3::2])
        assert low <= least <= high
        assert least > 0 or "the optimum is unique" not in findings[-1]


def assert_true_significance(problem, file, findings):
    claim, gamma = file["question"]["significance"], file["objective"]["resolution"]
    observed = values(problem, file["nodes"], gamma)(file["membership"])
    nodes = [int(name[1:]) for name in file["nodes"]]

    def kept(edges):
        sided, sums = problem.kind == "directed", Counter()
        for i, j, weight in edges:
            for end in [(i, False), (j, sided)]:
                sums[end] += weight if claim.get("null") == "totals" else 1
        shuffled = claim.get("null") == "shuffle"
        return sums, sorted(edge[2] for edge in edges if shuffled)

    for null in claim["below"]:
        weights = null.get("weights", [1] * len(null["edges"]))
        edges = [(nodes[i], nodes[j], w) for (i, j), w in zip(null["edges"], weights)]
        if problem.kind == "bipartite":
            edges = [(j, i, w) if i % 2 else (i, j, w) for i, j, w in edges]
        assert kept(edges) == kept(problem.edges)
        value = values(replace(problem, edges=edges), file["nodes"], gamma)
        assert max(map(value, allowed(file))) < observed
    others = claim["samples"] - len(claim["below"])
    assert findings[1].endswith(f"p <= {1 + others}/{1 + claim['samples']}")
    assert "drawn fairly, which no checker can tell" in findings[1]


def findings_of_both(graph, file, path):
    """What both checkers find, or None if both reject."""
    path.write_text(json.dumps(file))
    result = modsdp("verify", graph, path, "--json")
    try:
        findings = CHECKER["check_all"](CHECKER["read_edges"](graph), file)[2]
    except (ValueError, IndexError) as cause:
        assert result.returncode == 1, cause
        return None
    assert result.returncode == 0, result.stderr

    def words(sentences):
        pieces = " ".join(sentences).replace(",", "").split()
        return [float(x) if re.fullmatch(r"-?\d[\d.e+-]*", x) else x for x in pieces]

    assert words(json.loads(result.stdout).get("findings", [])) == words(findings)
    return findings


def mutate(rng, file):
    """Changes a number, a list or a field, at each depth as often."""
    depths = {}

    def visit(value, depth):
        if isinstance(value, list | dict):
            for key in range(len(value)) if isinstance(value, list) else value:
                depths.setdefault(min(depth, 6), []).append((value, key))
                visit(value[key], depth + 1)

    visit(file["question"], 0)
    depths[0] += [(file, "membership"), (file, "version")]
    parent, key = rng.choice(rng.choice([*depths.values()]))
    old = parent[key]
    if isinstance(old, list) and old and rng.random() < 0.8:
        item = old.pop(rng.randrange(len(old)))
        for _ in range(rng.randrange(3)):
            old.insert(rng.randint(0, len(old)), copy.deepcopy(item))
    elif type(old) is float:
        parent[key] = rng.choice([0.0, -old, old / 2, 2 * old, old + 0.01, old - 0.01])
    elif type(old) is int:
        parent[key] = rng.choice([0, old + 1, old - 1, 2 * old, old // 2])
    elif rng.random() < 0.3:
        del parent[key]
    else:
        listed = [*old.values()] if isinstance(old, dict) else {}
        empty = {"merges": [], "blocks": []}
        parent[key] = rng.choice([None, [], empty, empty, listed])


def assert_mutations_prove_nothing_false(problem, words, assert_true, folder):
    graph, path = problem.write(folder / "graph.txt"), folder / "proof.json"
    certify(graph, path, *words, "--threads=1")
    file, rng = json.loads(path.read_text()), random.Random(repr(problem))
    assert_true(problem, file, findings_of_both(graph, file, path))
    rejected = 0
    for _ in range(MUTATIONS):
        mutant = copy.deepcopy(file)
        mutate(rng, mutant)
        findings = findings_of_both(graph, mutant, path)
        rejected += findings is None
        if findings:
            assert_true(problem, mutant, findings)
    assert rejected > MUTATIONS / 4


@pytest.mark.parametrize("kind, signs", [o for o in OBJECTIVES if o[0] != "matrix"])
def test_a_mutated_profile_proves_nothing_false(kind, signs, tmp_path):
    problem = random_problem(1, 5, kind, signs)
    problem.resolution, problem.cap = 1.0, 3 if signs == "gomez" else None
    words = ["profile", "--resolution=0.125..3", *problem.options()]
    assert_mutations_prove_nothing_false(problem, words, assert_true_profile, tmp_path)


@pytest.mark.parametrize("kind, signs", OBJECTIVES)
def test_mutated_margins_prove_nothing_false(kind, signs, tmp_path):
    problem = random_problem(2, 5, kind, signs)
    problem.cap = 2 if signs == "gomez" else None
    words = ["margins", *problem.options()]
    assert_mutations_prove_nothing_false(problem, words, assert_true_margins, tmp_path)


TRIANGLES = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
SQUARES = [(0, 1), (0, 3), (2, 1), (2, 3), (2, 5), (4, 5), (6, 5)]


@pytest.mark.parametrize(
    "pairs, kind, signs",
    [
        (TRIANGLES, "undirected", "unsigned"),
        (TRIANGLES, "undirected", "cpm"),
        (TRIANGLES, "directed", "unsigned"),
        (SQUARES, "bipartite", "unsigned"),
    ],
)
def test_a_mutated_significance_proves_nothing_false(pairs, kind, signs, tmp_path):
    edges = [(i, j, 1) for i, j in pairs]
    problem = Problem(edges, kind, signs, resolution=0.5 if signs == "cpm" else 1.0)
    words = ["significance", "--samples=4", *problem.options()]
    assert_true = assert_true_significance
    assert_mutations_prove_nothing_false(problem, words, assert_true, tmp_path)


@pytest.mark.parametrize(
    "pairs, kind", [(TRIANGLES, "undirected"), (SQUARES, "bipartite")]
)
def test_mutated_null_graphs_with_weights_prove_nothing_false(pairs, kind, tmp_path):
    edges = [(i, j, 1 if i == 2 < j else 3) for i, j in pairs]
    problem = Problem(edges, kind, "unsigned")
    words = ["significance", "--samples=4", *problem.options()]
    assert_true = assert_true_significance
    assert_mutations_prove_nothing_false(problem, words, assert_true, tmp_path)


@pytest.mark.parametrize("words", [["margins"], ["significance", "--samples=5"]])
def test_every_sentence_of_a_proof_names_the_cap(words, tmp_path):
    graph, path = FIXTURES / "questions.txt", tmp_path / "proof.json"
    flags = [*words[1:], "--max-communities=2", "--certificate", path]
    lines = modsdp(words[0], graph, *flags).stdout.splitlines()
    claims = [line for line in lines if re.match("runner-up|firm|null model", line)]
    findings = findings_of_both(graph, json.loads(path.read_text()), path)
    claims += [finding for finding in findings if not finding.startswith("if ")]
    assert len(claims) > 1
    assert all("with at most 2 communities" in claim for claim in claims)


def stored(name):
    return json.loads((FIXTURES / f"version-2-{name}.json").read_text())


def test_forged_answers_are_rejected(tmp_path):
    graph, path = FIXTURES / "questions.txt", tmp_path / "forged.json"
    profile, margins, significance = map(stored, ["profile", "margins", "significance"])

    # Without a piece, the others still meet, but the bound is above them there.
    del profile["question"]["profile"]["memberships"][0]
    assert findings_of_both(graph, profile, path) is None

    # Each margin stands alone, but only all of them make the optimum unique.
    for place in (0, -1):
        fewer = copy.deepcopy(margins)
        del fewer["question"]["margins"][place]
        assert "the optimum is unique" not in findings_of_both(graph, fewer, path)

    null = significance["question"]["significance"]["below"][0]
    position = significance["nodes"].index
    own = [[*map(position, line.split())] for line in graph.read_text().splitlines()]
    for edges in (own, null["edges"][1:], [*null["edges"], null["edges"][0]]):
        null["edges"] = edges
        assert findings_of_both(graph, significance, path) is None


@pytest.mark.parametrize("name", ["profile", "margins", "significance"])
def test_both_checkers_print_the_statement_of_a_stored_certificate(name):
    files = FIXTURES / "questions.txt", FIXTURES / f"version-2-{name}.json"
    findings = json.loads(modsdp("verify", *files, "--json").stdout)["findings"]
    for output in (modsdp("verify", *files).stdout, script(*files).stdout):
        assert findings[0] in output
        assert output.count("proved") == len(findings)


def test_a_profile_is_printed_and_written(tmp_path):
    words = ["profile", KARATE, "--resolution", "0.25..2"]
    result = json.loads(modsdp(*words, "--json", "--output", tmp_path / "p.csv").stdout)
    pieces = result["pieces"]
    assert (result["status"], result["exact"]) == ("optimal", True)
    assert [piece["communities"] for piece in pieces] == [1, 2, 3, 4, 4, 5, 6, 6, 7]
    for row in csv.DictReader((tmp_path / "p.csv").read_text().splitlines()):
        labels = [piece["membership"][row["node"]] for piece in pieces]
        assert [*map(int, [*row.values()][1:])] == labels
    assert re.search(r"0\.859504 +1\.26829 +4 +0\.409 +#{24}", modsdp(*words).stdout)


def test_margins_are_written_beside_a_partition_that_reads_back(tmp_path):
    table, words = tmp_path / "m.csv", ["margins", KARATE, "--within", "0.004"]
    result = json.loads(modsdp(*words, "--json", "--output", table).stdout)
    margins = result["margins"]
    assert (result["status"], len(margins), result["unique"]) == ("optimal", 30, True)
    assert result["firm"] == [
        name for name in margins if margins[name]["lower"] > 0.004
    ]
    assert result["runner_up"]["lower"] == pytest.approx(0.000986, abs=1e-6)
    for row in csv.DictReader(table.read_text().splitlines()):
        margin = margins.get(row["node"], {"anchor": row["node"], "lower": None})
        assert row["anchor"] == margin["anchor"]
        assert (float(row["lower"]) if row["lower"] else None) == margin["lower"]
    score = json.loads(modsdp("score", KARATE, table, "--json").stdout)
    assert score["modularity"] == result["modularity"]
    assert "loses 0.000986: the optimum is unique" in modsdp(*words).stdout


def test_a_p_value_is_printed_and_repeats_with_any_threads():
    words = ["significance", KARATE, "--samples", "19"]
    results = [
        json.loads(modsdp(*words, "--json", f"--threads={t}").stdout) for t in "12"
    ]
    assert [(result["samples"], result["p_value"]) for result in results] == [
        (19, 0.05)
    ] * 2
    assert results[0]["nulls"] == results[1]["nulls"]
    assert "at most 0.05\n" in modsdp(*words).stdout


@pytest.mark.parametrize("threshold, side", [("0.3", "above"), ("0.9", "below")])
def test_a_threshold_ends_a_solve(threshold, side):
    result = json.loads(
        modsdp("solve", KARATE, "--threshold", threshold, "--json").stdout
    )
    assert result["status"] == f"{side}_threshold"


@pytest.mark.parametrize(
    "words, remedy",
    [
        (["profile", "--resolution", "1"], "such as 0.25..2"),
        (["profile", "--resolution", "2..1"], "must rise"),
        (["margins", "--output", "m.clu"], ".csv or .tsv"),
        (["significance", "--max-communities", "2..4"], "not a range"),
    ],
)
def test_wrong_usage_names_a_remedy(words, remedy):
    result = modsdp(words[0], KARATE, *words[1:])
    assert result.returncode == 2 and remedy in result.stderr
