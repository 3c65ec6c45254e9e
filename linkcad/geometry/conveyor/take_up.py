"""The take-up's bearing blocks and springs, and the guides of the working run."""

import math

import numpy as np

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import ball_bearing
from linkcad.geometry.conveyor.heights import Heights
from linkcad.geometry.frames import Box, frame_plate
from linkcad.geometry.outline import rectangle
from linkcad.geometry.part import Cut, Dimension, Distance, Part, Radius, Slab
from linkcad.geometry.shafts import FLOAT, Turning, bearing_pocket, fitted_hole
from linkcad.geometry.slides import extension_spring, put_post
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.conveyor.machine import Conveyor
from linkcad.standards.materials import BRONZE

FLANGE = 3.0


def put_take_up(layout: Layout, machine: Conveyor, heights: Heights) -> tuple[list[Cut], list[Dimension]]:
    """A block slides in a window of each frame, held in by its flange. Returns the frames' cuts and dimensions."""
    shaft, take_up, thickness = machine.shaft, machine.take_up, machine.frame_thickness
    half, post, y = round_up(shaft.bearing.diameter / 2 + 2.5), take_up.post, machine.circuit.take_up_height
    low, high = -half * (1 + 1j), complex(take_up.hook + post + 2, half)
    body, flange, top = rectangle(low, high), rectangle(low - 3j, high + 3j), thickness + FLOAT + FLANGE
    block = Part(
        "take_up_block",
        (Slab(body, 0, thickness + FLOAT), Slab(flange, thickness + FLOAT, top)),
        (*bearing_pocket(shaft.bearing, 0j, top), fitted_hole(post, take_up.hook)),
        BRONZE,
        dimensions=(
            Distance(low, complex(low.real, half), fit="f7"),
            Distance(high.conjugate() - 3j, high + 3j),
            Distance(low - 3j, high.conjugate() - 3j),
            Distance(low - 3j, 0j, 1),
        ),
    )
    anchor = complex(take_up.anchor, y)
    lengths = [take_up.anchor - x - take_up.hook for x in take_up.travel[::-1]]
    for face, flipped in zip(heights.frames, (False, True), strict=True):
        inward = Place("take_up_block", z=face, flipped=flipped).then(z=-thickness)
        layout.add(block, inward)
        layout.add(ball_bearing(shaft.bearing), inward.then(z=top - shaft.bearing.width))
        outward = Place(at=anchor, z=inward.z, flipped=not flipped)
        put_post(
            layout,
            "spring_post",
            post,
            machine.material,
            inward.then(complex(take_up.hook), flipped=True),
            thickness,
            post + 2,
        )
        put_post(layout, "spring_post", post, machine.material, outward, thickness, post + 2)
        layout.add(extension_spring(2 * post, post, *lengths), outward.then(z=post + 2, turn=math.pi))
    for frame in ("rear_frame", "front_frame"):
        layout.contact("take_up_block", frame)

    corner = 3.0
    near = complex(round_down(take_up.travel[0] + low.real - corner - 1), y - half)
    far = complex(round_up(take_up.travel[1] + take_up.wear + high.real + corner), y + half)
    centre = far - corner * (1 + 1j)
    return [Cut(rectangle(near, far, corner), finish=1.6), fitted_hole(post, anchor)], [
        Distance(complex(far.real - corner, near.imag), far - corner, fit="H8"),
        Distance(near + 1j * corner, complex(far.real, near.imag + corner)),
        Distance(0j, far - 1j * corner, 1),
        Distance(0j, far - corner, 1j, 0.1),
        Radius(centre, centre + corner * (0.6 + 0.8j), 4),
    ]


def put_guides(layout: Layout, machine: Conveyor, heights: Heights) -> list[Cut]:
    """A rail under the rollers of each chain's inner strand, on cross bars. Returns the frames' holes."""
    loop, teeth, shaft, thickness = machine.linkage.loop, machine.sprocket.teeth, machine.shaft, machine.frame_thickness
    chain, length, seat = teeth.chain, machine.run_length, shaft.seat
    end = loop.first_support - round_up(teeth.tip_diameter / 2 + chain.pitch / 4)
    # The rollers' lowest line: a chain rises from it and falls back as each link leaves a sprocket.
    top = round_down(loop.radius * math.cos(math.pi / teeth.count) - chain.roller_diameter / 2 - 0.05, 0.1)
    margin = round_up(shaft.collar)
    bars = np.round(np.linspace(0, length - 2 * margin, max(2, math.ceil(length / (3 * loop.step)) + 1))).tolist()
    first, width = complex(round(end.real - length + margin), end.imag), round_down(0.85 * chain.inner_width, 0.5)
    box = Box(complex(-margin, -round_up(0.8 * seat)), complex(length - margin, top))
    holes = [fitted_hole(seat, x) for x in bars]
    rail = frame_plate("guide", box, round_down(min(top / 2, margin / 2)), width, holes, machine.frame_material)
    inner = teeth.overall_width - teeth.width / 2
    faces = heights.sprockets[0] + inner - width / 2, heights.sprockets[1] - inner + width / 2
    layout.add(rail, Place(at=first, z=faces[0]), Place(at=first, z=faces[1] - width))
    journal, sunk = shaft.bearing.bore, thickness - 1
    bar = Turning(-sunk).step(journal, 0, "h6").ring_under(seat, faces[0]).step(seat, faces[0] + width, "h6")
    bar.step(shaft.collar, faces[1] - width).step(seat, faces[1], "h6").ring_over(seat, heights.frames[1])
    bar.step(journal, heights.frames[1] + sunk, "h6").put(
        layout, "guide_bar", machine.frame_material, *(Place(at=first + x) for x in bars)
    )
    layout.contact("chain", "guide")
    return [fitted_hole(journal, first + x) for x in bars]
