"""The bill's entries for a conveyor with a linkage."""

import math

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.bills.bill import Bill
from linkcad.bills.chain import write_chain, write_teeth
from linkcad.bills.records import Curves, Plot
from linkcad.kinds.conveyor.bill.chains import write_chordal_rise, write_closing, write_run, write_slats_and_load
from linkcad.kinds.conveyor.bill.methods import REPLAY, SYNTHESIS, about_middle, write_candidates
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.loop import published_dwell
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.solver.proportions import loop_lengths, usual_lengths, usual_teeth
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.solver.six_bar import SixBarGoal
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.messages.text import Message, Name, QuantityLabel
from linkcad.model.joints import Belt, SpeedRatio
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats

ENLARGED = Message("room for carriers and bearings")
_STOCK = Message("stock idler")


def write_conveyor(bill: Bill, spec: ConveyorSpec, feed: ConveyorSolution, sizes: Conveyor) -> None:
    linkage, loop, teeth = feed.linkage, feed.linkage.loop, feed.teeth
    bill.echo("method", "layout", "step")
    write_chain(bill, teeth.chain)
    bill.add("step_links", spec.step_links, "", Message("Chain links in a step"), "s / t")
    is_usual = teeth.count == usual_teeth(teeth.chain.pitch, spec.step)
    bill.key(
        "sprocket_teeth", teeth.count, "180° / arcsin(t / 0.55 s)" if is_usual else _STOCK if sizes.idler else ENLARGED
    )
    bill.add("sprocket_pitch_radius", loop.radius, "mm", Message("Pitch radius"), "t / (2 sin(180°/z))", symbol="r")
    write_teeth(bill, teeth)
    for name, length in loop_lengths(loop).items():
        is_usual = spec.is_outer or math.isclose(length, usual_lengths(spec)[name])
        bill.key(name, length, "default" if is_usual else ENLARGED)
    if feed.goal:
        bill.echo("max_load_factor")
        bill.key("allow_for_load", spec.allows_for_load)
        bill.key("max_link_length", feed.goal.longest)
    if isinstance(feed.goal, SixBarGoal):
        bill.key("max_acceleration_ratio", feed.goal.acceleration)
    if feed.candidates:
        write_candidates(bill, list(feed.candidates))
    source = Message("search for the least wander") if feed.goal else SYNTHESIS
    for name in ("crank", "coupler", "rocker"):
        bill.key(name, float(getattr(linkage, name)), source)
    bill.key("rocker_bend", math.degrees(linkage.bend), source)
    _write_motion(bill, spec, feed)
    if linkage.drag:
        _write_drag_link(bill, linkage.drag, source)
    _write_chainway(bill, spec, feed, sizes)
    write_slats_and_load(bill, spec, sizes)


def conveyor_forces(loads: Loads) -> dict[str, Floats]:
    """The motion table's force columns, in N, for both chains together.

    The chain is tightest where it meets the drive sprocket, and slackest where it leaves it.
    """
    drag_pins = (name for name in ("drag_crank_pin", "drag_follower_pin") if name in loads.reactions)
    return {
        "chain_tension": loads["tail_strand" if "tail_strand" in loads.reactions else "deflector_strand"].along,
        "slack_tension": loads["drive_strand"].along,
        "crank_pin_force": loads["crank_pin"].size,
        "rocker_pin_force": loads["rocker_pin"].size,
        "deflector_force": loads["deflector_shaft"].size,
        **{f"{name}_force": loads[name].size for name in drag_pins},
    }


def write_transmission(bill: Bill, machine: Machine, loads: Loads) -> None:
    [joint] = machine.module.each(SpeedRatio)
    torque = joint.ratio * loads.peak(loads[joint.name].along) / 1000
    bill.add(
        "peak_drive_torque",
        round(torque, 4),
        "N·m",
        Message("Greatest torque on the drive shaft"),
        Message("chain tensions"),
    )
    if not isinstance(joint, Belt):
        return
    [end] = [shaft.end for shaft in machine.shafts.values() if shaft.end]
    for name, value, unit, description, source in (
        (
            "belt",
            f"{joint.belt.profile.name}, {joint.belt.width:g} wide",
            "",
            Message("Toothed belt"),
            Message("from the loads"),
        ),
        (
            "belt_length",
            machine.belts[joint.name].length,
            "mm",
            Message("Length of the belt"),
            Message("whole teeth round the idler"),
        ),
        (
            "belt_tension",
            loads.belt_tensions[joint.name],
            "N",
            Message("Tension of each strand of the belt at rest"),
            Message("0.6 of the pull"),
        ),
        (
            "input_pulley_teeth",
            joint.teeth[0],
            "",
            Message("Teeth of the input pulley"),
            Message("room for the setting hole"),
        ),
        ("drive_pulley_teeth", joint.teeth[1], "", Message("Teeth of the drive pulley"), "drive_ratio"),
        (
            "input_shaft_end",
            f"Ø{end.diameter:g} k6 × {end.length:g}",
            "",
            Message("Shaft end for the gearmotor"),
            "DIN 748",
        ),
    ):
        bill.add(name, value, unit, description, source)
    bill.headline("input_shaft_end")


def _write_motion(bill: Bill, spec: ConveyorSpec, feed: ConveyorSolution) -> None:
    """Write the figures and motion columns that come from simulating one turn of the input."""
    linkage, loop, arm = feed.linkage, feed.linkage.loop, feed.arm_angles
    dwell, (spread, start) = published_dwell(linkage), feed.wander
    transmission = math.degrees(linkage.fourbar.least_transmission_angle())
    if not feed.candidates:
        bill.add(
            "rocker_start",
            math.degrees(arm[0]),
            "deg",
            Message("Angle of the deflector arm at its lowest"),
            REPLAY,
            symbol="ψ1",
        )
    for name, value, unit, symbol, description in (
        ("rocker_end", math.degrees(arm[-1]), "deg", "", Message("Angle of the deflector arm at its highest")),
        (
            "loop_length",
            float(loop.length(arm[0])),
            "mm",
            "l(ψ1)",
            Message("Length of chain from support M to the next fixed sprocket, with the deflector arm at its lowest"),
        ),
        (
            "take_up_store",
            float(np.ptp(loop.length(arm))),
            "mm",
            "",
            Message("Length of chain that the take-up stores"),
        ),
        ("min_wrap_angle", math.degrees(loop.wrap(arm).min()), "deg", "", Message("Least wrap on the deflector")),
        ("min_transmission_angle", transmission, "deg", "μ", Message("Least transmission angle")),
        (
            "dwell_angle",
            dwell.angle,
            "deg",
            "",
            Message("Input angle in which the run moves under 0.001 of a step per degree"),
        ),
        ("dwell_start", dwell.start, "deg", "", Message("Input angle at which dwell_angle starts")),
        ("dwell_deviation", dwell.deviation, "mm", "ΔΣ", Message("Movement summed over dwell_angle")),
        ("dwell_wander", spread, "mm", "", Message("Least peak-to-peak movement over dwell, on round sprockets")),
        (
            "dwell_wander_start",
            math.degrees(start) % 360,
            "deg",
            "",
            Message("Input angle at which the window of dwell_wander starts"),
        ),
    ):
        bill.add(name, value, unit, description, REPLAY, symbol=symbol)
    bill.add(
        "load_factor",
        float(linkage.load_factor()),
        "",
        Message("Load factor: force in the coupler over force on the deflector arm"),
        "CD / (BC sin μ)",
        symbol="k",
    )
    bill.echo("dwell")
    bill.add("dwell_time", spec.dwell / (6 * spec.speed), "s", Message("Duration of dwell"), "dwell / 6 n")
    ratio, peak = linkage.acceleration_ratio(), Message("Greatest acceleration of the run")
    bill.add("acceleration_ratio", ratio, "", Message("Greatest acceleration of the run, in steps per rad²"), REPLAY)
    bill.add("peak_acceleration", ratio * loop.step * bill.rate**2 / 1000, "m/s²", peak, REPLAY)
    bill.headline("chain_wander", "dwell_wander", "wander_start", "dwell_time", "peak_acceleration", "sprocket_teeth")
    bill.headline("crank", "coupler", "rocker", "rocker_bend", "min_transmission_angle")

    travel, arm = linkage.travel(bill.angles), linkage.arm_angle(bill.angles)
    bill.input_column("crank_angle")
    bill.motion("mm", travel - travel[0], *linkage.travel_derivatives(bill.angles))
    bill.column("arm_angle", "deg", np.degrees(arm))
    bill.column("loop_length", "mm", loop.length(arm))
    bill.column(
        "transmission_angle", "deg", np.degrees(linkage.fourbar.transmission_angle(linkage.crank_angle(bill.angles)))
    )


def _write_drag_link(bill: Bill, drag: DragLink, source: str) -> None:
    for name in ("offset", "crank", "coupler", "follower"):
        bill.key(f"drag_{name}", float(getattr(drag, name)), source)
    bill.key("drag_phase", math.degrees(drag.phase), source)
    bill.key("drag_direction", math.degrees(drag.direction))
    bill.key("drag_branch", "plus" if drag.branch > 0 else "minus", source)
    least = math.degrees(drag.fourbar.least_transmission_angle())
    bill.add("drag_transmission_angle", least, "deg", Message("Least transmission angle of the drag link"), REPLAY)
    bill.headline("drag_offset", "drag_crank", "drag_coupler", "drag_follower", "drag_phase")
    bill.column("driven_crank_angle", "deg", np.degrees(drag.crank_angle(bill.angles)))
    bill.column("drag_transmission_angle", "deg", np.degrees(drag.transmission_angle(bill.angles)))


def _plot_dwell(bill: Bill, feed: ConveyorSolution, chainway: PublishedChain | OuterChain) -> None:
    """Plot the window in which the chain of rigid links moves least."""
    runs = {Message("rigid links"): chainway.travel, Message("round sprockets"): feed.linkage.travel(chainway.window)}
    degrees = chainway.start + np.degrees(chainway.window - chainway.window[0])
    curves: Curves = {name: (degrees, about_middle(travel)) for name, travel in runs.items()}
    title = QuantityLabel(Message("The run during the dwell"), "mm")
    bill.plot(Plot(title, QuantityLabel(Name("crank_angle"), "deg"), curves))


def _write_chainway(bill: Bill, spec: ConveyorSpec, feed: ConveyorSolution, sizes: Conveyor) -> None:
    chainway, circuit, source = sizes.chainway, sizes.chainway.circuit, Message("rigid links")
    bill.key("drive_teeth", circuit.drive_teeth, Message("least multiple of the step's links"))
    write_run(bill, spec, sizes)
    _plot_dwell(bill, feed, chainway)
    bill.add(
        "chain_wander_mistimed",
        chainway.mistimed_wander,
        "mm",
        Message("Least peak-to-peak movement over dwell, with rigid links, at the drive's worst timing"),
        source,
    )
    write_chordal_rise(bill, sizes)
    turns = Message("Turns of the input for one turn of the drive shaft, both clockwise")
    bill.add("drive_ratio", circuit.ratio, "", turns, Message("drive teeth / links in a step"))
    bill.add("drive_speed", spec.speed / circuit.ratio, "rev/min", Message("Speed of the drive shaft"), "n / ratio")
    bill.headline("drive_teeth", "drive_ratio")
    write_closing(bill, sizes)
