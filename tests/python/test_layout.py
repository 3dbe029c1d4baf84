"""The source's imports keep the order of the folders in docs/architecture.md."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# The one use against the order, which the page explains.
EXCEPTION = ("run", "linalg")

NOT_CODE = re.compile(r"""//[^\n]*|'"'|"(?:[^"\\]|\\.)*\"""", re.DOTALL)
TESTS = re.compile(r"#\[cfg\(test\)\]\s*mod \w+ \{.*", re.DOTALL)
USE = re.compile(r"\b(pub(?:\([\w :]+\))? )?use ([^;]+);")
INNERMOST_GROUP = re.compile(r"([\w:]*)\{([^{}]*)\}")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def paths_of(tree):
    """The paths that a `use` declaration names."""

    def spread(group):
        items = filter(None, group[2].split(","))
        return ",".join(group[1] + item for item in items)

    tree = re.sub(r" as \w+|\s", "", tree)
    while "{" in tree:
        tree = INNERMOST_GROUP.sub(spread, tree)
    return [path.removesuffix("::self").removesuffix("::*") for path in tree.split(",")]


def circles(uses):
    """Takes each circle out of `uses` as it is found."""
    while True:
        try:
            return TopologicalSorter(uses).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
            uses[circle[0]].remove(circle[1])
            yield circle


class Crate:
    """`files` has each file's text by its module, such as ("io", "text"); () is the root."""

    def __init__(self, files):
        self.files = files
        self.named = {module: [] for module in files}
        self.exports = {}
        for module, text in files.items():
            code = TESTS.sub("", NOT_CODE.sub("", text))
            for public, tree in USE.findall(code):
                for path in filter(
                    None, (self.absolute(module, p) for p in paths_of(tree))
                ):
                    if public:
                        self.exports[(*module, path[-1])] = path
                    self.named[module].append((path, bool(public)))
            for path in PATH.findall(USE.sub("", code)):
                if path := self.absolute(module, path):
                    self.named[module].append((path, False))

    def absolute(self, module, path):
        """None for a path outside the crate."""
        parts = path.removeprefix("self::").split("::")
        if parts[0] == "crate":
            return tuple(parts[1:])
        ups = parts.count("super")
        if ups or (*module, parts[0]) in self.files:
            return (*module[: len(module) - ups], *parts[ups:])
        return None

    def home(self, path, follow=True):
        """The module that defines an item, or with `follow` off, the one it is taken from."""
        length = max(k for k in range(len(path) + 1) if path[:k] in self.files)
        original = self.exports.get(path[: length + 1])
        return self.home(original) if follow and original else path[:length]

    def faults(self, shared, layers):
        folders = {module[0] for module in self.files if module}
        for folder in sorted(folders ^ {*shared, *layers}):
            yield f"{folder} is in the source or in the table, and not in both"
        uses = {module: set() for module in self.files}
        for module in filter(None, self.files):
            name, folder = "/".join(module), module[0]
            above = layers[: layers.index(folder)] if folder in layers else []
            allowed = (folder, *shared, *above)
            for path, is_export in self.named[module]:
                if not self.home(path, follow=False):
                    yield f"{name} imports {path[0]} through the crate's root"
                elif path[0] not in allowed and (folder, path[0]) != EXCEPTION:
                    yield f"{name} uses {path[0]}, which is not above it"
                # A folder's own file is above its children and may lend them its items.
                home = self.home(path)
                if not is_export and home != module[: len(home)]:
                    uses[module].add(home)
        for circle in circles(uses):
            yield "a circle of imports: " + " -> ".join(map("/".join, circle))


def test_the_source_keeps_the_documented_order():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    introduction, table = page.split("\n## ")[0].split("\n|", 1)
    shared = re.findall(r"`(\w+)(?:/|\.rs)`", introduction)
    layers = re.findall(r"^\| `(\w+)(?:/|\.rs)` \|", table, re.MULTILINE)
    files = {}
    for file in (ROOT / "src").rglob("*.rs"):
        parts = file.relative_to(ROOT / "src").with_suffix("").parts
        if parts[0] != "bin" and "tests" not in parts:
            module = parts[:-1] if parts[-1] in ("mod", "lib") else parts
            files[module] = file.read_text(encoding="utf-8")
    faults = sorted(set(Crate(files).faults(shared, layers)))
    assert not faults, "\n".join(faults)


SOUND = {
    (): "pub use high::Top;",
    ("error",): "",
    ("low",): "mod a; mod b; pub(crate) use a::A; pub(crate) use b::B;",
    (
        "low",
        "a",
    ): 'use super::b::B; // use crate::high::Top;\nconst S: &str = "crate::Top";',
    ("low", "b"): "use crate::error::{self, Error};",
    ("high",): "use crate::{error::Error, low::{A, B}};",
}


@pytest.mark.parametrize(
    ("module", "code", "fault"),
    [
        (("low", "b"), "", None),
        (("low", "b"), "use crate::{error::Error, high::Top};", "uses high"),
        (("error",), "fn f() { crate::low::g() }", "uses low"),
        (("high",), "use crate::Top;", "through the crate's root"),
        (("high",), "use super::Top;", "through the crate's root"),
        (("low", "b"), "use super::A;", "a circle"),
        (("extra",), "", "not in both"),
    ],
)
def test_each_kind_of_fault_is_found(module, code, fault):
    found = list(Crate({**SOUND, module: code}).faults(["error"], ["low", "high"]))
    assert any(fault in each for each in found) if fault else not found


def test_the_command_has_no_circle_of_imports():
    files = {
        () if file.stem == "main" else (file.stem,): file.read_text(encoding="utf-8")
        for file in (ROOT / "src/bin/modsdp").glob("*.rs")
    }
    # Its files have no order, so each may use any other.
    faults = list(Crate(files).faults([module[0] for module in files if module], []))
    assert not faults, "\n".join(faults)
