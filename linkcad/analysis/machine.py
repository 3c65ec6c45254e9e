"""The analysis of a laid-out machine: its balance of power, its strength, and its limits of running."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from linkcad.analysis.dynamics.checks import breakdown_check, checks_under_shock, gearbox_checks
from linkcad.analysis.dynamics.coordinates import driving_forces, raised_loads
from linkcad.analysis.loads.end_loads import gearmotor_loads
from linkcad.analysis.loads.equilibrium import distribution_of
from linkcad.analysis.loads.joint_forces import Loads, power_balance
from linkcad.analysis.loads.motor import drive_of
from linkcad.analysis.running.checks import running_checks
from linkcad.analysis.strength.allowables import Allowables
from linkcad.analysis.strength.checks import strength_checks
from linkcad.analysis.strength.gearmotor import duty_of, gearmotor_checks
from linkcad.checks import Check, worst_of_each
from linkcad.mounting.machine import Machine
from linkcad.spec.base import MachineSpec


@dataclass(frozen=True, eq=False)
class Analysis:
    """The loads and checks that the analysis of a machine yields."""

    checks: tuple[Check, ...] = ()
    loads: Loads | None = None  # for the machine's own motion; None for a single part


def analyse(machine: Machine, spec: MachineSpec, cases: Sequence[Loads]) -> Analysis:
    """Check a machine under the loads of all the motions that its parts must suit, its own first.

    Each strength check is the worst over these `cases`. The limits of running are checked for its own motion.
    """
    gearmotor = machine.gearmotor
    duty = duty_of(drive_of(machine, cases[0])) if gearmotor else None
    driving = gearmotor_loads(gearmotor, duty.greatest) if gearmotor and duty else None
    loaded = [Allowables(spec, machine, loads, distribution_of(machine, loads), driving) for loads in cases]
    of_cases = [check for case in loaded for check in strength_checks(case)]
    strength = worst_of_each([*of_cases, *_under_shock(machine, spec, cases[0])])
    running = worst_of_each(running_checks(loaded[0]))
    of_drive = gearmotor_checks(gearmotor, duty) if gearmotor and duty else ()
    checks = power_balance(cases[0]), *strength, *running, *of_drive
    return Analysis(checks, cases[0])


def _under_shock(machine: Machine, spec: MachineSpec, loads: Loads) -> Iterator[Check]:
    """The checks of strength, and of any gearmotor, under the spec's `shock_factor` and the module's `shocks`."""
    module, excesses = machine.module, []
    if not (module.output and (spec.shock_factor or module.shocks)):
        return
    for rigid, shock in itertools.zip_longest(driving_forces(module, loads), module.shocks, fillvalue=0.0):
        size = np.maximum((spec.shock_factor or 1) * np.abs(rigid), shock)
        excesses.append(np.copysign(size, rigid) - rigid)
    raised, statics = raised_loads(machine, loads, excesses)
    yield from checks_under_shock(spec, raised, statics)
    if machine.gearmotor:
        drive, gearmotor = drive_of(machine, raised), machine.gearmotor.gearmotor
        of_box = gearbox_checks(gearmotor.rated_torque(spec.speed), (drive.torque.min(), drive.torque.max()))
        at_motor = gearmotor.at_motor(drive.torque.max(), spec.speed)
        of_motor = breakdown_check(gearmotor.motor, at_motor, gearmotor.ratio * spec.speed)
        yield from (replace(check, name=f"shock_{check.name}") for check in (*of_box, of_motor))
