"""Function generation by F. Freudenstein's equation: a linkage through pairs of crank and rocker angles."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, product

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import DesignError
from linkcad.solver.arrays import TURN, Floats, cross, floats, unit, wrap
from linkcad.solver.fourbar import FourBar
from linkcad.solver.fourbar_mobility import input_range, least_transmission, lengths

_LONGEST = 50  # the longest crank or rocker, in ground lengths
_NUDGES = (1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90)  # degrees by which advice may move a rocker angle
# the share of their range that both angles keep, and the degrees by which the middle of the function is bent
_RESHAPINGS = (1, 0), (0.75, 0), (0.5, 0), (1, 5), (1, -5), (1, 15), (1, -15), (0.25, 0)
_MOST_NUDGED = 12  # Among more pairs than this, moving one changes too little.
_WORKABLE_ANGLE, _WORKABLE_RATIO = math.radians(20), 6  # the least transmission angle, and longest link over shortest
_MOST_OFFERED = 6


class NoGenerator(DesignError):
    """No four-bar passes through the pairs on one branch and in order."""


@dataclass(frozen=True, eq=False)
class FunctionGenerator:
    """A four-bar that meets given pairs of crank and rocker angles. Angles are in radians."""

    linkage: FourBar
    crank_offset: float  # the crank's direction less its angle in the pairs: 0 or π, unless the starts are free
    rocker_offset: float  # the same for the rocker
    input_range: tuple[float, float]  # the crank angles that the linkage can reach
    working: tuple[float, float]  # the crank angles that the pairs span
    errors: Floats  # of the rocker's angle at each pair

    @property
    def error(self) -> float:
        return float(np.abs(self.errors).max())


def chebyshev_spacing(start: float, end: float, count: int) -> Floats:
    return floats((start + end) / 2 - (end - start) / 2 * np.cos(math.pi * (2 * np.arange(count) + 1) / (2 * count)))


def require_in_order(inputs: Floats) -> None:
    if not (_monotonic(inputs) or _monotonic(np.unwrap(inputs))):
        raise NoGenerator(
            "pairs: the crank angles are out of order, or one is repeated. List them as the crank reaches them."
        )


def synthesise(ground: float, pairs: ArrayLike, weights: ArrayLike = 1.0) -> FunctionGenerator:
    """Find the four-bar for `pairs` of crank and rocker angles in degrees: exactly for three, by least squares for more."""
    inputs, outputs = np.radians(floats(pairs)).T
    require_in_order(inputs)
    by = floats(weights) * np.ones_like(inputs)
    matrix = np.column_stack([np.cos(outputs), -np.cos(inputs), np.ones_like(inputs)])
    (first, second, third), _, _, spectrum = np.linalg.lstsq(
        matrix * by[:, None], np.cos(inputs - outputs) * by, rcond=None
    )
    if spectrum[-1] < 1e-9 * spectrum[0] or min(abs(first), abs(second)) < 1 / _LONGEST:
        raise NoGenerator(
            "pairs: the set is singular; it fixes no one linkage of finite size. That happens when the rocker only "
            "copies or mirrors the crank, or stands still. Move the middle rocker angle by some degrees."
        )
    crank, rocker = ground / first, ground / second
    coupler = math.sqrt(max(0, crank**2 + rocker**2 + ground**2 - 2 * crank * rocker * third))
    offsets = math.pi * (crank < 0), math.pi * (rocker < 0)
    inputs, outputs = inputs + offsets[0], outputs + offsets[1]
    crank_pin = abs(crank) * unit(inputs)
    sides = np.where(cross(ground - crank_pin, ground + abs(rocker) * unit(outputs) - crank_pin) < 0, -1, 1)
    linkage = FourBar(ground, abs(crank), coupler, abs(rocker), int(np.sign(sides.sum()) or sides[0]))

    # The equation holds on both branches and in both ranges of a rocking crank, so replay the pairs.
    links = "links " + "/".join(f"{length:.4g}" for length in list(lengths(linkage).values())[:3])
    low, high = input_range(linkage, inputs[0])
    reached, along = linkage.rocker_angle(inputs), low + (inputs - low) % TURN
    for n in np.flatnonzero((along > high) | ~np.isfinite(reached))[:1]:
        ends = (f"{math.degrees(limit - offsets[0]):.1f}°" for limit in (low, high))
        raise NoGenerator(
            f"pairs: {links} satisfy the equations, but cannot reach pair {n + 1} without being taken apart. "
            f"Their crank only rocks from {' to '.join(ends)}. Choose pairs closer together."
        )
    for n in np.flatnonzero(sides != linkage.branch)[:1]:
        raise NoGenerator(
            f"pairs: {links} satisfy the equations, but pair {n + 1} lies on the other assembly branch. On the branch "
            f"of the others, its rocker angle would be {math.degrees(reached[n] - offsets[1]) % 360:.3f}°."
        )
    if high - low >= TURN:
        along = inputs if _monotonic(inputs) else np.unwrap(inputs)
    elif not _monotonic(along):
        raise NoGenerator(
            f"pairs: {links} reach them out of order, as their crank only rocks. Choose pairs closer together."
        )
    errors = floats(wrap(reached - outputs))
    return FunctionGenerator(linkage, *offsets, (low, high), (float(along.min()), float(along.max())), errors)


def nearest_pairs(pairs: ArrayLike) -> list[Floats]:
    """Some sets of pairs near to these that a workable four-bar meets, the nearest first."""

    def works(changed: Floats) -> bool:
        with suppress(NoGenerator):
            found = synthesise(1.0, changed)
            links = lengths(found.linkage).values()
            compact = max(links) <= _WORKABLE_RATIO * min(links)
            return compact and least_transmission(found.linkage, *found.working) >= _WORKABLE_ANGLE
        return False

    return list(islice(filter(works, _changed_pairs(floats(pairs))), _MOST_OFFERED))


def _changed_pairs(pairs: Floats) -> Iterator[Floats]:
    """The pairs in order, and then ever more changed.

    First one rocker angle moves, or all alike. Then the zeros of both angles move, which keeps the function. Last, the
    function itself is shrunk or bent.
    """
    if not (_monotonic(pairs[:, 0]) or _monotonic(np.unwrap(pairs[:, 0], period=360))):
        pairs = pairs[np.unique(pairs[:, 0], return_index=True)[1]]
        if len(pairs) < 3:
            return
        yield pairs
    singles = np.eye(len(pairs)) if len(pairs) <= _MOST_NUDGED else ()
    for nudge, sign in product(_NUDGES, (1, -1)):
        for moved in (*singles, np.ones(len(pairs))):
            yield pairs + np.outer(sign * nudge * moved, [0, 1])
    middle, zeros = pairs.mean(axis=0), sorted(range(-165, 181, 15), key=abs)
    arch = np.outer(np.sin(np.linspace(0, math.pi, len(pairs))), [0, 1])
    for (share, bend), crank_zero, rocker_zero in product(_RESHAPINGS, zeros, zeros):
        yield floats(middle + share * (pairs - middle) + bend * arch + [crank_zero, rocker_zero]).round(3)


def _monotonic(angles: Floats) -> bool:
    return bool((np.diff(angles) > 0).all() or (np.diff(angles) < 0).all())
