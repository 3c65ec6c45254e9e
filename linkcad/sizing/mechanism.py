"""Sizing one mechanism: by a search, or as an earlier build found it."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from linkcad.analysis.interference.collisions import clearance_checks, sweep
from linkcad.errors import LinkcadError, SpecError
from linkcad.kinds.kind import AnyKind
from linkcad.messages.text import Message, Recalled
from linkcad.progress import report
from linkcad.sizing.dynamics import sized_for_dynamics
from linkcad.sizing.search_log import SearchLog, current_log
from linkcad.sizing.solving import Sized, allowing_for_load, search_for
from linkcad.sizing.stages import CheckStage, checked_to
from linkcad.sizing.trade_parts import noted, with_trade_parts_that_suit
from linkcad.sizing.trial import Trial, try_sizes
from linkcad.spec.base import Spec
from linkcad.spec.construction import TradePart
from linkcad.spec.found import Finding
from linkcad.spec.notes import InputNote

_FOUND = "found"
_NEW_LINKAGE = InputNote(_FOUND, Message("The linkage of the earlier build no longer works, so another was found."))
_NEW_SIZES = InputNote(_FOUND, Message("The sizes of the earlier build no longer work, so others were found."))


def size_mechanism(kind: AnyKind, spec: Spec, name: str = "") -> Sized:
    """Give a mechanism, which has this `name` in a machine, its linkage and its sizes.

    They are those of an earlier build as far as they hold and work, and otherwise they are searched for.
    """
    if not (log := current_log()):
        return _searched(kind, spec)
    before = log.take(lambda each: each.sizes is not None and each.mechanism == name)
    sized = _as_before(kind, spec, before, log) if before else None
    if not sized:
        sized = _with_any_earlier_linkage(kind, spec, log)
        sized = noted(sized, _NEW_SIZES) if before else sized
    log.searches.append(partial(_finding, kind, sized, name, log))
    return sized


def _as_before(kind: AnyKind, spec: Spec, before: Finding, log: SearchLog) -> Sized | None:
    """The mechanism as it was found before, checked anew. It is None if that no longer works, and may be replaced."""
    assert before.sizes is not None
    if not before.linkage:
        solved = kind.solve(spec.model_copy(update=before.alternative))
    elif not (solved := _restored(kind, spec, before)):
        if not log.is_frozen:
            return None
        keys = ", ".join(name for name in _posing_keys(kind, spec) if spec.given(name))
        raise SpecError(
            f"{_FOUND}: its linkage has been edited, or was found for other values of {keys}, or of a key that is left out now.",
            hints=[{_FOUND: None}],
            self_evident=True,
        )
    variant = spec.giving_up(part for part in TradePart if part.name.lower() in before.without)
    trial = try_sizes(kind, variant, solved, before.sizes)
    if trial.machine:
        trial = replace(trial, clearance=clearance_checks(sweep(trial.machine.assembly)))
    trial = checked_to(CheckStage.ASSEMBLY, trial, variant)
    if before.works and not trial.works and not log.is_frozen:
        return None
    notes = [InputNote(each.get("key", _FOUND), Recalled(each)) for each in before.notes]
    for size in trial.choices.values():
        if not spec.given(size.name) and size.value != before.sizes.get(size.name, size.value):
            was, now = (f"{value:g}" for value in (before.sizes[size.name], size.value))
            notes.append(
                InputNote(_FOUND, Message("{} was {} in the earlier build, and has to be {}.", size.name, was, now))
            )
    sized = Sized(spec=variant, solved=solved, trial=trial, nearest=before.sizes, alternative=before.alternative)
    return noted(sized, *notes)


def _with_any_earlier_linkage(kind: AnyKind, spec: Spec, log: SearchLog) -> Sized:
    """Search for the sizes, with the last linkage that was found for the same keys if there is one and it works."""
    restored = (_restored(kind, spec, each) for each in reversed(log.earlier) if each.linkage)
    if not (solved := next(filter(None, restored), None)):
        return _searched(kind, spec)
    report("Keeping the linkage of the earlier build")
    kept = with_trade_parts_that_suit(kind, spec, lambda variant: _sized(kind, variant, solved))
    kept = _pinned(_for_dynamics(kind, kept))
    return kept if kept.trial.works or log.is_frozen else noted(_searched(kind, spec), _NEW_LINKAGE)


def _searched(kind: AnyKind, spec: Spec) -> Sized:
    """Solve a mechanism and search for its sizes. If none work, the first alternative solution that does is taken."""
    unloaded = kind.solve(spec)

    def size(variant: Spec) -> Sized:
        found = _sized(kind, variant, allowing_for_load(kind, variant, unloaded))
        return found if found.trial.works else _first_alternative(kind, variant) or found

    return _pinned(_for_dynamics(kind, with_trade_parts_that_suit(kind, spec, size)))


def _for_dynamics(kind: AnyKind, sized: Sized) -> Sized:
    def search(variant: AnyKind) -> Trial:
        return search_for(variant, sized.spec, sized.solved).best()

    return replace(sized, trial=sized_for_dynamics(kind, sized.spec, sized.solved, sized.trial, search))


def _sized(kind: AnyKind, spec: Spec, solved: object) -> Sized:
    search = search_for(kind, spec, solved)
    return Sized(spec=spec, solved=solved, trial=search.best(), nearest=search.nearest.picks)


def _first_alternative(kind: AnyKind, spec: Spec) -> Sized | None:
    """The first alternative solution that works, unless the user has chosen one.

    The design keeps the user's spec, which leaves the choice open.
    """
    for overrides in kind.alternatives(spec):
        if any(map(spec.given, overrides)):
            return None
        with suppress(LinkcadError):
            solved = allowing_for_load(kind, spec, kind.solve(spec.model_copy(update=overrides)))
            if (sized := _sized(kind, spec, solved)).trial.works:
                return replace(sized, nearest=sized.trial.picks, alternative=overrides)
    return None


def _pinned(sized: Sized) -> Sized:
    """The mechanism with a pick for every design variable, so that none depends on a default that may change."""
    values = {name: size.value for name, size in sized.trial.choices.items()}
    is_whole = sized.trial.machine and sized.trial.follows_from(values)
    return replace(sized, trial=replace(sized.trial, picks=values)) if is_whole else sized


def _posing_keys(kind: AnyKind, spec: Spec) -> list[str]:
    return list(kind.synthesis.keys(spec)) if kind.synthesis else []


def _seal(kind: AnyKind, spec: Spec, linkage: Mapping[str, Any]) -> str:
    """The checksum of a linkage and its problem. A key at its default is left out, so that a new key changes nothing."""
    keys = spec.model_dump(mode="json", include={"kind", *_posing_keys(kind, spec)}, exclude_defaults=True)
    return hashlib.sha256(json.dumps([keys, linkage], sort_keys=True).encode()).hexdigest()[:16]


def _restored(kind: AnyKind, spec: Spec, before: Finding) -> object | None:
    """The solution of an earlier search, if it was found for this problem."""
    if not (kind.synthesis and before.linkage and before.seal == _seal(kind, spec, before.linkage)):
        return None
    solved: object = kind.synthesis.restore(spec, before.linkage)
    return solved


def _finding(kind: AnyKind, sized: Sized, name: str, log: SearchLog) -> Finding:
    linkage = kind.synthesis.keep(sized.solved) if kind.synthesis else None
    return Finding.model_validate(
        {
            "mechanism": name,
            "sizes": dict(sized.trial.picks),
            "works": sized.trial.works,
            "without": sorted(part.name.lower() for part in sized.spec.given_up),
            "notes": [{"key": note.key, **log.wordings(note.message)} for note in sized.trial.notes],
            "alternative": None if linkage else sized.alternative,
            "linkage": linkage,
            "seal": _seal(kind, sized.spec, linkage) if linkage else "",
        }
    )
