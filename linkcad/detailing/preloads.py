"""The choice of preloads: each spring's force and winding, and each belt's tension, from the loads that they must hold."""

from dataclasses import replace

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads, SpringForce
from linkcad.analysis.loads.kinetostatics import (
    Reaction,
    wrench_at,
)
from linkcad.analysis.loads.load_case import LoadCase, load_case, solve_loads
from linkcad.detailing.springs import design_spring
from linkcad.geometry.components.springs import SpringDuty
from linkcad.model.joints import Belt, Spring
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import round_up
from linkcad.solver.motion import Motion
from linkcad.standards.springs import SpringWire

SPRING_MARGIN = 1.5  # factor on the spring force that just keeps a joint closed
BELT_TENSION = 0.6  # pretension of each strand over the greatest pull; the slack strand then keeps a tenth of that pull
LEAST_BELT_TENSION = 0.04  # least pretension over the belt's allowable tension, so that its teeth stay in mesh
_SOFTEST = 0.1  # relative rise in force over the stroke, at which the search for a spring starts
_LEAST_STROKE = 1e-9  # mm; keeps the quotients finite for a spring that does not stretch


def preloaded(machine: Machine, motion: Motion, speed: float) -> Loads:
    """Choose the springs and the belt tensions for one motion at `speed` rev/min, and return the loads with them."""
    case = load_case(machine, motion, speed)
    for spring in machine.module.each(Spring):
        case = case.with_spring(spring, _choose_spring(case, spring, speed, machine.surroundings.wire))
    reactions, _ = case.equilibrium
    return solve_loads(
        case, {belt.name: _belt_tension(belt, reactions[belt.name]) for belt in machine.module.each(Belt)}
    )


def at_speed(machine: Machine, chosen: Loads, speed: float) -> Loads:
    """The loads at any `speed` in rev/min, with the springs and the belt tensions that were `chosen` before."""
    case = load_case(machine, machine.module.motion, speed)
    for joint in machine.module.each(Spring):
        spring = chosen.springs[joint.name]
        case = case.with_spring(joint, replace(spring, duty=replace(spring.duty, frequency=speed / 60)))
    return solve_loads(case, chosen.belt_tensions)


def _choose_spring(case: LoadCase, joint: Spring, speed: float, grade: SpringWire) -> SpringForce:
    """Choose a spring that keeps its joints closed.

    The force needed follows by superposition of the reactions without the spring and those under one newton of it.
    Weight may raise that force, but is not relied on to lessen it.
    """
    line = case.line_of(joint)
    shortest, stroke = float(line.length.min()), max(float(line.stretch.max()), _LEAST_STROKE)
    # A spring that turns out stiffer than assumed here only keeps the joints closed more firmly.
    by_rate = wrench_at(line.body, line.hook, line.pull * (joint.rate or 0) * line.stretch)
    pull = line.pull * (1 + (0 if joint.rate else joint.rise) * line.stretch / stroke)
    cases = (case, replace(case, weights=())) if case.weights else (case,)
    unsprung = [case.kinetostatics.solve([*each.wrenches, by_rate])[0] for each in cases]
    per_newton, _ = case.kinetostatics.solve([wrench_at(line.body, line.hook, pull)])
    lacking = max(
        float((-each[name].along / per_newton[name].along).max()) for each in unsprung for name in joint.holds
    )
    needed = round_up(max(joint.least, joint.preload + SPRING_MARGIN * max(0, lacking)), joint.step)
    force = needed if joint.force is None else joint.force
    hook = case.module.locate(joint.hook).centre
    worn = abs(joint.anchor.at.real - joint.travel[1]) - hook.real if any(joint.travel) else shortest
    reserve = round(max(0.0, float(shortest - worn)), 2)
    # A take-up that stands still in each cycle moves only as its chain wears.
    moved = stroke if stroke >= 1 else max(reserve, 1)
    duty = SpringDuty(
        force=force,
        length=round(shortest + joint.neck, 2),
        stroke=round(stroke, 2),
        reserve=reserve,
        rate=joint.rate or float(f"{(joint.rise or _SOFTEST) * max(force, 1) / moved:.4g}"),
        fixed=bool(joint.rate),
        room=joint.room,
        neck=joint.neck,
        frequency=speed / 60,
        grade=grade,
    )
    return SpringForce(force=force, needed=needed, duty=duty, winding=design_spring(duty))


def _belt_tension(joint: Belt, reaction: Reaction) -> float:
    """The tension of each strand at rest, in N, rounded up to what a fitter can set."""
    pull = float(np.abs(reaction.along).max()) / joint.radii[0]
    return round_up(max(BELT_TENSION * pull, LEAST_BELT_TENSION * joint.belt.allowed_tension), 10)
