"""Hands a table's columns to the library, which decides what they hold."""

import ctypes
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._library import Handle, last_error, library
from ._options import OptionValue, Settings
from ._recipes import Recipe, new_graph, node_names
from ._values import is_a, is_missing


class Texts:
    """Writes values as cells, so that different objects have different texts."""

    def __init__(self) -> None:
        self.objects: dict[Any, bytes] = {}
        self.taken: set[bytes] = set()

    def __call__(self, value: Any) -> bytes | None:
        if isinstance(value, str) and value.isprintable():
            return value.encode()
        if isinstance(value, (int, Integral, np.bool_)):
            return b"%d" % int(value)
        if is_missing(value):
            return None
        if isinstance(value, (float, Real, Decimal)):
            return repr(float(value) + 0.0).removesuffix(".0").encode()
        text = str(value).replace("\0", "\\0").encode(errors="backslashreplace")
        if not isinstance(value, Hashable):
            return text
        if value not in self.objects:
            if text in self.taken:
                text += b" #%d" % len(self.taken)
            self.objects[value] = text
            self.taken.add(text)
        return self.objects[value]

    def array(self, values: Iterable[Any]) -> ctypes.Array[ctypes.c_char_p]:
        texts: list[Any] = list(map(self, values))
        array = (ctypes.c_char_p * len(texts))()
        array[:] = texts
        return array


@dataclass
class Table(Recipe):
    header: list[Any]
    columns: list[list[Any]]
    index: Sequence[Any]
    options: dict[str, OptionValue]
    # The user's own list of the nodes.
    order: Sequence[Any] = field(default=())

    def build(self) -> Handle:
        texts, ends = Texts(), (ctypes.c_int32 * 2)()
        header, order = texts.array(self.header), texts.array(self.order)
        cells = texts.array(cell for column in self.columns for cell in column)
        # An index of numbers counts the rows, as they were before any filter.
        named = all(isinstance(label, str) for label in self.index)
        row_names = texts.array(self.index) if named else None
        table = header, len(header), cells, row_names, len(self.index)
        settings = Settings(self.options)
        function = library.modsdp_graph_from_table
        try:
            handle = new_graph(
                function, *table, order, len(order), settings.handle, ends
            )
        except ValueError:
            raise ValueError(last_error().spelled(self.index)) from None
        if ends[0] >= 0:
            values = [*self.columns[ends[0]], *self.columns[ends[1]], *self.order]
        elif self.order:
            raise ValueError("nodes= does not apply to a matrix, which names its own")
        else:
            values = [*self.header, *(self.index if named else self.columns[0])]
        if lists := [value for value in values if not isinstance(value, Hashable)]:
            raise ValueError(
                f"{lists[0]!r} cannot be a node; give each edge a row, as explode() does"
            )
        self.nodes = self.nodes_of(handle, {texts(value): value for value in values})
        self.layer_values = {texts(v) or b"": v for v in self.layer_column()}
        return handle

    def layer_column(self) -> list[Any]:
        """The column that option layer gives by name, or else by its number from 1."""
        wanted = str(self.options.get("layer"))
        numbers = range(1, len(self.header) + 1)
        named = [*zip(self.header, self.columns), *zip(numbers, self.columns)]
        return next((column for name, column in named if str(name) == wanted), [])

    def nodes_of(self, handle: Handle, values: dict[Any, Any]) -> list[Any] | None:
        """The user's values, unless the library had to make up names for two sides."""
        names = node_names(handle)
        if self.order and len(names) > len(self.order):
            extra = values.get(names[-1], names[-1].decode())
            raise ValueError(f"an edge has node {extra!r}, which nodes= lacks")
        if self.order:
            return list(self.order)
        return [values[n] for n in names] if values.keys() >= set(names) else None


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "DataFrame")


def frame_parts(frame: Any) -> tuple[list[Any], list[list[Any]], Sequence[Any]]:
    """The header, the columns and the index."""
    if is_a(frame, "polars", "DataFrame"):
        columns = [column.to_list() for column in frame.get_columns()]
        return frame.columns, columns, range(frame.height)
    filled = (c.astype(object).where(c.notna(), None) for _, c in frame.items())
    return list(frame.columns), [c.tolist() for c in filled], frame.index.tolist()
