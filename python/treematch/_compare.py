"""Algorithms and rules side by side."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._edges import Edges, read
from ._options import Reading
from ._parameters import check_name
from ._rules import Rule, play
from ._types import Point, Standing

Entries: TypeAlias = Iterable[str | Rule] | str | Rule | None


def _rows_of_rule(stream: _native.Stream, rule: Rule, steps: bool) -> list[Any]:
    played = play(rule, stream.forest())
    values = [0.0, *stream.expected(played)]
    # The rows of an algorithm with the same measure bring the optimum.
    rows = stream.compare([_native.recommended(stream.has_weights)], steps)
    for row in rows:
        expected = values[row.get("step", -1)]
        row.update(algorithm=getattr(rule, "__name__", repr(rule)), expected=expected)
        if row["optimum"]:
            row.update(ratio=expected / row["optimum"])
        if not steps:
            row.update(guarantee=None, disposals=played.disposals())
    return rows


@overload
def compare(
    edges: Edges,
    algorithms: Entries = None,
    *,
    steps: Literal[False] = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
) -> list[Standing]: ...
@overload
def compare(
    edges: Edges,
    algorithms: Entries = None,
    *,
    steps: Literal[True],
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
) -> list[Point]: ...
def compare(
    edges: Edges,
    algorithms: Entries = None,
    *,
    steps: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = None,
    dedupe: bool = False,
) -> list[Standing] | list[Point]:
    """Return a row for each algorithm that can take the edges, in a list fit for a data frame.

    >>> rows = compare([("b", "c"), ("a", "b"), ("c", "d")])
    >>> {row["algorithm"]: row["ratio"] for row in rows}["greedy"]
    0.5

    algorithms: The ones to compare, each a name or a function as for `worst`. By default they are
        all.
    steps: Gives each a row for every step at which the optimum is above 0. That takes quadratic
        time.

    It reads `edges` as `matching` does.
    """
    stream = read(edges, Reading(source, target, weight, dedupe))
    if algorithms is None:
        return stream.compare(None, steps)
    rows = []
    for entry in (
        [algorithms] if isinstance(algorithms, str) or callable(algorithms) else algorithms
    ):
        rows += (
            _rows_of_rule(stream, entry, steps)
            if callable(entry)
            else stream.compare([check_name(entry)], steps)
        )
    return rows
