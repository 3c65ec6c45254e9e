"""Joints between the parts of a mechanism. Forces, clearances, permitted contacts and hardware all follow from them."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import final, get_args

from linkcad.geometry.components.pins import Pin
from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.model.joint_base import End, Ends, Feature, Joint, Spot
from linkcad.model.runs import GoodsRoom, Stretch
from linkcad.solver.belt import pitch_radius
from linkcad.solver.gears import Gear
from linkcad.solver.motion import FRAME
from linkcad.standards.belts import ToothedBelt
from linkcad.standards.chain_parts import ChainGuide, Idler
from linkcad.standards.gears import PRESSURE_ANGLE
from linkcad.standards.locking_bushes import locking_bush_over, locking_bush_within
from linkcad.standards.rod_ends import RodEnd
from linkcad.standards.shaft_ends import ShaftEnd

_ON_FRAME = Spot()


class Support(Enum):
    """The position of a shaft's bearings. A shaft `BEHIND` the base hangs from a plate of its own.

    A `CAMSHAFT` belongs to a larger machine. It passes through the mechanism's plate, which holds no bearing for it.
    A `LEVER_SHAFT` belongs to that machine too. It stands still in the plate, and the hub turns on it, on a bush.
    """

    BELOW = "below"
    ABOVE = "above"
    BOTH_ENDS = "both ends"
    BEHIND = "behind"
    CAMSHAFT = "camshaft"
    LEVER_SHAFT = "lever shaft"


@dataclass(frozen=True, kw_only=True)
class Pivot(Joint):
    """The base of the revolute joints in which hubs turn about one axis, in the frame or in a carrier."""

    hubs: tuple[Feature, ...]
    carrier: Ends = (Spot(),)  # what holds the bearings or the axle; by default, the frame
    carrier_sizes: tuple[str, ...] = ()  # the design variables that make a moving carrier thicker
    spacing: str = ""  # the name of the dimension from the main axis to this one
    widest: float = math.inf  # the widest ± tolerance on that dimension, mm
    teeth_run_out: float = 0.0  # of the hubs' sprockets about their bores, as total indicator reading, mm

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.hubs, self.carrier

    @property
    def label(self) -> str:
        return self.name.removesuffix("_shaft")

    @property
    def in_frame(self) -> bool:
        """Whether the frame itself holds the axis."""
        return isinstance(self.carrier[0], Spot) and self.carrier[0].body == FRAME


@final
@dataclass(frozen=True, kw_only=True)
class Axle(Pivot):
    """A revolute joint: two idlers, each on its own ball bearing, on a bar that does not turn. The name ends in _shaft.

    The bar lies in the side frames, in two arms, or on rollers in the frames' slots, where springs pull it.
    """

    idler: Idler


@final
@dataclass(frozen=True, kw_only=True)
class Shaft(Pivot):
    """A revolute joint: hubs keyed on one shaft, which turns in the frame or in a carrier. The name ends in _shaft.

    The shaft has a keyed end if it is `driven`, or if it is overhung in the frame, has no outboard hub and is not `idle`.
    """

    seat: Seat
    support: Support = Support.BELOW
    outboard: tuple[Feature, ...] = ()  # the hubs that lie behind the base
    clamped: tuple[Feature, ...] = ()  # the hubs that are held by a keyless locking bush
    pressed: tuple[Feature, ...] = ()  # on a straddle-mounted shaft, a rearmost hub that is pressed on, with no key
    driven: bool = False
    idle: bool = False  # whether it is only a pivot, to which the user couples nothing
    part: str = ""  # a part name, which identical shafts may share
    middle: float = 0.0  # the diameter between two hubs, if it is to exceed the collar's, mm
    end_under: float = math.inf  # the z below which the keyed end must lie, mm
    through_hubs: bool = False  # whether the end of an overhung shaft lies beyond its hubs, and not behind its bearings
    flange: bool = False  # whether that end has a flange in place of a key
    end: ShaftEnd | None = None  # the keyed end, if what goes on it dictates its size
    pull: float = 0.0  # of a belt on the keyed end, in any direction, N

    def diameter_at(self, hub: Feature) -> float:
        """The shaft's diameter under this hub, or under the hub's locking bush.

        A bearing must pass over the seat of an outboard bush, and any other seat is a bearing's shoulder.
        """
        if hub in self.outboard:
            diameter = self.seat.behind.diameter
            return locking_bush_within(diameter).bore if hub in self.clamped else diameter
        return locking_bush_over(self.seat.diameter).bore if hub in self.clamped else self.seat.diameter

    def is_pressed(self, hub: Feature) -> bool:
        """Whether a press fit holds this hub."""
        return self.seat.pressed or hub in self.pressed

    @property
    def part_name(self) -> str:
        return self.part or self.name

    @property
    def sleeve_name(self) -> str:
        """The part name of a sleeve between two of its hubs."""
        return f"{self.label}_sleeve"

    @property
    def is_shared(self) -> bool:
        """Whether the shaft belongs to a larger machine, which supplies and checks it."""
        return self.support in (Support.CAMSHAFT, Support.LEVER_SHAFT)


@final
@dataclass(frozen=True, kw_only=True)
class Hinge(Joint):
    """A revolute joint made by a pin, which is `pressed` into one hole and turns in another. The pin takes its name.

    Two hinges that are pressed into one hole, from either side, share the pin of the first.
    """

    turning: Feature
    pressed: Feature
    pin: Pin
    width: str = ""  # the name of the design variable for the turning link's thickness
    throw: float = 0.0  # of an eccentric sleeve round the pin, which can lengthen its arm by twice as much, mm
    rod_end: RodEnd | None = None  # if the turning part is one

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.turning,), (self.pressed,)


@final
@dataclass(frozen=True, kw_only=True)
class Rolling(Joint):
    """A roller on a stud that runs on a track, such as a cam's profile or the walls of a slot."""

    stud: Feature  # the hole that holds the stud
    track: Feature
    roller: Roller
    part: str = "roller"  # the name of the roller's part
    clearance: float = 0.0  # in a track with two walls, mm
    width: str = ""  # the name of the design variable for the track's width
    given_as: str = ""  # the spec key of the clearance, if the user set it
    end_play: float = 0.0  # the further room that a stud in a boss needs from the frame's plates, mm
    preload: float = 0.0  # the least interference, if it only pushes and others on its body push back, mm
    count: int = 1  # of the rollers that stand evenly round the body's origin, and take this joint's place in turn
    throw: complex = 0j  # from the hole to the axis of an eccentric stud at mid-range, on the stud's body, mm

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.stud,), (self.track,)


@dataclass(frozen=True, kw_only=True)
class FaceContact(Joint):
    """The base of the joints in which two faces touch. Where tolerances would close the clearance, they are fitted by hand."""

    face: Feature
    track: Feature
    clearance: float = 0.0  # in each direction, mm
    sizes: tuple[str, ...] = ()  # the design variables that reduce the contact pressure
    given_as: str = ""  # the spec key of the clearance, if the user set it or the search `narrowed` it
    narrowed: bool = False  # whether the clearance is less than usual, to meet the user's limit of error
    clearance_used: float = 0.0  # consumed by the motion itself, as a roller takes over from these faces, mm

    @property
    def gap(self) -> float:
        """The clearance as the user would give it in the spec, in mm."""
        return self.clearance

    @property
    def gap_rate(self) -> float:
        """The change of that gap for each millimetre by which the two axes part."""
        return 1.0

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.face,), (self.track,)


@dataclass(frozen=True, kw_only=True)
class LockLevers:
    """How a change of the centre distance bears on the end of a locking arc, as a pin hands over to the lock."""

    at_end: float  # the gap that opens there, for each millimetre that opens on the line of centres
    through_pin: float  # the gap that opens there besides, as the pin moves across its slot and turns the arc
    ratio: float  # the lever arm of the arc's end over that of the pin

    @property
    def of_centres(self) -> float:
        """The factor of an error between the two axes at the hand-over. It exceeds 1 for an external cross of few slots."""
        return max(1.0, round(self.at_end + self.through_pin, 9))


@final
@dataclass(frozen=True, kw_only=True)
class Contact(FaceContact):
    """A sliding contact between two faces, such as a cam and a flat follower, or two locking arcs."""

    arc_radius: float = 0.0  # of both faces, if they are arcs about the axis of `face`, as in a lock, mm
    levers: LockLevers | None = None  # of a lock that takes over from a pin


@final
@dataclass(frozen=True, kw_only=True)
class Mesh(FaceContact):
    """A gear mesh. The joint's line is tangent to the pitch circles, and `face` is the pinion's teeth."""

    pinion: Gear

    @property
    def gap(self) -> float:
        """The backlash, in mm: twice the clearance in each direction."""
        return round(2 * self.clearance, 6)

    @property
    def gap_rate(self) -> float:
        return 2 * math.tan(PRESSURE_ANGLE)


@dataclass(frozen=True, kw_only=True)
class Prismatic(Joint):
    """The base of the prismatic joints, in which `slider` runs along its body's x."""

    slider: End
    channel: End = _ON_FRAME
    guided: tuple[float, float] | None = None  # the range of that x which may enter a guide, mm
    strips: tuple[Feature, ...] = ()  # retaining strips over the channel, each with a screw at either end
    strip_size: str = ""  # the design variable that makes the strips thicker
    sizes: tuple[str, ...] = ()  # the design variables that make the slider larger

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.slider,), (self.channel,)


@final
@dataclass(frozen=True, kw_only=True)
class Slide(Prismatic):
    """A slider in a `channel` of another part, or in a guide or on a `rail` on the frame."""

    rail: RailGuide | None = None  # the carriages under a `guided` bar, if it runs on a bought profile rail
    guide_size: str = ""  # the design variable that makes a made guide longer
    rolls: bool = False  # whether a slider that the mounting supplies runs on rollers


@final
@dataclass(frozen=True, kw_only=True)
class Rail(Prismatic):
    """The support of a chain's rollers by rails."""

    chain: str  # the name of the chain
    width: float  # of each rail, mm
    levels: tuple[float, float]  # the z of each rail, mm
    stretches: tuple[Stretch, ...]
    given_as: str  # the key that sets their length, for messages
    outlier: str = ""  # on a long machine, the name of the shaft that stands far to the left of all the others
    goods: GoodsRoom
    ground: float | None = None  # the y of the floor, if the user chose the working height
    height_given_as: str  # the key that sets that height, for messages
    sight: complex | None  # a point on a taut strand, by which a belt to the drive is timed
    convex: bool = False  # whether the chain bends one way only, so that the frames stay below the working run
    guide: ChainGuide | None = None  # the bought guide that the working run's rails carry, if any
    plain_bars: bool = False  # whether the cross bars are of bright bar with collars, and not turned
    on_plates: float = 0.0  # the least length of each run that the side plates of a long frame carry, mm
    foremost: float = -math.inf  # the z that the front frame must clear, if no working part lies in front of the chains


@final
@dataclass(frozen=True, kw_only=True)
class Strand(Joint):
    """The span of a chain from the sprocket that it `leaves` to the one that it `meets`."""

    leaves: Ends
    meets: Ends
    chain: str  # the name of the chain
    strength: float  # the breaking load of all the chains together, N
    bearing_area: float  # of the pins of all the chains together, mm²
    stiffness: float  # the axial stiffness EA of all the chains together, N
    weight: float  # of all the chains together, N/mm
    length: float
    hanging: float = 0.0  # the part of the length that hangs unsupported, mm

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.leaves, self.meets


@dataclass(frozen=True, kw_only=True)
class SpeedRatio(Joint):
    """The base of the joints that fix the speed ratio of two shafts that turn the same way."""

    fast: End
    slow: End
    ratio: float  # turns of `fast` for one turn of `slow`
    given_as: str  # the key that sets the ratio, for messages
    spaced_by: tuple[str, ...]  # the keys that set the centre distance; advice names the last
    sizes: tuple[str, ...] = ()  # the design variables that make the fast pulley's hub larger

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.fast,), (self.slow,)


@final
@dataclass(frozen=True, kw_only=True)
class Gearing(SpeedRatio):
    """A speed ratio without parts. The mounting replaces it by a `Belt` if one fits, or leaves it to the user."""


@final
@dataclass(frozen=True, kw_only=True)
class Belt(SpeedRatio):
    """A timing-belt drive on two pulleys."""

    fast: Feature
    slow: Feature
    belt: ToothedBelt
    teeth: tuple[int, int]  # of the fast and of the slow pulley
    distance: float  # the centre distance, mm
    from_stock: bool = False  # whether the idler may take up much slack, so that a stock belt fits

    @property
    def radii(self) -> tuple[float, float]:
        """The pitch radii of the fast and of the slow pulley, in mm."""
        return pitch_radius(self.belt.profile, self.teeth[0]), pitch_radius(self.belt.profile, self.teeth[1])


@final
@dataclass(frozen=True, kw_only=True)
class Spring(Joint):
    """One or more extension springs on posts, which keep force-closed joints in contact.

    If `force` is None, it is found from the loads: `preload` more than they need, in whole multiples of `step`, and no
    less than `least`. If `rate` is None, it follows from `rise`, or is as low as a real spring allows.
    """

    hook: End
    anchor: Spot
    holds: tuple[str, ...]  # the names of the joints that are kept in contact
    post: float  # the diameter of the posts, mm
    force: float | None = None  # of each spring at its shortest, N
    count: int = 1
    rise: float = 0.0  # the fraction by which the force grows from the shortest length to the longest
    preload: float = 0.0
    least: float = 0.0
    step: float = 1.0
    travel: tuple[float, float] = (
        0.0,
        0.0,
    )  # the x of a hook's block, farthest from and nearest to the anchor, mm
    rate: float | None = None  # N/mm
    coils_to_post: float = 4.0  # the greatest outside diameter of the coils, in post diameters
    inboard: bool = False  # whether a pair lies between the side frames, hooked on an axle and on a bar
    underslung: bool = False  # whether it lies between the base and the part that it hooks on, and not over that part
    sizes: tuple[str, ...] = ()  # the design variables for the post, the length and `coils_to_post`

    @property
    def room(self) -> float:
        """The greatest outside diameter of its coils."""
        return self.coils_to_post * self.post

    @property
    def neck(self) -> float:
        """The diameter of the post's groove, in which the hook lies."""
        return self.post - min(1, self.post / 4)

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.hook,), (self.anchor,)


@final
@dataclass(frozen=True, kw_only=True)
class Bolted(Joint):
    """A fixed joint: a working part lies on the base, held by `screws` in its tapped holes and located by `dowels`."""

    screws: tuple[Feature, ...]
    dowels: tuple[Feature, ...]

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (*self.screws, *self.dowels), (Spot(),)


@final
@dataclass(frozen=True, kw_only=True)
class Dowelled(Joint):
    """A fixed joint on a shaft: a cam is phased, and then screwed and dowelled to the hub of the cam above it."""

    screws: tuple[Feature, ...]  # the tapped holes of the lower cam
    dowels: tuple[Feature, ...]
    phasing: Feature  # the hole for a pin through both cams
    seat: Feature  # the first of the upper cam's holes for the screws
    sizes: tuple[str, ...] = ()  # the design variables that make the hub larger

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (*self.screws, *self.dowels), (self.seat,)


@final
@dataclass(frozen=True, kw_only=True)
class Spaced(Joint):
    """A fixed joint: the spacers between base and cover pass through four `holes` of a working part."""

    holes: tuple[Feature, ...]

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.holes, (Spot(),)


# Every type of joint. A table or a sum that goes type by type follows this order.
AnyJoint = (
    Shaft
    | Axle
    | Rolling
    | Hinge
    | Contact
    | Mesh
    | Slide
    | Rail
    | Strand
    | Gearing
    | Belt
    | Spring
    | Bolted
    | Dowelled
    | Spaced
)
JOINT_TYPES: tuple[type[AnyJoint], ...] = get_args(AnyJoint)


def require_known(joint: Joint) -> None:
    """Raise TypeError unless the joint's exact type is in `AnyJoint`. No check would apply to any other type."""
    if type(joint) not in JOINT_TYPES:
        raise TypeError(
            f"The joint '{joint.name}' is of the type {type(joint).__name__}, which has no implementation. "
            "Add the type to AnyJoint in linkcad/model/joints.py, and implement a JointMounting for it in "
            "linkcad/mounting/joints/ and a JointAnalysis in linkcad/analysis/joints/."
        )
