"""The figures of a mechanism's vibration at one speed: its dynamic factor, and what is left of it in the dwells."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.ndimage import maximum_filter1d

from linkcad.analysis.dynamics.coordinates import driven_coordinates
from linkcad.analysis.dynamics.load_path import LumpedPath, lumped_path
from linkcad.analysis.dynamics.motor_drive import MotorDrive
from linkcad.analysis.loads.joint_forces import Loads, kinetic_energy
from linkcad.analysis.loads.load_case import working_force
from linkcad.analysis.loads.motor import IN_STEP, Drive, InputTiming
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import MM_PER_METRE, TURN, Floats, floats
from linkcad.solver.cycle import FULL_TURN, Interval, OutputCycle, others_than
from linkcad.solver.vibration import Vibration, simulate
from linkcad.spec.base import MachineSpec

SETTLING_SHARE = 1e-3  # the usual band within which an output has settled, over its movement
_SHIFT = 12.0  # the range of input angle within which a peak of vibration may move, degrees
_SHORTEST_DWELL = 2.0  # degrees


@dataclass(frozen=True, kw_only=True)
class Settling:
    """The vibration in one dwell."""

    dwell: Interval  # in the output's cycle
    amplitude: float  # half the range through which the output still moves, in mm or degrees
    angle: float  # of the input, from the dwell's start until the output stays within its band, degrees


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """A mechanism's vibration at one speed. Torques are in N·m."""

    rate: float  # rad/s
    factors: tuple[float, ...]  # for each path, the greatest force in it over that with rigid parts
    excesses: tuple[Floats, ...]  # for each path, what the vibration adds to that force in each interval, in N or N·mm
    force: float  # the greatest in the output's path, in N or N·m
    dwells: tuple[Settling, ...]
    closing_speed: float  # the greatest with which a clearance closes, m/s
    closing_angle: float  # the input angle at which it does, degrees
    lift_off: float  # the greatest gap between a follower and its cam, mm
    torques: tuple[float, float]  # the least and the greatest on the shaft that the motor's gearbox drives
    motor_torques: tuple[float, float]  # those of the motor, referred to that shaft

    @property
    def factor(self) -> float:
        return max(self.factors)

    @property
    def residual(self) -> float:
        return max(each.amplitude for each in self.dwells)

    @property
    def unsettled_share(self) -> float:
        """The greatest share of a dwell that passes before the output has settled."""
        return max(each.angle / each.dwell.length for each in self.dwells)

    @property
    def settling_time(self) -> float:
        """The longest of the dwells' settling times, in s."""
        return math.radians(max(each.angle for each in self.dwells)) / self.rate


@dataclass(frozen=True, eq=False, kw_only=True)
class DriveTrain:
    """A sized mechanism with its motor, ready to be run at any speed. All is referred to the mechanism's own input."""

    machine: Machine
    loads: Loads
    cycle: OutputCycle
    motor: MotorDrive
    paths: Sequence[LumpedPath]  # the output's first
    band: float  # within which the output has settled, in the cycle's unit
    at_rest: Floats  # the part of the torque on the motor's gearbox that does not depend on the speed, N·m
    inertial: Floats  # the rest of it, at the design speed
    reduction: int = 1  # the turns of the gearbox's output in one of the input

    @property
    def natural_frequency(self) -> float:
        """The lowest natural frequency over the cycle, with the motor held and the clearances closed, in Hz."""
        return min(math.sqrt(each.load.stiffness.min() / each.load.inertia) for each in self.paths) / TURN

    @property
    def envelopes(self) -> list[Floats]:
        """The greatest force in each path near each angle of the loads, since other sizes would shift its peaks."""
        found = []
        for path, excess in zip(self.paths, self.response.excesses, strict=True):
            force = np.abs(path.load.rigid_force(self.loads.rate) + excess)
            nearby = maximum_filter1d(force, round(len(force) * _SHIFT / FULL_TURN), mode="wrap")
            found.append(np.append(nearby, nearby[0]))
        return found

    @cached_property
    def response(self) -> Response:
        """The response at the design speed."""
        return self.at(1.0)

    def at(self, share: float) -> Response:
        """The response at a fraction `share` of the design speed, which an inverter sets."""
        rate, torque = share * self.loads.rate, MM_PER_METRE * (self.at_rest + share**2 * self.inertial)
        runs = [(path, simulate(path.load, rate, self.motor.line(MM_PER_METRE), torque)) for path in self.paths]
        closing = np.max([run.closing * path.lever for path, run in runs], axis=0) / MM_PER_METRE
        output, run = runs[0]
        gap = output.load.pushes * run.lag - output.load.play
        return Response(
            rate=rate,
            factors=tuple(_factor(run.force, path.load.rigid_force(rate)) for path, run in runs),
            excesses=tuple((run.force - path.load.rigid_force(rate)) * path.cushioning for path, run in runs),
            force=float(np.abs(run.force).max()) / (MM_PER_METRE if output.coordinate.turns else 1),
            dwells=tuple(self._settling(run, rate)),
            closing_speed=float(closing.max()),
            closing_angle=float(closing.argmax() * FULL_TURN / len(closing)),
            lift_off=max(0.0, float((gap * output.lever).max())) if output.load.pushes else 0.0,
            torques=_extremes([run.torque / self.reduction for _, run in runs]),
            motor_torques=_extremes([run.motor_torque / self.reduction for _, run in runs]),
        )

    def _settling(self, run: Vibration, rate: float) -> Iterator[Settling]:
        """Follow each dwell as far as the user's forces stay as they are, since a new one deflects the output anew.

        The output has settled once the energy of its vibration could no longer deflect it by more than the band. It may
        still drift within its play, which the error budget has.
        """
        load, count = self.paths[0].load, len(run.lag)
        unit = math.degrees(1) if self.paths[0].coordinate.turns else 1
        moved = unit * (run.lag - load.external / load.stiffness)
        strained = np.maximum(0, np.abs(run.force - load.rigid_force(rate)) - 2 * load.friction) / load.stiffness
        in_flight = np.abs(run.drift) * np.sqrt(load.inertia / load.stiffness)
        amplitude = unit * np.where(run.force == 0, in_flight, strained)
        forces, per_degree = working_force(self.machine.module, self.loads.angles[:-1]), count / FULL_TURN
        for dwell in (each for each in others_than(self.cycle.movements) if each.length >= 2 * _SHORTEST_DWELL):
            first = math.ceil((self.cycle.start + dwell.start) * per_degree)
            rows = np.arange(first, first + math.floor(dwell.length * per_degree) - 1) % count
            skipped = round(_SHORTEST_DWELL * per_degree)
            changes = np.flatnonzero(forces[rows[skipped:]] != forces[rows[skipped]])
            rows = rows[: skipped + changes[0]] if changes.size else rows
            ringing = np.flatnonzero(amplitude[rows] > self.band)
            angle = (ringing[-1] + 1) / per_degree if ringing.size else 0.0
            yield Settling(dwell=dwell, amplitude=float(np.ptp(moved[rows])) / 2, angle=float(angle))


def _factor(dynamic: Floats, rigid: Floats) -> float:
    return max(1.0, float(np.abs(dynamic).max() / np.abs(rigid).max()))


def _extremes(torques: list[Floats]) -> tuple[float, float]:
    return float(np.min(torques)) / MM_PER_METRE, float(np.max(torques)) / MM_PER_METRE


def _torques_in_a_turn(drive: Drive, angles: Floats, timing: InputTiming) -> tuple[Floats, Floats]:
    """The drive's torque at rest and at speed, referred to an input, in the middle of each interval between its `angles`.

    If the drive's torque differs from one turn of that input to the next, the turn with the greatest is taken.
    """
    middles, period = timing.cycles * ((angles[:-1] + angles[1:]) / 2 - timing.lead), drive.cycles * TURN

    def referred(torque: Floats, cycle: int) -> Floats:
        whole = timing.cycles * (torque + drive.friction)
        return floats(np.interp(middles + cycle * TURN, drive.loads.angles[:-1], whole[:-1], period=period))

    starts = range(0, drive.cycles, timing.cycles)
    heaviest = max(starts, key=lambda cycle: np.abs(referred(drive.loads.input_torque, cycle)).max())
    return referred(drive.loads.torque_at(0), heaviest), referred(drive.loads.input_torque, heaviest)


def drive_train(
    machine: Machine,
    loads: Loads,
    spec: MachineSpec,
    cycle: OutputCycle,
    motor: MotorDrive,
    drive: Drive,
    timing: InputTiming = IN_STEP,
) -> DriveTrain:
    """Lump a mechanism whose motor has this `drive`. In a machine, its input has this `timing` to the motor's gearbox."""
    motor, (at_rest, whole) = motor.reduced(timing.cycles), _torques_in_a_turn(drive, loads.angles, timing)
    output, *others = driven_coordinates(machine.module)
    paths = [
        lumped_path(machine, loads, each, motor, whole, spec.output_stiffness if each is output else None)
        for each in (output, *others)
    ]
    # The driven bodies are masses of their own, and so no part of the inertia that turns with the motor.
    bodies = {each.coordinate.body for each in paths}
    energy = sum(kinetic_energy(loads.kinetostatics.bodies[body], loads.inertias[body], 1.0).mean() for body in bodies)
    movement = max(
        np.ptp(cycle.position(np.linspace(each.start, each.end, 91) % (FULL_TURN + 1e-9))) for each in cycle.movements
    )
    return DriveTrain(
        machine=machine,
        loads=loads,
        cycle=cycle,
        motor=replace(motor, turning=motor.turning - 2 * float(energy)),
        paths=paths,
        band=spec.settling_band or float(f"{SETTLING_SHARE * movement:.2g}"),
        at_rest=at_rest,
        inertial=whole - at_rest,
        reduction=timing.cycles,
    )
