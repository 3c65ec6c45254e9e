"""From a conveyor's spec to its chain loop and linkage, with the figures of their motion."""

import math

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, Floats, round_down, round_up
from linkcad.solver.conveyor.loop import Linkage, Loop, published_dwell, wander
from linkcad.solver.conveyor.optimum import optimise
from linkcad.solver.conveyor.three_position import INTERVALS, candidates, choose, crank_lengths
from linkcad.solver.results import Bill, DataTable, Plot
from linkcad.solver.sprocket import list_chain, list_teeth
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.spec.conveyor import ConveyorSpec
from linkcad.standards.chains import CHAINS

FEWEST_TEETH = 9


def _teeth_for(pitch: float, step: float) -> int:
    return round(math.pi / math.asin(min(1, pitch / (0.55 * step))))


def take_teeth(spec: ConveyorSpec, bill: Bill) -> Teeth:
    bill.echo("method", "step")
    chain = list_chain(bill, spec)
    bill.add("step_links", spec.step_links, "", "", "Chain links in a step", "s / t")
    count = bill.take("sprocket_teeth", _teeth_for(chain.pitch, spec.step), "180° / arcsin(t / 0.55 s)")
    if count < FEWEST_TEETH and not spec.given("sprocket_teeth"):
        finer = [c for c in CHAINS.values() if _teeth_for(c.pitch, spec.step) >= FEWEST_TEETH]
        advice = f"Use step = {6 * chain.pitch:.7g} (6 links) or more."
        if finer:
            # Prefer a chain that keeps the step, then one of the same standard, then the strongest.
            best = min(finer, key=lambda c: (
                abs(math.remainder(spec.step, c.pitch)) > 0.005, c.tooth_form != chain.tooth_form, -c.pitch, -c.strength
            ))  # fmt: skip
            step = round(spec.step / best.pitch) * best.pitch
            advice += f' Or use a finer chain: chain = "{best.name}" with step = {step:.7g}.'
        raise DesignError(
            f"step = {spec.step:g}: {spec.step_links} links of chain {chain.name} give sprockets of only {count} "
            f"teeth, and {FEWEST_TEETH} are needed. {advice}"
        )
    teeth = size_teeth(chain, count)
    bill.add("sprocket_pitch_radius", teeth.pitch_diameter / 2, "mm", "r", "Pitch radius", "t / (2 sin(180°/z))")
    list_teeth(bill, teeth)
    return teeth


def take_loop(spec: ConveyorSpec, bill: Bill, teeth: Teeth) -> Loop:
    step = spec.step_links * teeth.chain.pitch
    ground, arm = bill.take("ground", 3 * step), bill.take("arm", 1.125 * step)
    first = complex(ground - bill.take("support_offset_x", 0.113 * step), bill.take("support_offset_y", 0.607 * step))
    return Loop(step, ground, arm, first, first + bill.take("support_span", 2.137 * step), teeth.pitch_diameter / 2)


def find_linkage(spec: ConveyorSpec, bill: Bill, loop: Loop, teeth: Teeth) -> Linkage:
    if spec.method == "optimize":
        linkage, source = optimise(spec, bill, loop, teeth), "search for the least wander"
    else:
        linkage, source = (
            _given(spec, loop) if spec.method == "given" else _three_position(spec, bill, loop),
            "three-position synthesis",
        )
    bill.take("crank", float(linkage.crank), source)
    bill.take("coupler", float(linkage.coupler), source)
    bill.take("rocker", float(linkage.rocker), source)
    bill.take("rocker_bend", math.degrees(linkage.bend), source)
    return linkage


def _given(spec: ConveyorSpec, loop: Loop) -> Linkage:
    assert spec.crank and spec.coupler and spec.rocker and spec.rocker_bend
    linkage = Linkage(loop, spec.crank, spec.coupler, spec.rocker, math.radians(spec.rocker_bend))
    if spec.crank >= min(loop.ground, spec.rocker):
        raise DesignError(
            f"crank = {spec.crank:g}: the linkage cannot turn, since the crank must be its shortest link. "
            f"Use about {0.085 * min(loop.ground, 2 * spec.rocker):.0f}."
        )
    shortest, longest = linkage.fourbar.coupler_range()
    if not shortest < spec.coupler < longest:
        raise DesignError(
            f"coupler = {spec.coupler:g}: the linkage cannot turn. With this crank, rocker and ground, use a coupler "
            f"from {round_up(shortest + 0.05, 0.1):g} to {round_down(longest - 0.05, 0.1):g}."
        )
    return linkage


def _three_position(spec: ConveyorSpec, bill: Bill, loop: Loop) -> Linkage:
    first_angle = math.radians(bill.take("rocker_start", spec.rocker_start))
    _require_clear_sprockets(loop, np.array([first_angle]))
    intervals = [spec.interval] if spec.interval else INTERVALS
    found = candidates(loop, first_angle, intervals, [spec.crank] if spec.crank else crank_lengths(loop.ground))
    if not found:
        pinned = ", ".join(f"{name} = {getattr(spec, name):g}" for name in ("crank", "interval") if spec.given(name))
        free = candidates(loop, first_angle, INTERVALS, crank_lengths(loop.ground)) if pinned else []
        advice = f"Use the default proportions: ground = {3 * loop.step:.1f}, arm = {1.125 * loop.step:.1f}."
        if free:
            middle = free[len(free) // 2]
            advice = f"Use crank = {middle.linkage.crank:g} with interval = {middle.interval:g}, or leave both out."
        raise DesignError(f"{pinned or 'ground, arm'}: no linkage through the three positions can turn fully. {advice}")
    best, scores = choose(found)
    rows = tuple(
        (c.interval, c.load_factor, c.dwell.deviation, c.dwell.angle, float(c.linkage.crank), float(c.linkage.coupler),
         float(c.linkage.rocker), math.degrees(c.linkage.bend), float(score), c is best)
        for c, score in zip(found, scores, strict=True)
    )  # fmt: skip
    headings = (
        "interval",
        "load_factor",
        "dwell_deviation",
        "dwell_angle",
        "crank",
        "coupler",
        "rocker",
        "rocker_bend",
    )
    table = DataTable("candidates", "Three-position candidates", (*headings, "hurwitz", "chosen"), rows)
    bill.table(table)
    bill.plot(
        Plot(
            "Hurwitz score",
            "interval, deg",
            {"score": table.curve("interval", "hurwitz")},
            (best.interval, float(scores.max())),
        )
    )
    bill.take("interval", best.interval, "greatest Hurwitz score")
    source = "three-position synthesis"
    bill.add("crank_start", math.degrees(best.start), "deg", "φ1", "Crank at the first position, anticlockwise", source)
    bill.add("rocker_second", math.degrees(best.arm_angles[1]), "deg", "ψ2", "Arm at the second position", source)
    bill.add("rocker_third", math.degrees(best.arm_angles[2]), "deg", "ψ3", "Arm at the third position", source)
    bill.headline("interval")
    return best.linkage


def _require_clear_sprockets(loop: Loop, arm_angles: Floats) -> None:
    centre = loop.deflector(arm_angles)
    nearest = min(np.abs(centre - support).min() for support in (loop.first_support, loop.second_support))
    if nearest <= 2 * loop.radius:
        raise DesignError(
            f"arm, support_span, sprocket_teeth: the deflector comes within {nearest:.1f} mm of a support, and the "
            f"sprockets are Ø{2 * loop.radius:.1f}. Use arm = {1.125 * loop.step:.1f} with the default supports and "
            "teeth, or larger distances."
        )


def replay(spec: ConveyorSpec, bill: Bill, linkage: Linkage) -> None:
    """Run the linkage through a turn, refuse it if the chain leaves the deflector, and report its motion."""
    loop = linkage.loop
    low, high = (float(angle) for angle in linkage.arm_range())
    arm_angles = np.linspace(low, high, 721)
    fall, rise, _, _ = loop.strands(arm_angles)
    between = np.abs(loop.deflector(arm_angles).real - (loop.first_support + loop.second_support).real / 2)
    if (fall + rise).min() <= 0 or between.max() >= (loop.second_support - loop.first_support).real / 2:
        name = "rocker_bend" if spec.method == "given" else "support_offset_y"
        works = math.degrees(linkage.bend - low) + 23.5 if spec.method == "given" else 0.607 * loop.step
        raise DesignError(
            f"{name}: the arm swings from {math.degrees(low):.1f}° to {math.degrees(high):.1f}°, which takes the "
            f"deflector out of the chain between the supports. Try {name} = {works:.1f}, or a shorter crank."
        )
    _require_clear_sprockets(loop, arm_angles)

    source, dwell = "replay of a turn", published_dwell(linkage)
    spread, start = wander(linkage, math.radians(spec.dwell))
    transmission = math.degrees(linkage.fourbar.least_transmission_angle())
    if spec.method != "three-position":
        bill.add("rocker_start", math.degrees(low), "deg", "ψ1", "Angle of the deflector arm at its lowest", source)
    bill.add("rocker_end", math.degrees(high), "deg", "", "Angle of the deflector arm at its highest", source)
    bill.add("loop_length", float(loop.length(low)), "mm", "l(ψ1)", "Chain from M to P, arm at its lowest", source)
    bill.add("take_up_store", float(np.ptp(loop.length(arm_angles))), "mm", "", "Chain that the take-up stores", source)
    bill.add("min_wrap_angle", math.degrees((fall + rise).min()), "deg", "", "Least wrap on the deflector", source)
    bill.add("load_factor", float(linkage.load_factor()), "", "k", "Coupler force over arm force", "CD / (BC sin μ)")
    bill.add("min_transmission_angle", transmission, "deg", "μ", "Least transmission angle", source)
    bill.add("dwell_angle", dwell.angle, "deg", "", "Crank angle with under 0.001 s moved per degree", source)
    bill.add("dwell_start", dwell.start, "deg", "", "Crank angle at which dwell_angle starts", source)
    bill.add("dwell_deviation", dwell.deviation, "mm", "ΔΣ", "Movement summed over dwell_angle", source)
    bill.echo("dwell")
    bill.add("dwell_wander", spread, "mm", "", "Least peak-to-peak movement over dwell", source)
    bill.add("wander_start", math.degrees(start) % 360, "deg", "", "Crank angle at which that window starts", source)
    bill.echo("speed")
    bill.add("dwell_time", spec.dwell / (6 * spec.speed), "s", "", "Duration of dwell", "dwell / 6 n")
    bill.headline("sprocket_teeth", "crank", "coupler", "rocker", "rocker_bend", "load_factor")
    bill.headline("min_transmission_angle", "dwell_angle", "dwell_deviation", "dwell_wander")
    bill.check(
        "min_transmission_angle", transmission, ">=", spec.min_transmission_angle, "The least transmission angle", "deg",
        "The pins carry high forces and wear fast. method = \"optimize\" does better.",
    )  # fmt: skip

    degrees = np.arange(361.0)
    angle, rate = np.radians(degrees), spec.speed * TURN / 60
    travel, (speed, acceleration) = linkage.travel(angle), linkage.travel_derivatives(angle)
    bill.column("crank_angle", "deg", degrees)
    bill.column("position", "mm", travel - travel[0])
    bill.column("speed", "mm/s", speed * rate)
    bill.column("acceleration", "mm/s²", acceleration * rate**2)
    bill.column("arm_angle", "deg", np.degrees(linkage.arm_angle(angle)))
    bill.column("loop_length", "mm", loop.length(linkage.arm_angle(angle)))
    bill.column("transmission_angle", "deg", np.degrees(linkage.fourbar.transmission_angle(angle)))
