"""Proofs of upper bounds."""

import ctypes
import os
from typing import Any, Protocol, TypeAlias

from ._library import FilePath, c_path, check, create, library


class Certificate:
    """A proof of an upper bound. `bytes(certificate)` is its file's content."""

    def __init__(self, path: FilePath) -> None:
        """Reads a file, which may be gzipped. It proves nothing until it is verified."""
        free, read = library.modsdp_certificate_free, library.modsdp_certificate_read
        self._handle = create(free, read, c_path(path))

    @staticmethod
    def from_bytes(content: bytes) -> "Certificate":
        """Reads a file's content."""
        function = library.modsdp_certificate_from_bytes
        return make_certificate(function, bytes(memoryview(content)), len(content))

    def write(self, path: FilePath) -> None:
        """Writes a file, whole or not at all. A name that ends in .gz gets it gzipped."""
        check(library.modsdp_certificate_write(self._handle, c_path(path)))

    def __bytes__(self) -> bytes:
        size = library.modsdp_certificate_byte_count(self._handle)
        content = ctypes.create_string_buffer(size)
        check(library.modsdp_certificate_bytes(self._handle, content, size))
        return content.raw

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate.from_bytes, (bytes(self),)


class Proved(Protocol):
    @property
    def certificate(self) -> Certificate: ...


CertificateLike: TypeAlias = Certificate | Proved | FilePath


def as_certificate(proof: CertificateLike) -> Certificate:
    if isinstance(proof, Certificate):
        return proof
    if isinstance(proof, (str, os.PathLike)):
        return Certificate(proof)
    try:
        return proof.certificate
    except AttributeError as lack:
        if hasattr(type(proof), "certificate"):
            raise ValueError(f"this {type(proof).__name__} has {lack}") from None
        raise TypeError(
            f"a proof is a result, a Certificate or a path, not {type(proof).__name__}"
        ) from None


def make_certificate(function: Any, *arguments: object) -> Certificate:
    certificate = Certificate.__new__(Certificate)
    certificate._handle = create(library.modsdp_certificate_free, function, *arguments)
    return certificate
