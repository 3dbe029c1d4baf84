"""One share of a proof, packed with all that a worker on another machine needs."""

import io
import pickle
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ._certificate import Certificate
from ._constraints import repeat_constraints
from ._graph import Graph
from ._options import Settings
from ._run import Interrupted, run
from ._solver import Solver
from ._values import name_of


class Outcome(NamedTuple):
    status: str
    subproblems: int
    certificate: bytes

    @property
    def is_empty(self) -> bool:
        return self.status == "part_done" and self.subproblems == 0


class Share:
    """It is no dataclass, since Dask would take that apart to look for futures."""

    def __init__(self, problem: bytes, proof: bytes, options: dict[str, str]) -> None:
        self.problem, self.proof, self.options = problem, proof, options
        # Only a worker in the caller's own process sees this change.
        self.is_abandoned = False


def solve_share(share: Share) -> Outcome:
    graph, constraints = Unpacker(io.BytesIO(share.problem)).load()
    settings = Settings(share.options)
    repeat_constraints(settings, graph, constraints)
    solver, proof = Solver(graph, settings), Certificate.from_bytes(share.proof)
    try:
        result = run(
            lambda: solver.solve(proof), settings, lambda _: share.is_abandoned
        )
    except Interrupted as stop:
        result = stop.result
    return Outcome(result.status, result.subproblems, bytes(result.certificate))


def pack(graph: Graph, settings: Settings) -> bytes:
    """The graph and its constraints."""
    packed = io.BytesIO()
    Packer(packed, graph).dump((graph, settings.constraints))
    return packed.getvalue()


class Packer(pickle.Pickler):
    """Sends only the text of a node or a layer that is an object of the user's.

    A worker may lack its class, and a copy may print otherwise, which would rename it.
    """

    def __init__(self, file: io.BytesIO, graph: Graph) -> None:
        super().__init__(file)
        nodes = graph._layering.nodes if graph._layering else graph.nodes
        self.texts = {
            value: (number, str(value))
            for number, value in enumerate((*nodes, *graph.layers))
            if name_of(value) is None and not isinstance(value, (np.generic, bytes))
        }
        self.kinds = set(map(type, self.texts))

    def persistent_id(self, value: Any) -> tuple[int, str] | None:
        try:
            return self.texts.get(value) if type(value) in self.kinds else None
        except TypeError:  # A tuple that holds a list is no node.
            return None


@dataclass(frozen=True)
class StandIn:
    number: int
    text: str

    def __str__(self) -> str:
        return self.text


class Unpacker(pickle.Unpickler):
    def persistent_load(self, key: tuple[int, str]) -> StandIn:
        return StandIn(*key)
