"""The owner's frame on a sheet: the room that it leaves, its fit to other sizes of sheet, and its filled attributes."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from linkcad.errors import SpecError
from linkcad.export.drawing.sheet.marks import TEXT, Label, Line, Mark, frame_of, text_width
from linkcad.export.drawing.sheet.unframed import TitleBlockData
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.planar.outline import coordinates
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.spec.drawing import DrawingKeys
from linkcad.spec.fields import normalise_key
from linkcad.spec.frame import Entry, FrameText, OwnersFrame
from linkcad.standards.sheets import SHEETS

Area = tuple[complex, complex]  # the lower left and upper right corners of a rectangle
_GRID = 0.1  # within which the ends of the frame's lines meet, mm
_IN_CELL = 0.7  # the least gap between a text and the lines of its cell, mm
_OVER_BLOCK = 6.0  # the room for the entries that the title block has no attribute for, mm
# The entries that must not be lost, with their captions.
_NEEDED: dict[Entry, Message] = {
    "number": Message("Identification number"),
    "title": Message("Title"),
    "material": Message("Material"),
    "scale": Message("Scale"),
    "owner": Message("Legal owner"),
    "creator": Message("Created by"),
    "approver": Message("Approved by"),
    "date": Message("Date of issue"),
    "revision": Message("Rev."),
}


@dataclass(frozen=True, kw_only=True)
class FittedFrame:
    """The owner's frame on one size of sheet."""

    low: complex  # the corners of the inner frame
    high: complex
    boxes: tuple[Area, ...]  # that stand within that; the first is the title block
    lines: tuple[Line, ...]
    texts: tuple[tuple[complex, FrameText, float], ...]  # each with its point, and the width that its cell leaves it

    @property
    def taken(self) -> list[Area]:
        """The areas that views must keep out of. On a sheet that is too narrow for the title block, that is all of it."""
        (low, high), *others = self.boxes
        is_inside = low.real >= self.low.real - _GRID and high.real <= self.high.real + _GRID
        return [(low, high + 1j * _OVER_BLOCK), *others] if is_inside else [(self.low, self.high)]


@memoised(16)
def fitted(frames: tuple[OwnersFrame, ...], size: str) -> FittedFrame:
    """The frame for a size of sheet, or else that of the nearest size, stretched with its boxes kept in their corners."""
    frame = min(frames, key=lambda each: abs(int(each.size[1]) - int(size[1])))
    own, growth = _as_drawn(frame), complex(*SHEETS[size][:2]) - complex(*SHEETS[frame.size][:2])
    if not growth:
        return own

    def shift_of(box: Area) -> complex:
        before, after = box[0] - own.low, own.high - box[1]
        return complex(growth.real * (after.real <= before.real + _GRID), growth.imag * (after.imag < before.imag))

    def moved(points: tuple[complex, ...]) -> tuple[complex, ...]:
        if box := next((box for box in own.boxes if all(_within(point, box) for point in points)), None):
            return tuple(point + shift_of(box) for point in points)
        across = np.interp(np.real(points), (own.low.real, own.high.real), (0, growth.real))
        up = np.interp(np.imag(points), (own.low.imag, own.high.imag), (0, growth.imag))
        return tuple((np.array(points) + across + 1j * up).tolist())

    return FittedFrame(
        low=own.low,
        high=own.high + growth,
        boxes=tuple((box[0] + shift_of(box), box[1] + shift_of(box)) for box in own.boxes),
        lines=(
            frame_of(own.low, own.high + growth, "FRAME"),
            *(Line(moved(line.points), line.layer) for line in own.lines),
        ),
        texts=tuple((moved((at,))[0], text, room) for at, text, room in own.texts),
    )


def _within(point: complex, box: Area) -> bool:
    before, after = point - box[0], box[1] - point
    return min(before.real, before.imag, after.real, after.imag) >= -5 * _GRID


def _area(shape: shapely.Geometry) -> Area:
    left, bottom, right, top = shapely.bounds(shape).tolist()
    return complex(left, bottom), complex(right, top)


def _as_drawn(frame: OwnersFrame) -> FittedFrame:
    """The frame on its own sheet. The drawing goes into the largest of the cells that its lines enclose."""
    lines = [
        *(Line(tuple(complex(*at) for at in line), "FRAME") for line in frame.thick if len(line) > 1),
        *(Line(tuple(complex(*at) for at in line), "TABLE") for line in frame.thin if len(line) > 1),
    ]
    strokes = [shapely.LineString(coordinates(np.array(line.points))) for line in lines]
    cells = list(shapely.get_parts(shapely.polygonize([shapely.union_all(strokes, grid_size=_GRID)])))
    face, (width, height, *_) = max(cells, key=lambda cell: cell.area, default=shapely.Polygon()), SHEETS[frame.size]
    if face.area < width * height / 3:
        raise SpecError(
            f"drawing.template: the lines of its {frame.size} frame enclose no room for a drawing. Close them."
        )
    texts = [(complex(*text.at), text, _room_for(text, cells)) for text in frame.texts]
    loose = [
        *(_label(text, text.text or text.tag, at, math.inf).box(1) for at, text, _ in texts),
        *(stroke.buffer(_GRID) for stroke in strokes),
    ]
    inside = face.buffer(-2 * _GRID)
    standing = shapely.union_all([face.envelope.difference(face), *(each for each in loose if inside.contains(each))])
    boxes = [_area(each) for each in sorted(shapely.get_parts(standing), key=lambda each: -each.area) if each.area]
    low, high = _area(face)
    no_block = complex(high.real - 150, low.imag), complex(high.real, low.imag)
    return FittedFrame(low=low, high=high, boxes=tuple(boxes or [no_block]), lines=tuple(lines), texts=tuple(texts))


def _room_for(text: FrameText, cells: list[shapely.Polygon]) -> float:
    """The width to which a text can grow from its point before it meets a line of its cell, in mm."""
    way, (across, up) = cmath.rect(1, math.radians(text.angle)), text.anchor
    middle = complex(*text.at) + way * complex((0.5 - across) * _GRID, (0.5 - up) * text.height)
    cell = next((each for each in cells if shapely.contains_xy(each, middle.real, middle.imag)), None)
    if cell is None:
        return math.inf
    rooms = []
    for side, share in ((-1, across), (1, 1 - across)):
        ray = shapely.LineString(coordinates(np.array([middle, middle + 1e4 * side * way])))
        reach = shapely.Point(middle.real, middle.imag).distance(ray & cell.boundary)
        rooms += [max(reach - _IN_CELL, reach / 2) / share] if share else []
    return min(rooms)


def _label(text: FrameText, words: str, at: complex, room: float) -> Label:
    """The words in the place of a text, and smaller than that if they would not fit in the room."""
    height, angle = min(text.height, room / max(text_width(words, 1), 1e-9)), math.radians(text.angle)
    start = at - cmath.rect(1, angle) * complex(text.anchor[0] * text_width(words, height), text.anchor[1] * height)
    return Label(words, start, height, angle)


def owners_marks(keys: DrawingKeys, size: str, scale: str, title: TitleBlockData, say: Wording) -> Iterator[Mark]:
    """The owner's frame with its attributes filled. An entry that it needs and has no attribute for stands over it."""
    assert keys.template
    frame = fitted(keys.template, size)
    entries: dict[Entry, str] = {
        "number": title.number, "title": title.name, "design": title.design, "document": title.document,
        "material": title.material, "mass": title.mass, "scale": scale, "size": size, "sheet": str(title.sheet),
        "sheets": str(title.sheets), "owner": keys.owner, "creator": keys.creator, "approver": keys.approver,
        "date": keys.date, "revision": keys.revision,
    }  # fmt: skip
    yield from frame.lines
    for at, text, room in frame.texts:
        entry = keys.entry_for(text.tag) if text.tag else None
        if entry and (entry not in DrawingKeys.model_fields or entries[entry]):
            words = entries[entry]
        else:
            words = (keys.attributes or {}).get(normalise_key(text.tag), text.text)
        yield from [replace(_label(text, words, at, room), tag=text.tag)] if words else []
    filled = {keys.entry_for(text.tag) for _, text, _ in frame.texts if text.tag}
    lost = [
        f"{say(caption)}: {entries[each]}" for each, caption in _NEEDED.items() if entries[each] and each not in filled
    ]
    if lost:
        (low, high), words = frame.boxes[0], "; ".join(lost)
        yield Label(
            words, complex(low.real + 1, high.imag + 2), min(TEXT, ((high - low).real - 2) / text_width(words, 1))
        )
