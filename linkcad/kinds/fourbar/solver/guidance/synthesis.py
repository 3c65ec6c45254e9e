"""Synthesis of four-bars from poses or points: the ranked candidates."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.checks import show
from linkcad.errors import DesignError
from linkcad.kinds.fourbar.solver.guidance.burmester import burmester_linkages
from linkcad.kinds.fourbar.solver.guidance.linkages import Linkages
from linkcad.kinds.fourbar.solver.guidance.ranking import EXACT, conditions, passing, ranked
from linkcad.kinds.fourbar.solver.guidance.searching import search_linkages
from linkcad.kinds.fourbar.solver.guidance.task import EXACT_POSES, Bounds, GuidanceTask, guidance_task
from linkcad.kinds.fourbar.spec import BOUND_KEYS, FourBarSpec
from linkcad.memo import memoised
from linkcad.solver.arrays import Floats, round_up, unit

GREATEST_MISS = 0.05  # the greatest error over the task's size, unless the user allows more
_LEAST_MISS = 0.001  # mm; no part is made closer
_JOB_KEYS = ("poses", "points", *BOUND_KEYS)


class NoLinkage(DesignError):
    """No four-bar meets a task of poses or points within its bounds."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Guidance:
    """The four-bars found for a task of poses or points, and the choice among them."""

    job: GuidanceTask
    candidates: Linkages  # the best first
    number: int  # of the chosen candidate, counted from 1

    @property
    def chosen(self) -> Linkages:
        """The chosen candidate, as a batch of one linkage."""
        return self.candidates[[self.number - 1]]

    @property
    def figure(self) -> str:
        """The name of the parameter that reports the error."""
        return "path_error" if self.job.tilts is None else "pose_error"

    @property
    def miss(self) -> float:
        """The greatest position error of the chosen linkage's coupler point, in mm."""
        return round(float(np.abs(self.chosen.misses(self.job)[0]).max()), 9)

    @property
    def tilt_miss(self) -> float:
        """The greatest error of the carried body's angle, in radians."""
        return round(float(np.abs(self.chosen.misses(self.job)[1]).max()), 11)

    @property
    def is_exact(self) -> bool:
        return bool(self.chosen.error(self.job)[0] <= EXACT * self.job.size)

    @property
    def crank_offsets(self) -> Floats:
        """The direction of each candidate's crank at input angle 0."""
        each = self.candidates
        if self.job.timing is None:
            return np.zeros(len(each))
        return np.asarray(np.angle(unit(each.turn + each.angles[:, 0] - each.way * self.job.timing[0])))


def guide(spec: FourBarSpec) -> Guidance:
    """Find and rank the four-bars for the spec's poses or points. If there is none, raise `NoLinkage`."""
    job, candidates = candidates_for(spec)
    if candidates is None:
        lead = f"max_miss = {spec.max_miss:g}" if spec.max_miss else job.key
        near = [miss for miss in workable_misses(spec) if miss <= GREATEST_MISS * job.size]
        raise NoLinkage(f"{lead}: {finding(spec)}", hints=[{"max_miss": miss} for miss in near])
    if (number := spec.candidate or 1) > len(candidates):
        there = "is only 1" if len(candidates) == 1 else f"are only {len(candidates)}"
        raise DesignError(f"candidate = {number}: there {there}.", hints=[{"candidate": len(candidates)}])
    return Guidance(job=job, candidates=candidates, number=number)


def _must_be_exact(spec: FourBarSpec, job: GuidanceTask) -> bool:
    return job.tilts is not None and len(job.points) <= EXACT_POSES and not spec.max_miss


def _allowed(spec: FourBarSpec, job: GuidanceTask) -> float:
    return spec.max_miss or job.size * (EXACT if _must_be_exact(spec, job) else GREATEST_MISS)


def candidates_for(spec: FourBarSpec) -> tuple[GuidanceTask, Linkages | None]:
    """The spec's task, and the ranked linkages that meet all its conditions, if there are any."""
    job, found = _found(tuple(getattr(spec, name) for name in _JOB_KEYS), search=not _needs_no_search(spec))
    return job, _ranked_within(job, found, _allowed(spec, job))


@memoised(64)
def _ranked_within(job: GuidanceTask, found: Linkages, allowed: float) -> Linkages | None:
    found = passing(job, found, allowed)
    return ranked(job, found) if len(found) else None


def _needs_no_search(spec: FourBarSpec) -> bool:
    """Whether the spec asks for five poses to be met exactly, whose only exact linkages are Burmester's.

    For three or four poses, the search adds linkages that just meet a bound. Two leave enough to choose from.
    """
    count = len(spec.poses or ()) - spec.closes
    return count == 2 or (count == EXACT_POSES and not spec.max_miss)


@memoised(64)
def _found(values: tuple[object, ...], *, search: bool) -> tuple[GuidanceTask, Linkages]:
    """The task and its unfiltered linkages. They are cached, since advice solves one task with many loads and sizes."""
    job = guidance_task(FourBarSpec.model_construct(None, **dict(zip(_JOB_KEYS, values, strict=True))))
    if job.tilts is None:
        return job, search_linkages(job).on_pivots(job.bounds)
    if len(job.points) > 2:  # Any two poses are a rotation about their pole, which may lie anywhere.
        _refuse_pure_rotation(job)
    pairs = burmester_linkages(job)
    if len(job.points) > EXACT_POSES:
        seeds = passing(replace(job, bounds=Bounds(ways=job.bounds.ways)), pairs, math.inf)
        return job, search_linkages(job, seeds).on_pivots(job.bounds)
    return job, Linkages.joined([pairs, search_linkages(job).on_pivots(job.bounds)]) if search else pairs


def _refuse_pure_rotation(job: GuidanceTask) -> None:
    assert job.tilts is not None
    matrix = np.column_stack([np.ones(len(job.points)), unit(job.tilts)])
    (pole, arm), _, rank, _ = np.linalg.lstsq(matrix, job.points, rcond=1e-9)
    if rank == 2 and np.abs(matrix @ [pole, arm] - job.points).max() < 1e-4 * job.size:
        x, y = (round(value, 2) + 0.0 for value in (pole.real, pole.imag))
        raise DesignError(
            f"poses: the body only turns about x = {x:g} mm, y = {y:g} mm. One lever does that, and no four-bar."
        )


def finding(spec: FourBarSpec) -> str:
    """The sentences that say how near the search came, for a task with no linkage."""
    job, nearest = candidates_for(spec.model_copy(update={"max_miss": math.inf}))
    near = f" The nearest that was found misses by {show(float(nearest.error(job).min()))} mm." if nearest else ""
    if _must_be_exact(spec, job):
        return f"no four-bar meets the poses exactly. {_what_ruled_them_out(job)}{near}"
    return f"no four-bar was found that passes within {show(_allowed(spec, job))} mm of the {job.key}, in order.{near}"


def workable_misses(spec: FourBarSpec) -> list[float]:
    """Rising values of `max_miss`, each of which admits a better-ranked linkage. The nearest is often hard to make."""
    job, found = candidates_for(spec.model_copy(update={"max_miss": math.inf}))
    errors = found.error(job) if found else np.empty(0)
    # The candidates are ranked, so one leads under its own miss if all that stand before it miss by more.
    leaders = errors[errors == np.minimum.accumulate(errors)]
    return sorted({rounded_up(max(float(miss), _LEAST_MISS)) for miss in leaders})


def rounded_up(length: float) -> float:
    """Round a length up to two significant digits."""
    return round_up(length, 10 ** (math.floor(math.log10(length)) - 1))


@memoised(16)
def _what_ruled_them_out(job: GuidanceTask) -> str:
    linkages = burmester_linkages(job)
    if not len(linkages):
        return "The body has no two points that move on circles."
    left, faults = np.ones(len(linkages), dtype=bool), []
    for condition in conditions(job, linkages, EXACT * job.size):
        if count := int((left & ~condition.met).sum()):
            faults.append(f"{count} {condition.fault}{f' ({condition.key})' if condition.key else ''}")
        left &= condition.met
    which = "that Burmester's theory gives" if len(job.points) == EXACT_POSES else "that were tried"
    return f"Of the {len(linkages)} {which}, {'; '.join(faults)}."
