"""The lands beside the grooves of retaining rings, against the least edge margin of DIN 471."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Figure, Message, Name
from linkcad.standards.fasteners import RINGS, RetainingRing

_BY_GROOVE = {(ring.groove_diameter, ring.groove_width): ring for ring in RINGS.values()}


def _land(part: Part, ring: RetainingRing, beyond: Sequence[Slab], *, upward: bool) -> float:
    """The length at the shaft's full diameter over the steps `beyond` a groove, up to the end, a chamfer or a groove."""
    full = list(takewhile(lambda slab: slab.outline.diameter > ring.shaft - 1e-6, beyond))
    if not full:
        return 0.0
    chamfer = next((each.size for each in part.chamfers if each.slab == full[-1] and each.upper == upward), 0.0)
    return round((full[-1].top - full[0].bottom if upward else full[0].top - full[-1].bottom) - chamfer, 6)


def lands_of(part: Part) -> Iterator[tuple[RetainingRing, float]]:
    """The ring of each groove of a shaft or a pin, with the shorter of its two lands at nominal sizes, in mm."""
    slabs = sorted(part.slabs, key=lambda slab: slab.bottom) if part.turned and not part.bought else []
    for n, slab in enumerate(slabs):
        if slab.undersize and (
            ring := _BY_GROOVE.get((round(slab.outline.diameter, 6), round(slab.top - slab.bottom, 6)))
        ):
            below, above = slabs[:n][::-1], slabs[n + 1 :]
            yield ring, min(_land(part, ring, below, upward=False), _land(part, ring, above, upward=True))


def lands_check(parts: Iterable[Part]) -> Check:
    """Check that each ring's groove keeps its least edge margin on both sides."""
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
