"""The dimensions of the round holes in a plate's face view: places, position tolerances, sizes and depths."""

import math
from collections.abc import Iterator
from dataclasses import replace

from linkcad.export.drawing.annotate.dimension_scheme import MAIN, DrawingDimension, GeometricTolerance, plus_minus
from linkcad.export.drawing.part.feature_sizes import hole_size, length_size
from linkcad.export.drawing.part.plate_datums import SECONDARY, TO_AXIS, axis_and_datum_hole, run_out
from linkcad.geometry.part.chamfers import drilled_beyond
from linkcad.geometry.part.dimensions import Distance, Length
from linkcad.geometry.part.drawing_limits import (
    HoleRow,
    depth_of,
    drawing_lengths,
    is_tapped_through,
    opens_at_back,
    rounded,
    rows_of_holes,
)
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message

_TOLD_APART = 1 / 1000  # the least visible offset, as a fraction of the part's length: about one line width


def hole_dimensions(part: Part, datum: Slab | Cut | None) -> Iterator[DrawingDimension]:
    """The distance to each row of round holes, and then the callout of each group of identical ones."""
    groups = _hole_groups(part)
    zones = _position_zones(part, groups) if datum else {}
    yield from _places(part, {centre for cuts in groups for centre in _centres(cuts) if cuts[0] in zones})
    yield from (_hole(part, cuts, datum, zones.get(cuts[0])) for cuts in groups)


def _hole_groups(part: Part) -> list[list[Cut]]:
    """The round holes, in groups of identical ones."""
    found: dict[tuple[object, ...], list[Cut]] = {}
    for cut in (cut for cut in part.cuts if cut.is_round):
        heights = None if is_tapped_through(part, cut) else (round(cut.bottom, 6), round(cut.top, 6))
        like = round(cut.diameter, 6), cut.fit, cut.thread, heights, not cut.centre, cut.orients
        found.setdefault(like, []).append(cut)
    return list(found.values())


def _centres(cuts: list[Cut]) -> set[complex]:
    return {rounded(cut.centre) for cut in cuts}


def _position_zones(part: Part, groups: list[list[Cut]]) -> dict[Cut, float]:
    """The diameter of the position tolerance zone of each hole pattern that gets one, keyed by the pattern's first hole.

    A pattern gets one if its rows all have the same tolerance, and hold only holes of such patterns. The diameter is
    twice that tolerance, so the zone lies within what fits.csv allows for x and y. A working dimension keeps the
    tolerance that it has from the error budget.
    """
    rows = rows_of_holes(part)

    def rows_of(cuts: list[Cut]) -> list[HoleRow]:
        return [row for row in rows if not _centres(cuts).isdisjoint(row.centres)]

    def may_have_one(cuts: list[Cut]) -> bool:
        placed = {centre for row in rows_of(cuts) for centre in row.centres}
        tolerances = {row.tolerance for row in rows_of(cuts)}
        return (
            _centres(cuts) <= placed
            and len(tolerances) == 1
            and 0 not in tolerances
            and not any(any(cut.position) for cut in cuts)
        )

    framed, before = [cuts for cuts in groups if may_have_one(cuts)], None
    while len(framed) != before:
        before, centres = len(framed), {centre for cuts in framed for centre in _centres(cuts)}
        framed = [cuts for cuts in framed if all(centres.issuperset(row.centres) for row in rows_of(cuts))]
    return {cuts[0]: 2 * rows_of(cuts)[0].tolerance for cuts in framed}


def _places(part: Part, framed: set[complex]) -> Iterator[DrawingDimension]:
    """The dimension from the main axis to each row of holes.

    It is theoretically exact if all the row's holes are `framed`, that is, have a position tolerance.
    """
    rows, (left, bottom, right, top) = rows_of_holes(part), part.blank.polygon.bounds
    for row in rows:
        others = [each.distance for each in rows if each is not row and each.direction == row.direction]
        apart = (abs(each - row.distance) for each in (*others, *_edges_along(part, row.direction)))
        blurs = min(apart, default=math.inf) < _TOLD_APART * max(right - left, top - bottom)
        holes = (cut for cut in part.cuts if cut.outline.is_circle and rounded(cut.centre) in row.centres)
        # The x axis runs the whole length of the view, so a height is taken from the point of it under its hole.
        farthest = max(row.centres, key=abs)
        start = complex(farthest.real) if row.direction == 1j and left < 0 < right and bottom < 0 < top else 0j
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Distance"),
            value=abs(row.distance),
            points=(start, farthest),
            direction=row.direction,
            limits=plus_minus(row.tolerance),
            exact=framed.issuperset(row.centres),
            to_holes=tuple(sorted({round(cut.diameter, 6) for cut in holes})) if blurs else (),
        )


def _edges_along(part: Part, direction: complex) -> Iterator[float]:
    """The places of the edges and slots that are dimensioned from the main axis in a direction, as a row of holes is."""
    centres = {rounded(cut.centre) for cut in part.cuts if cut.outline.is_circle}
    for size in (each for each in part.dimensions if isinstance(each, Distance)):
        far = size.start or size.end
        if not (size.start and size.end) and size.direction == direction and rounded(far) not in centres:
            yield (far / direction).real


def _hole(part: Part, cuts: list[Cut], datum: Slab | Cut | None, zone: float | None) -> DrawingDimension:
    cut = cuts[0]
    if not (cut.fit or cut.thread) and any(
        each.centre == cut.centre and (each.fit or each.thread) for each in part.cuts
    ):
        zone = None  # A counterbore follows its hole.
    datums = TO_AXIS if cut.orients else axis_and_datum_hole(part)
    position = GeometricTolerance(symbol="POSITION", zone=zone, datums=datums, cylindrical=True) if zone else None
    return replace(
        hole_size(cut, MAIN),
        points=tuple(each.centre for each in cuts),
        count=len(cuts),
        depths=tuple(_depths(part, cut)),
        datum=0 if datum in cuts else SECONDARY if cut.orients else None,
        control=position or run_out(part, cut, datum),
    )


def lengths_in_callouts(part: Part) -> list[Length]:
    """The lengths on the drawing that go in hole callouts: those that are the depth of a round hole, and not a height
    between the part's own steps.
    """
    depths = (depth_of(part, cut) for cut in part.cuts if cut.outline.is_circle and not cut.through)
    spans = {(depth.bottom, depth.top) for depth in depths}
    steps = {round(z, 6) for slab in part.slabs for z in (slab.bottom, slab.top)}
    lengths = drawing_lengths(part)
    return [each for each in lengths if (each.bottom, each.top) in spans and not {each.bottom, each.top} <= steps]


def _depths(part: Part, cut: Cut) -> Iterator[tuple[Message, DrawingDimension]]:
    """The depths of a blind hole from the face in which it opens, each with its phrase.

    A depth that follows from other dimensions is a reference dimension.
    """
    if cut.through or is_tapped_through(part, cut):
        return
    depth, phrase = (
        depth_of(part, cut),
        Message("depth {} from the back") if opens_at_back(part, cut) else Message("depth {}"),
    )
    given = next(
        (each for each in lengths_in_callouts(part) if (each.bottom, each.top) == (depth.bottom, depth.top)), None
    )
    yield phrase, replace(length_size(given or depth, MAIN, Message("Depth")), reference=given is None)
    if beyond := drilled_beyond(part, cut):
        yield (
            Message("drilled {} deep"),
            DrawingDimension(
                view=MAIN, form="linear", what=Message("Depth"), value=depth.value + abs(beyond), chained=True
            ),
        )
