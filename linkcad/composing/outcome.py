"""Solving any spec: a machine of several mechanisms, or one mechanism alone."""

from dataclasses import replace

from linkcad.composing.numbering import with_numbers
from linkcad.errors import LinkcadError, SpecError
from linkcad.kinds import kind_of
from linkcad.kinds.loading import spec_from
from linkcad.memo import memo_scope
from linkcad.progress import reporting_to
from linkcad.sizing.refusals import Outcome, mechanism_outcome
from linkcad.sizing.search_log import SearchLog, logging_to
from linkcad.spec.base import Spec


@memo_scope()
def outcome_of(spec: Spec, *, force: bool = False) -> Outcome:
    """Solve a spec, and look for advice if it is refused. With `force`, failed checks do not cause a refusal."""
    with logging_to(log := SearchLog.for_spec(spec)):
        outcome = _solved(spec, force=force)
    if outcome.refusal:
        return replace(outcome, refusal=_unfrozen(spec, outcome.refusal)) if spec.found else outcome
    try:
        return Outcome(with_numbers(replace(outcome.working(), found=log.findings())))
    except SpecError as error:
        return Outcome(None, error)


def _solved(spec: Spec, *, force: bool) -> Outcome:
    if spec.kind != "machine":
        return mechanism_outcome(kind_of(spec.kind), spec, force=force)

    from linkcad.composing.machine import machine_outcome

    return machine_outcome(spec, force=force)


def _unfrozen(spec: Spec, refusal: LinkcadError) -> LinkcadError:
    """The refusal of a frozen spec, with the advice that holds once its searches are free again."""
    thawed = {"found": None}
    with reporting_to(None):
        free = outcome_of(spec_from(spec.given_keys(), thawed, None)).refusal
    error = type(refusal)(f"{refusal.cause}\nThe spec is frozen, so no other linkage or sizes were searched for.")
    error.suggestion = dict(thawed) if not free else thawed | free.suggestion if free.suggestion else {}
    return error
