"""The package keeps the names of commits 06bacd2 and 1325811, and opens what the latter pickled.

stored/names.txt lists the names, and only ever grows. Run as a script, this file prints those of
the installed package.
"""

import dataclasses
import inspect
import pickle
from pathlib import Path

import modsdp
import modsdp.plot
from pytest import approx

STORED = Path(__file__).with_name("stored")
PLOTS = ["network", "margins", "web", "matrix", "history", "caps"]


def parameters(function):
    """Each has its position too, if it may be given by position."""
    listed = inspect.signature(function).parameters.values()
    for at, each in enumerate(listed):
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{at}:{each.name}"
        yield each.name


def members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    ours = [base for base in kind.__mro__ if base.__module__.startswith("modsdp")]
    names = [field.name for field in fields]
    for base in ours:
        names += [*vars(base), *inspect.get_annotations(base)]
    return {name for name in names if not name.startswith("_")}


def interface():
    items = {name: getattr(modsdp, name) for name in modsdp.__all__}
    items |= {f"plot.{name}": getattr(modsdp.plot, name) for name in PLOTS}
    found = {}
    for name, item in items.items():
        found[name] = set(parameters(item)) if inspect.isfunction(item) else set()
        if inspect.isclass(item):
            fields = getattr(item, "_fields", ())
            found[name] = members(item) | {f"{at}:{f}" for at, f in enumerate(fields)}
            if issubclass(item, BaseException):
                found[name] |= {f"is:{base.__name__}" for base in item.__mro__[1:-1]}
            for member in sorted(members(item)):
                method = getattr(item, member, None)
                if inspect.isfunction(method) or inspect.ismethod(method):
                    found[f"{name}.{member}"] = set(parameters(method))
    return found


def test_no_released_name_is_gone():
    found = interface()
    for item, *names in map(str.split, (STORED / "names.txt").read_text().splitlines()):
        assert set(names) <= found[item], item


def test_what_the_second_release_pickled_loads_prints_and_verifies():
    stored = pickle.loads((STORED / "version-2.pickle").read_bytes())
    profile, margins, test = (stored[k] for k in ("profile", "margins", "significance"))
    results = [stored[kind] for kind in ("solved", "constrained", "rounded")]
    for result in [*results, stored["verified"], stored["range"][2], margins.result]:
        assert "modularity   0.357142857" in repr(result)
        assert result.communities == [set("abc"), set("def")]
    assert [piece.community_count for piece in profile.pieces] == [1, 2]
    assert profile.pieces[0].high == approx(2 / 7)
    assert margins.unique and len(margins.firm(0)) == 4
    assert margins.rival(margins.runner_up) != margins.result.membership
    assert len(test.nulls) == 3 and test.p_value >= 1 / 4
    for answer in (profile, margins, test):
        assert "network " in repr(answer) and len(answer.to_frame()) > 0
    for each in (*results, profile, margins, test):
        verdict = modsdp.verify(stored["graph"], each.certificate)
        assert verdict.upper_bound == approx(verdict.modularity, abs=1e-5)
    assert "upper_bound=0.357" in repr(stored["bound"])


if __name__ == "__main__":
    for item, names in interface().items():
        print(item, *sorted(names))
