"""The input frame: a plate on three spacers behind the rear frame, for an overhung shaft that faces another shaft."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from linkcad.geometry.components.belts import RIM, outline_around_discs
from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.geometry.components.plates import spacer_diameter
from linkcad.geometry.part.dimensions import Radius
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Outline
from linkcad.messages.text import Message, in_words
from linkcad.model.joints import Belt, Hinge, Shaft, Support
from linkcad.model.module import Module, Piece
from linkcad.mounting.drives.belts import setting_hole
from linkcad.mounting.frames.bolts import put_spacers
from linkcad.mounting.frames.frame_builder import INPUT_FRAME, FrameBuilder, InputFrame, Pad
from linkcad.mounting.shafts.overhung import put_overhung
from linkcad.mounting.shafts.shafts import MountedShaft, axis_of, bearing_of
from linkcad.solver.arrays import dot, round_down, round_up, unit
from linkcad.solver.belt import Disc
from linkcad.standards.fasteners import screw_near

_PASSING = 3.0  # clearance to neighbouring parts, mm
_STANDS_OUT = 0.5  # the least by which a disc must overhang the spacers' triangle to get a bulge, mm
_BESIDE_BELT = math.radians(60), math.radians(100)  # range of a spacer's angle from the belt's line
_PUSHED_OUT = math.radians(30)  # the most that the idler deflects the slack strand


def _swept_radius(module: Module, pieces: Iterable[Piece], axis: complex) -> float:
    """The greatest distance from `axis` that the pieces reach as they move."""
    reach = 0.0
    for piece in pieces:
        origin, turn = module.poses[piece.place.body]
        points = origin[::4, None] + unit(turn[::4, None]) * piece.place.points(piece.part.solid.hull)
        reach = max(reach, float(np.abs(points - axis).max()))
    return reach


def _outline(discs: Sequence[Disc]) -> tuple[Outline, tuple[Radius, ...]]:
    """The plate's outline round those of the discs that stand out, from the first on, and its radius dimensions."""
    ways = unit(cmath.phase(discs[0][0] - np.mean([at for at, _ in discs[:3]])) + np.radians(np.arange(360)))
    reaches = np.array([dot(ways, at) + radius - (_STANDS_OUT if n > 2 else 0) for n, (at, radius) in enumerate(discs)])
    order = [n for n, _ in groupby(reaches.argmax(axis=0).tolist())]
    outline = outline_around_discs([discs[n] for n in (order[:-1] if order[0] == order[-1] else order)])
    arcs = [arc for arc in outline.segments() if arc.bulge]
    counts = Counter(round(arc.radius, 6) for arc in arcs)
    distinct = {round(arc.radius, 6): arc for arc in arcs}
    return outline, tuple(Radius(arc.centre, arc.middle, counts[radius]) for radius, arc in distinct.items())


def _spacer_directions(module: Module, axis: complex, radius: float, post: float) -> list[float]:
    """The spacers' angles about the axis, in anticlockwise order: one opposite the belt and one on each side."""
    for belt in module.each(Belt):
        towards = cmath.phase(module.course(module.locate(belt.slow).body)[0] - axis)
        spread = math.asin((belt.radii[1] - belt.radii[0]) / belt.distance)
        beside = spread + math.asin(min(1, (belt.radii[0] + RIM + post / 2) / radius))
        tight, slack = (float(np.clip(angle, *_BESIDE_BELT)) for angle in (beside, beside + _PUSHED_OUT))
        return [towards + math.pi + (slack - tight) / 2, towards - tight, towards + slack]
    return [0.0, math.tau / 3, -math.tau / 3]


def input_builder(site: FrameBuilder, joint: Shaft) -> FrameBuilder:
    """A builder whose base is the shaft's own plate, and whose cover is the rear frame."""
    module = site.module
    hubs = (module.locate(hub).bottom for hub in joint.hubs if hub not in joint.outboard)
    pin_ends = (module.locate(each.pressed).bottom - each.pin.end_length for each in module.each(Hinge))
    lowest = min([*hubs, *pin_ends])
    return FrameBuilder(
        module=module,
        layout=site.layout,
        material=site.material,
        frame_material=site.frame_material,
        floor=round_down(lowest - RUNNING_GAP),
        ceiling=site.floor - site.thickness,
        thickness=site.thickness,
        operations=site.operations,
    )


def put_on_input_frame(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Mount an overhung shaft for a plate of its own, which stands on three spacers behind the rear frame."""
    module, axis, own = site.module, axis_of(site.module, joint), input_builder(site, joint)
    shaft = put_overhung(own, joint)

    screw = screw_near(0.4 * bearing_of(joint.seat).bore)
    far, post = [belt.slow.piece for belt in module.each(Belt)], spacer_diameter(screw)
    behind = [piece for piece in site.own_pieces if piece.place.z < module.divide and piece.name not in far]
    # The spacers' screw heads are in front of the rear frame, so they must also clear the parts that turn there.
    in_front = [piece for piece in site.own_pieces if piece.place.body in {each.place.body for each in behind}]
    swept, middle = _swept_radius(module, behind, axis), round_up(joint.seat.housing_reach + _PASSING)
    beside_heads = _swept_radius(module, in_front, axis) + screw.large_washer.diameter / 2
    radius = round_up(max(swept + post / 2, beside_heads, middle + post) + _PASSING)
    corners = [axis + cmath.rect(radius, angle) for angle in _spacer_directions(module, axis, radius, post)]
    corners = [complex(round(corner.real), round(corner.imag)) for corner in corners]
    holes = put_spacers(own, corners, screw, "input_spacer")
    site.base_cuts += holes
    site.pads += [Pad(corner, corner, screw.large_washer.diameter / 2) for corner in corners]
    site.outboard += [Pad(axis, axis, swept), *(Pad(corner, corner, post) for corner in corners)]
    site.input_spacer = post, own.ceiling - own.floor, own.spigot
    own.base_cuts += [*holes, *(setting_hole(module, belt) for belt in module.each(Belt))]
    site.input_frame = InputFrame(builder=own, discs=(*((corner, post) for corner in corners), (axis, middle)))
    return shaft


def put_input_frame(site: FrameBuilder, frame: InputFrame) -> None:
    """Add the plate, with all that has been cut in it."""
    module, own = site.module, frame.builder
    main = next(each for each in module.each(Shaft) if each.in_frame and each.support is Support.BELOW)
    note = Message(
        "Sizes count from the {}'s axis. Bore this plate while it is clamped to the rear frame.",
        in_words(main.label, case="genitive"),
    )
    outline, radii = _outline([*frame.discs, *((pad.start, pad.radius) for pad in own.outboard)])
    plate = Part(
        INPUT_FRAME,
        (Slab(outline, 0, site.thickness),),
        tuple(own.base_cuts),
        site.frame_material,
        plate=True,
        dimensions=radii,
        notes=(note,),
    )
    site.layout.add(plate, Place(z=own.floor - site.thickness))
