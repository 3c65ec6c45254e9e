"""The chain take-up: a shaft in two spring-loaded bearing blocks that slide in the side frames."""

import cmath
import math

import shapely

from linkcad.geometry.components.bought import flange_bearing
from linkcad.geometry.components.holes import BLOCK_WALL, FLOAT, bearing_pocket, free_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import Distance, Radius
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle, rectangle
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES
from linkcad.model.joints import Shaft, Spring
from linkcad.mounting.frames.frame_builder import FRONT_FRAME, REAR_FRAME, FrameBuilder, Pad
from linkcad.mounting.hardware.springs import MountedSpring, coil_height, coils, put_post
from linkcad.mounting.shafts.shafts import MountedShaft, bearing_of
from linkcad.mounting.shafts.straddle import put_straddle_mounted
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.bearings import Bearing
from linkcad.standards.flange_units import FlangeUnit
from linkcad.standards.materials import BRONZE

FLANGE = 3.0  # thickness and projection of the flange that keeps a block in its window, mm
_CORNER = 3.0  # radius of a window's corners
_LIP = 2.5  # thickness of the shoulder behind the bearing, mm
_WINDOW_RIM = 8.0  # plate left around a block's window, mm
ANODISED = Message("Hard-anodise the take-up's window and 10 mm round it, 50 µm thick. Its size applies after that.")


def outboard_reach(spring: Spring) -> float:
    """How far the take-up stands out from the frame's outer face, in mm.

    A block's bearing is never wider than its spring's coils or 20 mm, whichever is more.
    """
    return coil_height(spring) + max(spring.room / 2, 10 + FLOAT + _LIP)


def _half_block(bearing: Bearing) -> float:
    """The distance from a block's axis to its guided sides and to its back."""
    return round_up(bearing.diameter / 2 + BLOCK_WALL - 0.5)


def clear_of_flange_unit(seat: Seat, unit: FlangeUnit, *, beside: float) -> float:
    """How far ahead of a flange bearing a block's axis must be, so that the flange does not overhang the block.

    The block slides along a line at the distance `beside` from the bearing's axis. The result is 0 if it passes freely.
    """
    half = _half_block(bearing_of(seat))
    lane = shapely.box(0, beside - half, unit.length, beside + half)
    overhang = flange_bearing(unit).blank.polygon.intersection(lane)
    return 0.0 if overhang.is_empty else overhang.bounds[2] + half


def put_take_up(site: FrameBuilder, joint: Shaft, spring: Spring) -> tuple[MountedShaft, MountedSpring]:
    """Mount a shaft in two blocks, each sliding along x in a window of a side frame and pulled by a spring outside it.

    Each block reaches outward to hold its bearing on the spring's line of action, so that no moment tilts it.
    """
    layout, bearing, thickness, post = site.layout, bearing_of(joint.seat), site.thickness, spring.post
    hook, anchor, height = site.module.locate(spring.hook), spring.anchor.at, coil_height(spring)
    half, way = _half_block(bearing), 1 if anchor.real > spring.travel[0] else -1
    material = site.material if site.surroundings.washdown else BRONZE  # A plastic block would creep from its post.
    low, high = -half * (1 + 1j), complex(hook.centre.real + post / 2 + 4, half)
    boss = round(height + bearing.width / 2 + FLOAT + _LIP, 6)
    lip, guided = 1j * FLANGE, round(boss + thickness + FLOAT, 6)
    block = Part(
        f"{joint.label}_block",
        (
            Slab(circle(2 * half - 1), 0, boss),
            Slab(rectangle(low, high), boss, guided),
            Slab(rectangle(low - lip, high + lip), guided, guided + FLANGE),
        ),
        (*bearing_pocket(bearing, 0j, _LIP + FLOAT + bearing.width), free_hole(post, hook.centre)),
        material,
        dimensions=(
            Distance(low, complex(low.real, half), fit="f8", centres="sides"),
            Distance(high.conjugate() - lip, high + lip),
            Distance(low - lip, high.conjugate() - lip),
            Distance(low - lip, 0j, 1),
        ),
    )
    posts = []
    for side, face, flipped in zip(SIDES, (site.floor, site.ceiling), (False, True), strict=True):
        inward = Place(hook.body, z=face, flipped=flipped).then(z=-thickness)
        outward = Place(at=anchor, z=inward.z, flipped=not flipped)
        layout.add(block, inward.then(z=-boss), role=f"{joint.name}/{side}/block")
        posts += [
            put_post(
                layout,
                spring,
                "spring_post",
                place,
                plate=thickness,
                role=f"{spring.name}/{side}/{end}",
                overhang=height,
                material=site.material,
                holder=holder,
            )
            for end, place, holder in (
                ("hook", inward.then(hook.centre, flipped=True), material),
                ("anchor", outward, site.frame_material),
            )
        ]
        layout.add(
            coils(site.module, spring, spring.room),
            outward.then(z=height, turn=math.pi if way > 0 else 0.0),
            role=f"{spring.name}/{side}",
        )
    for frame in (REAR_FRAME, FRONT_FRAME):
        layout.contact(block.name, frame)

    left, right = sorted((spring.travel[0] + way * (low.real - 1), spring.travel[1] + way * high.real))
    near = complex(round_down(left - _CORNER), anchor.imag - half)
    far = complex(round_up(right + _CORNER), anchor.imag + half)
    if site.frame_material.is_metal and not site.frame_material.is_steel:
        site.frame_notes.append((near, ANODISED))
    centre = far - _CORNER * (1 + 1j)
    site.cut_both(Cut(rectangle(near, far, _CORNER), finish=1.6), free_hole(post, anchor))
    site.dimensions += [
        Distance(complex(far.real - _CORNER, near.imag), far - _CORNER, fit="H8"),
        Distance(near + 1j * _CORNER, complex(far.real, near.imag + _CORNER)),
        Distance(0j, far - 1j * _CORNER, 1),
        Distance(0j, far - _CORNER, 1j, 0.1),
        Radius(centre, centre + cmath.rect(_CORNER, 0.9), 4),
    ]
    start, end = complex(near.real, anchor.imag), complex(far.real, anchor.imag)
    site.pads += [Pad(start + half / 2, end - half / 2, half + FLANGE + _WINDOW_RIM), Pad(anchor, anchor, 1.5 * post)]
    back, ahead = (start, end)[::way]
    site.pads.append(Pad(ahead, anchor, _WINDOW_RIM))
    site.outboard.append(Pad(back + way * half, anchor, max(half, spring.room / 2)))
    lines = site.floor - thickness - height, site.ceiling + thickness + height
    faces = lines[0] + bearing.width / 2, lines[1] - bearing.width / 2
    shaft = put_straddle_mounted(layout, site.module, joint, faces, Place(hook.body), site.material)
    return shaft, MountedSpring(posts=tuple(posts), lines=lines)
