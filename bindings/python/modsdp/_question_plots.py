"""Pictures of a profile and of a significance, and the fading of nodes by margin."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from . import _drawing as drawing
from ._answers import Margins, Profile, Significance

# A piece with less than this share of the range has no room for its number.
NARROWEST_NAMED = 0.025
# How much of its colour a node with no margin keeps.
FAINTEST = 0.08
# Without a loss of the user's, a node is solid from this share of the partition's value.
FIRM_SHARE = 0.01


def profile(found: Profile, *, ax: Axes | None = None) -> Axes:
    """The best value at each resolution. Each piece is a band with its number of
    communities, and wider plateaus are darker. A bound shows where it leaves a gap."""
    drawing.expect(found, Profile, "found")
    pieces, ax = found.pieces, drawing.axes(ax)
    low, high = pieces[0].low, pieces[-1].high
    widest = max(piece.high - piece.low for piece in pieces)
    for piece in pieces:
        width = piece.high - piece.low
        shade = 0.05 + 0.3 * width / widest
        ax.axvspan(piece.low, piece.high, fc=(drawing.LOWER_COLOUR, shade), ec="white")
        if width > NARROWEST_NAMED * (high - low):
            middle, top = piece.low + width / 2, ax.get_xaxis_transform()
            ax.text(
                middle, 0.95, str(piece.community_count), transform=top, ha="center"
            )
    ends = [end for piece in pieces for end in (piece.low, piece.high)]
    values = [value for piece in pieces for value in piece.modularity]
    ax.plot(ends, values, "o-", c=drawing.LOWER_COLOUR, ms=3, label="best partition")
    verdict = "optimal throughout"
    if found.status != "optimal":
        bounds = [bound for piece in pieces for bound in piece.upper_bound]
        ax.plot(ends, bounds, c=drawing.UPPER_COLOUR, label="upper bound")
        ax.legend(loc="lower left")
        verdict = f"within {found.shortfall:.2g} of the best"
    ax.margins(y=0.12)
    ax.set(xlim=(low, high), xlabel="resolution", ylabel="modularity")
    ax.set_title(f"Pieces and their numbers of communities, {verdict}", size="medium")
    return ax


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
    count = len(found.nulls)
    ax.set_title(
        f"{found.below} of {count} below, p ≤ {count - found.below + 1}/{count + 1}"
    )
    ax.legend(loc="lower right")
    return ax


def solidity(found: Margins, loss: float | None) -> tuple[NDArray[Any], float]:
    """How much of its colour each node keeps, and the loss from which it keeps all."""
    loss = FIRM_SHARE * abs(found.result.modularity) if loss is None else loss
    margins = map(found.nodes.get, found.result.nodes)
    upper = np.array([margin.upper if margin else np.inf for margin in margins])
    shares = np.clip(upper / loss, 0, 1) if loss > 0 else upper > 0
    return FAINTEST + (1 - FAINTEST) * shares, loss
