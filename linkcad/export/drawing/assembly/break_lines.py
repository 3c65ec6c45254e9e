"""The thin lines with a zigzag, to ISO 128-2 and GOST 2.303, at which a section breaks its parts off."""

from collections.abc import Iterator
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.sheet.marks import Line
from linkcad.geometry.planar.outline import corners_of

ON_BORDER = 0.01  # a line nearer than this to the border of a view lies on it, mm of paper
_OVERRUN, _ZIGZAG = 2.0, 1.5  # how far a break line runs past its parts, and half the height of its zigzag, mm of paper
_ONE_BREAK = 25.0  # parts that are closer together than this share a break line, mm of paper


def break_lines(lines: BaseGeometry, window: BaseGeometry) -> Iterator[Line]:
    """A break line wherever the `lines` of a view reach the border of its rectangular `window`."""
    for start, end in pairwise(corners_of(window.boundary).tolist()):
        along, side = (end - start) / abs(end - start), shapely.LineString([(p.real, p.imag) for p in (start, end)])
        pieces = shapely.get_parts(lines.intersection(side.buffer(ON_BORDER, cap_style="flat")))
        reaches = (((shapely.get_coordinates(each) @ [1, 1j] - start) / along).real for each in pieces if each.length)
        spans: list[tuple[float, float]] = []
        for low, high in sorted((float(each.min()), float(each.max())) for each in reaches):
            if spans and low - spans[-1][1] < _ONE_BREAK:
                low, high = spans[-1][0], max(high, spans.pop()[1])
            spans.append((low, high))
        for low, high in spans:
            middle, size = (low + high) / 2, min(_ZIGZAG, 0.8 + (high - low) / 10)
            zigzag = (middle + size * each for each in (-0.8, -0.4 + 1j, 0.4 - 1j, 0.8))
            yield Line(tuple(start + along * at for at in (low - _OVERRUN, *zigzag, high + _OVERRUN)), "BREAK")
