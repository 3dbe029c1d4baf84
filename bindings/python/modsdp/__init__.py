"""Finds communities in a network and proves how good they are.

Start with `solve`. `options()` lists the keyword arguments that the calls share, and
`modsdp.plot` draws pictures.
"""

from ._anndata import cluster
from ._answers import (
    Estimates,
    Margin,
    Margins,
    Piece,
    Plateau,
    Point,
    Profile,
    Significance,
)
from ._bound import Bound
from ._calls import bound, dual_bound, judge, merge, score, solve, solve_range, verify
from ._certificate import Certificate
from ._description import Community, Description, Role
from ._differences import Differences, Match
from ._graph import Graph
from ._library import InfeasibleError, RejectedError, __version__
from ._options import Option, options
from ._questions import describe, margins, profile, significance
from ._result import Range, Result
from ._run import Interrupted, Progress

__all__ = [
    "Bound",
    "Certificate",
    "Community",
    "Description",
    "Differences",
    "Estimates",
    "Graph",
    "InfeasibleError",
    "Interrupted",
    "Margin",
    "Margins",
    "Match",
    "Option",
    "Piece",
    "Plateau",
    "Point",
    "Profile",
    "Progress",
    "Range",
    "RejectedError",
    "Result",
    "Role",
    "Significance",
    "__version__",
    "bound",
    "cluster",
    "describe",
    "dual_bound",
    "judge",
    "margins",
    "merge",
    "options",
    "profile",
    "score",
    "significance",
    "solve",
    "solve_range",
    "verify",
]
