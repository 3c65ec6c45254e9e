"""The frame: a base, a base with a cover, or two side frames. Also what holds the working parts that are fixed to it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from linkcad.geometry.assembly import Place
from linkcad.geometry.bought import cap_screw, dowel
from linkcad.geometry.dimensions import mirrored
from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.holes import fitted_hole
from linkcad.geometry.joints import Bolted, Rail, Spaced
from linkcad.geometry.module import Module, Piece
from linkcad.geometry.outline import circle
from linkcad.geometry.part import Part
from linkcad.geometry.plates import Box, rectangular_plate, sleeve_diameter, spacer_diameter
from linkcad.mounting.fittings import sleeve
from linkcad.mounting.site import Site
from linkcad.solver.arrays import Points, round_down, round_up, unit
from linkcad.solver.motion import FRAME
from linkcad.standards.fasteners import Screw, screw_near

_POST_GAP = 3.0  # between a spacer and whatever moves past it


def swept(module: Module, pieces: Iterable[Piece]) -> Box:
    """The box that these pieces never leave."""
    points: list[Points] = []
    for piece in pieces:
        origin, turn = module.poses[piece.place.body]
        hull = piece.place.points(piece.part.solid.hull)
        if np.ptp(np.unwrap(turn[1:])) > 0.99 * math.tau:
            reach = np.abs(hull).max() * (1 + 1j)
            points += [origin - reach, origin + reach]
        else:
            points.append((origin[:, None] + unit(turn[:, None]) * hull).ravel())
    return Box.around((np.concatenate(points), 0))


def _mounting_holes(screw: Screw, centres: Iterable[complex]) -> list[Cut]:
    return [Cut(circle(screw.clearance_hole, centre), mounting=True) for centre in centres]


def _put_base(site: Site, name: str, box: Box, radius: float, *more: Cut) -> None:
    cuts = [*site.base_cuts, *more]
    plate = rectangular_plate(name, box, radius, site.thickness, cuts, site.frame_material, *site.dimensions)
    site.layout.add(plate, Place(z=site.floor - site.thickness))


def _put_cover(site: Site, name: str, box: Box, radius: float) -> None:
    """It lies inner face down, so it is drawn as the mirror image."""
    turned = Box(complex(box.low.real, -box.high.imag), complex(box.high.real, -box.low.imag))
    cuts = [replace(cut, outline=cut.outline.mirrored()) for cut in site.cover_cuts]
    sizes = map(mirrored, site.dimensions)
    plate = rectangular_plate(name, turned, radius, site.thickness, cuts, site.frame_material, *sizes)
    site.layout.add(plate, Place(z=site.ceiling + site.thickness, flipped=True))


def put_base(site: Site, screw: Screw) -> None:
    """A plate under the mounts and what the input swings low over it, with a mounting hole outside each corner."""
    reaches = [
        float(np.abs(piece.place.points(slab.outline.points(0.5))).max())
        for piece in site.module.pieces
        for slab in piece.part.slabs
        if piece.place.body == site.module.input
        and min(map(piece.place.height, (slab.bottom, slab.top))) < site.floor + screw.diameter + 1
    ]
    swung = site.module.course(site.module.input)[0], max(reaches, default=0) - screw.diameter
    box = Box.around(*site.footprint, swung).grown(2 * screw.diameter)
    margin = round_up(screw.head_diameter)
    _put_base(site, "base", box.grown(margin), margin, *_mounting_holes(screw, box.corners))


def put_base_and_cover(site: Site, screw: Screw) -> None:
    """A spacer stands at each corner, around everything that moves or in the holes of a fixed part."""
    margin = spacer_diameter(screw)
    if threaded := next(site.module.each(Spaced), None):
        posts = Box.around(([site.module.locate(hole).centre for hole in threaded.holes], 0))
        _put_sleeves(site, threaded)
    else:
        posts = _around_everything(site).grown(round_up(margin / 2 + _POST_GAP))
    _put_spacers(site, posts.corners, screw)
    feet = Box(posts.low - 2 * margin, posts.high + 2 * margin)
    _put_base(site, "base", feet.grown(margin), margin, *_mounting_holes(screw, feet.corners))
    _put_cover(site, "cover", posts.grown(margin), margin)


def put_side_frames(site: Site, seat_diameter: float) -> None:
    """Spacers stand around everything that moves, but no higher than the bars of a rail: under what it carries."""
    screw = screw_near(0.4 * seat_diameter)
    post = spacer_diameter(screw)
    posts = _around_everything(site).grown(post / 2 + _POST_GAP)
    rim, between = posts.high.imag, list[complex]()
    if rail := next(site.module.each(Rail), None):
        posts = Box(posts.low, complex(posts.high.real, round(rail.end.at.imag - post / 2)))
        rim, length = round_up(rail.end.at.imag + rail.seat.housing_diameter / 2), (posts.high - posts.low).real
        bays = math.ceil(length / (2 * rail.bar_spacing))
        between = [posts.low + round(length * n / bays) for n in range(1, bays)]
    _put_spacers(site, [*posts.corners, *between], screw)
    site.cut_both(*_mounting_holes(screw, (posts.low + 3 * post, posts.corners[1] - 3 * post)))
    edge = posts.grown(post)
    box = Box(edge.low, complex(edge.high.real, max(rim, edge.high.imag)))
    _put_base(site, "rear_frame", box, post)
    _put_cover(site, "front_frame", box, post)


def _around_everything(site: Site) -> Box:
    return Box.around(*site.footprint, (swept(site.module, site.module.pieces).corners, 0))


def _put_spacers(site: Site, centres: Sequence[complex], screw: Screw) -> None:
    """Their ends sit in pockets, which line the plates' bores up; the screws only clamp."""
    diameter, sunk = spacer_diameter(screw), round_down(site.thickness / 3, 0.5)
    length, grip = round(site.ceiling - site.floor + 2 * sunk, 6), site.thickness - sunk
    bolt = cap_screw(screw, grip + min(2 * screw.diameter, length / 2 - 3))
    depth, tapped = round_up(bolt.top - grip + 2), circle(screw.diameter)
    spacer = Part(
        "spacer",
        (Slab(circle(diameter), 0, length, "h9"),),
        (Cut(tapped, top=depth, thread=screw.thread), Cut(tapped, length - depth, thread=screw.thread)),
        site.frame_material,
        notes=("Face all spacers to one length, within 0.05.",),
    )
    for centre in centres:
        site.layout.add(spacer, Place(at=centre, z=site.floor - sunk))
        under, over = site.floor - site.thickness, site.ceiling + site.thickness
        site.layout.add(bolt, Place(at=centre, z=under), Place(at=centre, z=over, flipped=True))
        site.cut_both(Cut(circle(diameter, centre), grip, fit="H8"), Cut(circle(screw.clearance_hole, centre)))


def _put_sleeves(site: Site, joint: Spaced) -> None:
    """On the spacers, under and over the fixed part."""
    holes = [site.module.locate(hole) for hole in joint.holes]
    spacer = holes[0].size
    for name, bottom, top in (
        ("lower_sleeve", site.floor, holes[0].bottom),
        ("upper_sleeve", holes[0].top, site.ceiling),
    ):
        part = sleeve(
            joint.called(name),
            shaft=spacer,
            outside=sleeve_diameter(spacer),
            length=round(top - bottom, 6),
            material=site.frame_material,
        )
        site.layout.add(part, *(Place(FRAME, hole.centre, bottom) for hole in holes))


def put_bolts(site: Site, joint: Bolted) -> None:
    """Screws come from under the base, and each dowel goes halfway into both."""
    for hole in map(site.module.locate, joint.screws):
        screw = screw_near(hole.size)
        bolt = cap_screw(screw, site.thickness + min(hole.length, 2.5 * screw.diameter))
        site.layout.add(bolt, Place(FRAME, hole.centre, site.floor - site.thickness))
        site.base_cuts.append(Cut(circle(screw.clearance_hole, hole.centre)))
    for hole in map(site.module.locate, joint.dowels):
        pin = dowel(hole.size, 2 * min(site.thickness, hole.length))
        site.layout.add(pin, Place(FRAME, hole.centre, site.floor - pin.top / 2))
        site.base_cuts.append(fitted_hole(hole.size, hole.centre))
    piece = site.module.locate(joint.screws[0]).piece
    assert piece
    site.footprint.append((swept(site.module, [piece]).corners, 0))
