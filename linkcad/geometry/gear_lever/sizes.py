"""The sizes of a gear-lever's gears, pin and bores."""

from dataclasses import dataclass

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.elements import Elements, Pin, Seat, least_crank, require_room_on_crank
from linkcad.geometry.sizes import Picker
from linkcad.solver.arrays import round_up
from linkcad.solver.gear_lever.motion import Hypocycloid
from linkcad.solver.gears import Gear, InternalMesh
from linkcad.spec.gear_lever import GearLeverSpec
from linkcad.standards.gears import MODULES, SECOND_CHOICE_MODULES
from linkcad.standards.materials import MATERIALS, Material

FACE_TO_MODULE = 10
PIN_TO_PLANET = 0.3  # of its pitch radius
BORE_TO_PLANET = 0.4
BORE_TO_RING = 0.2
_SHIFTS = tuple(n / 20 for n in range(21))


@dataclass(frozen=True, kw_only=True)
class GearLever:
    """`seat` is that of the slotted link. `bearing_seat` is the user's own, in the carrier."""

    path: Hypocycloid
    mesh: InternalMesh
    face_width: float
    planet_seat: Seat
    pin: Pin
    seat: Seat
    input_seat: Seat
    bearing_seat: float | None
    material: Material


def block_size(pin: Pin) -> float:
    return pin.bushing_diameter + (2 if pin.ringed else round_up(0.5 * pin.diameter + 1))


def usual_backlash(module: float) -> float:
    return round(0.02 + 0.03 * module, 3)


@dataclass(frozen=True)
class _Room:
    """What a planet of this module leaves for its pin and the bores."""

    path: Hypocycloid
    planet: Gear

    @property
    def arm(self) -> float:
        return self.path.ratio * self.planet.pitch_radius

    def in_planet(self, seat: Seat) -> float:
        """As a utilisation: a module of rim must stay under the teeth."""
        return (seat.least_hub / 2 + self.planet.module) / self.planet.root_radius

    def at_link(self, seat: Seat, pin: Pin) -> float:
        """As a utilisation: the block must stay clear of the link's hub."""
        needed = max(seat.least_hub, seat.end_diameter) / 2 + block_size(pin) / 2 + min(3, pin.diameter + 1)
        return needed / ((self.path.stops - 1) * self.planet.pitch_radius - self.arm)

    def takes(self, *, planet_seat: Seat, seat: Seat, pin: Pin) -> bool:
        on_arm = least_crank(planet_seat, pin) / self.arm
        return max(on_arm, self.in_planet(planet_seat), self.at_link(seat, pin)) <= 1


def gear_lever_sizes(spec: GearLeverSpec, path: Hypocycloid, picker: Picker) -> GearLever:
    elements = Elements(picker, mounted=spec.mounted, keyed=spec.keyway)
    least_planet, least_seat = elements.least_seat("planet_bore"), elements.least_seat("shaft_diameter")

    def takes(module: float, pin: float) -> bool:
        room = _Room(path, Gear(module, spec.planet_teeth))
        return room.takes(planet_seat=least_planet, seat=least_seat, pin=Pin(pin))

    least_pin = spec.pin_diameter or elements.pins[0]
    least = next((module for module in MODULES if takes(module, least_pin)), MODULES[-1])
    module = picker.size("module", usual=least, ladder=MODULES, between=SECOND_CHOICE_MODULES, least=least)
    mesh = _gears(spec, module)
    face_width = picker.thickness("face_width", usual=FACE_TO_MODULE * module)

    room, radius = _Room(path, mesh.pinion), mesh.pinion.pitch_radius
    largest_pin = max((size for size in elements.pins if takes(module, size)), default=0)
    pin = elements.pin("pin_diameter", wanted=PIN_TO_PLANET * radius, usually_under=largest_pin)
    planet_seat = elements.seat(
        "planet_bore",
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
    return GearLever(
        path=path,
        mesh=mesh,
        face_width=face_width,
        planet_seat=planet_seat,
        pin=pin,
        seat=seat,
        input_seat=input_seat,
        bearing_seat=spec.bearing_seat,
        material=MATERIALS[spec.material],
    )


def _gears(spec: GearLeverSpec, module: float) -> InternalMesh:
    """Both gears get the same shift, by default the least at which they do not interfere."""
    thinning = (spec.backlash or usual_backlash(module)) / 2

    def pair(shift: float, teeth: int = spec.planet_teeth) -> InternalMesh:
        ring = Gear(module, teeth * spec.stops, shift, thinning, internal=True)
        return InternalMesh(Gear(module, teeth, shift, thinning), ring)

    works = next((shift for shift in _SHIFTS if not pair(shift).interference()), None)
    usual = max(0, round_up(pair(0).pinion.least_shift, 0.05)) if works is None else works
    mesh = pair(usual if spec.profile_shift is None else spec.profile_shift)
    if not (cause := mesh.interference()):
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
