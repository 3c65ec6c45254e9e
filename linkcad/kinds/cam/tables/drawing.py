"""A cam's table from its outline in a DXF file. This module loads ezdxf, so it is imported only for such a file."""

import math
from pathlib import Path

from linkcad.kinds.cam.tables.columns import RawCamTable
from linkcad.kinds.cam.tables.contours import axis_among, cam_among, rows_of, unused
from linkcad.kinds.cam.tables.rounding import rounding_step
from linkcad.spec.dxf_contours import JOIN, Edge, EdgeLoop, closed_contours
from linkcad.spec.dxf_edges import millimetres_in, read_document, read_edges
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.units import factor_of

EXACT = 1e-5  # mm; the accuracy of an outline that is drawn as it is meant
FITTED = 0.002  # mm; that of a chain of many arcs, which stands for a curve as in linkcad's own cut files
MANY_ARCS = 24
LARGEST_LIKELY = 2000.0  # mm of radius; a larger cam is more likely in the wrong unit


def read_outline(path: Path, *, unit: str | None, number: int | None) -> RawCamTable:
    """Read the points of the cam's outline, in millimetres about its axis. Raises ValueError with the cause.

    `unit` overrides the drawing's own, and `number` chooses among several outlines.
    """
    document = read_document(path)
    scale = factor_of(unit, "mm") if unit else millimetres_in(document)
    if math.isnan(scale):
        raise ValueError('its unit is not known. Set table_unit, such as table_unit = "mm"')
    kinds, edges = read_edges(document, scale)
    contours, loose = closed_contours(edges)
    _require_closed(contours, edges, loose, scale)
    axis = axis_among(contours)
    cam = cam_among(contours, axis, number)
    if not unit and scale > 1 and (radius := cam.radii(axis)[1]) > LARGEST_LIKELY:
        raise ValueError(
            f"its header says that one unit is {scale:g} mm, which makes a cam of radius {radius:.0f} mm. "
            'Set table_unit to the true unit, such as table_unit = "mm"'
        )
    return RawCamTable(
        cells=[(f"the point {_written(row + axis, scale)}", row.real, row.imag) for row in rows_of(cam, axis)],
        headed=True,
        cartesian=True,
        unit="mm",
        accuracy=_accuracy(cam, scale),
        notes=TableNotes.of(
            entities=unused(kinds, cam),
            origin=(round(axis.real / scale, 6), round(axis.imag / scale, 6)) if axis else None,
        ),
    )


def _written(point: complex, scale: float) -> str:
    return f"({round(point.real / scale, 4) + 0:g}, {round(point.imag / scale, 4) + 0:g})"


def _require_closed(contours: list[EdgeLoop], edges: list[Edge], loose: list[complex], scale: float) -> None:
    """Refuse a drawing with no contour, or in which an open chain of curves is longer than any contour but a frame."""
    closed = {edge.entity for contour in contours for edge in contour.edges}
    open_length = sum(edge.length for edge in edges if edge.entity not in closed and not edge.straight)
    longest = max((sum(edge.length for edge in each.edges) for each in contours if not each.is_frame), default=0)
    if contours and open_length <= longest:
        return
    ends = loose[:200]
    pairs = [(abs(one - other), one) for n, one in enumerate(ends) for other in ends[:n]]
    gap, at = min(pairs, key=lambda pair: pair[0], default=(0, 0j))
    cause = f"It has a gap of {gap:.3g} mm at {_written(at, scale)}; ends meet within {JOIN:g} mm" if gap else ""
    raise ValueError(
        f"the cam's outline is not closed. {cause or 'Draw it with lines, arcs or splines, in model space'}"
    )


def _accuracy(cam: EdgeLoop, scale: float) -> float:
    """How far the outline may be from the curve that it stands for, in mm."""
    edges = cam.edges
    gaps = [abs(edge.points[0] - edges[n - 1].points[-1]) for n, edge in enumerate(edges)]
    ends = [value / scale for edge in edges for value in (edge.points[0].real, edge.points[0].imag)]
    rounding = scale * rounding_step(ends) / math.sqrt(2) if sum(edge.straight for edge in edges) > MANY_ARCS else 0
    fitted = sum(edge.centre is not None for edge in edges) > MANY_ARCS
    return max(FITTED if fitted else EXACT, rounding, *gaps)
