"""The geometric tolerance of teeth or of a cam track."""

import cmath
import math
from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from linkcad.export.drawing.annotate.dimension_scheme import MAIN, DrawingDimension, GeometricTolerance
from linkcad.export.drawing.part.plate_datums import TO_AXIS, datum_system
from linkcad.geometry.part.contours import free_form, gauging_of, has_profile_tolerance
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, Segment
from linkcad.messages.text import Message

Ray = tuple[complex, complex]  # a point on a contour, and the normal that points away from the material


def contour_tolerances(part: Part, datum: Slab | Cut | None) -> Iterator[DrawingDimension]:
    """The one frame of a free-form contour: a profile zone about the cut file, or the run-out of a sprocket's roots."""
    working, gauging = free_form(part), gauging_of(part)
    if not working or not part.process.machined:
        return
    if gauging and not has_profile_tolerance(part):
        control = GeometricTolerance(symbol="RUN_OUT", zone=gauging.run_out, datums=TO_AXIS)
        roots = _leaders(_roots(working.outline))
        yield DrawingDimension(view=MAIN, form="note", what=Message("Roots"), value=0, points=roots, control=control)
        return
    datums = datum_system(part) if datum else ()
    control = GeometricTolerance(symbol="PROFILE", zone=2 * part.form_tolerance, datums=datums)
    points = _leaders(normals(working.outline, 1 if isinstance(working, Slab) else -1, part))
    yield DrawingDimension(view=MAIN, form="note", what=Message("Contour"), value=0, points=points, control=control)


def _leaders(rays: Iterable[Ray]) -> tuple[complex, ...]:
    return tuple(point for ray in rays for point in ray)


def _roots(teeth: Outline) -> list[Ray]:
    """The bottoms of a sprocket's gaps, farthest from the centre lines first."""
    middles = np.array([segment.middle for segment in teeth.segments()])
    nearest = middles[np.abs(middles) < np.abs(middles).min() + 1e-6].tolist()
    slanted = sorted(nearest, key=lambda point: round(-abs(point.real * point.imag), 3))
    return [(point, point / abs(point)) for point in slanted]


def normals(outline: Outline, side: int, part: Part) -> list[Ray]:
    """Points on an outline's longer segments, with normals that point away from the material.

    `side` is 1 for an outer contour and -1 for a cut.
    """
    segments = list(outline.segments())
    if gauging_of(part) and has_profile_tolerance(part):  # Gear teeth work on their flanks.
        radii = np.abs(outline.vertices)
        middle = (radii.min() + radii.max()) / 2
        segments = [each for each in segments if (abs(each.start) < middle) != (abs(each.end) < middle)] or segments
    middles = shapely.points([(each.middle.real, each.middle.imag) for each in segments])
    on_part = [
        each for each, near in zip(segments, shapely.dwithin(part.blank.polygon, middles, 0.01), strict=True) if near
    ]
    longest = max(abs(each.end - each.start) for each in on_part)
    long = [each for each in on_part if abs(each.end - each.start) >= 0.5 * longest]
    chosen = long[:: math.ceil(len(long) / 8)]
    # With few segments, other callouts may have taken the room beside their middles.
    shares = (0.5, 0.1, 0.9, 0.3, 0.7) if len(chosen) < 3 else (0.5,)
    return [_ray(each, share, side) for share in shares for each in chosen]


def _ray(segment: Segment, share: float, side: int) -> Ray:
    """The point at this share of a segment's length, with its normal."""
    chord = segment.end - segment.start
    normal = -1j * side * chord / abs(chord) * cmath.rect(1, (share - 0.5) * segment.sweep)
    if not segment.bulge:
        return segment.start + share * chord, normal
    return segment.centre + (segment.start - segment.centre) * cmath.rect(1, share * segment.sweep), normal
