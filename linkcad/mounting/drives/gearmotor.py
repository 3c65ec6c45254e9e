"""A shaft-mounted gearmotor behind a plate: the screw that holds it on the shaft, and the post that holds its torque arm."""

import cmath
from dataclasses import dataclass, replace

from linkcad.geometry.components.bought import cap_screw, dowel, parallel_key, plain_washer, shaft_collar
from linkcad.geometry.components.gearmotors import GEARMOTOR, arm_level, worm_gearmotor
from linkcad.geometry.components.holes import dowel_hole, tapped_hole
from linkcad.geometry.components.posts import screwed_post_note
from linkcad.geometry.part.dimensions import PRESSED_DEPTH
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.solver.arrays import round_down
from linkcad.standards.collars import COLLARS, Collar
from linkcad.standards.fasteners import RINGS, Screw, dowel_lengths, screw_near
from linkcad.standards.gearmotors import Gearmotor
from linkcad.standards.keys import key_for
from linkcad.standards.materials import Material
from linkcad.standards.shaft_ends import ShaftEnd

POST = "torque_post"
OVER_MOTOR = 18.0  # from the plate to the motor, for the heads of screws and a plate of the user's frame, mm
PAST_BUSH = 3.0  # the length of the post's pin at each side of the arm's bush, so that the arm floats on it, mm
_TURNED_POSTS = (20.0, 25.0, 30.0, 40.0)
_LEAST_SHOULDER = 2.0  # on the diameter; the chamfer of the hollow shaft takes a smaller one, mm
_SUNK = 1.5  # the post ends this far inside the plate, clear of what is on its other face, mm
_OFF_FACE = 2.0  # from a face of the shaft to one of the hollow shaft that must not touch it, mm
_OFF_COLLAR = 2.0  # between a collar and the bearing or the plate before it, mm


@dataclass(frozen=True, kw_only=True)
class GearmotorPose:
    """The way in which a gearmotor is turned about its shaft."""

    way: complex  # the unit vector from the box to the motor
    side: int  # 1 if the worm lies to the left of that, and −1 if to the right
    arm: complex  # the unit vector along the torque arm, with 1 for the motor's way


@dataclass(frozen=True, kw_only=True)
class MountedGearmotor:
    """A gearmotor on the end of a shaft. Heights are z, in mm."""

    gearmotor: Gearmotor
    journal: float  # the diameter of the shaft in its bearings
    top: float  # of the hollow shaft, which lies against the shaft's shoulder or against a collar
    back: float  # the plate's face towards the gearmotor
    thickness: float  # of that plate
    post_material: Material  # of a turned post
    plate_material: Material
    post: float = 0.0  # the diameter of the post, once it is chosen; that of the arm's bush stands for a dowel
    room: float | None = None  # the greatest radius of a part on another shaft's end that clears it

    @property
    def collar(self) -> Collar | None:
        return collar_for(self.gearmotor, self.journal)

    @property
    def shoulder(self) -> float:
        """The height at which the shaft's end begins. A step too small to bear on lies inside the collar."""
        if self.journal == self.gearmotor.box.bore:  # The bar has no step, and the end only bounds the key.
            return self.top - _OFF_FACE
        return self.top + (_OFF_FACE if self.collar else 0)

    @property
    def end(self) -> ShaftEnd:
        """The shaft's end. The washer clamps the hollow shaft against a shoulder, but bears on the tip if there is a collar."""
        box, tip = self.gearmotor.box, self.bottom + (0 if self.collar else _OFF_FACE)
        return ShaftEnd(box.bore, round(self.shoulder - tip, 6), box.washer.size, box.thread_depth, fit="h6")

    @property
    def bottom(self) -> float:
        return self.top - self.gearmotor.box.hollow

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2

    @property
    def arm_level(self) -> float:
        return self.bottom + arm_level(self.gearmotor.box)

    @property
    def tip(self) -> float:
        """The height that the post must reach."""
        return self.arm_level - self.gearmotor.box.arm.width / 2 - PAST_BUSH

    @property
    def depth(self) -> float:
        """The length of the post in the plate."""
        return round_down(self.thickness - _SUNK, 0.5)

    @property
    def has_dowel(self) -> bool:
        return self.post == self.gearmotor.box.arm.bore

    @property
    def stud(self) -> Screw:
        """The thread by which a turned post stands in the plate."""
        return screw_near(0.55 * self.post)

    @property
    def dowel_length(self) -> float | None:
        """The length of the shortest dowel that reaches through the arm's bush, if any does."""
        needed = self.back + self.depth - self.tip
        return next((length for length in dowel_lengths(self.gearmotor.box.arm.bore) if length >= needed), None)

    @property
    def posts(self) -> list[float]:
        """The diameters that its post may have, in ascending order."""
        bore = self.gearmotor.box.arm.bore
        return [*([bore] if self.dowel_length else []), *(size for size in _TURNED_POSTS if size > bore)]


def collar_for(gearmotor: Gearmotor, journal: float) -> Collar | None:
    """The collar against which the hollow shaft lies, if the shaft has too small a shoulder for that.

    A journal that is too thin for the box counts as the first that is not.
    """
    bar = min(size for size in RINGS if size >= max(journal, gearmotor.box.bore))
    return COLLARS.get(bar) if bar - gearmotor.box.bore < _LEAST_SHOULDER else None


def highest_top(gearmotor: Gearmotor, journal: float, *, back: float, free: float) -> float:
    """The greatest z of the hollow shaft, behind a plate's `back`, on a shaft that is `free` of its bearings from that z on."""
    collar = collar_for(gearmotor, journal)
    for_motor = back - OVER_MOTOR - (gearmotor.motor.diameter - gearmotor.box.hollow) / 2
    return round_down(min(for_motor, free - (collar.width + _OFF_COLLAR if collar else 0)))


def post_place(mounted: MountedGearmotor, pose: GearmotorPose, axis: complex) -> complex:
    return axis + pose.way * pose.arm * mounted.gearmotor.box.arm.length


def post_hole(mounted: MountedGearmotor, at: complex) -> Cut:
    """The hole for the post. The arm's rubber bush takes up an ordinary error in its place."""
    hole = replace(dowel_hole(mounted.post, at), together=False) if mounted.has_dowel else tapped_hole(mounted.stud, at)
    return replace(hole, free=True)


def put_gearmotor(
    site: FrameBuilder, mounted: MountedGearmotor, pose: GearmotorPose, *, axis: complex, shaft: Place
) -> None:
    """Add the gearmotor with its post, and its screw, washer and any collar on the `shaft`. The plate is the caller's."""
    layout, gearmotor, box = site.layout, mounted.gearmotor, mounted.gearmotor.box
    part = worm_gearmotor(gearmotor, pose.side, pose.arm)
    layout.add(part, Place(at=axis, z=mounted.bottom, turn=cmath.phase(pose.way)), role=GEARMOTOR)
    key = key_for(box.bore)
    layout.contact(part.name, parallel_key(key, key.length_in(mounted.end.length)).name)
    if mounted.collar:
        layout.add(shaft_collar(mounted.collar), shaft.then(z=mounted.top), role=f"{GEARMOTOR}/collar")
        push = Message(
            "Push the gearmotor against its washer and the collar against the gearmotor, and tighten the collar."
        )
        site.operations.append(
            Operation(
                work=Work.SET,
                text=push,
                on=f"{GEARMOTOR}/collar",
                after=(f"{GEARMOTOR}/screw",),
                tightens=(f"{GEARMOTOR}/collar",),
            )
        )
    washer, screw = plain_washer(box.washer), screw_near(box.washer.size)
    grip, under_head = washer.top + (0 if mounted.collar else _OFF_FACE), shaft.then(z=mounted.bottom - washer.top)
    layout.add(washer, under_head, role=f"{GEARMOTOR}/washer")
    bolt = cap_screw(screw, grip + box.thread_depth - 2, grip + screw.diameter)
    layout.add(bolt, under_head, role=f"{GEARMOTOR}/screw")
    _put_post(site, mounted, post_place(mounted, pose, axis))
    text = Message(
        "Fit the gearmotor with assembly paste in its bore, and its terminal box away from the plate. "
        "The bush of the torque arm stays free on its post. Put thread locker on the screw in the shaft's end."
    )
    site.operations.append(Operation(work=Work.SET, text=text, on=GEARMOTOR, before=(f"{GEARMOTOR}/screw",)))


def _put_post(site: FrameBuilder, mounted: MountedGearmotor, at: complex) -> None:
    arm, top = mounted.gearmotor.box.arm, mounted.back + mounted.depth
    if mounted.has_dowel and (length := mounted.dowel_length):
        site.layout.add(dowel(arm.bore, length), Place(at=at, z=top - length), role=POST)
        text = Message(
            "Press it in until its end lies {} below the plate's front face, within {}.",
            millimetres(mounted.thickness - mounted.depth),
            millimetres(PRESSED_DEPTH),
        )
        site.operations.append(Operation(work=Work.SET, text=text, on=POST))
        return
    shoulder = mounted.tip + arm.width + 2 * PAST_BUSH
    steps = ShaftBuilder(mounted.tip).step(arm.bore, shoulder, "h9")
    steps.step(mounted.post, mounted.back).step(mounted.stud.diameter, top, thread=mounted.stud.thread)
    notes = (screwed_post_note(mounted.post, mounted.back - shoulder, mounted.stud),)
    steps.put(site.layout, POST, mounted.post_material, Place(at=at), notes=notes)
