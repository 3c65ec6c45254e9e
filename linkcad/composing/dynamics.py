"""The dynamics of a machine: each mechanism in turn vibrates behind its transmissions, while the others run as rigid."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from linkcad.analysis.dynamics.checks import SETTLING, dynamic_checks, motor_checks, settling_check
from linkcad.analysis.dynamics.coordinates import has_dynamics
from linkcad.analysis.dynamics.motor_drive import MotorDrive, motor_drive
from linkcad.analysis.dynamics.response import DriveTrain, drive_train
from linkcad.analysis.loads.joint_forces import mean_inertia
from linkcad.checks import Check
from linkcad.composing.arranging import Arrangement
from linkcad.composing.interlocks import SettlingAngles
from linkcad.composing.train import OwnedCheck
from linkcad.kinds.machine.spec import MAIN, TimedMachineSpec
from linkcad.messages.text import Figure, Message, Text
from linkcad.sizing.dynamics import calm_speeds
from linkcad.solver.cycle import FULL_TURN


@dataclass(frozen=True, eq=False)
class MachineDynamics:
    """The machine's motor, and the drive train from it to each mechanism, by name."""

    motor: MotorDrive
    trains: Mapping[str, DriveTrain]

    @property
    def settling(self) -> SettlingAngles:
        return {name: _settling_in_a_cycle(train) for name, train in self.trains.items()}


def _settling_in_a_cycle(train: DriveTrain) -> dict[float, float]:
    """The machine angle in which each dwell settles, by its start. The longest counts among the cycles of one turn."""
    dwells, ratio = sorted(train.response.dwells, key=lambda each: each.angle), train.reduction
    return {round(ratio * each.dwell.start % FULL_TURN, 6): ratio * each.angle for each in dwells}


def machine_dynamics(spec: TimedMachineSpec, arrangement: Arrangement) -> MachineDynamics | None:
    """The dynamics of a machine, or None if no standard motor would turn it."""
    flow, main = arrangement.flow, arrangement.main
    loads = {each.name: each.running(spec.speed).loads for each in main.mechanisms}
    gearmotor = main.sizes.gearmotor.gearmotor if main.sizes and main.sizes.gearmotor else None
    inertia = math.fsum(mean_inertia(loads[each.name]) / each.brief.cycles**2 for each in main.mechanisms)
    if not (motor := motor_drive(flow.drive, gearmotor, inertia + (spec.flywheel or 0))):
        return None
    trains = {}
    for each in (each for each in main.mechanisms if has_dynamics(each.machine.module)):
        slack = flow.slack[each.name]
        own = replace(motor, backlash=motor.backlash + slack.backlash, transmissions=slack.compliance)
        trains[each.name] = drive_train(
            each.machine, loads[each.name], each.brief.spec, each.own_cycle, own, flow.drive, each.timing
        )
    return MachineDynamics(motor, trains) if trains else None


def machine_dynamic_checks(
    spec: TimedMachineSpec, arrangement: Arrangement, dynamics: MachineDynamics
) -> Iterator[OwnedCheck]:
    for each in (each for each in arrangement.main.mechanisms if each.name in dynamics.trains):
        train = dynamics.trains[each.name]
        for check in dynamic_checks(train, each.brief.spec, each.sized.trial.checks):
            yield each.name, _advised(check, train, spec.speed)
    responses = (train.response for train in dynamics.trains.values())
    yield from ((MAIN, check) for check in motor_checks(dynamics.motor, arrangement.flow.drive, spec, responses))


def _advised(check: Check, train: DriveTrain, speed: float) -> Check:
    if check.name != SETTLING or check.status == "ok":
        return check
    advice: Text = Message("Use a brake on the output, less inertia or clearance, or a wider settling_band.")
    if calm := next(calm_speeds(train, speed), None):
        advice = Message("These parts settle at {}. A brake on the output helps too.", Figure(f"{calm:g}", "rev/min"))
    return settling_check(train.response, advice)
