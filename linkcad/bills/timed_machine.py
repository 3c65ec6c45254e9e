"""The records from which the sheets and the report of a machine of several mechanisms are made. Angles are in degrees."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from linkcad.messages.text import Message, Text
from linkcad.model.assembly import Assembly
from linkcad.model.members import Member
from linkcad.model.places import NamedPlace
from linkcad.solver.arrays import Floats
from linkcad.solver.cycle import FULL_TURN, Interval
from linkcad.solver.phases import Margins

if TYPE_CHECKING:
    from linkcad.bills.records import Solution


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitRecord:
    """A mechanism or a camshaft that has an assembly drawing of its own. All names are those that parts have in the machine."""

    member: Member
    assembly: Assembly  # as it is drawn, against its own input angle
    solution: "Solution"
    product: Message | None  # the name of a mechanism's kind; None for a camshaft


@dataclass(frozen=True, eq=False, kw_only=True)
class ChartRow:
    """One mechanism's line in the timing chart."""

    name: str
    unit: str  # of the output's position
    phase: float
    cycles: int  # of the machine, in one turn of the mechanism's input
    positions: Floats  # at even steps from 0° to 360° of the machine angle
    movements: tuple[Interval, ...]

    @property
    def curves(self) -> list[tuple[Floats, Floats]]:
        """The angles and positions in unbroken pieces. An output that goes on from step to step starts anew at its phase."""
        angles = np.linspace(0, FULL_TURN, len(self.positions))
        jumps = np.flatnonzero(np.abs(np.diff(self.positions)) > np.ptp(self.positions) / 2) + 1
        pieces = zip(np.split(angles, jumps), np.split(self.positions, jumps), strict=True)
        return [piece for piece in pieces if len(piece[0]) > 1]


@dataclass(frozen=True, kw_only=True)
class InterlockRecord:
    """An interlock with its margins, as drawn and with the errors of phase at their worst."""

    while_moving: str
    mechanism: str
    limits: tuple[float | None, float | None]  # the least and the greatest position; both None if it must stand still
    excursions: tuple[Interval, ...]  # in which the output is beyond those limits, in machine angles
    margins: Margins
    worst: Margins
    wanted: float


@dataclass(frozen=True, kw_only=True)
class PhaseSetting:
    """How a fitter sets one mechanism's phase."""

    mechanism: str
    phase: float
    clamp: str  # the part that is loosened and tightened for it; empty on the user's own shafts
    as_drawn: float  # the machine angle at which the mechanism stands as on its assembly drawing
    gauge_angle: float  # a machine angle at which the output moves fast
    gauge_reading: float  # the output's travel by then, from the start of its cycle
    unit: str
    tolerance: float  # of the phase
    from_plate: float | None = None  # the gap between a clamped hub and its station's plate, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class MachineRecords:
    """All that a machine's general arrangement, timing chart and report show, besides its parameters."""

    members: tuple[Member, ...]
    units: tuple[UnitRecord, ...]
    rows: tuple[ChartRow, ...]
    interlocks: tuple[InterlockRecord, ...]
    settings: tuple[PhaseSetting, ...]
    holes: tuple[tuple[str, NamedPlace], ...]  # each mounting hole in the machine's coordinates, with its member's name
    sense: int  # 1 if the main shaft turns anticlockwise as seen from +x, and −1 if clockwise
    instructions: tuple[Text, ...]  # for putting the units together, in order

    def row(self, name: str) -> ChartRow:
        return next(row for row in self.rows if row.name == name)
