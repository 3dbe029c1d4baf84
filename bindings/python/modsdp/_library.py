"""Loads the C library, and turns its codes into exceptions and its handles into objects."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from ._messages import Message
from ._signatures import SIGNATURES

FilePath: TypeAlias = str | os.PathLike[str]


class RejectedError(ValueError):
    """A certificate or a dual matrix does not prove what it claims."""


class InfeasibleError(ValueError):
    """No partition meets the constraints."""


# By modsdp_code. Any other code is a bug in the library.
EXCEPTIONS: dict[int, type[Exception]] = {
    1: ValueError,
    2: ValueError,
    3: OSError,
    4: ValueError,
    5: MemoryError,
    6: RejectedError,
    8: InterruptedError,
    9: InfeasibleError,
}


def load() -> ctypes.CDLL:
    names = {"darwin": "libmodsdp.dylib", "win32": "modsdp.dll"}
    bundled = Path(__file__).with_name(names.get(sys.platform, "libmodsdp.so"))
    try:
        # CDLL releases the GIL during each call.
        loaded = ctypes.CDLL(os.environ.get("MODSDP_LIBRARY") or str(bundled))
    except OSError as error:
        raise ImportError(
            f"modsdp could not load its C library: {error}. Install what is missing, "
            "or set MODSDP_LIBRARY to the library's path."
        ) from error
    for name, (returned, *parameters) in SIGNATURES.items():
        function = getattr(loaded, f"modsdp_{name}")
        function.restype, function.argtypes = returned, parameters
    return loaded


library = load()
__version__: str = library.modsdp_version().decode()


def check(code: int) -> None:
    """Raises a failed call's error. The message is kept by the thread that made the call."""
    if code != 0:
        raise EXCEPTIONS.get(code, RuntimeError)(last_error().spelled())


def last_error() -> Message:
    """The library's latest failure on this thread."""
    return Message(library.modsdp_last_error_parts().decode())


def c_text(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r} contains a null character")
    return text.encode()


def c_path(path: FilePath) -> bytes:
    """A file's name is bytes, which need not be UTF-8."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"{os.fspath(path)!r} contains a null character")
    return encoded


class Handle:
    """Owns a pointer from the library, and stands for it in calls."""

    def __init__(self, address: int | None, free: Callable[..., None]) -> None:
        self._as_parameter_ = ctypes.c_void_p(address)
        # At exit, a daemon thread may still be solving with it.
        weakref.finalize(self, free, address).atexit = False


def pointers(handles: Sequence[Handle]) -> ctypes.Array[ctypes.c_void_p]:
    """The caller keeps the handles alive."""
    return (ctypes.c_void_p * len(handles))(*(h._as_parameter_ for h in handles))


def create(
    free: Callable[..., None], function: Callable[..., int], *arguments: object
) -> Handle:
    """Calls a function whose last parameter receives a handle."""
    out = ctypes.c_void_p()
    check(function(*arguments, ctypes.byref(out)))
    return Handle(out.value, free)


def number(function: Callable[..., int], *arguments: object) -> float:
    """Calls a function whose last parameter receives a double."""
    out = ctypes.c_double()
    check(function(*arguments, ctypes.byref(out)))
    return out.value
