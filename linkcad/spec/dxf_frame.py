"""Reading a frame and a title block from a DXF file. This module loads ezdxf, so it is imported only for such a file."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ezdxf import path as curves
from ezdxf.entities.attrib import AttDef, BaseAttrib
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.mtext import MText
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.text import Text
from ezdxf.lldxf.encoding import decode_dxf_unicode

from linkcad.spec.dxf_edges import DEEPEST, millimetres_in, read_document
from linkcad.standards.sheets import SHEETS

_CHORD = 0.05  # the greatest distance of a chord from its curve, mm
_THICK = 0.45  # the least weight of a thick line, mm
_OFF_THE_SHEET = 1.0  # by which a frame's lines may miss the sheet's edges, mm
_MOST_POINTS = 50_000
_LINE_SPACING = 5 / 3  # of a text of several lines, in heights
_WITHOUT_INK = ("VIEWPORT", "POINT", "WIPEOUT")


@dataclass
class _Contents:
    """The lines and the texts of a drawing, in mm."""

    scale: float
    thick: list[list[complex]] = field(default_factory=list)
    thin: list[list[complex]] = field(default_factory=list)
    texts: list[tuple[complex, dict[str, object]]] = field(default_factory=list)  # each with its point
    left_out: list[str] = field(default_factory=list)

    @property
    def points(self) -> list[complex]:
        return [point for line in (*self.thick, *self.thin) for point in line]

    def point(self, vector: Any) -> complex:
        return self.scale * complex(vector.x, vector.y)

    def add(self, entity: DXFGraphic, weight: float) -> None:
        if isinstance(entity, Text):
            self._add_text(entity)
        elif isinstance(entity, MText):
            self._add_paragraph(entity)
        elif entity.dxftype() not in (*_WITHOUT_INK, "INSERT"):
            try:
                paths = curves.from_hatch(entity) if isinstance(entity, DXFPolygon) else [curves.make_path(entity)]
            except TypeError:
                self.left_out.append(entity.dxftype())
                return
            width = self.scale * entity.dxf.const_width if isinstance(entity, LWPolyline) else 0.0
            lines = (each.flattening(_CHORD / self.scale) for path in paths for each in path.sub_paths() if len(each))
            (self.thick if max(weight, width) >= _THICK else self.thin).extend(
                list(map(self.point, each)) for each in lines
            )

    def _add_text(self, text: Text) -> None:
        _, at, end = text.get_placement()
        across, up = text.dxf.halign, text.dxf.valign
        # The horizontal alignments after the third are: aligned, middle, and fitted.
        anchor = (0.0, 0.5, 1.0, 0.5, 0.5, 0.5)[across], 0.5 if across == 4 else (0.0, -0.3, 0.5, 1.0)[up]
        tag = {"tag": text.dxf.tag} if isinstance(text, BaseAttrib) else {}
        if not (isinstance(text, BaseAttrib) and text.is_invisible):
            words = {"text": decode_dxf_unicode(text.plain_text()), **tag, "angle": text.dxf.rotation, "anchor": anchor}
            self.texts.append(
                (self.point(at.lerp(end) if end else at), words | {"height": self.scale * text.dxf.height})
            )

    def _add_paragraph(self, text: MText) -> None:
        lines, height = text.plain_text(split=True), self.scale * text.dxf.char_height
        row, column = divmod(text.dxf.attachment_point - 1, 3)
        step = -1j * cmath.rect(
            _LINE_SPACING * height * text.dxf.line_spacing_factor, math.radians(text.get_rotation())
        )
        for number, line in enumerate(lines):
            at = self.point(text.dxf.insert) + step * (number - row / 2 * (len(lines) - 1))
            words = {
                "text": decode_dxf_unicode(line),
                "angle": text.get_rotation(),
                "anchor": (column / 2, 1 - row / 2),
            }
            self.texts.append((at, words | {"height": height}))


def read_frame(path: Path) -> dict[str, object]:
    """The keys of the frame in a file's model space or, if that is empty, its first layout. Raises ValueError with the cause."""
    document = read_document(path)
    # A frame is drawn at the size of its paper, in mm or in inches, whatever other unit the file states.
    found = _Contents(scale=25.4 if millimetres_in(document) == 25.4 else 1.0)
    layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
    spaces = (document.layouts.get(name) for name in document.layouts.names_in_taborder())
    try:
        drawn = next((each for each in spaces if any(entity.dxftype() not in _WITHOUT_INK for entity in each)), ())
        for count, entity in enumerate(_exploded(drawn, 0)):
            layer = layers.get(entity.dxf.layer.casefold())
            if not (layer and (layer.is_off() or layer.is_frozen())):
                weight = layer.dxf.lineweight if layer and entity.dxf.lineweight < 0 else entity.dxf.lineweight
                found.add(entity, weight / 100)
            if count > _MOST_POINTS:
                raise ValueError("there are too many")
    except Exception as error:  # A damaged entity can raise anything.
        raise ValueError(f"its entities cannot be read: {str(error).rstrip('.')[:80]}") from None
    size, corner = _sheet_of(found.points)

    def xy(point: complex) -> tuple[float, float]:
        return round((point - corner).real, 3) + 0.0, round((point - corner).imag, 3) + 0.0

    return {
        "size": size,
        "thick": [list(map(xy, line)) for line in found.thick],
        "thin": [list(map(xy, line)) for line in found.thin],
        "texts": [words | {"at": xy(at)} for at, words in found.texts if words["text"] or "tag" in words],
        "left_out": sorted(set(found.left_out)),
    }


def _exploded(entities: Iterable[DXFGraphic], depth: int) -> Iterator[DXFGraphic]:
    """The entities, with those of each block and its attributes in place of its reference."""
    if depth > DEEPEST:
        raise ValueError("a block holds itself")
    for entity in entities:
        yield entity  # A reference counts too, so that blocks of empty blocks reach the limit.
        if isinstance(entity, Insert):
            yield from _exploded(entity.virtual_entities(), depth + 1)
            yield from entity.attribs
            unset = (each for each in entity.block() or () if isinstance(each, AttDef))
            yield from (
                each.copy().transform(entity.matrix44()) for each in unset if not entity.has_attrib(each.dxf.tag)
            )


def _sheet_of(points: list[complex]) -> tuple[str, complex]:
    """The size of the sheet that the lines fill, and its lower left corner."""
    if not 0 < len(points) <= _MOST_POINTS or not all(map(cmath.isfinite, points)):
        raise ValueError(f"a frame has from 1 to {_MOST_POINTS} points on its lines, and this has {len(points)}")
    low, high = (complex(pick(at.real for at in points), pick(at.imag for at in points)) for pick in (min, max))
    for name, (width, height, *_) in SHEETS.items():
        spare = complex(width, height) - (high - low)
        if min(spare.real, spare.imag) >= -_OFF_THE_SHEET and spare.real < 0.2 * width and spare.imag < 0.2 * height:
            on_sheet = min(low.real, low.imag, width - high.real, height - high.imag) >= -_OFF_THE_SHEET
            return name, 0j if on_sheet else low - spare / 2
    raise ValueError(
        f"its lines span {(high - low).real:.0f} × {(high - low).imag:.0f} mm, which is no frame of an upright A4 "
        "or of a lying A3 to A0. Draw one frame alone, at the size of its paper"
    )
