"""From a gear-lever spec to its gears, bearings and shafts."""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, Floats, peak, round_down, round_up
from linkcad.solver.gear_lever.motion import Forces, Hypocycloid, forces, ratio_for_dwell
from linkcad.solver.gears import Gear, InternalMesh
from linkcad.solver.hardware import (
    PIN_SIZES,
    SHAFT_SIZES,
    Pin,
    Shaft,
    bearing_hours,
    largest_bore,
    least_crank,
    least_hub,
    preferred,
    take_base_thickness,
    take_pin,
    take_shaft,
)
from linkcad.solver.results import Bill
from linkcad.solver.strength import least_seat
from linkcad.spec.gear_lever import GearLeverSpec
from linkcad.standards.bearings import BEARINGS
from linkcad.standards.fasteners import RINGS
from linkcad.standards.gears import MODULES
from linkcad.standards.materials import MATERIALS, Material, stock_size

BENDING_SHARE = 1 / 3  # of the yield strength, for teeth that are loaded both ways
_SMALLEST = Shaft(SHAFT_SIZES[0], BEARINGS[0])


@dataclass(frozen=True, eq=False)
class GearLever:
    path: Hypocycloid
    mesh: InternalMesh
    face_width: float
    planet_shaft: Shaft
    pin: Pin
    shaft: Shaft
    frame_thickness: float
    material: Material
    frame_material: Material


def block_size(pin: Pin) -> float:
    return pin.bushing_diameter + 2


def carrier_thickness(planet_shaft: Shaft) -> float:
    return stock_size(2 * planet_shaft.bearing.width + planet_shaft.seat)


def solve_gear_lever(spec: GearLeverSpec, bill: Bill) -> GearLever:
    path = _take_path(spec, bill)
    bill.echo("speed", "inertia", "load_torque", "planet_teeth")
    rate, material = spec.speed * TURN / 60, MATERIALS[spec.material]
    cycle = np.linspace(0, TURN / spec.stops, 1441)

    def torque(angle: Floats) -> Floats:
        return spec.inertia * path.link(angle)[2] * rate**2 + spec.load_torque

    def loads(module: float, angle: Floats = cycle) -> Forces:
        radius = module * spec.planet_teeth / 2
        centrifugal = (spec.stops - 1) * _planet_mass(spec, module) * rate**2 * radius / 1000
        return forces(path, angle, torque(angle), radius, centrifugal)

    def bending(module: float) -> float:
        section = _face_width(spec, module) * module * Gear(module, spec.planet_teeth).lewis_factor
        return float(np.abs(loads(module).mesh).max()) / section

    seat = least_seat(1000 * float(np.abs(torque(cycle) * np.maximum(1, path.link(cycle)[1])).max()), material)

    def workable(module: float) -> bool:
        _, pin, trouble = _hardware(spec, path, module, loads(module))
        return not trouble and _hub_room(seat, pin) <= (spec.stops - 1 - path.ratio) * module * spec.planet_teeth / 2

    allowed = BENDING_SHARE * material.yield_strength
    least = next((float(m) for m in MODULES if bending(m) <= allowed and workable(m)), None)
    if least is None and spec.module is None:
        raise DesignError(
            "inertia, speed, load_torque: no standard module and bearing carry this. Lower them, or pin_ratio."
        )
    module = bill.take_size("module", least or 0.0, MODULES)
    advice = f"Use module = {least:g}." if least else "Lower the speed, the inertia or pin_ratio."
    mesh = _take_gears(spec, bill, module)
    face_width = bill.take("face_width", _face_width(spec, module))
    radius, force = mesh.pinion.pitch_radius, loads(module)
    planet_shaft, pin, trouble = _hardware(spec, path, module, force)
    if trouble:
        raise DesignError(f"module = {module:g}: {trouble}. {advice}")
    pin = take_pin(bill, "pin_diameter", pin.diameter)
    inner = (spec.stops - 1 - path.ratio) * radius
    most = largest_bore(lambda bore: _hub_room(bore, pin) <= inner)
    shaft = take_shaft(
        bill, "shaft_diameter", preferred(0.2 * spec.stops * radius, SHAFT_SIZES, most), overhung=True, most=most
    )

    bill.add("carrier_radius", mesh.distance, "mm", "", "Main axis to planet axis", "(n − 1) r")
    bill.add("pin_radius", path.ratio * radius, "mm", "", "Planet axis to pin", "k r")
    bill.add("planet_mass", _planet_mass(spec, module), "kg", "m", "Planet with its shaft and arm", "1.6 pitch discs")
    for name, symbol, values, meaning in (
        ("block", "P", force.block, "of the block on the link"),
        ("mesh", "Q", force.mesh, "in the mesh, tangential"),
        ("bearing", "", force.bearing, "on the planet's bearings"),
    ):
        bill.add(
            f"peak_{name}_force",
            float(np.abs(values).max()),
            "N",
            symbol,
            f"Greatest force {meaning}",
            "from inertia and load",
        )
    bill.add(
        "planet_bearing", planet_shaft.bearing.name, "", "", "Ball bearings (planet)", "lightest with the wanted life"
    )
    bill.echo("material", "frame_material")
    bill.check("tooth_bending_stress", bending(module), "<=", allowed, "The bending stress in the teeth", "MPa", advice)
    life = _life(spec, module, planet_shaft, force)
    bill.check("planet_bearing_life", life, ">=", spec.bearing_life, "The life of the planet's bearings", "h", advice)
    bill.headline("module", "profile_shift", "peak_mesh_force", "planet_bearing")

    degrees = np.arange(361.0)
    angle = np.radians(degrees)
    (position, speed, acceleration), force = path.link(angle), loads(module, angle)
    bill.column("carrier_angle", "deg", degrees)
    bill.column("position", "deg", np.degrees(position))
    bill.column("speed", "deg/s", np.degrees(speed) * rate)
    bill.column("acceleration", "deg/s²", np.degrees(acceleration) * rate**2)
    bill.column("block_force", "N", force.block)
    bill.column("mesh_force", "N", force.mesh)
    bill.column("bearing_force", "N", np.abs(force.bearing))
    frame = take_base_thickness(bill, shaft)
    return GearLever(path, mesh, face_width, planet_shaft, pin, shaft, frame, material, MATERIALS[spec.frame_material])


def _take_path(spec: GearLeverSpec, bill: Bill) -> Hypocycloid:
    bill.echo("stops")
    most = round_down(0.9 * (spec.stops - 1), 0.01)
    longest = math.degrees(Hypocycloid(spec.stops, most).dwell_angle)
    if (spec.dwell_angle or 0) > longest or (spec.pin_ratio or 0) > most:
        name, limit = ("dwell_angle", round_down(longest, 0.1)) if spec.dwell_angle else ("pin_ratio", most)
        usual = math.degrees(Hypocycloid(spec.stops, 1.3).dwell_angle) if spec.dwell_angle else 1.3
        raise DesignError(
            f"{name} = {getattr(spec, name):g}: the pin would pass too near the main axis. Use at most {limit:g}, "
            f"and better about {usual:.3g}."
        )
    wanted = ratio_for_dwell(spec.stops, math.radians(spec.dwell_angle)) if spec.dwell_angle else 0.0
    path = Hypocycloid(spec.stops, bill.take("pin_ratio", wanted, "(n − 1) sin α / sin((n − 1) α)"))
    source, half = "from the pin's path", math.pi / spec.stops
    bill.take("dwell_angle", math.degrees(path.dwell_angle), source)
    bill.add(
        "dwell_swing", math.degrees(path.dwell_swing), "deg", "", "Creep of the link in a dwell, to one side", source
    )
    for name, meaning, function in (
        ("peak_speed_ratio", "Greatest link speed over carrier speed", lambda a: path.link(a)[1]),
        ("peak_acceleration_ratio", "Greatest link acceleration over carrier speed squared", lambda a: path.link(a)[2]),
        ("mesh_force_factor", "Greatest mesh force over J ω² / r", lambda a: path.link(a)[2] * path.mesh_factor(a)),
    ):
        bill.add(name, peak(lambda angle, of=function: np.abs(of(angle)), 0, half, 361)[1], "", "", meaning, source)  # type: ignore[misc]
    bill.check("pin_ratio", path.ratio, "<=", 1.6, "The pin ratio", "", "Beyond that, creep and forces grow fast.")
    if path.ratio < 1:
        bill.check(
            "link_stops", path.ratio, ">=", 1, "The pin ratio", "", "Below that, the link slows but never stops."
        )
    bill.headline("stops", "pin_ratio", "dwell_angle", "dwell_swing", "peak_speed_ratio", "peak_acceleration_ratio")
    return path


def _take_gears(spec: GearLeverSpec, bill: Bill, module: float) -> InternalMesh:
    backlash = bill.take("backlash", round(0.02 + 0.03 * module, 3))

    def pair(shift: float, teeth: int = spec.planet_teeth) -> InternalMesh:
        return InternalMesh(
            Gear(module, teeth, shift, backlash / 2), Gear(module, teeth * spec.stops, shift, backlash / 2, True)
        )

    shifts = [n / 20 for n in range(21)]
    works = next((shift for shift in shifts if not pair(shift).interference()), None)
    mesh = pair(
        bill.take("profile_shift", works if works is not None else max(0, round_up(pair(0).pinion.least_shift, 0.05)))
    )
    if cause := mesh.interference():
        teeth = next(
            (z for z in range(spec.planet_teeth, 60) if any(not pair(x, z).interference() for x in shifts)), None
        )
        fix = (
            f"profile_shift = {works:g}"
            if works is not None
            else f"planet_teeth = {teeth}"
            if teeth
            else "less backlash"
        )
        raise DesignError(
            f"planet_teeth = {spec.planet_teeth}, profile_shift = {mesh.pinion.shift:g}: the gears interfere; {cause}. Use {fix}."
        )
    planet, ring = mesh.pinion, mesh.ring
    bill.add("ring_teeth", ring.teeth, "", "z2", "Teeth of the ring", "n z1")
    bill.add("planet_pitch_radius", planet.pitch_radius, "mm", "r", "Pitch radius of the planet", "m z1 / 2")
    bill.add("span_teeth", planet.span_teeth, "", "", "Teeth in the planet's span", "nearest mid-flank")
    bill.add("span", planet.span, "mm", "W", "Span of the planet, with backlash", "base tangent length")
    bill.add("measuring_pin", ring.measuring_pin, "mm", "", "Pins for measuring the ring", "1.65 m")
    bill.add("between_pins", ring.between_pins, "mm", "M", "Ring between pins, with backlash", "involute function")
    bill.add("contact_ratio", mesh.contact_ratio, "", "ε", "Contact ratio", "path of contact over base pitch")
    bill.check("contact_ratio", mesh.contact_ratio, ">=", 1.2, "The contact ratio", "", "Use more teeth or less shift.")
    margin = math.degrees(mesh.radial_assembly_margin)
    bill.check(
        "trimming_margin", margin, ">=", 0, "The margin against trimming", "deg", "Slide the planet in along its axis."
    )
    return mesh


def _face_width(spec: GearLeverSpec, module: float) -> float:
    return spec.face_width or stock_size(10 * module)


def _planet_mass(spec: GearLeverSpec, module: float) -> float:
    disc = math.pi * (module * spec.planet_teeth / 2) ** 2 * _face_width(spec, module)
    return 1.6 * disc * MATERIALS[spec.material].density * 1e-9


def _hub_room(bore: float, pin: Pin) -> float:
    """How far the pin must stay from the main axis."""
    return max(least_hub(bore), RINGS[bore].diameter) / 2 + block_size(pin) / 2 + 3


def _near_bearing(spec: GearLeverSpec, module: float, shaft: Shaft, force: Forces) -> Floats:
    """Gear and pin are overhung, so the nearer of the two bearings carries more than their sum."""
    width, span = max(_face_width(spec, module), shaft.hub_length), carrier_thickness(shaft) - shaft.bearing.width
    to_gear = shaft.bearing.width / 2 + 2 + width / 2
    to_pin = to_gear + width / 2 + shaft.hub_length + shaft.seat
    return np.abs(force.at_gear * (1 + to_gear / span) + force.at_pin * (1 + to_pin / span))


def _life(spec: GearLeverSpec, module: float, shaft: Shaft, force: Forces) -> float:
    return bearing_hours(shaft.bearing, _near_bearing(spec, module, shaft, force), spec.stops * spec.speed)


def _hardware(spec: GearLeverSpec, path: Hypocycloid, module: float, force: Forces) -> tuple[Shaft, Pin, str | None]:
    """The planet's shaft and the pin for a module, and what does not fit, if anything."""
    planet = Gear(module, spec.planet_teeth)
    arm, inner = path.ratio * planet.pitch_radius, (spec.stops - 1 - path.ratio) * planet.pitch_radius
    wanted = max(0.3 * planet.pitch_radius, math.sqrt(float(np.abs(force.block).max()) / 10))
    sizes = [
        n for n in PIN_SIZES if _hub_room(SHAFT_SIZES[0], Pin(n)) <= inner and least_crank(_SMALLEST, Pin(n)) <= arm
    ]
    pin = Pin(spec.pin_diameter if spec.pin_diameter in RINGS else preferred(wanted, sizes or PIN_SIZES[:1]))
    shafts = [Shaft(bearing.bore, bearing) for bearing in BEARINGS]
    fitting = [s for s in shafts if least_hub(s.seat) / 2 + module <= planet.root_radius and least_crank(s, pin) <= arm]
    if not fitting:
        return _SMALLEST, pin, "the planet is too small for its shaft and pin"
    if _hub_room(SHAFT_SIZES[0], pin) > inner:
        return _SMALLEST, pin, "the block would strike the link's hub"
    stout = min(0.4 * planet.pitch_radius, fitting[-1].seat)
    for shaft in fitting:
        holds = _near_bearing(spec, module, shaft, force).max() <= shaft.bearing.static_rating
        if shaft.seat >= stout and holds and _life(spec, module, shaft, force) >= spec.bearing_life:
            return shaft, pin, None
    return fitting[-1], pin, f"no bearing that fits the planet lasts {spec.bearing_life:g} hours"
