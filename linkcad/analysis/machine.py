"""The analysis of a laid-out machine: its balance of power, its strength, and its limits of running."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    weighed: Loads | None = None  # the same with the weight of the moving parts, if the mechanism stands on edge


def analyse(machine: Machine, spec: MachineSpec, cases: Sequence[Loads], weighed: Loads | None = None) -> Analysis:
    """Check a machine under the loads of all the motions that its parts must suit, its own first.

    Each strength check is the worst over these `cases`. The limits of running are checked for its own motion. Both
    must also hold under the `weighed` loads.
    """
    gearmotor = machine.gearmotor
    duty = duty_of(drive_of(machine, cases[0], weighed)) if gearmotor else None
    driving = gearmotor_loads(gearmotor, duty.greatest) if gearmotor and duty else None
    under_weight = [Allowables(spec, machine, weighed, distribution_of(machine, weighed), driving)] if weighed else []
    loaded = [Allowables(spec, machine, loads, distribution_of(machine, loads), driving) for loads in cases]
    strength = worst_of_each(check for case in (*loaded, *under_weight) for check in strength_checks(case))
    running = worst_of_each(check for case in (loaded[0], *under_weight) for check in running_checks(case))
    of_drive = gearmotor_checks(gearmotor, duty) if gearmotor and duty else ()
    checks = power_balance(cases[0]), *strength, *running, *of_drive
    return Analysis(checks, cases[0], weighed)
