"""Single values of the user's: their classes, and their names in the library."""

import sys
from collections import Counter
from collections.abc import Sequence
from numbers import Number
from typing import Any

import numpy as np


def is_a(value: object, module: str, name: str) -> bool:
    """If a module has not been imported, no value is of its classes."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_missing(value: Any) -> bool:
    if isinstance(value, (float, np.floating)):
        return bool(np.isnan(value))
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def name_of(node: Any) -> str | None:
    """None for an object, whose text may hold an address that differs next time."""
    if isinstance(node, (str, Number)):
        return str(node)
    if isinstance(node, tuple):
        parts = [name for part in node if (name := name_of(part)) is not None]
        return f"({', '.join(parts)})" if len(parts) == len(node) else None
    return None


def names_of(nodes: Sequence[Any]) -> list[bytes] | None:
    """Names for messages, files and certificates; None where positions must serve."""
    names = [name_of(node) for node in nodes]
    texts = [n.encode(errors="replace") for n in names if n and "\0" not in n]
    return texts if len(set(texts)) == len(nodes) else None


def check_nodes(nodes: Sequence[Any], size: int) -> None:
    if len(nodes) != size:
        raise ValueError(f"{len(nodes)} names were given for {size} nodes")
    if len(set(nodes)) != size:
        raise ValueError(f"node {Counter(nodes).most_common(1)[0][0]!r} is named twice")
