"""The timing chart (cyclogram) of a machine: each output over the machine angle, the interlocks, and how to set the phases."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from linkcad.bills.timed_machine import ChartRow, InterlockRecord, MachineRecords
from linkcad.export.drawing.annotate import text_blocks
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.sheet.frames import text_in_cell
from linkcad.export.drawing.sheet.marks import (
    TEXT,
    Arrow,
    Hatch,
    Label,
    Line,
    Mark,
    Panel,
    frame_of,
    lines_of,
    text_width,
)
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.export.timing import interlock_rule
from linkcad.geometry.part.dimensions import PRESSED_DEPTH
from linkcad.messages.text import Figure
from linkcad.solver.cycle import FULL_TURN, Interval, others_than

_DEGREE = 0.75  # mm of paper
_WIDTH = _DEGREE * FULL_TURN
_NAMES, _VALUES = 46.0, 22.0  # the widths of the columns left of the chart, mm
_STRIP = 5.5  # the height of a strip of intervals, mm
_CURVE, _CURVES = (18.0, 36.0), 110.0  # the least and the greatest height of one curve, and that of all together, mm
_STEP = 30  # between the lines of the grid, degrees


@dataclass(frozen=True)
class TimingChart:
    """The builder of the timing chart's picture, tables and notes."""

    records: MachineRecords
    parts: AssemblyTables

    @property
    def say(self) -> Wording:
        return self.parts.say

    @property
    def _curve(self) -> float:
        """The height of each curve with its margins, in mm."""
        return float(np.clip(_CURVES / len(self.records.rows), *_CURVE))

    def _angle(self, degrees: float) -> str:
        return self.say.angle(degrees, 1)

    def _figure(self, value: float, unit: str) -> str:
        return self.say(Figure(self.say.number(value, 2), unit))

    def picture(self) -> Panel:
        """The chart, with machine angle 0 at x = 0 and its top at y = 0."""
        left, top = -_NAMES - _VALUES, 0.0
        marks: list[Mark] = [Label(self.say("Machine angle"), complex(left, 2))]
        marks += [Label.centred(f"{angle}°", complex(angle * _DEGREE, 3.25)) for angle in range(0, 361, _STEP)]
        for row in self.records.rows:
            marks += self._output(row, top)
            top -= self._curve + _STRIP
        for interlock in self.records.interlocks:
            marks += self._interlock(interlock, top)
            top -= 2 * _STRIP
        return Panel(tuple(marks), complex(left, top), complex(_WIDTH + 5, 6))

    def _band(self, caption: str, top: float, height: float, names: float) -> Iterator[Mark]:
        """The frame of one row of the chart, with its caption in a cell of the width `names`."""
        low = complex(-_NAMES - _VALUES, top - height)
        yield frame_of(low, complex(_WIDTH, top), "OUTLINE")
        yield Line((complex(0, top), complex(0, low.imag)), "OUTLINE")
        yield from text_in_cell(caption, low, complex(low.real + names, top), TEXT)

    def _output(self, row: ChartRow, top: float) -> Iterator[Mark]:
        """A mechanism's curve, and under it a strip with the angles at which its movements and dwells start."""
        say, floor = self.say, top - self._curve
        caption = say("{}, phase {}", row.name, self._angle(row.phase))
        yield from self._band(caption, top, self._curve + _STRIP, _NAMES)
        grid = _DEGREE * np.arange(_STEP, FULL_TURN, _STEP)
        yield from (Line((complex(x, top), complex(x, floor)), "THIN") for x in grid)
        least, most = float(row.positions.min()), float(row.positions.max())

        def height(position: float) -> float:
            return floor + 2.5 + (self._curve - 7) * (position - least) / (most - least or 1)

        for value in {least, most}:
            text = self._figure(value, row.unit)
            yield Label(text, complex(-1.5 - text_width(text), height(value) - TEXT / 2))
        for angles, positions in row.curves:
            curve = shapely.LineString(np.column_stack([_DEGREE * angles, list(map(height, positions))]))
            yield from lines_of(curve.simplify(0.01), "OUTLINE")
        for interlock in (each for each in self.records.interlocks if each.mechanism == row.name):
            for limit in (each for each in interlock.limits if each is not None and least <= each <= most):
                yield Line((complex(0, height(limit)), complex(_WIDTH, height(limit))), "HIDDEN")
        yield Arrow(complex(_DEGREE * row.phase, top - 3), -1j, 3, 0.4)
        yield Line((complex(0, floor), complex(_WIDTH, floor)), "TABLE")
        for word, intervals in ((say("moves"), row.movements), (say("dwells"), others_than(row.movements))):
            yield from self._spans(word, intervals, floor)

    def _spans(self, word: str, intervals: Iterable[Interval], top: float) -> Iterator[Mark]:
        """Mark intervals in a strip. Each is labelled, in its longer piece, as fully as there is room."""
        for interval in (each for each in intervals if each.length < FULL_TURN):
            yield Line(tuple(complex(_DEGREE * interval.start, y) for y in (top, top - _STRIP)), "TABLE")
            start, end = max(interval.pieces, key=lambda piece: piece[1] - piece[0])
            first, last = self._angle(interval.start), self._angle(round(interval.end, 1) % FULL_TURN or FULL_TURN)
            ends = f"{first if self.say.eskd else first.removesuffix('°')}–{last}"
            yield from _label_between((f"{word} {ends}", ends), start, end, top)

    def _interlock(self, interlock: InterlockRecord, top: float) -> Iterator[Mark]:
        """Two strips of hatched bars, the movement over the excursion, with the margins between them."""
        yield from self._band(self.say(interlock_rule(interlock, self.records)), top, 2 * _STRIP, _NAMES + _VALUES)
        movements = self.records.row(interlock.while_moving).movements
        for intervals, level, slope in ((movements, top, 1), (interlock.excursions, top - _STRIP, 3)):
            for start, end in (piece for each in intervals for piece in each.pieces):
                low, high = complex(_DEGREE * start, level - _STRIP), complex(_DEGREE * end, level)
                yield frame_of(low, high, "TABLE")
                yield Hatch(shapely.box(low.real, low.imag, high.real, high.imag), slope * np.pi / 4)
        if min(interlock.margins) <= 0:
            return
        for gap in others_than([*movements, *interlock.excursions]):
            start, end = max(gap.pieces, key=lambda piece: piece[1] - piece[0])
            yield from _label_between([self._angle(gap.length)], start, end, top)
            for first, last in gap.pieces:
                yield Line(tuple(complex(_DEGREE * each, top - _STRIP) for each in (first, last)))
            if _DEGREE * gap.length > 6:
                yield Arrow(complex(_DEGREE * gap.start, top - _STRIP), -1)
                yield Arrow(complex(_DEGREE * gap.pieces[-1][1], top - _STRIP), 1)

    def settings_table(self) -> Panel:
        say, items = self.say, self.parts.assembly.items
        headings = [
            say("Mechanism"),
            say("Clamp"),
            say("Gap to plate"),
            say("As drawn at"),
            say("Gauge at"),
            say("Travel by then"),
        ]
        rows = [
            (
                each.mechanism,
                say("item {}", items[each.clamp]) if each.clamp else "–",
                "–" if each.from_plate is None else say.number(each.from_plate, 1),
                self._angle(each.as_drawn),
                f"{self._angle(each.gauge_angle)} ±{self._angle(each.tolerance)}",
                self._figure(each.gauge_reading, each.unit),
            )
            for each in self.records.settings
        ]
        return text_blocks.table([headings, *rows], say("Setting the phases"))

    def interlocks_table(self) -> list[Panel]:
        say = self.say
        headings = [
            say("While it moves"),
            say("Mechanism"),
            say("Before"),
            say("After"),
            say("At worst"),
            say("Wanted"),
        ]
        rows = [
            (each.while_moving, each.mechanism, *map(self._angle, (*each.margins, min(each.worst), each.wanted)))
            for each in self.records.interlocks
        ]
        return [text_blocks.table([headings, *rows], say("Margins of the interlocks"))] if rows else []

    def notes(self) -> Panel:
        say = self.say
        settings = self.records.settings
        if any(each.clamp for each in settings):
            sentences = [
                say("Tighten the degree disc of the main shaft first, and read the machine angle at its pointer."),
                say(
                    "For each mechanism, turn the main shaft forwards to the angle “As drawn at”, and hold it. Turn the "
                    "mechanism to stand as on its assembly drawing, and tighten its clamp."
                ),
            ]
        else:
            sentences = [
                say("Mark the machine angle on your main shaft."),
                say(
                    "At the angle “As drawn at”, each mechanism must stand as on its assembly drawing. Fix its hub there, "
                    "or cut your shaft's key seat to suit."
                ),
            ]
        sentences += [
            say("The input of {} turns once in {} cycles. Its phase can be set in any of them.", row.name, row.cycles)
            for row in self.records.rows
            if row.cycles > 1
        ]
        if any(each.from_plate is not None for each in settings):
            sentences.append(
                say(
                    "A cam's timing mark then lines up with its plate's. Set the gap to the plate within {}, with a feeler gauge.",
                    say.number(PRESSED_DEPTH),
                )
            )
        sentences.append(
            say(
                "Check each mechanism with a gauge on its output, zeroed at its phase, which an arrow marks. It must have "
                "travelled as far as is listed at the angle “Gauge at”."
            )
        )
        if self.records.interlocks:
            sentences.append(
                say(
                    "An interlock's upper bar is the movement, and its lower bar the time for which the other mechanism is in "
                    "the way. “At worst” counts the errors of setting, backlash and twist."
                )
            )
        return text_blocks.notes(sentences)


def _label_between(texts: Iterable[str], start: float, end: float, top: float) -> list[Label]:
    """The first of the texts that fits in a strip between two machine angles, or none."""
    fitting = [text for text in texts if text_width(text) < _DEGREE * (end - start) - 1]
    return [Label.centred(text, complex(_DEGREE * (start + end) / 2, top - _STRIP / 2)) for text in fitting[:1]]
