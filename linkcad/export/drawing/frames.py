"""Borders and title blocks: ISO 5457 with ISO 7200, and ESKD with form 1 of GOST 2.104."""

from dataclasses import dataclass

from linkcad.export.drawing.marks import Contour, Label, Line, Mark, frame_of, text_width, wrap
from linkcad.export.drawing.wording import Wording
from linkcad.geometry.outline import circle
from linkcad.spec.drawing import DrawingKeys
from linkcad.standards.sheets import SHEETS

_BLOCKS = {"iso": 180 + 36j, "eskd": 185 + 55j}
_MARGINS = {"iso": 10, "eskd": 5}
_ZONE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


@dataclass(frozen=True)
class Title:
    name: str
    design: str
    number: str
    document: str
    material: str
    mass: str
    sheet: int
    sheets: int


def drawing_space(style: str, sheet: str) -> tuple[complex, complex, complex]:
    """The corners of the frame, and the size of the title block in its lower right corner."""
    margin = _MARGINS[style]
    return complex(20, margin), complex(*SHEETS[sheet][:2]) - margin * (1 + 1j), _BLOCKS[style]


def frame(keys: DrawingKeys, sheet: str, scale: str, title: Title, say: Wording) -> list[Mark]:
    low, high, block = drawing_space(keys.style, sheet)
    corner = complex(high.real - block.real, low.imag)
    marks: list[Mark] = [frame_of(0j, complex(*SHEETS[sheet][:2]), "THIN"), frame_of(low, high, "FRAME")]
    marks.append(frame_of(corner, corner + block, "FRAME"))
    if keys.style == "iso":
        return [*marks, *_zones(sheet, low, high), *_iso_block(corner, keys, sheet, scale, title, say)]
    return [*marks, *_eskd_block(corner, keys, scale, title, say)]


def _fitted(text: str, low: complex, high: complex, height: float) -> list[Label]:
    """Centred in a cell, on as many lines and as small as it takes."""
    size, middle = high - low, (low + high) / 2
    while True:
        lines = wrap(text, size.real - 1.4, height)
        if len(lines) * 1.6 * height <= size.imag and all(
            text_width(line, height) <= size.real - 1.4 for line in lines
        ):
            return [
                Label.centred(line, middle + 1.6j * height * ((len(lines) - 1) / 2 - n + 0.05), height)
                for n, line in enumerate(lines)
            ]
        height *= 0.93


def _zones(sheet: str, low: complex, high: complex) -> list[Mark]:
    """Fields of 50 mm, counted out from the centring marks."""
    width, height, columns, rows = SHEETS[sheet]
    marks: list[Mark] = [frame_of(low - 5 - 5j, high + 5 + 5j, "THIN")]
    xs = [low.real, *(width / 2 + 50 * (n - columns / 2) for n in range(1, columns)), high.real]
    ys = [high.imag, *(height / 2 - 50 * (n - rows / 2) for n in range(1, rows)), low.imag]
    for y, way in ((high.imag, 5j), (low.imag, -5j)):
        marks += [Line((complex(x, y), complex(x, y) + way), "FRAME" if x == width / 2 else "THIN") for x in xs[1:-1]]
        marks += [Label.centred(str(n + 1), complex((xs[n] + xs[n + 1]) / 2, y) + way / 2) for n in range(columns)]
    for x, way in ((low.real, -5), (high.real, 5)):
        marks += [Line((complex(x, y), complex(x, y) + way), "FRAME" if y == height / 2 else "THIN") for y in ys[1:-1]]
        marks += [Label.centred(_ZONE_LETTERS[n], complex(x, (ys[n] + ys[n + 1]) / 2) + way / 2) for n in range(rows)]
    return marks


def _iso_block(corner: complex, keys: DrawingKeys, sheet: str, scale: str, title: Title, say: Wording) -> list[Mark]:
    cells = (
        (0, 24, 45, 36, "Material", title.material, 3), (45, 24, 70, 36, "Mass, kg", title.mass, 3),
        (70, 24, 90, 36, "Scale", scale, 3), (110, 24, 145, 36, "Created by", keys.creator, 2.5),
        (145, 24, 180, 36, "Approved by", keys.approver, 2.5), (0, 12, 45, 24, "Document type", title.document, 2.5),
        (45, 10, 120, 24, "Title", title.name, 4), (120, 12, 180, 24, "Identification number", title.number, 3),
        (0, 0, 45, 12, "Legal owner", keys.owner, 2.5), (45, 0, 120, 10, "Design", title.design, 2.5),
        (120, 0, 131, 12, "Rev.", keys.revision, 2.5), (131, 0, 160, 12, "Date of issue", keys.date, 2.5),
        (160, 0, 180, 12, "Sheet", f"{title.sheet}/{title.sheets} {sheet}", 2.5),
    )  # fmt: skip
    marks: list[Mark] = []
    for left, bottom, right, top, caption, text, height in cells:
        low, high = corner + complex(left, bottom), corner + complex(right, top)
        marks += [frame_of(low, high, "TABLE"), Label(say(caption), complex(low.real + 1, high.imag - 2.7), 1.8)]
        marks += _fitted(text, low, high - 3.5j, height)
    # First-angle projection: a cone, with the view of its small end on the right.
    cone, end = corner + 92 + 30j, corner + 104.5 + 30j
    marks.append(Line((cone + 1.5j, cone + 7 + 3j, cone + 7 - 3j, cone - 1.5j, cone + 1.5j), "TABLE"))
    return [
        *marks,
        Contour(circle(3, end), "TABLE"),
        Contour(circle(6, end), "TABLE"),
        Line((cone - 1, end + 4), "THIN"),
    ]


def _eskd_block(corner: complex, keys: DrawingKeys, scale: str, title: Title, say: Wording) -> list[Mark]:
    thick = [
        *((x, 0, x, 55) for x in (17, 40, 55, 65)), (7, 30, 7, 55), (0, 30, 65, 30), (0, 35, 65, 35), (65, 15, 185, 15),
        (65, 40, 185, 40), (135, 0, 135, 40), (135, 20, 185, 20), (135, 35, 185, 35), (150, 20, 150, 40),
        (167, 20, 167, 40), (155, 15, 155, 20),
    ]  # fmt: skip
    thin = [*((0, y, 65, y) for y in (5, 10, 15, 20, 25, 40, 45, 50)), (140, 20, 140, 35), (145, 20, 145, 35)]
    marks: list[Mark] = [
        Line((corner + complex(*line[:2]), corner + complex(*line[2:])), "OUTLINE" if line in thick else "TABLE")
        for line in (*thick, *thin)
    ]
    captions = (
        (0, 30, 7, "Chg."), (7, 30, 17, "Sheet"), (17, 30, 40, "Doc. no."), (40, 30, 55, "Sign."), (55, 30, 65, "Date"),
        (0, 25, 17, "Drawn"), (0, 20, 17, "Checked"), (0, 15, 17, "Process"), (0, 5, 17, "Norms"), (0, 0, 17, "Approved"),
        (135, 35, 150, "Letter"), (150, 35, 167, "Mass"), (167, 35, 185, "Scale"),
    )  # fmt: skip
    cells = (
        *((left, bottom, right, bottom + 5, say(text), 2.2) for left, bottom, right, text in captions),
        (17, 25, 40, 30, keys.creator, 2.2), (55, 25, 65, 30, keys.date, 2.2), (17, 0, 40, 5, keys.approver, 2.2),
        (65, 40, 185, 55, title.number, 5), (65, 23, 135, 40, title.name, 4.5),
        (65, 15, 135, 23, title.design if title.material else title.document, 2.5), (65, 0, 135, 15, title.material, 3.5),
        (140, 20, 145, 35, keys.revision, 3), (150, 20, 167, 35, title.mass, 3.5), (167, 20, 185, 35, scale, 3.5),
        (135, 15, 155, 20, f"{say('Sheet')} {title.sheet}", 2.2), (155, 15, 185, 20, f"{say('Sheets')} {title.sheets}", 2.2),
        (135, 0, 185, 15, keys.owner, 3.5),
    )  # fmt: skip
    for left, bottom, right, top, text, height in cells:
        marks += _fitted(text, corner + complex(left, bottom), corner + complex(right, top), height)
    return marks
