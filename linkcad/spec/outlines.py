"""Keys that hold a point or a closed outline. An outline may come from a DXF file, which is then needed no more."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, ValidationInfo

from linkcad.spec.dxf_contours import Edge, closed_contours
from linkcad.spec.fields import LONGEST, Quantity
from linkcad.spec.numeric_table import table_path

Corner = tuple[float, float, float]  # x, y, and the bulge of the arc to the next corner, as in a DXF polyline
MOST_CORNERS = 2000
_COORDINATE, _BULGE = Quantity("mm", -LONGEST, LONGEST), Quantity("", -100, 100)
_CHORD = 0.01  # the greatest distance of a chord from the spline or the ellipse that it stands for, mm


def _read_point(value: object) -> tuple[float, float]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("it must be [x, y], such as [36, 0]")
    return _COORDINATE.read(value[0]), _COORDINATE.read(value[1])


def _read_outline(value: object, info: ValidationInfo) -> tuple[Corner, ...]:
    if isinstance(value, str | PathLike):
        corners = _from_file(table_path(value, (info.context or {}).get("folder", Path())))
    elif isinstance(value, list | tuple) and all(isinstance(row, list | tuple) and len(row) in (2, 3) for row in value):
        corners = [(*_read_point(row[:2]), _BULGE.read(row[2]) if row[2:] else 0.0) for row in value]
    else:
        raise ValueError("it must be the path of a DXF file, or rows of [x, y] or [x, y, bulge]")
    corners = [
        each for each, following in zip(corners, [*corners[1:], *corners[:1]], strict=True) if each[:2] != following[:2]
    ]
    if len(corners) < (2 if any(bulge for _, _, bulge in corners) else 3):
        raise ValueError("it encloses no area")
    if len(corners) > MOST_CORNERS:
        raise ValueError(f"it has more than the limit of {MOST_CORNERS} corners")
    return tuple(corners)


def _from_file(path: Path) -> list[Corner]:
    """The one closed contour of a DXF file, in millimetres about the drawing's origin."""
    from linkcad.spec.dxf_edges import millimetres_in, read_document, read_edges

    document = read_document(path)
    if math.isnan(scale := millimetres_in(document)):
        raise ValueError("its unit is not known. Save it in millimetres")
    kinds, edges = read_edges(document, scale)
    contours, loose = closed_contours(edges)
    if not contours:
        at = f" An end lies at ({loose[0].real / scale:g}, {loose[0].imag / scale:g})." if loose else ""
        raise ValueError(f"it has no closed contour.{at} Draw one with lines, arcs or splines, in model space")
    if len(contours) > 1:
        raise ValueError(
            f"it has {len(contours)} closed contours. Save the one outline alone, or hide the others' layers"
        )
    used = {edge.entity for edge in contours[0].edges}
    if stray := sorted({kinds[edge.entity] for edge in edges if edge.entity not in used}):
        raise ValueError(f"it has a {stray[0]} beside its contour. Delete that, or hide its layer")
    corners = (corner for edge in contours[0].edges for corner in _corners(edge))
    return [(round(at.real, 6) + 0.0, round(at.imag, 6) + 0.0, round(bulge, 9) + 0.0) for at, bulge in corners]


def _corners(edge: Edge) -> Iterator[tuple[complex, float]]:
    """The start and the bulge of each piece of an edge. An arc stays exact, and any other curve becomes chords."""
    if edge.centre is not None:
        sweep = math.fsum(
            cmath.phase((end - edge.centre) / (start - edge.centre)) for start, end in pairwise(edge.points)
        )
        pieces = 1 if abs(sweep) < 1.5 * math.pi else 2
        for piece in range(pieces):
            turned = (edge.points[0] - edge.centre) * cmath.rect(1, piece * sweep / pieces)
            yield edge.centre + turned, math.tan(sweep / pieces / 4)
        return
    first = 0
    for last in range(2, len(edge.points)):
        start, chord = edge.points[first], edge.points[last] - edge.points[first]
        if any(
            abs(((each - start) * chord.conjugate()).imag) > _CHORD * abs(chord) for each in edge.points[first:last]
        ):
            yield start, 0.0
            first = last - 1
    yield edge.points[first], 0.0


Point = Annotated[tuple[float, float], BeforeValidator(_read_point, json_schema_input_type=list[float | str])]
Corners = Annotated[
    tuple[Corner, ...], BeforeValidator(_read_outline, json_schema_input_type=str | list[list[float | str]])
]
