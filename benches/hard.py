#!/usr/bin/env python3
"""Solves the public sets of hard instances, in Markdown tables.

sets:
  cp-lib    clique partitioning, from Sørensen and Letchford's library
  pace      cluster editing, from the exact track of PACE 2021
  webs      plants by animals, from the Web of Life
  networks  the classic networks that take longest to prove

The command is $MODSDP_BIN, or else a release build. Seconds are its own count.
It needs igraph, networkx and GNU time.
"""

import argparse
import copy
import csv
import gzip
import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from solve import ACCURACY, print_header, print_row, selected, show, show_cost
from solve_graphs import NETWORK_DATA, Case, shared_cases
from solve_runs import Run, Runner

SETS = ["cp-lib", "pace", "webs", "networks"]
NETWORKS = [
    "adjnoun.graph",
    "USAir97.net",
    "celegans_metabolic.graph",
    "s838.net --simple",
    "polblogs.graph",
]
# A shorter run says more about starting up than about solving.
TELLING_SECONDS = 1.0
MANY_CORES = 16


@dataclass
class Outcome:
    case: Case
    ours: Run
    other: Run | None


def expected(name: str) -> list[dict[str, str]]:
    with (NETWORK_DATA / "expected" / name).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def cluster_editing(row: dict[str, str], folder: Path) -> Case:
    """B is +1 for an edge and -1 for any other pair, so that edits = edges - value / 2."""
    source = NETWORK_DATA / row["file"]
    with gzip.open(source, "rt") as file:
        header, *lines = (line.split() for line in file if line[0] not in "c\n")
    nodes = int(header[2])
    edges = {frozenset(map(int, line)) for line in lines}
    path = folder / source.name.replace(".gr.gz", ".mtx")
    with path.open("w") as file:
        print("%%MatrixMarket matrix coordinate integer symmetric", file=file)
        print(nodes, nodes, nodes * (nodes - 1) // 2, file=file)
        for i in range(1, nodes + 1):
            for j in range(1, i):
                print(i, j, 1 if frozenset((i, j)) in edges else -1, file=file)
    value = 2 * (len(edges) - int(row["fewest_edits"]))
    return Case(path, ("--objective-matrix",), value)


def cases(name: str, folder: Path) -> Iterator[Case]:
    if name == "pace":
        yield from (cluster_editing(row, folder) for row in expected("pace.tsv"))
    elif name == "networks":
        yield from (case for case in shared_cases() if case.name in NETWORKS)
    else:
        for row in expected("hard.tsv"):
            if Path(row["file"]).parent.name == name:
                options = tuple(row["options"].split())
                yield Case(NETWORK_DATA / row["file"], options, float(row["best_known"]))


def lead(case: Case, run: Run) -> float | None:
    """The share by which a run's partition is above the best known."""
    if not case.best_known or run.modularity is None:
        return None
    if run.upper_bound is not None and run.upper_bound < case.best_known - ACCURACY:
        raise SystemExit(f"{case.name}: the bound is below a known partition")
    difference = run.modularity - case.best_known
    return difference / case.best_known if abs(difference) > ACCURACY else 0.0


def proof_seconds(run: Run | None) -> float | None:
    return run.seconds if run and run.status == "optimal" else None


def print_summary(outcomes: list[Outcome]) -> None:
    times = [time for o in outcomes if (time := proof_seconds(o.ours))]
    print(f"\nProved {len(times)} of {len(outcomes)}.", end=" ")
    if times:
        print(f"The median is {statistics.median(times):.2g} s,", end=" ")
        print(f"and the longest {max(times):.3g} s.")
    others = [(time, o.ours) for o in outcomes if (time := proof_seconds(o.other))]
    ratios = [
        time / ours.seconds
        for time, ours in others
        if time > TELLING_SECONDS and ours.seconds
    ]
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(
            f"The other run proved {len(others)}. On the {len(ratios)} of those that took it",
            f"over {TELLING_SECONDS:g} s, it is {mean:.2f} times as slow in geometric mean.",
        )


def print_serial_share(outcomes: list[Outcome], threads: int) -> None:
    """Karp and Flatt's measure, from runs on one thread beside those on several."""
    speedups = [
        one / several
        for o in outcomes
        if (one := proof_seconds(o.other)) and (several := proof_seconds(o.ours))
    ]
    if speedups:
        share = (threads / statistics.geometric_mean(speedups) - 1) / (threads - 1)
        many = 1 / (max(share, 0) * (1 - 1 / MANY_CORES) + 1 / MANY_CORES)
        print(
            f"That is a serial share of {share:.0%}, with which Amdahl's law",
            f"gives {many:.1f} times on {MANY_CORES} cores.",
        )


def parse_arguments() -> argparse.Namespace:
    formatter = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=formatter)
    add = parser.add_argument
    add("--sets", nargs="+", choices=SETS, default=SETS, help="default: all")
    add("--only", nargs="+", dest="networks", metavar="WORD", help="parts of names")
    add("--time-limit", type=float, default=60)
    add("--threads", type=int, default=2)
    add("--beside", metavar="COMMAND", help="run each proof again with this build")
    add("--beside-threads", type=int, help="run each again with this many threads")
    add("--label", default="the other run", help="its name in the table")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    is_compared = bool(args.beside or args.beside_threads)
    results: dict[str, list[Outcome]] = {}
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(Path(folder), args.threads, 0)
        second = copy.copy(runner)
        second.binary = args.beside or runner.binary
        second.threads = args.beside_threads or runner.threads
        for name in args.sets:
            print(f"\n## {name}\n")
            titles = ["instance", "nodes", "modsdp", "above best known"]
            print_header(*titles, *[args.label] * is_compared)
            outcomes = results[name] = []
            for case in selected(cases(name, runner.folder), args):
                ours = runner.modsdp(case, args.time_limit)
                again = is_compared and ours.status == "optimal"
                other = second.modsdp(case, args.time_limit) if again else None
                outcomes.append(Outcome(case, ours, other))
                print_row(
                    case.path.name.split(".")[0],
                    show(ours.nodes, ","),
                    show_cost(ours),
                    show(lead(case, ours), "+.3%"),
                    *[show_cost(other) if other else ""] * is_compared,
                )
            print_summary(outcomes)
    print("\n## All")
    everything = [outcome for outcomes in results.values() for outcome in outcomes]
    print_summary(everything)
    if args.beside_threads == 1 < args.threads and not args.beside:
        print_serial_share(everything, args.threads)


if __name__ == "__main__":
    main()
