"""Whatever holds the edges."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx

import treematch
from treematch import matching, optimum

PATH = [("a", "b", 1), ("b", "c", 9), ("c", "d", 1)]
LARGEST, HEAVIEST = {("a", "b"), ("c", "d")}, {("b", "c")}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(3))
def test_a_graph_arrives_in_the_order_of_its_edges(tree, kind, seed):
    whole = kind()
    whole.add_nodes_from(["alone", *range(0, 900, 7)])
    whole.add_weighted_edges_from(tree(300, seed, shuffled=True), weight="km")
    for graph in (whole, whole.subgraph(list(whole)[:-20])):
        pairs = matching(graph, seed=seed)
        assert pairs == matching(list(graph.edges()), "thrifty-forest", seed=seed)
        assert nx.is_matching(nx.Graph(graph), pairs)
        weighted = list(graph.edges(data="km"))
        assert matching(graph, weight="km", seed=seed) == matching(weighted, "thrifty-weighted", seed=seed)


def test_nodes_come_back_as_the_same_objects():
    nodes = [object(), (1, "x"), frozenset({2}), None, 10**30, float("nan"), "é\udc80", -1, -2, 2**61 + 4, 5, b""]
    edges = list(zip(nodes[::2], nodes[1::2], strict=True))
    matcher = treematch.Matcher("greedy")
    for edge in edges:
        matcher.push(*edge)
    for pairs in (matching(edges, "greedy"), optimum(edges), matcher.edges()):
        assert {(id(u), id(v)) for u, v in pairs} == {(id(u), id(v)) for u, v in edges}


@pytest.mark.parametrize("one", [1, 1.0, True, np.int64(1)])
@pytest.mark.parametrize("other", [1, 1.0, True, np.int64(1)])
def test_equal_nodes_are_one_node(one, other):
    assert matching([(one, "a"), (other, "b"), ("1", "c")], "greedy") == {(1, "a"), ("1", "c")}


def test_weights_in_tuples_and_data():
    data = [(u, v, {"km": w, "weight": 10 - w}) for u, v, w in PATH]
    assert optimum(PATH) == optimum(map(list, PATH)) == optimum(data, weight="km") == HEAVIEST
    assert optimum(data) == matching(data, "mcgregor") == LARGEST
    assert optimum([("a", "b", {}), ("b", "c", {"km": 3}), ("c", "d", {})], weight="km") == HEAVIEST
    assert matching([("a", "b", "red")], "greedy") == {("a", "b")}


def test_frames():
    for columns in (["u", "v", "w"], ["from", "to", "weight"], None):
        assert optimum(pd.DataFrame(PATH, columns=columns)) == HEAVIEST
    frame = pd.DataFrame(PATH, columns=["source", "target", "km"]).assign(note="x")[["note", "km", "target", "source"]]
    assert (optimum(frame), optimum(frame, weight="km")) == (LARGEST, HEAVIEST)
    days = pd.to_datetime(["2020-01-01", "2020-01-02"])
    assert optimum(pd.DataFrame({"u": days[:1], "v": days[1:]})) == {tuple(days)}


@pytest.mark.parametrize("dtype", [float, "Int64", object])
def test_a_row_with_a_missing_end_is_a_root(dtype):
    frame = pd.DataFrame({"id": [1, 2, 3, 4], "parent": pd.Series([None, 1, None, 3], dtype=dtype)})
    assert optimum(frame) == optimum(frame.to_numpy()) == {(2, 1), (4, 3)}


@pytest.mark.parametrize(
    ("rows", "dtype"),
    [
        ([[1, 2], [3, 4]], ">i2"),
        ([[-1, 2**63 - 1], [-(2**63), 0]], "i8"),
        ([[2**64 - 1, 2**63], [0, 1]], "u8"),
        ([[0.5, 0], [1e300, float("inf")]], "f8"),
        ([[1, 2], [3, 4]], "f2"),
        ([["a", "b"], ["c", "d"]], str),
        ([[1, "b"], [2.5, 10**30]], object),
    ],
)
def test_arrays_keep_their_values(rows, dtype):
    for order in "CF":
        assert optimum(np.array(rows, dtype=dtype, order=order)) == set(map(tuple, rows))


def test_no_edges():
    for edges in ([], nx.Graph(), np.empty((0, 2)), np.array([]), pd.DataFrame(columns=["u", "v"])):
        assert matching(edges) == matching(edges, "mcgregor") == optimum(edges) == set()


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_weighs_what_the_peers_find(tree, seed):
    edges = tree(80, seed, shuffled=True)[:70]
    graph, fast_graph = nx.Graph(), rx.PyGraph()
    graph.add_weighted_edges_from(edges)
    fast_graph.extend_from_weighted_edge_list(edges)
    ours = optimum(graph, weight="weight")
    found = (ours, nx.max_weight_matching(graph), rx.max_weight_matching(fast_graph, weight_fn=int))
    assert nx.is_matching(graph, ours)
    assert len({sum(graph.edges[pair]["weight"] for pair in pairs) for pairs in found}) == 1
    assert len(optimum(graph)) == len(nx.max_weight_matching(graph, weight=None))


def test_no_other_library_is_imported():
    code = "import sys, treematch; print(treematch.matching([(1, 2)], 'greedy'), *sys.modules)"
    words = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert words.startswith("{(1, 2)}")
    assert not {"networkx", "numpy", "pandas"} & set(words.split())
