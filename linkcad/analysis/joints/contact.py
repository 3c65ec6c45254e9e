"""The analysis of two faces that touch: a sliding contact or a gear mesh."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.assembly.lubricants import (
    GREASE,
    Accessible,
    Lubrication,
    one_on_another,
    parts_met,
    way_to_track,
)
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.joints.rolling import wall_remedies
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import GREASED, MESH_LOSS, rubbing_in, while_engaged
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.elasticity import StrainEnergy, contact_compliance, energy_under_force
from linkcad.analysis.running.sliding import SlidingPair, pair_limits
from linkcad.analysis.stackup.fits import Fit, StackUpTerm
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import LEAST_GAP, RadialChains, WorkingGap
from linkcad.analysis.stackup.working_gaps import lock_gap, mesh_gap
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import Allowables, part_of, remedies_for
from linkcad.analysis.strength.line_contact import contact_checks
from linkcad.analysis.strength.plates import LinkEye
from linkcad.analysis.strength.walls import track_checks
from linkcad.checks import Check, Remedy, Rule, smaller
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text, in_words
from linkcad.model.joints import Contact, FaceContact, Mesh, Rolling
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.standards.gears import ADDENDUM, PRESSURE_ANGLE

F = TypeVar("F", bound=FaceContact, covariant=True)

WORN_EDGE = 1.0  # mm, the width to which a sharp edge soon wears
PATH_OF_APPROACH = 2.5  # in modules, from the pitch point to where a tooth's tip meets its mate
TOOTH_BENDING = 3.0  # the yield of two teeth over that of their contact alone
OPEN_GEARS = 4.0  # m/s, the pitch-line speed up to which greased spur gears of ordinary accuracy run smoothly


class FaceContactAnalysis(JointAnalysis[F]):
    """The answers that a sliding contact and a gear mesh share."""

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "touch")

    def load_path(self, machine: Machine) -> LoadPath | None:
        return LoadPath()

    def force_column(self, loads: Loads) -> Floats | None:
        return loads[self.joint.name].size

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        """A lock's force has either sign, but always bears on the arc nearest its centre."""
        track = self.joint.track
        return track_checks(case, self.joint, track, wall_remedies(case.machine.module, track), nearest=True)

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        joint, process = self.joint, unit.machine.process
        return unit.play(joint, joint.clearance if process.machined else joint.clearance + process.tolerance)

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        return ()

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        return ()

    def axial_role(self) -> AxialRole:
        return AxialRole(lifts_off=True)

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        face, track = parts_met(machine, self.joint)
        yield one_on_another(face, track, GREASE, way_to_track(machine, self.joint.track))

    def _compliance(self, machine: Machine) -> float:
        face, track = machine.module.locate(self.joint.face), machine.module.locate(self.joint.track)
        return contact_compliance(part_of(face).material, part_of(track).material, min(face.length, track.length))


class ContactAnalysis(FaceContactAnalysis[Contact]):
    """A flat follower on its cam, or a lock."""

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        return None

    def friction(self, statics: LoadDistribution) -> Floats:
        rub = rubbing_in(statics, self.joint)
        return floats(rub.coefficient * rub.reaction.size * self._sliding(statics))

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        if self.joint.sizes:
            yield from contact_checks(
                case, self.joint, case.loads[self.joint.name].size, remedies_for(self.joint.sizes, 0.5)
            )

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        """Two arcs rub over their whole chord. Any other contact rubs that stretch of its face over which it wanders."""
        joint, rub = self.joint, rubbing_in(case.statics, self.joint)
        face, track = case.machine.module.locate(joint.face), case.machine.module.locate(joint.track)
        on_face = (rub.reaction.point - rub.first.origin) * rub.first.heading.conj()
        stretch = joint.arc_radius or max(WORN_EDGE, math.hypot(np.ptp(on_face.real), np.ptp(on_face.imag)))
        return SlidingPair(
            name=joint.name,
            limits=pair_limits(part_of(face).material, part_of(track).material),
            speed=self._sliding(case.statics),
            loss=self.friction(case.statics),
            coefficient=rub.coefficient,
            area=stretch * min(face.length, track.length),
            for_pv=remedies_for(joint.sizes[:1], 1),
            instead=() if joint.arc_radius else (Message("a roller"),),
        )

    def _sliding(self, statics: LoadDistribution) -> Floats:
        """The sliding speed in mm per radian of the input. The line of action of two arcs is given at their centre."""
        joint, rub = self.joint, rubbing_in(statics, self.joint)
        return while_engaged(statics, joint, joint.arc_radius * rub.turning if joint.arc_radius else rub.sliding)

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        compliance = self._compliance(statics.machine)
        return energy_under_force(statics, self.joint, compliance, *remedies_for(self.joint.sizes[:1], 1))

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return lock_gap(chains, self.joint) if self.joint.clearance else None

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return _unmachined_lock(limits, self.joint) if self.joint.clearance else ()


class MeshAnalysis(FaceContactAnalysis[Mesh]):
    """A pinion in mesh with a gear."""

    def radial_force(
        self,
        module: Module,
        kinetostatics: Kinetostatics,
        reactions: Mapping[str, Reaction],
        tensions: Mapping[str, float],
    ) -> Points | None:
        """Whichever flank is loaded, the teeth push the two gears apart by Ft tan α."""
        pinion, reaction = module.locate(self.joint.face), reactions[self.joint.name]
        inward = kinetostatics.bodies[pinion.body].at(pinion.centre) - reaction.point
        return np.asarray(np.abs(reaction.along) * math.tan(PRESSURE_ANGLE) * inward / np.abs(inward))

    def friction(self, statics: LoadDistribution) -> Floats:
        rub = rubbing_in(statics, self.joint)
        return floats(MESH_LOSS * np.abs(rub.reaction.along) * self.joint.pinion.pitch_radius * rub.turning)

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        teeth, tangential = case.machine.module.locate(joint.face), np.abs(case.loads[joint.name].along)
        module, width = joint.sizes
        stress = formulas.lewis_stress(
            force=case.loads.peak(tangential),
            width=teeth.length,
            module=joint.pinion.module,
            form_factor=joint.pinion.lewis_factor,
        )
        yield case.in_section(
            f"{joint.name}_bending_stress",
            Message("The {} bending stress", in_words(joint.name)),
            stress,
            part_of(teeth),
            (Remedy(module, 3), Remedy(width)),
        )
        yield from contact_checks(
            case, joint, tangential / math.cos(PRESSURE_ANGLE), (Remedy(module, 1.5), Remedy(width, 0.5))
        )

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        """Teeth slide fastest at their tips, and the rubbing spreads over one flank of each of the pinion's."""
        joint, pinion, rub = self.joint, self.joint.pinion, rubbing_in(case.statics, self.joint)
        teeth, gear = case.machine.module.locate(joint.face), case.machine.module.locate(joint.track)
        return SlidingPair(
            name=joint.name,
            limits=pair_limits(part_of(teeth).material, part_of(gear).material),
            speed=rub.turning * PATH_OF_APPROACH * pinion.module,
            loss=self.friction(case.statics),
            coefficient=GREASED,
            area=pinion.teeth * 2 * ADDENDUM * pinion.module * min(teeth.length, gear.length),
            for_pv=remedies_for(joint.sizes, 1),
        )

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        """The pitch point moves over the pinion at the pitch-line speed."""
        joint, rub = self.joint, rubbing_in(case.statics, self.joint)
        axis = rub.first.at(case.machine.module.locate(joint.face).centre)
        radial = rub.reaction.point - axis
        line_of_centres = np.gradient(np.unwrap(np.angle(radial)), case.loads.kinetostatics.angles)
        speed = case.loads.peak(rub.first.spin - line_of_centres) * joint.pinion.pitch_radius * case.loads.rate / 1000
        rule = Rule(
            name=f"{joint.name}_pitch_speed",
            what=Message("The pitch-line speed of the gears"),
            unit="m/s",
            advice=Message("Faster teeth strike each other, which these loads leave out. Use less speed."),
            remedies=smaller(joint.sizes[0]),
        )
        yield rule.at_most(round(speed, 4), OPEN_GEARS)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        compliance = TOOTH_BENDING * self._compliance(statics.machine)
        return energy_under_force(statics, self.joint, compliance, Remedy(self.joint.sizes[1]))

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return mesh_gap(chains, self.joint) if self.joint.clearance else None

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        joint = self.joint
        flanks = [limits.contour(gear, 2 / math.cos(PRESSURE_ANGLE)) for gear in (joint.face, joint.track)]
        # Three errors shift the centres: the carrier's length, its axis, and the ring gear's axis.
        axes = [limits.axes(2 * math.tan(PRESSURE_ANGLE))] * 3
        name = Message("backlash of {} in {}", Name(limits.name(joint.face)), Name(limits.name(joint.track)))
        yield Gap(
            Fit(name=name, nominal=joint.gap, needed=LEAST_GAP, terms=(*flanks, *axes)),
            joint.given_as,
            joint.gap,
        )


def _unmachined_lock(limits: ProcessLimits, joint: Contact) -> Iterator[Gap]:
    """The gap between two locking faces, and the gap left at the hand-over, tightest first.

    At the hand-over the pin and the lock hold the same part, so the contours of the pin and its slot count too.
    """
    arcs = limits.contour(joint.face), limits.contour(joint.track)
    fits = [
        Fit(
            name=Message("gap of the {}", Name(joint.name, case="genitive")),
            nominal=joint.clearance,
            needed=LEAST_GAP,
            terms=(*arcs, limits.axes()),
        )
    ]
    if pin := next((each for each in limits.module.each(Rolling) if each.track.piece == joint.track.piece), None):
        nominal = round(joint.clearance - joint.clearance_used + pin.clearance / 2, 6)
        at_pin = limits.contour(pin.stud), limits.contour(pin.track)
        axes = limits.axes(joint.levers.of_centres if joint.levers else 1.0)
        fits.append(
            Fit(
                name=Message("hand-over to the {}", Name(joint.name, case="dative")),
                nominal=nominal,
                needed=LEAST_GAP,
                terms=(*arcs, axes, *at_pin),
            )
        )
    yield from (Gap(fit, joint.given_as, joint.clearance) for fit in sorted(fits, key=lambda fit: fit.margin))
