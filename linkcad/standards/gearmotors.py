"""Worm gearmotors: hollow-shaft boxes of the NMRV pattern with their torque arms, and four-pole motors of IEC frames."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from linkcad.standards.fasteners import Washer

MAINS, SYNCHRONOUS = 50.0, 1500.0  # the frequency in Hz, and the speed in rev/min of a four-pole field at it
RATED_WORM_SPEED = 1400.0  # for which the boxes are rated, rev/min
# The range of the worm's speed, rev/min. Below it a motor's own fan cools too little, and above it the motor's field is weak.
SLOWEST_WORM, FASTEST_WORM = 700.0, 1800.0
_COOLED_AT_SLOWEST = 0.8  # the share of its rated torque that a motor gives steadily at the slowest speed
RATIOS = (5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100)
_FROM_REST = dict(zip(RATIOS, (74, 70, 66, 59, 55, 51, 44, 39, 35, 32, 27, 23), strict=True))  # of size 050, %


@dataclass(frozen=True)
class Motor:
    """A four-pole induction motor for 50 Hz, with a B14 face. Its envelope is in mm, without the terminal box."""

    power: float  # kW
    frame: str
    speed: float  # at the rated power, rev/min
    diameter: float
    length: float
    mass: float  # kg
    rotor: float  # the rotor's inertia, kg·m²

    @property
    def height(self) -> int:
        """The frame size, which sets the flange and the shaft."""
        return int(self.frame.rstrip("ABLMS"))

    @property
    def torque(self) -> float:
        """The rated torque, in N·m."""
        return 30_000 * self.power / (math.pi * self.speed)

    def peak_share(self, speed: float) -> float:
        """The share of its torque that an inverter keeps at a speed in rev/min. Above the rated one, the power is constant."""
        return min(1.0, self.speed / speed)

    def steady_torque(self, speed: float) -> float:
        """The torque in N·m that does not overheat the motor at a speed in rev/min."""
        slowed = min(1.0, max(0.0, (self.speed - speed) / (self.speed - SLOWEST_WORM)))
        return self.torque * self.peak_share(speed) * (1 - (1 - _COOLED_AT_SLOWEST) * slowed)

    def slip(self, torque: float) -> float:
        """The lag behind the field in rev/min, which is in proportion to the torque in N·m."""
        return (SYNCHRONOUS - self.speed) * torque / self.torque


MOTORS = {
    row[0]: Motor(*row)
    for row in (
        (0.06, "56A", 1332, 110, 175, 3.0, 1.5e-4),
        (0.09, "56B", 1346, 110, 175, 3.4, 1.5e-4),
        (0.12, "63A", 1355, 122, 195, 4.0, 3e-4),
        (0.18, "63B", 1393, 122, 195, 4.5, 4e-4),
        (0.25, "71A", 1370, 138, 220, 6.0, 5e-4),
        (0.37, "71B", 1366, 138, 220, 6.5, 8e-4),
        (0.55, "80A", 1391, 156, 255, 9.0, 18e-4),
        (0.75, "80B", 1413, 156, 255, 10.5, 21e-4),
        (1.1, "90S", 1362, 176, 270, 13.0, 24e-4),
        (1.5, "90L", 1413, 176, 295, 15.5, 30e-4),
        (2.2, "100LA", 1431, 196, 325, 21.0, 54e-4),
        (3.0, "100LB", 1418, 196, 325, 24.0, 67e-4),
        (4.0, "112M", 1453, 220, 340, 30.0, 95e-4),
    )
}


def motor_of(power: float) -> Motor:
    """The motor of a standard power in kW. Beyond the table, only its speed and its rotor are estimated, from the largest."""
    largest = MOTORS[max(MOTORS)]
    return MOTORS.get(power) or replace(largest, power=power, rotor=largest.rotor * (power / largest.power) ** 1.3)


@dataclass(frozen=True)
class TorqueArm:
    """The stock torque arm of a box: a plate on its side face, with a rubber bush in its eye. Sizes are in mm."""

    length: float  # from the output's axis to the bush's
    thickness: float
    eye: float  # the radius of the plate round the bush
    bore: float  # of the bush
    width: float  # of the bush


@dataclass(frozen=True)
class WormBox:
    """One size of worm gearbox. Sizes are in mm."""

    size: int  # the distance from the output's axis to the worm's
    bore: float  # of the hollow shaft
    hollow: float  # the length of the hollow shaft
    length: float  # of the body, along the worm
    height: float
    under: float  # from the output's axis to the side of the body that is away from the worm
    flange: float  # from the output's axis to the motor's face
    mass: float  # with the torque arm, kg
    arm: TorqueArm
    washer: Washer  # that holds the box on its shaft
    thread_depth: float  # of the centre hole for that washer's screw
    frames: tuple[int, int]  # the least and the greatest frame size of its motor
    # the rated output torque in N·m and the efficiency in %, by ratio
    ratings: Mapping[float, tuple[float, float]] = field(compare=False, repr=False)

    @property
    def name(self) -> str:
        return f"NMRV {self.size:03}"

    @property
    def motors(self) -> list[Motor]:
        return [motor for motor in MOTORS.values() if self.frames[0] <= motor.height <= self.frames[1]]

    def ratio_for(self, speed: float) -> float | None:
        """The ratio that runs the worm nearest its rated speed for an output `speed` in rev/min, if any keeps it in range."""
        within = (ratio for ratio in self.ratings if SLOWEST_WORM <= ratio * speed <= FASTEST_WORM)
        return min(within, key=lambda ratio: abs(math.log(ratio * speed / RATED_WORM_SPEED)), default=None)


def _ratings(first: float, torques: tuple[int, ...], efficiencies: tuple[int, ...]) -> dict[float, tuple[float, float]]:
    return dict(zip(RATIOS[RATIOS.index(first) :], zip(torques, efficiencies, strict=True), strict=False))


_M5, _M6, _M10 = (Washer("ISO 7094", *row) for row in ((5, 5.5, 18, 2), (6, 6.6, 22, 2), (10, 11, 34, 3)))
WORM_BOXES = {
    box.size: box
    for box in (
        WormBox(30, 14, 63, 80, 97, 40, 55, 1.4, TorqueArm(85, 4, 15, 8, 14), _M5, 12.5, (56, 63), _ratings(
            5, (18, 20, 21, 21, 19, 20, 22, 20, 19, 17, 15), (86, 85, 84, 79, 75, 72, 67, 62, 58, 55, 48))),
        WormBox(40, 18, 78, 100, 121.5, 50, 70, 2.6, TorqueArm(100, 4, 18, 10, 14), _M6, 16, (63, 71), _ratings(
            5, (41, 44, 45, 45, 40, 38, 48, 42, 39, 36, 33, 31), (88, 86, 84, 81, 78, 74, 70, 65, 60, 58, 52, 46))),
        WormBox(50, 25, 92, 120, 144, 60, 80, 3.8, TorqueArm(100, 4, 18, 10, 14), _M10, 22, (63, 80), _ratings(
            5, (75, 79, 82, 82, 72, 70, 88, 76, 72, 69, 60, 56), (89, 87, 85, 82, 79, 76, 72, 67, 63, 60, 54, 49))),
        WormBox(63, 25, 112, 144, 174, 72, 95, 6.8, TorqueArm(150, 6, 18, 10, 14), _M10, 22, (71, 90), _ratings(
            7.5, (144, 148, 154, 136, 135, 166, 142, 136, 126, 118, 116), (88, 86, 84, 81, 78, 75, 70, 66, 63, 57, 52))),
        WormBox(75, 28, 120, 172, 205, 86, 113, 9.7, TorqueArm(200, 6, 30, 20, 25), _M10, 22, (80, 112), _ratings(
            7.5, (219, 238, 249, 224, 200, 269, 235, 212, 210, 190, 175), (89, 87, 84, 83, 80, 77, 73, 69, 66, 60, 56))),
    )
}  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Gearmotor:
    """A worm box of one ratio with its motor. Each `speed` is the output's, in rev/min."""

    box: WormBox
    ratio: float
    motor: Motor
    rating_share: float = 1.0  # of the catalogue's torque, which the form for its surroundings keeps

    @property
    def mass(self) -> float:
        """The mass, in kg."""
        return self.box.mass + self.motor.mass

    @property
    def off_axis(self) -> float:
        """The distance of the centre of mass from the output's axis, in mm."""
        middle = complex(self.box.flange + self.motor.length / 2, self.box.size)
        return abs(self.motor.mass * middle + self.box.mass * 0.5j * self.box.size) / self.mass

    @property
    def catalogue_torque(self) -> float:
        """The rated output torque of the ordinary form at the rated speed, in N·m."""
        return self.box.ratings[self.ratio][0]

    def rated_torque(self, speed: float) -> float:
        """The rated output torque in N·m. It falls above the rated speed, and its rise below that is not counted on."""
        return self.rating_share * self.catalogue_torque * math.sqrt(min(1.0, RATED_WORM_SPEED / (self.ratio * speed)))

    @property
    def starting_efficiency(self) -> float:
        """The efficiency from rest: that of size 050, and less for a box that runs with less than that one."""
        own, middle = (box.ratings[self.ratio][1] for box in (self.box, WORM_BOXES[50]))
        return _FROM_REST[self.ratio] / 100 * min(1.0, own / middle)

    def efficiency(self, speed: float) -> float:
        """The running efficiency. Below the rated speed it falls towards that from rest, as the oil film thins."""
        film, resting = min(1.0, self.ratio * speed / RATED_WORM_SPEED) ** 0.3, self.starting_efficiency
        return float(resting + film * (self.box.ratings[self.ratio][1] / 100 - resting))

    def at_motor(self, torque: float, speed: float) -> float:
        """The motor's torque for this one at the output, in N·m."""
        return torque / (self.ratio * self.efficiency(speed))

    def mains_speed(self, torque: float) -> float:
        """The output's speed straight from the mains, under a mean `torque` in N·m."""
        return (SYNCHRONOUS - self.motor.slip(self.at_motor(torque, self.motor.speed / self.ratio))) / self.ratio

    def frequency(self, torque: float, speed: float) -> float:
        """The frequency in Hz at which an inverter without slip compensation gives this speed under a mean `torque`."""
        return MAINS * (self.ratio * speed + self.motor.slip(self.at_motor(torque, speed))) / SYNCHRONOUS
