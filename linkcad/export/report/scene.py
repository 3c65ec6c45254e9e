"""The report's animated front view: SVG drawn from the parts' outlines, and the poses that animate it."""

import math
from collections.abc import Mapping
from html import escape

import numpy as np
import shapely

from linkcad.bills.records import WANTED, Plot
from linkcad.export.report.language import Language
from linkcad.geometry.components.chain import corners
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline
from linkcad.messages.text import Message
from linkcad.model.assembly import Assembly, Instance
from linkcad.model.colours import Colour, colours
from linkcad.model.front_plates import covering_rails, front_plates
from linkcad.solver.arrays import Floats, Points, floats, unit
from linkcad.solver.motion import FRAME

Animation = dict[str, dict[str, object]]  # the poses under "bodies" and the vertices under "bands", each by name


def _path(outline: Outline) -> str:
    steps = [f"M{outline.vertices[0].real:z.3f} {outline.vertices[0].imag:z.3f}"]
    for s in outline.segments():
        arc = (
            f"A{s.radius:z.3f} {s.radius:z.3f} 0 {abs(s.bulge) > 1:d} {s.bulge > 0:d} " if abs(s.bulge) > 1e-4 else "L"
        )
        steps.append(f"{arc}{s.end.real:z.3f} {s.end.imag:z.3f}")
    return "".join(steps) + "Z"


def _symbol(part: Part, prefix: str) -> str:
    """A part as a reusable SVG group: each slab with its through holes, then the edges of pockets."""
    pieces = []
    for slab in sorted(part.slabs, key=lambda slab: -slab.outline.area):
        holes = [cut.outline for cut in part.cuts if cut.through and slab.outline.polygon.contains(cut.outline.polygon)]
        pieces.append(f'<path class="edge" d="{"".join(map(_path, (slab.outline, *holes)))}"/>')
    pockets = (
        outline
        for cut in part.cuts
        if not cut.through and not cut.rounded
        for outline in (cut.outline, cut.island)
        if outline
    )
    if edges := "".join(map(_path, pockets)):
        pieces.append(f'<path class="edge" fill="none" d="{edges}"/>')
    return f'<g id="{prefix}part-{part.name}">{"".join(pieces)}</g>'


def _depth(instance: Instance) -> float:
    """The z of an instance's front face, by which instances are drawn from back to front."""
    return max(instance.place.height(instance.part.bottom), instance.place.height(instance.part.top))


def _polygon(rollers: Points) -> str:
    return " ".join(f"{point.real:z.1f},{point.imag:z.1f}" for point in corners(rollers))


def fill_of(colour: Colour) -> str:
    """A colour in the form #rrggbb."""
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)


def scale_bar(points: Points, say: Language) -> tuple[str, str]:
    """The SVG view box around these points, and a scale bar of a round length below them."""
    width, height = np.ptp(points.real), np.ptp(points.imag)
    text = max(width / 45, height / 26)
    power = 10 ** math.floor(math.log10(width / 3))
    length = max(n * power for n in (1, 2, 5) if n * power <= width / 3)
    x, y = points.real.min(), -points.imag.min() + 1.6 * text
    bar = (
        f'<g class="scale"><path class="edge" fill="none" d="M{x:z.2f} {y - text / 2:z.2f}V{y:z.2f}h{length:g}v{-text / 2:z.2f}"/>'
        f'<text x="{x + length + text / 2:z.2f}" y="{y:z.2f}" font-size="{text:.2f}">{say.quantity(float(length), "mm")}</text></g>'
    )
    box = x - text, -points.imag.max() - text, max(width, length + 6 * text) + 2 * text, height + 3.2 * text
    return " ".join(f"{side:z.1f}" for side in box), bar


def _turning(
    poses: Mapping[str, tuple[Points, Floats]], angles: Floats, size: float, say: Language, prefix: str
) -> str:
    """An arc arrow about the input axis that shows the direction of rotation.

    An oscillating input has two arrowheads.
    """
    for origin, turn in poses.values():
        rates = np.diff(np.unwrap(turn)) / np.diff(angles)
        if np.abs(origin - origin[0]).max() < 1e-6 and np.ptp(rates) < 1e-6 and abs(abs(rates[0]) - 1) < 1e-6:
            arc = origin[0] + size * 1j * unit(np.sign(rates[0]) * np.linspace(-1.1, 1.1, 23))
            ends = [(arc[-1], arc[-2]), *([(arc[0], arc[1])] if np.ptp(angles) < math.tau - 1e-6 else [])]
            barbs = [[tip + 3.5 * (behind - tip) * unit(side) for side in (0.5, -0.5)] for tip, behind in ends]
            lines = [arc, *([first, tip, second] for (first, second), (tip, _) in zip(barbs, ends, strict=True))]
            steps = "".join("M" + " ".join(f"{at.real:z.2f},{at.imag:z.2f}" for at in line) for line in lines)
            label = say(Message("The input turns this way"))
            return f'<path id="{prefix}turning" class="turning" data-label="{label}" d="{steps}"/>'
    return ""


def _wanted(plot: Plot, size: float) -> str:
    """SVG of the curve that the mechanism traces, with a ring at each target position."""
    curves = (zip(floats(x), floats(y), strict=True) for x, y in plot.curves.values())
    lines = "".join("M" + " ".join(f"{x:z.2f},{y:z.2f}" for x, y in curve) for curve in curves)
    rings = "".join(
        f'<circle cx="{start.real:z.2f}" cy="{start.imag:z.2f}" r="{size:z.2f}"/>'
        f'<path d="M{start.real:z.2f},{start.imag:z.2f} {end.real:z.2f},{end.imag:z.2f}"/>'
        for start, end in (plot.marks[WANTED][:, [0, -1]] if WANTED in plot.marks else ())
    )
    return f'<path id="traced" d="{lines}"/><g id="wanted">{rings}</g>'


def scene(
    assembly: Assembly,
    angles: Floats,
    say: Language,
    *,
    driven: bool,
    traced: Plot | None = None,
    prefix: str = "",
    cycles: int = 1,
) -> tuple[str, Animation]:
    """The front view as SVG, and the data that animates it: each body's x, y and rotation, and the vertices of each
    chain or belt, at every input angle.

    A `traced` plot is in the assembly's coordinates, and is drawn over the view. The `prefix` starts each id, for a
    page with several views. The input turns once while the `angles` run through so many `cycles`.
    """
    bands = {each.name: each for each in assembly.flexible}
    hidden = front_plates(assembly) | covering_rails(assembly)
    palette, poses = colours(assembly), assembly.poses(angles)
    shown = [i for i in sorted(assembly.instances, key=_depth) if i.part.name not in hidden and _depth(i) > -1e-6]
    used, seen, reach = [], set(), []
    for instance in reversed(shown):  # Where identical parts lie one behind another, draw only the nearest.
        part, place = instance.part, instance.place
        if (twin := (part.name, place.body, place.at)) in seen:
            continue
        seen.add(twin)
        label = f'data-name="{instance.name}" data-label="{escape(say.part(part))}"'
        if band := bands.get(part.name):
            plates = f'<polygon class="plates" data-band="{band.name}" {label} stroke-width="{band.width:g}"/>'
            dots = f'stroke-width="{0.6 * band.width:g}" stroke-dasharray="0 {band.pitch:g}"'
            used.append(f'{plates}<polygon class="rollers" data-band="{band.name}" {dots}/>')
            continue
        where = (
            f"translate({place.at.real:z.3f} {place.at.imag:z.3f}) rotate({np.degrees(place.turn):z.3f})"
            + " scale(1 -1)" * place.flipped
        )
        use = (
            f'<use href="#{prefix}part-{part.name}" transform="{where}" fill="{fill_of(palette[part.name])}" {label}/>'
        )
        used.append(use if place.body == FRAME else f'<g data-body="{place.body}">{use}</g>')
        origin, turn = poses[place.body]
        hull = shapely.get_coordinates(part.blank.polygon.convex_hull.simplify(0.5)) @ np.array([1, 1j])
        reach.append((origin[::4, None] + unit(turn[::4, None]) * place.points(hull)).ravel())
    paths = {name: band.path(angles) for name, band in bands.items()}
    points = np.concatenate([*reach, *(path[0] + 1j * bands[name].width for name, path in paths.items())])
    box, bar = scale_bar(points, say)
    diagonal = abs(complex(np.ptp(points.real), np.ptp(points.imag)))
    arrow = _turning(poses, angles / cycles, 0.06 * diagonal, say, prefix) if driven else ""
    trace = _wanted(traced, 0.005 * diagonal) if traced else ""
    symbols = "".join(
        _symbol(part, prefix)
        for name, part in assembly.parts.items()
        if name not in bands and any(name == twin[0] for twin in seen)
    )
    svg = (
        f'<svg id="{prefix}mechanism" class="mechanism" role="img" aria-label="{say(Message("The mechanism"))}" viewBox="{box}">'
        f'<defs>{symbols}</defs><g transform="scale(1 -1)">{"".join(reversed(used))}{arrow}{trace}</g>{bar}</svg>'
    )
    bodies: dict[str, object] = {
        body: (np.round([origin.real, origin.imag, np.degrees(turn)], 3) + 0.0).T.tolist()
        for body, (origin, turn) in poses.items()
        if body != FRAME
    }
    return svg, {"bodies": bodies, "bands": {name: [_polygon(row) for row in path] for name, path in paths.items()}}
