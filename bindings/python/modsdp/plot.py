"""Pictures, drawn by matplotlib. Each function draws on `ax` or a new figure, and returns
the axes. `pip install 'modsdp[plot]'` brings what they need."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import PowerNorm
from matplotlib.markers import MarkerStyle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from . import _drawing as drawing
from ._answers import Margins
from ._bound import Bound
from ._graph import Graph, GraphLike, prepare
from ._layer_plot import layers
from ._options import OptionValue
from ._partitions import membership_of
from ._question_plots import profile, significance, solidity
from ._result import Result

__all__ = [
    "caps",
    "correlations",
    "history",
    "layers",
    "margins",
    "matrix",
    "network",
    "profile",
    "significance",
    "web",
]

# In inches, for pictures that carry names.
_LARGE = (8.0, 6.5)
# A gap below this share of the bound is the arithmetic's, and counts as closed.
_CLOSED = 1e-9


def network(
    graph: GraphLike,
    result: Result,
    *,
    positions: Mapping[Any, Any] | ArrayLike | None = None,
    ax: Axes | None = None,
    **options: OptionValue,
) -> Axes:
    """The network, coloured by community. Edges between communities are faint, and
    negative ones are left out, as is a name that finds no free place. In a bipartite
    result, the nodes of the second side are squares.

    `positions` maps each node to (x, y), or has a row for each node in order; the default
    keeps the communities apart. `options` say how to read the graph.
    """
    graph = _read(graph, result, options)
    communities = membership_of(result, graph.nodes)
    ends, weights = _edges(graph)
    links = ends[(weights != 0) & (ends[:, 0] != ends[:, 1])]
    has_sides = "bipartite" in result.objective and len(links) > 0
    is_square = _sides(graph, links) if has_sides else None
    ends = ends[weights > 0]
    inside = communities[ends[:, 0]] == communities[ends[:, 1]]
    if positions is None:
        points = drawing.layout(communities, ends)
    else:
        points = drawing.points_of(positions, graph.nodes)

    ax = drawing.axes(ax, _LARGE)
    thinning = min(1, 20 / max(len(ends), 1) ** 0.5)
    names = [drawing.label(name) for name in result._names(graph.nodes)]
    named = len(names) <= drawing.MOST_LABELS
    colours = drawing.colours(int(communities.max()) + 1)[communities]
    # Among many small nodes, grey edges would drown the communities' colours.
    inner: Any = "0.65" if named else colours[ends[inside, 0]]
    for chosen, colour, width in ((~inside, "0.87", 0.7), (inside, inner, 0.9)):
        segments = list(points[ends[chosen]])
        lines = LineCollection(segments, colors=colour, linewidths=width * thinning)
        ax.add_collection(lines)
    within = named and max(map(len, names)) <= drawing.SHORT_NAME
    area = np.clip(9000 / len(points), 4, 70) if not within else 230
    rim = min(0.5, area / 100)
    x, y = points.T
    dots = ax.scatter(x, y, area, colours, edgecolors="0.35", lw=rim, zorder=3)
    if is_square is not None:
        markers = [MarkerStyle(shape) for shape in "os"]
        paths = [m.get_path().transformed(m.get_transform()) for m in markers]
        dots.set_paths([paths[side] for side in is_square.tolist()])
    ax.set_title(drawing.title(result))
    ax.set_axis_off()
    if within:
        for name, (left, top) in zip(names, points):
            size = drawing.LABEL_SIZE
            ax.text(left, top, name, size=size, ha="center", va="center", zorder=4)
    elif named:
        ax.margins(x=0.12)
        hubs = np.argsort(-np.bincount(ends.ravel(), minlength=len(names)))
        drawing.name_nodes(ax, points[hubs], [names[k] for k in hubs], area**0.5 / 2)
    return ax


def margins(
    graph: GraphLike,
    found: Margins,
    *,
    loss: float | None = None,
    positions: Mapping[Any, Any] | ArrayLike | None = None,
    ax: Axes | None = None,
    **options: OptionValue,
) -> Axes:
    """As `network`, with each node the paler the further its margin's `upper` is below
    `loss`, by default 1% of the modularity."""
    drawing.expect(found, Margins, "found")
    graph = _read(graph, found.result, options)
    ax = network(graph, found.result, positions=positions, ax=ax)
    shares, loss = solidity(found, loss)
    own = dict(zip(found.result.nodes, shares))
    shares = np.array([[own[node]] for node in graph.nodes])
    dots: Any = ax.collections[-1]
    dots.set_facecolor(1 - shares * (1 - dots.get_facecolor()))
    dots.set_edgecolor([(0.35, 0.35, 0.35, (1 + share) / 2) for [share] in shares])
    ax.set_title(f"Pale nodes can leave at a loss below {loss:.2g}", size="medium")
    return ax


def web(
    graph: GraphLike, result: Result, *, ax: Axes | None = None, **options: OptionValue
) -> Axes:
    """A bipartite network as a matrix of one side by the other, with its modules on the
    diagonal, numbered as in `result`. Within a module the strongest nodes come first.
    Darker cells weigh more.

    `options` say how to read the graph.
    """
    graph = _read(graph, result, options)
    communities = membership_of(result, graph.nodes)
    ends, weights = _edges(graph)
    ends, weights = ends[weights > 0], weights[weights > 0]
    is_column = _sides(graph, ends)
    strengths = np.bincount(ends.ravel(), weights.repeat(2), len(communities))
    module_sizes = np.bincount(communities)
    ranks = np.argsort(np.argsort(-module_sizes, kind="stable"))[communities]
    order = np.lexsort((-strengths, ranks))
    order = order[strengths[order] > 0]
    rows, columns = order[~is_column[order]], order[is_column[order]]
    places = np.zeros(len(communities), int)
    places[rows], places[columns] = range(len(rows)), range(len(columns))
    row_first = np.where(is_column[ends[:, :1]], ends[:, ::-1], ends)
    cells = np.zeros((len(rows), len(columns)))
    np.add.at(cells, tuple(places[row_first].T), weights)

    ax = drawing.axes(ax, (10.0, 6.5))
    # Counts are skewed, and the lightest link must still show.
    heaviest = cells.max()
    norm = PowerNorm(0.5, cells[cells > 0].min(), heaviest)
    shades = drawing.shades_from(0.45 if norm.vmin != heaviest else 0.9)
    links = np.ma.masked_equal(cells, 0)
    image = ax.imshow(links, shades, norm, aspect="auto", interpolation="nearest")
    if norm.vmin != heaviest:
        ax.figure.colorbar(image, ax=ax, shrink=0.6, label="weight")
    heights, widths = (
        np.bincount(ranks[side], minlength=len(module_sizes))
        for side in (rows, columns)
    )
    numbers = np.argsort(-module_sizes, kind="stable")
    drawing.frame_blocks(ax, heights, widths)
    drawing.number_blocks(ax, heights, widths, numbers.tolist())
    ax.set_title(drawing.title(result))
    drawing.name_cells(ax, *([graph.nodes[k] for k in s] for s in (rows, columns)))
    return ax


def correlations(
    graph: GraphLike, result: Result, *, ax: Axes | None = None, **options: OptionValue
) -> Axes:
    """A matrix of correlations, or of any weights, ordered by community: red where
    positive and blue where negative. The diagonal is left out.

    Within a community the strongest nodes come first. `options` say how to read the graph.
    """
    graph = _read(graph, result, {"ignore_loops": True, **options})
    if graph.layers:
        raise ValueError("correlations draws one layer; plot.layers draws them all")
    communities = membership_of(result, graph.nodes)
    ends, weights = _edges(graph)
    cells = np.zeros((len(communities),) * 2)
    np.add.at(cells, tuple(ends.T), weights)
    if not graph.directed:
        cells += cells.T
    np.fill_diagonal(cells, 0)
    inside = (cells * (communities[:, None] == communities)).sum(1)
    order = np.lexsort((-inside, communities))

    ax = drawing.axes(ax, _LARGE)
    entries = np.ma.array(
        cells[np.ix_(order, order)], mask=np.eye(len(order), dtype=bool)
    )
    reach = abs(cells).max() or 1
    image = ax.imshow(
        entries, "RdBu_r", vmin=-reach, vmax=reach, interpolation="nearest"
    )
    ax.figure.colorbar(image, ax=ax, shrink=0.8)
    sizes = np.bincount(communities)
    drawing.frame_blocks(ax, sizes, sizes, "black")
    drawing.number_blocks(ax, sizes, sizes, range(len(sizes)))
    ax.set_title(drawing.title(result))
    # The numbers of a bare matrix's rows tell little, and crowd the picture.
    nodes = [] if graph._recipe.is_numbered else [graph.nodes[k] for k in order]
    drawing.name_cells(ax, nodes, nodes)
    return ax


def matrix(
    bound: Bound, result: Result | None = None, *, ax: Axes | None = None
) -> Axes:
    """The relaxation's matrix, ordered by community. Pale rows are the nodes in doubt.

    The communities are those of `result`, by default `bound.round()`.
    """
    if not isinstance(bound, Bound):
        raise TypeError(
            f"plot.matrix draws the relaxation from modsdp.bound, not a {type(bound).__name__}; "
            "plot.network, plot.web and plot.correlations draw a graph"
        )
    communities = membership_of(result or bound.round(), bound.nodes)
    together = communities[:, None] == communities
    firmness = np.average(bound.matrix, axis=1, weights=together)
    order = np.lexsort((-firmness, communities))
    apart = -1 / max(bound.max_communities - 1, 1)

    ax = drawing.axes(ax, _LARGE)
    entries = bound.matrix[np.ix_(order, order)]
    image = ax.imshow(entries, cmap="Blues", vmin=apart, vmax=1)
    scale = ax.figure.colorbar(image, ax=ax, shrink=0.8)
    scale.set_ticks([apart, 1], labels=["apart", "together"])
    drawing.frame_blocks(ax, np.bincount(communities), np.bincount(communities))
    ax.set_title("The relaxation, ordered by community")
    nodes = [bound.nodes[node] for node in order]
    drawing.name_cells(ax, nodes, nodes)
    return ax


def history(result: Result, *, ax: Axes | None = None) -> Axes:
    """The gap between the two bounds over time, on a log scale, with a mark for the bound
    that moved. A gap that closes falls to the axis."""
    drawing.expect(result, Result, "result")
    if not result.history:
        raise ValueError(
            "the result has no history: only solving and rounding give one"
        )
    end = max(result.seconds or 0, result.history[-1].seconds)
    moments = np.array([*result.history, (end, result.modularity, result.upper_bound)])
    seconds, lower, upper = moments[np.isfinite(moments).all(1)].T
    gaps = upper - lower
    is_open = gaps > _CLOSED * abs(upper)
    decades = np.log10(gaps[is_open] if is_open.any() else [_CLOSED])
    floor = 10 ** (np.floor(decades.min()) - (0 if is_open[-1] else 1))
    ceiling = 10 ** (np.floor(decades.max()) + 1)
    gaps = np.where(is_open, gaps, floor)

    ax = drawing.axes(ax)
    ax.step(seconds, gaps, color="0.45", where="post", clip_on=False)
    for name, values, marker, colour in (
        ("upper bound", upper, "v", drawing.UPPER_COLOUR),
        ("best partition", lower, "^", drawing.LOWER_COLOUR),
    ):
        moved = np.flatnonzero(np.diff(values, prepend=np.inf))
        marks = ax.scatter(seconds[moved], gaps[moved], c=colour, marker=marker)
        marks.set(label=name, zorder=3, clip_on=False)
    ax.set(yscale="log", xlabel="seconds", ylabel="upper bound − modularity")
    ax.set(xlim=(0, None), ylim=(floor, ceiling))
    if not is_open[-1]:
        place = seconds[-1], floor
        ax.annotate("closed", place, (-6, 4), textcoords="offset points", ha="right")
    ax.set_title(drawing.title(result))
    ax.legend(title="moved by")
    return ax


def caps(results: Mapping[int, Result], *, ax: Axes | None = None) -> Axes:
    """The best modularity and the upper bound for each cap of `solve_range`."""
    if not isinstance(results, Mapping):
        raise TypeError(
            f"results must come from solve_range, and not be a {type(results).__name__}"
        )
    lower = [result.modularity for result in results.values()]
    upper = [result.upper_bound for result in results.values()]
    ax = drawing.axes(ax)
    ax.vlines(list(results), lower, upper, color="0.8", linewidth=5)
    ax.plot(
        list(results),
        upper,
        "_",
        c=drawing.UPPER_COLOUR,
        ms=18,
        mew=2,
        label="upper bound",
    )
    ax.plot(list(results), lower, "o-", c=drawing.LOWER_COLOUR, label="best partition")
    ax.set(xlabel="most communities", ylabel="modularity")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.legend(loc="lower right")
    return ax


def _read(source: GraphLike, result: Result, options: dict[str, OptionValue]) -> Graph:
    """A table that is not square, or not symmetric, is read as the result's was."""
    drawing.expect(result, Result, "result")
    for name in ("bipartite", "directed", "undirected"):
        if name in result.objective.split():
            options = {name: True, **options}
    graph = prepare(source, options)[0]
    if "bipartite" in options and len(graph.nodes) < len(result.nodes):
        # Its two sides share names, which the result kept apart.
        return prepare(source, {"two_mode": True, **options})[0]
    return graph


def _edges(graph: Graph) -> tuple[NDArray[Any], NDArray[Any]]:
    """A row with each edge's two positions, and the weights."""
    index = {node: position for position, node in enumerate(graph.nodes)}
    edges = graph.edges()
    ends = np.array([(index[i], index[j]) for i, j, _ in edges], int).reshape(-1, 2)
    return ends, np.array([weight for _, _, weight in edges])


def _sides(graph: Graph, ends: NDArray[Any]) -> NDArray[np.bool_]:
    """True for a column. Without given sides, each component's first node is a row."""
    # All states of a node are on one side.
    owners = graph._layering.rows if graph._layering else np.arange(len(graph.nodes))
    ends = owners[ends]
    if graph._recipe.sides is not None:
        sides = np.array(graph._recipe.sides, int)
    else:
        sides = np.full(owners.max() + 1, -1)
    arcs = np.vstack([ends, ends[:, ::-1]])
    while len(arcs := arcs[sides[arcs[:, 1]] < 0]):
        reached = arcs[sides[arcs[:, 0]] >= 0]
        if len(reached):
            sides[reached[:, 1]] = 1 - sides[reached[:, 0]]
        else:
            sides[arcs.min()] = 0
    if not len(ends) or (sides[ends[:, 0]] == sides[ends[:, 1]]).any():
        raise ValueError("a web needs edges, all between two sides; try plot.network")
    return np.array(sides[owners] == 1)
