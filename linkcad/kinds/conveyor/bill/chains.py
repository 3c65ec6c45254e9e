"""The bill's entries that every conveyor has, whatever makes it dwell: its run, chains, slats and load."""

import math

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.bills.technical_data import MOVED_MASS, PRELOAD, SPRING_FORCE, WORKING_FORCE
from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.slats import Slats, carrier_screw
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.messages.text import Message

_RIGID_LINKS = Message("rigid links")


def write_run(bill: Bill, spec: ConveyorSpec, sizes: ChainSizes) -> None:
    """Write the working run, and the window in which the chain of rigid links moves least."""
    chainway = sizes.chainway
    bill.key("run_length", sizes.run_length)
    if spec.is_outer:
        teeth = sizes.take_up_sprocket.teeth.count
        bill.add("take_up_teeth", teeth, "", Message("Teeth of the take-up's sprockets"), Message("room for the goods"))
    what = Message("Least peak-to-peak movement over dwell, with rigid links, timed as drawn")
    bill.add("chain_wander", chainway.wander, "mm", what, _RIGID_LINKS)
    what = Message("Input angle at which the dwell starts, with rigid links")
    bill.add("wander_start", chainway.start, "deg", what, _RIGID_LINKS)
    bill.dwell(chainway.start, spec.dwell)


def write_chordal_rise(bill: Bill, sizes: ChainSizes) -> None:
    circuit = sizes.chainway.circuit
    rise = circuit.radius_of(circuit.teeth) * (1 - math.cos(math.pi / circuit.teeth))
    bill.add("chordal_rise", rise, "mm", Message("Rise and fall of the chain on a sprocket"), "r (1 − cos(180°/z))")


def write_closing(bill: Bill, sizes: ChainSizes) -> None:
    """Write the links that close the chain, and the motion of the run and the take-up with rigid links."""
    chainway, circuit = sizes.chainway, sizes.chainway.circuit
    bill.add("chain_links", circuit.links, "", Message("Links in each chain"), Message("least even number that closes"))
    bill.add("take_up_stroke", float(np.ptp(chainway.take_up)), "mm", Message("Stroke of the take-up"), _RIGID_LINKS)
    bill.headline("chain_links", "take_up_stroke")
    travel = circuit.travel(bill.angles, circuit.phase)
    bill.column("position_with_rigid_links", "mm", travel - travel[0], beside="position")
    bill.column("take_up_position", "mm", chainway.take_up - chainway.take_up.min())


def write_slats_and_load(bill: Bill, spec: ConveyorSpec, sizes: ChainSizes) -> None:
    if spec.slat_links:
        _write_slats(bill, spec, sizes)
    bill.echo("load", "load_mass", "friction", *(["bearings"] if spec.mounted else []))
    stiffness = round(spec.roller_chain.stiffness, -3)
    bill.key("chain_stiffness", stiffness, Message("estimate from the pins' bearing area"))
    bill.headline("peak_chain_tension")


def _write_slats(bill: Bill, spec: ConveyorSpec, sizes: ChainSizes) -> None:
    bill.echo("slat_pitch", "slat_material", "carrier_height")
    bill.add(
        "slats",
        sizes.chainway.circuit.links // spec.slat_links,
        "",
        Message("Slats on the chains"),
        Message("links / slat pitch"),
    )
    slats = Slats(spec=spec, width=sizes.width, tooth_width=sizes.sprocket.teeth.width)
    bill.key("carrier_hole_spacing", slats.hole_spacing)
    thread = Message("Thread of the two holes for a carrier in each slat")
    bill.add(
        "carrier_thread", str(carrier_screw(spec.roller_chain).thread), "", thread, Message("from the chain's pitch")
    )
    bill.headline("slats")
    if sizes.tallest_carrier is None:
        return
    tallest = Message("Tallest carrier that passes the shafts of deflector and take-up")
    bill.add(
        "max_carrier_height", sizes.tallest_carrier, "mm", tallest, Message("from the slat's top to 1 mm off the hubs")
    )
    bill.headline("max_carrier_height")


def technical_data(spec: ConveyorSpec) -> dict[str, Message]:
    """The sentences for the assembly drawing, by parameter."""
    return {
        "step": Message("Step of the chain: {} mm."),
        "dwell": Message("Dwell: {}° of the input shaft."),
        "wander_start": Message("The dwell starts {}° after the input shaft's angle zero."),
        "working_height": Message("Working height: {} mm."),
        "max_carrier_height": Message("Carriers may be {} mm tall."),
        **({"carrier_height": Message("Room for carriers: {} mm.")} if spec.carrier_height else {}),
        **({"goods_height": Message("Room for goods above the carrying face: {} mm.")} if spec.goods_height else {}),
        **({"goods_depth": Message("Room for goods below the carrying face: {} mm.")} if spec.goods_depth else {}),
        "preload": PRELOAD,
        "stop_error": Message("With a perfect chain, the stops repeat within ±{} mm in 95 % of machines."),
        "load": WORKING_FORCE,
        "load_mass": MOVED_MASS,
        "spring_force": SPRING_FORCE,
    }
