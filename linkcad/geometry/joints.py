"""The ways in which two features meet. Forces, plays, permitted contacts and hardware all follow from these."""

import math
from dataclasses import dataclass
from enum import Enum

from linkcad.geometry.elements import Pin, Seat
from linkcad.geometry.rollers import Roller
from linkcad.solver.belt import pitch_radius
from linkcad.solver.gears import Gear
from linkcad.solver.motion import FRAME
from linkcad.standards.belts import ToothedBelt
from linkcad.standards.locking_bushes import locking_bush_within


@dataclass(frozen=True)
class Feature:
    """A named feature of one of a module's pieces."""

    piece: str
    name: str


@dataclass(frozen=True)
class Spot:
    """A point of a body that has no working part there: the frame, or something that the mounting supplies."""

    body: str = FRAME
    at: complex = 0j
    z: float = 0.0


End = Feature | Spot
Ends = tuple[End, ...]


@dataclass(frozen=True, kw_only=True)
class Joint:
    """Its force is the one on the first of its two `sides`. Several ends on one side share the load.

    `owner` is the name of its module within a larger machine.
    """

    name: str
    owner: str = ""

    @property
    def sides(self) -> tuple[Ends, Ends]:
        raise NotImplementedError

    def called(self, name: str) -> str:
        """The name of a part or a figure that belongs to this joint's module."""
        return f"{self.owner}_{name}" if self.owner else name


class Support(Enum):
    """Where a shaft's bearings are. A shaft `BEHIND` the base hangs from a plate of its own."""

    BELOW = "below"
    ABOVE = "above"
    BOTH_ENDS = "both ends"
    BEHIND = "behind"


@dataclass(frozen=True, kw_only=True)
class Shaft(Joint):
    """`hubs` keyed on one shaft, which turns in the frame or in a `carrier`. The name ends in _shaft.

    Some hubs may lie `outboard`, behind the base, or be `clamped` by a locking bush. A shaft that is `driven` has a keyed
    end, and so has an overhung one in the frame with no hub outboard. Equal shafts may be the same `part`. `spacing`
    names its distance from the main axis, whose tolerance is at most `widest`. Between two hubs it is as thick as its
    collar, or as `middle` if that is more. Its keyed end lies below the height `end_under`.
    """

    hubs: tuple[Feature, ...]
    seat: Seat
    support: Support = Support.BELOW
    carrier: Ends = (Spot(),)
    outboard: tuple[Feature, ...] = ()
    clamped: tuple[Feature, ...] = ()
    driven: bool = False
    part: str = ""
    spacing: str = ""
    widest: float = math.inf
    middle: float = 0.0
    end_under: float = math.inf

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.hubs, self.carrier

    def diameter_at(self, hub: Feature) -> float:
        diameter = self.seat.behind.diameter if hub in self.outboard else self.seat.diameter
        return locking_bush_within(diameter).bore if hub in self.clamped else diameter

    @property
    def label(self) -> str:
        return self.name.removesuffix("_shaft")

    @property
    def part_name(self) -> str:
        return self.part or self.name

    @property
    def in_frame(self) -> bool:
        return isinstance(self.carrier[0], Spot) and self.carrier[0].body == FRAME


@dataclass(frozen=True, kw_only=True)
class Hinge(Joint):
    """A pin, of the joint's name, that is `pressed` into one hole and turns in another. `width` names that one's size."""

    turning: Feature
    pressed: Feature
    pin: Pin
    width: str = ""

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.turning,), (self.pressed,)


@dataclass(frozen=True, kw_only=True)
class Rolling(Joint):
    """A roller, the `part` of this name, on a stud in the hole `stud`. A track with two walls has a `clearance`.

    If the user set that, `given_as` is its key.
    """

    stud: Feature
    track: Feature
    roller: Roller
    part: str = "roller"
    clearance: float = 0.0
    width: str = ""
    given_as: str = ""

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.stud,), (self.track,)


@dataclass(frozen=True, kw_only=True)
class Contact(Joint):
    """Two faces that slide on each other, with a `clearance` either way. `sizes` are those that ease its pressure.

    If the user set the clearance, `given_as` is that key. Where tolerances would close it, the faces are fitted by hand.
    The motion itself has `taken` some of it, as a roller takes over from these faces.
    """

    face: Feature
    track: Feature
    clearance: float = 0.0
    sizes: tuple[str, ...] = ()
    given_as: str = ""
    taken: float = 0.0

    @property
    def gap(self) -> float:
        """As the user would give it."""
        return self.clearance

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.face,), (self.track,)


@dataclass(frozen=True, kw_only=True)
class Mesh(Contact):
    """Gear teeth. The joint's line is tangent to the pitch circles, and `face` is the pinion's."""

    pinion: Gear

    @property
    def gap(self) -> float:
        return round(2 * self.clearance, 6)


@dataclass(frozen=True, kw_only=True)
class Slide(Joint):
    """`slider` runs along its body's x, in a `channel` of another part or in a guide on the frame.

    `guided` is the stretch of that x which may enter a guide. `sizes` are those that make the slider larger.
    `strips` hold it down in its channel, each with a screw at either end, and `strip_size` makes them thicker.
    """

    slider: End
    channel: End = Spot()
    guided: tuple[float, float] | None = None
    strips: tuple[Feature, ...] = ()
    strip_size: str = ""
    sizes: tuple[str, ...] = ()

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.slider,), (self.channel,)


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """A level run on rails, whose upper edge is at the y of `top`. Beside them, what moves comes down to `free_to`.

    `weight` is in N/mm on both rails together. The `working` run carries `goods`, in N, which that includes.
    """

    name: str
    left: float
    right: float
    top: float
    free_to: float
    weight: float
    goods: float
    working: bool


@dataclass(frozen=True, kw_only=True)
class Rail(Slide):
    """The rollers of `chain` run on rails of `width`, one at each of the `levels`.

    On a long machine, the shaft named as `outlier` stands far to the left of all the others.
    """

    chain: str
    width: float
    levels: tuple[float, float]
    stretches: tuple[Stretch, ...]
    outlier: str = ""


@dataclass(frozen=True, kw_only=True)
class Strand(Joint):
    """The stretch of `chain` from one wheel to the next. `strength` is the breaking load of all chains together.

    So are `stiffness`, their EA in N, and `weight`, in N/mm. Of its `length`, a part may be `hanging` free.
    """

    leaves: Ends
    meets: Ends
    chain: str
    strength: float
    stiffness: float
    weight: float
    length: float
    hanging: float = 0.0

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.leaves, self.meets


@dataclass(frozen=True, kw_only=True)
class Gearing(Joint):
    """Two shafts that turn the same way: `fast` makes `ratio` turns for one of `slow`. The mounting makes a `Belt` of it."""

    fast: End
    slow: End
    ratio: float

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.fast,), (self.slow,)


@dataclass(frozen=True, kw_only=True)
class Belt(Gearing):
    """A toothed belt on two pulleys of so many `teeth`, whose axes lie `distance` apart."""

    fast: Feature
    slow: Feature
    belt: ToothedBelt
    teeth: tuple[int, int]
    distance: float

    @property
    def radii(self) -> tuple[float, float]:
        return pitch_radius(self.belt.profile, self.teeth[0]), pitch_radius(self.belt.profile, self.teeth[1])


@dataclass(frozen=True, kw_only=True)
class Spring(Joint):
    """`count` extension springs, on posts of diameter `post`, that keep the joints named in `holds` closed.

    Each pulls with `force` at its shortest. Left out, that is found from the loads: `preload` more than they need, in
    whole `step`s and no less than `least`. With no `rate` in N/mm, it pulls by the share `rise` more at its longest, or by
    as little more as a real spring can. A hook on a block of the mounting comes with the `travel` of that block along
    x. `sizes` name those of its post, its length and its `coils_to_post`.
    """

    hook: End
    anchor: Spot
    holds: tuple[str, ...]
    post: float
    force: float | None = None
    count: int = 1
    rise: float = 0.0
    preload: float = 0.0
    least: float = 0.0
    step: float = 1.0
    travel: tuple[float, float] = (0.0, 0.0)
    rate: float | None = None
    coils_to_post: float = 4.0
    sizes: tuple[str, ...] = ()

    @property
    def room(self) -> float:
        """The greatest outside diameter of its coils."""
        return self.coils_to_post * self.post

    @property
    def neck(self) -> float:
        """Of the post, where the hook lies."""
        return self.post - min(1, self.post / 4)

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (self.hook,), (self.anchor,)


@dataclass(frozen=True, kw_only=True)
class Bolted(Joint):
    """A working part that lies on the base, held by `screws` in its tapped holes and located by `dowels`."""

    screws: tuple[Feature, ...]
    dowels: tuple[Feature, ...]

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return (*self.screws, *self.dowels), (Spot(),)


@dataclass(frozen=True, kw_only=True)
class Spaced(Joint):
    """A working part that is threaded by its four `holes` on the spacers between base and cover."""

    holes: tuple[Feature, ...]

    @property
    def sides(self) -> tuple[Ends, Ends]:
        return self.holes, (Spot(),)
