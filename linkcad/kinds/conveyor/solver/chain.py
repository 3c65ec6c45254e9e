"""A conveyor's closed chain in any layout: its dwell window, and the motion of its bodies."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.circuit import Circuit
from linkcad.solver.arrays import Floats
from linkcad.solver.motion import LineOfAction, Motion

AnyCircuit = TypeVar("AnyCircuit", bound=Circuit)
BodyPoses = dict[str, tuple[ArrayLike, ArrayLike]]


@dataclass(frozen=True, eq=False, kw_only=True)
class ChainLayout(ABC, Generic[AnyCircuit]):
    """The closed chain of a conveyor, with the dwell of its working run."""

    # The wheels in the order in which the chain meets them. The working run counts as one.
    course: ClassVar[tuple[str, ...]]
    pull: ClassVar[int]  # 1 if the springs pull the take-up along +x, and −1 if against it

    circuit: AnyCircuit
    window: Floats  # the input angles of the dwell over which the run moves least
    travel: Floats  # of the working run at those angles, with rigid links, mm
    take_up: Floats  # the x of the take-up at each degree of the input, mm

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
        """The motion of the bodies. The loads treat sprockets as circles."""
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
    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        """The line of action of each strand, by the wheel that it leaves and pulls forward."""

    @abstractmethod
    def _smooth_poses(self, angle: Floats) -> BodyPoses:
        """The poses of all the bodies, with the sprockets as circles."""

    def _strands(self, angle: Floats) -> dict[str, LineOfAction]:
        return {f"{wheel}_strand": line for wheel, line in self._lines(angle).items()}

    def _wheel_poses(self, angle: Floats) -> BodyPoses:
        """The sprockets' poses with rigid links.

        A sprocket has a tooth on +x, so its first gap is half a pitch further round.
        """
        wheels = {name: span.wheel for name, span in self.circuit.spans(angle).items()}
        poses: BodyPoses = {"take_up_block": (wheels["take_up"].centre, self.block_turn)}
        return poses | {name: (wheel.centre, wheel.angle + math.pi / wheel.teeth) for name, wheel in wheels.items()}
