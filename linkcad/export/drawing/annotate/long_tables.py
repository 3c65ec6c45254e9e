"""Tables of many rows, such as the parts list and the order of assembly."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from linkcad.export.drawing.annotate.text_blocks import notes, table
from linkcad.export.drawing.sheet.marks import Label, Line, Panel, moved, wrap

_BETWEEN = 3.0  # the gap between a table's columns of rows, mm
Entry = list[tuple[str, ...]]  # the lines of one row


def long_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], title: str, rooms: Sequence[complex], widest: float = 80
) -> list[Panel]:
    """A table as one panel, in the first of the `rooms` that takes it. Its cells wrap at `widest` mm.

    A table that is taller than its room goes on to the right, under the same title. Only if it is then too wide for the
    last room does it take further panels.
    """
    entries = [list(zip_longest(*(wrap(cell, widest) or [""] for cell in row), fillvalue="")) for row in rows]
    for room in rooms:
        if len(panels := _within(room, headings, entries, title)) == 1:
            break
    return panels


def with_legend(panel: Panel, sentences: Sequence[str]) -> Panel:
    """A table with notes under it."""
    if not sentences:
        return panel
    legend = notes(sentences)
    shift = panel.low - 1j * (_BETWEEN + legend.high.imag) - legend.low.real
    return replace(
        panel,
        marks=(*panel.marks, *moved((mark for mark in legend.marks if isinstance(mark, Label)), shift)),
        low=legend.low + shift,
        high=complex(max(panel.high.real, (legend.high + shift).real), panel.high.imag),
    )


def _within(room: complex, headings: Sequence[str], entries: Sequence[Entry], title: str) -> list[Panel]:
    count = max(1, math.ceil(_column(headings, entries).size.imag / room.imag))
    columns = _columns(headings, entries, count)
    while count < len(entries) and max(each.size.imag for each in columns) > room.imag - 5:
        columns = _columns(headings, entries, count := count + 1)
    panels: list[Panel] = []
    for column in columns:
        if panels and panels[-1].size.real + _BETWEEN + column.size.real <= room.real:
            panels.append(_beside(panels.pop(), column))
        else:
            panels.append(
                replace(column, marks=(*column.marks, Label(title, 1.8j)), high=column.high + 5j, series=title)
            )
    return panels


def _columns(headings: Sequence[str], entries: Sequence[Entry], count: int) -> list[Panel]:
    """The rows in at most so many columns of about equal height."""
    shares: list[list[Entry]] = [[] for _ in range(count)]
    before, total = 0, sum(map(len, entries))
    for entry in entries:
        shares[before * count // total].append(entry)
        before += len(entry)
    return [_column(headings, share) for share in shares if share]


def _column(headings: Sequence[str], entries: Sequence[Entry]) -> Panel:
    written, run_on = [tuple(headings)], list[int]()
    for lines in entries:
        run_on += range(len(written) + 1, len(written) + len(lines))
        written += lines
    return table(written, run_on=run_on)


def _beside(first: Panel, second: Panel) -> Panel:
    shift = first.high.real + _BETWEEN
    strokes = moved((mark for mark in second.marks if isinstance(mark, Line | Label)), shift)
    low, high = 1j * min(first.low.imag, second.low.imag), complex(shift + second.high.real, first.high.imag)
    return replace(first, marks=(*first.marks, *strokes), low=low, high=high)
