"""The parts of a gear-lever mechanism, from the bottom up: carrier, gears, pin arm, slotted link."""

import math
from dataclasses import replace

import numpy as np

from linkcad.checks import Remedy
from linkcad.geometry.components.eccentrics import sleeve_eye_radius, sleeve_holes
from linkcad.geometry.components.gears import gear_data, gear_outline
from linkcad.geometry.components.holes import (
    CARRIED_PLAY,
    FLOAT,
    RUNNING_GAP,
    bearing_pocket,
    fitted_hole,
    hub_bore,
    own_bearing_hole,
    running_hole,
)
from linkcad.geometry.components.links import Eye, lever, lever_outline, link_gap, pin_eye, web_thickness
from linkcad.geometry.components.plates import Box, rectangular_plate, sleeve_diameter
from linkcad.geometry.part.dimensions import CLOSEST, Distance, Radius
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle, hub_with_arms, rectangle
from linkcad.kinds.gear_lever.sizes import GearLever, block_size, post_diameter
from linkcad.kinds.gear_lever.solver import gear_lever_motion
from linkcad.kinds.gear_lever.spec import GearLeverSpec
from linkcad.messages.text import Message
from linkcad.model.joints import Hinge, Mesh, Shaft, Slide, Spaced, Support
from linkcad.model.module import Accuracy, Load, Module, Output, Piece
from linkcad.solver.arrays import Floats, bisect, round_down, round_up
from linkcad.standards.materials import BRONZE, stock_size

DWELL_BUDGET = 0.05  # degrees
# The default limit of the swing: degrees for errors of making, and a share of the step for the creep of the motion itself.
USUAL_SWING, USUAL_SWING_OF_STEP = 0.5, 0.05
TAIL_TO_CARRIER = 0.7  # the counterweight's distance from the main axis, in carrier radii
REGISTER = 2.0  # the depth of the bore in the ring's back from which its teeth are cut and it is set, mm


def gear_lever_module(spec: GearLeverSpec, sizes: GearLever, carried: float | None) -> Module:
    """The parts, joints and loads of a gear-lever mechanism.

    The carrier's counterweight balances `carried` kilograms at the planet's axis. With None, the carrier has no
    counterweight yet.
    """
    seat, planet_seat, pin, path, pinion = sizes.seat, sizes.planet_seat, sizes.pin, sizes.path, sizes.mesh.pinion
    # An eccentric sleeve lies to one side of the planet's axis, and the carrier points at it.
    aside = 2 * math.asin(planet_seat.throw / (2 * sizes.mesh.distance))
    carrier = Piece(_carrier(sizes, carried), Place("carrier", turn=aside))
    register = REGISTER if spec.making.machined else 0.0
    gear_bottom = carrier.part.top + round_up(max(sizes.input_seat.end_length, register) + RUNNING_GAP)
    eye = pin_eye(pin, -complex(path.ratio * pinion.pitch_radius), "pin_radius")
    arm_part = lever("pin_arm", planet_seat, [eye], pin.process.plate(pin.diameter), sizes.material)
    # The planet's hub lifts the arm until the end of the pin clears the teeth.
    lift = round_up(max(1, pin.end_length + RUNNING_GAP - (arm_part.top - web_thickness(arm_part))))
    height = max(sizes.face_width + lift, planet_seat.hub_length)
    planet = Piece(_planet(sizes, height), Place("planet", z=gear_bottom))
    arm = Piece(arm_part, Place("planet", z=gear_bottom + height + arm_part.top, flipped=True))
    link = Piece(_slotted_link(sizes), Place("link", z=arm.place.z + link_gap(pin, planet_seat, seat) + CARRIED_PLAY))
    block = Piece(_block(sizes, link.part.top), Place("block", z=link.place.z))
    reach = max(float(np.abs(piece.part.blank.points(0.1)).max()) for piece in (link, carrier))
    on_back = Place(z=gear_bottom + sizes.face_width, flipped=True)
    ring = Piece(_ring(sizes, reach, register), on_back if register else Place(z=gear_bottom))

    dwell = np.linspace(-0.5, 0.5, 61) * path.dwell_angle
    return Module(
        pieces=(planet, arm, block, link, carrier, ring),
        joints=(
            Shaft(name="input_shaft", hubs=(carrier["bore"],), seat=sizes.input_seat),
            Shaft(
                name="planet_shaft", hubs=(planet["bore"], arm["bore"]), seat=planet_seat, carrier=(carrier["seat"],)
            ),
            Mesh(
                name="tooth",
                face=planet["teeth"],
                track=ring["teeth"],
                pinion=pinion,
                clearance=pinion.thinning,
                sizes=("module", "face_width"),
                given_as="backlash" if spec.backlash or sizes.backlash_narrowed else "",
                narrowed=sizes.backlash_narrowed,
            ),
            Hinge(name="pin", turning=block["hole"], pressed=arm["pin"], pin=pin, width=f"{seat.label}_hub"),
            Slide(name="block", slider=block["sides"], channel=link["slot"], sizes=(pin.size, f"{seat.label}_hub")),
            Shaft(name="output_shaft", hubs=(link["bore"],), seat=seat, support=Support.ABOVE),
            Spaced(name="ring", holes=tuple(ring[f"post {n}"] for n in range(4))),
        ),
        motion=gear_lever_motion(path, pinion.pitch_radius),
        input="carrier",
        output=Output("link", turns=True),
        loads=(Load(body="link", torque=-spec.load_torque, inertia=spec.inertia),),
        accuracies=(
            Accuracy(
                figure="dwell_swing",
                label=Message("Swing during a stop"),
                unit="deg",
                output=link["slot"],
                turns=True,
                scale=180 / math.pi,
                angles=dwell,
                mid_dwell=len(dwell) // 2,
                nominal=np.degrees(path.link(dwell)[0]),
                budget=DWELL_BUDGET,
                making_limit=USUAL_SWING,
                motion_limit=USUAL_SWING_OF_STEP * 360 / path.stops,
                remedies=(Remedy("module"), Remedy("backlash", -0.2)),
            ),
        ),
    )


def _planet(sizes: GearLever, height: float) -> Part:
    gear, seat = sizes.mesh.pinion, sizes.planet_seat
    hub = min(seat.hub_diameter, round_down(2 * gear.root_radius - 1))
    teeth = Slab(gear_outline(gear), 0, sizes.face_width, finish=1.6)
    keyed = Message("The keyway is centred on a tooth.")
    locked = Message("Lock it to the pin arm, with a tooth opposite the pin.")
    return Part(
        "planet",
        (teeth,) if seat.process.sheet else (teeth, Slab(circle(hub), sizes.face_width, height)),
        (hub_bore(seat),),
        sizes.material,
        plate=True,
        hardened=Message("Teeth"),
        faces=(Face("teeth", 0, sizes.face_width),),
        data=gear_data(gear),
        notes=(keyed if seat.keyed else locked,),
        off_keyway=((keyed, locked),),
    )


def _block(sizes: GearLever, height: float) -> Part:
    size, hole = block_size(sizes.pin) - sizes.pin.process.running_gap, running_hole(sizes.pin.diameter, name="hole")
    box = Box(-size * (0.5 + 0.5j), size * (0.5 + 0.5j))
    block = rectangular_plate(
        "block", box, min(1, size / 6), height, [hole], sizes.material if sizes.pin.unmachined else BRONZE, fit="f8"
    )
    if sizes.pin.process.machined:
        # The block also fits turned by a right angle, so its ends are made as its sides are.
        length, width, _, *others = block.dimensions
        assert isinstance(length, Distance) and isinstance(width, Distance)
        block = replace(block, dimensions=(replace(length, fit=width.fit, centres=width.centres), width, *others))
    return replace(block, faces=(Face("sides", 0, height, size),))


def _slotted_link(sizes: GearLever) -> Part:
    radius, path, half = sizes.mesh.pinion.pitch_radius, sizes.path, block_size(sizes.pin) / 2
    corner, thickness = min(2.0, round_up(half / 4, 0.5)), sizes.seat.process.plate(sizes.seat.hub_length)
    near = round_down((path.stops - 1 - path.ratio) * radius - half - corner, 0.5)
    far = round_up((path.stops - 1 + path.ratio) * radius + half + corner)
    boss, end = round_up(max(sizes.seat.hub_diameter / 2, 2 * half)), complex(-far + half / 2)
    return Part(
        "slotted_link",
        (Slab(hub_with_arms(boss, (end, boss)), 0, thickness),),
        (hub_bore(sizes.seat), Cut(rectangle(complex(-far, -half), complex(-near, half), corner), finish=0.8)),
        sizes.material,
        plate=True,
        faces=(Face("slot", 0, thickness, 2 * half, along=-1),),
        dimensions=(
            Distance(complex(-far + corner, -half), complex(-far + corner, half), fit="H8", centres="slot"),
            Distance(0j, complex(-near)),
            Distance(0j, complex(-far)),
            Distance(0j, end),
            Radius(0j, complex(boss), 2),
            Radius(complex(-near - corner, half - corner), complex(-near - 0.4 * corner, half - 0.2 * corner), 4),
        ),
    )


def _carrier(sizes: GearLever, carried: float | None) -> Part:
    seat, axis = sizes.planet_seat, complex(sizes.mesh.distance)
    cuts: tuple[Cut, ...]
    notes: tuple[Message, ...]
    if bearing := seat.bearing:
        # A planet's bearings lie half a journal closer together than those in a housing.
        thickness = max(
            stock_size(2 * bearing.width + (seat.span_ratio - 0.5) * seat.diameter), sizes.input_seat.hub_length
        )
        notes = (Message("The tail balances the planet."),)
        if seat.throw:
            cuts, radius = (
                sleeve_holes(seat.housing_diameter, axis.real, thickness, "seat"),
                sleeve_eye_radius(seat.housing_diameter),
            )
        else:
            pocket, lip = bearing_pocket(bearing, axis, thickness + FLOAT, "seat")
            cuts, radius = (
                (pocket, lip, replace(pocket, bottom=-math.inf, top=bearing.width)),
                seat.housing_diameter / 2,
            )
            notes += (Message("There is a bearing seat in each face."),)
    else:
        thickness = max(seat.process.plate(2 * seat.diameter), sizes.input_seat.hub_length)
        cuts = (own_bearing_hole(seat, sizes.bearing_seat, axis, "seat"),)
        radius, notes = (
            round_up(0.75 * cuts[0].diameter + 1 + seat.process.running_gap),
            (Message("The tail balances the planet."),),
        )
    # A carrier that is too short lets the teeth close their backlash.
    eye = Eye(centre=axis, radius=radius, cuts=cuts, keep_clear=math.inf, length="carrier_radius", widest=CLOSEST)
    part = lever("carrier", sizes.input_seat, [eye], thickness, sizes.material)
    if carried is None:
        return part
    # The unbalance of the holes and the carried mass, as a first moment of area about the main axis.
    holes = part.solid.moments.first.real - part.blank.moment.real * thickness
    moment = (holes + carried * axis.real / (sizes.material.density * 1e-9)) / thickness

    def with_tail(weight: float) -> tuple[Eye, Eye]:
        distance = round(max(TAIL_TO_CARRIER * axis.real, weight, sizes.input_seat.hub_diameter / 2))
        return eye, Eye(centre=-complex(distance), radius=weight, keep_clear=math.inf)

    def unbalance(weight: Floats) -> float:
        return lever_outline(sizes.input_seat.hub_diameter / 2, with_tail(float(weight)))[0].moment.real + moment

    weight = round(float(bisect(unbalance, radius / 2, 3 * axis.real, 12)), 1)
    return replace(lever("carrier", sizes.input_seat, with_tail(weight), thickness, sizes.material), notes=notes)


def _ring(sizes: GearLever, reach: float, register: float) -> Part:
    """The ring gear: a square plate, with a hole in each corner beyond the `reach` of the moving parts.

    A bore of the depth `register` surrounds the teeth, and is their datum.
    """
    gear, odd = sizes.mesh.ring, sizes.mesh.pinion.teeth % 2 == 1
    post = post_diameter(sizes.seat, sizes.input_seat)
    clear = max(reach, sizes.seat.housing_reach, sizes.input_seat.housing_reach) + sleeve_diameter(post) / 2 + 3
    corner = round_up(max(clear / math.sqrt(2), gear.root_radius + 5 * gear.module - post))
    posts = Box(-corner * (1 + 1j), corner * (1 + 1j))
    # At angle 0 the planet's keyed tooth points inward. So a tooth points outward only if their number is even.
    teeth = Cut(gear_outline(gear, math.pi / gear.teeth if odd else 0.0), finish=1.6)
    holes = [
        Cut(circle(post, centre), fit="H8", finish=1.6, name=f"post {n}", together=True)
        for n, centre in enumerate(posts.corners)
    ]
    datum = [replace(fitted_hole(round_up(2 * gear.root_radius + 2)), bottom=sizes.face_width)] if register else []
    thickness = sizes.face_width + register
    return replace(
        rectangular_plate("ring", posts.grown(post), post, thickness, [teeth, *holes, *datum], sizes.material),
        marked=bool(register),  # Its holes are finished with the frame's, so it goes on in that one way.
        hardened=Message("Teeth"),
        faces=(Face("teeth", 0, sizes.face_width),),
        data=gear_data(gear),
        notes=(
            Message("A tooth is centred on the horizontal axis, on the right.")
            if odd
            else Message("A gap is centred on the horizontal axis, on the right."),
            *([Message("Set the ring by the bore around its teeth.")] if register else []),
        ),
    )
