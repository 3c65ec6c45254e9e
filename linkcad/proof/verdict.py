"""All that is worked out about a laid-out machine, short of the collision sweep."""

from dataclasses import dataclass

from linkcad.checks import Check, worst_of_each
from linkcad.mounting.machine import Machine
from linkcad.proof.loads import Loads, power_balance, solve_loads
from linkcad.proof.strength import Strength
from linkcad.proof.tolerances import ErrorBudget, error_budget
from linkcad.spec.base import MachineSpec, Spec


@dataclass(frozen=True, eq=False)
class Verdict:
    """A lone part has no `loads`."""

    checks: tuple[Check, ...] = ()
    loads: Loads | None = None
    budgets: tuple[ErrorBudget, ...] = ()


def prove(machine: Machine, spec: Spec) -> Verdict:
    """The checks take the worst of all the motions that the parts must suit."""
    if not isinstance(spec, MachineSpec):
        return Verdict()
    module = machine.module
    own, *others = (solve_loads(machine, motion, spec.speed) for motion in (module.motion, *module.other_motions))
    budgets = tuple(error_budget(machine, own, accuracy, spec.tolerance_budget) for accuracy in module.accuracies)
    strength = worst_of_each(check for loads in (own, *others) for check in Strength(spec, machine, loads).checks())
    return Verdict((power_balance(own), *strength, *(budget.check for budget in budgets)), own, budgets)
