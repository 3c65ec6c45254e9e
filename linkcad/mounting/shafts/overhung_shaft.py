"""The shaft itself of an overhung joint in the frame, from its end behind the bearings to that beyond its hubs."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.bought import locking_bush
from linkcad.geometry.components.gearmotors import GEARMOTOR
from linkcad.geometry.components.output_flange import OutputFlange
from linkcad.geometry.components.shaft_seats import PAST_BUSH
from linkcad.geometry.part.dimensions import CAM_SETTING
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Figure, Message, sentences
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.shafts.shaft_builder import Hub, ShaftBuilder
from linkcad.mounting.shafts.shafts import MountedShaft, bearing_of, hub_seats, hubs_on
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import RINGS
from linkcad.standards.locking_bushes import locking_bush_within
from linkcad.standards.shaft_ends import ShaftEnd, end_within

FLANGE = "output_flange"
SET_ALONG = 0.1  # how closely a clamped part is set along its shaft, mm
_TIGHTEN_BUSH = Message("Tighten its locking bush crosswise, in steps, to the torque that the maker gives.")
END_CLEARANCE = 1.0  # between a shaft's end and the nearest that stands still beside it, beyond any retaining ring, mm


def put_overhung_shaft(
    site: FrameBuilder,
    joint: Shaft,
    turning: Place,
    *,
    bottom: float,
    levels: tuple[float, float],
    through_bearings: Callable[[ShaftBuilder], ShaftBuilder],
) -> MountedShaft:
    """Add the shaft with all that it carries but its hubs.

    Heights are in the coordinates of `turning`, whose z = 0 lies in the plate's inner face. The bearings begin at
    `bottom`, and have their middles at the `levels`. `through_bearings` continues the shaft through them.
    """
    seat, bearing = joint.seat, bearing_of(joint.seat)
    hubs, behind = hubs_on(site.module, joint, turning), len(joint.outboard)
    journal_flange, hub_flange = (OutputFlange(locking_bush_within(size)) for size in (bearing.bore, seat.diameter))
    end, flange = None, None
    if joint.flange and not joint.through_hubs:
        flange, back = journal_flange, bottom - RINGS[bearing.bore].end_length - END_CLEARANCE
        _put_flange(site, joint, flange, turning.then(z=back, flipped=True))
        steps = ShaftBuilder(back - flange.shaft_length).step(flange.bush.bore, back, "h6")
    else:
        steps, end = _outer_end(joint, hubs[:behind], bottom, turning.z)

    _require_room_for_shoulder(site.module, joint)
    through_bearings(steps)
    shoulder = round_up(site.ceiling - turning.z + END_CLEARANCE) if joint.through_hubs else None
    hub_seats(site.layout, steps, joint, hubs[behind:], turning, site.material, shoulder)
    if shoulder and joint.flange:
        flange = hub_flange
        _put_flange(site, joint, flange, turning.then(z=shoulder))
        steps.step(flange.bush.bore, shoulder + flange.shaft_length, "h6")
    elif shoulder:
        end = end_within(seat.diameter)
        steps.to_keyed_end(end)
    part = steps.put(site.layout, joint.part_name, site.material, turning, role=joint.name, bar=bool(seat.unit))
    site.operations += _settings(site.module, joint, hubs[behind], is_input=turning.body == site.module.input)
    lower, upper = sorted(map(turning.height, levels))
    return MountedShaft(part=part, bearing=bearing, levels=(lower, upper), end=end, start=steps.bottom, flange=flange)


def _settings(module: Module, joint: Shaft, hub: Hub, *, is_input: bool) -> Iterator[Operation]:
    """The operations that set the lowest hub in front of the plate, and any flange."""
    role = f"{joint.name}/{hub.role}/bush"
    if joint.seat.bush:
        within = millimetres(SET_ALONG)
        height = Message("Set it {} from the plate, within {}.", millimetres(hub.bottom), within)
        if _bush_ends_inside(module, joint):
            height = Message("Set its front face {} from the plate, within {}.", millimetres(hub.top), within)
        angle = Figure(f"{CAM_SETTING:g}", "deg")
        timing = Message("Turn its mark in line with the key of the shaft's end, within {}.", angle) if is_input else ""
        text = sentences(height, timing, _TIGHTEN_BUSH)
        setting = Operation(work=Work.SET, text=text, on=hub.role, after=(joint.name,), tightens=(role,))
        # A gearmotor's hollow shaft hides the key.
        in_sight = replace(setting, work=Work.TIME, after=(joint.name, f"{joint.name}/end/key"), before=(GEARMOTOR,))
        yield in_sight if is_input else setting
    elif joint.seat.pressed:
        press = Message(
            "Press it home against the shoulder, with the shaft supported on its other end, and not by its bearings."
        )
        yield Operation(work=Work.FIT, text=press, on=hub.role, after=(joint.name,))
    elif joint.seat.unit:
        push, ring = Message("Push it against the hub, and tighten its set screw."), f"{joint.name}/hubs/ring"
        collar = f"{joint.name}/collar"
        yield Operation(work=Work.SET, text=push, on=collar, after=(joint.name, hub.role, ring), tightens=(collar,))
    if joint.flange:
        text = sentences(
            Message("Turn it to suit your tool, with the shaft standing {} out of its bush.", millimetres(PAST_BUSH)),
            _TIGHTEN_BUSH,
        )
        flange = f"{joint.name}/flange"
        yield Operation(work=Work.TIME, text=text, on=flange, after=(EVERYTHING,), tightens=(f"{flange}/bush",))


def _bush_ends_inside(module: Module, joint: Shaft) -> bool:
    """Whether the hub's bore runs on behind its locking bush, so that the shaft's shoulder lies inside it."""
    located = module.locate(joint.hubs[0])
    assert located.piece
    part, place = located.piece.part, located.piece.place
    return bool(joint.seat.bush) and located.bottom > min(map(place.height, (part.bottom, part.top))) + 1e-6


def _require_room_for_shoulder(module: Module, joint: Shaft) -> None:
    seat = joint.seat
    if seat.collar >= seat.hub_bore and _bush_ends_inside(module, joint):
        raise Misfit(
            f"{joint.name}: its bearings need a shoulder of {seat.collar:g} mm, which does not pass through the hub's "
            f"bore of {seat.hub_bore:g} mm.",
            utilisation=(seat.collar + 1) / seat.hub_bore,
            remedies=(*smaller(f"{seat.label}_bearing"), Remedy(seat.size)),
        )


def _outer_end(joint: Shaft, outboard: list[Hub], bottom: float, face: float) -> tuple[ShaftBuilder, ShaftEnd | None]:
    """Build the shaft up to the bearings' `bottom`: a keyed end, hubs between retaining rings, both or neither.

    Heights are measured from the plate's inner face, which is at z = `face`. Also returns the keyed end, if any.
    """
    journal = bearing_of(joint.seat).bore
    ring, bottoms = RINGS[journal], [*(hub.bottom for hub in outboard), bottom]
    shoulder = min(bottoms[0] - ring.end_length, joint.end_under - face)
    is_keyed = joint.driven or not (outboard or joint.through_hubs or joint.idle)
    end = (joint.end or end_within(journal)) if is_keyed else None
    steps = ShaftBuilder.from_keyed_end(end, shoulder - END_CLEARANCE) if end else ShaftBuilder(shoulder)
    for hub, following in zip(outboard, bottoms[1:], strict=True):
        steps.ring_under(journal, hub.bottom, holds=f"{hub.role}/outer").seat(journal, hub)
        steps.ring_over(journal, following - ring.groove_width, holds=f"{hub.role}/inner")
    return steps, end


def _put_flange(site: FrameBuilder, joint: Shaft, flange: OutputFlange, back: Place) -> None:
    """Add the output flange with its back at this place, and its locking bush."""
    site.layout.add(flange.part(FLANGE, site.material), back, role=f"{joint.name}/flange")
    site.layout.add(locking_bush(flange.bush), back.then(z=flange.height), role=f"{joint.name}/flange/bush")
