"""Smoothing spline: the smoothest curve that stays within a tolerance of every point of a table.

The curve is a quintic spline with the least integral of squared jerk, after C. Reinsch. Rounding errors are spread
evenly up to a hard bound, so the curve is free within that bound, and bends sharply only where the points force it to.
There the jerk is given less weight and the curve is fitted again; otherwise it would overshoot at a jump in
acceleration. Where a corner or such a jump is known, a multiple knot lets the curve break.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import spsolve

from linkcad.solver.arrays import TURN, Floats, floats, wrap
from linkcad.solver.breaks import Break

DEGREE = 5
JUMP = 2.4  # A jerk of more than this times the mean is taken for a jump of the acceleration.
_PASSES = 3
SPANS = 360  # knot intervals of the spline
_COMPLIANCE = 1e-5  # of the tolerance band under a unit force, so that a curve is found even if none stays in the band
_LAST_GAP = 1e-4  # the duality gap, as a fraction of the cost, at which the iteration stops
_MOST_STEPS = 100
_NO_JERK = 0.2  # of the range of the values, per radian cubed; even a plain sine wave has more
_FADES_WITHIN = 1.0  # radians from a break, or else at the next break
_NEXT_TO = 0.2  # A site within this share of a step of a break gets no knots of its own.
_TO_BOUNDARY = 0.99  # a step goes at most this fraction of the way to the boundary


@dataclass(frozen=True, kw_only=True)
class Ends:
    """The conditions at the two ends of a curve that is not periodic."""

    level: bool  # whether both are at one height
    at_rest: tuple[bool, bool]  # whether the slope is zero, at the start and at the end


@dataclass(frozen=True, eq=False)
class _Basis:
    """A B-spline basis with end conditions built in."""

    knots: Floats
    expansion: sparse.csr_array  # gives all the coefficients from those that the end conditions leave free

    def values(self, places: Floats) -> sparse.csr_array:
        """The matrix that gives the spline's values at `places` from its free coefficients."""
        return BSpline.design_matrix(places, self.knots, DEGREE) @ self.expansion

    def jerks(self) -> tuple[sparse.csr_array, Floats, Floats]:
        """The matrix that gives the third derivative at the Gauss points, those points, and their weights."""
        edges, (nodes, weights) = np.unique(self.knots[DEGREE:-DEGREE]), leggauss(3)
        half = np.diff(edges)[:, None] / 2
        places = (edges[:-1, None] + half * (1 + nodes)).ravel()
        every = BSpline(self.knots, self.expansion.toarray(), DEGREE)
        return sparse.csr_array(every(places, 3)), places, (half * weights).ravel()


def _expansion_matrix(owners: list[int]) -> sparse.csr_array:
    """The matrix that sets coefficient n equal to the free coefficient `owners[n]`."""
    return sparse.csr_array((np.ones(len(owners)), (np.arange(len(owners)), owners)))


def _periodic(edges: Floats) -> _Basis:
    period, spans = edges[-1] - edges[0], len(edges) - 1
    knots = np.concatenate([edges[-DEGREE - 1 : -1] - period, edges, edges[1 : DEGREE + 1] + period])
    return _Basis(knots, _expansion_matrix([n % spans for n in range(spans + DEGREE)]))


def _open(edges: Floats, ends: Ends) -> _Basis:
    """A basis for curves with two ends. An end has the height of its coefficient, and no slope if the next is equal."""
    owners = np.arange(len(edges) + DEGREE - 1)
    owners[-1] = 0 if ends.level else owners[-1]
    owners[[1, -2]] = np.where(ends.at_rest, owners[[0, -1]], owners[[1, -2]])
    knots = np.concatenate([[edges[0]] * DEGREE, edges, [edges[-1]] * DEGREE])
    return _Basis(knots, _expansion_matrix(np.unique(owners, return_inverse=True)[1].tolist()))


def _edges(sites: Floats, breaks: Sequence[Break]) -> Floats:
    """The knots from the first site to the last: as dense as the sites, and repeated at each break."""
    edges = np.interp(np.linspace(0, len(sites) - 1, SPANS + 1), np.arange(len(sites)), sites)
    for each in breaks:
        nearest = int(np.abs(edges[:-1] - each.place).argmin())
        kept = np.delete(edges, nearest) if nearest else edges
        edges = np.sort(np.append(kept, [each.place] * (DEGREE + 1 - each.order - (each.place == edges[0]))))
    return edges


def smoothest(
    places: Floats, values: Floats, tolerances: Floats, *, ends: Ends | None, breaks: Sequence[Break] = ()
) -> BSpline:
    """The spline of least squared jerk that passes within `tolerances` of the `values` at `places`.

    Without `ends`, its period is one turn. If no spline keeps within the tolerances, the nearest is returned.
    """
    start = breaks[0].place if breaks and not ends else places[0]
    if ends:
        basis = _open(_edges(places, breaks), ends)
    else:  # The period starts at a break, so that no other lies next to its ends.
        places = np.where(places < start, places + TURN, places)
        inner = np.sort(places[np.abs(wrap(places - start)) > _NEXT_TO * TURN / len(places)]) if breaks else places[1:]
        basis = _periodic(_edges(np.concatenate([[start], inner, [start + TURN]]), breaks))
    misses, (jerks, nodes, weights) = sparse.diags_array(1 / tolerances) @ basis.values(places), basis.jerks()
    targets, roughness = (values - values.mean()) / tolerances, jerks.T @ sparse.diags_array(weights) @ jerks
    both_ways, bounds = sparse.vstack([misses, -misses]).tocsr(), np.concatenate([1 + targets, 1 - targets])

    # A lightly smoothed least-squares curve gives the starting point and the scale of the jerk.
    normal = misses.T @ misses
    found = spsolve((normal + roughness * normal.trace() / roughness.trace()).tocsc(), misses.T @ targets)
    least, expected, shares = _NO_JERK * (float(np.ptp(values)) or 1), _expected_jerk(nodes, breaks), np.sqrt(weights)
    for _ in range(_PASSES):
        scale = max(float(np.linalg.norm(shares * (jerks @ found - expected))), least)
        terms = sparse.diags_array(shares / scale) @ jerks
        found = _least_within(terms, shares / scale * expected, both_ways, bounds, found, (least / scale) ** 2)
        jerk = np.abs(jerks @ found - expected)
        most = JUMP * max(np.average(jerk, weights=weights), least)
        shares = np.sqrt(weights) * most / np.maximum(jerk, most)
    return BSpline(basis.knots, basis.expansion @ found + values.mean(), DEGREE, extrapolate=bool(ends) or "periodic")


def _expected_jerk(places: Floats, breaks: Sequence[Break]) -> Floats:
    """The jerk that costs nothing: at a break it is the one that the rows show, and it fades away from there.

    The smoothest curve would otherwise end each piece with no jerk, and so cut off a peak of acceleration at its end.
    """
    expected = np.zeros_like(places)
    for each in breaks:
        offsets = wrap(places - each.place)
        others = floats([other.place - each.place for other in breaks if other != each])
        before, after = (((way * others) % TURN).min(initial=_FADES_WITHIN) for way in (-1, 1))
        expected += np.where(offsets < 0, *each.jerks) * np.interp(offsets, [-before, 0, after], [0, 1, 0])
    return expected


def _least_within(
    terms: sparse.csr_array, wanted: Floats, rows: sparse.csr_array, bounds: Floats, start: Floats, enough: float
) -> Floats:
    """The x of least |terms x − wanted|² with rows x ≤ bounds, by the primal-dual interior-point method.

    A cost under `enough` is as good as none.
    """
    found, slack, force = start, np.ones(len(bounds)), np.ones(len(bounds)) / len(bounds)
    cost = terms.T @ terms
    for _ in range(_MOST_STEPS):
        excess = terms @ found - wanted
        if (gap := slack @ force) < _LAST_GAP * max(excess @ excess, enough):
            break
        centring = 0.2 * gap / len(bounds) - slack * force
        unmet = rows @ found + slack - _COMPLIANCE * force - bounds
        stiffness = force / (slack + _COMPLIANCE * force)
        push = stiffness * (unmet + centring / force)
        matrix = cost + rows.T @ sparse.diags_array(stiffness) @ rows
        step = spsolve(matrix.tocsc(), -(terms.T @ excess) - rows.T @ (force + push))
        more_force = push + stiffness * (rows @ step)
        more_slack = (centring - slack * more_force) / force
        fastest = max((-more_force / force).max(), (-more_slack / slack).max())
        share = _TO_BOUNDARY / max(fastest, _TO_BOUNDARY)
        found, slack, force = found + share * step, slack + share * more_slack, force + share * more_force
    return found
