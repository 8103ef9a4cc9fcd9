"""The time that a record covers by its own column of times, to hold a stated duration against."""

import re
from datetime import datetime
from itertools import pairwise

from fatigue_dsl.language.unit_text import read_unit
from fatigue_dsl.language.units import TIME, UNITS
from fatigue_dsl.tables.cells import Cell, Notation
from fatigue_dsl.tables.table import Table

_DAY_FIRST = re.compile(r"(\d\d)\.(\d\d)\.(\d{4})")


def years_covered(table: Table) -> float | None:
    """None if no column rises and is either in a unit of time or made of dates with their time of day."""
    rows = table.outer_rows()
    for column in table.columns if len(rows) > 1 else ():
        unit = read_unit(column.unit or "", "SI")
        cells = [row.cells[column.position - 1] for row in rows]
        try:
            years = _counted(cells, unit[0]) if unit and unit[1] == TIME else _stamped(cells)
        except ValueError:
            continue
        if years[0] < years[-1] and all(before <= after for before, after in pairwise(years)):
            return years[-1] - years[0] + years[1] - years[0]  # the last row lasts one step too
    return None


def _counted(cells: list[Cell], size: float) -> list[float]:
    notation = Notation()
    notation.learn(cells)
    # Times such as 0.010 and 0,010 are decimals, though either could be thousands.
    notation.mark = notation.mark or ("," if any("," in str(cell) for cell in cells) else ".")
    return [notation.number(cell) * size for cell in cells]


def _stamped(cells: list[Cell]) -> list[float]:
    if not any(":" in str(cell) for cell in cells):  # a workbook gives midnight as a bare date
        raise ValueError("no time of day")
    stamps = [datetime.fromisoformat(_DAY_FIRST.sub(r"\3-\2-\1", str(cell))).replace(tzinfo=None) for cell in cells]
    return [(stamp - stamps[0]).total_seconds() * UNITS["s"][0] for stamp in stamps]


def in_words(years: float) -> str:
    unit = next((unit for unit in ("years", "days", "h", "minutes") if years >= 1.5 * UNITS[unit][0]), "s")
    return f"{years / UNITS[unit][0]:.3g} {unit}"
