"""A cam's table of radius vectors: the polar angle and radius of the roller's centre."""

import re
from itertools import pairwise
from os import PathLike
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.table import MOST_ROWS, Cell, read_grid, split_heading
from linkcad.spec.units import to_number

FEWEST_ROWS = 8
_ANGLE = re.compile(r"angle|угол|кут|theta|phi|[θφ]")
_RADIUS = re.compile(r"radi|радиус|радіус|^r$|^ρ$")


def read_radius_vectors(source: object, folder: Path) -> tuple[tuple[float, float], ...]:
    """From a file's path, or from rows written in the spec. Raises ValueError with the cause."""
    if isinstance(source, str | PathLike):
        path = folder / source
        try:
            rows = _from_file(path if path.exists() else folder / str(source).replace("\\", "/"))
        except SpecError as error:
            raise ValueError(str(error).rstrip(".")) from None
    elif isinstance(source, list | tuple) and all(isinstance(row, list | tuple) and len(row) == 2 for row in source):
        rows = [(f"row {n}", to_number(row[0], "deg"), to_number(row[1], "mm")) for n, row in enumerate(source, 1)]
    else:
        raise ValueError("it must be the path of a table, or a list of [angle, radius] rows")
    return _checked(rows)


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.fullmatch(r"[-+−]?[.,]?\d[\d.,eE+\-\s]*[^\d\s]{0,4}", cell))


def _from_file(path: Path) -> list[tuple[str, float, float]]:
    grid = read_grid(path)
    first = next((n for n, (_, cells) in enumerate(grid.rows) if sum(map(_is_number, cells)) >= 2), None)
    if first is None:
        raise ValueError("it has no rows of an angle and a radius, separated by commas, semicolons or tabs")
    heading = [split_heading(cell) for cell in grid.rows[first - 1][1]] if first else []
    angle, radius = (
        [n for n, (name, _) in enumerate(heading) if word.search(name.casefold())] for word in (_ANGLE, _RADIUS)
    )
    named = bool(angle) and len(radius) == 1 and angle[0] != radius[0]
    filled = [n for n, cell in enumerate(grid.rows[first][1]) if cell != ""]
    if not named and first and any(map(_is_number, grid.rows[first - 1][1])):
        raise ValueError(f"line {grid.rows[first - 1][0]} needs both an angle and a radius")
    columns = (angle[0], radius[0]) if named else tuple(filled[:2])
    allowed = {n for n, (name, _) in enumerate(heading) if name and named} | set(columns)
    rows = []
    for line, cells in grid.rows[first:]:
        if any(cell != "" and n not in allowed for n, cell in enumerate(cells)):
            raise ValueError(
                f"line {line} has more cells than the heading. Name the columns angle and radius, and separate them "
                "with semicolons if the numbers have decimal commas"
            )
        numbers = []
        for column, unit in zip(columns, ("deg", "mm"), strict=True):
            cell, stated = cells[column], heading[column][1] if heading else ""
            try:
                bare = re.fullmatch(r"[-+\d.,eE\s]+", str(cell))
                numbers.append(
                    to_number(
                        f"{cell} {stated}" if bare else cell, unit, decimal_comma=grid.decimal_comma or unit == "deg"
                    )
                )
            except ValueError as error:
                raise ValueError(f"line {line}, '{cell}': {error}") from None
        rows.append((f"line {line}", numbers[0], numbers[1]))
    return rows


def _checked(rows: list[tuple[str, float, float]]) -> tuple[tuple[float, float], ...]:
    for (_, before, _), (where, angle, _) in pairwise(rows):
        if angle == before:
            raise ValueError(f"{where} repeats the angle {angle:g}. Keep one of the two rows")
        if angle < before:
            raise ValueError(f"{where} is out of order: {angle:g} follows {before:g}. Sort the rows by rising angle")
    for where, _, radius in rows:
        if not 1 <= radius <= 100_000:
            raise ValueError(f"{where} has the radius {radius:g}; it must be from 1 to 100000 millimetres")
    if rows and abs(rows[-1][1] - rows[0][1] - 360) < 1e-9:
        where, _, radius = rows.pop()
        if abs(radius - rows[0][2]) > 1e-6:
            raise ValueError(f"{where} is a full turn after the first row, so its radius must be {rows[0][2]:g} too")
    if not FEWEST_ROWS <= len(rows) <= MOST_ROWS:
        raise ValueError(f"it has {len(rows)} rows, and needs from {FEWEST_ROWS} to {MOST_ROWS}")
    span = rows[-1][1] - rows[0][1]
    if not 180 <= span < 360:
        raise ValueError(f"its angles span {span:g}°. They must be in degrees and go round once, such as 0 to 355")
    return tuple((angle, radius) for _, angle, radius in rows)
