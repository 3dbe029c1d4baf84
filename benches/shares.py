#!/usr/bin/env python3
"""What resuming and sharing a proof cost, against one run, in Markdown tables.

The shares of a round run one after another, so the total is the work of all machines.
The span is the wait if each share had a machine: the longest share and the merge of each round.
Seconds are wall time, with starting, reading, checking and writing.

The command is $MODSDP_BIN, or else a release build. It needs igraph and networkx.
"""

import argparse
import json
import math
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from hard import SETS, cases
from solve import ACCURACY, print_header, print_row, selected
from solve_graphs import Case
from solve_runs import find_binary


@dataclass
class Call:
    seconds: float
    status: str
    modularity: float
    upper_bound: float
    subproblems: int


@dataclass
class Round:
    limit: float
    shares: list[Call]
    merge: Call

    @property
    def longest(self) -> float:
        return max(share.seconds for share in self.shares)

    @property
    def work(self) -> float:
        return sum(share.seconds for share in self.shares) + self.merge.seconds


class Prover:
    def __init__(self, case: Case, folder: Path, args: argparse.Namespace) -> None:
        self.binary, self.case, self.args = find_binary(), case, args
        self.folder, self.proof = folder, folder / "proof.json"

    def call(self, command: str, out: Path, *words: object) -> Call:
        common = f"--certificate={out}", f"--threads={self.args.threads}", "--json"
        listed = [self.binary, command, str(self.case.path), *map(str, words), *common]
        started = time.perf_counter()
        done = subprocess.run(listed, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - started
        if done.returncode:
            raise SystemExit(f"{' '.join(listed)} failed: {done.stderr}")
        report = json.loads(done.stdout)
        figures = (report[key] for key in ("status", "modularity", "upper_bound"))
        status, modularity, upper_bound = figures
        return Call(
            seconds, status, modularity, upper_bound, report.get("subproblems", 0)
        )

    def solve(self, limit: float, out: Path, *words: str) -> Call:
        flags = *self.case.options, *["--no-cuts"] * self.args.no_cuts
        return self.call("solve", out, *flags, f"--time-limit={limit}", *words)

    def chain(self) -> list[Call]:
        calls = [self.solve(self.args.link, self.proof)]
        while calls[-1].status == "time_limit" and total(calls) < self.args.time_limit:
            calls.append(
                self.solve(self.args.link, self.proof, f"--resume={self.proof}")
            )
        return calls

    def round(self, count: int, limit: float) -> Round:
        parts = [self.folder / f"part-{index}.json" for index in range(1, count + 1)]
        shares = [
            self.solve(limit, part, f"--resume={self.proof}", f"--part={index}/{count}")
            for index, part in enumerate(parts, 1)
        ]
        return Round(limit, shares, self.call("merge", self.proof, *parts))

    def rounds(self, count: int) -> tuple[Call, list[Round]]:
        """A first run, and then rounds until the proof is whole."""
        first = last = self.solve(self.args.first, self.proof)
        rounds: list[Round] = []
        work, limit = first.seconds, self.args.round
        while last.status in ("time_limit", "verified") and work < self.args.time_limit:
            rounds.append(self.round(count, limit))
            last, work = rounds[-1].merge, work + rounds[-1].work
            limit *= self.args.growth
        return first, rounds


def total(calls: list[Call]) -> float:
    return sum(call.seconds for call in calls)


def print_rounds(count: int, rounds: list[Round]) -> None:
    print(f"\n{count} shares:\n")
    print_header(
        "round", "limit", "shares with work", "longest share", "all shares", "merge"
    )
    for number, each in enumerate(rounds, 1):
        busy = sum(s.subproblems > 0 or s.status != "part_done" for s in each.shares)
        seconds = each.longest, total(each.shares), each.merge.seconds
        print_row(number, f"{each.limit:g} s", busy, *(f"{s:.2f} s" for s in seconds))


def measure(prover: Prover) -> None:
    one = prover.solve(prover.args.time_limit, prover.proof)

    def print_way(name: str, calls: list[Call], span: float) -> None:
        last, work = calls[-1], total(calls)
        lower, upper = (
            max(one.modularity, last.modularity),
            min(one.upper_bound, last.upper_bound),
        )
        if lower > upper and not math.isclose(lower, upper, rel_tol=ACCURACY):
            raise SystemExit(f"{name}: a bound is below a known partition")
        are_proved = one.status == last.status == "optimal"
        ratio = f"{work / one.seconds:.2f}" if are_proved else ""
        subproblems = f"{sum(call.subproblems for call in calls):,}"
        print_row(
            name, last.status, subproblems, f"{work:.2f} s", ratio, f"{span:.2f} s"
        )

    print_header("way", "status", "subproblems", "total", "against one run", "span")
    print_way("one run", [one], one.seconds)
    links = prover.chain()
    print_way(f"{len(links)} runs of {prover.args.link:g} s", links, total(links))
    shared = {}
    for count in prover.args.shares:
        first, rounds = prover.rounds(count)
        shared[count] = rounds
        calls = [first, *(call for r in rounds for call in [*r.shares, r.merge])]
        span = first.seconds + sum(r.longest + r.merge.seconds for r in rounds)
        print_way(f"{count} shares", calls, span)
    for count, rounds in shared.items():
        print_rounds(count, rounds)


def parse_arguments() -> argparse.Namespace:
    formatter = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=formatter)
    add = parser.add_argument
    add(
        "networks",
        nargs="+",
        metavar="NAME",
        help="files, or parts of names in the set",
    )
    add("--set", choices=SETS, default="cp-lib", help="one of hard.py's")
    add("--shares", type=int, nargs="*", default=[16, 64])
    add("--link", type=float, default=5, help="the seconds of each resumed run")
    add("--first", type=float, default=5, help="the seconds before the first round")
    add(
        "--round",
        type=float,
        default=5,
        help="the seconds of a share in the first round",
    )
    add(
        "--growth", type=float, default=2, help="the factor from each round to the next"
    )
    add("--time-limit", type=float, default=1800, help="for each way")
    add("--threads", type=int, default=2)
    add("--no-cuts", action="store_true", help="makes a small graph branch")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [Case(path) for path in map(Path, args.networks) if path.is_file()]
        chosen = files or selected(cases(args.set, folder), args)
        if not chosen:
            raise SystemExit(f"no instance of {args.set} has such a name; see --set")
        for case in chosen:
            print(f"\n## {case.name}\n")
            measure(Prover(case, folder, args))


if __name__ == "__main__":
    main()
