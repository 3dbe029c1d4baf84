"""Recipes for networks in layers: from a graph for each layer, or a layer for each edge."""

import ctypes
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Handle, library, pointers
from ._options import OptionValue, Settings
from ._recipes import Recipe, new_graph, node_names, set_names, set_sides
from ._tables import Texts
from ._values import check_nodes, names_of


@dataclass
class InLayers(Recipe):
    """Its `nodes` and `sides` are those of the nodes, and not of their states."""

    layers: list[Any]
    options: dict[str, OptionValue]

    def layer_names(self) -> tuple[ctypes.Array[ctypes.c_char_p], int]:
        texts = Texts()
        names = [texts(layer) or b"" for layer in self.layers]
        self.layer_values = dict(zip(names, self.layers))
        return (ctypes.c_char_p * len(names))(*names), len(names)


@dataclass
class Stack(InLayers):
    parts: list[Recipe]

    def build(self) -> Handle:
        handles = [part.build() for part in self.parts]
        listed = [
            part.nodes or [name.decode() for name in node_names(handle)]
            for part, handle in zip(self.parts, handles)
        ]
        self.nodes = tuple(dict.fromkeys(node for nodes in listed for node in nodes))
        places = {node: place for place, node in enumerate(self.nodes)}
        names = names_of(self.nodes) or [b"%d" % place for place in places.values()]
        for part, handle, nodes in zip(self.parts, handles, listed):
            check_nodes(nodes, len(node_names(handle)))
            if not part.is_numbered:
                set_names(handle, [names[places[node]] for node in nodes])
            given = self.sides and [self.sides[places[node]] for node in nodes]
            set_sides(handle, given or part.sides)
        self.notes = list(dict.fromkeys(n for part in self.parts for n in part.notes))
        settings = Settings(self.options)
        arguments = pointers(handles), *self.layer_names(), settings.handle
        return new_graph(library.modsdp_graph_stack, *arguments)


@dataclass
class LayeredEdges(InLayers):
    flat: Recipe
    edge_layers: NDArray[np.uint32]

    def build(self) -> Handle:
        handle, settings = self.flat.build(), Settings(self.options)
        self.nodes, self.notes = self.flat.nodes, self.flat.notes
        check_nodes(self.nodes or (), len(node_names(handle)))
        set_names(handle, names_of(self.nodes or ()))
        set_sides(handle, self.sides or self.flat.sides)
        edges = self.edge_layers.ctypes, None, self.edge_layers.size
        arguments = handle, *self.layer_names(), *edges, None, None, 0, settings.handle
        return new_graph(library.modsdp_graph_with_layers, *arguments)


def layered_edges(
    flat: Recipe, layers: Iterable[Any], options: dict[str, OptionValue]
) -> Recipe:
    """`layers` has the layer of each of the edges of `flat`."""
    numbers: dict[Any, int] = {}
    found = [numbers.setdefault(layer, len(numbers)) for layer in layers]
    edges = np.array(found, np.uint32)
    return LayeredEdges(list(numbers), options, flat, edges, unordered=flat.unordered)


def layer_axis(shape: tuple[int, ...], chosen: Any, two_sides: bool) -> int:
    """The axis of a three-way array along which the layers lie."""
    if chosen is not None:
        if chosen not in range(-3, 3):
            raise ValueError(
                f"for an array, layer= is an axis from 0 to 2, not {chosen!r}"
            )
        return int(chosen)
    possible = [k for k in range(3) if two_sides or shape[k - 1] == shape[k - 2]]
    if len(possible) == 1:
        return possible[0]
    cause = "each of its axes may be that of the layers"
    if not possible:
        cause = "no two of its axes are equally long, as a square matrix's are"
    raise ValueError(
        f"this array has shape {shape}, and {cause}; pass layer=0 if array[k] is a "
        "layer, or layer=2 if array[:, :, k] is"
        + ("" if possible else ", with bipartite=True for two kinds of node")
    )
