"""Laying out the whole chain: drive, take-up and working run, with an even number of links."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import SpecError
from linkcad.solver.arrays import TURN, Floats, unit
from linkcad.solver.conveyor.circuit import Circuit
from linkcad.solver.conveyor.linkage import Feed
from linkcad.solver.conveyor.loop import least_spread, window_angles
from linkcad.solver.motion import Motion, Touch
from linkcad.spec.conveyor import ConveyorSpec

FEWEST_DRIVE_TEETH = 14
_PHASES = np.arange(16) / 16
# The wheels in the order in which the chain meets them. The working run counts as one.
COURSE = ("head_support", "run", "first_support", "deflector", "second_support", "tail", "drive", "take_up")


def drive_teeth(spec: ConveyorSpec, feed: Feed) -> int:
    """By default a whole number of steps, so that the same teeth meet the same links in every turn."""
    links, others = spec.step_links, feed.teeth.count
    count = spec.drive_teeth or links * math.ceil(max(others, FEWEST_DRIVE_TEETH) / links)
    if count < others:
        least = links * math.ceil(others / links)
        raise SpecError(
            f"drive_teeth = {count}: fewer than the others have. Use {least} or more.", hints=[{"drive_teeth": least}]
        )
    return count


def take_up_start(feed: Feed, teeth_of_drive: int) -> float:
    """How far the take-up must stay from the head support, to clear it and the drive by two pitches."""
    radius, pitch = feed.linkage.loop.radius, feed.teeth.chain.pitch
    between = radius + max(pitch / (2 * math.sin(math.pi / teeth_of_drive)), radius)
    return math.sqrt((between + 2 * pitch) ** 2 - between**2)


@dataclass(frozen=True, eq=False, kw_only=True)
class Chainway:
    """The closed chain, timed for the least wander.

    `travel` is that of the run with rigid links, at the crank angles of its stillest `window`. `mistimed_wander` is
    the wander with the drive at its worst timing, and `take_up` the x of the take-up at each degree.
    """

    circuit: Circuit
    window: Floats
    travel: Floats
    mistimed_wander: float
    take_up: Floats

    @property
    def wander(self) -> float:
        return float(np.ptp(self.travel))

    @cached_property
    def motion(self) -> Motion:
        """For the loads, sprockets are circles. The crank's body points away from its pin."""
        return Motion(poses=self._smooth_poses, touches=self._strands, refinement=1, exact_poses=self._wheel_poses)

    def _smooth_poses(self, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        circuit, linkage = self.circuit, self.circuit.linkage
        loop, links, arm = linkage.loop, linkage.fourbar.motion(-angle), linkage.arm_angle(angle)
        fall, _, straight, _ = loop.strands(arm)
        fed, stored = loop.step * angle / TURN, loop.length(arm) - self._loop_at_zero
        travel, take_up = fed + stored, self.take_up[0] - stored / 2 + 1j * circuit.take_up_height
        return {
            "crank": (0, math.pi - angle),
            "coupler": (links.crank_pin, links.coupler_angle),
            "rocker": (loop.ground, arm),
            "chain": (0, 0),
            "head_support": (circuit.head, -travel / loop.radius),
            "run": (circuit.head + 1j * loop.radius + travel, 0),
            "first_support": (loop.first_support, -travel / loop.radius),
            "deflector": (loop.deflector(arm), (travel - straight) / loop.radius - 2 * fall),
            "second_support": (loop.second_support, -fed / loop.radius),
            "tail": (circuit.tail, -fed / loop.radius),
            "drive": (circuit.drive, -angle / circuit.ratio),
            "take_up": (take_up, (fed + stored / 2) / loop.radius),
            "take_up_block": (take_up, 0),
        }

    @cached_property
    def _loop_at_zero(self) -> float:
        linkage = self.circuit.linkage
        return float(linkage.loop.length(linkage.arm_angle(0.0)))

    def _strands(self, angle: Floats) -> dict[str, Touch]:
        """Each strand is named after the wheel that it leaves, and pulls that wheel forward."""
        circuit, loop = self.circuit, self.circuit.linkage.loop
        fall, rise, _, _ = loop.strands(circuit.linkage.arm_angle(angle))
        take_up = np.asarray(self._smooth_poses(angle)["take_up"][0])
        up, up_on_drive = 1j * loop.radius, 1j * circuit.drive_teeth * circuit.pitch / TURN
        strands = {
            "head_support": Touch(point=circuit.head + up, normal=1),
            "run": Touch(point=loop.first_support + up, normal=1),
            "first_support": Touch(point=loop.first_support + up * unit(-fall), normal=unit(-fall)),
            "deflector": Touch(point=loop.second_support + up * unit(rise), normal=unit(rise)),
            "second_support": Touch(point=loop.second_support + loop.radius, normal=-1j),
            "tail": Touch(point=circuit.tail - up, normal=-1, far_point=circuit.drive - up_on_drive),
            "drive": Touch(point=circuit.drive + up_on_drive, normal=1, far_point=take_up - up),
            "take_up": Touch(point=take_up + up, normal=-1),
        }
        return {f"{wheel}_strand": line for wheel, line in strands.items()}

    def _wheel_poses(self, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        """With rigid links. A sprocket has a tooth on +x, so its first gap is half a tooth round."""
        wheels = {name: span.wheel for name, span in self.circuit.spans(angle).items()}
        poses: dict[str, tuple[ArrayLike, ArrayLike]] = {"take_up_block": (wheels["take_up"].centre, 0)}
        return poses | {name: (wheel.centre, wheel.angle + math.pi / wheel.teeth) for name, wheel in wheels.items()}


@lru_cache(maxsize=16)
def lay_chain(feed: Feed, teeth_of_drive: int, head: float) -> Chainway:
    """`head` is the x of the support at the start of the working run.

    The ripples of the polygons add or cancel according to how the drive is timed to the crank, so that is chosen.
    """
    circuit = Circuit(
        linkage=feed.linkage,
        pitch=feed.teeth.chain.pitch,
        teeth=feed.teeth.count,
        drive_teeth=teeth_of_drive,
        head=complex(head, feed.linkage.loop.first_support.imag),
        links=0,
    )
    rough = circuit.wander_by_phase(feed.dwell, _PHASES, math.radians(1))
    circuit = replace(circuit, phase=float(_PHASES[rough.argmin()]))
    angles, count = window_angles(feed.dwell, math.radians(0.2))
    travel = circuit.travel(angles, circuit.phase)
    wander, start = least_spread(travel, count)

    turn = np.linspace(0, TURN, 361)
    needed = float(circuit.links_needed(turn, head + take_up_start(feed, teeth_of_drive)).max())
    circuit = replace(circuit, links=2 * math.ceil(needed / 2))
    return Chainway(
        circuit=circuit,
        window=angles[start : start + count],
        travel=travel[start : start + count],
        mistimed_wander=max(wander, float(rough.max())),
        take_up=circuit.spans(turn)["take_up"].wheel.centre.real,
    )
