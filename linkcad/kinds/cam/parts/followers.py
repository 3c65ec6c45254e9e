"""The follower of a cam: a bar, a yoke or an arm. It lies above the cam, or between the two discs of a conjugate one."""

import cmath
import math
from dataclasses import dataclass, replace

from linkcad.geometry.components.bars import FILLETS, BarTail, Lug
from linkcad.geometry.components.cam_pair import pair_hub_radius
from linkcad.geometry.components.holes import RUNNING_GAP, free_hole
from linkcad.geometry.components.links import Eye, lever, web_thickness
from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.geometry.components.rollers import SECOND_STUD, eccentric_stud_hole, stud_hole, tapped_stud_hole
from linkcad.geometry.components.tool_faces import ToolFace, tool_face_for, with_tool_note
from linkcad.geometry.part.dimensions import (
    CLOSEST,
    AngleDimension,
    Dimension,
    Distance,
    Radius,
    held_closest,
)
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Pen, slot
from linkcad.kinds.cam.sizes import Cam
from linkcad.kinds.cam.solver import follower as paths
from linkcad.messages.text import Message
from linkcad.model.joints import AnyJoint, Shaft, Slide, Support
from linkcad.model.module import Piece
from linkcad.solver.arrays import floats, round_down, round_up

KNIFE_ANGLE = 60.0  # degrees between its flanks, which then clear the cam up to the pressure angle at which it jams
_YOKE_CORNER = 0.55  # how far a yoke's corners lie beyond the ends of its slot's centre line, in half widths


@dataclass(frozen=True)
class PlacedFollower:
    """The follower, the joint that holds it in the frame, and where its spring is anchored."""

    piece: Piece
    joint: AnyJoint
    anchor: complex
    load_at: complex = 0j  # where a bar's tool face carries the moved mass


def bar_follower(cam: Cam, path: paths.TranslatingPath, *, reach: float, level: float, tooled: bool) -> PlacedFollower:
    """A translating follower. Its origin is the roller's centre, the knife-edge, or the middle of the flat face.

    `reach` is the cam's greatest radius, and `level` the z of the lower face of a bar that has a roller.
    """
    width, post, stroke, lowest = cam.follower_width, cam.post, cam.lift.stroke, path.start.real
    half = width / 2
    head = round_up(0.6 * width) if cam.follower.flat else half / math.tan(math.radians(KNIFE_ANGLE / 2))
    thickness, bottom = cam.width, 0.0
    if cam.roller:
        thickness, bottom = _thickness(cam), level
    # The guide starts clear of the cam, of its shaft's housing, and of the bar's head at full lift.
    reach = max(reach, cam.seat.housing_diameter / 2)
    start = round_up(max(reach + 3, lowest + stroke + (half + 2 if cam.roller else head + 3)))
    length = round_up(max(1.5 * (start - lowest), 2 * stroke, 3 * width))
    hook = round_up(start + cam.spring_stretch * length - lowest + post + 3)
    tool = tool_face_for(width, thickness) if tooled else None
    if cam.rail:
        tail = _tail_on_rail(cam, cam.rail.behind(start - lowest), hook, tool)
    else:
        tail = BarTail(neck=width, clear=hook + round_up(post / 2 + 3), hole=hook + width, tool=tool)

    cuts, faces = tail.cuts(thickness), [Face("sides", 0, thickness, width)]
    at_post = tail.lug.centre if tail.lug else complex(hook)
    if cam.spring:
        cuts.append(free_hole(post, at_post, "post"))
    dimensions = tail.dimensions(round_nose=bool(cam.roller))
    if cam.spec.is_conjugate:
        pen, of_yoke, its_sizes = _yoke(cam, path, thickness)
        cuts, dimensions = [*cuts, *of_yoke], [*dimensions, *its_sizes]
    elif cam.roller:
        pen = Pen(-half).around(0, -1j * half)
        cuts += stud_hole(cam.roller, 0j, mouth=0, back=thickness)
        dimensions.append(Radius(0j, -half))
    elif not cam.follower.flat:
        pen = Pen(0).to(head - 1j * half)
        dimensions.append(AngleDimension(0j, head - 1j * half, head + 1j * half))
        dimensions += [Distance(0j, head + 1j * half, 1)] if tail.lug else []
        faces.append(Face("face", 0, thickness))
    else:
        wide = 0.5j * max(cam.face_width, width + 4)
        pen = Pen(0).to(-wide).to(head - wide).to(head - 1j * half)
        dimensions += [Distance(-wide, wide), Distance(wide, head + wide)]
        dimensions += [Distance(0j, wide)] if tail.lug else []
        faces.append(Face("face", 0, thickness))
    part = Part(
        "follower",
        (Slab(tail.outline(pen), 0, thickness, finish=None if cam.rail and cam.roller else 1.6),),
        tuple(cuts),
        cam.material,
        plate=True,
        hardened=None if cam.roller else Message("Working face"),
        faces=tuple(faces),
        dimensions=tuple(dimensions),
    )
    piece = Piece(tail.finished(part, cam.process), Place("follower", z=bottom))
    guided = tail.rail.covered if tail.rail else (start - lowest - stroke, start + length - lowest)
    sizes = (cam.roller.size if cam.roller else "width",)
    joint = Slide(name="follower", slider=piece["sides"], guided=guided, sizes=sizes, rail=tail.rail)
    anchor = complex(start + post + 2, path.start.imag + at_post.imag)
    return PlacedFollower(piece, joint, anchor=anchor, load_at=tail.output if tool else 0)


def _thickness(cam: Cam) -> float:
    """The thickness of a follower with a roller. Between two discs it takes a whole stud with its nut."""
    assert cam.roller
    return cam.roller.shank if cam.spec.is_conjugate else cam.roller.holder(cam.process.plate(0.6 * cam.follower_width))


def second_stud(cam: Cam) -> tuple[complex, complex]:
    """The hole of a conjugate cam's eccentric stud, and the throw from there to its roller, with the first roller at +x.

    A bar's origin is the first roller's centre. The throw lies across the roller's path.
    """
    assert cam.roller and cam.roller.follower
    first, second = cam.follower.paths(cam.path)
    if isinstance(first, paths.OscillatingPath) and isinstance(second, paths.OscillatingPath):
        centre = second.arm / first.arm * abs(first.arm)
        throw = cam.roller.follower.collar.throw * centre / abs(centre)
    else:
        centre, throw = (
            complex((second.point(floats([0])) - first.point(floats([0])))[0]),
            1j * cam.roller.follower.collar.throw,
        )
    return centre - throw, throw


def _opposed_holes(cam: Cam, first: complex, thickness: float) -> tuple[Cut, ...]:
    """The holes for the first roller's stud, which enters from above, and for the eccentric one, from below."""
    assert cam.roller
    fixed = tapped_stud_hole(cam.roller, first, mouth=thickness, end=0, name="stud")
    return *fixed, *eccentric_stud_hole(cam.roller, second_stud(cam)[0], mouth=0, back=thickness)


def _yoke(cam: Cam, path: paths.TranslatingPath, thickness: float) -> tuple[Pen, list[Cut], list[Dimension]]:
    """The nose, the cuts and the dimensions of a bar that reaches round the cams' hub to its second roller.

    Each wall beside the slot is half as wide as the bar, which is then the weaker in bending.
    """
    half = cam.follower_width / 2
    far = round_down(second_stud(cam)[0].real - half)
    inner = round_up(pair_hub_radius(cam.seat) + RUNNING_GAP + abs(path.start.imag), 0.5)
    ends, outer = (round_down(-path.start.real - cam.lift.stroke, 0.5), round_up(-path.start.real, 0.5)), inner + half
    left, right = round_down(ends[0] - _YOKE_CORNER * outer), round_up(ends[1] + _YOKE_CORNER * outer)
    corners = complex(far, -half), complex(left, -outer), complex(right, -outer), complex(half, -half)
    pen = Pen(far)
    for corner in corners:
        pen.to(corner)
    # The bar's own dimensions give its width in a guide.
    across = (*corners[:2], complex(ends[0], -inner), *corners[3:] * bool(cam.rail))
    dimensions: list[Dimension] = [Distance(0j, at, 1) for at in (*corners, *map(complex, ends))]
    dimensions += [Distance(at, at.conjugate()) for at in across]
    opening = Cut(slot(complex(ends[0]), complex(ends[1]), 2 * inner))
    return pen, [*_opposed_holes(cam, 0j, thickness), opening], dimensions


def _tail_on_rail(cam: Cam, rail: RailGuide, hook: float, tool: ToolFace | None) -> BarTail:
    """The rear of a follower on carriages. Its spring runs beside them, and hooks on a lug at the x of `hook`."""
    width, radius = cam.follower_width, round_up(1.5 * cam.post)
    last = max(rail.seat[1], hook + radius + 2) if cam.spring else rail.seat[1]
    hole = round_up(max(rail.rail_end(cam.lift.stroke) + width / 2, last - width / 2))
    clear = max(rail.seat[1], last - (tool.side if tool else 0))
    tail = BarTail(neck=width, clear=clear, hole=hole, rail=rail, tool=tool)
    if not cam.spring:
        return tail
    beside = round_up(rail.carriage.width / 2) + cam.spring.coils_to_post * cam.post / 2 + RUNNING_GAP
    return replace(tail, lug=Lug(centre=complex(hook, -round_up(max(beside, tail.width / 2 + 1))), radius=radius))


def arm_follower(cam: Cam, path: paths.OscillatingPath, *, level: float, tooled: bool) -> PlacedFollower:
    """An oscillating follower, with its roller on +x of its body.

    A spring pulls on a tail opposite, clear of the cam. The tail ends in the tool face if it is `tooled`, or else, on a
    fixed lever shaft, in the hole for the load.
    """
    assert cam.roller
    seat, post, length = cam.arm_seat, cam.post, abs(path.arm)
    tail = round_up(max(0.35 * length, seat.hub_diameter / 2 + 2 * post + 2))
    thickness = _thickness(cam)
    if cam.process.printed:  # It is 3D-printed on its back, pin up, so that face has no raised hub.
        thickness = seat.hub_over(thickness)
    stud, *_ = stud_hole(cam.roller, complex(length), mouth=0, back=thickness)
    eyes = [Eye(centre=complex(length), radius=cam.follower_width / 2, cuts=(stud,), length="arm_length")]
    if cam.spec.is_conjugate:
        eccentric = eccentric_stud_hole(cam.roller, second_stud(cam)[0], mouth=0, back=thickness)[0]
        eyes.append(Eye(centre=eccentric.centre, radius=cam.follower_width / 2, cuts=(eccentric,)))
    for_post = (free_hole(post, -tail, "post"),) if cam.spring else ()
    for_tool: tuple[Cut, ...] = ()
    if tooled:
        tool, coils = tool_face_for(cam.follower_width, thickness), cam.spring.coils_to_post * post if cam.spring else 0
        tool = tool.at(-round_up(max(tail + coils / 2 + tool.side / 2, seat.housing_diameter / 2 + tool.radius)))
        eyes.append(Eye(centre=complex(tool.centre), radius=tool.radius, cuts=for_post))
        for_tool = tool.cuts
    elif seat.liner:
        hole = round(0.5 * seat.diameter)
        end = complex(-round_up(tail + post + 1.5 * hole))
        eyes.append(Eye(centre=end, radius=max(hole, post + 2), cuts=(free_hole(hole, end), *for_post)))
    elif for_post:
        eyes.append(Eye(centre=complex(-tail), radius=post + 2, cuts=for_post, keep_clear=post))
    part = lever("follower", seat, eyes, thickness, cam.material)
    # A short arm is as thick as its hub, which may be too much for the stud.
    holes = stud_hole(cam.roller, complex(length), mouth=0, back=web_thickness(part))
    holes = _opposed_holes(cam, complex(length), web_thickness(part)) if cam.spec.is_conjugate else holes
    part = replace(part, cuts=(*(cut for cut in part.cuts if cut.name not in ("stud", SECOND_STUD)), *holes, *for_tool))
    if cam.spec.is_conjugate:  # The eccentric stud has little travel to spare.
        part = replace(part, dimensions=held_closest(part.dimensions, stud.centre, eccentric.centre))
        part = replace(part, notes=(*part.notes, FILLETS))  # A cutter cannot reach into the fork's corner.
    piece = Piece(with_tool_note(part, cam.process), Place("follower", z=level))

    # At mid-stroke the spring stands square to the tail, and is three times as long as it stretches.
    spring = max(cam.spring_stretch * (3 * tail * cam.lift.stroke + 6 * post), seat.housing_reach + 2 * post)
    heading = cmath.rect(1, cmath.phase(path.arm) + path.sense * cam.lift.stroke / 2)
    far = path.pivot + heading * complex(-tail, path.sense * spring)
    support = Support.LEVER_SHAFT if seat.liner else Support.BELOW
    joint = Shaft(name="arm_shaft", hubs=(piece["bore"],), seat=seat, support=support, spacing="pivot_distance")
    joint = replace(joint, widest=CLOSEST) if cam.spec.is_conjugate else joint
    return PlacedFollower(piece, joint, anchor=complex(round(far.real), round(far.imag)))
