"""The chain of the outer layout, whose return run rises from the drive to the take-up at the start of the working run."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.chain import EACH_DEGREE, BodyPoses, ChainLayout, best_phase
from linkcad.kinds.conveyor.solver.circuit import OuterCircuit, circuit_for
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.memo import memoised
from linkcad.solver.arrays import TURN, Floats, floats, unit
from linkcad.solver.motion import LineOfAction

_NEWTON_STEPS = 6


def return_run(drive: tuple[complex, float], take_up: tuple[ArrayLike, float]) -> tuple[Floats, Floats]:
    """The heading and the length of the strand between two wheels, each an axis and a radius. A level one heads at −π."""
    between, step = np.asarray(take_up[0]) - drive[0], take_up[1] - drive[1]
    length = np.sqrt(np.abs(between) ** 2 - step**2)
    return floats(np.angle(-between) - math.pi + np.arctan2(step, length)), floats(length)


@dataclass(frozen=True, eq=False, kw_only=True)
class OuterChain(ChainLayout[OuterCircuit]):
    """A chain round the outside of four shafts."""

    course = "take_up", "run", "first_support", "deflector", "drive"
    pull = -1

    @cached_property
    def take_up_radius(self) -> float:
        return self.circuit.radius_of(self.circuit.take_up_teeth)

    @cached_property
    def mean_drive_radius(self) -> float:
        return self.circuit.drive_teeth * self.circuit.pitch / TURN

    def return_run(self, take_up: ArrayLike) -> tuple[Floats, Floats]:
        """The heading and the length of the return run, with the take-up at this x."""
        axis = floats(take_up) + 1j * self.circuit.take_up_height
        return return_run((self.circuit.drive, self.mean_drive_radius), (axis, self.take_up_radius))

    @property
    def drive_wrap(self) -> float:
        """The least angle of wrap on the drive."""
        linkage = self.circuit.linkage
        arriving = linkage.loop.strands(linkage.arm_angle(EACH_DEGREE))[1]
        return float((arriving - self.return_run(self.take_up)[0]).min())

    @property
    def lengths(self) -> dict[str, float]:
        linkage, take_up = self.circuit.linkage, float(self.take_up.mean())
        arm, run = np.array(linkage.arm_range()), linkage.loop.first_support.real - take_up
        to_deflector = float(linkage.loop.strands(arm)[2].mean()) + linkage.loop.radius
        return {
            "take_up": run / 2,
            "run": run / 2,
            "first_support": to_deflector,
            "deflector": float(linkage.loop.length(arm).mean()) - to_deflector,
            "drive": float(self.return_run(take_up)[1]) + math.pi * self.take_up_radius,
        }

    def _slack_length(self, take_up: Floats) -> Floats:
        """The length of chain from the drive round the take-up to M, up to a constant."""
        heading, straight = self.return_run(take_up)
        return straight + (self.take_up_radius - self.mean_drive_radius) * heading - take_up

    def _take_up_at(self, stored: Floats) -> Floats:
        """The x of the take-up when the loop is longer by `stored` than at angle zero."""
        place = np.full_like(stored, self.take_up[0])
        wanted = self._slack_length(place) - stored
        for _ in range(_NEWTON_STEPS):
            place = place + (self._slack_length(place) - wanted) / (1 - np.cos(self.return_run(place)[0]))
        return place

    def _round_wheels(self, angle: Floats, arm: Floats, travel: Floats) -> BodyPoses:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        place = self._take_up_at(loop.length(arm) - self._loop_at_zero)
        take_up = place + 1j * circuit.take_up_height
        return {
            "run": (complex(circuit.head.real, loop.first_support.imag + loop.radius) + travel, 0),
            "deflector": (loop.deflector(arm), (loop.strands(arm)[2] - travel) / loop.radius),
            "take_up": (take_up, (place - self.take_up[0] - travel) / self.take_up_radius),
            "take_up_block": (take_up, self.block_turn),
        }

    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        arm = circuit.linkage.arm_angle(angle)
        fall, rise, _, _ = loop.strands(arm)
        take_up = self._take_up_at(loop.length(arm) - self._loop_at_zero)
        back, up = unit(self.return_run(take_up)[0]), 1j * loop.radius
        return {
            "take_up": LineOfAction(point=take_up + 1j * loop.first_support.imag + up, normal=1),
            "run": LineOfAction(point=loop.first_support + up, normal=1),
            "first_support": LineOfAction(point=loop.first_support + up * unit(-fall), normal=unit(-fall)),
            "deflector": LineOfAction(point=loop.deflector(arm) + up * unit(rise), normal=unit(rise)),
            "drive": LineOfAction(point=circuit.drive + 1j * self.mean_drive_radius * back, normal=back),
        }


@memoised(64)
def lay_outer_chain(feed: ConveyorSolution, *, head: float, take_up_teeth: int, multiple: int) -> OuterChain:
    """Lay out the closed chain, with a number of links that is even and divisible by `multiple`.

    `head` is the greatest x that the take-up may reach.
    """
    pitch, teeth = feed.teeth.chain.pitch, feed.teeth.count
    circuit = circuit_for(feed.linkage, pitch, teeth, feed.drive_teeth, head=head, take_up_teeth=take_up_teeth)
    assert isinstance(circuit, OuterCircuit)
    phase, mistimed = best_phase(feed, circuit)
    circuit, period = replace(circuit, phase=phase), math.lcm(2, multiple)
    links = period * math.ceil(float(circuit.links_needed(EACH_DEGREE, head).max()) / period)
    return OuterChain.timed(feed, replace(circuit, links=links), mistimed)
