"""The choice of the smallest gearmotor, and of the thinnest post for its torque arm, that meet a duty."""

from collections.abc import Iterable
from dataclasses import replace

from linkcad.analysis.strength.gearmotor import SERVICE_FACTOR, MotorDuty, post_checks, rating_checks
from linkcad.checks import Check
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.mounting.drives.input_gearmotor import NoGearmotor, boxes_for, gearmotor_of
from linkcad.spec.base import MachineSpec
from linkcad.standards.gearmotors import Gearmotor


def _are_met(checks: Iterable[Check]) -> bool:
    return all(check.status == "ok" for check in checks)


def choose_gearmotor(spec: MachineSpec, duty: MotorDuty) -> Gearmotor:
    """The smallest box that meets the duty with any of its motors, with the smallest of those. Raises NoGearmotor if none does."""
    boxes = boxes_for(spec.speed)
    for gearmotor in (gearmotor_of(box, motor.power, spec) for box in boxes for motor in box.motors):
        if _are_met(rating_checks(gearmotor, duty)):
            return gearmotor
    raise NoGearmotor(
        f"no worm gearmotor up to an {boxes[-1].name} gives {duty.greatest:.0f} N·m at {spec.speed:g} rev/min, "
        f"with a service factor of {SERVICE_FACTOR:g}.",
        remedies=(),
    )


def with_post(mounted: MountedGearmotor, duty: MotorDuty) -> MountedGearmotor:
    """The gearmotor with the thinnest post that meets its checks, or else with the stoutest."""
    posted = [replace(mounted, post=post) for post in mounted.posts]
    return next((each for each in posted if _are_met(post_checks(each, duty))), posted[-1])
