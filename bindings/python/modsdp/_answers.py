"""What `profile`, `margins` and `significance` return."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ._certificate import Certificate
from ._result import Result

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """What the three have in common."""

    status: str
    """It is "optimal" if all is proved, or else why the call ended."""
    result: Result
    """The best partition; for a profile, that at its lowest resolution."""
    _words: str

    @property
    def certificate(self) -> Certificate:
        """The proof of the whole answer."""
        return self.result.certificate

    def __repr__(self) -> str:
        return f"{self.result!r}\n{self._words}"


class Piece(NamedTuple):
    """The best partition for the resolutions from `low` to `high`."""

    low: float
    high: float
    community_count: int
    modularity: tuple[float, float]
    """Its value at `low` and at `high`. It is linear between them."""
    upper_bound: tuple[float, float]
    """Bounds on every partition there. The line between them is a bound too."""
    membership: list[int]
    """The community of each of the result's `nodes`."""


class Plateau(NamedTuple):
    """A run of nearly equal pieces, from `low` to `high`. It is advice, and no proof."""

    low: float
    high: float
    resolution: float
    """The middle of the piece that stands for it."""
    community_count: int
    stands_out: bool
    """Whether it was seen to span a factor of 2 or more."""
    membership: list[int]


class Point(NamedTuple):
    """The best partition at one of a list of resolutions."""

    resolution: float
    community_count: int
    modularity: float
    upper_bound: float
    status: str
    membership: list[int]


@dataclass(frozen=True, eq=False, repr=False)
class Profile(Answer):
    """Every best partition for a range of resolutions."""

    pieces: list[Piece]
    shortfall: float
    """The most by which any partition beats its piece's, anywhere in the range."""
    plateaus: tuple[Plateau, ...] = ()
    """Ten at most, the widest on a log scale first."""
    points: tuple[Point, ...] = ()
    """One for each of `resolutions`, in rising order."""

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each piece, with its ends, its width and its communities."""
        import pandas

        rows = [(p.low, p.high, p.high - p.low, p.community_count) for p in self.pieces]
        return pandas.DataFrame(rows, columns=["low", "high", "width", "communities"])

    def __repr__(self) -> str:
        return self._words


@dataclass(frozen=True)
class Margin:
    """What the best partition loses that parts `node` from `anchor`, or joins the two if
    they are apart. It lies from `lower` to `upper`."""

    node: Any
    anchor: Any
    lower: float
    upper: float
    _moves: tuple[tuple[int, int], ...] = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Margins(Answer):
    """What it costs to part a node from its community, or to join two communities."""

    nodes: dict[Any, Margin]
    """A margin for each node but the anchors."""
    joins: list[Margin]
    runner_up: Margin | None
    """What the best other partition loses. A graph of one node has none."""

    @property
    def unique(self) -> bool:
        """Whether every other partition is proved to be worse."""
        return self.runner_up is None or self.runner_up.lower > 0

    def firm(self, loss: float) -> list[Any]:
        """The nodes that stay with their anchor in every partition that loses at most
        `loss`, as far as that is proved. Anchors are not listed."""
        return [node for node, margin in self.nodes.items() if margin.lower > loss]

    def rival(self, margin: Margin) -> list[int]:
        """The membership that shows `margin.upper`."""
        labels, position = list(self.result.membership), self.result.nodes.index
        if not margin._moves:
            old, new = labels[position(margin.node)], labels[position(margin.anchor)]
            return [new if label == old else label for label in labels]
        for node, community in margin._moves:
            labels[node] = community
        return labels

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each node: community, anchor, lower and upper. An anchor has NaN."""
        frame, nan = self.result.to_frame(), float("nan")
        margins = [
            self.nodes.get(node) or Margin(node, node, nan, nan, ())
            for node in self.result.nodes
        ]
        for name in ("anchor", "lower", "upper"):
            frame[name] = [getattr(margin, name) for margin in margins]
        return frame


class Estimates(NamedTuple):
    """What the best values found for `searched` null graphs suggest. None of it is proved,
    and a figure is NaN where there is too little to go by."""

    searched: int
    mean: float
    standard_deviation: float
    z_score: float
    seconds_to_finish: float
    """How much longer it would take to decide all null graphs."""


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Answer):
    """The best partition's value against those of null graphs."""

    p_value: float
    """Valid whatever the status, since an undecided null graph counts against it."""
    least_p_value: float
    """No further solving could bring `p_value` below this."""
    below: int
    """How many null graphs are proved to have no partition as good."""
    nulls: list[tuple[float, float]]
    """The best value found and a bound for each null graph; infinite if not begun."""
    null: str = "degrees"
    """The null model: "degrees", "shuffle", "totals" or "own"."""
    distinct_below: int | None = None
    """How many different graphs are among those `below`."""
    estimates: Estimates | None = None
    """It is None, as `distinct_below` is, only in an answer that an earlier modsdp saved."""

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each null graph, with its modularity and upper_bound."""
        import pandas

        return pandas.DataFrame(self.nulls, columns=["modularity", "upper_bound"])
