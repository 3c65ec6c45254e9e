"""The parts of a four-bar linkage.

Crank and rocker share a plane above the base, with the coupler over them. If they would meet there, the rocker
hangs from a cover instead, so that each link has a plane to itself and any of them can turn fully.
"""

import cmath
import math
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.frames import Box, base_plate, frame_plate, put_housing, spacer_diameter
from linkcad.geometry.links import Eye, lever, link_gap, pin_eye, plain_link, pointed_link, put_coupler, put_pin
from linkcad.geometry.outline import circle, coordinates, slot
from linkcad.geometry.part import Cut, Distance, Slab
from linkcad.geometry.rollers import head_room, put_roller
from linkcad.geometry.shafts import fitted_hole, housing_diameter, housing_reach, overhung_shaft
from linkcad.geometry.slides import Guide, put_guide
from linkcad.solver.arrays import Floats, Points, round_up, unit
from linkcad.solver.fourbar_tasks.machine import Linkwork, Slider
from linkcad.standards.materials import stock_size

GAP = 2.0
Discs = list[tuple[ArrayLike, float]]


def fourbar_assembly(machine: Linkwork) -> Assembly:
    layout, linkage, pin, material = Layout(), machine.linkage, machine.pin, machine.material
    pivot, thickness, under = complex(linkage.ground), machine.link_thickness, machine.frame_thickness
    shafts, materials = (machine.crank_shaft, machine.rocker_shaft), (material, machine.frame_material)
    # Keyways lie on +x, so each lever's pin is on −x of its body.
    eyes = -complex(linkage.crank), -complex(linkage.rocker)
    crank, rocker = (
        lever(name, shaft, [pin_eye(pin, eye)], thickness, material)
        for name, shaft, eye in zip(("crank", "rocker"), shafts, eyes, strict=True)
    )
    swept = linkage.motion(np.linspace(*machine.input_range, 361))
    covered = not machine.slider and _levers_meet(machine, swept.crank_pin, swept.rocker_pin)
    footprint: Discs = [(0j, housing_reach(shafts[0])), (pivot, housing_reach(shafts[1]))]

    gap, cuts, lower_hub = link_gap(pin, *shafts), list[Cut](), list[tuple[float, float]]()
    face = gap + max(crank.part.top, rocker.part.top)
    if machine.slider:
        cuts, arm_bottom, arm_height = _put_slider(layout, machine, machine.slider, footprint)
        face = arm_bottom + arm_height + rocker.part.top
        lower_hub = [(arm_bottom, arm_bottom + arm_height)]
    layout.add(crank.part, Place("crank", z=face, flipped=True))
    put_pin(layout, "crank_pin", pin, material, Place("crank", eyes[0], face), crank.thickness, gap, thickness)
    cuts += overhung_shaft(
        layout, "crank", shafts[0], materials, Place(), Place("crank"), under, (face - crank.part.top, face)
    )
    length, point = float(linkage.coupler), machine.coupler_point
    coupler = (
        plain_link("coupler", length, pin, thickness, material)
        if point is None
        else pointed_link("coupler", length, point, pin, thickness, material)
    )
    put_coupler(layout, coupler, pin, Place("coupler", z=face + gap), 0j, complex(length))

    # The rocker's side is laid out from its own plate, whichever that is.
    rocker_face = gap + rocker.part.top if covered else face
    plate = Place(at=pivot, z=(face + thickness + 2 * gap + rocker_face) * covered, flipped=covered)
    turning = Place("rocker", z=plate.z, flipped=covered)
    layout.add(rocker.part, turning.then(z=rocker_face, flipped=True))
    put_pin(layout, "rocker_pin", pin, material, turning.then(eyes[1], rocker_face), rocker.thickness, gap, thickness)
    hubs = *lower_hub, (rocker_face - rocker.part.top, rocker_face)
    rocker_cuts = overhung_shaft(layout, "rocker", shafts[1], materials, plate, turning, under, *hubs)

    screw = max((shaft.screw for shaft in shafts), key=lambda screw: screw.diameter)
    if covered:
        traced = swept.crank_pin + (point or 0) * unit(swept.coupler_angle)
        moving = (
            np.concatenate([swept.crank_pin, swept.rocker_pin, traced]),
            max(pin.boss_diameter / 2, *(s.hub_diameter / 2 for s in shafts)),
        )
        posts = Box.around(*footprint, moving).grown(round_up(spacer_diameter(screw) / 2 + 2))
        put_housing(layout, posts, screw, plate.z, under, machine.frame_material, cuts, rocker_cuts)
    else:
        box = Box.around(*footprint).grown(2 * screw.diameter)
        layout.add(base_plate(box, screw, under, [*cuts, *rocker_cuts], machine.frame_material), Place(z=-under))

    def poses(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        motion = linkage.motion(angle)
        bodies: dict[str, tuple[ArrayLike, ArrayLike]] = {
            "crank": (0, angle + math.pi),
            "coupler": (motion.crank_pin, motion.coupler_angle),
            "rocker": (pivot, motion.rocker_angle + math.pi),
        }
        if slider := machine.slider:
            centre = pivot + (slider.distance + 1j * slider.position(motion.rocker_angle)) * unit(slider.bisector)
            bodies["slider"] = centre, slider.bisector - math.pi / 2
        return bodies

    return layout.close(poses, machine.input_range)


def _levers_meet(machine: Linkwork, crank_pins: Points, rocker_pins: Points) -> bool:
    ground, shafts = complex(machine.linkage.ground), (machine.crank_shaft, machine.rocker_shaft)
    if ground.real < sum(map(housing_diameter, shafts)) / 2 + 6:
        return True
    crank, rocker = (
        shapely.linestrings(coordinates(np.stack([0 * pins + pivot, pins], axis=1)))
        for pivot, pins in ((0j, crank_pins), (ground, rocker_pins))
    )
    widths = sum(max(shaft.hub_diameter + 2, machine.pin.boss_diameter) / 2 for shaft in shafts)
    return bool(shapely.distance(crank, rocker).min() < widths + 2)


def _put_slider(layout: Layout, machine: Linkwork, slider: Slider, footprint: Discs) -> tuple[list[Cut], float, float]:
    """A bar on the base, with a roller in the slot of a second arm under the rocker. The bar runs out past the stretched end.

    Returns the base's holes, and the bottom and the height of the arm.
    """
    roller, length, material = machine.roller, float(machine.linkage.rocker), machine.material
    width, thickness = roller.diameter, stock_size(0.6 * roller.diameter)
    near, far, half = -round(slider.distance - 1, 1), -round(length + 1, 1), (roller.diameter + 0.05) / 2
    eye = Eye(complex(far), round_up(half + 0.4 * width), (Cut(slot(near, far, 2 * half), finish=0.8),), 0)
    arm = lever("slotted_arm", machine.rocker_shaft, [eye], machine.link_thickness, material)
    # Its hub is long enough to keep the rocker and the end of its pin above the stud's head.
    height = max(arm.part.top, round_up(arm.thickness + head_room(roller) + machine.pin.ring.end_length + 1))
    hub = Slab(
        arm.part.slabs[-1].outline if len(arm.part.slabs) > 1 else circle(machine.rocker_shaft.hub_diameter - 2),
        arm.thickness,
        height,
    )
    sizes = Distance(0j, complex(near)), Distance(complex(far, -half), complex(far, half), fit="H8")
    part = replace(arm.part, slabs=(arm.part.slabs[0], hub), hardened="Slot", dimensions=(*arm.part.dimensions, *sizes))
    bottom = 2 * GAP + thickness
    layout.add(part, Place("rocker", z=bottom + 1))
    put_roller(
        layout, "roller", roller, material, Place("slider", z=bottom), (roller.seat, thickness), 1 + arm.thickness
    )

    clear = round_up(
        eye.radius + 3 + Guide(0, width, 0, 0).half_width * slider.stroke / (2 * slider.distance) + 0.1 * width
    )
    guide = Guide(round_up(max(1.3 * (slider.stroke + clear), 3 * width)), width, 2 * GAP, bottom)
    output = round_up(slider.stroke + clear + guide.length + width / 2 + 2)
    box = Box(-width * (0.5 + 0.5j), complex(output + width / 2, width / 2))
    holes = fitted_hole(roller.seat), fitted_hole(round(0.4 * width), output)
    layout.add(frame_plate("slider", box, 1, thickness, holes, material, fit="f7"), Place("slider", z=2 * GAP))
    mouth = machine.linkage.ground + complex(slider.distance, -slider.stroke / 2 - clear) * cmath.exp(
        1j * slider.bisector
    )
    place = Place(at=complex(mouth), turn=slider.bisector - math.pi / 2)
    footprint.append((place.points([0, guide.length]), guide.half_width + 2))
    layout.contact("roller", "slotted_arm")
    layout.contact("slider", "guide")
    return put_guide(layout, guide, place, machine.frame_thickness, machine.frame_material), bottom + 1, height
