"""The manylinux wheel keeps to itself. bindings/python/test.sh installs it, and has it in `portable`."""

import json
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import modsdp
import pytest

LIBRARY = Path(modsdp.__file__).with_name("libmodsdp.so")

# It prints the BLAS files that are loaded, NumPy's thread counts, and a product of NumPy's.
BESIDE_NUMPY = """
import ctypes, json, re, sys
if sys.argv[1] == "first":
    ctypes.CDLL(sys.argv[2], ctypes.RTLD_GLOBAL)
import numpy, threadpoolctl

def threads():
    return [pool["num_threads"] for pool in threadpoolctl.threadpool_info()]

threadpoolctl.threadpool_limits(2)
counts = [threads()]
if sys.argv[1] != "never":
    import modsdp
    ring = [(i, (i + step) % 40) for i in range(40) for step in (1, 2)]
    result = modsdp.solve(ring, progress=lambda _: counts.append(threads()))
    assert result.status == "optimal" and len(counts) > 1
counts.append(threads())
square = numpy.random.default_rng(0).random((300, 300))
loaded = re.findall(r"/\\S*(?:blas|lapack|gfortran)[^/\\s]*$", open("/proc/self/maps").read(), re.M)
print(json.dumps([sorted(set(loaded)), sorted(set(map(tuple, counts))), (square @ square).sum()]))
"""


def beside_numpy(order):
    command = [sys.executable, "-c", BESIDE_NUMPY, order, LIBRARY]
    return json.loads(subprocess.check_output(command))


@pytest.mark.parametrize("order", ["first", "second"])
def test_it_loads_no_blas_and_leaves_numpys_alone(order):
    alone = beside_numpy("never")
    assert alone[0] and alone[1] == [[2]]
    assert beside_numpy(order) == alone


def test_auditwheel_agrees_with_its_tag():
    [wheel] = Path("portable").glob("*.whl")
    command = [sys.executable, "-m", "auditwheel", "show", wheel]
    report = " ".join(subprocess.check_output(command, text=True).split())
    allowed = re.search(r'consistent with the following platform tag: "(\w+)"', report)
    assert wheel.stem.endswith(f"-{allowed[1]}")


def test_it_holds_the_notices_of_what_it_carries():
    [metadata] = LIBRARY.parents[1].glob("modsdp-*.dist-info")
    assert "University of Tennessee" in (metadata / "extra_metadata/LAPACK").read_text()
    assert "matrixmultiply" in (metadata / "extra_metadata/CRATES").read_text()


def test_its_licence_expression_covers_what_it_carries():
    named = set(distribution("modsdp").metadata["License-Expression"].split(" AND "))
    command = ["cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none"]
    root = Path(__file__).resolve().parents[2]
    crates = subprocess.check_output([*command, "--format={l}"], cwd=root, text=True)
    lapack = "BSD-3-Clause"
    for expression in {lapack, *crates.replace(" (*)", "").splitlines()}:
        for choices in expression.split(" AND "):
            assert named & set(re.findall(r"[\w.-]+", choices)), expression
