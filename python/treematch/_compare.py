"""Algorithms and rules side by side."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._edges import Edges, read
from ._options import Reading
from ._parameters import Number, Parameters, check_heeds, check_name, spec
from ._rules import Rule, play
from ._types import Point, Standing

Entries: TypeAlias = Iterable[str | Rule] | str | Rule | None


def _tuned(floor: Number | str | None, gamma: float | None, are_named: bool) -> dict[str, str]:
    """The spec of each algorithm that can have one of these values. Some algorithm must."""
    specs = {}
    for key, value, parameters in [
        ("floor", floor, Parameters(floor=floor, gamma=None, one_bit=False, bit=None)),
        ("gamma", gamma, Parameters(floor=None, gamma=gamma, one_bit=False, bit=None)),
    ]:
        owners = [] if value is None else _native.algorithms(key)
        refusals = []
        for name in owners:
            try:
                tuned = _native.checked(spec(name, parameters))
                if not are_named and _native.must_be_named(tuned):
                    raise ValueError("a floor of at most 2/3 needs the algorithm to be named")
                specs[name] = tuned
            except ValueError as refusal:
                refusals.append(f"for {name}, {refusal}")
        if owners and len(refusals) == len(owners):
            raise ValueError("; ".join(refusals))
    return specs


def _rows_of_rule(stream: _native.Stream, rule: Rule, steps: bool) -> list[Any]:
    played = play(rule, stream.forest())
    values = [0.0, *stream.expected(played)]
    # The rows of an algorithm with the same measure bring the optimum.
    rows = _native.compare_algorithms(
        stream, [_native.recommended(stream.has_weights, False)], steps, must_fit=True
    )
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
    two_sided: bool = False,
    reward: float | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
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
    two_sided: bool = False,
    reward: float | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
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
    two_sided: bool = False,
    reward: float | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
) -> list[Standing] | list[Point]:
    """Return a row for each algorithm that can take the edges, in a list fit for a data frame.

    >>> rows = compare([("b", "c"), ("a", "b"), ("c", "d")])
    >>> {row["algorithm"]: row["ratio"] for row in rows}["greedy"]
    0.5

    algorithms: The ones to compare, each a name or a function as for `worst`. By default they are
        all.
    steps: Gives each a row for every step at which the optimum is above 0. That takes quadratic
        time.
    floor, gamma: Each goes to the algorithms that can have it, and the others keep their default.
        The two that rematch get a floor only if they are named, or it is above 2/3.

    It reads `edges` as `matching` does.
    """
    specs = _tuned(floor, gamma, are_named=algorithms is not None)
    stream = read(edges, Reading(source, target, weight, dedupe, bool(two_sided), reward))
    if algorithms is None:
        names = _native.algorithms()
        fitting = [name for name in names if stream.has_weights or not _native.is_weighted(name)]
        if reward is not None:
            fitting = [name for name in fitting if _native.is_weighted(name)]
        return _native.compare_algorithms(
            stream, [specs.get(name, name) for name in fitting], steps, must_fit=False
        )
    rows = []
    for entry in (
        [algorithms] if isinstance(algorithms, str) or callable(algorithms) else algorithms
    ):
        if callable(entry):
            rows += _rows_of_rule(stream, entry, steps)
        else:
            check_heeds(reward, check_name(entry))
            rows += _native.compare_algorithms(
                stream, [specs.get(entry, entry)], steps, must_fit=True
            )
    return rows
