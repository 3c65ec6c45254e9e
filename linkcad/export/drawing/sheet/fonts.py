"""Fonts and text metrics for drawings: the user's font, and the fallback for the characters that it lacks."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import RecordingPen
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib import TTFont, TTLibError

from linkcad.errors import SpecError
from linkcad.geometry.components.lettering import default_font_path
from linkcad.memo import memoised
from linkcad.spec.fields import nearest

_FAMILY, _STYLE, _FULL_NAME = 1, 2, 4  # entries of a font's table of names
_SVG = {"moveTo": "M", "lineTo": "L", "qCurveTo": "Q", "curveTo": "C", "closePath": "Z", "endPath": ""}
_PLAIN_STYLES = ("regular", "book", "normal", "medium", "roman")


@dataclass(frozen=True, eq=False)
class Font:
    """A font file and its metrics."""

    path: Path
    family: str
    capital: float  # the height of capital letters, in ems
    widths: dict[str, float]  # the advance width of each character, in ems


@memoised(8)
def _read(path: Path) -> Font:
    with TTFont(path, lazy=True, fontNumber=0) as font:
        metrics, em, glyphs = font["hmtx"], font["head"].unitsPerEm, font.getBestCmap() or {}
        pen = BoundsPen(font.getGlyphSet())
        if ord("H") in glyphs:
            font.getGlyphSet()[glyphs[ord("H")]].draw(pen)
        return Font(
            path=path,
            family=font["name"].getDebugName(_FAMILY) or path.stem,
            capital=pen.bounds[3] / em if pen.bounds else 0.72,
            widths={chr(code): metrics[glyph][0] / em for code, glyph in glyphs.items()},
        )


@memoised(8)
def _opened(path: Path) -> TTFont:
    return TTFont(io.BytesIO(path.read_bytes()), fontNumber=0)


@memoised(2048)
def outline_of(path: Path, letter: str) -> tuple[list[tuple[str, list[complex]]], float]:
    """A character's outline as SVG path commands, and its advance width, both in ems."""
    font = _opened(path)
    glyphs, em = font.getGlyphSet(), font["head"].unitsPerEm
    glyph, pen = glyphs[font.getBestCmap().get(ord(letter), ".notdef")], SVGPathPen(glyphs)
    glyph.draw(pen)
    drawn = RecordingPen()
    parse_path(pen.getCommands(), drawn)  # Now each curve has all its points.
    commands = [(_SVG[name], [complex(*point) / em for point in points]) for name, points in drawn.value]
    return commands, glyph.width / em


@memoised(1)
def default_font() -> Font:
    """The default font, DejaVu Sans."""
    return _read(default_font_path())


@memoised(1)
def _installed() -> dict[str, Path]:
    """The installed font files, by lower-case family, full name and file name.

    A family name maps to its regular face.
    """
    from matplotlib.font_manager import findSystemFonts

    found: dict[str, Path] = {default_font().family.casefold(): default_font().path}
    families: list[tuple[bool, str, Path]] = []
    for path in sorted(map(Path, findSystemFonts())):
        with suppress(TTLibError, OSError, KeyError), TTFont(path, lazy=True, fontNumber=0) as font:
            family, style, full = (
                (font["name"].getDebugName(entry) or path.stem).casefold() for entry in (_FAMILY, _STYLE, _FULL_NAME)
            )
            families.append((style not in _PLAIN_STYLES, family, path))
            found = {full: path, path.stem.casefold(): path} | found
    return found | {family: path for _, family, path in sorted(families, reverse=True)}


def fonts_for(name: str | None) -> tuple[Font, ...]:
    """The font with this name or path, followed by the default font as a fallback."""
    if not name:
        return (default_font(),)
    path = Path(name) if Path(name).suffix.lower() in (".ttf", ".otf", ".ttc") else _installed().get(name.casefold())
    if path is None:
        guess = nearest(name.casefold(), _installed())
        hint = f"The nearest is '{guess}'." if guess else "Install it, or give the path of its .ttf file."
        raise SpecError(f'drawing.font = "{name}": no such font is installed. {hint}')
    try:
        return _read(path), default_font()
    except (TTLibError, OSError, KeyError) as error:
        raise SpecError(f'drawing.font = "{name}": it cannot be read ({error}).') from None


_IN_USE: ContextVar[tuple[Font, ...]] = ContextVar("fonts", default=())


@contextmanager
def using_fonts(fonts: tuple[Font, ...]) -> Iterator[None]:
    """Measure all text in these fonts within the `with` block."""
    token = _IN_USE.set(fonts)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def runs(text: str) -> list[tuple[Font, str]]:
    """Split text into runs, each with the first font that has its characters."""
    fonts = _IN_USE.get() or (default_font(),)
    if len(fonts) == 1:
        return [(fonts[0], text)]
    stretches = groupby(text, lambda letter: next((font for font in fonts if letter in font.widths), fonts[-1]))
    return [(font, "".join(letters)) for font, letters in stretches]


def width_of(text: str) -> float:
    """The width of text, in multiples of the capital height."""
    return math.fsum(font.widths.get(letter, 1.0) / font.capital for font, letters in runs(text) for letter in letters)


def missing_letters(text: str) -> str:
    """The characters of the text that no font in use has, once each."""
    return "".join(
        dict.fromkeys(letter for font, letters in runs(text) for letter in letters if letter not in font.widths)
    )
