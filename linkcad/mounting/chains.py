"""What a chain needs of two side frames: sprung blocks for a shaft that slides, and rails for the working run."""

import cmath
import math

import numpy as np

from linkcad.geometry.assembly import Place
from linkcad.geometry.dimensions import Distance, Radius
from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.holes import FLOAT, bearing_pocket, fitted_hole
from linkcad.geometry.joints import Rail, Shaft, Spring
from linkcad.geometry.outline import rectangle
from linkcad.geometry.part import Part
from linkcad.geometry.plates import Box, rectangular_plate
from linkcad.mounting.shafts import MountedShaft, bearing_of, put_between
from linkcad.mounting.site import Site
from linkcad.mounting.slides import extension_spring, put_post
from linkcad.mounting.turning import Turning
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.materials import BRONZE

FLANGE = 3.0  # of a block, which keeps it in its window
_CORNER = 3.0  # radius of a window's corners


def put_sliding(site: Site, joint: Shaft, spring: Spring) -> MountedShaft:
    """A block slides along x in a window of each frame, and a spring outside each frame pulls it."""
    layout, bearing, thickness, post = site.layout, bearing_of(joint.seat), site.thickness, spring.post
    hook, anchor = site.module.locate(spring.hook), spring.anchor.at
    half = round_up(bearing.diameter / 2 + 2.5)
    low, high = -half * (1 + 1j), complex(hook.centre.real + post + 2, half)
    lip, top = 1j * FLANGE, thickness + FLOAT + FLANGE
    block = Part(
        f"{joint.label}_block",
        (
            Slab(rectangle(low, high), 0, thickness + FLOAT),
            Slab(rectangle(low - lip, high + lip), thickness + FLOAT, top),
        ),
        (*bearing_pocket(bearing, 0j, top), fitted_hole(post, hook.centre)),
        BRONZE,
        dimensions=(
            Distance(low, complex(low.real, half), fit="f7"),
            Distance(high.conjugate() - lip, high + lip),
            Distance(low - lip, high.conjugate() - lip),
            Distance(low - lip, 0j, 1),
        ),
    )
    for face, flipped in ((site.floor, False), (site.ceiling, True)):
        inward = Place(hook.body, z=face, flipped=flipped).then(z=-thickness)
        outward = Place(at=anchor, z=inward.z, flipped=not flipped)
        layout.add(block, inward)
        for place in (inward.then(hook.centre, flipped=True), outward):
            name = spring.called("spring_post")
            put_post(layout, name, place, diameter=post, depth=thickness, hook=post + 2, material=site.material)
        layout.add(extension_spring(site.module, spring), outward.then(z=post + 2, turn=math.pi))
    for frame in ("rear_frame", "front_frame"):
        layout.contact(block.name, frame)

    first, last = spring.travel
    near = complex(round_down(first + low.real - _CORNER - 1), anchor.imag - half)
    far = complex(round_up(last + high.real + _CORNER), anchor.imag + half)
    centre = far - _CORNER * (1 + 1j)
    site.cut_both(Cut(rectangle(near, far, _CORNER), finish=1.6), fitted_hole(post, anchor))
    site.dimensions += [
        Distance(complex(far.real - _CORNER, near.imag), far - _CORNER, fit="H8"),
        Distance(near + 1j * _CORNER, complex(far.real, near.imag + _CORNER)),
        Distance(0j, far - 1j * _CORNER, 1),
        Distance(0j, far - _CORNER, 1j, 0.1),
        Radius(centre, centre + cmath.rect(_CORNER, 0.9), 4),
    ]
    faces = site.floor + FLOAT + FLANGE, site.ceiling - FLOAT - FLANGE
    return put_between(layout, site.module, joint, faces, Place(hook.body), site.material)


def put_rails(site: Site, joint: Rail) -> None:
    """The rails are threaded on cross bars, whose ends lie in the frames."""
    seat, width, length = joint.seat.diameter, joint.width, joint.length
    margin = round_up(joint.seat.collar)
    bars = np.round(np.linspace(0, length - 2 * margin, max(2, math.ceil(length / joint.bar_spacing) + 1))).tolist()
    first = complex(round(joint.end.at.real - length + margin), joint.end.at.imag)
    box = Box(complex(-margin, -round_up(0.8 * seat)), complex(length - margin, joint.height))
    holes, radius = [fitted_hole(seat, x) for x in bars], round_down(min(joint.height, margin) / 2)
    rail = rectangular_plate(joint.called("guide"), box, radius, width, holes, site.frame_material)
    faces = joint.levels[0] - width / 2, joint.levels[1] + width / 2
    site.layout.add(rail, Place(at=first, z=faces[0]), Place(at=first, z=faces[1] - width))

    journal, sunk = bearing_of(joint.seat).bore, site.thickness - 1
    bar = Turning(site.floor - sunk).step(journal, site.floor, "h6").ring_under(seat, faces[0])
    bar.step(seat, faces[0] + width, "h6").step(joint.seat.collar, faces[1] - width).step(seat, faces[1], "h6")
    bar.ring_over(seat, site.ceiling).step(journal, site.ceiling + sunk, "h6")
    bar.put(site.layout, joint.called("guide_bar"), site.frame_material, *(Place(at=first + x) for x in bars))
    site.layout.contact(joint.chain, rail.name)
    site.cut_both(*(fitted_hole(journal, first + x) for x in bars))
