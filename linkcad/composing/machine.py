"""From a machine's spec to its design, or to a refusal whose advice has been solved for the whole machine."""

import itertools
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from linkcad.analysis.assembly.washdown import washdown_check
from linkcad.analysis.interference.units import SweptBoxes, swept_boxes, unit_clearance
from linkcad.analysis.running.checks import steady_speed_checks
from linkcad.checks import Check, Misfit
from linkcad.composing.arranging import Arrangement, Arranger
from linkcad.composing.bill import Findings, owned, write_machine
from linkcad.composing.camshafts import finish_camshaft
from linkcad.composing.dynamics import machine_dynamic_checks, machine_dynamics
from linkcad.composing.gearmotor import MainDrive, main_drive_for
from linkcad.composing.mechanisms import MechanismSizer
from linkcad.composing.owners_parts import with_owners_shared_parts
from linkcad.composing.top_speed import top_speed
from linkcad.composing.train import Flow, flow_of
from linkcad.design import Design
from linkcad.errors import DesignError, LinkcadError, Overrides
from linkcad.kinds.loading import spec_from
from linkcad.kinds.machine.spec import CAMSHAFT_DIAMETERS, DIAMETER_KEY, MAIN, TimedMachineSpec
from linkcad.messages.text import Text, Verbatim
from linkcad.model.members import require_distinct_members
from linkcad.progress import report, reporting_to
from linkcad.sizing.refusals import Outcome
from linkcad.sizing.search_log import logging_to
from linkcad.sizing.trade_parts import does_without
from linkcad.spec.base import Spec
from linkcad.spec.construction import TradePart

_MOST_HINTS = 4  # that are followed in a row, as each change uncovers another cause


def machine_outcome(spec: Spec, *, force: bool) -> Outcome:
    """Design a machine. With `force`, failed checks do not cause a refusal."""
    assert isinstance(spec, TimedMachineSpec)
    outcome = _attempt(spec, force=force)
    if outcome.refusal and not spec.found:
        with reporting_to(None), logging_to(None):
            outcome.refusal.suggestion = _suggestion(spec, outcome.refusal)
    return outcome


def _suggestion(spec: TimedMachineSpec, refusal: LinkcadError) -> dict[str, object]:
    """Overrides with which the whole machine has been solved, from the hints of this refusal and of those that follow it."""
    keys, overrides = spec.given_keys(), dict[str, object]()
    for _ in range(_MOST_HINTS):
        if not (hint := next((each for each in refusal.hints if not each.items() <= overrides.items()), None)):
            break
        overrides |= hint
        try:
            changed = spec_from(keys, overrides, None)
            assert isinstance(changed, TimedMachineSpec)
            following = _attempt(changed, force=False).refusal
        except LinkcadError as error:
            following = error
        if following is None:
            return overrides
        refusal = following
    return {}


def _attempt(spec: TimedMachineSpec, *, force: bool) -> Outcome:
    try:
        sizer = MechanismSizer(machine=spec, force=force, advise=True)
        arrangement, design = _with_any_gearmotor(sizer, _arranged(sizer, {}))
    except LinkcadError as error:
        return Outcome(None, error)
    if force or not (failed := [check for check in design.solution.checks if check.status == "failed"]):
        return Outcome(design)
    hints = list(_hints(spec, arrangement, design, failed))
    return Outcome(design, DesignError("\n".join(check.message for check in failed), hints=hints))


def _hints(
    spec: TimedMachineSpec, arrangement: Arrangement, design: Design, failed: list[Check]
) -> Iterator[Overrides]:
    """The changes that may mend the machine's own failed checks, the least first."""
    names = {check.name for check in failed}
    if any(name.startswith("interlock_") for name in names):
        yield arrangement.timing.hint(arrangement.flow.errors)
    if names & {"unit_clearance", *(f"{each.line.name}.min_clearance" for each in arrangement.camshafts)}:
        given = (
            (name, key) for name, keys in spec.mechanism.items() for key in ("position", "direction") if keys.given(key)
        )
        yield {f"mechanism.{name}.{key}": None for name, key in given}
    if spec.camshaft_diameter and any(remedy.size == DIAMETER_KEY for check in failed for remedy in check.remedies):
        yield {DIAMETER_KEY: None}
    if float(design["max_speed"]) < spec.speed:
        yield {"speed": design["max_speed"]}


def _with_any_gearmotor(sizer: MechanismSizer, plain: Arrangement) -> tuple[Arrangement, Design]:
    """The machine with a gearmotor, if it buys one and then misses no check that the `plain` one meets, or else that one."""
    spec = sizer.machine
    if not (spec.mounted and spec.buys(TradePart.GEARMOTOR)):
        return plain, _checked(spec, plain)
    known = {f"{each.name}.{check.name}" for each in plain.main.mechanisms for check in each.sized.trial.misses}
    try:
        drive, least = (
            main_drive_for(spec, plain.flow.drive),
            {each.name: each.sizes.diameter for each in plain.main.lines if each.sizes},
        )
        least[MAIN] = max(least[MAIN], drive.least_diameter)
        driven = _arranged(replace(sizer, advise=False), least, drive)
        design = _checked(spec, driven)
    except Misfit as misfit:
        reason: Text = Verbatim(str(misfit))
    except LinkcadError as error:
        reason = Verbatim(error.cause)
    else:
        new = [check for check in design.solution.checks if check.status != "ok" and check.name not in known]
        before = {(check.name, check.status) for check in _checked(spec, plain).solution.checks} if new else set()
        if not (worse := [each for each in new if not {(each.name, each.status), (each.name, "failed")} & before]):
            return driven, design
        reason = max(worse, key=lambda check: check.utilisation).message
    plain = replace(plain, notes=(*plain.notes, does_without(TradePart.GEARMOTOR, reason)))
    return plain, _checked(spec, plain)


def _arranged(sizer: MechanismSizer, least: dict[str, float], drive: MainDrive | None = None) -> Arrangement:
    """Lay out the machine with camshafts of the `least` diameters, and with thicker ones while that mends their checks.

    The errors of phase and the settling are known only then. If an interlock is missed, the open phases are chosen anew.
    """
    terse = replace(sizer, advise=False)
    best = Arranger(sizer=sizer, least=least, drive=drive).arrange()
    while thicker := _thicker_shafts(best):
        with suppress(LinkcadError):
            other = Arranger(sizer=terse, least=least | thicker, drive=drive).arrange()
            if _overload(other) < _overload(best):
                best, least = other, least | thicker
                continue
        break
    timing, errors, settling = best.timing, best.flow.errors, dict[str, Mapping[float, float]]()
    if (
        timing.exclusions
        and sizer.machine.size_for == "dynamic"
        and (dynamics := machine_dynamics(sizer.machine, best))
    ):
        settled = timing.until_settled(dynamics.settling)
        # The settling is too uncertain to be served at the cost of a margin of the rigid machine.
        if timing.shortfall(errors, settled.best(errors, timing.given)) <= 0:
            timing, settling = settled, dict(dynamics.settling)
    short = timing.shortfall(errors, timing.phases)
    if short > 0 and timing.shortfall(errors, timing.best(errors, timing.given)) < short:
        with suppress(LinkcadError):
            return Arranger(sizer=terse, least=least, drive=drive, errors=errors, settling=settling).arrange()
    return best


def _too_thin(arrangement: Arrangement) -> dict[str, float]:
    """The greatest utilisation of a missed check that a thicker shaft would mend, for each camshaft that has one."""
    flow, found = arrangement.flow, dict[str, float]()
    shaft_of = {each.name: line.name for line in arrangement.main.lines for each in line.stations}
    for owner, check in (*flow.of_train, *flow.of_mechanisms):
        if check.status != "ok" and any(each.size == DIAMETER_KEY and each.power > 0 for each in check.remedies):
            shaft = shaft_of.get(owner, owner)
            found[shaft] = max(found.get(shaft, 0), check.utilisation)
    return found


def _overload(arrangement: Arrangement) -> float:
    return sum(_too_thin(arrangement).values())


def _thicker_shafts(arrangement: Arrangement) -> dict[str, float]:
    """The diameter that each camshaft with a missed check should have, if there is a larger one."""
    thicker, too_thin = {}, _too_thin(arrangement)
    for line in (line for line in arrangement.main.lines if line.name in too_thin and line.sizes):
        assert line.sizes
        wanted = line.sizes.diameter * too_thin[line.name] ** (1 / 3)
        if (
            size := next((each for each in CAMSHAFT_DIAMETERS if each >= wanted), CAMSHAFT_DIAMETERS[-1])
        ) > line.sizes.diameter:
            thicker[line.name] = float(size)
    return thicker


def _checked(spec: TimedMachineSpec, arrangement: Arrangement) -> Design:
    """Check the machine as a whole, find its highest speed, and write it up."""
    report("Checking the whole machine")
    require_distinct_members(arrangement.members)
    flow, (arrangement, of_owners_parts) = arrangement.flow, with_owners_shared_parts(spec, arrangement)
    camshafts = [finish_camshaft(each) for each in arrangement.camshafts]

    def checks_at(speed: float) -> Iterator[Check]:
        other = flow if speed == spec.speed else flow_of(arrangement.main, speed)
        yield from itertools.starmap(owned, (*other.of_mechanisms, *other.of_train))
        yield from arrangement.timing.checks(other.errors, advised=False)
        yield from _effects_at(arrangement, other, speed)

    parts = (part for member in arrangement.members for part in member.named.parts.values())
    boxes = {member.name: swept_boxes(member) for member in arrangement.members}
    checks = (
        *arrangement.timing.checks(flow.errors),
        *_effects_at(arrangement, flow, spec.speed),
        *steady_speed_checks(spec),
        *of_owners_parts,
        *([washdown_check(parts)] if spec.surroundings.washdown else []),
        *unit_clearance(_neighbours(arrangement, boxes)),
        *(owned(each.members[0].name, check) for each in camshafts for check in each.checks),
        *itertools.starmap(owned, flow.of_train),
    )
    of_dynamics = list[Check]()
    if dynamics := machine_dynamics(spec, arrangement):
        of_dynamics += itertools.starmap(owned, machine_dynamic_checks(spec, arrangement, dynamics))
        of_dynamics += arrangement.timing.settled_checks(flow.errors, dynamics.settling)
    findings = Findings(
        flow=flow,
        camshafts=camshafts,
        checks=(*checks, *of_dynamics),
        top_speed=top_speed(checks_at, spec.speed),
        dynamics=dynamics,
    )
    return write_machine(spec, arrangement, findings)


def _effects_at(arrangement: Arrangement, flow: Flow, speed: float) -> Iterator[Check]:
    """The checks of what the auxiliary mechanism, if there is one, does to the summed torque at any speed."""
    if arrangement.auxiliary:
        yield from arrangement.auxiliary.effects(arrangement.host_loads(speed), flow.drive.loads)


def _neighbours(arrangement: Arrangement, boxes: dict[str, SweptBoxes]) -> Iterator[tuple[SweptBoxes, SweptBoxes]]:
    """The boxes of each two members that are not swept exactly on one camshaft.

    A transmission is meant to come close to what it joins, so that pair counts only if it touches other parts than the shaft.
    """
    swept_together = [
        {each.line.name, *(station.name for station in each.line.stations)} for each in arrangement.camshafts
    ]
    joined = set(map(frozenset, arrangement.joined))
    for pair in itertools.combinations(boxes, 2):
        first, second = (boxes[name] for name in pair)
        if frozenset(pair) in joined:
            first, second = first.without(arrangement.shafts), second.without(arrangement.shafts)
            if first.gaps_to(second).min(initial=1) > 0:
                continue
        if not any(group.issuperset(pair) for group in swept_together):
            yield first, second
