"""A toothed belt on its pulleys, the idler that tensions it, and the setting and sight holes for timing the drive."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.belts import RIM, belt_part
from linkcad.geometry.components.bought import ball_bearing, cap_screw, plain_washer
from linkcad.geometry.components.holes import fitted_hole
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import slot
from linkcad.messages.text import Figure, Message, sentences
from linkcad.model.assembly import Flexible
from linkcad.model.joints import Belt, Rail, Support
from linkcad.model.module import Module
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.drives.transmission import SETTING_HOLE, shaft_of
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad, shape_of
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.solver.arrays import round_up
from linkcad.solver.belt import Disc, belt_length, idler_at, outward_normal
from linkcad.standards.bearings import Bearing, bearing_named
from linkcad.standards.belts import ADJUSTMENT
from linkcad.standards.fasteners import RINGS, screw_near

_ALONG = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)  # positions to try for the idler, as fractions of the slack strand
_LEAST_SLACK, _MOST_SLACK = 0.2, 1.3  # in teeth: how much longer the belt is than it would be with no idler
_LEAST_STOCK_SLACK = 1.75 * ADJUSTMENT  # of the length; the idler's travel can give back 64 % of the slack
_MOST_STOCK_SLACK = 0.12  # of the centre distance; the idler then pushes the strand out by a quarter of that distance
_TRAVEL_TO_PUSH = 0.4  # the idler's travel either way in its slot, over how far it pushes the strand
_PASSING = 2.0  # clearance wanted around the idler, mm


@dataclass(frozen=True, kw_only=True)
class MountedBelt:
    """A toothed belt as mounted, with its idler."""

    length: float  # pitch length, mm
    stud: Part  # the idler's stud
    overhang: float  # from the frame's outer face to the belt's middle, mm
    deflection: float  # angle through which the idler turns the belt, rad
    bearing: Bearing
    bearings: int  # number of ball bearings, side by side, that form the idler


def setting_hole(module: Module, joint: Belt) -> Cut:
    """The frame's hole for the setting pin, in line with the fast pulley's hole at input angle zero."""
    piece = module.locate(joint.fast).piece
    assert piece
    hole = piece.part.feature(SETTING_HOLE)
    assert isinstance(hole, Cut)
    at = complex(module.course(piece.place.body, complex(piece.place.points(hole.centre)))[0])
    return fitted_hole(hole.diameter, complex(round(at.real, 6), round(at.imag, 6)))


@dataclass(frozen=True, kw_only=True)
class _Idler:
    """An idler's place for one length of belt."""

    disc: Disc  # its pitch circle
    travel: float  # either way in its slot, mm
    length: float  # of the belt, mm
    room: float  # from what is in its way, mm


def _travel(pulleys: tuple[Disc, Disc], idler: Disc, most: float) -> float:
    """The least travel either way, in whole millimetres up to `most`, that gives the belt its range of adjustment."""
    centre, radius = idler

    def length(rise: float) -> float:
        return belt_length([pulleys[0], (centre + 1j * rise, radius), pulleys[1]])

    middle = length(0)
    for travel in range(1, round(most)):
        if min(abs(length(side * travel) - middle) for side in (-1, 1)) >= ADJUSTMENT * middle:
            return travel
    return most


def _idler_for(
    site: FrameBuilder, joint: Belt, pulleys: tuple[Disc, Disc], bearing: Bearing, length: float, *, short_slot: bool
) -> _Idler:
    """The first place that leaves the idler clear with a belt of this length, or else the best one.

    `pulleys` are the slow one and the fast one. The lower strand is the slack one, since both turn clockwise.
    """
    from scipy.optimize import brentq

    profile = joint.belt.profile
    radius = bearing.diameter / 2 + profile.tooth_height + profile.under_pitch
    wheels = [Pad(centre, centre, reach + RIM) for centre, reach in pulleys]
    in_the_way, found = shape_of([*wheels, *site.outboard, *site.pads]), []

    def excess(push: float, along: float) -> float:
        return belt_length([pulleys[0], idler_at(*pulleys, radius=radius, along=along, push=push), pulleys[1]]) - length

    for along in _ALONG:
        push = brentq(excess, 1e-3, joint.distance, args=(along,))
        centre, travel = idler_at(*pulleys, radius=radius, along=along, push=push)[0], round_up(_TRAVEL_TO_PUSH * push)
        travel = _travel(pulleys, (centre, radius), travel) if short_slot else travel
        way = shapely.LineString([(centre.real, centre.imag + side * travel) for side in (-1, 1)])
        disc = complex(round(centre.real, 1), round(centre.imag, 1)), radius
        room = in_the_way.distance(way) - bearing.diameter / 2
        found.append(_Idler(disc=disc, travel=travel, length=length, room=room))
        if room >= _PASSING:
            break
    return max(found, key=lambda each: each.room)


def _idler(site: FrameBuilder, joint: Belt, pulleys: tuple[Disc, Disc], bearing: Bearing) -> _Idler:
    """The idler, with the belt's length.

    A stock belt is the shortest one that leaves the idler clear. Any other is the shortest in whole teeth, or a common
    length near that.
    """
    profile, bare = joint.belt.profile, belt_length(pulleys)
    if joint.from_stock:
        least, most = bare * (1 + _LEAST_STOCK_SLACK), bare + _MOST_STOCK_SLACK * joint.distance
        for stocked in (each for each in profile.stock if least <= each <= most):
            if (idler := _idler_for(site, joint, pulleys, bearing, stocked, short_slot=True)).room >= _PASSING:
                return idler
    shortest = round_up(bare + _LEAST_SLACK * profile.pitch, profile.pitch)
    length = next((each for each in profile.common if shortest <= each <= bare + _MOST_SLACK * profile.pitch), shortest)
    idler = _idler_for(site, joint, pulleys, bearing, length, short_slot=False)
    if idler.room < -idler.travel:
        raise Misfit(
            f"{', '.join(joint.spaced_by)}: the belt's idler finds no room between the input and the drive.",
            remedies=smaller("belt", "belt_pulley"),
        )
    return idler


def put_belt(site: FrameBuilder, joint: Belt) -> MountedBelt:
    """Add the belt and its idler: a row of ball bearings on a stud, clamped in a vertical slot of the rear frame."""
    module, layout, bearing = site.module, site.layout, bearing_named(joint.belt.profile.idler)
    ends = module.locate(joint.slow), module.locate(joint.fast)
    slow, fast = (
        (complex(module.course(end.body)[0]), radius) for end, radius in zip(ends, joint.radii[::-1], strict=True)
    )
    found = _idler(site, joint, (slow, fast), bearing)
    idler, travel, length = found.disc, found.travel, found.length
    centre, level = idler[0], ends[0].level
    layout.add(belt_part("belt", joint.belt, [slow, idler, fast], length), Place(z=level))
    for pulley in (joint.fast, joint.slow):
        layout.contact("belt", pulley.piece)

    count, screw = math.ceil((joint.belt.width + 2) / bearing.width), screw_near(0.45 * bearing.bore)
    bottom, face, washer = (
        level - count * bearing.width / 2,
        site.floor - site.thickness,
        plain_washer(screw.large_washer),
    )
    grip = washer.top + site.thickness
    bolt = cap_screw(screw, grip + 2 * screw.diameter, grip + screw.diameter)
    steps = ShaftBuilder(bottom - RINGS[bearing.bore].end_length).ring_under(bearing.bore, bottom, holds="bearings")
    steps.step(bearing.bore, bottom + count * bearing.width, "h6").step(round_up(1.15 * bearing.bore + 1), face)
    stud = steps.tap_top(screw, round_up(bolt.top - grip + 2)).put(
        layout, "idler_stud", site.frame_material, Place(at=centre)
    )
    layout.add(
        ball_bearing(bearing),
        *(Place(at=centre, z=bottom + n * bearing.width) for n in range(count)),
        role="idler/#/bearing",
    )
    layout.add(washer, Place(at=centre, z=site.floor), role="idler/washer")
    layout.add(bolt, Place(at=centre, z=site.floor + washer.top, flipped=True), role="idler/screw")

    low, high, half = centre - 1j * travel, centre + 1j * travel, screw.clearance_hole / 2
    site.base_cuts.append(Cut(slot(low, high, 2 * half)))
    site.base_dimensions += [
        Distance(0j, low, 1),
        Distance(0j, low, 1j),
        Distance(low, high),
        Distance(high - half, high + half),
    ]
    site.pads.append(Pad(low, high, screw.large_washer.diameter / 2))
    _put_timing_holes(site, joint)
    deflection = abs(np.angle(outward_normal(idler, fast) / outward_normal(slow, idler)))
    return MountedBelt(
        length=length, stud=stud, overhang=face - level, deflection=float(deflection), bearing=bearing, bearings=count
    )


def _put_timing_holes(site: FrameBuilder, joint: Belt) -> None:
    """Add the holes and the operations for timing the drive.

    A setting pin holds the input at angle zero. A chain pin of a taut strand must then show in a sight hole in the
    front frame, and any slats must be in their places.
    """
    module, hole = site.module, setting_hole(site.module, joint)
    if shaft_of(module, module.locate(joint.fast).body).support is not Support.BEHIND:
        site.base_cuts.append(hole)
        site.pads.append(Pad(hole.centre, hole.centre, hole.diameter))
    pin = Message(
        "For the timing, put a pin of Ø{} through the input pulley and the frame.", Figure(f"{hole.diameter:g}")
    )
    site.operations.append(Operation(work=Work.TIME, text=pin, on=joint.fast.piece, after=(EVERYTHING,)))
    for band, rail in zip(module.flexible, module.each(Rail), strict=True):
        assert rail.sight is not None
        rollers = band.path(np.zeros(1))[0]
        nearest = complex(rollers[np.abs(rollers - rail.sight).argmin()])
        sight = fitted_hole(max(3, round(0.3 * band.pitch)), complex(round(nearest.real, 2), round(nearest.imag, 2)))
        site.cover_cuts.append(sight)
        site.pads.append(Pad(sight.centre, sight.centre, sight.diameter))
        sighting = sentences(
            Message(
                "Turn the drive until a chain pin shows in the middle of the hole Ø{} in the front frame.",
                Figure(f"{sight.diameter:g}"),
            ),
            _choice_of_pin(band, rail, nearest) if band.riders else "",
            Message("Tighten the drive pulley's locking bush, and take the pin out."),
        )
        pulley, bush = joint.slow.piece, f"*/{joint.slow.piece}/bush"
        site.operations.append(
            Operation(work=Work.TIME, text=sighting, on=pulley, after=(EVERYTHING,), tightens=(bush,))
        )


def _choice_of_pin(band: Flexible, rail: Rail, hole: complex) -> Message:
    """The sentence that tells the one pin with which the slats stop at their stations."""
    assert band.riders
    run = next(stretch for stretch in rail.stretches if stretch.working)
    middles = np.array([pose.origin[0] for pose in band.riders.poses(band.path(np.zeros(1))).values()])
    on_top = middles[middles.imag > middles.imag.max() - band.pitch / 4].real
    ahead = float(on_top[np.abs(on_top - np.clip(hole.real, run.left, run.right)).argmin()] - hole.real)
    distance = millimetres(round(abs(ahead)))
    if ahead > 0:
        return Message(
            "Take the pin that puts the middle of a slat on the working run {} right of that hole.", distance
        )
    return Message("Take the pin that puts the middle of a slat on the working run {} left of that hole.", distance)
