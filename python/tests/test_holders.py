"""Holders of edges whose weights or ends could be lost in silence."""

from decimal import Decimal

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx

from treematch import matching, optimum, select

ENDS = {"one": ["a", "b", "c"], "other": ["b", "c", "d"]}
HEAVIEST = {("b", "c")}


@pytest.mark.parametrize("extra", [{}, {"likes": [5, 6, 7], "text": ["x", "y", "z"]}])
def test_ids_in_the_index_are_not_passed_over(extra):
    columns = {"id": [1, 2, 3], "parent_id": [None, 1, 2], "author": ["ada", "ben", "cho"], **extra}
    frame = pd.DataFrame(columns).set_index("id")
    for indexed in (frame, frame.rename_axis(None).set_axis([1.0, 2.0, 3.0])):
        with pytest.raises(ValueError, match=r"reset_index\(\)"):
            optimum(indexed)
    assert len(optimum(frame.reset_index(), weight=False)) == 1
    assert len(optimum(frame, source="parent_id", target="author", weight=False)) == 2


def test_the_values_of_a_dict_are_weights():
    edges = {("a", "b"): 1, ("b", "c"): Decimal(9), ("c", "d"): 1.0}
    with pytest.warns(match="give weight='weight'"):
        assert len(optimum(edges)) == 2
    assert optimum(edges, weight="weight") == matching(edges, "mcgregor") == HEAVIEST


def test_a_dict_of_nodes_that_are_tuples_is_not_edges():
    grid = nx.grid_2d_graph(2, 2)
    for nodes in (
        grid.adj,
        grid.nodes,
        nx.to_dict_of_lists(grid),
        nx.to_dict_of_dicts(grid),
        {(0, 1): (0, 0)},
    ):
        with pytest.raises(TypeError, match="a dict is not edges"):
            optimum(nodes)
    assert len(optimum(grid.edges)) == 2


def test_decimals_in_a_graph_of_rustworkx():
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list(
        [(0, 1, Decimal(1)), (1, 2, Decimal(9)), (2, 3, Decimal(1))]
    )
    assert optimum(graph) == {(1, 2)}


def test_a_batch_and_views_of_arrow():
    columns = {**ENDS, "weight": [1, 9, 1]}
    views = pa.table({name: pa.array(values, pa.string_view()) for name, values in ENDS.items()})
    for held in (pa.record_batch(columns), views.append_column("weight", [[1, 9, 1]])):
        rows = select(held, "optimum")
        assert (type(rows), rows.schema) == (type(held), held.schema)
        assert rows.to_pylist() == [{"one": "b", "other": "c", "weight": 9}]
        assert len(select(held.slice(0, 0), "greedy")) == 0


@pytest.mark.parametrize("name", ["weight", "cost", "length"])
def test_weights_of_any_type_that_holds_numbers(name):
    numbers = [1, 9, 1]
    decimals = list(map(Decimal, numbers))
    of_pandas = [
        decimals,
        pd.Series(numbers, dtype=object),
        pd.Categorical(numbers),
        pd.arrays.SparseArray(numbers),
    ]
    frames = [pd.DataFrame({**ENDS, name: weights}) for weights in of_pandas]
    frames.append(pl.DataFrame({**ENDS, name: decimals}))
    frames.append(pa.table({**ENDS, name: pa.array(numbers).dictionary_encode()}))
    for frame in frames:
        assert optimum(frame) == HEAVIEST


def test_the_keys_of_a_multigraph_get_a_warning():
    graph = nx.MultiGraph([(0, 1), (1, 0), (0, 1), (1, 2)])
    with pytest.warns(match="keys of a multigraph"):
        optimum(list(graph.edges(keys=True)))
    assert optimum([(0, 1, 0), (1, 2, 1)]) == {(1, 2)}


@pytest.mark.parametrize("dtype", [pl.Datetime("ns"), pl.Duration("ns"), pl.Time])
def test_times_that_are_a_nanosecond_apart(dtype):
    frame = pl.DataFrame({"u": [0, 2], "v": [1, 3]}).cast(dtype)
    assert len(optimum(frame)) == len(select(frame, "greedy")) == 2
