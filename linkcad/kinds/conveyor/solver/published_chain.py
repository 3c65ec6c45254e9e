"""The chain of the published layout: its drive and take-up, and its closing with an even number of links."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.conveyor.solver.chain import BodyPoses
from linkcad.kinds.conveyor.solver.circuit import EACH_DEGREE
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.linkage_chain import LinkageChain, best_phase
from linkcad.kinds.conveyor.solver.linkage_circuits import PublishedCircuit
from linkcad.memo import memoised
from linkcad.solver.arrays import TURN, Floats, unit
from linkcad.solver.motion import LineOfAction


def take_up_start(feed: ConveyorSolution) -> float:
    """The least distance along x from the head support to the take-up, which clears it and the drive by two pitches."""
    radius, pitch = feed.linkage.loop.radius, feed.teeth.chain.pitch
    between = radius + max(pitch / (2 * math.sin(math.pi / feed.drive_teeth)), radius)
    return math.sqrt((between + 2 * pitch) ** 2 - between**2)


@dataclass(frozen=True, eq=False, kw_only=True)
class PublishedChain(LinkageChain[PublishedCircuit]):
    """A chain on seven shafts, which bends backwards under the deflector and round the take-up."""

    course = "head_support", "run", "first_support", "deflector", "second_support", "tail", "drive", "take_up"
    pull = 1

    @property
    def lengths(self) -> dict[str, float]:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        in_loop = float(loop.length(np.array(circuit.linkage.arm_range())).mean())
        run, take_up = (loop.first_support - circuit.head).real, float(self.take_up.mean())
        quarter = math.pi / 2 * loop.radius
        return {
            "head_support": run / 2,
            "run": run / 2,
            "first_support": in_loop / 2,
            "deflector": in_loop / 2,
            "second_support": (loop.second_support - circuit.tail).imag + 2 * quarter,
            "tail": (circuit.tail - circuit.drive).real + quarter,
            "drive": take_up - circuit.drive.real,
            "take_up": take_up - circuit.head.real,
        }

    def _round_wheels(self, angle: Floats, arm: Floats, travel: Floats) -> BodyPoses:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        fall, _, straight, _ = loop.strands(arm)
        fed, stored = loop.step * angle / TURN, loop.length(arm) - self._loop_at_zero
        take_up = self.take_up[0] - stored / 2 + 1j * circuit.take_up_height
        return {
            "head_support": (circuit.head, -travel / loop.radius),
            "run": (circuit.head + 1j * loop.radius + travel, 0),
            "deflector": (loop.deflector(arm), (travel - straight) / loop.radius - 2 * fall),
            "second_support": (loop.second_support, -fed / loop.radius),
            "tail": (circuit.tail, -fed / loop.radius),
            "take_up": (take_up, (fed + stored / 2) / loop.radius),
            "take_up_block": (take_up, 0),
        }

    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        circuit, loop = self.circuit, self.circuit.linkage.loop
        fall, rise, _, _ = loop.strands(circuit.linkage.arm_angle(angle))
        take_up = np.asarray(self._smooth_poses(angle)["take_up"][0])
        up, up_on_drive = 1j * loop.radius, 1j * circuit.drive_teeth * circuit.pitch / TURN
        return {
            "head_support": LineOfAction(point=circuit.head + up, normal=1),
            "run": LineOfAction(point=loop.first_support + up, normal=1),
            "first_support": LineOfAction(point=loop.first_support + up * unit(-fall), normal=unit(-fall)),
            "deflector": LineOfAction(point=loop.second_support + up * unit(rise), normal=unit(rise)),
            "second_support": LineOfAction(point=loop.second_support + loop.radius, normal=-1j),
            "tail": LineOfAction(point=circuit.tail - up, normal=-1, far_point=circuit.drive - up_on_drive),
            "drive": LineOfAction(point=circuit.drive + up_on_drive, normal=1, far_point=take_up - up),
            "take_up": LineOfAction(point=take_up + up, normal=-1),
        }


def _timed(feed: ConveyorSolution, head: float) -> float:
    """The x of the head support that is nearest to `head`, no nearer to the tail, and gives the drive its optimised span."""
    if not feed.timing:
        return head
    tail, pitch = feed.linkage.loop.second_support.real, feed.teeth.chain.pitch
    return round(tail - (math.ceil((tail - head) / pitch - feed.timing.span) + feed.timing.span) * pitch, 2)


@memoised(64)
def lay_chain(feed: ConveyorSolution, *, head: float, setback: int, multiple: int, start: float) -> PublishedChain:
    """Lay out the closed chain, with a number of links that is even and divisible by `multiple`.

    `head` is the greatest x of the support at the start of the working run, and `start` the take-up's least distance
    along x from the drive.
    """
    circuit = PublishedCircuit(
        linkage=feed.linkage,
        step=feed.linkage.loop.step,
        run_end=feed.linkage.loop.first_support,
        pitch=feed.teeth.chain.pitch,
        teeth=feed.teeth.count,
        drive_teeth=feed.drive_teeth,
        head=complex(_timed(feed, head), feed.linkage.loop.first_support.imag),
        setback=setback,
    )
    phase, mistimed = best_phase(feed, circuit)
    circuit = replace(circuit, phase=phase)
    needed = float(circuit.links_needed(EACH_DEGREE, circuit.drive.real + start).max())
    links = 2 * math.ceil(needed / 2)
    # Each pitch by which the head moves out takes two more links.
    further = -links % math.lcm(2, multiple) // 2
    circuit = replace(
        circuit,
        links=links + 2 * further,
        head=circuit.head - further * circuit.pitch,
        setback=setback + further if setback else 0,
    )
    return PublishedChain.timed(feed, circuit, mistimed)
