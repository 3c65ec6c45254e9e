"""The keys of `kind = "conveyor"`."""

import math
from typing import Annotated, Literal, Self

from pydantic import model_validator

from linkcad.kinds.indexer.turret_keys import IndexAngle, TurretKeys
from linkcad.messages.text import Message
from linkcad.spec.base import SideFrameSpec
from linkcad.spec.chain import ChainKeys, ToothCount
from linkcad.spec.fields import (
    AcuteAngle,
    Angle,
    Arc,
    Bore,
    Conflict,
    Force,
    Mass,
    MaterialName,
    Quantity,
    Size,
    SpringRate,
    key,
)

MOST_LINKS = 100  # in a step, or from one slat to the next
MOST_RUN_LINKS = 1500
MOST_STEPS = 15  # in any length of the four-bar or the loop
FEWEST_STEP_LINKS = 6  # that give the usual sprockets enough teeth
FEWEST_SLAT_LINKS = 3
PUBLISHED_KEYS = ("ground", "arm", "support_offset_x", "support_offset_y", "support_span")
OUTER_KEYS = ("ground", "arm", "support_offset_x", "support_offset_y", "drive_offset_x", "drive_offset_y")
LOOP_KEYS = tuple(dict.fromkeys((*PUBLISHED_KEYS, *OUTER_KEYS)))
# The keys that pose the problem of a search.
SEARCH_KEYS = (
    *("layout", "step", "chain", "dwell", "sprocket_teeth", "drive_teeth", *LOOP_KEYS),
    *("min_transmission_angle", "max_load_factor", "min_wrap_angle", "max_link_length", "max_acceleration_ratio"),
)
Offset = Annotated[float, Quantity("mm", -10_000, 10_000)]
Height = Annotated[float, Quantity("mm", 0, 10_000)]
DRAG_KEYS = ("drag_offset", "drag_crank", "drag_coupler", "drag_follower", "drag_phase")
INDEXER_KEYS = (*TurretKeys.model_fields, "motion_angle", "center_distance", "cam_bore", "cam_width")
LINKAGE_KEYS = (
    *(name for name in SEARCH_KEYS if name not in ("layout", "step", "chain", "dwell", "drive_teeth")),
    *("rocker_start", "interval", "crank", "coupler", "rocker", "rocker_bend", "allow_for_load"),
    *(*DRAG_KEYS, "drag_direction", "drag_branch", "crank_bore", "input_bore", "pin_diameter", "link_thickness"),
    "bearing_seat",
)
MOST_STOPS = 8


class ConveyorSpec(TurretKeys, ChainKeys, SideFrameSpec):
    """A chain conveyor whose working run stops at each step: a linkage deflects the chain, or an indexer drives it."""

    product = Message("Indexing chain conveyor")

    kind: Literal["conveyor"] = key("Kind of mechanism", default="conveyor")
    method: Literal["optimize", "six-bar", "three-position", "given", "indexer"] = key(
        "Method of synthesis of the linkage, or a cam indexer in its place", default="optimize"
    )
    layout: Literal["published", "outer"] = key(
        "Path of the chain: with reverse bends on seven shafts, or round the outside of four", default="published"
    )
    step: Size = key("Length of chain fed in one turn of the input", "s", example=133.35)
    ground: Size | None = key("Distance from crank pivot to rocker pivot", "OC", auto="3 s")
    arm: Size | None = key("Length of the rocker's deflector arm", "CD", auto="1.125 s; by the dwell if outer")
    support_offset_x: Offset | None = key(
        "Distance of support sprocket M behind the rocker pivot", auto="0.113 s; by the dwell if outer"
    )
    support_offset_y: Size | None = key(
        "Height of support sprocket M above the rocker pivot", auto="0.607 s; by the dwell if outer"
    )
    support_span: Size | None = key("Distance between the supports", "MP", auto="2.137 s")
    drive_offset_x: Offset | None = key(
        "Distance of the drive sprocket Q ahead of the rocker pivot, in the outer layout",
        auto="clear of the rocker's shaft",
    )
    drive_offset_y: Offset | None = key(
        "Depth of the drive sprocket Q below the rocker pivot, in the outer layout", auto="clear of the rocker's shaft"
    )
    sprocket_teeth: ToothCount | None = key(
        "Teeth of deflector and supports", "z", auto="180° / arcsin(t / 0.55 s), or more for tall carriers"
    )
    rocker_start: Angle = key("Angle of the deflector arm at its lowest", "ψ1", default=23.5)
    interval: Annotated[float, Quantity("deg", 60, 170)] | None = key(
        "Crank angle between first and third position", "φI", auto="best Hurwitz score from 110° to 130°"
    )
    crank: Size | None = key("Crank length", "OA", auto="synthesised", example=34)
    coupler: Size | None = key("Coupler length", "AB", auto="synthesised", example=233.67)
    rocker: Size | None = key("Length of the rocker's driven arm", "BC", auto="synthesised", example=204.93)
    rocker_bend: Arc | None = key("Angle between the rocker's arms", "γ", auto="synthesised", example=194.96)
    drag_offset: Size | None = key(
        "Offset of the drag link: distance from the input's axis to the crank's",
        "e",
        auto="synthesised, or no drag link",
        example=15,
    )
    drag_direction: Angle = key("Direction of the drag link's offset, anticlockwise from +x", "δ", default=0.0)
    drag_crank: Size | None = key(
        "Length of the drag link's crank, on the input shaft", auto="synthesised", example=89.995
    )
    drag_coupler: Size | None = key("Length of the drag link's coupler", auto="synthesised", example=71.481)
    drag_follower: Size | None = key(
        "Length of the drag link's follower, on the crank's shaft", auto="synthesised", example=45.978
    )
    drag_phase: Angle | None = key(
        "Phase of the crank after the drag link's follower, anticlockwise", auto="synthesised", example=252.829
    )
    drag_branch: Literal["plus", "minus"] = key("Assembly branch of the drag link", default="plus")
    dwell: Annotated[float, Quantity("deg", 10, 240)] = key("Input angle over which wander is measured", default=115.0)
    min_transmission_angle: AcuteAngle = key("Least transmission angle wanted", "μ", default=40.0)
    max_load_factor: Annotated[float, Quantity("", 0.1, 20)] = key(
        "Greatest load factor in the search", "k", default=1.0
    )
    min_wrap_angle: AcuteAngle = key("Least wrap on the deflector in the search", default=30.0)
    max_link_length: Size | None = key("Longest coupler or rocker in the search", auto="the ground")
    max_acceleration_ratio: Annotated[float, Quantity("", 0.05, 20)] | None = key(
        "Greatest acceleration of a six-bar's run, in steps per rad²", auto="0.5, and more for a dwell over 115°"
    )
    allow_for_load: bool | None = key(
        "Whether the search cancels what the load bends at the design speed", auto="true in the outer layout"
    )
    motion_angle: IndexAngle | None = key(
        "Input angle of one index", "β", auto="the longest that leaves the dwell and has a good turret", example=210
    )
    center_distance: Size | None = key(
        "Distance from the indexer's cams to the drive's axis", "A", auto="from the roller and the shafts", example=120
    )
    cam_bore: Bore | None = key("Bore of the cam", auto="from the size")
    cam_width: Size | None = key("Width of the working face", auto="0.6 roller diameters")
    run_length: Size | None = key(
        "Length of the working run on guides", auto="whole steps that fit over the take-up; 6 s if outer"
    )
    drive_teeth: ToothCount | None = key("Teeth of the drive sprockets", auto="a multiple of the step's links")
    slat_pitch: Size | None = key("Distance between slats: a whole number of pitches", auto="no slats", example=133.35)
    slat_material: MaterialName = key("Material of the slats", default="EN AW-6082")
    carrier_height: Height = key("Height of what is fixed to a slat", default=0.0)
    carrier_hole_spacing: Size | None = key(
        "Distance between the two tapped holes for a carrier in each slat", auto="about half the slat's length"
    )
    working_height: Size | None = key(
        "Height of the carrying face above the floor", auto="as low as the machine can stand"
    )
    goods_height: Height = key("Room kept free above the carrying face of the working run", default=0.0)
    goods_depth: Height = key("Room kept free below the carrying face of the working run", default=0.0)
    load: Force = key("Steady force against the working run", default=0.0)
    load_mass: Mass = key("Mass of the goods and carriers on the working run", default=0.0)
    friction: Annotated[float, Quantity("", 0, 2)] = key(
        "Coefficient of friction of the working run on its guides", default=0.2
    )
    chain_stiffness: Annotated[float, Quantity("N", 1e3, 1e9)] | None = key(
        "Axial stiffness of one chain: force over strain", "EA", auto="17 GPa on the pins' bearing area"
    )
    spring_force: Force | None = key("Force of each of the take-up's two springs", auto="keeps the chain taut")
    spring_rate: SpringRate | None = key("Rate of each of the take-up's two springs", "R", auto="the softest that fits")
    width: Size | None = key("Distance between the two chains", auto="1.5 s")
    shaft_diameter: Bore | None = key("Shaft diameter at the sprockets and the rocker", auto="0.4 √(t s)")
    crank_bore: Bore | None = key("Shaft diameter at the crank", auto="as the other shafts, if the crank has room")
    input_bore: Bore | None = key("Shaft diameter at a drag link's crank", auto="0.85 of the crank's")
    pin_diameter: Size | None = key("Diameter of the link pins", auto="0.6 of the crank's bore")
    link_thickness: Size | None = key("Thickness of crank and coupler", auto="one pin diameter")

    @property
    def step_links(self) -> int:
        """The number of chain links in one step."""
        return round(self.step / self.roller_chain.pitch)

    @property
    def slat_links(self) -> int:
        """The number of chain links from one slat to the next; 0 if there are no slats."""
        return round((self.slat_pitch or 0) / self.roller_chain.pitch)

    @property
    def is_indexed(self) -> bool:
        """Whether a cam indexer turns the drive by steps, in place of a linkage."""
        return self.method == "indexer"

    @property
    def is_outer(self) -> bool:
        """Whether the chain runs round the outside of all its shafts."""
        return self.layout == "outer" or self.is_indexed

    @property
    def loop_keys(self) -> tuple[str, ...]:
        """The keys that place the sprockets of this layout's loop."""
        return OUTER_KEYS if self.is_outer else PUBLISHED_KEYS

    @property
    def allows_for_load(self) -> bool:
        """Whether the linkage is polished once more, for the deflection of the sized machine."""
        wanted = self.is_outer if self.allow_for_load is None else self.allow_for_load
        return wanted and self.method in ("optimize", "six-bar")

    def _require_at_most(self, name: str, count: int, units: str, unit: float, slack: float = 1e-6) -> None:
        """Refuse a length of more than `count` times `unit`. `slack`, in mm, covers the rounding of the limit as shown."""
        if abs(length := getattr(self, name) or 0) > count * unit + slack:
            raise ValueError(f"{name} = {length:.10g}: at most {count} {units}, {count * unit:.10g} mm.")

    def _require_whole_pitches(self, name: str, fewest: int) -> None:
        """Refuse a length that is not whole pitches, and name the nearest two that have at least `fewest`."""
        pitch, length = self.roller_chain.pitch, getattr(self, name)
        self._require_at_most(name, MOST_LINKS, "pitches", pitch, slack=pitch / 2)
        links = length / pitch
        if abs(length - round(links) * pitch) > 0.0051:
            below = min(max(fewest, math.floor(links)), MOST_LINKS - 1)
            raise ValueError(
                f"{name} = {length:g}: that is {links:.3f} pitches of {pitch:g} mm, not a whole number. The nearest "
                f"that will do are {below * pitch:.7g} mm ({below} links) and {(below + 1) * pitch:.7g} mm "
                f"({below + 1} links)."
            )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.roller_chain.double_cut:
            raise ValueError(
                f'chain = "{self.roller_chain.name}": a conveyor needs one tooth to each link. Use a single-pitch chain.'
            )
        if self.process != "machined":
            raise Conflict(
                f"process = \"{self.process}\": a conveyor's arms are clamped on their shafts against the chain's pull, "
                'and need machined seats. Leave process out. Its sprockets can be made so with kind = "sprocket".',
                self.as_machined,
            )
        return self

    @model_validator(mode="after")
    def _keys_suit_indexer(self) -> Self:
        if not self.is_indexed:
            self.forbid(f'with method = "{self.method}", only with "indexer"', *INDEXER_KEYS)
            return self
        self.forbid('with method = "indexer", which has no linkage', *LINKAGE_KEYS)
        if self.given("layout") and self.layout != "outer":
            cause = (
                f'layout = "{self.layout}": with method = "indexer", the chain runs round the outside of two shafts.'
            )
            raise Conflict(cause, {"layout": None})
        if self.motion_angle and self.motion_angle + self.dwell > 360:
            raise Conflict(
                f"motion_angle = {self.motion_angle:g}: that leaves {360 - self.motion_angle:g}° at rest, and dwell is "
                f"{self.dwell:g}°.",
                {"dwell": 360 - self.motion_angle},
            )
        if self.balancer and self.mounted:
            raise Conflict(
                "balancer = true: the indexer's input shaft is moved to set the preload, and a balancer's plate could not "
                "be centred on it. Use a flywheel.",
                self.without_auxiliary,
            )
        return self

    @model_validator(mode="after")
    def _lengths_are_within_limits(self) -> Self:
        self._require_whole_pitches("step", 1 if self.sprocket_teeth or self.is_indexed else FEWEST_STEP_LINKS)
        self._require_at_most("run_length", MOST_RUN_LINKS, "pitches", self.roller_chain.pitch)
        for name in (*LOOP_KEYS, "crank", "coupler", "rocker"):
            self._require_at_most(name, MOST_STEPS, "steps", self.step)
        if self.ground is not None and self.ground < 2.25 * self.step - 1e-6:
            least = math.ceil(22.5 * self.step) / 10
            raise ValueError(f"ground = {self.ground:g}: it must be at least 2.25 steps. Use {least:g} mm or more.")
        return self

    @model_validator(mode="after")
    def _keys_suit_method(self) -> Self:
        reason = f'with method = "{self.method}"'
        if self.method == "given":
            self.require(reason, "crank", "coupler", "rocker", "rocker_bend")
        else:
            self.forbid(f'{reason}, only with "given"', "coupler", "rocker", "rocker_bend")
        if self.method != "three-position":
            self.forbid(
                f'{reason}, only with "three-position"',
                "interval",
                "rocker_start",
                *["crank"] * (self.method != "given"),
            )
        if self.method not in ("optimize", "six-bar"):
            searching = f'{reason}, only with "optimize" or "six-bar"'
            self.forbid(searching, "max_load_factor", "min_wrap_angle", "max_link_length", "allow_for_load")
        if self.method != "six-bar":
            self.forbid(f'{reason}, only with "six-bar"', "max_acceleration_ratio")
        return self

    @model_validator(mode="after")
    def _run_is_level(self) -> Self:
        if self.gravity not in (None, "none", "-y"):
            cause = f'gravity = "{self.gravity}": the run is level and its goods lie on top, so down is "-y".'
            raise Conflict(cause, {"gravity": "-y"})
        return self

    @model_validator(mode="after")
    def _drive_stops_evenly(self) -> Self:
        links, teeth = self.step_links, self.drive_teeth
        if self.is_indexed and teeth and (teeth % links or teeth > MOST_STOPS * links):
            raise Conflict(
                f"drive_teeth = {teeth}: the indexer turns the drive by the {links} links of a step, with 1 to "
                f"{MOST_STOPS} stops in a turn. Use a multiple of {links}, up to {MOST_STOPS * links}.",
                {"drive_teeth": None},
            )
        return self

    @model_validator(mode="after")
    def _keys_suit_layout(self) -> Self:
        self.forbid(f'with layout = "{self.layout}"', *(name for name in LOOP_KEYS if name not in self.loop_keys))
        if self.is_outer and self.method == "three-position":
            raise Conflict(
                'method = "three-position": it is made for the published loop. With layout = "outer", use "optimize".',
                {"method": "optimize", **dict.fromkeys(filter(self.given, ("interval", "rocker_start", "crank")))},
            )
        if not self.is_outer and (self.support_offset_x or 0) < 0:
            raise ValueError(
                f"support_offset_x = {self.support_offset_x:g}: in the published layout it must be 0 or more."
            )
        if not self.mounted:
            self.forbid('with scope = "parts"', "working_height")
        return self

    @model_validator(mode="after")
    def _drag_link_is_whole(self) -> Self:
        keys = *DRAG_KEYS, "drag_direction", "drag_branch"
        if self.method != "given":
            self.forbid(f'with method = "{self.method}", only with "given"', *keys)
        elif any(map(self.given, keys)):
            self.require("for a drag link", *DRAG_KEYS)
        if self.method != "six-bar" and self.drag_offset is None:
            self.forbid("without a drag link", "input_bore")
        return self

    @model_validator(mode="after")
    def _slats_fit_the_chain(self) -> Self:
        if self.slat_pitch is None:
            self.forbid("without slat_pitch", "slat_material", "carrier_height", "carrier_hole_spacing")
            return self
        self._require_whole_pitches("slat_pitch", FEWEST_SLAT_LINKS)
        if self.slat_links < FEWEST_SLAT_LINKS:
            least = FEWEST_SLAT_LINKS * self.roller_chain.pitch
            raise ValueError(
                f"slat_pitch = {self.slat_pitch:g}: the slats would meet on the sprockets. Use {least:.7g} mm or more."
            )
        return self


SPEC = ConveyorSpec
