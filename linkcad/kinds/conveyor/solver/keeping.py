"""A conveyor's searched linkage with its loop, or its indexer's task, as JSON and back.

Lengths are in mm, and a linkage's angles in radians.
"""

import math
from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from linkcad.kinds.conveyor.solver.circuit import Timing
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed, with_linkage
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.loop import Linkage, Loop, OuterLoop
from linkcad.kinds.conveyor.solver.optimum import goal_of, six_bar_goal
from linkcad.kinds.conveyor.spec import INDEXER_KEYS, SEARCH_KEYS, ConveyorSpec
from linkcad.solver.sprocket_teeth import size_teeth

_LENGTHS = "crank", "coupler", "rocker", "bend"
_POINTS = "first_support", "second_support"
# The keys that most change what the load bends.
_LOAD_KEYS = (
    "speed",
    "load",
    "force",
    "gravity",
    "load_mass",
    "friction",
    "run_length",
    "width",
    "chain_stiffness",
    "spring_force",
    "spring_rate",
)


def linkage_keys(spec: ConveyorSpec) -> tuple[str, ...]:
    if spec.is_indexed:
        return "method", "construction", "goods_depth", *SEARCH_KEYS, *INDEXER_KEYS
    return "method", "allow_for_load", *SEARCH_KEYS, *(_LOAD_KEYS if spec.allows_for_load else ())


def keep_linkage(feed: ConveyorSolution) -> dict[str, Any] | None:
    """The linkage of a search, with the four-bars that it has been compared with, if it has."""
    if not feed.goal:
        return None
    loop, drag = feed.linkage.loop, feed.linkage.drag
    sizes = {field.name: getattr(loop, field.name) for field in fields(loop)}
    kept = {
        **_lengths(feed.linkage),
        "teeth": feed.teeth.count,
        "drive_teeth": feed.drive_teeth,
        "deflection": " ".join(map(str, feed.deflection)),
        "loop": sizes | {name: [sizes[name].real, sizes[name].imag] for name in _POINTS},
        **({"drag_link": asdict(drag)} if drag else {}),
        **({"timing": asdict(feed.timing)} if feed.timing else {}),
    }
    if (four_bars := vars(feed).get("four_bars", feed.known_four_bars)) is not None:
        kept["four_bars"] = [{"dwell": dwell, **_lengths(each)} for dwell, each in four_bars.items()]
    return kept


def _lengths(linkage: Linkage) -> dict[str, float]:
    return {name: float(getattr(linkage, name)) for name in _LENGTHS}


def restore_linkage(spec: ConveyorSpec, kept: Mapping[str, Any]) -> ConveyorSolution:
    sizes: dict[str, Any] = {
        name: complex(*value) if name in _POINTS else value for name, value in kept["loop"].items()
    }
    loop, teeth = (OuterLoop if spec.is_outer else Loop)(**sizes), size_teeth(spec.roller_chain, kept["teeth"])

    def four_bar(lengths: Mapping[str, Any]) -> Linkage:
        return Linkage(loop, *(lengths[name] for name in _LENGTHS))

    drag, goal = DragLink(**kept["drag_link"]) if "drag_link" in kept else None, goal_of(spec, loop, teeth)
    goal = replace(goal, deflection=tuple(map(float, kept["deflection"].split())))
    return ConveyorSolution(
        teeth=teeth,
        drive_teeth=kept["drive_teeth"],
        linkage=replace(four_bar(kept), drag=drag),
        dwell=math.radians(spec.dwell),
        goal=six_bar_goal(spec, goal, teeth.chain.pitch) if drag else goal,
        timing=Timing(**kept["timing"]) if "timing" in kept else None,
        known_four_bars={each["dwell"]: four_bar(each) for each in kept["four_bars"]} if "four_bars" in kept else None,
    )


def keep_indexer(feed: IndexedFeed) -> dict[str, Any]:
    """The indexer's task, with the linkages that it has been compared with, if it has."""
    kept: dict[str, Any] = {"stops": feed.stops, "motion_angle": feed.motion_angle}
    if (linkages := vars(feed).get("linkages", feed.known_linkages)) is not None:
        kept["linkages"] = [{"method": method, **(keep_linkage(each) or {})} for method, each in linkages.items()]
    return kept


def restore_indexer(spec: ConveyorSpec, kept: Mapping[str, Any]) -> IndexedFeed:
    linkages = {
        each["method"]: restore_linkage(with_linkage(spec, each["method"]), each) for each in kept.get("linkages", ())
    }
    known = linkages if "linkages" in kept else None
    return IndexedFeed(spec=spec, stops=kept["stops"], motion_angle=kept["motion_angle"], known_linkages=known)
