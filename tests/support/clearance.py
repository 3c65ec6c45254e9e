"""Clearances as the CAD kernel measures them."""

from itertools import pairwise

import cadquery as cq
import numpy as np


def _slabs(assembly, encounter):
    """A thin slice of space at each height where both parts have a section."""
    pair = [each for each in (*assembly.instances, *assembly.rooms) if each.name in (encounter.first, encounter.second)]
    levels = sorted({round(i.place.height(z), 6) for i in pair for s in i.part.sections for z in (s.bottom, s.top)})
    low, high = max(i.heights[0] for i in pair), min(i.heights[1] for i in pair)
    middles = [(a + b) / 2 for a, b in pairwise(levels) if low < (a + b) / 2 < high]
    return [cq.Solid.makeBox(8000, 8000, 0.02, (-4000, -4000, z - 0.01)) for z in middles]


def gap_in_plane(assembly, encounter, first, second):
    """The least distance between two solids at one height, which is how the sweep measures."""
    return min(first.intersect(slab).distance(second.intersect(slab)) for slab in _slabs(assembly, encounter))


def nearest_carrier(assembly, angle, other):
    """The block of a slat with its carrier, on the link that is nearest to `other`. In time a slat takes every link's place."""
    [band] = assembly.flexible
    rollers, (right, bottom, top) = band.path(np.array([angle]))[0], band.riders.section
    block = cq.Solid.makeBox(2 * right, top - bottom, band.riders.part.top, (-right, bottom, band.riders.z))
    links, centre = np.roll(rollers, -1) - rollers, complex(*other.Center().toTuple()[:2])
    middles = rollers + links / 2
    placed = (
        block.rotate((0, 0, 0), (0, 0, 1), np.degrees(np.angle(links[n]))).translate(
            (middles[n].real, middles[n].imag, 0)
        )
        for n in np.abs(middles - centre).argsort()[:12]
    )
    return min(placed, key=other.distance)
