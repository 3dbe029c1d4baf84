"""Pictures of a profile and of a significance, and the fading of nodes by margin."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import AutoLocator, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import NDArray

from . import _drawing as drawing
from ._answers import Margins, Plateau, Profile, Significance

# The share of the range that a piece needs for each digit of its number.
WIDTH_OF_DIGIT = 0.02
SEGMENTS = 24
# Between these ratios of the range's ends, the ticks stand at 1, 2 and 5.
LEAST_FACTOR_TICKED_BY_DECADE, MOST_FACTOR_FINELY_TICKED = 5, 1000
# Each plateau takes this share of the height.
MOST_PLATEAUS, PLATEAU_ROW, PLATEAU_COLOUR = 3, 0.075, "C2"
# How much of its colour a node with no margin keeps.
FAINTEST = 0.08
# Without a loss of the user's, a node is solid from this share of the partition's value.
FIRM_SHARE = 0.01


def profile(found: Profile, *, ax: Axes | None = None) -> Axes:
    """The best value at each resolution, on a log scale unless the range starts at 0.

    Each piece is a band with its number of communities, and the three best plateaus are
    bars above, solid if they stand out. A bound shows where it leaves a gap.
    """
    drawing.expect(found, Profile, "found")
    pieces, ax = found.pieces, drawing.axes(ax)
    low, high = pieces[0].low, pieces[-1].high
    if low > 0:
        ax.set_xscale("log")
        steps = (1, 2, 5) if high < MOST_FACTOR_FINELY_TICKED * low else (1,)
        if high < LEAST_FACTOR_TICKED_BY_DECADE * low:
            ax.xaxis.set_major_locator(AutoLocator())
        else:
            ax.xaxis.set_major_locator(LogLocator(subs=steps))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())
    ax.set(xlim=(low, high), xlabel="resolution", ylabel="modularity")
    for row, piece in enumerate(pieces):
        ax.axvspan(piece.low, piece.high, fc="0.97" if row % 2 else "0.92", zorder=0)
        left, right = shares_of_width(ax, piece.low, piece.high)
        count = str(piece.community_count)
        if right - left > WIDTH_OF_DIGIT * len(count):
            middle = (left + right) / 2
            ax.text(middle, 0.015, count, transform=ax.transAxes, ha="center", size=8)
    mark_plateaus(ax, found.plateaus[:MOST_PLATEAUS])

    lines = [("best partition", drawing.LOWER_COLOUR, [p.modularity for p in pieces])]
    verdict = "optimal at the dots" if found.points else "optimal throughout"
    if found.status != "optimal":
        bounds = [piece.upper_bound for piece in pieces]
        lines.append(("upper bound", drawing.UPPER_COLOUR, bounds))
        verdict = f"within {found.shortfall:.2g} of the best"
    places = between([piece[:2] for piece in pieces])
    for name, colour, ends in lines:
        ax.plot(places, between(ends), c=colour, label=name)
    if found.points:
        x, y = np.transpose([(p.resolution, p.modularity) for p in found.points])
        ax.scatter(x, y, 16, drawing.LOWER_COLOUR, clip_on=False)
    if len(lines) > 1:
        ax.legend(loc="lower left", bbox_to_anchor=(0, 0.06))
    bottom, top = ax.get_ylim()
    room = PLATEAU_ROW * len(found.plateaus[:MOST_PLATEAUS])
    ax.set_ylim(
        bottom - 0.05 * (top - bottom), top + (top - bottom) * room / (1 - room)
    )
    ax.set_title(f"Plateaus and pieces, {verdict}", size="medium")
    return ax


def between(ends: Sequence[tuple[float, float]]) -> NDArray[Any]:
    """Even steps between each pair, since a straight line bends on a log scale."""
    return np.concatenate([np.linspace(start, end, SEGMENTS) for start, end in ends])


def shares_of_width(ax: Axes, low: float, high: float) -> list[float]:
    points = (ax.get_xaxis_transform() - ax.transAxes).transform([(low, 0), (high, 0)])
    return list(points[:, 0])


def mark_plateaus(ax: Axes, plateaus: Sequence[Plateau]) -> None:
    """A bar for each, the best on top, with a name that stays within the axes."""
    for rank, plateau in enumerate(plateaus):
        left, right = shares_of_width(ax, plateau.low, plateau.high)
        height = 1 - PLATEAU_ROW * (rank + 0.85)
        alpha = 1 if plateau.stands_out else 0.35
        bar = Rectangle((left, height), right - left, 0.018, transform=ax.transAxes)
        bar.set(color=PLATEAU_COLOUR, alpha=alpha, linewidth=0)
        ax.add_artist(bar)
        span = f"{plateau.low:.2g} to {plateau.high:.2g}"
        name = f"{plateau.community_count} communities, {span}"
        edge, side = (left + 0.005, "left") if left < 0.5 else (right - 0.005, "right")
        ax.text(edge, height + 0.027, name, transform=ax.transAxes, ha=side, size=8)


def significance(found: Significance, *, ax: Axes | None = None) -> Axes:
    """Each null graph as a bar from its best partition to its bound, beside the observed
    value. A solve stops once it is on one side, so the bars are not tight."""
    drawing.expect(found, Significance, "found")
    nulls = np.array(sorted(null for null in found.nulls if np.isfinite(null).all()))
    lower, upper = nulls.reshape(-1, 2).T
    ranks, ax = np.arange(1, len(lower) + 1), drawing.axes(ax)
    ax.vlines(ranks, lower, upper, color="0.85")
    ax.plot(ranks, upper, ".", c=drawing.UPPER_COLOUR, ms=4, label="upper bound")
    ax.plot(ranks, lower, ".", c=drawing.LOWER_COLOUR, ms=4, label="best partition")
    ax.axhline(found.result.modularity, color="black", label="observed")
    ax.set(xlabel="null graphs, by their best partition", ylabel="modularity")
    if found.estimates and found.estimates.searched:
        label = "estimated mean"
        ax.axhline(found.estimates.mean, color="0.4", linestyle=":", label=label)
    count = len(found.nulls)
    ax.set_title(
        f"{found.below} of {count} below, p ≤ {count - found.below + 1}/{count + 1}"
    )
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.legend(loc="best")
    return ax


def solidity(found: Margins, loss: float | None) -> tuple[NDArray[Any], float]:
    """How much of its colour each node keeps, and the loss from which it keeps all."""
    loss = FIRM_SHARE * abs(found.result.modularity) if loss is None else loss
    margins = map(found.nodes.get, found.result.nodes)
    upper = np.array([margin.upper if margin else np.inf for margin in margins])
    shares = np.clip(upper / loss, 0, 1) if loss > 0 else upper > 0
    return FAINTEST + (1 - FAINTEST) * shares, loss
