"""Puts the C library and the command into the wheel.

Cargo builds them, unless scripts/package.sh has: it names their installation in MODSDP_PREFIX, and
the platform that they run on in MODSDP_PLATFORM.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


def build(root: str) -> tuple[Path, Path]:
    """The library and the command."""
    if not shutil.which("cargo"):
        raise RuntimeError("building modsdp needs Rust; see https://rustup.rs")
    command = ["cargo", "build", "--locked", "--release"]
    command += ["--message-format=json-render-diagnostics"]
    if os.environ.get("MODSDP_LAPACK"):
        command += ["--no-default-features", "--features=cli"]
    done = subprocess.run(command, cwd=root, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        raise RuntimeError(
            "cargo could not build modsdp, for the reason above. The build needs "
            "pkg-config and OpenBLAS (Debian: libopenblas-dev), or the link flags of "
            "another LAPACK in MODSDP_LAPACK."
        )
    messages = map(json.loads, done.stdout.splitlines())
    ours = [one for one in messages if one.get("target", {}).get("name") == "modsdp"]
    files = [Path(name) for one in ours for name in one.get("filenames", [])]
    return (
        next(file for file in files if file.suffix in (".so", ".dylib", ".dll")),
        next(Path(one["executable"]) for one in ours if one.get("executable")),
    )


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # It runs from the checkout, with the library in $MODSDP_LIBRARY.
        if platform := os.environ.get("MODSDP_PLATFORM"):
            prefix = Path(os.environ["MODSDP_PREFIX"])
            if platform.startswith("win"):
                library, command = prefix / "bin/modsdp.dll", prefix / "bin/modsdp.exe"
            else:
                library, command = prefix / "lib/libmodsdp.so", prefix / "bin/modsdp"
            for notice in (prefix / "share/doc/modsdp").iterdir():
                # Hatchling adds modsdp's own licences.
                if not notice.name.startswith("LICENSE"):
                    build_data["extra_metadata"][str(notice)] = notice.name
        else:
            library, command = build(self.root)
            # These need the system's BLAS, so they are not manylinux.
            platform = next(
                tag for tag in platform_tags() if not tag.startswith(("many", "musl"))
            )
        build_data["force_include"][str(library.resolve())] = f"modsdp/{library.name}"
        build_data["shared_scripts"][str(command)] = command.name
        build_data["pure_python"] = False
        # ctypes suits any Python.
        build_data["tag"] = f"py3-none-{platform}"
