"""A conveyor's closed chain in either layout: its dwell window, the timing of its drive, and the motion of its bodies."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.circuit import Circuit
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.loop import periodic, safest_window, window_angles
from linkcad.solver.arrays import TURN, Floats
from linkcad.solver.motion import LineOfAction, Motion

AnyCircuit = TypeVar("AnyCircuit", bound=Circuit)
BodyPoses = dict[str, tuple[ArrayLike, ArrayLike]]
SIGHTING = 0.3  # mm either way along the chain, when a pin of it is lined up with a hole by eye
EACH_DEGREE = np.linspace(0, TURN, 361)
_PHASES = np.arange(16) / 16


def _drag_poses(drag: DragLink, angle: Floats) -> BodyPoses:
    """The poses of the drag link's input arm and coupler.

    Like the crank's, the input's body points away from its pin.
    """
    first, second = drag.pins(angle)
    return {"input": (drag.axis, math.pi - angle), "drag_coupler": (first, np.angle(second - first))}


def best_phase(feed: ConveyorSolution, circuit: Circuit) -> tuple[float, float]:
    """The drive's phase for the least wander, in pitches, and the least wander at its worst phase, in mm.

    The chordal ripples of the sprockets add or cancel according to that phase.
    """
    rough = circuit.wander_by_phase(feed.dwell, _PHASES, math.radians(1))
    return feed.timing.phase % 1 if feed.timing else float(_PHASES[rough.argmin()]), float(rough.max())


@dataclass(frozen=True, eq=False, kw_only=True)
class ChainLayout(ABC, Generic[AnyCircuit]):
    """The closed chain of a conveyor, with its drive timed for the least wander of the working run in a dwell."""

    # The wheels in the order in which the chain meets them. The working run counts as one.
    course: ClassVar[tuple[str, ...]]
    pull: ClassVar[int]  # 1 if the springs pull the take-up along +x, and −1 if against it

    circuit: AnyCircuit
    window: Floats  # the input angles of the dwell over which the run moves least
    travel: Floats  # of the working run at those angles, with rigid links, mm
    mistimed_wander: float  # the least wander over any dwell with the drive at its worst timing, mm
    worst_wander: float  # the wander over `window` with the drive at its worst timing, mm
    mistiming: float  # the wander that an error in setting the timing adds, mm
    take_up: Floats  # the x of the take-up at each degree of the input, mm

    @classmethod
    def timed(cls, feed: ConveyorSolution, circuit: AnyCircuit, mistimed_wander: float) -> Self:
        """The layout of a closed circuit, with the window in which its run moves least under the load allowed for."""
        angles, count = window_angles(feed.dwell, math.radians(0.2))
        travel = circuit.travel(angles, circuit.phase)
        first = safest_window(travel + periodic(feed.deflection, angles), count)
        window, travel = angles[first : first + count], travel[first : first + count]
        wander, bent = float(np.ptp(travel)), periodic(feed.deflection, window)
        nearly = circuit.phase + np.array([[-SIGHTING], [SIGHTING]]) / circuit.pitch
        as_set = np.ptp(circuit.travel(window, nearly) + bent, axis=-1)
        each_degree = np.linspace(window[0], window[-1], math.ceil(math.degrees(feed.dwell)) + 1)
        at_any_timing = np.ptp(circuit.travel(each_degree, _PHASES[:, None]), axis=-1)
        return cls(
            circuit=circuit,
            window=window,
            travel=travel,
            mistimed_wander=max(wander, mistimed_wander),
            worst_wander=max(wander, float(at_any_timing.max())),
            mistiming=max(0.0, float(as_set.max() - np.ptp(travel + bent))),
            take_up=circuit.spans(EACH_DEGREE)["take_up"].wheel.centre.real,
        )

    @property
    def wander(self) -> float:
        """The peak-to-peak movement of the working run during the dwell, with rigid links, in mm."""
        return float(np.ptp(self.travel))

    @property
    def start(self) -> float:
        """The input angle at which the dwell starts, in degrees, above 0 and up to 360."""
        return round(math.degrees(self.window[0]), 9) % 360 or 360.0

    @cached_property
    def motion(self) -> Motion:
        """The motion of the bodies. The loads treat sprockets as circles. The crank's body points away from its pin."""
        return Motion(poses=self._smooth_poses, touches=self._strands, refinement=1, exact_poses=self._wheel_poses)

    @property
    def block_turn(self) -> float:
        """The angle of the take-up's block, whose +x points the way that the springs pull."""
        return 0.0 if self.pull > 0 else math.pi

    @property
    @abstractmethod
    def lengths(self) -> dict[str, float]:
        """The mean length of each strand, from the middle of the wheel that it leaves to the middle of the next."""

    @abstractmethod
    def _round_wheels(self, angle: Floats, arm: Floats, travel: Floats) -> BodyPoses:
        """The poses of the wheels that differ between the layouts, as circles, and those of the run and the block."""

    @abstractmethod
    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        """The line of action of each strand, by the wheel that it leaves and pulls forward."""

    def _smooth_poses(self, angle: Floats) -> BodyPoses:
        circuit, linkage = self.circuit, self.circuit.linkage
        loop, crank, arm = linkage.loop, linkage.crank_angle(angle), linkage.arm_angle(angle)
        links = linkage.fourbar.motion(-crank)
        travel = loop.step * angle / TURN + (loop.length(arm) - self._loop_at_zero)
        return {
            **(_drag_poses(linkage.drag, angle) if linkage.drag else {}),
            "crank": (0, math.pi - crank),
            "coupler": (links.crank_pin, links.coupler_angle),
            "rocker": (loop.ground, arm),
            "chain": (0, 0),
            "first_support": (loop.first_support, -travel / loop.radius),
            "drive": (circuit.drive, -angle / circuit.ratio),
            **self._round_wheels(angle, arm, travel),
        }

    @cached_property
    def _loop_at_zero(self) -> float:
        linkage = self.circuit.linkage
        return float(linkage.loop.length(linkage.arm_angle(0.0)))

    def _strands(self, angle: Floats) -> dict[str, LineOfAction]:
        return {f"{wheel}_strand": line for wheel, line in self._lines(angle).items()}

    def _wheel_poses(self, angle: Floats) -> BodyPoses:
        """The sprockets' poses with rigid links.

        A sprocket has a tooth on +x, so its first gap is half a pitch further round.
        """
        wheels = {name: span.wheel for name, span in self.circuit.spans(angle).items()}
        poses: BodyPoses = {"take_up_block": (wheels["take_up"].centre, self.block_turn)}
        return poses | {name: (wheel.centre, wheel.angle + math.pi / wheel.teeth) for name, wheel in wheels.items()}
