"""The bill of materials, the bill of parameters and the motion table as rows, and CSV export."""

import csv
import io
from collections.abc import Iterable, Sequence

from linkcad.bills.records import Solution, Value
from linkcad.geometry.part.part import ALLOWANCE, Part
from linkcad.messages.text import Figure, Listing, Message, Text
from linkcad.model.assembly import Assembly
from linkcad.standards.materials import bar_size

Rows = list[Sequence[Value]]
BOM_UNITS = {"stock": "mm", "mass": "kg"}


def parameter_rows(solution: Solution) -> Rows:
    rows = ((name, p.symbol, p.value, p.unit, p.description, p.source) for name, p in solution.parameters.items())
    return [("name", "symbol", "value", "unit", "description", "source"), *rows]


def _bar(diameter: float, length: float) -> Figure:
    return Figure(f"Ø{diameter:g} × {length + 3.5:.0f}")


def stock(part: Part) -> Text:
    """The stock to order for a part: round bar or plate with a machining allowance on every side, and its temper.

    For other parts, the standard section, the sheet, the mass of filament or the bought part's designation.
    """
    if part.designation:
        return Message("{}; a blank, to be machined", part.designation) if part.supplied else part.designation
    height = part.top - part.bottom
    left, bottom, right, top = part.blank.polygon.bounds
    if part.process.printed:
        return Message("filament, {}", Figure(f"{1000 * part.mass:.1f}", "g"))
    if sheet := part.process.sheet:
        sides = f"{right - left + 3.5:.0f}", f"{top - bottom + 3.5:.0f}"
        return Message("{} of {} × {} × {}", round(height / sheet), *sides, Figure(f"{sheet:g}"))
    plate = Figure(f"{right - left + 5.5:.0f} × {top - bottom + 5.5:.0f} × {part.stock:g}")
    size: Text = _bar(part.stock, height) if part.turned else plate
    if part.ground_bar:
        size = Message("ground bar {}", size)
    if part.section:
        size = Listing((part.section.name, Figure(f"{part.section.length:g}")), " × ")
    if hub := part.welded_hub:
        size = Message("{} and {}", size, _bar(bar_size(hub.outline.diameter + ALLOWANCE), hub.top - hub.bottom))
    return Listing((size, part.material.condition or ""))


def bom_rows(assembly: Assembly) -> Rows:
    """The bill of materials, headings first.

    `mass` is that of one piece, in kg. Identical parts follow one another under one item number. The columns
    `number` and `title` are there only if a part has one.
    """
    own = ("number", "title") if any(part.number or part.title for part in assembly.parts.values()) else ()
    rows: Iterable[Sequence[Value]] = (
        (
            assembly.items[name],
            name,
            assembly.quantity(name),
            "" if part.bought else part.material.name,
            stock(part),
            float(f"{part.mass:.4g}"),
            *((part.number, part.title) if own else ()),
        )
        for name, part in sorted(assembly.parts.items(), key=lambda each: assembly.items[each[0]])
    )
    return [("item", "part", "quantity", "material", "stock", "mass", *own), *rows]


def motion_rows(solution: Solution) -> Rows:
    headings = [f"{column.name} [{column.unit}]" if column.unit else column.name for column in solution.motion]
    columns = ([float(f"{value:.12g}") + 0.0 for value in column.values] for column in solution.motion)
    return [headings, *zip(*columns, strict=True)]


def to_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """Encode rows as CSV in UTF-8 with a byte-order mark, which Excel needs in order to show Cyrillic."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_cell(value) for value in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _cell(value: Value) -> Value:
    """A value as it is written to CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
