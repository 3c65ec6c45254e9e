"""The analysis of a span of chain."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import CHAIN_STRETCH
from linkcad.analysis.assembly.lubricants import Accessible, Lubrication, chain_point
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import CHAIN_LOSS, rubbing_in
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair, speed_rule
from linkcad.analysis.stackup.fits import Fit, StackUpTerm
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.strength.allowables import Allowables
from linkcad.analysis.strength.plates import LinkEye
from linkcad.checks import Check, Rule
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Text
from linkcad.model.joints import Strand
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.standards.chains import stainless_load
from linkcad.standards.designations import BoughtKind

CHAIN_SAFETY, CHAIN_FAILS = 8.0, 2.0
DRIP_FED = 4.0  # m/s; a faster chain throws its oil off, and needs a bath


class StrandAnalysis(JointAnalysis[Strand]):
    """A span of chain in tension between two sprockets."""

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "touch")

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        return None

    def load_path(self, machine: Machine) -> LoadPath | None:
        return LoadPath()

    def friction(self, statics: LoadDistribution) -> Floats | None:
        rub = rubbing_in(statics, self.joint)
        return floats(
            CHAIN_LOSS * rub.reaction.size * np.abs(rub.first.velocity_of(rub.reaction.point) - rub.first.velocity)
        )

    def force_column(self, loads: Loads) -> Floats | None:
        return loads[self.joint.name].size

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        joint, surroundings = self.joint, case.machine.surroundings
        tension = max(float(case.loads[joint.name].along.max()), 1e-3)
        safety = surroundings.strength(BoughtKind.CHAIN, joint.strength) / tension
        rule = Rule(
            name=joint.called("chain_safety_factor"),
            what=Message("The chain's safety factor"),
            advice=Message("Use a heavier chain, more strands, or less speed or load."),
        )
        yield rule.at_least(round(safety, 3), CHAIN_SAFETY, fails=safety < CHAIN_FAILS)
        if surroundings.washdown:
            allowed = stainless_load(joint.bearing_area, self._speed(case))
            rule = replace(
                rule, name=joint.called("chain_load"), what=Message("The stainless chain's tension"), unit="N"
            )
            yield rule.at_most(round(tension, 2), round(allowed))

    def _speed(self, case: Allowables) -> float:
        """The chain's greatest speed, in m/s."""
        rub = rubbing_in(case.statics, self.joint)
        return case.loads.peak(rub.first.velocity_of(rub.reaction.point)) * case.loads.rate / 1000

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
        return None

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        rule = speed_rule(self.joint.called("chain_speed"), Message("The chain's greatest speed"), "m/s")
        yield rule.at_most(round(self._speed(case), 4), DRIP_FED)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        [(_, twice)] = self.deflections(statics, statics)
        return StrainEnergy(twice / 2)

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        return ()

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        joint = self.joint
        yield (
            CHAIN_STRETCH,
            unit.reactions[joint.name].along * real.reactions[joint.name].along * joint.length / joint.stiffness,
        )

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        return ()

    def axial_role(self) -> AxialRole:
        return AxialRole()

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        return None

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        return ()

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        yield chain_point(self.joint.chain)
