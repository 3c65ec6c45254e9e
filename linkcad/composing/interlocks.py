"""A machine's interlocks: the phases that they ask for, their margins, and their checks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from linkcad.bills.timed_machine import InterlockRecord
from linkcad.checks import Check, Rule, share, show
from linkcad.composing.train import PhaseErrors, error_between
from linkcad.errors import Overrides, SpecError
from linkcad.kinds.machine.spec import InterlockKeys, TimedMachineSpec
from linkcad.messages.text import Figure, Listing, Message, Text, sentences
from linkcad.sizing.search_log import logged_phases
from linkcad.solver.arrays import Floats, floats
from linkcad.solver.cycle import FULL_TURN, Interval, OutputCycle, intervals_where
from linkcad.solver.phases import Exclusion, Margins, Phases, choose_phases

_AT_THE_LIMIT = 1e-9  # An output that dwells right at its limit keeps it.
Limits = tuple[float | None, float | None]
# For each mechanism, and each of its dwells by its start: the angle in which the output settles, in degrees.
SettlingAngles = Mapping[str, Mapping[float, float]]


@dataclass(frozen=True, kw_only=True)
class MachineTiming:
    """The phases of a machine's mechanisms, and its interlocks in the order of the spec."""

    given: Phases
    phases: Phases
    exclusions: Sequence[Exclusion]
    limits: Sequence[Limits]

    def records(self, errors: PhaseErrors) -> Iterator[InterlockRecord]:
        for exclusion, limits in zip(self.exclusions, self.limits, strict=True):
            margins, error = exclusion.margins(self.phases), error_between(errors, exclusion.mover, exclusion.other)
            yield InterlockRecord(
                while_moving=exclusion.mover,
                mechanism=exclusion.other,
                limits=limits,
                excursions=tuple(each.later(self.phases[exclusion.other]) for each in exclusion.excursions),
                margins=margins,
                worst=Margins(margins.before - error, margins.after - error),
                wanted=exclusion.margin,
            )

    def until_settled(self, settling: SettlingAngles) -> "MachineTiming":
        """The timing with each movement lasting until its output has settled. A limit of position stays as it is."""

        def longer(name: str, intervals: tuple[Interval, ...]) -> tuple[Interval, ...]:
            angles = {round(start, 6): angle for start, angle in settling.get(name, {}).items()}
            return tuple(
                each._replace(length=each.length + angles.get(round(each.end % FULL_TURN, 6), 0)) for each in intervals
            )

        exclusions = [
            replace(
                each,
                movements=longer(each.mover, each.movements),
                excursions=longer(each.other, each.excursions) if limits == (None, None) else each.excursions,
            )
            for each, limits in zip(self.exclusions, self.limits, strict=True)
        ]
        return replace(self, exclusions=exclusions)

    def settled_checks(self, errors: PhaseErrors, settling: SettlingAngles) -> Iterator[Check]:
        """Check each interlock again with the outputs' settling, unless it is missed in any case. A miss is a warning."""
        settled = self.until_settled(settling)
        for number, (rigid, record) in enumerate(zip(self.records(errors), settled.records(errors), strict=True), 1):
            if round(min(rigid.worst), 3) < rigid.wanted:
                continue
            least, exclusion = round(min(record.worst), 3), settled.exclusions[number - 1]
            rule = Rule(
                name=f"interlock_{number}_settled",
                what=Message("Once the outputs have settled, the margin of {} to {}", exclusion.other, exclusion.mover),
                unit="deg",
                advice=settled._advice(exclusion, errors) if least < record.wanted else None,
            )
            yield rule.at_least(least, record.wanted, utilisation=share(FULL_TURN + record.wanted, FULL_TURN + least))

    def best(self, errors: PhaseErrors, kept: Iterable[str]) -> Phases:
        """The best phases for these errors, if the first mechanism and those that are `kept` stay as they are."""
        fixed = {name: self.phases[name] for name in (next(iter(self.phases)), *kept)}
        return _best_phases(list(self.phases), fixed, _allowing_for(errors, self.exclusions))

    def shortfall(self, errors: PhaseErrors, phases: Phases) -> float:
        """The angle by which the worst of the margins falls short with these phases. It is negative if none does."""
        exclusions = _allowing_for(errors, self.exclusions)
        return max((each.margin - min(each.margins(phases)) for each in exclusions), default=-FULL_TURN)

    def mended(self, errors: PhaseErrors) -> Phases:
        """Phases that meet the interlocks with as few of the given ones changed as will do, or else the best of all."""
        missed = (
            each for each in _allowing_for(errors, self.exclusions) if min(each.margins(self.phases)) < each.margin
        )
        involved = {name for each in missed for name in (each.mover, each.other)}
        near = self.best(errors, self.given.keys() - involved)
        return near if self.shortfall(errors, near) <= 0 else self.best(errors, ())

    def hint(self, errors: PhaseErrors) -> Overrides:
        """The overrides that move the given phases to where they meet the interlocks."""
        best = self.mended(errors)
        return {f"mechanism.{name}.phase": best[name] for name, phase in self.given.items() if best[name] != phase}

    def checks(self, errors: PhaseErrors, *, advised: bool = True) -> Iterator[Check]:
        """Check each interlock's least margin, with the errors of phase at their worst. An overlap is a failure."""
        for number, (exclusion, record) in enumerate(zip(self.exclusions, self.records(errors), strict=True), 1):
            least = round(min(record.worst), 3)
            rule = Rule(
                name=f"interlock_{number}",
                what=Message(
                    "With the errors of phase, the margin of {} to the movement of {}", exclusion.other, exclusion.mover
                ),
                unit="deg",
                advice=self._advice(exclusion, errors) if advised and least < record.wanted else None,
            )
            used = share(FULL_TURN + record.wanted, FULL_TURN + least)
            yield rule.at_least(least, record.wanted, fails=least < 0, utilisation=used)

    def _advice(self, exclusion: Exclusion, errors: PhaseErrors) -> Text:
        nominal = min(exclusion.margins(self.phases))
        overlap = Message("Even without those errors they overlap by {}.", _degrees(-nominal)) if nominal < 0 else ""
        needed, best = exclusion.margin + error_between(errors, exclusion.mover, exclusion.other), self.mended(errors)
        lengths = Message(
            "{} moves for {}, and {} needs {}",
            exclusion.mover,
            _lengths(exclusion.movements),
            exclusion.other,
            _lengths(exclusion.excursions),
        )
        if (short := needed - exclusion.widest) > 0:
            cause = Message(
                "No phase works: {}. With the margins and the errors, that is {} too long.",
                lengths,
                _degrees(2 * short),
            )
        elif (short := self.shortfall(errors, best)) > 0:
            cause = Message(
                "No phases suit all the interlocks together: {}, and each end lacks {}.", lengths, _degrees(short)
            )
        else:
            cause = Message("These phases work: {}.", Listing(f"{name} {phase:g}°" for name, phase in best.items()))
        return sentences(overlap, cause)


def _allowing_for(errors: PhaseErrors | None, exclusions: Sequence[Exclusion]) -> list[Exclusion]:
    """The exclusions with the errors of phase added to the margins that they ask for."""
    return [
        replace(each, margin=each.margin + error_between(errors, each.mover, each.other)) if errors else each
        for each in exclusions
    ]


def _degrees(angle: float) -> Figure:
    return Figure(show(round(angle, 2)), "deg")


def _lengths(intervals: Sequence[Interval]) -> Text:
    return Listing((_degrees(each.length) for each in intervals), " + ")


def time_mechanisms(
    spec: TimedMachineSpec, cycles: Mapping[str, OutputCycle], errors: PhaseErrors | None, settling: SettlingAngles
) -> MachineTiming:
    """Choose the phases that the user left open, with an allowance for the `errors` and the `settling`, as far as known."""
    limits = [_limits(number, keys, cycles[keys.mechanism]) for number, keys in enumerate(spec.interlock, 1)]
    exclusions = [
        Exclusion(
            mover=keys.while_moving,
            movements=cycles[keys.while_moving].movements,
            other=keys.mechanism,
            excursions=_excursions(cycles[keys.mechanism], own),
            margin=keys.margin,
        )
        for keys, own in zip(spec.interlock, limits, strict=True)
    ]
    given = {name: keys.phase % FULL_TURN for name, keys in spec.mechanism.items() if keys.phase is not None}
    timing = MachineTiming(given=given, phases={}, exclusions=exclusions, limits=limits)
    demands = _allowing_for(errors, timing.until_settled(settling).exclusions)
    return replace(
        timing, phases=_best_phases(list(spec.mechanism), {next(iter(spec.mechanism)): 0.0} | given, demands)
    )


def _limits(number: int, keys: InterlockKeys, cycle: OutputCycle) -> Limits:
    """An interlock's limits in the unit of its output. Raises SpecError for limits that could never or always be kept."""
    try:
        least, most = keys.limits(cycle.unit)
    except ValueError as error:
        raise SpecError(
            f"interlock.{number}: the output of {keys.mechanism} is in {cycle.unit}, and as to its limit, {error}."
        ) from None
    positions = cycle.position(np.linspace(0, FULL_TURN, 1441))
    span = (
        f"The output of {keys.mechanism} runs from {positions.min() + 0.0:.4g} to {positions.max():.4g} {cycle.unit}."
    )
    excursions = _excursions(cycle, (least, most))
    if (least, most) != (None, None) and sum(each.length for each in excursions) in (0, FULL_TURN):
        cause = (
            "is never within its limits"
            if excursions
            else "never leaves its limits, so the interlock would check nothing"
        )
        raise SpecError(f"interlock.{number}: {keys.mechanism} {cause}. {span}")
    return least, most


def _excursions(cycle: OutputCycle, limits: Limits) -> tuple[Interval, ...]:
    """The intervals of its own cycle in which an output is beyond its limits or, if it has none, moves."""
    least, most = limits
    if least is None and most is None:
        return cycle.movements

    def excess(angle: Floats) -> Floats:
        position = cycle.position(angle)
        beyond = [*([] if least is None else [least - position]), *([] if most is None else [position - most])]
        return floats(np.max(beyond, axis=0) - _AT_THE_LIMIT)

    return intervals_where(excess)


def _best_phases(names: list[str], fixed: Phases, exclusions: Sequence[Exclusion]) -> dict[str, float]:
    return logged_phases(partial(choose_phases, names, fixed, exclusions), names, fixed)
