"""The dimension chains of a preload.

The fitter sets it where the play is greatest. That removes each error that is the same all through the cycle. Any other
adds to the interference, by up to its whole range. An error at one of two opposed rollers is shared between them.
"""

import math
from collections.abc import Iterator, Mapping

from linkcad.analysis.stackup.adjustment import from_tightest, scaled
from linkcad.analysis.stackup.cam_pair import pair_terms
from linkcad.analysis.stackup.fits import FITTER, Fit, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.radial_chains import dimension_term
from linkcad.analysis.stackup.runouts import part_name, roller_plays, run_outs
from linkcad.geometry.part.dimensions import CENTRING, AngleDimension, Distance, position_tolerance
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name
from linkcad.model.combining import input_shaft
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Dowelled, Rolling, Shaft
from linkcad.model.preload import TAKE_UP, contacts_over_turn, eccentric_of, preloaded_rollers
from linkcad.mounting.machine import Machine
from linkcad.mounting.shafts.shafts import axis_of
from linkcad.standards.fits import ordinary_tolerance

_SHARED = 0.5


def _locating(machine: Machine, parts: Mapping[str, Part], end: Feature) -> list[StackUpTerm]:
    part = parts[part_name(machine.module, end)]
    return [dimension_term(part, size) for size in part.dimensions if size.role and end.name in size.role.locates]


def _plays(joint: Rolling) -> list[StackUpTerm]:
    """The terms by which one roller may differ from another, about their mean. Each sums up the fits of several parts."""
    return [symmetric_term("rollers", what, 0, play / 2) for what, play in roller_plays(joint.roller).items()]


def _varying(machine: Machine, parts: Mapping[str, Part]) -> list[StackUpTerm]:
    """The terms that change the interference during the cycle, or from one station to the next."""
    module, terms = machine.module, list[StackUpTerm]()
    rollers = list({joint.stud: joint for joint in preloaded_rollers(module)}.values())
    for joint in rollers:
        terms += _locating(machine, parts, joint.track)
        terms += [*_locating(machine, parts, joint.stud), *_plays(joint)] if joint.count > 1 else []
    terms += (term for joint in module.each(Dowelled) for term in pair_terms(module, joint))
    bodies = {module.locate(end).body for end in (rollers[0].track, *[rollers[0].stud] * (rollers[0].count > 1))}
    shafts = (joint for joint in module.each(Shaft) if module.locate(joint.hubs[0]).body in bodies)
    turning = (term for joint in shafts for term in run_outs(machine, joint, joint.hubs[0]))
    return [*scaled(terms, _SHARED), *scaled(turning, round(contacts_over_turn(module.motion).by_offset, 2))]


def _of_two_rollers(
    machine: Machine, parts: Mapping[str, Part], rollers: list[Rolling], *, on_arm: bool
) -> Iterator[StackUpTerm]:
    """The steady errors of a fixed roller and an eccentric one. An arm's length acts by the sine of the pressure angle."""
    module = machine.module
    square = contacts_over_turn(module.motion).closings.max(axis=0).min()
    lengthwise = round(math.sqrt(1 - square**2), 2) if on_arm else 1.0
    for joint in rollers:
        yield from _plays(joint)
        yield from scaled(_locating(machine, parts, joint.stud), lengthwise)
        if joint.throw:
            yield from _of_eccentric_hole(parts[part_name(module, joint.stud)], joint.stud.name, lengthwise)


def _of_eccentric_hole(part: Part, name: str, lengthwise: float) -> list[StackUpTerm]:
    """The terms of the hole's place, which no error budget allocates: on an arm by length and angle, or else by x."""
    centre = next(cut.centre for cut in part.cuts if cut.name == name)
    own = [
        size
        for size in part.dimensions
        if isinstance(size, Distance | AngleDimension) and min(abs(centre - at) for at in (size.start, size.end)) < 1e-6
    ]
    terms = (scaled([dimension_term(part, size)], lengthwise if isinstance(size, Distance) else 1) for size in own)
    by_x = symmetric_term(part.name, "x", abs(centre.real), position_tolerance(abs(centre.real)))
    return [term for each in terms for term in each] or [by_x]


def probable_variation(machine: Machine) -> float:
    """How far the interference varies either way from its mean, in mm: the root sum of squares of its terms."""
    return math.hypot(*(term.changes[1] for term in _varying(machine, machine.assembly.parts)))


def preload_fits(machine: Machine, parts: Mapping[str, Part]) -> Iterator[Fit]:
    """The chain of the interference at each roller, and that of the travel which its eccentric has left."""
    module, varying = machine.module, _varying(machine, parts)
    rollers = list({joint.stud: joint for joint in preloaded_rollers(module)}.values())
    terms = symmetric_term(FITTER, "gauge", 0, TAKE_UP), *from_tightest(varying)
    yield Fit(name=Message("preload of the rollers"), nominal=rollers[0].preload, needed=0.0, terms=terms)
    if not (eccentric := eccentric_of(module)):
        return
    contacts = contacts_over_turn(module.motion)
    # A housing makes up for the centre distance directly. A stud sees it through the rollers' normals.
    factor = round(contacts.by_offset / contacts.least_closing, 2) if eccentric.is_stud else 1.0
    pivots = [joint for joint in module.each(Shaft) if joint.hubs[0].piece == rollers[0].stud.piece]
    distances = [abs(axis_of(module, joint) - axis_of(module, input_shaft(module))) for joint in pivots]
    # The error budget of a conjugate cam holds the arm's pivot to the closest ordinary tolerance.
    tolerance = ordinary_tolerance if eccentric.is_stud else position_tolerance
    of_frame = [symmetric_term(FITTER, "centre distance", each, tolerance(each), factor) for each in distances]
    if not eccentric.is_stud:  # Where a stud's travel runs out, the fitter shifts the arm's flange bearings.
        in_units = (joint for joint in pivots if joint.name in machine.shafts and machine.shafts[joint.name].flanged)
        of_frame += [symmetric_term(FITTER, "centring", 0, CENTRING) for _ in in_units]
    steady = list(_of_two_rollers(machine, parts, rollers, on_arm=bool(distances))) if rollers[0].count == 1 else []
    closing = contacts.least_closing
    yield Fit(
        name=Message("spare travel of {}", Name(eccentric.part)),
        nominal=round(eccentric.travel - rollers[0].preload / closing, 4),
        needed=0.0,
        terms=(*of_frame, *scaled((*scaled(steady, _SHARED), *varying), round(1 / closing, 2))),
    )
