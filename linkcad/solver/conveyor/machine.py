"""The sizes of a conveyor's shafts, pins and plates."""

import math
from dataclasses import dataclass

from linkcad.errors import DesignError
from linkcad.solver.arrays import round_up
from linkcad.solver.conveyor.chain import TakeUp, take_circuit
from linkcad.solver.conveyor.circuit import Circuit
from linkcad.solver.conveyor.linkage import find_linkage, replay, take_loop, take_teeth
from linkcad.solver.conveyor.loop import Linkage
from linkcad.solver.hardware import (
    PIN_SIZES,
    SHAFT_SIZES,
    Pin,
    Shaft,
    preferred,
    require_room_on_crank,
    take_at_least,
    take_pin,
    take_shaft,
)
from linkcad.solver.results import Bill
from linkcad.solver.sprocket import Sprocket, largest_keyed_bore, on_shaft
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.spec.conveyor import ConveyorSpec
from linkcad.standards.materials import MATERIALS, Material, stock_size


@dataclass(frozen=True, eq=False)
class Conveyor:
    """`width` is the distance between the middles of the two chains."""

    linkage: Linkage
    circuit: Circuit
    take_up: TakeUp
    run_length: float
    sprocket: Sprocket
    drive_sprocket: Sprocket
    shaft: Shaft
    crank_shaft: Shaft
    pin: Pin
    link_thickness: float
    frame_thickness: float
    width: float
    material: Material
    frame_material: Material


def solve_conveyor(spec: ConveyorSpec, bill: Bill) -> Conveyor:
    teeth = take_teeth(spec, bill)
    linkage = find_linkage(spec, bill, take_loop(spec, bill, teeth), teeth)
    replay(spec, bill, linkage)

    most = largest_keyed_bore(teeth.largest_hub - 0.5)
    wanted = 0.4 * math.sqrt(teeth.chain.pitch * spec.step)
    shaft = take_shaft(bill, "shaft_diameter", preferred(wanted, SHAFT_SIZES[1:], most), overhung=False, most=most)
    if shaft.seat > most:
        fits = f"shaft_diameter = {preferred(most, SHAFT_SIZES, most):g} or " if most >= SHAFT_SIZES[1] else ""
        raise DesignError(
            f"shaft_diameter = {shaft.seat:g}: too large for the hub of a sprocket with {teeth.count} teeth. "
            f"Use {fits}a longer step, for more teeth."
        )
    crank = float(linkage.crank)
    crank_shaft = take_shaft(
        bill, "crank_bore", preferred(shaft.seat, SHAFT_SIZES, 0.7 * crank), overhung=True, most=0.9 * crank
    )
    pin = take_pin(bill, "pin_diameter", preferred(0.6 * crank_shaft.seat, PIN_SIZES))
    require_room_on_crank(crank, crank_shaft, pin)
    circuit, take_up, run_length = take_circuit(spec, bill, linkage, teeth, shaft, crank_shaft)
    sprocket, drive_sprocket = (
        on_shaft(teeth, shaft.seat),
        on_shaft(size_teeth(teeth.chain, circuit.drive_teeth), shaft.seat),
    )
    bill.echo("material", "frame_material")
    least_frame = max(shaft.bearing.width + 2, 1.2 * crank_shaft.screw.diameter)
    return Conveyor(
        linkage,
        circuit,
        take_up,
        run_length,
        sprocket,
        drive_sprocket,
        shaft,
        crank_shaft,
        pin,
        link_thickness=take_at_least(
            bill, "link_thickness", stock_size(pin.diameter), pin.diameter / 2, "for the pins"
        ),
        frame_thickness=take_at_least(
            bill, "frame_thickness", stock_size(least_frame), least_frame, "for the bearings"
        ),
        width=take_at_least(
            bill, "width", round_up(1.5 * spec.step, 10), 2 * sprocket.hub_length + 10, "for two sprockets on a shaft"
        ),
        material=MATERIALS[spec.material],
        frame_material=MATERIALS[spec.frame_material],
    )
