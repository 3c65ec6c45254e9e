"""The mounting screws that hold a machine on the user's frame, and access for the hex key that tightens them."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from linkcad.geometry.components.bought import cap_screw, plain_washer
from linkcad.geometry.components.holes import tapped_hole
from linkcad.geometry.components.plates import Box, spacer_diameter
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.model.joints import Spring
from linkcad.model.module import Module, Piece
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.solver.arrays import Points, round_up
from linkcad.standards.fasteners import Screw
from linkcad.standards.materials import stock_size

PILLAR = "base_pillar"
_OFF_THE_FRAME = 5.0  # the least gap between the user's frame and all that hangs behind a base on pillars, mm
_SLENDERNESS = 6  # a pillar's greatest length in diameters, so that the machine does not sway
ENGAGEMENT = 1.5  # a mounting screw's thread engagement in the user's frame, in screw diameters
_GAP = 4.0  # clearance from a washer to a working part, allowing for the nuts and rings that stand out from the part
_STRIDE = 2.0  # step by which a corner screw is moved outward, mm
_ROUND = 0.3  # a part that fills more than this fraction of its swept circle is a wheel, not a lever


def turns_fully(module: Module, piece: Piece) -> bool:
    return module.poses[piece.place.body].swing > 0.99 * math.tau


def swept(module: Module, pieces: Iterable[Piece]) -> Box:
    """The bounding box of the pieces over their whole motion."""
    points: list[Points] = []
    for piece in pieces:
        course = module.poses[piece.place.body]
        hull = piece.place.points(piece.part.solid.hull)
        if turns_fully(module, piece):
            reach = np.abs(hull).max() * (1 + 1j)
            points += [course.origin - reach, course.origin + reach]
        else:
            points.append((course.origin[:, None] + course.heading[:, None] * hull).ravel())
    return Box.around((np.concatenate(points), 0))


def _obstacles(site: FrameBuilder) -> list[tuple[Box, float]]:
    """The areas that the pieces and springs sweep, each as a box and a radius by which that box is grown."""
    found, module = [], site.module
    annexed = site.annexed.joints if site.annexed else ()
    for piece in site.own_pieces:
        origin, turn = module.poses[piece.place.body]
        if np.abs(origin - origin[0]).max() < 1e-9 and np.ptp(turn):
            reach = float(np.abs(piece.place.points(piece.part.solid.hull)).max())
            if turns_fully(module, piece) or piece.part.blank.area > _ROUND * math.pi * reach**2:
                found.append((Box(complex(origin[0]), complex(origin[0])), reach))
                continue
        found.append((swept(module, [piece]), 0.0))
    for spring in (joint for joint in module.each(Spring) if joint not in annexed):
        hook = module.locate(spring.hook)
        found.append((Box.around((module.course(hook.body, hook.centre), 0), (spring.anchor.at, 0)), spring.room / 2))
    return found


def clear_of_moving_parts(site: FrameBuilder, box: Box, screw: Screw) -> Box:
    """The box, grown just enough that a hex key can reach a screw at each corner."""
    cores, radii = zip(*_obstacles(site), strict=True)
    lows, highs = (np.array([[getattr(core, end)] for core in cores]) for end in ("low", "high"))
    reaches = np.array(radii)[:, None] + screw.washer.diameter / 2 + _GAP

    def blocked(points: Points) -> np.typing.NDArray[np.bool_]:
        nearest = np.clip(points.real, lows.real, highs.real) + 1j * np.clip(points.imag, lows.imag, highs.imag)
        return np.asarray((np.abs(points - nearest) < reaches).any(axis=0))

    farthest = np.abs(np.concatenate([lows, highs])).max() + reaches.max() + max(abs(box.low), abs(box.high))
    strides = np.outer([1, 1j, 1 + 1j], np.arange(_STRIDE, farthest + _STRIDE, _STRIDE)).ravel()
    while (stuck := blocked(np.array(box.corners))).any():
        corner, size = box.corners[stuck.argmax()], box.high - box.low
        outward = corner - (box.low + box.high) / 2
        moved = corner + np.sign(outward.real) * strides.real + 1j * np.sign(outward.imag) * strides.imag
        areas = np.where(blocked(moved), np.inf, (size + strides).real * (size + strides).imag)
        box = Box.around((box.corners, 0), (moved[areas.argmin()], 0))
    return box


def _pillar(site: FrameBuilder, screw: Screw, engaged: float) -> Part:
    """A pillar that reaches lower than all behind the base. The user screws into its sole, and the base into its top."""
    under = site.floor - site.thickness
    depth, tapped = round_up(max(engaged + 2, 2 * screw.diameter)), tapped_hole(screw)
    length = round_up(max(under - site.layout.heights()[0] + _OFF_THE_FRAME, 2 * depth + 3 * screw.diameter), 5)
    diameter = stock_size(max(spacer_diameter(screw), length / _SLENDERNESS))
    return Part(
        PILLAR,
        (Slab(circle(diameter), 0, length),),
        (replace(tapped, top=depth), replace(tapped, bottom=length - depth)),
        site.frame_material,
        notes=(Message("Face all pillars to one length, in one setting."),),
    )


def put_feet(site: FrameBuilder, screw: Screw, centres: Iterable[complex]) -> list[Cut]:
    """Add the mounting screws, with their heads on the base's upper face, and any pillars. Return the screws' holes."""
    washer, holes = plain_washer(screw.washer), []
    wanted = washer.top + site.thickness + ENGAGEMENT * screw.diameter
    bolt = cap_screw(screw, min((length for length in screw.lengths if length >= wanted), default=screw.longest))
    room = Part("room_for_key", (Slab(circle(screw.washer.diameter), 0, screw.key_leg),))
    pillar = _pillar(site, screw, bolt.top - washer.top - site.thickness) if site.on_pillars else None
    if pillar:
        site.notes.append((Message("The machine is held by M{} screws in the soles of its pillars."), screw.diameter))
    for centre in centres:
        face = Place(at=centre, z=site.floor)
        if pillar:
            site.layout.add(pillar, face.then(z=-site.thickness - pillar.top), role="mounting/#/pillar")
        site.layout.add(washer, face, role="mounting/#/washer")
        site.layout.add(bolt, face.then(z=washer.top, flipped=True), role="mounting/#/screw")
        site.layout.keep_free(room, face.then(z=washer.top + screw.diameter))
        holes.append(Cut(circle(screw.clearance_hole, centre), mounting=True))
    return holes
