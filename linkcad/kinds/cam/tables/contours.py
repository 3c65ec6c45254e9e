"""The choice of the cam and its axis among the closed contours of a drawing."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence

from linkcad.spec.dxf_contours import JOIN, EdgeLoop

ROW_STEP = math.radians(0.5)  # between the rows that are taken from a contour
LONGEST_CHORD = math.radians(15)  # A chain of lines that each span less is a polyline through points of a curve.
_MOST_LISTED = 8


def axis_among(contours: Sequence[EdgeLoop]) -> complex:
    """The cam's axis: the origin, or the centre of the bore if that is clearly elsewhere. Raises ValueError if neither."""
    parts = sorted((contour for contour in contours if not contour.is_frame), key=lambda contour: -contour.area)
    if not parts:
        raise ValueError("its only closed outlines are frames of horizontal and vertical lines")
    outer, *inner = parts
    holes = [(hole, centre) for hole in inner if (centre := hole.bore_centre) is not None and outer.encloses(centre)]
    # Circles about one centre, with nothing else around them, are the walls of an eccentric and no bore.
    holes = [
        (hole, at) for hole, at in holes if any(part.encloses(at) and not part.is_round_about(at) for part in parts)
    ]
    if any(abs(centre) < JOIN for _, centre in holes):
        return 0j
    keyed = [centre for hole, centre in holes if not hole.is_round_about(centre)]
    around_origin = [centre for hole, centre in holes if hole.encloses(0j)]
    usable = outer.encloses(0j) and not outer.is_round_about(0j)
    if centres := keyed or around_origin or ([] if usable else [centre for _, centre in holes]):
        return centres[0]
    if not outer.encloses(0j):
        raise ValueError(
            "its outline does not go round 0,0, and has no bore. Move the cam's axis to 0,0, or draw the bore"
        )
    return 0j


def cam_among(contours: Sequence[EdgeLoop], axis: complex, number: int | None) -> EdgeLoop:
    """The contour round the axis that is no frame, bore or concentric circle. Of several, `number` counts from outside."""
    around = sorted(
        (each for each in contours if each.encloses(axis) and not each.is_frame), key=lambda each: -each.area
    )
    cams = [each for each in around if not each.is_round_about(axis)]
    centre = cams[-1].bore_centre if len(cams) > 1 else None
    if centre is not None and abs(centre - axis) < JOIN:
        cams.pop()
    if not cams:
        raise ValueError("its outlines are circles about the axis, so the follower would not move")
    if len(cams) == 1 and number is None:
        return cams[0]
    if number is not None and number <= len(cams):
        return cams[number - 1]
    listed = "; ".join(
        f"{n} has radii from {each.radii(axis)[0]:.4g} to {each.radii(axis)[1]:.4g} mm, on layer {each.edges[0].layer[:40]}"
        for n, each in enumerate(cams[:_MOST_LISTED], 1)
    )
    raise ValueError(f"{len(cams)} of its outlines could be the cam. Choose with table_outline: {listed}")


def rows_of(contour: EdgeLoop, axis: complex) -> list[complex]:
    """Points of the contour about the axis, about `ROW_STEP` apart, with the ends of all its edges among them."""

    def span(start: complex, end: complex) -> float:
        return abs(cmath.phase((end - axis) * (start - axis).conjugate()))

    rows, edges = [], contour.edges
    for n, edge in enumerate(edges):
        start, end = edge.points[0], edge.points[-1]
        if edge.straight:
            chained = edges[n - 1].straight or edges[(n + 1) % len(edges)].straight
            count = (
                1 if chained and span(start, end) <= LONGEST_CHORD + 1e-6 else math.ceil(span(start, end) / ROW_STEP)
            )
            rows += [start + (end - start) * k / count for k in range(count)]
            continue
        rows.append(start)
        for point in edge.points[1:-1]:
            if span(rows[-1], point) >= 0.9 * ROW_STEP and span(point, end) >= ROW_STEP / 2:
                rows.append(point)
    return [row - axis for row in rows]


def unused(kinds: Sequence[str], contour: EdgeLoop) -> list[str]:
    """The types of the entities that are no part of the contour, each with how many there are."""
    used = {edge.entity for edge in contour.edges}
    counts = Counter(kind for n, kind in enumerate(kinds) if n not in used)
    return [f"{count} × {kind}" for kind, count in sorted(counts.items())]
