"""Tables as people save them: CSV in any encoding with any separator, or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.text import read_bytes, read_text

MOST_ROWS = 20_000
MOST_COLUMNS = 200
_LARGEST_UNPACKED = 100_000_000

Cell = str | float | bool


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, each with its line number. Empty cells are ""."""

    rows: list[tuple[int, list[Cell]]]
    decimal_comma: bool


def read_grid(path: Path) -> Grid:
    if path.suffix.lower() in (".xls", ".ods"):
        raise SpecError(f"{path}: save it as .xlsx or CSV.")
    rows, decimal_comma = (_workbook(path), False) if path.suffix.lower() in (".xlsx", ".xlsm") else _separated(path)
    filled = [(line, cells) for line, cells in rows if any(cell != "" for cell in cells)]
    if len(filled) > MOST_ROWS:
        raise SpecError(f"{path}: more than the limit of {MOST_ROWS} rows.")
    # Spreadsheets save empty columns before and after the table.
    used = sorted({n for _, cells in filled for n, cell in enumerate(cells) if cell != ""})
    if len(used) > MOST_COLUMNS:
        raise SpecError(f"{path}: more than the limit of {MOST_COLUMNS} columns.")
    return Grid([(line, [cells[n] if n < len(cells) else "" for n in used]) for line, cells in filled], decimal_comma)


def _separated(path: Path) -> tuple[list[tuple[int, list[Cell]]], bool]:
    text = read_text(path)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        # Commas may be decimal marks, so another separator wins if most lines have it.
        lines = [line for line in re.sub(r'"[^"]*"', "", text).split("\n")[:200] if line.strip()]
        separator = next((mark for mark in "\t;|" if 2 * sum(mark in line for line in lines) > len(lines)), ",")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        rows: list[tuple[int, list[Cell]]] = [(reader.line_num, [_tidy(cell) for cell in row]) for row in reader]
    except csv.Error as error:
        raise SpecError(f"{path}, line {reader.line_num}: {error}.") from None
    return [row for row in rows if not (row[1] and str(row[1][0]).startswith("# "))], separator == ";"


def _tidy(cell: str) -> str:
    return re.sub(r"[\u200b\u200e\u200f\u2060]", "", cell).strip()


def _workbook(path: Path) -> list[tuple[int, list[Cell]]]:
    import openpyxl

    data = io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(data) as archive, warnings.catch_warnings():
            if sum(item.file_size for item in archive.infolist()) > _LARGEST_UNPACKED:
                raise SpecError(f"{path}: it unpacks to more than the limit of {_LARGEST_UNPACKED // 1_000_000} MB.")
            warnings.simplefilter("ignore")
            books = [openpyxl.load_workbook(data, read_only=True, data_only=flag) for flag in (True, False)]
            for sheets in zip(*(book.worksheets for book in books), strict=True):
                if sheets[0].sheet_state == "visible" and (rows := _sheet(path, *sheets)):
                    return rows
    except SpecError:
        raise
    except Exception as error:  # openpyxl has no error root, and a damaged file can raise anything.
        raise SpecError(f"{path}: not a readable .xlsx workbook ({error}).") from None
    return []


def _sheet(path: Path, *sheets: object) -> list[tuple[int, list[Cell]]]:
    """From one sheet opened twice: for its values, and for its formulas."""
    for sheet in sheets:
        sheet.reset_dimensions()  # type: ignore[attr-defined]
    rows: list[tuple[int, list[Cell]]] = []
    for line, (values, formulas) in enumerate(zip(*(s.iter_rows(values_only=True) for s in sheets), strict=True), 1):  # type: ignore[attr-defined]
        for value, formula in zip(values, formulas, strict=False):
            if value is None and str(formula).startswith("="):
                raise SpecError(f"{path}, line {line}: a formula has no saved value. Open the workbook and save it.")
        cells = ["" if v is None else v if isinstance(v, int | float) else _tidy(str(v)) for v in values]
        if any(cell != "" for cell in cells):
            rows.append((line, cells))
        if len(rows) > MOST_ROWS:
            break
    return rows


def split_heading(heading: Cell) -> tuple[str, str]:
    """The name and the unit of "Radius, mm", "radius [in]" or "Radius (мм)"."""
    match = re.fullmatch(r"(.*?)\s*(?:[\[(](.*)[\])]|,\s*(.*))", str(heading), re.DOTALL)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (str(heading), "")
