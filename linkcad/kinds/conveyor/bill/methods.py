"""The bill's entries on a conveyor's synthesis: the three-position candidates, and a comparison of the methods."""

import math
from collections.abc import Mapping

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.bills.records import Curves, DataTable, Plot, Value
from linkcad.bills.rivals import Rival
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.loop import wander
from linkcad.kinds.conveyor.solver.three_position import Candidate, choose
from linkcad.messages.text import Message, Name, QuantityLabel, in_words
from linkcad.solver.arrays import Floats, floats

REPLAY = Message("replay of a turn")
SYNTHESIS = Message("three-position synthesis")

_UNITS = {
    **dict.fromkeys(("dwell_deviation", "dwell_wander", "chain_wander", "crank", "coupler", "rocker"), "mm"),
    **dict.fromkeys(("interval", "dwell_angle", "rocker_bend", "min_transmission_angle"), "deg"),
    "peak_input_torque": "N·m",
}


def write_candidates(bill: Bill, found: list[Candidate]) -> None:
    best, scores = choose(found)
    columns: dict[str, list[Value]] = {
        "interval": [each.interval for each in found],
        "load_factor": [each.load_factor for each in found],
        "dwell_deviation": [each.dwell.deviation for each in found],
        "dwell_angle": [each.dwell.angle for each in found],
        **{name: [float(getattr(each.linkage, name)) for each in found] for name in ("crank", "coupler", "rocker")},
        "rocker_bend": [math.degrees(each.linkage.bend) for each in found],
        "hurwitz": scores.tolist(),
        "chosen": [each is best for each in found],
    }
    table = DataTable(
        "candidates",
        Message("Three-position candidates"),
        tuple(columns),
        tuple(zip(*columns.values(), strict=True)),
        _UNITS,
    )
    bill.table(table)
    curve: Curves = {Name("score"): table.curve("interval", "hurwitz")}
    bill.plot(
        Plot(
            Message("Hurwitz score"),
            QuantityLabel(Name("interval"), "deg"),
            curve,
            (best.interval, float(scores.max())),
        )
    )
    bill.echo("rocker_start")
    bill.key("interval", best.interval, Message("greatest Hurwitz score"))
    for name, angle, symbol, description in (
        ("crank_start", best.start, "φ1", Message("Crank angle at the first position, anticlockwise")),
        ("rocker_second", best.arm_angles[1], "ψ2", Message("Angle of the deflector arm at the second position")),
        ("rocker_third", best.arm_angles[2], "ψ3", Message("Angle of the deflector arm at the third position")),
    ):
        bill.add(name, math.degrees(angle), "deg", description, SYNTHESIS, symbol=symbol)
    bill.headline("interval")


def _figures(rival: Rival[ConveyorSolution, Conveyor]) -> dict[str, Value]:
    """One method's column of the comparison. The last three figures stay empty if its linkage cannot be laid out."""
    linkage, drag, machine, loads = rival.solved.linkage, rival.solved.linkage.drag, rival.machine, rival.loads
    loops = [linkage.fourbar, *([drag.fourbar] if drag else [])]
    return {
        "dwell_wander": rival.solved.wander[0],
        "min_transmission_angle": min(math.degrees(each.least_transmission_angle()) for each in loops),
        "load_factor": float(linkage.load_factor()),
        **{name: float(getattr(linkage, name)) for name in ("crank", "coupler", "rocker")},
        "rocker_bend": math.degrees(linkage.bend),
        "acceleration_ratio": linkage.acceleration_ratio(),
        "chain_wander": rival.sizes.chainway.wander if rival.sizes else "",
        "peak_input_torque": round(loads.peak(loads.input_torque), 4) if loads else "",
        "number_of_parts": len(machine.assembly.instances) if machine else "",
    }


def write_comparison(bill: Bill, rivals: Mapping[str, Rival[ConveyorSolution, Conveyor]]) -> None:
    """Write a table and plots that compare the methods. The design's own method is the first of the `rivals`."""
    feeds, columns = {name: rival.solved for name, rival in rivals.items()}, list(map(_figures, rivals.values()))
    rows: tuple[tuple[Value, ...], ...] = tuple((name, *(column[name] for column in columns)) for name in columns[0])
    bill.table(DataTable("comparison", Message("The methods side by side"), ("figure", *rivals), rows, _UNITS))
    if published := feeds.get("three_position"):
        bill.add(
            "three_position_wander", published.wander[0], "mm", Message("Wander of the three-position linkage"), REPLAY
        )
    own = next(iter(feeds.values()))
    if not own.linkage.drag:
        _write_trade_off(bill, feeds)
    chains = {Name(name.replace("_", "-")): rival.sizes.chainway for name, rival in rivals.items() if rival.sizes}
    curves: Curves = {
        name: (np.degrees(chain.window - chain.window[0]), about_middle(chain.travel)) for name, chain in chains.items()
    }
    bill.plot(
        Plot(
            QuantityLabel(Message("The run during each method's dwell, with rigid links"), "mm"),
            QuantityLabel(Message("input angle from its start"), "deg"),
            curves,
        )
    )


def about_middle(travel: Floats) -> Floats:
    """The travel, measured from the middle of its range."""
    return floats(travel - (travel.max() + travel.min()) / 2)


def _write_trade_off(bill: Bill, feeds: Mapping[str, ConveyorSolution]) -> None:
    """Write the trade-off between the length of the dwell and the best four-bar's movement during it."""
    own, linkages = feeds["optimize"], [feed.linkage for feed in feeds.values()]
    lengths = tuple(
        (dwell, *(wander(each, math.radians(dwell), math.radians(0.25))[0] for each in (best, *linkages)))
        for dwell, best in own.four_bars.items()
    )
    headings = ("dwell", "least_wander", "this_linkage", *list(feeds)[1:])
    units = dict.fromkeys(headings, "mm") | {"dwell": "deg"}
    table = DataTable("dwell_trade", Message("Wander against the length of the dwell"), headings, lengths, units)
    bill.table(table)
    curves: Curves = {in_words(name): table.curve("dwell", name) for name in headings[1:]}
    bill.plot(
        Plot(
            QuantityLabel(Message("Wander"), "mm"),
            QuantityLabel(Name("dwell"), "deg"),
            curves,
            (math.degrees(own.dwell), own.wander[0]),
        )
    )
