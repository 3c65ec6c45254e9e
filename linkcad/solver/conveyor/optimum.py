"""`method = "optimize"`: the search's limits from the spec, and its result beside the published method's."""

import math
from dataclasses import replace

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import round_up
from linkcad.solver.conveyor import search, three_position
from linkcad.solver.conveyor.loop import Linkage, Loop, wander
from linkcad.solver.results import Bill, DataTable, Plot
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.conveyor import ConveyorSpec


def optimise(spec: ConveyorSpec, bill: Bill, loop: Loop, teeth: Teeth) -> Linkage:
    bill.echo("max_load_factor")
    longest = bill.take("max_link_length", loop.ground)
    if longest < 0.3 * loop.ground:
        raise DesignError(
            f"max_link_length = {longest:g}: too short to span the ground. Use {round_up(loop.ground):g}."
        )
    goal = search.Goal(
        loop, math.radians(spec.dwell), math.radians(spec.min_transmission_angle), spec.max_load_factor,
        math.radians(spec.min_wrap_angle), longest, teeth.tip_diameter + teeth.chain.pitch, 0.33 * loop.step,
    )  # fmt: skip
    found = search.best(goal)
    if found is None:
        raise DesignError(_why_not(goal))
    linkage = search.single(goal, found)
    _compare(bill, goal, linkage)
    return linkage


def _why_not(goal: search.Goal) -> str:
    """Ease one limit at a time, to find which is in the way."""
    step, ground = goal.loop.step, goal.loop.ground
    for name, value, eased in (
        ("min_transmission_angle", 40, replace(goal, transmission=math.radians(40))),
        ("max_load_factor", 3, replace(goal, load_factor=3)),
        ("max_link_length", round_up(1.5 * ground), replace(goal, longest=round_up(1.5 * ground))),
        ("min_wrap_angle", 10, replace(goal, wrap=math.radians(10))),
    ):
        if search.best(eased) is not None:
            return f"{name}: no linkage meets it together with the other limits. Use {name} = {value:g}."
    return (
        "arm, support_span, sprocket_teeth: no linkage keeps the deflector in the chain and clear of the supports. "
        f"Use arm = {1.125 * step:.1f} with the default supports, teeth and limits."
    )


def _compare(bill: Bill, goal: search.Goal, linkage: Linkage) -> None:
    loop, linkages = goal.loop, {"optimize": linkage}
    try:
        found = three_position.candidates(
            loop, math.radians(23.5), three_position.INTERVALS, three_position.crank_lengths(loop.ground)
        )
    except DesignError:
        found = []
    if found:
        published = linkages["three_position"] = three_position.choose(found)[0].linkage
        bill.add(
            "three_position_wander",
            wander(published, goal.dwell)[0],
            "mm",
            "",
            "Wander of the three-position linkage",
            "replay of a turn",
        )
        bill.headline("three_position_wander")

    def figures(of: Linkage) -> list[float]:
        angles = math.degrees(of.fourbar.least_transmission_angle()), math.degrees(of.bend)
        return [
            wander(of, goal.dwell)[0],
            angles[0],
            *map(float, (of.load_factor(), of.crank, of.coupler, of.rocker)),
            angles[1],
        ]

    names = "dwell_wander", "min_transmission_angle", "load_factor", "crank", "coupler", "rocker", "rocker_bend"
    rows = tuple(zip(names, *map(figures, linkages.values()), strict=True))
    bill.table(DataTable("comparison", "Beside the three-position method", ("figure", *linkages), rows))

    trade = search.trade(goal)
    lengths = tuple(
        (dwell, *(wander(each, math.radians(dwell), math.radians(0.25))[0] for each in (best, *linkages.values())))
        for dwell, best in trade.items()
    )
    headings = ("dwell", "least_wander", "this_linkage", *list(linkages)[1:])
    table = DataTable("dwell_trade", "Wander in mm against the length of the dwell", headings, lengths)
    bill.table(table)
    curves = {name.replace("_", " "): table.curve("dwell", name) for name in headings[1:]}
    bill.plot(Plot("Wander, mm", "dwell, deg", curves, (math.degrees(goal.dwell), wander(linkage, goal.dwell)[0])))
    window = np.linspace(-0.1, 1.1, 139) * goal.dwell
    runs = {
        name.replace("_", "-"): each.travel(wander(each, goal.dwell)[1] + window) for name, each in linkages.items()
    }
    bill.plot(
        Plot(
            "The run during the dwell, mm",
            "crank angle from its start, deg",
            {name: (np.degrees(window), run - run[69]) for name, run in runs.items()},
        )
    )
