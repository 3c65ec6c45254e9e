"""N. A. Sereda's families of crank-rockers, whose transmission angle is 90° in a chosen position.

Lengths are in grounds: λ1, λ2 and λ3 are crank, coupler and rocker.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import DesignError
from linkcad.solver.arrays import Floats, bisect, floats, least_along, round_down, round_up
from linkcad.solver.fourbar import FourBar
from linkcad.solver.results import DataTable

LINKS = ("crank", "coupler", "rocker")
_NAMED = {"folded": (1, 0), "stretched": (-1, 0), "parallel": (0, 1), "antiparallel": (0, -1)}


def margin(crank: ArrayLike, coupler: ArrayLike, rocker: ArrayLike) -> Floats:
    """Positive inside N. I. Kolchin's lines, where the crank turns fully."""
    a, b, c = floats(crank), floats(coupler), floats(rocker)
    return np.nan_to_num(np.minimum(np.minimum(b + c - 1 - a, 1 - a - np.abs(b - c)), a), nan=-1)


def _transmission(links: list[Floats]) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(margin(*links) > 0, FourBar(1.0, *links).least_transmission_angle(), 0)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Family:
    """For each λ1, a circle in the plane of λ2 and λ3."""

    square_at: float | str

    def circle(self, crank: Floats) -> tuple[Floats, Floats, Floats]:
        """Its centre and its radius squared."""
        if isinstance(self.square_at, str):
            x, y = _NAMED[self.square_at]
            return x * crank, y * crank, np.ones_like(crank)
        return 0 * crank, 0 * crank, 1 + crank**2 - 2 * crank * math.cos(math.radians(self.square_at))

    def complete(self, known: dict[str, ArrayLike]) -> list[Floats]:
        """All three lengths from two. The condition is a quadratic in each; of two roots, the better one is taken."""

        def links(value: ArrayLike) -> list[Floats]:
            return list(np.broadcast_arrays(*(floats(known.get(name, value)) for name in LINKS)))

        def residual(value: float) -> Floats:
            crank, coupler, rocker = links(value)
            x, y, square = self.circle(crank)
            return (coupler - x) ** 2 + (rocker - y) ** 2 - square

        a, b, c = (residual(1) + residual(-1)) / 2 - residual(0), (residual(1) - residual(-1)) / 2, residual(0)
        with np.errstate(invalid="ignore"):
            first, second = ((-b + side * np.sqrt(b**2 - 4 * a * c)) / (2 * a) for side in (-1, 1))
        return links(np.where(_transmission(links(first)) > _transmission(links(second)), first, second))

    def on_circle(self, crank: Floats, angle: Floats) -> list[Floats]:
        x, y, square = self.circle(crank)
        return list(
            np.broadcast_arrays(crank, x + np.sqrt(square) * np.cos(angle), y + np.sqrt(square) * np.sin(angle))
        )

    def deepest(self, crank: Floats) -> tuple[Floats, Floats]:
        """The angle on each circle that lies farthest inside the region, and the margin there."""
        angle, least = least_along(lambda x: -margin(*self.on_circle(crank[..., None], x)), 0 * crank, math.pi / 2)
        return angle, -least

    def longest_crank(self) -> float:
        return float(bisect(lambda crank: self.deepest(crank)[1], 1e-3, 0.999, 26))

    def region(self, coupler: float) -> DataTable:
        """The region's two edges, and the least transmission angle, against λ1."""
        limit = self.longest_crank()
        crank = np.append(np.arange(1, math.ceil(100 * limit)) / 100, limit)
        middle = self.deepest(crank)[0]
        edges = [
            self.on_circle(crank, bisect(lambda x: margin(*self.on_circle(crank, x)), 0 * crank + end, middle, 40))
            for end in (0, math.pi / 2)
        ]
        best = -least_along(lambda x: -_transmission(self.on_circle(crank[:, None], x)), 0 * crank, math.pi / 2)[1]
        own = _transmission(self.complete({"crank": crank, "coupler": coupler}))
        columns = crank, *edges[0][1:], *edges[1][1:], np.degrees(best), np.degrees(own)
        headings = (
            "crank_ratio", "longest_coupler_ratio", "shortest_rocker_ratio", "shortest_coupler_ratio",
            "longest_rocker_ratio", "best_transmission_angle", "transmission_angle_with_this_coupler",
        )  # fmt: skip
        return DataTable(
            "existence_region", "Region of existence", headings, tuple(map(tuple, np.column_stack(columns).tolist()))
        )


_SCAN = np.linspace(0, 2, 20_001)[1:]


def from_two_lengths(family: Family, ground: float, known: dict[str, float]) -> FourBar:
    ratios = {name: length / ground for name, length in known.items()}
    links = family.complete(dict(ratios))
    if margin(*links) > 1e-9:
        crank, coupler, rocker = (
            known.get(name, ground * float(link)) for name, link in zip(LINKS, links, strict=True)
        )
        return FourBar(ground, crank, coupler, rocker)
    for kept, varied in (list(known), list(known)[::-1]):
        inside = _SCAN[margin(*family.complete({kept: ratios[kept], varied: _SCAN})) > 0] * ground
        if inside.size:
            low, high = round_up(inside[0], 0.1), round_down(inside[-1], 0.1)
            advice = f"With {kept} = {known[kept]:g}, use a {varied} from {low:g} to {high:g}."
            break
    else:
        middling = floats(family.longest_crank() / 2)
        links = family.on_circle(middling, family.deepest(middling)[0])
        advice = "Use " + " and ".join(f"{name} = {ground * links[LINKS.index(name)]:.1f}" for name in known) + "."
    raise DesignError(f"{', '.join(known)}: outside the family's region, so the crank could not turn. {advice}")


def with_longest_crank(family: Family, ground: float, name: str, length: float, wanted: float) -> FourBar:
    def transmission(crank: Floats) -> Floats:
        return _transmission(family.complete({"crank": crank, name: length / ground}))

    angles = transmission(_SCAN)
    if angles.max() < wanted:
        advice = (
            f"The best is {round_down(math.degrees(angles.max()), 0.1):g}°."
            if angles.any()
            else f"Use {name} = {0.7 * ground:g}."
        )
        raise DesignError(
            f"min_transmission_angle: no crank of this family keeps it with {name} = {length:g}. {advice}"
        )
    last = np.flatnonzero(angles >= wanted)[-1]
    crank = float(bisect(lambda crank: transmission(crank) - wanted, _SCAN[last], _SCAN[last + 1]))
    return from_two_lengths(family, ground, {"crank": crank * ground, name: length})
