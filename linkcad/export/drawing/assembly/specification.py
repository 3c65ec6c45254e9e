"""The specification of GOST 2.106, form 1: an assembly's parts list as a document of its own."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from linkcad.export.drawing.assembly.naming import naming_of
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.sheet.frames import drawing_space, text_in_cell
from linkcad.export.drawing.sheet.marks import Label, Line, Mark, text_width, wrap
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.messages.text import Message

_NAME_WIDTH = 63
_COLUMNS = {
    Message("Format"): 6,
    Message("Zone"): 6,
    Message("Pos."): 8,
    Message("Designation"): 70,
    Message("Name"): _NAME_WIDTH,
    Message("Qty"): 10,
    Message("Note"): 22,
}
_HEADER, _ROW = 15, 8
ROWS_ON_FIRST, ROWS_ON_OTHERS = 29, 32
_TEXT = 2.5


@dataclass(frozen=True, kw_only=True)
class SpecificationRow:
    """One row of the specification."""

    size: str = ""  # the paper size of the document, for the column "Format"
    item: str = ""
    designation: str = ""
    name: str = ""
    quantity: str = ""
    heading: bool = False  # whether the row opens a section


def entries(
    tables: AssemblyTables,
    number_of: Callable[[int], str],
    sizes: Mapping[str, str],
    drawn_on: str,
    own_item: int = 0,
    before_parts: Iterable[SpecificationRow] = (),
) -> Iterator[SpecificationRow]:
    """The rows of the specification of an item, or with item 0 of the whole design, section by section.

    `sizes` holds the paper size of each part's drawing, by part name, and `drawn_on` those of the assembly drawing.
    """
    say, assembly = tables.say, tables.assembly
    parts = [assembly.parts[name] for name in assembly.listed]
    yield from heading(say("Documentation"))
    yield SpecificationRow(
        size=drawn_on, designation=number_of(own_item) + " " + say("AD"), name=say("Assembly drawing")
    )
    yield from before_parts
    yield from heading(say("Parts")) if any(part.has_drawing for part in parts) else ()
    for part in (part for part in parts if part.has_drawing):
        item = assembly.items[part.name]
        yield from wrapped(
            say.made(part), item, tables.quantity(part.name), part.number or number_of(item), sizes[part.name]
        )
    bought = [(naming_of(part, say), part) for part in parts if part.bought]
    for standard, title in ((True, say("Standard items")), (False, say("Other items"))):
        if chosen := [each for each in bought if each[0].standard == standard]:
            yield from heading(title)
        for naming, part in chosen:
            item, name = assembly.items[part.name], f"{naming.name} {naming.designation}"
            if part.supplied:  # By GOST 2.109, a blank has a dash for its item number.
                name += " " + say("(blank for {})", part.number or number_of(item))
            yield from wrapped(name, "–" if part.supplied else item, tables.quantity(part.name))


def heading(title: str) -> tuple[SpecificationRow, ...]:
    return SpecificationRow(), SpecificationRow(name=title, heading=True), SpecificationRow()


def wrapped(
    name: str, item: int | str, quantity: int, designation: str = "", size: str = ""
) -> Iterator[SpecificationRow]:
    """The rows of one item. A long name takes further rows, and the quantity stands in the last."""
    lines = wrap(name, _NAME_WIDTH - 3, _TEXT)
    for n, line in enumerate(lines):
        first = {"size": size, "item": str(item), "designation": designation} if n == 0 else {}
        yield SpecificationRow(name=line, quantity=str(quantity) if n == len(lines) - 1 else "", heading=False, **first)


def pages(rows: list[SpecificationRow]) -> list[list[SpecificationRow]]:
    """Split the rows into sheets, without splitting an item or parting a heading from the item under it."""
    found: list[list[SpecificationRow]] = []
    while rows:
        end = ROWS_ON_OTHERS if found else ROWS_ON_FIRST
        while end < len(rows) and not (rows[end - 1].quantity or (rows[end - 1].size and not rows[end - 1].item)):
            end -= 1
        found.append(rows[:end])
        rows = rows[end:]
    return found


def table_marks(rows: list[SpecificationRow], say: Wording, *, first: bool) -> list[Mark]:
    """The lines and text of one sheet's table, which fills an A4 frame down to the title block."""
    low, high, _ = drawing_space("eskd", "A4")
    edges, top = [low.real + x for x in (0, *accumulate(_COLUMNS.values()))], high.imag - _HEADER
    count, bottom = ROWS_ON_FIRST if first else ROWS_ON_OTHERS, low.imag + (40 if first else 15)
    marks: list[Mark] = [Line((complex(x, high.imag), complex(x, bottom)), "OUTLINE") for x in edges[1:-1]]
    marks += [
        Line((complex(edges[0], top - _ROW * n), complex(edges[-1], top - _ROW * n)), "TABLE" if n else "OUTLINE")
        for n in range(count)
    ]
    for caption, left, right in zip(_COLUMNS, edges, edges[1:], strict=False):
        narrow = right - left <= 10
        marks += text_in_cell(
            say(caption),
            complex(left, top),
            complex(right, high.imag),
            2.5 if narrow else 3,
            math.pi / 2 if narrow else 0,
        )
    for n, row in enumerate(rows):
        y, cells = (
            top - _ROW * (n + 1),
            (row.size, "", row.item, row.designation, row.name if row.heading else "", row.quantity),
        )
        for text, left, right in zip(cells, edges, edges[1:], strict=False):
            marks += text_in_cell(text, complex(left, y), complex(right, y + _ROW), _TEXT)
        if row.heading:
            middle, half = (edges[4] + edges[5]) / 2, text_width(row.name, _TEXT) / 2
            marks.append(Line((complex(middle - half, y + 1.6), complex(middle + half, y + 1.6)), "TABLE"))
        elif row.name:
            marks.append(Label(row.name, complex(edges[4] + 1.5, y + 2.9), _TEXT))
    return marks
