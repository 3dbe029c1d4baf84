"""What the wheel and the archive hold and need, and the wheel in the other system's Python."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import test_command as native
from foreign import (
    COMMAND,
    FOREIGN_NAME,
    IS_WINDOWS,
    LIBRARY,
    PACKAGES,
    PLATFORM,
    PREFIX,
    ROOT,
    emulate,
)
from test_command import KARATE, hard, in_scratch_folder  # noqa: F401

PYTHON = ROOT / f"target/cross/python-{PLATFORM}"
WINDOWS = r"(kernel32|ntdll|advapi32|userenv|ws2_32|bcryptprimitives|api-ms-win-[\w-]+)\.dll"
GLIBC = r"(ld-linux-aarch64|lib(c|m|dl|pthread|rt|util))\.so\.\d"

IN_PYTHON = """
import json, signal, sys
import modsdp

def press(_):
    signal.raise_signal(signal.SIGINT)
    return True  # A signal that is lost then fails the test, and does not hang it.

# A shell starts its background jobs with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
graph, proof, hard = sys.argv[1:]
result = modsdp.solve(graph, time_limit=float("inf"))
result.certificate.write(proof)
try:
    modsdp.solve(hard, time_limit=float("inf"), progress=press)
except modsdp.Interrupted as stopped:
    print(json.dumps([result.status, stopped.result.status]))
"""


def binutils(tool, *words):
    return subprocess.check_output([os.environ["MODSDP_TOOLS"] + tool, *words], text=True)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Pip refuses a wheel whose tag does not suit the platform."""
    folder = tmp_path_factory.mktemp("installed")
    tag = "win_amd64" if IS_WINDOWS else "manylinux_2_17_aarch64"
    flags = ["--quiet", "--no-index", "--no-deps", "--platform", tag, "--target", folder]
    subprocess.run([sys.executable, "-m", "pip", "install", *flags, *PACKAGES.glob("*.whl")], check=True)
    return folder


@pytest.mark.parametrize("file", [COMMAND, LIBRARY], ids=["command", "library"])
def test_it_needs_only_the_systems_libraries(file):
    tables = binutils("objdump", "-p", file)
    needed = re.findall(r"(?:DLL Name:|NEEDED) +(\S+)", tables)
    assert needed
    for name in needed:
        assert re.fullmatch(WINDOWS if IS_WINDOWS else GLIBC, name.lower()), name
    assert all(int(minor) <= 17 for minor in re.findall(r"GLIBC_2\.(\d+)", tables))


def test_the_static_library_keeps_its_lapack_to_itself():
    symbols = binutils("nm", "--extern-only", PREFIX / "lib/libmodsdp.a")
    assert " T carried_dpotrf_\n" in symbols
    assert re.findall(r" [a-z][a-z0-9]*_$", symbols, re.MULTILINE) == []


def test_both_hold_the_notices_of_what_they_carry(installed):
    notices = {"LAPACK": "University of Tennessee", "CRATES": "matrixmultiply"}
    if IS_WINDOWS:
        notices |= {"MINGW-W64": "mingw-w64 project", "CRATES": "windows-sys"}
    for folder in (PREFIX / "share/doc/modsdp", *installed.glob("*.dist-info/extra_metadata")):
        for name, words in notices.items():
            assert words in (folder / name).read_text()


def test_the_wheel_holds_the_command(installed):
    assert (installed / "bin" / COMMAND.name).read_bytes() == COMMAND.read_bytes()


def test_the_wheel_solves_and_takes_ctrl_c(installed, hard):  # noqa: F811
    graph, proof = f"{FOREIGN_NAME}.txt", f"{FOREIGN_NAME}.json"
    shutil.copy(KARATE, graph)
    Path("script.py").write_text(IN_PYTHON)
    folders = (";" if IS_WINDOWS else ":").join(map(str, [installed, PYTHON / "packages"]))
    python = PYTHON / ("python.exe" if IS_WINDOWS else "bin/python")
    done = emulate(
        python, "script.py", graph, proof, hard, input="", env=os.environ | {"PYTHONPATH": folders}
    )
    assert json.loads(done.stdout) == ["optimal", "interrupted"]
    assert native.report("verify", KARATE, proof)["status"] == "optimal"
