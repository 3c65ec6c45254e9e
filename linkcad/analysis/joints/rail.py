"""The analysis of a chain on its rails, with the slats that it carries."""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_sources import ErrorSource, UnitLoad
from linkcad.analysis.assembly.lubricants import Accessible, Lubrication, chain_point
from linkcad.analysis.joints.interface import AxialRole, JointAnalysis
from linkcad.analysis.joints.shaft.supports import MISALIGNMENT
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics, Reaction, constraint_between
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.analysis.running.elasticity import StrainEnergy
from linkcad.analysis.running.sliding import SlidingPair
from linkcad.analysis.stackup.fits import FITTER, Fit, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.process_limits import Gap, ProcessLimits
from linkcad.analysis.stackup.radial_chains import RadialChains, WorkingGap
from linkcad.analysis.stackup.runouts import eccentricity_terms
from linkcad.analysis.strength.allowables import Allowables, part_of
from linkcad.analysis.strength.plates import LinkEye
from linkcad.checks import Check
from linkcad.geometry.part.dimensions import CENTRING
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text
from linkcad.model.joints import Rail, Shaft
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FRONT_FRAME, REAR_FRAME, FrameBuilder
from linkcad.mounting.frames.side_plates import BORED_TOGETHER
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, Points
from linkcad.standards.expansion import thermal_float
from linkcad.standards.fits import limits_of

WORST_BOW = 0.25  # the most by which a cross bar may pull in or push out the frames between their spacers, mm
_WARMING, _HOLES = "warming", "holes"  # These stand for a part in the terms that are on no sheet.


class RailAnalysis(JointAnalysis[Rail]):
    """A chain's rollers on their rails. The rails' strength is checked with the frame's girders."""

    def constraint(self, module: Module) -> Constraint | None:
        return constraint_between(module, self.joint, "slide")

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
        """The working loads already include the chain's drag on its rails."""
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
        return ()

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
        return AxialRole(may_abut=lambda first, second: True)

    def offsets(self, chains: RadialChains, piece: str) -> list[StackUpTerm] | None:
        return None

    def working_gap(self, chains: RadialChains) -> WorkingGap | None:
        return None

    def running_fits(self, machine: Machine, parts: Mapping[str, Part]) -> Iterable[Fit]:
        yield from _slat_fits(machine, parts)
        if machine.site:
            yield _frames_fit(machine.site, parts)
            yield from _rail_fits(machine.site, parts)

    def unmachined_gaps(self, limits: ProcessLimits) -> Iterable[Gap]:
        return ()

    def lubrication(self, machine: Machine, accessible: Accessible) -> Iterable[Lubrication]:
        yield chain_point(self.joint.chain)


def _slat_fits(machine: Machine, parts: Mapping[str, Part]) -> Iterator[Fit]:
    """The room that a slat has between the two chains, whose spacing the drive's sprockets and their shaft set."""
    drive = next(each for each in machine.module.each(Shaft) if each.teeth_run_out and each.in_frame)
    rear, front, *_ = (machine.module.locate(hub) for hub in drive.hubs if hub not in drive.pressed)
    wheel, between = parts[part_of(rear).name], round(front.bottom - rear.top, 6)
    spacer = drive.sleeve_name if drive.pressed else drive.part_name
    for riders in (band.riders for band in machine.module.flexible if band.riders):
        spacing = [_length_term(parts[spacer], between)] if drive.name in machine.shafts else []
        slat = symmetric_term(riders.part.name, "span", riders.span, riders.span_tolerance)
        terms = slat, *spacing, *[_length_term(wheel, wheel.top)] * 2
        name = Message("side play of {} between the chains", Name(riders.part.name))
        yield Fit(name=name, nominal=riders.side_play, needed=0.0, terms=terms)


def _length_term(part: Part, length: float, factor: float = 0.0) -> StackUpTerm:
    """The term of a length, with the limits that the part's sheet gives it. Without a `factor`, it counts either way."""
    limits = next((each.deviations for each in part.lengths if each.value == length), limits_of(length))
    return StackUpTerm(part.name, "span", length, limits, factor or 1, either_way=not factor)


def _frames_fit(site: FrameBuilder, parts: Mapping[str, Part]) -> Fit:
    """The offset between the two frames, against that at which their shafts would run out of line by `MISALIGNMENT`."""
    terms = [*eccentricity_terms(REAR_FRAME, "spacer", site.spigot, ("H7", "h7"))]
    terms += eccentricity_terms(FRONT_FRAME, "spacer", site.spigot, ("H7", "h7"))
    terms += [symmetric_term(FITTER, "centring", 0, CENTRING)] * 2 * site.flanged
    for name in (name for name in (REAR_FRAME, FRONT_FRAME) if BORED_TOGETHER not in parts[name].notes):
        length = float(np.ptp(parts[name].solid.hull.real))
        terms.append(symmetric_term(name, "x", length, limits_of(length)[0]))
    allowed = round((site.ceiling - site.floor) * math.radians(MISALIGNMENT), 3)
    return Fit(
        name=Message("skew of the shafts between the frames, short of its limit"),
        nominal=allowed,
        needed=0.0,
        terms=tuple(terms),
    )


def _rail_fits(site: FrameBuilder, parts: Mapping[str, Part]) -> Iterator[Fit]:
    """The float of each rail and guide in its farthest slot, warm or cold, and the length of each clamped cross bar."""
    for rail in site.rails:
        name, distance, holder = rail.part.name, abs(rail.distance), rail.holder or parts[REAR_FRAME]
        heat = thermal_float(distance, rail.part.material, holder.material, washdown=site.surroundings.washdown)
        terms = (
            _general_term(name, "x", rail.distance - rail.travel),
            _general_term(name, "length of the slot", 2 * rail.travel),
            # A hole's place has at most the general tolerance, and most sheets give it less.
            *(_general_term(_HOLES, f"x in {holder.name}", x) for x in rail.holes if x),
            symmetric_term(_WARMING, "thermal expansion", distance, round(heat, 3)),
        )
        yield Fit(name=Message("float of {} in its slots", Name(name)), nominal=rail.travel, needed=0.0, terms=terms)
        if rail.bar:
            length = parts[rail.bar.name].top
            lengths = _length_term(parts[rail.bar.name], length, 1), _length_term(parts["spacer"], length, -1)
            name = Message("bow of the frames at {}, short of its limit", Name(rail.bar.name))
            yield Fit(name=name, nominal=WORST_BOW, needed=0.0, terms=lengths)


def _general_term(part: str, what: str, size: float) -> StackUpTerm:
    """The term of a size or a coordinate that has the general tolerance."""
    return symmetric_term(part, what, round(abs(size), 6), limits_of(abs(size))[0])
