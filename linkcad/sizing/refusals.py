"""Solving a user's spec. The outcome is a design, or a refusal with advice on what would work."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from linkcad.analysis.accuracy.output_error import LIMIT_KEY
from linkcad.analysis.dynamics.checks import SETTLING, settling_check
from linkcad.checks import Check, Misfit
from linkcad.design import Design
from linkcad.errors import LinkcadError, Overrides, SpecError, as_flags
from linkcad.kinds.kind import AnyKind, Figures
from linkcad.messages.text import Verbatim
from linkcad.progress import reporting_to
from linkcad.sizing.advice import Advice, Adviser
from linkcad.sizing.dynamics import dynamics_of, ringing_advice
from linkcad.sizing.levers import Levers
from linkcad.sizing.mechanism import size_mechanism
from linkcad.sizing.search_log import current_log, logged_advice
from linkcad.sizing.solving import Sized, refusal_of, search_for, write_design
from linkcad.sizing.trial import Trial, try_sizes
from linkcad.spec.base import MachineSpec, Spec
from linkcad.spec.construction import TradePart


@dataclass(frozen=True)
class Outcome:
    """The result of solving a spec: a design, a refusal, or both.

    With a `refusal`, `design` is what can still be shown: the failed machine, or else its working parts alone.
    """

    design: Design | None
    refusal: LinkcadError | None = None

    def working(self) -> Design:
        """Return the design, or raise the refusal if there is one."""
        if self.refusal:
            raise self.refusal
        assert self.design
        return self.design


def mechanism_outcome(kind: AnyKind, spec: Spec, *, force: bool = False) -> Outcome:
    """Solve one mechanism, and look for advice if it is refused. With `force`, failed checks do not cause a refusal."""
    try:
        sized = size_mechanism(kind, spec)
    except LinkcadError as terse:
        error = terse if spec.found else kind.diagnose(spec, terse)
        error.suggestion = {} if spec.found else Adviser(kind, spec.giving_up(TradePart)).suggestion(error)
        return Outcome(None, error)
    return outcome_with(kind, sized, force=force)


def outcome_with(kind: AnyKind, sized: Sized, *, force: bool, offer_parts: bool = True) -> Outcome:
    """The design with these sizes or, if they do not work, the refusal with its advice.

    With `offer_parts`, the refusal also says if the working parts alone can be had.
    """
    spec, solved, trial = sized.spec, sized.solved, sized.trial
    if trial.works:
        return Outcome(_reviewed(kind, sized, write_design(kind, spec, solved, trial)))
    design = None if trial.misfit else write_design(kind, spec, solved, trial)
    if design and force:
        return Outcome(design)

    if (log := current_log()) and log.is_frozen:  # Advice that was solved with open sizes would not hold.
        return Outcome(design, refusal_of(trial))
    misfit = trial.misfit or _misfit_of_the_auxiliary(kind, spec, solved)
    refusal, adviser = misfit.error if misfit else refusal_of(trial), Adviser(kind, spec, sized.nearest)
    if fault := None if refusal.self_evident else kind.fault_of_task(spec, solved):
        others = "" if trial.misfit else f"\nThe best of other sizes fails too. {refusal.cause}"
        refusal = type(fault)(fault.cause + others, hints=(*fault.hints, *refusal.hints))
    if parts := _working_parts(adviser, trial) if offer_parts and not (refusal.self_evident or fault) else None:
        design, flags = design or _unmounted(parts.design, refusal), as_flags(parts.overrides)
        offer = f"Only the mounting fails. For your own shafts and frame, {flags} gives the working parts."
        refusal = type(refusal)(f"{refusal.cause}\n{offer}", hints=refusal.hints)
    refusal.suggestion = adviser.suggestion(refusal, parts)
    return Outcome(design, refusal)


def suggestion_for_conflict(conflict: LinkcadError, solve: Callable[[Overrides], Outcome]) -> dict[str, object]:
    """Solved overrides for keys that do not go together, from the `conflict`'s hints. `solve` tries overrides of those keys."""
    followed: list[Overrides] = []
    while conflict.hints and (hint := conflict.hints[0]) not in followed:
        followed.append(hint)
        # A later hint may make the earlier ones needless.
        for overrides in (dict(hint), {name: value for each in followed for name, value in each.items()}):
            try:
                refusal = solve(overrides).refusal
            except SpecError as another:
                conflict = another
            else:
                return overrides if not refusal else overrides | refusal.suggestion if refusal.suggestion else {}
    return {}


def _reviewed(kind: AnyKind, sized: Sized, design: Design) -> Design:
    """The design with the warnings that its kind draws from comparing it with other designs, and advice on ringing."""

    def figures(overrides: Overrides) -> Figures | None:
        with suppress(LinkcadError), reporting_to(None):
            spec = Levers(kind, design.spec).changed(overrides)
            other = size_mechanism(kind, spec)
            return dict(write_design(kind, other.spec, other.solved, other.trial)) if other.trial.works else None
        return None

    own = {name: parameter.value for name, parameter in design.solution.parameters.items()}

    def advised(check: Check) -> Check:
        if check.name != SETTLING or check.status == "ok":
            return check
        dynamics = dynamics_of(kind, sized.spec, sized.solved, sized.trial)
        assert dynamics and isinstance(sized.spec, MachineSpec)
        advice = logged_advice(partial(ringing_advice, kind, sized.spec, dynamics.train, figures))
        return settling_check(dynamics.train.response, advice)

    checks = tuple(
        kind.review(design.spec, sized.solved, own, lambda compare: logged_advice(partial(compare, figures)))
    )
    return replace(design, solution=replace(design.solution, checks=(*map(advised, design.solution.checks), *checks)))


def _misfit_of_the_auxiliary(kind: AnyKind, spec: Spec, solved: object) -> Misfit | None:
    """The misfit, if any, of adding the auxiliary mechanism to the machine that works without it.

    Such a misfit is the true cause of a refusal, though the search then ends with parts that are too weak.
    """
    if not spec.auxiliary:
        return None
    alone = search_for(kind, spec.model_copy(update=spec.without_auxiliary), solved).working()
    return try_sizes(kind, spec, solved, alone.picks).misfit if alone else None


def _working_parts(adviser: Adviser, refused: Trial) -> Advice | None:
    """The design of the working parts alone, if only the mounting is at fault.

    An error over the user's limit is no such fault: leaving out the shafts would only hide their share of it.
    """
    spec, inexact = adviser.spec, any(check.name == LIMIT_KEY and check.status == "failed" for check in refused.checks)
    if inexact or not (isinstance(spec, MachineSpec) and spec.mounted):
        return None
    alone = spec.without_mounting
    if refused.misfit:  # The bores may have been too small for keyways.
        return adviser.solved(alone) or adviser.solved(alone | {"keyway": False})
    return adviser.solved(alone) if adviser.looks_workable(alone, refused.picks) else None


def _unmounted(parts: Design, refusal: LinkcadError) -> Design:
    """Add a failed check to a design of the working parts alone, so that no one takes it for the complete machine."""
    failure = Check("mounting", 0.0, 0.0, "failed", Verbatim(refusal.cause), utilisation=2.0)
    return replace(parts, solution=replace(parts.solution, checks=(*parts.solution.checks, failure)))
