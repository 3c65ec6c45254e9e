"""Pillow blocks of the UCP 2 series. Each has the insert, and so the ratings, of the flange unit of its bore."""

from dataclasses import dataclass

from linkcad.standards.flange_units import FLANGE_UNITS


@dataclass(frozen=True)
class PillowBlock:
    """A cast housing on a foot with two slots, with an insert that grips the shaft with set screws. Sizes are in mm."""

    bore: float
    centre_height: float
    length: float  # of the foot
    width: float  # along the shaft
    height: float
    spacing: float  # of the slots
    slot: float  # the width of each
    foot: float  # the thickness of the foot
    mass: float  # kg

    @property
    def name(self) -> str:
        return FLANGE_UNITS[self.bore].insert.name.replace("UCFL", "UCP")


PILLOW_BLOCKS: dict[float, PillowBlock] = {
    row[0]: PillowBlock(*row)
    for row in (
        (12, 30.2, 127, 38, 60, 95, 13, 12, 0.63),
        (15, 30.2, 127, 38, 60, 95, 13, 12, 0.61),
        (20, 33.3, 127, 38, 64, 95, 13, 13, 0.66),
        (25, 36.5, 140, 38, 71, 105, 13, 13, 0.8),
        (30, 42.9, 165, 48, 84, 121, 17, 15, 1.3),
        (35, 47.6, 167, 48, 93, 127, 17, 16, 1.6),
        (40, 49.2, 184, 54, 98, 137, 17, 17, 2.0),
    )
}
