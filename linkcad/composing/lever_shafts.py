"""The choice of the stations whose swinging followers share a lever shaft, and the place of that shaft."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from linkcad.composing.mechanisms import Mechanism, MechanismSizer
from linkcad.errors import LinkcadError
from linkcad.geometry.part.place import Place
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft, Support
from linkcad.mounting.camshaft.lever_shaft import PAST_COLLARS, LeverShaft, lever_seat
from linkcad.mounting.camshaft.stack import Stack
from linkcad.mounting.camshaft.tie_bars import clears_bearings
from linkcad.mounting.shafts.shafts import axis_of


def pivot_of(station: Mechanism) -> Shaft | None:
    """The joint about which a station's follower swings, if that could be a shared lever shaft."""
    module = station.sized.trial.machine.module if station.sized.trial.machine else None
    if module is None or not station.brief.kind.sizes_on_lever_shaft:
        return None
    return next((each for each in module.each(Shaft) if each.in_frame and each is not input_shaft(module)), None)


def _direction(station: Mechanism) -> float | None:
    """The direction of a station's pivot in degrees, or None if it has none."""
    return station.brief.station_direction % 360 if pivot_of(station) else None


def _distance(station: Mechanism) -> float:
    pivot = pivot_of(station)
    assert pivot
    return round(abs(axis_of(station.machine.module, pivot)), 6)


def side_by_side(stations: Sequence[Mechanism]) -> list[Mechanism]:
    """The stations in their order along the camshaft.

    Those with a position come first. Of the others, each whose pivot lies as an earlier one's does is moved up to that.
    """
    ordered = sorted((each for each in stations if each.brief.keys.position is not None), key=_position)
    placed = len(ordered)
    for station in (each for each in stations if each.brief.keys.position is None):
        direction = _direction(station)
        alike = [n + 1 for n, each in enumerate(ordered) if direction is not None and _direction(each) == direction]
        ordered.insert(alike[-1] if alike and alike[-1] >= placed else len(ordered), station)
    return ordered


def _position(station: Mechanism) -> float:
    return station.brief.keys.position or 0.0


def share_lever_shafts(sizer: MechanismSizer, stations: Sequence[Mechanism], camshaft: float) -> list[Mechanism]:
    """The stations, with each run of neighbours that can share a lever shaft sized anew for that shaft."""
    found = {each.name: each for each in stations}
    for direction, neighbours in groupby(side_by_side(stations), _direction):
        waiting = list(neighbours) if direction is not None else []
        while len(waiting) > 1:
            longest_first = (waiting[:count] for count in range(len(waiting), 1, -1))
            shared = next(filter(None, (_on_one_shaft(sizer, run, camshaft) for run in longest_first)), [])
            found |= {each.name: each for each in shared}
            del waiting[: max(1, len(shared))]
    return list(found.values())


def _on_one_shaft(sizer: MechanismSizer, run: Sequence[Mechanism], camshaft: float) -> list[Mechanism]:
    """These stations at the greatest of their own pivot distances that suits them all, or else an empty list."""
    bar, direction = lever_seat(camshaft, "").diameter, math.radians(run[0].brief.station_direction)
    for distance in sorted(set(map(_distance, run)), reverse=True):
        if clears_bearings(camshaft, cmath.rect(distance, direction), bar):
            shared = list(_at_distance(sizer, run, camshaft, distance))
            if len(shared) == len(run):
                return shared
    return []


def _at_distance(
    sizer: MechanismSizer, run: Sequence[Mechanism], camshaft: float, distance: float
) -> Iterator[Mechanism]:
    """Each station on a lever shaft at this distance, up to the first that misses a check there which it meets alone."""
    for alone in run:
        pivot = pivot_of(alone)
        assert pivot
        if alone.brief.spec.given(pivot.spacing) and distance != _distance(alone):
            return
        brief = alone.brief.on_lever_shaft(camshaft, {pivot.spacing: distance})
        try:
            shared = replace(sizer, advise=False).attempt(brief, (camshaft, distance))
        except LinkcadError:
            return
        missed_alone = {check.name for check in alone.sized.trial.misses}
        trial = shared.sized.trial
        if not trial.works or any(check.name not in missed_alone for check in trial.misses):
            return
        if _distance(shared) != distance:
            return
        yield shared


def lever_shafts_of(stations: Sequence[Mechanism], stack: Stack) -> tuple[LeverShaft, ...]:
    """A bar for each run of neighbouring stations whose levers are sized for a shared shaft on one axis."""

    def axis(station: Mechanism) -> tuple[float | None, float] | None:
        pivot = pivot_of(station)
        return (_direction(station), _distance(station)) if pivot and pivot.support is Support.LEVER_SHAFT else None

    runs = [list(run) for key, run in groupby(side_by_side(stations), axis) if key]
    names = ["lever_shaft"] if len(runs) == 1 else [f"lever_shaft_{n}" for n in range(1, len(runs) + 1)]
    return tuple(_bar(name, run, stack.places) for name, run in zip(names, runs, strict=True))


def _bar(name: str, run: Sequence[Mechanism], places: dict[str, Place]) -> LeverShaft:
    collars, plates = list[float](), list[float]()
    for station in run:
        place, pivot = places[station.name], pivot_of(station)
        assert pivot
        for each in station.machine.assembly.instances:
            if each.role.startswith(f"{pivot.name}/"):
                collars += map(place.height, each.heights)
            elif each.part.is_base:
                plates.append(place.height(sum(each.heights) / 2))
    at = cmath.rect(_distance(run[0]), math.radians(run[0].brief.station_direction))
    assert pivot
    return LeverShaft(
        name=name,
        at=complex(round(at.real, 9), round(at.imag, 9)),
        diameter=pivot.seat.diameter,
        stations=tuple(each.name for each in run),
        ends=(math.floor(min(collars) - PAST_COLLARS), math.ceil(max(collars) + PAST_COLLARS)),
        plates=plates,
    )
