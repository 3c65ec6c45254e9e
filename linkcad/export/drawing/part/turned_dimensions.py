"""The dimensions, datums and geometric tolerances of a turned part, drawn with z running to the right."""

import math
from collections.abc import Iterator
from dataclasses import replace

from linkcad.export.drawing.annotate.dimension_scheme import (
    MAIN,
    DimensionScheme,
    DrawingDimension,
    GeometricTolerance,
    numbered,
)
from linkcad.export.drawing.annotate.notation import Counted
from linkcad.export.drawing.part.feature_sizes import hole_size, length_size, thread_suffix
from linkcad.geometry.part.chamfers import drilled_beyond
from linkcad.geometry.part.dimensions import KEYWAY_SYMMETRY, RUN_OUT, Length
from linkcad.geometry.part.drawing_limits import depth_of, drawing_lengths, reference_length
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Listing, Message

KEY_SEAT_LENGTH = 0.2, 0.0  # deviations, mm, so that the longest key still goes in
GROOVE_CORNER = 0.1  # the greatest corner radius on which a retaining ring still seats, mm
BEARING_FIT = "k6"


def is_land(part: Part, index: int) -> bool:
    """Whether a step is the land beyond a retaining ring's groove: one that only repeats, to h9, the diameter on the
    groove's other side.
    """
    slabs = part.slabs
    return slabs[index].fit == "h9" and any(
        0 <= index + 2 * way < len(slabs)
        and slabs[index + way].undersize
        and slabs[index + 2 * way].outline == slabs[index].outline
        for way in (1, -1)
    )


def is_drawn_in_section(part: Part) -> bool:
    """Whether a turned part is drawn in section.

    A bored part is; a keyed shaft, or a bar with many grooves, is drawn from outside.
    """
    is_bar = sum(bool(slab.undersize) for slab in part.slabs) > 2 and not any(cut.through for cut in part.cuts)
    return any(cut.upright for cut in part.cuts) and not any(cut.keyway for cut in part.cuts) and not is_bar


def key_views(part: Part) -> dict[str, list[Cut]]:
    """The key seats grouped by size, by the name of the cross-section that shows each group."""
    seats = [cut for cut in part.cuts if cut.keyway]
    kinds = enumerate(dict.fromkeys(cut.keyway for cut in seats), 1)
    return {f"key seat {n}": [cut for cut in seats if cut.keyway == kind] for n, kind in kinds}


def groove_views(part: Part) -> dict[str, list[Slab]]:
    """The grooves grouped by size, by the name of the enlarged detail that shows each group."""
    grooves = [slab for slab in part.slabs[1:-1] if slab.undersize]

    def kind(slab: Slab) -> tuple[object, ...]:
        width = _width_of(part, slab)
        return slab.outline, round(slab.top - slab.bottom, 6), width and (width.fit, width.limits)

    kinds = enumerate(dict.fromkeys(map(kind, grooves)), 1)
    return {f"groove {n}": [slab for slab in grooves if kind(slab) == each] for n, each in kinds}


def _width_of(part: Part, groove: Slab) -> Length | None:
    ends = round(groove.bottom, 6), round(groove.top, 6)
    return next((length for length in drawing_lengths(part) if (length.bottom, length.top) == ends), None)


def turned_scheme(part: Part) -> DimensionScheme:
    """The dimension scheme of a turned part."""
    datums, keys, grooves = _datums(part), key_views(part), groove_views(part)
    in_details = {_width_of(part, slab) for slabs in grooves.values() for slab in slabs}
    sizes = [
        *_diameters(part, datums),
        *_bores(part, datums),
        *(_length(part, length) for length in drawing_lengths(part) if length not in in_details),
        *(replace(_length(part, whole), reference=True) for whole in [reference_length(part)] if whole),
        *_cross_holes(part),
        *_chamfers(part),
        *_run_outs(part, datums),
        *(size for view, seats in keys.items() for size in _key_seats(part, view, seats, datums)),
        *(size for view, slabs in grooves.items() for size in _groove(part, view, slabs)),
    ]
    if not any(size.control for size in sizes):
        sizes = [replace(size, datum=None) for size in sizes]
    return numbered(sizes, part.data, (*keys, *grooves))


def _fitted(part: Part) -> list[Slab | Cut]:
    """The steps and bores that have a fit with another part.

    Lands and spacers to h9 are left out where they centre nothing.
    """
    steps = [slab for slab in part.slabs if slab.fit and (slab.fit != "h9" or slab.locates)]
    return [*steps, *(cut for cut in part.cuts if cut.fit and cut.is_round)]


def _datums(part: Part) -> list[Slab | Cut]:
    """The datum features, on which the part runs or is held: two bearing seats or two identical ends, or else one
    fitted step or bore, the longest of the preferred kind. A shaft of ground bar runs on its full diameter.
    """
    fitted = _fitted(part)
    keyed = [cut for cut in part.cuts if cut.keyway]
    unkeyed = [each for each in fitted if not any(each.bottom < cut.bottom < each.top for cut in keyed)]
    seats, first, last = [each for each in unkeyed if each.fit == BEARING_FIT], part.slabs[0], part.slabs[-1]
    if len(seats) > 1:
        return [seats[0], seats[-1]]
    if (
        first is not last
        and first in unkeyed
        and last in unkeyed
        and (first.outline, first.fit) == (last.outline, last.fit)
    ):
        return [first, last]
    held = [each for each in fitted if each.fit[0] in "kmps" and isinstance(each, Slab)]
    bar = [each for each in fitted if part.ground_bar and each.outline == part.blank]
    return sorted(bar or seats or held or fitted, key=lambda each: each.bottom - each.top)[:1]


def radius_at(part: Part, z: float) -> float:
    """The part's outer radius at z. At a shoulder it is the larger of the two."""
    return max(slab.outline.diameter / 2 for slab in part.slabs if slab.bottom - 1e-6 <= z <= slab.top + 1e-6)


def _diameters(part: Part, datums: list[Slab | Cut]) -> Iterator[DrawingDimension]:
    steps = [slab for n, slab in enumerate(part.slabs) if not is_land(part, n)]
    for slab in sorted(steps, key=lambda slab: slab.top - slab.bottom):
        size, x = slab.outline.diameter, (slab.bottom + slab.top) / 2
        if keyed := [cut for cut in part.cuts if cut.keyway and slab.bottom < cut.bottom < slab.top]:
            # Clear of the shoulder, and of the cutting plane, whose letters stand to its left.
            x = keyed[-1].top - (keyed[-1].top - keyed[-1].bottom) / 6
        if is_drawn_in_section(part):
            x = slab.top - max((each.size for each in part.chamfers), default=0)
        yield DrawingDimension(
            view=MAIN,
            form="linear" if is_drawn_in_section(part) else "across",
            what=Message("Groove diameter") if slab.undersize else Message("Diameter"),
            value=size,
            points=(complex(x, -size / 2), complex(x, size / 2)),
            leeway=(0.9 * (x - slab.bottom), 0.9 * (slab.top - x)),
            sign="M" if slab.thread else "Ø",
            suffix=thread_suffix(slab.thread, internal=False),
            fit=slab.fit,
            limits=(0, -slab.undersize),
            datum=datums.index(slab) if slab in datums else None,
        )


def _bores(part: Part, datums: list[Slab | Cut]) -> Iterator[DrawingDimension]:
    for cut in (cut for cut in part.cuts if cut.upright):
        mouth = part.top if cut.bottom > part.bottom else part.bottom
        ends = complex(mouth, -cut.diameter / 2), complex(mouth, cut.diameter / 2)
        yield replace(
            hole_size(cut, MAIN), form="linear", points=ends, datum=datums.index(cut) if cut in datums else None
        )
        if beyond := drilled_beyond(part, cut):
            depth = depth_of(part, cut).value + abs(beyond)
            ends = tuple(complex(z, cut.opening.diameter / 2) for z in (mouth, mouth + math.copysign(depth, beyond)))  # type: ignore[assignment]
            yield DrawingDimension(
                view=MAIN, form="linear", what=Message("Depth"), value=depth, points=ends, direction=1, chained=True
            )


def _length(part: Part, length: Length) -> DrawingDimension:
    """An axial dimension. The depth of a hole goes above the part, and the lengths of steps below it."""
    floors = {round(z, 6): cut.diameter / 2 for cut in part.cuts if cut.upright for z in (cut.bottom, cut.top)}
    ends = length.bottom, length.top
    side = 1j if any(z in floors for z in ends) else -1j
    return replace(
        length_size(length, MAIN), points=tuple(z + side * floors.get(z, radius_at(part, z)) for z in ends), direction=1
    )


def _cross_holes(part: Part) -> Iterator[DrawingDimension]:
    for cut in (cut for cut in part.cuts if cut.radial):
        mouth, axis = 1j * radius_at(part, cut.bottom), (cut.bottom + cut.top) / 2
        across = cut.bottom + mouth, cut.top + mouth
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Hole"),
            value=cut.top - cut.bottom,
            points=across,
            direction=1,
            sign="M" if cut.thread and cut.thread.metric else "Ø",
            suffix=thread_suffix(cut.thread, internal=True),
        )
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Length"),
            value=part.top - axis,
            points=(axis + mouth, complex(part.top)),
            direction=1,
        )


def _chamfers(part: Part) -> Iterator[DrawingDimension]:
    """One note for all the chamfers, which have the same size."""
    rays = []
    for each in part.chamfers:
        way, radius = 1 if each.upper else -1, each.slab.outline.diameter / 2 - each.size / 2
        x = (each.slab.top if each.upper else each.slab.bottom) - way * each.size / 2
        rays += [point for side in (1j, -1j) for point in (x + side * radius, (0.6 * way + side) / abs(0.6 + 1j))]
    if rays:
        yield DrawingDimension(
            view=MAIN,
            form="note",
            what=Message("Chamfer"),
            value=part.chamfers[0].size,
            points=tuple(rays),
            suffix="×45°",
            count=len(part.chamfers),
            counted=Counted.CHAMFERS,
        )


def rays_from(part: Part, feature: Slab | Cut) -> list[tuple[complex, complex]]:
    """Points on a step or in a bore, with normals that point into the air."""
    low, high = max(feature.bottom, part.bottom), min(feature.top, part.top)
    radius, way = feature.outline.diameter / 2, 1 if isinstance(feature, Slab) else -1
    return [
        (complex(low + share * (high - low), side * radius), way * side * 1j)
        for share in (0.75, 0.25, 0.9)
        for side in (1, -1)
    ]


def _run_outs(part: Part, datums: list[Slab | Cut]) -> Iterator[DrawingDimension]:
    """The run-out tolerances of the fitted diameters.

    Where two datum features define a common axis, each is toleranced to that axis too.
    """
    to_axis = (tuple(range(len(datums))),)
    for feature in (each for each in _fitted(part) if len(datums) > 1 or each not in datums):
        points = tuple(point for ray in rays_from(part, feature) for point in ray)
        control = GeometricTolerance(symbol="RUN_OUT", zone=RUN_OUT, datums=to_axis)
        diameter = Listing(("Ø", f"{feature.outline.diameter:g}"), "")
        yield DrawingDimension(view=MAIN, form="note", what=diameter, value=0, points=points, control=control)


def _key_seats(part: Part, view: str, seats: list[Cut], datums: list[Slab | Cut]) -> Iterator[DrawingDimension]:
    """The dimensions of key seats of one size. Each seat is located from the shoulder against which its hub lies."""
    for cut in seats:
        n = next(n for n, slab in enumerate(part.slabs) if slab.bottom < cut.bottom < slab.top)
        step, above = part.slabs[n], part.slabs[min(n + 1, len(part.slabs) - 1)]
        shoulder, end = (
            (step.top, cut.top) if above.outline.diameter > step.outline.diameter else (step.bottom, cut.bottom)
        )
        along = complex(cut.bottom), complex(cut.top)
        yield DrawingDimension(
            view=MAIN,
            form="linear",
            what=Message("Keyway length"),
            value=cut.top - cut.bottom,
            points=along,
            direction=1,
            limits=KEY_SEAT_LENGTH,
        )
        place = complex(shoulder, step.outline.diameter / 2), complex(end)
        yield DrawingDimension(
            view=MAIN, form="linear", what=Message("Length"), value=abs(end - shoulder), points=place, direction=1
        )
    keyway = seats[0].keyway
    assert keyway
    key, floor = keyway.key, complex(keyway.diameter / 2 - keyway.key.shaft_depth, keyway.key.width / 2)
    symmetry = GeometricTolerance(symbol="SYMMETRY", zone=KEYWAY_SYMMETRY, datums=(tuple(range(len(datums))),))
    yield DrawingDimension(
        view=view,
        form="linear",
        what=Message("Keyway width"),
        value=key.width,
        points=(floor.conjugate(), floor),
        fit="N9",
        control=symmetry,
    )
    yield DrawingDimension(
        view=view,
        form="linear",
        what=Message("Keyway depth"),
        value=keyway.diameter - key.shaft_depth,
        points=(complex(-keyway.diameter / 2), floor),
        direction=1,
        limits=(0, -key.depth_tolerance),
    )


def _groove(part: Part, view: str, slabs: list[Slab]) -> Iterator[DrawingDimension]:
    """The detail dimensions of identical grooves, given on the upper side of the first."""
    groove = slabs[0]
    floor, rim = groove.outline.diameter / 2, min(radius_at(part, groove.bottom), radius_at(part, groove.top))
    if width := _width_of(part, groove):
        ends = complex(groove.bottom, rim), complex(groove.top, rim)
        yield replace(length_size(width, view, Message("Groove width")), points=ends, direction=1)
    depth = complex(groove.top, floor), complex(groove.top, rim)
    yield DrawingDimension(
        view=view,
        form="linear",
        what=Message("Depth"),
        value=rim - floor,
        points=depth,
        direction=1j,
        reference=True,
        chained=True,
    )
    corner = complex(groove.bottom, floor), -0.6 - 0.8j
    yield DrawingDimension(
        view=view, form="note", what=Message("Radius"), value=GROOVE_CORNER, points=corner, sign="R", at_most=True
    )
