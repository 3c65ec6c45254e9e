"""Sizes of the elements that all machines share: shafts, hubs, pins and frame plates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from linkcad.errors import DesignError, SpecError
from linkcad.solver.arrays import Floats, round_up
from linkcad.solver.results import Bill
from linkcad.standards.bearings import BEARINGS, Bearing
from linkcad.standards.fasteners import RINGS, RetainingRing, Screw, screw_near
from linkcad.standards.keys import Key, key_for
from linkcad.standards.materials import stock_size

SHAFT_SIZES = (8, 10, 12, 15, 17, 20, 25, 30, 35, 40, 45, 50, 55)
ROLLER_SIZES = (6, 8, 10, 12, 14, 16, 19, 22, 26, 30, 35, 40, 47, 52, 62, 72, 80, 90)
PIN_SIZES = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 35, 40)


def preferred(wanted: float, sizes: Iterable[float], most: float = float("inf")) -> float:
    """The size nearest to `wanted` that is at most `most`; the smallest if none is."""
    sizes = tuple(sizes)
    return float(min((size for size in sizes if size <= most), key=lambda size: abs(size - wanted), default=min(sizes)))


def least_hub(bore: float) -> float:
    """The hub diameter that leaves a thin but sound wall over the keyway."""
    return bore + 2 * key_for(bore).hub_depth + 2 * max(1.5, 0.1 * bore)


def hub_diameter(bore: float) -> float:
    return round_up(max(1.7 * bore, least_hub(bore) + 2))


def hub_length(bore: float) -> float:
    return round_up(max(1.1 * bore, key_for(bore).shortest + 3))


def end_length(diameter: float) -> float:
    """Of the keyed end that takes a coupling or a pulley."""
    return round_up(1.8 * diameter + 2)


@dataclass(frozen=True)
class Shaft:
    """A shaft whose keyed `seat` carries a hub, held there by a retaining ring."""

    seat: float
    bearing: Bearing

    @property
    def key(self) -> Key:
        return key_for(self.seat)

    @property
    def ring(self) -> RetainingRing:
        return RINGS[self.seat]

    @property
    def collar(self) -> float:
        return round_up(1.15 * max(self.seat, self.bearing.bore) + 1.5)

    @property
    def hub_diameter(self) -> float:
        return hub_diameter(self.seat)

    @property
    def hub_length(self) -> float:
        return hub_length(self.seat)

    @property
    def wall(self) -> float:
        """Material around a bearing."""
        return round_up(0.1 * self.bearing.diameter + 1.5)

    @property
    def screw(self) -> Screw:
        return screw_near(0.3 * self.bearing.bore + 1.5)


@dataclass(frozen=True)
class Pin:
    """A pin that is pressed into one link and turns in a bushing of the next."""

    diameter: float

    @property
    def ring(self) -> RetainingRing:
        return RINGS[self.diameter]

    @property
    def collar(self) -> float:
        return self.bushing_diameter

    @property
    def bushing_diameter(self) -> float:
        return self.diameter + (4 if self.diameter <= 18 else 6 if self.diameter <= 30 else 8)

    @property
    def boss_diameter(self) -> float:
        return round_up(self.bushing_diameter + max(6, 0.8 * self.diameter), 2)


def _take_ring_size(bill: Bill, name: str, default: float, sizes: list[float], usual: Iterable[float]) -> float:
    size = bill.take_size(name, default, usual)
    if size not in sizes:
        around = (max((n for n in sizes if n < size), default=None), min((n for n in sizes if n > size), default=None))
        raise SpecError(
            f"{name} = {size:g}: no standard retaining ring and bearing suit this size. "
            f"Use {' or '.join(f'{n:g}' for n in around if n)}."
        )
    return size


def take_shaft(bill: Bill, name: str, default: float, *, overhung: bool, most: float = float("inf")) -> Shaft:
    """An overhung seat lies beyond both bearings. Otherwise the hub is slid on over a smaller journal.

    Loads raise the default no further than `most`.
    """
    seat = _take_ring_size(
        bill, name, default, [n for n in RINGS if n >= (8 if overhung else 10)], [n for n in SHAFT_SIZES if n <= most]
    )
    if overhung:
        bearing = next((b for b in BEARINGS if b.bore >= seat), BEARINGS[-1])
    else:
        bearing = max((b for b in BEARINGS if b.bore <= seat - 2), key=lambda b: b.bore)
    label = name.removesuffix("_diameter").removesuffix("_bore")
    bill.add(f"{label}_bearing", bearing.name, "", "", f"Ball bearings ({label.replace('_', ' ')})", "ISO 15")
    return Shaft(seat, bearing)


def take_pin(bill: Bill, name: str, default: float) -> Pin:
    return Pin(_take_ring_size(bill, name, default, [n for n in RINGS if n <= PIN_SIZES[-1]], PIN_SIZES))


def take_at_least(bill: Bill, name: str, default: float, least: float, why: str) -> float:
    """A length whose default is raised to `least`, and which the user may not set below it."""
    least = round_up(least, 0.1)
    value = bill.take(name, max(default, round_up(least)))
    if value < least:
        raise SpecError(f"{name} = {value:g}: too small {why}. Use {least:g} or more.")
    return value


def take_base_thickness(bill: Bill, *shafts: Shaft) -> float:
    """A plate to which bearing housings are screwed."""
    screw = max(shaft.screw.diameter for shaft in shafts)
    return take_at_least(bill, "frame_thickness", stock_size(2 * screw), 1.2 * screw, "to hold the housings' screws")


def least_crank(shaft: Shaft, pin: Pin) -> float:
    """The shortest crank on which the pin's collar and ring clear those of the shaft."""
    return (max(shaft.collar, shaft.ring.diameter) + max(pin.collar, pin.ring.diameter)) / 2 + 0.3


def require_room_on_crank(crank: float, shaft: Shaft, pin: Pin, name: str = "crank") -> None:
    least = least_crank(shaft, pin)
    if crank < least:
        smallest = least_crank(Shaft(SHAFT_SIZES[0], BEARINGS[0]), Pin(PIN_SIZES[0]))
        advice = f"Use {name}_bore = 8 and pin_diameter = 6, or sizes between"
        if crank < smallest:
            advice = f"Make the machine at least {round_up(smallest / crank, 0.1):g} times as large"
        raise DesignError(
            f"{name}_bore = {shaft.seat:g}, pin_diameter = {pin.diameter:g}: these need a {name} of {least:.1f} mm, "
            f"and it is {crank:.1f} mm. {advice}."
        )


@dataclass(frozen=True)
class Roller:
    """A hardened roller on a headed stud, with a bronze bushing if there is room for one."""

    diameter: float

    @property
    def journal(self) -> float:
        return max(3.0, float(round(0.45 * self.diameter)))

    @property
    def seat(self) -> float:
        """The end of the stud, which is pressed in up to the journal's shoulder."""
        return self.journal - (0.5 if self.journal < 6 else 1 if self.journal < 14 else 2)

    @property
    def bore(self) -> float:
        return self.journal + (0 if self.diameter < 14 else 2 if self.diameter < 24 else 4)

    @property
    def head_diameter(self) -> float:
        return max(self.journal + 2, self.bore + 1)

    @property
    def head_height(self) -> float:
        return round_up(1 + 0.06 * self.diameter, 0.5)


def largest_bore(fits: Callable[[float], bool]) -> float:
    """The largest usual shaft size that passes a test; the smallest if none does."""
    return float(max(filter(fits, SHAFT_SIZES), default=SHAFT_SIZES[0]))


LONGEST_LIFE = 1e7


def bearing_hours(bearing: Bearing, loads: Floats, speed: float | Floats) -> float:
    """L10 after ISO 281, for loads in newtons and speeds in rev/min that are sampled evenly in time."""
    wear = float(np.mean(np.abs(speed) * (loads / bearing.dynamic_rating) ** 3))
    return min(LONGEST_LIFE, 1e6 / 60 / wear) if wear else LONGEST_LIFE
