"""All that is worked out about a laid-out machine, short of the collision sweep."""

from collections.abc import Iterator
from dataclasses import dataclass

from linkcad.checks import Check, worst_of_each
from linkcad.mounting.machine import Machine
from linkcad.proof.balance import Balance
from linkcad.proof.drive_strength import DriveStrength
from linkcad.proof.loads import Loads, power_balance, solve_loads
from linkcad.proof.plate_strength import PlateStrength
from linkcad.proof.shaft_loads import Statics
from linkcad.proof.strength import Strength
from linkcad.proof.tolerances import ErrorBudget, error_budget
from linkcad.proof.wall_strength import WallStrength
from linkcad.spec.base import MachineSpec, Spec


@dataclass(frozen=True, eq=False)
class Verdict:
    """A lone part has no `loads`. Only a budget that the user sets can be missed, so the default's `budgets` come later."""

    checks: tuple[Check, ...] = ()
    loads: Loads | None = None
    budgets: tuple[ErrorBudget, ...] = ()
    balance: Balance | None = None


def prove(machine: Machine, spec: Spec, unbalanced: Loads | None = None) -> Verdict:
    """The checks take the worst of all the motions that the parts must suit. One with a balancer has `unbalanced` loads."""
    if not isinstance(spec, MachineSpec):
        return Verdict()
    module = machine.module
    own, *others = (solve_loads(machine, motion, spec.speed) for motion in (module.motion, *module.other_motions))
    strength = worst_of_each(check for loads in (own, *others) for check in strength_checks(spec, machine, loads))
    budgets = error_budgets(machine, spec, own) if spec.tolerance_budget else ()
    balance = Balance(without=unbalanced, balanced=own) if unbalanced else None
    checks = (
        power_balance(own),
        *strength,
        *(budget.check for budget in budgets),
        *(balance.checks(machine) if balance else ()),
    )
    return Verdict(checks, own, budgets, balance)


def error_budgets(machine: Machine, spec: MachineSpec, loads: Loads) -> tuple[ErrorBudget, ...]:
    return tuple(
        error_budget(machine, loads, accuracy, spec.tolerance_budget) for accuracy in machine.module.accuracies
    )


def strength_checks(spec: MachineSpec, machine: Machine, loads: Loads) -> Iterator[Check]:
    statics = Statics(machine, loads.rig, loads.reactions, loads.rate)
    for judge in (Strength, PlateStrength, WallStrength, DriveStrength):
        yield from judge(spec, machine, loads, statics).checks()
