"""The closed chains of the two layouts in which a linkage swings a deflector."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.circuit import Circuit, ConvexCircuit, Span, Wheel
from linkcad.kinds.conveyor.solver.loop import Linkage, OuterLoop
from linkcad.solver.arrays import Floats, floats


@dataclass(frozen=True, eq=False, kw_only=True)
class PublishedCircuit(Circuit):
    """The chain of the published layout.

    It runs over the head support, the working run and M, under D, over P, round the tail and the drive, and round the
    take-up between two level strands.
    """

    linkage: Linkage
    setback: int = 0  # whole pitches by which the drive is moved from under the head towards the tail

    @property
    def drive(self) -> complex:
        return self.head + self.setback * self.pitch - 1j * (3 * self.linkage.loop.radius + self.drive_radius)

    @property
    def tail(self) -> complex:
        loop = self.linkage.loop
        lowest = loop.second_support.imag - (3 * loop.radius + self.drive_radius) - self.drive_radius
        return complex(loop.second_support.real, lowest + loop.radius)

    @property
    def take_up_height(self) -> float:
        return self.head.imag - 2 * self.linkage.loop.radius

    def _taut(self, angle: Floats, drive: Wheel) -> dict[str, Span]:
        loop = self.linkage.loop
        return self._tautened(
            drive,
            ("tail", self._wheel(self.tail), -math.pi),
            ("second_support", self._wheel(loop.second_support), -math.pi / 2),
            ("deflector", self._wheel(loop.deflector(self.linkage.arm_angle(angle)), -1), 0),
            ("first_support", self._wheel(loop.first_support), 0),
            ("head_support", self._wheel(self.head), 0),
        )

    def _slack(self, head: Wheel, drive: Wheel, take_up: Floats) -> tuple[dict[str, Span], Floats]:
        """The last two spans, and the number of links that a take-up at this x needs."""
        wheel = self._wheel(take_up + 1j * self.take_up_height, -1)
        spans = self._tautened(head, ("take_up", wheel, math.pi), ("drive", drive, 0))
        return spans, self._links_round(drive, spans["drive"])

    def links_needed(self, angle: ArrayLike, take_up: float) -> Floats:
        drive = self._drive(floats(angle), self.phase)
        return self._slack(self._taut(floats(angle), drive)["head_support"].wheel, drive, floats(take_up))[1]

    def spans(self, angle: ArrayLike) -> dict[str, Span]:
        drive = self._drive(floats(angle), self.phase)
        spans, take_up = self._taut(floats(angle), drive), floats(self.drive.real + self.linkage.loop.step)
        for _ in range(4):
            slack, needed = self._slack(spans["head_support"].wheel, drive, take_up)
            take_up = take_up + (self.links - needed) * self.pitch / 2
        return spans | slack


@dataclass(frozen=True, eq=False, kw_only=True)
class OuterCircuit(ConvexCircuit):
    """The chain of the outer layout. It runs round the take-up, along the working run, and round M, D and the drive."""

    linkage: Linkage

    @property
    def drive(self) -> complex:
        return self.linkage.loop.second_support

    def _taut(self, angle: Floats, drive: Wheel) -> dict[str, Span]:
        loop = self.linkage.loop
        return self._tautened(
            drive,
            ("deflector", self._wheel(loop.deflector(self.linkage.arm_angle(angle))), -math.pi / 2),
            ("first_support", self._wheel(loop.first_support), 0),
            ("take_up", self._wheel(self.head, teeth=self.take_up_teeth), 0),
        )


LinkageCircuit = PublishedCircuit | OuterCircuit


def circuit_for(
    linkage: Linkage, pitch: float, teeth: int, drive_teeth: int, *, head: ArrayLike, take_up_teeth: int = 0
) -> LinkageCircuit:
    """The circuit of the linkage's layout, not yet closed, with the sprocket at the start of a level run at x = `head`."""
    loop = linkage.loop
    level: Any = np.add(head, 1j * loop.first_support.imag)  # A search lays out many circuits at once.
    shared = {"linkage": linkage, "step": loop.step, "run_end": loop.first_support, "head": level}
    if not isinstance(loop, OuterLoop):
        return PublishedCircuit(pitch=pitch, teeth=teeth, drive_teeth=drive_teeth, **shared)
    circuit = OuterCircuit(
        pitch=pitch, teeth=teeth, drive_teeth=drive_teeth, take_up_teeth=take_up_teeth or teeth, **shared
    )
    return replace(circuit, head=level + 1j * (circuit.radius_of(teeth) - circuit.radius_of(circuit.take_up_teeth)))
