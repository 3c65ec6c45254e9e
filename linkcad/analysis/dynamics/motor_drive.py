"""The motor and its gearbox as the input shaft feels them, and the speed fluctuation that they leave."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from linkcad.analysis.loads.motor import GEARBOX_EFFICIENCY, Drive
from linkcad.solver.arrays import TURN
from linkcad.solver.motion import radians_per_second
from linkcad.solver.vibration import MotorLine
from linkcad.standards.gearmotors import SYNCHRONOUS, Gearmotor, Motor, motor_of

GEARBOX_BACKLASH = math.radians(20 / 60)  # the whole play at the output of an ordinary gearbox
GEARBOX_WIND_UP = math.radians(0.5)  # of a gearbox with its coupling or its torque arm's bush, under its rated torque
_ASSUMED_SERVICE_FACTOR = 1.5  # the rated torque of the user's own gearbox, over that which its motor gives


@dataclass(frozen=True, kw_only=True)
class MotorDrive:
    """All that lies between the mains and a mechanism's input shaft. Torques are in N·m, and inertias in kg·m².

    All figures are referred to that shaft.
    """

    motor: Motor
    ratio: float
    efficiency: float
    rated: float  # the gearbox's rated output torque
    is_assumed: bool  # whether the user supplies it, so that this is only the usual one
    turning: float  # the inertia on the input shaft besides the rotor's: the machine's own mean, and any flywheel
    backlash: float = GEARBOX_BACKLASH  # the whole play of the gearbox and of any transmissions, radians
    transmissions: float = 0.0  # their compliance, rad/(N·m)
    wind_up: float = GEARBOX_WIND_UP  # of the gearbox under its rated torque, radians

    def reduced(self, ratio: int) -> "MotorDrive":
        """The same drive, referred to a shaft that turns `ratio` times more slowly."""
        return replace(
            self,
            ratio=self.ratio * ratio,
            rated=self.rated * ratio,
            turning=self.turning * ratio**2,
            backlash=self.backlash / ratio,
            transmissions=self.transmissions / ratio**2,
            wind_up=self.wind_up / ratio,
        )

    @property
    def compliance(self) -> float:
        """The wind-up from the rotor to the input shaft, in rad/(N·m)."""
        return self.wind_up / self.rated + self.transmissions

    @property
    def motor_torque(self) -> float:
        """The motor's rated torque, referred to the input shaft without losses."""
        return self.motor.torque * self.ratio

    def line(self, scale: float = 1.0) -> MotorLine:
        """The motor's equation, with torques in 1 / `scale` N·m."""
        slip = radians_per_second(SYNCHRONOUS - self.motor.speed) / self.ratio
        inertia = self.motor.rotor * self.ratio**2 + self.turning
        return MotorLine(inertia=scale * inertia, droop=scale * self.motor_torque / slip, efficiency=self.efficiency)

    def speed_variation(self, drive: Drive) -> float:
        """The range of the input's speed over its mean, with rigid parts, from the motor's response to each harmonic."""
        line, rate = self.line(), drive.loads.rate
        harmonics = np.fft.rfft(line.behind_gearbox(drive.torque))
        impedance = line.droop + 1j * np.arange(len(harmonics)) * rate / drive.cycles * line.inertia
        return float(np.ptp(np.fft.irfft(harmonics / impedance)) / rate)

    def flywheel_for(self, drive: Drive, fluctuation: float) -> float:
        """The inertia to add on the input shaft for this coefficient of speed fluctuation."""

        def excess(added: float) -> float:
            return replace(self, turning=self.turning + added).speed_variation(drive) - fluctuation

        enough = 4 * drive.flywheel(fluctuation) / self.efficiency
        while excess(enough) > 0:
            enough *= 2
        return float(brentq(excess, 0, enough, rtol=1e-6)) if excess(0) > 0 else 0.0


def motor_drive(drive: Drive, gearmotor: Gearmotor | None, turning: float) -> MotorDrive | None:
    """The design's gearmotor, or else the standard motor for this `drive`. None if the input only rocks, or none will do."""
    speed = drive.loads.rate * 60 / TURN
    if gearmotor:
        ratio, efficiency, rated = gearmotor.ratio, gearmotor.efficiency(speed), gearmotor.rated_torque(speed)
        return MotorDrive(
            motor=gearmotor.motor, ratio=ratio, efficiency=efficiency, rated=rated, is_assumed=False, turning=turning
        )
    if not (drive.turns and drive.motor):
        return None
    motor = motor_of(drive.motor)
    ratio = motor.speed / speed
    rated = _ASSUMED_SERVICE_FACTOR * motor.torque * ratio * GEARBOX_EFFICIENCY
    return MotorDrive(
        motor=motor, ratio=ratio, efficiency=GEARBOX_EFFICIENCY, rated=rated, is_assumed=True, turning=turning
    )
