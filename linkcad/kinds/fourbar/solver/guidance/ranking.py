"""Filtering and ranking of the four-bars found for a guidance or path task."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.fourbar.solver.guidance.linkages import Linkages
from linkcad.kinds.fourbar.solver.guidance.task import CLOCKWISE, GuidanceTask
from linkcad.solver.arrays import TURN, Floats, dot, floats, unit
from linkcad.solver.fourbar import TRANSMISSION_ANGLE
from linkcad.solver.motion import Mask
from linkcad.spec.fields import LONGEST

EXACT = 1e-7  # the error, over the task's size, that counts as none
GOOD_AS_EXACT = 1e-4  # the error, over the task's size, below which manufacturing errors dominate
JAMS = math.radians(0.5)  # the transmission angle at which a linkage counts as jammed
ROOMY_LINK = 30.0  # mm; a shorter lever has little room for its hub and its pin
USUAL_LENGTH = 4.0  # the longest link over the task's size, beyond which it is penalised
USUAL_LEVERAGE = 2.0  # the point's distance from a pin over the coupler's length; it magnifies play and errors
ROCKING_PRICE, CLOCKWISE_PRICE = 2.0, 1.02
CROSSING_PRICE = 1.5  # The rocker must then hang from a cover, and passes over the coupler.
USUAL_DETOUR = 1.15  # the coupler curve's length over that of the straight lines between the points
MOST_CANDIDATES = 12
_ALIKE = 0.15  # linkages that differ by less than this fraction of the task's size count as duplicates
_SHORTLIST, _BETWEEN = 400, 8


@dataclass(frozen=True, eq=False)
class Condition:
    """A requirement on the linkages, and which of them meet it."""

    met: Mask
    fault: str  # says what is wrong with those that do not
    key: str = ""  # the spec key that sets the requirement, if any


def wanted_transmission(job: GuidanceTask) -> float:
    return job.bounds.transmission or math.radians(TRANSMISSION_ANGLE)


def conditions(job: GuidanceTask, linkages: Linkages, allowed: float) -> Iterator[Condition]:
    """The requirements that every linkage must meet, followed by the user's. The error may be up to `allowed` mm."""
    bounds, transmission = job.bounds, linkages.least_transmission
    yield Condition(
        (linkages.spans.max(axis=1) <= LONGEST) & (linkages.links.min(axis=1) > 0), "would be endlessly long"
    )
    yield Condition(linkages.error(job) <= allowed, f"would have to be taken apart between two {job.key}")
    yield Condition(np.ptp(linkages.angles, axis=1) < TURN, f"would meet the {job.key} out of order")
    yield Condition(transmission > JAMS, f"would jam between two {job.key}")
    yield Condition(np.isin(linkages.way, bounds.ways), "would turn the other way", "rotation")
    if bounds.full_turn:
        yield Condition(linkages.turns_fully, "would have a crank that only rocks", "full_turn")
    if bounds.region:
        yield Condition(
            linkages.outside(bounds).max(axis=1) <= 0, "would have a pivot outside the region", "pivot_region"
        )
    yield Condition(linkages.spans.max(axis=1) <= bounds.longest, "would have a longer link", "max_link_length")
    yield Condition(
        transmission >= bounds.transmission, "would have a smaller transmission angle", "min_transmission_angle"
    )


def passing(job: GuidanceTask, linkages: Linkages, allowed: float) -> Linkages:
    """The linkages that meet every condition."""
    return linkages[np.logical_and.reduce([condition.met for condition in conditions(job, linkages, allowed)])]


def _penalty_factor(job: GuidanceTask, linkages: Linkages) -> Floats:
    """The factor on each linkage's error for its drawbacks, which is a little over 1 if it has none.

    A linkage with twice the factor ranks equally if its error is half as large.
    """
    transmission, longest = linkages.least_transmission, linkages.spans.max(axis=1) / job.size
    clear_of_pins, leverage = linkages.spans[:, 4:].min(axis=1), linkages.spans[:, 4:].max(axis=1) / linkages.coupler
    drawbacks = (
        np.maximum(1, wanted_transmission(job) / transmission),
        np.sqrt(np.maximum(1, longest / USUAL_LENGTH)),
        np.maximum(1, min(ROOMY_LINK, job.size / 3) / linkages.links.min(axis=1)),
        np.clip(min(ROOMY_LINK, job.size / 3) / np.maximum(clear_of_pins, 1e-9), 1, 1.5),
        np.sqrt(np.maximum(1, leverage / USUAL_LEVERAGE)),
        np.where(linkages.turns_fully, 1, ROCKING_PRICE),
        np.where(linkages.way == CLOCKWISE, CLOCKWISE_PRICE, 1),
    )
    among_equals = (
        1
        + 0.2 * np.cos(transmission)
        + 0.05 * np.minimum(longest, USUAL_LENGTH)
        + 0.1 * np.minimum(leverage, USUAL_LEVERAGE)
    )
    return floats(np.prod(drawbacks, axis=0) * among_equals)


def _detour(job: GuidanceTask, linkages: Linkages) -> Floats:
    """The length of the coupler curve over that of the straight lines between the points.

    A linkage may meet every point, and yet swing far out between two of them.
    """
    angles, points = linkages.angles, job.points
    if job.is_loop:
        back = np.where(linkages.turns_fully, angles[:, 0] + linkages.way * TURN, angles[:, -1])
        angles, points = np.column_stack([angles, back]), np.append(points, points[0])
    between = angles[:, :-1, None] + np.diff(angles)[..., None] * np.linspace(0, 1, _BETWEEN)
    curve = linkages.carried(between.reshape(len(angles), -1))[0]
    return floats(np.abs(np.diff(curve)).sum(axis=1) / np.abs(np.diff(points)).sum())


def _levers_cross(linkages: Linkages) -> Mask:
    """Whether each linkage's crank and rocker cross, or come so near that their hubs and bosses would meet."""
    angles = np.linspace(0, TURN, 48, endpoint=False) + np.zeros((len(linkages), 1))
    at_pin = replace(
        linkages, origin=0 * linkages.origin, turn=0 * linkages.turn, point=linkages.coupler.astype(complex)
    )
    rocker = (at_pin.carried(angles)[0] - linkages.ground[:, None])[..., None]
    on_crank = (linkages.crank[:, None] * unit(angles))[..., None] * np.linspace(0, 1, 5) - linkages.ground[
        :, None, None
    ]
    apart = np.abs(on_crank - rocker * np.clip(dot(rocker, on_crank) / np.abs(rocker) ** 2, 0, 1))
    return np.asarray((apart < ROOMY_LINK).any(axis=(1, 2)))


def ranked(job: GuidanceTask, linkages: Linkages) -> Linkages:
    """The best linkages, in order of error times penalty factor. Of near duplicates, only the best is kept."""
    score = (linkages.error(job) / job.size + GOOD_AS_EXACT) * _penalty_factor(job, linkages)
    shortlist = np.argsort(score, kind="stable")[:_SHORTLIST]
    linkages = linkages[shortlist]
    detour, crossing = _detour(job, linkages) / USUAL_DETOUR, np.where(_levers_cross(linkages), CROSSING_PRICE, 1)
    order = np.argsort(score[shortlist] * np.maximum(1, detour) * crossing, kind="stable")
    crank_pins = linkages.origin + linkages.crank * unit(linkages.turn + linkages.angles[:, 0])
    marks = np.column_stack([linkages.origin, linkages.rocker_pivot, crank_pins, linkages.coupler, linkages.rocker])
    chosen: list[int] = []
    while len(order) and len(chosen) < MOST_CANDIDATES:
        chosen.append(order[0])
        order = order[np.abs(marks[order] - marks[order[0]]).max(axis=1) > _ALIKE * job.size]
    return linkages[chosen]
