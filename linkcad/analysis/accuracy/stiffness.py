"""The deflection of a machine's output under load, by the unit-load method of Maxwell and Mohr.

Each part contributes its force under a unit load on the output, times its real force, over its stiffness.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkcad.analysis.loads.end_loads import EndLoads
from linkcad.analysis.loads.shaft_loads import HubLoad, lever_rule, sum_of
from linkcad.messages.text import Message
from linkcad.model.joints import Shaft
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, dot, floats

POISSON = 0.3
_STATIONS = 48
# The causes of deflection that every table lists, even where they come to nothing.
CHAIN_STRETCH, BELT_STRETCH = Message("stretch of the chains"), Message("stretch of the belt")
SHAFT_TWIST, SHAFT_BENDING = Message("twist of the shafts"), Message("bending of the shafts")
STUD_BENDING = Message("bending of the rollers' studs")


@dataclass(frozen=True, eq=False)
class ShaftBeam:
    """A mounted shaft as a beam of short elements.

    Arrays have a row for each element and a column for each input angle.
    """

    machine: Machine
    joint: Shaft

    @cached_property
    def _stations(self) -> tuple[Floats, Floats, float]:
        """The elements' heights in the module, their flexural rigidity EI, and their common length."""
        machine, part = self.machine, self.machine.shafts[self.joint.name].part
        body = machine.module.locate(self.joint.hubs[0]).body
        place = next(i.place for i in machine.assembly.instances if i.part.name == part.name and i.place.body == body)
        length = (part.top - part.bottom) / _STATIONS
        own = part.bottom + length * (np.arange(_STATIONS) + 0.5)
        steps = np.searchsorted([slab.top for slab in part.slabs], own)
        diameters = floats([slab.outline.diameter for slab in part.slabs])[steps]
        heights = floats([place.height(z) - machine.lift for z in own.tolist()])
        return heights[:, None], part.material.modulus * math.pi * diameters[:, None] ** 4 / 64, length

    def _torques(self, hubs: Sequence[HubLoad]) -> Floats:
        """The torque in each element.

        Any torque that the hubs do not balance leaves through the shaft's end: at the rear, unless it runs on through them.
        """
        towards_end = np.greater if self.joint.through_hubs else np.less
        return floats(sum(load.torque * towards_end(self._stations[0], load.hub.level) for load in hubs))

    def _moments(self, hubs: Sequence[HubLoad]) -> Points:
        heights, levels = self._stations[0], self.machine.shafts[self.joint.name].levels
        on_bearings = lever_rule(sum_of(load.force for load in hubs), sum_of(load.tilt for load in hubs), levels)
        loads = [(load.hub.level, load.force, load.tilt) for load in hubs]
        loads += [(level, -force, -force * level) for level, force in zip(levels, on_bearings, strict=True)]
        return sum_of((force * heights - tilt) * (heights > level) for level, force, tilt in loads)

    @property
    def _twist_per_torque(self) -> Floats:
        """The torsional compliance of each element, in rad/(N·mm). For a round bar, GJ = EI / (1 + ν)."""
        _, rigidity, length = self._stations
        return (1 + POISSON) * length / rigidity

    def twist(self, hubs: Sequence[HubLoad]) -> Floats:
        """The shaft's angle of twist from end to end, in radians."""
        return floats((self._torques(hubs) * self._twist_per_torque).sum(axis=0))

    def by_twist(self, unit: Sequence[HubLoad], real: Sequence[HubLoad]) -> Floats:
        """The output's deflection due to this shaft's torsion, from the hub loads under the unit and the real load."""
        return floats((self._torques(unit) * self._torques(real) * self._twist_per_torque).sum(axis=0))

    def slope_under(self, loads: EndLoads) -> float:
        """The angle in radians by which the loads on the shaft's end tilt that end."""
        heights, rigidity, length = self._stations
        levels, unit = self.machine.shafts[self.joint.name].levels, EndLoads(couple=1.0, above=loads.above)
        moments = [loads.bending(z, levels) * unit.bending(z, levels) for z in heights.ravel().tolist()]
        return float((moments / rigidity.ravel()).sum() * length)

    def by_bending(self, unit: Sequence[HubLoad], real: Sequence[HubLoad]) -> Floats:
        """The output's deflection due to this shaft's bending, from the hub loads under the unit and the real load."""
        _, rigidity, length = self._stations
        return floats((dot(self._moments(unit), self._moments(real)) * length / rigidity).sum(axis=0))
