#!/usr/bin/env python3
"""Networks in layers: modsdp beside leidenalg, which reruns for as long as modsdp took.

It needs igraph, leidenalg, NumPy and GNU time.
"""

import argparse
import csv
import itertools
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import leidenalg
import numpy as np
from solve import ACCURACY, print_header, print_row, show
from solve_graphs import SEED, Case
from solve_runs import ROOT, Runner

SHARED = ROOT.parent / "shared"
Row = tuple[int, int, int, float]  # layer, node, node, weight


def drifting_groups(
    rng: np.random.Generator, nodes: int, groups: int, layers: int
) -> Iterator[Any]:
    """Each layer's planted groups. One node in twenty changes between two layers."""
    labels = rng.integers(groups, size=nodes)
    for _ in range(layers):
        moves = rng.random(nodes) < 0.05
        labels = np.where(moves, rng.integers(groups, size=nodes), labels)
        yield labels


def correlations(rng: np.random.Generator, scale: float) -> Iterator[Row]:
    """100 windows of 50 samples on 100 regions, with the positive correlations kept."""
    for layer, labels in enumerate(drifting_groups(rng, 100, 6, int(100 * scale))):
        signals = rng.normal(size=(6, 50))[labels] + 1.5 * rng.normal(size=(100, 50))
        matrix = np.triu(np.corrcoef(signals), 1).round(4)
        for i, j in zip(*np.nonzero(matrix > 0)):
            yield layer, i, j, matrix[i, j]


def planted(rng: np.random.Generator, scale: float) -> Iterator[Row]:
    """50 layers of 2,000 nodes with degree 10, and 30% of the edges at random."""
    nodes = int(2000 * scale)
    for layer, labels in enumerate(drifting_groups(rng, nodes, 20, 50)):
        ends = np.repeat(np.arange(nodes), 10)
        pools = np.where(rng.random(len(ends)) < 0.3, -1, labels[ends])
        pairs = ends[np.lexsort((rng.random(len(ends)), pools))].reshape(-1, 2)
        yield from ((layer, i, j, 1) for i, j in pairs if i != j)


Generator = Callable[[np.random.Generator, float], Iterator[Row]]
GENERATED: dict[str, tuple[Generator, list[str]]] = {
    "correlations": (correlations, ["--temporal"]),
    "planted-temporal": (planted, ["--temporal"]),
    "planted-categorical": (planted, ["--coupling=0.1"]),
}


def cases(folder: Path, wanted: list[str], scale: float) -> Iterator[Case]:
    with open(SHARED / "expected/multilayer.tsv", encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            path = SHARED / row["file"]
            name = path.name.split(".")[0]
            if not wanted or name in wanted:
                yield Case(path, tuple(row["options"].split()))
    for name, (generate, options) in GENERATED.items():
        if not wanted or name in wanted:
            path = folder / f"{name}.edges"
            rows = generate(np.random.default_rng(SEED), scale)
            path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
            yield Case(path, ("--layer", "1", *options))


class Leiden:
    """leidenalg's multiplex search, with a graph for each layer and one for the couplings."""

    def __init__(self, exported: Path, options: tuple[str, ...]) -> None:
        states: dict[tuple[str, str], int] = {}
        layers: dict[str, list[tuple[int, int, float]]] = {}
        with open(exported, encoding="utf-8", newline="") as file:
            for source, target, weight, kind, layer, _ in itertools.islice(
                csv.reader(file), 1, None
            ):
                # These rows only declare a physical node or a layer, and are no states.
                if not layer or kind == "Layer":
                    continue
                i, j = (
                    states.setdefault((node, layer), len(states))
                    for node in (source, target)
                )
                edges = layers.setdefault(layer, [])
                if not kind.endswith("Node"):
                    edges.append((i, j, float(weight)))
        # Barber's null term is that of arcs from one side to the other.
        self.directed = "--two-mode" in options
        self.parts = [(edges, 1.0) for edges in layers.values()]
        self.parts.append((couplings(states, list(layers), options), 0.0))
        self.graphs = [
            igraph.Graph(len(states), [edge[:2] for edge in edges], self.directed)
            for edges, _ in self.parts
        ]
        self.total = sum(edge[2] for edges, _ in self.parts for edge in edges)

    def run(self, seed: int) -> float:
        partitions = [
            leidenalg.RBConfigurationVertexPartition(
                graph, weights=[edge[2] for edge in edges], resolution_parameter=gamma
            )
            for graph, (edges, gamma) in zip(self.graphs, self.parts)
        ]
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition_multiplex(partitions, n_iterations=2)
        quality = sum(partition.quality() for partition in partitions)
        return float(quality / self.total / (1 if self.directed else 2))

    def best_within(self, seconds: float) -> tuple[float, int, float]:
        """The best value, the runs and their time. There is at least one run."""
        started, values = time.perf_counter(), [self.run(0)]
        while time.perf_counter() - started < seconds:
            values.append(self.run(len(values)))
        return max(values), len(values), time.perf_counter() - started


def couplings(
    states: dict[tuple[str, str], int], order: list[str], options: tuple[str, ...]
) -> list[tuple[int, int, float]]:
    strength = float(dict(x.partition("=")[::2] for x in options).get("--coupling", 1))
    nodes = defaultdict(list)
    for (node, layer), state in states.items():
        nodes[node].append((order.index(layer), state))
    return [
        (i, j, strength)
        for own in nodes.values()
        for (s, i), (t, j) in itertools.combinations(own, 2)
        if "--temporal" not in options or abs(s - t) == 1
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the networks to run; all by default")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="of generated networks")
    arguments = parser.parse_args()
    titles = ["network", "state nodes", "modsdp", "gap", "seconds", "MB"]
    print_header(*titles, "leidenalg", "runs", "seconds")
    with tempfile.TemporaryDirectory() as name:
        runner = Runner(Path(name), arguments.threads, 0)
        for case in cases(Path(name), arguments.names, arguments.scale):
            run, exported = (
                runner.modsdp(case, arguments.time_limit),
                Path(name, "e.csv"),
            )
            reading = [
                x
                for x in case.options
                if not x.startswith(("--temporal", "--coupling"))
            ]
            export = [runner.binary, "export", str(case.path), str(exported), *reading]
            subprocess.run(export, stdout=subprocess.DEVNULL, check=True)
            rival = Leiden(exported, case.options)
            best, runs, seconds = rival.best_within(run.process_seconds)
            if run.upper_bound is not None and best > run.upper_bound + ACCURACY:
                raise SystemExit(f"{case.name}: leidenalg's value is above the bound")
            ours = [
                show(run.nodes, ","),
                show(run.modularity, ".6f"),
                show(run.gap, ".3%"),
            ]
            cost = [f"{run.process_seconds:.2f}", f"{run.megabytes:.0f}"]
            print_row(case.name, *ours, *cost, f"{best:.6f}", runs, f"{seconds:.2f}")


if __name__ == "__main__":
    main()
