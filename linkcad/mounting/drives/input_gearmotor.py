"""The gearmotor of one mechanism: its design variables, and its place on the input shaft's end."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from linkcad.checks import Remedy, smaller
from linkcad.geometry.components.plates import Box, spacer_diameter
from linkcad.model.combining import input_shaft
from linkcad.model.design_variables import Picker
from linkcad.model.joints import Belt, Rail, Shaft, Support
from linkcad.model.module import Module
from linkcad.mounting.drives.gearmotor import (
    POST,
    MountedGearmotor,
    highest_top,
    post_hole,
    post_place,
    put_gearmotor,
)
from linkcad.mounting.drives.gearmotor_pose import (
    WAYS,
    Obstacle,
    best_pose,
    plan_of,
    round_obstacle,
    screw_head,
    slabs_behind,
)
from linkcad.mounting.frames.annex import Annex
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.frames.input_frame import input_builder
from linkcad.mounting.shafts.eccentric import line_of_centres
from linkcad.mounting.shafts.overhung import housing_end
from linkcad.mounting.shafts.overhung_shaft import END_CLEARANCE
from linkcad.mounting.shafts.shafts import axis_of, bearing_of, shaft_place
from linkcad.solver.arrays import TURN, round_up
from linkcad.solver.motion import FRAME
from linkcad.spec.base import MachineSpec, Spec
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fasteners import RINGS
from linkcad.standards.gearmotors import FASTEST_WORM, MOTORS, RATIOS, SLOWEST_WORM, WORM_BOXES, Gearmotor, WormBox

BOX_SIZE, MOTOR_SIZE = "gearbox_size", "motor_size"  # the names of design variables
_ROUND_POST = 6.0  # plate left round the post where it has windows or a shaped outline, mm
AnySpec = TypeVar("AnySpec", bound=Spec)


class NoGearmotor(NoTradePart):
    """The misfit of a gearmotor."""

    def __init__(self, reason: str, *, utilisation: float = 2.0, remedies: tuple[Remedy, ...] = ()) -> None:
        super().__init__(TradePart.GEARMOTOR, reason, utilisation=utilisation, remedies=remedies)


def takes_gearmotor(module: Module, spec: Spec) -> bool:
    """Whether the spec buys a gearmotor, and the input turns fully, overhung from the rearmost plate."""
    if not (isinstance(spec, MachineSpec) and spec.mounted and spec.buys(TradePart.GEARMOTOR)):
        return False
    turns = np.ptp(module.motion.input_range) >= TURN
    return bool(turns) and input_shaft(module).support in (Support.BELOW, Support.BEHIND)


def without_gearmotor(spec: AnySpec) -> AnySpec:
    """The spec of the same machine with a plain keyed end."""
    return spec.giving_up({*spec.given_up, TradePart.GEARMOTOR})


def boxes_for(speed: float) -> list[WormBox]:
    """The boxes that have a ratio for this speed in rev/min, the smallest first. Raises NoGearmotor if there is none."""
    if boxes := [box for box in WORM_BOXES.values() if box.ratio_for(speed)]:
        return boxes
    raise NoGearmotor(
        f"speed = {speed:g}: a worm gearmotor on an inverter gives {SLOWEST_WORM / RATIOS[-1]:g} to "
        f"{FASTEST_WORM / RATIOS[0]:g} rev/min.",
        remedies=(),
    )


def gearmotor_of(box: WormBox, power: float, spec: MachineSpec) -> Gearmotor:
    """The gearmotor of this box and this power in kW, with the ratio for the spec's speed."""
    ratio = box.ratio_for(spec.speed)
    assert ratio
    share = spec.surroundings.strength(BoughtKind.GEARMOTOR, 1.0)
    return Gearmotor(box=box, ratio=ratio, motor=MOTORS[power], rating_share=share)


def pick_gearmotor(module: Module, spec: MachineSpec, picker: Picker) -> Gearmotor:
    """Declare the sizes of box and motor as design variables. Raises NoGearmotor if the input shaft is too thin for the box."""
    sizes, seat = [box.size for box in boxes_for(spec.speed)], input_shaft(module).seat
    box = WORM_BOXES[round(picker.size(BOX_SIZE, usual=sizes[0], ladder=sizes))]
    if (journal := bearing_of(seat).bore) < box.bore:
        raise NoGearmotor(
            f"{seat.size} = {seat.diameter:g}: the input shaft is too thin for the Ø{box.bore:g} bore of an {box.name}.",
            utilisation=box.bore / journal,
            remedies=(Remedy(seat.size), Remedy(f"{seat.label}_bearing")),
        )
    powers = [motor.power for motor in box.motors]
    return gearmotor_of(box, picker.size(MOTOR_SIZE, usual=powers[0], ladder=powers), spec)


def behind_plate(site: FrameBuilder, gearmotor: Gearmotor, annex: Annex | None) -> MountedGearmotor:
    """The gearmotor as near as it can be to its shaft's plate, or to that of the `annex`. Its post is still to be chosen."""
    joint = input_shaft(site.module)
    site = input_builder(site, joint) if joint.support is Support.BEHIND else site
    journal, back = bearing_of(joint.seat).bore, (annex.floor if annex else site.floor) - site.thickness
    bearings = site.floor - site.thickness - joint.seat.unit.height if joint.seat.unit else housing_end(site, joint)
    pulleys = [site.module.locate(hub).bottom for hub in joint.outboard]
    free = min(min([bearings, *pulleys]) - RINGS[journal].end_length, joint.end_under)
    belts = [site.module.locate(belt.fast).bottom for belt in site.module.each(Belt)]
    return MountedGearmotor(
        gearmotor=gearmotor,
        journal=journal,
        top=highest_top(gearmotor, journal, back=min([back, *belts]), free=free) - END_CLEARANCE,
        back=back,
        thickness=site.thickness,
        post_material=site.material,
        plate_material=site.frame_material,
    )


def with_gearmotor_end(module: Module, mounted: MountedGearmotor) -> Module:
    """The module with the end of its input shaft made for the gearmotor."""
    own, end = input_shaft(module), mounted.end
    longer = replace(own, driven=True, end=end, end_under=mounted.shoulder + END_CLEARANCE)
    return replace(module, joints=tuple(longer if joint is own else joint for joint in module.joints))


def _obstacles(site: FrameBuilder, back: float) -> Iterator[Obstacle]:
    """All that is behind the plate or will be, and the holes in the plate. On the input shaft only a pulley counts."""
    module = site.module
    pulleys = {belt.fast.piece for belt in module.each(Belt)}
    for part, place in site.layout.placed:
        bottom = min(place.height(part.bottom), place.height(part.top))
        if bottom < back and place.body == FRAME:
            yield from slabs_behind(part, place, back)
        elif bottom < back and (place.body != module.input or part.name in pulleys):
            path = module.course(place.body, place.at)
            reach = float(np.abs(part.solid.hull).max() + np.abs(path - path[0]).max())
            yield round_obstacle(complex(path[0]), reach, bottom)
    yield from (Obstacle(cut.outline.polygon, back) for cut in site.base_cuts)
    screw = max(joint.seat.screw for joint in module.each(Shaft) if joint.in_frame)
    yield from (screw_head(screw, corner, back) for corner in (site.spacers.corners if site.spacers else ()))


def _other_ends(module: Module, own: Shaft) -> list[tuple[complex, float]]:
    """The axis of each other shaft that ends behind the base, with the radius of an ordinary hub on it."""
    behind = (each for each in module.each(Shaft) if each.in_frame and each.support is Support.BELOW)
    others = (each for each in behind if each is not own and not (each.through_hubs or each.outboard or each.idle))
    return [(axis_of(module, each), each.seat.behind.hub_diameter / 2) for each in others]


def put_input_gearmotor(
    site: FrameBuilder, plate: FrameBuilder, mounted: MountedGearmotor, picker: Picker
) -> MountedGearmotor:
    """Add the gearmotor on the input shaft, with its post on the `plate`: the base, or one behind that."""
    module, joint, gearmotor = site.module, input_shaft(site.module), mounted.gearmotor
    mounted = replace(mounted, post=picker.size(POST, usual=mounted.posts[0], ladder=mounted.posts))
    axis, obstacles = axis_of(module, joint), list(_obstacles(plate, mounted.back))
    ways = WAYS[:2] if any(module.each(Rail)) else WAYS  # Between the floor and a working run, the motor lies level.
    box, ends = Box.around(*plate.footprint), _other_ends(module, joint)
    shift = line_of_centres(module, joint) if joint.seat.throw else 0j
    found = best_pose(mounted, axis, obstacles, plate=box, ends=ends, ways=ways, shift=shift)
    if found is None:
        raise NoGearmotor(
            f"an {gearmotor.box.name} finds no room behind the base, beside the other shafts' ends.",
            # An eccentric housing has its lugs in line with the torque arm.
            remedies=smaller(joint.seat.size) if shift else smaller(BOX_SIZE, MOTOR_SIZE),
        )
    pose, room = found
    put_gearmotor(site, mounted, pose, axis=axis, shaft=shaft_place(module, joint))
    post = post_place(mounted, pose, axis), max(mounted.post, 2 * gearmotor.box.arm.bore) / 2 + 2
    plate.base_cuts.append(post_hole(mounted, post[0]))
    plate.footprint.append(post)
    site.behind += [post] if plate is site else []
    for pads in (plate.pads, plate.outboard):
        pads.append(Pad(post[0], post[0], round_up(post[1] + _ROUND_POST)))
    site.lowest = min(site.lowest, float(plan_of(mounted, pose, axis).imag.min()))
    if site.on_pillars:
        pillar = max(spacer_diameter(each.seat.screw) for each in module.each(Shaft) if each.in_frame)
        site.behind.append((plan_of(mounted, pose, axis), pillar / 2 + 3))
    return replace(mounted, room=room)
