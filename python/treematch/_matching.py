"""Matchings of a whole stream."""

from collections.abc import Hashable
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from . import _native
from ._edges import Edges, is_frame, read
from ._options import Reading
from ._parameters import Number, Parameters, check_name, check_none_given, seed_or_random, spec
from ._rules import Play, Rule, play
from ._types import Pair

Frame = TypeVar("Frame")


def _prepared(
    edges: Edges, algorithm: str | Rule | None, reading: Reading, parameters: Parameters
) -> tuple[_native.Stream, str | Play]:
    """The edges, and the spec of the algorithm or else what the rule did on them."""
    if callable(algorithm):
        check_none_given("a function", parameters)
        stream = read(edges, reading)
        return stream, play(algorithm, stream.forest())
    stream = read(edges, reading, None if algorithm is None else check_name(algorithm))
    return stream, spec(algorithm or _native.recommended(stream.has_weights), parameters)


def _matched(
    edges: Edges,
    algorithm: str | Rule | None,
    reading: Reading,
    parameters: Parameters,
    seed: int | None,
    as_rows: bool,
) -> Any:
    seed = seed_or_random(seed)
    if algorithm == "optimum":
        check_none_given("the optimum", parameters)
        return read(edges, reading).optimum(as_rows)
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
    algorithm: "thrifty-forest" by default, or "thrifty-weighted" if there are weights. It can be a
        function, as for `worst`.
    source, target: The columns of a frame that have the ends. By default they are found by their
        names.
    weight: The attribute or the column that has the weights, or False for none.
    dedupe: Skips an edge that came before, in either direction.

    `Matcher` explains the other keywords. It raises `RefusedEdge` at an edge that the algorithm
    cannot take, such as one that closes a cycle.
    """
    parameters = Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit)
    pairs: set[Pair] = _matched(
        edges, algorithm, Reading(source, target, weight, dedupe), parameters, seed, as_rows=False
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
    seed: int | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    one_bit: bool = False,
    bit: int | None = None,
) -> Frame:
    """Return the rows that `matching` would pair, in their order and as the same kind of frame.

    The algorithm "optimum" gives the best ones.
    """
    if not is_frame(frame):
        raise TypeError(
            f"select needs a data frame, but got a {type(frame).__name__}; use matching"
        )
    from ._frames import take

    parameters = Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit)
    rows: Frame = take(
        frame,
        _matched(
            frame,
            algorithm,
            Reading(source, target, weight, dedupe),
            parameters,
            seed,
            as_rows=True,
        ),
    )
    return rows


def optimum(
    edges: Edges,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
) -> set[Pair]:
    """Return the heaviest matching of a forest, or the largest if there are no weights.

    It reads `edges` as `matching` does.

    >>> optimum([("a", "b", 1), ("b", "c", 3), ("c", "d", 1)])
    {('b', 'c')}
    """
    return matching(edges, "optimum", source=source, target=target, weight=weight, dedupe=dedupe)


def fractions(
    edges: Edges,
    algorithm: str | Rule | None = None,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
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
    stream, way = _prepared(edges, algorithm, Reading(source, target, weight, dedupe), parameters)
    if isinstance(way, str):
        exact = cache(Fraction)
        return {pair: exact(parts, whole) for pair, parts, whole in stream.fractions(way)}
    # They are chances only if they can be rounded.
    stream.expected(way)
    return way.fractions()
