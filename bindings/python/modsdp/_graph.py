"""A network that has been handed to the library."""

import ctypes
import os
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._library import FilePath, c_path, check, library
from ._messages import spelled
from ._options import READING, Call, OptionValue, Settings
from ._partitions import membership_of, warn_of_other_objective
from ._recipes import File, Recipe
from ._sources import Reader
from ._tables import Table
from ._values import name_of

# These are mostly classes of optional libraries, which a type cannot name.
GraphLike: TypeAlias = object
PartitionLike: TypeAlias = object


class Graph:
    """A copy of a network. The calls make one themselves from anything that it takes.

    `graph` is a networkx or igraph graph, a NumPy or SciPy matrix, a pandas or polars
    data frame, an iterable of edges, or a path. A data frame is read as the same table
    in a file would be.

    `nodes` names the rows of a matrix (then its columns, if they are a second side) or
    the vertices of an igraph graph. For a list of edges it gives all nodes in order,
    isolated ones too. `side` holds the nodes on one side of a bipartite graph. `options`
    say how to read: source, target, weight, two_mode, format, header, directed.
    """

    nodes: tuple[Any, ...]
    """In the order of every membership and matrix. A file's nodes are strings."""
    directed: bool
    notes: list[str]
    """What was decided on the user's behalf."""

    def __init__(
        self,
        graph: GraphLike = None,
        /,
        *,
        nodes: Iterable[Any] | None = None,
        side: Iterable[Any] | None = None,
        **options: OptionValue,
    ) -> None:
        given = None if nodes is None else tuple(nodes)
        if graph is None:
            # The graph may also be passed as `source=`, which is otherwise a column.
            graph = options.pop("source", None)
        reader = Reader(given, options)
        recipe = reader.read(graph)
        if not isinstance(recipe, (File, Table)):
            refuse_table_options(options)
        recipe.two_mode = reader.two_mode
        self.__setstate__(recipe)
        if side is not None:
            self._recipe.sides = sides_of(side, self.nodes)
            self._set_sides()

    def __getstate__(self) -> Recipe:
        return self._recipe

    def __setstate__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._handle = handle = recipe.build()
        size = library.modsdp_graph_node_count(handle)
        if recipe.nodes is None:
            names = (library.modsdp_graph_name(handle, node) for node in range(size))
            self.nodes = tuple(name.decode() for name in names)
        else:
            self.nodes = tuple(recipe.nodes)
            check_nodes(self.nodes, size)
            if texts := names_of(self.nodes):
                array = (ctypes.c_char_p * size)(*texts)
                check(library.modsdp_graph_set_names(handle, array, size))
        self._set_sides()
        self.directed = bool(library.modsdp_graph_is_directed(handle))
        self.notes = recipe.notes + spelled(library.modsdp_graph_note_parts(handle))

    def _set_sides(self) -> None:
        if self._recipe.sides is not None:
            sides = bytes(self._recipe.sides)
            check(library.modsdp_graph_set_sides(self._handle, sides, len(sides)))

    def __repr__(self) -> str:
        count = library.modsdp_graph_edge_count(self._handle)
        kind = "arcs" if self.directed else "edges"
        return f"<modsdp.Graph with {len(self.nodes)} nodes and {count} {kind}>"

    def edges(self) -> list[tuple[Any, Any, float]]:
        """Each (source, target, weight) as it was given, repeats included."""
        count = library.modsdp_graph_edge_count(self._handle)
        sources, targets = np.empty((2, count), np.uint32)
        weights = np.empty(count)
        buffers = sources.ctypes, targets.ctypes, weights.ctypes
        check(library.modsdp_graph_edges(self._handle, *buffers, count))
        triples = zip(sources.tolist(), targets.tolist(), weights.tolist())
        return [(self.nodes[i], self.nodes[j], weight) for i, j, weight in triples]

    def write_edges(self, path: FilePath) -> None:
        """Writes a CSV edge list, which the stand-alone certificate checker reads."""
        check(library.modsdp_graph_write_edges(self._handle, c_path(path)))

    def write_partition(self, partition: PartitionLike, path: FilePath) -> None:
        """Writes a partition as CSV, TSV or Pajek's .clu, as the file's name suggests."""
        labels = self._membership(partition)
        write = library.modsdp_partition_write
        check(write(self._handle, c_path(path), labels.ctypes, labels.size))

    def _membership(
        self, partition: PartitionLike, settings: Settings | None = None
    ) -> NDArray[np.uint32]:
        if settings is not None:
            warn_of_other_objective(partition, settings)
        if not isinstance(partition, (str, os.PathLike)):
            return membership_of(partition, self.nodes, settings)
        labels = np.empty(len(self.nodes), np.uint32)
        read = library.modsdp_partition_read
        check(read(self._handle, c_path(partition), labels.ctypes, labels.size))
        return labels


def prepare(
    source: GraphLike, options: dict[str, OptionValue], call: Call = None
) -> tuple[Graph, Settings]:
    """The graph and the options of one call."""
    if isinstance(source, Graph) and source._recipe.two_mode:
        options = {"two_mode": True} | options
    settings = Settings(options, call)
    if not isinstance(source, Graph):
        source = Graph(source, nodes=None, side=None, **options)
    elif late := sorted(READING & options.keys()):
        raise ValueError(f"the graph has been read already; pass {late[0]}= to Graph")
    if source._recipe.unordered and settings.is_on("directed"):
        raise ValueError(
            "directed=True needs a directed graph: this one's edges have no direction"
        )
    asked = options.get("directed") is not None and not settings.is_on("directed")
    ignoring = "undirected", "simple", "bipartite", "two_mode"
    if asked and source.directed and not any(map(settings.is_on, ignoring)):
        warnings.warn(
            "directed=False is the default, and this graph is directed; "
            "undirected=True ignores its directions",
            stacklevel=3,
        )
    settings.notes += source.notes
    return source, settings


def refuse_table_options(options: dict[str, OptionValue]) -> None:
    """Ignoring one would prove something about another graph."""
    for name in ("layer", "sheet"):
        if options.get(name) not in (None, "auto", "none"):
            raise ValueError(f"{name}= applies to a file or a data frame")


def check_nodes(nodes: Sequence[Any], size: int) -> None:
    if len(nodes) != size:
        raise ValueError(f"{len(nodes)} names were given for {size} nodes")
    if len(set(nodes)) != size:
        raise ValueError(f"node {Counter(nodes).most_common(1)[0][0]!r} is named twice")


def sides_of(side: Iterable[Any], nodes: Sequence[Any]) -> list[bool]:
    members = set(side)
    if unknown := members.difference(nodes):
        raise ValueError(f"side= has node {unknown.pop()!r}, which the graph lacks")
    return [node not in members for node in nodes]


def names_of(nodes: Sequence[Any]) -> list[bytes] | None:
    """Names for messages, files and certificates; None where positions must serve."""
    names = [name_of(node) for node in nodes]
    texts = [n.encode(errors="replace") for n in names if n and "\0" not in n]
    return texts if len(set(texts)) == len(nodes) else None
