"""The dimensioned views of a turned part, which lies lengthwise as it does in the lathe."""

from dataclasses import replace

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.canvas import Canvas
from linkcad.export.drawing.annotate.dimension_scheme import MAIN, CalloutWriter
from linkcad.export.drawing.part.plate_views import owners_marks, put_owners_labels
from linkcad.export.drawing.part.turned_dimensions import (
    groove_views,
    is_drawn_in_section,
    is_land,
    key_views,
    radius_at,
    rays_from,
)
from linkcad.export.drawing.part.views import (
    blind_hole,
    cross_hair,
    cutting_plane,
    face,
    on_paper,
    section,
    turned_step,
)
from linkcad.export.drawing.sheet.marks import Arrow, Contour, Hatch, Label, Line, Mark, Panel, lines_of
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle, slot
from linkcad.standards.fasteners import tap_drill
from linkcad.standards.sheets import SCALES

GROOVE_ON_PAPER = 7.0  # the least width of a groove in its detail, mm of paper
SEAT_ON_PAPER = 15.0  # the least diameter of a section through a key seat, mm of paper
END_ON_PAPER = 45.0  # the least diameter of an end view, mm of paper
_SWAP = [0, 1, 1, 0, 0, 0]  # the affine transform that swaps x and y


def turned_views(part: Part, scale: float, writer: CalloutWriter) -> list[Panel]:
    """The lengthwise view, a cross-section for each size of key seat, a detail for each size of groove, and any end view."""
    keys = (_key_section(view, seats[0], scale, writer) for view, seats in key_views(part).items())
    grooves = (_groove_detail(part, view, slabs[0], scale, writer) for view, slabs in groove_views(part).items())
    end = [_end_view(part, scale, writer)] if part.owned and part.owned.labels else []
    return [_length(part, scale, writer), *keys, *grooves, *end]


def _end_view(part: Part, sheet_scale: float, writer: CalloutWriter) -> Panel:
    """The view from the right, which shows the owner's holes, pockets and marks with the axes of their table."""
    name = _least_scale(max(sheet_scale, END_ON_PAPER / part.blank.diameter))
    scale, seen = SCALES[name], replace(part, cuts=tuple(cut for cut in part.cuts if not cut.rounded))
    marks, body = face(seen, scale)
    seats = (on_paper(cut.polygon & part.blank.polygon, scale) for cut in part.cuts if cut.rounded)
    marks += [line for seat in seats for line in lines_of(seat.boundary, "HIDDEN")]
    reach = part.blank.diameter / 2 * scale + 10
    for way, axis in ((1 + 0j, "x"), (1j, "y")):
        marks += [Line(((reach - 8) * way, reach * way)), Arrow(reach * way, way), Label(axis, reach * way + 1 + 1j)]
    canvas = Canvas([*marks, *owners_marks(part, scale)], body, scale)
    put_owners_labels(canvas, part, writer)
    caption = writer.say("The front, which lies to the right") + ("" if scale == sheet_scale else f" ({name})")
    return canvas.panel(caption, name="end")


def _length(part: Part, scale: float, writer: CalloutWriter) -> Panel:
    marks, body = (
        section(part, scale, lengthwise=True)
        if is_drawn_in_section(part.as_turned)
        else _outside(part.as_turned, scale)
    )
    marks += _threads(part, scale)
    for view, seats in key_views(part).items():
        for cut in seats:
            x, reach = _where_solid(part, cut) * scale, 1j * (cut.diameter / 2 * scale + 1.5)
            marks += cutting_plane((x - reach, x + reach), 1, writer.view_letter(view))
    ringed = [
        (
            complex((slab.bottom + slab.top) / 2, -slab.outline.diameter / 2) * scale,
            max(3.0, 2.5 * (slab.top - slab.bottom) * scale),
            view,
        )
        for view, slabs in groove_views(part).items()
        for slab in slabs
    ]
    canvas = Canvas([*marks, *(Contour(circle(size, centre), "THIN") for centre, size, _ in ringed)], body, scale)
    draw.put_sizes(canvas, [(size, writer.callout(size)) for size in writer.plan.of(MAIN)])
    for centre, size, view in ringed:
        rays = [(centre + heading * size / 2, heading) for heading in draw.HEADINGS if heading.imag < 0]
        draw.leader(canvas, rays, writer.view_letter(view), arrow=False)
    steps = (slab for n, slab in enumerate(part.slabs) if not is_land(part, n))
    features: list[Slab | Cut] = [*steps, *(cut for cut in part.as_turned.cuts if cut.upright)]
    for feature in features:
        if feature.finish:
            rays = [(point * scale, normal) for point, normal in rays_from(part, feature)]
            draw.finish(canvas, rays, writer.say.roughness(feature.finish))
    return canvas.panel(name=MAIN)


def _where_solid(part: Part, seat: Cut) -> float:
    """The z at which to section a key seat: its middle, or the nearest place between its round ends that no centre hole reaches."""
    assert seat.keyway
    z, end = (seat.bottom + seat.top) / 2, seat.keyway.key.width / 2
    for hole in (cut for cut in part.as_turned.cuts if cut.upright):
        _, low, _, high = blind_hole(part, hole)[0].bounds
        if low - 1 < z < high + 1:
            z = high + 1 if hole.bottom <= part.bottom else low - 1
    return min(max(z, seat.bottom + end), seat.top - end)


def _silhouette(part: Part) -> list[BaseGeometry]:
    return [affinity.affine_transform(turned_step(part, slab), _SWAP) for slab in part.slabs]


def _outside(part: Part, scale: float) -> tuple[list[Mark], BaseGeometry]:
    """The marks and the area of the outside view, since solid shafts are not sectioned lengthwise.

    Key seats face the reader, and a centre hole is drawn in hidden lines.
    """
    steps, rims = _silhouette(part), []
    for chamfer in part.chamfers:
        x = chamfer.slab.top - chamfer.size if chamfer.upper else chamfer.slab.bottom + chamfer.size
        rims.append(shapely.LineString([(x, side * chamfer.slab.outline.diameter / 2) for side in (1, -1)]))
    edges = shapely.line_merge(shapely.union_all([*(step.boundary for step in steps), *rims]))
    marks: list[Mark] = [
        *lines_of(on_paper(edges, scale), "OUTLINE"),
        Line((-2 + 0j, part.top * scale + 2 + 0j), "CENTER"),
    ]
    for cut in part.cuts:
        if cut.keyway:
            width = cut.keyway.key.width
            marks.append(Contour(slot((cut.bottom + width / 2) * scale, (cut.top - width / 2) * scale, width * scale)))
        elif cut.upright:
            hidden = shapely.union_all([shape.boundary for shape in blind_hole(part, cut)])
            marks += lines_of(on_paper(shapely.line_merge(affinity.affine_transform(hidden, _SWAP)), scale), "HIDDEN")
    return marks, on_paper(shapely.union_all(steps), scale)


def _threads(part: Part, scale: float) -> list[Line]:
    """The thin lines at the roots of external threads."""
    roots = ((slab, side * tap_drill(slab.thread) / 2) for slab in part.slabs if slab.thread for side in (1, -1))
    return [Line((complex(slab.bottom, y) * scale, complex(slab.top, y) * scale), "THIN") for slab, y in roots]


def _least_scale(wanted: float) -> str:
    """The name of the smallest standard scale that is at least `wanted`, or of the largest if none is."""
    return next((name for name, scale in reversed(SCALES.items()) if scale >= wanted), next(iter(SCALES)))


def _key_section(view: str, cut: Cut, sheet_scale: float, writer: CalloutWriter) -> Panel:
    size, letter = cut.diameter, writer.view_letter(view)
    name = _least_scale(max(sheet_scale, SEAT_ON_PAPER / size))
    scale = SCALES[name]
    body = on_paper(circle(size).polygon.difference(cut.outline.polygon), scale)
    marks: list[Mark] = [Hatch(body), *lines_of(body.boundary, "OUTLINE"), *cross_hair(0j, size * scale, size * scale)]
    canvas = Canvas(marks, body, scale)
    draw.put_sizes(canvas, [(each, writer.callout(each)) for each in writer.plan.of(view)])
    return canvas.panel(f"{letter}-{letter}" + ("" if scale == sheet_scale else f" ({name})"), name=view)


def _groove_detail(part: Part, view: str, groove: Slab, sheet_scale: float, writer: CalloutWriter) -> Panel:
    width, floor = groove.top - groove.bottom, groove.outline.diameter / 2
    name = _least_scale(max(1.01 * sheet_scale, GROOVE_ON_PAPER / width))
    scale, rim = SCALES[name], radius_at(part, groove.top)
    window = shapely.Point(groove.bottom + width / 2, floor).buffer(max(1.5 * width, width / 2 + 1.5 * (rim - floor)))
    steps = _silhouette(part)
    body = on_paper(shapely.union_all(steps).intersection(window), scale)
    edges = shapely.line_merge(shapely.union_all([step.boundary for step in steps]).intersection(window))
    broken = window.exterior.intersection(shapely.union_all(steps))
    marks = [*lines_of(on_paper(edges, scale), "OUTLINE"), *lines_of(on_paper(broken, scale), "THIN")]
    canvas = Canvas(marks, body, scale)
    draw.put_sizes(canvas, [(each, writer.callout(each)) for each in writer.plan.of(view)])
    return canvas.panel(f"{writer.view_letter(view)} ({name})", name=view)
