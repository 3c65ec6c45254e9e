"""`method = "optimize"`: the search's limits from the spec, and the published method's linkage to set beside it."""

import math
from dataclasses import replace

from linkcad.errors import DesignError
from linkcad.solver.arrays import round_up
from linkcad.solver.conveyor import search, three_position
from linkcad.solver.conveyor.loop import Linkage, Loop
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.spec.conveyor import ConveyorSpec

ARM_GAP = 0.33  # steps from the arm's centre line to the first support's axis: room for both hubs
PUBLISHED_START = math.radians(23.5)


def goal_of(spec: ConveyorSpec, loop: Loop, teeth: Teeth) -> search.Goal:
    longest = spec.max_link_length or loop.ground
    if longest < 0.3 * loop.ground:
        raise DesignError(f"max_link_length = {longest:g}: too short to span the ground, of {loop.ground:g}.")
    return search.Goal(
        loop=loop,
        dwell=math.radians(spec.dwell),
        transmission=math.radians(spec.min_transmission_angle),
        load_factor=spec.max_load_factor,
        wrap=math.radians(spec.min_wrap_angle),
        longest=longest,
        sprocket_gap=teeth.tip_diameter + teeth.chain.pitch,
        arm_gap=ARM_GAP * loop.step,
    )


def optimise(goal: search.Goal) -> Linkage:
    found = search.best(goal)
    if found is None:
        raise _refusal(goal)
    return search.single(goal, found)


def _refusal(goal: search.Goal) -> DesignError:
    """Ease one limit at a time, to find which is in the way."""
    longer = round_up(1.5 * goal.loop.ground)
    for name, value, eased in (
        ("min_transmission_angle", 40, replace(goal, transmission=math.radians(40))),
        ("max_load_factor", 3, replace(goal, load_factor=3)),
        ("max_link_length", longer, replace(goal, longest=longer)),
        ("min_wrap_angle", 10, replace(goal, wrap=math.radians(10))),
    ):
        if search.best(eased) is not None:
            return DesignError(
                f"{name}: no linkage meets it together with the other limits. One does with {name} = {value:g}.",
                hints=[{name: value}],
            )
    return DesignError(
        "arm, support_span, sprocket_teeth: no linkage keeps the deflector in the chain and clear of the supports."
    )


def published(loop: Loop) -> Linkage | None:
    """What the three-position method chooses for this loop, if it finds anything."""
    cranks = three_position.crank_lengths(loop.ground)
    try:
        found = three_position.candidates(loop, PUBLISHED_START, three_position.INTERVALS, cranks)
    except DesignError:
        return None
    return three_position.choose(found)[0].linkage if found else None
