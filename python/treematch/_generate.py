"""Test trees."""

from typing import NamedTuple

from . import _native
from ._parameters import Number, Parameters, integer, seed_or_random, spec
from ._types import NumberedEdge


class Order(NamedTuple):
    family: str
    n: int
    seed: int
    shuffle: bool
    weights: bool
    against: str | None
    base: float | None
    gamma: float | None


def generate(
    family: str,
    n: int,
    *,
    seed: int | None = None,
    shuffle: bool = False,
    weights: bool = False,
    against: str | None = None,
    floor: Number | str | None = None,
    gamma: float | None = None,
    base: float | None = None,
) -> list[NumberedEdge]:
    """Return a tree of `n` edges, the same that `treematch gen` writes for these options.

    >>> generate("comb", 5)
    [(0, 1), (1, 2), (0, 3), (1, 4), (2, 5)]

    family: Such as "path", "star", "comb", "binary", "random", "preferential" or "hard-mcm".
    shuffle: Puts the edges in random order.
    weights: Gives each edge a random weight from 1 to 1000.
    against: The algorithm that "hard-mcm" plays against, with its `floor` or `gamma`.
    gamma, base: The parameters of "hard-mcgregor" and of "hard-mwm-steep".
    """
    if integer("n", n, 0) >= 2**31:
        raise ValueError(f"n must be below 2**31, but got {n}")
    if against is not None or floor is not None:
        against, gamma = (
            spec(
                against or "growing23",
                Parameters(floor=floor, gamma=gamma, one_bit=False, bit=None),
            ),
            None,
        )
    return _native.generate(
        Order(family, n, seed_or_random(seed), bool(shuffle), bool(weights), against, base, gamma)
    )
