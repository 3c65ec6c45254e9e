"""From a Geneva spec to the drive's motion, with its figures."""

import math
from dataclasses import replace

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, round_down, round_up
from linkcad.solver.geneva.motion import CamGuided, Classical
from linkcad.solver.laws import LAWS
from linkcad.solver.results import Bill, DataTable, Plot
from linkcad.spec.geneva import GenevaSpec


def take_drive(spec: GenevaSpec, bill: Bill) -> Classical:
    bill.echo("slots", "internal")
    sine = math.sin(math.pi / spec.slots)
    distance = bill.take("center_distance", (spec.crank_radius or 0) / sine, "r / sin(180°/n)")
    classical = Classical(spec.slots, distance, spec.internal)
    bill.take("crank_radius", classical.crank_radius, "A sin(180°/n)")
    bill.headline("slots", "center_distance")
    if spec.law:
        return _guided(spec, bill, classical)
    bill.take("motion_angle", math.degrees(2 * classical.half_motion), f"180° {'+' if spec.internal else '−'} 360°/n")
    bill.add("slot_radius_entry", classical.mouth_radius, "mm", "l", "Pin to cross axis at entry", "A cos(180°/n)")
    bill.headline("crank_radius")
    return classical


def _guided(spec: GenevaSpec, bill: Bill, classical: Classical) -> CamGuided:
    assert spec.law
    bill.echo("law")
    if spec.law == "constant-acceleration":
        raise DesignError(
            'law = "constant-acceleration": its acceleration jumps at mid-stroke, which puts a corner in the groove '
            'that no roller can follow. Use "modified-trapezoid".'
        )
    usual = math.degrees(2 * classical.half_motion)
    wanted = round(usual * 1.12 if spec.slots > 4 else usual + 16, 1)
    motion = bill.take("motion_angle", min(wanted, max(1.0, (spec.engagement_angle or math.inf) - 6)))
    engagement = bill.take("engagement_angle", round(max(motion, usual) + 6, 6))
    if engagement < usual - 1e-9:
        raise DesignError(
            f"engagement_angle = {engagement:g}: no blend arc fits, as the pin would enter the slot nearer than the "
            f"classical drive's. Use at least {round_up(usual, 0.1):g}."
        )
    # The pin enters at r / sin(γ0 + φ2), which must stay well short of the cross's axis.
    widest = 2 * math.degrees(
        math.pi - classical.half_pitch - math.asin(2 / (1 + classical.distance / classical.crank_radius))
    )
    if engagement > widest:
        name = "engagement_angle" if spec.engagement_angle else "motion_angle"
        raise DesignError(
            f"{name} = {getattr(spec, name):g}: the pin would swing too near the cross's axis. "
            f"Use at most {round_down(widest - (0 if spec.engagement_angle else 6)):g}."
        )
    start, entry = math.radians(motion) / 2, math.radians(engagement) / 2
    drive = CamGuided(spec.slots, classical.distance, law=LAWS[spec.law], start=start, entry=entry, blend_radius=1)
    drive = replace(drive, blend_radius=bill.take("blend_radius", round(0.63 * classical.crank_radius, 1)))
    tilt = entry + drive.half_pitch - math.pi / 2
    largest = drive.on_slot(entry)[0] / math.cos(tilt)
    if drive.blend_radius >= largest or drive.blend[1] >= math.pi:
        raise DesignError(
            f"blend_radius = {drive.blend_radius:g}: the blend arc does not fit inside the idle circle. "
            f"Use less than {round_down(min(largest, classical.crank_radius)):g}, such as {0.63 * classical.crank_radius:.0f}."
        )

    source = "A sin γ / sin(γ + φ)", "A sin φ / sin(γ + φ)"
    for name, angle, when in (("start", start, "as the cross starts"), ("entry", entry, "at entry")):
        radius, reach = drive.on_slot(angle)
        bill.add(
            f"crank_radius_{name}",
            radius,
            "mm",
            "r03" if name == "start" else "r02",
            f"Pin to driver axis {when}",
            source[0],
        )
        bill.add(f"slot_radius_{name}", reach, "mm", "l", f"Pin to cross axis {when}", source[1])
    bill.add(
        "blend_center_distance",
        drive.blend[0],
        "mm",
        "c",
        "Driver axis to the blend arc's centre",
        "√(ρ² + r02² − 2 ρ r02 cos δ)",
    )
    bill.add(
        "blend_start_angle",
        math.degrees(drive.blend[1]),
        "deg",
        "φ1",
        "Where the idle circle ends",
        "φ2 + asin(ρ sin δ / c)",
    )
    bill.add(
        "crank_radius_idle", drive.blend[0] + drive.blend_radius, "mm", "r01", "Radius of the idle circle", "c + ρ"
    )
    bill.add("crank_radius_mid", drive.middle_radius, "mm", "r04", "Pin to driver axis at mid-stroke", "A w / (1 + w)")
    bill.headline("law", "engagement_angle", "blend_radius", "crank_radius_idle", "crank_radius_mid")
    return drive


def report_motion(spec: GenevaSpec, bill: Bill, drive: Classical, inertia: float) -> None:
    bill.echo("speed")
    rate = spec.speed * TURN / 60

    def figures(of: Classical) -> dict[str, tuple[float, str, str]]:
        speed, acceleration = of.peaks()
        jump = abs(float(of.stroke(np.array(of.half_motion))[2]))
        return {
            "motion_time": (2 * of.half_motion / rate, "s", "time in motion"),
            "peak_speed_ratio": (speed, "", "greatest cross speed over driver speed"),
            "peak_acceleration_ratio": (acceleration, "", "greatest cross acceleration over driver speed squared"),
            "acceleration_jump_ratio": (round(jump, 12), "", "jump of that ratio as the cross starts"),
            "peak_inertia_torque": (inertia * acceleration * rate**2, "N·m", "greatest torque to accelerate J"),
        }

    own = figures(drive)
    for name, (value, unit, meaning) in own.items():
        bill.add(name, value, unit, "", meaning[0].upper() + meaning[1:], "from the motion")
    bill.add("dwell_time", (TURN - 2 * drive.half_motion) / rate, "s", "", "Time at rest", "from the motion")
    bill.headline("motion_angle")
    if isinstance(drive, CamGuided):
        classical = Classical(drive.slots, drive.distance)
        bill.add(
            "classical_motion_angle",
            math.degrees(2 * classical.half_motion),
            "deg",
            "",
            "Classical drive: angle in motion",
            "180° − 360°/n",
        )
        bill.add(
            "classical_slot_radius_entry",
            classical.mouth_radius,
            "mm",
            "",
            "Classical drive: pin to cross axis at entry",
            "A cos(180°/n)",
        )
        around = np.linspace(-1.2, 1.2, 241) * drive.half_motion
        for order, title in ((1, "Speed ratio"), (2, "Acceleration ratio")):
            curves = {
                name: (np.degrees(around), each.advance(around)[order])
                for name, each in (("cam-guided", drive), ("classical", classical))
            }
            bill.plot(Plot(title, "driver angle, deg", curves))
        rows = []
        for name, (value, unit, meaning) in figures(classical).items():
            bill.add(f"classical_{name}", value, unit, "", f"Classical drive: {meaning}", "from the motion")
            bill.headline(name, f"classical_{name}")
            rows.append((name, unit, own[name][0], value))
        bill.table(
            DataTable(
                "comparison", "Beside the classical drive", ("figure", "unit", "cam_guided", "classical"), tuple(rows)
            )
        )
    else:
        bill.headline(*own)

    degrees = np.arange(361.0)
    position, speed, acceleration = drive.advance(np.radians(degrees))
    bill.column("driver_angle", "deg", degrees)
    bill.column("position", "deg", np.degrees(position))
    bill.column("speed", "deg/s", np.degrees(speed) * rate)
    bill.column("acceleration", "deg/s²", np.degrees(acceleration) * rate**2)
    bill.column("inertia_torque", "N·m", inertia * acceleration * rate**2)
    bill.column("radius_vector", "mm", drive.radius(np.radians(degrees))[0])
