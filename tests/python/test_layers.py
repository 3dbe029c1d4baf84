"""Networks in layers: the command against leidenalg, and both checkers against each other."""

import copy
import itertools
import json
import random
from collections import Counter

import igraph
import leidenalg
import pytest
from test_checker import CHECKER, FIXTURES, certify, modsdp, respell
from test_paths import change_a_number, draw_new_passes

QUALITIES = [
    [],
    ["--simple"],
    ["--directed"],
    ["--bipartite"],
    ["--signed"],
    ["--signed-weighting=rubinov-sporns", "--directed"],
    ["--cpm", "--resolution=0.25"],
]
# Too little for any dense matrix, so that paths are the only source.
ONLY_PATHS = ["--memory-limit=0.04", "--threads=1", "--gap=0.25"]
HEADER = "Source,Target,Weight,Type,SourceLayer,TargetLayer\n"


def random_rows(rng, nodes, layers, flags):
    """Rows of (node, node, weight, layer, layer). Edges join even nodes to odd ones."""
    signed = any(flag.startswith("--signed") for flag in flags)
    rows = [(0, 1, 3, layer, layer) for layer in range(layers)]
    for layer, i, j in itertools.product(range(layers), range(nodes), range(nodes)):
        fits = i % 2 < j % 2 if "--bipartite" in flags else i != j
        if fits and rng.random() < 0.3:
            rows.append((i, j, rng.choice([1, 2, -1 if signed else 0.3]), layer, layer))
    return rows


def write(path, rows):
    lines = (f"n{i},n{j},{weight},,{s},{t}\n" for i, j, weight, s, t in rows)
    path.write_text(HEADER + "".join(lines))
    return path


def common_bound(graph, text):
    """The exact bound if both checkers accept, and None if both reject."""
    path = graph.with_name("checked.json")
    path.write_text(text)
    result = modsdp("verify", graph, path, "--json")
    try:
        file = CHECKER["read_certificate"](path)
        value, bound = CHECKER["check"](CHECKER["read_edges"](graph), file)
    except ValueError as cause:
        assert result.returncode == 1, (cause, text)
        return None
    assert result.returncode == 0, (result.stderr, text)
    verdict = json.loads(result.stdout)
    assert verdict["modularity"] == float(value)
    assert verdict["upper_bound"] == CHECKER["rounded_up"](bound)
    return bound


@pytest.mark.parametrize("flags", [[], ["--directed"], ["--cpm"]], ids=str)
def test_scores_equal_leidenalg(flags, tmp_path):
    for seed in range(12):
        rng, directed = random.Random(seed), "--directed" in flags
        rows, temporal = random_rows(rng, 5, 3, flags), seed % 2
        omega, gamma = rng.choice([0.3, 1, 4]), rng.choice([0.5, 1, 1.3])
        states = sorted({(row[3], node) for row in rows for node in row[:2]})
        labels = [rng.randrange(3) for _ in states]
        parts = [
            [((s, i), (s, j), weight) for i, j, weight, s, _ in rows if s == layer]
            for layer in range(3)
        ]
        pairs = itertools.combinations(states, 2)
        coupled = [(a, b) for a, b in pairs if a[1] == b[1]]
        parts.append(
            [(a, b, omega) for a, b in coupled if not temporal or b[0] == a[0] + 1]
        )
        quality = 0
        for layer, edges in enumerate(parts):
            ends = [[states.index(end) for end in edge[:2]] for edge in edges]
            graph = igraph.Graph(len(states), ends, directed)
            shared = {
                "initial_membership": labels,
                "weights": [edge[2] for edge in edges],
                "resolution_parameter": gamma * (layer < 3),
            }
            if "--cpm" in flags:
                sizes = [int(state[0] == layer) for state in states]
                quality += leidenalg.CPMVertexPartition(
                    graph, node_sizes=sizes, **shared
                ).quality()
                # It leaves out the pairs of a node with itself.
                quality -= gamma * sum(sizes)
            else:
                quality += leidenalg.RBConfigurationVertexPartition(
                    graph, **shared
                ).quality()
        total = sum(edge[2] for edges in parts for edge in edges) * (2 - directed)

        table = (f"n{node},{s},{label}\n" for (s, node), label in zip(states, labels))
        (tmp_path / "best.csv").write_text("node,layer,community\n" + "".join(table))
        words = [
            f"--coupling={omega}",
            f"--resolution={gamma}",
            *["--temporal"] * temporal,
        ]
        graph = write(tmp_path / "graph.csv", rows)
        result = modsdp("score", graph, tmp_path / "best.csv", "--json", *flags, *words)
        assert result.returncode == 0, result.stderr
        assert json.loads(result.stdout)["modularity"] == pytest.approx(
            quality / total, abs=1e-12
        )


@pytest.mark.parametrize("flags", QUALITIES, ids=str)
def test_both_checkers_agree_on_every_coupling(flags, tmp_path):
    rng, path, outcomes = random.Random(0), tmp_path / "proof.json", Counter()
    explicit = [(0, 0, 2, 0, 1), (0, 0, 0.5, 1, 0), (1, 0, 1, 0, 2)]
    for words, more in [
        ([], []),
        (["--temporal", "--coupling=0.3"], []),
        ([], explicit),
    ]:
        graph = write(tmp_path / "graph.csv", random_rows(rng, 4, 3, flags) + more)
        result = certify(graph, path, "solve", "--threads=1", *flags, *words)
        certificate = json.loads(path.read_text())
        assert certificate["version"] == 3
        bound = common_bound(graph, path.read_text())
        assert result["modularity"] - 1e-12 <= bound <= result["upper_bound"]
        assert common_bound(graph, json.dumps(certificate | {"version": 2})) is None
        for _ in range(5):
            layers = respell(rng, certificate["objective"]["layers"])
            objective = certificate["objective"] | {"layers": "?"}
            text = json.dumps(certificate | {"objective": objective})
            outcomes[common_bound(graph, text.replace('"?"', layers)) is None] += 1
    assert outcomes[True] > 5


def test_both_checkers_agree_on_a_node_with_many_states(tmp_path):
    rows = random_rows(random.Random(0), 2, 65, []) + [(1, 2, 1, 0, 0), (1, 2, 1, 1, 1)]
    graph, path = write(tmp_path / "graph.csv", rows), tmp_path / "proof.json"
    result = certify(
        graph, path, "solve", "--threads=1", "--gap=0.5", "--resolution=1.5"
    )
    bound = common_bound(graph, path.read_text())
    assert result["modularity"] - 1e-12 <= bound <= result["upper_bound"]


def send_more(rng, paths):
    """One layer alone sends, far more than it may."""
    layers = paths["network"]["layers"]
    kept = rng.choice(layers)
    layers[:] = [layer if layer is kept else [] for layer in layers]
    paths["exponent"] += 8


def swap_layers(rng, paths):
    rng.shuffle(paths["network"]["layers"])


@pytest.mark.parametrize(
    "flags", [[], ["--signed"], ["--cpm", "--resolution=0.5"]], ids=str
)
def test_the_flow_sends_every_layer_and_no_more(flags, tmp_path):
    rng, path, outcomes = random.Random(1), tmp_path / "proof.json", Counter()
    graph = write(tmp_path / "graph.csv", random_rows(rng, 7, 3, flags))
    optimum = certify(graph, path, "solve", "--threads=1", *flags)["modularity"]
    result = certify(graph, path, "solve", *ONLY_PATHS, *flags)
    genuine = json.loads(path.read_text())
    paths = genuine["paths"]
    assert [
        any(member[1] for member in layer) for layer in paths["network"]["layers"]
    ] == [True] * 3
    assert (
        json.loads(modsdp("verify", graph, path, "--json").stdout)["upper_bound"]
        <= result["upper_bound"]
    )
    paths["passes"] = paths["passes"][:3]
    paths["weights"] = [sum(paths["weights"]) // 3] * len(paths["passes"])
    for mutation in 6 * [change_a_number, draw_new_passes, send_more, swap_layers]:
        mutant = copy.deepcopy(genuine) | {"upper_bound": 1e300}
        mutation(rng, mutant["paths"])
        bound = common_bound(graph, json.dumps(mutant))
        outcomes[bound is None] += 1
        assert bound is None or bound >= optimum - 1e-12, mutation.__name__
        assert bound is None or mutation is not send_more
    assert min(outcomes[True], outcomes[False]) >= 6, outcomes


def test_the_stored_certificate_of_version_3_opens(tmp_path):
    graph = tmp_path / "graph.csv"
    graph.write_bytes((FIXTURES / "version-3.csv").read_bytes())
    for name in "version-3.json", "version-3-paths.json":
        assert common_bound(graph, (FIXTURES / name).read_text()) is not None


def test_a_result_has_a_table_and_flexibility(tmp_path):
    rows = [(0, 1, 4, 9, 9), (2, 3, 4, 9, 9), (0, 1, 4, 10, 10), (2, 3, 4, 10, 10)]
    graph = write(
        tmp_path / "graph.csv",
        [(4, 2, 4, 10, 10), (4, 0, 4, 9, 9), (5, 0, 1, 9, 9), *rows],
    )
    result = certify(
        graph, tmp_path / "proof.json", "solve", "--temporal", "--coupling=0.1"
    )
    assert (result["layers"], result["nodes"]) == (["9", "10"], 11)
    assert result["flexibility"] == {
        "n0": 0,
        "n1": 0,
        "n2": 0,
        "n3": 0,
        "n4": 1,
        "n5": None,
    }
    table = {
        f"{row['node']}@{row['layer']}": row["community"] for row in result["states"]
    }
    assert table == result["membership"]
    summary = modsdp("verify", graph, tmp_path / "proof.json").stdout
    assert "11 state nodes in 2 layers" in summary and "in numeric order" in summary
    assert (
        "0.200 on average; above 0 for 1 of 5 coupled nodes, and highest for n4"
        in summary
    )
