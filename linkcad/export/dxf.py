"""DXF helpers for cut files and drawings: a document in millimetres, exact contours, and reproducible output."""

import io
import logging
import re

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import DXF12
from ezdxf.version import __version__

from linkcad.geometry.planar.outline import Outline

_FIXED_HEADER = {
    "$TDCREATE": "2440587.5", "$TDUCREATE": "2440587.5", "$TDUPDATE": "2440587.5", "$TDUUPDATE": "2440587.5",
    "$FINGERPRINTGUID": "{00000000-0000-0000-0000-000000000000}", "$VERSIONGUID": "{00000000-0000-0000-0000-000000000000}",
}  # fmt: skip
_STAMP = re.compile(rf"(\n{re.escape(__version__)}) @ \d{{4}}-\d\d-\d\dT[\d:.+]+(?=\n)")


def new_document(version: str = "R2010") -> Drawing:
    """An empty DXF document in millimetres. An R12 document is unitless, as that version cannot store a unit."""
    if version == "R12":
        return _new_r12()
    document = new(version, units=units.MM)
    document.header["$MEASUREMENT"] = 1
    return document


def _new_r12() -> Drawing:
    """An empty R12 document. ezdxf warns that it drops the unit even if there is none, so that line is held back meanwhile."""

    def is_news(record: logging.LogRecord) -> bool:
        return "$INSUNITS" not in record.getMessage()

    logger = logging.getLogger("ezdxf")
    logger.addFilter(is_news)
    try:
        return new("R12", units=0)
    finally:
        logger.removeFilter(is_news)


def add_outline(layout: BaseLayout, outline: Outline, layer: str) -> None:
    """Add an outline as a circle, or as a closed polyline with true arcs."""
    if outline.is_circle:
        layout.add_circle(xy(outline.centre), round(outline.diameter / 2, 9), dxfattribs={"layer": layer})
    else:
        rows = [
            (*xy(vertex), round(bulge, 12) + 0.0)
            for vertex, bulge in zip(outline.vertices, outline.bulges, strict=True)
        ]
        old = layout.doc is not None and layout.doc.dxfversion == DXF12
        (layout.add_polyline2d if old else layout.add_lwpolyline)(
            rows, format="xyb", close=True, dxfattribs={"layer": layer}
        )


def escaped(text: str, *, plain: bool = False) -> str:
    """Escape %%, the caret and the backslash, which are control codes in DXF even in unformatted text.

    With `plain`, all but ASCII is escaped too, as an R12 file has no Unicode.
    """
    text = text.replace("\\", "\\U+005C").replace("^", "^ ").replace("%%", "%%%%%%")
    return "".join(letter if letter.isascii() else f"\\U+{ord(letter):04X}" for letter in text) if plain else text


def xy(point: complex) -> tuple[float, float]:
    """A point's coordinates, rounded to nine decimals and free of negative zero."""
    return round(point.real, 9) + 0.0, round(point.imag, 9) + 0.0


def to_bytes(document: Drawing) -> bytes:
    """Serialise a document with the same bytes on every run.

    ezdxf writes time stamps and random ids, and lists classes in set order. Its own option for reproducible output is
    global, so the output is corrected here instead.
    """
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    stream = io.StringIO()
    document.write(stream)
    header, end, rest = stream.getvalue().partition("ENDSEC")
    for name, value in _FIXED_HEADER.items():
        header = re.sub(rf"(\n{re.escape(name)}\n *\d+\n).*", rf"\g<1>{value}", header, count=1)
    return _STAMP.sub(r"\1", header + end + rest).encode("utf-8")
