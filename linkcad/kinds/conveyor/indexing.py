"""The choice of the stops and the index angle of a conveyor's indexer, before any size is searched for."""

import math

from linkcad.checks import Misfit
from linkcad.errors import SpecError
from linkcad.geometry.components.stock_sprockets import blank_for
from linkcad.kinds.conveyor.sizes.indexed import indexer_on_drive
from linkcad.kinds.conveyor.sizes.shafts import depth_needed
from linkcad.kinds.conveyor.sizes.trade_parts import stock_material
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed
from linkcad.kinds.conveyor.solver.proportions import FEWEST_DRIVE_TEETH, MOST_TEETH
from linkcad.kinds.conveyor.spec import MOST_STOPS, ConveyorSpec
from linkcad.kinds.indexer.checks import indexer_limits
from linkcad.kinds.indexer.sizes.choice import solve_indexer
from linkcad.model.design_variables import Picker
from linkcad.solver.sprocket_teeth import FEWEST_TEETH, size_teeth
from linkcad.spec.construction import TradePart

_TWO_STOPS_FROM = 20  # links in a step; with fewer, three stops give a handy sprocket and a better pressure angle
_ANGLE_STEP, _ANGLES_TRIED, _STOPS_TRIED = 15, 4, 2
_IN_HAND = 4.0  # degrees under the limit of pressure angle, for the thicker shafts and rollers that the loads may need


def _stops(spec: ConveyorSpec) -> list[int]:
    """The numbers of stops to try: the fewest whose sprockets have enough teeth, and leave the goods their depth.

    Stock sprockets come first.
    """
    links, pitch, rollers = spec.step_links, spec.roller_chain.pitch, spec.turret_rollers
    counts = range(2 if links >= _TWO_STOPS_FROM else 3, MOST_STOPS + 1)
    candidates = [spec.drive_teeth // links] if spec.drive_teeth else [*counts, *range(counts[0] - 1, 0, -1)]
    if not (candidates := [stops for stops in candidates if FEWEST_TEETH <= stops * links <= MOST_TEETH]):
        raise SpecError(
            f"step = {spec.step:g}: with at most {MOST_STOPS} stops, the drive would have {MOST_STOPS * links} teeth, and "
            f"{FEWEST_TEETH} are needed. Use a longer step, or a finer chain.",
            hints=[{"step": round(3 * pitch, 4)}],
        )
    if not (candidates := [stops for stops in candidates if not rollers or rollers % (2 * stops) == 0]):
        raise SpecError(
            f"turret_rollers = {rollers}: each step must pass an even number of them, and the drive's teeth allow none.",
            hints=[{"turret_rollers": None}],
        )

    def is_roomy(stops: int) -> bool:
        teeth = stops * links
        return teeth >= FEWEST_DRIVE_TEETH and pitch / math.tan(math.pi / teeth) >= depth_needed(spec)

    roomy = [stops for stops in candidates if is_roomy(stops)][:_STOPS_TRIED] or [max(candidates)]
    return [stops for stops in roomy if _is_stocked(spec, stops * links)] or roomy


def _is_stocked(spec: ConveyorSpec, teeth: int) -> bool:
    """Whether the spec buys its sprockets, and those with so many teeth are sold."""
    try:
        blank_for(size_teeth(spec.roller_chain, teeth), stock_material(spec))
    except Misfit:
        return False
    return spec.buys(TradePart.SPROCKETS)


def _feeds(spec: ConveyorSpec) -> list[IndexedFeed]:
    """The tasks in the order of preference. A longer index is a gentler one."""
    angles = (
        [spec.motion_angle] if spec.motion_angle else [360 - spec.dwell - _ANGLE_STEP * n for n in range(_ANGLES_TRIED)]
    )
    return [IndexedFeed(spec=spec, stops=stops, motion_angle=angle) for angle in angles for stops in _stops(spec)]


def _spare_angle(spec: ConveyorSpec, feed: IndexedFeed) -> float:
    """By how many degrees the turret of the usual sizes is within its limit of pressure angle; −∞ if it is unsound."""
    try:
        sizes, _ = indexer_on_drive(spec, feed, Picker(spec))
    except Misfit:
        return -math.inf
    checks = indexer_limits(feed.indexer(), sizes.plates.turret.indexing, sizes)
    is_sound = all(check.status == "ok" or check.name == "max_pressure_angle" for check in checks)
    return feed.indexer().pressure_limit - sizes.plates.steepest if is_sound else -math.inf


def solve_indexed(spec: ConveyorSpec) -> IndexedFeed:
    """The first task whose turret has a pressure angle well within the limit, or else the one that comes nearest to that.

    Raises DesignError if no turret drives that both ways throughout.
    """
    spare: dict[IndexedFeed, float] = {}
    for feed in _feeds(spec):
        spare[feed] = _spare_angle(spec, feed)
        if spare[feed] >= (_IN_HAND if feed.stops > 2 else 0):  # Two stops never have much, and spare a large sprocket.
            return feed
    best = max(spare, key=spare.__getitem__)
    solve_indexer(best.indexer())
    return best
