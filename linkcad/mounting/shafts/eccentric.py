"""Shafts whose axis is set at assembly: in an eccentric housing on the frame, or in an eccentric sleeve in an arm.

The line of centres runs from the input shaft to the other of the two. At mid-range, as drawn, the eccentricity is square to it,
and the thick side of the wall lies on its left.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.bought import ball_bearing
from linkcad.geometry.components.eccentrics import COLLAR, GAUGING, eccentric_sleeve, sleeve_set_screw, swung_half_width
from linkcad.geometry.components.gearmotors import GEARMOTOR
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message, sentences
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.combining import input_shaft
from linkcad.model.joint_base import Feature
from linkcad.model.joints import FaceContact, Shaft
from linkcad.model.module import Module
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.model.preload import shafts_under_preload
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.mounting.shafts.shafts import (
    FLANGE_RIM,
    MountedShaft,
    axis_of,
    bearing_of,
    bearing_role,
    hub_seats,
    hubs_on,
    journals,
    shaft_place,
)
from linkcad.standards.fasteners import RINGS
from linkcad.standards.materials import Material

_SUNK = 0.5  # a sleeve ends this far inside its arm, so that its collar alone locates it, mm
START_OF_SETTING = Message(
    "Start with the dimple to the left of the line of centres, as seen from the input shaft in the front view."
)


def eccentric_for(module: Module, joint: FaceContact) -> Shaft | None:
    """The shaft whose eccentric sets the gap between two faces, if one of them is on such a shaft."""
    pieces = {joint.face.piece, joint.track.piece} if joint.clearance else set()
    shafts = (shaft for shaft in module.each(Shaft) if shaft.seat.throw)
    return next((shaft for shaft in shafts if any(hub.piece in pieces for hub in shaft.hubs)), None)


def _other_shaft(module: Module, joint: Shaft) -> Shaft:
    """The shaft from which an eccentric housing sets the distance of its own."""
    if joint is not (driving := input_shaft(module)):
        return driving
    return next(each for each in shafts_under_preload(module) if each is not joint)


def line_of_centres(module: Module, joint: Shaft) -> complex:
    """The vector from the input shaft to the other of the two whose distance this shaft's eccentric housing sets."""
    between = axis_of(module, joint) - axis_of(module, _other_shaft(module, joint))
    return -between if joint is input_shaft(module) else between


def housing_turn(module: Module, joint: Shaft) -> float:
    """The rotation of an eccentric housing at mid-range, in radians.

    Raises Misfit if its flange would swing into the other shaft's housing.
    """
    other, between = _other_shaft(module, joint), line_of_centres(module, joint)
    needed = swung_half_width(joint.seat) + other.seat.housing_diameter / 2 + FLANGE_RIM + 1
    if other.support is joint.support and abs(between) < needed:
        raise Misfit(
            f"{joint.spacing}: the eccentric housing of {joint.name} needs {needed:.4g} mm from the axis of "
            f"{other.name} to be turned, and has {abs(between):.4g} mm.",
            utilisation=needed / max(abs(between), 1),
            remedies=smaller(joint.seat.size, f"{joint.seat.label}_bearing", other.seat.size),
        )
    return round(cmath.phase(between) - math.pi / 2, 12)


def put_in_sleeve(layout: AssemblyBuilder, module: Module, joint: Shaft, material: Material) -> MountedShaft:
    """Add a shaft that runs in an eccentric sleeve in one working part, with the set screw that clamps the sleeve."""
    hole, bearing, place = module.locate(joint.carrier[0]), bearing_of(joint.seat), shaft_place(module, joint)
    drawn = module.poses[place.body].seen_from(module.poses[hole.body])
    axis, bottom, top = complex(drawn.of(place.at)[0]), hole.bottom - COLLAR, hole.top - _SUNK
    sleeve = eccentric_sleeve(f"{joint.label}_eccentric", joint.seat, length=top - bottom, material=material)
    layout.add(sleeve, Place(hole.body, axis, bottom, cmath.phase(axis - hole.centre)), role=f"{joint.name}/eccentric")
    outward = cmath.phase(hole.centre)
    point = Place(hole.body, hole.centre + cmath.rect(hole.size / 2, outward), hole.level, outward)
    layout.add(sleeve_set_screw(joint.seat.housing_diameter), point, role=f"{joint.name}/eccentric/set_screw")
    bottoms = bottom, top - bearing.width
    layout.add_pair(ball_bearing(bearing), *(Place(hole.body, axis, z) for z in bottoms), role=bearing_role(joint))
    steps = journals(ShaftBuilder(bottom - RINGS[bearing.bore].end_length), bearing, bottom, top)
    hub_seats(layout, steps, joint, hubs_on(module, joint, place), place, material)
    part = steps.put(layout, joint.part_name, material, place, role=joint.name)
    return MountedShaft(part=part, bearing=bearing, levels=(bottom + bearing.width / 2, top - bearing.width / 2))


def setting(module: Module, joint: FaceContact, shaft: Shaft, gauging: Message) -> Iterator[Operation]:
    """The operations that set and check a gap, while the input can still be turned by hand. `gauging` says how it is measured."""
    gap, within, in_arm = millimetres(joint.gap), millimetres(GAUGING), isinstance(shaft.carrier[0], Feature)
    text = sentences(
        START_OF_SETTING,
        gauging,
        Message("Turn the eccentric until that is {} at the tightest place, within {}.", gap, within),
        Message("Lock it with its set screw and thread locker.") if in_arm else "",
    )
    faces = (module.locate(end).piece for end in (joint.face, joint.track))
    operation = Operation(
        work=Work.SET,
        text=text,
        on=f"{shaft.name}/eccentric" if in_arm else f"{shaft.name}/housing",
        after=(
            *(piece.role for piece in faces if piece),
            f"{shaft.name}/*",
            bearing_role(input_shaft(module)).format("*"),
            "spacer_*/screw",
        ),
        before=(GEARMOTOR,),
        tightens=(f"{shaft.name}/eccentric/set_screw" if in_arm else f"{shaft.label}_housing/*/screw",),
    )
    again = Message("Check the gap again. Align what the output carries only after this step.")
    if arm := module.locate(shaft.carrier[0]).piece:
        # A sleeve goes in at any angle, and the faces go together only near mid-range.
        hubs = tuple(piece.role for hub in shaft.hubs if (piece := module.locate(hub).piece))
        yield Operation(work=Work.SET, text=START_OF_SETTING, on=operation.on, after=(arm.role,), before=hubs)
    yield operation
    yield replace(operation, text=again, after=(*operation.after, *operation.tightens), tightens=())
