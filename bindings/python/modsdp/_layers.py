"""Which node and which layer each state node of a network stands for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Handle, check, library
from ._options import Settings
from ._recipes import Recipe, node_names

ABSENT = -1


@dataclass(frozen=True, eq=False)
class Layering:
    """`rows` and `columns` have each state's position in `nodes` and in `layers`."""

    nodes: tuple[Any, ...]
    layers: tuple[Any, ...]
    rows: NDArray[np.uint32]
    columns: NDArray[np.uint32]

    @cached_property
    def states(self) -> tuple[tuple[Any, Any], ...]:
        places = zip(self.rows.tolist(), self.columns.tolist())
        return tuple((self.nodes[row], self.layers[column]) for row, column in places)

    @cached_property
    def layers_of(self) -> dict[Any, list[Any]]:
        """The layers that each node is in."""
        found: dict[Any, list[Any]] = {node: [] for node in self.nodes}
        for node, layer in self.states:
            found[node].append(layer)
        return found

    def spread(self, pairs: Iterable[tuple[Any, Any]]) -> Iterator[tuple[Any, Any]]:
        """Gives the label of a node to each of its states."""
        for key, label in pairs:
            if key in self.layers_of:
                yield from (((key, layer), label) for layer in self.layers_of[key])
            else:
                yield key, label

    def array(self, membership: Sequence[int]) -> NDArray[np.int64]:
        cells = np.full((len(self.nodes), len(self.layers)), ABSENT, np.int64)
        cells[self.rows, self.columns] = membership
        return cells

    def labels(self, cells: NDArray[Any]) -> list[Any]:
        """Each state's entry in an array of nodes by layers, or None if it is -1."""
        if cells.shape != (len(self.nodes), len(self.layers)):
            raise ValueError(
                f"an array of communities has a row for each of the {len(self.nodes)} "
                f"nodes and a column for each of the {len(self.layers)} layers, but "
                f"this has shape {cells.shape}"
            )
        entries = cells[self.rows, self.columns].tolist()
        return [None if entry == ABSENT else entry for entry in entries]

    def flexibility(
        self, graph: Handle, membership: Sequence[int], settings: Settings
    ) -> dict[Any, float]:
        labels, shares = np.array(membership, np.uint32), np.empty(len(self.nodes))
        given = graph, labels.ctypes, labels.size, settings.handle
        check(library.modsdp_graph_flexibility(*given, shares.ctypes, shares.size))
        return dict(zip(self.nodes, shares.tolist()))


def read_layering(graph: Handle, recipe: Recipe) -> Layering | None:
    count = library.modsdp_graph_layer_count(graph)
    if count == 0:
        return None
    names = (library.modsdp_graph_layer_name(graph, layer) for layer in range(count))
    values = recipe.layer_values or {}
    layers = tuple(values.get(name, name.decode()) for name in names)
    nodes = recipe.nodes or [name.decode() for name in node_names(graph)]
    size = library.modsdp_graph_node_count(graph)
    rows, columns = np.empty((2, size), np.uint32)
    check(library.modsdp_graph_states(graph, rows.ctypes, columns.ctypes, size))
    return Layering(tuple(nodes), layers, rows, columns)
