"""Every public item of release 3b109e8. A failure here is a broken promise: this file is never edited."""

import hashlib
import pickle
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import treematch
from treematch import BrokenRule, Event, Matcher, RefusedEdge, Standing, Step, Summary, Worst

PATH = [("a", "b", 1), ("b", "c", 9), ("c", "d", 1)]
LARGEST, HEAVIEST = {("a", "b"), ("c", "d")}, {("b", "c")}


def growing_tree():
    rng = random.Random(7)
    return [(int(rng.random() * v), v, 1 + int(rng.random() * 1000)) for v in range(1, 2001)]


def digest(pairs):
    return hashlib.sha256(repr(sorted(pairs)).encode()).hexdigest()[:16]


@pytest.mark.parametrize(
    ("algorithm", "keywords", "pinned"),
    [
        ("thrifty-forest", {}, "186540f94f8bf295"),
        ("thrifty-forest", {"floor": 7 / 11}, "39cc157e0e55f28c"),
        ("forest711", {}, "39cc157e0e55f28c"),
        ("thrifty", {"floor": Fraction(2, 3)}, "7fd2f6d9c30da99f"),
        ("thrifty-weighted", {"floor": "0.25"}, "53d18c313c845bb0"),
        ("mcgregor", {"gamma": 0.5}, "254b82c5fe53f61b"),
        ("ordinal12", {"one_bit": True}, "edcfb19baa73f4aa"),
        ("ordinal12", {"bit": 0}, "7f9ee3f9c48a6016"),
    ],
)
def test_the_matching_for_a_seed(algorithm, keywords, pinned):
    edges = growing_tree()
    for held in (edges, np.array(edges), pd.DataFrame(edges, columns=["source", "target", "weight"])):
        assert digest(treematch.matching(edges=held, algorithm=algorithm, seed=42, **keywords)) == pinned


def test_the_default_algorithms():
    edges = growing_tree()
    pairs = [edge[:2] for edge in edges]
    assert treematch.matching(pairs, seed=1) == treematch.matching(pairs, "thrifty-forest", seed=1)
    assert treematch.matching(edges, seed=1) == treematch.matching(edges, "thrifty-weighted", seed=1)


@pytest.mark.filterwarnings("ignore")
def test_whatever_holds_the_edges():
    graph = nx.Graph()
    graph.add_weighted_edges_from(PATH)
    data = [(u, v, {"km": w}) for u, v, w in PATH]
    frame = pd.DataFrame(PATH, columns=["u", "v", "km"])
    for edges, weight in [(PATH, None), (graph, "weight"), (data, "km"), (frame, "km"), (pd.DataFrame(PATH), None)]:
        assert treematch.optimum(edges=edges, weight=weight) == HEAVIEST
        assert treematch.matching(edges, "mcgregor", weight=weight) == HEAVIEST
    assert treematch.optimum(graph) == treematch.optimum(data) == treematch.optimum(frame) == LARGEST
    assert treematch.matching(graph, "mcgregor") == HEAVIEST
    assert treematch.optimum(pd.DataFrame(PATH, columns=["x", "y", "w"])) == HEAVIEST
    assert treematch.optimum(pd.DataFrame({"id": [1, 2], "parent": [None, 1]})) == {(2, 1)}
    assert treematch.optimum(np.array([[1, np.nan], [2, 1]])) == {(2, 1)}


def test_the_rows_of_compare():
    rows = {row["algorithm"]: row for row in treematch.compare(edges=PATH, weight=None)}
    pinned = Standing(
        algorithm="mcgregor",
        measure="weight",
        expected=9.0,
        optimum=9.0,
        ratio=1.0,
        guarantee=0.1715728752538099,
        disposals=1.0,
        estimate=False,
    )
    assert {key: rows["mcgregor"][key] for key in pinned} == pinned
    assert (rows["thrifty-forest"]["expected"], rows["greedy"]["measure"]) == (1.5, "size")
    assert rows["epstein"]["estimate"] is True


def test_a_matcher():
    matcher = Matcher(algorithm="mcgregor", seed=5, window=2, floor=None, gamma=1, one_bit=False, bit=None)
    assert matcher.push("a", "b", 2) == [Event(kind="match", step=1, u="a", v="b", weight=2.0)]
    assert matcher.push(u="b", v="c", weight=5) == [("dispose", 2, "a", "b", 2.0), ("match", 2, "b", "c", 5.0)]
    assert (matcher.mate(v="b"), matcher.mate("a"), matcher.edges(), len(matcher)) == ("c", None, {("b", "c")}, 1)
    pinned = Summary(
        algorithm="mcgregor", seed=5, edges=2, vertices=3, matches=2, disposals=1, size=1, value=5.0, expected=5.0
    )
    assert {key: matcher.summary()[key] for key in pinned} == pinned
    matcher.push(1, 2, 1)
    matcher.push(3, 4, 1)
    assert (matcher.mate("b"), len(matcher)) == (None, 2)
    assert Matcher("greedy").push(1, 2) == [Event("match", 1, 1, 2, None)]


def test_a_refused_edge():
    with pytest.raises(RefusedEdge) as caught:
        treematch.matching([(1, 2), (2, 1)])
    assert isinstance(caught.value, ValueError) and pickle.loads(pickle.dumps(caught.value)).edge == (2, 1)
    assert str(RefusedEdge("why", (1, 2))) == "why"


def test_the_worst_input_of_an_algorithm():
    found = treematch.worst(rule="greedy", n=4, shape=None, weights=None, seconds=600, seed=1)
    assert found == Worst(edges=[(0, 1), (0, 2), (1, 3)], ratio=0.5, expected=1.0, optimum=2.0, exhaustive_to=4)
    assert treematch.worst("mcgregor", 3, weights=[1, 2, 2.5], gamma=1).ratio == 0.25
    assert treematch.worst("thrifty", 3, floor="2/3").ratio == pytest.approx(2 / 3)
    assert treematch.worst("ordinal12", 2, one_bit=True, bit=None).optimum > 0


def test_a_rule_in_python():
    def quarters(step: Step):
        step.state["seen"] = step.state.get("seen", 0) + 1
        assert {step.parent, step.child} == {step.u, step.v} and not step.merges and step.weight == 1
        assert step.weights(node=step.parent).keys() == step.fractions(node=step.parent).keys()
        for other, x in step.fractions(step.parent).items():
            step.lower(u=step.parent, v=other, fraction=min(x, Fraction(1, 4)))
        return step.room(node=step.parent)

    found = treematch.worst(quarters, 5, shape="growing", seconds=600)
    assert (found.edges, found.expected) == ([(0, 1), (0, 2), (2, 3), (2, 4), (4, 5)], 1.75)
    with pytest.raises(BrokenRule) as caught:
        treematch.worst(lambda step: 1, 3)
    assert isinstance(caught.value, ValueError) and caught.value.edges == [(0, 1), (0, 2)]
