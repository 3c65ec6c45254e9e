"""The sizes of a cam and its follower."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.cam_pair import least_pair_width, pair_hub_radius
from linkcad.geometry.components.pins import Pin
from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.cam.solver.follower import Lift, OscillatingPath, TranslatingPath
from linkcad.kinds.cam.solver.motion import cam_cycle
from linkcad.kinds.cam.solver.programme import Follower, Programme, best_pressure_angle, least_base_radius
from linkcad.kinds.cam.spec import CamSpec
from linkcad.messages.text import Message
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector, SpringEnvelope
from linkcad.model.linkage.sizes import LinkageSizes, SizeKeys, linkage_sizes, possible_rods
from linkcad.model.rail_selection import rail_guide
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.cycle import OutputCycle
from linkcad.solver.linkage.output import PlanarLinkage
from linkcad.spec.base import MachineSpec
from linkcad.standards.materials import Material
from linkcad.standards.processes import Process

ROLLER_TO_BASE_RADIUS = 0.7
ROLLER_TO_LEAST_RADIUS = 0.5  # the default roller's greatest diameter, over the least radius in a table
WIDTH_TO_ROLLER = 0.6
SHORTEST_ROD = 100.0  # A shorter link has no room for two rod ends, mm.
_BESIDE_PAIR_HUB = 7.0  # for the follower's eye round a sunk nut, between two discs, mm
POST_TO_FOLLOWER = 0.25
# The usual bore over the cam's radius. A lever's cam is large for the sake of its arm, and not of its load.
_BORE_TO_CAM, _BORE_TO_LEVERS_CAM = 0.35, 0.2
_LINK_KEYS = SizeKeys(pin="pin_diameter", thickness="link_thickness", driver_bore="arm_bore", other_bores="rocker_bore")
_LARGER = 1.08 ** np.arange(1, 19)  # base circles and pivot distances that the search may take, over the least


@dataclass(frozen=True, kw_only=True)
class Cam:
    """The chosen sizes of a cam and its follower, in mm."""

    follower: Follower
    path: TranslatingPath | OscillatingPath  # of the roller's centre, or of the flat face or knife-edge itself
    base_radius: float
    roller: Roller | None  # None for a flat face or a knife-edge
    face_width: float  # of a flat face, across the follower's travel
    groove_clearance: float | None  # None for a disc cam
    width: float  # of the cam's working face, along its axis
    follower_width: float  # of the bar, or of the arm's eye
    rail: RailGuide | None  # under a bar, in place of a made guide
    spring: SpringEnvelope | None  # None for a groove cam
    seat: Seat
    arm_seat: Seat  # of a swinging follower; the cam's own, unless that is clamped
    material: Material
    linkage: PlanarLinkage | None = None  # between the roller and a tool
    links: LinkageSizes | None = None

    @property
    def spec(self) -> CamSpec:
        return self.follower.programme.spec

    @property
    def lift(self) -> Lift:
        return self.follower.lift

    @property
    def cycle(self) -> OutputCycle:
        programme, (lift, swings) = self.follower.programme, self.output
        return cam_cycle(lift, sense=programme.sense, swings=swings, measured=programme.spec.radius_vectors is not None)

    @property
    def output(self) -> tuple[Lift, bool]:
        """The lift of the tool, or else of the follower, and whether that is an angle."""
        tool = self.follower.programme.tool
        return (tool.lift, tool.turns) if tool else (self.lift, isinstance(self.path, OscillatingPath))

    @property
    def process(self) -> Process:
        return self.seat.process

    @property
    def post(self) -> float:
        """The diameter of the spring's posts; 0 without a spring."""
        return self.spring.post if self.spring else 0.0

    @property
    def spring_stretch(self) -> float:
        """The factor on the usual length of the spring."""
        return self.spring.length if self.spring else 1.0


def usual_roller_diameter(programme: Programme) -> float:
    """The default roller diameter, which grows with the stroke but stays small compared with the cam."""
    wanted = 8 + programme.travel / 2
    if programme.least_radius:
        return min(wanted, ROLLER_TO_LEAST_RADIUS * programme.least_radius)
    return min(wanted, ROLLER_TO_BASE_RADIUS * (programme.spec.base_radius or math.inf))


def room_for_hub(spec: CamSpec, seat: Seat) -> float:
    """The least base radius that leaves room for this seat's hub."""
    if spec.is_conjugate:
        return pair_hub_radius(seat) + _BESIDE_PAIR_HUB + abs(spec.offset)  # An offset widens a yoke's slot.
    return seat.hub_diameter / 2 + min(2, seat.diameter / 2)


def _least_radius_vector(path: TranslatingPath | OscillatingPath) -> float:
    return abs(complex(path.point(np.zeros(1))[0]))


def cam_sizes(
    spec: CamSpec, programme: Programme, picker: Picker, seat: Seat | None = None, arm_seat: Seat | None = None
) -> Cam:
    """Choose the sizes of a cam and its follower. Pass `seat` or `arm_seat` for one that goes on another module's shaft."""
    elements, wanted = (
        ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway),
        usual_roller_diameter(programme),
    )
    roller = elements.roller("roller_diameter", wanted=wanted) if spec.has_roller else None
    follower = Follower(programme, roller.diameter / 2 if roller else 0)
    if spec.is_conjugate and follower.lift.corners:
        cause = (
            'style = "conjugate": the speed jumps, and a corner that one roller can follow undercuts the other disc.'
        )
        raise Misfit(f"{cause} Give the segments a blend.", remedies=(), hints=[{"style": "disc"}], self_evident=True)
    fixed_path = follower.fixed_path
    fixed = _least_radius_vector(fixed_path) - follower.roller_radius if fixed_path else programme.spec.base_radius
    smallest = fixed or _least_base_radius(follower, room_for_hub(spec, seat or elements.least_seat("bore")))

    within = [bore for bore in elements.bores() if room_for_hub(spec, elements.default_seat(bore)) <= smallest]
    seat = seat or elements.seat(
        "bore",
        wanted=(_BORE_TO_LEVERS_CAM if programme.tool else _BORE_TO_CAM) * (smallest + programme.travel) + 2,
        fits=lambda seat: fixed is None or room_for_hub(spec, seat) <= fixed,
        usually_under=max(within, default=0),
        clamped=True,
        keyless=spec.is_conjugate,
    )
    least = fixed or max(smallest, room_for_hub(spec, seat))
    larger = () if fixed else np.ceil(least * _LARGER)
    rule = (
        Message("from the lever")
        if fixed_path and programme.tool
        else Message("from the table")
        if fixed_path or (fixed and programme.restoration)
        else Message("least within the limits")
    )
    base_radius = picker.size("base_radius", usual=least, ladder=larger, rule=rule)
    path = fixed_path or _path(follower, base_radius, picker)

    across = roller.diameter if roller else min(80, max(6, round_down(wanted, 2)))
    for_screws = least_pair_width(seat) if spec.is_conjugate else 1.0
    width = picker.thickness(
        "width", usual=max(min(6, across), WIDTH_TO_ROLLER * across), least=for_screws, why="for the screws"
    )
    follower_width, spring = _follower_width(roller.diameter if roller else 1.6 * width), None
    if roller and not spec.making.machined:
        follower_width = max(follower_width, round_up(Pin(roller.diameter, process=spec.making).collar + 2, 2))
    if roller and spec.is_conjugate:
        follower_width = max(follower_width, round_up(2 * roller.eccentric_eye, 2))
    if spec.style == "disc":
        spring = elements.spring(usual_post=max(min(4, follower_width / 2), round(POST_TO_FOLLOWER * follower_width)))
        follower_width = max(follower_width, round_up(spring.post + min(4, spring.post), 2))
    if arm_seat is None:
        arm_seat = (
            elements.seat(
                "arm_bore",
                wanted=(1 if spec.is_conjugate else 0.6) * seat.diameter,
                clamped=True,
                keyless=spec.is_conjugate,
            )
            if seat.bush and spec.arm_length and not programme.tool
            else seat
        )
    # The contact runs y′ to either side of a flat face's middle.
    contact = follower.lift.peak(1) if follower.flat else 0
    return Cam(
        follower=follower,
        path=path,
        base_radius=base_radius,
        roller=roller,
        face_width=round_up(2.2 * contact + 6),
        groove_clearance=spec.groove_clearance if spec.style == "groove" else None,
        width=width,
        follower_width=follower_width,
        rail=None if programme.spec.arm_length else rail_guide(picker, follower_width),
        spring=spring,
        seat=seat,
        arm_seat=arm_seat,
        material=spec.working_material,
    )


def with_links(spec: MachineSpec, cam: Cam, picker: Picker, *, rods: tuple[str, ...] | None = None) -> Cam:
    """The cam with the linkage to its tool, if it has one. By default each link that can be a rod is one."""
    if not (tool := cam.follower.programme.tool):
        return cam
    assert isinstance(cam.path, OscillatingPath)
    linkage = tool.linkage_for(cam.path)
    if rods is None:
        shapes, able = linkage.path.chain.shapes, possible_rods(linkage.path.chain) if spec.making.machined else []
        rods = tuple(rod for rod in able if max(map(abs, shapes[rod].values())) >= SHORTEST_ROD)
    shared = cam.arm_seat if cam.arm_seat.liner else None
    keys = replace(_LINK_KEYS, driver_pivot="pivot_distance") if isinstance(spec, CamSpec) else _LINK_KEYS
    links = linkage_sizes(spec, linkage, picker, keys, rods=rods, driver_seat=shared)
    return replace(cam, linkage=linkage, links=links)


def _follower_width(across: float) -> float:
    return round_up(max(min(10, 2 * across + 2), across), 2)


def _least_base_radius(follower: Follower, floor: float) -> float:
    if (radius := least_base_radius(follower, floor)) is not None:
        return radius
    best, limit, name = max(
        (
            (best_pressure_angle(follower, floor, stroke), limit, name)
            for name, (stroke, limit) in follower.programme.pressure_limits.items()
        ),
        key=lambda each: each[0] / each[1],
    )
    hints = [{name: math.ceil(best) + more} for more in (1, 3)] if best < 57 else []
    raise Misfit(
        "base_radius: none meets the limits of pressure angle and curvature. "
        f"The least pressure angle of any is {best:.1f}°. Use longer segments or less lift.",
        utilisation=max(1.1, best / limit),
        remedies=smaller("roller_diameter"),
        hints=hints,
    )


def _path(follower: Follower, base_radius: float, picker: Picker) -> TranslatingPath | OscillatingPath:
    distance = None
    if follower.programme.spec.arm_length:
        usual = follower.pivot_distance(base_radius)
        distance = picker.size("pivot_distance", usual=usual, ladder=np.ceil(usual * np.sqrt(_LARGER[:8])))
    if path := follower.path(base_radius, distance):
        return path
    raise Misfit(
        f"base_radius = {base_radius:g}: with this {'arm' if distance else 'offset'} the follower cannot reach the cam.",
        remedies=(Remedy("roller_diameter"), *smaller("base_radius", "pivot_distance")),
    )


def require_room_for_hub(cam: Cam) -> None:
    if (needed := room_for_hub(cam.spec, cam.seat)) > cam.base_radius:
        raise Misfit(
            f"base_radius = {cam.base_radius:g}: no room for the hub, which needs {needed:g} mm.",
            utilisation=needed / max(cam.base_radius, 0.1),
            remedies=smaller(cam.seat.size, "roller_diameter"),
        )
