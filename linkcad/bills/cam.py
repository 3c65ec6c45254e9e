"""The entries of a cam."""

import math

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.geometry.cam.sizes import Cam
from linkcad.proof.loads import Loads
from linkcad.solver.arrays import Floats
from linkcad.solver.cam.follower import Swing, greatest_pressure_angle, pitch_curve, pressure_angle
from linkcad.solver.cam.programme import Programme
from linkcad.spec.cam import CamSpec


def write_curve(bill: Bill, *, steepest: float, least_radius: float) -> None:
    """Of a roller's path round any cam."""
    source = "from the pitch curve"
    bill.add("max_pressure_angle", steepest, "deg", "Greatest pressure angle", source, symbol="α")
    bill.add("min_pitch_curvature_radius", least_radius, "mm", "Least radius of the pitch curve", source, symbol="ρ")


def write_cam(bill: Bill, spec: CamSpec, programme: Programme, cam: Cam) -> None:
    lift, path, source = cam.lift, cam.path, "from the motion"
    scale, unit = (180 / math.pi, "deg") if isinstance(path, Swing) else (1.0, "mm")
    bill.echo("style", "follower")
    bill.add("stroke", lift.stroke * scale, unit, "Stroke of the follower", source, symbol="h")
    if isinstance(path, Swing):
        bill.key("pivot_distance", round(abs(path.pivot), 9))
        bill.echo("arm_length", "inertia", "load_torque")
    else:
        bill.echo(*(("offset",) if cam.roller else ()), "load_mass", "load")
    if cam.groove_clearance is not None:
        bill.echo("groove_clearance")
    for order, name, per in ((1, "speed", "s"), (2, "acceleration", "s²")):
        peak = lift.peak(order) * scale * bill.rate**order
        bill.add(f"peak_{name}", peak, f"{unit}/{per}", f"Greatest {name} of the follower", source)
    bill.headline("base_radius", "stroke", "peak_speed", "peak_acceleration")

    radius = cam.follower.least_curvature_radius(path)
    if cam.roller:
        write_curve(bill, steepest=greatest_pressure_angle(lift, path), least_radius=radius)
        bill.headline("roller_diameter", "max_pressure_angle", "min_pitch_curvature_radius")
    else:
        bill.add("min_curvature_radius", radius, "mm", "Least radius of the cam's surface", "Rb + y + y″", symbol="ρ")
        bill.add("face_width", cam.face_width, "mm", "Width of the flat face", "2.2 |y′| + 6")
        bill.headline("min_curvature_radius")

    bill.input_column("cam_angle")
    bill.motion(unit, *(lift.at(bill.angles, order) for order in range(4)))
    centre, speed, _ = pitch_curve(lift, path).follower(bill.angles)
    point = centre if cam.roller else centre + 1j * speed
    bill.column("radius_vector", "mm", np.abs(point))
    bill.column("polar_angle", "deg", bill.degrees + np.degrees(np.angle(point)))
    if cam.roller:
        bill.column("pressure_angle", "deg", np.degrees(pressure_angle(lift, path, bill.angles)))


def cam_forces(loads: Loads) -> dict[str, Floats]:
    holder = loads["follower" if "follower" in loads.reactions else "arm_shaft"]
    return {"contact_force": loads["cam"].along, "follower_reaction": holder.size}
