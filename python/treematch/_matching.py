"""Matchings of a whole stream, and one edge at a time."""

from collections.abc import Hashable

from . import _native
from ._edges import Edges, read
from ._parameters import Number, Parameters, check_name, integer, seed_or_random, spec
from ._types import Pair, Standing


def matching(
    edges: Edges,
    algorithm: str | None = None,
    *,
    weight: Hashable = None,
    seed: int | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    one_bit: bool = False,
    bit: int | None = None,
) -> set[Pair]:
    """Return the pairs that are matched once the edges have arrived, in their order.

    `edges` is a networkx graph, a NumPy array, a pandas data frame, or an iterable of `(u, v)`,
    `(u, v, weight)` or `(u, v, data)`. `weight` names the attribute or the column that has the weights.
    The `algorithm` is "thrifty-forest" by default, or "thrifty-weighted" if there are weights. `Matcher`
    explains the other keywords.

    >>> matching([("a", "b"), ("b", "c")], "greedy")
    {('a', 'b')}
    >>> matching([("a", "b", {"km": 1}), ("b", "c", {"km": 9})], "mcgregor", weight="km")
    {('b', 'c')}

    It raises `RefusedEdge` at an edge that the algorithm cannot take, such as one that closes a cycle.
    """
    seed = seed_or_random(seed)
    stream = read(edges, weight, None if algorithm is None else check_name(algorithm))
    name = algorithm or _native.recommended(stream.has_weights)
    return stream.matching(spec(name, Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit)), seed)


def optimum(edges: Edges, *, weight: Hashable = None) -> set[Pair]:
    """Return the heaviest matching of a forest, or the largest if there are no weights, in linear time.

    It reads `edges` as `matching` does.

    >>> optimum([("a", "b", 1), ("b", "c", 3), ("c", "d", 1)])
    {('b', 'c')}
    """
    return read(edges, weight).optimum()


def compare(edges: Edges, *, weight: Hashable = None) -> list[Standing]:
    """Return a row for each algorithm that can take the edges, in a list that `pandas.DataFrame` takes.

    It reads `edges` as `matching` does.

    >>> {row["algorithm"]: row["ratio"] for row in compare([("b", "c"), ("a", "b"), ("c", "d")])}["greedy"]
    0.5
    """
    return read(edges, weight).compare()


class Matcher(_native.Matcher):
    """Decides on each edge as it arrives. The same seed and edges give the same events as the command.

    >>> matcher = Matcher("mcgregor", gamma=1)
    >>> matcher.push("a", "b", 2)
    [Event(kind='match', step=1, u='a', v='b', weight=2.0)]
    >>> [event.kind for event in matcher.push("b", "c", 5)]
    ['dispose', 'match']
    >>> matcher.mate("b"), matcher.edges(), len(matcher), matcher.summary()["value"]
    ('c', {('b', 'c')}, 1, 5.0)

    seed: Makes the random choices repeatable. Without one, the summary tells which was drawn.
    window: Forgets a node that the last so many edges did not name. If it returns, it is a new node,
        so it can be in two pairs.
    floor: The share of the best matching that a thrifty algorithm guarantees, such as 7/11 or "0.62".
    gamma: "mcgregor" takes an edge that is over 1 + gamma times as heavy as those that it would replace.
    one_bit, bit: One random bit, or this one, makes all the choices of "ordinal12".
    """

    def __new__(
        cls,
        algorithm: str,
        *,
        seed: int | None = None,
        window: int | None = None,
        floor: Number | str | None = None,
        gamma: float | None = None,
        one_bit: bool = False,
        bit: int | None = None,
    ) -> "Matcher":
        chosen = spec(algorithm, Parameters(floor=floor, gamma=gamma, one_bit=one_bit, bit=bit))
        size = None if window is None else integer("the window", window, 1)
        return super().__new__(cls, chosen, seed_or_random(seed), size)
