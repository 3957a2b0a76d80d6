"""Reads edges from any data frame that narwhals knows, and takes rows from it."""

from importlib.util import find_spec
from typing import Any

import narwhals.stable.v2 as nw

from . import _native
from ._arrays import read_columns, weight_column
from ._columns import choose
from ._options import Reading, Weights


def _wrapped(native: Any) -> nw.DataFrame[Any]:
    try:
        frame = nw.from_native(native, pass_through=True)
    except nw.exceptions.DuplicateError as error:
        raise ValueError(
            "cannot tell the ends among columns that share a name; rename them"
        ) from error
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(
            f"cannot read edges from a {type(native).__name__}; "
            "make a frame of pandas or polars, or an Arrow table, as with collect() or to_pandas()"
        )
    return frame


def _is_number(column: nw.Series[Any]) -> bool:
    """Whether NumPy holds its values exactly."""
    dtype = column.dtype
    return dtype.is_float() or (dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128))


def _read(columns: list[nw.Series[Any]], weights: Weights) -> _native.Stream:
    ends, rest = columns[:2], columns[2:]
    # polars and Arrow work without NumPy.
    are_arrays = [_is_number(column) and find_spec("numpy") is not None for column in columns]
    if all(are_arrays):
        return read_columns([column.to_numpy() for column in columns], weights)
    # Through Python's own objects, so that a time comes back as a Timestamp.
    u, v = (column.to_list() for column in ends)
    if all(are_arrays[2:]) and (
        stream := _native.read_texts(
            u, v, weight_column(rest[0].to_numpy(), weights) if rest else None
        )
    ):
        return stream
    for column in ends:
        if column.dtype == nw.Float32 and len(column):
            _native.check_exact(column.abs().max(), 24)
    return _native.read_edges(
        zip(u, v, *(column.to_list() for column in rest), strict=True), weights
    )


def read_frame(native: Any, reading: Reading, weights: Weights) -> _native.Stream:
    frame = _wrapped(native)
    # pandas allows any name for a column.
    get: Any = frame.get_column
    chosen = choose(
        list(frame.columns), lambda name: get(name).dtype.is_numeric(), reading, weights
    )
    columns = [
        get(name)
        for name in (chosen.ends if chosen.weight is None else [*chosen.ends, chosen.weight])
    ]
    # Roots go first, since a null would turn a column of integers into floats.
    is_root = columns[0].is_null() | columns[1].is_null()
    for column in columns[:2]:
        is_root = is_root | column.is_nan().fill_null(True) if column.dtype.is_float() else is_root
    roots = is_root.arg_true().to_list()
    stream = _read([column.filter(~is_root) for column in columns] if roots else columns, weights)
    if roots:
        stream.mind_gaps(roots)
    if chosen.has_parents():
        stream.drop(repeats=False, loops=True)
    return stream


def take(native: Any, rows: list[int]) -> Any:
    frame = _wrapped(native)
    return (frame[rows, :] if rows else frame.head(0)).to_native()
