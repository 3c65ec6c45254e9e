"""Mounting a module to make a complete machine. All that is added here follows from the module's joints."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.moments import Moments
from linkcad.model.assembly import Assembly, AssemblyBuilder
from linkcad.model.attachments import attachments_on
from linkcad.model.design_variables import Picker
from linkcad.model.joints import (
    Gearing,
    Rail,
    Shaft,
    Spring,
    Support,
)
from linkcad.model.module import Module
from linkcad.model.operations import Operation
from linkcad.model.owners_parts import owners_mounting_part, with_owners_features
from linkcad.model.pairs import KinematicChain
from linkcad.model.process import made_by
from linkcad.model.service_loads import with_service_loads
from linkcad.model.washdown import module_in, part_in
from linkcad.mounting.camshaft import station
from linkcad.mounting.drives.belts import MountedBelt
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.mounting.drives.input_gearmotor import (
    behind_plate,
    pick_gearmotor,
    put_input_gearmotor,
    takes_gearmotor,
    with_gearmotor_end,
)
from linkcad.mounting.drives.transmission import with_transmission
from linkcad.mounting.frames import base
from linkcad.mounting.frames.annex import Annex, annex_builder, put_annex_plate, put_pillars, with_annex
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.frames.input_frame import put_input_frame
from linkcad.mounting.frames.side_frames import put_side_frames
from linkcad.mounting.hardware.pins_and_rollers import MountedPin
from linkcad.mounting.hardware.slides import Guide
from linkcad.mounting.hardware.springs import MountedSpring
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.dispatch import mountings_of
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, Stage
from linkcad.mounting.shafts.bars import MountedAxle
from linkcad.mounting.shafts.output import output_shaft, with_shaft_ends
from linkcad.mounting.shafts.shafts import MountedShaft, bearing_of, shaft_place
from linkcad.mounting.washdown import washdown_hardware
from linkcad.solver.arrays import Floats, round_down
from linkcad.solver.motion import Poses, posed
from linkcad.spec.base import MachineSpec, SideFrameSpec, Spec
from linkcad.spec.output import BasePlateSpec
from linkcad.standards.materials import MATERIALS
from linkcad.standards.processes import MACHINED, Process
from linkcad.standards.washdown import DRY, Surroundings

THREAD_DEPTH = 1.2  # least thickness of a tapped plate, in screw diameters


@dataclass(frozen=True, eq=False, kw_only=True)
class Machine:
    """A module with its pins, shafts, bearings and frame laid out.

    The mappings are by name of joint or body, and their heights are in the module's coordinates.
    """

    module: Module
    assembly: Assembly
    lift: float  # z shift from module to assembly, which puts the base's upper face or the lowest part at z = 0
    inertias: Mapping[str, Moments]  # mass properties of each moving body
    pins: Mapping[str, MountedPin]  # the pin or stud of each joint that has one
    shafts: Mapping[str, MountedShaft] = field(default_factory=dict)
    axles: Mapping[str, MountedAxle] = field(default_factory=dict)
    guides: Mapping[str, Guide] = field(default_factory=dict)
    springs: Mapping[str, MountedSpring] = field(default_factory=dict)
    belts: Mapping[str, MountedBelt] = field(default_factory=dict)
    site: FrameBuilder | None = None  # None if there is no frame
    process: Process = MACHINED
    surroundings: Surroundings = DRY
    annex: Annex | None = None
    gearmotor: MountedGearmotor | None = None  # on the input shaft


def mount(module: Module, spec: Spec, picker: Picker, annex: Annex | None = None) -> Machine:
    """Lay out the complete machine around a module. With `scope = "parts"`, only the pins and rollers are added."""
    mounted = isinstance(spec, MachineSpec) and spec.mounted
    module = with_owners_features(module, spec)
    module = with_service_loads(module, spec, output_shaft(module)) if isinstance(spec, MachineSpec) else module
    module = made_by(with_annex(module, annex, None) if annex and not mounted else module, spec.making)
    module = with_shaft_ends(module, spec) if mounted else module
    (layout, hardware), site, gearmotor = lay_out_working_parts(module, spec), None, None
    if isinstance(spec, MachineSpec) and mounted:
        site = _frame_builder(module, layout, spec, picker)
        module = with_transmission(site, picker) if any(module.each(Gearing)) else module
        host, module = module, with_annex(module, annex, site.thickness) if annex else module
        if module is not site.module:
            layout, hardware = lay_out_working_parts(module, spec)
            site = replace(site, module=module, layout=layout, annexed=annex.module if annex else None)
        if takes_gearmotor(module, spec):
            gearmotor = behind_plate(site, pick_gearmotor(module, spec, picker), annex)
            site.module = module = with_gearmotor_end(module, gearmotor)
        plate = _put_in_frame(site, hardware, host, annex)
        rearmost = site.input_frame.builder if site.input_frame and not annex else plate
        gearmotor = gearmotor and put_input_gearmotor(site, rearmost, gearmotor, picker)
        if site.input_frame:
            put_input_frame(site, site.input_frame)
        if annex:
            put_annex_plate(site, plate, annex)
        _put_frame(site, picker)
    if spec.part:
        layout.adapt(partial(owners_mounting_part, spec))
    if spec.surroundings.washdown:
        layout.adapt(partial(part_in, spec.surroundings))
        module, hardware = module_in(spec.surroundings, module), washdown_hardware(hardware)
    notes = dict.fromkeys(note for mounting in mountings_of(module) for note in mounting.notes(module))
    lift = -site.floor if site else -layout.heights()[0]
    own_shafts = [joint for joint in module.each(Shaft) if joint.name not in hardware.shafts]
    swinging = [name for name, spring in hardware.springs.items() if spring.level is not None]
    assembly = replace(
        layout.close(_with_springs(module, swinging), module.motion.input_range, lift=lift),
        notes=(*module.notes, *(site.notes if site else ()), *(each for each in notes if isinstance(each, tuple))),
        operations=(
            *module.operations,
            *(site.operations if site else ()),
            *(each for each in notes if isinstance(each, Operation)),
        ),
        flexible=module.flexible,
        exact_motion=module.motion.exact_poses,
        bores=tuple((joint.label, shaft_place(module, joint)) for joint in own_shafts),
    )
    attached = attachments_on(assembly, spec.attachment or ()) if isinstance(spec, MachineSpec) else ()
    carried = ((each.part, replace(each.place, z=each.place.z - lift)) for each in attached)
    return Machine(
        module=module,
        assembly=replace(assembly, instances=(*assembly.instances, *attached)),
        lift=lift,
        inertias=inertias([*layout.moving, *carried]),
        pins=hardware.pins,
        shafts=hardware.shafts,
        axles=hardware.axles,
        guides=hardware.guides,
        springs=hardware.springs,
        belts=hardware.belts,
        site=site,
        process=spec.making,
        surroundings=spec.surroundings,
        annex=annex,
        gearmotor=gearmotor,
    )


def kinematic_chain(machine: Machine) -> KinematicChain:
    """The pairs of all the machine's joints, in the coordinates of the finished assembly."""
    module = machine.module
    pairs = (pair for mounting in mountings_of(module) for pair in mounting.pairs(module))
    return KinematicChain(input=module.input, pairs=tuple(pair.moved(module.origin, machine.lift) for pair in pairs))


def lay_out_working_parts(module: Module, spec: Spec) -> tuple[AssemblyBuilder, Hardware]:
    """Lay out the working parts with all that moves with them, whatever the frame: pins, rollers and carried shafts."""
    layout, hardware, material, mountings = AssemblyBuilder(), Hardware(), spec.working_material, mountings_of(module)
    if spec.making.machined:
        for piece in module.pieces:
            layout.add(piece.part, piece.place, role=piece.role)
        for mounting in mountings:
            mounting.put_machined(layout, module, material, hardware)
    else:
        working = {piece.name: piece.part for piece in module.pieces}
        parts = UnmachinedParts(layout=layout, module=module, process=spec.making, material=material, working=working)
        for mounting in mountings:
            mounting.put_unmachined(parts, hardware)
        parts.put()
    for riders in (band.riders for band in module.flexible if band.riders):
        layout.add(
            riders.part,
            *(Place(body, 1j * riders.lift, riders.z) for body in riders.bodies),
            role=f"{riders.part.name}_#",
        )
        for role, part, place in riders.fixings:
            places = (replace(place, body=body, z=round(riders.z + place.z, 6)) for body in riders.bodies)
            layout.add(part, *places, role=f"{riders.part.name}_#/{role}")
    for mounting in mountings:
        for pair in mounting.contacts(module):
            layout.contact(*pair)
    return layout, hardware


def inertias(moving: Iterable[tuple[Part, Place]]) -> dict[str, Moments]:
    """The mass properties of each moving body, in its own coordinates."""
    bodies: dict[str, Moments] = defaultdict(Moments)
    for part, place in moving:
        bodies[place.body] += place.moments(part.inertia)
    return dict(bodies)


def _frame_builder(module: Module, layout: AssemblyBuilder, spec: MachineSpec, picker: Picker) -> FrameBuilder:
    """Start the frame, with its plates clear of every part and of the hardware that the joints have yet to add."""
    low, high = layout.heights(above=module.divide)
    flanged = isinstance(spec, SideFrameSpec) and spec.bearings == "flanged"
    needs = [
        FrameNeeds(lowest=low, highest=high),
        *(each.frame_needs(module, flanged=flanged) for each in mountings_of(module)),
    ]
    gap = RUNNING_GAP + max(need.axial_play for need in needs)
    under_all = gap + max(need.on_base for need in needs)
    clear = round_down(min(min(need.lowest - under_all, need.floor_below) for need in needs))
    return FrameBuilder(
        module=module,
        layout=layout,
        material=spec.working_material,
        frame_material=MATERIALS[spec.frame_material],
        surroundings=spec.surroundings,
        floor=min((need.floor_at for need in needs if need.floor_at is not None), default=clear),
        ceiling=max(need.highest for need in needs) + gap + max(need.under_cover for need in needs),
        thickness=_frame_thickness(module, picker, flanged=flanged),
        on_pillars=isinstance(spec, BasePlateSpec) and spec.feet,
        flanged=flanged,
    )


def _frame_thickness(module: Module, picker: Picker, *, flanged: bool) -> float:
    shafts = [joint for joint in module.each(Shaft) if joint.in_frame]
    housed = (joint for joint in shafts if joint.support is not Support.BOTH_ENDS)
    screws = (station.LEAST_SCREW if each.is_shared else each.seat.screw.diameter for each in housed)
    screw = max(screws, default=0)
    straddled = [joint for joint in shafts if joint.support is Support.BOTH_ENDS]
    pockets = [] if flanged else [bearing_of(joint.seat).width + 2 for joint in straddled]
    least = max([THREAD_DEPTH * screw, *pockets])
    why = "for the bearings" if pockets else "to hold the housings' screws"
    return picker.thickness("frame_thickness", usual=least if straddled else 2 * screw, least=least, why=why)


def _put_in_frame(site: FrameBuilder, hardware: Hardware, host: Module, annex: Annex | None) -> FrameBuilder:
    """Add the hardware that stands on the frame: the host's, then the annex's on its own plate, then the fixings.

    Returns the builder of the rearmost plate.
    """
    plate = annex_builder(site, annex) if annex else site
    mountings, hosted = mountings_of(site.module), {joint.name for joint in host.joints}
    own = [each for each in mountings if each.joint.name in hosted]
    for mounting in (each for each in own if each.stage() < Stage.FIXINGS):
        mounting.put_in_frame(site, hardware)
    if annex:
        for mounting in (each for each in mountings if each.joint.name not in hosted):
            mounting.put_in_frame(plate, hardware)
        put_pillars(site, annex)
    for mounting in (each for each in own if each.stage() >= Stage.FIXINGS):
        mounting.put_in_frame(site, hardware)
    return plate


def _put_frame(site: FrameBuilder, picker: Picker) -> None:
    """Add the plates: two side frames for a machine on rails, a plate on a camshaft, or else a base.

    A base has a cover if a shaft hangs from that.
    """
    shafts = [joint for joint in site.module.each(Shaft) if joint.in_frame]
    screw = max(joint.seat.screw for joint in shafts)
    if rail := next(site.module.each(Rail), None):
        put_side_frames(site, rail, picker)
    elif camshaft := next((joint for joint in shafts if joint.support is Support.CAMSHAFT), None):
        station.put_plate(site, camshaft)
    elif any(joint.support is Support.ABOVE for joint in shafts):
        base.put_base_and_cover(site, screw)
    else:
        base.put_base(site, screw)


def _with_springs(module: Module, names: list[str]) -> Poses:
    """The module's poses, with each named spring added as a body of its own that swings about its anchor."""
    springs = [(joint, module.locate(joint.hook)) for joint in module.each(Spring) if joint.name in names]

    def poses(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        courses = posed(module.motion.poses, angle)
        bodies: dict[str, tuple[ArrayLike, ArrayLike]] = dict(courses)
        for joint, hook in springs:
            bodies[joint.name] = joint.anchor.at, np.angle(courses[hook.body].of(hook.centre) - joint.anchor.at)
        return bodies

    return poses
