"""Tolerance stack-ups in the plane of motion: fits, hole patterns, slides, slots, locks and backlash."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from linkcad.analysis.accuracy.error_budget import ErrorBudget
from linkcad.analysis.joints.dispatch import analyses_by_type, analyses_of
from linkcad.analysis.stackup.fits import FITTER, Fit, StackUpTerm, iso_term, symmetric_term
from linkcad.analysis.stackup.radial_chains import LEAST_GAP, LEAST_RUNNING, RadialChains, WorkingGap, width_term
from linkcad.analysis.stackup.shaft_hole_pairs import Mate
from linkcad.geometry.part.dimensions import SETTING, Distance
from linkcad.geometry.part.drawing_limits import rounded, rows_of_holes
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.messages.text import Listing, Message, Name
from linkcad.model.assembly import Instance
from linkcad.mounting.machine import Machine
from linkcad.standards.fits import limits_of


def mate_fits(mates: Sequence[Mate], instances: Sequence[Instance]) -> Iterator[Fit]:
    """The clearance or interference of each shaft-and-hole fit.

    Transition fits are left out: they have no gap to keep, and abutments hold their parts.
    """
    for mate in (mate for mate in mates if mate.fitted):
        inner, outer = (instances[n].part.name for n in (mate.inner, mate.outer))
        way = -1 if mate.pressed else 1
        terms = (
            iso_term(outer, "diameter", mate.diameter, mate.hole.fit, way),
            iso_term(inner, "diameter", mate.diameter, mate.step.fit, -way),
        )
        if mate.pressed:
            yield Fit(
                name=Message("interference of {} in {}", Name(inner), Name(outer)),
                nominal=0.0,
                needed=round(mate.smoothing, 4),
                terms=terms,
            )
        elif mate.least_clearance >= 0:
            needed = LEAST_RUNNING if mate.step.fit.startswith("f") else 0.0
            yield Fit(
                name=Message("clearance of {} in {}", Name(inner), Name(outer)), nominal=0.0, needed=needed, terms=terms
            )


def _position_terms(part: Part, hole: Cut) -> list[StackUpTerm]:
    """The terms for a hole's position. Their factors make the errors in x and y add up to their resultant."""
    rows = [row for row in rows_of_holes(part) if rounded(hole.centre) in row.centres]
    errors = [row.tolerance or limits_of(abs(row.distance))[0] for row in rows]
    return [
        symmetric_term(
            part.name, "x" if row.direction == 1 else "y", abs(row.distance), error, error / math.hypot(*errors)
        )
        for row, error in zip(rows, errors, strict=True)
    ]


def _radial_clearance(part: Part, mate: Mate, pin: Part) -> tuple[float, list[StackUpTerm]]:
    """How far a pin may lie off the centre of its hole, as a nominal value and terms.

    A thread or a tight fit allows nothing.
    """
    if mate.screwed or (mate.fitted and mate.least_clearance < 0):
        return 0.0, []
    terms = [iso_term(part.name, "diameter", mate.hole.diameter, mate.hole.fit, 0.5)]
    terms += [iso_term(pin.name, "diameter", mate.diameter, mate.step.fit, -0.5)] if mate.fitted else []
    return (mate.hole.diameter - mate.diameter) / 2, terms


def pattern_fits(mates: Sequence[Mate], instances: Sequence[Instance]) -> Iterator[Fit]:
    """The stack-ups of hole patterns that two parts share.

    The first hole with a fit locates the parts; the rest must line up.
    """
    by_pin: dict[int, dict[int, Mate]] = defaultdict(dict)
    for mate in (mate for mate in mates if not mate.hole.mounting):
        by_pin[mate.inner].setdefault(mate.outer, mate)
    shared: dict[tuple[int, int], list[tuple[Mate, ...]]] = defaultdict(list)
    for pin, holes in by_pin.items():
        for first, second in combinations(sorted(holes), 2):
            shared[first, second].append((holes[first], holes[second]))
        for outer, mate in holes.items():  # A spigot counts as a pin that is integral with its part.
            shared[min(pin, outer), max(pin, outer)].append((mate,))

    def made_together(axis: tuple[Mate, ...]) -> bool:
        """A pair of side frames is bored in one setting."""
        frames = [instances[mate.outer].part.sort is PartCategory.SIDE_FRAME for mate in axis]
        return all(mate.hole.together for mate in axis) or frames == [True, True]

    def errors(axis: tuple[Mate, ...]) -> list[StackUpTerm]:
        if made_together(axis):
            return []
        return [term for mate in axis for term in _position_terms(instances[mate.outer].part, mate.hole)]

    for pair, axes in shared.items():
        names = [Name(instances[n].part.name) for n in pair]
        anchor = next((axis for axis in axes if all(mate.fitted for mate in axis)), ())
        for axis in (axis for axis in axes if len(axis) == 2 and axis is not anchor and len(axes) > 1):
            rooms = [_radial_clearance(instances[mate.outer].part, mate, instances[mate.inner].part) for mate in axis]
            terms = [*(term for _, own in rooms for term in own), *errors(axis), *errors(anchor)]
            if anchor and anchor[0].hole.together and errors(axis):
                terms.append(symmetric_term(FITTER, "setting", 0, SETTING))
            made = Message("made together") if made_together(axis) else ""
            name = Listing(
                [Message("holes of {} and {} for {}", *names, Name(instances[axis[0].inner].part.name)), made]
            )
            yield Fit(name=name, nominal=round(math.fsum(room for room, _ in rooms), 6), needed=0.0, terms=tuple(terms))


def slide_fits(machine: Machine, parts: Mapping[str, Part]) -> Iterator[Fit]:
    """The sliding clearance of each two parts that touch by design and share a width with a tolerance class."""
    for pair in sorted(map(sorted, machine.assembly.contacts)):
        widths = [
            {
                round(size.value, 6): size.fit
                for size in parts[name].dimensions
                if isinstance(size, Distance) and size.fit
            }
            for name in pair
        ]
        for width in sorted(set.intersection(*map(set, widths))) if len(pair) == 2 else ():
            slider, channel = pair if widths[0][width].islower() else pair[::-1]
            terms = width_term(parts[channel], width, 1), width_term(parts[slider], width, -1)
            yield Fit(
                name=Message("clearance of {} in {}", Name(slider), Name(channel)),
                nominal=0.0,
                needed=LEAST_RUNNING,
                terms=terms,
            )


def running_fits(machine: Machine, parts: Mapping[str, Part]) -> Iterator[Fit]:
    """The clearances that the joints state, because no pair of tolerance classes gives them."""
    return (fit for joint in analyses_by_type(machine.module) for fit in joint.running_fits(machine, parts))


def working_gaps(
    machine: Machine, parts: Mapping[str, Part], budgets: Sequence[ErrorBudget]
) -> tuple[list[Fit], list[tuple[WorkingGap, float]]]:
    """The stack-ups of lock gaps and gear backlash, and the gaps whose faces must be fitted by hand.

    Those are the gaps that the user set too small for the tolerances, which the `parts` must already carry. Each comes
    with the least gap that would do.
    """
    joints = analyses_of(machine.module)
    axes = {source.hole: source for budget in budgets for source in budget.sizes if source.hole}
    chains = RadialChains(machine=machine, parts=parts, axes=axes, holders=[joint.offsets for joint in joints])
    fits, by_hand = [], []
    for working in filter(None, (joint.working_gap(chains) for joint in joints)):
        own = working.fits
        if working.given_as and (short := -min(fit.margin for fit in own)) > 0:
            gap = own[0].nominal
            by_hand.append((working, gap + short))
            term = symmetric_term(FITTER, "gap, fitted by hand", gap, gap / 2)
            own = [replace(own[0], needed=min(LEAST_GAP, gap / 2), terms=(term,))]
        fits += [*own, *working.setting]
    return fits, by_hand
