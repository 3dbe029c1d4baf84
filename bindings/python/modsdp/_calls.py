"""The calls that do the work."""

import ctypes
import operator
import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from ._bound import Bound, read_bound, relax
from ._certificate import Certificate, CertificateLike, as_certificate
from ._constraints import ConstraintsLike, constrain
from ._graph import GraphLike, PartitionLike, prepare
from ._library import FilePath, Handle, check, create, library, number
from ._options import OptionValue
from ._pool import ExecutorLike, Pool
from ._result import Range, Result, read_result
from ._rounds import Rounds
from ._run import ProgressCallback, Report, caller_level, listen, run, show, watch
from ._saving import Files
from ._signatures import ShareCallback
from ._solver import Solver
from ._sources import real_array

free_result = library.modsdp_result_free


def solve(
    graph: GraphLike,
    *,
    start: PartitionLike = None,
    constraints: ConstraintsLike = None,
    fixed: PartitionLike = None,
    progress: ProgressCallback | None = None,
    resume: CertificateLike | None = None,
    certificate: FilePath | None = None,
    output: FilePath | None = None,
    executor: ExecutorLike | None = None,
    workers: int | None = None,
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

    `resume` is an earlier result, its certificate or a path. It is verified, and the solve
    goes on from it. The proof is written to the path `certificate` and the partition to
    `output`, at the end and every `checkpoint` seconds.

    `executor` spreads the proof over a pool of `concurrent.futures`, or a Dask client.
    `workers` is the number of tasks that it runs at once, if it does not tell.
    """
    network, settings = prepare(graph, options, solve)
    constrain(settings, network, constraints, fixed)
    solver = Solver(network, settings, Files(certificate, output))
    solver.files.check(
        settings,
        graph=graph,
        start=start,
        constraints=constraints,
        fixed=fixed,
        resume=resume,
    )
    if start is not None:
        solver.start, solver.labels = network._labelled(start, settings)
    proof = None if resume is None else as_certificate(resume)
    if executor is None and workers is not None:
        raise ValueError("workers= counts the workers of executor=, which is missing")
    rounds = None if executor is None else Rounds(solver, Pool(executor, workers))
    troubles: list[str] = []

    def work(report: Report) -> Result:
        if rounds is None:
            result = listen(lambda: solver.solve(proof), settings, report)
        else:
            result = rounds.solve(proof, report)
            troubles.extend(rounds.troubles())
        troubles.extend(solver.files.save(network, result))
        return replace(result, notes=result.notes + troubles)

    result = show(work, settings, progress)
    for trouble in troubles:
        warnings.warn(trouble, RuntimeWarning, stacklevel=caller_level())
    return result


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
    others: dict[str, Any] = options
    return solve(
        graph,
        start=partition,
        constraints=constraints,
        fixed=fixed,
        progress=progress,
        **others,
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
        return read_result(handle, network, settings, certificate, False)

    return watch(work, progress)


def merge(
    graph: GraphLike, parts: Iterable[CertificateLike], **options: OptionValue
) -> Result:
    """Joins the proofs that solves with option part have made from one certificate.

    Each of `parts` is a result, a `Certificate` or a path. Order, repeats and missing
    parts do not matter. The result is as from `verify`, with the best partition and the
    merged `certificate`.
    """
    if isinstance(parts, (str, os.PathLike)) or not isinstance(parts, Iterable):
        raise TypeError(f"merge takes a list of proofs, not one {type(parts).__name__}")
    network, settings = prepare(graph, options, merge)
    solver, proofs = Solver(network, settings), list(map(as_certificate, parts))

    def work(report: Report) -> Result:
        return solver.merge(proofs, report, knows_coupling=False)

    return watch(work, None)
