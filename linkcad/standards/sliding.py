"""The limits of faces that slide on each other, dry or with a film of grease. They are typical handbook values."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SlidingLimits:
    """The duty that a material bears for long while it slides on steel."""

    pv: float  # mean pressure times sliding speed, MPa·m/s
    speed: float  # m/s
    temperature: float  # °C


ROOM_TEMPERATURE = 25.0  # °C
_LUBRICANT = 100.0  # °C; ordinary oils and greases age fast above this, long before a metal suffers

BEARING_BRONZE = SlidingLimits(pv=2.6, speed=3.8, temperature=_LUBRICANT)
HARDENED_STEEL = SlidingLimits(pv=1.5, speed=3.0, temperature=_LUBRICANT)
SOFT_METAL = SlidingLimits(pv=0.7, speed=2.0, temperature=_LUBRICANT)  # Stainless steel and aluminium gall early.
PTFE_LINING = SlidingLimits(pv=1.8, speed=2.0, temperature=_LUBRICANT)
WOOD = SlidingLimits(pv=0.1, speed=1.0, temperature=65.0)
BEARING_PLASTIC = SlidingLimits(pv=0.1, speed=2.0, temperature=85.0)
LUBRICATED_PET = SlidingLimits(pv=0.16, speed=2.0, temperature=_LUBRICANT)  # with a solid lubricant in it


def softening_plastic(temperature: float) -> SlidingLimits:
    """The limits of a plastic that softens above this temperature in °C.

    A plastic's pv is limited by heat, so it is that of a bearing plastic in the ratio of their permitted rises.
    """
    share = (temperature - ROOM_TEMPERATURE) / (BEARING_PLASTIC.temperature - ROOM_TEMPERATURE)
    return SlidingLimits(pv=round(BEARING_PLASTIC.pv * min(1, share), 3), speed=1.0, temperature=temperature)


WEAKEST_PLASTIC = softening_plastic(50.0)
