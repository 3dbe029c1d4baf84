"""Runs a long call so that Python can watch it and stop it."""

import reprlib
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import closing
from itertools import takewhile
from pathlib import Path
from queue import SimpleQueue
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from ._console import ProgressLine, is_at_prompt, write
from ._library import check, library
from ._options import Settings
from ._signatures import Callback, LogCallback

PACKAGE = Path(__file__).parent

T = TypeVar("T")
Moment = TypeVar("Moment")


class Progress(NamedTuple):
    """Both bounds at one moment. Each is infinite until it is known."""

    seconds: float
    modularity: float
    upper_bound: float


ProgressCallback: TypeAlias = Callable[[Progress], object]
# It takes a moment or a line of the log, and says whether the work must stop.
Report: TypeAlias = Callable[[Progress | str], bool]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a call. `result` is what it would have returned, with a valid bound."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


def run(
    work: Callable[[], T], settings: Settings, progress: ProgressCallback | None
) -> T:
    """Does a solve, whose callbacks belong to its options."""
    return show(lambda report: listen(work, settings, report), settings, progress)


def listen(work: Callable[[], T], settings: Settings, report: Report) -> T:
    """Does `work`, while the library's callbacks go to `report`."""
    callback = Callback(lambda _, *moment: report(Progress(*moment)))
    check(library.modsdp_options_set_progress(settings.handle, callback, None))
    if settings.verbose:
        log = LogCallback(lambda _, text: report(text.decode()))
        check(library.modsdp_options_set_log(settings.handle, log, None))
    return work()


def show(
    solve: Callable[[Report], T], settings: Settings, progress: ProgressCallback | None
) -> T:
    """As `watch`, with a progress line at a prompt."""
    if progress is None and settings.verbose is None and is_at_prompt():
        with closing(ProgressLine()) as line:
            return watch(solve, lambda moment: line.show(moment._asdict()))
    return watch(solve, progress)


def watch(
    work: Callable[[Callable[[Moment | str], bool]], T],
    progress: Callable[[Moment], object] | None,
) -> T:
    """Does `work` on a thread of its own, while the caller's thread runs `progress`.

    `work` gets a function to report to, which says whether it must stop. Text is the log.
    ctypes swallows an exception in a callback, and a signal handler can raise one at any
    point of the main thread. So the library must never call back on that thread.
    """
    moments: SimpleQueue[Moment | str | None] = SimpleQueue()
    answers: SimpleQueue[bool] = SimpleQueue()
    abandoned = threading.Event()
    outcome: Future[T] = Future()

    def report(moment: Moment | str) -> bool:
        # This also wakes the caller for a signal that did not interrupt its wait.
        moments.put(moment)
        is_answered = progress is not None and not isinstance(moment, str)
        return abandoned.is_set() or (is_answered and answers.get())

    def call() -> None:
        try:
            outcome.set_result(work(report))
        except BaseException as error:  # noqa: BLE001 - the caller's thread raises it
            outcome.set_exception(error)
        moments.put(None)

    thread = threading.Thread(target=call, name="modsdp")
    try:
        thread.start()
        while (moment := moments.get()) is not None:
            if isinstance(moment, str):
                write(moment + "\n")
            elif progress is not None:
                answers.put(asks_to_stop(progress(moment)))
    except BaseException as error:
        abandoned.set()
        answers.put(True)
        if thread.is_alive():
            thread.join()
        finished = outcome.done() and outcome.exception() is None
        if isinstance(error, KeyboardInterrupt) and finished:
            raise Interrupted(outcome.result()) from None
        raise
    thread.join()
    return outcome.result()


def caller_level() -> int:
    """The `stacklevel` at which a warning points to the first line outside the package."""
    files = (
        frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe())
    )
    return len(list(takewhile(lambda file: Path(file).parent == PACKAGE, files)))


def asks_to_stop(answer: object) -> bool:
    """`write` returns a count, which is true but is not meant as a stop."""
    if answer and not isinstance(answer, (bool, np.bool_)):
        warnings.warn(
            f"the progress callback stopped the call by returning {reprlib.repr(answer)}; "
            "return None to go on, or True to stop",
            RuntimeWarning,
            stacklevel=caller_level(),
        )
    return bool(answer)
