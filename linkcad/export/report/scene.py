"""The mechanism as SVG, from the parts' own outlines, and the poses that animate it."""

from html import escape

import numpy as np
import shapely

from linkcad.geometry.assembly import Assembly, Instance
from linkcad.geometry.chain import corners
from linkcad.geometry.colours import colours
from linkcad.geometry.outline import Outline
from linkcad.geometry.part import Part
from linkcad.geometry.picture import front_plates
from linkcad.solver.arrays import Floats, Points, unit
from linkcad.solver.motion import FRAME


def _path(outline: Outline) -> str:
    steps = [f"M{outline.vertices[0].real:.3f} {outline.vertices[0].imag:.3f}"]
    for s in outline.segments():
        arc = f"A{s.radius:.3f} {s.radius:.3f} 0 {abs(s.bulge) > 1:d} {s.bulge > 0:d} " if abs(s.bulge) > 1e-4 else "L"
        steps.append(f"{arc}{s.end.real:.3f} {s.end.imag:.3f}")
    return "".join(steps) + "Z"


def _symbol(part: Part) -> str:
    """Each slab with the holes through it, then the edges of pockets."""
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
    return f'<g id="part-{part.name}">{"".join(pieces)}</g>'


def _depth(instance: Instance) -> float:
    return max(instance.place.height(instance.part.bottom), instance.place.height(instance.part.top))


def _polygon(rollers: Points) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in corners(rollers))


def scene(assembly: Assembly, angles: Floats) -> tuple[str, dict[str, object]]:
    """The SVG, and for its script each body's x, y and turn and each band's corners at every angle."""
    bands = {each.name: each for each in assembly.flexible}
    hidden, palette, poses = front_plates(assembly), colours(assembly), assembly.poses(angles)
    shown = [i for i in sorted(assembly.instances, key=_depth) if i.part.name not in hidden and _depth(i) > -1e-6]
    used, seen, reach = [], set(), []
    for instance in reversed(shown):  # Of a pair one behind the other, the nearer is enough.
        part, place = instance.part, instance.place
        if (twin := (part.name, place.body, place.at)) in seen:
            continue
        seen.add(twin)
        if band := bands.get(part.name):
            plates = f'<polygon class="plates" data-band="{band.name}" stroke-width="{band.width:g}"/>'
            dots = f'stroke-width="{0.6 * band.width:g}" stroke-dasharray="0 {band.pitch:g}"'
            used.append(f'{plates}<polygon class="rollers" data-band="{band.name}" {dots}/>')
            continue
        where = (
            f"translate({place.at.real:.3f} {place.at.imag:.3f}) rotate({np.degrees(place.turn):.3f})"
            + " scale(1 -1)" * place.flipped
        )
        fill = "#" + "".join(f"{round(255 * channel):02x}" for channel in palette[part.name])
        use = f'<use href="#part-{part.name}" transform="{where}" fill="{fill}"><title>{escape(instance.name)}</title></use>'
        used.append(use if place.body == FRAME else f'<g data-body="{place.body}">{use}</g>')
        origin, turn = poses[place.body]
        hull = shapely.get_coordinates(part.blank.polygon.convex_hull.simplify(0.5)) @ np.array([1, 1j])
        reach.append((origin[::4, None] + unit(turn[::4, None]) * place.points(hull)).ravel())
    paths = {name: band.path(angles) for name, band in bands.items()}
    points = np.concatenate([*reach, *(path[0] + 1j * bands[name].width for name, path in paths.items())])
    margin = 0.03 * np.ptp(points.real)
    box = (
        points.real.min() - margin,
        -points.imag.max() - margin,
        np.ptp(points.real) + 2 * margin,
        np.ptp(points.imag) + 2 * margin,
    )
    symbols = "".join(
        _symbol(part)
        for name, part in assembly.parts.items()
        if name not in bands and any(name == twin[0] for twin in seen)
    )
    svg = (
        f'<svg id="mechanism" role="img" aria-label="The mechanism" viewBox="{" ".join(f"{side:.1f}" for side in box)}">'
        f'<defs>{symbols}</defs><g transform="scale(1 -1)">{"".join(reversed(used))}</g></svg>'
    )
    bodies = {
        body: np.round([origin.real, origin.imag, np.degrees(turn)], 3).T.tolist()
        for body, (origin, turn) in poses.items()
        if body != FRAME
    }
    return svg, {"bodies": bodies, "bands": {name: [_polygon(row) for row in path] for name, path in paths.items()}}
