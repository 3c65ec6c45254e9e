"""From a cam's spec to its dimensions, checks and motion."""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, round_down, round_up
from linkcad.solver.cam.follower import (
    Lift,
    Slide,
    Swing,
    greatest_pressure_angle,
    lift_from_segments,
    pitch_curve,
    pressure_angle,
)
from linkcad.solver.cam.sizing import FLAT_MARGIN, Sizing, from_radius_vectors
from linkcad.solver.hardware import (
    ROLLER_SIZES,
    SHAFT_SIZES,
    Roller,
    Shaft,
    hub_diameter,
    largest_bore,
    preferred,
    take_base_thickness,
    take_shaft,
)
from linkcad.solver.pitch_curve import greatest_between
from linkcad.solver.results import Bill
from linkcad.spec.cam import CamSpec
from linkcad.standards.materials import MATERIALS, Material, stock_size

JAMMING_ANGLE = 60.0


@dataclass(frozen=True, eq=False)
class Cam:
    """A flat follower has no `roller`, and its path is that of its face. A disc cam has no `groove_clearance`."""

    lift: Lift
    path: Slide | Swing
    base_radius: float
    roller: Roller | None
    face_width: float
    groove_clearance: float | None
    width: float
    shaft: Shaft
    frame_thickness: float
    material: Material
    frame_material: Material


def solve_cam(spec: CamSpec, bill: Bill) -> Cam:
    bill.echo("style", "follower")
    swinging, flat = spec.follower == "swinging", spec.follower == "flat"
    lift, fixed_path = (
        (lift_from_segments(spec.segment, math.pi / 180 if swinging else 1), None)
        if spec.segment
        else from_radius_vectors(spec)
    )
    travel = lift.stroke * (spec.arm_length or 1)
    nearest = abs(complex(fixed_path.point(np.zeros(1))[0])) if fixed_path else math.inf
    usual = float(
        min(max(6, round_down(min(8 + 0.5 * travel, 0.7 * (spec.base_radius or math.inf), 0.5 * nearest), 2)), 80)
    )
    roller = None if flat else Roller(bill.take_size("roller_diameter", usual, ROLLER_SIZES))
    limit = spec.max_pressure_angle or (35.0 if swinging else 30.0)
    sizing = Sizing(spec, lift, roller.diameter / 2 if roller else 0, limit)

    free = spec.base_radius is None and fixed_path is None
    least_bore = spec.bore or next((size for size in SHAFT_SIZES if size >= bill.grown("bore") * free), SHAFT_SIZES[-1])
    floor = hub_diameter(min(max(least_bore, 6), SHAFT_SIZES[-1])) / 2 + 2
    if fixed_path:
        base_radius = bill.take(
            "base_radius", nearest - sizing.roller_radius, "least radius vector less the roller's radius"
        )
    else:
        base_radius = bill.take(
            "base_radius", spec.base_radius or sizing.least_base_radius(floor), "least within the limits"
        )
    path = fixed_path or sizing.path(base_radius)
    if path is None:
        raise DesignError(
            f"base_radius = {base_radius:g}: with this {'arm' if swinging else 'offset'} the follower cannot reach "
            f"the cam. {_advice(sizing, floor)}"
        )
    _report(spec, bill, sizing, path, base_radius, floor)
    if base_radius < floor:
        raise DesignError(
            f"base_radius = {base_radius:g}: no room for the hub. Use {floor:g} or more, or a smaller bore or roller."
        )

    most = largest_bore(lambda bore: hub_diameter(bore) / 2 + 2 <= base_radius)
    shaft = take_shaft(
        bill,
        "bore",
        preferred(0.35 * (base_radius + travel) + 2, SHAFT_SIZES, most),
        overhung=True,
        most=math.inf if free else most,
    )
    face_width = 0.0
    if flat:
        reach = greatest_between(lambda angle: np.abs(lift.at(angle, 1)), lift.joints)
        face_width = bill.add(
            "face_width", round_up(2.2 * reach + 6), "mm", "", "Width of the flat face", "2.2 |y′| + 6"
        )
    width = bill.take_size("width", stock_size(max(6, 0.6 * (roller.diameter if roller else usual))), range(8, 81, 2))
    clearance = bill.take("groove_clearance", spec.groove_clearance) if spec.style == "groove" else None
    bill.echo("material", "frame_material")
    return Cam(
        lift, path, base_radius, roller, face_width, clearance, width, shaft, take_base_thickness(bill, shaft),
        MATERIALS[spec.material], MATERIALS[spec.frame_material],
    )  # fmt: skip


def _advice(sizing: Sizing, floor: float) -> str:
    if sizing.spec.radius_vectors:
        return "Make the table's radii larger or smoother."
    try:
        return f"Use base_radius = {round_up(sizing.least_base_radius(floor), 0.1):g}, or leave it out."
    except DesignError:
        return "Use longer segments or less lift."


def _report(spec: CamSpec, bill: Bill, sizing: Sizing, path: Slide | Swing, base_radius: float, floor: float) -> None:
    lift, flat = sizing.lift, spec.follower == "flat"
    scale, unit = (180 / math.pi, "deg") if isinstance(path, Swing) else (1.0, "mm")
    radius = sizing.least_curvature_radius(path)
    half_track = sizing.roller_radius + (spec.groove_clearance / 2 if spec.style == "groove" else 0)
    if radius <= 1.02 * half_track:
        name = "roller_diameter" if spec.radius_vectors else f"base_radius = {base_radius:g}"
        cause = f"the pitch curve's radius falls to {radius:.2f}, and the roller's is {sizing.roller_radius:g}"
        smaller = f" A roller of Ø{round_down(radius):g} would fit." if spec.radius_vectors and radius >= 6 else ""
        raise DesignError(
            f"{name}: the cam is undercut; {'a flat face cannot follow its hollows' if flat else cause}. "
            f"{_advice(sizing, floor)}{smaller}"
        )

    bill.add("stroke", lift.stroke * scale, unit, "h", "Stroke of the follower", "from the motion")
    if isinstance(path, Swing):
        bill.echo("arm_length")
        bill.take("pivot_distance", round(abs(path.pivot), 9))
    elif not flat:
        bill.echo("offset")
    bill.echo("speed")
    rate = spec.speed * TURN / 60
    for order, name, per in ((1, "speed", "s"), (2, "acceleration", "s²")):
        most = greatest_between(lambda angle, order=order: np.abs(lift.at(angle, order)), lift.joints)  # type: ignore[misc]
        bill.add(
            f"peak_{name}",
            most * scale * rate**order,
            f"{unit}/{per}",
            "",
            f"Greatest {name} of the follower",
            "from the motion",
        )
    bill.headline("base_radius", "stroke", "peak_speed", "peak_acceleration")

    within = sizing.meets_limits(base_radius) if spec.base_radius else not spec.radius_vectors
    advice = "" if within else _advice(sizing, floor)
    if flat:
        bill.add("min_curvature_radius", radius, "mm", "ρ", "Least radius of the cam's surface", "Rb + y + y″")
        bill.check(
            "min_curvature_radius",
            radius,
            ">=",
            FLAT_MARGIN * base_radius,
            "The least radius of curvature",
            "mm",
            advice,
        )
        bill.headline("min_curvature_radius")
    else:
        steepest = greatest_pressure_angle(lift, path)
        bill.add("max_pressure_angle", steepest, "deg", "α", "Greatest pressure angle", "from the pitch curve")
        bill.add(
            "min_pitch_curvature_radius", radius, "mm", "ρ", "Least radius of the pitch curve", "from the pitch curve"
        )
        jams = steepest > max(JAMMING_ANGLE, sizing.pressure_limit)
        bill.check(
            "max_pressure_angle",
            steepest,
            "<=",
            sizing.pressure_limit,
            "The greatest pressure angle",
            "deg",
            "The follower would jam. " * jams + advice,
            fatal=jams,
        )
        least = spec.min_curvature_ratio * sizing.roller_radius
        bill.check("min_pitch_curvature_radius", radius, ">=", least, "The pitch curve's least radius", "mm", advice)
        bill.headline("roller_diameter", "max_pressure_angle", "min_pitch_curvature_radius")

    degrees = np.arange(361.0)
    angle = np.radians(degrees)
    bill.column("cam_angle", "deg", degrees)
    for order, (name, per) in enumerate((("position", ""), ("speed", "/s"), ("acceleration", "/s²"), ("jerk", "/s³"))):
        bill.column(name, unit + per, lift.at(angle, order) * scale * rate**order)
    centre = pitch_curve(lift, path).follower(angle)[0] + (1j * lift.at(angle, 1) if flat else 0)
    bill.column("radius_vector", "mm", np.abs(centre))
    bill.column("polar_angle", "deg", degrees + np.degrees(np.angle(centre)))
    if not flat:
        bill.column("pressure_angle", "deg", np.degrees(pressure_angle(lift, path, angle)))
