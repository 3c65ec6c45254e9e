"""The lands beside the grooves of retaining rings, against the least edge margin of DIN 471."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.geometry.part.drawing_limits import AxialDimensions
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Figure, Message, Name
from linkcad.standards.fasteners import RINGS, RetainingRing

_BY_GROOVE = {(ring.groove_diameter, ring.groove_width): ring for ring in RINGS.values()}


@dataclass(frozen=True, kw_only=True)
class Land:
    """The shaft's full diameter on one side of a ring's groove, up to the end, a thinner step or another groove."""

    ring: RetainingRing
    bottom: float
    top: float
    chamfer: float  # at its far edge, mm; the sheet gives this size as the greatest
    loss: float  # the most by which the drawing limits shorten it, mm

    @property
    def nominal(self) -> float:
        """The length after the chamfer at nominal sizes, in mm."""
        return round(self.top - self.bottom - self.chamfer, 6)

    @property
    def least(self) -> float:
        """The length after the chamfer at the drawing limits, in mm."""
        return round(self.nominal - self.loss, 6)


def _land(part: Part, ring: RetainingRing, groove: Slab, beyond: Sequence[Slab], *, upward: bool) -> Land:
    """The land over the steps `beyond` a groove, which are given from the groove outwards."""
    full = list(takewhile(lambda slab: slab.outline.diameter > ring.shaft - 1e-6, beyond))
    last = full[-1] if full else groove
    bottom, top = (groove.top, last.top) if upward else (last.bottom, groove.bottom)
    chamfer = next((each.size for each in part.chamfers if each.slab == last and each.upper == upward), 0.0)
    chain = AxialDimensions(part).between(bottom, top)
    loss = -math.fsum(min(sign * deviation for deviation in length.deviations) for length, sign in chain)
    return Land(ring=ring, bottom=bottom, top=top, chamfer=chamfer, loss=loss)


def lands_beside_grooves(part: Part) -> Iterator[tuple[Land, Land]]:
    """The lower and the upper land of each ring's groove in a shaft or a pin."""
    slabs = sorted(part.slabs, key=lambda slab: slab.bottom) if part.turned and not part.bought else []
    for n, slab in enumerate(slabs):
        if slab.undersize and (
            ring := _BY_GROOVE.get((round(slab.outline.diameter, 6), round(slab.top - slab.bottom, 6)))
        ):
            below, above = slabs[:n][::-1], slabs[n + 1 :]
            yield _land(part, ring, slab, below, upward=False), _land(part, ring, slab, above, upward=True)


def lands_of(part: Part) -> Iterator[tuple[RetainingRing, float]]:
    """The ring of each groove of a shaft or a pin, with the shorter of its two lands at the drawing limits, in mm."""
    return ((lower.ring, min(lower.least, upper.least)) for lower, upper in lands_beside_grooves(part))


def lands_check(parts: Iterable[Part]) -> Check:
    """Check that each ring's groove keeps its least edge margin on both sides, at the drawing limits."""
    short = [
        Message(
            "{} has {} where {} is needed",
            Name(part.name),
            Figure(f"{land:g}", "mm"),
            Figure(f"{ring.least_edge:g}", "mm"),
        )
        for part in parts
        for ring, land in lands_of(part)
        if land < ring.least_edge
    ]
    return rule_check(
        "ring_lands",
        short,
        met=Message("Every ring's groove keeps its land."),
        missed=lambda faults: Message("The land beside a ring's groove could shear off: {}.", faults),
    )
