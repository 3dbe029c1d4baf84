#!/usr/bin/env python3
"""Plateaus, confidence, significance and the quick mode on real data, and the waits after a stop.

Usage: benches/answers.py [PART...]

The parts are quick, plateaus, profile, confidence, significance and waits; the default is all.
The command is $MODSDP_BIN, or else a release build. It needs igraph, NumPy and SciPy.
"""

import csv
import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

import igraph
import numpy as np
from scipy.stats import rankdata
from solve import print_header, print_row
from solve_graphs import NETWORK_DATA
from solve_runs import find_binary

PGP = "networks/PGPgiantcompo.graph"
COND_MAT = "large/cond-mat-2005.graph.gz"
# The relaxation of cond-mat-2005 does not fit in memory.
HEP_TH = "large/hep-th.graph.gz"
CELLS = [
    f"large/{name}.txt.gz" for name in ("pbmc3500", "cell_lines", "cytof", "yeast")
]
LEIDEN_RUNS = 30
# A node is unstable if it leaves its community in more than this share of Leiden's runs.
UNSTABLE_SHARE = 0.2
STOP_SECONDS = 3


@cache
def binary() -> str:
    return str(find_binary())


def words(command: str, network: str, *flags: object) -> list[str]:
    return [binary(), command, str(NETWORK_DATA / network), *map(str, flags)]


def run(command: str, network: str, *flags: object) -> Any:
    done = subprocess.run(
        words(command, network, *flags, "--json"), check=True, stdout=-1
    )
    return json.loads(done.stdout)


def simple_graph(network: str) -> igraph.Graph:
    """The graph as `--simple` reads it."""
    text = subprocess.run(
        words("export", network, "-"), check=True, capture_output=True
    )
    rows = [*csv.reader(text.stdout.decode().splitlines())][1:]
    return igraph.Graph.TupleList(row[:2] for row in rows).simplify()


def leiden(graph: igraph.Graph, resolution: float = 1, iterations: int = 2) -> Any:
    found = graph.community_leiden(
        "modularity", resolution=resolution, n_iterations=iterations
    )
    return found.membership


def quick() -> None:
    titles = ["--gap inf", "Leiden, 2 iterations", "Leiden, until stable"]
    print_header(
        "network, one thread", *(f"{t}: {x}" for t in titles for x in ("value", "s"))
    )
    for network in [PGP, COND_MAT, *CELLS]:
        found = run("solve", network, "--simple", "--gap=inf", "--threads=1")
        graph, cells = (
            simple_graph(network),
            [f"{found['modularity']:.5f}", f"{found['seconds']:.2f}"],
        )
        for iterations in (2, -1):
            started = time.perf_counter()
            labels = leiden(graph, iterations=iterations)
            seconds = time.perf_counter() - started
            cells += [f"{graph.modularity(labels):.5f}", f"{seconds:.2f}"]
        print_row(Path(network).name, *cells)


def plateaus() -> None:
    print_header("network", "seed", "pieces", "first plateau", "second")
    cases = [
        ("studies/pbmc700.mtx.gz", "0.1..2", 0),
        *((PGP, "0.25..4", seed) for seed in range(3)),
    ]
    for network, resolutions, seed in cases:
        found = run("profile", network, "--resolution", resolutions, "--seed", seed)
        cells = [
            f"{one['communities']} from {one['from']:.3g} to {one['to']:.3g}"
            + ("" if one["stands_out"] else ", does not stand out")
            for one in found["plateaus"][:2]
        ]
        print_row(Path(network).name, str(seed), str(len(found["pieces"])), *cells)


def profile() -> None:
    found = run(
        "profile", COND_MAT, "--simple", "--resolution=0.25..4", "--time-limit=60"
    )
    graph = simple_graph(COND_MAT)
    print_header(
        "cond-mat-2005, resolution",
        "profile",
        "lead over Leiden, 2 iterations",
        "until stable",
    )
    for at in np.geomspace(0.25, 4, 13):
        piece = next(piece for piece in found["pieces"] if at <= piece["to"])
        value = np.interp(at, [piece["from"], piece["to"]], piece["modularity"])
        rivals = (
            graph.modularity(leiden(graph, at, n), resolution=at) for n in (2, -1)
        )
        print_row(
            f"{at:.3f}", f"{value:.5f}", *(f"{value - rival:+.5f}" for rival in rivals)
        )


def leaves(own: Any, other: Any) -> Any:
    """Whether each node is outside the other community that holds most of its own."""
    shared = np.zeros((own.max() + 1, other.max() + 1))
    np.add.at(shared, (own, other), 1)
    return shared.argmax(axis=1)[own] != other


def confidence() -> None:
    print_header("network", "unstable nodes", "area under the ROC curve", "seconds")
    for network in CELLS:
        graph = simple_graph(network)
        with tempfile.TemporaryDirectory() as folder:
            partition = Path(folder) / "partition.csv"
            best = run(
                "solve", network, "--simple", "--time-limit=5", "--output", partition
            )
            found = run("describe", network, partition, "--simple")
        own = np.array([best["membership"][name] for name in graph.vs["name"]])
        runs = [leaves(own, np.array(leiden(graph))) for _ in range(LEIDEN_RUNS)]
        unstable = np.mean(runs, axis=0) > UNSTABLE_SHARE
        ranks = rankdata(
            [-found["roles"][name]["confidence"] for name in graph.vs["name"]]
        )
        area = (ranks[unstable].mean() - (unstable.sum() + 1) / 2) / (~unstable).sum()
        print_row(
            Path(network).name,
            f"{unstable.mean():.0%}",
            f"{area:.3f}",
            f"{found['seconds']:.1f}",
        )


def significance() -> None:
    print_header(
        "network",
        "null",
        "p",
        "searched",
        "mean",
        "z",
        "seconds",
        "estimated to finish",
    )
    for network, flags in [
        (COND_MAT, ["--simple", "--samples=19"]),
        ("hard/webs/M_PL_054.csv", ["--two-mode"]),
    ]:
        found = run("significance", network, *flags, "--time-limit=60")
        estimates = found["estimates"]
        figures = [
            found["p_value"],
            *map(estimates.get, ("searched", "mean", "z_score")),
        ]
        figures += [found["seconds"], estimates["seconds_to_finish"]]
        print_row(
            Path(network).name,
            found["null"],
            *("-" if x is None else f"{x:.3g}" for x in figures),
        )


def wait(command: list[str], interrupts: bool) -> str:
    """The seconds from Ctrl-C or the time limit to the end of the process."""
    limit = "inf" if interrupts else str(STOP_SECONDS)
    started = time.perf_counter()
    with subprocess.Popen(
        [*command, "--time-limit", limit], stdout=subprocess.DEVNULL
    ) as process:
        try:
            process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            if interrupts:
                process.send_signal(signal.SIGINT)
            process.wait()
            return f"{time.perf_counter() - started - STOP_SECONDS:.2f}"
    return "failed" if process.returncode else "finished"


def waits() -> None:
    print_header("command", "network", "after Ctrl-C", "after the time limit")
    with tempfile.TemporaryDirectory() as folder:
        partition = Path(folder) / "partition.csv"
        run("solve", COND_MAT, "--gap=inf", "--output", partition)
        for command, *flags in [
            ["solve"],
            ["solve", "--communities=2000"],
            ["solve", "--max-communities=2..1000"],
            ["bound"],
            ["bound", "--max-communities=2..1000"],
            ["profile"],
            ["margins"],
            ["significance"],
            ["describe", str(partition)],
        ]:
            network = HEP_TH if command == "bound" else COND_MAT
            cells = (
                wait(words(command, network, *flags), way) for way in (True, False)
            )
            shown = " ".join([command, *(flag for flag in flags if flag[0] == "-")])
            print_row(shown, Path(network).name, *cells)


def main() -> None:
    parts = {
        part.__name__: part
        for part in (quick, plateaus, profile, confidence, significance, waits)
    }
    if not set(sys.argv[1:]) <= set(parts):
        raise SystemExit(__doc__)
    random.seed(1)  # igraph draws from this generator
    for name in sys.argv[1:] or parts:
        parts[name]()
        print()


if __name__ == "__main__":
    main()
