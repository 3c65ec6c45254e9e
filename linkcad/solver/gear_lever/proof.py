"""A gear-lever's loads, with the inertia of its own parts, and its tolerances."""

import math

import numpy as np

from linkcad.solver import dynamics
from linkcad.solver.arrays import Floats, Points, floats, unit
from linkcad.solver.dynamics import FRAME, Built, Inertia, Push, Rig
from linkcad.solver.gear_lever.machine import GearLever
from linkcad.solver.results import Bill
from linkcad.solver.strength import Strength
from linkcad.solver.tolerances import Play, Size, Tolerance, analyse, running_play
from linkcad.spec.gear_lever import GearLeverSpec
from linkcad.standards.gears import PRESSURE_ANGLE


def check_loads(spec: GearLeverSpec, bill: Bill, machine: GearLever, built: Built) -> None:
    inertias = {name: built.inertias[name] for name in ("carrier", "planet", "block", "link")}
    inertias["link"] += Inertia(moment=1e6 * spec.inertia)
    rig = Rig(built.poses, inertias, dynamics.sample_angles(bill), spec.speed)
    pinion, ring, outward = machine.mesh.pinion, machine.mesh.ring, unit(rig.angles)
    rig.pin("input", "carrier")
    rig.pin("output", "link")
    rig.pin("planet", "planet", "carrier")
    rig.pin("pin", "block", "planet")
    rig.slide("slot", "block", "link")
    rig.touch("mesh", "planet", FRAME, ring.pitch_radius * outward, 1j * outward)
    work = Push("link", moment=-1000 * spec.load_torque)
    mesh = rig.solve("carrier", work).size("mesh")
    found = rig.solve("carrier", work, Push("planet", rig.at("planet"), -mesh * math.tan(PRESSURE_ANGLE) * outward))
    dynamics.report(
        bill, found, {"pin_force": found.size("pin"), "tooth_force": mesh, "planet_force": found.size("planet")}
    )

    check, (bottom, top) = Strength(spec, bill, built), built.heights["block"]
    check.pin(machine.pin, float(found.size("pin").max()), bottom - built.heights["pin_arm"][1], top - bottom)
    curvature = (1 / pinion.pitch_radius - 1 / ring.pitch_radius) / math.sin(PRESSURE_ANGLE)
    check.contact("tooth", mesh / math.cos(PRESSURE_ANGLE), machine.face_width, curvature, ("module",))
    check.overhung(
        "input", "shaft_diameter", machine.shaft, "planet", found.size("input"), found.input_torque, rig.rate
    )
    torque = spec.inertia * machine.path.link(rig.angles)[2] * rig.rate**2 + spec.load_torque
    check.overhung(
        "output", "shaft_diameter", machine.shaft, "slotted_link", found.size("output"), torque, rig.spin("link")
    )
    shaft = machine.planet_shaft
    overhang = (bottom + top) / 2 - built.heights["carrier"][1]
    stress = np.hypot(found.size("pin") * overhang, 0.87 * mesh * pinion.pitch_radius).max() / (
        math.pi * shaft.seat**3 / 32
    )
    check.stress("planet_shaft_stress", float(stress), machine.material.yield_strength / 3, ("module",), 3)


def tolerate(bill: Bill, machine: GearLever) -> list[Tolerance]:
    """The figure is the link's greatest departure from rest during the dwell."""
    path, radius = machine.path, machine.mesh.pinion.pitch_radius
    angles = np.linspace(-0.5, 0.5, 61) * path.dwell_angle
    pin, arm = radius * path.pin(angles), unit((1 - path.stops) * angles)

    def effect(shift: Points) -> Floats:
        return floats(np.degrees((shift / pin).imag))

    turning = effect(1j * path.ratio * radius * arm)
    sizes = [
        Size("pin_radius", ("pin_arm",), path.ratio * radius, effect(arm)),
        Size(
            "carrier_radius",
            ("carrier",),
            machine.mesh.distance,
            effect(unit(angles)),
            most=machine.mesh.pinion.thinning,
        ),
    ]
    plays = [
        Play("backlash", machine.mesh.pinion.thinning, turning / radius),
        Play("keyways and keys", 0.15, np.radians(turning), "deg"),
        Play("play of pin and block", 2 * running_play(machine.pin.diameter), effect(1j * pin / np.abs(pin))),
    ]
    return analyse(bill, "dwell_swing", "deg", np.degrees(path.link(angles)[0]), 0.05, sizes, plays)
