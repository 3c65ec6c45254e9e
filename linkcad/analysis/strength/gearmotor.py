"""The checks of a shaft-mounted gearmotor: its box, its motor, and the post that holds its torque arm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from linkcad.analysis.loads.end_loads import arm_force
from linkcad.analysis.loads.motor import MOTOR_OVERLOAD, Drive
from linkcad.analysis.strength import formulas
from linkcad.checks import Check, Remedy, Rule
from linkcad.messages.text import Figure, Message
from linkcad.mounting.drives.gearmotor import PAST_BUSH, POST, MountedGearmotor
from linkcad.mounting.drives.input_gearmotor import BOX_SIZE, MOTOR_SIZE
from linkcad.solver.arrays import TURN
from linkcad.standards.gearmotors import FASTEST_WORM, Gearmotor
from linkcad.standards.materials import STEEL, bar_size

SERVICE_FACTOR = 1.5  # on the greatest torque, for moderate shocks over two shifts
_RESERVE = 1.05  # for the seals and the bearings of a shaft that the gearmotor makes thicker
_POST_SAFETY = 3.0  # against yielding, under a load that may reverse in every cycle
_THREAD_IN_SHEAR = 0.6  # the share of a tapped hole's wall that its thread shears over
_PLATE_TO_POST = 3.0  # the width of plate that a turned post bends, in its diameters


@dataclass(frozen=True, kw_only=True)
class MotorDuty:
    """The work that a shaft asks of its gearmotor: a speed in rev/min, and torques with friction in N·m."""

    speed: float
    mean: float
    rms: float
    peak: float
    starting: float

    @property
    def greatest(self) -> float:
        return max(self.peak, self.starting)

    def with_reserve(self) -> "MotorDuty":
        """The duty to choose for, if this is that of the machine before it has a gearmotor."""
        mean, rms, peak, starting = (_RESERVE * each for each in (self.mean, self.rms, self.peak, self.starting))
        return MotorDuty(speed=self.speed, mean=mean, rms=rms, peak=peak, starting=starting)


def duty_of(drive: Drive) -> MotorDuty:
    speed = round(drive.loads.rate * 60 / TURN, 9)
    return MotorDuty(speed=speed, mean=drive.mean, rms=drive.rms, peak=drive.peak, starting=drive.starting)


def gearmotor_checks(mounted: MountedGearmotor, duty: MotorDuty) -> Iterator[Check]:
    """Check the box, the motor and the post. All misses are failures, so that too small a gearmotor is never named."""
    yield from rating_checks(mounted.gearmotor, duty)
    yield from post_checks(mounted, duty)


def rating_checks(gearmotor: Gearmotor, duty: MotorDuty) -> Iterator[Check]:
    """Check the box's rated torque, and the motor against heating, stalling and a start from rest."""
    motor, speed, worm = gearmotor.motor, duty.speed, gearmotor.ratio * duty.speed
    what = Message(
        "The greatest torque on the worm gearbox, times the service factor {},", Figure(f"{SERVICE_FACTOR:g}")
    )
    rule = Rule(name="gearbox_torque", what=what, unit="N·m", remedies=(Remedy(BOX_SIZE, 2.7),))
    yield rule.at_most(round(SERVICE_FACTOR * duty.greatest, 3), round(gearmotor.rated_torque(speed), 3), fails=True)
    overloaded = MOTOR_OVERLOAD * motor.torque
    for name, what, torque, limit in (
        (
            "motor_heating",
            Message("The RMS torque on the motor"),
            gearmotor.at_motor(duty.rms, speed),
            motor.steady_torque(worm),
        ),
        (
            "motor_overload",
            Message("The peak torque on the motor"),
            gearmotor.at_motor(duty.peak, speed),
            overloaded * motor.peak_share(worm),
        ),
        (
            "motor_start",
            Message("The torque on the motor at a start from rest"),
            duty.starting / (gearmotor.ratio * gearmotor.starting_efficiency),
            overloaded,
        ),
    ):
        rule = Rule(name=name, what=what, unit="N·m", remedies=(Remedy(MOTOR_SIZE), Remedy(BOX_SIZE, 2.7)))
        yield rule.at_most(round(torque, 4), round(limit, 4), fails=True)


def worm_speed_check(gearmotor: Gearmotor, speed: float) -> Check:
    """Check the motor's speed, for a machine that runs at another `speed` than its ratio was chosen for."""
    rule = Rule(name="motor_speed", what=Message("The speed of the motor"), unit="rev/min")
    return rule.at_most(round(gearmotor.ratio * speed, 1), FASTEST_WORM)


def post_checks(mounted: MountedGearmotor, duty: MotorDuty) -> Iterator[Check]:
    """Check the post in bending, and the plate that holds it.

    A dowel bears on the wall of its hole. A turned post tips about the rim of its shoulder, against its thread.
    """
    arm, force, overhang = (
        mounted.gearmotor.box.arm,
        arm_force(mounted, duty.greatest),
        mounted.back - mounted.arm_level,
    )
    in_post = formulas.cantilever_stress(force=force, overhang=overhang, diameter=mounted.post)
    if mounted.has_dowel:
        strength = STEEL.yield_strength(mounted.post)
        in_plate = formulas.seat_pressure(force=force, overhang=overhang, diameter=mounted.post, depth=mounted.depth)
    else:
        strength, pull = (
            mounted.post_material.yield_strength(bar_size(mounted.post)),
            2 * force * overhang / mounted.post,
        )
        in_pin = formulas.cantilever_stress(force=force, overhang=arm.width / 2 + PAST_BUSH, diameter=arm.bore)
        in_post = max(in_post, in_pin, pull / mounted.stud.stress_area)
        sheared = _THREAD_IN_SHEAR * math.pi * mounted.stud.diameter * mounted.depth
        width = _PLATE_TO_POST * mounted.post
        bent = formulas.plate_stress(moment=force * overhang / 2, width=width, thickness=mounted.thickness)
        in_plate = max(bent, math.sqrt(3) * pull / sheared)
    what = Message("The stress in the post of the torque arm")
    rule = Rule(name=f"{POST}_stress", what=what, unit="MPa", remedies=(Remedy(POST, 3), Remedy(BOX_SIZE)))
    yield rule.at_most(round(in_post, 3), strength / _POST_SAFETY, fails=True)
    what = Message("The stress in the plate at the post of the torque arm")
    rule = Rule(name=f"{POST}_seat", what=what, unit="MPa", remedies=(Remedy(POST), Remedy("frame_thickness", 2)))
    limit = mounted.plate_material.yield_strength(mounted.thickness) / _POST_SAFETY
    yield rule.at_most(round(in_plate, 3), limit, fails=True)
