"""Asks the library how it would read the same attributes or labels in a file."""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ._library import check, last_error, library
from ._messages import spelled
from ._options import Settings


def c_texts(texts: Iterable[str]) -> ctypes.Array[ctypes.c_char_p]:
    escaped = (text.replace("\0", "\\0") for text in texts)
    encoded = [text.encode(errors="backslashreplace") for text in escaped]
    return (ctypes.c_char_p * len(encoded))(*encoded)


def is_number(value: Any) -> bool:
    """As in a file, text may be a number and a truth value is none."""
    try:
        return not isinstance(value, (bool, np.bool_)) and complex(value) is not None
    except (TypeError, ValueError, OverflowError):
        return False


def names_layers(name: Any) -> bool:
    return str(name).lower() == "layer"


def choose_weight(
    names: Iterable[Any],
    values_of: Callable[[Any], Iterable[Any]],
    wanted: Any,
    settings: Settings,
) -> tuple[Any, list[str]]:
    """The edge attribute that holds the weights, or None, and the notes on that.

    The attribute `wanted` counts whatever it holds, so that a bad weight is an error.
    So does one of layers, for the note that they add up.
    """
    numeric = [
        name
        for name in names
        if name == wanted or names_layers(name) or any(map(is_number, values_of(name)))
    ]
    chosen, notes = ctypes.c_int32(), ctypes.c_char_p()
    arguments = c_texts(map(str, numeric)), len(numeric), settings.handle
    outputs = ctypes.byref(chosen), ctypes.byref(notes)
    try:
        check(library.modsdp_choose_weight(*arguments, *outputs))
    except ValueError:
        if "weight" not in last_error().options:
            raise
        others = f"; the edges have {', '.join(map(repr, numeric))}" if numeric else ""
        raise ValueError(f"no edge has a weight named {wanted!r}{others}") from None
    name = numeric[chosen.value] if chosen.value >= 0 else None
    return name, spelled(notes.value or b"")


def number_labels(labels: Sequence[Any]) -> tuple[list[int], list[str]]:
    """A number from 0 for each community's label, and the notes on that."""
    texts = list(dict.fromkeys(label for label in labels if isinstance(label, str)))
    found, notes = np.empty(len(texts), np.uint32), ctypes.c_char_p()
    arguments = c_texts(texts), len(texts), found.ctypes, ctypes.byref(notes)
    check(library.modsdp_number_labels(*arguments))
    firsts: dict[int, str] = {}
    same = {text: firsts.setdefault(n, text) for text, n in zip(texts, found.tolist())}
    numbers: dict[Any, int] = {}
    numbered = [numbers.setdefault(same.get(x, x), len(numbers)) for x in labels]
    return numbered, spelled(notes.value or b"")
