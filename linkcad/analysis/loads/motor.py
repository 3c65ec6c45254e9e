"""Motor and flywheel sizing from the input torque, friction included."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from linkcad.analysis.loads.friction import friction_torques
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, Points, floats
from linkcad.solver.energy import stored_energy
from linkcad.solver.motion import Mask
from linkcad.standards.motors import MOTOR_POWERS

Curve = TypeVar("Curve", Floats, Points)

GEARBOX_EFFICIENCY = 0.8  # assumed for the motor's gearbox; a worm gear may have less
MOTOR_OVERLOAD = 1.6  # multiple of its rated torque that a motor bears briefly without stalling


STEPS_IN_A_CYCLE = 1440


def machine_angles(cycles: int = 1) -> Floats:
    """The machine angles at which loads are summed over so many cycles, in radians."""
    return np.linspace(0, cycles * TURN, cycles * STEPS_IN_A_CYCLE + 1)


class InputTiming(NamedTuple):
    """The way in which a mechanism's input follows the machine angle."""

    lead: float = 0.0  # the input angle at machine angle 0, radians
    cycles: int = 1  # of the machine, in one turn of the input


IN_STEP = InputTiming()


@dataclass(frozen=True, eq=False, kw_only=True)
class SummedLoads:
    """The torque that several mechanisms ask of one shaft, without friction, at the `machine_angles`, in N·m.

    The arrays run over as many cycles as the slowest of the inputs takes for one turn.
    """

    rate: float  # rad/s
    input_torque: Floats
    at_rest: Floats  # the part that does not depend on the speed

    @property
    def cycles(self) -> int:
        """The number of machine cycles after which the torque repeats."""
        return len(self.input_torque) // STEPS_IN_A_CYCLE

    @property
    def angles(self) -> Floats:
        return machine_angles(self.cycles)

    @property
    def mean_cycle(self) -> "SummedLoads":
        """The torque over one cycle, averaged over all the `cycles`."""
        torque, at_rest = (
            np.mean([each[n * STEPS_IN_A_CYCLE :][: STEPS_IN_A_CYCLE + 1] for n in range(self.cycles)], axis=0)
            for each in (self.input_torque, self.at_rest)
        )
        return replace(self, input_torque=torque, at_rest=at_rest)

    @property
    def counted(self) -> Mask:
        return np.ones(len(self.input_torque), dtype=bool)

    def torque_at(self, share: float) -> Floats:
        """The torque at a fraction `share` of the speed."""
        return self.at_rest + share**2 * (self.input_torque - self.at_rest)

    def peak(self, values: Floats) -> float:
        return float(np.abs(values).max())


@dataclass(frozen=True, eq=False, kw_only=True)
class Drive:
    """The torque that a motor must supply to the input shaft. All torques are in N·m."""

    loads: Loads | SummedLoads
    friction: Floats  # friction torque at each angle of `loads`
    turns: bool  # whether the input makes full turns, rather than rocking

    @property
    def cycles(self) -> int:
        """The number of turns of the input shaft that the torque runs over."""
        return self.loads.cycles if isinstance(self.loads, SummedLoads) else 1

    @property
    def torque(self) -> Floats:
        """The input torque with friction, without the repeated angle at 360°.

        For a rocking input, that of the forward stroke.
        """
        whole = self.loads.input_torque + self.friction
        return floats(whole[:-1] if self.turns else whole[self.loads.counted])

    @property
    def mean(self) -> float:
        return float(self.torque.mean())

    @property
    def rms(self) -> float:
        return float(np.sqrt((self.torque**2).mean()))

    @property
    def peak(self) -> float:
        return float(np.abs(self.torque).max())

    @property
    def starting(self) -> float:
        """The torque to start from rest at the worst angle, where no inertia helps against the springs."""
        return float((self.loads.torque_at(0) + self.friction).max(where=self.loads.counted, initial=0))

    @property
    def mean_friction(self) -> float:
        return float(self.friction.mean(where=self.loads.counted))

    @property
    def reverses(self) -> bool:
        """Whether the torque goes negative.

        The machine then drives the motor, and the gearbox's backlash closes with a knock.
        """
        return bool(self.torque.min() < -1e-6 * self.peak)

    def flywheel(self, fluctuation: float) -> float:
        """The inertia on the input shaft, in kg·m², for a coefficient of speed fluctuation δ: J = ΔU / (δ ω²).

        The machine's own inertia is not subtracted.
        """
        return self.cycles * float(np.ptp(stored_energy(self.torque))) / (fluctuation * self.loads.rate**2)

    @property
    def motor(self) -> float | None:
        """The smallest standard motor power in kW that needs no flywheel, or None if none is large enough.

        The RMS torque sets the heating, and neither the peak nor the starting torque may stall the motor.
        """
        stalling = max(self.peak, self.starting)
        needed = max(self.rms, stalling / MOTOR_OVERLOAD) * self.loads.rate / GEARBOX_EFFICIENCY / 1000
        return next((power for power in MOTOR_POWERS if power >= needed), None)


def drive_of(machine: Machine, loads: Loads) -> Drive:
    """Add the friction of all joints to the frictionless input torque."""
    return Drive(
        loads=loads,
        friction=sum(friction_torques(machine, loads).values(), np.zeros_like(loads.input_torque)),
        turns=bool(np.ptp(machine.module.motion.input_range) >= TURN),
    )


def summed_drive(drives: Iterable[tuple[Drive, InputTiming]], rate: float) -> Drive:
    """The drive of a shaft that turns once in each cycle, and drives several others.

    A shaft that turns more slowly takes the same power, so its torque counts that much less.
    """
    drives = list(drives)
    cycles = math.lcm(*(drive.cycles * timing.cycles for drive, timing in drives))
    sums = np.zeros((3, len(machine_angles(cycles))))
    for drive, timing in drives:
        curves = drive.loads.input_torque, drive.loads.torque_at(0), drive.friction
        sums += [at_machine_angles(drive.loads.angles, curve / timing.cycles, timing, cycles) for curve in curves]
    loads = SummedLoads(rate=rate, input_torque=sums[0], at_rest=sums[1])
    return Drive(loads=loads, friction=sums[2], turns=True)


def at_machine_angles(angles: Floats, values: Curve, timing: InputTiming, cycles: int) -> Curve:
    """Resample values that repeat after these input `angles`, at the machine angles of so many `cycles`."""
    own = machine_angles(cycles) / timing.cycles + timing.lead
    return np.asarray(np.interp(own, angles[:-1], values[:-1], period=TURN * round(np.ptp(angles) / TURN)))
