"""The arguments that choose an algorithm and its coins."""

import math
import operator
import secrets
from fractions import Fraction
from typing import TypeAlias, TypedDict

from . import _native

Number: TypeAlias = Fraction | float


class Parameters(TypedDict):
    floor: Number | str | None
    gamma: float | None
    one_bit: bool
    bit: int | None


def nearest_fraction(number: float) -> Fraction:
    """The fraction that a finite float most likely stands for, such as 2/3."""
    return Fraction(number).limit_denominator(10**6)


def algorithms() -> list[str]:
    """Return the names of all the algorithms."""
    return _native.algorithms()


def check_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the algorithm must be a name such as 'thrifty-forest', but got {name!r}")
    if name not in _native.algorithms():
        raise ValueError(
            f"there is no algorithm {name!r}; choose from {', '.join(_native.algorithms())}"
        )
    return name


def check_heeds(reward: float | None, name: str) -> None:
    if reward is not None and not _native.is_weighted(name):
        raise ValueError(f"{name} has no use for reward, which is for the weighted algorithms")


def _given(parameters: Parameters) -> list[str]:
    """The names of those that do not have their defaults."""
    return [
        key
        for key, value in parameters.items()
        if value is not None and not (key == "one_bit" and not value)
    ]


def check_none_given(who: str, parameters: Parameters) -> None:
    if unused := _given(parameters):
        raise ValueError(f"{who} has no use for {unused[0]}")


def implied_name(parameters: Parameters) -> str | None:
    """The algorithm that these parameters ask for, since no other has them."""
    for key in _given(parameters):
        owners = _native.algorithms(key.removeprefix("one_"))
        if len(owners) == 1:
            return owners[0]
    return None


def spec(name: str, parameters: Parameters) -> str:
    """The algorithm with its parameter, in the form that the library parses."""
    check_name(name)
    for key in _given(parameters):
        owners = _native.algorithms(key.removeprefix("one_"))
        if name not in owners:
            raise ValueError(f"{name} has no use for {key}, which is for {', '.join(owners)}")
    floor, gamma, bit = parameters["floor"], parameters["gamma"], parameters["bit"]
    if isinstance(floor, float) and math.isfinite(floor):
        # A little arithmetic, as in 0.1 + 0.2, leaves a float that close to the fraction that was
        # meant.
        near = nearest_fraction(floor)
        floor = near if abs(near - floor) < 1e-15 else round(floor, 16)
    if floor is not None:
        return f"{name}:{floor}"
    if gamma is not None:
        return f"{name}:{float(gamma)}"
    if bit is not None:
        return f"{name}:{operator.index(bit):d}"
    return f"{name}:one-bit" if parameters["one_bit"] else name


def integer(name: str, value: int, least: int) -> int:
    number = operator.index(value)
    if not least <= number < 2**64:
        raise ValueError(f"{name} must be from {least} to 2**64 - 1, but got {number}")
    return number


def seed_or_random(seed: int | None) -> int:
    """A random seed is below 2**53, so that a float or JSON keeps it whole."""
    return secrets.randbits(53) if seed is None else integer("the seed", seed, 0)
