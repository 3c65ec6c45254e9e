"""The bill's entries on a conveyor at work: the room of its goods, its stations, and what the chain's wear does to both."""

import math

import numpy as np

from linkcad.analysis.accuracy.output_error import OutputAccuracy
from linkcad.bills.bill import Bill
from linkcad.bills.records import Curves, DataTable, Plot, Value
from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.sizes.take_up import spare_travel
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.wear import LinkageWear, Wear
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.conveyor.stations import stations_of
from linkcad.messages.text import Message, Name, QuantityLabel
from linkcad.model.joints import Rail
from linkcad.mounting.machine import Machine
from linkcad.mounting.places import mounting_places
from linkcad.solver.arrays import Floats, floats

WORN_OUT = 3.0  # per cent of wear, at which a chain is scrapped in any case
_TABLE = 0.0, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5  # per cent
_SOME = 5  # every so many angles of the dwell are enough
_WORN_CHAIN = Message("rigid links that are longer by the wear")


def write_goods(bill: Bill, machine: Machine) -> None:
    """Write the height at which the goods ride, and the width that is free for them."""
    [rail] = machine.module.each(Rail)
    if floor := mounting_places(machine.assembly):
        bill.key("working_height", round(rail.goods.face - floor[0].origin[1], 1), Message("as low as it can stand"))
        bill.headline("working_height")
    bill.echo("goods_height", "goods_depth")
    free = Message("Free width for the goods, between the chains and their guides")
    bill.add("goods_width", round(float(np.ptp(rail.goods.levels)), 6), "mm", free, "width")


def write_service(
    bill: Bill, spec: ConveyorSpec, feed: ConveyorSolution, sizes: Conveyor, accuracy: OutputAccuracy
) -> None:
    assert accuracy.service
    window, bent = sizes.chainway.window, accuracy.service.cancelled
    some = np.unique([*range(0, len(window), _SOME), len(window) - 1])
    wear = LinkageWear(circuit=sizes.chainway.circuit, window=window[some], deflection=bent[some])
    if feed.deflection:
        what = Message("Deflection over the dwell that the linkage cancels, at this speed and load")
        bill.add("deflection_allowed_for", round(float(np.ptp(bent)), 4), "mm", what, Message("unit-load method"))
    origin = Message("A slat's middle stands at x, from the crank's axis, while the input turns through these angles.")
    write_stations(bill, spec, sizes, wear, origin)
    _write_resetting(bill, sizes, _places(spec, sizes), wear, accuracy, write_wear(bill, spec, sizes, wear, accuracy))


def write_stations(bill: Bill, spec: ConveyorSpec, sizes: ChainSizes, wear: Wear, origin: Message) -> None:
    """Write the stations, and their table. The sentence on the `origin` says what their x is measured from."""
    stations = stations_of(spec, sizes)
    start, source = sizes.chainway.start, Message("rigid links")
    end, places = round((start + spec.dwell) % 360, 6), stations.places
    bill.add("wander_end", end, "deg", Message("Input angle at which the dwell ends, with rigid links"), source)
    bill.add("stations", len(places), "", Message("Stations over the guides"), "run_length / station_pitch")
    bill.add(
        "station_pitch", stations.pitch, "mm", Message("Distance between stations"), Message("step and slat pitch")
    )
    if stations.every > 1:
        what = Message("Cycles from one slat's stop at a station to the next's")
        bill.add("station_cycles", stations.every, "", what, "slat_pitch / station_pitch")
    bill.headline("stations")
    shifts = wear.shifts(0.01, floats(places))
    rows = tuple(
        (n, x, start, end, round(float(shift), 2)) for n, (x, shift) in enumerate(zip(places, shifts, strict=True), 1)
    )
    headings = "station", "x", "dwell_from", "dwell_to", "shift_per_percent"
    units = {"x": "mm", "dwell_from": "deg", "dwell_to": "deg", "shift_per_percent": "mm"}
    legend = origin, Message("The shift is how far each per cent of the chain's wear moves that place along x.")
    bill.table(DataTable("stations", Message("Stations"), headings, rows, units, on_sheet=True, legend=legend))


def _places(spec: ConveyorSpec, sizes: ChainSizes) -> Floats:
    """The x of each station, or of the run's middle if it has none."""
    return floats(stations_of(spec, sizes).places or [sizes.chainway.circuit.run_end.real - sizes.run_length / 2])


def write_wear(bill: Bill, spec: ConveyorSpec, sizes: ChainSizes, wear: Wear, accuracy: OutputAccuracy) -> Floats:
    """Write what the chain's wear does. Return the wander in service at each wear of the table of settings, in mm."""
    circuit, places, percent = sizes.chainway.circuit, _places(spec, sizes), np.linspace(0, WORN_OUT, 31)
    others = accuracy.error - wear.wander(0.0)
    # Wear may at first cancel some of the new chain's wander, and gets no credit for that.
    in_service = others + np.maximum.accumulate([wear.wander(each / 100) for each in percent])
    per_percent = float(np.interp(1.0, percent, in_service) - in_service[0])
    what = Message("Wander that the first per cent of the chain's wear adds")
    bill.add("wander_per_wear", round(per_percent, 3), "mm", what, _WORN_CHAIN)
    what = Message("How far each per cent of wear leaves the first station's stop behind")
    bill.add("shift_per_wear", round(-float(wear.shifts(0.01, places)[0]), 2), "mm", what, _WORN_CHAIN)
    limit = float(np.interp(accuracy.limit, in_service + 1e-9 * percent, percent))
    what = Message("Wear at which the wander passes max_output_error, or else that of a worn-out chain")
    bill.add("wear_limit", math.floor(100 * limit + 1e-6) / 100, "%", what, _WORN_CHAIN)
    covered = 200 * spare_travel(spec, circuit.links) / (circuit.links * circuit.pitch)
    what = Message("Wear that the take-up has travel for")
    bill.add(
        "take_up_wear", math.floor(100 * covered) / 100, "%", what, Message("twice its spare travel / chain's length")
    )
    bill.headline("wander_per_wear", "shift_per_wear", "wear_limit")
    return floats(np.interp(_TABLE, percent, in_service))


def _write_resetting(
    bill: Bill, sizes: Conveyor, places: Floats, wear: LinkageWear, accuracy: OutputAccuracy, wanders: Floats
) -> None:
    """Write the settings of a linkage that take back each wear of the table, at which the run has these `wanders`."""
    middle, others = float(places[(len(places) - 1) // 2]), accuracy.error - wear.wander(0.0)
    if sizes.throw:
        what = Message("Eccentricity of the sleeve round the crank's pin")
        bill.add("crank_eccentricity", sizes.throw, "mm", what, Message("for the chain's wear"))
    resets = [wear.reset(each / 100, place=middle, throw=sizes.throw) for each in _TABLE]
    setting = "sleeve_angle" if sizes.throw else "new_crank"
    columns: dict[str, list[Value]] = {
        "wear": list(_TABLE),
        "wander": [round(float(each), 2) for each in wanders],
        "shift": [round(float(wear.shifts(each / 100, floats(middle))), 1) + 0.0 for each in _TABLE],
        "drive_advance": [round(each.advance, 1) + 0.0 for each in resets],
        setting: [round(math.degrees(each.sleeve)) if sizes.throw else round(each.crank, 2) for each in resets],
        "wander_after": [round(max(accuracy.error, others + each.wander), 2) for each in resets],
    }
    units = dict.fromkeys(columns, "mm") | {"wear": "%", "sleeve_angle": "deg"}
    title = Message("Wear of the chain, and the settings that take it back")
    legend = (
        Message(
            "Read the wear from the shift of the middle station's stop, or measure it over 20 links under tension."
        ),
        Message(
            "To set the stop back, loosen the drive's locking bush and move the chain on by the advance, input at rest."
        ),
        Message(
            "To set the wander back, turn the crank's sleeve by its angle from new, anticlockwise in the front view."
        )
        if sizes.throw
        else Message("To set the wander back, fit a crank of the new length."),
    )
    rows = tuple(zip(*columns.values(), strict=True))
    table = DataTable("wear", title, tuple(columns), rows, units, on_sheet=True, legend=legend)
    bill.table(table)
    curves: Curves = {
        Message("as it wears"): table.curve("wear", "wander"),
        Message("set back"): table.curve("wear", "wander_after"),
    }
    bill.plot(Plot(QuantityLabel(Message("Wander"), "mm"), QuantityLabel(Name("wear"), "%"), curves))
