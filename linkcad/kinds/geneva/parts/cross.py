"""The cross (Geneva wheel) of a Geneva drive, and the driver's locking sector."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.holes import hub_bore
from linkcad.geometry.part.dimensions import (
    CLOSEST,
    AngleDimension,
    DataTableEntry,
    Dimension,
    Distance,
    FunctionalRole,
    Radius,
)
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, Pen, Segment, circle, coordinates, corners_of, mirror_back, repeat
from linkcad.kinds.geneva.sizes import Geneva
from linkcad.kinds.geneva.solver.drive import INTERNAL_ARC, SECTOR_END, Indexer, arc_crossing, horn, horn_tip
from linkcad.kinds.geneva.solver.motion import ClassicalGeneva
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.arrays import Floats, Points, round_down, round_up, unit
from linkcad.standards.fits import limits_of

_RELIEF_CLEARANCE = 1.0


def _wheel(half: Sequence[Segment], geneva: Geneva) -> Outline:
    """The cross's whole outline, from the half pitch between the end of the slot on +x and the middle of the next lock."""
    return repeat([*mirror_back(half), *half], geneva.drive.slots)


def _horn(geneva: Geneva) -> complex:
    return horn(geneva.drive, geneva.lock_radius + geneva.lock_clearance, geneva.slot_width)


def _tip(geneva: Geneva) -> complex:
    return horn_tip(geneva.drive, geneva.lock_radius + geneva.lock_clearance, geneva.slot_width)


def _external_outline(geneva: Geneva) -> Outline:
    drive, half = geneva.drive, geneva.slot_width / 2
    centre, mouth = cmath.rect(drive.distance, drive.half_pitch), complex(drive.mouth_radius, half)
    end, lock = geneva.slot_bottom + half, geneva.lock_radius + geneva.lock_clearance
    pen = Pen(geneva.slot_bottom).around(end, complex(end, half), clockwise=True).to(mouth)
    pen = pen.to(_tip(geneva)).to(_horn(geneva)) if geneva.cam_roller else pen.around(0, _horn(geneva))
    return _wheel(pen.around(centre, centre * (1 - lock / drive.distance), clockwise=True).segments, geneva)


def cross_part(geneva: Geneva) -> Part:
    """The cross, with a slot and the keyway on +x."""
    drive, half, widest = geneva.drive, geneva.slot_width / 2, CLOSEST
    centre, lock = cmath.rect(drive.distance, drive.half_pitch), geneva.lock_radius + geneva.lock_clearance
    # The sizes of a slot are given across from the keyway, where their extension lines cross little.
    opposite = cmath.exp(2j * drive.half_pitch * (drive.slots // 2))
    outer = geneva.slot_bottom - half if drive.internal else drive.mouth_radius
    walls = complex(outer, half) * opposite, complex(outer, -half) * opposite
    on_arc = centre * (1 + (lock if drive.internal else -lock) / drive.distance)
    body = _internal_body(geneva) if drive.internal else _external_body(geneva)
    dimensions = (
        Distance(walls[0], walls[1], fit="H8", count=drive.slots, centres="slots"),
        Distance(0j, geneva.slot_bottom * opposite),
        Distance(0j, centre, count=drive.slots, role=FunctionalRole("centres of the arcs", ("arcs",), widest)),
        Radius(centre, on_arc, count=drive.slots, role=FunctionalRole("locking arcs", ("arcs",), widest)),
        AngleDimension(
            0j, complex(drive.mouth_radius), centre, role=FunctionalRole("slot pitch", ("slots", "arcs"), widest)
        ),
        *body.dimensions,
    )
    on_a_slot = Message("The keyway is centred on a slot.")
    return replace(
        body,
        material=geneva.material,
        plate=True,
        hardened=Message("Slots and locking arcs"),
        dimensions=dimensions,
        data=(
            DataTableEntry(Message("Slots"), "n", drive.slots),
            DataTableEntry(Message("Slot pitch"), "", 360 / drive.slots, "°", repeats="slot pitch"),
        ),
        notes=(on_a_slot,) if geneva.cross_seat.keyed else (),
        off_keyway=((on_a_slot, None),),
    )


def _external_body(geneva: Geneva) -> Part:
    drive, seat, thickness = geneva.drive, geneva.cross_seat, geneva.thickness
    slabs = [Slab(_external_outline(geneva), 0, thickness, finish=0.8)]
    if seat.hub_over(thickness) > thickness:
        hub = min(seat.hub_diameter, round_down(2 * geneva.slot_bottom - 0.2, 0.1))
        slabs.append(Slab(circle(hub), thickness, seat.hub_length))
    dimensions: list[Dimension] = [Radius(0j, _horn(geneva) * cmath.exp(2j * drive.half_pitch))]
    if geneva.cam_roller:
        tip = _tip(geneva).conjugate()
        dimensions = [Distance(0j, _horn(geneva).conjugate(), 1), Distance(0j, tip, 1), Distance(tip, tip.conjugate())]
    end = geneva.slot_bottom + geneva.slot_width / 2  # the centre of a slot's round end
    neck = end * math.cos(drive.half_pitch) ** 2, 2 * end * math.sin(drive.half_pitch) - geneva.slot_width
    faces = Face("slots", 0, thickness, along=1, open=True, neck=neck), Face("arcs", 0, thickness)
    return Part("cross", tuple(slabs), (hub_bore(seat),), faces=faces, dimensions=tuple(dimensions))


def internal_depths(geneva: Geneva) -> tuple[float, float]:
    """The depths of an internal cross's two pockets: that of the locking arcs, and that of the slots."""
    whole = geneva.process.whole
    lock = whole(round_up(0.6 * geneva.thickness)) + geneva.gap
    return lock, lock + whole(geneva.pin.groove_depth(geneva.thickness))


def _internal_body(geneva: Geneva) -> Part:
    """The dish-shaped body of an internal cross.

    The slots open inward, and the lands between them pass over the driver's axis, so the lock has a plane of its own.
    """
    drive, seat, half = geneva.drive, geneva.cross_seat, geneva.slot_width / 2
    centre, lock = cmath.rect(drive.distance, drive.half_pitch), geneva.lock_radius + geneva.lock_clearance
    end, nose = geneva.slot_bottom - half, drive.crank_radius - half

    def slot_end() -> Pen:
        return Pen(geneva.slot_bottom).around(end, complex(end, half))

    tip = centre * (1 - nose / drive.distance)
    slots = slot_end().to(complex(drive.mouth_radius, half)).around(centre, tip, clockwise=True)
    cavity = round(abs(drive.distance + cmath.rect(lock, INTERNAL_ARC)), 1)
    arcs = slot_end().to(complex(math.sqrt(cavity**2 - half**2), half)).around(0, arc_crossing(drive, lock, cavity))
    arcs.around(centre, centre * (1 + lock / drive.distance))

    shallow, deep = internal_depths(geneva)
    rim = max(min(5, round_up(geneva.pin.diameter + 1)), round_up(0.5 * geneva.pin.diameter), geneva.process.pinned_rim)
    floor = min(rim, max(5, geneva.thickness))
    # A boss under the dish would overhang, or be one more piece to pin on.
    thickness = geneva.process.plate(deep + (floor if geneva.process.machined else max(floor, seat.hub_length)))
    boss = max(0, seat.hub_length - (thickness - deep))
    top = boss + thickness
    dish = Slab(circle(2 * round_up(geneva.slot_bottom + rim)), boss, top)
    turn = cmath.exp(2j * drive.half_pitch)
    return Part(
        "cross",
        (Slab(circle(seat.hub_diameter), 0, boss), dish) if boss else (dish,),
        (
            hub_bore(seat, span=(0, top - deep)),
            Cut(_wheel(arcs.segments, geneva), top - shallow, finish=0.8),
            Cut(_wheel(slots.segments, geneva), top - deep, top - shallow, finish=0.8),
        ),
        faces=(
            Face("slots", top - shallow - geneva.thickness, top - shallow),
            Face("arcs", top - shallow + geneva.gap, top),
        ),
        dimensions=(Radius(centre * turn, tip * turn, drive.slots), Radius(0j, arcs.segments[2].middle * turn)),
    )


def locking_sector(geneva: Geneva) -> tuple[Outline, list[Dimension]]:
    """The outline and dimensions of the driver's locking sector, with a pin on +x.

    The hollow at each pin clears everything that the cross sweeps, under every motion law of the family.
    """
    radius, end = geneva.lock_radius, geneva.drive.half_motion - geneva.lock_overlap
    corner = cmath.rect(radius, end)
    pins, to_next = geneva.drive.pins, cmath.rect(1, geneva.drive.period)
    middle = complex(-radius) if pins == 1 else cmath.rect(radius, geneva.drive.period / 2)
    pen = Pen(corner).around(0, middle).around(0, corner.conjugate() * to_next)
    dimensions: list[Dimension] = [
        Radius(0j, middle, count=pins, role=FunctionalRole("lock_radius", ("sector",), CLOSEST)),
        AngleDimension(0j, corner.conjugate(), corner, tolerance=0.2, count=pins),
    ]
    if geneva.drive.internal:
        return pen.to(0).close(), dimensions
    inner = SECTOR_END * corner
    turn = _hollow(geneva.indexer, _external_outline(geneva), radius, inner)
    hollow = Segment(inner.conjugate(), inner, math.tan(turn / 2))
    _require_sector(geneva, hollow)
    dimensions += _hollow_dimensions(geneva, hollow, middle if pins == 1 else 0j)
    pen.to(hollow.start * to_next).to(hollow.end * to_next, hollow.bulge).to(corner * to_next)
    return repeat(pen.segments, pins), dimensions


def _hollow_dimensions(geneva: Geneva, hollow: Segment, back: complex) -> list[Dimension]:
    """The radius of the sector's hollow, and the place of its centre.

    Its depth from the point `back` is given instead if the centre would lie off the sheet, or be mistaken for the pin's.
    """
    if not hollow.bulge:
        return [Distance(back, hollow.middle)]
    near_end = hollow.centre + (hollow.start - hollow.centre) * cmath.rect(1, 0.15 * hollow.sweep)
    radius = Radius(hollow.centre, near_end, count=geneva.drive.pins)
    at_pin = abs(hollow.centre - geneva.drive.crank_radius) < geneva.pin.diameter / 2
    in_bore = abs(hollow.middle) < geneva.driver_seat.end_diameter / 2
    if abs(hollow.centre) > geneva.drive.distance or (at_pin and not in_bore):
        return [radius, Distance(back, hollow.middle)]
    # Together the two sizes may use two thirds of the hollow's clearance.
    closest = round_down(_relief_clearance(geneva.lock_radius) / 3, 0.05) or 0.05
    sizes: list[Radius | Distance] = [radius, Distance(0j, hollow.centre)]
    return [replace(size, tolerance=closest) if limits_of(size.value)[0] > closest else size for size in sizes]


def _relief_clearance(lock_radius: float) -> float:
    """The gap between the sector's hollow and the cross that sweeps through it, in mm."""
    return min(_RELIEF_CLEARANCE, 0.02 * lock_radius)


def _require_sector(geneva: Geneva, hollow: Segment) -> None:
    """Refuse a hollow that would cut through the sector, as it does if a cam-guided cross turns faster than a classical one."""
    drive, reach = geneva.drive, -hollow.middle.real / geneva.lock_radius
    if reach >= 1 and drive.half_motion < math.pi / 2 - drive.half_pitch:
        raise Misfit(
            f"motion_angle = {math.degrees(2 * drive.half_motion):g}: too short. The cross's horns would sweep through "
            "the locking sector.",
            utilisation=min(reach, 10),
            remedies=smaller(geneva.pin.size),
        )


def _within_sector(drive: ClassicalGeneva, points: Points, angle: Floats, radius: float) -> Points:
    """Where these points of the cross come within this radius of the driver's axis, as seen from the driver."""
    heading = unit(-drive.turned(angle))
    towards_driver = coordinates(heading.conj()) @ coordinates(points).T
    by_cosine_rule = drive.distance**2 + np.abs(points) ** 2 - 2 * drive.distance * towards_driver
    poses, which = np.nonzero(by_cosine_rule < radius**2)
    return np.asarray((drive.distance - points[which] * heading[poses]) * unit(-angle)[poses])


@memoised(64)
def _hollow(indexer: Indexer, cross: Outline, radius: float, inner: complex) -> float:
    """Half the angle of the arc between the sector's two `inner` corners that clears the cross."""
    points = corners_of(cross.polygon.exterior.segmentize(radius / 40))
    points = points[np.abs(np.angle(points)) < 4 * indexer.drive.half_pitch]
    angle = np.linspace(0, indexer.drive.half_motion, 61)  # The other half of the stroke is its mirror image.
    points = points[np.abs(points) > indexer.drive.distance - radius]  # The rest never come within the sector.
    swept = np.concatenate([_within_sector(drive, points, angle, radius) for drive in indexer.family])
    # What stays in the gap beside the sector's ends needs no hollow, however near it comes.
    beside_ends = (np.abs(swept.imag) >= inner.imag) & (np.abs(np.angle(swept)) < cmath.phase(inner))
    swept = swept[~beside_ends] - _relief_clearance(radius)
    # The arc between the inner corners that passes through a point turns by twice the chords' change of direction.
    return float(np.angle((inner - swept) / (swept - inner.conjugate())).min())
