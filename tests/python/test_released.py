"""The command keeps the flags, JSON keys and table columns of commits 06bacd2 and 1325811.

tests/fixtures/released-command.txt lists them, and only ever grows. Run as a script, this file
prints those of the command in $MODSDP_BIN.
"""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

BIN = os.environ["MODSDP_BIN"]
FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
GRAPH = FIXTURES / "questions.txt"
NODES = set("abcdef")
COMMANDS = ["solve", "profile", "margins", "significance", "bound", "score", "verify", "export"]

# Later runs read what earlier ones wrote.
RUNS = {
    "solve": "solve --output solve.csv --certificate solve.json",
    "start": "solve --start solve.csv --max-communities 2",
    "range": "solve --max-communities 2..3",
    "profile": "profile --resolution 0.1..2 --output profile.csv",
    "margins": "margins --output margins.csv --certificate margins.json",
    "significance": "significance --samples 3 --output significance.csv",
    "bound": "bound --max-communities 3 --min-draws 10 --output bound.csv",
    "score": "score solve.csv",
    "verify": "verify solve.json",
    "findings": "verify margins.json",
}


def keys(value, path=""):
    """The path and type of each value. A list's entries, and a table of nodes, count as one."""
    if isinstance(value, dict):
        for key, entry in value.items():
            yield from keys(entry, f"{path}.{'NODE' if key in NODES else key}")
    elif isinstance(value, list):
        for entry in value:
            yield from keys(entry, f"{path}[]")
        if not value:
            yield path
    else:
        kinds = {bool: ":boolean", int: ":number", float: ":number", str: ":string"}
        yield path + kinds.get(type(value), "")
    if path:
        yield path


def interface(folder):
    def run(*words):
        return subprocess.check_output([BIN, *words], cwd=folder, text=True)

    found = {}
    for command in COMMANDS:
        flags = re.findall(r"^ +(?:-\w, )?(--[\w-]+)( <)?", run(command, "--help"), re.MULTILINE)
        found[f"flags/{command}"] = {flag + ("=" if value else "") for flag, value in flags}
    for name, words in RUNS.items():
        command, *rest = words.split()
        found[f"json/{name}"] = set(keys(json.loads(run(command, GRAPH, *rest, "--json"))))
    for table in sorted(Path(folder).glob("*.csv")):
        columns = table.read_text().splitlines()[0].split(",")
        found[f"columns/{table.stem}"] = {f"{at}:{name}" for at, name in enumerate(columns)}
    return found


def test_nothing_that_was_released_is_gone(tmp_path):
    found = interface(tmp_path)
    lines = map(str.split, (FIXTURES / "released-command.txt").read_text().splitlines())
    gone = [(place, name) for place, *names in lines for name in names if name not in found[place]]
    assert gone == []


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for place, names in interface(scratch).items():
            print(place, *sorted(n for n in names if not any(o.startswith(f"{n}:") for o in names)))
