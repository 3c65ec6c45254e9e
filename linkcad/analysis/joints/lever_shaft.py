"""The analysis of a lever on a machine's lever shaft. The machine checks the bar itself, under all its levers."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorGroup, ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import SHAFT_BENDING
from linkcad.analysis.assembly.lubricants import NONE, Accessible, Lubrication
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.joints.shaft.errors import position_errors
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import rubbing_in
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath, lever_rule
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair
from linkcad.analysis.stackup.fits import Fit, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.stackup.runouts import eccentricity_terms, greatest_offset
from linkcad.analysis.strength.allowables import Allowables
from linkcad.analysis.strength.plates import LinkEye
from linkcad.checks import Check, Remedy
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text, in_words
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.mounting.camshaft.lever_shaft import FIT, lever_bush
from linkcad.mounting.camshaft.stack import GAP, heights_of
from linkcad.mounting.camshaft.station import PLATE
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, dot, floats
from linkcad.standards.bushes import Bush
from linkcad.standards.sliding import PTFE_LINING


class LeverShaftAnalysis(JointAnalysis[Shaft]):
    """A lever that turns on a wrapped bush, on a bar that stands out of the station's plate."""

    @property
    def _liner(self) -> Bush:
        assert self.joint.seat.liner
        return self.joint.seat.liner

    @property
    def _thicker(self) -> tuple[Remedy, ...]:
        return (Remedy(self.joint.seat.size, 2),)

    def _bush(self, machine: Machine) -> Part:
        return lever_bush(machine.module, self.joint)

    def _on_edges(self, statics: LoadDistribution) -> tuple[Points, Points]:
        """The two forces at the ends of the bush that balance the lever's force and its tilting moment, in N."""
        [load], half = statics.hubs(self.joint), self._bush(statics.machine).top / 2
        return lever_rule(load.force, load.tilt, (load.hub.level - half, load.hub.level + half))

    def _in_plate(self) -> list[StackUpTerm]:
        return eccentricity_terms(PLATE, self.joint.name, self.joint.seat.diameter, ("H7", FIT))

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "pin")

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        return None

    def load_path(self, machine: Machine) -> LoadPath | None:
        return LoadPath(carries=True)

    def friction(self, statics: LoadDistribution) -> Floats:
        rub, load = rubbing_in(statics, self.joint), np.abs(self._on_edges(statics)).sum(axis=0)
        return floats(rub.coefficient * load * self.joint.seat.diameter / 2 * rub.turning)

    def force_column(self, loads: Loads) -> Floats | None:
        return None

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        """The pressure varies linearly along the bush, and so is F / dl + 6 M / dl² at the edge that bears more."""
        [load], bush = case.statics.hubs(self.joint), self._bush(case.machine)
        of_moment = 6 * (load.tilt - load.force * load.hub.level) / bush.top
        edge = max(case.loads.peak(load.force + sign * of_moment) for sign in (1, -1))
        pressure, what = edge / (self.joint.seat.diameter * bush.top), Message("The {} pressure", in_words(bush.name))
        yield case.on_bronze(f"{bush.name}_pressure", what, pressure, self._thicker)

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        rub, bush, diameter = rubbing_in(case.statics, self.joint), self._bush(case.machine), self.joint.seat.diameter
        return SlidingPair(
            name=bush.name,
            limits=PTFE_LINING,
            speed=rub.turning * diameter / 2,
            loss=self.friction(case.statics),
            coefficient=rub.coefficient,
            area=diameter * bush.top,
            for_pv=self._thicker,
            for_speed=(),
        )

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        [(_, twice)] = self.deflections(statics, statics)
        return StrainEnergy(floats(twice / 2), self._thicker)

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        """The lever may shift in its bush's clearance, and also tilt in it."""
        joint, force = self.joint, unit.statics.reactions[self.joint.name].force
        yield from position_errors(unit.statics, joint)
        name = Message("fits and run-outs of the {}", in_words(joint.name))
        yield from unit.offset(ErrorGroup.BEARINGS, name, force, np.ones(1, complex), greatest_offset(self._in_plate()))
        tilting = np.abs(self._on_edges(unit.statics)).sum(axis=0)
        yield from unit.play(joint, self._liner.clearance[1] / 2, tilting=tilting)

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        """The lever is taken at its worst: overhung from its plate, with the next plate two whole stations behind that."""
        machine, [of_unit], [of_real] = unit.machine, unit.hubs(self.joint), real.hubs(self.joint)
        assert machine.site
        low, high = heights_of(machine.assembly)
        overhang, span = of_unit.hub.level - machine.site.floor + machine.site.thickness / 2, 2 * (high - low) + GAP
        rigidity = machine.site.material.modulus * math.pi * self.joint.seat.diameter**4 / 64
        yield SHAFT_BENDING, dot(of_unit.force, of_real.force) * overhang**2 * (overhang + span) / (3 * rigidity)

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        return ()

    def axial_role(self) -> AxialRole:
        """The lever's hub runs against its sleeve and its collar, and not against the plate."""
        return AxialRole(may_abut=lambda first, second: not (first.plate and second.plate))

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        if self.joint.hubs[0].piece != piece:
            return None
        places = [(n, source) for (name, n), source in chains.axes.items() if name == self.joint.name]
        return [*self._in_plate(), *(symmetric_term(PLATE, "xy"[n], each.size, each.amount) for n, each in places)]

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        """The maker of the bush states its clearance after pressing in."""
        bush, (least, greatest) = self._bush(machine).name, self._liner.clearance
        yield Fit(
            name=Message("clearance of {} in {}", Name(self.joint.name), Name(bush)),
            nominal=0.0,
            needed=0.0,
            terms=(StackUpTerm(bush, "clearance on f7", 0, (greatest, least), 1),),
        )

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        parts = self.joint.name, self._bush(machine).name
        yield Lubrication(Message("{} in {}", *map(Name, parts)), NONE, Message("the PTFE lining runs dry"), parts)
