"""A conveyor's sprockets and chain loop: the published proportions, and how they grow round larger sprockets."""

import cmath
import math

from linkcad.errors import DesignError, SpecError
from linkcad.kinds.conveyor.solver.loop import Loop, OuterLoop
from linkcad.kinds.conveyor.spec import FEWEST_STEP_LINKS, OUTER_KEYS, PUBLISHED_KEYS, ConveyorSpec
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import FEWEST_TEETH, Teeth, size_teeth
from linkcad.spec.construction import TradePart
from linkcad.standards.chain_parts import idler_for
from linkcad.standards.chains import CHAINS

FEWEST_DRIVE_TEETH, MOST_TEETH = 14, 300
# Khalturin's proportions, in steps.
GROUND, ARM, SPROCKET_DIAMETER = 3, 1.125, 0.55
SUPPORT_BACK, SUPPORT_UP, SUPPORT_SPAN = 0.113, 0.607, 2.137
# The growth of each length with the sprockets' radius. The first support keeps its gap over the rocker's shaft, and the
# deflector its gaps to both supports. The ground keeps its ratio to the arm, so that the load factor can stay as low.
GROWTH = {"support_offset_y": 1.0, "arm": 2.0, "support_span": 4.0, "ground": 2.0 * GROUND / ARM}
# The outer loop is sized by the chain that it must store: the dwell's share of a step, and this much more to stop and start.
STORE_BEYOND_DWELL = 0.26
# Its arm, and the strand from M to the deflector at its outermost, in stores. They let the arm swing about 30°.
OUTER_ARM, OUTER_STRAND = 2.6, 2.8
OUTER_FALL = math.radians(19)  # the slope of that strand
GROUND_TO_ARM = 2.1  # the least that leaves room for a rocker long enough to keep the load factor under 1
UNDER_FLANGE_UNITS = (
    72.0  # the depth of the drive below the rocker's pivot that parts the bearings of shafts up to 30 mm
)
_FEWEST_IDLER_TEETH = 0.75  # of the usual number; a smaller stock idler would ripple too much


def usual_teeth(pitch: float, step: float) -> int:
    """The number of teeth that the published proportions give the deflector and the supports."""
    return round(math.pi / math.asin(min(1, pitch / (SPROCKET_DIAMETER * step))))


def _stocked(spec: ConveyorSpec, usual: int) -> int:
    """The teeth of the smallest stock idler with at least the usual number, or of the largest, if the spec buys idlers."""
    idler = idler_for(spec.roller_chain)
    if not (idler and spec.mounted and spec.buys(TradePart.IDLERS)) or usual < FEWEST_TEETH:
        return usual
    count = next((each for each in idler.teeth if each >= usual), idler.teeth[-1])
    return count if count >= _FEWEST_IDLER_TEETH * usual else usual


def teeth_of(spec: ConveyorSpec) -> Teeth:
    chain = spec.roller_chain
    count = spec.sprocket_teeth or _stocked(spec, usual_teeth(chain.pitch, spec.step))
    if count >= FEWEST_TEETH or spec.sprocket_teeth:
        return size_teeth(chain, count)
    hints: list[dict[str, object]] = [{"step": round(FEWEST_STEP_LINKS * chain.pitch, 4)}]
    advice = f"Use step = {FEWEST_STEP_LINKS * chain.pitch:.7g} ({FEWEST_STEP_LINKS} links) or more."
    if finer := [c for c in CHAINS.values() if usual_teeth(c.pitch, spec.step) >= FEWEST_TEETH]:
        # Prefer a chain that keeps the step, then one of the same standard, then the strongest.
        best = min(finer, key=lambda c: (
            abs(math.remainder(spec.step, c.pitch)) > 0.005, c.tooth_form != chain.tooth_form, -c.pitch, -c.strength
        ))  # fmt: skip
        step = round(round(spec.step / best.pitch) * best.pitch, 4)
        advice += f' Or use a finer chain: chain = "{best.name}" with step = {step:.7g}.'
        hints.insert(0, {"chain": best.name, "step": step})
    raise DesignError(
        f"step = {spec.step:g}: {spec.step_links} links of chain {chain.name} give sprockets of only {count} "
        f"teeth, and {FEWEST_TEETH} are needed. {advice}",
        hints=hints,
    )


def drive_teeth_of(spec: ConveyorSpec, teeth: Teeth) -> int:
    """The number of teeth on the drive sprockets.

    The default is a whole number of steps, so that the same teeth meet the same links in every turn.
    """
    links, others = spec.step_links, teeth.count
    count = spec.drive_teeth or links * math.ceil(max(others, FEWEST_DRIVE_TEETH) / links)
    if count < others:
        least = min(links * math.ceil(others / links), MOST_TEETH)
        raise SpecError(
            f"drive_teeth = {count}: fewer than the {others} that the others have. Use {least} or more.",
            hints=[{"drive_teeth": least}],
        )
    return count


def _outer_loop(spec: ConveyorSpec, teeth: Teeth) -> OuterLoop:
    """The outer loop, with the drive under the deflector so that its belt is short and the return run is slack.

    The rocker's pivot lies beside the drive, and its arm points upwards. The linkage is thus far below the working run.
    """
    pitch, radius, drive_teeth = teeth.chain.pitch, teeth.pitch_diameter / 2, drive_teeth_of(spec, teeth)
    step, drive_radius = spec.step_links * pitch, drive_teeth * pitch / math.tau
    store = step * (spec.dwell / 360 + STORE_BEYOND_DWELL)

    def given(name: str, usual: float) -> float:
        value: float | None = getattr(spec, name)
        return round_up(usual) if value is None else value

    ahead, apart = given("drive_offset_x", 0.75 * drive_radius), drive_radius + max(0.25 * step, 2 * pitch)
    flanged = UNDER_FLANGE_UNITS if spec.bearings == "flanged" else 0.0
    below = given(
        "drive_offset_y", max(0.55 * step, flanged, spec.goods_depth - store, math.sqrt(max(0, apart**2 - ahead**2)))
    )
    arm = given("arm", max(OUTER_ARM * store, 2 * drive_radius + pitch))
    # At its outermost, the deflector leads the chain straight down to the drive.
    outermost = cmath.rect(arm, math.acos(max(-1.0, min(1.0, (ahead + drive_radius - radius) / arm))))
    support = outermost - cmath.rect(max(OUTER_STRAND * store, store + 2 * radius + 3 * pitch), -OUTER_FALL)
    ground = given("ground", max(GROUND * step, GROUND_TO_ARM * arm))
    return OuterLoop(
        step=step,
        ground=ground,
        arm=arm,
        first_support=complex(
            ground - given("support_offset_x", -support.real), given("support_offset_y", support.imag)
        ),
        second_support=complex(ground + ahead, -below),
        radius=radius,
        drive_radius=drive_radius,
    )


def loop_lengths(loop: Loop) -> dict[str, float]:
    """The lengths of a loop, by key."""
    first, second = loop.first_support, loop.second_support
    shared = loop.ground, loop.arm, loop.ground - first.real, first.imag
    if isinstance(loop, OuterLoop):
        return dict(zip(OUTER_KEYS, (*shared, second.real - loop.ground, -second.imag), strict=True))
    return dict(zip(PUBLISHED_KEYS, (*shared, (second - first).real), strict=True))


def loop_of(spec: ConveyorSpec, teeth: Teeth) -> Loop:
    if spec.is_outer:
        return _outer_loop(spec, teeth)
    step = spec.step_links * teeth.chain.pitch
    ground = spec.ground or GROUND * step
    back = SUPPORT_BACK * step if spec.support_offset_x is None else spec.support_offset_x
    first = complex(ground - back, spec.support_offset_y or SUPPORT_UP * step)
    return Loop(
        step=step,
        ground=ground,
        arm=spec.arm or ARM * step,
        first_support=first,
        second_support=first + (spec.support_span or SUPPORT_SPAN * step),
        radius=teeth.pitch_diameter / 2,
    )


def usual_lengths(spec: ConveyorSpec) -> dict[str, float]:
    """The loop's lengths in the published proportions, by key."""
    step = spec.step_links * spec.roller_chain.pitch
    shares = GROUND, ARM, SUPPORT_BACK, SUPPORT_UP, SUPPORT_SPAN
    return {name: share * step for name, share in zip(PUBLISHED_KEYS, shares, strict=True)}


def grown_loop(spec: ConveyorSpec, teeth: int) -> dict[str, float]:
    """The lengths of a loop whose sprockets have more teeth than usual, by key, in whole millimetres."""
    pitch, usual = spec.roller_chain.pitch, usual_lengths(spec)
    gained = (teeth - usual_teeth(pitch, spec.step)) * pitch / math.tau
    return {name: round_up(usual[name] + factor * gained) for name, factor in GROWTH.items()}
