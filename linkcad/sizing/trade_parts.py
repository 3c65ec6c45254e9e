"""Giving up the trade parts that do not suit a design, so that buying parts never costs a machine that could be made."""

from collections.abc import Callable
from dataclasses import replace

from linkcad.kinds.kind import AnyKind
from linkcad.messages.text import Message, Recased, Text, Verbatim
from linkcad.mounting.drives.input_gearmotor import NoGearmotor, without_gearmotor
from linkcad.sizing.solving import Sized
from linkcad.sizing.trial import Trial, try_sizes
from linkcad.spec.base import Spec
from linkcad.spec.construction import TradePart
from linkcad.spec.notes import InputNote


def with_trade_parts_that_suit(kind: AnyKind, spec: Spec, size: Callable[[Spec], Sized]) -> Sized:
    """Size a design with all its trade parts or, if it then misses more checks than without them, with those that it can.

    They are taken back one at a time, in the order of `TradePart`. Each that stays out gets a note with the reason.
    """
    bought = size(spec)
    if isinstance(bought.trial.misfit, NoGearmotor):  # The cause is known, so no other part need be tried.
        rest = with_trade_parts_that_suit(kind, without_gearmotor(spec), size)
        note = does_without(TradePart.GEARMOTOR, Verbatim(str(bought.trial.misfit)))
        return replace(rest, trial=replace(rest.trial, notes=(*rest.trial.notes, note)))
    wanted = [part for part in TradePart if spec.buys(part)]
    if not wanted or not bought.trial.misses:
        return bought
    best = size(spec.giving_up({*spec.given_up, *wanted}))
    if not best.trial.works:
        return bought if bought.trial.works else best
    if bought.trial.works and len(bought.trial.misses) <= len(best.trial.misses):
        return bought
    notes = []
    for part in wanted:
        with_it = spec.giving_up(best.spec.given_up - {part})
        if _is_unused(kind, with_it, best):
            best = replace(best, spec=with_it)
            continue
        tried = bought if with_it.given_up == spec.given_up else size(with_it)
        if tried.trial.works and len(tried.trial.misses) <= len(best.trial.misses):
            best = tried
        else:
            notes.append(does_without(part, _reason(tried.trial, best.trial)))
    return replace(best, trial=replace(best.trial, notes=tuple(notes)))


def does_without(part: TradePart, reason: Text) -> InputNote:
    """The note on a trade part that was given up. The `reason` is what went wrong with it."""
    return InputNote("construction", Message("The design does without {}. With that, {}", part.value, reason))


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
