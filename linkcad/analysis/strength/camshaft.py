"""The loads and checks of a camshaft, as a continuous beam on its bearings that is driven from its rear end."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkcad.analysis.accuracy.stiffness import POISSON
from linkcad.analysis.loads.losses import BALLS, SEAL_DRAG
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import KEY_SHARE, SAFETY
from linkcad.checks import Check, Remedy, Rule
from linkcad.messages.text import Message, Text
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.solver.arrays import MM_PER_METRE, Floats, Points, floats
from linkcad.solver.beam import ContinuousBeam
from linkcad.standards.designations import BoughtKind
from linkcad.standards.keys import key_for
from linkcad.standards.materials import GRAVITY, bar_size

MOST_DEFLECTION = 0.05  # of the shaft from a station's plate, mm; about as much as the centring of its bearings adds
MOST_TWIST = 0.25  # degrees, which is as much as a cam may be set wrong
UNDER_CRITICAL = 0.5  # the greatest speed, over the first critical speed
_LUMPS = 16  # in which the shaft's own weight is applied


@dataclass(frozen=True, eq=False, kw_only=True)
class ShaftLoad:
    """The load of one hub or pulley on a camshaft, at each of the machine angles."""

    name: str
    level: float  # z, mm
    torque: Floats  # that it takes from the shaft, with friction, N·m
    forces: tuple[tuple[float, Points], ...] = ()  # the z and the force in N, at each face of a station's hub
    mass: float = 0.0  # kg
    pull: float = 0.0  # of a belt, in any direction, N


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedCamshaft:
    """A camshaft under its loads. A belt's pull counts in its worst direction, and weight acts along −y unless `vertical`."""

    sizes: CamshaftSizes
    bearings: Sequence[float]  # the z of each, mm
    loads: Sequence[ShaftLoad]
    vertical: bool
    speed: float  # rev/min

    @property
    def _inertia(self) -> float:
        return math.pi * self.sizes.diameter**4 / 64

    def _beam(self, levels: Sequence[float]) -> ContinuousBeam:
        return ContinuousBeam(self.bearings, levels, self.sizes.material.modulus * self._inertia)

    @cached_property
    def _weights(self) -> list[tuple[float, float]]:
        """The z and the weight in N of each hub, and of each lump of the shaft between its end bearings."""
        first, span = self.bearings[0], self.bearings[-1] - self.bearings[0]
        mass = self.sizes.material.density * math.pi * self.sizes.diameter**2 / 4 * span / MM_PER_METRE**3
        lumps = ((first + span * (n + 0.5) / _LUMPS, mass / _LUMPS) for n in range(_LUMPS))
        return [(z, GRAVITY * each) for z, each in (*lumps, *((load.level, load.mass) for load in self.loads))]

    @cached_property
    def _directed(self) -> tuple[ContinuousBeam, Points]:
        """The beam under the forces whose direction is known, and those forces as rows."""
        weights = [
            (z, np.full(len(self.loads[0].torque), -1j * weight * (not self.vertical))) for z, weight in self._weights
        ]
        levels, forces = zip(*weights, *(each for load in self.loads for each in load.forces), strict=True)
        return self._beam(levels), np.array(forces)

    @cached_property
    def _pulled(self) -> tuple[ContinuousBeam, Floats]:
        return self._beam([load.level for load in self.loads]), floats([load.pull for load in self.loads])

    def _magnitudes(self, directed: Floats, pulled: Floats) -> Floats:
        """The size of a result at each angle, from its influence coefficients for the two sets of forces."""
        return floats(np.abs(directed @ self._directed[1]) + (np.abs(pulled) @ self._pulled[1])[:, None])

    @cached_property
    def on_bearings(self) -> Floats:
        """The load on each bearing, in N."""
        return self._magnitudes(self._directed[0].on_supports(), self._pulled[0].on_supports())

    @cached_property
    def deflections(self) -> dict[str, float]:
        """The greatest displacement of the shaft from each station's plate, in mm. The tie bars bend the other way."""
        stations = [load for load in self.loads if load.forces]
        levels = [load.level for load in stations]
        own = self._magnitudes(self._directed[0].deflections(levels), self._pulled[0].deflections(levels)).max(axis=1)
        bars = len(self.sizes.tie_bars) * self.sizes.frame_material.modulus * math.pi * self.sizes.bar**4 / 64
        both = own * (1 + self._directed[0].rigidity / bars)
        return {load.name: float(each) for load, each in zip(stations, both, strict=True)}

    @property
    def overhang_deflection(self) -> float:
        """The greatest displacement of a pulley that lies beyond the last bearing, in mm."""
        levels = [load.level for load in self.loads if load.pull and load.level > self.bearings[-1]]
        if not levels:
            return 0.0
        return float(self._magnitudes(self._directed[0].deflections(levels), self._pulled[0].deflections(levels)).max())

    @cached_property
    def friction(self) -> Floats:
        """The friction torque of the bearings, in N·m."""
        bore = self.sizes.diameter
        return floats((BALLS * self.on_bearings * bore / 2 + SEAL_DRAG * bore**2).sum(axis=0) / MM_PER_METRE)

    def _torque_at(self, z: float) -> Floats:
        """The torque in the shaft at the height z, in N·mm."""
        return floats(MM_PER_METRE * sum((load.torque for load in self.loads if load.level >= z), self.friction))

    def compliance(self, z: float) -> float:
        """The twist from the rear bearing to the height z, in rad/(N·m)."""
        return MM_PER_METRE * (z - self.bearings[0]) * (1 + POISSON) / (self.sizes.material.modulus * self._inertia)

    def twist(self, z: float) -> float:
        """The greatest angle in degrees by which the shaft at z lags or leads its degree disc, by the rear bearing."""
        twists = (load.torque * self.compliance(min(z, load.level)) for load in self.loads)
        return math.degrees(np.abs(sum(twists)).max())

    @property
    def critical_speed(self) -> float:
        """The first critical speed in rev/min, after Dunkerley, whose sum errs low."""
        levels, weights = zip(*self._weights, strict=True)
        sags = self._beam(levels).deflections(levels).diagonal() @ floats(weights)
        return 30 / math.pi * math.sqrt(MM_PER_METRE * GRAVITY / sags)

    def checks(self, bearing_life: float, peak_torque: float) -> Iterator[Check]:
        """Check the shaft and its bearings. `peak_torque` passes through the keyed end, in N·m."""

        def rule(name: str, what: Text, unit: str) -> Rule:
            advice = Message("Use a larger {}, or less speed or load.", self.sizes.key)
            return Rule(name=name, what=what, unit=unit, advice=advice, remedies=(Remedy(self.sizes.key, 3),))

        sizes, insert, end = self.sizes, self.sizes.bearing.insert, self.sizes.end
        levels = [*self.bearings, *(load.level for load in self.loads)]
        moments = self._magnitudes(self._directed[0].moments(levels), self._pulled[0].moments(levels))
        along = formulas.shaft_stress(
            moment=moments, torque=[self._torque_at(z) for z in levels], diameter=sizes.diameter
        )
        overhung = sum((load.pull + GRAVITY * load.mass) * max(0.0, sizes.shoulder - load.level) for load in self.loads)
        in_end = formulas.shaft_stress(moment=overhung, torque=MM_PER_METRE * peak_torque, diameter=end.diameter)
        stress, strength = float(max(along.max(), in_end)), sizes.material.yield_strength(bar_size(sizes.diameter))
        what = Message("The camshaft's stress")
        yield rule("shaft_stress", what, "MPa").at_most(round(stress, 3), strength / SAFETY, fails=stress > strength)
        length, limit = (
            key_for(end.diameter).length_in(end.length),
            KEY_SHARE * sizes.surroundings.yield_strength(BoughtKind.KEY, strength),
        )
        pressure = formulas.key_pressure(torque=MM_PER_METRE * peak_torque, diameter=end.diameter, length=length)
        what = Message("The pressure on the key of the camshaft's end")
        yield rule("key_pressure", what, "MPa").at_most(round(pressure, 3), limit, fails=pressure > SAFETY * limit)
        if self.deflections:
            what = Message("The camshaft's deflection from a mechanism's plate")
            yield rule("deflection", what, "mm").at_most(round(max(self.deflections.values()), 4), MOST_DEFLECTION)
        twist = max(self.twist(load.level) for load in self.loads)
        yield rule("twist", Message("The camshaft's twist"), "deg").at_most(round(twist, 4), MOST_TWIST)
        what = Message("The camshaft's first critical speed")
        yield rule("critical_speed", what, "rev/min").at_least(round(self.critical_speed), self.speed / UNDER_CRITICAL)
        speeds = np.full(len(self.friction), self.speed)
        dynamic = sizes.surroundings.dynamic_rating(BoughtKind.FLANGE_BEARING, insert.dynamic_rating)
        static = sizes.surroundings.strength(BoughtKind.FLANGE_BEARING, insert.static_rating)
        life = min(formulas.bearing_hours(rating=dynamic, load=each, speed=speeds) for each in self.on_bearings)
        yield rule("bearing_life", Message("The life of the camshaft's bearings"), "h").at_least(
            round(life), bearing_life
        )
        what = Message("The load on a bearing of the camshaft")
        yield rule("bearing_load", what, "N").at_most(round(float(self.on_bearings.max()), 2), static)
        what = Message("The speed of the camshaft's bearings")
        yield Rule(name="bearing_speed", what=what, unit="rev/min").at_most(self.speed, insert.limiting_speed)
