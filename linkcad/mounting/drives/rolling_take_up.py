"""The take-up that rolls: an axle on two ball bearings in slots of the side frames, with its springs between the frames."""

import math

from linkcad.geometry.components.bought import ball_bearing
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import slot
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES
from linkcad.model.joints import Axle, Spring
from linkcad.model.module import Module
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.frames.frame_builder import FRONT_FRAME, REAR_FRAME, FrameBuilder, Pad
from linkcad.mounting.hardware.springs import MountedSpring, coils
from linkcad.mounting.shafts.bars import MountedAxle, bar_hole, put_bar, put_collars
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.bearings import bearing_named
from linkcad.standards.collars import COLLARS
from linkcad.standards.fasteners import RINGS

ROLLER = bearing_named("608")  # the largest whose slot an axle's collar still covers
SLOT_PLAY = 0.3  # of a roller in its slot, mm
SIDE_PLAY = 0.4  # between each end collar and its frame, mm
_OFF_SPRING = 2.0  # between a spring's coils and the collar beside it, mm
_HOOK_GROOVE = 5.0  # the width of the groove for a spring's hook, mm
_OVERRUN = 2.0  # of the slot beyond each end of the travel, mm
_SLOT_RIM = 12.0  # plate left round the slot, mm


def spring_lines(module: Module, joint: Axle, spring: Spring) -> tuple[float, float]:
    """The z of the two springs' axes, just outside the idlers' collars."""
    rear, front = map(module.locate, joint.hubs)
    beside = COLLARS[joint.idler.bore].width + _OFF_SPRING + spring.room / 2
    return round_down(rear.bottom - beside), round_up(front.top + beside)


def put_rolling_take_up(site: FrameBuilder, joint: Axle, spring: Spring) -> tuple[MountedAxle, MountedSpring]:
    """Add the axle with its rollers, and the two springs with the bar that anchors them.

    The springs pull close beside the idlers, so the rollers bear only what the chain pulls across the slots.
    """
    layout, module, bore = site.layout, site.module, joint.idler.bore
    lines, axis = spring_lines(module, joint, spring), Place(module.locate(spring.hook).body)
    inset = max(0.0, round_down((site.thickness - ROLLER.width) / 2, 0.5))
    shoulders = site.floor - inset, site.ceiling + inset
    ends = shoulders[0] - ROLLER.width, shoulders[1] + ROLLER.width
    steps = ShaftBuilder(ends[0] - RINGS[ROLLER.bore].end_length).ring_under(ROLLER.bore, ends[0], holds="rear")
    steps.step(ROLLER.bore, shoulders[0], "h6")
    for line in lines:
        steps.step(bore, line - _HOOK_GROOVE / 2, "h9").step(spring.neck, line + _HOOK_GROOVE / 2)
    steps.step(bore, shoulders[1], "h9").step(ROLLER.bore, ends[1], "h6").ring_over(ROLLER.bore, holds="front")
    part = steps.put(layout, f"{joint.label}_axle", site.material, axis, role=joint.name, bar=True)
    roller = ball_bearing(ROLLER)
    layout.add_pair(roller, axis.then(z=ends[0]), axis.then(z=shoulders[1]), role=f"{joint.name}/{{}}/roller")
    faces = site.floor + SIDE_PLAY, site.ceiling - SIDE_PLAY
    put_collars(layout, bore, axis, faces, role=f"{joint.name}_guide/{{}}", inside=True)
    for frame in (REAR_FRAME, FRONT_FRAME):
        layout.contact(roller.name, frame)
    text = Message(
        "Set each end collar {} from its frame, and tighten it. The axle must roll freely.", millimetres(SIDE_PLAY)
    )
    collars = (f"{joint.name}_guide/*",)
    site.operations.append(Operation(work=Work.SET, text=text, on=joint.name, after=(EVERYTHING,), tightens=collars))
    _cut_slots(site, spring)
    levels = ends[0] + ROLLER.width / 2, ends[1] - ROLLER.width / 2
    mounted = MountedAxle(part=part, levels=levels, roller=ROLLER, anchor=_put_springs(site, spring, lines))
    return mounted, MountedSpring(posts=(), lines=lines)


def _cut_slots(site: FrameBuilder, spring: Spring) -> None:
    y, half = spring.anchor.at.imag, (ROLLER.diameter + SLOT_PLAY) / 2
    left, right = (
        complex(round_down(min(spring.travel) - _OVERRUN), y),
        complex(round_up(max(spring.travel) + _OVERRUN), y),
    )
    site.cut_both(Cut(slot(left, right, 2 * half), finish=1.6))
    site.dimensions += [
        Distance(0j, right, 1),
        Distance(0j, right, 1j, 0.1),
        Distance(left, right),
        Distance(left - 1j * half, left + 1j * half, tolerance=0.1),
    ]
    site.pads += [Pad(left, right, half + _SLOT_RIM), Pad(left, spring.anchor.at, _SLOT_RIM)]


def _put_springs(site: FrameBuilder, spring: Spring, lines: tuple[float, float]) -> Part:
    """Add the springs, and return the bar between the frames on which they hook, each between two collars."""
    at, role = spring.anchor.at, f"{spring.name}/anchor"
    diameter = max((bore for bore in COLLARS if bore <= spring.neck), default=spring.neck)
    faces = site.floor, site.ceiling
    bar = put_bar(site.layout, "spring_bar", diameter, Place(at=at), faces=faces, wall=site.thickness, role=role)
    towards_hook = 0.0 if spring.travel[0] > at.real else math.pi
    for side, line in zip(SIDES, lines, strict=True):
        hook = line - _HOOK_GROOVE / 2, line + _HOOK_GROOVE / 2
        put_collars(site.layout, diameter, Place(at=at), hook, role=f"{role}/{side}_hook/{{}}")
        coil = Place(at=at, z=line, turn=towards_hook)
        site.layout.add(coils(site.module, spring, spring.room), coil, role=f"{spring.name}/{side}")
    text = Message(
        "Set each pair of collars in line with the groove of the take-up's axle, and tighten all its collars."
    )
    site.operations.append(
        Operation(work=Work.SET, text=text, on=role, after=(FRONT_FRAME,), tightens=(f"{role}/*_collar",))
    )
    site.cut_both(bar_hole(diameter, at))
    site.pads.append(Pad(at, at, 1.5 * diameter))
    return bar
