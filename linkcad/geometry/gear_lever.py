"""The parts of a gear-lever mechanism, upward from the base: carrier, gears, pin arm, slotted link, cover."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.bought import ball_bearing
from linkcad.geometry.frames import Box, frame_plate, put_housing, spacer_diameter
from linkcad.geometry.gears import gear_data, gear_outline
from linkcad.geometry.links import Eye, lever, link_gap, pin_eye, put_pin
from linkcad.geometry.outline import circle, rectangle, star
from linkcad.geometry.part import Cut, Distance, Part, Radius, Slab
from linkcad.geometry.shafts import FLOAT, Turning, bearing_pocket, housing_reach, keyed_bore, overhung_shaft
from linkcad.solver.arrays import Floats, bisect, round_down, round_up, unit
from linkcad.solver.gear_lever.machine import GearLever, block_size, carrier_thickness
from linkcad.standards.materials import BRONZE, stock_size

GAP = 2.0


def gear_lever_assembly(machine: GearLever) -> Assembly:
    layout, shaft, planet_shaft, pin, path = Layout(), machine.shaft, machine.planet_shaft, machine.pin, machine.path
    radius, bearing, material = machine.mesh.pinion.pitch_radius, planet_shaft.bearing, machine.material
    low = round_up(planet_shaft.ring.end_length + GAP)
    carrier = low, low + max(carrier_thickness(planet_shaft), shaft.hub_length)
    gear_bottom = carrier[1] + round_up(shaft.ring.end_length + 1)
    on_arm = -complex(path.ratio * radius)
    arm = lever("pin_arm", planet_shaft, [pin_eye(pin, on_arm)], stock_size(pin.diameter), material)
    # The planet's hub lifts the arm until the end of the pin clears the teeth.
    lift = round_up(max(1, pin.ring.end_length + 1 - (arm.part.top - arm.thickness)))
    gear = gear_bottom, gear_bottom + max(machine.face_width + lift, planet_shaft.hub_length)
    arm_top = gear[1] + arm.part.top

    # Keyways lie on +x, so the planet's body has its pin on −x, and so has the link its slot.
    slabs = (
        Slab(gear_outline(machine.mesh.pinion), 0, machine.face_width, finish=1.6),
        Slab(
            circle(min(planet_shaft.hub_diameter, round_down(2 * machine.mesh.pinion.root_radius - 1))),
            machine.face_width,
            gear[1] - gear[0],
        ),
    )
    notes = ("The keyway is centred on a tooth.",)
    planet = Part(
        "planet",
        slabs,
        (keyed_bore(planet_shaft.seat),),
        material,
        plate=True,
        hardened="Teeth",
        data=gear_data(machine.mesh.pinion),
        notes=notes,
    )
    layout.add(planet, Place("planet", z=gear[0]))
    layout.add(arm.part, Place("planet", z=arm_top, flipped=True))
    steps = (
        Turning(carrier[0] - planet_shaft.ring.end_length)
        .ring_under(bearing.bore, carrier[0])
        .step(bearing.bore, carrier[1], "k6")
    )
    steps.step(planet_shaft.collar, gear[0]).seat(planet_shaft.seat, arm_top, gear, (gear[1], arm_top)).ring_over(
        planet_shaft.seat
    )
    steps.put(layout, "planet_shaft", material, Place("planet"))

    gap, size = link_gap(pin, planet_shaft, shaft), block_size(pin)
    link = _slotted_link(machine)
    output = arm_top + gap, arm_top + gap + link.top
    block = frame_plate(
        "block",
        Box(-size * (0.5 + 0.5j), size * (0.5 + 0.5j)),
        1,
        link.top,
        [Cut(circle(pin.diameter), fit="H8", finish=0.8)],
        BRONZE,
        fit="f7",
    )
    put_pin(layout, "pin", pin, material, Place("planet", on_arm, arm_top), arm.thickness, gap, link.top)
    layout.add(block, Place("block", z=output[0]))
    carried = layout.mass("planet", "block") + 2 * ball_bearing(bearing).mass
    layout.add(link, Place("link", z=output[0]))

    carrier_part = _carrier(machine, carrier[1] - carrier[0], carried)
    layout.add(carrier_part, Place("carrier", z=carrier[0]))
    seats = (Place("carrier", complex(machine.mesh.distance), z) for z in (carrier[0], carrier[1] - bearing.width))
    layout.add(ball_bearing(bearing), *seats)
    reach = max(float(np.abs(part.blank.points()).max()) for part in (link, carrier_part))
    _put_housing(layout, machine, reach, carrier, gear[0], output)
    for pair in (("planet", "ring"), ("block", "slotted_link")):
        layout.contact(*pair)

    def poses(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        link_angle = path.link(angle)[0] + math.pi
        return {
            "carrier": (0, angle),
            "planet": (machine.mesh.distance * unit(angle), math.pi - (path.stops - 1) * angle),
            "block": (radius * path.pin(angle), link_angle),
            "link": (0, link_angle),
        }

    return layout.close(poses)


def _slotted_link(machine: GearLever) -> Part:
    radius, path, half = machine.mesh.pinion.pitch_radius, machine.path, block_size(machine.pin) / 2
    corner = min(2.0, half / 4)
    near = round_down((path.stops - 1 - path.ratio) * radius - half - corner, 0.5)
    far = round_up((path.stops - 1 + path.ratio) * radius + half + corner)
    boss = round_up(max(machine.shaft.hub_diameter / 2, 2 * half))
    end = complex(-far + half / 2)
    dimensions = (
        Distance(complex(-far + corner, -half), complex(-far + corner, half), fit="H8"),
        Distance(0j, complex(-near)),
        Distance(0j, complex(-far)),
        Distance(0j, end),
        Radius(0j, complex(boss), 2),
        Radius(complex(-near - corner, half - corner), complex(-near - 0.4 * corner, half - 0.2 * corner), 4),
    )
    cuts = (
        keyed_bore(machine.shaft.seat),
        Cut(rectangle(complex(-far, -half), complex(-near, half), corner), finish=0.8),
    )
    slab = Slab(star(boss, [(end, boss)]), 0, stock_size(machine.shaft.hub_length))
    return Part("slotted_link", (slab,), cuts, machine.material, plate=True, dimensions=dimensions)


def _carrier(machine: GearLever, thickness: float, carried: float) -> Part:
    """Its tail is a counterweight, sized to balance the `carried` kilograms at the planet's axis."""
    shaft, bearing, axis = machine.planet_shaft, machine.planet_shaft.bearing, complex(machine.mesh.distance)
    seat, lip = bearing_pocket(bearing, axis, thickness + FLOAT)
    eye = Eye(
        axis,
        bearing.diameter / 2 + shaft.wall,
        (seat, lip, replace(seat, bottom=-math.inf, top=bearing.width)),
        math.inf,
    )

    def carrier(weight: float) -> Part:
        tail = Eye(-complex(round(max(0.7 * axis.real, weight))), weight, (), math.inf)
        return lever("carrier", machine.shaft, [eye, tail], thickness, machine.material).part

    def unbalance(weight: Floats) -> float:
        moment = sum(s.shape.area * s.shape.centroid.x * (s.top - s.bottom) for s in carrier(float(weight)).sections)
        return float(moment * machine.material.density * 1e-9 + carried * axis.real)

    part = carrier(round(float(bisect(unbalance, eye.radius / 2, 3 * axis.real, 12)), 1))
    return replace(part, notes=("The tail balances the planet.", "There is a bearing seat in each face."))


def _put_housing(
    layout: Layout,
    machine: GearLever,
    reach: float,
    carrier: tuple[float, float],
    ring_bottom: float,
    output: tuple[float, float],
) -> None:
    """The ring is threaded on the four spacers, which centre it, between sleeves."""
    shaft, gear, thickness = machine.shaft, machine.mesh.ring, machine.frame_thickness
    materials, cover = (
        (machine.material, machine.frame_material),
        output[1] + round_up(machine.pin.ring.end_length + GAP),
    )
    post = spacer_diameter(shaft.screw)
    sleeve = stock_size(post + 5)
    corner = round_up(
        max(
            (max(reach, housing_reach(shaft)) + sleeve / 2 + 3) / math.sqrt(2),
            gear.root_radius + 5 * gear.module - post,
        )
    )
    posts = Box(-corner * (1 + 1j), corner * (1 + 1j))
    below = overhung_shaft(layout, "input", shaft, materials, Place(), Place("carrier"), thickness, carrier)
    hanging = Place(z=cover, flipped=True), Place("link", z=cover, flipped=True)
    above = overhung_shaft(
        layout, "output", shaft, materials, *hanging, thickness, (cover - output[1], cover - output[0])
    )
    put_housing(layout, posts, shaft.screw, cover, thickness, machine.frame_material, below, above)

    # At angle 0 the planet's keyed tooth points inward. So a tooth points outward only if their number is even.
    teeth = Cut(gear_outline(gear).moved(turn=math.pi / gear.teeth * (machine.mesh.pinion.teeth % 2)), finish=1.6)
    holes = [Cut(circle(post, centre), fit="H8") for centre in posts.corners]
    ring = frame_plate("ring", posts.grown(post), post, machine.face_width, [teeth, *holes], machine.material)
    note = f"A {'tooth' if machine.mesh.pinion.teeth % 2 else 'gap'} is centred on the horizontal axis, on the right."
    layout.add(replace(ring, hardened="Teeth", data=gear_data(gear), notes=(note,)), Place(z=ring_bottom))
    for name, bottom, top in (("lower_sleeve", 0, ring_bottom), ("upper_sleeve", ring_bottom + ring.top, cover)):
        part = Part(name, (Slab(circle(sleeve), 0, top - bottom),), (Cut(circle(post + 0.2)),), machine.frame_material)
        layout.add(part, *(Place(at=centre, z=bottom) for centre in posts.corners))
