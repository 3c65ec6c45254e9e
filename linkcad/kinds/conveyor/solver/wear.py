"""The wear of a conveyor's chain: what it adds to the wander and moves the stops, and the settings that take both back.

A worn chain has longer links, which ride higher on the teeth. The drive then draws more in each step, while a
deflector gives up as much as before.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.circuit import Circuit
from linkcad.kinds.conveyor.solver.linkage_circuits import LinkageCircuit
from linkcad.solver.arrays import TURN, Floats, floats

_SLEEVE_TURNS = np.radians(np.arange(0, 181, 5))
_LENGTHENINGS = np.linspace(0, 2, 41)  # of the crank, as multiples of the wear


@dataclass(frozen=True, kw_only=True)
class Resetting:
    """The settings that suit one wear, and what they leave."""

    advance: float  # by which the drive is turned forwards, along the chain, mm
    crank: float  # the crank's length, mm
    sleeve: float  # the turn of its eccentric sleeve from that for a new chain, anticlockwise, radians
    wander: float  # with rigid links, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class Wear:
    """A new chain in its dwell, from which the same chain at any wear follows. Wear is elongation over length."""

    circuit: Circuit
    window: Floats  # the input angles of the dwell

    def _travel(self, wear: float) -> Floats:
        return replace(self.circuit, wear=wear).travel(self.window, self.circuit.phase)

    def wander(self, wear: float) -> float:
        """The peak-to-peak movement in the dwell, in mm."""
        return float(np.ptp(self._travel(wear)))

    def shifts(self, wear: float, places: Floats) -> Floats:
        """How far the links that stopped at these x now stop further on, in mm. Wear leaves them behind."""
        new, worn = (float(travel.max() + travel.min()) / 2 for travel in map(self._travel, (0.0, wear)))
        return floats(worn - new + wear * (places - new))


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkageWear(Wear):
    """The wear of a chain that a linkage deflects. Its drive can be advanced, and its crank lengthened."""

    circuit: LinkageCircuit
    deflection: Floats  # of the run at those angles, where the linkage allows for it, mm

    def _travel(self, wear: float, advance: float = 0.0, pin: ArrayLike = 0j) -> Floats:
        """The run's travel with the drive advanced, and the crank's pin moved outwards and anticlockwise by `pin`.

        A column of pins gives a row for each.
        """
        linkage, circuit = self.circuit.linkage, self.circuit
        moved = np.add(linkage.crank, pin)
        length, lead = floats(np.abs(moved)), floats(np.angle(moved))
        linkage, angles = replace(linkage, crank=length), self.window
        phase = floats(circuit.phase - advance / (circuit.pitch * (1 + wear)))
        if linkage.drag:
            linkage = replace(linkage, drag=replace(linkage.drag, phase=linkage.drag.phase + lead))
        else:  # The crank alone is turned, so the drive must get back what the input loses.
            angles, phase = angles - lead, phase - lead / circuit.ratio * circuit.drive_teeth / TURN
        return floats(replace(circuit, linkage=linkage, wear=wear).travel(angles, phase) + self.deflection)

    def reset(self, wear: float, *, place: float, throw: float) -> Resetting:
        """The settings that bring the stop at x = `place` back, and leave the least wander.

        With a `throw`, the crank's pin is in an eccentric sleeve. Without one, it takes a new crank.
        """
        advance, crank = -float(self.shifts(wear, floats(place))), float(self.circuit.linkage.crank)
        turns = _SLEEVE_TURNS if throw else np.zeros_like(_LENGTHENINGS)
        pins = throw * (1 - np.exp(1j * turns)) if throw else wear * crank * _LENGTHENINGS + 0j
        wanders = np.ptp(self._travel(wear, advance, pins[:, None]), axis=1)
        best = min(range(len(pins)), key=lambda n: (round(wanders[n], 3), abs(pins[n])))
        # The longer crank moves the stop a little too.
        moved, set_back = (self._travel(wear, 0.0, pin) for pin in (pins[best], 0j))
        advance -= float(moved.max() + moved.min() - set_back.max() - set_back.min()) / 2
        wander = float(np.ptp(self._travel(wear, advance, pins[best])))
        return Resetting(
            advance=advance,
            crank=float(abs(crank + pins[best])),
            sleeve=float(turns[best]),
            wander=wander,
        )
