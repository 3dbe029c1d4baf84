"""Clusters the cells of an AnnData, and writes the result where scanpy looks for one."""

from typing import Any

from ._calls import solve
from ._graph import Graph
from ._result import Result
from ._sources import neighbour_graph
from ._values import is_a


def cluster(
    adata: Any,
    *,
    key_added: str = "modsdp",
    obsp: str | None = None,
    neighbors_key: str | None = None,
    **arguments: Any,
) -> Result:
    """`solve` on an AnnData's graph of neighbours, in the manner of `scanpy.tl.leiden`.

    The communities go into `adata.obs[key_added]` as the categories "0", "1", ..., and
    the resolution and both bounds into `adata.uns[key_added]`. `obsp` or `neighbors_key`
    chooses another graph than that of `scanpy.pp.neighbors`. `arguments` are those of
    `solve`, and `start` or `fixed` may be a column such as `adata.obs["leiden"]`.
    """
    if not is_a(adata, "anndata", "AnnData"):
        raise TypeError(f"cluster takes an AnnData, not {type(adata).__name__}")
    import pandas

    matrix = neighbour_graph(adata, obsp, neighbors_key)
    reading = {name: arguments.pop(name) for name in ["weight"] if name in arguments}
    directions = ("directed", "undirected", "simple")
    reading |= {name: arguments[name] for name in directions if name in arguments}
    result = solve(Graph(matrix, nodes=adata.obs_names, **reading), **arguments)

    names = [str(community) for community in range(len(result.communities))]
    adata.obs[key_added] = pandas.Categorical.from_codes(result.membership, names)
    adata.uns[key_added] = {
        "params": {"resolution": result.resolution, "objective": result.objective},
        "modularity": result.modularity,
        "upper_bound": result.upper_bound,
        "status": result.status,
    }
    # scanpy would go on using the colours of an earlier clustering.
    adata.uns.pop(f"{key_added}_colors", None)
    return result
