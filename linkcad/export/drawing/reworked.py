"""The drawing of a bought part that the workshop machines, after GOST 2.109.

The blank is in thin lines and has only reference sizes. The work on it is in thick lines, and fully dimensioned.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate.canvas import path
from linkcad.export.drawing.annotate.dimension_scheme import (
    CalloutWriter,
    DimensionScheme,
    DrawingDimension,
    numbered,
)
from linkcad.export.drawing.assembly.naming import naming_of
from linkcad.export.drawing.part.plate_dimensions import plate_scheme
from linkcad.export.drawing.part.plate_views import plate_views
from linkcad.export.drawing.sheet.marks import Contour, Line, Mark, Panel, lines_of
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import Part

_SAME_LINE = 0.06  # lines this near each other are one, mm of paper


def _finished(part: Part) -> Part:
    """The part as it is dimensioned: as a plate, since a round one's views would not show a keyway or an offset hole."""
    return replace(part, plate=True, data=(), designation=None, supplied=None)


def _blank(part: Part) -> Part:
    assert part.supplied
    return replace(_finished(part), slabs=part.supplied.slabs, cuts=part.supplied.cuts, lengths=(), dimensions=())


def blank_name(part: Part, say: Wording) -> str:
    """The name and the designation by which the blank is ordered."""
    naming = naming_of(part, say)
    return f"{naming.name} {naming.designation}"


def blank_in_title(part: Part, say: Wording) -> str:
    """The entry for the title block's material. Only the cell of ESKD has room for the designation."""
    return say("Blank: {}", blank_name(part, say)) if say.eskd else say("Bought blank, see note 1")


def reworked_scheme(part: Part) -> DimensionScheme:
    """The dimensions of the work, and for reference the blank's outside diameters and its length."""
    plan, blank = plate_scheme(_finished(part)), _blank(part)
    supplied = {_identity(size) for size in plate_scheme(blank).sizes}
    given = {round(length.value, 6) for length in part.lengths}
    turned = (slab for slab in part.slabs if all(slab.outline != each.outline for each in blank.slabs))
    shoulders = {round(z, 6) for slab in turned for z in (slab.bottom - part.bottom, part.top - slab.bottom)}
    sizes = []
    for size in plan.sizes:
        if size.between_faces:
            if round(size.value, 6) in given:
                sizes.append(size)
            elif round(size.value, 6) == round(part.top - part.bottom, 6):
                sizes.append(replace(size, reference=_identity(size) in supplied))
            elif round(size.value, 6) in shoulders:
                sizes.append(replace(size, reference=True))
        elif _identity(size) in supplied:
            sizes.append(replace(size, reference=True, control=None, datum=None, count=1))
        else:
            sizes.append(size)
    return numbered([replace(size, number=0) for size in sizes], part.data, plan.views)


def _identity(size: DrawingDimension) -> tuple[object, ...]:
    return size.view, size.form, size.what, round(size.value, 6), size.fit


def reworked_views(part: Part, scale: float, writer: CalloutWriter) -> list[Panel]:
    """The face view and the section, with every edge that the blank has already in a thin line."""
    undimensioned = replace(writer, plan=replace(writer.plan, sizes=()))
    blanks = {panel.name: panel for panel in plate_views(_blank(part), scale, undimensioned)}
    return [
        replace(panel, marks=tuple(_thinned(panel.marks, blanks[panel.name].marks))) if panel.name in blanks else panel
        for panel in plate_views(replace(_finished(part), data=part.data), scale, writer)
    ]


def _edge(mark: Mark) -> BaseGeometry | None:
    """The course of a mark that is a visible edge."""
    if not isinstance(mark, Line | Contour) or mark.layer != "OUTLINE":
        return None
    return path(mark.points) if isinstance(mark, Line) else mark.outline.polygon.exterior


def _thinned(marks: Sequence[Mark], of_blank: Sequence[Mark]) -> Iterator[Mark]:
    supplied = shapely.union_all([edge for edge in map(_edge, of_blank) if edge]).buffer(_SAME_LINE, quad_segs=2)
    for mark in marks:
        if not isinstance(mark, Line | Contour) or (edge := _edge(mark)) is None:
            yield mark
        elif supplied.covers(edge):
            yield replace(mark, layer="THIN")
        elif isinstance(mark, Contour):
            yield mark
        else:
            yield from lines_of(edge.intersection(supplied), "THIN")
            yield from lines_of(edge.difference(supplied), "OUTLINE")


def reworked_notes(part: Part, say: Wording) -> list[str]:
    """The notes on the blank, which precede the usual ones."""
    return [
        say("Make from a bought blank: {}.", blank_name(part, say)),
        say("Machine only the surfaces in thick lines. The notes on sizes and surfaces apply to those."),
    ]


def work_of(part: Part) -> Part:
    """The part from which the usual notes follow. A blank needs none on its material or on its contour."""
    return replace(_finished(part), hardened=None, material=replace(part.material, condition=None))
