"""How errors of making and play in the joints move a mechanism's output, and the tolerances that follow.

By virtual work, an error in a joint moves the output by that error times the joint's force under a unit load on the
output. So every effect comes from one more solution of the equilibrium. Effects are taken as linear.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from linkcad.checks import Check, Rule
from linkcad.geometry.dimensions import Dimension, Distance, Spread, position_tolerance
from linkcad.geometry.joints import Contact, Feature, Hinge, Joint, Rolling, Shaft, Slide
from linkcad.geometry.module import Accuracy, Module, Piece
from linkcad.mounting.machine import Machine
from linkcad.mounting.shafts import axis_of
from linkcad.proof.loads import Loads
from linkcad.proof.rig import Push, Reaction, Rig, rig_for
from linkcad.proof.shaft_loads import Applied, Statics
from linkcad.solver.arrays import TURN, Floats, Points, cross, dot, floats
from linkcad.standards.fits import deviations

TOLERANCES = (0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
KEY_PLAY = 0.1  # degrees either way, for a fitted key and the offset of its two keyways
_MACHINES = 1000
_NO_EFFECT = 1e-6  # of the greatest


@dataclass(frozen=True, eq=False, kw_only=True)
class Source:
    """An error of up to `amount` either way. `effect` is the output's change per unit of it, at each angle.

    A size is `toleranced`: its amount is chosen, up to the one given. One in the frame is the x or the y of a `hole`.
    """

    name: str
    effect: Floats
    amount: float
    unit: str = "mm"
    toleranced: bool = False
    hole: tuple[str, int] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorBudget:
    """`allowed` is what the tolerances may add to the figure."""

    accuracy: Accuracy
    nominal: Floats
    allowed: float
    sources: tuple[Source, ...]

    def measure(self, errors: Floats) -> Floats:
        return floats(np.ptp(errors, axis=-1) if self.accuracy.peak_to_peak else np.abs(errors).max(axis=-1))

    def weight(self, source: Source) -> float:
        return float(self.measure(source.effect))

    def effect(self, source: Source) -> float:
        return source.amount * self.weight(source)

    @property
    def sizes(self) -> list[Source]:
        return [source for source in self.sources if source.toleranced]

    @property
    def worst_case(self) -> float:
        """With every error at its limit, each in its worse direction."""
        if self.accuracy.peak_to_peak:
            bound = self.measure(self.nominal) + sum(map(self.effect, self.sources))
        else:
            bound = (np.abs(self.nominal) + sum(each.amount * np.abs(each.effect) for each in self.sources)).max()
        return float(bound) + self.accuracy.reserve

    @property
    def as_made(self) -> float:
        """What 95 % of a thousand machines stay within, with errors drawn evenly within their limits."""
        shares = np.random.default_rng(286).uniform(-1, 1, (_MACHINES, len(self.sources)))
        errors = np.einsum("ms,sa->ma", shares, np.array([each.amount * each.effect for each in self.sources]))
        return float(np.quantile(self.measure(self.nominal + errors), 0.95))

    @property
    def check(self) -> Check:
        accuracy = self.accuracy
        rule = Rule(
            name=f"{accuracy.owner}_tolerance_budget".lstrip("_"),
            what=f"What the tolerances add to the {accuracy.figure.replace('_', ' ')}",
            unit=accuracy.unit,
            advice="The tolerances are as tight as a workshop holds. Allow a larger tolerance_budget.",
            remedies=accuracy.remedies,
        )
        return rule.at_most(round(math.hypot(*map(self.effect, self.sizes)), 6), self.allowed)


def running_play(diameter: float) -> float:
    """The greatest radial clearance of an f7 journal in an H8 bore."""
    bore, journal = deviations(diameter, "H8"), deviations(diameter, "f7")
    assert bore and journal
    return (bore[0] - journal[1]) / 2


def error_budget(machine: Machine, loads: Loads, accuracy: Accuracy, allowed: float | None) -> ErrorBudget:
    """The sizes share what is allowed equally, by root sum of squares. Each gets the widest tolerance within its share."""
    module = machine.module
    angles = np.radians(module.motion.table_degrees) if accuracy.angles is None else accuracy.angles
    statics = _under_unit_load(machine, accuracy, rig_for(module, module.motion, angles))
    found = [*_sizes(statics), *_axes(statics), *_plays(statics, loads, accuracy), *_keys(statics, accuracy)]
    budget = ErrorBudget(
        accuracy=accuracy,
        nominal=floats(accuracy.nominal) + np.zeros_like(angles),
        allowed=allowed or float(f"{accuracy.budget:.2g}"),
        sources=tuple(replace(source, effect=source.effect * floats(accuracy.scale)) for source in found),
    )
    # What does not move the output is left out, and keeps the tolerance that it has.
    least = _NO_EFFECT * max(map(budget.weight, budget.sources))
    kept = [source for source in budget.sources if budget.weight(source) > least]
    each = budget.allowed / math.sqrt(max(1, sum(source.toleranced for source in kept)))

    def toleranced(source: Source) -> Source:
        within = (t for t in TOLERANCES if t <= source.amount and t * budget.weight(source) <= each)
        return replace(source, amount=max(within, default=TOLERANCES[0])) if source.toleranced else source

    return replace(budget, sources=tuple(map(toleranced, kept)))


def _under_unit_load(machine: Machine, accuracy: Accuracy, rig: Rig) -> Statics:
    output = machine.module.locate(accuracy.output)
    body = rig.bodies[output.body]
    force = np.zeros_like(body.heading) if accuracy.turns else body.heading
    moment = np.ones(len(rig.angles)) if accuracy.turns else cross(body.origin, force)
    load = Applied(
        piece=output.piece.name if output.piece else None, force=force, tilt=force * output.level, moment=moment
    )
    return Statics(machine, rig, rig.solve([Push(output.body, force, moment)])[0], 0.0, {output.body: load})


def _sizes(statics: Statics) -> Iterator[Source]:
    """The working dimensions that locate a joint's features. Those of one name err together."""
    module, found = statics.machine.module, dict[str, Source]()
    for joint in (joint for joint in module.joints if joint.name in statics.reactions):
        reaction = statics.reactions[joint.name]
        for side, way in zip(joint.sides, (1, -1), strict=True):
            for end in (end for end in side if isinstance(end, Feature)):
                piece = module.locate(end).piece
                assert piece
                for size in piece.part.dimensions:
                    if not size.role or end.name not in size.role.locates:
                        continue
                    name, effect = size.role.name, way * _effect(statics.rig, piece, size, reaction) / len(side)
                    found[name] = Source(
                        name=name,
                        effect=effect + found[name].effect if name in found else effect,
                        amount=size.role.widest,
                        unit="deg" if isinstance(size, Spread) else "mm",
                        toleranced=True,
                    )
    yield from found.values()


def _effect(rig: Rig, piece: Piece, size: Dimension, reaction: Reaction) -> Floats:
    """A distance moves its feature along itself, an angle round its vertex, and a contour along its normal.

    Of a feature that is repeated round the part, the one that works is the one at the joint.
    """
    body = rig.bodies[piece.place.body]
    if isinstance(size, Distance):
        end = body.at(piece.place.points(size.start + size.direction if size.direction else size.end))
        outward = (reaction.point if size.count > 1 else end) - body.at(piece.place.points(size.start))
        return dot(reaction.force, outward / np.abs(outward))
    if isinstance(size, Spread):
        return cross(reaction.point - body.at(piece.place.points(size.vertex)), reaction.force) * math.pi / 180
    return reaction.along


def _axes(statics: Statics) -> Iterator[Source]:
    """Each shaft in the frame is placed by its x and y from the main axis."""
    module = statics.machine.module
    for joint in (joint for joint in module.each(Shaft) if joint.in_frame):
        axis, force = axis_of(module, joint), statics.reactions[joint.name].force
        distances = {n: distance for n, distance in enumerate((axis.real, axis.imag)) if abs(distance) > 1e-6}
        for n, distance in distances.items():
            name = joint.spacing or joint.label
            yield Source(
                name=name if joint.spacing and len(distances) == 1 else f"{name} {'xy'[n]}",
                effect=dot(force, 1j**n),
                amount=joint.widest if joint.spacing else position_tolerance(abs(distance)),
                toleranced=True,
                hole=(joint.name, n),
            )


def play_of(module: Module, joint: Joint) -> float:
    """How far its two sides can move from their middle, either way."""
    match joint:
        case Hinge():
            return running_play(joint.pin.diameter)
        case Rolling():
            return joint.clearance / 2 + (0 if joint.roller.solid else running_play(joint.roller.journal))
        case Contact():
            return joint.clearance
        case Slide() if isinstance(joint.slider, Feature):
            return running_play(module.locate(joint.slider).size)
    return 0.0


def _plays(statics: Statics, loads: Loads, accuracy: Accuracy) -> Iterator[Source]:
    module = statics.machine.module
    for joint in module.joints:
        if amount := play_of(module, joint):
            effect = statics.reactions[joint.name].size
            if accuracy.peak_to_peak:
                # A play that stays taken up one way adds little to a range. It lies along the joint's real force.
                real: Points = np.interp(statics.rig.angles % TURN, loads.rig.angles, loads[joint.name].force)
                effect = dot(statics.reactions[joint.name].force, real / np.maximum(np.abs(real), 1e-12))
            yield Source(name=f"play in the {joint.name.replace('_', ' ')}", effect=effect, amount=amount)


def _keys(statics: Statics, accuracy: Accuracy) -> Iterator[Source]:
    module = statics.machine.module
    for joint in (joint for joint in module.each(Shaft) if joint.seat.keyed):
        if accuracy.timed or module.locate(joint.hubs[0]).body != module.input:
            for hub, load in zip(joint.hubs, statics.hubs(joint), strict=True):
                name = f"key of the {hub.piece.replace('_', ' ')}"
                yield Source(name=name, effect=load.torque * math.pi / 180, amount=KEY_PLAY, unit="deg")
