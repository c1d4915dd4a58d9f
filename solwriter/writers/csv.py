"""CSV for spreadsheets. Text that a spreadsheet would run as a formula is marked as text."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

Cell = str | int | float | None


def _cell(value: Cell) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def write_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs wherever a cell is not plain ASCII."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")
