"""The parts of a dwell conveyor, stacked in depth.

From the rear frame, whose inner face is z = 0: crank, coupler, rocker, the two chains, the second arm, front frame.
The crank is overhung, since the coupler passes over its axis.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.bought import ball_bearing
from linkcad.geometry.frames import Box, frame_plate, mounting_holes, put_spacers, spacer_diameter, turned_over
from linkcad.geometry.links import Eye, lever, link_gap, pin_eye, plain_link, put_coupler, put_pin
from linkcad.geometry.part import Cut
from linkcad.geometry.shafts import bearing_pocket, housing_reach, overhung_shaft, shaft_between
from linkcad.geometry.sprocket import sprocket_part
from linkcad.solver.arrays import TURN, Floats, round_up
from linkcad.solver.conveyor.machine import Conveyor
from linkcad.standards.fasteners import screw_near
from linkcad.standards.materials import stock_size


@dataclass(frozen=True)
class _Heights:
    """Pairs are the rear and the front face. For hubs these are the outer faces; for plates, the inner ones."""

    crank: tuple[float, float]
    gap: float
    arm_thickness: float
    arms: tuple[float, float]
    sprockets: tuple[float, float]
    frames: tuple[float, float]


def _heights(machine: Conveyor) -> _Heights:
    shaft, teeth, pin = machine.shaft, machine.sprocket.teeth, machine.pin
    gap = link_gap(pin, machine.crank_shaft)
    crank_top = gap + max(machine.crank_shaft.hub_length, machine.link_thickness)
    rocker = crank_top + 2 * gap + machine.link_thickness
    thickness = stock_size(max(shaft.bearing.width + 2, machine.link_thickness))
    beside = max(shaft.hub_length, thickness + shaft.ring.end_length, thickness + pin.ring.end_length)
    inset = round_up(beside + 3 + (teeth.chain.overall_width - teeth.overall_width) / 2)
    far_sprocket = rocker + inset + round(machine.width + teeth.overall_width, 1)
    front = far_sprocket + inset + round_up(shaft.ring.end_length + 2)
    arms = rocker, far_sprocket + inset
    return _Heights((gap, crank_top), gap, thickness, arms, (rocker + inset, far_sprocket), (0, front))


def conveyor_assembly(machine: Conveyor) -> Assembly:
    layout, heights = Layout(), _heights(machine)
    _put_linkage(layout, machine, heights)
    _put_sprockets(layout, machine, heights)
    _put_frames(layout, machine, heights)
    return layout.close(lambda angle: _poses(machine, angle))


def _put_linkage(layout: Layout, machine: Conveyor, heights: _Heights) -> None:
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


def _put_sprockets(layout: Layout, machine: Conveyor, heights: _Heights) -> None:
    within_arms = heights.arms[0] + heights.arm_thickness, heights.arms[1] - heights.arm_thickness
    for name, faces, bodies in (
        ("deflector", within_arms, ("deflector",)),
        ("support", heights.frames, ("first_support", "second_support")),
    ):
        sprocket = sprocket_part(f"{name}_sprocket", machine.sprocket, machine.material)
        for body in bodies:
            layout.add(sprocket, Place(body, z=heights.sprockets[0]), Place(body, z=heights.sprockets[1], flipped=True))
        steps = shaft_between(machine.shaft, faces, heights.sprockets, machine.sprocket.hub_length)
        steps.put(layout, f"{name}_shaft", machine.material, *(Place(body) for body in bodies))


def _put_frames(layout: Layout, machine: Conveyor, heights: _Heights) -> None:
    loop, shaft, thickness = machine.linkage.loop, machine.shaft, machine.frame_thickness
    materials = machine.material, machine.frame_material
    housing = overhung_shaft(
        layout, "crank", machine.crank_shaft, materials, Place(), Place("crank"), thickness, heights.crank
    )
    shared: list[Cut] = []
    for centre in (complex(loop.ground), loop.first_support, loop.second_support):
        shared += bearing_pocket(shaft.bearing, centre, thickness)
        faces = Place(at=centre, z=heights.frames[0], flipped=True), Place(at=centre, z=heights.frames[1])
        layout.add(ball_bearing(shaft.bearing), *faces)

    # Spacers stand at the corners of everything that moves, and no higher than the supports: below the working run.
    screw = screw_near(0.4 * shaft.seat)
    post = spacer_diameter(screw)
    around = Box.around(
        (np.concatenate(machine.linkage.fourbar.pins(np.linspace(0, TURN, 73))), machine.pin.boss_diameter / 2),
        (0j, housing_reach(machine.crank_shaft)),
        (loop.second_support, machine.sprocket.teeth.tip_diameter / 2 + machine.sprocket.teeth.chain.pitch),
    ).grown(post / 2 + 3)
    posts = Box(around.low, complex(around.high.real, round(loop.first_support.imag - post / 2)))
    shared += put_spacers(layout, posts.corners, screw, heights.frames, thickness, machine.frame_material)
    shared += mounting_holes(screw, (posts.low + 3 * post, posts.corners[1] - 3 * post))
    rim = round_up(loop.first_support.imag + shaft.bearing.diameter / 2 + shaft.wall)
    edge = posts.grown(post)
    box = Box(edge.low, complex(edge.high.real, max(rim, edge.high.imag)))
    rear = frame_plate("rear_frame", box, post, thickness, [*shared, *housing], machine.frame_material)
    layout.add(rear, Place(z=-thickness))
    front_box, front_cuts = turned_over(box, shared)
    front = frame_plate("front_frame", front_box, post, thickness, front_cuts, machine.frame_material)
    layout.add(front, Place(z=heights.frames[1] + thickness, flipped=True))


def _poses(machine: Conveyor, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
    linkage, loop, teeth = machine.linkage, machine.linkage.loop, machine.sprocket.teeth
    motion, arm_angle = linkage.fourbar.motion(-angle), linkage.arm_angle(angle)
    fall, _, straight, _ = loop.strands(arm_angle)
    per_length = TURN / (teeth.count * teeth.chain.pitch)
    travel = linkage.travel(angle)
    at_deflector = travel - loop.radius * fall - straight
    return {
        "crank": (0, math.pi - angle),
        "coupler": (motion.crank_pin, motion.coupler_angle),
        "rocker": (loop.ground, arm_angle),
        "first_support": (loop.first_support, math.pi / 2 - travel * per_length),
        "deflector": (loop.deflector(arm_angle), -math.pi / 2 - fall + at_deflector * per_length),
        "second_support": (loop.second_support, math.pi / 2 - loop.step * angle / TURN * per_length),
    }
