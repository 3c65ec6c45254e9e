"""The dimensioned face view and sections of plates and other parts that are not simply turned."""

import cmath
import math
from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.canvas import Canvas
from linkcad.export.drawing.annotate.dimension_scheme import MAIN, SECTION, SIDE, CalloutWriter
from linkcad.export.drawing.part.plate_contours import normals
from linkcad.export.drawing.part.plate_sections import from_the_side, side_plane
from linkcad.export.drawing.part.views import cross_hair, cutting_plane, face, section
from linkcad.export.drawing.sheet.marks import Line, Mark, Panel, lines_of
from linkcad.geometry.part.contours import shaped_outlines
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.drawing_limits import rounded, rows_of_holes
from linkcad.geometry.part.part import Part


def plate_views(part: Part, scale: float, writer: CalloutWriter) -> list[Panel]:
    """The face view, its section, and a second section if one is needed.

    The first two share their x, so that one can stand under the other.
    """
    panels, x = [_face(part, scale, writer), _section(part, SECTION, scale, writer)], side_plane(part)
    return panels if x is None else [*panels, _section(from_the_side(part, x), SIDE, scale, writer)]


def _face(part: Part, scale: float, writer: CalloutWriter) -> Panel:
    marks, body = face(part, scale)
    left, bottom, right, top = body.bounds
    # The trace of the section ends beyond any centre mark that lies in its way.
    centre_lines = _centre_lines(part, scale)
    in_line = [at.real for mark in centre_lines if isinstance(mark, Line) for at in mark.points if abs(at.imag) < 8]
    left, right = min([left, *in_line]), max([right, *in_line])
    marks += cutting_plane((complex(left - 3), complex(right + 3)), -1j, writer.view_letter(SECTION))
    if (x := side_plane(part)) is not None:
        marks += cutting_plane(
            (complex(x * scale, bottom - 3), complex(x * scale, top + 3)), 1, writer.view_letter(SIDE)
        )
    scribed = _timing_mark(part, body, scale)
    canvas = Canvas([*marks, *centre_lines, *scribed, *owners_marks(part, scale)], body, scale)
    draw.put_sizes(canvas, [(size, writer.callout(size)) for size in writer.plan.of(MAIN)])
    finished = [(slab.outline, 1, slab.finish) for slab in part.slabs if slab.finish and not slab.outline.is_circle]
    finished += [(cut.outline, -1, cut.finish) for cut in part.cuts if cut.finish and not cut.is_round]
    for outline, side, roughness in dict.fromkeys(finished):
        rays = [(point * scale, normal) for point, normal in normals(outline, side, part)]
        draw.finish(canvas, rays, writer.say.roughness(roughness))
    if scribed:
        ends = [(line.points[0], line.points[-1]) for line in scribed]
        along = [start + share * (end - start) for share in (0.8, 0.5, 0.3) for start, end in ends[::-1]]
        draw.leader(canvas, [(at, side) for at in along for side in (1j, -1j)], writer.say("Timing mark"))
    put_owners_labels(canvas, part, writer)
    return canvas.panel(name=MAIN)


def put_owners_labels(canvas: Canvas, part: Part, writer: CalloutWriter) -> None:
    for at, text in part.owned.labels if part.owned else ():
        outwards = at / abs(at) if at else 1j
        draw.leader(canvas, [(at * canvas.scale, outwards * turn) for turn in (1, 1j, -1j)], writer.say(text))


def owners_marks(part: Part, scale: float) -> Iterator[Mark]:
    """The outlines of what is engraved, and the joint of a split part."""
    for each in part.engravings:
        for outline in (each.outline, *each.islands):
            yield Line(
                tuple(at * scale for at in (*outline.vertices, outline.vertices[0])),
                "HIDDEN" if each.at_back else "THIN",
            )
    for line in part.owned.joint if part.owned else ():
        yield Line(tuple(at * scale for at in line), "OUTLINE")


def _timing_mark(part: Part, body: BaseGeometry, scale: float) -> list[Line]:
    """The scribed line along +x, wherever it lies on the part's `body`, which is on paper."""
    if part.timing_mark is None:
        return []
    return lines_of(shapely.LineString([(part.timing_mark * scale, 0), (body.bounds[2], 0)]).intersection(body), "THIN")


def _centre_lines(part: Part, scale: float) -> list[Mark]:
    """The centre marks of located arcs, and the centre lines of radial slots and of holes that share a dimension."""
    holes = [0j, *(cut.outline.centre for cut in part.cuts if cut.outline.is_circle)]
    ends = [point for size in part.dimensions if isinstance(size, Distance) for point in (size.start, size.end)]
    centres = (arc.centre for outline in shaped_outlines(part) for arc in outline.segments() if arc.bulge)
    marks: list[Mark] = []
    for centre in dict.fromkeys(map(rounded, centres)):
        if any(abs(centre - end) < 1e-4 for end in ends) and all(abs(centre - hole) > 1e-4 for hole in holes):
            marks += cross_hair(centre * scale, 1, 1)
    for slots in (size for size in part.dimensions if isinstance(size, Distance) and size.centres and size.count > 1):
        middle = (slots.start + slots.end) / 2
        ways = (middle / abs(middle) * cmath.rect(1, math.tau * n / slots.count) for n in range(slots.count))
        reach = (abs(middle) + slots.value / 2) * scale
        marks += [Line((0.3 * reach * way, reach * way), "CENTER") for way in ways if abs(way.real * way.imag) > 1e-6]
    rows = (sorted(row.centres, key=lambda centre: (centre.real, centre.imag)) for row in rows_of_holes(part))
    return [*marks, *(Line((row[0] * scale, row[-1] * scale), "CENTER") for row in rows if len(row) > 1)]


def _section(part: Part, view: str, scale: float, writer: CalloutWriter) -> Panel:
    canvas, letter = Canvas(*section(part, scale), scale), writer.view_letter(view)
    draw.put_sizes(canvas, [(size, writer.callout(size)) for size in writer.plan.of(view)])
    return canvas.panel(f"{letter}-{letter}", name=view)
