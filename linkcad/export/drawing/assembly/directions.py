"""The directions in which an assembly's input and output move, as arrows in the front view and as technical data."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate.canvas import Annotation, Canvas, path
from linkcad.export.drawing.assembly.connections import place_called
from linkcad.export.drawing.sheet.marks import TEXT, Arrow, Label, Line, Mark, text_width
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.messages.text import Message
from linkcad.model.assembly import Assembly
from linkcad.solver.arrays import Points, unit

INPUT, OUTPUT = "input", "output"  # the names of their places
_STILL = 1e-3  # a movement below this counts as none, mm or radians
_RADII, _SIDEWAYS = (9, 12, 15, 19, 24, 30, 37), (6, 9, 13, 18, 24, 31)  # of an arrow from its axis or point, mm
_LENGTH, _HEAD = 22.0, 4.0  # of an arrow, and of its head, mm of paper
_NAME_REACHES = (1.5, 4, 7, 11, 16, 23, 32, 45, 64, 90, 130, 180, 260, 400, 800)  # from an arrow, mm of paper
_CLEAR = 1.5  # the room that an arrow would like on either side, mm of paper
ROTATIONS = {1: Message("anticlockwise"), -1: Message("clockwise")}


@dataclass(frozen=True, eq=False, kw_only=True)
class Movement:
    """The way in which an input or an output moves in the front view, as the input angle rises."""

    track: Points  # the path of its place over a cycle, or its fixed axis alone
    at: complex  # that point or axis, as drawn
    one_way: bool  # False if it goes to and fro
    sense: int = 0  # 1 if it turns anticlockwise about a fixed axis, −1 if clockwise, and 0 if it has no such axis
    faces: int = 0  # 1 if its end faces the viewer, and −1 if it faces away

    @property
    def heading(self) -> complex | None:
        """The unit direction of a straight track, or None for any other."""
        travel = self.track - self.track[0]
        farthest = complex(travel[np.abs(travel).argmax()])
        straight = not self.sense and np.abs((travel / farthest).imag).max() < _STILL
        return farthest / abs(farthest) if straight else None


def movement_of(assembly: Assembly, name: str) -> Movement | None:
    """The movement of the named place, or None if the assembly has no such place or that stands still."""
    if not (place := place_called(assembly.places, name)):
        return None
    low, high = assembly.input_range
    origin, turn = assembly.poses([*np.linspace(low, high, 181), assembly.rest_angle], bodies=[place.body])[place.body]
    track, turns = origin + unit(turn) * complex(*place.origin[:2]), np.unwrap(turn[:-1])
    cyclic = high - low > math.tau - _STILL
    axis = next((each[:1] for each in (track, origin) if np.abs(each - each[0]).max() < _STILL), None)
    if axis is None:
        encloses = shapely.Polygon(np.c_[track.real, track.imag][:-1]).convex_hull.area > 1
        one_way = cyclic and (encloses or abs(track[-2] - track[0]) > _STILL)
        return Movement(track=track[:-1], at=complex(track[-1]), one_way=bool(one_way))
    if np.ptp(turns) < _STILL:
        return None
    advance = float(turns[-1] - turns[0])
    return Movement(
        track=axis,
        at=complex(axis[0]),
        one_way=cyclic and abs(advance) > _STILL,
        sense=1 if advance > 0 else -1,
        faces=round(place.z_axis[2]),
    )


def arrow_marks(points: Points, *, one_way: bool) -> list[Mark]:
    """An arrow along a polyline, with a head at its last point and, unless it is `one_way`, at its first."""
    line = path(points)
    marks: list[Mark] = [Line(tuple(points.tolist()), "MOTION")]
    for tip, behind in ((points[-1], -_HEAD), (points[0], _HEAD))[: 1 if one_way else 2]:
        heading = complex(tip) - complex(*line.interpolate(behind).coords[0])
        marks.append(Arrow(complex(tip) + heading / abs(heading), heading / abs(heading), _HEAD, 0.25))
    return marks


def arrow_line(movement: Movement, scale: float, edges: BaseGeometry, taken: BaseGeometry) -> Points:
    """The line of a movement's arrow on the paper: the nearest that meets few `edges`, and keeps off what is `taken`."""
    centre, reach = movement.at * scale, max(_RADII) + _LENGTH
    near = shapely.clip_by_rect(
        edges, centre.real - reach, centre.imag - reach, centre.real + reach, centre.imag + reach
    )

    def cost(way: tuple[float, Points]) -> float:
        room = path(way[1]).buffer(_CLEAR, quad_segs=2)
        return round(0.2 * way[0] + room.intersection(near).length + 1000 * room.dwithin(taken, _CLEAR), 2)

    return min(_ways(movement, scale), key=cost)[1]


def _ways(movement: Movement, scale: float) -> Iterator[tuple[float, Points]]:
    """The lines that an arrow may have, each with its distance from the axis or the point."""
    centre = movement.at * scale
    if movement.sense:
        for radius in _RADII:
            sweep = movement.sense * np.linspace(-0.5, 0.5, 17) * max(_LENGTH / radius, 1.0)
            yield from ((radius, centre + 1j * radius * unit(n * math.pi / 4 + sweep)) for n in range(8))
    elif heading := movement.heading:
        along = np.linspace(-0.5, 0.5, 3) * _LENGTH
        yield from ((gap, centre + heading * (along + 1j * side * gap)) for gap in _SIDEWAYS for side in (1, -1))
    else:
        yield 0, movement.track[: -6 if movement.one_way else None] * scale


def name_arrow(canvas: Canvas, line: Points, words: str) -> None:
    """Write what an arrow stands for, as near to it as there is room, and on the outer side of an arc."""
    half = complex(text_width(words), TEXT) / 2 + 1 + 1.3j

    def forms() -> Iterator[Annotation]:
        for reach, share, tilt in product(_NAME_REACHES, (0.5, 0.3, 0.7), (0, 0.7, -0.7)):
            n = min(max(round(share * (len(line) - 1)), 1), len(line) - 2)
            at, bulge = complex(line[n]), complex(2 * line[n] - line[n - 1] - line[n + 1])
            across = 1j * complex(line[n + 1] - line[n])
            for normal in (bulge,) if abs(bulge) > 1e-6 else (across, -across):
                way = normal / abs(normal) * complex(unit(tilt))
                to_middle = 1 / max(abs(way.real) / half.real, abs(way.imag) / half.imag)
                label = Label.centred(words, at + (reach + to_middle) * way)
                yield Annotation((Line((at, at + reach * way)),), label.box(), partial(list, [label]))

    canvas.place(forms(), anywhere=True)


def direction_lines(drive: Movement | None, output: Movement | None, say: Wording, *, reversible: bool) -> list[str]:
    """The technical data that say how the input and the output move."""
    if not drive:
        return []
    rotation = say(ROTATIONS[drive.sense])
    if not drive.one_way:
        lines = [say("The input rocks to and fro.")]
    elif drive.faces < 0:
        opposite = say(ROTATIONS[-drive.sense])
        lines = [say("The input turns {} in the front view, and so {} as seen from behind.", rotation, opposite)]
    else:
        lines = [say("The input turns {} in the front view.", rotation)]
    if output and not output.one_way:
        lines.append(say("The output swings to and fro.") if output.sense else say("The output moves to and fro."))
    elif output and output.sense:
        lines.append(say("The output turns {} in the front view.", say(ROTATIONS[output.sense])))
    elif output:
        lines.append(say("The output moves as its arrow shows."))
    if reversible:
        lines.append(say("The input may turn either way. The output then reverses too."))
    return [" ".join(lines)]
