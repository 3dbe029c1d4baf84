"""Tells what kind of graph the user gave. It imports none of the libraries it knows."""

import math
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._host_rules import choose_weight, names_layers
from ._library import c_path
from ._options import OptionValue, Settings
from ._recipes import Edges, File, Matrix, Recipe
from ._stacks import Stack, layer_axis, layered_edges
from ._tables import Table, frame_parts, is_frame
from ._values import is_a, is_missing


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def real_array(values: Any, what: str) -> NDArray[np.float64]:
    """A copy as doubles. NumPy alone would drop imaginary parts and masks."""
    if np.iscomplexobj(values) or np.ma.is_masked(values):
        raise ValueError(f"{what} must be real numbers, not complex or masked")
    try:
        return np.array(values, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be real numbers: {error}") from None


def entries_of(
    matrix: Any,
) -> tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.float64]]:
    """The rows, columns and values of the entries that are filled, row by row."""
    if is_sparse(matrix):
        entries = matrix.tocsr().tocoo()
        rows, columns = entries.row, entries.col
        values = real_array(entries.data, "a matrix's entries")
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    return rows.astype(np.uint32), columns.astype(np.uint32), values


def two_sides(values: Sequence[Any]) -> list[bool] | None:
    """The sides that a node attribute gives, if every node has one of two values."""
    kinds = {value if isinstance(value, Hashable) else None for value in values}
    if len(kinds) != 2 or None in kinds:
        return None
    # 0 and False are the first side in any order of the nodes, as certificates need.
    second = max(kinds, key=str)
    return [bool(value == second) for value in values]


def is_layer(value: object) -> bool:
    """Whether an item of a list or a dict is a whole graph, which no edge can be."""
    if isinstance(value, np.ndarray):
        return value.ndim == 2 and value.dtype != object
    graphs = (is_a(value, name, "Graph") for name in ("networkx", "igraph", "modsdp"))
    return any(graphs) or is_sparse(value) or is_frame(value)


def neighbour_graph(cells: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    """The matrix of an AnnData that scanpy would cluster."""
    if obsp is not None and neighbors_key is not None:
        raise ValueError("obsp= and neighbors_key= both choose the graph; give one")
    if neighbors_key is not None and neighbors_key not in cells.uns:
        raise ValueError(f"this AnnData has no uns[{neighbors_key!r}]")
    neighbours = cells.uns.get(neighbors_key or "neighbors", {})
    key = obsp or neighbours.get("connectivities_key", "connectivities")
    if key not in cells.obsp:
        raise ValueError(
            f"this AnnData has no graph obsp[{key!r}], only {list(cells.obsp)}; run "
            "scanpy.pp.neighbors first, or pass one of those matrices"
        )
    if not cells.obs_names.is_unique:
        raise ValueError("the cells' names repeat; call obs_names_make_unique() first")
    return cells.obsp[key]


def no_graph(source: object) -> TypeError:
    return TypeError(
        "a graph is a networkx or igraph graph, a matrix, a data frame, a list of "
        f"edges or a path, not {type(source).__name__}"
    )


class Reader:
    def __init__(self, nodes: Sequence[Any] | None, options: dict[str, OptionValue]):
        self.nodes, self.options, self.settings = nodes, options, Settings(options)
        weight = options.get("weight", "auto")
        self.weighted = weight not in (None, "none")
        self.named_weight = self.weighted and weight != "auto"
        self.weight: Any = weight if self.named_weight else "weight"
        self.two_mode = self.settings.is_on("two_mode")
        ends = options.get("source"), options.get("target")
        self.chooses_ends = any(end not in (None, "auto") for end in ends)
        layer = options.get("layer")
        self.layer: Any = None if layer in ("auto", "none") else layer
        self.chooses_columns = self.chooses_ends or self.layer is not None

    def read(self, source: Any) -> Recipe:
        if isinstance(source, (str, os.PathLike)):
            self.refuse_nodes("a file")
            name = c_path(source).decode(errors="replace")
            return File(Path(source).read_bytes(), name, self.options)
        if is_a(source, "networkx", "Graph"):
            return self.networkx(source)
        if is_a(source, "igraph", "Graph"):
            return self.igraph(source)
        if is_a(source, "anndata", "AnnData"):
            self.refuse_nodes("an AnnData")
            self.nodes = source.obs_names.tolist()
            return self.matrix(neighbour_graph(source, None, None))
        if is_frame(source):
            return self.frame(source)
        if is_a(source, "networkx.classes.reportviews", "OutEdgeView"):
            return self.edge_view(source)
        if is_sparse(source):
            return self.matrix(source)
        if isinstance(source, np.ndarray):
            if source.ndim == 3:
                axis = layer_axis(source.shape, self.layer, self.has_two_sides())
                if self.layer is not None:
                    self.options = self.options | {"layer": None}
                return self.stack(dict(enumerate(np.moveaxis(source, axis, 0))))
            if self.settings["format"] == "edgelist" or self.chooses_columns:
                return self.edge_list(source.tolist())
            return self.matrix(source)
        if isinstance(source, Iterable) and not isinstance(source, (Mapping, bytes)):
            items = list(source)
            if items and is_layer(items[0]):
                return self.stack(dict(enumerate(items)))
            return self.rows(items)
        if isinstance(source, Mapping) and any(map(is_layer, source.values())):
            return self.stack(source)
        raise no_graph(source)

    def stack(self, layers: Mapping[Any, Any]) -> Recipe:
        if self.options.get("layer") not in (None, "auto"):
            raise ValueError(
                "each graph is a layer already, so layer= has nothing to choose or add up"
            )
        parts = [self.part(name, source) for name, source in layers.items()]
        unordered = all(part.unordered for part in parts)
        self.two_mode |= any(part.two_mode for part in parts)
        return Stack(list(layers), self.options, parts, unordered=unordered)

    def part(self, layer: Any, source: Any) -> Recipe:
        if not is_layer(source):
            raise TypeError(
                f"layer {layer!r} is a {type(source).__name__}, and no graph or matrix; "
                "modsdp.Graph makes one from it"
            )
        recipe: Recipe
        try:
            if is_a(source, "modsdp", "Graph"):
                self.refuse_nodes("a modsdp.Graph")
                recipe = source._recipe
            else:
                recipe = Reader(self.nodes, self.options).read(source)
                # The library's refusals do not say which layer they are about.
                recipe.build()
        except ValueError as error:
            raise ValueError(f"in layer {layer!r}: {error}") from None
        return recipe

    def in_layers(self, flat: Recipe, layers: list[Any]) -> Recipe:
        """`layers` has each edge's value of the attribute that option layer names."""
        if missing := sum(map(is_missing, layers)):
            raise ValueError(
                f"{missing} of {len(layers)} edges have no layer named {self.layer!r}"
            )
        return layered_edges(flat, layers, self.options)

    def refuse_nodes(self, what: str) -> None:
        if self.nodes is not None:
            raise ValueError(f"nodes= does not apply to {what}, which names its own")

    def refuse_chosen_ends(self, what: str) -> None:
        if self.chooses_ends:
            raise ValueError(f"source= and target= choose columns, which {what} lacks")

    def edge_view(self, view: Any) -> Recipe:
        """`G.edges` holds pairs, except in a multigraph, whose keys look like weights."""
        if is_a(view, "networkx.classes.reportviews", "OutMultiEdgeView"):
            raise no_graph(view)
        recipe = self.edge_list(list(view.data() if self.named_weight else view))
        if not self.named_weight and any(self.weight_among(list(view.values()))):
            recipe.notes.append("G.edges has no weights; pass G itself to use them")
        return recipe

    def weight_attribute(
        self, names: Iterable[Any], values_of: Callable[[Any], Iterable[Any]]
    ) -> tuple[Any, list[str]]:
        names = [name for name in names if name != self.layer]
        if not self.weighted:
            names = list(filter(names_layers, names))
        settings = Settings(self.options | {"layer": None})
        return choose_weight(names, values_of, self.weight, settings)

    def weight_among(self, data: list[Mapping[Any, Any]]) -> tuple[Any, list[str]]:
        """`data` has each edge's attributes."""
        names = dict.fromkeys(name for each in data for name in each)
        return self.weight_attribute(names, lambda n: (each.get(n) for each in data))

    def networkx(self, graph: Any) -> Recipe:
        self.refuse_chosen_ends("a networkx graph")
        self.refuse_nodes("a networkx graph")
        listed = list(graph.edges(data=True))
        name, notes = self.weight_among([data for _, _, data in listed])
        edges = ((source, target, data.get(name)) for source, target, data in listed)
        recipe = self.edges(graph, edges, graph.is_directed(), notes)
        recipe.sides = two_sides([side for _, side in graph.nodes(data="bipartite")])
        recipe.unordered = not graph.is_directed()
        if self.layer is None:
            return recipe
        return self.in_layers(recipe, [data.get(self.layer) for *_, data in listed])

    def igraph(self, graph: Any) -> Recipe:
        self.refuse_chosen_ends("an igraph graph")
        name, notes = self.weight_attribute(graph.es.attributes(), graph.es.__getitem__)
        weights = [None] * graph.ecount() if name is None else graph.es[name]
        edges = ((*ends, w) for ends, w in zip(graph.get_edgelist(), weights))
        recipe = self.edges(range(graph.vcount()), edges, graph.is_directed(), notes)
        recipe.nodes, attributes = range(graph.vcount()), graph.vs.attributes()
        # Graph.from_networkx keeps the user's nodes in _nx_name.
        named = [graph.vs[key] for key in ("name", "_nx_name") if key in attributes]
        distinct = [names for names in named if len(set(names)) == graph.vcount()]
        if self.nodes is not None:
            recipe.nodes = self.nodes
        elif distinct:
            recipe.nodes = distinct[0]
        elif named:
            recipe.notes.append("vertex names repeat, so the nodes are their indices")
        for key in ("type", "bipartite"):
            if key in attributes and recipe.sides is None:
                recipe.sides = two_sides(graph.vs[key])
        recipe.unordered = not graph.is_directed()
        if self.layer is None:
            return recipe
        layers = [edge.attributes().get(self.layer) for edge in graph.es]
        return self.in_layers(recipe, layers)

    def frame(self, frame: Any) -> Recipe:
        layers = frame.get(self.layer) if is_a(frame, "pandas", "DataFrame") else None
        if getattr(getattr(layers, "dtype", None), "ordered", False):
            # Layers whose names have no order of their own go as they first appear.
            frame = frame.sort_values(self.layer, kind="stable")
        if is_a(frame, "pandas", "DataFrame") and self.is_labelled_square(frame):
            self.refuse_nodes("a data frame's matrix")
            self.nodes = frame.index.tolist()
            return self.matrix(frame.loc[:, frame.index].to_numpy())
        return self.table(*frame_parts(frame), self.options)

    def is_labelled_square(self, frame: Any) -> bool:
        """Then its numbers need not go to the library as text."""
        if (
            self.two_mode
            or self.chooses_columns
            or self.settings["format"] == "edgelist"
        ):
            return False
        return len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns)

    def table(
        self,
        header: list[Any],
        columns: list[list[Any]],
        index: Sequence[Any],
        options: dict[str, OptionValue],
    ) -> Recipe:
        if self.two_mode:
            self.refuse_nodes("a table of two modes")
        return Table(header, columns, index, options, self.nodes or ())

    def rows_as_table(self, rows: list[Any]) -> Recipe:
        if len({len(row) for row in rows}) != 1:
            raise ValueError(
                "a table needs rows, each with as many entries as the rest"
            )
        columns = [list(column) for column in zip(*rows)]
        header = [f"V{number}" for number in range(1, len(columns) + 1)]
        options = self.options | {"format": "edgelist"}
        return self.table(header, columns, range(len(rows)), options)

    def rows(self, rows: list[Any]) -> Recipe:
        """Tuples are edges. Other rows of numbers may be a matrix."""
        numbers = bool(rows) and all(
            isinstance(row, (list, np.ndarray))
            and len(row) == len(rows[0])
            and all(isinstance(entry, (Real, np.bool_)) for entry in row)
            for row in rows
        )
        chosen = "edgelist" if self.chooses_columns else self.settings["format"]
        square = numbers and len(rows[0]) == len(rows)
        web = numbers and self.has_two_sides()
        # An edge of weight 0 is rare, and an empty cell in a web is not.
        counts = web and any(0 in row[2:] for row in rows)
        if chosen == "auto" and square and len(rows) in (2, 3) and not counts:
            raise ValueError(
                f"{len(rows)} rows of {len(rows)} numbers may be edges or a matrix; "
                "pass format='edgelist' or format='matrix'"
            )
        is_matrix = square or counts or (web and len(rows[0]) > 3)
        if chosen == "matrix" or (chosen == "auto" and is_matrix):
            return self.matrix(rows)
        return self.edge_list(rows)

    def has_two_sides(self) -> bool:
        return self.two_mode or self.settings.is_on("bipartite")

    def edge_list(self, rows: list[Any]) -> Recipe:
        if self.two_mode or self.chooses_columns:
            return self.rows_as_table(rows)
        edges = []
        for position, row in enumerate(rows):
            listed = isinstance(row, (tuple, list, np.ndarray))
            if not listed or len(row) not in (2, 3):
                raise ValueError(
                    f"edge {position} is {row!r}, but an edge is (source, target) or "
                    "(source, target, weight); in longer rows, source= and target= "
                    "choose the ends"
                )
            edges.append((row[0], row[1], row[2] if len(row) == 3 else None))
        data = [edge[2] for edge in edges if isinstance(edge[2], Mapping)]
        name, notes = self.weight_among(data) if data else (None, [])
        for position, (source, target, weight) in enumerate(edges):
            if isinstance(weight, Mapping):
                edges[position] = source, target, weight.get(name)
            elif self.named_weight:
                edges[position] = source, target, None
        nodes: Iterable[Any] | None = self.nodes
        if nodes is None:
            nodes = dict.fromkeys(node for edge in edges for node in edge[:2])
            if any(map(is_missing, nodes)):
                gap = next(edge for edge in edges if any(map(is_missing, edge[:2])))
                raise ValueError(f"the edge {gap[:2]} lacks a node")
        recipe = self.edges(nodes, edges, self.settings.is_on("directed"), notes)
        sources, targets = ({edge[end] for edge in edges} for end in (0, 1))
        if self.has_two_sides() and not sources.isdisjoint(targets):
            recipe.notes.append(
                "a name that is in both columns was read as one node "
                "(option two_mode=True reads it as two)"
            )
        return recipe

    def edges(
        self,
        nodes: Iterable[Any],
        edges: Iterable[Any],
        directed: bool,
        notes: list[str],
    ) -> Recipe:
        """From triples, whose weight is None where the edge has none.

        `notes` say which attribute the weights are, if they are one.
        """
        nodes, edges = tuple(nodes), list(edges)
        index = {node: position for position, node in enumerate(nodes)}
        try:
            sources = np.array([index[edge[0]] for edge in edges], np.uint32)
            targets = np.array([index[edge[1]] for edge in edges], np.uint32)
        except KeyError as error:
            raise ValueError(f"an edge has node {error}, which nodes= lacks") from None
        weights, missing = self.weights(edges)
        if missing < len(edges) and not self.settings.is_on("simple"):
            notes = notes or ["the edges' weights were used; weight=None ignores them"]
            if missing:
                notes.append(
                    f"{missing} of {len(edges)} edges have no weight, and count 1"
                )
        return Edges(
            len(nodes), sources, targets, weights, directed, nodes=nodes, notes=notes
        )

    def weights(self, edges: list[Any]) -> tuple[NDArray[np.float64], int]:
        """The weights, and the number of edges that have none."""
        weights, missing = np.ones(len(edges)), 0
        for position, (source, target, weight) in enumerate(edges):
            if weight is None or not self.weighted:
                missing += 1
                continue
            try:
                value = complex(weight)
            except (TypeError, ValueError, OverflowError):
                value = complex("nan")
            if value.imag != 0 or not math.isfinite(value.real):
                raise ValueError(
                    f"the edge from {source!r} to {target!r} has weight {weight!r}, "
                    "which is not a finite real number"
                )
            weights[position] = value.real
        if missing == len(edges) and self.named_weight:
            raise ValueError(f"no edge has a weight named {self.weight!r}")
        return weights, missing

    def matrix(self, source: Any) -> Recipe:
        self.refuse_chosen_ends("a matrix")
        if self.layer is not None:
            raise ValueError("layer= chooses a column, which a matrix lacks")
        if not is_sparse(source):
            source = real_array(source, "a matrix's entries")
        shape = source.shape
        if len(shape) != 2 or (shape[0] != shape[1] and not self.has_two_sides()):
            raise ValueError(
                f"an adjacency matrix is square, but this has shape {shape}; if its "
                "rows and columns are two kinds of node, pass bipartite=True, and if "
                "each row is an edge, pass format='edgelist'"
            )
        if self.named_weight:
            raise ValueError(f"a matrix has no weight named {self.weight!r}")
        rows, columns, weights = entries_of(source)
        if not self.weighted:
            weights[np.isfinite(weights) & (weights != 0)] = 1
        if self.two_mode or shape[0] != shape[1]:
            return self.web(shape, rows, columns, weights)
        loops_count = not any(map(self.settings.is_on, ("ignore_loops", "simple")))
        gaps = np.isnan(weights) if loops_count else ~np.isfinite(weights)
        kept = ~(gaps & (rows == columns))
        notes = ["entries on the diagonal that hold no number were read as 0"]
        return Matrix(
            np.searchsorted(rows[kept], np.arange(shape[0] + 1)).astype(np.uint64),
            columns[kept],
            weights[kept],
            self.directions(),
            nodes=range(shape[0]) if self.nodes is None else self.nodes,
            notes=[] if kept.all() else notes,
        )

    def web(
        self,
        shape: tuple[int, int],
        rows: NDArray[np.uint32],
        columns: NDArray[np.uint32],
        weights: NDArray[np.float64],
    ) -> Recipe:
        """The rows are the first nodes, as in networkx's from_biadjacency_matrix."""
        if not (finite := np.isfinite(weights)).all():
            place = f"({rows[~finite][0]}, {columns[~finite][0]})"
            raise ValueError(f"entry {place} of the matrix is not finite")
        size, filled = sum(shape), weights != 0
        targets = columns[filled] + np.uint32(shape[0])
        return Edges(
            *(size, rows[filled], targets, weights[filled], False),
            nodes=range(size) if self.nodes is None else self.nodes,
            sides=[node >= shape[0] for node in range(size)],
            notes=["the rows and the columns of the matrix are two sides of nodes"],
        )

    def directions(self) -> tuple[bool, ...]:
        """As for a file, some options let a matrix be other than symmetric."""
        if self.settings.is_on("directed"):
            return (True,)
        lenient = any(map(self.settings.is_on, ("undirected", "simple", "bipartite")))
        return (False, True) if lenient else (False,)
