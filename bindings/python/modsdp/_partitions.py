"""Turns the ways in which people hold a partition into one label for each node."""

import reprlib
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._host_rules import number_labels
from ._layers import Layering
from ._options import Settings
from ._result import Result
from ._tables import frame_parts, is_frame
from ._values import is_a, is_missing


def membership_of(partition: Any, nodes: Sequence[Any]) -> NDArray[np.uint32]:
    return numbered(labels_of(partition, nodes), nodes)


def numbered(
    labels: list[Any], nodes: Sequence[Any], settings: Settings | None = None
) -> NDArray[np.uint32]:
    for node, label in zip(nodes, labels):
        if is_missing(label):
            raise ValueError(f"node {node!r} has no community: its label is {label}")
    membership, notes = number_labels(labels)
    if settings is not None:
        settings.notes += notes
    return np.array(membership, np.uint32)


def labels_of(
    partition: Any,
    nodes: Sequence[Any],
    partial: bool = False,
    layering: Layering | None = None,
) -> list[Any]:
    """In a `partial` partition, a node that is left out has the label None."""

    def named(pairs: Iterable[tuple[Any, Any]]) -> list[Any]:
        return by_node(layering.spread(pairs) if layering else pairs, nodes, partial)

    if layering and isinstance(partition, np.ndarray) and partition.ndim == 2:
        return layering.labels(partition)
    if isinstance(partition, Result):
        return named(zip(partition.nodes, partition.membership))
    if isinstance(partition, Mapping) or is_a(partition, "pandas", "Series"):
        return named(partition.items())
    if is_frame(partition):
        return named(rows_of(partition, nodes, layering))
    if is_a(partition, "igraph", "Clustering"):
        if (names := vertex_names(partition, nodes)) is not None:
            return by_node(zip(names, partition.membership), nodes)
        partition = partition.membership
    if not isinstance(partition, Iterable):
        raise TypeError(
            "a partition is a list of communities, a label for each node, a dict by "
            f"node or a path, not {type(partition).__name__}"
        )
    items = list(partition)
    if all(is_community(item) for item in items):
        return named(members(items))
    if any(is_community(item) for item in items):
        raise ValueError("the partition mixes communities with single labels")
    if len(items) != len(nodes):
        raise ValueError(f"{len(items)} labels were given for {len(nodes)} nodes")
    if are_shuffled_positions(nodes):
        warnings.warn(
            f"the labels were taken in the order of the nodes, {reprlib.repr(nodes)}, "
            "not by their numbers; a dict by node leaves no doubt",
            stacklevel=4,
        )
    return items


def rows_of(
    frame: Any, nodes: Sequence[Any], layering: Layering | None
) -> Iterable[tuple[Any, Any]]:
    """Each node of a data frame, with its label."""
    header, columns, index = frame_parts(frame)
    names = [str(name).lower() for name in header]
    if names.count("node") == names.count("community") == 1:
        keys: Iterable[Any] = columns[names.index("node")]
        if layering and "layer" in names:
            keys = zip(keys, columns[names.index("layer")])
        return zip(keys, columns[names.index("community")])
    if len(columns) == 1 and is_a(frame, "pandas", "DataFrame"):
        return zip(index, columns[0])
    known = set(layering.nodes if layering else nodes)
    lists_nodes = [len(set(c)) == len(c) and known.issuperset(c) for c in columns]
    if len(columns) == 2 and lists_nodes.count(True) == 1:
        return zip(*(columns if lists_nodes[0] else columns[::-1]))
    raise ValueError(
        'a partition in a data frame needs the columns "node" and "community", or two '
        f"columns of which just one lists the graph's nodes; this one has {header}"
    )


def are_shuffled_positions(nodes: Sequence[Any]) -> bool:
    """Whether the nodes are the numbers from 0 or 1 up, in another order."""
    if not all(isinstance(node, Integral) for node in nodes):
        return False
    rising = sorted(nodes)
    counts = any(rising == list(range(k, k + len(nodes))) for k in (0, 1))
    return counts and rising != list(nodes)


def vertex_names(clustering: Any, nodes: Sequence[Any]) -> list[Any] | None:
    """The names in the clustering's own igraph graph, if those are the nodes."""
    graph = getattr(clustering, "graph", None)
    attributes = [] if graph is None else graph.vs.attributes()
    for attribute in ("name", "_nx_name"):
        if graph is not None and attribute in attributes:
            names = list(graph.vs[attribute])
            if len(names) == len(nodes) and set(names) == set(nodes):
                return names
    return None


def warn_of_other_objective(partition: Any, settings: Settings) -> None:
    """leidenalg's partitions and igraph's clusterings know what they maximise."""
    if not is_a(partition, "igraph", "VertexClustering"):
        return
    kind = type(partition).__name__
    parameters = getattr(partition, "_modularity_params", {})
    resolution = getattr(partition, "resolution_parameter", None)
    if resolution is None:
        resolution = parameters.get("resolution", 1)
    is_cpm = kind.startswith("CPM")
    if kind.startswith(("RBER", "Significance", "Surprise")):
        advice = "which modsdp lacks"
    elif is_cpm != settings.is_on("cpm") or resolution != float(settings["resolution"]):
        advice = f"for which pass resolution={resolution}, cpm={is_cpm}"
    else:
        return
    message = f"this {kind} was found for another objective, {advice}"
    warnings.warn(message, stacklevel=4)


def is_community(item: object) -> bool:
    return isinstance(item, Collection) and not isinstance(item, (str, bytes))


def members(communities: list[Any]) -> Iterator[tuple[Any, int]]:
    for label, community in enumerate(communities):
        for node in community:
            yield node, label


def by_node(
    pairs: Iterable[tuple[Any, Any]], nodes: Sequence[Any], partial: bool = False
) -> list[Any]:
    known, labels = set(nodes), {}
    for node, label in pairs:
        if node not in known:
            raise ValueError(
                f"the partition has node {node!r}, which is not among the graph's "
                f"nodes {reprlib.repr(list(nodes))}"
            )
        if node in labels:
            raise ValueError(f"the partition has node {node!r} twice")
        labels[node] = label
    for node in nodes:
        if node not in labels and not partial:
            raise ValueError(f"the partition lacks node {node!r}")
    return [labels.get(node) for node in nodes]
