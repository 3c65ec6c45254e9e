"""Shaft ends after DIN 748, in the bores of stock couplings, with tapped centre holes after DIN 332 form D."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShaftEnd:
    """A cylindrical shaft end. Sizes are in mm.

    An end that is too thin for a centre hole beside its key seat takes a retaining ring instead of a screw.
    """

    diameter: float
    length: float
    screw: float = 0.0  # nominal diameter of the centre hole's thread; 0 if there is none
    thread_depth: float = 0.0
    fit: str = "k6"  # the tolerance class of an end with a centre hole


SHAFT_ENDS = (
    ShaftEnd(6, 16),
    ShaftEnd(8, 20),
    ShaftEnd(10, 23, 3, 9),
    ShaftEnd(14, 30, 5, 12.5),
    ShaftEnd(16, 40, 5, 12.5),
    ShaftEnd(19, 40, 6, 16),
    ShaftEnd(24, 50, 8, 19),
    ShaftEnd(28, 60, 10, 22),
    ShaftEnd(32, 80, 12, 28),
    ShaftEnd(38, 80, 12, 28),
    ShaftEnd(42, 110, 16, 36),
    ShaftEnd(48, 110, 16, 36),
)


def end_within(journal: float) -> ShaftEnd:
    """The largest shaft end that is thinner than the journal, so that it leaves a shoulder and the bearing slides over it."""
    return [end for end in SHAFT_ENDS if end.diameter < journal][-1]
