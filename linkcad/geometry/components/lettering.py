"""The outlines of engraved text, in the font of the drawings."""

import importlib.util
from functools import reduce
from pathlib import Path
from typing import Any

import shapely
from shapely.affinity import scale, translate
from shapely.geometry.base import BaseGeometry

from linkcad.memo import memoised

_CHORDS = (1 / 3, 2 / 3, 1.0)  # the places along each curve of a letter at which its chords end


def default_font_path() -> Path:
    """The file of DejaVu Sans. It comes with Matplotlib, so is always present, and covers Cyrillic, Greek, Ø and ±."""
    package = importlib.util.find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"


@memoised(64)
def lettering(text: str) -> BaseGeometry:
    """The area of a line of text with capitals of height 1, about its middle. Raises ValueError if the font lacks a letter."""
    from fontTools.pens.recordingPen import DecomposingRecordingPen
    from fontTools.ttLib import TTFont

    with TTFont(default_font_path(), lazy=True) as font:
        glyphs, names = font.getGlyphSet(), font.getBestCmap()
        if missing := "".join(dict.fromkeys(letter for letter in text if ord(letter) not in names)):
            raise ValueError(f"the font lacks the letters {missing}")
        capital, advance, letters = font["glyf"]["H"].yMax, 0.0, []
        for glyph in (glyphs[names[ord(letter)]] for letter in text):
            glyph.draw(pen := DecomposingRecordingPen(glyphs))
            rings = [
                shapely.make_valid(shapely.Polygon([(at.real + advance, at.imag) for at in ring]))
                for ring in _rings(pen.value)
            ]
            letters.append(reduce(BaseGeometry.symmetric_difference, rings or [shapely.Polygon()]))
            advance += glyph.width
    centred = translate(shapely.union_all(letters), -advance / 2, -capital / 2)
    return scale(centred, 1 / capital, 1 / capital, origin=(0, 0))


def _rings(strokes: list[tuple[str, Any]]) -> list[list[complex]]:
    """The contours of a TrueType letter, from the strokes of its pen, with chords for its quadratic curves."""
    from fontTools.pens.basePen import decomposeQuadraticSegment

    rings: list[list[complex]] = []
    for stroke, points in strokes:
        if stroke == "qCurveTo" and points[-1] is None:
            # A contour with no point on its curve starts between two others.
            start = (complex(*points[0]) + complex(*points[-2])) / 2
            rings.append([start])
            points = (*points[:-1], (start.real, start.imag))
        if stroke == "moveTo":
            rings.append([complex(*points[0])])
        elif stroke == "lineTo":
            rings[-1].append(complex(*points[0]))
        elif stroke == "qCurveTo":
            for control, end in decomposeQuadraticSegment(points):
                start, pull, stop = rings[-1][-1], complex(*control), complex(*end)
                rings[-1] += [(1 - t) ** 2 * start + 2 * t * (1 - t) * pull + t**2 * stop for t in _CHORDS]
    return [ring for ring in rings if len(ring) > 2]
