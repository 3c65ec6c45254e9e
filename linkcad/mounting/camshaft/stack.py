"""The places along a camshaft of its stations and its bearing plates. The rear plate's inner face is at z = 0."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from linkcad.errors import DesignError
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import Assembly
from linkcad.solver.arrays import round_up

GAP = 5.0  # between all parts of two neighbours, mm
ROOM_FOR_KEY = 25.0  # for a hex key over a locking bush's screws, mm


@dataclass(frozen=True, kw_only=True)
class Slot:
    """The length of shaft that one station takes. Heights are in the station's own coordinates."""

    name: str
    turn: float  # about the shaft, radians
    flipped: bool  # whether it faces the rear, as it must if it turns the other way than the shaft
    level: float  # of the middle of its hub
    heights: tuple[float, float]  # of all its parts, with room for the fitter's key
    position: float | None = None  # where the user wants that middle

    @property
    def reach(self) -> tuple[float, float]:
        """How far the station extends from the middle of its hub, to the rear and to the front."""
        under, over = self.level - self.heights[0], self.heights[1] - self.level
        return (over, under) if self.flipped else (under, over)

    def place_at(self, position: float) -> Place:
        return Place(
            z=round(position + (self.level if self.flipped else -self.level), 6), turn=self.turn, flipped=self.flipped
        )


def heights_of(station: Assembly) -> tuple[float, float]:
    """The least and the greatest z of a station's parts and of the room over its locking bush."""
    clamped = (each for each in station.instances if any(slab.grips for slab in each.part.slabs))
    tops = [
        *(each.heights[1] for each in station.instances),
        *(each.heights[1] + ROOM_FOR_KEY - GAP for each in clamped),
    ]
    return min(each.heights[0] for each in station.instances), max(tops)


@dataclass(frozen=True, kw_only=True)
class Stack:
    """The stations and the middle bearings of a camshaft, from the rear to the front."""

    places: dict[str, Place]
    positions: dict[str, float]  # of the middle of each station's hub
    bearings: tuple[float, ...]  # where the room of each middle bearing starts
    end: float  # where the room of the last station ends


def stack_up(slots: Sequence[Slot], start: float, after: Collection[str] = (), bearing: float = 0.0) -> Stack:
    """Put the stations side by side from the height `start`: those with a position in its order, and then the others.

    A middle bearing, which takes the length `bearing`, follows each station that `after` names.
    """
    stack = Stack(places={}, positions={}, bearings=(), end=start)
    for slot in sorted(slots, key=lambda slot: (slot.position is None, slot.position or 0)):
        least = round_up(stack.end + GAP + slot.reach[0])
        if slot.position is not None and slot.position < least:
            key = f"mechanism.{slot.name}.position"
            raise DesignError(
                f"{key} = {slot.position:g}: too near what lies behind it on the shaft. It must be {least:g} mm or more.",
                hints=[{key: least}],
            )
        position = least if slot.position is None else slot.position
        stack.places[slot.name], stack.positions[slot.name] = slot.place_at(position), position
        stack = replace(stack, end=round_up(position + slot.reach[1]))
        if slot.name in after:
            stack = replace(stack, bearings=(*stack.bearings, stack.end + GAP), end=stack.end + GAP + bearing)
    return stack
