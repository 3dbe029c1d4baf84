"""Hands shares to the user's executor, and bears the loss of any of them."""

import operator
import os
import time
from collections.abc import Callable
from typing import Any, Protocol

from ._shares import Outcome, Share, solve_share
from ._values import is_a

POLL_SECONDS = 0.05
# An executor that gives only errors in this many rounds in a row is not asked again.
FAILED_ROUNDS = 2


class ExecutorLike(Protocol):
    def submit(self, function: Any, /, *arguments: Any) -> Any: ...


class Pool:
    def __init__(self, executor: ExecutorLike, workers: int | None) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(
                "executor= needs a submit method, as a ProcessPoolExecutor or a Dask "
                f"Client has, and {type(executor).__name__} has none"
            )
        if workers is not None and operator.index(workers) < 1:
            raise ValueError(f"workers= must be 1 or more, not {workers}")
        self.executor, self.workers = executor, workers
        # Each of these futures still takes up a worker.
        self.overdue: list[Any] = []
        self.failed_rounds = 0
        self.handed_out = self.lost = 0
        self.cause = ""

    def free_workers(self) -> int:
        if self.failed_rounds >= FAILED_ROUNDS:
            return 0
        try:
            size = self.workers or size_of(self.executor)
        except Exception as error:  # noqa: BLE001 - the solve goes on without it
            self.fail(error)
            return 0
        self.overdue = [future for future in self.overdue if not future.done()]
        return size - len(self.overdue)

    def fail(self, error: BaseException) -> None:
        self.failed_rounds += 1
        self.cause = described(error)

    def gather(
        self, shares: list[Share], seconds: float, must_stop: Callable[[], bool]
    ) -> list[Outcome]:
        """The outcomes that arrive within `seconds`."""
        deadline = time.monotonic() + seconds
        errors: list[BaseException] = []
        futures = []
        for share in shares:
            try:
                futures.append(self.executor.submit(solve_share, share))
            except Exception as error:  # noqa: BLE001 - each kind of pool has its own
                errors.append(error)
        while not must_stop() and time.monotonic() < deadline:
            if all(future.done() for future in futures):
                break
            time.sleep(POLL_SECONDS)
        outcomes = self.collect(futures, errors)
        for share in shares:
            share.is_abandoned = True
        if not must_stop():
            self.count(len(shares), len(outcomes), errors)
        return outcomes

    def collect(self, futures: list[Any], errors: list[BaseException]) -> list[Outcome]:
        outcomes = []
        for future in futures:
            try:
                if future.done():
                    outcomes.append(future.result())
                elif not future.cancel():
                    self.overdue.append(future)
            except BaseException as error:  # noqa: BLE001 - also a worker's own Ctrl-C
                errors.append(error)
        return outcomes

    def count(self, shares: int, outcomes: int, errors: list[BaseException]) -> None:
        self.handed_out += shares
        self.lost += shares - outcomes
        if outcomes:
            self.failed_rounds = 0
        if len(errors) == shares:
            self.fail(errors[0])
        elif outcomes < shares:
            self.cause = described(errors[0]) if errors else "no answer in time"

    def troubles(self) -> list[str]:
        if self.failed_rounds >= FAILED_ROUNDS:
            return [f"the executor failed, so the solve went on locally: {self.cause}"]
        if self.lost:
            return [f"{self.lost} of {self.handed_out} shares were lost: {self.cause}"]
        if self.cause:
            return [f"the executor could not be used for a round: {self.cause}"]
        return []


def size_of(executor: Any) -> int:
    """`concurrent.futures` has no public way to ask."""
    client = getattr(executor, "_client", executor)
    if is_a(client, "distributed", "Client"):
        # A cluster that adapts starts its workers only once it has tasks.
        return sum(client.nthreads().values()) or 1
    return getattr(executor, "_max_workers", None) or os.cpu_count() or 1


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
