"""The chain of the outer layout, whose return run rises from the drive to the take-up at the start of the working run."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.conveyor.solver.chain import BodyPoses
from linkcad.kinds.conveyor.solver.circuit import EACH_DEGREE
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.linkage_chain import LinkageChain, best_phase
from linkcad.kinds.conveyor.solver.linkage_circuits import OuterCircuit, circuit_for
from linkcad.memo import memoised
from linkcad.solver.arrays import Floats, unit
from linkcad.solver.motion import LineOfAction

_NEWTON_STEPS = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class OuterChain(LinkageChain[OuterCircuit]):
    """A chain round the outside of four shafts."""

    course = "take_up", "run", "first_support", "deflector", "drive"
    pull = -1

    @property
    def drive_wrap(self) -> float:
        """The least angle of wrap on the drive."""
        linkage = self.circuit.linkage
        arriving = linkage.loop.strands(linkage.arm_angle(EACH_DEGREE))[1]
        return float((arriving - self.circuit.return_run(self.take_up)[0]).min())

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
            "drive": float(self.circuit.return_run(take_up)[1]) + math.pi * self.circuit.take_up_radius,
        }

    def _slack_length(self, take_up: Floats) -> Floats:
        """The length of chain from the drive round the take-up to M, up to a constant."""
        heading, straight = self.circuit.return_run(take_up)
        return straight + (self.circuit.take_up_radius - self.circuit.mean_drive_radius) * heading - take_up

    def _take_up_at(self, stored: Floats) -> Floats:
        """The x of the take-up when the loop is longer by `stored` than at angle zero."""
        place = np.full_like(stored, self.take_up[0])
        wanted = self._slack_length(place) - stored
        for _ in range(_NEWTON_STEPS):
            place = place + (self._slack_length(place) - wanted) / (1 - np.cos(self.circuit.return_run(place)[0]))
        return place

    def _round_wheels(self, angle: Floats, arm: Floats, travel: Floats) -> BodyPoses:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        place = self._take_up_at(loop.length(arm) - self._loop_at_zero)
        take_up = place + 1j * circuit.take_up_height
        return {
            "run": (complex(circuit.head.real, loop.first_support.imag + loop.radius) + travel, 0),
            "deflector": (loop.deflector(arm), (loop.strands(arm)[2] - travel) / loop.radius),
            "take_up": (take_up, (place - self.take_up[0] - travel) / self.circuit.take_up_radius),
            "take_up_block": (take_up, self.block_turn),
        }

    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        arm = circuit.linkage.arm_angle(angle)
        fall, rise, _, _ = loop.strands(arm)
        take_up = self._take_up_at(loop.length(arm) - self._loop_at_zero)
        back, up = unit(self.circuit.return_run(take_up)[0]), 1j * loop.radius
        return {
            "take_up": LineOfAction(point=take_up + 1j * loop.first_support.imag + up, normal=1),
            "run": LineOfAction(point=loop.first_support + up, normal=1),
            "first_support": LineOfAction(point=loop.first_support + up * unit(-fall), normal=unit(-fall)),
            "deflector": LineOfAction(point=loop.deflector(arm) + up * unit(rise), normal=unit(rise)),
            "drive": LineOfAction(point=circuit.drive + 1j * self.circuit.mean_drive_radius * back, normal=back),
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
    return OuterChain.timed(feed, replace(circuit, phase=phase).closed(multiple), mistimed)
