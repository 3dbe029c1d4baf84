"""A solve in rounds: hand out the shares of the proof, merge them, and split again."""

import math
import time
from dataclasses import replace

from ._certificate import Certificate
from ._pool import Pool
from ._result import Result
from ._run import Progress, Report, listen
from ._shares import Outcome, Share, pack
from ._solver import Solver

SHORTEST_ROUND = 1.0
# A round takes this share of the time so far, which is also the most that a stop wastes.
GROWTH = 0.25
# A round takes at least this many times as long as the last merge.
ROUND_OVER_MERGE = 10
# What a worker may take to start, in seconds.
PATIENCE = 10.0

# What a merge knows better than the solve before it.
MERGED = "modularity upper_bound gap exact membership flexibility _certificate"


class Rounds:
    best: Result
    report: Report

    def __init__(self, solver: Solver, pool: Pool) -> None:
        self.solver, self.pool = solver, pool
        settings = solver.settings
        if settings["part"] != "1/1":
            raise ValueError("executor= hands out the parts itself; leave out part=")
        if settings["communities"] != "0":
            raise ValueError(
                "executor= needs a fixed resolution; solve with communities= first, "
                "and pass that result's resolution= instead"
            )
        self.limit = float(settings["time_limit"])
        self.checkpoint = float(settings["checkpoint"])
        self.keeps_certificate = settings.is_on("keep_certificate")
        settings["keep_certificate"] = True
        self.began = time.monotonic()
        self.history: list[Progress] = []
        self.bounds = -math.inf, math.inf
        self.is_stopped = False
        self.subproblems = 0
        # About how many subproblems are open, and so how many shares are of use.
        self.open = 0.0
        self.merge_seconds = self.saved_at = 0.0
        self.save_failures: list[str] = []
        self.problem: bytes | None = None

    def solve(self, resume: Certificate | None, report: Report) -> Result:
        self.report = report
        # A resumed proof may have any number.
        self.open = math.inf if resume else 0
        listen(lambda: self.run(resume), self.solver.settings, self.see)
        is_cut_short = self.is_stopped and self.best.status == "time_limit"
        return replace(
            self.best,
            status="interrupted" if is_cut_short else self.best.status,
            seconds=self.elapsed(),
            subproblems=self.subproblems,
            history=self.history,
            _certificate=self.best._certificate if self.keeps_certificate else None,
        )

    def troubles(self) -> list[str]:
        return self.pool.troubles() + self.save_failures[-1:]

    def run(self, resume: Certificate | None) -> None:
        self.begin(resume)
        try:
            self.go_on()
            lacks_differences = self.best.differences is None
            if self.solver.start is not None and lacks_differences and not self.poll():
                self.solve_here(self.best._certificate, 0)
        except InterruptedError:
            # The stop came during a check, and the proof before it stands.
            self.is_stopped = True

    def begin(self, resume: Certificate | None) -> None:
        seconds = SHORTEST_ROUND
        while True:
            try:
                return self.solve_here(resume, seconds)
            except InterruptedError:
                # No partition meets the constraints yet.
                if self.is_stopped or self.left() == 0:
                    raise
                seconds *= 2

    def go_on(self) -> None:
        seconds, has_moved, is_stuck = 0.0, True, False
        while self.best.status == "time_limit" and self.left() > 0 and not self.poll():
            if self.best._certificate is None:
                self.best = replace(self.best, status="memory_limit")
                return
            seconds = max(self.round_seconds(), 0 if has_moved else 2 * seconds)
            self.save_if_due_within(seconds)
            before = self.bounds
            workers = 0 if is_stuck or self.open < 2 else self.pool.free_workers()
            if workers > 0:
                outcomes = self.hand_out(int(min(workers, self.open)), seconds)
                self.merge(outcomes)
                wants_time = any(each.status == "time_limit" for each in outcomes)
                # Only a local solve can tell a fault of the workers from the proof's end.
                is_stuck = self.bounds == before and not wants_time
            else:
                # Each fresh start loses some work, so these rounds double, and the
                # last takes all that is left.
                longer = max(seconds, self.elapsed())
                is_last = self.left() < 2 * longer
                self.solve_here(self.best.certificate, math.inf if is_last else longer)
                is_stuck = False
            has_moved = self.bounds != before

    def round_seconds(self) -> float:
        grown = min(GROWTH * self.elapsed(), self.checkpoint)
        return max(SHORTEST_ROUND, grown, ROUND_OVER_MERGE * self.merge_seconds)

    def solve_here(self, resume: Certificate | None, seconds: float) -> None:
        self.solver.settings["time_limit"] = min(seconds, self.left())
        began = self.elapsed()
        self.best = self.solver.solve(resume)
        for moment in self.best.history:
            self.record(moment._replace(seconds=began + moment.seconds))
        self.subproblems += self.best.subproblems
        self.open = max(self.open, self.best.subproblems)

    def hand_out(self, count: int, seconds: float) -> list[Outcome]:
        seconds = min(seconds, self.left())
        try:
            shares = self.shares(count, seconds)
        except Exception as error:  # noqa: BLE001 - pickling runs the user's code
            self.pool.fail(error)
            return []
        # A share may have to wait for a worker that is busy with another.
        slack = 2 * self.merge_seconds + SHORTEST_ROUND
        wait = slack + min(2 * seconds + PATIENCE, self.left())
        outcomes = self.pool.gather(shares, wait, self.poll)
        empty = sum(each.is_empty for each in outcomes)
        bounded = sum(each.subproblems for each in outcomes)
        self.subproblems += bounded
        self.open = max(count - empty, bounded) if 2 * empty >= count else math.inf
        if self.solver.settings.verbose:
            self.report(
                f"{self.elapsed():8.2f} {len(outcomes)} of {count} shares came back, "
                f"{empty} of them empty, with {bounded} subproblems bounded"
            )
        return outcomes

    def shares(self, count: int, seconds: float) -> list[Share]:
        settings, proof = self.solver.settings, bytes(self.best.certificate)
        self.problem = self.problem or pack(self.solver.graph, settings)
        options = {"threads": "1"} | settings.texts
        options |= {"time_limit": str(seconds), "checkpoint": "inf"}
        options |= {"keep_certificate": "true"}
        # With one seed, all workers would search for the same partitions.
        seed = int(settings["seed"]) % 2**32 + self.pool.handed_out
        own = (
            {"part": f"{k}/{count}", "seed": str(seed + k)} for k in range(1, count + 1)
        )
        return [Share(self.problem, proof, options | each) for each in own]

    def merge(self, outcomes: list[Outcome]) -> None:
        contents = [each.certificate for each in outcomes if not each.is_empty]
        if not contents or self.is_stopped:
            return
        began, last = self.elapsed(), self.best
        parts = [last.certificate, *map(Certificate.from_bytes, contents)]
        merged = self.solver.merge(parts, self.see, knows_coupling=True)
        self.merge_seconds = self.elapsed() - began
        self.best = replace(
            last, **{key: getattr(merged, key) for key in MERGED.split()}
        )
        if merged.membership != last.membership:
            self.best = replace(self.best, differences=None, _words="")
        self.record(Progress(self.elapsed(), merged.modularity, merged.upper_bound))
        if merged.status == "optimal":
            self.best = replace(self.best, status="optimal")
        elif self.may_be_enough():
            self.solve_here(merged.certificate, SHORTEST_ROUND)

    def may_be_enough(self) -> bool:
        """A solve has the last word, since it counts the rounding errors."""
        settings, best = self.solver.settings, self.best
        threshold = float(settings["threshold"])
        is_open = (
            best.modularity < threshold <= best.upper_bound or threshold == math.inf
        )
        return best.gap <= float(settings["gap"]) or not is_open

    def save_if_due_within(self, seconds: float) -> None:
        if self.elapsed() + seconds >= self.saved_at + self.checkpoint:
            self.saved_at = self.elapsed()
            self.save_failures += self.solver.files.save(self.solver.graph, self.best)

    def record(self, moment: Progress) -> None:
        if (bounds := self.best_of(moment)) != self.bounds:
            self.bounds = bounds
            self.history.append(Progress(moment.seconds, *bounds))

    def best_of(self, moment: Progress) -> tuple[float, float]:
        lower, upper = self.bounds
        return max(lower, moment.modularity), min(upper, moment.upper_bound)

    def see(self, moment: Progress | str) -> bool:
        """Puts the library's reports on the clock of the whole call."""
        if not isinstance(moment, str):
            moment = Progress(self.elapsed(), *self.best_of(moment))
        self.is_stopped = self.is_stopped or self.report(moment)
        return self.is_stopped

    def poll(self) -> bool:
        return self.see(Progress(self.elapsed(), *self.bounds))

    def elapsed(self) -> float:
        return time.monotonic() - self.began

    def left(self) -> float:
        return max(0.0, self.limit - self.elapsed())
