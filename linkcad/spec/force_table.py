"""A force or a torque against the input angle, from a file."""

import re
from pathlib import Path

from linkcad.spec.headings import ANGLE, COMMON_WORDS, FILLER, OTHER, ColumnHeading, only_one
from linkcad.spec.numeric_table import NumericTable, read_numeric_table
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.unit_products import factors_between
from linkcad.spec.units import is_bare, to_number

_LOAD = "load"
_LOAD_WORDS = (
    r"f|p|t|forces?|loads?|torques?|moments?|kraft|last|drehmoment|(сил|усили|зусилл|нагрузк|навантаж|момент)\w*"
)
_UNIT_WORDS = r"[kкd]?[nн][mм]*|dan|kgf|кгс|lbf|newtons?|ньютон\w*"
_WORDS = {
    _LOAD: f"{_LOAD_WORDS}|{_UNIT_WORDS}",
    **COMMON_WORDS,
    FILLER: rf"{COMMON_WORDS[FILLER]}|input|shaft|output|working|press|(вход|вхід|выход|вихід|вал|рабоч|робоч)\w*",
}
_SEPARATORS = re.compile(r"[\s_,;(\[{/]+")


def base_unit(spelling: str) -> str:
    """N or N·m, whichever measures the same as this unit; empty if neither does."""
    return next((unit for unit in ("N", "N·m") if factors_between(spelling, unit)), "")


def read_forces(path: Path) -> tuple[list[tuple[float, float]], str, TableNotes | None]:
    """Read the angles in degrees and the values, the values' unit if the file states one, and the record of all else.

    Without headings, the angle comes first. Raises ValueError with the cause.
    """
    table = read_numeric_table(path, _WORDS)
    angles, values = _columns(table)
    worded = (str(cells[values.index]) for _, cells in table.rows if not is_bare(cells[values.index]))
    in_cells = (re.sub(r"^[\d\s.,+−-]+", "", cell) for cell in worded)
    heading, rows = _unit_in(values), []
    unit = heading or next(filter(base_unit, in_cells), "")
    for line, cells in table.rows:
        angle, value = cells[angles.index], cells[values.index]
        if "" in (angle, value):
            raise ValueError(f"line {line} has an empty cell")
        try:
            if unit and not heading and is_bare(value) and to_number(value, "", decimal_comma=table.decimal_comma):
                raise ValueError("it has no unit, as other values have")
            stated = f"{angle} {angles.unit}" if is_bare(angle) else angle
            rows.append((to_number(stated, "deg", decimal_comma=table.decimal_comma), _value(value, unit, table)))
        except ValueError as error:
            raise ValueError(f"line {line}, '{angle}' and '{value}': {error}") from None
    return rows, unit, table.notes([angles, values])


def _value(cell: object, unit: str, table: NumericTable) -> float:
    """A cell's number in the table's unit, which the cell may replace by one of its own."""
    if is_bare(cell) or not unit:
        return to_number(cell, "", decimal_comma=table.decimal_comma)
    base = base_unit(unit)
    return to_number(cell, base, decimal_comma=table.decimal_comma) / to_number(f"1 {unit}", base)


def _columns(table: NumericTable) -> tuple[ColumnHeading, ColumnHeading]:
    """The columns of the angle and of the value. Of two columns, one that is named says what the other is."""
    value = only_one([column for column in table.columns if column.says(_LOAD)])
    angle = only_one([column for column in table.columns if column.says(ANGLE) and column != value])
    others = [column for column in table.columns if column not in (angle, value)]
    if angle and value:
        return angle, value
    if len(table.columns) != 2 or any(OTHER in column.meanings for column in others):
        listed = ", ".join(f"'{column.label[:40]}'" for column in table.columns[:10])
        raise ValueError(f"its headings must name the columns angle and force, or torque. They are {listed}")
    return angle or others[0], value or others[-1]


def _unit_in(column: ColumnHeading) -> str:
    """The unit of force or torque with which a heading ends, if any. Raises ValueError if it states another."""
    text = column.text.strip().rstrip(")]}").strip()
    endings = [text, *(text[match.end() :] for match in _SEPARATORS.finditer(text))]
    unit = next(filter(base_unit, endings), "")
    if not unit and column.units:
        raise ValueError(f"the heading '{column.text}' has no unit of force or torque. Write one such as N, kgf or N*m")
    return unit
