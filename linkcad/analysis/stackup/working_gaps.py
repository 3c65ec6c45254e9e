"""The dimension chains of a machined lock's gap and of a mesh's backlash, as made or as set with an eccentric."""

import math
from collections.abc import Iterable

from linkcad.analysis.stackup.adjustment import GAUGE, Adjustment, adjustment_of, from_tightest, scaled
from linkcad.analysis.stackup.fits import Fit, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.radial_chains import LEAST_GAP, RadialChains, WorkingGap
from linkcad.analysis.stackup.runouts import part_name
from linkcad.geometry.part.dimensions import AngleDimension, Radius
from linkcad.messages.text import Message, Name, Text, in_words
from linkcad.model.joints import Contact, FaceContact, Mesh, Rolling
from linkcad.standards.gears import ADDENDUM, DEDENDUM, PRESSURE_ANGLE


def _fit(name: Text, nominal: float, terms: Iterable[StackUpTerm]) -> Fit:
    return Fit(name=name, nominal=round(nominal, 6), needed=LEAST_GAP, terms=tuple(terms))


def _working_gap(joint: FaceContact, fits: list[Fit], *setting: Fit) -> WorkingGap:
    return WorkingGap(fits=fits, gap=joint.gap, given_as=joint.given_as, narrowed=joint.narrowed, setting=setting)


def lock_gap(chains: RadialChains, joint: Contact) -> WorkingGap:
    """The gap between two locking faces, and the gap left at the hand-over.

    At the hand-over a roller and the lock hold the same part, so the dimensions of the roller and its track count
    too, and an error between the axes acts through both.
    """
    ends, adjustment = (joint.face, joint.track), adjustment_of(chains.machine, joint)

    def between_faces(of_centres: float) -> list[StackUpTerm]:
        own = ((*chains.locating(end, angles=False), *scaled(chains.to_frame(end), of_centres)) for end in ends)
        return [term for each in own for term in each]

    terms, of_centres = between_faces(1.0), joint.levers.of_centres if joint.levers else 1.0
    at_lock, at_hand_over = _set_lock(chains, joint, adjustment) if adjustment else (terms, between_faces(of_centres))
    fits = [_fit(Message("gap of the {}", in_words(joint.name, case="genitive")), joint.clearance, at_lock)]
    rollers = [each for each in chains.machine.module.each(Rolling) if each.owner == joint.owner]
    guiding = [each for each in rollers if each.track.piece != joint.track.piece]
    # With several pins, take the last: no other is located by more dimensions.
    if driving := next((each for each in rollers[::-1] if each not in guiding), None):
        at_pin = []
        for roller in (*guiding, driving):
            at_pin += [*chains.locating(roller.stud, angles=True), *chains.locating(roller.track, angles=True)]
            at_pin += chains.to_frame(roller.track) if roller is not driving else []
        # A guided pin does not go with the locking face, so it gains nothing from a setting that follows that face.
        at_pin += chains.to_frame(joint.face) if adjustment and guiding else []
        ratio = joint.levers.ratio if adjustment and joint.levers else 1.0
        name = Message("hand-over to the {}", in_words(joint.name, case="dative"))
        nominal = joint.clearance - joint.clearance_used + ratio * driving.clearance / 2
        fits.append(_fit(name, nominal, (*at_hand_over, *scaled(at_pin, ratio))))
    return _working_gap(joint, fits, *([adjustment.range_fit(terms)] if adjustment else []))


def _set_lock(
    chains: RadialChains, joint: Contact, adjustment: Adjustment
) -> tuple[list[StackUpTerm], list[StackUpTerm]]:
    """The terms of a lock that is set on the line of centres: those of its gap, and those at the hand-over.

    Moving the axis makes up for an error of radius in full only on that line, and in part at the ends of the arc. It
    also moves the pin across its slot.
    """
    levers, radii, centres, varying = joint.levers, list[StackUpTerm](), list[StackUpTerm](), list[StackUpTerm]()
    assert levers
    for end in (joint.face, joint.track):
        for size, term in (each for each in chains.sizes(end) if not isinstance(each[0], AngleDimension)):
            (radii if isinstance(size, Radius) else centres).append(term)
            varying += [] if adjustment.removes_size(end, size) else [term]
        varying += (term for term in chains.to_frame(end) if not adjustment.removes(term))
    on_line, both = [GAUGE, *from_tightest(varying)], levers.at_end + levers.through_pin
    return (
        [*on_line, *scaled(radii, 1 - levers.at_end)],
        [*scaled(on_line, both), *scaled(radii, 1 - both), *scaled(centres, levers.through_pin)],
    )


def mesh_gap(chains: RadialChains, joint: Mesh) -> WorkingGap:
    """The stack-up of backlash.

    Both flanks of both gears may be oversize, and centres that close by e take 2 e tan α. An eccentric that makes up
    for thin teeth takes that from the clearance at their tips.
    """
    ends, rate = (joint.face, joint.track), 2 * math.tan(PRESSURE_ANGLE)
    gears = [chains.parts[part_name(chains.machine.module, end)] for end in ends]
    names = [Name(gear.name) for gear in gears]
    flanks = [
        symmetric_term(gear.name, "contour", 0, gear.form_tolerance, 2 / math.cos(PRESSURE_ANGLE)) for gear in gears
    ]
    centres = (term for end in ends for term in chains.to_frame(end))
    name, terms = Message("backlash of {} in {}", *names), [*flanks, *scaled(centres, rate)]
    if not (adjustment := adjustment_of(chains.machine, joint)):
        return _working_gap(joint, [_fit(name, joint.gap, terms)])
    varying = from_tightest(term for term in terms if not adjustment.removes(term))
    contours = (symmetric_term(gear.name, "contour", 0, gear.form_tolerance) for gear in gears)
    at_tips = _fit(
        Message("clearance at the tips of {} in {}", *names),
        (DEDENDUM - ADDENDUM) * joint.pinion.module,
        (*contours, *scaled((GAUGE, *flanks), 1 / rate)),
    )
    return _working_gap(joint, [_fit(name, joint.gap, (GAUGE, *varying))], adjustment.range_fit(terms), at_tips)
