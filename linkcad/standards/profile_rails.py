"""Profile rail guides with recirculating balls: HIWIN's series MGN and HGH, whose sizes most makers share."""

import math
from dataclasses import dataclass

from linkcad.messages.text import Message
from linkcad.standards.designations import BoughtKind, Designation, size_of
from linkcad.standards.fasteners import Screw, screw_near

RATED_TRAVEL = 50e6  # the travel for which the dynamic load ratings hold, mm
TOP_SPEED, TOP_ACCELERATION = 3.0, 250.0  # of a preloaded carriage, in m/s and m/s²
PLAY = 0.005  # of a carriage whose very light preload has worn off, either way, mm
BALL_TRACK = 0.65  # the share of a carriage's length over which its balls bear
# The running parallelism of the normal accuracy class, in mm, by the greatest length of rail.
_PARALLELISM = {50: 0.012, 80: 0.013, 125: 0.014, 200: 0.015, 250: 0.016, 315: 0.017, 400: 0.018, 500: 0.019,
                630: 0.02, 800: 0.022, 1200: 0.025, math.inf: 0.032}  # fmt: skip


@dataclass(frozen=True)
class ProfileRail:
    """A size of rail, which is cut to length. Sizes are in mm."""

    name: str
    width: float
    height: float
    pitch: float  # of its holes
    end: float  # the standard distance from each end to the nearest hole
    thread: float  # the diameter of its screws
    hole: float
    counterbore: float
    counterbore_depth: float

    @property
    def screw(self) -> Screw:
        return screw_near(self.thread)

    def length_for(self, needed: float) -> float:
        """The shortest length from `needed` up that has two holes or more, and the standard distance at both ends."""
        return 2 * self.end + self.pitch * max(1, math.ceil((needed - 2 * self.end) / self.pitch - 1e-9))

    def holes(self, length: float) -> list[float]:
        """The distance of each hole from the first end of a rail of this length."""
        return [self.end + n * self.pitch for n in range(1 + round((length - 2 * self.end) / self.pitch))]

    def designation(self, length: float) -> Designation:
        """Designate a rail of this length, with the distances from its ends to their nearest holes."""
        phrase = Message("{}, class C, length {}, both end distances {}", self.name, size_of(length), size_of(self.end))
        sizes = self.width, self.height, length
        return Designation(f"Profile rail {phrase}", kind=BoughtKind.PROFILE_RAIL, sizes=sizes, phrase=phrase)


@dataclass(frozen=True)
class Carriage:
    """A ball carriage. Sizes are in mm, forces in N and moments in N·m."""

    name: str
    rail: ProfileRail
    height: float  # from the rail's base to the carriage's top
    gap: float  # from the rail's base to the carriage's underside
    width: float
    length: float
    across: float  # the spacing of its four tapped holes
    along: float
    thread: float
    thread_depth: float
    dynamic_rating: float
    static_rating: float
    roll_rating: float  # the static moment about the direction of travel
    tilt_rating: float  # the static moment in pitch, and that in yaw
    mass: float  # kg

    @property
    def screw(self) -> Screw:
        return screw_near(self.thread)

    @property
    def miniature(self) -> bool:
        """Whether it is of the miniature series, which alone is also sold in stainless steel."""
        return self.name.startswith("MGN")

    @property
    def height_tolerance(self) -> float:
        return 0.04 if self.miniature else 0.1

    @property
    def seal_drag(self) -> float:
        """The drag of its two end seals, in N."""
        return 0.5 if self.miniature else 0.16 * self.rail.width

    @property
    def designation(self) -> Designation:
        phrase = Message("{}, class C, preload Z0, with end seals", self.name)
        sizes = self.rail.width, self.height
        return Designation(f"Carriage {phrase}", kind=BoughtKind.CARRIAGE, sizes=sizes, phrase=phrase)


_MGN9, _MGN12, _MGN15, _HG15, _HG20, _HG25 = (
    ProfileRail("MGNR9R", 9, 6.5, 20, 7.5, 3, 3.5, 6, 3.5),
    ProfileRail("MGNR12R", 12, 8, 25, 10, 3, 3.5, 6, 4.5),
    ProfileRail("MGNR15R", 15, 10, 40, 15, 3, 3.5, 6, 4.5),
    ProfileRail("HGR15R", 15, 15, 60, 20, 4, 4.5, 7.5, 5.3),
    ProfileRail("HGR20R", 20, 17.5, 60, 20, 5, 6, 9.5, 8.5),
    ProfileRail("HGR25R", 23, 22, 60, 20, 6, 7, 11, 9),
)
# A follower loads its carriage mostly by moments, so the short miniature carriages are left out.
CARRIAGES = (
    Carriage("MGN9H", _MGN9, 10, 2, 20, 39.9, 15, 16, 3, 3, 2550, 4020, 19.6, 18.62, 0.026),
    Carriage("MGN12H", _MGN12, 13, 3, 27, 45.4, 20, 20, 3, 3.5, 3720, 5880, 38.22, 36.26, 0.054),
    Carriage("MGN15H", _MGN15, 16, 4, 32, 58.8, 25, 25, 3, 4, 6370, 9110, 73.5, 57.82, 0.092),
    Carriage("HGH15CA", _HG15, 28, 4.3, 34, 61.4, 26, 26, 4, 5, 14700, 23470, 120, 100, 0.18),
    Carriage("HGH20CA", _HG20, 30, 4.6, 44, 77.5, 32, 36, 5, 6, 27100, 36680, 270, 200, 0.3),
    Carriage("HGH25CA", _HG25, 40, 5.5, 48, 84, 35, 35, 6, 8, 34900, 52820, 420, 330, 0.51),
)


def running_parallelism(length: float) -> float:
    """How far a carriage may stray sideways along a rail of this length, in mm."""
    return next(error for most, error in _PARALLELISM.items() if length <= most)


def load_factor(speed: float) -> float:
    """The makers' factor on a carriage's load for shock and vibration, by its greatest speed in m/s."""
    return 1.2 if speed <= 0.25 else 1.5 if speed <= 1 else 2.0 if speed <= 2 else 3.5
