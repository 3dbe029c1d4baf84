"""The other system's packages and their emulator, as test.sh names them."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PLATFORM = os.environ["MODSDP_PLATFORM"]
IS_WINDOWS = PLATFORM.startswith("windows")
EMULATOR = os.environ["MODSDP_EMULATOR"].split()
PACKAGES = Path(os.environ["MODSDP_PACKAGES"])
PREFIX = PACKAGES / "unpacked"
COMMAND = PREFIX / "bin" / ("modsdp.exe" if IS_WINDOWS else "modsdp")
LIBRARY = PREFIX / ("bin/modsdp.dll" if IS_WINDOWS else "lib/libmodsdp.so")

# No single code page of Windows has all of these, and the last takes two units of UTF-16.
FOREIGN_NAME = "réseau сеть 网络 🐬"


def emulate(program, *words, status=0, **keywords):
    command = [*EMULATOR, program, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **keywords)
    assert done.returncode == status, done.stderr
    return done


def report(*words):
    return json.loads(emulate(COMMAND, *words, "--json").stdout)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{path} is missing")
    return path
