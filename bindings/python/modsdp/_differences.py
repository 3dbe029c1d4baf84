"""How the best partition differs from the user's."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple


class Match(NamedTuple):
    """The largest overlap of a community of either partition with one of the other."""

    start: Any
    """The user's label."""
    best: int
    size: int


@dataclass(frozen=True)
class Differences:
    """A community with several matches splits, or is a join."""

    matches: list[Match]
    moved: list[Any]
    """The nodes that are in no match."""

    @property
    def splits(self) -> dict[Any, list[int]]:
        """For each of the user's communities that splits, those that it goes into."""
        return several([(match.start, match.best) for match in self.matches])

    @property
    def joins(self) -> dict[int, list[Any]]:
        """For each of the best communities that is a join, the user's that it takes."""
        return several([(match.best, match.start) for match in self.matches])


def several(pairs: list[tuple[Any, Any]]) -> dict[Any, list[Any]]:
    partners = defaultdict(list)
    for key, partner in pairs:
        partners[key].append(partner)
    return {key: each for key, each in partners.items() if len(each) > 1}
