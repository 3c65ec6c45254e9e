"""From a four-bar spec to its linkage, its figures and the sizes of its parts."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, Floats, round_down, round_up, unit
from linkcad.solver.fourbar import FourBar
from linkcad.solver.fourbar_tasks import crank_rocker, family, function, mobility
from linkcad.solver.hardware import (
    PIN_SIZES,
    SHAFT_SIZES,
    Pin,
    Roller,
    Shaft,
    preferred,
    require_room_on_crank,
    take_at_least,
    take_base_thickness,
    take_pin,
    take_shaft,
)
from linkcad.solver.laws import LAWS
from linkcad.solver.results import Bill, Check, Plot
from linkcad.spec.fourbar import FourBarSpec
from linkcad.standards.materials import MATERIALS, Material, stock_size

Range = tuple[float, float]


@dataclass(frozen=True)
class Slider:
    """It runs along the chord of the rocker's swing, at `distance` from the pivot, square to the `bisector`."""

    bisector: float
    distance: float
    stroke: float

    def position(self, rocker_angle: Floats) -> Floats:
        """From mid-stroke, towards the folded end."""
        return self.distance * np.tan(rocker_angle - self.bisector)


@dataclass(frozen=True, eq=False)
class Linkwork:
    linkage: FourBar
    input_range: Range
    coupler_point: complex | None
    slider: Slider | None
    roller: Roller
    crank_shaft: Shaft
    rocker_shaft: Shaft
    pin: Pin
    link_thickness: float
    frame_thickness: float
    material: Material
    frame_material: Material


def solve_fourbar(spec: FourBarSpec, bill: Bill) -> Linkwork:
    bill.echo("task")
    linkage, limits, working = _synthesise(spec, bill)
    links = mobility.lengths(linkage)
    for name, length in links.items():
        bill.take(name, length, f"task {spec.task}")
    source = "input" if spec.given("branch") else f"task {spec.task}"
    bill.add("branch", "open" if linkage.branch > 0 else "crossed", "", "", "Assembly branch", source)
    kind = _report(spec, bill, linkage, limits, working)
    slider = _take_slider(spec, bill, linkage) if spec.task == "law" else None
    point = complex(*spec.coupler_point) if spec.coupler_point else None
    _tabulate(spec, bill, linkage, limits, slider, point)

    wanted = 1.1 * math.sqrt(sum(links.values()) / 4)
    crank_shaft = take_shaft(bill, "crank_bore", preferred(wanted, SHAFT_SIZES, 0.6 * links["crank"]), overhung=True)
    rocker_shaft = take_shaft(bill, "rocker_bore", preferred(wanted, SHAFT_SIZES, 0.6 * links["rocker"]), overhung=True)
    pin = take_pin(
        bill, "pin_diameter", preferred(0.6 * min(crank_shaft.seat, rocker_shaft.seat), PIN_SIZES, links["coupler"] / 3)
    )
    try:
        require_room_on_crank(links["crank"], crank_shaft, pin)
        require_room_on_crank(links["rocker"], rocker_shaft, pin, "rocker")
    except DesignError as error:
        raise DesignError(f"{error} It is a {kind} linkage.") from None
    thickness = take_at_least(bill, "link_thickness", stock_size(pin.diameter), pin.diameter / 2, "for the pins")
    bill.echo("material", "frame_material")
    return Linkwork(
        linkage, limits, point, slider, Roller(2 * pin.diameter), crank_shaft, rocker_shaft, pin, thickness,
        take_base_thickness(bill, crank_shaft, rocker_shaft), MATERIALS[spec.material], MATERIALS[spec.frame_material],
    )  # fmt: skip


def _synthesise(spec: FourBarSpec, bill: Bill) -> tuple[FourBar, Range, Range]:
    """The linkage, the range that its crank can cover, and the range in which it works."""
    ground, rocker, swing = spec.ground or 0.0, spec.rocker or 0.0, math.radians(spec.swing or 0)
    if spec.pairs:
        found, source = function.synthesise(ground, spec.pairs), "Freudenstein's equation"
        bill.add(
            "crank_offset",
            math.degrees(found.crank_offset),
            "deg",
            "",
            "Crank's direction less its angle in the pairs",
            source,
        )
        bill.add(
            "rocker_offset",
            math.degrees(found.rocker_offset),
            "deg",
            "",
            "Rocker's direction less its angle in the pairs",
            source,
        )
        bill.add(
            "max_angle_error", math.degrees(found.error), "deg", "", "Greatest miss of the rocker at a pair", "replay"
        )
        bill.headline("max_angle_error")
        return found.linkage, found.input_range, found.working
    if spec.task == "law":
        bill.echo("law", "method", "max_length_ratio")
        limit, interpolate = math.radians(spec.max_pressure_angle), spec.method == "interpolation"
        linkage = crank_rocker.scaled(
            crank_rocker.for_law(swing, LAWS[spec.law], limit, spec.max_length_ratio, interpolate=interpolate), rocker
        )
    elif spec.time_ratio:
        bill.echo("max_length_ratio")
        linkage = crank_rocker.scaled(
            crank_rocker.for_time_ratio(swing, spec.time_ratio, spec.max_length_ratio), rocker
        )
    else:
        linkage = (
            _given(spec) if spec.square_at is None else _of_family(spec, bill, family.Family(spec.square_at), ground)
        )
        linkage = replace(linkage, branch=1 if spec.branch == "open" else -1)
    limits = mobility.input_range(linkage)
    return linkage, limits, limits


def _given(spec: FourBarSpec) -> FourBar:
    linkage = FourBar(spec.ground or 0.0, spec.crank or 0.0, spec.coupler or 0.0, spec.rocker or 0.0)
    links = mobility.lengths(linkage)
    longest = max(links, key=links.__getitem__)
    others = sum(links.values()) - links[longest]
    if links[longest] >= others * (1 - 1e-6):
        raise DesignError(
            f"{longest} = {links[longest]:g}: the other three links cannot close the loop. Use less than {others:g}."
        )
    return linkage


def _of_family(spec: FourBarSpec, bill: Bill, members: family.Family, ground: float) -> FourBar:
    position = members.square_at
    bill.add(
        "square_at",
        position,
        "" if isinstance(position, str) else "deg",
        "",
        "Where the transmission angle is 90°",
        "input",
    )
    if members.longest_crank() < 0.002:
        raise DesignError(f"square_at = {position}: this family has no crank that turns. Use 30.")
    known = {name: getattr(spec, name) for name in family.LINKS if spec.given(name)}
    if len(known) == 2:
        linkage = family.from_two_lengths(members, ground, known)
    else:
        [(name, length)] = known.items()
        linkage = family.with_longest_crank(
            members, ground, name, length, math.radians(spec.min_transmission_angle or 0)
        )
    for n, name in enumerate(family.LINKS, 1):
        bill.add(
            f"{name}_ratio",
            getattr(linkage, name) / ground,
            "",
            f"λ{n}",
            f"{name.title()} over ground",
            "Sereda's condition",
        )
    region = members.region(float(linkage.coupler) / ground)
    bill.add(
        "max_crank_ratio",
        float(region.rows[-1][0]),
        "",
        "",
        "Longest crank of the family, over ground",
        "Kolchin's lines",
    )
    bill.table(region)
    edges = {
        "longest coupler": region.curve("longest_coupler_ratio", "shortest_rocker_ratio"),
        "longest rocker": region.curve("shortest_coupler_ratio", "longest_rocker_ratio"),
    }
    crank, coupler, rocker = (getattr(linkage, name) / ground for name in family.LINKS)
    bill.plot(
        Plot("Edges of the region of existence: rocker over ground", "coupler over ground", edges, (coupler, rocker))
    )
    angles = {
        "best": region.curve("crank_ratio", "best_transmission_angle"),
        "with this coupler": region.curve("crank_ratio", "transmission_angle_with_this_coupler"),
    }
    bill.plot(
        Plot(
            "Least transmission angle, deg",
            "crank over ground",
            angles,
            (crank, math.degrees(linkage.least_transmission_angle())),
        )
    )
    return linkage


def _report(spec: FourBarSpec, bill: Bill, linkage: FourBar, limits: Range, working: Range) -> str:
    kind = bill.add("grashof_class", mobility.grashof_class(linkage), "", "", "Class of the linkage", "Grashof's rule")
    source = "replay"
    low, high = (round(math.degrees(limit), 4) for limit in limits)
    bill.add("input_start", low, "deg", "", "Least crank angle", source)
    bill.add("input_end", high, "deg", "", "Greatest crank angle", source)
    swing = bill.take("swing", math.degrees(mobility.swing(linkage, *limits)), source)
    ratio = bill.take(
        "time_ratio",
        *((float(mobility.time_ratio(linkage)), source) if kind == "crank-rocker" else (1.0, "no quick return")),
    )
    if spec.swing and (kind != "crank-rocker" or abs(math.degrees(mobility.swing(linkage, *limits)) - swing) > 1e-4):
        raise DesignError(f"swing = {swing:g}: no crank-rocker with time ratio {ratio:.3g} replays it. Use less swing.")
    least = math.degrees(mobility.least_transmission(linkage, *working))
    where = " between the pairs" if spec.pairs else ""
    bill.add("min_transmission_angle", least, "deg", "μ", f"Least transmission angle{where}", source)
    bill.add("max_pressure_angle", 90 - least, "deg", "", f"Greatest pressure angle{where}", "90° − μ")
    bill.headline(
        "crank", "coupler", "rocker", "ground", "grashof_class", "swing", "time_ratio", "min_transmission_angle"
    )
    wanted = spec.min_transmission_angle or (90 - spec.max_pressure_angle if spec.task == "law" else 40)
    bill.check(
        "min_transmission_angle",
        least,
        ">=",
        wanted,
        f"The least transmission angle{where}",
        "deg",
        "The linkage may bind there.",
    )
    if limits[1] - limits[0] < TURN:
        ends = (
            "At the ends all links line up, and it may change branch."
            if kind == "change-point"
            else "Do not drive it round."
        )
        message = (
            f"This {kind} linkage can only be driven from {round_up(low, 0.1):g}° to {round_down(high, 0.1):g}°. {ends}"
        )
        bill.record(Check("input_range", high - low, 360.0, "warning", message))
        bill.headline("input_start", "input_end")
    return kind


def _take_slider(spec: FourBarSpec, bill: Bill, linkage: FourBar) -> Slider:
    start, end = (float(angle) for angle in mobility.dead_centres(linkage))
    first, last = linkage.rocker_angle([start, end])
    half, rocker = (last - first) / 2, float(linkage.rocker)
    slider = Slider(float(first + half), rocker * math.cos(half), 2 * rocker * math.sin(half))
    error = 100 * float(np.abs(crank_rocker.slider_errors(linkage, LAWS[spec.law], np.linspace(0, 1, 2001))).max())
    bill.add("stroke", slider.stroke, "mm", "", "Stroke of the slider", "2 c sin(swing/2)")
    bill.add("stroke_start", math.degrees(start), "deg", "", "Crank angle at the stretched dead centre", "replay")
    bill.add("stroke_end", math.degrees(end), "deg", "", "Crank angle at the folded dead centre", "replay")
    bill.add("max_error", error, "%", "", "Greatest departure from the law, of the stroke", "replay")
    bill.check("max_error", error, "<=", 5, "The departure from the law", "%", "A cam follows this law exactly.")
    t = np.linspace(0, 1, 91)
    bill.plot(
        Plot(
            "Slider's lead over the law, % of the stroke",
            "share of the stroke's time",
            {"error": (t, 100 * crank_rocker.slider_errors(linkage, LAWS[spec.law], t))},
        )
    )
    bill.headline("stroke", "max_error")
    return slider


def _tabulate(
    spec: FourBarSpec, bill: Bill, linkage: FourBar, limits: Range, slider: Slider | None, point: complex | None
) -> None:
    """Speeds are unbounded at the limits of a rocking crank, so its table keeps half a degree inside them."""
    bill.echo("speed")
    low, high = np.degrees(limits)
    degrees = np.arange(361.0) if high - low >= 360 else np.arange(math.ceil(low + 0.5), math.floor(high - 0.5) + 1.0)
    degrees = degrees if len(degrees) >= 20 else np.linspace(low, high, 22)[1:-1]
    motion, rate = linkage.motion(np.radians(degrees)), spec.speed * TURN / 60
    bill.column("crank_angle", "deg", degrees)
    bill.column("position", "deg", np.degrees(np.unwrap(motion.rocker_angle)))
    bill.column("speed", "deg/s", np.degrees(motion.rocker_speed) * rate)
    bill.column("acceleration", "deg/s²", np.degrees(motion.rocker_acceleration) * rate**2)
    bill.column("coupler_angle", "deg", np.degrees(np.unwrap(motion.coupler_angle)))
    bill.column("transmission_angle", "deg", np.degrees(linkage.transmission_angle(np.radians(degrees))))
    if slider:
        tangent = np.tan(motion.rocker_angle - slider.bisector)
        slope = slider.distance * (1 + tangent**2)
        bill.column("slider_position", "mm", slider.position(motion.rocker_angle) + slider.stroke / 2)
        bill.column("slider_speed", "mm/s", slope * motion.rocker_speed * rate)
        bill.column(
            "slider_acceleration",
            "mm/s²",
            slope * (motion.rocker_acceleration + 2 * tangent * motion.rocker_speed**2) * rate**2,
        )
    if point is not None:
        curve = motion.crank_pin + point * unit(motion.coupler_angle)
        bill.add("coupler_point_along", point.real, "mm", "", "Coupler point, along the coupler", "input")
        bill.add("coupler_point_across", point.imag, "mm", "", "Coupler point, to the left of the coupler", "input")
        bill.column("coupler_point_x", "mm", curve.real)
        bill.column("coupler_point_y", "mm", curve.imag)
