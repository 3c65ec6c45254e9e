"""A chain that a linkage deflects, in either layout: the timing of its drive, and the motion of the linkage."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from linkcad.kinds.conveyor.solver.chain import BodyPoses, ChainLayout
from linkcad.kinds.conveyor.solver.circuit import EACH_DEGREE, Circuit
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.linkage_circuits import LinkageCircuit
from linkcad.kinds.conveyor.solver.loop import periodic, safest_window, window_angles
from linkcad.solver.arrays import TURN, Floats

Deflected = TypeVar("Deflected", bound=LinkageCircuit)
SIGHTING = 0.3  # mm either way along the chain, when a pin of it is lined up with a hole by eye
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
class LinkageChain(ChainLayout[Deflected]):
    """A deflected chain, with its drive timed for the least wander. The crank's body points away from its pin."""

    mistimed_wander: float  # the least wander over any dwell with the drive at its worst timing, mm
    worst_wander: float  # the wander over `window` with the drive at its worst timing, mm
    mistiming: float  # the wander that an error in setting the timing adds, mm

    @classmethod
    def timed(cls, feed: ConveyorSolution, circuit: Deflected, mistimed_wander: float) -> Self:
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

    @abstractmethod
    def _round_wheels(self, angle: Floats, arm: Floats, travel: Floats) -> BodyPoses:
        """The poses of the wheels that differ between the layouts, as circles, and those of the run and the block."""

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
