"""Links, and the pins that join them."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.outline import Outline, Pen, circle, mirror_back, rounded_polygon, slot, star
from linkcad.geometry.part import Cut, Dimension, Distance, Part, Radius, Slab, Spread, position_tolerance
from linkcad.geometry.shafts import FLOAT, Turning, fitted_hole, keyed_bore
from linkcad.solver.hardware import Pin, Shaft
from linkcad.standards.materials import BRONZE, Material


@dataclass(frozen=True)
class Eye:
    """The end of a lever's arm. The hub may be raised only if it stays `keep_clear` from the eye's centre."""

    centre: complex
    radius: float
    cuts: tuple[Cut, ...]
    keep_clear: float


@dataclass(frozen=True)
class Lever:
    """The web runs from z = 0 to `thickness`, and the hub on to the part's top."""

    part: Part
    thickness: float


def pin_eye(pin: Pin, centre: complex) -> Eye:
    """For a pressed-in pin."""
    return Eye(centre, pin.boss_diameter / 2, (fitted_hole(pin.diameter, centre),), pin.ring.diameter / 2 + 0.5)


def lever(name: str, shaft: Shaft, eyes: Sequence[Eye], thickness: float, material: Material) -> Lever:
    """A crank, rocker or bell crank, keyed at the origin. The keyway is on +x, so a short first arm goes on −x."""
    hub, length = shaft.hub_diameter / 2, max(shaft.hub_length, thickness)
    if any(abs(eye.centre) - eye.keep_clear < hub for eye in eyes):
        thickness = length
    # The web is a little wider than a raised hub, which leaves the cutter a shoulder to run out on.
    web = hub + (1 if length > thickness else 0)
    outline = star(web, [(eye.centre, eye.radius) for eye in eyes])
    slabs = [Slab(outline, 0, thickness)]
    if length > thickness:
        slabs.append(Slab(circle(2 * hub), thickness, length))
    dimensions: list[Dimension] = []
    for eye in eyes:
        reach = abs(eye.centre)
        dimensions += [
            Distance(0j, eye.centre, tolerance=position_tolerance(reach)),
            Radius(eye.centre, eye.centre * (1 + eye.radius / reach)),
        ]
    on_hub = [s for s in outline.segments() if s.bulge and abs(s.centre) < 1e-6]
    if on_hub:
        dimensions.append(Radius(0j, on_hub[0].middle))
    else:
        waist = [s.end for s, after in pairwise(outline.segments()) if not s.bulge and not after.bulge]
        dimensions += [Distance(waist[0], waist[1]), Distance(0j, waist[0], 1)]
    for eye in (eye for eye in eyes[1:] if abs((eye.centre / eyes[0].centre).imag) > 1e-9):
        ends = eyes[0].centre, eye.centre
        start, end = ends if cmath.phase(ends[1] / ends[0]) > 0 else ends[::-1]
        dimensions.append(Spread(0j, start, end, tolerance=0.05))
    cuts = (keyed_bore(shaft.seat), *(cut for eye in eyes for cut in eye.cuts))
    return Lever(Part(name, tuple(slabs), cuts, material, plate=True, dimensions=tuple(dimensions)), thickness)


def plain_link(name: str, length: float, pin: Pin, thickness: float, material: Material) -> Part:
    """With a bore for a bushing at each end."""
    outline, dimensions = bone(length, pin.boss_diameter / 2)
    cuts = tuple(fitted_hole(pin.bushing_diameter, centre) for centre in (0j, complex(length)))
    return Part(name, (Slab(outline, 0, thickness),), cuts, material, plate=True, dimensions=tuple(dimensions))


def bone(length: float, boss: float) -> tuple[Outline, list[Dimension]]:
    """Two bosses of this radius, at the origin and on +x, joined by a narrower shank."""
    half_shank = fillet = round(0.7 * boss, 0 if boss > 3 else 1)
    reach = math.sqrt((boss + fillet) ** 2 - (half_shank + fillet) ** 2)
    dimensions: list[Dimension] = [
        Distance(0j, length, tolerance=position_tolerance(length)),
        Radius(0j, -boss, count=2),
    ]
    if length > 2 * reach + boss:
        near, far = complex(reach, -half_shank - fillet), complex(length - reach, -half_shank - fillet)
        share = boss / (boss + fillet)
        pen = Pen(-boss).around(0, near * share).around(near, near + 1j * fillet, clockwise=True).to(far + 1j * fillet)
        pen.around(far, length + (far - length) * share, clockwise=True).around(length, length + boss)
        dimensions += [
            Distance(complex(0.6 * length, -half_shank), complex(0.6 * length, half_shank)),
            Radius(far, pen.segments[3].middle, count=4),
        ]
        return pen.follow(mirror_back(pen.segments)).close(), dimensions
    return star(boss, [(complex(length), boss)]), dimensions


def pointed_link(name: str, length: float, point: complex, pin: Pin, thickness: float, material: Material) -> Part:
    """A link that also covers a third point, with a hole there if the bushings leave room for one."""
    boss, centres = pin.boss_diameter / 2, (0j, complex(length))
    cuts = [fitted_hole(pin.bushing_diameter, centre) for centre in centres]
    if min(abs(point - centre) for centre in centres) >= (pin.bushing_diameter + pin.diameter) / 2 + 2:
        cuts.append(fitted_hole(pin.diameter, point))
    if abs(point.imag) < 1e-6:
        ends = min(0, point.real), max(length, point.real)
        outline, corners = slot(*ends, 2 * boss), 2
    else:
        outline, corners = rounded_polygon((*centres, point) if point.imag > 0 else (0j, point, centres[1]), boss), 3
    arc = next(segment for segment in outline.segments() if segment.bulge)
    dimensions = (
        Distance(0j, complex(length), tolerance=position_tolerance(length)),
        Radius(arc.centre, arc.middle, corners),
    )
    return Part(name, (Slab(outline, 0, thickness),), tuple(cuts), material, plate=True, dimensions=dimensions)


def bushing(name: str, inside: float, outside: float, length: float) -> Part:
    slab = Slab(circle(outside), 0, length, "p6", 1.6)
    bore = Cut(circle(inside), fit="H8", finish=0.8)
    return Part(name, (slab,), (bore,), BRONZE, notes=("Ream the bore after pressing in.",))


def link_gap(pin: Pin, *shafts: Shaft) -> float:
    """The space between the planes of two links, in which the ends of pins and shafts lie."""
    return math.ceil(max(pin.ring.end_length, *(shaft.ring.end_length for shaft in shafts)) + 1.5)


def put_pin(
    layout: Layout, name: str, pin: Pin, material: Material, place: Place, seat: float, gap: float, journal: float
) -> None:
    """A shouldered pin, pressed `seat` deep into the face at the place's z = 0, with a link `gap` above that face."""
    diameter = pin.diameter
    steps = Turning(-seat - pin.ring.end_length).ring_under(diameter, -seat).step(diameter, 0, "p6")
    steps.step(pin.collar, gap - FLOAT).step(diameter, gap + journal + FLOAT, "f7").ring_over(diameter)
    steps.put(layout, name, material, place, hardened="Journal")


def put_coupler(layout: Layout, part: Part, pin: Pin, place: Place, *centres: complex) -> None:
    """A link with a bushing in each of its bores."""
    layout.add(part, place)
    layout.add(
        bushing("bushing", pin.diameter, pin.bushing_diameter, part.top), *(place.then(centre) for centre in centres)
    )
