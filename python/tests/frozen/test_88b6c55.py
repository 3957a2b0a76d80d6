"""Every public item that release 88b6c55 added.

A failure here is a broken promise: this file is never edited.
"""

import hashlib
import random
from fractions import Fraction

import igraph
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx
from scipy.sparse import csr_array

import treematch
from treematch import Event, Matcher, Point

PATH = [("b", "c", 9), ("a", "b", 1), ("c", "d", 1)]
PAIRS = [edge[:2] for edge in PATH]


def graph_with_cycles():
    rng = random.Random(7)
    edges = []
    for _ in range(3000):
        u = int(rng.random() * 1000)
        v = (u + 1 + int(rng.random() * 999)) % 1000
        edges.append((u, v, 1 + int(rng.random() * 1000)))
    return edges


def digest(items):
    return hashlib.sha256(repr(sorted(items)).encode()).hexdigest()[:16]


def first_come(step):
    return min(step.room(step.u), step.room(step.v))


def test_the_rules_that_go_back():
    assert treematch.algorithms()[13:15] == ["rematch", "rematch-weighted"]
    assert isinstance(treematch.__version__, str)
    edges = graph_with_cycles()
    assert digest(treematch.matching(edges, "rematch")) == "880c3b950b0339fe"
    assert digest(treematch.matching(edges, "rematch-weighted")) == "6953e6679a3f6cb8"
    matcher = Matcher("rematch", window=3)
    events = [matcher.push(u, v) for u, v in PAIRS]
    assert events[2] == [
        Event("dispose", 3, "b", "c", None),
        Event("rematch", 3, "a", "b", None),
        Event("match", 3, "c", "d", None),
    ]
    rows = treematch.compare(PAIRS, algorithms=["greedy", "rematch"])
    assert [(row["ratio"], row["rematches"]) for row in rows] == [(0.5, False), (1.0, True)]


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
def test_the_rows_of_a_frame(kind):
    frame = kind({"x": ["b", "a", "c", "a"], "y": ["c", "b", "d", "b"], "km": [9, 1, 1, 1]})
    keywords = {"source": "x", "target": "y", "dedupe": True}
    for algorithm, weight, ends in [
        ("optimum", "km", ["b"]),
        ("optimum", False, ["a", "c"]),
        ("greedy", None, ["b"]),
        ("rematch", None, ["a", "c"]),
    ]:
        rows = treematch.select(frame=frame, algorithm=algorithm, weight=weight, seed=1, **keywords)
        assert type(rows) is type(frame)
        assert [str(end) for end in rows["x"]] == ends
    tuned = {"floor": None, "gamma": 1, "one_bit": False, "bit": None}
    assert len(treematch.select(frame, "mcgregor", weight="km", **tuned, **keywords)) == 1
    assert treematch.optimum(frame, weight="km", **keywords) == {("b", "c")}
    assert treematch.compare(frame, "greedy", weight=False, **keywords)[0]["ratio"] == 0.5


def test_other_holders_of_edges():
    numbered = [(0, 1, 1.0), (1, 2, 9.0), (2, 3, 1.0)]
    fast_graph = rustworkx.PyGraph()
    fast_graph.extend_from_weighted_edge_list(numbered)
    graph = igraph.Graph([edge[:2] for edge in numbered], edge_attrs={"km": [1, 9, 1]})
    matrix = csr_array([[0, 1, 0, 0], [1, 0, 9, 0], [0, 9, 0, 1], [0, 0, 1, 0]])
    assert treematch.optimum(fast_graph) == treematch.optimum(matrix) == {(1, 2)}
    assert treematch.optimum(graph, weight="km") == {(1, 2)}
    assert treematch.optimum(numbered, weight=False) == {(0, 1), (2, 3)}
    assert treematch.optimum([(None, 1), (1, 2), (float("nan"), 3)]) == {(1, 2)}


def test_fractions():
    thirds = {("a", "b"): Fraction(1, 3), ("b", "c"): Fraction(2, 3)}
    assert treematch.fractions(edges=[("a", "b"), ("b", "c")], algorithm="growing23") == thirds
    keywords = {"source": None, "target": None, "weight": None, "dedupe": False, "one_bit": False}
    chances = treematch.fractions(PATH, "mcgregor", floor=None, gamma=1, **keywords)
    assert chances == {("b", "c"): 1, ("a", "b"): 0, ("c", "d"): 0}


def test_a_rule_stands_for_an_algorithm():
    assert treematch.matching(PAIRS, first_come, seed=1) == {("b", "c")}
    assert treematch.fractions(PAIRS, first_come) == {("b", "c"): 1, ("a", "b"): 0, ("c", "d"): 0}
    [row] = treematch.compare(PAIRS, first_come)
    assert (row["algorithm"], row["ratio"], row["guarantee"]) == ("first_come", 0.5, None)


def test_a_row_for_each_step():
    pinned = Point(step=3, algorithm="greedy", measure="size", expected=1.0, optimum=2.0, ratio=0.5)
    rows = treematch.compare(PAIRS, "greedy", steps=True)
    assert len(rows) == 3
    assert {key: rows[2][key] for key in pinned} == pinned


def test_generate():
    assert treematch.generate(family="comb", n=5) == [(0, 1), (1, 2), (0, 3), (1, 4), (2, 5)]
    trees = [
        treematch.generate("random", 300, seed=7, shuffle=True, weights=True),
        treematch.generate("hard-mcm", 40, against="thrifty", floor="2/3"),
        treematch.generate("hard-mcgregor", 20, gamma=1),
        treematch.generate("hard-mwm-steep", 20, base=2),
    ]
    assert digest(map(repr, trees)) == "632b21866233bf1d"
