"""Error budgets: the sensitivity of a mechanism's output to manufacturing errors and play, and tolerance allocation.

By virtual work, an error in a joint moves the output by that error times the joint's force under a unit load on the
output. All sensitivities therefore come from one more solution of the equilibrium. Effects are taken as linear.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linkcad.analysis.accuracy.adjustment import after_setting, backlash_errors
from linkcad.analysis.accuracy.error_sources import ErrorGroup, ErrorSource, UnitLoad
from linkcad.analysis.joints.dispatch import analyses_of
from linkcad.analysis.loads.equilibrium import kinetostatics_for, load_paths
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Kinetostatics, Reaction, Wrench
from linkcad.analysis.loads.preload import with_closed_contacts
from linkcad.analysis.loads.shaft_loads import AppliedLoad, LoadDistribution
from linkcad.analysis.stackup.adjustment import adjustment_of
from linkcad.analysis.stackup.radial_chains import RadialChains
from linkcad.analysis.stackup.runouts import key_backlash
from linkcad.checks import Check, Rule
from linkcad.geometry.part.dimensions import (
    AngleDimension,
    Dimension,
    Distance,
    FormTolerance,
    tightest_ordinary_tolerance,
)
from linkcad.messages.text import Message, Name, in_words
from linkcad.model.joint_base import Feature
from linkcad.model.joints import FaceContact, Mesh, Shaft
from linkcad.model.module import Accuracy, Piece
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, cross, dot, floats

_BATCHES = 40  # of Monte Carlo samples, so that each batch stays in a processor's cache
_MACHINES = 1000  # Monte Carlo samples
_NO_EFFECT = 1e-6  # sensitivities below this fraction of the greatest are dropped


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorBudget:
    """All sources of error in one accuracy figure of a mechanism. Results are in that figure's unit."""

    accuracy: Accuracy
    nominal: Floats  # the error of a perfectly made machine, at each angle
    allowed: float  # how much the toleranced sizes may add to the figure
    sources: tuple[ErrorSource, ...]
    on_output: tuple[ErrorSource, ...] = ()  # between the output part and its shaft; they count only in mid-dwell

    def measure(self, errors: Floats) -> Floats:
        """Reduce errors over the cycle to the figure: their peak-to-peak range, or their greatest magnitude."""
        return floats(np.ptp(errors, axis=-1) if self.accuracy.peak_to_peak else np.abs(errors).max(axis=-1))

    def weight(self, source: ErrorSource) -> float:
        """The figure's sensitivity to one unit of a source."""
        return float(self.measure(source.effect))

    def effect(self, source: ErrorSource) -> float:
        """The contribution to the figure of one source at its limit."""
        return source.amount * self.weight(source)

    @property
    def sizes(self) -> list[ErrorSource]:
        """The sources whose tolerances the budget allocates."""
        return [source for source in self.sources if source.toleranced]

    @property
    def worst_case(self) -> float:
        """The figure with every error at its limit, each in its worse direction."""
        if self.accuracy.peak_to_peak:
            bound = self.measure(self.nominal) + math.fsum(map(self.effect, self.sources))
        else:
            bound = (np.abs(self.nominal) + sum(each.amount * np.abs(each.effect) for each in self.sources)).max()
        return float(bound) + self.accuracy.reserve

    @property
    def from_play(self) -> float:
        """The part of the worst case that is due to clearances."""
        return self.worst_case - replace(self, sources=tuple(each for each in self.sources if not each.play)).worst_case

    @property
    def from_sizes(self) -> float:
        """The root sum of squares of the toleranced sizes' contributions."""
        return math.hypot(*map(self.effect, self.sizes))

    @cached_property
    def as_made(self) -> float:
        """The figure's 95th percentile over 1000 Monte Carlo machines, with errors uniformly distributed within their limits."""
        shares = np.random.default_rng(286).uniform(-1, 1, (_MACHINES, len(self.sources)))
        effects = np.array([each.amount * each.effect for each in self.sources])
        figures = [self.measure(self.nominal + some @ effects) for some in np.array_split(shares, _BATCHES)]
        return float(np.quantile(np.concatenate(figures), 0.95))

    @property
    def in_mid_dwell(self) -> "ErrorBudget | None":
        """The budget of the output's shaft in the middle of a dwell, if the figure names that instant."""
        if self.accuracy.mid_dwell is None:
            return None
        then = [self.accuracy.mid_dwell]
        sources = (replace(source, effect=source.effect[then]) for source in self.sources)
        return replace(self, nominal=self.nominal[then], sources=(*sources, *self.on_output))

    @property
    def check(self) -> Check:
        accuracy = self.accuracy
        rule = Rule(
            name=f"{accuracy.owner}_tolerance_budget".lstrip("_"),
            what=Message("What the tolerances add to the {}", in_words(accuracy.figure)),
            unit=accuracy.unit,
            advice=Message("The tolerances are as tight as a workshop holds. Allow a larger tolerance_budget."),
            remedies=accuracy.remedies,
        )
        return rule.at_most(round(self.from_sizes, 6), self.allowed)


def error_budget(machine: Machine, loads: Loads, accuracy: Accuracy, allowed: float | None) -> ErrorBudget:
    """Find the sources of error in an accuracy figure, each with the tolerance that it has so far.

    If `allowed` is None, the figure's default budget applies.
    """
    module = machine.module
    angles = np.radians(module.motion.table_degrees) if accuracy.angles is None else accuracy.angles
    equations = with_closed_contacts(machine, loads, kinetostatics_for(module, module.motion, angles))
    statics = under_unit_load(machine, accuracy, equations)
    gaps = [joint for joint in module.each(FaceContact) if joint.owner == accuracy.owner]
    adjustment = next(filter(None, (adjustment_of(machine, joint) for joint in gaps)), None)
    unit, joints = UnitLoad(statics=statics, loads=loads, accuracy=accuracy, adjustment=adjustment), analyses_of(module)
    found = [*_sizes(statics, accuracy), *(source for each in joints for source in each.error_sources(unit))]
    for mesh in (joint for joint in module.each(Mesh) if joint.owner == accuracy.owner and machine.process.machined):
        holders = [each.offsets for each in joints]
        chains = RadialChains(machine=machine, parts=machine.assembly.parts, axes={}, holders=holders)
        found += backlash_errors(unit, chains, mesh)
    found = sorted(after_setting(found, unit, adjustment) if adjustment else found, key=lambda source: source.group)
    if accuracy.output_tolerance:
        found.append(
            ErrorSource(
                group=ErrorGroup.OUTPUT,
                name=Message("place of the point's hole"),
                effect=np.ones_like(angles),
                amount=accuracy.output_tolerance,
            )
        )
    budget = ErrorBudget(
        accuracy=accuracy,
        nominal=floats(accuracy.nominal) + np.zeros_like(angles),
        allowed=allowed or float(f"{accuracy.budget:.2g}"),
        sources=tuple(replace(source, effect=source.effect * floats(accuracy.scale)) for source in found),
        on_output=() if accuracy.mid_dwell is None else tuple(_output_key(machine, accuracy)),
    )
    # Sources that do not move the output are left out, and keep the tolerances that they have.
    least = _NO_EFFECT * max(map(budget.weight, budget.sources))
    return replace(budget, sources=tuple(source for source in budget.sources if budget.weight(source) > least))


def _output_key(machine: Machine, accuracy: Accuracy) -> Iterator[ErrorSource]:
    """The error source of the key on which a turning output part can rock, for a figure in degrees."""
    piece = machine.module.locate(accuracy.output).piece
    for joint in (joint for joint in machine.module.each(Shaft) if joint.seat.keyed):
        for hub in (hub for hub in joint.hubs if piece and hub.piece == piece.name and hub not in joint.clamped):
            diameter, name = joint.diameter_at(hub), Message("key of the {}", in_words(hub.piece))
            amount = key_backlash(diameter) / 2 + math.degrees(2 * machine.process.tolerance / (diameter / 2))
            yield ErrorSource(group=ErrorGroup.KEYS, name=name, effect=np.ones(1), amount=amount, unit="deg", play=True)


def under_unit_load(machine: Machine, accuracy: Accuracy, kinetostatics: Kinetostatics) -> LoadDistribution:
    """The loads in a machine under a unit force or torque on its output, without inertia."""
    output = machine.module.locate(accuracy.output)
    body = kinetostatics.bodies[output.body]
    force = np.zeros_like(body.heading) if accuracy.turns else body.heading
    moment = np.ones(len(kinetostatics.angles)) if accuracy.turns else cross(body.origin, force)
    if accuracy.directions is not None:
        force, moment = accuracy.directions, cross(body.at(output.centre), accuracy.directions)
    load = AppliedLoad(
        piece=output.piece.name if output.piece else None, force=force, tilt=force * output.level, moment=moment
    )
    return LoadDistribution(
        machine,
        load_paths(machine),
        kinetostatics,
        kinetostatics.solve([Wrench(output.body, force, moment)])[0],
        0.0,
        {output.body: load},
    )


def _sizes(statics: LoadDistribution, accuracy: Accuracy) -> Iterator[ErrorSource]:
    """The error sources of the working dimensions that locate joint features.

    Dimensions of one name share one error. For a peak-to-peak figure, a contour's error goes from limit to limit.
    """
    module, found = statics.machine.module, dict[str, ErrorSource]()
    for joint in (joint for joint in module.joints if joint.name in statics.reactions):
        reaction = statics.reactions[joint.name]
        for side, way in zip(joint.sides, (1, -1), strict=True):
            for end in (end for end in side if isinstance(end, Feature)):
                piece = module.locate(end).piece
                assert piece
                for size in piece.part.dimensions:
                    if not size.role or end.name not in size.role.locates:
                        continue
                    name, effect = (
                        Name(size.role.name),
                        way * _effect(statics.kinetostatics, piece, size, reaction) / len(side),
                    )
                    if accuracy.peak_to_peak and isinstance(size, FormTolerance):
                        effect = effect * np.linspace(-1, 1, len(effect))
                    found[name] = ErrorSource(
                        group=ErrorGroup.DIMENSIONS,
                        name=name,
                        effect=effect + found[name].effect if name in found else effect,
                        amount=size.role.widest if piece.part.process.machined else size.tolerance,
                        unit="deg" if isinstance(size, AngleDimension) else "mm",
                        toleranced=True,
                        finest=size.role.finest,
                        ordinary=tightest_ordinary_tolerance(size) if piece.part.process.machined else size.tolerance,
                    )
    yield from found.values()


def _effect(kinetostatics: Kinetostatics, piece: Piece, size: Dimension, reaction: Reaction) -> Floats:
    """The output's sensitivity to one dimension.

    A distance moves its feature along its own direction, an angle moves it about the vertex, and a contour moves along
    its normal. For a feature repeated round the part, the copy at the joint is the one that counts.
    """
    body = kinetostatics.bodies[piece.place.body]
    if isinstance(size, Distance):
        end = body.at(piece.place.points(size.start + size.direction if size.direction else size.end))
        outward = (reaction.point if size.count > 1 else end) - body.at(piece.place.points(size.start))
        return dot(reaction.force, outward / np.abs(outward))
    if isinstance(size, AngleDimension):
        return cross(reaction.point - body.at(piece.place.points(size.vertex)), reaction.force) * math.pi / 180
    return reaction.along
