"""A cam's loads, spring and tolerances."""

import numpy as np

from linkcad.solver import dynamics
from linkcad.solver.arrays import Floats, round_up, unit
from linkcad.solver.cam.follower import Swing, pitch_curve, pressure_angle
from linkcad.solver.cam.machine import Cam
from linkcad.solver.dynamics import Built, Inertia, Push, Rig
from linkcad.solver.results import Bill
from linkcad.solver.strength import Strength
from linkcad.solver.tolerances import Play, Size, Tolerance, analyse, running_play
from linkcad.spec.cam import CamSpec

SPRING_RISE = 0.3  # of the spring's least force, over its stroke
_LEAST_SPRING = 10.0


def check_loads(spec: CamSpec, bill: Bill, cam: Cam, built: Built) -> float | None:
    """Returns the spring's least force, if there is a spring. The working load pushes the follower towards the cam."""
    swinging = isinstance(cam.path, Swing)
    bill.echo(*(("inertia", "load_torque") if swinging else ("load_mass", "load")))
    inertias = {
        "cam": built.inertias["cam"],
        "follower": built.inertias["follower"] + Inertia(spec.load_mass, 0j, 1e6 * spec.inertia),
    }
    rig = Rig(built.poses, inertias, dynamics.sample_angles(bill), spec.speed)
    angles, pitch = rig.angles, pitch_curve(cam.lift, cam.path)
    centre, speed, _ = pitch.follower(angles)
    rig.pin("cam", "cam")
    (rig.pin if swinging else rig.slide)("follower", "follower")
    if cam.roller:
        rig.touch("contact", "follower", "cam", centre, unit(np.angle(centre - 1j * speed)))
    else:
        rig.touch("contact", "follower", "cam", centre + 1j * speed, 1)
    work = Push("follower", rig.at("follower"), -spec.load, -1000 * spec.load_torque)
    found, spring = rig.solve("cam", work), None

    if cam.groove_clearance is None:
        hook = rig.at("follower", built.points["spring_post"])
        span = built.points["spring_anchor"] - hook
        length = np.abs(span)
        pull = span / length * (1 + SPRING_RISE * (length - length.min()) / np.ptp(length))
        unsprung = found.forces["contact"].real
        per_newton = rig.solve("cam", work, Push("follower", hook, pull)).forces["contact"].real - unsprung
        needed = round_up(max(_LEAST_SPRING, 1.5 * float((-unsprung / per_newton).max())))
        spring = bill.take("spring_force", needed, "1.5 times what keeps the follower on the cam")
        bill.add(
            "spring_rate",
            SPRING_RISE * spring / float(np.ptp(length)),
            "N/mm",
            "",
            "Rate of the spring",
            "30 % more force at full lift",
        )
        found = rig.solve("cam", work, Push("follower", hook, spring * pull))
        least = round(float(found.forces["contact"].real.min()), 3)
        bill.check(
            "min_contact_force",
            least,
            ">=",
            0,
            "The least force on the cam",
            "N",
            f"The follower jumps. Use spring_force = {needed:g}.",
            fatal=True,
        )
        bill.headline("spring_force")
    force = found.size("contact")
    dynamics.report(
        bill, found, {"contact_force": found.forces["contact"].real, "follower_reaction": found.size("follower")}
    )

    check = Strength(spec, bill, built)
    check.overhung("cam", "bore", cam.shaft, "cam", found.size("cam"), found.input_torque, rig.rate)
    if swinging:
        check.overhung(
            "arm",
            "bore",
            cam.shaft,
            "follower",
            found.size("follower"),
            force * (spec.arm_length or 0) / 1000,
            rig.spin("follower"),
        )
    if cam.roller:
        radius = cam.roller.diameter / 2
        # A negative force is carried by the outer wall of a groove, which curves the other way.
        bending = pitch.curvature(angles) * np.sign(found.forces["contact"].real)
        check.contact("cam", force, cam.width, 1 / (radius * (1 - radius * bending)), ("width",))
        check.roller("roller", cam.roller, float(force.max()), cam.width, ("roller_diameter",))
    else:
        check.contact(
            "cam", force, cam.width, 1 / (cam.base_radius + cam.lift.at(angles, 0) + cam.lift.at(angles, 2)), ("width",)
        )
    return spring


def tolerate(spec: CamSpec, bill: Bill, cam: Cam) -> list[Tolerance]:
    """The figure is the follower's error along its path, in millimetres at the roller."""
    angles, length = np.radians(np.arange(360.0)), spec.arm_length or 1
    tilt: Floats = pressure_angle(cam.lift, cam.path, angles) if cam.roller else 0 * angles
    normal = 1 / np.cos(tilt)
    sizes = [Size("cam profile", ("cam",), 0, normal, most=0.05 if cam.groove_clearance is None else 0.01)]
    if isinstance(cam.path, Swing):
        sizes.append(Size("arm_length", ("follower",), length, np.tan(tilt)))
    plays = [Play("keyway and key", 0.1, np.radians(cam.lift.at(angles, 1)) * length, "deg")]
    if cam.roller:
        plays.append(
            Play("play of the roller", running_play(cam.roller.journal) + (cam.groove_clearance or 0) / 2, normal)
        )
    return analyse(bill, "follower_error", "mm", 0 * angles, max(0.03, 0.002 * cam.lift.stroke * length), sizes, plays)
