"""Runs the code in README.md and docs/, and compares what it prints with what the page shows.

    python tests/docs.py LANGUAGE...

c, cpp, rust   A block with a `main` is compiled against $MODSDP_LIB_DIR and run.
python, r      A page's blocks run as one script, with the package already installed.
"r bipartite"  The same for the blocks that need that package too.
console        Each `$ command` runs in bash; the lines below it are its output.

A block marked `text output` holds the output of the code block before it. In any output, `...`
stands for any text, and times such as `0.02 s` may differ. A block marked `LANGUAGE ignore` is not
run. Each page starts in a folder of its own, which holds examples_c/, karate.txt and the files of
DATA that the page names. Where one of those is missing the page is skipped, except in CI.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIB = Path(os.environ.get("MODSDP_LIB_DIR", ROOT / "target/debug"))
BIN = Path(os.environ.get("MODSDP_BIN", LIB / "modsdp"))
# Data that belongs to others, beside the checkout.
DATA = [
    ROOT.parent / "shared/multilayer/hospital_daily.edges",
    ROOT.parent / "shared/studies/brain_100.csv.gz",
    ROOT.parent / "shared/studies/pbmc700.mtx.gz",
]

FENCE = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = f"-Wall -Wextra -pedantic -Werror -I'{ROOT}/include' -L'{LIB}' -Wl,-rpath,'{LIB}' -lmodsdp -lm"
CRATE = f"-L '{LIB}/deps' --extern modsdp='{LIB}/libmodsdp.rlib'"
RUNNERS = {
    "c": f"cc -std=c99 code.c {LINK} -o code && ./code",
    "cpp": f"c++ -std=c++11 code.cpp {LINK} -o code && ./code",
    "rust": f"rustc --edition 2024 code.rust {CRATE} -o code && ./code",
    "python": "python code.python",
    "r": "Rscript code.r",
    "r bipartite": "Rscript 'code.r bipartite'",
}


def programs(page, language):
    """Each (code, expected output or None) of one language on a page."""
    blocks = FENCE.findall(page.read_text(encoding="utf-8"))
    found = []
    for (kind, code), (next_kind, output) in zip(blocks, [*blocks[1:], ("", "")]):
        if kind != language:
            continue
        if language == "console":
            for step in re.split(r"^\$ ", code, flags=re.MULTILINE)[1:]:
                found.append(tuple(re.split(r"(?<!\\)\n", step, maxsplit=1)))
        else:
            found.append((code, output if next_kind == "text output" else None))
    if language in ("python", "r", "r bipartite") and found:
        outputs = [output for _, output in found if output]
        return [("".join(code for code, _ in found), "...".join(["", *outputs, ""]))]
    return [item for item in found if language == "console" or "main(" in item[0]]


def matches(expected, actual):
    def plain(text):
        return " ".join(re.sub(r"\d+\.\d+ s\b", "TIME", text).split())

    pattern = ".*".join(
        re.escape(part.strip()) for part in plain(expected).split("...")
    )
    return re.fullmatch(pattern, plain(actual))


def passes(page, language, folder, code, expected):
    (folder / f"code.{language}").write_text(code, encoding="utf-8")
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", RUNNERS.get(language, code)],
        cwd=folder,
        env={**os.environ, "PATH": f"{BIN.parent}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    # A page may show a failure, if it shows the message too.
    shows_error = bool(expected) and expected.startswith("error:")
    actual = done.stderr if shows_error else done.stdout
    if (done.returncode != 0) == shows_error and (
        expected is None or matches(expected, actual)
    ):
        return True
    print(f"FAILED in {page.name}:\n{code}\n-- expected:\n{expected}\n-- got:")
    print(done.stdout + done.stderr)
    return False


def main(languages):
    outcomes = []
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        data = [path for path in DATA if path.name in page.read_text(encoding="utf-8")]
        if "CI" not in os.environ and not all(path.exists() for path in data):
            print(f"skipped {page.name}: its data is missing")
            continue
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            shutil.copytree(ROOT / "examples_c", folder / "examples_c")
            shutil.copy(ROOT / "examples_c/karate.txt", folder)
            for path in data:
                shutil.copy(path, folder)
            for language in languages:
                for code, expected in programs(page, language):
                    outcomes.append(passes(page, language, folder, code, expected))
    print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
