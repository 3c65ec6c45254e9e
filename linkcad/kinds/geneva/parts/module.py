"""The parts and joints of a Geneva drive.

From the bottom up come any cam, the driver's plate, and then pin, lock and cross. Both shafts are overhung, since the
cross passes over the driver's axis.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.holes import LEAST_WALL, RUNNING_GAP, hub_bore
from linkcad.geometry.components.rollers import BOSS_TO_TRACK, stud_hole
from linkcad.geometry.part.dimensions import (
    CLOSEST,
    AngleDimension,
    Dimension,
    Distance,
    FunctionalRole,
    Radius,
    ordinary_angle,
    position_tolerance,
)
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Outline, Pen, circle, hub_with_arms
from linkcad.kinds.geneva.parts.cross import cross_part, internal_depths, locking_sector
from linkcad.kinds.geneva.parts.guided import Slideway, cam_half_side, fixed_cam
from linkcad.kinds.geneva.sizes import STRIP, Geneva, lock_levers
from linkcad.kinds.geneva.solver.drive import SECTOR_END, geneva_motion, lock_angle, name_for_pin
from linkcad.kinds.geneva.spec import GenevaSpec
from linkcad.messages.text import Message
from linkcad.model.joints import AnyJoint, Bolted, Contact, Rolling, Shaft, Slide
from linkcad.model.module import Accuracy, Load, Module, Output, Piece
from linkcad.solver.arrays import round_up

LOCK_BUDGET = 0.03  # mm that the tolerances may add at the lock: about what the closest ordinary ones come to
# The default limit of the indexing error is the greatest of an angle, a share of the step, and a length at the cross's rim.
USUAL_ERROR, USUAL_ERROR_OF_STEP, USUAL_ERROR_AT_RIM = 1.0, 1 / 60, 2.0


def geneva_module(spec: GenevaSpec, geneva: Geneva) -> Module:
    drive, seat = geneva.drive, geneva.driver_seat
    slideway = Slideway(geneva, geneva.cam_roller) if geneva.cam_roller else None
    _require_passage(geneva, slideway)
    cam = Piece(fixed_cam(geneva), Place()) if slideway else None
    arm_bottom = cam.part.top + RUNNING_GAP if cam else 0.0
    arm_top = arm_bottom + (round_up(max(seat.hub_length, slideway.least_arm)) if slideway else seat.hub_length)
    cross_bottom = arm_top + round_up(max(seat.end_length, slideway.head_room if slideway else 0)) + geneva.gap

    part = cross_part(geneva)
    if drive.internal:
        cross = Piece(part, Place("cross", z=cross_bottom + part.top, flipped=True))
        slots = cross_bottom + internal_depths(geneva)[0]
        lock_top = slots - geneva.gap
    else:
        cross, lock_top = Piece(part, Place("cross", z=cross_bottom)), cross_bottom + geneva.thickness
        slots = cross_bottom
    plate, top, track = (z - arm_bottom for z in (arm_top, lock_top, slots))
    driver_part = _driver_part(geneva, slideway, plate=plate, top=top, track=track)
    driver = Piece(driver_part, Place("driver", z=arm_bottom))

    pieces, joints, pin_holder = [cross, driver], list[AnyJoint](), driver
    if slideway and cam:
        pin_holder, *strips = slideway.pieces(arm_bottom, arm_top)
        pieces += [cam, pin_holder, *strips]
        joints += [
            Bolted(name="cam", screws=(cam["screw 1"], cam["screw 2"]), dowels=(cam["dowel 1"], cam["dowel 2"])),
            Slide(
                name="slideway",
                slider=pin_holder["sides"],
                channel=driver["slideway"],
                strips=tuple(piece["underside"] for piece in strips if not piece.part.bought),
                strip_size=STRIP,
                sizes=(geneva.pin.size, slideway.cam_roller.size),
            ),
            Rolling(
                name="groove",
                stud=pin_holder["roller"],
                track=cam["groove"],
                roller=slideway.cam_roller,
                part="cam_roller",
                clearance=geneva.groove_clearance,
                width="thickness",
            ),
        ]
    joints += [
        Rolling(
            name=name_for_pin("slot", n),
            stud=pin_holder["pin" if slideway else name_for_pin("stud", n)],
            track=cross["slots"],
            roller=geneva.pin,
            part="pin_roller",
            clearance=geneva.slot_clearance,
            width="thickness",
            given_as="slot_clearance" if spec.given("slot_clearance") else "",
        )
        for n in range(drive.pins)
    ]
    joints += [
        Contact(
            name="lock",
            face=driver["sector"],
            track=cross["arcs"],
            arc_radius=geneva.lock_radius,
            levers=lock_levers(drive),
            clearance=geneva.lock_clearance,
            clearance_used=geneva.clearance_used_by_overlap,
            given_as="lock_clearance" if spec.lock_clearance or geneva.lock_narrowed else "",
            narrowed=geneva.lock_narrowed,
        ),
        Shaft(name="driver_shaft", hubs=(driver["bore"],), seat=seat),
        Shaft(
            name="cross_shaft",
            hubs=(cross["bore"],),
            seat=geneva.cross_seat,
            spacing="center_distance",
            widest=CLOSEST,
        ),
    ]
    motion, *others = (geneva_motion(each, geneva.lock_overlap) for each in geneva.indexer.family)
    return Module(
        pieces=tuple(pieces),
        joints=tuple(joints),
        motion=motion,
        other_motions=tuple(others),
        input="driver",
        output=Output("cross", turns=True, sense=1 if drive.internal else -1),
        loads=(Load(body="cross", drag_torque=spec.load_torque, inertia=spec.inertia or 0),),
        accuracies=(_accuracy(geneva, cross),),
    )


def _accuracy(geneva: Geneva, cross: Piece) -> Accuracy:
    """The accuracy requirement for the cross's angle over the whole turn.

    The cross is located worst just as the pin hands it over to the lock, so that instant is included. Until then the
    pin holds it more closely. The lock's effects are scaled from its lever arm to the play that its outlines allow.
    """
    drive, play = geneva.drive, geneva.play
    turn = np.radians(np.arange(-180.0, 180, 2))
    from_middle = np.abs(drive.from_mid_stroke(turn))
    at_hand_over = (from_middle >= drive.half_motion) & (from_middle < play.hand_over)
    angles = np.concatenate([[drive.period / 2], turn[~at_hand_over], [-play.hand_over, play.hand_over]])
    locked, levers = np.abs(drive.from_mid_stroke(angles)) > drive.half_motion, play.lock_lever(angles)
    tangent_levers = drive.distance * np.sin(lock_angle(drive, geneva.lock_overlap, angles))
    return Accuracy(
        figure="indexing_error",
        label=Message("Indexing error"),
        unit="deg",
        output=cross["slots"],
        turns=True,
        scale=np.degrees(np.where(locked, tangent_levers / levers, 1)),
        angles=angles,
        mid_dwell=0,
        budget=math.degrees(LOCK_BUDGET / levers[-1]),
        making_limit=max(
            USUAL_ERROR, USUAL_ERROR_OF_STEP * 360 / drive.slots, math.degrees(USUAL_ERROR_AT_RIM / drive.distance)
        ),
        remedies=(Remedy("lock_clearance", -0.6), Remedy(geneva.pin.size, -0.3)),
    )


def _eye_radius(geneva: Geneva) -> float:
    """The radius of the driver's arm around the pin's stud, or around the counterbore for its nut."""
    hole = geneva.pin.nut.socket if geneva.pin.bought else geneva.pin.seat
    wall = min(2.5, hole) if geneva.process.machined else max(2.5, 0.6 * hole)
    return round_up(max(geneva.pin.diameter / 2, hole / 2 + wall), 0.5)


def _require_passage(geneva: Geneva, slideway: Slideway | None) -> None:
    """Refuse a driver or cam that would hit the cross's shaft, which comes up beside them from the base."""
    seat, distance = geneva.cross_seat, geneva.drive.distance
    reach = max(slideway.reach, cam_half_side(geneva)) if slideway else geneva.drive.crank_radius + _eye_radius(geneva)
    needed = reach + seat.collar / 2 + 0.5
    if seat.bearing and needed > distance:
        crank, rollers = geneva.indexer.pin_travel[1], filter(None, (geneva.pin, geneva.cam_roller))
        raise Misfit(
            f"center_distance = {distance:g}: the driver cannot pass the cross's shaft. It lacks {needed - distance:.1f} mm.",
            utilisation=(needed - crank) / (distance - crank),
            remedies=smaller(*(roller.size for roller in rollers), seat.size, f"{seat.label}_bearing"),
        )


def _ring_recess(geneva: Geneva, sector: Outline) -> Outline:
    """The outline of the recess in the locking sector for the shaft's retaining ring.

    The recess opens into the sector's hollow, rather than leave a thin wall there.
    """
    diameter = round_up(geneva.driver_seat.end_diameter + 1.5)
    side, axis = 0.5j * diameter, shapely.Point(0, 0)
    thin = sector.polygon.contains(axis) and sector.polygon.exterior.distance(axis) < side.imag + LEAST_WALL + 0.1
    corner = SECTOR_END * cmath.rect(geneva.lock_radius, geneva.drive.half_motion - geneva.lock_overlap)
    if geneva.drive.internal or geneva.drive.pins > 1 or not thin or corner.imag < side.imag + LEAST_WALL:
        return circle(diameter)
    end = round_up(max(corner.real, side.imag + LEAST_WALL)) + 1
    return Pen(side).to(-side, bulge=1).to(end - side).to(end + side).close()


def _pin_dimensions(pins: list[complex], eye: float) -> Iterator[Dimension]:
    """The dimensions of the driver's pins: a crank radius for each, an angle for all but the first, and the eye's radius."""
    for n, at in enumerate(pins):
        hole = (name_for_pin("stud", n),)
        yield Distance(
            0j,
            at,
            tolerance=position_tolerance(abs(at)),
            role=FunctionalRole(name_for_pin("crank_radius", n), hole, CLOSEST),
        )
        if n:
            role = FunctionalRole(name_for_pin("pin angle", n), hole, CLOSEST)
            yield AngleDimension(0j, pins[0], at, tolerance=ordinary_angle(abs(at)), role=role)
    yield Radius(pins[0], pins[0] + eye, count=len(pins))


def _driver_part(geneva: Geneva, slideway: Slideway | None, *, plate: float, top: float, track: float) -> Part:
    """The driver, with its first pin and its keyway on +x.

    The plate ends at the height `plate` and the sector at `top`. The cross's slots begin at `track`.
    """
    seat, disc = geneva.driver_seat, geneva.lock_radius + 1
    sector, sector_sizes = locking_sector(geneva)
    rim = Radius(0j, cmath.rect(disc, 2.4 if geneva.drive.pins == 1 else geneva.drive.period / 2))
    dimensions, faces = [*sector_sizes, rim], [Face("sector", plate, top)]
    bosses: list[Slab] = []
    if slideway:
        outline, cuts, sizes = slideway.arm(disc, plate)
        dimensions += sizes
        faces.append(Face("slideway", plate - slideway.depth, plate, slideway.width, along=1))
    else:
        pin, eye, mouth = complex(geneva.drive.crank_radius), _eye_radius(geneva), plate
        pins = [pin * cmath.rect(1, n * geneva.drive.period) for n in range(geneva.drive.pins)]
        outline, cuts = hub_with_arms(disc, *((at, eye) for at in pins)), []
        if len(edges := list(outline.segments())) == 3 * len(pins):  # The arms meet before they reach the disc.
            dimensions[-1] = Distance(0j, edges[1].end, count=len(pins))
        if geneva.pin.boss_diameter:
            mouth = track - BOSS_TO_TRACK
            bosses += [Slab(circle(geneva.pin.boss_diameter, at), plate, mouth) for at in pins]
        for n, at in enumerate(pins):
            seat_hole, *behind = stud_hole(geneva.pin, at, mouth=mouth, back=0, boss=mouth - plate)
            cuts += [replace(seat_hole, name=name_for_pin("stud", n)), *behind]
        dimensions += _pin_dimensions(pins, eye)
    cuts.append(hub_bore(seat, span=(0, plate)))
    if seat.bearing:
        recess = _ring_recess(geneva, sector)
        cuts.append(Cut(recess, plate))
        dimensions += (
            [] if recess.is_circle else [Radius(0j, next(arc.middle for arc in recess.segments() if arc.bulge))]
        )
    return Part(
        "driver",
        (Slab(outline, 0, plate), Slab(sector, plate, top, finish=0.8), *bosses),
        tuple(cuts),
        geneva.material,
        plate=True,
        hardened=Message("Locking arc"),
        faces=tuple(faces),
        dimensions=tuple(dimensions),
    )
