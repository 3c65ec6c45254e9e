"""The sizes of a Geneva drive's parts."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.eccentrics import GAUGING, throw_for
from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import SETTING, FormTolerance, ordinary_angle, position_tolerance
from linkcad.kinds.geneva.solver.drive import Indexer, lock_angle, lock_overlap, overlap_past_horns
from linkcad.kinds.geneva.solver.motion import CamGuidedGeneva, ClassicalGeneva
from linkcad.kinds.geneva.solver.play import CrossPlay
from linkcad.kinds.geneva.spec import GenevaSpec
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector
from linkcad.model.joints import LockLevers
from linkcad.solver.arrays import round_down, round_up
from linkcad.spec.construction import TradePart
from linkcad.standards.fits import ordinary_tolerance
from linkcad.standards.materials import Material, stock_size
from linkcad.standards.processes import Process

SLOT_OVERTRAVEL = 0.5  # mm by which a slot is longer than the pin needs
LEAST_OVERTRAVEL = 0.1
LEAST_LOCK_GAP = 0.01  # mm left at the lock with every size at its limit
FOR_OVERLAP = 0.025  # mm of the lock's clearance that the cross may use as it starts to move
PIN_TO_CRANK = 0.22
STOUT_PIN_TO_CRANK = 0.35  # A larger pin leaves a small lock and wide horns.
PIN_TO_GAP = 0.35  # of the gap between the pin's circle and the cross's axis, which the hub must share
STRIP = "guide_strip"
STRIP_RATIOS = 0.7, 1.0, 1.4, 2.0  # the thickness of a strip over the slider, in diameters of its screws


@dataclass(frozen=True, kw_only=True)
class Geneva:
    """The chosen sizes of a Geneva drive, in mm."""

    indexer: Indexer
    pin: Roller
    cam_roller: Roller | None  # None for a classical drive
    strip_ratio: float  # the thickness of the slider's strips, in diameters of their screws
    slot_clearance: float
    slot_bottom: float  # the distance from the cross's axis to the end of a slot
    lock_radius: float
    lock_clearance: float
    lock_narrowed: bool  # whether the search made that clearance less than usual
    lock_overlap: float  # radians by which the sector ends past the line of centres as the cross starts to move
    clearance_used_by_overlap: float  # the part of the lock's clearance that the overlap may use
    groove_clearance: float
    thickness: float  # of the cross at its slots
    cross_seat: Seat
    driver_seat: Seat
    material: Material
    process: Process

    @property
    def gap(self) -> float:
        """The axial gap between the cross and the driver."""
        return self.process.whole(RUNNING_GAP)

    @property
    def drive(self) -> ClassicalGeneva:
        return self.indexer.drive

    @property
    def slot_width(self) -> float:
        return self.pin.diameter + self.slot_clearance

    @property
    def play(self) -> CrossPlay:
        return CrossPlay(
            drive=self.drive,
            pin_diameter=self.pin.diameter,
            slot_clearance=self.slot_clearance,
            lock_radius=self.lock_radius,
            lock_clearance=self.lock_clearance,
            overlap=self.lock_overlap,
        )


def tip_width(pin: Roller) -> float:
    """The width of the cross's tip between a slot and a locking arc, before their clearances are taken off."""
    process = pin.process
    least = (
        0
        if process.machined
        else process.least_wall
        + process.running_gap / 2
        + _unmachined_lock_clearance(process, process.running_gap)
        + 0.3
    )
    return max(min(2, 0.3 + pin.diameter / 2), 0.3 * pin.diameter, least)


def _for_overlap(process: Process) -> float:
    return max(FOR_OVERLAP, process.tolerance)


def _unmachined_lock_clearance(process: Process, slot_clearance: float, of_centres: float = 1.0) -> float:
    """The lock's clearance for unmachined parts.

    This covers errors in both contours and the centre distance and, at the hand-over, in the pin and the slot too.
    """
    at_pin = max(0, (1 + of_centres) * process.tolerance - slot_clearance / 2)
    return round_up(3 * process.tolerance + at_pin + _for_overlap(process) + LEAST_LOCK_GAP, 0.01)


def usual_lock_clearance(
    drive: ClassicalGeneva, lock_radius: float, seats: tuple[Seat, Seat], slot_clearance: float
) -> float:
    """The default clearance of a machined lock.

    This covers the stack-up of the closest ordinary tolerances of every size between the two arcs and, at the
    hand-over, of those that locate the pin.
    """
    centres = ordinary_tolerance(drive.distance) + sum(seat.eccentricity for seat in seats)
    at_pin = max(0, _errors_at_pin(drive) + (lock_levers(drive).of_centres - 1) * centres - slot_clearance / 2)
    return round_up(_errors_at_lock(drive, lock_radius, seats) + at_pin + FOR_OVERLAP + LEAST_LOCK_GAP, 0.01)


def lock_levers(drive: ClassicalGeneva) -> LockLevers:
    """The levers at the far end of the locking arc, which holds the cross against the pin at the hand-over.

    Parting the axes moves the pin across its slot by sin γ0 for each millimetre. That turns an external cross away from
    the sector at this end, and an internal one towards it.
    """
    end = float(lock_angle(drive, math.pi, np.zeros(1))[0])
    to_pin = drive.on_slot(drive.start)[1] if isinstance(drive, CamGuidedGeneva) else drive.mouth_radius
    ratio = drive.distance * math.sin(end) / to_pin
    through_pin = (-1 if drive.internal else 1) * ratio * math.sin(drive.half_pitch)
    return LockLevers(at_end=math.cos(end), through_pin=through_pin, ratio=ratio)


def set_lock_clearance(
    drive: ClassicalGeneva, lock_radius: float, seats: tuple[Seat, Seat], slot_clearance: float
) -> float:
    """The default clearance of a lock that is set with an eccentric housing. It covers what the setting leaves."""
    levers, radii, centres = lock_levers(drive), _errors_of_radii(lock_radius), ordinary_tolerance(drive.distance)
    both, at_pin = levers.at_end + levers.through_pin, _errors_at_pin(drive)
    at_pin += seats[1].eccentricity if isinstance(drive, CamGuidedGeneva) else 0
    at_hand_over = abs(both) * GAUGING + abs(1 - both) * radii + abs(levers.through_pin) * centres
    at_hand_over += levers.ratio * max(0, at_pin - slot_clearance / 2)
    # In an internal cross of few slots, the pin binds first at the station with the widest gap.
    at_hand_over += max(0, -both) * 2 * _errors_at_lock(drive, lock_radius, seats)
    in_dwell = GAUGING + (1 - levers.at_end) * radii
    return round_up(max(at_hand_over, in_dwell) + FOR_OVERLAP + LEAST_LOCK_GAP, 0.01)


def _errors_of_radii(lock_radius: float) -> float:
    return ordinary_tolerance(lock_radius) + ordinary_tolerance(lock_radius + 1)


def _errors_at_lock(drive: ClassicalGeneva, lock_radius: float, seats: tuple[Seat, Seat]) -> float:
    """The sum of the errors between the two arcs, in mm."""
    off_centre = sum(seat.eccentricity for seat in seats)
    return 2 * ordinary_tolerance(drive.distance) + _errors_of_radii(lock_radius) + off_centre


def _errors_at_pin(drive: ClassicalGeneva) -> float:
    """The sum of the errors that put the pin off the middle of its slot at the hand-over, in mm."""
    at_pin = (
        2 * (FormTolerance().tolerance + SETTING)
        if isinstance(drive, CamGuidedGeneva)
        else ordinary_tolerance(drive.crank_radius)
    )
    at_pin += math.radians(ordinary_angle(drive.mouth_radius)) * drive.mouth_radius
    if drive.pins > 1:
        at_pin += math.radians(ordinary_angle(drive.crank_radius)) * drive.crank_radius
    return at_pin


def geneva_sizes(spec: GenevaSpec, indexer: Indexer, picker: Picker) -> Geneva:
    drive, elements = indexer.drive, ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway)
    gap = drive.distance - indexer.pin_travel[1]
    wanted = min(PIN_TO_CRANK * drive.crank_radius, PIN_TO_GAP * gap)
    pin = elements.roller("pin_diameter", wanted=wanted, stoutest=STOUT_PIN_TO_CRANK * drive.crank_radius)
    # The cross's own inertia is much of its load, so a thinner one is often the better.
    least_plate = min(6, pin.diameter)
    thickness = picker.thickness(
        "thickness", usual=max(least_plate, 0.7 * pin.diameter), slimmest=stock_size(max(least_plate, pin.diameter / 4))
    )
    adjusted = spec.mounted and spec.buys(TradePart.ADJUSTMENT)
    cross_seat = _cross_seat(elements, indexer, pin, adjusted=adjusted)
    slot_bottom = _slot_bottom(spec, indexer, pin, cross_seat)
    lock_radius = round_down(drive.crank_radius - pin.diameter / 2 - tip_width(pin), 0.5 if pin.diameter >= 3 else 0.1)
    _require_arcs(drive, pin, lock_radius)
    driver_seat = _driver_seat(elements, drive, pin, lock_radius)
    seats = cross_seat, driver_seat
    process = spec.making
    if process.machined:
        usual = usual_lock_clearance(drive, lock_radius, seats, spec.slot_clearance)
    else:
        usual = _unmachined_lock_clearance(process, spec.slot_clearance, lock_levers(drive).of_centres)
    if adjusted and (when_set := set_lock_clearance(drive, lock_radius, seats, spec.slot_clearance)) < usual:
        # The cross's axis is the one to move: the driver's must stay true to its drive, and to any fixed cam.
        travel = _errors_at_lock(drive, lock_radius, seats) + position_tolerance(drive.distance) + GAUGING
        cross_seat, usual = replace(cross_seat, throw=throw_for(travel)), when_set
    clearance, slot_width = picker.working_gap("lock_clearance", usual=usual), pin.diameter + spec.slot_clearance
    _require_tips(spec, drive, pin, lock_radius, clearance)
    spare = min(clearance / 2, _for_overlap(process) + max(0, clearance - usual))
    overlap = min(
        min(lock_overlap(each, lock_radius, spare), overlap_past_horns(each, lock_radius, clearance, slot_width))
        for each in indexer.family
    )
    cam_roller = (
        _cam_roller(elements, drive, pin, spec.groove_clearance) if isinstance(drive, CamGuidedGeneva) else None
    )
    return Geneva(
        indexer=indexer,
        pin=pin,
        cam_roller=cam_roller,
        strip_ratio=picker.size(STRIP, usual=STRIP_RATIOS[0], ladder=STRIP_RATIOS) if cam_roller else 0.0,
        slot_clearance=spec.slot_clearance,
        slot_bottom=slot_bottom,
        lock_radius=lock_radius,
        lock_clearance=clearance,
        lock_narrowed=clearance < usual and not spec.lock_clearance,
        lock_overlap=overlap,
        clearance_used_by_overlap=spare,
        groove_clearance=spec.groove_clearance,
        thickness=thickness,
        cross_seat=cross_seat,
        driver_seat=driver_seat,
        material=spec.working_material,
        process=process,
    )


def _cross_seat(elements: ElementSelector, indexer: Indexer, pin: Roller, *, adjusted: bool) -> Seat:
    drive, deepest = indexer.drive, min(indexer.nearest_pins) - pin.diameter / 2
    # The arm that carries a slider reaches well past the pin, and must pass the cross's shaft.
    past_arm = drive.distance - indexer.pin_travel[1] - 1.2 * pin.diameter - 4
    roomy = min(deepest, past_arm) if isinstance(drive, CamGuidedGeneva) and elements.mounted else deepest

    def radius(seat: Seat) -> float:
        return max(seat.least_hub, seat.end_diameter) / 2

    usual = [bore for bore in elements.bores() if radius(elements.default_seat(bore)) + 1.5 <= roomy]
    seat = elements.seat(
        "cross_bore",
        wanted=0.12 * drive.distance + (4 if elements.mounted else 1),
        fits=lambda seat: seat.least_hub / 2 + SLOT_OVERTRAVEL + 0.1 <= deepest,
        usually_under=max(usual, default=0),
        # A guided drive's cam and arm leave no room on the base for a flange unit.
        trade=not (adjusted or isinstance(drive, CamGuidedGeneva)),
        clamped=True,
    )
    left, needed = indexer.nearest_pins[0] - pin.diameter / 2, round_up(seat.least_hub / 2, 0.1) + SLOT_OVERTRAVEL
    if left < needed:
        raise Misfit(
            f"center_distance = {drive.distance:g}: the slots cut into the hub. They leave a hub radius of {left:.2f} mm, "
            f"and a bore of Ø{seat.diameter:g} mm needs {needed:g} mm.",
            utilisation=(needed + pin.diameter / 2) / indexer.nearest_pins[0],
            remedies=smaller(pin.size, seat.size),
        )
    return seat


def _slot_bottom(spec: GenevaSpec, indexer: Indexer, pin: Roller, seat: Seat) -> float:
    """The radius at which the slots end."""
    drive, given = indexer.drive, spec.slot_bottom_radius
    if drive.internal:
        reach = drive.distance + drive.crank_radius + pin.diameter / 2
        least = round_up(reach + LEAST_OVERTRAVEL, 0.1)
        if given and given < reach + LEAST_OVERTRAVEL:
            raise Misfit(
                f"slot_bottom_radius = {given:g}: the slots are too short. They need {least:g} mm or more.",
                utilisation=least / given,
                remedies=smaller(pin.size),
                hints=[{"slot_bottom_radius": least}],
            )
        return given or round_up(reach + SLOT_OVERTRAVEL, 0.1)
    hub, most = round_up(seat.least_hub / 2, 0.1), indexer.nearest_pins[0] - pin.diameter / 2 - LEAST_OVERTRAVEL
    usual = max(hub, round_down(min(indexer.nearest_pins) - pin.diameter / 2 - SLOT_OVERTRAVEL, 0.1))
    half_slot = (pin.diameter + spec.slot_clearance) / 2
    with_neck = round_up((half_slot + pin.process.least_wall / 2) / math.sin(drive.half_pitch) - half_slot, 0.1)
    if seat.keyed and not spec.cross_bore:  # A bore that is left to choice keeps a full wall over its keyway's corners.
        corner = math.hypot(seat.diameter / 2 + seat.key.hub_depth, seat.key.width / 2)
        hub = max(hub, min(usual, round_up(corner + pin.process.least_wall + 0.1, 0.1)))
    least = max(hub, min(usual, with_neck))
    if given and not least <= given <= most:
        too_short = f"are too short for the {spec.law} law" if spec.law else "are too short for the pin"
        too_deep = "cut into the hub" if given < hub else "leave no neck between them"
        raise Misfit(
            f"slot_bottom_radius = {given:g}: the slots {too_deep if given < least else too_short}. "
            f"There is room from {least:g} to {round_down(most, 0.1):g} mm.",
            utilisation=max(least / given, given / most),
            remedies=smaller(seat.size if given < hub else pin.size),
            hints=[{"slot_bottom_radius": least if given < least else round_down(most, 0.1)}],
        )
    return given or usual


def _driver_seat(elements: ElementSelector, drive: ClassicalGeneva, pin: Roller, lock_radius: float) -> Seat:
    def radius(seat: Seat) -> float:
        """The least radius of a locking sector around this seat's hub, or around the shaft's retaining ring."""
        return seat.end_diameter / 2 + 3 if seat.bearing else seat.least_hub / 2

    slideway = 0.6 * pin.diameter if isinstance(drive, CamGuidedGeneva) else 0
    usual = [bore for bore in elements.bores() if radius(elements.default_seat(bore)) + slideway <= lock_radius]
    seat = elements.seat(
        "driver_bore",
        wanted=0.1 * drive.distance + (3 if elements.mounted else 1),
        fits=lambda seat: radius(seat) <= lock_radius,
        usually_under=max(usual, default=0),
        trade=not isinstance(drive, CamGuidedGeneva),
    )
    if radius(seat) > lock_radius:
        raise Misfit(
            f"center_distance = {drive.distance:g}: the crank is too short for a locking sector around a shaft of "
            f"Ø{seat.diameter:g} mm.",
            utilisation=1 + (radius(seat) - lock_radius) / drive.crank_radius,
            remedies=smaller(pin.size, seat.size),
        )
    return seat


def _require_arcs(drive: ClassicalGeneva, pin: Roller, lock_radius: float) -> None:
    """Refuse a locking sector that does not reach into the cross, as happens with a pin nearly as large as its crank."""
    to_rim = 0.0 if drive.internal else drive.distance * (1 - math.cos(drive.half_pitch))
    if lock_radius <= to_rim:
        raise Misfit(
            f"pin_diameter = {pin.diameter:g}: the slots leave no room for the locking arcs.",
            utilisation=1 + (to_rim - lock_radius + 1) / drive.crank_radius,
            remedies=smaller(pin.size),
        )


def _require_tips(spec: GenevaSpec, drive: ClassicalGeneva, pin: Roller, lock_radius: float, clearance: float) -> None:
    spare = round_down(drive.crank_radius - lock_radius - pin.diameter / 2 - min(1, tip_width(pin) / 2), 0.1)
    taken = clearance + spec.slot_clearance / 2
    if taken > spare:
        each = round_down(spare / 1.5, 0.01)
        clearances = {"lock_clearance": clearance, "slot_clearance": spec.slot_clearance}
        raise Misfit(
            f"lock_clearance, slot_clearance: the cross's tips would be too thin. There is room for {each:g} mm of each.",
            utilisation=taken / spare,
            hints=[{name: each for name, value in clearances.items() if value > each}],
        )


def _cam_roller(elements: ElementSelector, drive: CamGuidedGeneva, pin: Roller, clearance: float) -> Roller:
    roller = elements.roller("cam_roller_diameter", wanted=pin.diameter, exactly=True)
    tightest = 1.02 * max(roller.diameter + clearance, pin.diameter) / 2
    if drive.blend_radius <= tightest:
        raise Misfit(
            f"blend_radius = {drive.blend_radius:g}: the arc is tighter than the rollers, which need more than "
            f"{round_up(tightest, 0.1):g} mm.",
            utilisation=tightest / drive.blend_radius,
            remedies=smaller(pin.size, roller.size),
        )
    return roller
