"""The lines and curves of a DXF file. This module loads ezdxf, so it is imported only for such a file."""

import io
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.entities.arc import Arc
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.insert import Insert
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import readfile
from ezdxf.math import Vec3, fit_points_to_cad_cv

from linkcad.errors import SpecError
from linkcad.spec.dxf_contours import Edge
from linkcad.spec.table import MOST_ROWS
from linkcad.spec.text import read_bytes

_PER_TURN = 1440  # points of a curve
_FEWEST_POINTS, _MOST_POINTS, DEEPEST = 24, 1_000_000, 16
_LEAD_IN = 16  # points by which a closed spline is continued at each end
_BINARY = b"AutoCAD Binary DXF"


def millimetres_in(document: Drawing) -> float:
    """The length of the drawing's unit, in mm: 1 if it states none, and NaN if it is not known."""
    try:
        own = units.conversion_factor(InsertUnits(document.units), InsertUnits.Millimeters) if document.units else 1
    except (TypeError, ValueError):
        own = math.nan
    return float(f"{own:.9g}")


def read_document(path: Path) -> Drawing:
    """Read a DXF file, repairing what can be repaired. Raises ValueError with the cause."""
    try:
        data = read_bytes(path)
        return readfile(path) if data.startswith(_BINARY) else recover.read(io.BytesIO(data))[0]
    except SpecError as error:
        raise ValueError(str(error).rstrip(".")) from None
    except Exception as error:  # A damaged file can raise anything.
        raise ValueError(f"it is not a readable DXF file ({str(error).strip().rstrip('.')[:80]})") from None


def read_edges(document: Drawing, scale: float) -> tuple[list[str], list[Edge]]:
    """The type of each entity, and the edges of those that are visible lines or curves."""
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    kinds, edges, count = list[str](), list[Edge](), 0
    try:
        for entity in _exploded(document.modelspace(), 0):
            layer = entity.dxf.layer if entity.dxf.is_supported("layer") else ""
            for vertices, centre in () if layer.casefold() in hidden else _curves(entity):
                points = tuple(scale * complex(vertex.x, vertex.y) for vertex in vertices)
                if not all(abs(point) < 1e9 for point in points):
                    raise ValueError(f"a {entity.dxftype()} has no finite place")
                at = None if centre is None else scale * complex(centre.x, centre.y)
                edges.append(Edge(points=points, entity=len(kinds), layer=layer, centre=at))
                count += len(points)
                if count > _MOST_POINTS:
                    break
            kinds.append(entity.dxftype()[:20])
            if count > _MOST_POINTS or len(kinds) > MOST_ROWS:
                raise ValueError("there are too many. Save the outline alone")
    except Exception as error:  # So can a damaged entity.
        raise ValueError(f"its entities cannot be read: {str(error).rstrip('.')[:80]}") from None
    return kinds, edges


def _exploded(entities: Iterable[DXFEntity], depth: int) -> Iterator[DXFEntity]:
    """The entities, with those of each block in place of its reference."""
    if depth > DEEPEST:
        raise ValueError("a block holds itself")
    for entity in entities:
        if not isinstance(entity, Insert):
            yield entity
            continue
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            inside = _exploded(insert.virtual_entities(), depth + 1)
            yield next(inside, insert)  # An empty block still counts towards the limit.
            yield from inside


def _evenly(start: float, end: float, turns: float) -> list[float]:
    count = max(_FEWEST_POINTS, math.ceil(_PER_TURN * turns))
    return [start + (end - start) * n / count for n in range(count + 1)]


def _curves(entity: DXFEntity) -> Iterator[tuple[Iterable[Vec3], Vec3 | None]]:
    """Exact points along each line or curve of an entity, with the centre if it is an arc."""
    if isinstance(entity, LWPolyline) or (
        isinstance(entity, Polyline) and (entity.is_2d_polyline or entity.is_3d_polyline)
    ):
        for piece in entity.virtual_entities():
            yield from _curves(piece)
    elif isinstance(entity, Line):
        yield (entity.dxf.start, entity.dxf.end), None
    elif isinstance(entity, Circle):
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if isinstance(entity, Arc) else (0, 360)
        sweep = (end - start) % 360 or 360
        yield entity.vertices(_evenly(start, start + sweep, sweep / 360)), entity.ocs().to_wcs(entity.dxf.center)
    elif isinstance(entity, Ellipse):
        start, sweep = entity.dxf.start_param, entity.construction_tool().param_span
        yield entity.vertices(_evenly(start, start + sweep, sweep / math.tau)), None
    elif isinstance(entity, Spline) and (loop := _loop_of_fit_points(entity)):
        yield _periodic_spline(loop), None
    elif isinstance(entity, Spline):
        curve = entity.construction_tool()
        knots = curve.knots()
        yield curve.points(_evenly(knots[curve.degree], knots[curve.count], min(1, curve.count / 8))), None


def _loop_of_fit_points(spline: Spline) -> list[Vec3]:
    """The fit points, with the first again at the end, if the file gives a closed spline by those alone."""
    points = Vec3.list(spline.fit_points)
    if len(points) < 4 or len(spline.control_points) or spline.dxf.hasattr("start_tangent"):
        return []
    meets = points[0].isclose(points[-1], abs_tol=1e-9)
    return [*points[: -1 if meets else None], points[0]] if meets or spline.closed else []


def _periodic_spline(loop: list[Vec3]) -> list[Vec3]:
    """Points of the cubic spline through a loop, by chord length. That of ezdxf would have a kink at its seam.

    The loop is continued at both ends, so that the turn between does not feel them.
    """
    lead = loop[:-1][-_LEAD_IN:], loop[1:][:_LEAD_IN]
    curve = fit_points_to_cad_cv([*lead[0], *loop, *lead[1]])
    knots = curve.knots()[curve.degree + len(lead[0]) :]
    return list(curve.points(_evenly(knots[0], knots[len(loop) - 1], 1)))
