"""A sheet as a DXF document: model space is the paper, and the dimension style undoes the scale."""

import math
from collections.abc import Iterable

import shapely
from ezdxf.document import Drawing
from ezdxf.layouts.base import BaseLayout

from linkcad.export.drawing.marks import ARROW, TEXT, Arrow, Contour, Hatch, Label, Line, Mark, Measure
from linkcad.export.drawing.sheets import Sheet
from linkcad.export.dxf import add_outline, new_document, xy
from linkcad.standards.sheets import SHEETS

# LibreCAD reads a style's name as that of a font of its own, and this one has Cyrillic.
STYLE = "unicode"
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
_DIMENSION_TYPES = {"linear": 0, "diameter": 3, "radius": 4, "angle": 5}
_OWN_BLOCK, _OWN_TEXT_PLACE = 32, 128


def sheet_document(sheet: Sheet) -> Drawing:
    document = new_document()
    for name, pattern in _PATTERNS.items():
        document.linetypes.add(name, pattern)
    for name, weight in _LINE_WEIGHTS.items():
        document.layers.add(name, color=7, lineweight=weight, linetype=name if name in _PATTERNS else "Continuous")
    document.styles.add(STYLE, font="DejaVuSans.ttf")
    settings = {
        "dimlfac": 1 / sheet.scale, "dimscale": 1.0, "dimtxt": TEXT, "dimasz": ARROW, "dimexe": 1.5, "dimexo": 0.0, "dimgap": 0.8,
        "dimdec": 3, "dimadec": 3, "dimzin": 8, "dimazin": 2, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtsz": 0.0,
        "dimdsep": ord(sheet.decimal_mark), "dimtxsty": STYLE,
    }  # fmt: skip
    document.dimstyles.add("LINKCAD", dxfattribs=settings)
    for name, value in {**settings, "dimstyle": "LINKCAD", "lwdisplay": 1}.items():
        document.header[f"${name.upper()}"] = value
    space = document.modelspace()
    for shift, panel in sheet.panels:
        _add(space, panel.marks, shift)
    width, height = SHEETS[sheet.size][:2]
    space.reset_extents((0, 0, 0), (width, height, 0))
    space.reset_limits((0, 0), (width, height))
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    return document


def escaped(text: str) -> str:
    """DXF gives meanings to %%, to the caret and to a backslash, even in plain text."""
    return text.replace("\\", "\\U+005C").replace("^", "^ ").replace("%%", "%%%%%%")


def _paper(point: complex) -> tuple[float, float]:
    return round(point.real, 4) + 0.0, round(point.imag, 4) + 0.0


def _add(layout: BaseLayout, marks: Iterable[Mark], shift: complex, text_layer: str = "TEXT") -> None:
    for mark in marks:
        match mark:
            case Line(points=(start, end)):
                layout.add_line(_paper(start + shift), _paper(end + shift), dxfattribs={"layer": mark.layer})
            case Line():
                layout.add_lwpolyline(
                    [_paper(point + shift) for point in mark.points], dxfattribs={"layer": mark.layer}
                )
            case Contour():
                add_outline(layout, mark.outline.moved(shift), mark.layer)
            case Label():
                place = {"layer": text_layer, "style": STYLE, "insert": _paper(mark.at + shift)}
                layout.add_text(
                    escaped(mark.text),
                    height=round(mark.height, 3),
                    rotation=round(math.degrees(mark.angle), 4),
                    dxfattribs=place,
                )
            case Arrow():
                layout.add_solid(
                    [_paper(corner + shift) for corner in mark.corners], dxfattribs={"layer": "DIMENSIONS"}
                )
            case Hatch():
                hatch = layout.add_hatch(color=256, dxfattribs={"layer": "HATCH"})
                hatch.set_pattern_fill("ANSI31", color=256, scale=0.7)
                for ring in shapely.get_rings(shapely.get_parts(mark.region)):
                    hatch.paths.add_polyline_path([_paper(complex(*point) + shift) for point in ring.coords[:-1]])
            case Measure():
                _add_dimension(layout, mark, shift)


def _add_dimension(layout: BaseLayout, measure: Measure, shift: complex) -> None:
    """Its block is the form that the placing rule chose, so every viewer shows what was checked."""
    assert layout.doc
    block = layout.doc.blocks.new_anonymous_block("D")
    _add(block, measure.strokes, shift, "DIMENSIONS")
    names = {
        "linear": ("defpoint2", "defpoint3", "defpoint"),
        "radius": ("defpoint", "defpoint4"),
        "diameter": ("defpoint", "defpoint4"),
        "angle": ("defpoint4", "defpoint2", "defpoint3", "defpoint"),
    }[measure.kind]
    label = next(stroke for stroke in measure.strokes if isinstance(stroke, Label))
    attributes: dict[str, object] = {name: xy(point + shift) for name, point in zip(names, measure.points, strict=True)}
    attributes |= {
        "layer": "DIMENSIONS",
        "dimstyle": "LINKCAD",
        "geometry": block.name,
        "dimtype": _DIMENSION_TYPES[measure.kind] | _OWN_BLOCK | _OWN_TEXT_PLACE,
        "text_midpoint": _paper(label.middle + shift),
        # A CAD program puts its own sign before a radius or a diameter, and after an angle.
        "text": label.text if measure.kind != "linear" else measure.text,
    }
    if measure.kind == "linear":
        attributes["angle"] = round(math.degrees(measure.angle), 9)
    layout.new_entity("DIMENSION", attributes)
