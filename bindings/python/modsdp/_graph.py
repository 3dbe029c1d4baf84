"""A network that has been handed to the library."""

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._layers import Layering, read_layering
from ._library import FilePath, Handle, c_path, check, library
from ._messages import spelled
from ._options import READING, Call, OptionValue, Settings
from ._partitions import labels_of, numbered, warn_of_other_objective
from ._recipes import File, Recipe, node_names, set_names, set_sides
from ._sources import Reader
from ._stacks import InLayers
from ._tables import Table
from ._values import check_nodes, names_of

# These are mostly classes of optional libraries, which a type cannot name.
GraphLike: TypeAlias = object
PartitionLike: TypeAlias = object


class Graph:
    """A copy of a network. The calls make one themselves from anything that it takes.

    `graph` is a networkx or igraph graph, a NumPy or SciPy matrix, a pandas or polars
    data frame, an AnnData, an iterable of edges, or a path. A data frame is read as the
    same table in a file would be. A network in layers is a list or a dict of graphs or
    matrices, a three-way array, or has the column or edge attribute of option layer.

    `nodes` names the rows of a matrix (then its columns, if they are a second side) or
    the vertices of an igraph graph. For a list of edges it gives all nodes in order,
    isolated ones too. `side` holds the nodes on one side of a bipartite graph. `options`
    say how to read: source, target, weight, layer, two_mode, format, header, directed.
    """

    nodes: tuple[Any, ...]
    """In the order of every membership and matrix. A file's nodes are strings. In
    layers they are state nodes, each a pair (node, layer)."""
    layers: tuple[Any, ...]
    """In the order that option temporal follows; empty without layers."""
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
        names_sheet = options.get("sheet") not in (None, "auto", "none")
        if names_sheet and not isinstance(recipe, (File, Table)):
            raise ValueError("sheet= applies to a file")
        recipe.two_mode = reader.two_mode
        self.__setstate__(recipe)
        if side is not None:
            self._take_side(side)

    def _take_side(self, side: Iterable[Any]) -> None:
        if self._layering is None:
            self._recipe.sides = sides_of(side, self.nodes)
            set_sides(self._handle, self._recipe.sides)
        elif isinstance(self._recipe, InLayers):
            self._recipe.sides = sides_of(side, self._layering.nodes)
            self.__setstate__(self._recipe)
        else:
            raise ValueError(
                "side= does not apply to a table or a file in layers; two_mode=True "
                "takes its two columns of nodes as the sides"
            )

    def __getstate__(self) -> Recipe:
        return self._recipe

    def __setstate__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._handle = handle = recipe.build()
        self._layering: Layering | None = read_layering(handle, recipe)
        if self._layering is not None:
            self.nodes, self.layers = self._layering.states, self._layering.layers
        else:
            self.nodes, self.layers = name_nodes(handle, recipe), ()
            set_sides(handle, recipe.sides)
        self.directed = bool(library.modsdp_graph_is_directed(handle))
        self.notes = recipe.notes + spelled(library.modsdp_graph_note_parts(handle))

    def __repr__(self) -> str:
        count = library.modsdp_graph_edge_count(self._handle)
        kind = "arcs" if self.directed else "edges"
        nodes = f"state nodes in {len(self.layers)} layers" if self.layers else "nodes"
        return f"<modsdp.Graph with {len(self.nodes)} {nodes} and {count} {kind}>"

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
        labels = self._labelled(partition, None)[0]
        write = library.modsdp_partition_write
        check(write(self._handle, c_path(path), labels.ctypes, labels.size))

    def _labelled(
        self, partition: PartitionLike, settings: Settings | None
    ) -> tuple[NDArray[np.uint32], dict[int, Any]]:
        """Each node's community as a number, and the user's label for each number."""
        if settings is not None:
            warn_of_other_objective(partition, settings)
        if not isinstance(partition, (str, os.PathLike)):
            labels = labels_of(partition, self.nodes, layering=self._layering)
            numbers = numbered(labels, self.nodes, settings)
            return numbers, dict(zip(numbers.tolist(), labels))
        numbers = np.empty(len(self.nodes), np.uint32)
        read = library.modsdp_partition_read
        check(read(self._handle, c_path(partition), numbers.ctypes, numbers.size))
        return numbers, {number: number for number in numbers.tolist()}


def name_nodes(handle: Handle, recipe: Recipe) -> tuple[Any, ...]:
    """Gives the library the user's names for the nodes, or else takes its own."""
    if recipe.nodes is None:
        return tuple(name.decode() for name in node_names(handle))
    check_nodes(recipe.nodes, library.modsdp_graph_node_count(handle))
    set_names(handle, names_of(recipe.nodes))
    return tuple(recipe.nodes)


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


def sides_of(side: Iterable[Any], nodes: Sequence[Any]) -> list[bool]:
    members = set(side)
    if unknown := members.difference(nodes):
        raise ValueError(f"side= has node {unknown.pop()!r}, which the graph lacks")
    return [node not in members for node in nodes]
