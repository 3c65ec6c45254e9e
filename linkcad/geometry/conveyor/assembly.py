"""A whole conveyor. The crank is overhung, since the coupler passes over its axis."""

import cmath
import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.assembly import Assembly, Flexible, Layout, Place
from linkcad.geometry.bought import ball_bearing
from linkcad.geometry.chain import chain_part
from linkcad.geometry.conveyor.heights import Heights, stack
from linkcad.geometry.conveyor.take_up import FLANGE, put_guides, put_take_up
from linkcad.geometry.frames import Box, frame_plate, mounting_holes, put_spacers, spacer_diameter, turned_over
from linkcad.geometry.links import Eye, lever, pin_eye, plain_link, put_coupler, put_pin
from linkcad.geometry.part import mirrored
from linkcad.geometry.shafts import FLOAT, bearing_pocket, housing_reach, overhung_shaft, shaft_between
from linkcad.geometry.sprocket import sprocket_part
from linkcad.solver.arrays import TURN, Floats, round_up
from linkcad.solver.conveyor.machine import Conveyor
from linkcad.standards.fasteners import screw_near

SUPPORTS = ("first_support", "second_support", "head_support")


def conveyor_assembly(machine: Conveyor) -> Assembly:
    layout, heights = Layout(), stack(machine)
    _put_linkage(layout, machine, heights)
    _put_sprockets(layout, machine, heights)
    _put_frames(layout, machine, heights)
    teeth = machine.sprocket.teeth
    chain = Flexible(
        "chain",
        machine.circuit.rollers,
        lambda rollers: chain_part(teeth.chain, rollers),
        teeth.chain.plate_height,
        teeth.chain.pitch,
    )
    middles = heights.sprockets[0] + teeth.width / 2, heights.sprockets[1] - teeth.overall_width + teeth.width / 2
    layout.add(chain.at(0), *(Place("chain", z=z) for z in middles))
    layout.notes.append(
        (
            "Couple the shafts without slip: {} turns of the crank to one of the drive, both clockwise.",
            machine.circuit.ratio,
        )
    )
    return replace(
        layout.close(partial(_link_poses, machine)), flexible=(chain,), costly_motion=partial(_wheel_poses, machine)
    )


def _put_linkage(layout: Layout, machine: Conveyor, heights: Heights) -> None:
    linkage, shaft, pin, material = machine.linkage, machine.shaft, machine.pin, machine.material
    thickness, gap = machine.link_thickness, heights.gap
    # The crank's body points away from its pin, so that the keyway does not weaken the web between the bores.
    crank = lever("crank", machine.crank_shaft, [pin_eye(pin, -complex(linkage.crank))], thickness, material)
    layout.add(crank.part, Place("crank", z=heights.crank[1], flipped=True))
    crank_pin = Place("crank", -complex(linkage.crank), heights.crank[1])
    put_pin(layout, "crank_pin", pin, material, crank_pin, crank.thickness, gap, thickness)

    coupler = plain_link("coupler", float(linkage.coupler), pin, thickness, material)
    put_coupler(layout, coupler, pin, Place("coupler", z=heights.crank[1] + gap), 0j, complex(linkage.coupler))

    tip, driven = complex(linkage.loop.arm), cmath.rect(float(linkage.rocker), -float(linkage.bend))
    pocket = bearing_pocket(shaft.bearing, tip, heights.arm_thickness)
    eye = Eye(tip, shaft.bearing.diameter / 2 + shaft.wall, pocket, 0)
    rocker = lever("rocker", shaft, [eye, pin_eye(pin, driven)], heights.arm_thickness, material)
    arm = lever("rocker_arm", shaft, [eye], heights.arm_thickness, material)
    for link, place in (
        (rocker, Place("rocker", z=heights.arms[0])),
        (arm, Place("rocker", z=heights.arms[1], flipped=True)),
    ):
        layout.add(link.part, place)
        layout.add(ball_bearing(shaft.bearing), place.then(tip, heights.arm_thickness - shaft.bearing.width))
    rocker_pin = Place("rocker", driven, heights.arms[0], flipped=True)
    put_pin(layout, "rocker_pin", pin, material, rocker_pin, rocker.thickness, gap, thickness)
    shaft_between(shaft, heights.frames, heights.arms, rocker.part.top).put(
        layout, "rocker_shaft", material, Place("rocker")
    )


def _put_sprockets(layout: Layout, machine: Conveyor, heights: Heights) -> None:
    def within(faces: tuple[float, float], inset: float) -> tuple[float, float]:
        return faces[0] + inset, faces[1] - inset

    for name, wheel, faces, bodies in (
        ("deflector", machine.sprocket, within(heights.arms, heights.arm_thickness), ("deflector",)),
        ("support", machine.sprocket, heights.frames, SUPPORTS),
        ("tail", machine.sprocket, heights.frames, ("tail",)),
        ("take_up", machine.sprocket, within(heights.frames, FLANGE + FLOAT), ("take_up",)),
        ("drive", machine.drive_sprocket, heights.frames, ("drive",)),
    ):
        sprocket = sprocket_part(f"{name}_sprocket", wheel, machine.material)
        for body in bodies:
            layout.add(sprocket, Place(body, z=heights.sprockets[0]), Place(body, z=heights.sprockets[1], flipped=True))
        driven_end = -machine.frame_thickness - 2 if name == "drive" else None
        steps = shaft_between(machine.shaft, faces, heights.sprockets, wheel.hub_length, driven_end)
        steps.put(
            layout,
            f"{'support' if name == 'tail' else name}_shaft",
            machine.material,
            *(Place(body) for body in bodies),
        )
        layout.contact("chain", sprocket.name)


def _put_frames(layout: Layout, machine: Conveyor, heights: Heights) -> None:
    loop, shaft, thickness, circuit = machine.linkage.loop, machine.shaft, machine.frame_thickness, machine.circuit
    materials = machine.material, machine.frame_material
    housing = overhung_shaft(
        layout, "crank", machine.crank_shaft, materials, Place(), Place("crank"), thickness, heights.crank
    )
    shared, sizes = put_take_up(layout, machine, heights)
    shared += put_guides(layout, machine, heights)
    for centre in (
        complex(loop.ground),
        loop.first_support,
        loop.second_support,
        circuit.tail,
        circuit.drive,
        circuit.head,
    ):
        shared += bearing_pocket(shaft.bearing, centre, thickness)
        faces = Place(at=centre, z=heights.frames[0], flipped=True), Place(at=centre, z=heights.frames[1])
        layout.add(ball_bearing(shaft.bearing), *faces)

    # Spacers stand around everything that moves, and no higher than the supports: below the working run.
    screw, pitch = screw_near(0.4 * shaft.seat), circuit.pitch
    post = spacer_diameter(screw)
    around = Box.around(
        (np.concatenate(machine.linkage.fourbar.pins(np.linspace(0, -TURN, 73))), machine.pin.boss_diameter / 2),
        (0j, housing_reach(machine.crank_shaft)),
        ([loop.second_support, circuit.tail, circuit.head], loop.radius + pitch),
        (circuit.drive, circuit.drive_radius + pitch),
    ).grown(post / 2 + 3)
    posts = Box(around.low, complex(around.high.real, round(loop.first_support.imag - post / 2)))
    span = posts.corners[1] - posts.low
    between = [
        posts.low + round(share * span.real)
        for share in np.linspace(0, 1, math.ceil(span.real / (6 * loop.step)) + 1)[1:-1]
    ]
    shared += put_spacers(layout, [*posts.corners, *between], screw, heights.frames, thickness, machine.frame_material)
    shared += mounting_holes(screw, (posts.low + 3 * post, posts.corners[1] - 3 * post))
    rim = round_up(loop.first_support.imag + shaft.bearing.diameter / 2 + shaft.wall)
    edge = posts.grown(post)
    box = Box(edge.low, complex(edge.high.real, max(rim, edge.high.imag)))
    layout.add(
        frame_plate("rear_frame", box, post, thickness, [*shared, *housing], machine.frame_material, *sizes),
        Place(z=-thickness),
    )
    front_box, front_cuts = turned_over(box, shared)
    front = frame_plate(
        "front_frame", front_box, post, thickness, front_cuts, machine.frame_material, *map(mirrored, sizes)
    )
    layout.add(front, Place(z=heights.frames[1] + thickness, flipped=True))


def _link_poses(machine: Conveyor, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
    motion = machine.linkage.fourbar.motion(-angle)
    return {
        "crank": (0, math.pi - angle),
        "coupler": (motion.crank_pin, motion.coupler_angle),
        "rocker": (machine.linkage.loop.ground, machine.linkage.arm_angle(angle)),
        "chain": (0, 0),
    }


def _wheel_poses(machine: Conveyor, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
    """A sprocket has a tooth on +x, so its first gap is half a tooth round."""
    wheels = {name: span.wheel for name, span in machine.circuit.spans(angle).items()}
    poses: dict[str, tuple[ArrayLike, ArrayLike]] = {"take_up_block": (wheels["take_up"].centre, 0)}
    return poses | {name: (wheel.centre, wheel.angle + math.pi / wheel.teeth) for name, wheel in wheels.items()}
