"""A conveyor's loads and tolerances. For the loads, sprockets are circles and both chains count as one."""

import math
from dataclasses import replace

import numpy as np

from linkcad.solver import dynamics
from linkcad.solver.arrays import TURN, Floats, Points, round_up, unit
from linkcad.solver.conveyor.loop import wander
from linkcad.solver.conveyor.machine import Conveyor
from linkcad.solver.dynamics import Built, Inertia, Push, Response, Rig
from linkcad.solver.results import Bill
from linkcad.solver.strength import Strength
from linkcad.solver.tolerances import Play, Size, Tolerance, analyse, running_play, slope
from linkcad.spec.conveyor import ConveyorSpec

GRAVITY = 9.81
CHAIN_SAFETY = 8.0
_SAG_TENSION = 0.003  # of the chain's strength: the least that keeps a slack strand on its sprockets


def _rig(spec: ConveyorSpec, machine: Conveyor, built: Built, angles: Floats) -> tuple[Rig, float]:
    """The rig, and the mass that slides on the guides."""
    linkage, loop, circuit, own = machine.linkage, machine.linkage.loop, machine.circuit, built.inertias
    drive_radius = circuit.drive_teeth * circuit.pitch / TURN

    def poses(angle: Floats) -> dict[str, tuple[Points, Floats]]:
        level = 0 * angle
        return {
            **built.poses(angle),
            "run": (linkage.travel(angle).astype(complex), level),
            "take_up": ((-loop.length(linkage.arm_angle(angle)) / 2).astype(complex), level),
            "drive": (level.astype(complex), -angle / circuit.ratio),
        }

    sliding = spec.load_mass + own["chain"].mass * (loop.first_support - circuit.head).real / (
        circuit.links * circuit.pitch
    )
    spinning = sum(own[name].moment for name in ("head_support", "first_support")) / loop.radius**2
    inertias = {
        "crank": own["crank"],
        "coupler": own["coupler"],
        "rocker": own["rocker"] + Inertia(own["deflector"].mass, complex(loop.arm)),
        "run": Inertia(sliding + spinning),
        "take_up": Inertia(own["take_up"].mass + own["take_up_block"].mass),
        "drive": Inertia(moment=own["drive"].moment),
    }
    rig = Rig(poses, inertias, angles, spec.speed)
    for name in ("crank", "rocker", "drive"):
        rig.pin(name, name)
    rig.pin("crank_pin", "coupler", "crank")
    rig.pin("rocker_pin", "coupler", "rocker", complex(linkage.coupler))
    rig.slide("guides", "run")
    rig.slide("window", "take_up")
    fall, rise, _, _ = loop.strands(linkage.arm_angle(angles))
    on_arm = Push("rocker", rig.at("rocker", complex(loop.arm)), unit(rise) - unit(-fall))
    rig.tie("taut", Push("run", rig.at("run"), 1), on_arm, Push("drive", moment=drive_radius))
    rig.tie(
        "slack",
        Push("run", rig.at("run"), -1),
        Push("take_up", rig.at("take_up"), -2),
        Push("drive", moment=-drive_radius),
    )
    rig.tie("gearing", Push("crank", moment=1), Push("drive", moment=-circuit.ratio))
    return rig, sliding


def check_loads(spec: ConveyorSpec, bill: Bill, machine: Conveyor, built: Built) -> float:
    """Returns the force of one of the two springs."""
    bill.echo("load", "load_mass", "friction")
    rig, sliding = _rig(spec, machine, built, dynamics.sample_angles(bill))
    chain, shaft = machine.sprocket.teeth.chain, machine.shaft
    strength = 2 * chain.strands * chain.strength
    drag = Push(
        "run", rig.at("run"), -spec.load - spec.friction * GRAVITY * sliding * np.sign(rig.velocity("run").real)
    )

    def solve(spring: float) -> Response:
        return rig.solve("crank", drag, Push("take_up", rig.at("take_up"), 2 * spring))

    def least_tension(response: Response) -> float:
        return float(min(response.forces[name].real.min() for name in ("taut", "slack")))

    needed = round_up(_SAG_TENSION * strength - 1.5 * min(0, least_tension(solve(0))), 5)
    spring = bill.take("spring_force", needed, "keeps the chain taut while the run brakes")
    found = solve(spring)
    taut, slack = found.forces["taut"].real, found.forces["slack"].real
    fall, rise, _, _ = machine.linkage.loop.strands(machine.linkage.arm_angle(rig.angles))
    forces = {
        "chain_tension": taut,
        "slack_tension": slack,
        "crank_pin_force": found.size("crank_pin"),
        "rocker_pin_force": found.size("rocker_pin"),
        "deflector_force": 2 * np.abs(taut * np.sin((fall + rise) / 2)),
    }
    dynamics.report(bill, found, forces)
    drive_torque = found.forces["gearing"].real * machine.circuit.ratio
    bill.add(
        "peak_drive_torque",
        round(float(np.abs(drive_torque).max()) / 1000, 4),
        "N·m",
        "",
        "Greatest torque on the drive shaft",
        "chain tensions",
    )
    bill.check(
        "min_chain_tension",
        round(least_tension(found), 3),
        ">=",
        0,
        "The least chain tension",
        "N",
        f"Use spring_force = {needed:g}.",
    )
    safety = strength / max(taut.max(), slack.max(), 1e-3)
    bill.check(
        "chain_safety_factor",
        round(safety, 3),
        ">=",
        CHAIN_SAFETY,
        "The chain's safety factor",
        "",
        "Use a heavier chain, more strands, or less speed or load.",
        fatal=safety < 2,
    )
    bill.headline("spring_force", "peak_chain_tension")

    check = Strength(spec, bill, built)
    gap = built.heights["coupler"][0] - built.heights["crank"][1]
    check.pin(
        machine.pin,
        float(max(forces["crank_pin_force"].max(), forces["rocker_pin_force"].max())),
        gap,
        machine.link_thickness,
    )
    check.overhung(
        "crank",
        "crank_bore",
        machine.crank_shaft,
        "coupler",
        found.size("crank"),
        found.input_torque + found.forces["gearing"].real / -1000,
        rig.rate,
    )
    # Each sprocket loads the bearing beside it. P and the tail turn the taut chain by more than a right angle.
    offset = built.heights["drive_sprocket"][0] + shaft.bearing.width / 2
    spin = rig.rate * machine.linkage.loop.step / TURN / machine.linkage.loop.radius
    for name, force, torque, turning in (
        ("drive", np.abs(taut + slack) / 2, drive_torque, rig.rate / machine.circuit.ratio),
        ("support", np.maximum(np.abs(taut * np.sin(math.pi / 4 + rise / 2)), np.abs(slack)), 0, spin),
    ):
        check.shaft(
            name,
            "shaft_diameter",
            shaft,
            force,
            force * offset,
            torque,
            turning,
            shaft.bearing.bore - 2 if name == "drive" else None,
        )
    twist = forces["deflector_force"] / 2 * machine.linkage.loop.arm
    rocker = found.size("rocker")
    check.shaft(
        "rocker", "shaft_diameter", shaft, rocker, rocker * sum(built.heights["rocker"]) / 2, twist, rig.spin("rocker")
    )
    return spring


def tolerate(spec: ConveyorSpec, bill: Bill, machine: Conveyor) -> list[Tolerance]:
    linkage, loop = machine.linkage, machine.linkage.loop
    nominal, start = wander(linkage, math.radians(spec.dwell))
    window = start + np.radians(np.linspace(0, spec.dwell, 116))

    def of_link(name: str) -> Floats:
        return slope(lambda change: replace(linkage, **{name: getattr(linkage, name) + change}).travel(window))

    def of_loop(name: str) -> Floats:
        return slope(
            lambda change: replace(linkage, loop=replace(loop, **{name: getattr(loop, name) + change})).travel(window)
        )

    sizes = [
        *(Size(name, (name,), float(getattr(linkage, name)), of_link(name)) for name in ("crank", "coupler", "rocker")),
        Size("rocker_bend", ("rocker",), math.degrees(linkage.bend), np.radians(of_link("bend")), "deg"),
        Size("arm", ("rocker", "rocker_arm"), loop.arm, of_loop("arm"), most=0.05),
        Size("ground", ("rear_frame", "front_frame"), loop.ground, of_loop("ground")),
    ]
    plays = [Play("play in both pins", 2 * running_play(machine.pin.diameter), of_link("coupler"))]
    return analyse(
        bill, "dwell_wander", "mm", linkage.travel(window), max(0.05, 0.1 * nominal), sizes, plays, peak_to_peak=True
    )
