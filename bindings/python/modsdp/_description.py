"""What `describe` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ._result import Result

if TYPE_CHECKING:
    import pandas


class Role(NamedTuple):
    """A node's place in a partition."""

    community: Any
    confidence: float
    """From 0 to 1, how surely it belongs there. It is an estimate, and no probability."""
    second: Any
    """The best other community that it has an edge to, or None."""
    participation: float
    """Guimerà and Amaral's coefficient: 0 if all its edges go to one community."""
    z: float
    """The standard score of its strength inside its community."""


class Community(NamedTuple):
    """A community's figures. `modularity` is what it adds to the partition's value."""

    size: int
    inner_weight: float
    outer_weight: float
    modularity: float
    share: float


@dataclass(frozen=True, eq=False, repr=False)
class Description:
    """A partition, node by node and community by community, under its own labels."""

    status: str
    """It is "scored", or else why there were fewer searches than 20."""
    roles: dict[Any, Role]
    community_table: dict[Any, Community]
    runs: int
    """The number of quick searches behind the confidences."""
    _scored: Result
    _words: str

    @property
    def modularity(self) -> float:
        return self._scored.modularity

    @property
    def flexibility(self) -> dict[Any, float] | None:
        """As in a `Result`."""
        return self._scored.flexibility

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each node, with its `Role`."""
        import pandas

        frame = self._scored.to_frame()
        for name, column in zip(Role._fields, zip(*self.roles.values())):
            # pandas would make floats of whole labels beside a missing one.
            frame[name] = pandas.array(list(column)) if name == "second" else column
        return frame

    def community_frame(self) -> "pandas.DataFrame":
        """A row for each community, with its `Community`."""
        import pandas

        rows = [(label, *row) for label, row in self.community_table.items()]
        return pandas.DataFrame(rows, columns=["community", *Community._fields])

    def __repr__(self) -> str:
        return self._words
