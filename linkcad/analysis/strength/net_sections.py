"""The sections that the owner's holes and pockets leave of a part. A pocket counts as if it went right through."""

import cmath
import math
from collections.abc import Iterator

import numpy as np
import shapely

from linkcad.geometry.components.own_cuts import section_lost
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.memo import memoised
from linkcad.solver.arrays import dot

_DIRECTIONS = 12  # of the sections through each cut
_ACROSS_A_CUT = (0.1, 0.3, 0.5, 0.7, 0.9)  # the places of the sections along a cut's extent


def middle_of(cut: Cut) -> complex:
    return complex(*cut.polygon.centroid.coords[0])


def weakening(part: Part) -> float:
    """The greatest ratio of a whole section to what the owner's cuts leave of it, over all sections through one of them."""
    return _weakening(part) if part.own_cuts else 1.0


@memoised(64)
def _weakening(part: Part) -> float:
    if part.turned:
        return 1 / max(1e-3, 1 - section_lost(part))
    others = [cut.polygon for cut in part.designed_cuts if cut.through]
    whole = part.blank.polygon.difference(shapely.union_all(others))
    taken, reach = shapely.union_all([cut.polygon for cut in part.own_cuts]), part.blank.polygon.length
    ratios = [1.0]
    for cut in part.own_cuts:
        for way in (cmath.rect(reach, math.pi * n / _DIRECTIONS) for n in range(_DIRECTIONS)):
            line = shapely.LineString([(end.real, end.imag) for end in (middle_of(cut) - way, middle_of(cut) + way)])
            chord = shapely.union_all(
                [each for each in shapely.get_parts(line & whole) if each.intersects(cut.polygon)]
            )
            ratios += [chord.length / chord.difference(taken).length] if chord.length else []
    return max(ratios)


def places_along(part: Part, direction: complex) -> Iterator[float]:
    """The distances along a unit vector at which sections across it pass through the owner's cuts."""
    for cut in part.own_cuts:
        along = dot(direction, cut.outline.points())
        yield from (round(float(along.min() + share * np.ptp(along)), 2) for share in _ACROSS_A_CUT)


def rings_through(cut: Cut) -> tuple[list[float], float]:
    """The radii of the circles about the axis that pass through a cut, and the cut's radial extent."""
    farthest = float(np.abs(cut.outline.points()).max())
    nearest = cut.polygon.distance(shapely.Point(0, 0))
    return [nearest + share * (farthest - nearest) for share in _ACROSS_A_CUT], farthest - nearest
