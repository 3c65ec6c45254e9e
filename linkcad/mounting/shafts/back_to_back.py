"""An overhung shaft of ground bar in two flange bearing units, which are bolted back to back on one plate."""

import math
from dataclasses import replace

from linkcad.geometry.components.bought import flange_bearing
from linkcad.geometry.components.holes import clearance_hole, fitted_hole
from linkcad.geometry.part.dimensions import CENTRING
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Figure, Message
from linkcad.model.joints import Shaft, Support
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.shafts.overhung_shaft import SET_ALONG, put_overhung_shaft
from linkcad.mounting.shafts.shafts import MountedShaft, axis_of, bearing_role, ear_turn, shaft_place
from linkcad.mounting.shafts.straddle import ROUND_SEAT, ears_of
from linkcad.solver.arrays import round_down
from linkcad.solver.motion import FRAME
from linkcad.standards.fasteners import screw_near


def put_back_to_back(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Add the shaft, a flange unit on each face of the base or the cover, and the two bolts that hold both."""
    unit, thickness = joint.seat.unit, site.thickness
    assert unit
    hanging, axis, screw = joint.support is Support.ABOVE, axis_of(site.module, joint), screw_near(unit.screw)
    # Both places have z = 0 in the plate's inner face.
    face = site.ceiling if hanging else site.floor
    fixed = Place(FRAME, axis, face, ear_turn(site.module, joint) + math.pi / 2, hanging)
    turning = shaft_place(site.module, joint).then(z=face, flipped=hanging)

    site.layout.add_pair(flange_bearing(unit), fixed.then(z=-thickness, flipped=True), fixed, role=bearing_role(joint))
    for ear in ears_of(unit):
        head, role = fixed.then(ear, -thickness - unit.flange), f"{joint.name}/bearings/#"
        put_bolt(site.layout, screw, head, 2 * unit.flange + thickness, role, washer=True)
    ears = [complex(round(at.real, 9), round(at.imag, 9)) for at in map(fixed.point, ears_of(unit))]
    (site.cover_cuts if hanging else site.base_cuts).extend(
        [fitted_hole(joint.seat.diameter + ROUND_SEAT, axis, joint.name), *(clearance_hole(screw, at) for at in ears)]
    )
    ear_radius = (unit.length - unit.spacing) / 2
    site.footprint += [(axis, unit.width / 2), (ears, ear_radius)]
    site.pads += [Pad(axis, axis, unit.width / 2), Pad(ears[0], ears[1], ear_radius)]

    shaft = put_overhung_shaft(
        site,
        joint,
        turning,
        bottom=round_down(-thickness - unit.height),
        levels=(-thickness - unit.ball_level, unit.ball_level),
        through_bearings=lambda steps: steps,
    )
    text = Message(
        "Set it square to the plate, and at the height of its hub within {} of the measured axis of the plate's hole. "
        "On the side of the plate away from the hub, let it stand {} out of the bearing, within {}. "
        "Tighten the set screws of both bearings in line.",
        millimetres(CENTRING),
        millimetres(-thickness - unit.height - shaft.start),
        millimetres(SET_ALONG),
    )
    bolts = f"{joint.name}/bearings/*"
    site.operations.insert(
        0,
        Operation(work=Work.SET, text=text, on=joint.name, tightens=(bearing_role(joint).format("*"), bolts)),
    )
    measure = Message(
        "Measure the axis of each hole Ø{} for a shaft from two edges of its plate, before the bearings cover it.",
        Figure(f"{joint.seat.diameter + ROUND_SEAT:g}"),
    )
    site.operations.append(Operation(work=Work.SET, text=measure, beforehand=True))
    return replace(shaft, flanged=True, foot=fixed.height(-thickness / 2))
