"""Lines, texts and arrowheads that write their few attributes straight out.

A set of sheets has many thousands, and ezdxf would ask each for every attribute that it might have. The bytes are the same,
but the entities cannot be queried until they have been read back.
"""

from collections.abc import Sequence

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter
from ezdxf.lldxf.validator import fix_one_line_text

Point = tuple[float, float]


def _point(code: int, point: Point) -> str:
    return f"{code:3}\n{point[0]}\n{code + 10:3}\n{point[1]}\n{code + 20:3}\n0.0\n"


class _Written(DXFGraphic):
    """Any kind of entity, with its tags ready."""

    def __init__(self, kind: str, layer: str, tags: str) -> None:
        super().__init__()
        self.DXFTYPE, self._tags = kind, f"100\nAcDbEntity\n  8\n{layer}\n{tags}"

    def export_entity(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self._tags)


def add_line(layout: BaseLayout, start: Point, end: Point, layer: str) -> None:
    layout.add_entity(_Written("LINE", layer, f"100\nAcDbLine\n{_point(10, start)}{_point(11, end)}"))


def add_polyline(layout: BaseLayout, points: Sequence[Point], layer: str, *, closed: bool) -> None:
    corners = "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in points])
    tags = f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{int(closed)}\n{corners}"
    layout.add_entity(_Written("LWPOLYLINE", layer, tags))


def add_triangle(layout: BaseLayout, corners: Sequence[Point], layer: str) -> None:
    """Filled. A SOLID has four corners, so the last comes twice."""
    tags = "".join(_point(10 + n, corner) for n, corner in enumerate([*corners, corners[-1]]))
    layout.add_entity(_Written("SOLID", layer, f"100\nAcDbTrace\n{tags}"))


def add_text(
    layout: BaseLayout, text: str, at: Point, *, height: float, rotation: float, style: str, layer: str
) -> None:
    text, turned = fix_one_line_text(text), f" 50\n{rotation}\n" if rotation else ""
    tags = f"100\nAcDbText\n{_point(10, at)} 40\n{height}\n  1\n{text}\n{turned}  7\n{style}\n100\nAcDbText\n"
    layout.add_entity(_Written("TEXT", layer, tags))
