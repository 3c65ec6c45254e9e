"""A four-bar's loads and tolerances."""

import math
from dataclasses import replace

import numpy as np

from linkcad.solver import dynamics
from linkcad.solver.arrays import Floats, dot, floats, wrap
from linkcad.solver.dynamics import Built, Inertia, Push, Rig
from linkcad.solver.fourbar_tasks.machine import Linkwork
from linkcad.solver.fourbar_tasks.mobility import dead_centres, lengths
from linkcad.solver.laws import LAWS
from linkcad.solver.results import Bill
from linkcad.solver.strength import Strength
from linkcad.solver.tolerances import Play, Size, Tolerance, analyse, running_play, slope
from linkcad.spec.fourbar import FourBarSpec

NEAR_LIMIT = math.radians(20)


def _working(machine: Linkwork, angles: Floats) -> np.typing.NDArray[np.bool_]:
    """Forces and errors have no bound where a rocking crank turns back, so its last stretch is not counted."""
    sine = np.sin(machine.linkage.transmission_angle(angles))
    rocks = machine.input_range[1] - machine.input_range[0] < math.tau
    return np.asarray(sine >= min(math.sin(NEAR_LIMIT), 0.7 * sine.max()) * rocks)


def check_loads(spec: FourBarSpec, bill: Bill, machine: Linkwork, built: Built) -> None:
    bill.echo("inertia", "load_torque")
    inertias = {name: built.inertias[name] for name in ("crank", "coupler", "rocker")}
    inertias["rocker"] += Inertia(moment=1e6 * spec.inertia)
    if machine.slider:
        bill.echo("load", "load_mass")
        inertias["slider"] = built.inertias["slider"] + Inertia(spec.load_mass)
    rig = Rig(built.poses, inertias, dynamics.sample_angles(bill), spec.speed)
    rig.pin("crank", "crank")
    rig.pin("rocker", "rocker")
    rig.pin("crank_pin", "coupler", "crank")
    rig.pin("rocker_pin", "coupler", "rocker", complex(machine.linkage.coupler))
    loads = [Push("rocker", moment=-1000 * spec.load_torque * np.sign(rig.spin("rocker")))]
    if machine.slider:
        rig.slide("guide", "slider")
        rig.touch("slot", "slider", "rocker", rig.at("slider"), 1j * rig.heading("rocker"))
        along = rig.heading("slider")
        loads.append(Push("slider", rig.at("slider"), -spec.load * along * np.sign(dot(along, rig.velocity("slider")))))
    found, used = rig.solve("crank", *loads), _working(machine, rig.angles)
    joints = ("crank_pin", "rocker_pin", *(("slot",) if machine.slider else ()))
    dynamics.report(bill, found, {f"{name}_force": found.size(name) for name in joints}, used)

    check = Strength(spec, bill, built)
    gap = built.heights["coupler"][0] - built.heights["crank"][1]
    check.pin(machine.pin, float(max(found.size(name)[used].max() for name in joints[:2])), gap, machine.link_thickness)
    check.overhung(
        "crank",
        "crank_bore",
        machine.crank_shaft,
        "coupler",
        found.size("crank")[used],
        found.input_torque[used],
        rig.rate,
    )
    torque = (
        found.size("rocker_pin")
        * np.sin(machine.linkage.transmission_angle(rig.angles))
        * machine.linkage.rocker
        / 1000
    )
    check.overhung(
        "rocker",
        "rocker_bore",
        machine.rocker_shaft,
        "coupler",
        found.size("rocker")[used],
        torque[used],
        rig.spin("rocker")[used],
    )
    if machine.slider:
        check.roller(
            "roller", machine.roller, float(found.size("slot").max()), machine.link_thickness, ("pin_diameter",)
        )
        check.contact(
            "slot", found.size("slot"), machine.link_thickness, 2 / machine.roller.diameter, ("pin_diameter",)
        )


def tolerate(spec: FourBarSpec, bill: Bill, machine: Linkwork) -> list[Tolerance]:
    linkage, slider = machine.linkage, machine.slider
    angles = np.radians(bill.input_angles)
    angles = angles[_working(machine, angles)]
    figure, unit, nominal, scale, budget = "rocker_error", "deg", 0 * angles, 0 * angles + 180 / math.pi, 0.1
    if slider:
        t = np.linspace(0, 1, 181)
        start, end = dead_centres(linkage)
        angles = start + (end - start) * t
        position = slider.position(linkage.rocker_angle(angles))
        nominal = 100 * (position / slider.stroke + 0.5 - LAWS[spec.law](t))
        figure, unit, scale, budget = (
            "max_error",
            "%",
            100 * (slider.distance + position**2 / slider.distance) / slider.stroke,
            0.2,
        )

    def effect(name: str) -> Floats:
        def turned(change: float) -> Floats:
            changed = replace(linkage, **{name: getattr(linkage, name) + change})
            return wrap(changed.rocker_angle(angles) - linkage.rocker_angle(angles))

        return floats(scale * slope(turned))

    sizes = [
        Size(name, ("base", "cover") if name == "ground" else (name,), length, effect(name))
        for name, length in lengths(linkage).items()
    ]
    plays = [Play("play in both pins", 2 * running_play(machine.pin.diameter), effect("coupler"))]
    if slider:
        plays.append(Play("play of the roller", 0.04 + running_play(machine.roller.journal), 100 / slider.stroke))
    return analyse(bill, figure, unit, nominal, budget, sizes, plays)
