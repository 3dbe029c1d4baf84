"""A solved relaxation."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._certificate import Certificate, make_certificate
from ._graph import Graph
from ._library import Handle, c_text, check, create, library, number
from ._options import OptionValue, Settings
from ._result import Result, read_result
from ._run import ProgressCallback, run


@dataclass(frozen=True, eq=False)
class Bound:
    """A solved relaxation. The matrices' rows are in the order of `nodes`."""

    status: str
    upper_bound: float
    """No partition into at most `max_communities` communities has a higher modularity."""
    max_communities: int
    rank: int
    nodes: tuple[Any, ...] = field(repr=False)
    matrix: NDArray[np.float64] = field(repr=False)
    """X. For a partition it is 1 within a community and -1 / (p - 1) between two."""
    factor: NDArray[np.float64] = field(repr=False)
    """F, with X = F F' and `rank` columns."""
    dual: NDArray[np.float64] = field(repr=False)
    """Y; see `dual_bound`."""
    primal_value: float = field(repr=False)
    """The relaxation's objective at X, which is no bound."""
    primal_residual: float = field(repr=False)
    dual_residual: float = field(repr=False)
    iterations: int = field(repr=False)
    seconds: float = field(repr=False)
    notes: list[str] = field(repr=False)
    certificate: Certificate = field(repr=False)
    _handle: Handle | None = field(repr=False)
    # The first release's pickles lack these two, and find the defaults in the class.
    _graph: Graph | None = field(repr=False, default=None)
    _options: dict[str, OptionValue] | None = field(repr=False, default=None)

    def round(
        self, *, progress: ProgressCallback | None = None, **options: OptionValue
    ) -> Result:
        """Rounds the relaxation to a partition, under its own objective and cap.

        A bound that was pickled solves its relaxation again, the first time.
        """
        settings, graph = Settings(options, self.round), self._graph
        if graph is None:
            raise ValueError(
                "this Bound was saved by an earlier modsdp, without its graph; "
                "call modsdp.bound again, and round that"
            )
        own = Settings(self._options or {})
        own.notes += self.notes

        def work(solved: Handle) -> Result:
            free, call = library.modsdp_result_free, library.modsdp_round
            handle = create(free, call, solved, settings.handle)
            return read_result(handle, graph, own)

        if self._handle is not None:
            return run(partial(work, self._handle), settings, progress)
        return self._solve_again(graph, progress, settings.verbose, work)

    def _solve_again(
        self,
        graph: Graph,
        progress: ProgressCallback | None,
        verbose: OptionValue,
        then: Callable[[Handle], Result],
    ) -> Result:
        """The library rounds only what it has solved, and its handle cannot be saved."""
        # The count of iterations ends it where the clock or Ctrl-C did.
        stopped = self.status in ("time_limit", "interrupted")
        limit = {"max_iterations": self.iterations} if stopped else {}
        given = {**(self._options or {}), **limit, "time_limit": math.inf}
        settings = Settings({**given, "verbose": verbose})

        def work() -> Result:
            handle = relax(graph, settings)
            if status_of(handle) != "interrupted":
                object.__setattr__(self, "_handle", handle)
            return then(handle)

        return run(work, settings, progress)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_handle": None}

    def __copy__(self) -> "Bound":
        return self  # It never changes, and a copy by way of pickling could not round.

    def __deepcopy__(self, memo: object) -> "Bound":
        return self


def relax(graph: Graph, settings: Settings) -> Handle:
    free, call = library.modsdp_bound_free, library.modsdp_solve_bound
    return create(free, call, graph._handle, settings.handle)


def status_of(handle: Handle) -> str:
    return str(library.modsdp_status_name(library.modsdp_bound_status(handle)).decode())


def read_bound(
    handle: Handle, graph: Graph, options: Mapping[str, OptionValue]
) -> Bound:
    nodes = graph.nodes

    def figure(name: str) -> float:
        return number(library.modsdp_bound_number, handle, c_text(name))

    def matrix(function: Any, columns: int) -> NDArray[np.float64]:
        entries = np.empty((len(nodes), columns))
        check(function(handle, entries.ctypes, entries.size))
        return entries

    rank = library.modsdp_bound_rank(handle)
    return Bound(
        status=status_of(handle),
        upper_bound=library.modsdp_bound_upper_bound(handle),
        max_communities=int(figure("max_communities")),
        rank=rank,
        nodes=nodes,
        matrix=matrix(library.modsdp_bound_matrix, len(nodes)),
        factor=matrix(library.modsdp_bound_factor, rank),
        dual=matrix(library.modsdp_bound_dual, len(nodes)),
        primal_value=figure("primal_value"),
        primal_residual=figure("primal_residual"),
        dual_residual=figure("dual_residual"),
        iterations=int(figure("iterations")),
        seconds=figure("seconds"),
        notes=list(graph.notes),
        certificate=make_certificate(library.modsdp_bound_certificate, handle),
        _handle=handle,
        _graph=graph,
        _options=dict(options),
    )
