"""The marks and dimensions that a front view gives to a working run: its stations, its carriers and its goods' room."""

import math

import numpy as np

from linkcad.export.drawing.sheet.marks import Label, Line, Mark, text_width
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.model.assembly import GOODS_ROOM, Assembly
from linkcad.model.places import MOUNTING_FACE, STATION

Span = tuple[complex, complex, complex | None]  # two points, and the direction in which they are measured
_OVER_GOODS = 4.0  # the length of a station's line above all that stands on it, mm of paper


def _stations(assembly: Assembly) -> list[complex]:
    return [complex(*each.origin[:2]) for each in assembly.places if each.name.startswith(STATION)]


def _outlines(assembly: Assembly) -> list[list[complex]]:
    """The outline of each carrier as it is drawn, and that of the goods' room."""
    outlines = [list(room.part.blank.vertices) for room in assembly.rooms if room.part.name == GOODS_ROOM]
    for band in assembly.flexible:
        if band.riders and band.riders.carrier:
            half, _, top = band.riders.section
            low, poses = top - band.riders.carrier, band.riders.poses(band.path(np.array([assembly.rest_angle])))
            corners = complex(-half, low), complex(half, low), complex(half, top), complex(-half, top)
            outlines += [[complex(pose.of(corner)[0]) for corner in corners] for pose in poses.values()]
    return outlines


def run_marks(assembly: Assembly, scale: float, say: Wording, *, highest: float) -> list[Mark]:
    """Phantom outlines of the carriers and of the goods' room, and a centre line at each station.

    As many stations are numbered as there is room for, above the y of the machine's `highest` edge.
    """
    outlines, stations = _outlines(assembly), _stations(assembly)
    marks: list[Mark] = [Line(tuple(at * scale for at in (*each, each[0])), "PHANTOM") for each in outlines]
    if not stations:
        return marks
    top = max(highest, *(at.imag for each in (stations, *outlines) for at in each)) * scale + _OVER_GOODS
    apart = abs(stations[-1] - stations[0]) * scale / max(1, len(stations) - 1) or math.inf
    every = max(1, math.ceil((text_width(say("St. {}", len(stations))) + 3) / apart))
    for number, at in enumerate(stations, 1):
        marks.append(Line((at * scale - 2j, complex(at.real * scale, top)), "CENTER"))
        if (number - 1) % every == 0:
            marks.append(Label.centred(say("St. {}", number), complex(at.real * scale, top + 3)))
    return marks


def run_spans(assembly: Assembly, axis: complex) -> list[Span]:
    """The spans from the main axis to the last station, from there to the one before and to the first, and to the floor."""
    if not (stations := _stations(assembly)):
        return []
    floor = [complex(stations[-1].real, each.origin[1]) for each in assembly.places if each.name == MOUNTING_FACE]
    spans: list[Span] = [(axis, stations[-1], 1), *((at, stations[-1], 1) for at in (*stations[-2:-1], stations[0]))]
    return [span for span in (*spans, *((at, stations[-1], 1j) for at in floor)) if abs(span[1] - span[0]) > 1e-6]
