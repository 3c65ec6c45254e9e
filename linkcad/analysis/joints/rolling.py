"""The analysis of a roller: its contact, stud and bearing, and the walls of its track."""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorGroup, ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import STUD_BENDING
from linkcad.analysis.assembly.lubricants import (
    COVERED,
    FROM_THE_SIDE,
    GREASE,
    Accessible,
    Lubrication,
    journal_point,
    one_on_another,
    parts_met,
    way_to_track,
)
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import NEEDLES, rubbing_in, while_engaged
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.blow import entry_blow_checks
from linkcad.analysis.running.elasticity import StrainEnergy, energy_under_force, pin_compliance
from linkcad.analysis.running.sliding import SlidingPair, pair_limits, speed_rule
from linkcad.analysis.stackup.fits import Fit, StackUpTerm, iso_term
from linkcad.analysis.stackup.preload import preload_fits
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import LEAST_RUNNING, RadialChains, WorkingGap, width_term
from linkcad.analysis.stackup.runouts import part_name, roller_plays
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import Allowables, part_of
from linkcad.analysis.strength.line_contact import contact_checks, contact_limit
from linkcad.analysis.strength.pins import pin_bending, pin_seat
from linkcad.analysis.strength.plates import LinkEye, arm_checks
from linkcad.analysis.strength.pockets import pocket_of
from linkcad.analysis.strength.walls import track_checks
from linkcad.checks import Check, Remedy, Rule
from linkcad.geometry.components.eccentrics import GAUGING
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text, Verbatim, in_words
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Rolling
from linkcad.model.module import JointLocation, Module
from linkcad.model.preload import preloaded_rollers
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fits import limits_of
from linkcad.standards.followers import RING_TOLERANCE, CamFollower
from linkcad.standards.hardness import HARDENED_CONTACT

_LEAST_ON_TRACK = 0.5  # of a cam follower's width, from its inner edge: as far as its crown


class RollingAnalysis(JointAnalysis[Rolling]):
    """A cam follower, a made roller or a solid pin, on its track."""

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
        return LoadPath(level=machine.pins[self.joint.name].level)

    def friction(self, statics: LoadDistribution) -> Floats:
        rub = rubbing_in(statics, self.joint)
        return floats(_rolling(self.joint.roller, rub.coefficient) * rub.reaction.size * rub.sliding)

    def force_column(self, loads: Loads) -> Floats | None:
        return loads[self.joint.name].size

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        hole, track = case.machine.module.locate(joint.stud), case.machine.module.locate(joint.track)
        reaction, roller = case.loads[joint.name], joint.roller
        # A negative force bears on the groove's other wall, whose curvature has the opposite sign.
        bending = floats(case.loads.kinetostatics.touches[joint.name].curvature) * np.where(reaction.along < 0, -1, 1)
        curvature = formulas.roller_curvature(
            radius=roller.diameter / 2, path_curvature=np.minimum(bending, 1.96 / roller.diameter)
        )
        fitting, by_track = case.machine.pins[joint.name], (Remedy(joint.width, 0.5), Remedy(roller.size, 0.8))
        # A made roller's `bore` is only its bronze liner. The roller itself has the material of its stud.
        yield from contact_checks(
            case,
            joint,
            reaction.size,
            by_track,
            width=fitting.bearing_length,
            curvature=curvature,
            other=fitting.pin,
            radius=roller.diameter / 2,
        )
        stud, by_stud = f"{joint.part}_stud", (Remedy(roller.size, 2), Remedy(joint.width, -0.5))
        yield from pin_bending(case, stud, joint, hole, track, by_stud)
        if not case.machine.process.printed:  # A printed stud is integral with its part.
            yield pin_seat(case, stud, joint, hole, track, by_stud, clamped=not roller.solid)
        if roller.follower:
            yield from _follower(case, joint, roller.follower, hole, track)
            yield _crown_on_track(joint, roller.follower, fitting.bearing_length)
        elif not roller.solid:
            force, length = case.loads.peak(reaction.force), fitting.bearing_length
            pressure = formulas.bushing_pressure(force=force, diameter=roller.journal, length=length)
            remedies = Remedy(roller.size, 1.7), Remedy(joint.width, 0.7)
            bushing = f"{joint.part}_bushing"
            yield case.on_bronze(
                f"{bushing}_pressure", Message("The {} pressure", in_words(bushing)), pressure, remedies
            )

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        return arm_checks(case, self.joint, self.joint.sides, self._arm_remedies)

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        track = self.joint.track
        return track_checks(case, self.joint, track, wall_remedies(case.machine.module, track), nearest=False)

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        """A solid pin slides on its track, and a made roller on its stud."""
        joint, roller, fitting = self.joint, self.joint.roller, case.machine.pins[self.joint.name]
        if roller.bought:
            return None
        rub, track = rubbing_in(case.statics, joint), part_of(case.machine.module.locate(joint.track))
        return SlidingPair(
            name=joint.part if roller.solid else f"{joint.part}_bushing",
            limits=pair_limits(fitting.pin.material, (track if roller.solid else fitting.bore).material),
            speed=while_engaged(case.statics, joint, rub.sliding) * roller.journal / roller.diameter,
            loss=self.friction(case.statics),
            coefficient=rub.coefficient,
            area=roller.journal * fitting.bearing_length,
            for_pv=(Remedy(roller.size), Remedy(joint.width)),
            instead=(Verbatim('rollers = "bought"') if roller.process.machined else Message("machined parts"),),
        )

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        if follower := joint.roller.follower:
            travel = while_engaged(case.statics, joint, rubbing_in(case.statics, joint).sliding)
            speed = case.loads.peak(travel) / (follower.diameter / 2) * case.spec.speed
            what = Message("The {} speed", in_words(joint.part))
            rule = speed_rule(f"{joint.part}_speed", what, "rev/min", (Remedy(joint.roller.size, 0.4),))
            yield rule.at_most(round(speed, 1), follower.limiting_speed)
        yield from entry_blow_checks(case, joint)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        joint, module = self.joint, statics.machine.module
        compliance = pin_compliance(statics.machine, joint, module.locate(joint.stud), module.locate(joint.track))
        return energy_under_force(statics, joint, compliance, Remedy(joint.roller.size, 1.5))

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        joint, process = self.joint, unit.machine.process
        if joint.preload:
            yield from _preloaded_errors(unit, joint)
            return
        yield from unit.play(
            joint, _roller_play(joint) if process.machined else joint.clearance / 2 + 2 * process.tolerance
        )
        yield from unit.off_centre(ErrorGroup.TRACKS, joint)

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        """Only preloaded rollers hold a run in its dwell."""
        joint, module = self.joint, unit.machine.module
        if joint.preload:
            compliance = pin_compliance(unit.machine, joint, module.locate(joint.stud), module.locate(joint.track))
            yield STUD_BENDING, compliance * unit.reactions[joint.name].along * real.reactions[joint.name].along

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        return ()

    def axial_role(self) -> AxialRole:
        return AxialRole(lifts_off=True)

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        return None

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        """The clearance of a roller between two walls. The first of several preloaded rollers gives the chains of all."""
        joint = self.joint
        if joint.preload and joint is preloaded_rollers(machine.module)[0]:
            yield from preload_fits(machine, parts)
        if not joint.clearance:
            return
        track, diameter = parts[part_name(machine.module, joint.track)], joint.roller.diameter
        limits = (0.0, -RING_TOLERANCE) if joint.roller.bought else limits_of(diameter, "h6")
        terms = (
            width_term(track, diameter + joint.clearance, 1),
            StackUpTerm(joint.part, "diameter", diameter, limits, -1),
        )
        name = Message("clearance of {} in {}", Name(joint.part), Name(track.name))
        yield Fit(name=name, nominal=joint.clearance, needed=min(LEAST_RUNNING, joint.clearance), terms=terms)

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        """The clearance of a pin between the two walls of its slot or groove."""
        joint = self.joint
        if not joint.clearance:
            return
        track, diameter = limits.name(joint.track), joint.roller.diameter
        pin = iso_term(joint.part, "diameter", diameter, "h9", -1)
        if limits.process.printed:
            pin = limits.width(limits.name(joint.stud), "diameter", diameter, -1)
        terms = limits.width(track, "width", diameter + joint.clearance, 1), pin
        fit = Fit(
            name=Message("clearance of {} in {}", Message("the pin"), Name(track)),
            nominal=joint.clearance,
            needed=LEAST_RUNNING,
            terms=terms,
        )
        yield Gap(fit, joint.given_as, joint.clearance)

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        joint = self.joint
        yield one_on_another(joint.part, parts_met(machine, joint)[1], GREASE, way_to_track(machine, joint.track))
        if not joint.roller.solid:
            yield _in_roller(machine, joint, accessible)

    def _arm_remedies(self, by_hub: tuple[Remedy, ...], horn: bool) -> tuple[Remedy, ...]:
        joint = self.joint
        if horn:
            return Remedy(joint.width), Remedy(joint.roller.size)
        return Remedy(joint.roller.size), *by_hub, Remedy(joint.width, 0.5)


def _rolling(roller: Roller, sliding: float) -> float:
    """A roller's effective coefficient of friction: the force that moves it along its pitch curve, over its load."""
    return (NEEDLES if roller.bought else sliding) * roller.journal / roller.diameter


def _follower(
    case: Allowables, joint: Rolling, follower: CamFollower, hole: JointLocation, track: JointLocation
) -> Iterator[Check]:
    """Check a bought cam follower's life, its load and the load on its track.

    Its crowned ring makes point contact, so a softer track's capacity falls with the cube of its strength.
    """
    loads, counted = case.loads, case.loads.counted
    forces, stud, wall = (
        loads[joint.name].size,
        loads.kinetostatics.bodies[hole.body],
        loads.kinetostatics.bodies[track.body],
    )
    centre = loads[joint.name].point
    travel = np.abs(stud.velocity_of(centre) - wall.velocity_of(centre)) * loads.rate
    speed = travel * 60 / (math.pi * follower.diameter)
    rating = case.machine.surroundings.dynamic_rating(BoughtKind.CAM_FOLLOWER, follower.dynamic_rating)
    hours = formulas.bearing_hours(rating=rating, load=forces[counted], speed=speed[counted], needles=True)
    hours *= max(1, joint.count / 2)  # Rollers that take turns share the work of two joints: driving and holding back.
    life = case.rule(
        f"{joint.part}_life", Message("The {} life", in_words(joint.part)), "h", (Remedy(joint.roller.size, 5),)
    )
    yield life.at_least(round(hours), case.spec.bearing_life)
    force, remedies = round(loads.peak(forces), 2), (Remedy(joint.roller.size, 1.4),)
    strength = case.rated(BoughtKind.CAM_FOLLOWER, min(follower.permitted_load, follower.static_rating))
    yield case.rule(f"{joint.part}_load", Message("The {} load", in_words(joint.part)), "N", remedies).at_most(
        force, strength, fails=force > 1.5 * strength
    )
    capacity = follower.track_capacity * min(1, contact_limit(part_of(track)) / HARDENED_CONTACT) ** 3
    yield case.rule(
        f"{joint.name}_track_load",
        Message("The {} track load", in_words(joint.name)),
        "N",
        remedies,
        Message("a steel that hardens"),
    ).at_most(force, round(capacity))


def _crown_on_track(joint: Rolling, follower: CamFollower, engaged: float) -> Check:
    """Check that a cam follower runs on its crown, which is in the middle of its ring, and not on a track's edge."""
    rule = Rule(
        name=f"{joint.part}_engaged_width",
        what=Message("The width over which the {} bears on its track", in_words(joint.part)),
        unit="mm",
        advice=Message("Its crown would miss the track. Use a wider track or a smaller roller."),
        remedies=(Remedy(joint.width), Remedy(joint.roller.size, -0.7)),
    )
    return rule.at_least(round(engaged, 3), round(_LEAST_ON_TRACK * follower.width, 3))


def _roller_play(joint: Rolling) -> float:
    """A roller's total play: between the walls of its track, on its stud, and of the stud in its seat."""
    roller = joint.roller
    oversize = limits_of(roller.diameter + joint.clearance, "H8")[0] if joint.clearance else 0.0
    return (joint.clearance + oversize) / 2 + sum(roller_plays(roller).values())


def _preloaded_errors(unit: UnitLoad, joint: Rolling) -> Iterator[ErrorSource]:
    """The error sources of a roller whose play is always taken up one way.

    Rollers that take turns count by how they differ. An eccentric stud makes up for its own roller's errors, but passes
    on those of the fixed roller in full, and those of that roller's place.
    """
    contacts, reactions, plays = unit.statics.kinetostatics.opposed, unit.statics.reactions, roller_plays(joint.roller)
    assert contacts
    words, group, force = in_words(joint.track.piece), ErrorGroup.TRACKS, reactions[joint.name].along
    if joint.count > 1:
        names = Message("radius of a roller on the {}", words), Message("clearance in a roller on the {}", words)
        for name, play in zip((*names, Message("seat of a roller on the {}", words)), plays.values(), strict=False):
            yield ErrorSource(group=group, name=name, effect=force, amount=play / 2)
    elif joint.throw:
        name = Message("setting of the {}", in_words(joint.part))
        yield ErrorSource(group=ErrorGroup.ADJUSTMENT, name=name, effect=force, amount=joint.preload + 2 * GAUGING)
    else:
        load = contacts.load_of({name: reactions[name].along for name in contacts.names})
        name, alone = (
            Message("size of the {}", in_words(joint.part)),
            load / contacts.levers[contacts.names.index(joint.name)],
        )
        yield ErrorSource(group=group, name=name, effect=alone, amount=sum(plays.values()))


def _in_roller(machine: Machine, joint: Rolling, accessible: Accessible) -> Lubrication:
    if not joint.roller.bought:
        sunk = pocket_of(machine.module.locate(joint.track))
        return journal_point(
            machine, machine.pins[joint.name], joint.roller.journal, accessible, COVERED if sunk else FROM_THE_SIDE
        )
    way = Message("through the hole in the head of its stud") if accessible(joint.part) else COVERED
    return Lubrication(Message("needles of {}", Name(joint.part)), GREASE, way, (joint.part,))


def wall_remedies(module: Module, track: Feature) -> tuple[Remedy, ...]:
    """Remedies that enlarge the rollers that run in a track's part, since its walls grow with them."""
    piece = module.locate(track).piece
    rollers = (joint.roller for joint in module.each(Rolling) if module.locate(joint.track).piece is piece)
    return tuple(dict.fromkeys(Remedy(roller.size, 1.5) for roller in rollers))
