"""The bill's entries for a gear-lever mechanism."""

import math

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.bills.bill import Bill
from linkcad.bills.machine import write_eccentric
from linkcad.bills.technical_data import WORKING_TORQUE
from linkcad.kinds.gear_lever.sizes import GearLever
from linkcad.kinds.gear_lever.solver import Hypocycloid
from linkcad.kinds.gear_lever.spec import GearLeverSpec
from linkcad.messages.text import Message
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats


def write_gear_lever(bill: Bill, spec: GearLeverSpec, path: Hypocycloid, sizes: GearLever) -> None:
    source = Message("from the pin's path")
    bill.echo("stops")
    bill.key("pin_ratio", path.ratio, "(n − 1) sin α / sin((n − 1) α)")
    bill.key("dwell_angle", math.degrees(path.dwell_angle), source)
    bill.add(
        "dwell_swing",
        math.degrees(path.dwell_swing),
        "deg",
        Message("Creep of the link in a dwell, to one side"),
        source,
    )
    for stop in range(spec.stops if path.dwell_angle else 0):
        bill.dwell(360 * stop / spec.stops - math.degrees(path.dwell_angle) / 2, math.degrees(path.dwell_angle))
    speed, acceleration, mesh = path.peaks()
    bill.add("peak_speed_ratio", speed, "", Message("Greatest link speed over carrier speed"), source)
    bill.add(
        "peak_acceleration_ratio",
        acceleration,
        "",
        Message("Greatest link acceleration over carrier speed squared"),
        source,
    )
    bill.add("mesh_force_factor", mesh, "", Message("Greatest mesh force over J ω² / r"), source)
    bill.headline("stops", "pin_ratio", "dwell_angle", "dwell_swing", "peak_speed_ratio", "peak_acceleration_ratio")

    planet, ring = sizes.mesh.pinion, sizes.mesh.ring
    bill.echo("inertia", "load_torque", "planet_teeth")
    bill.key("backlash", 2 * planet.thinning)
    write_eccentric(bill, sizes.planet_seat)
    bill.key("profile_shift", planet.shift)
    bill.add("ring_teeth", ring.teeth, "", Message("Teeth of the ring"), "n z1", symbol="z2")
    bill.add(
        "planet_pitch_radius", planet.pitch_radius, "mm", Message("Pitch radius of the planet"), "m z1 / 2", symbol="r"
    )
    bill.add("span_teeth", planet.span_teeth, "", Message("Teeth in the planet's span"), Message("nearest mid-flank"))
    bill.add(
        "span",
        planet.span,
        "mm",
        Message("Span of the planet, with backlash"),
        Message("base tangent length"),
        symbol="W",
    )
    bill.add(
        "measuring_pin",
        ring.measuring_pin,
        "mm",
        Message("Diameter of the pins for measuring the ring gear"),
        Message("the least that stands proud of the tips"),
    )
    bill.add(
        "between_pins",
        ring.between_pins,
        "mm",
        Message("Measurement between pins of the ring gear, with backlash"),
        Message("involute function"),
        symbol="M",
    )
    bill.add(
        "contact_ratio",
        sizes.mesh.contact_ratio,
        "",
        Message("Contact ratio"),
        Message("path of contact over base pitch"),
        symbol="ε",
    )
    bill.add(
        "carrier_radius",
        sizes.mesh.distance,
        "mm",
        Message("Distance from the main axis to the planet's axis"),
        "(n − 1) r",
    )
    bill.add(
        "pin_radius",
        path.ratio * planet.pitch_radius,
        "mm",
        Message("Distance from the planet's axis to the pin"),
        "k r",
    )
    bill.headline("module", "profile_shift", "peak_mesh_force", *(("planet_bearing",) if spec.mounted else ()))
    bill.input_column("carrier_angle")
    bill.motion("deg", *path.link(bill.angles))


def gear_lever_forces(loads: Loads) -> dict[str, Floats]:
    """The motion table's force columns, in N.

    The first three are the method's P, Q and bearing force, with their signs. The link's body points away from its
    slot.
    """
    return {
        "block_force": loads["block"].along,
        "mesh_force": loads["tooth"].along,
        "bearing_force": loads["planet_shaft"].size,
        "pin_force": loads["pin"].size,
        "tooth_force": np.abs(loads["tooth"].along),
        "planet_force": loads["planet_shaft"].size,
    }


def write_planet(bill: Bill, machine: Machine, loads: Loads) -> None:
    mass = machine.inertias["planet"].total
    bill.add(
        "planet_mass",
        mass,
        "kg",
        Message("Mass of the planet and all that turns with it"),
        Message("from the parts"),
        symbol="m",
    )


def technical_data(spec: GearLeverSpec) -> dict[str, Message]:
    """The sentences for the assembly drawing, by parameter."""
    return {"stops": Message("Stops in one turn: {}."), "load_torque": WORKING_TORQUE}
