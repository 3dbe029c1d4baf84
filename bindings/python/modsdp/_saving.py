"""The files in which a solve keeps its proof and its partition."""

import os
import tempfile
from dataclasses import dataclass

import numpy as np

from ._graph import Graph
from ._library import FilePath, c_path, check, library
from ._options import Settings
from ._result import Result


@dataclass(frozen=True)
class Files:
    certificate: FilePath | None = None
    output: FilePath | None = None

    def c_paths(self) -> list[bytes | None]:
        paths = self.certificate, self.output
        return [None if path is None else c_path(path) for path in paths]

    def check(self, settings: Settings, **inputs: object) -> None:
        """`inputs` are the call's arguments, of which any may be a path."""
        if self.certificate is not None and not settings.is_on("keep_certificate"):
            raise ValueError("certificate= needs keep_certificate=True")
        for name, improves in ("certificate", "resume"), ("output", "start"):
            path = getattr(self, name)
            for other, used in inputs.items():
                if other != improves and is_same_file(path, used):
                    raise ValueError(
                        f"cannot write {os.fspath(path)}: {name}= would replace {other}="
                    )
            if path is not None:
                check_writable(path)
            inputs[name] = path

    def save(self, graph: Graph, result: Result) -> list[str]:
        """It returns its failures, since an exception would lose the result."""
        failures = []
        for path, write in zip(self.c_paths(), (write_proof, write_partition)):
            try:
                if path is not None:
                    write(graph, result, path)
            except (OSError, MemoryError) as error:
                failures.append(str(error))
        return failures


def write_proof(_: Graph, result: Result, path: bytes) -> None:
    if result._certificate is None:
        raise MemoryError(f"cannot write {os.fsdecode(path)}: no memory for the proof")
    result._certificate.write(os.fsdecode(path))


def write_partition(graph: Graph, result: Result, path: bytes) -> None:
    labels = np.array(result.membership, np.uint32)
    arguments = graph._handle, path, labels.ctypes, labels.size
    check(library.modsdp_partition_write(*arguments))


def check_writable(path: FilePath) -> None:
    """The library replaces a file by way of a draft beside it."""
    try:
        if os.path.isfile(path) or os.path.isdir(path):
            open(path, "ab").close()
        if os.path.isfile(path) or not os.path.exists(path):
            tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise type(error)(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def is_same_file(one: object, other: object) -> bool:
    kinds = str, os.PathLike
    if not isinstance(one, kinds) or not isinstance(other, kinds):
        return False
    is_stream = os.path.exists(one) and not os.path.isfile(one)
    return not is_stream and os.path.realpath(one) == os.path.realpath(other)
