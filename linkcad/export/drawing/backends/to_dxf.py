"""DXF export of a drawing sheet. The part is at true size, and the frame and text are scaled around it.

So any length that a CAD program measures, or recomputes for a dimension, is the size on the part.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import shapely
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.layouts.base import BaseLayout
from ezdxf.layouts.layout import Modelspace

from linkcad.export.drawing.part.views import scaled
from linkcad.export.drawing.sheet.fonts import using_fonts
from linkcad.export.drawing.sheet.marks import (
    ARROW,
    DASHES,
    LINE_WEIGHTS,
    TEXT,
    Arrow,
    Contour,
    DimensionMark,
    Hatch,
    Label,
    Line,
    Mark,
    Panel,
    Sheet,
    Stroke,
)
from linkcad.export.dxf import add_outline, escaped, new_document
from linkcad.standards.sheets import SHEETS

# LibreCAD reads a style's name as that of a font of its own, and this one has Cyrillic, Greek and №.
STYLE = "lc_opengost-br"
_OWN_BLOCK, _OWN_TEXT_PLACE = 32, 128
_ANSI31_SPACING = 3.175
_APPLICATION = "LINKCAD"
_TITLE_BLOCK = "TITLE_BLOCK"


def sheet_document(sheet: Sheet) -> Drawing:
    document = new_document()
    for name, dashes in DASHES.items():
        document.linetypes.add(name, [math.fsum(dashes), *(length * (-1) ** n for n, length in enumerate(dashes))])
    for name, weight in LINE_WEIGHTS.items():
        document.layers.add(
            name, color=7, lineweight=round(100 * weight), linetype=name if name in DASHES else "Continuous"
        )
    document.styles.add(STYLE, font=sheet.fonts[0].path.name)
    settings = {
        "dimlfac": 1.0, "dimscale": 1 / sheet.scale, "dimtxt": TEXT, "dimasz": ARROW, "dimexe": 1.5, "dimexo": 0.0, "dimgap": 0.8,
        "dimdec": 3, "dimadec": 3, "dimzin": 8, "dimazin": 2, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtsz": 0.0,
        "dimdsep": ord(sheet.decimal_mark), "dimtxsty": STYLE,
    }  # fmt: skip
    document.dimstyles.add("LINKCAD", dxfattribs=settings)
    for name, value in {**settings, "dimstyle": "LINKCAD", "lwdisplay": 1, "ltscale": 1 / sheet.scale}.items():
        document.header[f"${name.upper()}"] = value
    space = document.modelspace()
    with using_fonts(sheet.fonts):
        for shift, panel in sheet.panels:
            _Writer(shift, sheet.scale, sheet.of_part).add_panel(space, panel)
    width, height = (side / sheet.scale for side in SHEETS[sheet.size][:2])
    space.reset_extents((0, 0, 0), (width, height, 0))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (width, height, 0)  # ezdxf skips the origin.
    space.reset_limits((0, 0), (width, height))
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    return document


def _note(entity: DXFEntity, tags: list[tuple[int, object]]) -> None:
    """Attach extended data (XDATA) to an entity, under linkcad's application name."""
    assert entity.doc
    if _APPLICATION not in entity.doc.appids:
        entity.doc.appids.add(_APPLICATION)
    entity.set_xdata(_APPLICATION, tags)


def _add_attribute(layout: BaseLayout, tag: str, text: str, placing: dict[str, object]) -> None:
    """Add an attribute to the sheet's one reference to the block of attributes, where a CAD program can edit it."""
    assert layout.doc
    if _TITLE_BLOCK not in layout.doc.blocks:
        layout.doc.blocks.new(_TITLE_BLOCK)
        layout.add_blockref(_TITLE_BLOCK, (0, 0), dxfattribs={"layer": "TEXT"})
    layout.doc.blocks[_TITLE_BLOCK].add_attdef(tag, placing["insert"], dxfattribs=placing)
    reference = next(each for each in layout if isinstance(each, Insert) and each.dxf.name == _TITLE_BLOCK)
    reference.add_attrib(tag, text, placing["insert"], dxfattribs=placing)


@dataclass(frozen=True)
class _Writer:
    """The writer of one panel's marks as DXF entities."""

    shift: complex  # the panel's translation on the paper
    scale: float
    of_part: bool  # make each straight edge a LINE that can be picked; an assembly has too many for that

    def at(self, point: complex, places: int = 4) -> tuple[float, float]:
        """Convert a point of the panel to model-space coordinates."""
        point = (point + self.shift) / self.scale
        return round(point.real, places) + 0.0, round(point.imag, places) + 0.0

    def add_panel(self, space: Modelspace, panel: Panel) -> None:
        """Add a panel. A view becomes a DXF group, whose first member is a point at its part's origin.

        A view at another scale than the sheet's would measure wrongly, so its dimensions are exploded to lines and
        text.
        """
        first, true = len(space), panel.scale == self.scale
        if panel.name:
            space.add_point(self.at(0j, 9), dxfattribs={"layer": "Defpoints"})
        self.add(
            space,
            (
                each
                for mark in panel.marks
                for each in (mark.strokes if isinstance(mark, DimensionMark) and not true else [mark])
            ),
        )
        if panel.name:
            assert space.doc
            space.doc.groups.new(panel.name.replace(" ", "_"), selectable=False).set_data(space[first:])

    def add(self, layout: BaseLayout, marks: Iterable[Mark], text_layer: str = "") -> None:
        for mark in marks:
            match mark:
                case Line() if len(mark.points) == 2 or (
                    self.of_part and len(mark.points) < 12 and mark.layer == "OUTLINE"
                ):
                    for start, end in pairwise(mark.points):
                        layout.add_line(self.at(start), self.at(end), dxfattribs={"layer": mark.layer})
                case Line():
                    closed = mark.points[0] == mark.points[-1]
                    points = [self.at(point) for point in mark.points[closed:]]
                    layout.add_lwpolyline(points, format="xy", close=closed, dxfattribs={"layer": mark.layer})
                case Contour():
                    add_outline(layout, scaled(mark.outline.moved(self.shift), 1 / self.scale), mark.layer)
                case Label():
                    attributes: dict[str, object] = {
                        "insert": self.at(mark.at),
                        "style": STYLE,
                        "layer": text_layer if text_layer and mark.layer == "TEXT" else mark.layer,
                    }
                    attributes["height"] = round(mark.height / self.scale, 4)
                    attributes["rotation"] = round(math.degrees(mark.angle), 4) + 0.0
                    if mark.tag:
                        _add_attribute(layout, mark.tag, escaped(mark.text), attributes)
                    else:
                        layout.add_text(escaped(mark.text), dxfattribs=attributes)
                case Arrow():
                    layout.add_solid([self.at(corner) for corner in mark.corners], dxfattribs={"layer": "DIMENSIONS"})
                case Hatch():
                    hatch = layout.add_hatch(color=256, dxfattribs={"layer": "HATCH"})
                    turn, size = (
                        round(math.degrees(mark.angle) - 45),
                        round(mark.spacing / _ANSI31_SPACING / self.scale, 6),
                    )
                    hatch.set_pattern_fill("ANSI31", color=256, angle=turn, scale=size)
                    if mark.item:
                        _note(hatch, [(1070, mark.item)])
                    # Without a seed point the entity ends in a 0, and FreeCAD 0.20 then drops the next one.
                    hatch.set_seed_points([self.at(complex(*mark.region.representative_point().coords[0]))])
                    for ring in shapely.get_rings(shapely.get_parts(mark.region)):
                        hatch.paths.add_polyline_path([self.at(complex(*point)) for point in ring.coords[:-1]])
                case DimensionMark() if mark.kind == "linear":
                    self.dimension(layout, mark)
                case DimensionMark():
                    self.callout(layout, mark)

    def callout(self, layout: BaseLayout, measure: DimensionMark) -> None:
        """Add a radius, diameter or angle as a group with its points in XDATA, since FreeCAD reads any DIMENSION entity
        as a length.
        """
        assert layout.doc
        first = len(layout)
        self.add(layout, measure.strokes, "DIMENSIONS")
        group = layout.doc.groups.new(f"{measure.kind}_{first}")
        group.set_data(layout[first:])
        _note(group, [(1010, (*self.at(point, 9), 0)) for point in measure.points])

    def dimension(self, layout: BaseLayout, measure: DimensionMark) -> None:
        """Add a linear DIMENSION entity, whose block holds the strokes as they were placed on the view.

        FreeCAD measures straight from one definition point to the other, so both extension lines of the entity start
        at one level. Whatever lies between that level and the part is a line of its own.
        """
        assert layout.doc
        along = cmath.rect(1, measure.angle)
        start, end, on_line = (point / along for point in measure.points)
        level, own, beyond = _split_extension_lines(measure, along)
        block = layout.doc.blocks.new_anonymous_block("D")
        self.add(block, own, "DIMENSIONS")
        self.add(layout, beyond)
        label = next(stroke for stroke in measure.strokes if isinstance(stroke, Label))
        attributes: dict[str, object] = {
            "layer": "DIMENSIONS",
            "dimstyle": "LINKCAD",
            "geometry": block.name,
            "dimtype": _OWN_BLOCK | _OWN_TEXT_PLACE,
            "text_midpoint": self.at(label.middle),
            "text": measure.text,
            "angle": round(math.degrees(measure.angle), 9) + 0.0,
        }
        points = {"defpoint2": complex(start.real, level), "defpoint3": complex(end.real, level), "defpoint": on_line}
        layout.new_entity("DIMENSION", attributes | {name: self.at(point * along, 9) for name, point in points.items()})


def _split_extension_lines(measure: DimensionMark, along: complex) -> tuple[float, list[Stroke], list[Line]]:
    """The level of a linear dimension's definition points, its strokes up to that level, and the lines beyond it.

    The level is measured across `along`. It is as far from the dimension line as both extension lines run unbroken.
    """
    start, end, on_line = (point / along for point in measure.points)
    others, extensions = (
        list[Stroke](),
        list[tuple[float, float, float]](),
    )  # each with its place, and from where to where
    for stroke in measure.strokes:
        points = [point / along - 1j * on_line.imag for point in stroke.points] if isinstance(stroke, Line) else []
        place = next((x for x in (start.real, end.real) if all(abs(p.real - x) < 1e-6 for p in points)), None)
        if len(points) == 2 and place is not None and isinstance(stroke, Line) and stroke.layer == "DIMENSIONS":
            extensions.append((place, min(p.imag for p in points), max(p.imag for p in points)))
        else:
            others.append(stroke)
    side = math.copysign(1, start.imag - on_line.imag)
    reaches = (
        max(
            (side * y for x, low, high in extensions if x == foot.real and low <= 0 <= high for y in (low, high)),
            default=0,
        )
        if side * (foot.imag - on_line.imag) > 0
        else 0
        for foot in (start, end)
    )
    reach, beyond = min(reaches), list[Line]()
    for x, *span in extensions:
        near, far = sorted(side * y for y in span)
        pieces = ((others, near, min(far, reach)), (beyond, max(near, reach), far)) if reach else ((beyond, near, far),)
        for strokes, first, last in pieces:
            if last - first > 1e-6:
                strokes.append(Line(tuple(complex(x, on_line.imag + side * y) * along for y in (last, first))))
    return on_line.imag + side * reach, others, beyond
