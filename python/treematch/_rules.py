"""Keeps the books for a fractional rule that is written in Python."""

import math
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple, TypeAlias

from ._parameters import Number, nearest_fraction
from ._types import BrokenRule, NumberedEdge

_ONE = Fraction(1)


class Assignment(NamedTuple):
    """An edge gets a fraction, as it arrives or later."""

    u: int
    v: int
    numerator: int
    denominator: int


class Step:
    """What a rule sees, and can do, as one edge arrives. Nodes are integers.

    u, v, weight: The arriving edge. Its weight is 1 in a search without weights.
    parent, child: Its ends, first the one that earlier edges named. If that is both or neither, it is `u`.
    merges: Whether earlier edges named both ends, so that it joins two trees.
    state: A dict for the rule's own notes, which is empty at the start of each input.
    """

    u: int
    v: int
    weight: float
    parent: int
    child: int
    merges: bool

    def __init__(self) -> None:
        self.state: dict[Any, Any] = {}
        self._edges: list[NumberedEdge] = []
        self._fractions: defaultdict[int, dict[int, Fraction]] = defaultdict(dict)
        self._weights: defaultdict[int, dict[int, float]] = defaultdict(dict)
        self._log: list[Assignment] = []

    def fractions(self, node: int) -> dict[int, Fraction]:
        """Return the fraction of each earlier edge at `node` by its other end, oldest first."""
        return dict(self._fractions.get(node, {}))

    def weights(self, node: int) -> dict[int, float]:
        """Return the weights of the same edges."""
        return dict(self._weights.get(node, {}))

    def room(self, node: int) -> Fraction:
        """Return 1, less the fractions at `node`."""
        return _ONE - sum(self._fractions.get(node, {}).values())

    def lower(self, u: int, v: int, fraction: Number) -> None:
        """Lower the fraction of the earlier edge between `u` and `v`."""
        old, new = self._fractions.get(u, {}).get(v), self._exact(fraction)
        if old is None:
            raise BrokenRule(f"the rule lowers {(u, v)}, which is not an earlier edge", self._edges)
        if new > old:
            raise BrokenRule(f"the rule raises {(u, v)} from {old} to {new}, but a fraction may only fall", self._edges)
        if new != old:
            self._assign(u, v, new)

    def _exact(self, value: object) -> Fraction:
        if isinstance(value, Fraction):
            x = value
        elif isinstance(value, Rational):
            x = Fraction(int(value.numerator), int(value.denominator))
        elif isinstance(value, Real) and math.isfinite(value):
            x = nearest_fraction(float(value))
        else:
            raise BrokenRule(f"a fraction must be a number from 0 to 1, but got {value!r}", self._edges)
        if not 0 <= x.numerator <= x.denominator:
            raise BrokenRule(f"a fraction must be from 0 to 1, but got {value!r}", self._edges)
        if x.denominator >= 2**64:
            raise BrokenRule("a fraction's denominator must be below 2**64", self._edges)
        return x

    def _assign(self, u: int, v: int, x: Fraction) -> None:
        self._fractions[u][v] = self._fractions[v][u] = x
        self._log.append(Assignment(u, v, x.numerator, x.denominator))

    def _arrive(self, edge: NumberedEdge, rule: "Rule") -> None:
        u, v, weight = edge if len(edge) == 3 else (*edge, 1.0)
        knows_u, knows_v = u in self._fractions, v in self._fractions
        self.u, self.v, self.weight, self.merges = u, v, weight, knows_u and knows_v
        self.parent, self.child = (v, u) if knows_v and not knows_u else (u, v)
        self._edges.append(edge)
        self._assign(u, v, self._exact(rule(self)))
        self._weights[u][v] = self._weights[v][u] = weight


Rule: TypeAlias = Callable[[Step], Number]


def play(rule: Rule, edges: list[NumberedEdge]) -> list[Assignment]:
    """Shows the rule one edge at a time, and returns the log of its fractions."""
    step = Step()
    for edge in edges:
        step._arrive(edge, rule)
    return step._log
