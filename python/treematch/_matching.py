"""Matchings of a whole stream."""

from collections.abc import Hashable
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from . import _native
from ._edges import Edges, is_frame, read
from ._options import GoalOptions, Reading
from ._parameters import (
    Number,
    Parameters,
    check_name,
    check_none_given,
    implied_name,
    seed_or_random,
    spec,
)
from ._rules import Rule, RuleLog, play
from ._types import Pair

Frame = TypeVar("Frame")


def _prepared(
    edges: Edges, algorithm: str | Rule | None, reading: Reading, parameters: Parameters
) -> tuple[_native.Stream, str | RuleLog]:
    """The edges, and the spec of the algorithm or else what the rule did on them."""
    if callable(algorithm):
        check_none_given("a function", parameters)
        stream = read(edges, reading)
        return stream, play(algorithm, stream.forest())
    if algorithm is None:
        algorithm = implied_name(parameters)
    stream = read(edges, reading, None if algorithm is None else check_name(algorithm))
    default = _native.recommended(stream.has_weights, reading.is_pairing_job())
    return stream, spec(algorithm or default, parameters)


def _best(edges: Edges, reading: Reading, goal_options: GoalOptions, as_rows: bool) -> Any:
    if goal_options.most_pairs and goal_options.has_costs():
        raise ValueError("costs already ask for the most pairs; leave out most_pairs")
    if reading.reward is not None and goal_options != GoalOptions():
        raise ValueError("a reward says how many pairs are worth making; give it alone")
    return read(edges, reading, are_costs=goal_options.has_costs()).optimum(goal_options, as_rows)


def _matched(
    edges: Edges,
    algorithm: str | Rule | None,
    reading: Reading,
    parameters: Parameters,
    goal_options: GoalOptions,
    seed: int | None,
    as_rows: bool,
) -> Any:
    seed = seed_or_random(seed)
    if algorithm == "optimum":
        check_none_given("the optimum", parameters)
        return _best(edges, reading, goal_options, as_rows)
    if goal_options != GoalOptions():
        raise ValueError(
            'most_pairs, costs and max_cost are for the algorithm "optimum"; '
            "to keep costs low as edges arrive, give a reward"
        )
    stream, way = _prepared(edges, algorithm, reading, parameters)
    return (
        stream.matching(way, seed, as_rows)
        if isinstance(way, str)
        else stream.round(way, seed, as_rows)
    )


def matching(
    edges: Edges,
    algorithm: str | Rule | None = None,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
    two_sided: bool = False,
    reward: float | None = None,
    seed: int | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    one_bit: bool = False,
    bit: int | None = None,
) -> set[Pair]:
    """Return the pairs that are matched once the edges have arrived, in their order.

    >>> matching([("a", "b"), ("b", "c")], "greedy")
    {('a', 'b')}
    >>> matching([("a", "b", {"km": 1}), ("b", "c", {"km": 9})], "mcgregor", weight="km")
    {('b', 'c')}

    edges: An iterable of `(u, v)`, `(u, v, weight)` or `(u, v, data)`, a data frame, a NumPy array,
        a sparse matrix, or a graph of networkx, igraph or rustworkx. An edge with a missing end is
        a root, and is skipped.
    algorithm: "thrifty-forest" by default, or "thrifty-weighted" if there are weights. A `gamma`
        asks for "mcgregor", and a bit for "ordinal12". It can be a function, as for `worst`.
    source, target: The columns of a frame that have the ends. By default they are found by their
        names.
    weight: The attribute or the column that has the weights, or False for none.
    dedupe: Skips an edge that came before, in either direction.
    two_sided: The two ends come from different sets, so equal nodes in them are different. An array
        or a sparse matrix is then a table, with a row for each u and a column for each v.
    reward: The weights are costs, and a pair is worth this less its cost. Under this or `two_sided`
        the default algorithm is "rematch", or "rematch-weighted" if there are weights.

    `Matcher` explains the other keywords. It raises `RefusedEdge` at an edge that the algorithm
    cannot take, such as one that closes a cycle.
    """
    parameters = Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit)
    reading = Reading(source, target, weight, dedupe, bool(two_sided), reward)
    pairs: set[Pair] = _matched(
        edges, algorithm, reading, parameters, GoalOptions(), seed, as_rows=False
    )
    return pairs


def select(
    frame: Frame,
    algorithm: str | Rule | None = None,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
    two_sided: bool = False,
    reward: float | None = None,
    seed: int | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    one_bit: bool = False,
    bit: int | None = None,
    most_pairs: bool = False,
    costs: bool = False,
    max_cost: float | None = None,
) -> Frame:
    """Return the rows that `matching` would pair, in their order and as the same kind of frame.

    The algorithm "optimum" gives the best ones, and takes the last three keywords of `optimum`.
    """
    if not is_frame(frame):
        raise TypeError(
            f"select needs a data frame, but got a {type(frame).__name__}; use matching"
        )
    from ._frames import take

    parameters = Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit)
    reading = Reading(source, target, weight, dedupe, bool(two_sided), reward)
    goal_options = GoalOptions(bool(most_pairs), bool(costs), max_cost)
    places = _matched(frame, algorithm, reading, parameters, goal_options, seed, as_rows=True)
    rows: Frame = take(frame, places)
    return rows


def optimum(
    edges: Edges,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
    two_sided: bool = False,
    reward: float | None = None,
    most_pairs: bool = False,
    costs: bool = False,
    max_cost: float | None = None,
) -> set[Pair]:
    """Return the heaviest matching of any graph, or the largest if there are no weights.

    >>> path = [("a", "b", 1), ("b", "c", 3), ("c", "d", 1)]
    >>> optimum(path)
    {('b', 'c')}
    >>> sorted(optimum(path, most_pairs=True))
    [('a', 'b'), ('c', 'd')]

    most_pairs: Makes as many pairs as possible, and of those matchings takes the heaviest.
    costs: The weights are costs. It makes as many pairs as possible, at the least total. An
        infinite cost forbids its pair.
    max_cost: The same as `costs`, without the edges that cost more than this.

    It reads `edges` as `matching` does. Where several matchings are equally good, a later release
    may return another, unless the edges are a forest and none of these three keywords is given.
    """
    goal_options = GoalOptions(bool(most_pairs), bool(costs), max_cost)
    pairs: set[Pair] = _best(
        edges,
        Reading(source, target, weight, dedupe, bool(two_sided), reward),
        goal_options,
        as_rows=False,
    )
    return pairs


def fractions(
    edges: Edges,
    algorithm: str | Rule | None = None,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
    two_sided: bool = False,
    reward: float | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    one_bit: bool = False,
) -> dict[Pair, Fraction]:
    """Return each edge's exact chance of being in what `matching` returns.

    Repeats of an edge count as the first.

    >>> fractions([("a", "b"), ("b", "c")], "growing23")
    {('a', 'b'): Fraction(1, 3), ('b', 'c'): Fraction(2, 3)}
    """
    parameters = Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=None)
    stream, way = _prepared(
        edges,
        algorithm,
        Reading(source, target, weight, dedupe, bool(two_sided), reward),
        parameters,
    )
    if isinstance(way, str):
        exact = cache(Fraction)
        return {pair: exact(parts, whole) for pair, parts, whole in stream.fractions(way)}
    # They are chances only if they can be rounded.
    stream.expected(way)
    return way.fractions()
