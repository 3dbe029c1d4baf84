"""Graphs as plain arrays, which pickle and from which the library makes its own."""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from ._library import Handle, c_text, check, create, last_error, library
from ._options import OptionValue, Settings

TWO_SIDES = "if its rows and columns are different nodes, pass two_mode=True"


def new_graph(function: Any, *arguments: object) -> Handle:
    return create(library.modsdp_graph_free, function, *arguments)


def node_names(graph: Handle) -> list[bytes]:
    """In layers, they are the names of the nodes and not of their states."""
    if size := library.modsdp_graph_physical_count(graph):
        return [library.modsdp_graph_physical_name(graph, k) for k in range(size)]
    size = library.modsdp_graph_node_count(graph)
    return [library.modsdp_graph_name(graph, node) for node in range(size)]


def set_names(graph: Handle, names: list[bytes] | None) -> None:
    if names is not None:
        array = (ctypes.c_char_p * len(names))(*names)
        check(library.modsdp_graph_set_names(graph, array, len(names)))


def set_sides(graph: Handle, sides: Sequence[bool] | None) -> None:
    if sides is not None:
        check(library.modsdp_graph_set_sides(graph, bytes(sides), len(sides)))


@dataclass(kw_only=True)
class Recipe:
    nodes: Sequence[Any] | None = None
    sides: Sequence[bool] | None = None
    notes: list[str] = field(default_factory=list)
    # The order of an edge's ends means nothing, so the edge cannot be read as an arc.
    unordered: bool = False
    # It was read with option two_mode, which also chooses the objective.
    two_mode: bool = False
    # The user's value for each of the library's names of layers.
    layer_values: dict[bytes, Any] | None = None

    @property
    def is_numbered(self) -> bool:
        """Whether the nodes have positions only, as the rows of a bare matrix do."""
        return self.nodes == range(len(self.nodes or ()))

    def build(self) -> Handle:
        raise NotImplementedError


@dataclass
class Edges(Recipe):
    size: int
    sources: NDArray[Any]
    targets: NDArray[Any]
    weights: NDArray[Any]
    directed: bool

    def build(self) -> Handle:
        arrays = self.sources.ctypes, self.targets.ctypes, self.weights.ctypes
        function = library.modsdp_graph_from_edges
        return new_graph(function, self.size, *arrays, self.weights.size, self.directed)


@dataclass
class Matrix(Recipe):
    """Compressed sparse rows."""

    offsets: NDArray[Any]
    columns: NDArray[Any]
    weights: NDArray[Any]
    # Tried in turn, since only the library says whether the matrix is symmetric.
    directions: tuple[bool, ...]

    def build(self) -> Handle:
        arrays = self.offsets.ctypes, self.columns.ctypes, self.weights.ctypes
        arguments = self.offsets.size - 1, *arrays, self.weights.size
        function = library.modsdp_graph_from_compressed
        try:
            return new_graph(function, *arguments, self.directions[0])
        except ValueError as error:
            if "directed" not in last_error().options:
                raise
            if len(self.directions) == 1:
                raise ValueError(f"{error}; {TWO_SIDES}") from None
        note = f"the matrix is not symmetric; {TWO_SIDES}"
        if note not in self.notes:
            self.notes.append(note)
        return new_graph(function, *arguments, self.directions[1])


@dataclass
class File(Recipe):
    content: bytes
    name: str
    options: dict[str, OptionValue]

    def build(self) -> Handle:
        content = self.content, len(self.content), c_text(self.name)
        settings = Settings(self.options)
        return new_graph(library.modsdp_graph_from_bytes, *content, settings.handle)
