"""The parts of a cam with its follower. The base's upper face is z = 0; a roller hangs from a follower above the cam."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.arcfit import cam_wall, closed_curve
from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.frames import Box, base_plate
from linkcad.geometry.links import Eye, lever
from linkcad.geometry.outline import Outline, Pen, circle, mirror_back
from linkcad.geometry.part import Cut, Datum, Dimension, Distance, Part, Profile, Radius, Slab
from linkcad.geometry.rollers import head_room, put_roller
from linkcad.geometry.shafts import fitted_hole, housing_diameter, housing_reach, keyed_bore, overhung_shaft
from linkcad.geometry.slides import Guide, extension_spring, put_guide, put_post
from linkcad.solver.arrays import Floats, Points, round_up, unit
from linkcad.solver.cam.follower import Slide, Swing, pitch_curve
from linkcad.solver.cam.machine import Cam
from linkcad.standards.materials import stock_size

GAP = 1.5  # from the cam to a follower above it


@dataclass(frozen=True)
class _Follower:
    """What a follower asks of the base, and where its spring hooks on: to the frame, and to the follower's body."""

    cuts: list[Cut]
    footprint: list[tuple[ArrayLike, float]]
    hooks: tuple[complex, complex]
    hook_height: float


def cam_part(cam: Cam) -> Part:
    pitch, shaft = pitch_curve(cam.lift, cam.path), cam.shaft
    cuts, thickness = [keyed_bore(shaft.seat)], cam.width
    data = [Datum("Base radius", "Rb", cam.base_radius)]
    if cam.roller is None:
        outline = _flat_envelope(cam)
        profile = Profile("Radius of the surface", lambda angle: _flat_contact(cam, angle)[0])
    else:
        profile = Profile("Radius of the roller's centre", lambda angle: pitch.trace(angle)[0])
        data.append(Datum("Roller diameter", "", cam.roller.diameter))
        outline = cam_wall(pitch, -cam.roller.diameter / 2)
        if cam.groove_clearance is not None:
            half, depth = (cam.roller.diameter + cam.groove_clearance) / 2, cam.width + head_room(cam.roller)
            outer, rim = cam_wall(pitch, half), max(4, 0.3 * cam.roller.diameter)
            thickness = stock_size(depth + rim)
            cuts.append(Cut(outer, thickness - depth, island=cam_wall(pitch, -half), finish=0.8))
            outline = circle(2 * round_up(float(np.abs(outer.points()).max()) + rim))
            data.append(Datum("Groove width", "", 2 * half, deviations=(0.03, 0.0)))
    slabs = [Slab(outline, 0, thickness, finish=0.8 if cam.groove_clearance is None else None)]
    if shaft.hub_length > thickness:
        slabs.append(Slab(circle(shaft.hub_diameter), thickness, shaft.hub_length))
    notes = ("Angles run anticlockwise from the keyway. The cam turns clockwise.",)
    return Part(
        "cam",
        tuple(slabs),
        tuple(cuts),
        cam.material,
        plate=True,
        hardened="Working face",
        data=tuple(data),
        notes=notes,
        profile=profile,
    )


def _flat_contact(cam: Cam, angle: Floats) -> tuple[Points, Points]:
    return (cam.base_radius + cam.lift.at(angle, 0) + 1j * cam.lift.at(angle, 1)) * unit(angle), 1j * unit(angle)


def _flat_envelope(cam: Cam) -> Outline:
    return closed_curve(lambda angle: _flat_contact(cam, angle), cam.lift.joints)


def cam_assembly(cam: Cam) -> Assembly:
    layout, part, materials = Layout(), cam_part(cam), (cam.material, cam.frame_material)
    layout.add(part, Place("cam", z=_lifted(cam)))
    across = cmath.phase(cam.path.pivot) if isinstance(cam.path, Swing) else 0
    cuts = overhung_shaft(
        layout,
        "cam",
        cam.shaft,
        materials,
        Place(turn=across),
        Place("cam"),
        cam.frame_thickness,
        (_lifted(cam), _lifted(cam) + part.top),
    )
    reach, face = float(np.abs(part.blank.points()).max()), _lifted(cam) + part.slabs[0].top
    if isinstance(cam.path, Swing):
        follower = _put_arm(layout, cam, cam.path, face)
    else:
        follower = _put_bar(layout, cam, cam.path, face, reach)
    layout.contact("cam", "roller" if cam.roller else "follower")
    layout.contact("follower", "guide")
    box = Box.around((0j, max(reach, housing_reach(cam.shaft))), *follower.footprint).grown(cam.shaft.screw.diameter)
    base = base_plate(box, cam.shaft.screw, cam.frame_thickness, [*cuts, *follower.cuts], cam.frame_material)
    layout.add(base, Place(z=-cam.frame_thickness))

    def poses(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        lift = cam.lift.at(angle, 0)
        origin, turn = (
            (cam.path.pivot, cmath.phase(cam.path.arm) + lift)
            if isinstance(cam.path, Swing)
            else (cam.path.point(lift), 0 * lift)
        )
        span = origin + unit(turn) * follower.hooks[1] - follower.hooks[0]
        return {"cam": (0, -angle), "follower": (origin, turn), "spring": (follower.hooks[0], np.angle(span))}

    if cam.groove_clearance is None:
        origin, turn = poses(np.linspace(0, math.tau, 361))["follower"]
        lengths = np.abs(np.asarray(origin) + unit(turn) * follower.hooks[1] - follower.hooks[0])
        spring = extension_spring(2 * _post(cam), _post(cam), float(lengths.min()), float(lengths.max()))
        layout.add(spring, Place("spring", z=follower.hook_height))
    return layout.close(poses)


def _lifted(cam: Cam) -> float:
    """From the base to the cam. Beside a disc, the head of the roller's stud hangs into this space."""
    return max(3, head_room(cam.roller) + 1 if cam.roller else 0)


def _size(cam: Cam) -> float:
    """The width of the follower."""
    return round_up(max(10, cam.roller.diameter if cam.roller else 1.6 * cam.width), 2)


def _post(cam: Cam) -> float:
    return float(max(4, round(0.25 * _size(cam))))


def _put_bar(layout: Layout, cam: Cam, path: Slide, face: float, reach: float) -> _Follower:
    """The bar's origin is the roller's centre, or the middle of the flat face."""
    width, post, stroke, sprung = _size(cam), _post(cam), cam.lift.stroke, cam.groove_clearance is None
    half = width / 2
    thickness, bottom = (stock_size(0.6 * width), face + GAP) if cam.roller else (cam.width, _lifted(cam))
    head = round_up(0.6 * width)
    start = round_up(
        max(reach, housing_diameter(cam.shaft) / 2, path.start.real + stroke + (0 if cam.roller else head)) + 3
    )
    if cam.roller:
        start = max(start, round_up(path.start.real + stroke + half + 2))
    guide = Guide(
        round_up(max(1.5 * (start - path.start.real), 2 * stroke, 3 * width)), width, bottom, bottom + thickness
    )
    hook = round_up(start + guide.length - path.start.real + post + 3)
    output, end = hook + width, hook + width + half
    cuts = [fitted_hole(round(0.4 * width), output), *[fitted_hole(post, hook)] * sprung]
    dimensions: list[Dimension] = [Distance(end - 1j * half, end + 1j * half, fit="f7"), Distance(0j, complex(end), 1)]
    if cam.roller:
        pen = Pen(-half).around(0, -1j * half)
        cuts.append(fitted_hole(cam.roller.seat))
        dimensions.append(Radius(0j, -half))
        hanging = Place("follower", z=bottom, flipped=True)
        put_roller(layout, "roller", cam.roller, cam.material, hanging, (cam.roller.seat, thickness), GAP + cam.width)
    else:
        wide = 0.5j * max(cam.face_width, width + 4)
        pen = Pen(0).to(-wide).to(head - wide).to(head - 1j * half)
        dimensions += [Distance(-wide, wide), Distance(wide, head + wide)]
    pen.to(end - 1j * half)
    lower = list(pen.segments)
    outline = pen.to(end + 1j * half).follow(mirror_back(lower)).close()
    slab = Slab(outline, 0, thickness, finish=1.6)
    bar = Part(
        "follower",
        (slab,),
        tuple(cuts),
        cam.material,
        plate=True,
        hardened="" if cam.roller else "Working face",
        dimensions=tuple(dimensions),
    )
    layout.add(bar, Place("follower", z=bottom))

    at, anchor = Place(at=complex(start, path.start.imag)), complex(post + 2)
    holes = put_guide(layout, guide, at, cam.frame_thickness, cam.frame_material, *[fitted_hole(post, anchor)] * sprung)
    cover = guide.top + 0.1 + guide.cover
    height = cover + post + 2
    if sprung:
        put_post(layout, "spring_anchor", post, cam.material, at.then(anchor, cover), guide.cover - 0.5, height - cover)
        put_post(
            layout, "spring_post", post, cam.material, Place("follower", hook, guide.top), thickness, height - guide.top
        )
    corners = at.at + np.array([0, guide.length]) + 1j * guide.half_width * np.array([[-1], [1]])
    return _Follower(holes, [(corners, 3)], (at.at + anchor, complex(hook)), height)


def _put_arm(layout: Layout, cam: Cam, path: Swing, face: float) -> _Follower:
    """The arm's roller is on +x of its body. A spring pulls on a tail opposite, clear of the cam."""
    assert cam.roller
    shaft, post, length, sprung = cam.shaft, _post(cam), abs(path.arm), cam.groove_clearance is None
    tail = -round_up(max(0.35 * length, shaft.hub_diameter / 2 + 2 * post + 2))
    eyes = [Eye(complex(length), _size(cam) / 2, (fitted_hole(cam.roller.seat, length),), 0)]
    eyes += [Eye(complex(tail), post + 2, (fitted_hole(post, tail),), post)] * sprung
    arm, bottom = lever("follower", shaft, eyes, stock_size(0.6 * _size(cam)), cam.material), face + GAP
    layout.add(arm.part, Place("follower", z=bottom))
    hanging = Place("follower", complex(length), bottom, flipped=True)
    put_roller(layout, "roller", cam.roller, cam.material, hanging, (cam.roller.seat, arm.thickness), GAP + cam.width)
    fixed, materials = Place(at=path.pivot, turn=cmath.phase(path.pivot)), (cam.material, cam.frame_material)
    cuts = overhung_shaft(
        layout, "arm", shaft, materials, fixed, Place("follower"), cam.frame_thickness, (bottom, bottom + arm.part.top)
    )

    middle = path.arm / length * cmath.exp(0.5j * cam.lift.stroke)
    far = path.pivot + middle * (
        tail + 1j * max(3 * -tail * cam.lift.stroke + 6 * post, housing_reach(shaft) + 2 * post)
    )
    anchor, height = complex(round(far.real), round(far.imag)), bottom + arm.part.top + shaft.ring.end_length + post + 1
    footprint: list[tuple[ArrayLike, float]] = [(path.pivot, housing_reach(shaft))]
    if sprung:
        web = bottom + arm.thickness
        put_post(layout, "spring_anchor", post, cam.material, Place(at=anchor), cam.frame_thickness, height)
        put_post(
            layout,
            "spring_post",
            post,
            cam.material,
            Place("follower", complex(tail), web),
            arm.thickness,
            height - web,
        )
        cuts.append(fitted_hole(post, anchor))
        footprint.append((anchor, post))
    return _Follower(cuts, footprint, (anchor, complex(tail)), height)
