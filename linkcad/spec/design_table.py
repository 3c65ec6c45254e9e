"""A design table: a heading of spec keys, and one design in each row below it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.fields import KeyInfo, Table, nearest, normalise_key
from linkcad.spec.reading import parse_value
from linkcad.spec.table import (
    MOST_HEADINGS,
    MOST_ROWS,
    TOTAL,
    Cell,
    Grid,
    Heading,
    Lines,
    is_number,
    is_row_of_units,
    is_rule,
    read_grids,
    split_heading,
    unit_in,
)
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.unit_products import factors_between
from linkcad.spec.units import is_bare, is_in_inches, is_unit, to_number

_REMARKS = re.compile(r"(note|remark|comment)s?|примечани[ея]|примітк[аи]|комментарий|коментар|no\.?|№")
# The words with which a signature or a closing remark starts.
_FOOTER = re.compile(
    r"((prepared|checked|approved|drawn|compiled|created|generated|exported|printed|signed|issued|(last )?updated)"
    r"( (by|on|at|from)\b|\s*:)|page \d|end of\b|all (dimensions|sizes|values)\b|(note|source|date|signature)s?\s*:"
    r"|(составил|разработал|проверил|утвердил|подготовил|выполнил)[аи]?\b|исполнитель|склав|склала|розроби(в|ла)\b"
    r"|(перевіри|затверди|підготува|викона)(в|ла)\b|виконавець|(примечание|примітка|дата|подпись|підпис)\s*:|\*+\s).*",
    re.DOTALL,
)
_SENTENCE = 4  # words; a name this long, where no other is, reads as a sentence


@dataclass(frozen=True)
class DesignRow:
    """One row of a design table."""

    line: int  # line number in the file
    values: dict[str, object]  # by key; an empty cell is left out, so that the spec's value applies
    fault: str = ""  # why the row cannot be read, if it cannot
    notes: tuple[str, ...] = ()  # on what in the table was not used, the same for every row


@dataclass(frozen=True)
class KeysUnder:
    """The keys of a model as they are written in one table of a larger spec, such as mechanism.nozzle.load_mass."""

    prefix: str  # ends with a point
    model: type[Table]


Models = Sequence[type[Table] | KeysUnder]


def _keys_of(model: type[Table] | KeysUnder) -> list[str]:
    if isinstance(model, KeysUnder):
        return [model.prefix + key for key in model.model.model_fields]
    return list(model.model_fields)


def _about(models: Models, dotted: str) -> KeyInfo | None:
    """Look up a dotted key in the models; None if it is unknown. Row numbers and part names in it are skipped."""
    first, _, rest = dotted.partition(".")
    for model in models:
        if isinstance(model, KeysUnder):
            if dotted.startswith(model.prefix) and (found := _about([model.model], dotted.removeprefix(model.prefix))):
                return found
        elif first in model.model_fields:
            about = model.about(first)
            inner = rest.partition(".")[2] if about.named else re.sub(r"^\d+\.?", "", rest)
            return _about([about.table], inner) if inner and about.table else about
    return None


def _column(title: Cell, models: Models) -> Heading:
    """The key and the unit of a heading. The unit may also follow the key as a word, as in bore_in or bore/mm."""
    name, unit = split_heading(title)
    for gap in () if unit or _about(models, normalise_key(name)) else re.finditer(r"\s+in\s+|[\s_/]+", name[:120]):
        about = _about(models, normalise_key(name[: gap.start()]))
        if about and about.quantity and is_unit(name[gap.end() :]):
            return normalise_key(name[: gap.start()]), name[gap.end() :]
    return normalise_key(name), unit


def _heading(grid: Grid, models: Models) -> tuple[int, int]:
    """The index of the heading row, and the number of keys in it.

    Titles may come first, so it is the row with most keys.
    """
    headings = [[_column(cell, models) for cell in cells] for _, cells in grid.rows[:MOST_HEADINGS]]
    known = [sum(_about(models, name) is not None for name, _ in heading) for heading in headings]
    filled = [sum(bool(name) for name, _ in heading) for heading in headings]
    return (known.index(max(known)), max(known)) if any(known) else (filled.index(max(filled)), 0)


def _sheet(path: Path, grids: list[Grid], models: Models) -> tuple[Grid, int]:
    """The first sheet whose heading is all keys, or else the one with most keys, and the index of its heading row."""
    if not grids[0].rows:
        raise SpecError(f"{path}: it is empty. Its first row names spec keys, and each further row is a design.")

    def merit(grid: Grid) -> float:
        first, known = _heading(grid, models)
        names = (_column(cell, models)[0] for cell in grid.rows[first][1])
        whole = known == sum(bool(name) and not _REMARKS.fullmatch(name) for name in names)
        return math.inf if known and whole and first + 1 < len(grid.rows) else known

    grid = max(grids, key=merit)
    return grid, _heading(grid, models)[0]


def read_design_table(path: Path, models: Models) -> list[DesignRow]:
    """Read a CSV file or workbook whose columns are keys of the `models`."""
    grids = read_grids(path)
    grid, first = _sheet(path, grids, models)
    line, titles = grid.rows[first]
    columns = [_column(title, models) for title in titles]
    body = [(number, cells) for number, cells in grid.rows[first + 1 :] if cells != titles and not is_rule(cells)]
    if body and is_row_of_units(units := body[0][1]) and _states_a_unit(columns, units, models):
        columns, body = (
            _with_units(f"{path}, line {body[0][0]}", columns, units),
            [row for row in body if row[1] != units],
        )
    if len(body) > MOST_ROWS:
        raise SpecError(f"{path}: more than the limit of {MOST_ROWS} rows.")
    names = [name for name, _ in columns if name and not _REMARKS.fullmatch(name)]
    for name in names:
        if _about(models, name) is None:
            guess = nearest(name, (key for model in models for key in _keys_of(model)))
            hint = f"Did you mean '{guess}'?" if guess else "Head a column of your own remarks 'note'."
            raise SpecError(f"{path}, line {line}: the column '{name[:60]}' is not a key. {hint}")
        if names.count(name) > 1:
            raise SpecError(f"{path}, line {line}: there are two columns '{name}'. Keep one.")
    if not body:
        raise SpecError(f"{path}: there are no rows under the heading in line {line}.")
    commas = grid.decimal_comma and any(re.fullmatch(r"\d+,\d+", str(cell)) for _, cells in body for cell in cells)

    words = _unused_words(f"{path}, line {line}", columns, models)

    rows, footers = [], _footers(body, columns)
    for index, (number, cells) in enumerate(body):
        if _is_total(body, index):
            rows.append(DesignRow(number, {}, "this row is a total, not a design. Delete it from the table."))
            continue
        if number in footers:
            rows.append(
                DesignRow(number, {}, f"'{footers[number][:60]}' is a footer, not a design. Delete it from the table.")
            )
            continue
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
    unused = TableNotes.of(
        words=words,
        lines=[" ".join(str(cell) for cell in cells if cell != "") for _, cells in grid.rows[:first]],
        sheets=[other.sheet for other in grids if other is not grid],
    )
    notes = tuple(str(note.message) for note in unused.notes(path.name)) if unused else ()
    return [replace(row, notes=notes) for row in rows]


def _with_units(where: str, columns: list[Heading], units: list[Cell]) -> list[Heading]:
    """The headings with the row of units under them, which must not contradict them."""
    pairs = list(zip(columns, map(unit_in, units), strict=True))
    for (name, unit), under in pairs:
        if is_unit(unit) and under and factors_between(under, unit) != {1}:
            raise SpecError(f"{where}: the column '{name}' is in both {unit} and {under}. Keep one unit.")
    return [(name, under or unit) for (name, unit), under in pairs]


def _unused_words(where: str, columns: list[Heading], models: Models) -> list[str]:
    """The words that stand for a unit in the headings of keys that are no numbers. A list cannot take such a unit."""
    words = []
    for name, unit in columns:
        if unit and (about := _about(models, name)) and (about.structured or not about.quantity):
            if about.structured and is_unit(unit) and factors_between(unit, about.unit or "mm") != {1}:
                raise SpecError(
                    f"{where}: the column '{name}' holds lists, so write {unit} with each of their numbers."
                )
            words.append(unit)
    return words


def _footers(body: Lines, columns: list[Heading]) -> dict[int, str]:
    """The text of each row after the last design that is a signature or a remark, by line.

    Such a row starts like one, or holds only a remark, or only a name that is far wordier than the others.
    """
    found: dict[int, str] = {}
    for index in range(len(body) - 1, 0, -1):
        line, cells = body[index]
        filled = [n for n, cell in enumerate(cells) if cell != ""]
        first, text = filled[0], str(cells[filled[0]])
        alone = len(filled) == 1 and len(columns) > 1 and not is_number(cells[first])
        wordy = alone and (
            text.endswith(":") or len(text.split()) >= _SENTENCE > len(str(body[0][1][first]).split()) + 1
        )
        remark = alone and _REMARKS.fullmatch(columns[first][0])
        if wordy or remark or _FOOTER.fullmatch(text.casefold()):
            found[line] = text
        elif not _is_total(body, index):
            break
    return found


def _states_a_unit(columns: list[Heading], cells: list[Cell], models: Models) -> bool:
    """Whether a row that looks like units has a cell under a numeric key. A design could be named "m", for example."""
    abouts = (_about(models, name) for (name, _), cell in zip(columns, cells, strict=True) if cell != "")
    return any(about and about.quantity for about in abouts)


def _is_total(body: Lines, index: int) -> bool:
    """Whether a row is a spreadsheet's total.

    A total is known by its label. Without one, it is the last row, leaves empty a column that all other rows fill, and
    holds their sums.
    """
    cells = body[index][1]
    label = next(cell for cell in cells if cell != "")
    if TOTAL.fullmatch(str(label).casefold()):
        return True
    above = list(zip(*(cells for _, cells in body[:index]), strict=True)) if index == len(body) - 1 > 1 else []
    filled = [n for n, cell in enumerate(cells) if cell != ""]
    if not above or not any(cell == "" and "" not in column for cell, column in zip(cells, above, strict=True)):
        return False
    try:
        numbers = [[to_number(cell or 0, "", decimal_comma=True) for cell in (*above[n], cells[n])] for n in filled]
    except ValueError:
        return False
    return len(numbers) > 1 and all(math.isclose(sum(column[:-1]), column[-1], rel_tol=1e-6) for column in numbers)


def _value(cell: Cell, stated_unit: str, about: KeyInfo, decimal_comma: bool) -> object:
    """Convert a cell to its key's type and unit.

    A cell that fails is returned as it is, for the spec's validation to explain.
    """
    if about.quantity and not about.structured:
        if stated_unit and is_bare(cell):
            cell = f"{cell} {stated_unit}"
        try:
            if is_in_inches(cell) and not re.search(r"\d,\d{3}\b", str(cell)):  # An inch bore gets an inch key.
                return cell
            return to_number(cell, about.unit, decimal_comma=decimal_comma)
        except ValueError:
            return cell
    if isinstance(cell, str):
        return parse_value(cell) if about.structured and cell[0] in "[{" else cell
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
