"""The cross, and the locking sector that goes with it."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from linkcad.geometry.outline import Outline, Pen, Segment, circle, mirror_back, repeat
from linkcad.geometry.part import Cut, Datum, Dimension, Distance, Part, Radius, Slab, Spread
from linkcad.geometry.shafts import keyed_bore
from linkcad.solver.arrays import round_down, round_up, unit
from linkcad.solver.geneva.machine import Geneva
from linkcad.standards.materials import stock_size

_RELIEF_CLEARANCE = 1.0


def _wheel(half: Sequence[Segment], geneva: Geneva) -> Outline:
    """From half a pitch, which runs from the end of the slot on +x to the middle of the next lock."""
    return repeat([*mirror_back(half), *half], geneva.drive.slots)


def _meeting(radius: float, geneva: Geneva) -> complex:
    """Where the first locking arc crosses a circle about the cross's axis, on the side of the slot on +x."""
    distance, lock = geneva.drive.distance, geneva.lock_radius + geneva.lock_clearance
    return cmath.rect(
        radius, geneva.drive.half_pitch - math.acos((radius**2 + distance**2 - lock**2) / (2 * radius * distance))
    )


def _horn(geneva: Geneva) -> complex:
    """Where a locking arc ends. An enlarged cross keeps the classical arcs, as longer ones would catch the sector."""
    drive = geneva.drive
    return _meeting(math.hypot(drive.distance * math.cos(drive.half_pitch), geneva.slot_width / 2), geneva)


def _external_outline(geneva: Geneva) -> Outline:
    drive, half = geneva.drive, geneva.slot_width / 2
    centre, mouth = cmath.rect(drive.distance, drive.half_pitch), complex(drive.mouth_radius, half)
    end, lock = geneva.slot_bottom + half, geneva.lock_radius + geneva.lock_clearance
    pen = Pen(geneva.slot_bottom).around(end, complex(end, half), clockwise=True).to(mouth)
    pen = pen.to(_horn(geneva)) if geneva.cam_roller else pen.around(0, _horn(geneva))
    return _wheel(pen.around(centre, centre * (1 - lock / drive.distance), clockwise=True).segments, geneva)


def cross_part(geneva: Geneva) -> Part:
    """A slot and the keyway lie on +x."""
    drive, shaft, half = geneva.drive, geneva.cross_shaft, geneva.slot_width / 2
    centre, lock = cmath.rect(drive.distance, drive.half_pitch), geneva.lock_radius + geneva.lock_clearance
    wall = complex((drive.mouth_radius + geneva.slot_bottom) / 2, half)
    dimensions: list[Dimension] = [
        Distance(wall.conjugate(), wall, fit="H8", count=drive.slots),
        Distance(0j, geneva.slot_bottom * cmath.exp(-2j * drive.half_pitch)),
        Distance(0j, centre, tolerance=0.02, count=drive.slots),
        Radius(centre, centre * (1 + (lock if drive.internal else -lock) / drive.distance), drive.slots, 0.02),
        Spread(0j, complex(drive.mouth_radius), centre, tolerance=0.02),
    ]
    cuts = [keyed_bore(shaft.seat)]
    if drive.internal:
        slabs, pockets, sizes = _internal_body(geneva)
        cuts += pockets
        dimensions += sizes
    else:
        slabs = [Slab(_external_outline(geneva), 0, geneva.thickness, finish=0.8)]
        if shaft.hub_length > geneva.thickness:
            hub = min(shaft.hub_diameter, round_down(2 * geneva.slot_bottom - 0.2, 0.1))
            slabs.append(Slab(circle(hub), geneva.thickness, shaft.hub_length))
        turn = cmath.exp(2j * drive.half_pitch)
        dimensions.append(Radius(0j, _horn(geneva) * turn))
        if geneva.cam_roller:
            dimensions.append(Distance(0j, complex(drive.mouth_radius, -half), 1))
    data = (
        Datum("Slots", "n", drive.slots),
        Datum("Slot pitch", "", 360 / drive.slots, "°", (0.02, -0.02)),
        Datum("Locking radius", "", lock),
        Datum("Centre distance", "A", drive.distance),
    )
    return Part(
        "cross", tuple(slabs), tuple(cuts), geneva.material, plate=True, hardened="Slots and locking arcs",
        dimensions=tuple(dimensions), data=data, notes=("The keyway is centred on a slot.",),
    )  # fmt: skip


def internal_depths(geneva: Geneva) -> tuple[float, float]:
    """Of the two pockets of an internal cross: that of the locking arcs, and that of the slots."""
    lock = round_up(0.6 * geneva.thickness) + 1
    return lock, lock + geneva.thickness + geneva.pin.head_height + 1


def _internal_body(geneva: Geneva) -> tuple[list[Slab], list[Cut], list[Dimension]]:
    """A dish. The slots open inward, and their lands pass over the driver's axis, so the lock has a plane of its own."""
    drive, shaft, half = geneva.drive, geneva.cross_shaft, geneva.slot_width / 2
    centre, lock = cmath.rect(drive.distance, drive.half_pitch), geneva.lock_radius + geneva.lock_clearance
    end, nose = geneva.slot_bottom - half, drive.crank_radius - half

    def slot_end() -> Pen:
        return Pen(geneva.slot_bottom).around(end, complex(end, half))

    tip = centre * (1 - nose / drive.distance)
    slots = slot_end().to(complex(drive.mouth_radius, half)).around(centre, tip, clockwise=True)
    cavity = round(abs(drive.distance + cmath.rect(lock, math.radians(50))), 1)
    arcs = slot_end().to(complex(math.sqrt(cavity**2 - half**2), half)).around(0, _meeting(cavity, geneva))
    arcs.around(centre, centre * (1 + lock / drive.distance))

    shallow, deep = internal_depths(geneva)
    rim = max(5, round_up(0.5 * geneva.pin.diameter))
    thickness = stock_size(deep + rim)
    boss = max(0, shaft.hub_length - (thickness - deep))
    top = boss + thickness
    slabs = [Slab(circle(2 * round_up(geneva.slot_bottom + rim)), boss, top)]
    slabs[:0] = [Slab(circle(shaft.hub_diameter), 0, boss)] * (boss > 0)
    cuts = [
        Cut(_wheel(arcs.segments, geneva), top - shallow, finish=0.8),
        Cut(_wheel(slots.segments, geneva), top - deep, top - shallow, finish=0.8),
    ]
    turn = cmath.exp(2j * drive.half_pitch)
    return slabs, cuts, [Radius(centre * turn, tip * turn, drive.slots), Radius(0j, arcs.segments[2].middle * turn)]


def locking_sector(geneva: Geneva) -> tuple[Outline, list[Dimension]]:
    """With the pin on +x. Its hollow side clears everything that the cross sweeps, under every law of the family."""
    radius, end = geneva.lock_radius, geneva.drive.half_motion - geneva.lock_overlap
    corner = cmath.rect(radius, end)
    pen = Pen(corner).around(0, -radius).around(0, corner.conjugate())
    dimensions: list[Dimension] = [
        Radius(0j, -radius, tolerance=0.02),
        Spread(0j, corner.conjugate(), corner, tolerance=0.2),
    ]
    if geneva.drive.internal:
        return pen.to(0).close(), dimensions
    inner = 0.9 * corner
    edge = _external_outline(geneva).polygon.exterior.segmentize(radius / 40)
    points = np.array(edge.coords) @ np.array([1, 1j])
    points = points[np.abs(np.angle(points)) < 4 * geneva.drive.half_pitch]
    angle = np.linspace(-1, 1, 121)[:, None] * geneva.drive.half_motion
    swept = np.concatenate(
        [((drive.distance - points * unit(-drive.advance(angle)[0])) * unit(-angle)).ravel() for drive in geneva.family]
    )
    swept = swept[np.abs(swept) < radius] - min(_RELIEF_CLEARANCE, 0.02 * radius)
    swept = swept[(np.abs(swept.imag) < inner.imag) | (swept.real > inner.real)]
    # The arc between the inner corners that passes through a point turns by twice the chords' change of direction.
    turn = np.angle((inner - swept) / (swept - inner.conjugate())).min()
    hollow = Segment(inner.conjugate(), inner, math.tan(turn / 2))
    dimensions += [Distance(inner, corner), Distance(complex(-radius), hollow.middle)]
    return pen.to(hollow.start).to(hollow.end, hollow.bulge).close(), dimensions
