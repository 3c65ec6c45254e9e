"""The stations of a camshaft: their sizes for a common diameter, their direction, and the loads that they put on it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from linkcad.analysis.loads.equilibrium import distribution_of
from linkcad.analysis.loads.motor import at_machine_angles
from linkcad.analysis.loads.shaft_loads import lever_rule
from linkcad.analysis.strength.camshaft import ShaftLoad
from linkcad.composing.lever_shafts import share_lever_shafts
from linkcad.composing.mechanisms import Brief, Mechanism, MechanismSizer, Running
from linkcad.composing.orientation import own_direction
from linkcad.errors import SpecError
from linkcad.geometry.part.place import Place
from linkcad.kinds.machine.spec import CAMSHAFT_DIAMETERS, DIAMETER_KEY
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft
from linkcad.mounting.camshaft.stack import Slot, heights_of
from linkcad.solver.arrays import unit

_USUAL_DIAMETERS = ((3, 20.0), (5, 25.0), (math.inf, 30.0))  # for up to so many stations, mm


def given_diameter(sizer: MechanismSizer, briefs: Sequence[Brief]) -> float | None:
    """The diameter that the user gave for the shaft of these stations, as its own or as a bore. All must agree."""
    given = {
        f"mechanism.{each.name}.{each.kind.input_bore}": vars(each.spec).get(each.kind.input_bore) for each in briefs
    }
    sizes = {key: size for key, size in ({DIAMETER_KEY: sizer.machine.camshaft_diameter} | given).items() if size}
    for key, size in sizes.items():
        if sizer.machine.mounted and size not in CAMSHAFT_DIAMETERS:
            made = ", ".join(map(str, CAMSHAFT_DIAMETERS))
            raise SpecError(
                f"{key} = {size:g}: on a camshaft it is the shaft's diameter, which is one of {made} mm.",
                hints=[{key: None}],
            )
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{key} = {size:g}" for key, size in sizes.items())
        raise SpecError(
            f"{listed}: they are the diameter of one shaft, so they must be equal.",
            hints=[dict.fromkeys(list(sizes)[1:])],
        )
    return next(iter(sizes.values()), None)


def size_stations(sizer: MechanismSizer, briefs: Sequence[Brief], least: float) -> tuple[float, list[Mechanism]]:
    """A camshaft's diameter, of at least `least`, and its stations. The diameter moves as far as a failed station asks."""
    given = given_diameter(sizer, briefs)
    diameter = given or max(least, next(size for most, size in _USUAL_DIAMETERS if len(briefs) <= most))
    tried = set()
    while True:
        tried.add(diameter)
        stations = [sizer.attempt(each.on_camshaft(diameter), diameter) for each in briefs]
        failed = (check for each in stations for check in each.sized.trial.misses if check.status == "failed")
        powers = [remedy.power for check in failed for remedy in check.remedies if remedy.size == DIAMETER_KEY]
        index = CAMSHAFT_DIAMETERS.index(diameter) + (0 if given or not powers else 1 if max(powers) > 0 else -1)
        if not 0 <= index < len(CAMSHAFT_DIAMETERS) or CAMSHAFT_DIAMETERS[index] in tried:
            return float(diameter), share_lever_shafts(sizer, list(map(sizer.accepted, stations)), diameter)
        diameter = CAMSHAFT_DIAMETERS[index]


def size_on_own_shaft(sizer: MechanismSizer, briefs: Sequence[Brief], least: float = 0.0) -> list[Mechanism]:
    """The working parts of mechanisms that share the user's own shaft. All get the largest bore that any has alone."""
    alone = [sizer.accepted(sizer.attempt(each)) for each in briefs]
    seats = [input_shaft(each.machine.module).seat for each in alone]
    stations = [each for each in briefs if each.kind.sizes_on_camshaft]
    bore = given_diameter(sizer, stations) or max([least, *(seat.diameter for seat in seats)])
    found = []
    for mechanism, seat in zip(alone, seats, strict=True):
        brief = mechanism.brief
        if seat.diameter != bore and not brief.spec.given(seat.size):
            wider = Brief(
                name=brief.name, keys=brief.keys, kind=brief.kind, spec=brief.spec.model_copy(update={seat.size: bore})
            )
            mechanism = sizer.accepted(sizer.attempt(wider, bore))
        found.append(mechanism)
    return found


def slot_of(mechanism: Mechanism, sense: int) -> Slot:
    """The room that a mechanism takes on a shaft that turns anticlockwise if `sense` is 1."""
    machine, keys, flipped = mechanism.machine, mechanism.brief.keys, mechanism.member.sense != sense
    direction = math.radians(mechanism.brief.station_direction)
    return Slot(
        name=mechanism.name,
        turn=round(direction + own_direction(machine.module) * (1 if flipped else -1), 12),
        flipped=flipped,
        level=machine.module.locate(input_shaft(machine.module).hubs[0]).level + machine.lift,
        heights=heights_of(machine.assembly),
        position=keys.position,
    )


def station_load(
    mechanism: Mechanism, running: Running, place: Place, cycles: int, shaft: Shaft | None = None
) -> ShaftLoad:
    """The force of a station on its camshaft, or on another `shaft`, and its torque on the camshaft.

    They are in the camshaft's coordinates, and against the machine angle over so many `cycles`.
    """
    machine, angles, drive = mechanism.machine, running.loads.angles, running.drive
    # The shaft that the station is on adds the hub's own weight.
    statics = replace(distribution_of(machine, running.loads), weighed=False)
    [load] = statics.hubs(shaft or input_shaft(machine.module))
    faces = load.hub.bottom, load.hub.top
    forces = (
        unit(place.turn) * (force.conj() if place.flipped else force)
        for force in lever_rule(load.force, load.tilt, faces)
    )
    levels = [place.height(z + machine.lift) for z in faces]
    return ShaftLoad(
        name=mechanism.name,
        level=sum(levels) / 2,
        torque=at_machine_angles(angles, running.loads.input_torque + drive.friction, mechanism.timing, cycles),
        forces=tuple(
            (z, at_machine_angles(angles, force, mechanism.timing, cycles))
            for z, force in zip(levels, forces, strict=True)
        ),
        mass=machine.inertias[load.hub.body].total,
    )
