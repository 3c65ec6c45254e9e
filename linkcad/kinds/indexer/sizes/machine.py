"""The sizes of an indexer's cams, turret and rollers."""

import math
from dataclasses import dataclass, replace

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.cam_pair import least_pair_width, pair_hub_radius
from linkcad.geometry.components.eccentrics import throw_for
from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import position_tolerance
from linkcad.kinds.indexer.sizes.choice import (
    DRIVES_AT_ALL,
    LEAST_CLOSING,
    Room,
    TurretMisfit,
    best_plates,
    closing_of,
    fault_of,
    preload_fault_of,
)
from linkcad.kinds.indexer.sizes.plates import Plates
from linkcad.kinds.indexer.solver import Indexing
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.materials import Material

# In centre distances: the usual roller and the stoutest, the usual bores, and the least turret that the hub must pass.
_ROLLER, _STOUT_ROLLER, _BORE, _LEAST_TURRET = 0.16, 0.26, 0.2, 0.35
WIDTH_TO_ROLLER = 0.6
_WALL = 3.0  # round the hole of a stud, mm
_ERRORS_OF_ROLLERS = 0.2  # about the sum of the errors of cams and rollers up to a centre distance of 120, mm


@dataclass(frozen=True, kw_only=True)
class IndexerSizes:
    """The chosen sizes of an indexer, in mm."""

    plates: Plates
    room: Room
    roller: Roller
    width: float  # of each cam
    width_key: str  # the name of the design variable for that
    cam_seat: Seat
    turret_seat: Seat
    material: Material

    @property
    def turret_thickness(self) -> float:
        """The thickness that holds the rollers' studs, and the turret on its shaft."""
        return round_up(max(self.roller.shank, self.turret_seat.diameter))


def rim_of(roller: Roller) -> float:
    """The distance from a roller's centre to the turret's edge."""
    return round_up(max(roller.seat / 2 + _WALL, roller.follower.backing / 2 if roller.follower else 0))


def _beside_hub(roller: Roller) -> float:
    """The least distance from the circle of rollers to the hub between the cams."""
    return max(rim_of(roller), roller.diameter / 2) + RUNNING_GAP


def roller_and_cam_seat(spec: IndexerSpec, elements: ElementSelector, *, is_free: bool = False) -> tuple[Roller, Seat]:
    """Select the roller and the cams' seat for the spec's centre distance. If that `is_free` to grow, it bounds neither."""
    distance = spec.center_distance
    stoutest = math.inf if is_free else _STOUT_ROLLER * distance
    roller = elements.roller("roller_diameter", wanted=_ROLLER * distance, stoutest=stoutest)
    for_hub = math.inf if is_free else distance - (spec.turret_radius or _LEAST_TURRET * distance) - _beside_hub(roller)
    # The shaft runs in a housing, as the set screws of flange bearings would put an overhung hub far off centre.
    return roller, elements.seat(
        "cam_bore",
        wanted=_BORE * distance,
        fits=lambda seat: pair_hub_radius(seat) <= for_hub,
        trade=False,
        keyless=True,
    )


def usual_distance(roller: Roller, *seats: Seat) -> float:
    """The centre distance that is in proportion to this roller and these bores."""
    return round_up(max(roller.diameter / _ROLLER, *(seat.diameter / _BORE for seat in seats)), 10)


def indexer_sizes(spec: IndexerSpec, indexing: Indexing, picker: Picker) -> IndexerSizes:
    distance = indexing.distance
    roller, cam_seat = roller_and_cam_seat(spec, ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway))
    turret_seat = ElementSelector(picker, mounted=spec.mounted, keyed=False).seat(
        "turret_bore", wanted=_BORE * distance, fits=lambda seat: seat.diameter <= 0.4 * distance, trade=False
    )
    sizes = with_plates(spec, indexing, picker, roller=roller, cam_seat=cam_seat, turret_seat=turret_seat)
    return replace(sizes, turret_seat=replace(sizes.turret_seat, throw=eccentric_throw(spec, sizes.plates)))


def eccentric_throw(spec: IndexerSpec, plates: Plates, centring: float = 0.0) -> float:
    """The throw of the housing that sets the preload, if there is a frame. The other shaft may be off by `centring` mm."""
    distance = plates.turret.indexing.distance
    for_rollers = (_ERRORS_OF_ROLLERS * max(1, distance / 120) ** 0.4 + spec.preload) / closing_of(plates)
    return throw_for(for_rollers + 2 * position_tolerance(distance) + centring) if spec.mounted else 0.0


def with_plates(
    spec: IndexerSpec,
    indexing: Indexing,
    picker: Picker,
    *,
    roller: Roller,
    cam_seat: Seat,
    turret_seat: Seat,
    width_key: str = "width",
) -> IndexerSizes:
    """The sizes with the best turret and plates that have room between these seats. Raises Misfit if there are none."""
    distance, remedies = indexing.distance, smaller(roller.size, cam_seat.size, turret_seat.size)
    room = Room(
        roller_radius=roller.diameter / 2,
        least_radius=(turret_seat.collar + roller.diameter) / 2 + RUNNING_GAP,
        greatest_radius=distance - pair_hub_radius(cam_seat) - _beside_hub(roller),
        least_pitch=roller.seat + _WALL,
        reach=round_down(distance - turret_seat.collar / 2 - RUNNING_GAP),
    )
    plates = best_plates(indexing, tuple(spec.roller_counts), spec.turret_radius, room, spec.pressure_limit)
    if plates is None:
        key = f"turret_radius = {spec.turret_radius:g}" if spec.turret_radius else f"center_distance = {distance:g}"
        raise Misfit(
            f"{key}: rollers of {roller.diameter:g} mm have no room between the turret's shaft and the hub of the cams. "
            f"Their circle must have a radius from {room.least_radius:.3g} to {room.greatest_radius:.3g} mm, and leave "
            f"{room.least_pitch:.3g} mm between them.",
            remedies=remedies,
        )
    _require_driving(spec, plates, remedies)
    usual = WIDTH_TO_ROLLER * roller.diameter
    return IndexerSizes(
        plates=plates,
        room=room,
        roller=roller,
        width=picker.thickness(width_key, usual=usual, least=least_pair_width(cam_seat), why="for the screws"),
        width_key=width_key,
        cam_seat=cam_seat,
        turret_seat=replace(turret_seat, keyed=False, pressed=True),
        material=spec.working_material,
    )


def _require_driving(spec: IndexerSpec, plates: Plates, remedies: tuple[Remedy, ...]) -> None:
    """Raise Misfit if the plates, with room for these shafts, do not drive both ways or cannot be preloaded."""
    if plates.steepest > DRIVES_AT_ALL:
        cause = f"with room for the shafts, {fault_of(plates, chosen=bool(spec.turret_radius))}"
    elif closing_of(plates) < LEAST_CLOSING:
        cause = preload_fault_of(plates, chosen=bool(spec.turret_radius))
    else:
        return
    raise TurretMisfit(f"motion_angle = {spec.index_angle:g}: {cause}", remedies=remedies)
