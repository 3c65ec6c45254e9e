"""The views and dimensions of a long bar that is drilled from above, such as a slat: its end view, and its plan.

The plan looks against y, with z to the right and x upwards.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.canvas import Canvas
from linkcad.export.drawing.annotate.dimension_scheme import (
    MAIN,
    CalloutWriter,
    DimensionScheme,
    DrawingDimension,
    numbered,
    plus_minus,
)
from linkcad.export.drawing.annotate.notation import Counted
from linkcad.export.drawing.part.feature_sizes import thread_suffix
from linkcad.export.drawing.part.plate_dimensions import plate_scheme
from linkcad.export.drawing.part.views import cross_hair, face, on_paper
from linkcad.export.drawing.sheet.marks import Contour, Line, Mark, Panel, lines_of
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.standards.fasteners import tap_drill

PLAN = "plan"


def is_drilled_bar(part: Part) -> bool:
    """Whether the part is a length of flat bar with holes along y."""
    return part.section is not None and any(cut.radial and cut.turn for cut in part.cuts)


def _centre(hole: Cut) -> complex:
    """The centre of a hole along y, in the plan."""
    return complex(round((hole.bottom + hole.top) / 2, 6), round(hole.polygon.centroid.x, 6))


def bar_scheme(part: Part) -> DimensionScheme:
    """The end view's dimensions as those of any plate, and in the plan the length and each group of holes."""
    as_plate, edge = plate_scheme(part).sizes, part.blank.polygon.bounds[0]
    lengths = (
        replace(
            size,
            view=PLAN,
            points=tuple(complex(-at.imag, edge) for at in size.points),
            direction=1,
            between_faces=False,
        )
        for size in as_plate
        if size.between_faces
    )
    holes = sorted((cut for cut in part.cuts if cut.radial), key=lambda cut: cut.name)
    groups = (size for _, cuts in groupby(holes, lambda cut: cut.name) for size in _group(part, list(cuts), edge))
    sizes = [*(size for size in as_plate if size.view == MAIN), *lengths, *groups]
    return numbered([replace(size, number=0) for size in sizes], (), ())


def _group(part: Part, holes: list[Cut], edge: float) -> Iterator[DrawingDimension]:
    """The callout of identical holes. Their first row counts from the end or the edge, and each other from the first."""
    centres, first = list(map(_centre, holes)), holes[0]
    yield DrawingDimension(
        view=PLAN,
        form="diameter",
        what=Message("Hole"),
        value=round(first.top - first.bottom, 6),
        points=tuple(centres),
        sign="M" if first.thread else "Ø",
        suffix=thread_suffix(first.thread, internal=True),
        counted=Counted.HOLES,
        count=len(holes),
    )
    corner = min(centres, key=lambda centre: (centre.real, centre.imag))
    datums = complex(part.bottom, corner.imag), complex(corner.real, edge)
    for direction, datum, tolerance in zip((1 + 0j, 1j), datums, first.position, strict=True):
        rows = {round(((centre - corner) / direction).real, 6) for centre in centres} - {0}
        spans = [(datum, corner, 0.0), *((corner, corner + row * direction, tolerance or 0.0) for row in sorted(rows))]
        for start, end, limit in spans:
            yield DrawingDimension(
                view=PLAN,
                form="linear",
                what=Message("Distance"),
                value=round(abs(end - start), 6),
                points=(start, end),
                direction=direction,
                limits=plus_minus(limit),
                chained=True,
            )


def bar_views(part: Part, scale: float, writer: CalloutWriter) -> list[Panel]:
    """The plan, and the end view."""
    end = Canvas(*face(part, scale), scale)
    draw.put_sizes(end, [(size, writer.callout(size)) for size in writer.plan.of(MAIN)])
    left, _, right, _ = part.blank.polygon.bounds
    body = on_paper(shapely.box(part.bottom, left, part.top, right), scale)
    plan = Canvas([*lines_of(body.boundary, "OUTLINE"), *_holes_in_plan(part, scale)], body, scale)
    draw.put_sizes(plan, [(size, writer.callout(size)) for size in writer.plan.of(PLAN)])
    return [plan.panel(name=PLAN), end.panel(writer.say("View on the right end"), name=MAIN)]


def _holes_in_plan(part: Part, scale: float) -> Iterator[Mark]:
    for cut in part.cuts:
        if cut.radial:
            centre, size = _centre(cut) * scale, (cut.top - cut.bottom) * scale
            yield Contour(circle(tap_drill(cut.thread) * scale if cut.thread else size, centre))
            yield from cross_hair(centre, size, size)
            if cut.thread:
                yield Line(tuple((centre + size / 2 * np.exp(1j * np.linspace(1.4, math.tau, 29))).tolist()), "THIN")
        else:
            low, high = max(cut.bottom, part.bottom), min(cut.top, part.top)
            left, _, right, _ = cut.polygon.bounds
            mouth, floor = (low, high) if low == part.bottom else (high, low)
            walls = complex(mouth, left), complex(floor, left), complex(floor, right), complex(mouth, right)
            yield Line(tuple(at * scale for at in walls), "HIDDEN")
