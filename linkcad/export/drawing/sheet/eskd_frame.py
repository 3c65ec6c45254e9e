"""The title blocks and margin boxes of GOST 2.104: form 1 for a drawing, 2 for a specification, 2a for later sheets."""

import math
from collections.abc import Iterator, Sequence

from linkcad.export.drawing.annotate.dimensions import roughness_sign
from linkcad.export.drawing.sheet.frames import drawing_space, text_in_cell
from linkcad.export.drawing.sheet.marks import Label, Line, Mark, frame_of, moved, text_width
from linkcad.export.drawing.sheet.unframed import TitleBlockData
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.messages.text import Message
from linkcad.spec.drawing import DrawingKeys

Cell = tuple[float, float, float, float, str, float]  # left, bottom, right, top, text, height
Rule = tuple[float, float, float, float]
_CAPTION = 2.2
_CHANGES = (
    (0, 7, Message("Chg.")),
    (7, 17, Message("Sheet")),
    (17, 40, Message("Doc. no.")),
    (40, 55, Message("Sign.")),
    (55, 65, Message("Date")),
)
_MARGIN = (
    (0, 25, Message("Orig. inv. no.")),
    (25, 60, Message("Sign. and date")),
    (60, 85, Message("Repl. inv. no.")),
    (85, 110, Message("Dupl. inv. no.")),
    (110, 145, Message("Sign. and date")),
)
_FIRST_MARGIN = ((167, 227, Message("Ref. no.")), (227, 287, Message("First use")))
_DRAWING_ROLES = Message("Drawn"), Message("Checked"), Message("Process"), None, Message("Norms"), Message("Approved")
_LIST_ROLES = Message("Drawn"), Message("Checked"), None, Message("Norms"), Message("Approved")
ROTATED = 70 + 14j  # the size of the box for the upside-down drawing number, in the top left corner, mm
ROUGHNESS = 52 + 20j  # the space for the general roughness symbol, in the top right corner, mm


def eskd_marks(keys: DrawingKeys, sheet: str, scale: str, title: TitleBlockData, say: Wording) -> list[Mark]:
    """The title block, margin boxes and general roughness symbol of an ESKD sheet."""
    low, high, _ = drawing_space("eskd", sheet)
    form = _later_sheet if title.sheet > 1 else _specification if title.is_list else _drawing
    height, thick, thin, cells = form(keys, scale, title, say)
    corner = complex(high.real - 185, low.imag)
    marks: list[Mark] = [frame_of(corner, corner + complex(185, height), "FRAME")]
    for rules, layer in ((thick, "OUTLINE"), (thin, "TABLE")):
        marks += [Line((corner + complex(*rule[:2]), corner + complex(*rule[2:])), layer) for rule in rules]  # type: ignore[arg-type]
    for left, bottom, right, top, text, size in cells:
        marks += text_in_cell(text, corner + complex(left, bottom), corner + complex(right, top), size)
    marks += _margin(low, say, first=title.sheet == 1)
    marks.append(Label(say("Format") + f" {sheet}", complex(high.real - 40, low.imag - 3.6), _CAPTION))
    if not title.is_list:
        box = complex(low.real, high.imag - ROTATED.imag)
        marks += [
            frame_of(box, box + ROTATED, "OUTLINE"),
            *text_in_cell(title.number, box, box + ROTATED, 3.5, math.pi),
        ]
    return [*marks, *(general_roughness(high, title, say) if title.roughness else ())]


def _changes(bottom: float, say: Wording) -> list[Cell]:
    return [(left, bottom, right, bottom + 5, say(text), _CAPTION) for left, right, text in _CHANGES]


def _signatures(keys: DrawingKeys, say: Wording, top: float, roles: Sequence[Message | None]) -> list[Cell]:
    cells: list[Cell] = [
        (0, top - 5 * (n + 1), 17, top - 5 * n, say(role) if role else "", _CAPTION) for n, role in enumerate(roles)
    ]
    filled: list[Cell] = [(17, top - 5, 40, top, keys.creator, _CAPTION), (55, top - 5, 65, top, keys.date, _CAPTION)]
    return [*cells, *filled, (17, 0, 40, 5, keys.approver, _CAPTION)]


def _drawing(
    keys: DrawingKeys, scale: str, title: TitleBlockData, say: Wording
) -> tuple[float, list[Rule], list[Rule], list[Cell]]:
    thick: list[Rule] = [
        *((x, 0, x, 55) for x in (17, 40, 55, 65)), (7, 30, 7, 55), (0, 30, 65, 30), (0, 35, 65, 35), (65, 15, 185, 15),
        (65, 40, 185, 40), (135, 0, 135, 40), (135, 20, 185, 20), (135, 35, 185, 35), (150, 20, 150, 40),
        (167, 20, 167, 40), (155, 15, 155, 20),
    ]  # fmt: skip
    thin: list[Rule] = [
        *((0, y, 65, y) for y in (5, 10, 15, 20, 25, 40, 45, 50)),
        (140, 20, 140, 35),
        (145, 20, 145, 35),
    ]
    # A single sheet has no number of its own.
    sheet = say("Sheet") + (" 1" if title.sheets > 1 else "")
    under_name = "" if title.material else title.document
    cells: list[Cell] = [
        *_changes(30, say), *_signatures(keys, say, 30, _DRAWING_ROLES),
        (135, 35, 150, 40, say("Letter"), _CAPTION), (150, 35, 167, 40, say("Mass"), _CAPTION),
        (167, 35, 185, 40, say("Scale"), _CAPTION), (65, 40, 185, 55, title.number, 5),
        (65, 23 if under_name else 15, 135, 40, title.name, 4.5), (65, 15, 135, 23, under_name, 2.5),
        (65, 0, 135, 15, title.material, 3.5), (140, 20, 145, 35, keys.revision, 3), (150, 20, 167, 35, title.mass, 3.5),
        (167, 20, 185, 35, scale, 3.5), (135, 15, 155, 20, sheet, _CAPTION),
        (155, 15, 185, 20, say("Sheets") + f" {title.sheets}", _CAPTION), (135, 0, 185, 15, keys.owner, 3.5),
    ]  # fmt: skip
    return 55, thick, thin, cells


def _specification(
    keys: DrawingKeys, scale: str, title: TitleBlockData, say: Wording
) -> tuple[float, list[Rule], list[Rule], list[Cell]]:
    thick: list[Rule] = [
        *((x, 0, x, 40) for x in (17, 40, 55, 65)), (7, 25, 7, 40), (0, 25, 185, 25), (0, 30, 65, 30), (135, 0, 135, 25),
        (135, 15, 185, 15), (135, 20, 185, 20), (150, 15, 150, 25), (165, 15, 165, 25),
    ]  # fmt: skip
    thin: list[Rule] = [*((0, y, 65, y) for y in (5, 10, 15, 20, 35)), (140, 15, 140, 20), (145, 15, 145, 20)]
    cells: list[Cell] = [
        *_changes(25, say), *_signatures(keys, say, 25, _LIST_ROLES),
        (65, 25, 185, 40, title.number, 5), (65, 0, 135, 25, title.name, 4.5), (135, 20, 150, 25, say("Letter"), _CAPTION),
        (150, 20, 165, 25, say("Sheet"), _CAPTION), (165, 20, 185, 25, say("Sheets"), _CAPTION),
        (140, 15, 145, 20, keys.revision, _CAPTION), (150, 15, 165, 20, "1" if title.sheets > 1 else "", _CAPTION),
        (165, 15, 185, 20, str(title.sheets), _CAPTION), (135, 0, 185, 15, keys.owner, 3.5),
    ]  # fmt: skip
    return 40, thick, thin, cells


def _later_sheet(
    keys: DrawingKeys, scale: str, title: TitleBlockData, say: Wording
) -> tuple[float, list[Rule], list[Rule], list[Cell]]:
    thick: list[Rule] = [*((x, 0, x, 15) for x in (7, 17, 40, 55, 65, 175)), (0, 5, 65, 5), (175, 8, 185, 8)]
    cells: list[Cell] = [
        (65, 0, 175, 15, title.number, 5),
        (175, 8, 185, 15, say("Sheet"), _CAPTION),
        (175, 0, 185, 8, str(title.sheet), 3),
    ]
    return 15, thick, [(0, 10, 65, 10)], [*_changes(0, say), *cells]


def _margin(low: complex, say: Wording, *, first: bool) -> Iterator[Mark]:
    """The archive boxes to the left of the frame, whose text reads from the right."""
    for bottom, top, caption in (*_MARGIN, *(_FIRST_MARGIN if first else ())):
        corners = low + complex(-12, bottom), low + complex(-7, top)
        yield from (frame_of(*corners, "OUTLINE"), frame_of(low + complex(-7, bottom), low + 1j * top, "OUTLINE"))
        yield from text_in_cell(say(caption), *corners, _CAPTION, math.pi / 2)


def general_roughness(high: complex, title: TitleBlockData, say: Wording) -> list[Mark]:
    """The general roughness symbol. A basic symbol in brackets stands for the surfaces that have their own."""
    text, foot = say.roughness(title.roughness), high - complex(ROUGHNESS.real - 5, 16)
    marks: list[Mark] = [*roughness_sign(foot, text, 1.5)]
    if title.other_roughness:
        start = foot + text_width(text, 3.75) + 8
        marks += [
            Label("(", start + 1.5j, 4.5),
            *moved(roughness_sign(0j, ""), start + 4.6 + 0.5j),
            Label(")", start + 8.4 + 1.5j, 4.5),
        ]
    return marks
