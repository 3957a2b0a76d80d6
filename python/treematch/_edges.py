"""Reads edges from whatever holds them. It imports no library: an object of one shows that it is loaded."""

import sys
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

from . import _native

Edges: TypeAlias = Iterable[Any]

_END_NAMES = (("source", "target"), ("u", "v"))
# The last is what pandas calls the third of three unnamed columns.
_WEIGHT_NAMES = ("weight", "w", 2)


class Weights(NamedTuple):
    """Which weights to read: none unless `wanted`, and in an edge's data only the one under `key`."""

    wanted: bool
    key: Hashable


def read(edges: Edges, weight: Hashable, algorithm: str | None = None) -> _native.Stream:
    """Reads the weights that `algorithm` needs or, if there is none, any that are given."""
    needed = algorithm is not None and _native.is_weighted(algorithm)
    wanted = needed or algorithm is None
    stream = _read(edges, Weights(wanted, "weight" if needed and weight is None else weight))
    if wanted and weight is not None and not stream.has_weights:
        raise ValueError(f"no edge has a weight under the name {weight!r}")
    return stream


def _is_a(thing: object, module: str, name: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def _read(edges: Any, weights: Weights) -> _native.Stream:
    if _is_a(edges, "networkx", "Graph"):
        return _read_graph(edges, weights)
    if _is_a(edges, "pandas", "DataFrame"):
        return _read_frame(edges, weights)
    if _is_a(edges, "numpy", "ndarray") and edges.ndim != 1:
        return _read_array(edges, weights)
    if hasattr(edges, "columns"):
        raise TypeError("a data frame must be one of pandas; convert it, as with to_pandas()")
    return _native.read_edges(edges, weights)


def _read_graph(graph: Any, weights: Weights) -> _native.Stream:
    weights = Weights(weights.wanted and weights.key is not None, weights.key)
    if type(graph) is sys.modules["networkx"].Graph:
        return _native.read_adjacency(graph.adjacency(), len(graph), weights)
    return _native.read_edges(graph.edges(data=weights.wanted), weights)


def _read_frame(frame: Any, weights: Weights) -> _native.Stream:
    names = list(frame.columns)
    candidates = _WEIGHT_NAMES if weights.key in (None, "weight") else (weights.key,)
    weight = next((name for name in candidates if name in names), None)
    if weight is None and weights.key not in (None, "weight"):
        raise ValueError(f"the frame has no column {weights.key!r}, only {names}")
    ends = next((list(pair) for pair in _END_NAMES if set(pair) <= set(names)), None)
    ends = ends or [name for name in names if weight is None or name != weight]
    if len(ends) != 2 or not frame.columns.is_unique:
        raise ValueError(
            f"cannot tell the ends among the columns {names}; "
            "choose two, as in frame[['id', 'parent']], and name any third with weight="
        )
    rows = frame[[*ends] if weight is None or not weights.wanted else [*ends, weight]].dropna(subset=ends)
    # Through Python's own objects, so that a time comes back as a Timestamp.
    columns = [it.to_numpy() if it.dtype.kind in "iuf" else it.to_numpy(dtype=object) for _, it in rows.items()]
    return _read_columns(columns, weights)


def _read_array(array: Any, weights: Weights) -> _native.Stream:
    numpy = sys.modules["numpy"]
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"an array needs a row u, v or u, v, weight for each edge, but has the shape {array.shape}")
    if _is_a(array, "numpy.ma", "MaskedArray"):
        raise TypeError("a masked array cannot be read; drop its masked rows, as with numpy.ma.compress_rows")
    array = numpy.asarray(array)
    if array.dtype.kind == "f":
        array = array[~numpy.isnan(array[:, :2]).any(axis=1)]
    elif array.dtype.kind == "O":
        array = array[[not (_is_missing(u) or _is_missing(v)) for u, v in array[:, :2]]]
    return _read_columns(list(array.T[: 3 if weights.wanted else 2]), weights)


def _is_missing(end: object) -> bool:
    is_na = end is getattr(sys.modules.get("pandas"), "NA", None)
    return end is None or is_na or (isinstance(end, float) and end != end)


def _has_integers(column: Any) -> bool:
    """Whether all its values are integers of 64 bits with a sign."""
    kind = column.dtype.kind
    if kind == "f":
        return bool(((column == column.round()) & (abs(column.astype("=f8")) < 2.0**63)).all())
    return bool(kind == "i" or (kind == "u" and (column.size == 0 or int(column.max()) < 2**63)))


def _read_columns(columns: list[Any], weights: Weights) -> _native.Stream:
    ends, rest = columns[:2], columns[2:]
    if all(map(_has_integers, ends)) and all(column.dtype.kind in "iuf" for column in rest):
        u, v = (column.astype("=i8", copy=False).tobytes() for column in ends)
        return _native.read_columns(u, v, rest[0].astype("=f8", copy=False).tobytes() if rest else None)
    # As a list, a time in nanoseconds would be a bare number.
    values = [column if column.dtype.kind in "mM" else column.tolist() for column in columns]
    return _native.read_edges(zip(*values, strict=True), weights)
