"""A sheet as a DXF document: the part is at its true size, and frame and text are scaled around it.

So whatever a CAD program measures, or works out afresh for a dimension, is the size on the part.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import shapely
from ezdxf.document import Drawing
from ezdxf.layouts.base import BaseLayout

from linkcad.export.drawing.marks import ARROW, TEXT, Arrow, Contour, Hatch, Label, Line, Mark, Measure
from linkcad.export.drawing.sheets import Sheet
from linkcad.export.drawing.views import scaled
from linkcad.export.dxf import add_outline, new_document
from linkcad.standards.sheets import SHEETS

# LibreCAD reads a style's name as that of a font of its own, and this one has Cyrillic, Greek and №.
STYLE = "lc_opengost-br"
_LINE_WEIGHTS = {
    "OUTLINE": 50,
    "FRAME": 70,
    "THIN": 18,
    "CENTER": 18,
    "HIDDEN": 25,
    "HATCH": 18,
    "DIMENSIONS": 18,
    "TEXT": 25,
    "TABLE": 25,
}
_PATTERNS = {"CENTER": [10.0, 7.0, -1.2, 0.6, -1.2], "HIDDEN": [3.0, 2.0, -1.0]}
_DIMENSION_TYPES = {"linear": 0, "diameter": 3, "radius": 4, "angle": 2}
_OWN_BLOCK, _OWN_TEXT_PLACE = 32, 128


def sheet_document(sheet: Sheet) -> Drawing:
    document = new_document()
    for name, pattern in _PATTERNS.items():
        document.linetypes.add(name, pattern)
    for name, weight in _LINE_WEIGHTS.items():
        document.layers.add(name, color=7, lineweight=weight, linetype=name if name in _PATTERNS else "Continuous")
    document.styles.add(STYLE, font="DejaVuSans.ttf")
    settings = {
        "dimlfac": 1.0, "dimscale": 1 / sheet.scale, "dimtxt": TEXT, "dimasz": ARROW, "dimexe": 1.5, "dimexo": 0.0, "dimgap": 0.8,
        "dimdec": 3, "dimadec": 3, "dimzin": 8, "dimazin": 2, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtsz": 0.0,
        "dimdsep": ord(sheet.decimal_mark), "dimtxsty": STYLE,
    }  # fmt: skip
    document.dimstyles.add("LINKCAD", dxfattribs=settings)
    for name, value in {**settings, "dimstyle": "LINKCAD", "lwdisplay": 1, "ltscale": 1 / sheet.scale}.items():
        document.header[f"${name.upper()}"] = value
    space = document.modelspace()
    for shift, panel in sheet.panels:
        _Writer(shift, sheet.scale).add(space, panel.marks)
    width, height = (side / sheet.scale for side in SHEETS[sheet.size][:2])
    space.reset_extents((0, 0, 0), (width, height, 0))
    space.reset_limits((0, 0), (width, height))
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    return document


def escaped(text: str) -> str:
    """DXF gives meanings to %%, to the caret and to a backslash, even in plain text."""
    return text.replace("\\", "\\U+005C").replace("^", "^ ").replace("%%", "%%%%%%")


@dataclass(frozen=True)
class _Writer:
    """For the marks of one panel, which lies at `shift` on the paper."""

    shift: complex
    scale: float

    def at(self, point: complex, places: int = 4) -> tuple[float, float]:
        point = (point + self.shift) / self.scale
        return round(point.real, places) + 0.0, round(point.imag, places) + 0.0

    def add(self, layout: BaseLayout, marks: Iterable[Mark], text_layer: str = "TEXT") -> None:
        for mark in marks:
            match mark:
                case Line() if len(mark.points) == 2 or (len(mark.points) < 12 and mark.layer == "OUTLINE"):
                    for start, end in pairwise(mark.points):
                        layout.add_line(self.at(start), self.at(end), dxfattribs={"layer": mark.layer})
                case Line():
                    closed = mark.points[0] == mark.points[-1]
                    points = [self.at(point) for point in mark.points[closed:]]
                    layout.add_lwpolyline(points, close=closed, dxfattribs={"layer": mark.layer})
                case Contour():
                    add_outline(layout, scaled(mark.outline.moved(self.shift), 1 / self.scale), mark.layer)
                case Label():
                    place = {"layer": text_layer, "style": STYLE, "insert": self.at(mark.at)}
                    height, rotation = round(mark.height / self.scale, 4), round(math.degrees(mark.angle), 4)
                    layout.add_text(escaped(mark.text), height=height, rotation=rotation, dxfattribs=place)
                case Arrow():
                    layout.add_solid([self.at(corner) for corner in mark.corners], dxfattribs={"layer": "DIMENSIONS"})
                case Hatch():
                    hatch = layout.add_hatch(color=256, dxfattribs={"layer": "HATCH"})
                    hatch.set_pattern_fill("ANSI31", color=256, scale=0.7 / self.scale)
                    # Without a seed point the entity ends in a 0, and FreeCAD 0.20 then drops the next one.
                    hatch.set_seed_points([self.at(complex(*mark.region.representative_point().coords[0]))])
                    for ring in shapely.get_rings(shapely.get_parts(mark.region)):
                        hatch.paths.add_polyline_path([self.at(complex(*point)) for point in ring.coords[:-1]])
                case Measure():
                    self.dimension(layout, mark)

    def dimension(self, layout: BaseLayout, measure: Measure) -> None:
        """Its block is the form that the placing rule chose."""
        assert layout.doc
        block = layout.doc.blocks.new_anonymous_block("D")
        self.add(block, measure.strokes, "DIMENSIONS")
        label = next(stroke for stroke in measure.strokes if isinstance(stroke, Label))
        attributes: dict[str, object] = {
            "layer": "DIMENSIONS",
            "dimstyle": "LINKCAD",
            "geometry": block.name,
            "dimtype": _DIMENSION_TYPES[measure.kind] | _OWN_BLOCK | _OWN_TEXT_PLACE,
            "text_midpoint": self.at(label.middle),
            # A CAD program would add its own sign to <> in a radius, a diameter or an angle.
            "text": measure.text if measure.kind == "linear" else label.text,
        }
        points = dict(zip(("defpoint", "defpoint4"), measure.points, strict=False))
        if measure.kind == "angle":
            vertex, start, end, on_arc = measure.points
            points = {
                "defpoint2": vertex,
                "defpoint3": start,
                "defpoint4": vertex,
                "defpoint": end,
                "defpoint5": on_arc,
            }
        elif measure.kind == "linear":
            # FreeCAD measures straight from point to point, so both are put level with the one nearer the line.
            along = cmath.rect(1, measure.angle)
            start, end, on_line = (point / along for point in measure.points)
            level = min(start.imag, end.imag, key=lambda y: abs(y - on_line.imag))
            points = {
                "defpoint2": complex(start.real, level) * along,
                "defpoint3": complex(end.real, level) * along,
                "defpoint": on_line * along,
            }
            attributes["angle"] = round(math.degrees(measure.angle), 9)
            if (
                abs(start.imag - end.imag) > 0.5
            ):  # For programs that draw the extension lines afresh, and now too short.
                across = [
                    s
                    for s in measure.strokes
                    if isinstance(s, Line) and abs(((s.points[-1] - s.points[0]) / along).real) < 1e-6
                ]
                self.add(layout, across)
        layout.new_entity("DIMENSION", attributes | {name: self.at(point, 9) for name, point in points.items()})
