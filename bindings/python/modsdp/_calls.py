"""The calls that do the work."""

import ctypes
import operator
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from ._bound import Bound, read_bound, relax
from ._certificate import Certificate
from ._constraints import ConstraintsLike, constrain
from ._graph import GraphLike, PartitionLike, prepare
from ._library import FilePath, Handle, check, create, library, number
from ._options import OptionValue
from ._result import Range, Result, read_result, with_differences
from ._run import ProgressCallback, run, watch
from ._signatures import ShareCallback
from ._sources import real_array

free_result = library.modsdp_result_free


def solve(
    graph: GraphLike,
    *,
    start: PartitionLike = None,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ProgressCallback | None = None,
    **options: OptionValue,
) -> Result:
    """Finds the best partition, and proves an upper bound on every partition.

    `graph` is a `Graph` or anything that makes one. The answer is never worse than the
    partition `start`. The call stops at a proof, at option gap or time_limit (60 s), or
    when `progress` returns true. Ctrl-C raises `Interrupted`, which holds the result.
    `verbose=True` writes the solver's log to standard error. With option communities, the
    result's `resolution` is the one that was chosen.

    `constraints` has rows of (node, node, "together" or "apart"), and `fixed` is a
    partition of some of the nodes, which the result keeps. Either may be a path. They
    combine with options min_size and max_size, or raise `InfeasibleError`.
    """
    network, settings = prepare(graph, options, solve)
    constrain(settings, network, constraints, fixed)
    function = library.modsdp_solve
    arguments: list[object] = [network._handle, settings.handle]
    names: dict[int, Any] = {}
    if start is not None:
        labels, names = network._labelled(start, settings)
        function = library.modsdp_solve_from
        arguments += [labels.ctypes, labels.size]

    def work() -> Result:
        handle = create(free_result, function, *arguments)
        return with_differences(read_result(handle, network, settings), handle, names)

    return run(work, settings, progress)


def judge(
    graph: GraphLike,
    partition: PartitionLike,
    *,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ProgressCallback | None = None,
    **options: OptionValue,
) -> Result:
    """Says how far a partition is from the best, by solving from it.

    The result's `start_modularity` scores `partition`, its `possible_gain` is the most
    that any partition gains on that, and its `communities` are at least as good. Its
    `differences` tell which communities split or join, and which nodes move.
    """
    if partition is None:
        raise TypeError("judge needs a partition, not None")
    return solve(
        graph,
        start=partition,
        constraints=constraints,
        fixed=fixed,
        progress=progress,
        **options,
    )


def score(graph: GraphLike, partition: PartitionLike, **options: OptionValue) -> float:
    """The modularity of any partition.

    `partition` is a list of sets of nodes, a label for each node in order, a dict or a
    pandas Series by node, a data frame, an igraph clustering, a `Result` or a path. In
    layers it may also be an array of nodes by layers, and a node stands for all its states.
    """
    network, settings = prepare(graph, options, score)
    labels = network._labelled(partition, settings)[0]
    arguments = network._handle, settings.handle, labels.ctypes, labels.size
    handle = create(free_result, library.modsdp_score, *arguments)
    return float(library.modsdp_result_modularity(handle))


def solve_range(
    graph: GraphLike,
    lowest: int,
    highest: int,
    *,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ProgressCallback | None = None,
    **options: OptionValue,
) -> Range:
    """`solve` for each cap on the number of communities, `highest` included.

    The time limit is for the whole call.
    """
    network, settings = prepare(graph, options, solve_range)
    constrain(settings, network, constraints, fixed)
    caps = range(operator.index(lowest), operator.index(highest) + 1)
    if not 1 <= lowest <= highest <= len(network.nodes):
        raise ValueError(
            f"the caps must rise from 1 or more to at most the {len(network.nodes)} "
            f"nodes, and go from {lowest} to {highest}"
        )

    def work() -> Range:
        out = (ctypes.c_void_p * len(caps))()
        arguments = network._handle, settings.handle, caps[0], caps[-1]
        check(library.modsdp_solve_range(*arguments, out, len(caps)))
        handles = [Handle(address, free_result) for address in out]
        results = (read_result(each, network, settings) for each in handles)
        return Range(zip(caps, results))

    return run(work, settings, progress)


def bound(
    graph: GraphLike,
    *,
    progress: ProgressCallback | None = None,
    **options: OptionValue,
) -> Bound:
    """Solves one relaxation, chosen by options relaxation and max_communities."""
    network, settings = prepare(graph, options, bound)

    def work() -> Bound:
        return read_bound(relax(network, settings), network, options)

    return run(work, settings, progress)


def dual_bound(graph: GraphLike, y: ArrayLike, **options: OptionValue) -> float:
    """The upper bound that the matrix `y` proves, by Theorem 4 of Hildebrand (2008).

    Raises `RejectedError`, with the reason, if `y` does not qualify.
    """
    network, settings = prepare(graph, options, dual_bound)
    entries, size = real_array(y, "the entries of y"), len(network.nodes)
    if entries.shape != (size, size):
        raise ValueError(f"y has shape {entries.shape}, but there are {size} nodes")
    arguments = network._handle, settings.handle, entries.ctypes, entries.size
    return number(library.modsdp_dual_bound, *arguments)


def verify(
    graph: GraphLike,
    certificate: Certificate | FilePath,
    *,
    progress: Callable[[float], object] | None = None,
    **options: OptionValue,
) -> Result:
    """Checks a certificate in exact arithmetic, or raises `RejectedError` with the cause.

    The certificate names the objective; `options` only say how to read the graph, and
    on how many threads. The result has the certificate's partition, and the status
    "optimal" or "verified". `progress` sees the share done, from 0 to 1. If it returns
    true, the check ends with `InterruptedError`.
    """
    network, settings = prepare(graph, options, verify)
    if not isinstance(certificate, Certificate):
        certificate = Certificate(certificate)
    arguments = network._handle, certificate._handle, settings.handle

    def work(report: Callable[[float], bool]) -> Result:
        callback = ShareCallback(lambda _, share: report(share))
        handle = create(
            free_result, library.modsdp_verify_with, *arguments, callback, None
        )
        return read_result(handle, network, settings, certificate)

    return watch(work, progress)
