"""The disc or the groove of a cam, and the two discs of a conjugate one."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from linkcad.checks import Remedy
from linkcad.geometry.components.cam_pair import CamPair, pair_hub_radius
from linkcad.geometry.components.holes import RUNNING_GAP, groove_data, hub_bore
from linkcad.geometry.components.links import web_thickness
from linkcad.geometry.part.dimensions import (
    DataTableEntry,
    FormTolerance,
    FunctionalRole,
    PolarCurve,
)
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.arcfit import Curve, cam_wall, closed_curve, fit_arcs
from linkcad.geometry.planar.outline import Outline, Segment, circle, closed
from linkcad.kinds.cam.sizes import Cam
from linkcad.kinds.cam.solver import follower as paths
from linkcad.kinds.cam.solver.motion import SECOND_CAM
from linkcad.kinds.cam.solver.table_pieces import INSIDE
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.model.module import Piece
from linkcad.solver.arrays import TURN, Floats, Points, direction_of, floats, round_up, unit
from linkcad.solver.pitch_curve import PitchCurve

WALL_SPAN = math.radians(6)  # the longest piece of a wall between corners that one pair of arcs may fit
# By whether the cam has a keyway, and by its rotation.
_ANGLES_NOTES = {
    (True, "clockwise"): Message("Angles run anticlockwise from the keyway. The cam turns clockwise."),
    (True, "anticlockwise"): Message("Angles run anticlockwise from the keyway. The cam turns anticlockwise."),
    (False, "clockwise"): Message("Angles run anticlockwise from the right. The cam turns clockwise."),
    (False, "anticlockwise"): Message("Angles run anticlockwise from the right. The cam turns anticlockwise."),
}


@dataclass(frozen=True, kw_only=True)
class Discs:
    """The one disc of a cam or the two of a conjugate cam, and the room that they take, in mm."""

    cam: Cam
    single: Part | None  # None for a conjugate cam, whose hub depends on the follower between its discs
    thickness: float  # of the lowest disc
    reach: float  # the greatest radius
    hub_radius: float
    hub_top: float  # of a hub that stands free, over the disc's upper face

    def pieces(self, follower: Piece, *, bottom: float) -> tuple[Piece, ...]:
        """The discs, with the lowest face at z = `bottom`. The first is the one that sits on the shaft."""
        if self.single:
            return (Piece(self.single, Place("cam", z=bottom)),)
        second, first = _conjugate_parts(self.cam, web_thickness(follower.part) + 2 * RUNNING_GAP)
        return Piece(first, Place("cam", z=bottom + self.thickness)), Piece(second, Place("cam", z=bottom))


def discs_of(cam: Cam) -> Discs:
    if cam.spec.is_conjugate:
        assert cam.roller
        reach = float(np.abs(cam.path.point(np.linspace(0, cam.lift.stroke, 9))).max()) - cam.roller.diameter / 2
        return Discs(
            cam=cam, single=None, thickness=cam.width, reach=reach, hub_radius=pair_hub_radius(cam.seat), hub_top=0.0
        )
    part = _single_part(cam)
    return Discs(
        cam=cam,
        single=part,
        thickness=part.slabs[0].top,
        reach=float(np.abs(part.blank.points()).max()),
        hub_radius=cam.seat.hub_diameter / 2,
        hub_top=part.top - part.slabs[0].top,
    )


def _single_part(cam: Cam) -> Part:
    pitch, lift, base_radius = paths.pitch_curve(cam.lift, cam.path), cam.lift, cam.base_radius
    cuts, thickness, data = [hub_bore(cam.seat)], cam.width, [DataTableEntry(Message("Base radius"), "Rb", base_radius)]
    if cam.follower.flat:
        outline = _flat_envelope(lift, base_radius)
        profile = PolarCurve(Message("Radius of the surface"), lambda angle: _flat_contact(lift, base_radius, angle)[0])
    elif cam.roller is None:
        outline, profile = (
            cam_wall(pitch, 0),
            PolarCurve(Message("Radius of the surface"), lambda angle: pitch.trace(angle)[0]),
        )
    else:
        profile = PolarCurve(Message("Radius of the roller's centre"), lambda angle: pitch.trace(angle)[0])
        data.append(DataTableEntry(Message("Roller diameter"), "", cam.roller.diameter))
        if cam.groove_clearance is None:
            outline = _disc_wall(pitch, cam.roller.diameter / 2, lift.corners)
        else:
            half, depth = (
                (cam.roller.diameter + cam.groove_clearance) / 2,
                cam.process.whole(cam.roller.groove_depth(cam.width)),
            )
            outer, rim = cam_wall(pitch, half), max(min(4, cam.roller.diameter), 0.3 * cam.roller.diameter)
            rim = max(rim, cam.process.pinned_rim)
            thickness = cam.process.plate(depth + (cam.process.sheet or rim))
            cuts.append(Cut(outer, thickness - depth, island=cam_wall(pitch, -half), finish=0.8))
            outline = circle(2 * round_up(float(np.abs(outer.points()).max()) + rim))
            data.append(groove_data(2 * half))
    grooved = cam.groove_clearance is not None
    data += () if grooved else _lobe_data(cam)
    slabs = [Slab(outline, 0, thickness, finish=None if grooved else 0.8)]
    if cam.seat.hub_over(thickness) > thickness:
        slabs.append(Slab(circle(cam.seat.hub_diameter), thickness, cam.seat.hub_length))
    return Part(
        "cam",
        tuple(slabs),
        tuple(cuts),
        cam.material,
        plate=True,
        hardened=Message("Working face"),
        faces=(Face("wall", thickness - cam.width, thickness),),
        dimensions=(FormTolerance(role=FunctionalRole("cam profile", ("wall",), widest=0.05)),),
        data=tuple(data),
        notes=(_ANGLES_NOTES[cam.seat.keyed, cam.follower.programme.spec.rotation],),
        off_keyway=tuple((_ANGLES_NOTES[True, way], _ANGLES_NOTES[False, way]) for _, way in _ANGLES_NOTES),
        timing_mark=cam.seat.hub_bore / 2 if cam.seat.bush else None,
        profile=profile,
    )


def _lobe_data(cam: Cam) -> Iterator[DataTableEntry]:
    """The sizes from which a tangent or a circular-arc cam is constructed. Its arcs and flanks are tangent to each other."""
    lobe, table = cam.spec.lobe, cam.follower.programme.table
    if not (lobe and table):
        return
    yield DataTableEntry(Message("Height of the nose over the base circle"), "h", lobe.lift)
    yield DataTableEntry(Message("Radius of the nose"), "r", lobe.nose_radius)
    yield DataTableEntry(Message("Flanks, tangent to both arcs"), "R", lobe.flank_radius or Message("straight"))
    if lobe.dwell:
        yield DataTableEntry(Message("Angle of an arc about the axis at the top"), "", lobe.dwell, "°")
    middle = math.degrees(table.breaks[0] + table.breaks[-1]) / 2
    yield DataTableEntry(Message("Direction of the lobe's middle"), "", round(middle % 360, 3), "°")


def _conjugate_parts(cam: Cam, gap: float) -> tuple[Part, Part]:
    """The second disc of a conjugate cam, which is the lower, and the first, with this `gap` between them."""
    assert cam.roller
    pitches = [paths.pitch_curve(cam.lift, path) for path in cam.follower.paths(cam.path)[::-1]]
    lower, upper = (_disc_wall(pitch, cam.roller.diameter / 2, ()) for pitch in pitches)
    pair = CamPair(
        names=(SECOND_CAM, "cam"),
        outlines=(lower, upper),
        width=cam.width,
        gap=gap,
        seat=cam.seat,
        material=cam.material,
        remedies=(Remedy("base_radius"), Remedy(cam.seat.size, -0.5)),
    )
    data = (
        DataTableEntry(Message("Base radius"), "Rb", cam.base_radius),
        DataTableEntry(Message("Roller diameter"), "", cam.roller.diameter),
    )
    second, first = (
        replace(
            part,
            data=(*data, *part.data),
            notes=(_ANGLES_NOTES[False, cam.spec.rotation], *part.notes),
            profile=_from_x(pitch),
        )
        for part, pitch in zip(pair.parts, pitches, strict=True)
    )
    return second, first


def _from_x(pitch: PitchCurve) -> PolarCurve:
    """The curve of a roller's centre, traced from near +x wherever the roller stands."""
    start = cmath.phase(complex(pitch.trace(0.0)[0]))
    return PolarCurve(Message("Radius of the roller's centre"), lambda angle: pitch.trace(angle - start)[0])


def _flat_contact(lift: paths.Lift, base_radius: float, angle: Floats) -> tuple[Points, Points]:
    """The point of the cam that touches a flat face, and the tangent there, in the cam's coordinates."""
    return (base_radius + lift.at(angle, 0) + 1j * lift.at(angle, 1)) * unit(angle), 1j * unit(angle)


@memoised(16)
def _flat_envelope(lift: paths.Lift, base_radius: float) -> Outline:
    if lift.corners:
        return _across_corners(lambda angle: _flat_contact(lift, base_radius, angle), lift.corners)
    return closed_curve(lambda angle: _flat_contact(lift, base_radius, angle), lift.joints)


@memoised(16)
def _disc_wall(pitch: PitchCurve, radius: float, corners: tuple[float, ...]) -> Outline:
    """The wall under a roller of this radius."""

    def wall(angle: Floats) -> tuple[Points, Points]:
        point, tangent, _ = pitch.trace(angle)
        return point + 1j * radius * direction_of(tangent), tangent

    return _across_corners(wall, corners) if corners else cam_wall(pitch, -radius)


def _across_corners(wall: Curve, corners: tuple[float, ...]) -> Outline:
    """A wall whose point of contact jumps ahead at each corner of the motion.

    The wall takes the follower's own shape there, a flat or the roller's arc, which is tangent to it at both ends.
    """
    starts, segments = sorted(corner % TURN for corner in corners), []
    for start, end in pairwise([*starts, starts[0] + TURN]):
        spans = np.linspace(start + INSIDE, end - INSIDE, 2 + int((end - start) / WALL_SPAN))
        (last, first), (arriving, leaving) = wall(floats([end - INSIDE, end + INSIDE]))
        turn = cmath.phase(leaving / arriving)
        segments += [*fit_arcs(wall, spans.tolist()), Segment(last, first, math.tan(turn / 4) * (abs(turn) > 1e-6))]
    return closed(segments)
