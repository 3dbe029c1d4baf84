import os
from pathlib import Path

import networkx as nx
import pytest


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[3]


@pytest.fixture
def karate():
    return nx.Graph(nx.karate_club_graph().edges())


@pytest.fixture
def dolphins(root):
    path = root.parent / "shared/networks/dolphins.gml"
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{path} is missing")
    return path


@pytest.fixture
def tangle():
    """Without cuts its proof has some hundred subproblems, and with them it is quick."""
    ends = ((i, (i * i * k + 7 * k) % 23 + 1) for i in range(1, 24) for k in (1, 2, 3))
    return [(i, j) for i, j in ends if i != j]
