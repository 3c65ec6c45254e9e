"""A design table: a heading of spec keys, and one design in each row below it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.fields import KeyInfo, Table, nearest, plain_key
from linkcad.spec.reading import parse_value
from linkcad.spec.table import Cell, read_grid, split_heading
from linkcad.spec.units import to_number

_REMARKS = re.compile(r"(note|remark|comment)s?|примечани[ея]|примітк[аи]|комментарий|коментар|no\.?|№")
_BARE = re.compile(r"[-+−]?[\d.,/\s]+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class DesignRow:
    """An empty cell leaves its key as the spec has it. `fault` says why a row cannot be read."""

    line: int
    values: dict[str, object]
    fault: str = ""


def _about(models: Sequence[type[Table]], dotted: str) -> KeyInfo | None:
    """Row numbers and the names of parts are not keys, and are passed over."""
    first, _, rest = dotted.partition(".")
    for model in models:
        if first in model.model_fields:
            about, inner = model.about(first), re.sub(r"^\d+\.?", "", rest)
            return _about([about.table], inner) if inner and about.table else about
    return None


def read_design_table(path: Path, models: Sequence[type[Table]]) -> list[DesignRow]:
    grid = read_grid(path)
    if not grid.rows:
        raise SpecError(f"{path}: it is empty. Its first row names spec keys, and each further row is a design.")
    headings = [[split_heading(cell) for cell in cells] for _, cells in grid.rows[:50]]
    known = [sum(_about(models, plain_key(name)) is not None for name, _ in heading) for heading in headings]
    # Title rows may come first, so the heading is the row with most keys.
    first = (
        known.index(max(known))
        if any(known)
        else max(range(len(headings)), key=lambda n: sum(bool(name) for name, _ in headings[n]))
    )
    line, columns = grid.rows[first][0], [(plain_key(name), unit) for name, unit in headings[first]]
    names = [name for name, _ in columns if name and not _REMARKS.fullmatch(name)]
    for name in names:
        if _about(models, name) is None:
            guess = nearest(name, (key for model in models for key in model.model_fields))
            hint = f"Did you mean '{guess}'?" if guess else "Head a column of your own remarks 'note'."
            raise SpecError(f"{path}, line {line}: the column '{name[:60]}' is not a key. {hint}")
        if names.count(name) > 1:
            raise SpecError(f"{path}, line {line}: there are two columns '{name}'. Keep one.")
    body = [(number, cells) for number, cells in grid.rows[first + 1 :] if cells != grid.rows[first][1]]
    if not body:
        raise SpecError(f"{path}: there are no rows under the heading in line {line}.")
    commas = grid.decimal_comma and any(re.fullmatch(r"\d+,\d+", str(cell)) for _, cells in body for cell in cells)

    rows = []
    for number, cells in body:
        values, fault = {}, ""
        for (name, unit), cell in zip(columns, cells, strict=True):
            if cell != "" and not name:
                fault = (
                    f"the cell '{cell}' has no heading. If numbers have decimal commas, separate cells with semicolons."
                )
            elif cell != "" and (about := _about(models, name)):
                if commas and about.quantity and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(cell)):
                    fault = f"{name} = {cell}: the point is ambiguous among decimal commas. Use a comma, or none."
                values[name] = _value(cell, unit, about, grid.decimal_comma)
        rows.append(DesignRow(number, values, fault))
    return rows


def _value(cell: Cell, stated_unit: str, about: KeyInfo, decimal_comma: bool) -> object:
    """What cannot be converted is passed on as it is, so that the spec's own check names the cause."""
    if about.quantity and not about.structured:
        if stated_unit and _BARE.fullmatch(str(cell)):
            cell = f"{cell} {stated_unit}"
        try:
            return to_number(cell, about.unit, decimal_comma=decimal_comma)
        except ValueError:
            return cell
    if isinstance(cell, str):
        return parse_value(cell) if about.structured and cell[0] in "[{" else cell
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
