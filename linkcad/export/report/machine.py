"""The pictures of a machine of several mechanisms: its arrangement, each mechanism in motion, and the timing chart."""

from collections.abc import Iterable, Iterator
from html import escape

import numpy as np
import shapely

from linkcad.bills.records import Solution
from linkcad.bills.timed_machine import ChartRow, InterlockRecord, MachineRecords
from linkcad.export.drawing.machine.spatial_view import PICTORIAL, SpatialView
from linkcad.export.report.language import Language
from linkcad.export.report.scene import Animation, scene
from linkcad.export.timing import interlock_rule
from linkcad.messages.text import Message
from linkcad.model.assembly import Assembly
from linkcad.model.members import common_cycles
from linkcad.solver.arrays import Floats
from linkcad.solver.cycle import FULL_TURN, Interval, others_than

_LEFT, _DEGREE, _TOP = 230, 2.5, 22  # where the curves start, the width of a degree, and the height of the scale
_WIDTH = _DEGREE * FULL_TURN
_ROW, _BAR, _CAPTION = 58, 9, 20  # the heights of a curve's row, of an interlock's bar, and of its caption


def arrangement_svg(layout: Assembly, say: Language) -> str:
    """The whole machine at machine angle 0, as an isometric line drawing."""
    view = SpatialView(layout.at(0.0), PICTORIAL)
    lines = shapely.get_parts(shapely.get_parts(view.edges))
    steps = "".join("M" + " ".join(f"{x:z.1f},{-y:z.1f}" for x, y in line.coords) for line in lines)
    box = view.corners.real.min() - 2, -view.corners.imag.max() - 2, view.size.real + 4, view.size.imag + 4
    return (
        f'<svg id="arrangement" role="img" aria-label="{say(Message("General arrangement"))}" '
        f'viewBox="{" ".join(f"{side:z.1f}" for side in box)}"><path class="edge" fill="none" d="{steps}"/></svg>'
    )


def mechanisms_html(records: MachineRecords, angles: Floats, say: Language) -> tuple[str, Animation]:
    """Each mechanism from its own front, and the data that animates them all against the machine angle."""
    figures, animation = [], Animation(bodies={}, bands={})
    for number, member in enumerate((unit.member for unit in records.units if unit.product), 1):
        svg, own = scene(member.timed, angles, say, driven=True, prefix=f"m{number}-", cycles=member.cycles)
        figures.append(f"<figure>{svg}<figcaption>{escape(member.name)}</figcaption></figure>")
        animation = {key: so_far | own[key] for key, so_far in animation.items()}
    return f'<div id="mechanisms">{"".join(figures)}</div>', animation


def chart_svg(solution: Solution, say: Language) -> str:
    """The timing chart with one cursor. Dwells are shaded, and each output's value follows the cursor."""
    records, columns = solution.machine, {column.name: n for n, column in enumerate(solution.motion)}
    assert records
    marks, top = list[str](), _TOP
    for row in records.rows:
        marks += _output(row, records, columns[f"{row.name}.position"], top, say)
        top += _ROW
    for angle in range(0, 361, 30):
        marks.append(f'<path class="grid" d="M{_across(angle)} {_TOP}V{top}"/>')
        marks.append(f'<text x="{_across(angle)}" y="14" text-anchor="middle">{angle}°</text>')
    for interlock in records.interlocks:
        marks += _interlock(interlock, records, top, say)
        top += _CAPTION + 2 * _BAR
    repeats = f' data-cycles="{cycles}"' if (cycles := common_cycles(records.members)) > 1 else ""
    marks.append(f'<path class="cursor" d="M{_LEFT} {_TOP}V{top}" data-width="{_WIDTH:g}"{repeats}/>')
    return (
        f'<svg id="chart" role="img" aria-label="{say(Message("Timing chart"))}" '
        f'viewBox="0 0 {_LEFT + _WIDTH + 20:g} {top + 2}">{"".join(marks)}</svg>'
    )


def _across(angle: float) -> str:
    return f"{_LEFT + _DEGREE * angle:.1f}"


def _bars(sort: str, intervals: Iterable[Interval], top: float, height: float) -> Iterator[str]:
    for start, end in (piece for each in intervals for piece in each.pieces):
        yield f'<rect class="{sort}" x="{_across(start)}" y="{top}" width="{_DEGREE * (end - start):.1f}" height="{height}"/>'


def _output(row: ChartRow, records: MachineRecords, column: int, top: int, say: Language) -> Iterator[str]:
    least, most = row.positions.min(), row.positions.max()

    def height(position: float) -> str:
        return f"{top + _ROW - 8 - (_ROW - 16) * (position - least) / (most - least or 1):.1f}"

    yield from _bars("dwell", others_than(row.movements), top + 2, _ROW - 4)
    for angles, positions in row.curves:
        corners = shapely.LineString(np.column_stack([angles, positions])).simplify((most - least) / 400).coords
        yield f'<polyline points="{" ".join(f"{_across(x)},{height(y)}" for x, y in corners)}"/>'
    for interlock in (each for each in records.interlocks if each.mechanism == row.name):
        for limit in (each for each in interlock.limits if each is not None and least <= each <= most):
            yield f'<path class="limit" d="M{_LEFT} {height(limit)}h{_WIDTH:g}"/>'
    yield f'<path d="M{_across(row.phase)} {top + 11}l-4 -9h8z"/>'
    unit = "°" if row.unit == "deg" else f" {say.unit(row.unit)}"
    yield f'<text y="{top + 25}">{escape(say(Message("{}, phase {}", row.name, say.quantity(row.phase, "deg"))))}</text>'
    yield f'<text y="{top + 43}"><tspan data-column="{column}"></tspan>{unit}</text>'


def _interlock(interlock: InterlockRecord, records: MachineRecords, top: int, say: Language) -> Iterator[str]:
    angles = (say.quantity(round(each, 1), "deg") for each in (*interlock.margins, min(interlock.worst)))
    caption = Message("{}. Margins: {} before, {} after, {} at worst.", interlock_rule(interlock, records), *angles)
    yield f'<text x="{_LEFT}" y="{top + _CAPTION - 5}">{escape(say(caption))}</text>'
    yield from _bars("movement", records.row(interlock.while_moving).movements, top + _CAPTION, _BAR)
    yield from _bars("excursion", interlock.excursions, top + _CAPTION + _BAR, _BAR)
