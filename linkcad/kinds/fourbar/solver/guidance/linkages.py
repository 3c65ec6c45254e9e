"""Batches of four-bars with coupler points, each placed in the user's coordinates."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.fourbar.solver.guidance.task import Bounds, GuidanceTask
from linkcad.solver.arrays import TURN, Floats, Points, floats, unit, wrap
from linkcad.solver.fourbar import FourBar
from linkcad.solver.motion import Mask


@np.errstate(invalid="ignore")
def coupler_heading(
    crank: Floats, coupler: Floats, rocker: Floats, branch: Floats, angles: Floats
) -> tuple[Points, Points]:
    """Unit vectors along crank and coupler, with the ground 1 long and on +x. Branch −1 is the mirror image of branch 1."""
    near, far = FourBar(1.0, crank, coupler, rocker).pins(branch * angles)
    along_crank, along_coupler = near / crank, (far - near) / coupler
    along_crank.imag *= branch
    along_coupler.imag *= branch
    return along_crank, along_coupler


@dataclass(frozen=True, eq=False, kw_only=True)
class Linkages:
    """A batch of four-bars.

    Each field has one value for each linkage; `angles` has one for each point of the task too.
    """

    origin: Points  # the crank's pivot
    turn: Floats  # the direction of the ground line
    ground: Floats
    crank: Floats
    coupler: Floats
    rocker: Floats
    branch: Floats
    point: Points  # the coupler point: x along the coupler from the crank pin, and y to its left
    tilt: Floats  # the carried body's angle from the coupler
    angles: Floats  # the crank's, from the ground line; they rise or fall monotonically

    def __len__(self) -> int:
        return len(self.origin)

    def __getitem__(self, which: ArrayLike) -> "Linkages":
        return Linkages(**{field.name: getattr(self, field.name)[which] for field in fields(self)})

    @classmethod
    def joined(cls, groups: Sequence["Linkages"]) -> "Linkages":
        return cls(
            **{field.name: np.concatenate([getattr(each, field.name) for each in groups]) for field in fields(cls)}
        )

    @property
    def way(self) -> Floats:
        """1 if the crank meets the points turning anticlockwise, and else −1."""
        return np.where(self.angles[..., -1] >= self.angles[..., 0], 1.0, -1.0)

    @property
    def rocker_pivot(self) -> Points:
        return np.asarray(self.origin + self.ground * unit(self.turn))

    @property
    def links(self) -> Floats:
        """The lengths of crank, coupler, rocker and ground, along the last axis."""
        return np.stack([self.crank, self.coupler, self.rocker, self.ground], axis=-1)

    @property
    def spans(self) -> Floats:
        """The four link lengths, followed by the distances from the coupler's two pins to the coupler point."""
        sides = np.abs(np.stack([self.point, self.point - self.coupler], axis=-1))
        return np.concatenate([self.links, sides], axis=-1)

    def carried(self, angles: Floats) -> tuple[Points, Floats]:
        """The coupler point's position and the body's angle at these crank angles; NaN where the links cannot reach."""
        crank, coupler, rocker = (self.links[:, :3] / self.ground[:, None]).T[..., None]
        along_crank, along_coupler = coupler_heading(crank, coupler, rocker, self.branch[:, None], angles)
        local = self.crank[:, None] * along_crank + self.point[:, None] * along_coupler
        tilts = np.angle(along_coupler) + (self.turn + self.tilt)[:, None]
        return np.asarray(self.origin[:, None] + unit(self.turn)[:, None] * local), floats(tilts)

    def misses(self, job: GuidanceTask) -> tuple[Points, Floats]:
        """The errors of the point in mm, and of the body's angle in radians, with each linkage kept on its one branch."""
        points, tilts = self.carried(self.angles)
        return points - job.points, np.zeros_like(tilts) if job.tilts is None else wrap(tilts - job.tilts)

    def error(self, job: GuidanceTask) -> Floats:
        """Each linkage's greatest error in mm: that of the point, or that of the body's angle times the task's `arm`."""
        misses, turned = self.misses(job)
        return floats(
            np.nan_to_num(np.maximum(np.abs(misses), job.arm * np.abs(turned)).max(axis=-1), nan=np.inf, posinf=np.inf)
        )

    def transmission_cosines(self, whole_turn: Mask | bool) -> Floats:
        """The greatest cos μ and the greatest −cos μ, from the first point to the last or over a `whole_turn`.

        Over 1, the links cannot reach. The extremes lie at the ends, or where the crank is on the ground line.
        """
        ends = self.angles[..., [0, -1]]
        low, high, at_ends = ends.min(axis=-1), ends.max(axis=-1), np.cos(ends)

        def passes(angle: float) -> Mask:
            return np.asarray(whole_turn | (np.floor((high - angle) / TURN) > np.floor((low - angle) / TURN)))

        def cosine(crank_cosine: Floats) -> Floats:
            diagonal = self.ground**2 + self.crank**2 - 2 * self.ground * self.crank * crank_cosine
            return floats((self.coupler**2 + self.rocker**2 - diagonal) / (2 * self.coupler * self.rocker))

        nearest, farthest = (
            np.where(passes(0), 1, at_ends.max(axis=-1)),
            np.where(passes(math.pi), -1, at_ends.min(axis=-1)),
        )
        return np.stack([cosine(nearest), -cosine(farthest)], axis=-1)

    @property
    def turns_fully(self) -> Mask:
        return np.asarray(self.transmission_cosines(whole_turn=True).max(axis=-1) < 1 - 1e-9)

    @property
    def least_transmission(self) -> Floats:
        """The least transmission angle, or 0 if the linkage jams.

        This is taken over the whole turn if the crank makes one, and otherwise from the first point to the last.
        """
        return floats(np.arccos(np.minimum(1, self.transmission_cosines(self.turns_fully).max(axis=-1))))

    def outside(self, bounds: Bounds) -> Floats:
        """The distances by which the pivots that are not given lie outside the region, in x and in y; negative inside it."""
        assert bounds.region
        middle, half = (bounds.region[0] + bounds.region[1]) / 2, (bounds.region[1] - bounds.region[0]) / 2
        free = [
            own for own, given in zip((self.origin, self.rocker_pivot), bounds.pivots, strict=True) if given is None
        ]
        off = np.stack(free, axis=-1) - middle
        return np.concatenate([np.abs(off.real) - half.real, np.abs(off.imag) - half.imag], axis=-1)

    def off_pivots(self, bounds: Bounds) -> list[Points]:
        """The vector from each given pivot to the linkage's own."""
        pairs = zip((self.origin, self.rocker_pivot), bounds.pivots, strict=True)
        return [np.asarray(own - given) for own, given in pairs if given is not None]

    def on_pivots(self, bounds: Bounds) -> "Linkages":
        """The same links on the given pivots exactly, which an optimiser only comes near to."""
        first, second = bounds.pivots
        if first is None or second is None:
            return replace(self, origin=np.asarray(self.origin - sum(self.off_pivots(bounds))))
        ones = np.ones(len(self))
        return replace(
            self,
            origin=np.full(len(self), first, complex),
            turn=cmath.phase(second - first) * ones,
            ground=abs(second - first) * ones,
        )
