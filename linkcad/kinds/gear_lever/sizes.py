"""The sizes of a gear-lever's gears, pin and bores."""

import math
from dataclasses import dataclass, replace

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.eccentrics import GAUGING, throw_for
from linkcad.geometry.components.pins import Pin, least_crank, require_room_on_crank
from linkcad.geometry.components.plates import spacer_diameter
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import RUN_OUT, SETTING, FormTolerance
from linkcad.kinds.gear_lever.solver import Hypocycloid
from linkcad.kinds.gear_lever.spec import GearLeverSpec
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector
from linkcad.solver.arrays import round_up
from linkcad.solver.gears import Gear, InternalMesh
from linkcad.spec.construction import TradePart
from linkcad.standards.fits import greatest_clearance, ordinary_tolerance
from linkcad.standards.gears import MODULES, PRESSURE_ANGLE, SECOND_CHOICE_MODULES
from linkcad.standards.materials import Material
from linkcad.standards.processes import Process

MODULE_TO_BACKLASH = 3  # at least, or the teeth are thinned to a point
FACE_TO_MODULE = 10
PIN_TO_PLANET = 0.3  # of its pitch radius
BORE_TO_PLANET = 0.4
BORE_TO_RING = 0.2
_SHIFTS = tuple(n / 20 for n in range(21))


@dataclass(frozen=True, kw_only=True)
class GearLever:
    """The chosen sizes of a gear-lever mechanism, in mm."""

    path: Hypocycloid
    mesh: InternalMesh
    backlash_narrowed: bool  # whether the search made the backlash less than usual
    face_width: float
    planet_seat: Seat
    pin: Pin
    seat: Seat  # of the slotted link
    input_seat: Seat  # of the carrier
    bearing_seat: float | None  # the hole in the carrier for the user's own bearing
    material: Material


def block_size(pin: Pin) -> float:
    """The side of the square sliding block, which is also the width of its slot.

    The pin's collar and retaining ring must pass through the slot as the link is lowered over the block.
    """
    if pin.unmachined:
        return round_up(pin.collar + pin.process.running_gap)
    usual = pin.bushing_diameter + (2 if pin.ringed else round_up(0.5 * pin.diameter + 1))
    return max(usual, round_up(pin.end_diameter + 0.2))


def running_backlash(module: float) -> float:
    """The backlash that the teeth need at the tightest place, for their grease."""
    return 0.01 + 0.01 * module


def least_backlash(module: float) -> float:
    """The backlash needed for running, with both flanks of both gears oversize by their profile tolerance."""
    return running_backlash(module) + 4 * FormTolerance().tolerance / math.cos(PRESSURE_ANGLE)


def unmachined_backlash(process: Process) -> float:
    """The backlash for unmachined gears, which covers errors in both flanks of both gears and in the three axes' positions."""
    errors = 4 / math.cos(PRESSURE_ANGLE) + 3 * 2 * math.tan(PRESSURE_ANGLE)
    return round_up(0.01 + errors * process.tolerance, 0.01)


def usual_backlash(mesh: InternalMesh, planet_seat: Seat, input_seat: Seat, post: float) -> float:
    """The default backlash of machined gears: the least backlash, plus an allowance for errors in the centre distance.

    Those errors come from the carrier, the two shafts, and the ring's location on its posts.
    """
    on_posts = SETTING + (greatest_clearance(post, "H8", "h9") + greatest_clearance(post, "H7", "h7")) / 2
    planet = (greatest_clearance(planet_seat.diameter, "H7", "h6") + RUN_OUT) / 2
    off_centre = ordinary_tolerance(mesh.distance) + planet + input_seat.eccentricity + on_posts
    return round_up(least_backlash(mesh.pinion.module) + 2 * math.tan(PRESSURE_ANGLE) * off_centre, 0.01)


def post_diameter(seat: Seat, input_seat: Seat) -> float:
    """The diameter of the spacers that pass through the ring and locate it."""
    return spacer_diameter(max(seat.screw, input_seat.screw))


@dataclass(frozen=True)
class _PlanetSpace:
    """The space that a planet of a given module leaves for its pin and for the bores."""

    path: Hypocycloid
    planet: Gear

    @property
    def arm(self) -> float:
        """The pin's distance from the planet's axis, in mm."""
        return self.path.ratio * self.planet.pitch_radius

    def in_planet(self, seat: Seat) -> float:
        """The utilisation of the planet's root circle by its hub. A rim of one module must remain under the teeth."""
        return (seat.least_hub / 2 + self.planet.module) / self.planet.root_radius

    def at_link(self, seat: Seat, pin: Pin) -> float:
        """The utilisation of the space between the main axis and the pin.

        The block must stay clear of the link's hub.
        """
        needed = max(seat.least_hub, seat.end_diameter) / 2 + block_size(pin) / 2 + min(3, pin.diameter + 1)
        return needed / ((self.path.stops - 1) * self.planet.pitch_radius - self.arm)

    def takes(self, *, planet_seat: Seat, seat: Seat, pin: Pin) -> bool:
        """Whether there is room for both seats and the pin."""
        on_arm = least_crank(planet_seat, pin) / self.arm
        return max(on_arm, self.in_planet(planet_seat), self.at_link(seat, pin)) <= 1


def gear_lever_sizes(spec: GearLeverSpec, path: Hypocycloid, picker: Picker) -> GearLever:
    elements = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway)
    process = spec.making
    least_planet, least_seat = elements.least_seat("planet_bore"), elements.least_seat("shaft_diameter")

    def takes(module: float, pin: float) -> bool:
        room = _PlanetSpace(path, Gear(module, spec.planet_teeth))
        return room.takes(planet_seat=least_planet, seat=least_seat, pin=Pin(pin, process=process))

    least_pin = spec.pin_diameter or elements.pins[0]
    coarse = [
        module for module in MODULES if process.machined or module >= MODULE_TO_BACKLASH * unmachined_backlash(process)
    ]
    least = next((module for module in coarse if takes(module, least_pin)), MODULES[-1])
    module = picker.size("module", usual=least, ladder=MODULES, between=SECOND_CHOICE_MODULES, least=least)
    mesh = _gears(spec, module, least_backlash(module))
    face_width = picker.thickness("face_width", usual=FACE_TO_MODULE * module)

    room, radius = _PlanetSpace(path, mesh.pinion), mesh.pinion.pitch_radius
    largest_pin = max((size for size in elements.pins if takes(module, size)), default=0)
    pin = elements.pin("pin_diameter", wanted=PIN_TO_PLANET * radius, usually_under=largest_pin)
    planet_seat = elements.seat(
        "planet_bore",
        trade=False,
        wanted=next((bore for bore in elements.bores() if bore >= BORE_TO_PLANET * radius), elements.bores()[-1]),
        fits=lambda seat: room.in_planet(seat) <= 1 and least_crank(seat, pin) <= room.arm,
    )
    seat = elements.seat(
        "shaft_diameter", wanted=BORE_TO_RING * mesh.ring.pitch_radius, fits=lambda seat: room.at_link(seat, pin) <= 1
    )
    input_seat = elements.seat(
        "input_bore",
        wanted=seat.diameter,
        exactly=True,
        fits=lambda other: not spec.shaft_diameter and other.hub_diameter < mesh.distance,
    )
    for used, trouble, sizes in (
        (room.in_planet(planet_seat), "the planet is too small for its bore", (planet_seat.size,)),
        (room.at_link(seat, pin), "the block would strike the link's hub", (pin.size, seat.size)),
    ):
        if used > 1:
            raise Misfit(
                f"module = {module:g}: {trouble}.", utilisation=used, remedies=(Remedy("module"), *smaller(*sizes))
            )
    require_room_on_crank("pin arm", room.arm, planet_seat, pin, Remedy("module"))
    backlash = usual_backlash(mesh, planet_seat, input_seat, post_diameter(seat, input_seat))
    usual = backlash if process.machined else unmachined_backlash(process)
    if spec.mounted and spec.buys(TradePart.ADJUSTMENT):
        # The sleeve makes up for all that the usual backlash allows for, and for the gauge and its own fit.
        travel = (backlash - running_backlash(module) + GAUGING) / (2 * math.tan(PRESSURE_ANGLE))
        travel += greatest_clearance(2 * planet_seat.housing_diameter, "H7", "h6") / 2
        planet_seat = replace(planet_seat, throw=throw_for(travel))
        usual = round_up(running_backlash(module) + GAUGING, 0.01)
    backlash = picker.working_gap("backlash", usual=usual)
    return GearLever(
        path=path,
        mesh=_gears(spec, module, backlash),
        backlash_narrowed=backlash < usual and not spec.backlash,
        face_width=face_width,
        planet_seat=planet_seat,
        pin=pin,
        seat=seat,
        input_seat=input_seat,
        bearing_seat=spec.bearing_seat,
        material=spec.working_material,
    )


def _gears(spec: GearLeverSpec, module: float, backlash: float) -> InternalMesh:
    """The planet and the ring. Both get the same profile shift, by default the least that avoids interference."""
    thinning = (spec.backlash or backlash) / 2

    def pair(shift: float, teeth: int = spec.planet_teeth) -> InternalMesh:
        ring = Gear(module, teeth * spec.stops, shift, thinning, internal=True)
        return InternalMesh(Gear(module, teeth, shift, thinning), ring)

    works = next((shift for shift in _SHIFTS if not pair(shift).interference()), None)
    usual = max(0, round_up(pair(0).pinion.least_shift, 0.05)) if works is None else works
    mesh = pair(usual if spec.profile_shift is None else spec.profile_shift)
    if not (cause := mesh.interference("planet")):
        return mesh
    more = (teeth for teeth in range(spec.planet_teeth, 60) if any(not pair(x, teeth).interference() for x in _SHIFTS))
    hint: dict[str, object]
    if works is not None:
        fix, hint = f"profile_shift = {works:g}", {"profile_shift": works}
    elif teeth := next(more, None):
        fix, hint = f"planet_teeth = {teeth}", {"planet_teeth": teeth, "profile_shift": None}
    else:
        fix, hint = "less backlash", {"backlash": None}
    raise Misfit(
        f"planet_teeth = {spec.planet_teeth}, profile_shift = {mesh.pinion.shift:g}: the gears interfere; {cause}. Use {fix}.",
        remedies=(Remedy("module"),) if spec.backlash else (),
        hints=[hint],
    )
