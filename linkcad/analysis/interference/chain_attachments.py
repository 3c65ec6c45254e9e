"""Collision check of a chain's slats, and of the carriers on them, round the whole loop."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from linkcad.analysis.interference.slices import SKIN, Slice
from linkcad.geometry.planar.outline import coordinates
from linkcad.model.assembly import Flexible
from linkcad.solver.arrays import Floats, Points
from linkcad.solver.motion import FRAME, Trajectories

_SOME = 6  # every so many poses are enough beside a long part, as every link is taken to have a slat


def gaps_to_riders(
    band: Flexible, angles: Floats, poses: Trajectories, slices: Sequence[Slice], heights: tuple[float, float]
) -> Iterator[tuple[Slice, float, float]]:
    """Yield nearby slices within the slats' `heights`, each with the input angle and the gap of its closest approach.

    Every link is taken to have a slat, since each link reaches every position in time. A slice counts as its bounding
    circle, unless it is long and stands still.
    """
    riders = band.riders
    assert riders
    right, bottom, top = riders.section
    rollers = band.path(angles)
    links = np.roll(rollers, -1, axis=1) - rollers
    middles, headings, seen = rollers + links / 2, links / np.abs(links), set()
    for each in slices:
        between = min(each.top, heights[1]) - max(each.bottom, heights[0]) > 1e-6
        if not between or (key := (each.instance.place.body, each.centre, each.radius)) in seen:
            continue
        seen.add(key)
        if each.instance.place.body == FRAME and not each.ring and each.radius > band.pitch:
            corners = np.array(
                [complex(-right, bottom), complex(right, bottom), complex(right, top), complex(-right, top)]
            )
            yield each, *_gap_to_long_part(each, angles[::_SOME], middles[::_SOME], headings[::_SOME], corners)
            continue
        centres = each.course(poses)[:, None]
        near = np.flatnonzero(
            np.abs(middles.real - centres.real).min(axis=0) < 2 * (band.reach + each.radius + band.pitch)
        )
        if len(near):
            local = (centres - middles[:, near]) * headings[:, near].conj()
            nearest = np.clip(local.real, -right, right) + 1j * np.clip(local.imag, bottom, top)
            gaps = (np.abs(local - nearest) - each.radius).min(axis=1)
            yield each, float(angles[gaps.argmin()]), float(gaps.min())


def _gap_to_long_part(
    part: Slice, angles: Floats, middles: Points, headings: Points, corners: Points
) -> tuple[float, float]:
    """The input angle and the gap of the closest approach to a fixed slice, of a rectangle with these corners on each link."""
    rows, links = np.nonzero(np.abs(middles - part.centre) < part.radius + 4 * np.abs(corners).max())
    if not len(rows):
        return 0.0, float(np.abs(middles - part.centre).min() - part.radius - np.abs(corners).max())
    slats = shapely.polygons(coordinates(middles[rows, links, None] + headings[rows, links, None] * corners))
    gaps = shapely.distance(slats, part.shape)
    return float(angles[rows[gaps.argmin()]]), float(gaps.min()) - 2 * SKIN
