"""The frame of a chain conveyor: two side plates on feet, joined by spacers and by the rails' cross bars.

A long frame is extended with channel beams.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.checks import Misfit
from linkcad.geometry.components.plates import Box, spacer_diameter
from linkcad.geometry.part.part import Part
from linkcad.model.design_variables import Picker
from linkcad.model.joints import Pivot, Rail, Shaft
from linkcad.model.preload import preloaded_rollers
from linkcad.mounting.drives.cross_bars import CrossBars
from linkcad.mounting.drives.rails import Rails
from linkcad.mounting.frames.beams import BUTT, Bays
from linkcad.mounting.frames.bolts import put_spacers
from linkcad.mounting.frames.feet import swept
from linkcad.mounting.frames.frame_builder import FRONT_FRAME, REAR_FRAME, BendingMember, FrameBuilder, Pad, shape_of
from linkcad.mounting.frames.side_plates import Footing, put_side_plates, rib_width
from linkcad.mounting.frames.side_room import convex_chain, free_places, moving_shapes, spring_shapes
from linkcad.mounting.shafts.shafts import axis_of
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.sections import ANGLES, CHANNELS

_PASSING = 3.0  # clearance between a spacer and whatever moves past it, mm
_EDGE = 4.0  # plate left beyond a pad, mm
_OVER_THE_FLOOR = 10.0  # ground clearance of the moving parts, mm


def _box_around(shape: BaseGeometry, margin: float) -> Box:
    left, bottom, right, top = shape.bounds
    return Box.around(([complex(left, bottom), complex(right, top)], margin))


def _put_spacers(site: FrameBuilder, joint: Rail, centres: list[complex], screw: Screw) -> None:
    # The holes are bored in the same setting as those of the shafts, and so need no reaming with the spacers' places.
    holes = put_spacers(site, centres, screw, tied=not joint.plain_bars)
    site.cut_both(*(replace(hole, together=False) for hole in holes))
    site.pads += [Pad(centre, centre, screw.large_washer.diameter / 2) for centre in centres]


def _spacer_reach(screw: Screw) -> float:
    return max(spacer_diameter(screw), screw.large_washer.diameter) / 2 + _PASSING


def _spacer_places(
    site: FrameBuilder, box: Box, wanted: Sequence[complex], taken: BaseGeometry, screw: Screw
) -> list[complex]:
    """The places in the box nearest to those wanted that are clear of what is `taken`, and of pads, rails and springs."""
    rails = (rail.place.shape(rail.part.blank.polygon) for rail in site.rails)
    taken = shapely.union_all([taken, *rails, shape_of(site.pads), spring_shapes(site.module)])
    return free_places(box, taken, wanted, _spacer_reach(screw))


def put_side_frames(site: FrameBuilder, joint: Rail, picker: Picker) -> None:
    """Add the side plates, spacers, rails and feet of a chain conveyor, and the beams of a long one."""
    module, moving = site.module, moving_shapes(site)
    rails = Rails(site=site, joint=joint, bars=CrossBars.of(site, joint, picker))
    pivots = {pivot.name: pivot for pivot in module.each(Pivot)}
    outlier = pivots.get(joint.outlier)
    far = moving.pop(module.locate(outlier.hubs[0]).body) if outlier else None
    seat = max(shaft.seat.diameter for shaft in module.each(Shaft))
    screw, in_the_way = screw_near(0.3 * seat), shapely.GeometryCollection(list(moving.values()))
    working, *returning = joint.stretches
    carried = list(returning)

    head = axis_of(module, outlier) if outlier else None
    divide = -math.inf if head is None else (head.real + in_the_way.bounds[0]) / 2
    near_pads = shape_of([pad for pad in site.pads if pad.start.real > divide])
    around = _box_around(shapely.GeometryCollection([in_the_way, near_pads]), _spacer_reach(screw))
    strands, taken = convex_chain(module, joint) if joint.convex else (shapely.Polygon(), shapely.Polygon())
    taken, in_the_way = (shapely.GeometryCollection([each, in_the_way]) for each in (taken, strands))
    if not joint.convex:
        top = max(axis_of(module, pivot).imag for pivot in pivots.values())
        posts = Box(complex(around.low.real, rails.level(returning[0])), complex(around.high.real, round(top)))
        # On a long machine, the rails pass over the upper left corner.
        _put_spacers(site, joint, list(posts.corners[:3] if outlier else posts.corners), screw)
        rails.put_on_plates(carried.pop(0), in_the_way)

    bays, start = None, -math.inf
    if far is not None:
        at_head = shape_of([pad for pad in site.pads if pad.start.real < divide])
        ends = [stretch.right - joint.on_plates for stretch in joint.stretches if joint.on_plates]
        right = min([around.low.real, *ends])
        bays = _bays(rails, picker, seat, left=round_up(at_head.bounds[2] + _PASSING), right=right, screw=screw)
        start = bays.right + bays.lap + rails.bars.reach
        carried = carried if joint.convex else []
    for stretch in (*carried, working):
        rails.put_on_plates(stretch.between(bays.right + BUTT, stretch.right) if bays else stretch, in_the_way, start)

    left = bays.right - bays.lap if bays else -math.inf
    if bays and joint.convex:  # The plates must reach the bolts of the sloping beams.
        corner = complex(bays.right + bays.lap, bays.level(bays.lower, bays.right + bays.lap))
        site.pads.append(Pad(corner, corner, bays.channel.height / 2))
    # A cam passes close over the rear plate, so the bolts of the feet must lie below it.
    cams = [moving[module.locate(roller.track).body] for roller in preloaded_rollers(module)[:1]]
    box = _box_around(
        shapely.GeometryCollection([shape_of(pad for pad in site.pads if pad.start.real > left), *cams]), _EDGE
    )
    if joint.convex:
        region = Box(complex(max(start, box.low.real), box.low.imag), box.high)
        _put_spacers(site, joint, _spacer_places(site, region, region.corners, taken, screw), screw)
    box = Box(complex(left, box.low.imag), box.high) if bays else box
    footing = _footing(site, joint, box, seat)
    if bays and outlier and far is not None and head is not None:
        # A sprung shaft has no fixed place, so its plates are dimensioned from the hole for the springs' anchor.
        spring = module.spring_on(outlier.carrier[0])
        _put_extension(site, bays, footing, screw, head=spring.anchor.at if spring else head, far=far, taken=taken)
    sizes = [*site.dimensions, *site.base_dimensions], site.dimensions
    plate = put_side_plates(
        site, (REAR_FRAME, FRONT_FRAME), box, footing, role="frame", post="frame_post", dimensions=sizes
    )
    site.plates += [REAR_FRAME, FRONT_FRAME]
    site.girders.append(_as_truss(plate, box, footing, weight=sum(run.weight for run in joint.stretches[:2]) / 2))


def _bays(rails: Rails, picker: Picker, seat: float, *, left: float, right: float, screw: Screw) -> Bays:
    """The bays of a long frame, from the head's hardware at x = `left` to the spacers round the linkage at `right`."""
    rank = picker.size("beam", usual=_usual_channel(seat), ladder=range(1, len(CHANNELS) + 1))
    upper, *_, lower = rails.joint.stretches
    bays = Bays(rails=rails, channel=CHANNELS[round(rank) - 1], upper=upper, lower=lower, left=left, right=0)
    if rails.joint.convex:  # Before the working run, the return run is too close under it for a cross bar.
        left = max(left, round_up(upper.left - bays.lap))
    return replace(bays, left=left, right=right - 2 * (_spacer_reach(screw) - _PASSING) - bays.lap)


def _footing(site: FrameBuilder, joint: Rail, box: Box, seat: float) -> Footing:
    """The feet, on the floor that the working height asks for, or else as high as the plates and the moving parts allow."""
    module, angle = site.module, next((angle for angle in ANGLES if angle.leg >= 2 * seat), ANGLES[-1])
    lowest = min(swept(module, module.pieces).low.imag, site.lowest)
    for band in module.flexible:
        lowest = min(lowest, float(band.path(np.zeros(1)).imag.min()) - band.reach)
    highest = round_down(min(box.low.imag - angle.leg - _PASSING, lowest - _OVER_THE_FLOOR))
    if joint.ground is not None and joint.ground > highest:
        height, least = joint.goods.face - joint.ground, round_up(joint.goods.face - highest)
        raise Misfit(
            f"{joint.height_given_as} = {height:g}: the machine itself is higher. It needs about {least:g} mm.",
            utilisation=least / height,
            remedies=(),  # The linkage sets the machine's height, and other sizes hardly change it.
            hints=[{joint.height_given_as: each} for each in (round_up(1.03 * least, 10), None)],
            self_evident=True,
        )
    ground = highest if joint.ground is None else joint.ground
    return Footing(angle=angle, ground=ground, may_have_posts=joint.convex or joint.ground is not None)


def _as_truss(plate: Part, box: Box, footing: Footing, *, weight: float) -> BendingMember:
    """Model a side plate as a truss whose chords are its two rims.

    `weight` is that of the chain runs on it, in N/mm.
    """
    chord, depth = rib_width(box) * plate.top, (box.high - box.low).imag - rib_width(box)
    span = float(np.diff(footing.places(box)).max(initial=0))
    return BendingMember(
        part=plate,
        span=span,
        load=weight * span,
        modulus=chord * depth,
        area=2 * chord,
        size="frame_thickness",
        bears_all=True,
    )


def _usual_channel(seat: float) -> int:
    """The rank in CHANNELS, from 1, of the usual beam: a little over twice as high as the shafts are thick."""
    return next((rank for rank, channel in enumerate(CHANNELS, 1) if channel.height >= 2.2 * seat), len(CHANNELS))


def _put_extension(
    site: FrameBuilder,
    bays: Bays,
    footing: Footing,
    screw: Screw,
    *,
    head: complex,
    far: BaseGeometry,
    taken: BaseGeometry,
) -> None:
    """Add a long frame's beams, the pair of plates for the far shaft, and a pair of legs under each beam joint.

    The plates' datum is `head`, on the far shaft's level, and that shaft's sprockets sweep the area `far`.
    In a convex loop, `taken` is what the chain needs.
    """
    joint, (first, *inner, _) = bays.rails.joint, bays.joints
    at_head = shape_of([pad for pad in site.pads if pad.start.real < first + bays.lap])
    left = _box_around(far.union(at_head), _spacer_reach(screw)).low.real
    bays.put()
    half, washer = bays.channel.height / 2, screw.large_washer.diameter
    top = round_up(bays.level(bays.upper, first) + half)

    def under(x: float) -> complex:
        return complex(x, round_down(bays.level(bays.lower, x + bays.lap) - half - washer / 2 - _PASSING))

    def bottom(x: float) -> float:
        return under(x).imag - round_up(washer / 2 + _EDGE)

    corners = [complex(left, round(head.imag)), complex(left, under(first).imag)]
    if joint.convex:
        region = Box(complex(at_head.bounds[0], bottom(first)), complex(first, at_head.bounds[3]))
        corners = _spacer_places(site, region, [region.low], shapely.union_all([far, taken]), screw)
    _put_spacers(site, joint, [*corners, *map(under, (first, *inner))], screw)
    box = _box_around(shape_of([pad for pad in site.pads if pad.start.real < first + bays.lap]), _EDGE)
    box = Box(complex(box.low.real, bottom(first)), complex(first + bays.lap, max(box.high.imag, top)))
    sizes = site.dimensions, site.dimensions
    names = "rear_head_frame", "front_head_frame"
    put_side_plates(site, names, box, footing, role="head_frame", post="head_frame_post", origin=head, dimensions=sizes)
    for number, x in enumerate(inner, 1):
        leg = Box(complex(x - bays.lap, bottom(x)), complex(x + bays.lap, top))
        own = f"_{number}" if bays.lower.slope else ""  # Under a level return run, all legs are alike.
        put_side_plates(
            site, (f"leg{own}",) * 2, leg, footing, role=f"leg_{number}", post=f"leg_post{own}", origin=under(x)
        )
