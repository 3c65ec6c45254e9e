"""Function generation where only the changes of both angles matter, so that their start angles can be chosen.

The starts are scanned on a grid, coarsely and then finely, and the best are levelled by C. L. Lawson's reweighting.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.fourbar.solver.function import FunctionGenerator, NoGenerator, require_in_order, synthesise
from linkcad.solver.arrays import Floats, floats
from linkcad.solver.fourbar_mobility import least_transmission, lengths

_COARSE = 5  # degrees; half a turn holds all starts, since a link may point either way
_KEPT, _LEVELLING_PASSES = 6, 20
_EXACT = 1e-7  # radians; among errors below this, the transmission angle decides
Starts = tuple[int, int]


def with_free_start(ground: float, pairs: ArrayLike, transmission: float, ratio: float) -> FunctionGenerator:
    """The four-bar of least error that keeps a `transmission` angle, and a `ratio` of its longest link to its shortest.

    If none keeps the angle, it is the one that comes nearest.
    """
    changes = floats(pairs) - floats(pairs)[0]
    require_in_order(np.radians(changes[:, 0]))

    def rank(found: FunctionGenerator) -> tuple[float, float, float]:
        least = least_transmission(found.linkage, *found.working)
        return max(0.0, transmission - least), max(_EXACT, found.error), -least

    def best(starts: Iterable[Starts]) -> list[Starts]:
        found = {each: generator for each in starts for generator in _fitted(ground, changes + each, ratio)}
        return sorted(found, key=lambda each: rank(found[each]))[:_KEPT]

    coarse, around = best(product(range(0, 180, _COARSE), range(0, 180, _COARSE))), range(1 - _COARSE, _COARSE)
    fine = best(dict.fromkeys((crank + a, rocker + b) for crank, rocker in coarse for a in around for b in around))
    levelled = [(found, each) for each in fine for found in _fitted(ground, changes + each, ratio, _LEVELLING_PASSES)]
    if not levelled:
        raise NoGenerator(
            f"pairs: from no start angles does a four-bar meet them in order with max_length_ratio = {ratio:g}. "
            "Allow more, or let the angles change less."
        )
    found, starts = min(levelled, key=lambda each: rank(each[0]))
    crank, rocker = np.radians(floats(starts) - floats(pairs)[0]).tolist()
    return replace(
        found,
        crank_offset=(found.crank_offset + crank) % math.tau,
        rocker_offset=(found.rocker_offset + rocker) % math.tau,
    )


def _fitted(ground: float, pairs: Floats, ratio: float, passes: int = 1) -> Iterator[FunctionGenerator]:
    """The four-bars in proportion for these pairs, from a fit that weights each pair by its error in every pass."""
    weights = np.ones(len(pairs))
    with suppress(NoGenerator):
        for _ in range(passes):
            found = synthesise(ground, pairs, np.sqrt(weights))
            if max(links := lengths(found.linkage).values()) <= ratio * min(links):
                yield found
            weights = weights * (np.abs(found.errors) + _EXACT)
            weights = np.maximum(weights / weights.mean(), 1e-4)
