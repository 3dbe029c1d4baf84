"""Options by name. Only the library knows their names, types and ranges."""

import ctypes
import difflib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, SupportsFloat, TypeAlias

from ._library import Handle, c_text, check, create, last_error, library

OptionValue: TypeAlias = SupportsFloat | str | None


class Option(NamedTuple):
    """A row of the library's table of options."""

    name: str
    type: str
    allowed: str
    default: str
    used_by: str
    help: str


def options() -> dict[str, Option]:
    """Describes every option that the calls take as a keyword argument."""

    def describe(index: int) -> Option:
        fields = (library.modsdp_option_info(index, c_text(f)) for f in Option._fields)
        return Option(*(field.decode() for field in fields))

    rows = map(describe, range(library.modsdp_option_count()))
    return {row.name: row for row in rows}


DEFAULTS = {name: option.default for name, option in options().items()}
USERS = {name: option.used_by.split() for name, option in options().items()}
READING = {name for name, users in USERS.items() if users == ["read"]}

# The arguments that are no options of the library's, also by their names in igraph,
# leidenalg and python-louvain.
ARGUMENTS = {
    "start": "start",
    "initial_membership": "start",
    "partition": "start",
    "constraints": "constraints",
    "fixed": "fixed",
    "is_membership_fixed": "fixed",
    "resume": "resume",
    "certificate": "certificate",
    "output": "output",
    "executor": "executor",
    "progress": "progress",
    "callback": "progress",
    "verbose": "verbose",
}
LEAST_SIMILARITY = 0.8
# The library writes 1e308 in full.
LONGEST_NUMBER = 320

# Whose options a call reads, in the words of `used_by`. Any other call reads those of
# "read" and "solve", and its own.
READS = {
    "score": ["read", "score"],
    "bound": ["read", "bound"],
    "dual_bound": ["read", "bound"],
    "describe": ["read", "score", "describe"],
    "round": ["round"],
}

Call: TypeAlias = Callable[..., Any] | None


def unknown_option(name: str, nearest: list[str], call: Call) -> str:
    """It suggests only what `call` uses. `nearest` is the library's suggestion, if any."""
    known = list(USERS)
    own = list(ARGUMENTS.values())
    if call is not None:
        reads = READS.get(call.__name__, ["read", "solve", call.__name__])
        known = [option for option in known if set(USERS[option]) & set(reads)]
        own = ["verbose", *inspect.signature(call).parameters]
    similar = difflib.get_close_matches(name, ARGUMENTS, 1, LEAST_SIMILARITY)
    meant = [ARGUMENTS[each] for each in similar] or nearest
    if meant and meant[0] != name and meant[0] in known + own:
        return f'unknown option "{name}"; did you mean {meant[0]}=?'
    refusal = f'unknown option "{name}"'
    if similar:
        refusal += f": this call takes no {meant[0]}=, as solve does"
    return f"{refusal}; the options are {', '.join(known)}"


class Settings:
    """The options of one call, checked by the library."""

    def __init__(self, given: Mapping[str, OptionValue], call: Call = None) -> None:
        # What the call decides on the user's behalf before the library runs.
        self.notes: list[str] = []
        # What another process needs to make the same options.
        self.texts: dict[str, str] = {}
        self.constraints: list[Any] = []
        self.handle: Handle = create(
            library.modsdp_options_free, library.modsdp_options_new
        )
        self.verbose = given.get("verbose")
        if self.verbose not in (None, False, True):
            raise ValueError(
                f"verbose= takes True, False or None, not {self.verbose!r}"
            )
        for name, value in given.items():
            if name == "verbose":
                continue
            if value is None:
                # As in networkx, weight=None ignores the weights.
                default = DEFAULTS.get(name.replace("-", "_"))
                value = "none" if name == "weight" else default
            text = c_text(str(value))
            code = library.modsdp_options_set(self.handle, c_text(name), text)
            if code != 0 and name.replace("-", "_") not in DEFAULTS:
                raise ValueError(unknown_option(name, last_error().options, call))
            check(code)
            self.texts[name.replace("-", "_")] = str(value)

    def __setitem__(self, name: str, value: object) -> None:
        check(library.modsdp_options_set(self.handle, c_text(name), c_text(str(value))))

    def __getitem__(self, name: str) -> str:
        """The value of a boolean, a number or a choice, as the library spells it."""
        value = ctypes.create_string_buffer(LONGEST_NUMBER)
        check(library.modsdp_options_get(self.handle, c_text(name), value, len(value)))
        return value.value.decode()

    def is_on(self, name: str) -> bool:
        return self[name] == "true"
