"""Sources of output error, and the ways in which play, offsets and errors of form in a joint become one."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cached_property

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.shaft_loads import LoadDistribution
from linkcad.analysis.stackup.adjustment import Adjustment
from linkcad.analysis.stackup.fits import StackUpTerm
from linkcad.analysis.stackup.runouts import greatest_offset
from linkcad.geometry.part.dimensions import RUN_OUT, SLIDE_SYMMETRY, Distance
from linkcad.geometry.part.drawing_limits import opposes_another
from linkcad.geometry.part.features import Cut
from linkcad.messages.text import Listing, Message, Text, in_words
from linkcad.model.combining import input_shaft
from linkcad.model.joint_base import Feature, Joint
from linkcad.model.module import Accuracy
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, Points, cross, dot, unit


class ErrorGroup(IntEnum):
    """The groups into which sources of error fall, in the order in which a budget lists them."""

    DIMENSIONS = auto()  # of the working parts
    AXES = auto()  # the positions of shafts in the frame
    PLAY = auto()
    BEARINGS = auto()  # the fits, run-outs and bearings of shafts
    FIXED_PARTS = auto()  # the setting of working parts on the frame
    GUIDES = auto()  # the setting of guides on the frame
    SLIDES = auto()  # symmetry and run-out within the parts of a slide
    TRACKS = auto()  # symmetry and run-out within the parts that hold a roller or its track
    KEYS = auto()
    ADJUSTMENT = auto()  # the setting of a gap with an eccentric
    OUTPUT = auto()  # the place of the output point itself


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorSource:
    """One source of output error: a toleranced size, an offset or a clearance."""

    group: ErrorGroup
    name: Text
    effect: Floats  # sensitivity: the output's change per unit of this error, at each angle
    amount: float  # the error's limit either way, in `unit`
    unit: str = "mm"
    # whether the budget allocates its tolerance, up to the larger of the given `amount` and `ordinary`
    toleranced: bool = False
    ordinary: float = 0.0  # the tightest tolerance that an ordinary workshop holds on this size
    finest: float = 0.01  # the tightest that a binding budget may ask of it
    hole: tuple[str, int] | None = None  # for a shaft's position in the frame: its joint, and 0 for x or 1 for y
    size: float = 0.0  # the nominal value of that coordinate, mm
    play: bool = False  # whether it is a clearance rather than a manufacturing error


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitLoad:
    """A machine under a unit load on the output of one accuracy figure. Each joint's force is then its sensitivity."""

    statics: LoadDistribution  # under the unit load
    loads: Loads  # the real loads, which decide the direction in which play is taken up
    accuracy: Accuracy
    adjustment: Adjustment | None = None  # of the gap that an eccentric sets, if there is one

    @property
    def machine(self) -> Machine:
        return self.statics.machine

    @cached_property
    def line_of_centres(self) -> tuple[Points, Floats]:
        """The direction in which the eccentric moves its axis, and the output's sensitivity to that, at each angle."""
        assert self.adjustment
        module, shaft = self.machine.module, self.adjustment.shaft
        hubs = (module.locate(each.hubs[0]) for each in (input_shaft(module), shaft))
        start, end = (self.statics.kinetostatics.bodies[hub.body].at(hub.centre) for hub in hubs)
        line = (end - start) / np.abs(end - start)
        return line, dot(self.statics.reactions[shaft.name].force, line)

    def along_real_force(self, joint: str, force: Points) -> Floats:
        """The component of `force` along the joint's real force, the direction in which its play is taken up.

        Play that stays taken up one way adds little to a peak-to-peak figure.
        """
        real: Points = np.interp(
            self.statics.kinetostatics.angles % TURN, self.loads.kinetostatics.angles, self.loads[joint].force
        )
        return dot(force, real / np.maximum(np.abs(real), 1e-12))

    def play(self, joint: Joint, amount: float, *, tilting: Floats | None = None) -> Iterator[ErrorSource]:
        """The error source of a joint whose sides can move by `amount` mm either way from the centred position.

        `tilting` is the sensitivity of a joint that can also tilt within its play.
        """
        if amount:
            force = self.statics.reactions[joint.name].force
            effect = np.abs(force)
            if self.accuracy.peak_to_peak:
                effect = self.along_real_force(joint.name, force)
            elif tilting is not None:
                effect = np.maximum(effect, tilting)
            name = Message("play in the {}", in_words(joint.name))
            yield ErrorSource(group=ErrorGroup.PLAY, name=name, effect=effect, amount=amount, play=True)

    def offset(
        self, group: ErrorGroup, name: Text, force: Points, heading: Points, amount: float
    ) -> Iterator[ErrorSource]:
        """The error sources of an offset in any direction on its body.

        For a peak-to-peak figure the direction matters, so the offset counts as separate errors in x and y.
        """
        if self.accuracy.peak_to_peak:
            for n in (0, 1):
                yield ErrorSource(
                    group=group, name=Listing([name, "xy"[n]]), effect=dot(force, heading * 1j**n), amount=amount
                )
        else:
            yield ErrorSource(group=group, name=name, effect=np.abs(force), amount=amount)

    def offsets(
        self, group: ErrorGroup, name: Text, joint: Joint, force: Points, heading: Points, terms: list[StackUpTerm]
    ) -> Iterator[ErrorSource]:
        """The error sources of the terms by which a joint may put its part off centre.

        Where they change a gap that is set, the steady ones are cancelled along the line of centres. The others move
        the setting too.
        """
        way = self.adjustment.follows(joint) if self.adjustment else 0
        if not (self.adjustment and way):
            yield from self.offset(group, name, force, heading, greatest_offset(terms))
            return
        (line, moved), removes = self.line_of_centres, self.adjustment.removes
        if varying := greatest_offset([term for term in terms if not removes(term)]):
            yield ErrorSource(group=group, name=name, effect=np.abs(force) + np.abs(moved), amount=varying)
        if steady := greatest_offset([term for term in terms if removes(term)]):
            rest = Message("{}, across the line of centres", name)
            yield ErrorSource(group=group, name=rest, effect=np.abs(force + way * moved * line), amount=steady)

    def setting(
        self, group: ErrorGroup, joint: Joint, force: Points, terms: list[StackUpTerm]
    ) -> Iterator[ErrorSource]:
        """The error sources of a part or a guide that is set on its body within these terms, and bears this force."""
        name, force = (
            Message("setting of the {}", in_words(joint.name)),
            force + np.zeros(len(self.statics.kinetostatics.angles)),
        )
        holder = self.statics.kinetostatics.bodies[self.machine.module.locate(joint.sides[1][0]).body]
        return self.offsets(group, name, joint, force, holder.heading, terms)

    def off_centre(self, group: ErrorGroup, joint: Joint) -> Iterator[ErrorSource]:
        """The error sources of symmetry and run-out within a joint's machined parts.

        A slot or a slider's sides may lie off the main bore, across x. A bore made from the back may lie off one made
        from the front.
        """
        statics, module = self.statics, self.machine.module
        if not self.machine.process.machined:
            return
        force = statics.reactions[joint.name].force
        for end in (end for side in joint.sides for end in side if isinstance(end, Feature)):
            piece = module.locate(end).piece
            assert piece
            part, feature, words = piece.part, piece.part.feature(end.name), in_words(piece.name)
            heading = statics.kinetostatics.bodies[piece.place.body].heading * unit(piece.place.turn)
            if any(isinstance(size, Distance) and size.centres == end.name for size in part.dimensions):
                yield ErrorSource(
                    group=group,
                    name=Message("symmetry of the {}", words),
                    effect=cross(heading, force),
                    amount=SLIDE_SYMMETRY / 2,
                )
            elif isinstance(feature, Cut) and opposes_another(part, feature):
                yield from self.offset(group, Message("run-out in the {}", words), force, heading, RUN_OUT / 2)
