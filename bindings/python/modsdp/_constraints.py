"""Hands constraints on nodes to the library."""

import os
import reprlib
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ._graph import Graph, PartitionLike
from ._host_rules import number_labels
from ._library import FilePath, c_path, c_text, check, library
from ._options import Settings
from ._partitions import labels_of
from ._tables import frame_parts, is_frame
from ._values import is_missing

ConstraintsLike: TypeAlias = Iterable[Any] | FilePath | None

ROW = 'a constraint is (node, node, "together" or "apart")'


class Copy(NamedTuple):
    """A file, whose name tells its format."""

    name: str
    content: bytes | None


def constrain(
    settings: Settings, graph: Graph, constraints: ConstraintsLike, fixed: PartitionLike
) -> None:
    if isinstance(constraints, (str, os.PathLike)):
        read(settings, graph, "constraints", constraints)
    elif constraints is not None:
        for kind, pairs in pairs_of(constraints, graph).items():
            add(settings, kind, pairs)
    if isinstance(fixed, (str, os.PathLike)):
        read(settings, graph, "fixed", fixed)
    elif fixed is not None:
        labels = labels_of(fixed, graph.nodes, partial=True, layering=graph._layering)
        nodes = [node for node, label in enumerate(labels) if not is_missing(label)]
        numbers, notes = number_labels([labels[node] for node in nodes])
        settings.notes += notes
        add(settings, "fixed", list(zip(nodes, numbers)))


def pairs_of(rows: Any, graph: Graph) -> dict[str, list[tuple[int, int]]]:
    if is_frame(rows):
        rows = zip(*frame_parts(rows)[1])
    positions = {node: position for position, node in enumerate(graph.nodes)}
    pairs: dict[str, list[tuple[int, int]]] = {"together": [], "apart": []}
    for row in rows:
        cells = list(row) if isinstance(row, Iterable) else []
        if len(cells) == 5 and graph.layers:
            cells = [tuple(cells[:2]), tuple(cells[2:4]), cells[4]]
        if len(cells) != 3 or str(cells[2]).lower() not in pairs:
            raise ValueError(f"{ROW}, not {row!r}")
        meant = in_each_layer(cells[0], cells[1], graph)
        for node in meant[0]:
            if node not in positions:
                raise ValueError(
                    f"a constraint has node {node!r}, which is not among the graph's "
                    f"nodes {reprlib.repr(list(graph.nodes))}"
                )
        pairs[str(cells[2]).lower()] += [(positions[i], positions[j]) for i, j in meant]
    return pairs


def in_each_layer(first: Any, second: Any, graph: Graph) -> list[tuple[Any, Any]]:
    """Two nodes without layers are constrained in each layer that has both."""
    layers_of = graph._layering.layers_of if graph._layering else {}
    if first not in layers_of or second not in layers_of:
        return [(first, second)]
    shared = [layer for layer in layers_of[first] if layer in layers_of[second]]
    if not shared:
        raise ValueError(
            f"a constraint has nodes {first!r} and {second!r}, which share no layer; "
            "give each as (node, layer)"
        )
    return [((first, layer), (second, layer)) for layer in shared]


def add(settings: Settings, kind: str, pairs: list[tuple[int, int]]) -> None:
    first, second = np.array(pairs, np.uint32).reshape(-1, 2).T.copy()
    arguments = c_text(kind), first.ctypes, second.ctypes, len(pairs)
    check(library.modsdp_options_constrain(settings.handle, *arguments))
    settings.constraints.append((kind, pairs))


def read(settings: Settings, graph: Graph, kind: str, path: FilePath) -> None:
    function = getattr(library, f"modsdp_options_read_{kind}")
    check(function(settings.handle, graph._handle, c_path(path)))
    # A pipe cannot be read again.
    content = Path(path).read_bytes() if os.path.isfile(path) else None
    settings.constraints.append((kind, Copy(Path(path).name, content)))


def repeat_constraints(settings: Settings, graph: Graph, given: list[Any]) -> None:
    """`given` is the `constraints` of other settings, which may be another machine's."""
    for kind, source in given:
        if not isinstance(source, Copy):
            add(settings, kind, source)
        elif source.content is None:
            raise ValueError(f"{kind}= was read from a pipe; give a file instead")
        else:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, source.name)
                path.write_bytes(source.content)
                read(settings, graph, kind, path)
