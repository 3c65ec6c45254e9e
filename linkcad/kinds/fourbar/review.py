"""The comparison of a finished linkage for poses or points with one that is in scale with them."""

import math
from collections.abc import Iterator
from functools import partial

from linkcad.checks import Check, Rule, show
from linkcad.kinds.fourbar.checks import USUAL_MISS
from linkcad.kinds.fourbar.solver.guidance.ranking import ROOMY_LINK
from linkcad.kinds.fourbar.solver.guidance.synthesis import GREATEST_MISS, Guidance, candidates_for, rounded_up
from linkcad.kinds.fourbar.solver.guidance.task import GuidanceTask
from linkcad.kinds.fourbar.solver.synthesis import FourBarSolution
from linkcad.kinds.fourbar.spec import FourBarSpec
from linkcad.kinds.kind import Comparing, Figures, Solving
from linkcad.messages.text import Figure, Listing, Message, Text, sentences

IN_SCALE = 5.0  # the longest link over the task's extent; beyond that, the machine dwarfs its task
_OFFERED = (
    2.5,
    3.5,
    IN_SCALE,
)  # the same for the linkages that are offered instead, in the order in which they are tried
_SMALLEST_EXTENT = 2 * ROOMY_LINK  # mm; under this, hubs and pins set the size of a linkage


def scale_checks(spec: FourBarSpec, work: FourBarSolution, own: Figures, compare: Comparing) -> Iterator[Check]:
    """Check that the links are in scale with the poses or points, unless the user has bounded them.

    A miss names a bound that has been solved, with the mass that it saves and the accuracy that it costs.
    """
    if not (guidance := work.guidance) or spec.max_link_length:
        return
    longest, extent = float(guidance.chosen.spans.max()), _extent(guidance.job)
    limit = round(IN_SCALE * extent, 1)
    rule = Rule(
        name="link_scale",
        what=Message("The longest link, for a task of this size,"),
        unit="mm",
        advice=compare(partial(_smaller, spec, guidance, own)) if round(longest, 1) > limit else None,
    )
    yield rule.at_most(round(longest, 1), limit)


def _extent(job: GuidanceTask) -> float:
    """The length that a linkage has to span: the task's size, or its distance from the region for the pivots."""
    if not job.bounds.region:
        return max(job.size, _SMALLEST_EXTENT)
    (low, high), centre = job.bounds.region, job.centre
    across = (
        max(low.real - centre.real, centre.real - high.real, 0),
        max(low.imag - centre.imag, centre.imag - high.imag, 0),
    )
    return max(job.size, _SMALLEST_EXTENT, math.hypot(*across))


def _smaller(spec: FourBarSpec, guidance: Guidance, own: Figures, solve: Solving) -> Text:
    """The advice for a linkage that is out of scale."""
    for overrides in _bounds_in_scale(spec, guidance.job):
        if other := solve(overrides):
            keys = Listing(Message("{} = {}", name, Figure(f"{value:g}")) for name, value in overrides.items())
            masses = (Figure(show(float(each["total_mass"])), "kg") for each in (other, own))
            misses = (Figure(show(float(each[guidance.figure])), "mm") for each in (other, own))
            return Message(
                "With {}, the mass is {} instead of {}, and the miss {} instead of {}.", keys, *masses, *misses
            )
    return sentences(
        Message("No linkage in scale was found that comes near and can be made."),
        Message("Fewer or looser conditions would let a four-bar come nearer."),
    )


def _bounds_in_scale(spec: FourBarSpec, job: GuidanceTask) -> Iterator[dict[str, float]]:
    """Each `max_link_length` within which some linkage comes near, with the `max_miss` that the best of them needs."""
    for times in _OFFERED:
        overrides = {"max_link_length": rounded_up(0.99 * times * _extent(job))} | (
            {"candidate": 1} if spec.candidate else {}
        )
        allowed = max(spec.max_miss or 0, GREATEST_MISS * job.size)
        if near := candidates_for(spec.model_copy(update=overrides | {"max_miss": allowed}))[1]:
            miss = float(near.error(job)[0])
            admitted = candidates_for(spec.model_copy(update=overrides))[1]
            met = admitted and miss <= (spec.max_miss or USUAL_MISS * job.size)
            yield overrides if met else overrides | {"max_miss": rounded_up(miss)}
