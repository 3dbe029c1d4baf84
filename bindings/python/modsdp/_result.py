"""A partition with its bounds, copied out of the library."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._certificate import Certificate, make_certificate
from ._differences import Differences, Match
from ._layers import Layering
from ._library import Handle, c_text, check, library, number
from ._messages import messages
from ._options import Settings
from ._run import Progress
from ._summary import Name, summary

if TYPE_CHECKING:
    import pandas

    from ._graph import Graph


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A partition, its modularity, and an upper bound on every partition."""

    status: str
    """How the call ended, such as "optimal" or "time_limit". The bound always holds."""
    modularity: float
    upper_bound: float
    """No partition within the cap on communities has a higher modularity."""
    gap: float
    """(upper_bound - modularity) / |modularity|; 0 if optimal."""
    objective: str
    exact: bool
    """Whether the partition is optimal exactly, and not just to within 1e-9."""
    nodes: tuple[Any, ...]
    """In layers they are state nodes, each a pair (node, layer)."""
    membership: list[int]
    """The community of each of `nodes`, numbered from 0."""
    edge_count: int
    resolution: float
    max_communities: int | None
    start_modularity: float | None
    """The modularity of the partition that was judged or started from."""
    seconds: float | None
    subproblems: int
    draws: int
    history: list[Progress]
    notes: list[str]
    """What was decided on the user's behalf."""
    _certificate: Certificate | None
    findings: tuple[str, ...] = ()
    """What `verify` proved about a profile, margins or a significance."""
    # Older pickles lack it, and the library then finds it in their notes.
    _constrained: bool | None = None
    flexibility: dict[Any, float] | None = None
    """In layers, the share of each node's couplings across which it changes community;
    NaN for a node with no coupling. `verify` and `merge` leave it out."""
    _layering: Layering | None = None
    differences: Differences | None = None
    """How the partition differs from the start, if there was one."""
    _words: str = ""

    @property
    def layers(self) -> tuple[Any, ...]:
        """In the order that option temporal follows; empty without layers."""
        return self._layering.layers if self._layering else ()

    @property
    def physical_nodes(self) -> tuple[Any, ...]:
        """The nodes without their layers."""
        return self._layering.nodes if self._layering else self.nodes

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The partition as networkx gives it: a list of sets of nodes."""
        communities: list[set[Any]] = [set() for _ in range(max(self.membership) + 1)]
        for node, community in zip(self.nodes, self.membership):
            communities[community].add(node)
        return communities

    @property
    def possible_gain(self) -> float:
        """The most that any partition gains on the start, or without one, on this result."""
        start = self.start_modularity
        return self.upper_bound - (self.modularity if start is None else start)

    @property
    def certificate(self) -> Certificate:
        """The proof of `upper_bound`."""
        if self._certificate is None:
            raise AttributeError("no certificate: option keep_certificate was off")
        return self._certificate

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each node, with the columns node, layer if any, and community."""
        import pandas

        frame = pandas.DataFrame({"node": list(self.nodes)})
        if self.layers:
            frame = pandas.DataFrame(list(self.nodes), columns=["node", "layer"])
        return frame.assign(community=self.membership)

    def to_array(self) -> NDArray[np.int64]:
        """The communities, with a row for each of `physical_nodes` and a column for each
        of `layers`. A node has -1 in a layer that it is not in."""
        if self._layering is None:
            raise ValueError(
                "the network has no layers; membership has its communities"
            )
        return self._layering.array(self.membership)

    def __repr__(self) -> str:
        names = map(Name, self._names(self.nodes))
        membership = dict(zip(names, self.membership))
        words = summary(self._report() | {"membership": membership})
        return f"{words}\n{self._words}".rstrip("\n")

    def _names(self, nodes: tuple[Any, ...]) -> list[str]:
        return ["{}@{}".format(*n) if self.layers else str(n) for n in nodes]

    def _report(self) -> dict[str, object]:
        """The figures, by their keys in the command's JSON."""
        keys = ["objective", "resolution", "notes", "modularity", "upper_bound", "gap"]
        keys += ["status", "exact", "max_communities", "start_modularity", "seconds"]
        keys += ["findings"]
        if self.seconds is not None:  # A verification has no work to report.
            keys += ["subproblems", "draws"]
        return {key: getattr(self, key) for key in keys} | {
            "constrained": self._constrained,
            "nodes": len(self.nodes),
            "layers": list(map(str, self.layers)),
            "flexibility": {str(n): s for n, s in (self.flexibility or {}).items()},
            "edges": self.edge_count,
            "communities": max(self.membership) + 1,
        }


class Range(dict[int, Result]):
    """A `Result` for each cap on the number of communities."""

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each cap, with its communities, bounds, gap and status."""
        import pandas

        columns = ["max_communities", "communities", "modularity", "upper_bound"]
        rows = [result._report() for result in self.values()]
        return pandas.DataFrame(rows, columns=[*columns, "gap", "status"])

    def __repr__(self) -> str:
        return summary({"results": [result._report() for result in self.values()]})


def read_result(
    handle: Handle,
    graph: "Graph",
    settings: Settings,
    certificate: Certificate | None = None,
    knows_coupling: bool = True,
) -> Result:
    """`certificate` is one that was verified. Flexibility needs the coupling's options."""
    nodes, layering, flexibility = graph.nodes, graph._layering, None

    def figure(name: str) -> float:
        return number(library.modsdp_result_number, handle, c_text(name))

    def optional(name: str) -> float | None:
        return figure(name) if math.isfinite(figure(name)) else None

    membership = np.empty(len(nodes), np.uint32)
    check(library.modsdp_result_membership(handle, membership.ctypes, len(nodes)))
    status = library.modsdp_status_name(library.modsdp_result_status(handle))
    own_notes = messages(library.modsdp_result_note_parts(handle))
    if layering is not None and knows_coupling:
        flexibility = layering.flexibility(graph._handle, membership.tolist(), settings)
    cap = optional("max_communities")
    return Result(
        status=status.decode(),
        modularity=library.modsdp_result_modularity(handle),
        upper_bound=library.modsdp_result_upper_bound(handle),
        gap=figure("gap"),
        objective=library.modsdp_result_objective(handle).decode(),
        exact=bool(figure("exact")),
        nodes=nodes,
        membership=membership.tolist(),
        edge_count=int(figure("edges")),
        resolution=figure("resolution"),
        max_communities=None if cap is None else int(cap),
        start_modularity=optional("start_modularity"),
        seconds=optional("seconds"),
        subproblems=int(figure("subproblems")),
        draws=int(figure("draws")),
        history=read_history(handle),
        notes=list(
            dict.fromkeys(settings.notes + [note.spelled() for note in own_notes])
        ),
        _constrained=any(note.kind == "constraints" for note in own_notes),
        flexibility=flexibility,
        _layering=layering,
        _certificate=certificate or read_certificate(handle),
        findings=tuple(library.modsdp_result_findings(handle).decode().splitlines()),
    )


def read_column(handle: Handle, name: str) -> list[float]:
    """It is empty if the result lacks it."""
    column = handle, c_text(name)
    values = np.empty(library.modsdp_result_column_length(*column))
    if values.size:
        check(library.modsdp_result_column(*column, values.ctypes, values.size))
    return list(values.tolist())


def read_indices(handle: Handle, name: str) -> list[int]:
    return [int(value) for value in read_column(handle, name)]


def with_differences(result: Result, handle: Handle, labels: dict[int, Any]) -> Result:
    """`labels` has the user's label for each number in the start."""
    columns = (read_indices(handle, f"match_{c}") for c in ("start", "best", "size"))
    matches = [Match(labels[start], *rest) for start, *rest in zip(*columns)]
    moved = [result.nodes[node] for node in read_indices(handle, "moved")]
    differences = Differences(matches, moved) if matches else None
    words = "\n".join(result.findings)
    return replace(result, differences=differences, findings=(), _words=words)


def read_history(handle: Handle) -> list[Progress]:
    length = library.modsdp_result_history_length(handle)
    series = np.empty((len(Progress._fields), length))
    check(library.modsdp_result_history(handle, *(s.ctypes for s in series), length))
    return [Progress(*moment) for moment in series.T.tolist()]


def read_certificate(handle: Handle) -> Certificate | None:
    try:
        return make_certificate(library.modsdp_result_certificate, handle)
    except ValueError:  # The library's only way to say that none was kept.
        return None
