"""The axial dimensions and hole positions on a part's drawing, with their drawing limits.

Drawings show exactly these, and tolerance stack-ups add exactly these, so the two cannot disagree.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from linkcad.geometry.part.dimensions import Distance, Length, position_tolerance
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.memo import memoised
from linkcad.standards.fasteners import SCREWS
from linkcad.standards.fits import Limits, grade_width, limits_of

POCKET_DEPTH = 0.1, 0.0  # the upper and the lower deviation on the depth of a non-circular pocket, mm
CLEARANCE_FIT = "H13"  # the tolerance class of a hole that a screw passes through
# Of a screw's diametral clearance, on each coordinate of both holes. That leaves two fifths for whatever locates the parts.
_SHARE_OF_CLEARANCE = 0.1
_SCREW_TOLERANCES = (0.05, 0.08, 0.1, 0.2, 0.25)  # ±, mm


@memoised(1024)
def length_from(first: float, second: float, *, limits: Limits | None = None, fit: str = "") -> Length:
    """The axial dimension between two heights, given in either order."""
    bottom, top = sorted((round(first, 6) + 0.0, round(second, 6) + 0.0))
    return Length(bottom, top, limits, fit)


def opens_at_back(part: Part, cut: Cut) -> bool:
    """Whether a cut opens in the part's lower face, directly or, for a thread, through a single coaxial seat."""
    seats = [other for other in part.cuts if other.is_round and other.centre == cut.centre and not other.thread]
    behind = any(seat.top == cut.bottom for seat in seats) and not any(seat.bottom == cut.top for seat in seats)
    return cut.bottom <= part.bottom or (bool(cut.thread) and behind and cut.top < part.top)


def is_tapped_through(part: Part, cut: Cut) -> bool:
    """Whether a thread runs from the floor of a fitted seat right out of the part, and so is tapped through that seat."""
    if not (cut.thread and cut.is_round) or cut.through:
        return False
    seats = (each for each in part.cuts if each.fit and each.is_round and each.centre == cut.centre)
    return any(
        lower.bottom <= part.bottom and lower.top == upper.bottom and upper.top >= part.top
        for seat in seats
        for lower, upper in ((seat, cut), (cut, seat))
    )


def opposes_another(part: Part, cut: Cut) -> bool:
    """Whether a cut is a fitted blind bore from the back, coaxial with one from the front.

    The two cannot be machined in one set-up.
    """
    blind = [each for each in part.cuts if each.fit and each.is_round and not each.through and not each.centre]
    return cut in blind and opens_at_back(part, cut) and not all(opens_at_back(part, each) for each in blind)


def depth_of(part: Part, cut: Cut) -> Length:
    """The depth dimension of a blind cut, from the face in which it opens."""
    around = list(part.slabs)
    if not cut.outline.is_circle:
        around = [slab for slab in part.slabs if slab.outline == part.blank]
    elif len(around) > 1 and not part.turned:
        around = [slab for slab in part.slabs if slab.outline.polygon.intersects(cut.outline.polygon)]
    if not opens_at_back(part, cut):
        limits = None if cut.outline.is_circle or not part.process.machined else POCKET_DEPTH
        return length_from(cut.bottom, max(slab.top for slab in around), limits=limits)
    return length_from(min(slab.bottom for slab in around), cut.top)


def _usual_lengths(part: Part) -> Iterator[Length]:
    """Yield the default axial dimensions, in order of preference.

    A turned part gives its overall length, then its steps from the shortest up. A plate gives its heights from the
    lower face.
    """
    if part.turned:
        yield from (
            length_from(slab.bottom, slab.top, fit="H13") for slab in part.slabs if slab.undersize and not part.bought
        )
        yield length_from(part.bottom, part.top)
        yield from sorted((length_from(slab.bottom, slab.top) for slab in part.slabs), key=lambda length: length.value)
    else:
        yield from (length_from(part.bottom, z) for slab in part.slabs for z in (slab.top, slab.bottom))
    blind = [cut for cut in part.cuts if cut.upright and not (cut.through or cut.tabled)]
    yield from (depth_of(part, cut) for cut in blind)
    yield from (
        length_from(part.bottom, z) for cut in blind for z in (cut.bottom, cut.top) if part.bottom < z < part.top
    )


def drawing_lengths(part: Part) -> tuple[Length, ...]:
    """The axial dimensions on a part's drawing. Together they locate every face, and none is redundant."""
    linked: dict[float, set[float]] = {}
    kept = []
    for length in (*part.lengths, *_usual_lengths(part)):
        lower, upper = (linked.setdefault(z, {z}) for z in (length.bottom, length.top))
        if lower is not upper:
            lower |= upper
            linked |= dict.fromkeys(upper, lower)
            kept.append(length)
    return tuple(kept)


class AxialDimensions:
    """A part's faces along z, each linked to the first by a chain of the dimensions on the drawing."""

    def __init__(self, part: Part) -> None:
        lengths = drawing_lengths(part)
        ahead = [lengths[0].bottom]
        self._ways: dict[float, list[tuple[Length, int]]] = {ahead[0]: []}
        for here in ahead:
            for length in lengths:
                for near, far, sign in ((length.bottom, length.top, 1), (length.top, length.bottom, -1)):
                    if near == here and far not in self._ways:
                        self._ways[far] = [*self._ways[here], (length, sign)]
                        ahead.append(far)

    def face_at(self, z: float) -> float:
        """The exact height of the face at `z`, without the rounding error that comes from placing the part."""
        return z if z in self._ways else next(face for face in self._ways if abs(face - z) < 1e-4)

    def between(self, start: float, end: float) -> list[tuple[Length, int]]:
        """The dimension chain between two faces: the drawing's lengths, with signs, that sum to `end` - `start`."""
        back, on = self._ways[self.face_at(start)], self._ways[self.face_at(end)]
        shared = sum(map(operator.is_, back, on))
        return [(length, -sign) for length, sign in back[shared:]] + on[shared:]


@dataclass(frozen=True)
class HoleRow:
    """Holes that share one coordinate dimension from the main axis, along x or y."""

    direction: complex  # 1 for x, 1j for y
    distance: float  # the signed coordinate, mm
    centres: tuple[complex, ...]
    tolerance: float  # ±, mm; 0 for the general tolerance


def rounded(point: complex) -> complex:
    return complex(round(point.real, 6), round(point.imag, 6))


def _place_tolerance(hole: Cut, distance: float) -> float:
    """The ± tolerance that a hole needs on a coordinate, in mm; 0 for the general one.

    A hole with a fit locates something. A tapped hole and a clearance hole need only let their screw pass. A datum
    hole has one tolerance on both coordinates, since only its distance from the main axis can be wrong.
    """
    if hole.free or hole.together or not (hole.fit or hole.thread):
        return 0.0
    closest = position_tolerance(abs(hole.centre) if hole.orients else distance)
    if not hole.thread and hole.fit != CLEARANCE_FIT:
        return closest
    sizes = (
        screw for screw in SCREWS if hole.diameter <= (screw.diameter if hole.thread else screw.clearance_hole) + 1e-6
    )
    screw = next(sizes, SCREWS[-1])
    room = (screw.clearance_hole if hole.thread else hole.diameter) - screw.diameter
    allowed = (
        each for each in _SCREW_TOLERANCES if each <= min(_SHARE_OF_CLEARANCE * room + 1e-9, limits_of(distance)[0])
    )
    return max((closest, *allowed))


@memoised(64)
def rows_of_holes(part: Part) -> tuple[HoleRow, ...]:
    """Group by x and by y the round holes that no declared dimension or bolt circle locates."""
    distances = [size for size in part.dimensions if isinstance(size, Distance)]
    located = [0j, *(point for size in distances if size.direction is None for point in (size.start, size.end))]
    located += [size.end for size in distances if size.direction == 1 and not size.end.imag]
    holes = [
        cut
        for cut in part.cuts
        if cut.outline.is_circle and not cut.on_circle and min(abs(cut.centre - point) for point in located) > 1e-6
    ]
    rows = []
    for n, direction in enumerate((1 + 0j, 1j)):
        by_distance: dict[float, list[Cut]] = defaultdict(list)
        for cut in holes:
            if distance := (rounded(cut.centre) / direction).real:
                by_distance[round(distance, 6)].append(cut)
        for distance, cuts in by_distance.items():
            asked = min((cut.position[n] or math.inf for cut in cuts), default=math.inf)
            usual = min(filter(None, (_place_tolerance(cut, abs(distance)) for cut in cuts)), default=0.0)
            centres = tuple(dict.fromkeys(rounded(cut.centre) for cut in cuts))
            rows.append(HoleRow(direction, distance, centres, usual if asked == math.inf else asked))
    return tuple(rows)


def reference_length(part: Part) -> Length | None:
    """The overall length as a reference dimension, in brackets, or None if the drawing gives it directly."""
    whole = length_from(part.bottom, part.top)
    given = any((length.bottom, length.top) == (whole.bottom, whole.top) for length in drawing_lengths(part))
    return None if given else whole


def facing_tolerance(part: Part) -> float:
    """The least total tolerance that an ordinary workshop holds on a plate's thickness, in mm: IT8 of the plate's length."""
    if not part.plate:
        return 0.0
    left, bottom, right, top = part.blank.polygon.bounds
    return grade_width(max(right - left, top - bottom), 8)
