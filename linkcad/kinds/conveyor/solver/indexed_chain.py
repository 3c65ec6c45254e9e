"""The chain of a conveyor on two shafts. The drive is at the origin, at the end of the working run, and turns by steps."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.conveyor.solver.chain import BodyPoses, ChainLayout
from linkcad.kinds.conveyor.solver.circuit import EACH_DEGREE, ConvexCircuit, Span, Wheel
from linkcad.kinds.indexer.solver import Indexing
from linkcad.memo import memoised
from linkcad.solver.arrays import Floats, floats, unit
from linkcad.solver.motion import LineOfAction

# At rest a tooth of the drive points up. The link over it is then level, and the chain lies on its guides.
AT_REST = math.pi / 2
_WINDOW_ANGLES = 25


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexedCircuit(ConvexCircuit):
    """A chain of rigid links round the take-up and the drive."""

    indexing: Indexing

    @property
    def drive(self) -> complex:
        return self.run_end

    def drive_turn(self, angle: Floats) -> Floats:
        return self.indexing.advance(angle)

    def _wheel_at_run_end(self, spans: dict[str, Span], drive: Wheel) -> Wheel:
        return drive

    def _taut(self, angle: Floats, drive: Wheel) -> dict[str, Span]:
        return self._tautened(drive, ("take_up", self._wheel(self.head, teeth=self.take_up_teeth), 0))


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexedChain(ChainLayout[IndexedCircuit]):
    """A chain that stops and starts as a whole. Only the sprockets' corners move its take-up."""

    course = "take_up", "run", "drive"
    pull = -1

    @property
    def lengths(self) -> dict[str, float]:
        circuit, take_up = self.circuit, float(self.take_up.mean())
        wrapped = math.pi * (circuit.take_up_radius + circuit.mean_drive_radius)
        return {"take_up": -take_up / 2, "run": -take_up / 2, "drive": float(circuit.return_run(take_up)[1]) + wrapped}

    @property
    def _take_up_axis(self) -> complex:
        return complex(self.take_up[0], self.circuit.take_up_height)

    def smooth_travel(self, angle: Floats, order: int = 0) -> Floats:
        """The run's travel on round sprockets, in mm, or its derivative of this order by the input angle."""
        return floats(self.circuit.mean_drive_radius * self.circuit.indexing.advance(angle, order))

    @property
    def acceleration_ratio(self) -> float:
        """The run's greatest acceleration, in steps per rad² of the input."""
        return self.circuit.mean_drive_radius * self.circuit.indexing.peak(2) / self.circuit.step

    def _smooth_poses(self, angle: Floats) -> BodyPoses:
        circuit, travel, take_up = self.circuit, self.smooth_travel(angle), self._take_up_axis
        return {
            "chain": (0, 0),
            "drive": (circuit.drive, AT_REST - circuit.drive_turn(angle)),
            "run": (take_up + 1j * circuit.take_up_radius + travel, 0),
            "take_up": (take_up, -travel / circuit.take_up_radius),
            "take_up_block": (take_up, self.block_turn),
        }

    def _lines(self, angle: Floats) -> dict[str, LineOfAction]:
        circuit, take_up = self.circuit, self._take_up_axis
        back = unit(circuit.return_run(take_up.real)[0])
        return {
            "take_up": LineOfAction(point=take_up + 1j * circuit.take_up_radius, normal=1),
            "run": LineOfAction(point=circuit.drive + 1j * circuit.mean_drive_radius, normal=1),
            "drive": LineOfAction(point=circuit.drive + 1j * circuit.mean_drive_radius * back, normal=back),
        }

    def _wheel_poses(self, angle: Floats) -> BodyPoses:
        """The drive turns with the turret, so its smooth pose is exact."""
        return {body: pose for body, pose in super()._wheel_poses(angle).items() if body != "drive"}


@memoised(64)
def lay_indexed_chain(
    indexing: Indexing, *, pitch: float, teeth: int, take_up_teeth: int, head: float, multiple: int, dwell: float
) -> IndexedChain:
    """Lay out the closed chain, with a number of links that is even and divisible by `multiple`.

    `head` is the greatest x that the take-up may reach. The window of `dwell` radians lies in the middle of the rest.
    """
    circuit = IndexedCircuit(
        indexing=indexing,
        step=teeth * pitch / indexing.stops,
        pitch=pitch,
        teeth=teeth,
        drive_teeth=teeth,
        take_up_teeth=take_up_teeth,
        head=complex(head),
        run_end=0j,
        phase=AT_REST * teeth / math.tau - 0.5,
    )
    level = circuit.drive_radius - circuit.take_up_radius
    circuit = replace(circuit, head=complex(head, level)).closed(multiple)
    window = (math.tau + indexing.angle) / 2 + np.linspace(-dwell / 2, dwell / 2, _WINDOW_ANGLES)
    return IndexedChain(
        circuit=circuit,
        window=window,
        travel=circuit.travel(window, circuit.phase),
        take_up=circuit.spans(EACH_DEGREE)["take_up"].wheel.centre.real,
    )
