"""The header's lists of errors and of names, against what the library does."""

import contextlib
import itertools
import re
from pathlib import Path

import modsdp
import numpy as np
import pytest
from modsdp._library import create, library
from modsdp._options import Settings
from modsdp._signatures import SIGNATURES, ShareCallback

HEADER = (Path(__file__).resolve().parents[3] / "include/modsdp.h").read_text("utf-8")
DECLARATION = r"/\*\*((?:(?!\*/).)*)\*/\s*[\w ]+[ *]modsdp_(\w+)\("
COMMENTS = {name: text for text, name in re.findall(DECLARATION, HEADER, re.DOTALL)}
CODES = {
    int(n): name for name, n in re.findall(r"MODSDP_(?!STATUS)(\w+) = (\d+)", HEADER)
}

EDGES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
HALVES = [0, 0, 0, 1, 1, 1]
GETTERS = "result_number", "result_column"
REFUSALS = ValueError, TypeError, OSError, MemoryError


def calls(tmp_path):
    """Each public call, as a function of the graph and the options."""
    bound, proof = modsdp.bound(EDGES), modsdp.solve(EDGES[1:]).certificate
    junk = tmp_path / "junk.csv"
    junk.write_text('"')
    yield from (modsdp.solve, modsdp.bound, modsdp.margins)
    yield lambda g, **o: modsdp.significance(g, samples=1, **o)
    yield lambda g, **o: modsdp.judge(g, HALVES, **o)
    yield lambda g, **o: modsdp.score(g, HALVES, **o)
    yield lambda g, **o: modsdp.describe(g, HALVES, **o)
    yield lambda g, **o: modsdp.solve_range(g, 1, 2, **o)
    yield lambda g, **o: modsdp.profile(g, 0.5, 1, **o)
    yield lambda g, **o: modsdp.dual_bound(g, np.ones((6, 6)), **o)
    yield lambda g, **o: modsdp.verify(g, proof, **o)
    yield lambda g, **o: bound.round(**o)
    for path in (junk, tmp_path / "absent" / "file"):
        yield lambda g, path=path, **o: modsdp.solve(path, **o)
        yield lambda g, path=path, **o: modsdp.score(g, path, **o)
        yield lambda g, path=path, **o: modsdp.verify(g, path, **o)
        yield lambda g, path=path, **o: modsdp.solve(g, constraints=path, **o)
        yield lambda g, path=path, **o: modsdp.solve(g, fixed=path, **o)
    yield lambda g, **o: proof.write(path)


SITUATIONS = [
    (EDGES, {}),
    ([*EDGES, (0, 5, -1)], {}),
    (EDGES, {"cpm": True, "objective_matrix": True}),
    (EDGES, {"min_size": 4, "max_size": 5}),
    (EDGES, {"min_size": 2, "time_limit": 0}),
    (EDGES, {"memory_limit": 1e-6}),
    (EDGES, {"threshold": 0.1}),
    (EDGES, {"gap": -1}),
    ([(0, 1, {"cost": 2})], {"weight": "price"}),
]


def test_every_error_that_a_function_gives_is_in_its_list(tmp_path):
    seen = set()

    def record(code, function, _):
        if code != 0:
            seen.add((function.__name__.removeprefix("modsdp_"), CODES[code]))
        return code

    fallible = [name for name in SIGNATURES if f"modsdp_code modsdp_{name}(" in HEADER]
    for name in fallible:
        getattr(library, f"modsdp_{name}").errcheck = record
    try:
        for call, (graph, given) in itertools.product(calls(tmp_path), SITUATIONS):
            with contextlib.suppress(*REFUSALS):
                call(graph, threads=1, **given)
    finally:
        for name in fallible:
            del getattr(library, f"modsdp_{name}").errcheck
    assert {("solve_resumable", "INFEASIBLE"), ("round", "INVALID_OPTION")} <= seen
    listed = {name: COMMENTS[name].partition("Errors:")[2] for name in fallible}
    assert {(name, code) for name, code in seen if code not in listed[name]} == set()


def test_every_objective_and_user_of_an_option_is_listed():
    names = set()
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    flags = [o.name for o in modsdp.options().values() if o.type == "boolean"]
    for pair in itertools.combinations(flags, 2):
        with contextlib.suppress(ValueError):
            found = modsdp.solve(square, threads=1, **dict.fromkeys(pair, True))
            names.add(found.objective.removeprefix("signed "))
    assert "cpm" in names
    assert {n for n in names if f'"{n}"' not in COMMENTS["result_objective"]} == set()
    listed = re.findall(r"\w+", COMMENTS["option_info"].partition('"used_by"')[2])
    users = {user for o in modsdp.options().values() for user in o.used_by.split()}
    assert users <= set(listed)


@pytest.mark.parametrize(
    ("call", "arguments", "getter"),
    [
        ("solve", (), "result_number"),
        ("solve_bound", (), "bound_number"),
        *itertools.product(["margins_from"], [(None, 0)], GETTERS),
        *itertools.product(["significance_from"], [(None, 0, None, 0)], GETTERS),
        *itertools.product(["profile"], [(0.5, 1)], GETTERS),
        *itertools.product(["describe"], [(np.uint32(HALVES).ctypes, 6)], GETTERS),
    ],
)
def test_every_name_of_a_figure_is_listed(call, arguments, getter):
    graph, settings = modsdp.Graph(EDGES), Settings({"samples": 1, "threads": 1})
    if not call.startswith("solve"):
        arguments += ShareCallback(), None
    free = getattr(library, f"modsdp_{getter.split('_')[0]}_free")
    # The plain call documents the names of its variants.
    plain, function = call.removesuffix("_from"), getattr(library, f"modsdp_{call}")
    handle = create(free, function, graph._handle, settings.handle, *arguments)
    room = np.empty(1)
    outputs = (room.ctypes, 1) if getter == "result_column" else (room.ctypes,)
    assert getattr(library, f"modsdp_{getter}")(handle, b"?", *outputs) != 0
    names = library.modsdp_last_error().decode().split("is not one of ")[1].split(", ")
    comments = COMMENTS[getter] + COMMENTS[plain] + COMMENTS["profile_at"]
    assert [name for name in names if f'"{name}"' not in comments] == []
