"""Straddle-mounted shafts. The bearings sit in two arms or blocks, in the side frames, or in flange bearing units."""

from linkcad.checks import Misfit, Remedy
from linkcad.geometry.components.bought import ball_bearing, flange_bearing, locking_bush
from linkcad.geometry.components.holes import bearing_pocket, clearance_hole, fitted_hole
from linkcad.geometry.components.shaft_seats import PRESS_FIT
from linkcad.geometry.part.dimensions import CENTRING
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message, in_words
from linkcad.model.assembly import SIDES, AssemblyBuilder
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.hardware.pins_and_rollers import sleeve
from linkcad.mounting.shafts.overhung_shaft import SET_ALONG
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.mounting.shafts.shafts import (
    RELIEF,
    SEAT_SHORT,
    MountedShaft,
    axis_of,
    bearing_of,
    bearing_role,
    hubs_on,
    shaft_place,
)
from linkcad.standards.fasteners import screw_near
from linkcad.standards.flange_units import FLANGE_UNITS, FlangeUnit
from linkcad.standards.locking_bushes import locking_bush_within
from linkcad.standards.materials import Material
from linkcad.standards.shaft_ends import ShaftEnd, end_within

PAST_INSERT = 2.0  # how far a shaft stands out from a flange bearing, mm
_FROM_INSERT = 1.0  # gap from the bearing insert to the shaft's shoulder, for axial adjustment either way, mm
_ROOM_FOR_KEY = 25.0  # room for a hex key over a locking bush's screws, which a thick shaft middle would cover, mm
ROUND_SEAT = 4.0  # diametral clearance of the hole through which a shaft leaves the frame, mm


def _put_bush(layout: AssemblyBuilder, module: Module, joint: Shaft, hub: Feature) -> float:
    """Add a locking bush with its flange on the part's upper face, and return the z of the flange's far side."""
    piece = module.locate(hub).piece
    assert piece
    bush, place = locking_bush(locking_bush_within(joint.diameter_at(hub))), piece.place.then(z=piece.part.top)
    layout.add(bush, place, role=f"{joint.name}/{piece.role}/bush")
    return round(place.height(bush.top), 6)


def _middle(
    steps: ShaftBuilder, layout: AssemblyBuilder, module: Module, joint: Shaft, top: float, material: Material
) -> ShaftBuilder:
    """Build the shaft up to the height `top`, with two hubs against a collar. The upper hub may have a locking bush."""
    if joint.pressed:
        return _middle_with_pressed_hub(steps, layout, module, joint, top, material)
    diameter, (*_, lower, upper) = joint.seat.diameter, hubs_on(module, joint, shaft_place(module, joint))
    collar = max(joint.seat.collar, joint.middle)
    steps.ring_under(diameter, lower.bottom, holds=lower.role).seat(diameter, lower)
    for hub in (hub for hub in joint.clamped if hub not in joint.outboard):
        flange = _put_bush(layout, module, joint, hub)
        steps.step(collar, flange - (_ROOM_FOR_KEY if collar > joint.seat.collar else 0)).step(
            joint.seat.collar, flange
        )
        return steps.step(joint.diameter_at(hub), top, "h7")
    return steps.step(collar, upper.bottom).seat(diameter, upper).ring_over(diameter, top, holds=upper.role)


def _middle_with_pressed_hub(
    steps: ShaftBuilder, layout: AssemblyBuilder, module: Module, joint: Shaft, top: float, material: Material
) -> ShaftBuilder:
    """Build the shaft up to the height `top`, with a pressed hub behind its collar and two keyed ones in front.

    The keyed hubs go on from the front, with a sleeve between them. So what meshes with the pressed one goes on first.
    """
    seat, place = joint.seat, shaft_place(module, joint)
    pressed, lower, upper = hubs_on(module, joint, place)
    steps.step(seat.diameter, pressed.bottom + SEAT_SHORT, "h6").step(seat.diameter, pressed.top, PRESS_FIT)
    steps.step(seat.collar, lower.bottom).seat(seat.diameter, lower).step(seat.diameter - RELIEF, upper.bottom)
    length = round(upper.bottom - lower.top, 6)
    part = sleeve(joint.sleeve_name, shaft=seat.diameter, outside=seat.collar, length=length, material=material)
    layout.add(part, place.then(z=lower.top), role=f"{joint.name}/{upper.role}/sleeve")
    return steps.seat(seat.diameter, upper).ring_over(seat.diameter, top, holds=upper.role)


def _rear_end(
    layout: AssemblyBuilder, module: Module, joint: Shaft, *, bare: float, outside: float
) -> tuple[ShaftBuilder, ShaftEnd | None]:
    """Start the shaft at its rear end, and return it with its keyed end, if any.

    The shaft starts at the height `bare`, unless it extends to a clamped pulley, or as a keyed end below `outside`.
    """
    if joint.outboard:
        return ShaftBuilder(_put_bush(layout, module, joint, joint.outboard[0])), None
    if joint.driven:
        end = joint.end or end_within(bearing_of(joint.seat).bore)
        return ShaftBuilder.from_keyed_end(end, min(outside, bare)), end
    return ShaftBuilder(bare), None


def put_straddle_mounted(
    layout: AssemblyBuilder,
    module: Module,
    joint: Shaft,
    faces: tuple[float, float],
    holder: Place,
    material: Material,
    outside: float = 0.0,
) -> MountedShaft:
    """Add a shaft whose shoulders abut the inner `faces` of two ball bearings in `holder`.

    A keyed end starts below the height `outside`, which lies beyond the frame's outer face.
    """
    bearing = bearing_of(joint.seat)
    rear = faces[0] - bearing.width
    layout.add_pair(ball_bearing(bearing), holder.then(z=rear), holder.then(z=faces[1]), role=bearing_role(joint))
    steps, end = _rear_end(layout, module, joint, bare=rear, outside=outside)
    if joint.outboard:
        steps.step(joint.diameter_at(joint.outboard[0]), module.locate(joint.outboard[0]).top, "h7")
    steps.step(bearing.bore - RELIEF, rear).step(bearing.bore, faces[0], "k6")
    _middle(steps, layout, module, joint, faces[1], material).step(bearing.bore, faces[1] + bearing.width, "k6")
    part = steps.put(layout, joint.part_name, material, shaft_place(module, joint), role=joint.name)
    levels = faces[0] - bearing.width / 2, faces[1] + bearing.width / 2
    return MountedShaft(part=part, bearing=bearing, levels=levels, end=end)


def put_in_seats(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Straddle-mount a shaft on ball bearings that are seated in the side frames."""
    axis, outside = axis_of(site.module, joint), site.floor - site.thickness - 2
    site.cut_both(*bearing_pocket(bearing_of(joint.seat), axis, site.thickness, joint.name))
    site.pads.append(Pad(axis, axis, joint.seat.housing_diameter / 2))
    faces = site.floor, site.ceiling
    return put_straddle_mounted(site.layout, site.module, joint, faces, Place(at=axis), site.material, outside)


def flange_unit_for(joint: Shaft) -> FlangeUnit:
    """The UCFL flange bearing unit for the shaft's journal. Raises Misfit if there is none of that bore."""
    journal = bearing_of(joint.seat).bore
    if journal not in FLANGE_UNITS:
        least, most = min(FLANGE_UNITS), max(FLANGE_UNITS)
        raise Misfit(
            f'bearings = "flanged": UCFL units are for journals of {least:g} to {most:g} mm, and a {joint.seat.size} of '
            f'{joint.seat.diameter:g} mm has {journal:g} mm. Use bearings = "seated".',
            utilisation=max(least / journal, journal / most),
            remedies=(Remedy(joint.seat.size, 1 if journal < least else -1),),
            hints=[{"bearings": "seated"}],
        )
    return FLANGE_UNITS[journal]


def ears_of(unit: FlangeUnit) -> tuple[complex, complex]:
    """The centres of a flange unit's two bolt holes."""
    return complex(unit.spacing / 2), complex(-unit.spacing / 2)


def put_flange_unit(
    layout: AssemblyBuilder, unit: FlangeUnit, face: Place, thickness: float, joint: Shaft, side: str
) -> None:
    """Bolt a flange bearing unit on the `face` of a plate of this thickness."""
    layout.add(flange_bearing(unit), face, role=bearing_role(joint).format(side))
    for ear in ears_of(unit):
        head, role = face.then(ear, unit.flange, flipped=True), f"{joint.name}/{side}_bearing/#"
        put_bolt(layout, screw_near(unit.screw), head, unit.flange + thickness, role, washer=True)


def centring(joint: Shaft, side: str) -> Operation:
    """The centring of the flange bearing unit that `put_flange_unit` has added on this side."""
    return Operation(
        work=Work.SET,
        text=Message("Centre it on its hole within {}.", millimetres(CENTRING)),
        on=bearing_role(joint).format(side),
        tightens=(f"{joint.name}/{side}_bearing/*/screw", f"{joint.name}/{side}_bearing/*/nut"),
    )


def _setting_along(site: FrameBuilder, joint: Shaft, unit: FlangeUnit) -> Operation:
    """The setting of a shaft along its flange bearings.

    The set screws also push it to one side. So one with a pressed hub is set before anything is set to that hub.
    """
    units = tuple(bearing_role(joint).format(side) for side in SIDES)
    if joint.pressed:
        hub = site.module.locate(joint.pressed[0])
        text = Message(
            "Slide the shaft until the {} stands {} from the rear frame, within {}. Tighten the set screws.",
            in_words(joint.pressed[0].piece),
            millimetres(hub.bottom - site.floor),
            millimetres(SET_ALONG),
        )
        return Operation(work=Work.SET, text=text, on=joint.name, after=("spacer_*/screw",), tightens=units)
    in_line = Message(
        "Slide the shaft until its end stands {} out of the front frame, and any sprockets on it are in line with the "
        "others. Tighten the set screws.",
        millimetres(unit.height + PAST_INSERT),
    )
    return Operation(work=Work.SET, text=in_line, on=joint.name, after=(EVERYTHING,), tightens=units)


def put_in_flange_units(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Straddle-mount a shaft in two flange bearing units.

    Each unit is centred on its hole and bolted to a side frame's outer face. Its set screws locate the shaft axially.
    """
    layout, unit, axis = site.layout, flange_unit_for(joint), axis_of(site.module, joint)
    rear, front = site.floor - site.thickness, site.ceiling + site.thickness
    screw, ears = screw_near(unit.screw), ears_of(unit)
    for side, place in zip(SIDES, (Place(at=axis, z=rear, flipped=True), Place(at=axis, z=front)), strict=True):
        put_flange_unit(layout, unit, place, site.thickness, joint, side)
        site.operations.append(centring(joint, side))
    site.operations.append(_setting_along(site, joint, unit))
    pilot = fitted_hole(joint.seat.diameter + ROUND_SEAT, axis, joint.name)
    site.cut_both(pilot, *(clearance_hole(screw, axis + ear) for ear in ears))
    site.pads += [
        Pad(axis, axis, unit.width / 2),
        Pad(axis + ears[0], axis + ears[1], (unit.length - unit.spacing) / 2),
    ]

    journal, beyond = unit.insert.bore, unit.height + PAST_INSERT
    steps, end = _rear_end(layout, site.module, joint, bare=rear - beyond, outside=rear)
    for hub in (hub for hub in joint.outboard[:1] if joint.diameter_at(hub) < journal):
        steps.step(joint.diameter_at(hub), site.module.locate(hub).top, "h7")
    _middle(
        steps.step(journal, rear + _FROM_INSERT, "h6"), layout, site.module, joint, front - _FROM_INSERT, site.material
    )
    part = steps.step(journal, front + beyond, "h6").put(
        layout, joint.part_name, site.material, shaft_place(site.module, joint), role=joint.name
    )
    levels = rear - unit.ball_level, front + unit.ball_level
    return MountedShaft(part=part, bearing=unit.insert, levels=levels, end=end, flanged=True)
