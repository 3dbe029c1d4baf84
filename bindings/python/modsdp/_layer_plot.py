"""The picture of a partition in layers."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from numpy.typing import NDArray

from . import _drawing as drawing
from ._layers import ABSENT
from ._result import Result

# More communities than this cannot be told apart in a legend.
MOST_IN_LEGEND = 20
# Up to this many names of layers stand upright, if they are short.
MOST_UPRIGHT, SHORT_LAYER = 20, 4
INCHES_PER_ROW, LEAST_HEIGHT, MOST_HEIGHT = 0.115, 4.0, 12.0


def layers(result: Result, *, ax: Axes | None = None) -> Axes:
    """Nodes against layers, coloured by community, and white where a node is absent.

    The rows are grouped by the community that they are in most. Within a group, those
    that never leave it come first, and those that change alike stand together.
    """
    drawing.expect(result, Result, "result")
    cells = result.to_array()
    order = row_order(cells)
    height = np.clip(1.5 + INCHES_PER_ROW * len(order), LEAST_HEIGHT, MOST_HEIGHT)
    if len(order) > drawing.MOST_LABELS:
        height = 2 * LEAST_HEIGHT
    ax = drawing.axes(ax, (8.0, height))
    colours = drawing.colours(len(result.communities))
    ax.imshow(
        np.ma.masked_equal(cells[order], ABSENT),
        ListedColormap(colours),
        vmin=-0.5,
        vmax=len(colours) - 0.5,
        aspect="auto",
        interpolation="nearest",
    )
    if len(colours) <= MOST_IN_LEGEND:
        keys = [Patch(color=colour, label=str(k)) for k, colour in enumerate(colours)]
        if (cells[order] == ABSENT).any():
            keys.append(Patch(fc="white", ec="0.6", label="absent"))
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        ax.legend(handles=keys, title="community", frameon=False, **place)
    ax.set(title=drawing.title(result), xlabel="layer", ylabel="node")
    drawing.name_cells(ax, [result.physical_nodes[k] for k in order], result.layers)
    longest = max(len(str(layer)) for layer in result.layers)
    if len(result.layers) <= MOST_UPRIGHT and longest <= SHORT_LAYER:
        ax.tick_params("x", labelrotation=0)
    return ax


def row_order(cells: NDArray[Any]) -> list[int]:
    """The nodes that are in any layer, in the order that `layers` describes."""

    def key(row: int) -> tuple[Any, ...]:
        present = cells[row] != ABSENT
        usual = np.bincount(cells[row][present]).argmax()
        away = present & (cells[row] != usual)
        changes = np.where(away, cells[row], ABSENT)
        return usual, changes.tolist(), (~present).tolist()

    return sorted(np.flatnonzero((cells != ABSENT).any(1)).tolist(), key=key)
