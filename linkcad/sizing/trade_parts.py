"""Giving up the trade parts that do not suit a design, so that buying parts never costs a machine that could be made."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from linkcad.kinds.kind import AnyKind
from linkcad.messages.text import Message, Recased, Text, Verbatim
from linkcad.sizing.search import SOLVING_EFFORT
from linkcad.sizing.solving import Sized, search_for
from linkcad.sizing.trial import Trial, try_sizes
from linkcad.spec.base import Spec
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.spec.notes import InputNote

_SHORT_SEARCH = SOLVING_EFFORT // 2


def with_trade_parts_that_suit(kind: AnyKind, spec: Spec, size: Callable[[Spec], Sized]) -> Sized:
    """Size a design with all its trade parts or, if other sizes do not mend the checks that it misses, with fewer.

    The likeliest culprit is given up first. If that is not enough, the design is sized without any, and takes back
    those that it can. Each part that stays out gets a note with the reason.
    """
    bought = size(spec)
    if isinstance(misfit := bought.trial.misfit, NoTradePart):  # The cause is known, so no other part need be tried.
        rest = with_trade_parts_that_suit(kind, spec.giving_up({*spec.given_up, misfit.part}), size)
        return noted(rest, does_without(misfit.part, Verbatim(str(misfit))))
    wanted = [part for part in TradePart if spec.buys(part)]
    if not wanted or _is_settled(bought.trial) or (misfit and misfit.error.self_evident):
        return bought
    if culprit := _culprit(kind, bought, wanted):
        without_it = size(spec.giving_up({*spec.given_up, culprit}))
        if _is_settled(without_it.trial):
            return noted(without_it, does_without(culprit, _reason(bought.trial, without_it.trial)))
    made = size(spec.giving_up({*spec.given_up, *wanted}))
    if not made.trial.works:
        return bought if bought.trial.works else made
    return bought if _is_no_worse(bought.trial, made.trial) else _taking_back(kind, made, wanted, size)


def _is_settled(trial: Trial) -> bool:
    """Whether a trial works, with only such warnings as follow from the job."""
    return trial.works and not trial.remediable


def _is_no_worse(trial: Trial, other: Trial) -> bool:
    return trial.works and len(trial.misses) <= len(other.misses)


def _culprit(kind: AnyKind, bought: Sized, wanted: Sequence[TradePart]) -> TradePart | None:
    """The trade part whose absence takes most from the missed checks, at the usual sizes, if any does."""

    def overload(spec: Spec) -> tuple[bool, float]:
        trial = try_sizes(kind, spec, bought.solved, {})
        return trial.machine is None, math.fsum(1 + math.log(max(1, check.utilisation)) for check in trial.misses)

    without = {part: overload(bought.spec.giving_up({*bought.spec.given_up, part})) for part in wanted}
    culprit = min(wanted, key=without.__getitem__)
    return culprit if without[culprit] < overload(bought.spec) else None


def _taking_back(kind: AnyKind, best: Sized, wanted: Sequence[TradePart], size: Callable[[Spec], Sized]) -> Sized:
    """Add each trade part in turn, and keep it if the design misses no more checks. A short search rules out most failures."""
    notes = []
    for part in wanted:
        with_it = best.spec.giving_up(best.spec.given_up - {part})
        if _is_unused(kind, with_it, best):
            best = replace(best, spec=with_it)
            continue
        search = search_for(kind, with_it, best.solved)
        tried = size(with_it) if search.workable(best.trial.picks, _SHORT_SEARCH) else None
        if tried and _is_no_worse(tried.trial, best.trial):
            best = tried
        else:
            notes.append(does_without(part, _reason(tried.trial if tried else search.nearest, best.trial)))
    return noted(best, *notes)


def noted(sized: Sized, *notes: InputNote) -> Sized:
    return replace(sized, trial=replace(sized.trial, notes=(*sized.trial.notes, *notes)))


def does_without(part: TradePart, reason: Text) -> InputNote:
    """The note on a trade part that was given up. The `reason` is what went wrong with it."""
    return InputNote("construction", Message("The design does without {}, as otherwise {}", part.value, reason))


def _is_unused(kind: AnyKind, spec: Spec, other: Sized) -> bool:
    """Whether this spec gives the same parts as the other, at the other's sizes."""
    own, known = (
        try_sizes(kind, spec, other.solved, other.trial.picks),
        try_sizes(kind, other.spec, other.solved, other.trial.picks),
    )
    assert known.machine
    return own.machine is not None and own.machine.assembly.parts == known.machine.assembly.parts


def _reason(trial: Trial, better: Trial) -> Text:
    """The worst finding of a trial among those that the better one does not have."""
    if trial.misfit:
        return Verbatim(str(trial.misfit))
    known = {check.name for check in better.misses}
    worst = max(trial.misses, key=lambda check: (check.status == "failed", check.name not in known, check.utilisation))
    return Recased(worst.finding, capital=False)
