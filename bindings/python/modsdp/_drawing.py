"""What the pictures share: axes, colours, a network's layout, and names that stay legible."""

import colorsys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from ._result import Result
from ._values import is_a

LOWER_COLOUR, UPPER_COLOUR = "C0", "C1"
# Up to this many nodes, or rows of a matrix, their names stay legible.
MOST_LABELS = 120
LABEL_SIZE, NUMBER_SIZE = 7, 10
# A name up to this length fits inside its node.
SHORT_NAME = 3

# Up to this many nodes the layout keeps distances, which takes cubic time.
MOST_NODES_BY_STRESS = 400
STRESS_ITERATIONS = 200
# The length of an edge between communities, where one inside has length 1.
OUTER_LENGTH = 2.5
# No two nodes are nearer than this share of the spacing of an even grid.
LEAST_SPACING = 0.55
SPREADING_ITERATIONS = 50

# Steps of this share of the circle of hues never return, and keep neighbours far apart.
GOLDEN_SHARE = (3 - 5**0.5) / 2
LIGHTNESSES = (0.72, 0.55, 0.84)

# Where a name may stand from its node, the best places first.
DIRECTIONS = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]


def axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    return ax or plt.figure(figsize=size, layout="constrained").add_subplot()


def colours(count: int) -> NDArray[Any]:
    """A row of red, green and blue for each community, light enough for black text."""
    if count <= 10:
        return np.array(0.3 + 0.7 * plt.colormaps["tab10"](np.arange(count))[:, :3])
    shades = (
        (k * GOLDEN_SHARE % 1, LIGHTNESSES[k % len(LIGHTNESSES)], 0.7)
        for k in range(count)
    )
    return np.array([colorsys.hls_to_rgb(*shade) for shade in shades])


def shades_from(lightest: float) -> Colormap:
    """Blues that begin at this share of the way from white to the darkest."""
    return ListedColormap(plt.colormaps["Blues"](np.linspace(lightest, 1, 64)))


def title(result: Result) -> str:
    count = len(result.communities)
    communities = "1 community" if count == 1 else f"{count} communities"
    verdict = "optimal" if result.status == "optimal" else f"gap {result.gap:.2%}"
    return f"{communities}, modularity {result.modularity:.4f}, {verdict}"


def label(node: Any) -> str:
    return str(node).replace("$", r"\$")  # matplotlib would read a formula.


def layout(communities: NDArray[Any], ends: NDArray[Any]) -> NDArray[Any]:
    """A point for each node, with the communities apart. `ends` has a row for each edge."""
    size = len(communities)
    points = discs(communities)
    if not 2 < size <= MOST_NODES_BY_STRESS:
        return points
    wanted = distances(communities, ends)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights)
    # Stress majorisation, after Gansner, Koren and North.
    for _ in range(STRESS_ITERATIONS):
        points = inverse @ pushes(points, weights * wanted)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    points /= np.ptp(points, axis=0).max()
    return spread(points, LEAST_SPACING / size**0.5)


def discs(communities: NDArray[Any]) -> NDArray[Any]:
    """Each community as a sunflower, on rings around the largest."""
    sizes = np.bincount(communities)
    members = np.split(np.argsort(communities, kind="stable"), np.cumsum(sizes)[:-1])
    points = np.empty(len(communities), complex)
    ring = outside = turned = 0.0
    for community in np.argsort(-sizes, kind="stable"):
        radius = sizes[community] ** 0.5 + 1
        if ring == 0 or turned + 2 * np.arcsin(radius / ring) > 2 * np.pi:
            ring, turned = (outside + radius if outside else 0), 0
            outside = ring + radius
        half_arc = np.arcsin(radius / ring) if ring else 0
        seeds = np.arange(sizes[community]) + 0.5
        disc = np.sqrt(seeds) * np.exp(2j * np.pi * GOLDEN_SHARE * seeds)
        points[members[community]] = disc + ring * np.exp(1j * (turned + half_arc))
        turned += 2 * half_arc
    return np.column_stack([points.real, points.imag])


def distances(communities: NDArray[Any], ends: NDArray[Any]) -> NDArray[Any]:
    """Shortest paths. Nodes with none between them are as far apart as any."""
    lengths = np.full((len(communities),) * 2, np.inf)
    first, second = ends.T
    inside = communities[first] == communities[second]
    lengths[first, second] = lengths[second, first] = np.where(inside, 1, OUTER_LENGTH)
    np.fill_diagonal(lengths, 0)
    for via in range(len(lengths)):
        np.minimum(lengths, lengths[:, [via]] + lengths[via], out=lengths)
    reachable = np.isfinite(lengths)
    return np.where(reachable, lengths, max(lengths[reachable].max(), OUTER_LENGTH))


def separations(points: NDArray[Any]) -> NDArray[Any]:
    x, y = points.T
    return np.array(np.hypot(x[:, None] - x, y[:, None] - y))


def pushes(points: NDArray[Any], strengths: NDArray[Any]) -> NDArray[Any]:
    """For each point, the sum of the unit vectors from the others, times `strengths`."""
    apart = separations(points)
    shares = np.divide(strengths, apart, out=np.zeros_like(apart), where=apart > 0)
    return np.array(shares.sum(1)[:, None] * points - shares @ points)


def spread(points: NDArray[Any], spacing: float) -> NDArray[Any]:
    for _ in range(SPREADING_ITERATIONS):
        points = points + pushes(points, (spacing - separations(points)).clip(0) / 3)
    return points


def name_nodes(
    ax: Axes, points: NDArray[Any], names: Sequence[str], radius: float
) -> None:
    """Writes each name beside its node, whose `radius` is in points, where it covers no
    other name or node. Earlier names choose first, and one with no place is left out."""
    figure = ax.figure.figure
    figure.draw_without_rendering()
    per_point = figure.dpi / 72
    centres = ax.transData.transform(points) / per_point
    middle = ax.bbox.get_points().mean(0) / per_point
    reach = ax.bbox.width / per_point / 2
    # A box is its centre, and half its width and height.
    taken = np.column_stack([centres, np.full_like(centres, 0.8 * radius)])
    for point, centre, name in zip(points, centres, names):
        text = ax.annotate(
            name,
            point,
            (0, 0),
            textcoords="offset points",
            size=LABEL_SIZE,
            ha="center",
            va="center",
            zorder=4,
            in_layout=False,
        )
        half = np.array(text.get_window_extent().size) / per_point / 2 + (1, 0)
        for direction in np.array(DIRECTIONS):
            offset = direction * (half + radius / np.hypot(*direction) * 1.15)
            overlaps = abs(taken[:, :2] - centre - offset) < taken[:, 2:] + half
            is_inside = abs(centre + offset - middle)[0] + half[0] <= reach
            if is_inside and not overlaps.all(1).any():
                text.set_position(offset)
                taken = np.vstack([taken, [*(centre + offset), *half]])
                break
        else:
            text.remove()


def name_cells(ax: Axes, rows: Sequence[Any], columns: Sequence[Any]) -> None:
    """Names the rows and the columns of an image, where there is room."""
    ax.tick_params(length=0)
    width, height = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    for ticks, nodes, room, turn in (
        (ax.set_yticks, rows, height, 0),
        (ax.set_xticks, columns, width, 90),
    ):
        labels = [label(node) for node in nodes if len(nodes) <= MOST_LABELS]
        size = min(LABEL_SIZE + 1, 0.8 * room / max(len(nodes), 1))
        ticks(range(len(labels)), labels, size=size, rotation=turn)


def frame_blocks(
    ax: Axes, heights: NDArray[Any], widths: NDArray[Any], colour: str = UPPER_COLOUR
) -> None:
    """Frames the blocks along an image's diagonal."""
    top = left = -0.5
    for height, width in zip(heights.tolist(), widths.tolist()):
        if height and width:
            box = Rectangle((left, top), width, height, fill=False, clip_on=False)
            box.set(edgecolor=colour, linewidth=1.5, zorder=3)
            ax.add_patch(box)
        top, left = top + height, left + width


def number_blocks(
    ax: Axes, heights: NDArray[Any], widths: NDArray[Any], numbers: Iterable[int]
) -> None:
    """Writes each block's number to the right of the image. One that would cover the one
    before moves down by up to a line, or is left out."""
    line = NUMBER_SIZE * heights.sum() / (ax.bbox.height * 72 / ax.figure.dpi)
    middles, rights = heights.cumsum() - heights / 2 - 0.5, widths.cumsum() - 0.5
    free, margin = -np.inf, ax.get_yaxis_transform()
    for number, middle, right, area in zip(numbers, middles, rights, heights * widths):
        level = max(middle, free)
        if area and level <= middle + line:
            ax.text(
                1.01,
                level,
                str(number),
                transform=margin,
                size=NUMBER_SIZE,
                va="center",
            )
            # The line passes behind the cells, and shows only across empty ones.
            ax.hlines(middle, right, rights[-1], "0.6", ":", lw=0.8, zorder=-1)
            free = level + line


def expect(value: object, kind: type, argument: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(
            f"{argument} must be a modsdp.{kind.__name__}, not {type(value).__name__}"
        )


def points_of(positions: Any, nodes: Sequence[Any]) -> NDArray[np.float64]:
    """From a mapping by node, or from a row for each node in order."""
    if isinstance(positions, Mapping):
        if absent := [node for node in nodes if node not in positions]:
            raise ValueError(f"positions= lacks node {absent[0]!r}")
        positions = [positions[node] for node in nodes]
    elif is_a(positions, "pandas", "DataFrame"):
        return points_of(dict(zip(positions.index, positions.to_numpy())), nodes)
    refusal = ValueError(
        f"positions= needs an (x, y) for each of the {len(nodes)} nodes"
    )
    try:
        points = np.array(list(positions), float)
    except (TypeError, ValueError):
        raise refusal from None
    if points.shape != (len(nodes), 2) or not np.isfinite(points).all():
        raise refusal
    return points
