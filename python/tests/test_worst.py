"""Rules in Python, and their worst inputs."""

from fractions import Fraction

import pytest

from treematch import BrokenRule, compare, optimum, worst


def greedy(step):
    return int(step.room(step.u) == step.room(step.v) == 1)


def mcgregor(step):
    held = [
        (end, other) for end in (step.u, step.v) for other, x in step.fractions(end).items() if x
    ]
    if step.weight <= 2 * sum(step.weights(end)[other] for end, other in held):
        return 0
    for edge in held:
        step.lower(*edge, 0)
    return 1


def test_a_rule_in_python_does_as_badly_as_its_twin():
    found = worst(greedy, 4)
    assert (found.ratio, len(found.edges), found.exhaustive_to) == (0.5, 3, 4)
    assert {row["algorithm"]: row["ratio"] for row in compare(found.edges)}["greedy"] == found.ratio
    weights = [1, 2, 2.5]
    assert (
        worst(mcgregor, 3, weights=weights).ratio
        == worst("mcgregor", 3, weights=weights, gamma=1).ratio
        == 0.25
    )


def test_a_long_search_goes_past_the_inputs_that_it_can_list():
    def first_only(step):
        step.state["seen"] = step.state.get("seen", 0) + 1
        return 1 / 3 if step.state["seen"] == 1 else 0

    found = worst(first_only, 20, seconds=1, seed=1)
    assert found.exhaustive_to < 10 <= found.optimum == len(optimum(found.edges))
    assert found.expected == 1 / 3


@pytest.mark.parametrize(
    ("rule", "words", "length"),
    [
        (lambda step: 1, "the load exceeds 1", 2),
        (
            lambda step: min(Fraction(1, 2), step.room(step.u), step.room(step.v)),
            "shape='growing'",
            3,
        ),
        (lambda step: None, "got None", 1),
        (lambda step: float("nan"), "got nan", 1),
        (lambda step: -1, "from 0 to 1", 1),
        (lambda step: Fraction(1, 2**64), "denominator", 1),
        (lambda step: step.lower(step.u, step.v, 0), "not an earlier edge", 1),
        (lambda step: step.lower(0, 1, 1) if step.fractions(0) else 0, "may only fall", 2),
    ],
)
def test_a_broken_rule_gets_its_shortest_input(rule, words, length):
    with pytest.raises(BrokenRule, match=words) as caught:
        worst(rule, 4)
    assert len(caught.value.edges) == length


def test_an_exception_in_a_rule_passes_through():
    with pytest.raises(ZeroDivisionError):
        worst(lambda step: 1 / 0, 3)


@pytest.mark.parametrize(
    ("rule", "keywords", "words"),
    [
        ("epstein", {}, "no exact expected value"),
        ("greedy", {"weights": [1]}, "no use for weights"),
        ("greedy", {"shape": "growing"}, "its own shape"),
        ("greedy", {"seconds": 0}, "seconds"),
        ("mcgregor", {"weights": []}, "optimum above 0"),
        ("mcgregor", {"weights": [float("inf")]}, "finite"),
        (greedy, {"shape": "graph"}, "the shape must be"),
        (greedy, {"floor": 0.5}, "no use for floor"),
    ],
)
def test_bad_arguments(rule, keywords, words):
    with pytest.raises(ValueError, match=words):
        worst(rule, 3, **keywords)
