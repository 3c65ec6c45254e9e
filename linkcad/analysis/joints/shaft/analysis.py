"""The analysis of a shaft: a revolute joint that carries its hubs."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.accuracy.stiffness import POISSON, SHAFT_BENDING, SHAFT_TWIST, ShaftBeam
from linkcad.analysis.assembly.lubricants import GREASE, NONE, OIL, Accessible, Lubrication, parts_met
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.joints.shaft.errors import (
    bearing_errors,
    camshaft_errors,
    clamp_errors,
    key_errors,
    position_errors,
    run_out_errors,
    shaft_offsets,
    teeth_errors,
)
from linkcad.analysis.joints.shaft.strength import shaft_checks
from linkcad.analysis.joints.shaft.supports import block_checks, flange_unit_checks, housing_checks, tilt_check
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.losses import BALLS, SEAL_DRAG, rubbing_in
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath, lever_rule, sum_of
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair, pair_limits, speed_rule
from linkcad.analysis.stackup.fits import FITTER, Fit, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.stackup.runouts import key_play
from linkcad.analysis.strength.allowables import Allowables, part_of
from linkcad.analysis.strength.plates import LinkEye, arm_checks
from linkcad.checks import Check, Remedy, smaller
from linkcad.geometry.components.gearmotors import GEARMOTOR
from linkcad.geometry.part.dimensions import CENTRING
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.messages.text import Message, Name, Text
from linkcad.model.combining import input_shaft
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import JointLocation, Module
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.unmachined_pins import ROD_STEEL
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.standards.materials import STEEL

OWN_SHAFT_LENGTH = (
    4.0  # the length over which the user's shaft is twisted, in diameters: about the least for two bearings
)


class ShaftAnalysis(JointAnalysis[Shaft]):
    """A shaft in two rolling bearings, either supplied or the user's own."""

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
        rub = rubbing_in(statics, self.joint)
        return floats(_bearing_torque(statics, self.joint) * rub.turning)

    def force_column(self, loads: Loads) -> Floats | None:
        return None

    def element_checks(self, case: Allowables) -> Iterable[Check]:
        return shaft_checks(case, self.joint, case.statics.hubs(self.joint))

    def part_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        thicker = tuple(map(Remedy, joint.carrier_sizes))
        yield from arm_checks(case, joint, [joint.carrier], lambda by_hub, horn: (*by_hub, *thicker))
        if joint.name in case.machine.shafts:
            yield from (flange_unit_checks if joint.seat.unit else housing_checks)(case, joint)

    def link_eye(self) -> LinkEye | None:
        return None

    def wall_checks(self, case: Allowables) -> Iterable[Check]:
        return ()

    def drive_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        return ()

    def support_checks(self, case: Allowables, site: FrameBuilder) -> Iterable[Check]:
        yield from block_checks(case, self.joint, site)
        if len(self.joint.carrier) == 2:
            yield tilt_check(case, self.joint)

    def sliding_pair(self, case: Allowables) -> SlidingPair | None:
        """The user's shaft, taken as of soft steel, slides where a moving part has no seat for a bearing."""
        joint, diameter = self.joint, self.joint.seat.diameter
        if not (holes := _running_holes(case.machine, joint)):
            return None
        rub = rubbing_in(case.statics, joint)
        return SlidingPair(
            name=joint.part_name,
            limits=pair_limits(ROD_STEEL, part_of(holes[0]).material),
            speed=rub.turning * diameter / 2,
            loss=self.friction(case.statics),
            coefficient=rub.coefficient,
            area=diameter * sum(hole.length for hole in holes),
            for_pv=tuple(map(Remedy, joint.carrier_sizes)),
            for_speed=smaller(joint.seat.size),
            instead=(Message("a bearing of your own, in a {}", "bearing_seat"),),
        )

    def running_checks(self, case: Allowables) -> Iterable[Check]:
        joint = self.joint
        if shaft := case.machine.shafts.get(joint.name):
            name, seat = joint.part_name.removesuffix("_shaft"), joint.seat
            what = Message("The speed of the {}'s bearings", Name(f"{name} shaft"))
            rule = speed_rule(f"{name}_bearing_speed", what, "rev/min", smaller(seat.size, f"{seat.label}_bearing"))
            speed = case.loads.peak(rubbing_in(case.statics, joint).turning) * case.spec.speed
            yield rule.at_most(round(speed, 1), shaft.bearing.limiting_speed)

    def strain_energy(self, statics: LoadDistribution) -> StrainEnergy | None:
        """The user's own shaft is taken to be of steel, and to twist over a few diameters."""
        joint, stiffer = self.joint, (Remedy(self.joint.seat.size, 3),)
        if joint.name in statics.machine.shafts:
            return StrainEnergy(floats(sum(twice for _, twice in self.deflections(statics, statics))) / 2, stiffer)
        diameter, torque = joint.seat.diameter, np.abs([hub.torque for hub in statics.hubs(joint)]).max(axis=0)
        rigidity = STEEL.modulus / (1 + POISSON) * math.pi * diameter**4 / 64
        return StrainEnergy(floats(torque**2 * OWN_SHAFT_LENGTH * diameter / rigidity / 2), stiffer)

    def error_sources(self, unit: UnitLoad) -> Iterable[ErrorSource]:
        """The key or the clamp of the input shaft counts only if the figure is measured against that shaft.

        A hub that is clamped on an output shaft has no error of angle, as the user's tool is set to it.
        """
        joint, module, process = self.joint, unit.machine.module, unit.machine.process
        if joint.support is Support.CAMSHAFT:
            yield from camshaft_errors(unit, joint)
            return
        if unit.accuracy.zeroed:  # The shaft's place is the same at all stations, and the preload takes up its play.
            yield from run_out_errors(unit, joint)
            yield from teeth_errors(unit, joint)
            return
        if joint.in_frame:
            yield from position_errors(unit.statics, joint)
        if not process.machined and len(joint.carrier) == 1 and isinstance(joint.carrier[0], Feature):
            yield from unit.play(joint, process.running_gap / 2 + process.tolerance)
        yield from bearing_errors(unit, joint)
        yield from teeth_errors(unit, joint)
        is_input = module.locate(joint.hubs[0]).body == module.input
        if joint.seat.keyed and (unit.accuracy.timed or not is_input):
            yield from key_errors(unit.statics, joint)
        elif joint.seat.bush and unit.accuracy.timed and is_input:
            yield from clamp_errors(unit, joint)

    def deflections(self, unit: LoadDistribution, real: LoadDistribution) -> Iterable[tuple[Text, Floats]]:
        if self.joint.name in unit.machine.shafts:
            beam, hubs = ShaftBeam(unit.machine, self.joint), (unit.hubs(self.joint), real.hubs(self.joint))
            yield SHAFT_TWIST, beam.by_twist(*hubs)
            yield SHAFT_BENDING, beam.by_bending(*hubs)

    def backlash(self, dwell: DwellLoads) -> Iterable[float]:
        """Each key whose load changes sign counts in full. Keys on one shaft act in parallel."""
        joint = self.joint
        if not joint.seat.keyed:
            return
        for hub, unit, real in zip(joint.hubs, dwell.unit.hubs(joint), dwell.real.hubs(joint), strict=True):
            if hub not in (*joint.clamped, *joint.pressed) and dwell.reverses(unit.torque, real.torque):
                yield 2 * math.radians(key_play(unit.hub.size)) * np.abs(dwell.within(unit.torque)).max()

    def axial_role(self) -> AxialRole:
        """A shaft touches its holder only through bearings."""
        return AxialRole(may_abut=lambda first, second: PartCategory.BEARING in (first.sort, second.sort))

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        joint, machine = self.joint, chains.machine
        if not (hub := next((hub for hub in joint.hubs if hub.piece == piece), None)):
            return None
        plate = machine.site.plates[0] if machine.site else FITTER
        places = [(n, source) for (name, n), source in chains.axes.items() if name == joint.name]
        return [
            *shaft_offsets(machine, joint, hub),
            *([symmetric_term(FITTER, "centring", 0, CENTRING)] if joint.seat.unit else []),
            *(symmetric_term(plate, "xy"[n], source.size, source.amount) for n, source in places),
            *chains.locating(joint.carrier[0], angles=False),
            *chains.to_frame(joint.carrier[0]),
        ]

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        return ()

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        joint = self.joint
        if shaft := machine.shafts.get(joint.name):
            bearing = f"bearing_{shaft.bearing.name}"
            if shaft.flanged:
                yield Lubrication(Name(bearing), GREASE, Message("through its nipple"), (bearing,))
            else:
                yield Lubrication(Name(bearing), NONE, Message("sealed, and greased for life"), (bearing,))
            if block := shaft.pillow_block:
                yield Lubrication(Name(block.name), GREASE, Message("through its nipple"), (block.name,))
            if machine.gearmotor and joint.name == input_shaft(machine.module).name:
                yield Lubrication(Name(GEARMOTOR), NONE, Message("filled with oil for life"), (GEARMOTOR,))
        elif len(names := parts_met(machine, joint)) == 2:
            contact = Message("{} in {}", Message("your {}", Name(joint.name)), Name(names[1]))
            yield Lubrication(contact, OIL, Message("as your own bearing needs"), (joint.name, names[1]))


def _running_holes(machine: Machine, joint: Shaft) -> list[JointLocation]:
    """The holes of working parts in which the user's shaft turns with no bearing between."""
    holes = (machine.module.locate(end) for end in joint.carrier if joint.name not in machine.shafts)
    return [
        hole for hole in holes if hole.piece and hole.size <= joint.seat.diameter + machine.process.running_gap + 1e-6
    ]


def _bearing_torque(statics: LoadDistribution, joint: Shaft) -> Floats:
    """The friction torque of a shaft's bearings, in N·mm.

    The user's own shaft is taken to run in open ball bearings, unless it runs in a plain hole.
    """
    shaft = statics.machine.shafts.get(joint.name)
    if shaft is None:
        coefficient = rubbing_in(statics, joint).coefficient if _running_holes(statics.machine, joint) else BALLS
        return floats(coefficient * statics.reactions[joint.name].size * joint.seat.diameter / 2)
    hubs, bore = statics.hubs(joint), shaft.bearing.bore
    forces = lever_rule(sum_of(hub.force for hub in hubs), sum_of(hub.tilt for hub in hubs), shaft.levels)
    return floats(sum(BALLS * np.abs(force) * bore / 2 + SEAL_DRAG * bore**2 for force in forces))
