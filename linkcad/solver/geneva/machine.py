"""The sizes of a Geneva drive's parts.

With a cam, every part but the cam is sized for all the smooth laws at once, so that a change of law changes nothing else.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import round_down, round_up, unit
from linkcad.solver.geneva.drive import report_motion, take_drive
from linkcad.solver.geneva.motion import CamGuided, Classical
from linkcad.solver.hardware import (
    ROLLER_SIZES,
    SHAFT_SIZES,
    Roller,
    Shaft,
    largest_bore,
    least_hub,
    preferred,
    take_base_thickness,
    take_shaft,
)
from linkcad.solver.laws import SMOOTH_LAWS
from linkcad.solver.results import Bill, Check
from linkcad.spec.geneva import GenevaSpec
from linkcad.standards.fasteners import RINGS
from linkcad.standards.materials import MATERIALS, Material, stock_size

SLOT_RUN_OUT = 0.5


@dataclass(frozen=True, eq=False)
class Geneva:
    """`family` holds the drives that the parts must suit, and `pin_travel` the least and greatest crank radius in them.

    The locking sector ends `lock_overlap` past the line of centres as the cross starts to move.
    """

    drive: Classical
    family: tuple[Classical, ...]
    pin: Roller
    cam_roller: Roller | None
    pin_travel: tuple[float, float]
    slot_width: float
    slot_bottom: float
    lock_radius: float
    lock_clearance: float
    lock_overlap: float
    groove_clearance: float
    thickness: float
    cross_shaft: Shaft
    driver_shaft: Shaft
    frame_thickness: float
    material: Material
    frame_material: Material


def solve_geneva(spec: GenevaSpec, bill: Bill) -> Geneva:
    drive = take_drive(spec, bill)
    family = (drive,)
    if isinstance(drive, CamGuided):
        family = tuple(replace(drive, law=law) for law in dict.fromkeys((*SMOOTH_LAWS, drive.law)))  # type: ignore[assignment]
    distance, crank = drive.distance, drive.crank_radius
    radii = np.array([each.radius(np.linspace(0, math.pi, 721))[0] for each in family])
    gap = distance - float(radii.max())
    pin = Roller(
        bill.take_size("pin_diameter", min(80.0, max(6.0, round_down(min(0.22 * crank, 0.35 * gap), 2))), ROLLER_SIZES)
    )
    thickness = bill.take("thickness", stock_size(max(6, 0.7 * pin.diameter)))
    slot_width = pin.diameter + bill.take("slot_clearance", spec.slot_clearance)
    bill.add("slot_width", slot_width, "mm", "", "Width of the slots", "pin diameter + clearance")
    cross_shaft, slot_bottom = _take_hub(spec, bill, drive, family, pin, gap)

    lock_radius = round_down(crank - pin.diameter / 2 - max(2, 0.3 * pin.diameter), 0.5)
    most = largest_bore(
        lambda bore: RINGS[bore].diameter / 2 + 3 <= lock_radius - (0.6 * pin.diameter if spec.law else 0)
    )
    driver_shaft = take_shaft(
        bill, "driver_bore", preferred(0.1 * distance + 3, SHAFT_SIZES, most), overhung=True, most=most
    )
    if driver_shaft.ring.diameter / 2 + 3 > lock_radius:
        needed = (crank - lock_radius + driver_shaft.ring.diameter / 2 + 3.5) * distance / crank
        raise DesignError(
            f"center_distance = {distance:g}: the crank is too short for a locking sector around a shaft of "
            f"Ø{driver_shaft.seat:g}. Use center_distance = {round_up(needed):g}, or a smaller pin_diameter or driver_bore."
        )
    bill.add("lock_radius", lock_radius, "mm", "", "Radius of the locking sector", "r − pin radius − tip of the cross")
    bill.echo("lock_clearance")
    spare = round_down(crank - lock_radius - pin.diameter / 2 - 1, 0.1)
    if spec.lock_clearance + spec.slot_clearance / 2 > spare:
        raise DesignError(
            f"lock_clearance, slot_clearance: the cross's tips would be too thin. Use under {spare / 1.5:.2g} for each."
        )
    overlap = min(_lock_overlap(each, lock_radius, spec.lock_clearance) for each in family)
    bill.add(
        "lock_overlap",
        math.degrees(overlap),
        "deg",
        "",
        "Sector past the line of centres at the start",
        "within half the clearance",
    )
    # The sector holds best at the ends of a locking arc, and worst where only its overlap is left in the arc.
    play = max(spec.slot_clearance / 2 / (distance - crank), spec.lock_clearance / (distance * math.sin(overlap)))
    bill.add(
        "cross_play",
        math.degrees(play),
        "deg",
        "",
        "Most that the cross can turn either way, at the hand-over",
        "from the clearances",
    )

    cam_roller = _take_cam(spec, bill, drive, pin) if isinstance(drive, CamGuided) else None
    material = MATERIALS[spec.material]
    disc = math.pi / 2 * material.density * (distance * math.cos(drive.half_pitch)) ** 4 * thickness * 1e-15
    report_motion(
        spec, bill, drive, bill.take("inertia", float(f"{disc:.2g}"), "a disc that stands for the cross alone")
    )
    bill.echo("material", "frame_material")
    return Geneva(
        drive, family, pin, cam_roller, (float(radii.min()), float(radii.max())), slot_width, slot_bottom, lock_radius,
        spec.lock_clearance, overlap, spec.groove_clearance, thickness, cross_shaft, driver_shaft,
        take_base_thickness(bill, cross_shaft, driver_shaft), material, MATERIALS[spec.frame_material],
    )  # fmt: skip


def _innermost(drive: Classical, pin: Roller) -> float:
    """How near the pin's surface comes to the cross's axis."""
    angle = np.linspace(0, drive.half_motion, 361)
    return float(np.abs(drive.radius(angle)[0] * unit(angle) - drive.distance).min()) - pin.diameter / 2


def _take_hub(
    spec: GenevaSpec, bill: Bill, drive: Classical, family: tuple[Classical, ...], pin: Roller, gap: float
) -> tuple[Shaft, float]:
    """The cross's shaft, and the radius at which its slots end. `gap` is from its axis to the longest crank."""
    own, deepest = _innermost(drive, pin), min(_innermost(each, pin) for each in family)
    # The arm that carries a slider reaches well past the pin.
    room = min(deepest, gap - 1.2 * pin.diameter - 4) if spec.law else deepest
    most = largest_bore(lambda bore: max(least_hub(bore), RINGS[bore].diameter) / 2 + 1.5 <= room)
    shaft = take_shaft(
        bill, "cross_bore", preferred(0.12 * drive.distance + 4, SHAFT_SIZES, most), overhung=True, most=most
    )
    hub = round_up(least_hub(shaft.seat) / 2, 0.1)
    if own - SLOT_RUN_OUT < hub:
        needed = drive.distance * (hub + 2 + pin.diameter / 2) / (own + pin.diameter / 2)
        raise DesignError(
            f"center_distance = {drive.distance:g}: the slots cut into the hub. They leave a hub radius of {own:.2f}, "
            f"and a bore of Ø{shaft.seat:g} needs {hub + SLOT_RUN_OUT:g}. Use center_distance = {round_up(needed):g}, "
            "or a smaller pin_diameter or cross_bore."
        )
    if drive.internal:
        reach = drive.distance + drive.crank_radius + pin.diameter / 2
        bottom = bill.take("slot_bottom_radius", round_up(reach + SLOT_RUN_OUT, 0.1))
        if bottom < reach + 0.1:
            raise DesignError(
                f"slot_bottom_radius = {bottom:g}: the slots are too short. Use {round_up(reach + 0.1, 0.1):g} or more."
            )
        return shaft, bottom
    bottom = bill.take("slot_bottom_radius", max(hub, round_down(deepest - SLOT_RUN_OUT, 0.1)))
    if not hub <= bottom <= own - 0.1:
        cause = (
            "cut into the hub"
            if bottom < hub
            else f"are too short for {f'the {spec.law} law' if spec.law else 'the pin'}"
        )
        raise DesignError(
            f"slot_bottom_radius = {bottom:g}: the slots {cause}. Use {hub:g} to {round_down(own - 0.1, 0.1):g}."
        )
    if spec.law:
        short = [
            each.law.name for each in family if isinstance(each, CamGuided) and _innermost(each, pin) - 0.1 < bottom
        ]
        message = (
            f"The slots would be too short for a cam with these laws: {', '.join(short)}."
            if short
            else "The slots suit every smooth law."
        )
        bill.record(Check("slots_suit_other_laws", bottom, deepest - 0.1, "warning" if short else "ok", message))
    return shaft, bottom


def _lock_overlap(drive: Classical, lock_radius: float, clearance: float) -> float:
    """How far the sector can trail while the moving cross takes up no more than half the clearance at its end.

    A sector that ended on the line of centres would hold the cross one way only, just as the pin leaves its slot.
    """
    overlap = np.radians(np.arange(0.25, 12.1, 0.25))[:, None]
    since = np.radians(np.arange(0, 12.1, 0.1))
    turned = drive.advance(since - drive.half_motion)[0] + drive.half_pitch
    # Seen with the driver's axis at the origin and the locked arc towards +x.
    arc_centre = drive.distance * ((unit(turned) - 1) if drive.internal else (1 - unit(-turned)))
    taken = (np.abs(lock_radius * unit(since - overlap) - arc_centre) - lock_radius).max(axis=1)
    return float(overlap[max(0, np.count_nonzero(taken <= clearance / 2) - 1), 0])


def _take_cam(spec: GenevaSpec, bill: Bill, drive: CamGuided, pin: Roller) -> Roller:
    roller = Roller(bill.take("cam_roller_diameter", pin.diameter))
    bill.echo("groove_clearance")
    curve, half = drive.pitch_curve, (roller.diameter + spec.groove_clearance) / 2
    radius = curve.least_radius(both_ways=True)
    if drive.blend_radius <= 1.02 * max(half, pin.diameter / 2):
        raise DesignError(
            f"blend_radius = {drive.blend_radius:g}: the arc is tighter than the rollers. Use {0.63 * drive.crank_radius:.0f}."
        )
    steepest = math.degrees(curve.greatest(lambda angle: np.abs(curve.pressure_angle(angle))))
    advice = f"Use a motion_angle near {196 - 360 / drive.slots:.0f}, or a smaller cam_roller_diameter."
    if radius <= 1.02 * half:
        raise DesignError(
            f"motion_angle = {math.degrees(2 * drive.start):g}: the groove is undercut; its radius "
            f"falls to {radius:.2f}, and the roller's is {roller.diameter / 2:g}. {advice}"
        )
    bill.add(
        "max_pressure_angle", steepest, "deg", "α", "Greatest pressure angle in the groove", "from the pitch curve"
    )
    bill.add(
        "min_pitch_curvature_radius",
        radius,
        "mm",
        "",
        "Least radius of the groove's centre line",
        "from the pitch curve",
    )
    bill.check(
        "max_pressure_angle", steepest, "<=", 30, "The greatest pressure angle", "deg", advice, fatal=steepest > 60
    )
    bill.check("min_pitch_curvature_radius", radius, ">=", roller.diameter, "The groove's least radius", "mm", advice)
    return roller
