"""Lines and texts that write their few attributes straight out.

A set of sheets has many thousands, and ezdxf would ask each for every attribute that it might have. The bytes are the same,
but the entities cannot be queried until they have been read back.
"""

from ezdxf.entities.line import Line
from ezdxf.entities.text import Text
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter
from ezdxf.lldxf.validator import fix_one_line_text

Point = tuple[float, float]


def _point(code: int, point: Point) -> str:
    return f"{code:3}\n{point[0]}\n{code + 10:3}\n{point[1]}\n{code + 20:3}\n0.0\n"


class _Line(Line):
    written = ""

    def export_entity(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self.written)


class _Text(Text):
    written = ""

    def export_entity(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self.written)


def _add(layout: BaseLayout, entity: _Line | _Text, layer: str, tags: str) -> None:
    entity.written = f"100\nAcDbEntity\n  8\n{layer}\n{tags}"
    layout.add_entity(entity)


def add_line(layout: BaseLayout, start: Point, end: Point, layer: str) -> None:
    _add(layout, _Line(), layer, f"100\nAcDbLine\n{_point(10, start)}{_point(11, end)}")


def add_text(
    layout: BaseLayout, text: str, at: Point, *, height: float, rotation: float, style: str, layer: str
) -> None:
    text, turned = fix_one_line_text(text), f" 50\n{rotation}\n" if rotation else ""
    tags = f"100\nAcDbText\n{_point(10, at)} 40\n{height}\n  1\n{text}\n{turned}  7\n{style}\n100\nAcDbText\n"
    _add(layout, _Text(), layer, tags)
