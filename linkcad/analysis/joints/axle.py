"""The analysis of an axle: two idlers on a bar that does not turn."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import SHAFT_BENDING
from linkcad.analysis.assembly.lubricants import NONE, Accessible, Lubrication
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.joints.shaft.errors import position_errors, teeth_errors
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import BALLS, SEAL_DRAG, rubbing_in
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair, speed_rule
from linkcad.analysis.stackup.fits import Fit, StackUpTerm
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import SAFETY, SOFT_CONTACT, Allowables, stress_in
from linkcad.analysis.strength.plates import LinkEye, arm_checks
from linkcad.checks import Check, Remedy, Rule
from linkcad.geometry.components.chain_parts import IDLER_CLEARANCE
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.messages.text import Message, Name, Text, in_words
from linkcad.model.joints import Axle
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, Points, dot, floats
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fits import greatest_clearance
from linkcad.standards.materials import GRAVITY, STEEL

AS_TRACK_ROLLER = (
    0.5  # of its static rating, for a ball bearing whose outer ring rolls on a track with no housing round it
)
_MADE_INSTEAD = Message('Use less speed or load, or construction = "made".')


def bending_compliance(*, span: float, places: tuple[float, float], rigidity: float) -> float:
    """The mean deflection of two places of a simply supported beam, in mm for each newton that they share equally."""
    near, far = sorted(places)

    def influence(x: float, load: float) -> float:
        return x * (span - load) * (span**2 - (span - load) ** 2 - x**2) / (6 * span * rigidity)

    return (influence(near, near) + 2 * influence(near, far) + influence(far, far)) / 4


def greatest_moment(*, supports: tuple[float, float], places: tuple[float, float]) -> float:
    """The greatest bending moment in a beam on two supports, in N·mm for each newton that two places between them share."""
    (rear, front), (near, far) = supports, sorted(places)
    on_front = ((near + far) / 2 - rear) / (front - rear)
    return max((1 - on_front) * (near - rear), on_front * (front - far))


class AxleAnalysis(JointAnalysis[Axle]):
    """Two bought idlers on a bar. They come in one size, so every miss is a failure, which has them made instead."""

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

    def friction(self, statics: LoadDistribution) -> Floats | None:
        rub, bore = rubbing_in(statics, self.joint), self.joint.idler.bearing.bore
        return floats((BALLS * rub.reaction.size * bore / 2 + 2 * SEAL_DRAG * bore**2) * rub.turning)

    def force_column(self, loads: Loads) -> Floats | None:
        return None

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        joint, axle, loads = self.joint, case.machine.axles[self.joint.name], case.loads
        force, places = loads[joint.name].force, self._places(case.machine)
        spring = case.machine.module.spring_on(joint.carrier[0])
        lines = case.machine.springs[spring.name].lines if spring else None
        along = force.real * greatest_moment(supports=lines or axle.levels, places=places)
        across = force.imag * greatest_moment(supports=axle.levels, places=places)
        diameter = spring.neck if spring else joint.idler.bore
        yield _bar_stress(axle.part, loads.peak(along + 1j * across), diameter)
        if axle.anchor and lines:
            moment = loads.peak(force.real) * greatest_moment(supports=axle.levels, places=lines)
            yield _bar_stress(axle.anchor, moment, axle.anchor.slabs[0].outline.diameter)

        bearing, called = joint.idler.bearing, Name(joint.name)
        speed = rubbing_in(case.statics, joint).turning[loads.counted] * loads.rate * 60 / TURN
        rating = case.machine.surroundings.dynamic_rating(BoughtKind.IDLER, bearing.dynamic_rating)
        hours = formulas.bearing_hours(rating=rating, load=np.abs(force[loads.counted]) / 2, speed=speed)
        life = Rule(
            name=f"{joint.label}_bearing_life",
            what=Message("The life of the {}'s bearings", called),
            unit="h",
            advice=_MADE_INSTEAD,
        )
        yield life.at_least(round(hours), case.spec.bearing_life, fails=True)
        load = replace(
            life, name=f"{joint.label}_bearing_load", what=Message("The load on the {}'s bearing", called), unit="N"
        )
        yield load.at_most(
            round(loads.peak(force) / 2, 2), case.rated(BoughtKind.IDLER, bearing.static_rating), fails=True
        )

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        thicker = tuple(map(Remedy, self.joint.carrier_sizes))
        return arm_checks(case, self.joint, [self.joint.carrier], lambda by_hub, horn: (*by_hub, *thicker))

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterator[Check]:
        """Check a take-up's rollers, and their contact with the slots. Each also bears half the take-up's weight."""
        joint, roller = self.joint, case.machine.axles[self.joint.name].roller
        if not roller:
            return
        bodies = (case.machine.module.locate(side[0]).body for side in joint.sides)
        weight = GRAVITY * math.fsum(case.machine.inertias[body].total for body in bodies)
        force = (case.loads.peak(case.loads[joint.name].force.imag) + weight) / 2
        what = Message("The load on each roller of the {}", in_words(joint.label, case="genitive"))
        rule = Rule(name=f"{joint.label}_roller_load", what=what, unit="N", advice=_MADE_INSTEAD)
        yield rule.at_most(
            round(force, 2), AS_TRACK_ROLLER * case.rated(BoughtKind.BEARING, roller.static_rating), fails=True
        )
        material = site.frame_material
        pressure = formulas.hertz_pressure(
            force=force,
            width=min(roller.width - 1, site.thickness),
            curvature=2 / roller.diameter,
            modulus=2 / (1 / material.modulus + 1 / STEEL.modulus),
        )
        what = Message("The contact stress in the slots of the {}", in_words(joint.label, case="genitive"))
        limit = SOFT_CONTACT * material.yield_strength(site.thickness)
        rule = Rule(name=f"{joint.label}_slot_stress", what=what, unit="MPa", advice=_MADE_INSTEAD)
        yield rule.at_most(round(float(pressure), 3), limit, fails=True)

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        return None

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        rule = speed_rule(
            f"{joint.label}_bearing_speed", Message("The speed of the {}'s bearings", Name(joint.name)), "rev/min"
        )
        speed = case.loads.peak(rubbing_in(case.statics, joint).turning) * case.spec.speed
        yield rule.at_most(round(speed, 1), joint.idler.bearing.limiting_speed)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        [(_, twice)] = self.deflections(statics, statics)
        return StrainEnergy(twice / 2)

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        joint, bore = self.joint, self.joint.idler.bore
        if joint.in_frame:
            yield from position_errors(unit.statics, joint)
        clearances = greatest_clearance(bore, "H7", "h9"), IDLER_CLEARANCE, joint.idler.bearing.radial_clearance
        yield from unit.play(joint, math.fsum(clearances) / 2)
        yield from teeth_errors(unit, joint)

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        joint, axle = self.joint, unit.machine.axles[self.joint.name]
        (rear, front), (near, far) = axle.levels, self._places(unit.machine)
        rigidity = axle.part.material.modulus * math.pi * joint.idler.bore**4 / 64
        compliance = bending_compliance(span=front - rear, places=(near - rear, far - rear), rigidity=rigidity)
        yield (
            SHAFT_BENDING,
            floats(compliance * dot(unit.reactions[joint.name].force, real.reactions[joint.name].force)),
        )

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        return ()

    def axial_role(self) -> AxialRole:
        """An idler touches the rest only with its inner ring, at the collars."""
        return AxialRole(may_abut=lambda first, second: PartCategory.COLLAR in (first.sort, second.sort))

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        return None

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        return ()

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        idler, roller = machine.module.locate(self.joint.hubs[0]).piece, machine.axles[self.joint.name].roller
        assert idler
        for name in (idler.part.name, *([f"bearing_{roller.name}"] if roller else [])):
            yield Lubrication(Name(name), NONE, Message("sealed, and greased for life"), (name,))

    def _places(self, machine: Machine) -> tuple[float, float]:
        rear, front = (machine.module.locate(hub).level for hub in self.joint.hubs)
        return rear, front


def _bar_stress(bar: Part, moment: float, diameter: float) -> Check:
    name, what = stress_in(bar.name)
    stress, rule = (
        moment / formulas.section_modulus(diameter),
        Rule(name=name, what=what, unit="MPa", advice=_MADE_INSTEAD),
    )
    return rule.at_most(round(stress, 3), bar.yield_strength / SAFETY, fails=True)
