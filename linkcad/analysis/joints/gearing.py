"""The analysis of a speed ratio: a timing belt, or a coupling that is left to the user."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import BELT_STRETCH
from linkcad.analysis.assembly.lubricants import NONE, Accessible, Lubrication
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import BELT_LOSS, rubbing_in
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair, speed_rule
from linkcad.analysis.stackup.fits import Fit, StackUpTerm, rule_check
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import Allowables, stress_in
from linkcad.analysis.strength.plates import LinkEye
from linkcad.checks import Check, Remedy, smaller
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text
from linkcad.model.joints import Belt, Gearing, SpeedRatio
from linkcad.model.module import Module
from linkcad.mounting.drives.transmission import shaft_of
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, Points, floats
from linkcad.standards.belts import MOST_TEETH_IN_MESH
from linkcad.standards.designations import BoughtKind

BELT_FAILS = 2.0  # multiple of the allowable load at which a belt jumps teeth or breaks
_BY_BELT = Remedy("belt", 0.8), Remedy("belt_pulley")


class GearingAnalysis(JointAnalysis[Gearing]):
    """A speed ratio whose parts the user supplies, so that only its torque is known."""

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "gearing", ratio=self.joint.ratio)

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        return None

    def load_path(self, machine: Machine) -> LoadPath | None:
        """The user's gearing acts on a shaft's end, and not on its hubs."""
        return None

    def friction(self, statics: LoadDistribution) -> Floats | None:
        return None

    def force_column(self, loads: Loads) -> Floats | None:
        return None

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        yield _one_input(case.machine.module, self.joint)

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        return None

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        return None

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        return ()

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        return ()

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
        return ()


class BeltAnalysis(JointAnalysis[Belt]):
    """A pretensioned timing belt with its idler."""

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "gearing", ratio=self.joint.ratio)

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        """A belt pulls its pulleys together with both strands."""
        between = kinetostatics.bodies[module.locate(self.joint.slow).body].origin - reactions[self.joint.name].point
        return np.asarray(2 * tensions[self.joint.name] * between / np.abs(between))

    def load_path(self, machine: Machine) -> LoadPath | None:
        return LoadPath()

    def friction(self, statics: LoadDistribution) -> Floats | None:
        rub = rubbing_in(statics, self.joint)
        return floats(BELT_LOSS * np.abs(rub.reaction.along * rub.first.spin))

    def force_column(self, loads: Loads) -> Floats | None:
        return None

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        yield _one_input(case.machine.module, self.joint)
        yield from _belt(case, self.joint, site)

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        return None

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        mounted, joint = case.machine.belts[self.joint.name], self.joint
        travel = case.loads.peak(rubbing_in(case.statics, joint).first.spin) * joint.radii[0] * case.spec.speed
        rule = speed_rule("idler_bearing_speed", Message("The idler bearing speed"), "rev/min")
        yield rule.at_most(round(travel / (mounted.bearing.diameter / 2), 1), mounted.bearing.limiting_speed)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        [(_, twice)] = self.deflections(statics, statics)
        return StrainEnergy(twice / 2, _BY_BELT)

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        return ()

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        """Both strands of a pretensioned belt share its pull."""
        joint = self.joint
        torques = unit.reactions[joint.name].along * real.reactions[joint.name].along
        yield BELT_STRETCH, torques / joint.radii[0] ** 2 * joint.distance / (2 * joint.belt.stiffness)

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        joint = self.joint
        per_newton, torque = dwell.unit.reactions[joint.name].along, dwell.real.reactions[joint.name].along
        if dwell.reverses(per_newton, torque):
            yield 2 * joint.belt.profile.backlash * np.abs(dwell.within(per_newton)).max() / joint.radii[0]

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
        way = Message("keep it dry; the idler's bearings are sealed")
        yield Lubrication(Message("belt on its pulleys and its idler"), NONE, way, ("belt",))


def _one_input(module: Module, ratio: SpeedRatio) -> Check:
    """Check that the machine leaves no speed ratio for the user to supply."""
    check = rule_check(
        "one_input",
        [Name(module.locate(joint.slow).body) for joint in module.each(Gearing)],
        met=Message("Every shaft is driven from the one input, through listed parts."),
        missed=lambda faults: Message(
            "Pulleys in this ratio find no room, so the {} is yours to couple. "
            "Fewer {}, or a longer {}, would make room.",
            faults,
            ratio.given_as,
            ratio.spaced_by[-1],
        ),
        fails=False,
    )
    return replace(check, remedies=smaller("belt", *ratio.sizes))


def _belt(case: Allowables, joint: Belt, site: FrameBuilder) -> Iterator[Check]:
    belt, mounted, tension = joint.belt, case.machine.belts[joint.name], case.loads.belt_tensions[joint.name]
    pull = case.loads.peak(case.loads[joint.name].along) / joint.radii[0]
    wrap = math.pi - 2 * math.asin(abs(joint.radii[1] - joint.radii[0]) / joint.distance)
    in_mesh = min(MOST_TEETH_IN_MESH, math.floor(min(joint.teeth) * wrap / TURN))
    per_tooth = float(np.interp(case.spec.speed, (0, 100, 1000), belt.profile.tooth_loads))
    for name, what, force, limit in (
        ("belt_pull", Message("The belt pull"), pull, per_tooth * belt.width / 10 * in_mesh),
        (
            "belt_tight_side",
            Message("The belt tight side"),
            tension + pull / 2,
            case.rated(BoughtKind.TOOTHED_BELT, belt.allowed_tension),
        ),
    ):
        yield case.rule(name, what, "N", _BY_BELT).at_most(
            round(force, 2), round(limit), fails=force > BELT_FAILS * limit
        )

    on_idler = 2 * (tension + pull / 2) * math.sin(mounted.deflection / 2)
    stress = formulas.cantilever_stress(force=on_idler, overhang=mounted.overhang, diameter=mounted.stud.blank.diameter)
    yield case.in_section(*stress_in("idler_stud"), stress, mounted.stud, _BY_BELT)
    rating = mounted.bearings * case.rated(BoughtKind.BEARING, mounted.bearing.static_rating)
    yield case.rule("idler_bearing_load", Message("The idler bearing load"), "N", _BY_BELT).at_most(
        round(on_idler, 2), rating
    )
    if spacer := case.machine.assembly.parts.get("input_spacer"):
        # Each of the three spacers is built in at both ends, so it bends as a cantilever of half its length.
        diameter, length, _ = site.input_spacer
        shaft = shaft_of(case.machine.module, case.machine.module.locate(joint.fast).body)
        force = case.loads.peak(case.loads[shaft.name].force) / 3
        stress = formulas.cantilever_stress(force=force, overhang=length / 2, diameter=diameter)
        remedies = Remedy(shaft.seat.size, 2), Remedy("belt_pulley")
        yield case.in_section(*stress_in("input_spacer"), stress, spacer, remedies)
