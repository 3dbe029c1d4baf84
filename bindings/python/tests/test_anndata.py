"""An AnnData goes in, and gets a column as scanpy's Leiden would write it."""

import anndata
import modsdp
import networkx as nx
import pandas as pd
import pytest
import scipy.sparse


def connectivities(graph):
    return scipy.sparse.csr_matrix(nx.to_numpy_array(graph), dtype="float32")


@pytest.fixture
def adata():
    cells = anndata.AnnData(obs=pd.DataFrame(index=[f"c{k}" for k in range(48)]))
    cells.obsp["connectivities"] = connectivities(nx.ring_of_cliques(12, 4))
    cells.obsp["other"] = connectivities(nx.caveman_graph(2, 24))
    cells.uns["near"] = {"connectivities_key": "other"}
    return cells


def test_the_column_is_categorical_and_survives_a_file(adata, tmp_path):
    adata.uns["modsdp_colors"] = ["red"]
    result = modsdp.cluster(adata)
    assert result.nodes == tuple(adata.obs_names) and "modsdp_colors" not in adata.uns
    adata.write_h5ad(tmp_path / "cells.h5ad")
    stored = anndata.read_h5ad(tmp_path / "cells.h5ad")
    column = stored.obs["modsdp"]
    assert list(column.cat.categories) == [str(k) for k in range(12)]
    assert list(column) == [str(cell // 4) for cell in range(48)]
    assert stored.uns["modsdp"]["status"] == "optimal"
    assert modsdp.score(stored, column[::-1]) == stored.uns["modsdp"]["modularity"]


def test_another_graph_and_key_may_be_chosen(adata):
    modsdp.cluster(adata, obsp="other", key_added="a", weight=None)
    modsdp.cluster(adata, neighbors_key="near", key_added="b", start=adata.obs["a"])
    assert list(adata.obs["a"]) == list(adata.obs["b"]) == ["0"] * 24 + ["1"] * 24
    assert len(modsdp.solve(adata).communities) == 12 and list(adata.obs) == ["a", "b"]


def test_what_is_missing_is_named(adata):
    with pytest.raises(ValueError, match="no uns"):
        modsdp.cluster(adata, neighbors_key="far")
    adata.obs_names = ["same"] * 48
    with pytest.raises(ValueError, match="obs_names_make_unique"):
        modsdp.solve(adata)
    del adata.obsp["connectivities"]
    with pytest.raises(ValueError, match="scanpy.pp.neighbors"):
        modsdp.cluster(adata)
    with pytest.raises(TypeError, match="AnnData"):
        modsdp.cluster(nx.path_graph(3))
