"""The dimensions, datums and geometric tolerances of plates and other parts that are not simply turned.

In a section, z runs down.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from linkcad.export.drawing.annotate.dimension_scheme import (
    MAIN,
    SECTION,
    SIDE,
    DimensionScheme,
    DrawingDimension,
    GeometricTolerance,
    numbered,
    plus_minus,
)
from linkcad.export.drawing.annotate.notation import Counted
from linkcad.export.drawing.part.feature_sizes import length_size, thread_suffix
from linkcad.export.drawing.part.plate_contours import contour_tolerances
from linkcad.export.drawing.part.plate_datums import (
    SECONDARY,
    TO_AXIS,
    axis_and_datum_hole,
    datum_feature,
    datum_system,
    run_out,
)
from linkcad.export.drawing.part.plate_holes import hole_dimensions, lengths_in_callouts
from linkcad.export.drawing.part.plate_sections import (
    SECTION_LINE,
    from_the_side,
    outer_mouth,
    side_plane,
    unseen_steps,
)
from linkcad.geometry.part.contours import table_rows
from linkcad.geometry.part.dimensions import KEYWAY_SYMMETRY, SLIDE_SYMMETRY, AngleDimension, Distance, Radius
from linkcad.geometry.part.drawing_limits import drawing_lengths, reference_length
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message


def plate_scheme(part: Part) -> DimensionScheme:
    """The dimension scheme of a part that is not simply turned."""
    part = replace(part, cuts=tuple(cut for cut in part.cuts if not (cut.tabled and cut.is_round)))
    datum = datum_feature(part)
    sizes = [
        *_keyway(part),
        *_declared(part),
        *hole_dimensions(part, datum),
        *contour_tolerances(part, datum),
        *_heights(part),
        *_cross_holes(part),
        *_round_steps(part, datum),
    ]
    # A datum to which no frame refers is left out.
    used = {each for size in sizes if size.control for common in size.control.datums for each in common}
    sizes = [size if size.datum in used else replace(size, datum=None) for size in sizes]
    return numbered(sizes, table_rows(part), (SECTION,) if side_plane(part) is None else (SECTION, SIDE))


def _keyway(part: Part) -> Iterator[DrawingDimension]:
    datums = axis_and_datum_hole(part)
    for keyway in (cut.keyway for cut in part.cuts if cut.keyway):
        bore, key, machined = keyway.diameter, keyway.key, part.process.machined
        floor, way = complex(bore / 2 + key.hub_depth, key.width / 2), cmath.rect(1, keyway.angle)
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Keyway width"),
            value=key.width,
            points=(way * floor.conjugate(), way * floor),
            fit=key.hub_fit if machined else "",
            datum=SECONDARY if datums == TO_AXIS else None,
            control=GeometricTolerance(symbol="SYMMETRY", zone=KEYWAY_SYMMETRY, datums=datums) if machined else None,
        )
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Keyway depth"),
            value=bore + key.hub_depth,
            points=(-way * bore / 2, way * floor),
            direction=way,
            limits=(key.depth_tolerance, 0) if machined else None,
            chained=True,
        )


def _declared(part: Part) -> Iterator[DrawingDimension]:
    """The distances, radii and angles that the part declares in its `dimensions`."""
    for size in part.dimensions:
        limits = plus_minus(size.tolerance)
        match size:
            case Distance():
                # Slots all round a part point at its axis, but only a single one can be in line with the keyway.
                datums = TO_AXIS if size.count > 1 else datum_system(part)
                symmetry = GeometricTolerance(symbol="SYMMETRY", zone=SLIDE_SYMMETRY, datums=datums)
                yield DrawingDimension(
                    view=MAIN,
                    form="linear",
                    what=Message("Width") if size.fit else Message("Distance"),
                    value=size.value,
                    points=(size.start, size.end),
                    direction=size.direction,
                    fit=size.fit,
                    limits=limits,
                    count=size.count,
                    counted=Counted.SLOTS if size.fit.isupper() else Counted.PLACES,
                    to_arc=_doubtful_centre(part, size),
                    control=symmetry if size.fit and size.centres else None,
                )
            case Radius():
                points = size.centre, *_along_arc(part, size)
                yield DrawingDimension(
                    view=MAIN,
                    form="radius",
                    what=Message("Radius"),
                    value=size.value,
                    points=points,
                    sign="R",
                    counted=Counted.RADII,
                    limits=limits,
                    count=size.count,
                )
            case AngleDimension():
                points = size.vertex, size.start, size.end
                yield DrawingDimension(
                    view=MAIN,
                    form="angle",
                    what=Message("Angle"),
                    value=size.degrees,
                    points=points,
                    limits=limits,
                    count=size.count,
                )


def _doubtful_centre(part: Part, size: Distance) -> float:
    """The radius of the arc to whose centre a distance runs, if that lies off the part or in line with a hole; otherwise 0."""
    arc = next((each for each in part.dimensions if isinstance(each, Radius) and each.centre == size.end), None)
    along = (span := size.direction or size.end - size.start) / abs(span)
    holes = [cut for cut in part.cuts if cut.outline.is_circle]
    if not arc or not size.end or size.count > 1 or any(abs(hole.centre - size.end) < 1e-6 for hole in holes):
        return 0.0
    if not part.blank.polygon.intersects(shapely.Point(size.end.real, size.end.imag)):
        return arc.value
    return arc.value * any(abs(((hole.centre - size.end) / along).real) < hole.diameter / 2 for hole in holes)


def _along_arc(part: Part, size: Radius) -> list[complex]:
    """Candidate points on the arc for the leader of a radius, preferably away from the centre lines."""
    features: list[Slab | Cut] = [*part.slabs, *part.cuts]
    arcs = [
        segment
        for feature in features
        for segment in feature.outline.segments()
        if segment.bulge and abs(segment.centre - size.centre) + abs(segment.radius - size.value) < 1e-6
    ]
    points = [
        arc.centre + (arc.start - arc.centre) * cmath.rect(1, share * arc.sweep)
        for arc in arcs[:2]
        for share in (0.5, 0.3, 0.7, 0.15, 0.85)
    ]

    def slant(point: complex) -> float:
        """The leader's slant: 0 if horizontal or vertical, where it would run along centre lines and edges, and 1 at 45°."""
        return abs(math.sin(2 * cmath.phase(point - size.centre)))

    slanted = [point for point in points if slant(point) > 0.1] or points
    return sorted(slanted, key=lambda point: slant(point) < 0.5) or [size.point]


def _corners(part: Part) -> dict[float, float]:
    """The x of one corner in the section for each face normal to z, keyed by z."""
    edges: dict[float, float] = {}
    for slab in part.slabs:
        reach = slab.relief.start_radius if slab.relief else slab.outline.polygon.bounds[2]
        for z in (slab.bottom, slab.top):
            edges[round(z, 6)] = max(reach, edges.get(round(z, 6), -math.inf))
    left = part.blank.polygon.bounds[0]
    for cut in sorted(part.cuts, key=lambda cut: not cut.outline.polygon.intersects(SECTION_LINE)):
        shown = cut.outline.polygon.intersection(SECTION_LINE)
        for z in (z for z in (cut.bottom, cut.top) if math.isfinite(z)):
            edges.setdefault(round(z, 6), max(left, (cut.outline.polygon if shown.is_empty else shown).bounds[0]))
    return edges


def _heights(part: Part) -> Iterator[DrawingDimension]:
    """The dimensions along z, each in the section that shows its step."""
    x, corners = side_plane(part), {SECTION: _corners(part)}
    unseen = {
        round(z, 6) for each, _ in unseen_steps(part) for z in (each.bottom, each.top) if part.bottom < z < part.top
    }
    if x is not None:
        corners[SIDE] = _corners(from_the_side(part, x))
    whole, in_callouts = reference_length(part), lengths_in_callouts(part)
    for length in (*(each for each in drawing_lengths(part) if each not in in_callouts), *([whole] if whole else [])):
        ends = length.bottom, length.top
        view = SECTION if unseen.isdisjoint(ends) else SIDE
        points = tuple(complex(corners[view][z], -z) for z in ends)
        size = replace(length_size(length, view, Message("Height")), points=points, direction=1j, between_faces=True)
        yield replace(size, reference=length is whole)


def _cross_holes(part: Part) -> Iterator[DrawingDimension]:
    holes = [cut for cut in part.cuts if cut.radial and not cut.tabled]
    for hole in (cut for cut in holes if not cut.turn):
        x, axis = outer_mouth(part, hole), (hole.bottom + hole.top) / 2
        metric = hole.thread and hole.thread.metric
        yield DrawingDimension(
            view=SECTION,
            form="linear",
            what=Message("Hole"),
            value=hole.top - hole.bottom,
            points=(complex(x, -hole.bottom), complex(x, -hole.top)),
            direction=1j,
            sign="M" if metric else "Ø",
            suffix=thread_suffix(hole.thread, internal=True),
            counted=Counted.HOLES,
            count=sum(each.thread == hole.thread for each in holes) if hole.thread else 1,
        )
        points = complex(x, -part.bottom), complex(x, -axis)
        yield DrawingDimension(
            view=SECTION, form="linear", what=Message("Height"), value=axis - part.bottom, points=points, direction=1j
        )


def _round_steps(part: Part, datum: Slab | Cut | None) -> Iterator[DrawingDimension]:
    """The diameters of the round steps, given in the section, once for each group of identical steps."""
    steps: dict[tuple[object, ...], list[Slab]] = {}
    for slab in (slab for slab in part.slabs if slab.outline.is_circle):
        steps.setdefault((round(slab.outline.diameter, 6), slab.fit), []).append(slab)
    for slabs in steps.values():
        slab = min(slabs[::-1], key=lambda each: abs(each.outline.centre.imag) - each.outline.centre.real / 1e6)
        z = slab.bottom if slab.bottom == part.bottom and slab.top < part.top else slab.top
        middle, diameter = complex(slab.outline.centre.real, -z), slab.outline.diameter
        yield DrawingDimension(
            view=SECTION,
            form="linear",
            what=Message("Diameter"),
            value=diameter,
            points=(middle - diameter / 2, middle + diameter / 2),
            sign="Ø",
            fit=slab.fit,
            count=len({each.outline.centre for each in slabs}),
            datum=0 if datum in slabs else None,
            control=run_out(part, slab, datum),
        )
