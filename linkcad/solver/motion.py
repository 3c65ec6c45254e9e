"""The motion of any mechanism's bodies against the input angle, and the lines of action of their contacts."""

import cmath
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from linkcad.solver.arrays import TURN, Floats, Points, floats, unit, wrap

FRAME = "frame"

# For each moving body, its origin and its rotation at the given input angles. A constant may be a scalar.
Poses = Callable[[Floats], Mapping[str, tuple[ArrayLike, ArrayLike]]]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False, kw_only=True)
class Push:
    """The action of a contact that can only push, and that is preloaded against others on the same follower."""

    lever: ArrayLike  # the torque on the follower, or the force along its slide, for each newton of the contact
    closing: ArrayLike  # the interference that it gains for each millimetre of the adjustment that sets the preload


@dataclass(frozen=True, eq=False, kw_only=True)
class LineOfAction:
    """The line of action along which a joint pushes its first part.

    For a roller, `point` is its centre, and `curvature` is that of the centre's path, positive where the track is
    convex. For other contacts, `curvature` is the sum of the curvatures of both surfaces.
    """

    point: ArrayLike  # a point on the line
    normal: ArrayLike  # the unit direction of the force
    curvature: ArrayLike = 0.0
    engaged: Mask | None = None  # when the joint acts, if it takes turns with another on the same body
    far_point: ArrayLike | None = None  # where a chain acts on the joint's second part
    push: Push | None = None  # if the contact can only push; it is then `engaged` while its track is in reach

    def moved(self, at: complex, turn: float) -> "LineOfAction":
        """The line of a contact after its mechanism has been turned about the origin, and then moved to `at`."""
        heading = cmath.exp(1j * turn)
        return replace(self, point=at + heading * np.asarray(self.point), normal=heading * np.asarray(self.normal))


@dataclass(frozen=True, eq=False, kw_only=True)
class Motion:
    """The poses of a mechanism's bodies and the lines of action of its contacts, as functions of the input angle.

    `touches` gives a line of action, by the joint's name, for each joint that is neither a pin nor a slide.
    """

    poses: Poses
    touches: Callable[[Floats], Mapping[str, LineOfAction]] = lambda _: {}
    input_range: tuple[float, float] = (0.0, TURN)
    refinement: int = 4  # samples of the loads for each row of the motion table
    # the input angles at which the loads are checked
    counted: Callable[[Floats], Mask] = lambda angle: np.ones(angle.shape, dtype=bool)
    exact_poses: Poses | None = None  # for drawing and sweeping, if `poses` are smoothed for the loads

    @cached_property
    def table_degrees(self) -> Floats:
        """The input angles of the motion table's rows, in degrees.

        Speeds are unbounded at the limits of a rocking input, so its table keeps half a degree inside them.
        """
        low, high = np.degrees(self.input_range)
        if high - low >= 360:
            return np.arange(361.0)
        degrees = np.arange(math.ceil(low + 0.5), math.floor(high - 0.5) + 1.0)
        return floats(degrees if len(degrees) >= 20 else np.linspace(low, high, 22)[1:-1])

    @cached_property
    def courses(self) -> "Trajectories":
        """The trajectory of every body over the cycle, preceded by the pose in which it is drawn."""
        low, high = self.input_range
        return posed(self.poses, np.append(rest_angle(low, high), np.linspace(low, high, 181)))

    @cached_property
    def samples(self) -> Floats:
        """The input angles for the loads, in radians."""
        rows = np.radians(self.table_degrees)
        places = np.arange(self.refinement * (len(rows) - 1) + 1) / self.refinement
        return floats(np.interp(places, np.arange(len(rows)), rows))


class _Poses(NamedTuple):
    """The fields of a trajectory: origins in the frame's coordinates, and rotations in radians."""

    origin: Points
    turn: Floats


class Trajectory(_Poses):
    """A body's origin and rotation at each of several input angles."""

    @cached_property
    def heading(self) -> Points:
        """The body's x axis, as unit vectors."""
        return unit(self.turn)

    def of(self, point: complex) -> Points:
        """The path, in the frame's coordinates, of a point that is fixed in the body."""
        return np.asarray(self.origin + self.heading * point) if point else self.origin

    def local(self, points: Points) -> Points:
        """Transform points of the frame, one for each input angle, to the body's coordinates."""
        return np.asarray((points - self.origin) * self.heading.conj())

    def seen_from(self, other: "Trajectory") -> "Trajectory":
        """This body's trajectory relative to another body."""
        return Trajectory(other.local(self.origin), self.turn - other.turn)

    def only(self, chosen: slice | Mask) -> "Trajectory":
        """The trajectory at the chosen input angles only."""
        return Trajectory(self.origin[chosen], self.turn[chosen])

    @cached_property
    def swing(self) -> float:
        """The angle between the body's least and greatest rotation."""
        turned = np.append(0, wrap(np.diff(self.turn)).cumsum())
        return float(turned.max() - turned.min())


Trajectories = dict[str, Trajectory]


def posed(poses: Poses, angles: Floats) -> Trajectories:
    """The trajectory of every body, including the frame, with constants expanded to full arrays."""
    zero = np.zeros(angles.shape)
    bodies = {FRAME: (0, 0), **poses(angles)}
    return {
        body: Trajectory(np.add(origin, zero, dtype=complex), floats(turn) + zero)
        for body, (origin, turn) in bodies.items()
    }


def rest_angle(low: float, high: float) -> float:
    """The input angle at which a machine is drawn: 0, or the middle of a range that does not hold 0."""
    return 0.0 if low <= 0 <= high else (low + high) / 2


def radians_per_second(speed: float) -> float:
    """Convert a speed from rev/min to rad/s."""
    return speed * TURN / 60
