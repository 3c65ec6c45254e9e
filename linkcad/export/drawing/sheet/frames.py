"""Sheet borders, and the ISO 7200 title block in the ISO 5457 frame."""

import cmath

from linkcad.export.drawing.sheet.marks import Contour, Label, Line, Mark, frame_of, text_width, wrap
from linkcad.export.drawing.sheet.unframed import TitleBlockData
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.planar.outline import circle
from linkcad.spec.drawing import DrawingKeys
from linkcad.standards.sheets import SHEETS

_BLOCKS = {"iso": 180 + 36j, "eskd": 185 + 55j}
_MARGINS = {"iso": 10, "eskd": 5}
_ZONE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def drawing_space(style: str, sheet: str) -> tuple[complex, complex, complex]:
    """The frame's lower left and upper right corners, and the size of the title block in its lower right corner."""
    margin = _MARGINS[style]
    return complex(20, margin), complex(*SHEETS[sheet][:2]) - margin * (1 + 1j), _BLOCKS[style]


def border(style: str, sheet: str) -> list[Mark]:
    low, high, _ = drawing_space(style, sheet)
    return [frame_of(0j, complex(*SHEETS[sheet][:2]), "THIN"), frame_of(low, high, "FRAME")]


def iso_marks(keys: DrawingKeys, sheet: str, scale: str, title: TitleBlockData, say: Wording) -> list[Mark]:
    """The grid references and the title block of an ISO sheet."""
    low, high, block = drawing_space("iso", sheet)
    corner = complex(high.real - block.real, low.imag)
    marks = [*_zones(sheet, low, high), *_iso_block(corner, keys, sheet, scale, title, say)]
    return [frame_of(corner, corner + block, "FRAME"), *marks]


def text_in_cell(text: str, low: complex, high: complex, height: float, angle: float = 0.0) -> list[Label]:
    """Centre text in a cell, wrapping and shrinking it until it fits."""
    turn, middle = cmath.rect(1, angle), (low + high) / 2
    size = complex(abs(((high - low) / turn).real), abs(((high - low) / turn).imag))
    while True:
        lines = wrap(text, size.real - 1.4, height)
        if len(lines) * 1.6 * height <= size.imag and all(
            text_width(line, height) <= size.real - 1.4 for line in lines
        ):
            return [
                Label.centred(line, middle + 1.6j * turn * height * ((len(lines) - 1) / 2 - n + 0.05), height, angle)
                for n, line in enumerate(lines)
            ]
        height *= 0.93


def _zones(sheet: str, low: complex, high: complex) -> list[Mark]:
    """The grid reference system: fields of 50 mm, counted out from the centring marks."""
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


def _iso_block(
    corner: complex, keys: DrawingKeys, sheet: str, scale: str, title: TitleBlockData, say: Wording
) -> list[Mark]:
    cells = (
        (0, 24, 45, 36, say("Material"), title.material, 3),
        (45, 24, 70, 36, say("Mass, kg"), title.mass, 3),
        (70, 24, 90, 36, say("Scale"), scale, 3),
        (110, 24, 145, 36, say("Created by"), keys.creator, 2.5),
        (145, 24, 180, 36, say("Approved by"), keys.approver, 2.5),
        (0, 12, 45, 24, say("Document type"), title.document, 2.5),
        (45, 10, 120, 24, say("Title"), title.name, 4),
        (120, 12, 180, 24, say("Identification number"), title.number, 3),
        (0, 0, 45, 12, say("Legal owner"), keys.owner, 2.5),
        (45, 0, 120, 10, say("Design"), title.design, 2.5),
        (120, 0, 131, 12, say("Rev."), keys.revision, 2.5),
        (131, 0, 160, 12, say("Date of issue"), keys.date, 2.5),
        (160, 0, 180, 12, say("Sheet"), f"{title.sheet}/{title.sheets} {sheet}", 2.5),
    )
    marks: list[Mark] = []
    for left, bottom, right, top, caption, text, height in cells:
        low, high = corner + complex(left, bottom), corner + complex(right, top)
        marks += [frame_of(low, high, "TABLE"), Label(caption, complex(low.real + 1, high.imag - 2.7), 1.8)]
        marks += text_in_cell(text, low, high - 3.5j, height)
    # The projection symbol. The cone's end view lies at its large end in first angle, and at its small end in third.
    cone, end = (corner + 30j + x for x in ((92, 104.5) if keys.projection == "first" else (101, 95.5)))
    marks.append(Line((cone + 1.5j, cone + 7 + 3j, cone + 7 - 3j, cone - 1.5j, cone + 1.5j), "TABLE"))
    return [
        *marks,
        Contour(circle(3, end), "TABLE"),
        Contour(circle(6, end), "TABLE"),
        Line((corner + 91 + 30j, corner + 109 + 30j), "THIN"),
    ]
