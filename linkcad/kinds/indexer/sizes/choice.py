"""The choice of an indexer's turret, and the refusal of a task for which there is none."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

import numpy as np

from linkcad.checks import Misfit
from linkcad.errors import DesignError
from linkcad.kinds.indexer.sizes.motion import indexer_motion
from linkcad.kinds.indexer.sizes.plates import ANGLES, Plates, plates_for
from linkcad.kinds.indexer.solver import Indexing, Turret
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.kinds.indexer.turret_keys import LEAST_DWELL
from linkcad.memo import memoised
from linkcad.model.preload import contacts_over_turn

JAMS = 60.0  # the working pressure angle from which a turret is taken to jam, degrees
DRIVES_AT_ALL = 80.0  # the one beyond which the loads have no meaning
LEAST_CLOSING = 0.2  # the least interference for each millimetre of centre distance, with which a preload can be set
_GOOD_CLOSING = 0.5  # With less, a setting that closes the play in an index overloads the rollers in the dwell.
LEAST_OVERLAP = 3.0  # degrees of the input
LEAST_CURVATURE_RATIO = 1.2  # the least convex radius of a roller's path, over the roller's radius
# The turret's radius in centre distances: the usual ones, longest first since they bear most, and then the others.
_RADII = 0.5, 0.475, 0.45, 0.425, 0.4, 0.375, 0.35, 0.55, 0.325, 0.3, 0.6, 0.275, 0.25, 0.65, 0.7, 0.75
_FINER = np.arange(-4, 5) * 0.005  # the shifts from one of those that are tried if none will do
_GOOD_ANGLES = 45.0, 52.0  # degrees; a turret within the one or else the other is taken without a look at the rest
_SLIM_ROLLER, _SLIM_SHAFT = 0.1, 0.12  # the least diameters that are of use, in centre distances
_ANGLE_STEP = 15

Works = Callable[[Indexing, float], bool]  # whether a task has a usable turret within a limit of pressure angle


class TurretMisfit(Misfit):
    """The misfit of an index for which no turret that has room both drives and can be preloaded."""


@dataclass(frozen=True, kw_only=True)
class Room:
    """The sizes of other parts that bound a turret and its plates, in mm."""

    roller_radius: float
    least_radius: float = 0.0  # of the circle of rollers, for the turret's shaft
    greatest_radius: float  # of that circle, for the hub between the cams
    least_pitch: float = 0.0  # between neighbouring rollers, for their studs
    reach: float  # of the plates' tips


def turrets(indexing: Indexing, counts: tuple[int, ...], radius: float | None, room: Room) -> Iterator[Turret]:
    """The turrets that fit this room, in the order of preference."""
    for each in [radius] if radius else [float(round(share * indexing.distance)) for share in _RADII]:
        for count in counts:
            if (
                room.least_radius <= each <= room.greatest_radius
                and 2 * each * math.sin(math.pi / count) >= room.least_pitch
            ):
                yield Turret(indexing=indexing, rollers=count, radius=each, roller_radius=room.roller_radius)


@memoised(256)
def closing_of(plates: Plates) -> float:
    """The least interference that the rollers gain, for each millimetre by which the two axes are brought together."""
    return contacts_over_turn(indexer_motion(plates)).least_closing


def is_usable(plates: Plates, limit: float) -> bool:
    """Whether the pressure angle is within the `limit`, and the preload can be set."""
    return plates.steepest <= limit and closing_of(plates) >= LEAST_CLOSING


def is_sound(plates: Plates) -> bool:
    """Whether the rollers hand over with an overlap, no flank is nearly undercut, and the preload can be set well."""
    is_round = plates.least_radius >= LEAST_CURVATURE_RATIO * plates.turret.roller_radius
    return (
        plates.steepest < DRIVES_AT_ALL
        and plates.least_overlap >= LEAST_OVERLAP
        and is_round
        and closing_of(plates) >= _GOOD_CLOSING
    )


@memoised(32)
def best_plates(
    indexing: Indexing, counts: tuple[int, ...], radius: float | None, room: Room, limit: float
) -> Plates | None:
    """The plates of the first sound turret that has a good pressure angle, or else one within the `limit`.

    Failing that, they are those within the limit whose preload is best set, or else those with the least pressure angle.
    If those will not do, the radii next to theirs are tried. There are none if no turret has room.
    """
    fitting = list(turrets(indexing, counts, radius, room))
    for allowed in (*(angle for angle in _GOOD_ANGLES if angle < limit), limit):
        candidates = (plates_for(each, room.reach) for each in fitting if each.dwell_pressure_angle <= allowed)
        if found := next((each for each in candidates if each.steepest <= allowed and is_sound(each)), None):
            return found
    within = (plates_for(each, room.reach) for each in fitting if each.dwell_pressure_angle <= limit)
    best = max((each for each in within if each.steepest <= limit), key=closing_of, default=None)
    best = best or _gentlest(fitting, room, limit)
    return best if best is None or radius else _refined(best, room, limit)


def _refined(plates: Plates, room: Room, limit: float) -> Plates:
    """These plates if they are usable, or else the best with a radius between theirs and the next usual ones.

    A longer radius eases the pressure angle, but gains less preload. The span that suits both may be narrow.
    """
    if is_usable(plates, limit):
        return plates
    turret, distance = plates.turret, plates.turret.indexing.distance
    radii = dict.fromkeys(float(round(turret.radius + share * distance)) for share in _FINER)
    nearby = (each for radius in radii for each in turrets(turret.indexing, (turret.rollers,), radius, room))
    usable = [each for each in (plates_for(each, room.reach) for each in nearby) if is_usable(each, max(JAMS, limit))]
    within = (each for each in usable if each.steepest <= limit)
    return max(within, key=closing_of, default=None) or min(usable, key=lambda each: each.steepest, default=plates)


def _gentlest(fitting: list[Turret], room: Room, enough: float) -> Plates | None:
    """The plates of the first turret whose pressure angle is small `enough`, or else of the one with the least."""
    best = None
    for turret in sorted(fitting, key=lambda each: each.dwell_pressure_angle > enough):
        if best is None or turret.dwell_pressure_angle < best.steepest:  # No turret does better than in its dwell.
            best = min(filter(None, (best, plates_for(turret, room.reach))), key=lambda each: each.steepest)
            if best.steepest <= enough:
                break
    return best


def solve_indexer(spec: IndexerSpec) -> Indexing:
    """The task, if some turret drives both ways throughout with slim rollers and shafts. Raises DesignError otherwise."""
    indexing = Indexing(
        stops=spec.stops,
        indexes=spec.indexes,
        angle=math.radians(spec.index_angle),
        law=spec.law,
        distance=spec.center_distance,
    )
    distance, most = spec.center_distance, max(JAMS, spec.pressure_limit)
    roller = (spec.roller_diameter or _SLIM_ROLLER * distance) / 2
    room = Room(
        roller_radius=roller,
        greatest_radius=(1 - _SLIM_SHAFT) * distance - roller,
        reach=(1 - _SLIM_SHAFT / 2) * distance,
    )

    def fitting(task: Indexing) -> list[Turret]:
        return list(turrets(task, tuple(spec.roller_counts), spec.turret_radius, room))

    def works(task: Indexing, limit: float) -> bool:
        hopeful = (plates_for(each, room.reach) for each in fitting(task) if each.dwell_pressure_angle <= limit)
        within = (each for each in hopeful if each.steepest <= limit)
        return any(is_usable(each if spec.turret_radius else _refined(each, room, limit), limit) for each in within)

    plates = _gentlest(fitting(indexing), room, most)
    if plates and plates.steepest > most:
        cause = f"motion_angle = {spec.index_angle:g}: {fault_of(plates, chosen=bool(spec.turret_radius))}"
        raise DesignError(cause, hints=angle_hints(indexing, spec, works))
    return indexing


def fault_of(plates: Plates, *, chosen: bool) -> str:
    """The sentences that name the input angle at which these plates drive worst. The user may have `chosen` the turret."""
    work, step = np.unravel_index(plates.pressure_angles.argmax(), plates.pressure_angles.shape)
    verb, turret = ("drives", "holds back")[work], plates.turret
    what = "no roller" if plates.steepest > 89 else f"only a roller with a pressure angle of {plates.steepest:.0f}°"
    return (
        f"{'this turret gives no' if chosen else 'no turret gives a'} cam that drives both ways throughout. "
        f"With {turret.rollers} rollers at a radius of {turret.radius:g} mm, {what} {verb} at "
        f"{math.degrees(ANGLES[step]):.0f}° of the input."
    )


def preload_fault_of(plates: Plates, *, chosen: bool) -> str:
    """The sentences that name the input angle at which these plates gain least preload from the centre distance."""
    turret, gains = plates.turret, contacts_over_turn(indexer_motion(plates)).closing
    return (
        f"{'this turret cannot' if chosen else 'no turret with a good pressure angle can'} be preloaded throughout. "
        f"With {turret.rollers} rollers at a radius of {turret.radius:g} mm, they gain {max(0, gains.min()):.2g} mm of "
        f"preload for each millimetre of centre distance at {gains.argmin()}° of the input, and need {LEAST_CLOSING:g} mm."
    )


def angle_hints(indexing: Indexing, spec: IndexerSpec, works: Works) -> list[dict[str, object]]:
    """The two nearest index angles within the limit of pressure angle, or else short of jamming, and then a free turret."""
    found = (
        _nearest_angles(indexing, spec, works, limit)
        for limit in sorted({spec.pressure_limit, max(JAMS, spec.pressure_limit)})
    )
    hints: list[dict[str, object]] = [{"motion_angle": angle} for angle in next(filter(None, found), [])]
    given = [name for name in ("turret_radius", "turret_rollers") if spec.given(name)]
    return [*hints, *([dict.fromkeys(given)] if given else [])]


def _nearest_angles(indexing: Indexing, spec: IndexerSpec, works: Works, limit: float) -> list[int]:
    @cache
    def suits(angle: int) -> bool:
        return works(replace(indexing, angle=math.radians(angle)), limit)

    own, longest = spec.index_angle, round(360 / indexing.indexes - LEAST_DWELL)
    angles = sorted(
        set(range(2 * _ANGLE_STEP, longest + 1, _ANGLE_STEP)) - {own}, key=lambda each: (abs(each - own), each)
    )
    usual = round(spec.model_copy(update={"motion_angle": None, "turret_rollers": spec.roller_counts[0]}).index_angle)
    if own < usual and suits(usual):  # The index is too short, so the least that suits lies between the two.
        angles = [each for each in angles if each > own]
        angles = angles[bisect_left(angles, True, hi=angles.index(usual), key=suits) :]
    return list(islice(filter(suits, angles), 2))
