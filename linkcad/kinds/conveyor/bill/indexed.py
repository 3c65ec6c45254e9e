"""The bill's entries for a conveyor with a cam indexer."""

from linkcad.analysis.accuracy.output_error import OutputAccuracy
from linkcad.analysis.accuracy.stop_error import stop_error
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.bills.bill import Bill
from linkcad.bills.chain import write_chain, write_teeth
from linkcad.bills.preload import write_preload
from linkcad.kinds.conveyor.bill.chains import write_chordal_rise, write_closing, write_run, write_slats_and_load
from linkcad.kinds.conveyor.bill.service import write_stations, write_wear
from linkcad.kinds.conveyor.sizes.indexed import IndexedConveyor
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed
from linkcad.kinds.conveyor.solver.wear import Wear
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.indexer.bill.entries import indexer_forces, write_turret
from linkcad.messages.text import Message
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import MM_PER_METRE, Floats

_MOTION = Message("from the motion")


def write_indexed(bill: Bill, spec: ConveyorSpec, feed: IndexedFeed, sizes: IndexedConveyor) -> None:
    chainway, indexing = sizes.chainway, sizes.chainway.circuit.indexing
    bill.echo("method", "step")
    write_chain(bill, feed.teeth.chain)
    bill.add("step_links", spec.step_links, "", Message("Chain links in a step"), "s / t")
    bill.key("drive_teeth", feed.teeth.count, Message("for the pressure angle"))
    write_teeth(bill, feed.teeth)
    bill.add(
        "stops", feed.stops, "", Message("Stops in one turn of the turret"), Message("drive teeth / links in a step")
    )
    bill.key("motion_angle", feed.motion_angle, Message("for the pressure angle"))
    bill.key("center_distance", indexing.distance, Message("from the loads"))
    bill.echo("law", "preload", "dwell")
    bill.add("dwell_time", spec.dwell / (6 * spec.speed), "s", Message("Duration of dwell"), "dwell / 6 n")
    ratio = sizes.chainway.acceleration_ratio
    bill.add("acceleration_ratio", ratio, "", Message("Greatest acceleration of the run, in steps per rad²"), _MOTION)
    peak = ratio * chainway.circuit.step * bill.rate**2 / MM_PER_METRE
    bill.add("peak_acceleration", peak, "m/s²", Message("Greatest acceleration of the run"), _MOTION)
    bill.headline("stop_error", "wander_start", "dwell_time", "peak_acceleration")
    bill.headline("drive_teeth", "stops", "motion_angle", "center_distance")
    bill.input_column("cam_angle")
    bill.motion("mm", *(chainway.smooth_travel(bill.angles, order) for order in range(3)))
    write_turret(bill, sizes.indexer)
    write_run(bill, spec, sizes)
    write_chordal_rise(bill, sizes)
    write_closing(bill, sizes)
    write_slats_and_load(bill, spec, sizes)


def indexed_forces(loads: Loads) -> dict[str, Floats]:
    """The motion table's force columns, in N: the tensions of both chains together on each side of the drive, and the rollers'."""
    tensions = {"chain_tension": loads["run_strand"].along, "slack_tension": loads["drive_strand"].along}
    return tensions | indexer_forces(loads)


def write_stops(bill: Bill, machine: Machine, loads: Loads) -> None:
    """Write the preload, and how far the run's stops differ from each other."""
    write_preload(bill, machine, loads)
    what = Message("Greatest distance of a stop from its mean place in 95 % of machines, with a perfect chain")
    error = stop_error(machine, loads, machine.module.accuracies[0])
    bill.add("stop_error", round(error, 6), "mm", what, Message("a thousand machines within tolerance"))


def write_indexed_service(bill: Bill, spec: ConveyorSpec, sizes: IndexedConveyor, accuracy: OutputAccuracy) -> None:
    wear = Wear(circuit=sizes.chainway.circuit, window=sizes.chainway.window[[0, -1]])
    origin = Message("A slat's middle stands at x, from the drive's axis, while the input turns through these angles.")
    write_stations(bill, spec, sizes, wear, origin)
    write_wear(bill, spec, sizes, wear, accuracy)
