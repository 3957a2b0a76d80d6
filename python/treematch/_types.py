"""What the package returns and raises."""

from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

Pair: TypeAlias = tuple[Any, Any]
Edge: TypeAlias = tuple[Any, Any] | tuple[Any, Any, float]
NumberedEdge: TypeAlias = tuple[int, int] | tuple[int, int, float]


class Event(NamedTuple):
    """One change to the matching. A "rematch" takes up an earlier edge.

    `step` counts the accepted edges and removals from 1. `weight` is None under an unweighted
    algorithm.
    """

    kind: Literal["match", "dispose", "rematch"]
    step: int
    u: Any
    v: Any
    weight: float | None


class _OptionalTotals(TypedDict, total=False):
    bound: float
    removals: int
    cost: float


class Summary(_OptionalTotals):
    """The totals of a matcher.

    `value` is the matching's weight or size, and `expected` its mean over all seeds. Under a
    reward those are its worth, and there is also its `cost`. A rule that rematches with a floor
    has a `bound`, which is a proved limit on the best `value`, and counts its `removals`.
    """

    algorithm: str
    seed: int
    edges: int
    vertices: int
    matches: int
    disposals: int
    size: int
    value: float
    expected: float | None


class Standing(TypedDict):
    """How one algorithm does, on average over its random choices.

    One that `rematches` may go back to an earlier edge, so it plays by other rules than the rest. A
    rule of your own has no `guarantee`.
    """

    algorithm: str
    measure: Literal["size", "weight"]
    expected: float
    optimum: float | None
    ratio: float | None
    guarantee: float | None
    disposals: float
    estimate: bool
    rematches: bool


class Point(TypedDict):
    """How one algorithm stands after `step` edges, on average over its random choices."""

    step: int
    algorithm: str
    measure: Literal["size", "weight"]
    expected: float
    optimum: float
    ratio: float


class Worst(NamedTuple):
    """The worst input that a search found. It tried every input of up to `exhaustive_to` edges."""

    edges: list[NumberedEdge]
    ratio: float
    expected: float
    optimum: float
    exhaustive_to: int


class RefusedEdge(ValueError):
    """An edge that cannot be taken. `edge` has its two ends."""

    __module__ = "treematch"

    def __init__(self, message: str, edge: Pair) -> None:
        super().__init__(message, edge)
        self.edge = edge

    def __str__(self) -> str:
        return str(self.args[0])


class BrokenRule(ValueError):
    """A rule gave fractions that cannot be rounded, on the input `edges`."""

    __module__ = "treematch"

    def __init__(self, message: str, edges: list[Edge]) -> None:
        super().__init__(message, edges)
        self.edges = edges

    def __str__(self) -> str:
        shown = (
            self.edges
            if len(self.edges) <= 50
            else f"up to number {len(self.edges)}, which is {self.edges[-1]}"
        )
        return f"on the edges {shown}: {self.args[0]}"
