"""The questions that follow the best partition."""

import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._answers import Margin, Margins, Piece, Profile, Significance
from ._console import FIRST_DRAW, ProgressLine, is_at_prompt
from ._constraints import ConstraintsLike, constrain
from ._graph import Graph, GraphLike, PartitionLike, prepare
from ._library import Handle, c_text, check, create, library, number
from ._messages import messages
from ._options import OptionValue, Settings
from ._result import Result, read_result
from ._run import watch
from ._signatures import LogCallback, ShareCallback

T = TypeVar("T")
ShareProgress: TypeAlias = Callable[[float], object] | None


def profile(
    graph: GraphLike,
    low: float,
    high: float,
    *,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ShareProgress = None,
    **options: OptionValue,
) -> Profile:
    """Finds every best partition for the resolutions from `low` to `high`.

    It takes the options and constraints of `solve`, and the time limit is for the whole
    call. `progress` sees the share done, and stops the call by returning true. Ctrl-C
    raises `Interrupted`, which holds the answer so far, with both bounds.
    """
    if options.get("resolution") is not None:
        raise TypeError("profile takes its resolutions from low and high")
    network, settings = prepare(graph, options, profile)
    constrain(settings, network, constraints, fixed)

    def read(answer: Reader) -> Profile:
        ends = [
            zip(answer.column(f"{name}_from"), answer.column(f"{name}_to"))
            for name in ("modularity", "upper_bound")
        ]
        labels = np.reshape(answer.indices("membership"), (-1, len(network.nodes)))
        bounds = answer.column("from"), answer.column("to")
        rows = zip(*bounds, answer.indices("communities"), *ends, labels.tolist())
        pieces = [Piece(*row) for row in rows]
        return Profile(*answer.common(), pieces, answer.number("shortfall"))

    arguments = float(low), float(high)
    return ask(library.modsdp_profile, network, settings, arguments, progress, read)


def margins(
    graph: GraphLike, *, progress: ShareProgress = None, **options: OptionValue
) -> Margins:
    """Finds the best partition, and what it costs to part each node from its community's
    anchor or to join two communities.

    The work on a margin ends once it is above option within. `progress`, Ctrl-C and the
    time limit are as in `profile`.
    """
    network, settings = prepare(graph, options, margins)

    def read(answer: Reader) -> Margins:
        moves = defaultdict(list)
        columns = map(answer.indices, ["move_row", "move_node", "move_community"])
        for row, node, community in zip(*columns):
            moves[row].append((node, community))
        pairs = zip(answer.indices("node"), answer.indices("anchor"))
        rows = zip(pairs, answer.column("lower"), answer.column("upper"))
        found = [
            Margin(network.nodes[i], network.nodes[j], lower, upper, tuple(moves[row]))
            for row, ((i, j), lower, upper) in enumerate(rows)
        ]
        status, result, words = answer.common()
        count = len(result.nodes) - len(result.communities)
        nearest = min(found, key=lambda margin: margin.upper, default=None)
        runner_up = nearest and replace(nearest, lower=answer.number("runner_up_lower"))
        nodes = {margin.node: margin for margin in found[:count]}
        return Margins(status, result, words, nodes, found[count:], runner_up)

    return ask(library.modsdp_margins, network, settings, (), progress, read)


def significance(
    graph: GraphLike, *, progress: ShareProgress = None, **options: OptionValue
) -> Significance:
    """Tests the best partition against random graphs with the same degrees.

    Option samples (999) is their number. The graph may have no weights, repeats or loops.
    `progress`, Ctrl-C and the time limit are as in `profile`.
    """
    network, settings = prepare(graph, options, significance)

    def read(answer: Reader) -> Significance:
        return Significance(
            *answer.common(),
            p_value=answer.number("p_value"),
            least_p_value=answer.number("least_p_value"),
            below=int(answer.number("below")),
            nulls=list(zip(answer.column("modularity"), answer.column("upper_bound"))),
        )

    return ask(library.modsdp_significance, network, settings, (), progress, read)


class Reader:
    """Copies an answer out of the library's result."""

    def __init__(self, handle: Handle, network: Graph, settings: Settings) -> None:
        self.handle, self.network, self.settings = handle, network, settings

    def number(self, name: str) -> float:
        return number(library.modsdp_result_number, self.handle, c_text(name))

    def column(self, name: str) -> list[float]:
        column = self.handle, c_text(name)
        values = np.empty(library.modsdp_result_column_length(*column))
        check(library.modsdp_result_column(*column, values.ctypes, values.size))
        return list(values.tolist())

    def indices(self, name: str) -> list[int]:
        return [int(value) for value in self.column(name)]

    def common(self) -> tuple[str, Result, str]:
        """The fields of `Answer`."""
        whole = read_result(self.handle, self.network, self.settings)
        status = library.modsdp_status_name(int(self.number("partition_status")))
        result = replace(whole, status=status.decode(), findings=())
        words = "\n".join(whole.findings)
        # A profile's words quote the notes.
        for note in messages(library.modsdp_result_note_parts(self.handle)):
            words = words.replace(note.plain, note.spelled())
        return whole.status, result, words


def ask(
    function: Any,
    network: Graph,
    settings: Settings,
    arguments: tuple[float, ...],
    progress: ShareProgress,
    read: Callable[[Reader], T],
) -> T:
    def work(report: Callable[[float | str], bool]) -> T:
        callback = ShareCallback(lambda _, share: report(share))
        if settings.verbose:
            log = LogCallback(lambda _, text: report(text.decode()))
            check(library.modsdp_options_set_log(settings.handle, log, None))
        given = network._handle, settings.handle, *arguments, callback, None
        handle = create(library.modsdp_result_free, function, *given)
        return read(Reader(handle, network, settings))

    if progress is not None or settings.verbose is not None or not is_at_prompt():
        return watch(work, progress)
    started = time.monotonic()

    def show(share: float) -> None:
        if (seconds := time.monotonic() - started) >= FIRST_DRAW:
            line.draw(f"{seconds:5.1f} s   done {share:.0%}")

    with closing(ProgressLine()) as line:
        return watch(work, show)
