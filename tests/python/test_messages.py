"""The library names options through `option` in src/message.rs, so that hosts can spell them."""

import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
OPTIONS = re.findall(r"(?m)^    (\w+): \w+.* = ", (SOURCE / "options/table.rs").read_text())
TOKEN = re.compile(r"""//[^\n]*|'\\?"'|(option\()?"((?:[^"\\]|\\.)*)\"""", re.DOTALL)


def faults(code):
    for call, text in TOKEN.findall(code.split("#[cfg(test)]\nmod tests {")[0]):
        if call and text not in OPTIONS:
            yield f"there is no option {text}"
        for name in re.findall(r"\boption (\w+)", text):
            if name in OPTIONS:
                yield f'write option("{name}")'


def test_no_message_names_an_option_in_words_alone():
    # The command writes its own flags, and the table's help is no message.
    skipped = {"bin", "tests", "tests.rs", "table.rs"}
    paths = [p for p in SOURCE.rglob("*.rs") if skipped.isdisjoint(p.relative_to(SOURCE).parts)]
    assert [(p.name, fault) for p in paths for fault in faults(p.read_text("utf-8"))] == []


def test_faults_are_found():
    code = 'f("set option gap", option("gaps"), option("gap")); // "option gap"'
    assert list(faults(code)) == ['write option("gap")', "there is no option gaps"]
