"""The entries of a conveyor."""

import math

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.bills.records import DataTable, Plot, Value
from linkcad.bills.sprocket import write_chain, write_teeth
from linkcad.geometry.conveyor.sizes import Conveyor
from linkcad.mounting.machine import Machine
from linkcad.proof.loads import Loads
from linkcad.solver.arrays import Floats
from linkcad.solver.conveyor import search
from linkcad.solver.conveyor.linkage import Feed
from linkcad.solver.conveyor.loop import Linkage, published_dwell, wander
from linkcad.solver.conveyor.optimum import published
from linkcad.solver.conveyor.three_position import Candidate, choose
from linkcad.spec.conveyor import ConveyorSpec

_REPLAY = "replay of a turn"
_SYNTHESIS = "three-position synthesis"


def write_conveyor(bill: Bill, spec: ConveyorSpec, feed: Feed, sizes: Conveyor) -> None:
    linkage, loop, teeth = feed.linkage, feed.linkage.loop, feed.teeth
    bill.echo("method", "step")
    write_chain(bill, teeth.chain)
    bill.add("step_links", spec.step_links, "", "Chain links in a step", "s / t")
    bill.key("sprocket_teeth", teeth.count, "180° / arcsin(t / 0.55 s)")
    bill.add("sprocket_pitch_radius", loop.radius, "mm", "Pitch radius", "t / (2 sin(180°/z))", symbol="r")
    write_teeth(bill, teeth)
    bill.key("ground", loop.ground)
    bill.key("arm", loop.arm)
    bill.key("support_offset_x", loop.ground - loop.first_support.real)
    bill.key("support_offset_y", loop.first_support.imag)
    bill.key("support_span", (loop.second_support - loop.first_support).real)
    if feed.goal:
        _write_optimum(bill, feed.goal, linkage)
    if feed.candidates:
        _write_candidates(bill, list(feed.candidates))
    source = "search for the least wander" if feed.goal else _SYNTHESIS
    for name in ("crank", "coupler", "rocker"):
        bill.key(name, float(getattr(linkage, name)), source)
    bill.key("rocker_bend", math.degrees(linkage.bend), source)
    _write_replay(bill, spec, feed)
    _write_chainway(bill, spec, feed, sizes)
    bill.echo("load", "load_mass", "friction")
    bill.headline("peak_chain_tension")


def conveyor_forces(loads: Loads) -> dict[str, Floats]:
    """Of both chains together. The chain is tightest as it meets the drive, and slackest as it leaves it."""
    return {
        "chain_tension": loads["tail_strand"].along,
        "slack_tension": loads["drive_strand"].along,
        "crank_pin_force": loads["crank_pin"].size,
        "rocker_pin_force": loads["rocker_pin"].size,
        "deflector_force": loads["deflector_shaft"].size,
    }


def write_drive_torque(bill: Bill, machine: Machine, loads: Loads) -> None:
    torque = loads.peak(loads["gearing"].other_moment) / 1000
    bill.add("peak_drive_torque", round(torque, 4), "N·m", "Greatest torque on the drive shaft", "chain tensions")


def _write_replay(bill: Bill, spec: ConveyorSpec, feed: Feed) -> None:
    linkage, loop, arm = feed.linkage, feed.linkage.loop, feed.arm_angles
    fall, rise, _, _ = loop.strands(arm)
    dwell, (spread, start) = published_dwell(linkage), feed.wander
    transmission = math.degrees(linkage.fourbar.least_transmission_angle())
    if not feed.candidates:
        bill.add(
            "rocker_start",
            math.degrees(arm[0]),
            "deg",
            "Angle of the deflector arm at its lowest",
            _REPLAY,
            symbol="ψ1",
        )
    for name, value, unit, symbol, description in (
        ("rocker_end", math.degrees(arm[-1]), "deg", "", "Angle of the deflector arm at its highest"),
        ("loop_length", float(loop.length(arm[0])), "mm", "l(ψ1)", "Chain from M to P, arm at its lowest"),
        ("take_up_store", float(np.ptp(loop.length(arm))), "mm", "", "Chain that the take-up stores"),
        ("min_wrap_angle", math.degrees((fall + rise).min()), "deg", "", "Least wrap on the deflector"),
        ("min_transmission_angle", transmission, "deg", "μ", "Least transmission angle"),
        ("dwell_angle", dwell.angle, "deg", "", "Crank angle with under 0.001 s moved per degree"),
        ("dwell_start", dwell.start, "deg", "", "Crank angle at which dwell_angle starts"),
        ("dwell_deviation", dwell.deviation, "mm", "ΔΣ", "Movement summed over dwell_angle"),
        ("dwell_wander", spread, "mm", "", "Least peak-to-peak movement over dwell, on round sprockets"),
        ("wander_start", math.degrees(start) % 360, "deg", "", "Crank angle at which that window starts"),
    ):
        bill.add(name, value, unit, description, _REPLAY, symbol=symbol)
    bill.add(
        "load_factor", float(linkage.load_factor()), "", "Coupler force over arm force", "CD / (BC sin μ)", symbol="k"
    )
    bill.echo("dwell")
    bill.add("dwell_time", spec.dwell / (6 * spec.speed), "s", "Duration of dwell", "dwell / 6 n")
    bill.headline("sprocket_teeth", "crank", "coupler", "rocker", "rocker_bend", "load_factor")
    bill.headline("min_transmission_angle", "dwell_angle", "dwell_deviation", "dwell_wander")

    travel, arm = linkage.travel(bill.angles), linkage.arm_angle(bill.angles)
    bill.input_column("crank_angle")
    bill.motion("mm", travel - travel[0], *linkage.travel_derivatives(bill.angles))
    bill.column("arm_angle", "deg", np.degrees(arm))
    bill.column("loop_length", "mm", loop.length(arm))
    bill.column("transmission_angle", "deg", np.degrees(linkage.fourbar.transmission_angle(bill.angles)))


def _write_chainway(bill: Bill, spec: ConveyorSpec, feed: Feed, sizes: Conveyor) -> None:
    chainway, circuit, source = sizes.chainway, sizes.chainway.circuit, "rigid links"
    bill.key("drive_teeth", circuit.drive_teeth, "least multiple of the step's links")
    bill.key("run_length", sizes.run_length)
    bill.add("chain_wander", chainway.wander, "mm", "The same wander with rigid links, timed as drawn", source)
    bill.add("chain_wander_mistimed", chainway.mistimed_wander, "mm", "And with the drive at its worst timing", source)
    rise = feed.linkage.loop.radius * (1 - math.cos(math.pi / feed.teeth.count))
    bill.add("chordal_rise", rise, "mm", "Rise and fall of the chain on a sprocket", "r (1 − cos(180°/z))")
    turns = "Crank turns for one turn of the drive shaft, both clockwise"
    bill.add("drive_ratio", circuit.ratio, "", turns, "drive teeth / links in a step")
    bill.add("drive_speed", spec.speed / circuit.ratio, "rev/min", "Speed of the drive shaft", "n / ratio")
    bill.add("chain_links", circuit.links, "", "Links in each chain", "least even number that closes")
    bill.add("take_up_stroke", float(np.ptp(chainway.take_up)), "mm", "Stroke of the take-up", source)
    bill.headline("chain_wander", "drive_teeth", "drive_ratio", "chain_links", "take_up_stroke")
    travel = circuit.travel(bill.angles, circuit.phase)
    bill.column("position_with_rigid_links", "mm", travel - travel[0])
    bill.column("take_up_position", "mm", chainway.take_up - chainway.take_up.min())


def _write_candidates(bill: Bill, found: list[Candidate]) -> None:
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
        "candidates", "Three-position candidates", tuple(columns), tuple(zip(*columns.values(), strict=True))
    )
    bill.table(table)
    curve = {"score": table.curve("interval", "hurwitz")}
    bill.plot(Plot("Hurwitz score", "interval, deg", curve, (best.interval, float(scores.max()))))
    bill.echo("rocker_start")
    bill.key("interval", best.interval, "greatest Hurwitz score")
    for name, angle, symbol, description in (
        ("crank_start", best.start, "φ1", "Crank at the first position, anticlockwise"),
        ("rocker_second", best.arm_angles[1], "ψ2", "Arm at the second position"),
        ("rocker_third", best.arm_angles[2], "ψ3", "Arm at the third position"),
    ):
        bill.add(name, math.degrees(angle), "deg", description, _SYNTHESIS, symbol=symbol)
    bill.headline("interval")


def _write_optimum(bill: Bill, goal: search.Goal, linkage: Linkage) -> None:
    """Beside the published method's linkage, and against the length of the dwell."""
    bill.echo("max_load_factor")
    bill.key("max_link_length", goal.longest)
    linkages = {"optimize": linkage}
    if rival := published(goal.loop):
        linkages["three_position"] = rival
        bill.add(
            "three_position_wander", wander(rival, goal.dwell)[0], "mm", "Wander of the three-position linkage", _REPLAY
        )
        bill.headline("three_position_wander")

    def figures(of: Linkage) -> dict[str, float]:
        return {
            "dwell_wander": wander(of, goal.dwell)[0],
            "min_transmission_angle": math.degrees(of.fourbar.least_transmission_angle()),
            "load_factor": float(of.load_factor()),
            **{name: float(getattr(of, name)) for name in ("crank", "coupler", "rocker")},
            "rocker_bend": math.degrees(of.bend),
        }

    columns = [figures(each) for each in linkages.values()]
    rows: tuple[tuple[str | float, ...], ...]
    rows = tuple((name, *(column[name] for column in columns)) for name in columns[0])
    bill.table(DataTable("comparison", "Beside the three-position method", ("figure", *linkages), rows))

    lengths = tuple(
        (dwell, *(wander(each, math.radians(dwell), math.radians(0.25))[0] for each in (best, *linkages.values())))
        for dwell, best in search.trade(goal).items()
    )
    headings = ("dwell", "least_wander", "this_linkage", *list(linkages)[1:])
    table = DataTable("dwell_trade", "Wander in mm against the length of the dwell", headings, lengths)
    bill.table(table)
    curves = {name.replace("_", " "): table.curve("dwell", name) for name in headings[1:]}
    bill.plot(Plot("Wander, mm", "dwell, deg", curves, (math.degrees(goal.dwell), columns[0]["dwell_wander"])))
    window = np.linspace(-0.1, 1.1, 139) * goal.dwell
    runs = {
        name.replace("_", "-"): each.travel(wander(each, goal.dwell)[1] + window) for name, each in linkages.items()
    }
    about_middle = {name: (np.degrees(window), run - run[len(run) // 2]) for name, run in runs.items()}
    bill.plot(Plot("The run during the dwell, mm", "crank angle from its start, deg", about_middle))
