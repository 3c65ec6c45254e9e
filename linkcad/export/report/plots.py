"""Line plots as SVG."""

import math
from collections.abc import Sequence
from html import escape

import numpy as np

from linkcad.bills.records import UNNAMED, Plot, Solution
from linkcad.export.report.language import Language
from linkcad.messages.text import Message, Name, QuantityLabel, Recased
from linkcad.solver.arrays import Floats, Points, floats

LEFT, RIGHT, TOP, BOTTOM = 62, 506, 10, 190
_FLAT = 1e-6
_DOT_SIZES = ((12, 10), (60, 7), (math.inf, 4.5))  # for up to so many dots, their diameter
_COLOURS = ("#1f63a8", "#d1541c", "#24855a", "#8a56ad", "#a8810f", "#b03a5b")


def _axis(values: Floats) -> tuple[float, float, Floats]:
    """Round lower and upper limits of an axis that covers these values, and its ticks."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    if high - low <= 1e-9 * max(1, abs(high)):
        low, high = low - 1, high + 1
    power = 10 ** math.floor(math.log10((high - low) / 4))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= (high - low) / 6)
    low, high = step * math.floor(low / step + 1e-6), step * math.ceil(high / step - 1e-6)
    return low, high, np.arange(low, high + step / 2, step)


def _axes_to_scale(places: Points) -> list[tuple[float, float, Floats]]:
    """The limits and ticks of both axes, at equal scale in x and y."""
    sides = (places.real, RIGHT - LEFT), (places.imag, BOTTOM - TOP)
    scale, axes = 1.1 * max(np.ptp(values) / room for values, room in sides), []
    for values, room in sides:
        low, high = (values.min() + values.max() + np.array([-1, 1]) * scale * room) / 2
        ticks = _axis(np.array([low, high]))[2]
        axes.append((float(low), float(high), ticks[(ticks >= low) & (ticks <= high)]))
    return axes


def plot_html(
    plot: Plot, say: Language, columns: Sequence[int] = (), dwells: Sequence[tuple[float, float]] = ()
) -> str:
    """One plot as an HTML figure.

    With `columns` (indices into the motion table), x is the input angle, and the page's script moves a cursor and shows
    those columns' values. `dwells` are ranges of x to shade.
    """
    curves = {name: (floats(x), floats(y)) for name, (x, y) in plot.curves.items()}
    dots = {name: (floats(x), floats(y)) for name, (x, y) in plot.dots.items()}
    xs, ys = (
        np.concatenate(
            [*(each[n] for each in (*curves.values(), *dots.values())), plot.point[n : n + 1] if plot.point else ()]
        )
        for n in (0, 1)
    )
    (left, right, x_ticks), (bottom, top, y_ticks) = _axis(xs), _axis(ys)
    if plot.marks:
        places = np.concatenate([xs + 1j * ys, *(each.ravel() for each in plot.marks.values())])
        (left, right, x_ticks), (bottom, top, y_ticks) = _axes_to_scale(places)
    if columns or dots:
        left, right = xs.min(), xs.max()
        if (turns := round((right - left) / 360)) and math.isclose(right - left, 360 * turns):
            x_ticks = turns * np.arange(-720, 1081, 60.0)
        x_ticks = x_ticks[(x_ticks >= left - _FLAT) & (x_ticks <= right + _FLAT)]

    def across(x: Floats | float) -> Floats:
        return floats(LEFT + (RIGHT - LEFT) * (x - left) / (right - left))

    def tick(value: float) -> str:
        return f"{round(value, 9) + 0:g}".replace(".", say.sheets.decimal_mark)

    def up(y: Floats | float) -> Floats:
        return floats(BOTTOM - (BOTTOM - TOP) * (y - bottom) / (top - bottom))

    spans = ((float(across(start)), float(across(end))) for start, end in dwells)
    marks = [
        f'<rect class="dwell" x="{a:.1f}" y="{TOP}" width="{b - a:.1f}" height="{BOTTOM - TOP}"/>' for a, b in spans
    ]
    legend = []
    for x in x_ticks:
        marks.append(
            f'<path class="grid" d="M{across(x):.1f} {TOP}V{BOTTOM}"/>'
            f'<text x="{across(x):.1f}" y="206" text-anchor="middle">{tick(x)}</text>'
        )
    for y in y_ticks:
        marks.append(
            f'<path class="grid" d="M{LEFT} {up(y):.1f}H{RIGHT}"/>'
            f'<text x="{LEFT - 6}" y="{up(y) + 4:.1f}" text-anchor="end">{tick(y)}</text>'
        )
    marks.append(f'<text x="{(LEFT + RIGHT) / 2}" y="224" text-anchor="middle">{escape(say(plot.x_label))}</text>')
    for n, (name, (x, y)) in enumerate(dots.items(), len(curves)):
        colour, size = _COLOURS[n % len(_COLOURS)], next(size for most, size in _DOT_SIZES if len(x) <= most)
        spots = "".join(dict.fromkeys(f"M{a:.1f} {b:.1f}h0" for a, b in zip(across(x), up(y), strict=True)))
        marks.append(f'<path class="dots" stroke="{colour}" stroke-width="{size}" d="{spots}"/>')
        legend.append(f'<span style="color:{colour}">● {escape(say(name))}</span>')
    for n, (name, (x, y)) in enumerate(curves.items()):
        colour = _COLOURS[n % len(_COLOURS)]
        points = " ".join("|" if np.isnan(b) else f"{a:.1f},{b:.1f}" for a, b in zip(across(x), up(y), strict=True))
        marks += [f'<polyline stroke="{colour}" points="{piece}"/>' for piece in points.split(" | ")]
        value = f' <output data-column="{columns[n]}"></output>' if columns else ""
        legend.append(f'<span style="color:{colour}">{escape(say(name))}{value}</span>')
    for name, places in plot.marks.items():
        # Marks named after a curve are dots in its colour, small enough to lie within the rings of other marks.
        own = name in curves
        colour = _COLOURS[(list(curves).index(name) if own else len(curves)) % len(_COLOURS)]
        for x, y in zip(across(places.real), up(places.imag), strict=True):
            marks.append(
                f'<g class="mark" stroke="{colour}" stroke-width="{1 if own else 2.5}" fill="{colour if own else "none"}">'
                f'<circle cx="{x[0]:.1f}" cy="{y[0]:.1f}" r="{1.5 if own else 4}"/>'
                f'<path d="M{x[0]:.1f} {y[0]:.1f}L{x[-1]:.1f} {y[-1]:.1f}"/></g>'
            )
        legend += [] if own else [f'<span style="color:{colour}">○ {escape(say(name))}</span>']
    if plot.point:
        marks.append(f'<circle cx="{across(plot.point[0]):.1f}" cy="{up(plot.point[1]):.1f}" r="4"/>')
        legend.append(f"<span>● {say(Message('this design'))}</span>")
    if dwells:
        legend.append(f'<span class="dwell">{say(Name("dwell"))}</span>')
    if columns:
        marks.append(f'<path class="cursor" d="M{LEFT} {TOP}V{BOTTOM}" data-width="{RIGHT - LEFT}"/>')
    title = escape(say(plot.title))
    return (
        f"<figure><figcaption><b>{title}</b> {' '.join(legend)}</figcaption>"
        f'<svg role="img" aria-label="{title}" viewBox="0 0 520 230">{"".join(marks)}</svg></figure>'
    )


def motion_html(solution: Solution, say: Language) -> str:
    """Plot the motion table's varying columns against the input angle.

    All forces share one plot, as do a column and its variants.
    """
    motion, groups = solution.motion, dict[QuantityLabel, list[int]]()
    for n, column in enumerate(motion[1:], 1):
        if np.ptp(column.values) > _FLAT * max(1, np.abs(column.values).max()):
            groups.setdefault(QuantityLabel(Recased(column.quantity, capital=True), column.unit), []).append(n)
    figures = []
    for title, members in groups.items():
        named = any(motion[n].title != motion[n].quantity for n in members)
        curves = {motion[n].title if named else UNNAMED: (motion[0].values, motion[n].values) for n in members}
        plot = Plot(title, QuantityLabel(motion[0].title, motion[0].unit), curves)
        figures.append(plot_html(plot, say, members, solution.dwells))
    return "".join(figures)
