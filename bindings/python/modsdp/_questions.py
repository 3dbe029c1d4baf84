"""The questions that follow the best partition."""

import math
import os
import reprlib
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._answers import (
    Estimates,
    Margin,
    Margins,
    Piece,
    Plateau,
    Point,
    Profile,
    Significance,
)
from ._console import FIRST_DRAW, ProgressLine, is_at_prompt
from ._constraints import ConstraintsLike, constrain
from ._description import Community, Description, Role
from ._graph import Graph, GraphLike, PartitionLike, prepare
from ._library import Handle, c_text, check, create, library, number, pointers
from ._messages import messages
from ._options import OptionValue, Settings
from ._recipes import set_sides
from ._result import Result, read_column, read_indices, read_result, with_differences
from ._run import watch
from ._signatures import LogCallback, ShareCallback
from ._sources import is_layer, real_array
from ._summary import summary

T = TypeVar("T")
ShareProgress: TypeAlias = Callable[[float], object] | None

# By the number "null_model" of modsdp_significance.
NULL_MODELS = ("degrees", "shuffle", "totals", "own")


def profile(
    graph: GraphLike,
    low: float | None = None,
    high: float | None = None,
    *,
    resolutions: Iterable[float] | None = None,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ShareProgress = None,
    **options: OptionValue,
) -> Profile:
    """Finds every best partition for the resolutions from `low` to `high`, by default
    0.1 to 4, or at two or more `resolutions` only. `plateaus` ranks the stable stretches.

    It takes the options and constraints of `solve`, and the time limit is for the whole
    call. `progress` sees the share done, and stops the call by returning true. Ctrl-C
    raises `Interrupted`, which holds the answer so far, with both bounds.
    """
    if options.get("resolution") is not None:
        raise TypeError(
            "profile takes its resolutions from low and high, or resolutions="
        )
    function, arguments = profile_call(low, high, resolutions)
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
        shortfall = answer.number("shortfall")
        plateaus, points = read_plateaus(answer, pieces), read_points(answer, pieces)
        return Profile(*answer.common(), pieces, shortfall, plateaus, points)

    return ask(function, network, settings, arguments, progress, read)


def profile_call(
    low: float | None, high: float | None, resolutions: Iterable[float] | None
) -> tuple[Any, tuple[object, ...]]:
    """The C function for these resolutions, and its arguments."""
    if low is None and high is None:
        listed = [] if resolutions is None else list(resolutions)
        values = real_array(listed, "the resolutions")
        if resolutions is not None and (values.ndim != 1 or values.size < 2):
            raise ValueError("resolutions= takes two or more numbers")
        return library.modsdp_profile_at, (values.ctypes, values.size)
    if low is None or high is None or resolutions is not None:
        raise TypeError("profile takes both low and high, or a list as resolutions=")
    return library.modsdp_profile, (float(low), float(high))


def read_plateaus(answer: "Reader", pieces: list[Piece]) -> tuple[Plateau, ...]:
    names = "from", "to", "resolution", "stands_out"
    columns = (answer.column(f"plateau_{name}") for name in names)
    chosen = (pieces[row] for row in answer.indices("plateau_piece"))
    return tuple(
        Plateau(low, high, middle, piece.community_count, bool(out), piece.membership)
        for piece, low, high, middle, out in zip(chosen, *columns)
    )


def read_points(answer: "Reader", pieces: list[Piece]) -> tuple[Point, ...]:
    names = "resolution", "modularity", "upper_bound"
    columns = (answer.column(f"point_{name}") for name in names)
    chosen = (pieces[row] for row in answer.indices("point_piece"))
    statuses = map(status_name, answer.indices("point_status"))
    return tuple(
        Point(at, piece.community_count, value, bound, status, piece.membership)
        for piece, status, at, value, bound in zip(chosen, statuses, *columns)
    )


def describe(
    graph: GraphLike,
    partition: PartitionLike,
    *,
    progress: ShareProgress = None,
    **options: OptionValue,
) -> Description:
    """Gives each node of any partition a confidence and a role, and each community its
    size, weights and share of the value.

    Pass the resolution that the partition was made for; a `Result` brings its own.
    `progress`, Ctrl-C and the time limit are as in `profile`.
    """
    if isinstance(partition, Result):
        options = {"resolution": partition.resolution, **options}
    network, settings = prepare(graph, options, describe)
    numbers, names = network._labelled(partition, settings)

    def read(answer: Reader) -> Description:
        scored = read_result(answer.handle, network, settings)
        own = dict(zip(scored.membership, map(names.get, numbers.tolist())))
        labels = [own[community] for community in range(len(own))]
        seconds = answer.column("second")
        roles = map(
            Role,
            [labels[community] for community in scored.membership],
            answer.column("confidence"),
            [None if math.isnan(second) else labels[int(second)] for second in seconds],
            answer.column("participation"),
            answer.column("z"),
        )
        figures = (answer.column(name) for name in Community._fields[1:])
        table = map(Community, answer.indices("size"), *figures)
        lines = [summary(scored._report() | {"status": None, "findings": []})]
        lines += scored.findings
        if list(map(str, labels)) != list(map(str, range(len(labels)))):
            lines.append(f"your labels  from 0 on: {reprlib.repr(labels)}")
        return Description(
            scored.status,
            dict(zip(network.nodes, roles)),
            dict(zip(labels, table)),
            int(answer.number("runs")),
            scored,
            "\n".join(lines),
        )

    arguments = numbers.ctypes, numbers.size
    return ask(library.modsdp_describe, network, settings, arguments, progress, read)


def margins(
    graph: GraphLike,
    *,
    start: PartitionLike = None,
    progress: ShareProgress = None,
    **options: OptionValue,
) -> Margins:
    """Finds the best partition, and what it costs to part each node from its community's
    anchor or to join two communities.

    The work on a margin ends once it is above option within. `start` is as in `solve`.
    `progress`, Ctrl-C and the time limit are as in `profile`.
    """
    network, settings = prepare(graph, options, margins)
    arguments, labels = start_of(network, settings, start)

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
        status, result, words = answer.common(labels)
        count = len(result.nodes) - len(result.communities)
        nearest = min(found, key=lambda margin: margin.upper, default=None)
        runner_up = nearest and replace(nearest, lower=answer.number("runner_up_lower"))
        nodes = {margin.node: margin for margin in found[:count]}
        return Margins(status, result, words, nodes, found[count:], runner_up)

    function = library.modsdp_margins_from
    return ask(function, network, settings, arguments, progress, read)


def significance(
    graph: GraphLike,
    *,
    start: PartitionLike = None,
    null_graphs: Iterable[GraphLike] | None = None,
    progress: ShareProgress = None,
    **options: OptionValue,
) -> Significance:
    """Tests the best partition against random graphs, which options null and samples (999)
    choose, or against your own `null_graphs`.

    Those are read as `graph` is. Their nodes are matched by name, and a bare matrix's by
    position. `start` is as in `solve`. `progress`, Ctrl-C and the time limit are as in
    `profile`.
    """
    network, settings = prepare(graph, options, significance)
    arguments, labels = start_of(network, settings, start)
    nulls = [] if null_graphs is None else read_nulls(null_graphs, network, options)
    arguments += pointers(nulls) if nulls else None, len(nulls)

    def read(answer: Reader) -> Significance:
        figures = (answer.number(f"estimated_{name}") for name in Estimates._fields[1:])
        return Significance(
            *answer.common(labels),
            p_value=answer.number("p_value"),
            least_p_value=answer.number("least_p_value"),
            below=int(answer.number("below")),
            nulls=list(zip(answer.column("modularity"), answer.column("upper_bound"))),
            null=NULL_MODELS[int(answer.number("null_model"))],
            distinct_below=int(answer.number("distinct_below")),
            estimates=Estimates(int(answer.number("searched")), *figures),
        )

    function = library.modsdp_significance_from
    return ask(function, network, settings, arguments, progress, read)


def start_of(
    network: Graph, settings: Settings, start: PartitionLike
) -> tuple[tuple[object, ...], dict[int, Any]]:
    """The C arguments for a start that may be None, and its labels."""
    if start is None:
        return (None, 0), {}
    numbers, labels = network._labelled(start, settings)
    return (numbers.ctypes, numbers.size), labels


def read_nulls(
    sources: Iterable[GraphLike], network: Graph, options: dict[str, OptionValue]
) -> list[Handle]:
    is_one = is_layer(sources) or isinstance(sources, (str, os.PathLike))
    if is_one or not (listed := list(sources)):
        raise ValueError("null_graphs= takes a list of one or more graphs or matrices")
    if network._recipe.two_mode:
        options = {"two_mode": True, **options}
    handles = []
    for position, source in enumerate(listed):
        try:
            null = (
                source
                if isinstance(source, Graph)
                else Graph(source, nodes=None, side=None, **options)
            )
        except ValueError as error:
            raise ValueError(f"in null graph {position}: {error}") from None
        handle = null._handle
        if null._recipe.is_numbered:
            # Its numbers are no names, even where the graph's nodes are numbers too.
            handle = null._recipe.build()
            set_sides(handle, null._recipe.sides)
        handles.append(handle)
    return handles


def status_name(status: int) -> str:
    return str(library.modsdp_status_name(status).decode())


class Reader:
    """Copies an answer out of the library's result."""

    def __init__(self, handle: Handle, network: Graph, settings: Settings) -> None:
        self.handle, self.network, self.settings = handle, network, settings

    def number(self, name: str) -> float:
        return number(library.modsdp_result_number, self.handle, c_text(name))

    def column(self, name: str) -> list[float]:
        return read_column(self.handle, name)

    def indices(self, name: str) -> list[int]:
        return read_indices(self.handle, name)

    def common(self, labels: dict[int, Any] | None = None) -> tuple[str, Result, str]:
        """The fields of `Answer`. `labels` are those of the start."""
        whole = read_result(self.handle, self.network, self.settings)
        status = status_name(int(self.number("partition_status")))
        result = replace(whole, status=status, findings=())
        result = with_differences(result, self.handle, labels or {})
        words = "\n".join(whole.findings)
        # A profile's words quote the notes.
        for note in messages(library.modsdp_result_note_parts(self.handle)):
            words = words.replace(note.plain, note.spelled())
        return whole.status, result, words


def ask(
    function: Any,
    network: Graph,
    settings: Settings,
    arguments: tuple[object, ...],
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
