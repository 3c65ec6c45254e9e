"""The pressing of ball bearings, so that no force passes through their balls."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

import numpy as np
import shapely

from linkcad.analysis.assembly.steps import Precedence
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import PartCategory
from linkcad.messages.text import Message
from linkcad.model.assembly import Instance
from linkcad.standards.fits import limits_of

_COAXIAL = 1e-4  # mm
_SEATED = 0.5  # the least fraction of a bearing's width that lies on its seat


@dataclass(frozen=True, kw_only=True)
class PressedBearing:
    """A ball bearing with the seats of its rings. Instances are indices."""

    bearing: int
    shaft: int | None  # None if the assembly has no seat for that ring
    housing: int | None
    tight: frozenset[int]  # the seats on which it must be pressed

    def instruction(self, there: Set[int]) -> Message | None:
        """The way to press the bearing onto those of its tight seats that are `there`."""
        inner, outer = (seat in self.tight and seat in there for seat in (self.shaft, self.housing))
        if inner and outer:
            return Message("Press on both rings at once, with a flat disc.")
        if inner:
            return Message("Press on the inner ring only; support the shaft's other end.")
        return Message("Press on the outer ring only.") if outer else None


def _carries(bearing: Instance, other: Instance, feature: Slab | Cut, diameter: float) -> bool:
    """Whether a toleranced step or hole of the `other` instance is the seat of the bearing's ring of this diameter."""
    if not (feature.fit and feature.outline.is_circle and abs(feature.outline.diameter - diameter) < 1e-6):
        return False
    ends = max(feature.bottom, other.part.bottom), min(feature.top, other.part.top)
    (low, high), (bottom, top) = sorted(map(other.place.height, ends)), bearing.heights
    on_axis = abs(other.place.point(feature.outline.centre) - bearing.place.at) < _COAXIAL
    return on_axis and min(high, top) - max(low, bottom) > _SEATED * (top - bottom)


def pressed_bearings(posed: tuple[Instance, ...]) -> list[PressedBearing]:
    """Find the ball bearings and their seats, among instances that are posed in the frame's coordinates.

    A bearing's bore and outside are at most their nominal sizes. So a shaft that can reach its nominal size is tight,
    as k6 and h6 are, and a hole that cannot fall below it slides, as H7 does. Bearing units slide on, and are clamped.
    """
    found, made = [], [(n, each) for n, each in enumerate(posed) if not each.part.bought]
    for n, bearing in enumerate(posed):
        part = bearing.part
        if part.sort is not PartCategory.BEARING or any(cut.grips or cut.keyway for cut in part.cuts):
            continue
        bore, outside = part.cuts[0].diameter, part.slabs[0].outline.diameter
        shafts = {m: s.fit for m, other in made for s in other.part.slabs if _carries(bearing, other, s, bore)}
        housings = {m: c.fit for m, other in made for c in other.part.cuts if _carries(bearing, other, c, outside)}
        tight = frozenset(m for m, fit in shafts.items() if limits_of(round(bore, 6), fit)[0] >= 0)
        tight |= {m for m, fit in housings.items() if limits_of(round(outside, 6), fit)[1] < 0}
        shaft, housing = min(shafts, default=None), min(housings, default=None)
        found.append(PressedBearing(bearing=n, shaft=shaft, housing=housing, tight=tight))
    return found


def support_rules(bearings: Sequence[PressedBearing], stops: AxialLocation) -> Iterator[Precedence]:
    """For each bearing, the parts that cover, at every angle, the end of its shaft that takes the pressing force.

    A bearing goes towards the thickest step of its shaft. With the far end covered, the force would return through the
    shaft's other bearing.
    """
    for each in bearings:
        if each.shaft is None or each.shaft not in each.tight:
            continue
        shaft, level = stops.instances[each.shaft], sum(stops.instances[each.bearing].heights) / 2
        thickest = max(shaft.part.slabs, key=lambda slab: slab.outline.diameter)
        from_below = shaft.place.height((thickest.bottom + thickest.top) / 2) > level
        own, others = stops.over[::-1] if from_below else stops.over
        (low, high), covering = shaft.heights, set()
        axis = stops.courses[shaft.place.body].of(shaft.place.at)
        for index in np.unique(others[stops.owners[own] == each.shaft]).tolist():
            beyond = stops.slices[index]
            if beyond.bottom >= high - _COAXIAL if from_below else beyond.top <= low + _COAXIAL:
                seen = stops.courses[beyond.instance.place.body].local(axis)
                if shapely.contains_xy(beyond.shape, seen.real, seen.imag).all():
                    covering.add(int(stops.owners[index]))
        if covering:
            yield Precedence(needs=frozenset((each.bearing, each.shaft)), before=frozenset(covering))
