"""The tables of a results file as data frames."""
from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd


def _decoded(column: Any) -> Any:
    """Neighbours are mostly equal, so each stretch of them is decoded once."""
    column = np.ascontiguousarray(column)
    starts = np.flatnonzero(np.concatenate([[len(column) > 0], column[1:] != column[:-1]]))
    texts = np.empty(len(starts), object)
    texts[:] = list(map(bytes.decode, column[starts].tolist()))
    return np.repeat(texts, np.diff(starts, append=len(column)))


def frame_of(rows: Any, whole_grid: Collection[str] = ()) -> pd.DataFrame:
    """In the columns of `whole_grid`, -1 stands for no value."""
    columns = {}
    for name in rows.dtype.names:
        column = rows[name]
        if column.dtype.kind == "S":
            column = _decoded(column)
        elif name == "optimal":
            column = column.astype(bool)
        elif name in whole_grid and (column == -1).any():
            column = pd.arrays.IntegerArray(column.astype(np.int64), column == -1)
        columns[name] = column
    return pd.DataFrame(columns, copy=False)


def table_of(table: dict[str, Any]) -> pd.DataFrame:
    """One table of `report --json`, with its key columns as the index."""
    frame = pd.DataFrame(table["rows"], columns=table["columns"])
    keys = [name for name, cell in zip(table["columns"], (table["rows"] or [[]])[0])
            if isinstance(cell, str)]
    for name in frame.columns:
        if name not in keys or pd.to_numeric(frame[name], errors="coerce").notna().all():
            frame[name] = pd.to_numeric(frame[name])
    frame = frame.set_index(keys) if keys else frame
    frame.attrs = {"title": table["title"], "notes": table["notes"]}
    return frame
