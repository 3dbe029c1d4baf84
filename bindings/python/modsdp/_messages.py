"""The library's errors and notes, with options as Python arguments."""

import json
from collections.abc import Sequence
from typing import Any


class Message:
    """One line of the fields that modsdp_last_error_parts describes."""

    def __init__(self, line: str) -> None:
        self.kind, self._start, *rest = line.split("\t")
        # Each has a role, a subject, the words for it, and the text that follows.
        self._parts = [rest[at : at + 4] for at in range(0, len(rest), 4)]

    @property
    def options(self) -> list[str]:
        """The names of the options that it mentions."""
        subjects = (part[1] for part in self._parts if part[0] == "option")
        return [subject.partition("=")[0] for subject in subjects]

    @property
    def plain(self) -> str:
        """As the library writes it."""
        return self._start + "".join(words + text for *_, words, text in self._parts)

    def spelled(self, row_labels: Sequence[Any] | None = None) -> str:
        spelled = self._start
        for role, subject, words, text in self._parts:
            if role == "option":
                words = argument(subject)
                # Settings that go together have only a space between them.
                text = ", " if text == " " else text
            elif role == "row" and row_labels is not None:
                words = repr(row_labels[int(subject)])
            spelled += words + text
        return spelled


def messages(lines: bytes) -> list[Message]:
    # splitlines would also split at the separators that Unicode adds, which a name may hold.
    return [Message(line) for line in lines.decode().split("\n") if line]


def spelled(lines: bytes) -> list[str]:
    return [message.spelled() for message in messages(lines)]


def argument(setting: str) -> str:
    name, equals, value = setting.partition("=")
    if setting == "weight=none":
        value = "None"
    elif value == "true":
        value = "True"
    elif value and not (value.isascii() and value.isdigit()):
        value = json.dumps(value, ensure_ascii=False)
    return name + equals + value
