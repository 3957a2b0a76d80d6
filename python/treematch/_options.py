"""How the caller wants edges to be read."""

import sys
import warnings
from collections.abc import Hashable
from numbers import Real
from typing import NamedTuple


class Reading(NamedTuple):
    """The keywords that every call takes beside its edges."""

    source: Hashable
    target: Hashable
    weight: Hashable
    dedupe: bool
    two_sided: bool = False
    reward: float | None = None

    def is_pairing_job(self) -> bool:
        """Whether its links can be used later, so that the default algorithm rematches."""
        return self.two_sided or self.reward is not None


class WeightOptions(NamedTuple):
    """Which weights to read: none unless `wanted`, and in an edge's data the one under `key`."""

    wanted: bool
    key: Hashable
    are_costs: bool


class GoalOptions(NamedTuple):
    """The keywords that say which matching is the best."""

    most_pairs: bool = False
    costs: bool = False
    max_cost: float | None = None

    def has_costs(self) -> bool:
        return self.costs or self.max_cost is not None


def is_a(thing: object, module: str, name: str) -> bool:
    """It imports no library: an object of one shows that it is loaded."""
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def is_number(value: object) -> bool:
    """Whether it could be a weight. A truth value is not."""
    is_real = isinstance(value, Real) and not isinstance(value, bool)
    return is_real or is_a(value, "decimal", "Decimal")


def warn(message: str) -> None:
    """Points at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def warn_of_unused(name: Hashable) -> None:
    warn(
        f"{name!r} is not used as the weight; give weight={name!r} to use it, "
        "or weight=False for no weights"
    )
