"""Least-squares optimisation of many four-bars at once, by the method of Levenberg and Marquardt.

With θ and φ the angles of crank and coupler from the ground line, the coupler point is at O + u e^iθ + v e^iφ. The
unknowns are O, u and v, the logarithms of three link lengths over the ground's, the body's tilt, and the crank angle at
each point. Each of those angles affects only its own point, so it is eliminated before the others are solved for.
"""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.kinds.fourbar.solver.guidance.linkages import Linkages, coupler_heading
from linkcad.kinds.fourbar.solver.guidance.task import GuidanceTask
from linkcad.solver.arrays import TURN, Floats, Points, floats, unit, wrap
from linkcad.solver.motion import Mask

_LENGTHS, _TILT, _PHASE, _UNKNOWNS = slice(6, 9), 9, 10, 11
_STIFFNESS = 4.0  # the weight of a bound's violation, relative to the position errors
_ON_PIVOT = 3.0  # that of the distance from a given pivot, relative to a bound's
_MARGIN = 0.004  # the optimiser aims this far inside each bound, since a penalty allows a slight violation
_NUDGE = 1e-6
_LEAST_STEP = 1e-5  # of the crank between two points
_FIRST_DAMPING, _EASED, _STIFFENED = 1e-3, 0.2, 8.0
_STUCK = 1e3  # a damping at which no step helps
_SETTLED = 1e-26


@dataclass(frozen=True, eq=False, kw_only=True)
class PenaltyBounds:
    """The bounds that the optimiser enforces by penalties, with one value for each linkage."""

    transmission: Floats  # the least transmission angle, radians
    whole_turn: Mask  # whether that applies over a whole turn, or only from the first point to the last
    longest: Floats  # the greatest link length, mm
    shortest: Floats  # the least link length, mm

    def __getitem__(self, which: np.typing.ArrayLike) -> "PenaltyBounds":
        return PenaltyBounds(**{name: values[which] for name, values in vars(self).items()})

    def overshoots(self, job: GuidanceTask, linkages: Linkages) -> Floats:
        """The weighted violation of each bound by each linkage, negative where the bound is met."""
        cosines = linkages.transmission_cosines(self.whole_turn) - np.cos(self.transmission + _MARGIN)[:, None]
        found = [
            cosines / np.sin(self.transmission + _MARGIN)[:, None],
            np.log(np.maximum(linkages.spans, 1e-9) / self.longest[:, None]) + _MARGIN,
            np.log(self.shortest[:, None] / linkages.links),
        ]
        if region := job.bounds.region:
            extent = region[1] - region[0]
            found.append(
                (linkages.outside(job.bounds) + min(_MARGIN * job.size, 0.2 * extent.real, 0.2 * extent.imag))
                / job.size
            )
        for off in linkages.off_pivots(job.bounds):
            found.append(_ON_PIVOT * np.stack([off.real, -off.real, off.imag, -off.imag], axis=-1) / job.size)
        return floats(_STIFFNESS * np.concatenate(found, axis=-1))


def _unknowns(job: GuidanceTask, linkages: Linkages) -> Floats:
    heading = unit(linkages.turn)
    vectors = (
        np.stack([linkages.origin - job.centre, linkages.crank * heading, linkages.point * heading], axis=-1) / job.size
    )
    ratios = np.log(linkages.links[:, :3] / linkages.ground[:, None])
    return np.column_stack([vectors.view(float), ratios, linkages.tilt + linkages.turn, np.zeros(len(linkages))])


def _vectors(unknowns: Floats) -> tuple[Points, ...]:
    """The vectors O, u and v, divided by the task's size."""
    return tuple(unknowns[..., n] + 1j * unknowns[..., n + 1] for n in (0, 2, 4))


def _linkages(job: GuidanceTask, unknowns: Floats, branch: Floats, angles: Floats) -> Linkages:
    (origin, u, v), ratios = _vectors(unknowns), np.exp(unknowns[..., _LENGTHS])
    crank, turn = job.size * np.abs(u), np.angle(u)
    ground = crank / ratios[..., 0]
    return Linkages(
        origin=job.centre + job.size * origin,
        turn=turn,
        ground=ground,
        crank=crank,
        coupler=ground * ratios[..., 1],
        rocker=ground * ratios[..., 2],
        branch=branch,
        point=job.size * v * unit(-turn),
        tilt=unknowns[..., _TILT] - turn,
        angles=angles + unknowns[..., _PHASE, None],
    )


class _LeastSquares:
    """The least-squares problem for a batch of linkages. `weights` has one value for each linkage and point."""

    def __init__(self, job: GuidanceTask, start: Linkages, walls: PenaltyBounds, weights: Floats) -> None:
        self.job, self.walls, self.branch, self.way, self.weights = (
            job,
            walls,
            start.branch,
            start.way[:, None],
            weights,
        )
        self.wanted, self.arm = (job.points - job.centre) / job.size, job.arm / job.size

    def headings(self, unknowns: Floats, angles: Floats) -> tuple[Points, Points]:
        crank, coupler, rocker = np.exp(unknowns[:, _LENGTHS]).T[..., None]
        return coupler_heading(crank, coupler, rocker, self.branch[:, None], angles + unknowns[:, _PHASE, None])

    def residuals(self, unknowns: Floats, angles: Floats) -> tuple[Floats, Floats]:
        """The weighted errors in x, y and tilt, and the violations of the bounds."""
        (origin, u, v), (along_crank, along_coupler) = _vectors(unknowns[:, None]), self.headings(unknowns, angles)
        miss = origin + u * along_crank + v * along_coupler - self.wanted
        rows = [miss.real, miss.imag]
        if self.job.tilts is not None:
            rows.append(self.arm * wrap(np.angle(along_coupler) + unknowns[:, _TILT, None] - self.job.tilts))
        beyond = self.walls.overshoots(self.job, _linkages(self.job, unknowns, self.branch, angles))
        return np.stack(rows, axis=1) * self.weights[:, None], beyond

    def slopes(self, unknowns: Floats, angles: Floats) -> Floats:
        """The Jacobian of the errors, indexed by linkage, unknown, component and point.

        The loop-closure equation, projected on the rocker, gives the derivatives of φ.
        """
        (_, u, v), (along_crank, along_coupler) = _vectors(unknowns[:, None]), self.headings(unknowns, angles)
        crank, coupler, rocker = np.exp(unknowns[:, _LENGTHS]).T[..., None]
        from_rocker = ((crank * along_crank + coupler * along_coupler - 1) / rocker).conj()
        crank_on_rocker, coupler_on_rocker = crank * along_crank * from_rocker, coupler * along_coupler * from_rocker
        tilts = np.zeros((len(unknowns), _UNKNOWNS, angles.shape[1]))
        tilts[:, 6], tilts[:, 7], tilts[:, 8] = crank_on_rocker.real, coupler_on_rocker.real, -rocker
        tilts[:, _PHASE] = -crank_on_rocker.imag
        tilts /= coupler_on_rocker.imag[:, None]
        moves = (1j * v * along_coupler)[:, None] * tilts
        for n, heading in enumerate((np.ones_like(along_crank), along_crank, along_coupler)):
            moves[:, 2 * n], moves[:, 2 * n + 1] = heading, 1j * heading
        moves[:, _PHASE] += 1j * u * along_crank
        tilts[:, _TILT] = 1
        rows = [moves.real, moves.imag] if self.job.tilts is None else [moves.real, moves.imag, self.arm * tilts]
        return floats(np.stack(rows, axis=2) * self.weights[:, None, None])

    def bound_slopes(self, unknowns: Floats, angles: Floats, beyond: Floats) -> Floats:
        """The Jacobian of the bounds' violations by finite differences; zero for bounds that are met."""
        slopes, touching = (
            np.zeros((len(unknowns), _UNKNOWNS, beyond.shape[1])),
            np.flatnonzero((beyond > 0).any(axis=1)),
        )
        nudged = unknowns[touching] + _NUDGE * np.eye(_UNKNOWNS)[:, None]
        linkages = _linkages(self.job, nudged, self.branch[touching], angles[touching][:, [0, -1]])
        changes = (self.walls[touching].overshoots(self.job, linkages) - beyond[touching]) * (beyond[touching] > 0)
        slopes[touching] = changes.swapaxes(0, 1) / _NUDGE
        return slopes

    def step(
        self, unknowns: Floats, angles: Floats, misses: Floats, beyond: Floats, damping: Floats
    ) -> tuple[Floats, Floats]:
        """The unknowns and crank angles after one damped step."""
        slopes, walls = (
            np.nan_to_num(self.slopes(unknowns, angles), posinf=0, neginf=0),
            self.bound_slopes(unknowns, angles, beyond),
        )
        count = len(unknowns)
        whole = np.concatenate([slopes.reshape(count, _UNKNOWNS, -1), walls], axis=2)
        matrix = whole @ whole.swapaxes(1, 2) + damping[:, None, None] * np.eye(_UNKNOWNS)
        gradient = whole @ np.concatenate([misses.reshape(count, -1), beyond], axis=1)[..., None]
        if self.job.timing is not None:
            return unknowns - _solved(matrix, gradient), angles
        tangents = slopes[:, _PHASE]
        coupling, lead = (slopes * tangents[:, None]).sum(axis=2), (tangents * misses).sum(axis=1)
        freedom = 1 / ((tangents**2).sum(axis=1) + damping[:, None])
        eased = coupling * freedom[:, None]
        change = -_solved(matrix - eased @ coupling.swapaxes(1, 2), gradient - eased @ lead[..., None])
        return unknowns + change, self.in_order(angles - freedom * (lead + (change[:, None] @ coupling)[:, 0]))

    def in_order(self, angles: Floats) -> Floats:
        """Restore the order of the crank angles. Those that have crossed meet halfway, and all stay within one turn."""
        least = _LEAST_STEP * np.arange(angles.shape[1])
        rising = self.way * angles - least
        rising = (np.maximum.accumulate(rising, axis=1) + np.minimum.accumulate(rising[:, ::-1], axis=1)[:, ::-1]) / 2
        return floats(self.way * (np.minimum(rising, rising[:, :1] + TURN - least[-1] - _LEAST_STEP) + least))


def _solved(matrix: Floats, right: Floats) -> Floats:
    """Solve a batch of linear systems.

    A little is added to the diagonal, so that rounding leaves no matrix singular.
    """
    floor = 1e-14 * np.abs(matrix).max(axis=(1, 2))[:, None, None] * np.eye(_UNKNOWNS)
    return floats(np.linalg.solve(matrix + floor, right)[..., 0])


def _cost(misses: Floats, beyond: Floats) -> Floats:
    cost = (misses**2).sum(axis=(1, 2)) + (np.maximum(beyond, 0) ** 2).sum(axis=1)
    return floats(np.where(np.isfinite(cost), cost, math.inf))


@np.errstate(all="ignore")
def least_squares_fit(
    job: GuidanceTask, start: Linkages, walls: PenaltyBounds, rounds: int, weights: Floats | None = None
) -> tuple[Linkages, Floats]:
    """The linkages after least-squares optimisation, and the sum of squares of each.

    A linkage that cannot be assembled at one of its starting crank angles is left as it is.
    """
    fit = _LeastSquares(job, start, walls, np.ones_like(start.angles) if weights is None else weights)
    unknowns, angles, damping = _unknowns(job, start), start.angles, np.full(len(start), _FIRST_DAMPING)
    misses, beyond = fit.residuals(unknowns, angles)
    cost = _cost(misses, beyond)
    misses, beyond = np.nan_to_num(misses), np.nan_to_num(beyond)
    for _ in range(rounds):
        if ((cost < _SETTLED) | (damping > _STUCK)).all():
            break
        tried = fit.step(unknowns, angles, misses, beyond, damping)
        outcome = fit.residuals(*tried)
        new_cost = _cost(*outcome)
        better = new_cost < cost
        unknowns, angles, misses, beyond, cost = (
            np.where(better.reshape(-1, *[1] * (new.ndim - 1)), new, old)
            for new, old in zip((*tried, *outcome, new_cost), (unknowns, angles, misses, beyond, cost), strict=True)
        )
        damping = np.clip(damping * np.where(better, _EASED, _STIFFENED), 1e-13, 10 * _STUCK)
    return _linkages(job, unknowns, start.branch, angles), cost


def minimax_fit(job: GuidanceTask, start: Linkages, walls: PenaltyBounds, passes: int, rounds: int) -> Linkages:
    """Reduce each linkage's greatest error by C. L. Lawson's method: each pass weights the points by their errors."""
    best, current, squared_weights = start, start, np.ones_like(start.angles)
    for _ in range(passes):
        squared_weights = squared_weights * (np.nan_to_num(np.abs(current.misses(job)[0])) + 1e-9 * job.size)
        squared_weights = np.maximum(squared_weights / squared_weights.mean(axis=1, keepdims=True), 0.01)
        current, _ = least_squares_fit(job, current, walls, rounds, np.sqrt(squared_weights))
        better = current.error(job) < best.error(job)
        best = Linkages.joined([best, current])[np.arange(len(best)) + len(best) * better]
    return best
