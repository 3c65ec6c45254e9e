"""The choice of the toleranced lengths that parts need on their sheets, so that the axial dimension chains close."""

import math
from collections import defaultdict
from collections.abc import Iterator

from linkcad.analysis.assembly.lands import Land, lands_beside_grooves
from linkcad.analysis.stackup.axial import AxialStackUp, DimensionChain
from linkcad.analysis.stackup.axial_location import AxialFace, AxialSpan
from linkcad.geometry.part.drawing_limits import facing_tolerance, length_from
from linkcad.geometry.part.part import Part
from linkcad.standards.fits import grade_width, limits_of

# bodies; a loop through this many has a twin that runs the other way, so one-sided limits cannot suit both
_LINKAGE = 4
_ROUNDS = 3  # most rounds of tightening tolerances
_WIDTHS = (0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 4.0)  # the total tolerances that a length may be given, mm


def close_tolerance(length: float) -> float:
    """The total tolerance width in mm for a length whose general tolerance is too wide. It is never finer than IT9."""
    return next(width for width in _WIDTHS if width >= grade_width(length, 9))


def add_toleranced_lengths(stack_up: AxialStackUp) -> None:
    """Dimension the parts for their pairs of wheels, end plays and lands, and then tighten whichever chains fall short.

    A wide plate is costly to face, so it is tightened last, and only as far as a chain needs.
    """
    _space_pairs(stack_up)
    for chain in stack_up.end_plays:
        if chain.bodies < _LINKAGE:
            _widen_only(stack_up, chain)
    _keep_lands(stack_up)
    chains = [*stack_up.end_plays, *stack_up.gaps]
    for _ in range(_ROUNDS):
        for chain in [chain for chain in chains if stack_up.fit(chain).margin < 0]:
            # The lengths for an earlier chain may have closed this one too.
            if stack_up.fit(chain).margin < 0:
                _tighten(stack_up, chain)
        _keep_lands(stack_up)


def _keep_lands(stack_up: AxialStackUp) -> None:
    """Dimension directly each land beside a ring's groove that would fall short as the remainder of other sizes."""
    for name in dict.fromkeys(stack_up.stops.assembly.originals.values()):
        # One land's dimension can make another land the remainder, so they are found afresh each time.
        while land := next(_short_lands(stack_up.parts[name]), None):
            length, spare = land.top - land.bottom, round(land.nominal - land.ring.least_edge, 6)
            limits = None if spare >= limits_of(length)[0] else (close_tolerance(length), 0.0)
            stack_up.add_length(name, length_from(land.bottom, land.top, limits=limits), first=True)


def _short_lands(part: Part) -> Iterator[Land]:
    """The lands that are long enough at nominal sizes, but not at the drawing limits."""
    lands = (land for pair in lands_beside_grooves(part) for land in pair)
    return (land for land in lands if land.least < land.ring.least_edge <= land.nominal)


def _space_pairs(stack_up: AxialStackUp) -> None:
    """Dimension a shaft between the shoulders of two toothed wheels that are alike, since those space their chains."""
    location, shoulders = stack_up.stops, defaultdict[tuple[int, str], list[AxialFace]](list)
    for stop in location.stops:
        for face, other in ((stop.upper, stop.lower), (stop.lower, stop.upper)):
            shaft, wheel = (location.instances[each.instance].part for each in (face, other))
            if shaft.turned and not shaft.bought and any(each.name == "teeth" for each in wheel.faces):
                shoulders[face.instance, wheel.name].append(face)
    for first, second in (faces for faces in shoulders.values() if len(faces) == 2):
        name, start, end = stack_up.in_own_heights((first, second))
        if not _is_given(stack_up.parts[name], start, end):
            _give(stack_up, name, start, end, close_tolerance(abs(end - start)))


def _is_given(part: Part, start: float, end: float) -> bool:
    return any({old.bottom, old.top} == {start, end} for old in part.lengths)


def _can_be_faced(part: Part) -> bool:
    """Whether the workshop makes the part, or shortens it from a bought blank."""
    return not part.bought or (part.supplied is not None and part.top < max(slab.top for slab in part.supplied.slabs))


def _open_spans(stack_up: AxialStackUp, chain: DimensionChain) -> Iterator[tuple[AxialSpan, Part, float, float]]:
    """The spans of a chain through made parts that have no dimension of their own yet, each with its part and its heights."""
    for passage in (each for each in chain.passages if each[0].instance == each[1].instance):
        name, start, end = stack_up.in_own_heights(passage)
        if _can_be_faced(part := stack_up.parts[name]) and not _is_given(part, start, end):
            yield passage, part, start, end


def _faced_width(part: Part, length: float) -> float:
    """The close tolerance width for a length of this part, in mm. It is wider across a wide plate."""
    least = max(close_tolerance(length), facing_tolerance(part))
    return next((width for width in _WIDTHS if width >= least), _WIDTHS[-1])


def _widen_only(stack_up: AxialStackUp, chain: DimensionChain) -> None:
    """Dimension each made part directly between the chain's faces, with close limits that can only widen the gap."""
    for passage, part, start, end in _open_spans(stack_up, chain):
        width, widens = _faced_width(part, abs(end - start)), chain.sign * (passage[0].z - passage[1].z) > 0
        stack_up.add_length(part.name, length_from(start, end, limits=(width, 0.0) if widens else (0.0, -width)))


def _tighten(stack_up: AxialStackUp, chain: DimensionChain) -> None:
    """Dimension the made parts of a chain directly, with close limits either way, and wide plates only if that falls short."""
    for _, part, start, end in _open_spans(stack_up, chain):
        if (width := close_tolerance(abs(end - start))) >= facing_tolerance(part):
            _give(stack_up, part.name, start, end, width)
    if (margin := stack_up.fit(chain).margin) >= 0:
        return
    plates = [(part, abs(end - start)) for _, part, start, end in _open_spans(stack_up, chain)]
    gain = math.fsum(limits_of(length)[0] - _faced_width(part, length) / 2 for part, length in plates)
    for _, part, start, end in _open_spans(stack_up, chain):
        length = abs(end - start)
        _give(
            stack_up, part.name, start, end, _faced_width(part, length) if gain >= -margin else close_tolerance(length)
        )


def _give(stack_up: AxialStackUp, name: str, start: float, end: float, width: float) -> None:
    stack_up.add_length(name, length_from(start, end, limits=(width / 2, -width / 2)))
