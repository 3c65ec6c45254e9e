"""A guess at the next sizes worth trying, from the trials so far.

Near any trial, each utilisation and the mass go roughly as products of powers of the sizes. The powers are fitted to
the trials nearby. They show moves of several sizes at once, which single steps would not find. A guess is only
ever a proposal: the search lays it out and judges it like any other.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.sizes import Picks
from linkcad.mechanisms.trial import Trial
from linkcad.solver.arrays import Floats, floats

_SAMPLES, _ROUNDS = 500, 3
_NEAR = 0.15  # the logarithmic distance within which all trials weigh about the same
_TRUST_IN_REMEDIES = 0.002  # beside one near trial
_SLACK = 0.3  # a utilisation so low that it tells nothing
_MARGIN = 0.01
_PER_DISTANCE = 0.03  # for each squared logarithm, since the powers hold only nearby
_YIELDS = np.log(3)  # about where a warning turns into a failure


@dataclass(frozen=True, kw_only=True)
class Aim:
    """What a guess should make least: the logarithms of the missed utilisations, and these.

    Slimness is by how much sizes go under the slimmest that is taken to save mass.
    """

    per_miss: float
    per_mass: float
    per_slimness: float


def past_yield(logarithm: ArrayLike) -> Floats:
    """What a failure weighs beyond a warning. Being rid of it matters more than any warning does."""
    return floats(3 * np.maximum(0, floats(logarithm) - _YIELDS))


def guess(centre: Trial, trials: Sequence[Trial], aim: Aim, reach: int) -> Picks | None:
    """Within `reach` steps of each size. None if no untried sizes promise better than the `centre`."""
    names = [name for name, choice in centre.choices.items() if len(choice.ladder) > 1]
    laid_out = [trial for trial in trials if trial.machine and set(names) <= set(trial.choices)]
    if not names or centre.machine is None:
        return None
    origin = _position(centre, names)
    tried = np.array([_position(trial, names) for trial in laid_out]) - origin
    figures, powers = _fit(centre, laid_out, names, tried)

    slimmest = np.minimum(0, np.log([centre.choices[name].slimmest for name in names]) - origin)

    def cost(moves: Floats) -> Floats:
        expected = figures + moves @ powers
        over = expected[:, :-1] + _MARGIN * moves.any(axis=1, keepdims=True)
        misses = (
            np.maximum(over, 0) + aim.per_miss * (over > 0) + 6 * aim.per_miss * (over > _YIELDS) + past_yield(over)
        )
        slimness = np.maximum(0, slimmest - moves).sum(axis=1)
        return floats(
            misses.sum(axis=1)
            + aim.per_slimness * slimness
            + aim.per_mass * expected[:, -1]
            + _PER_DISTANCE * (moves**2).sum(axis=1)
        )

    corners = [_misfit_corner(trial, names, origin) for trial in trials if trial.misfit]
    misfits = np.unique(corners, axis=0) if corners else np.empty(0)
    options = [_options(centre, name, reach) for name in names]
    counts, logarithms = np.array([len(values) for values in options]), np.log(np.concatenate(options))
    firsts, known = counts.cumsum() - counts, set(map(_as_key, tried))
    random, best = np.random.default_rng(len(trials)), np.zeros(len(names))
    least = cost(best[None])[0]
    for _ in range(_ROUNDS):
        drawn = logarithms[firsts + random.integers(counts[:, None], size=(len(names), _SAMPLES)).T] - origin
        moves = np.where(random.random(drawn.shape) < 2.5 / len(names), drawn, best)
        costs = np.where(_no_better(moves, misfits), np.inf, cost(moves))
        better = costs.argsort(kind="stable")[: np.count_nonzero(costs < least)]
        if (n := next((n for n in better if _as_key(moves[n]) not in known), None)) is not None:
            best, least = moves[n], costs[n]
    if not best.any():
        return None
    wanted = zip(names, options, np.exp(origin + best), strict=True)
    return {name: min(values, key=lambda value: abs(value - size)) for name, values, size in wanted}


def _position(trial: Trial, names: list[str]) -> Floats:
    return np.log([trial.choices[name].value for name in names])


def _options(centre: Trial, name: str, reach: int) -> list[float]:
    choice = centre.choices[name]
    below = [value for value in choice.ladder if value < choice.value]
    return [*below[-reach:], choice.value, *[value for value in choice.ladder if value > choice.value][:reach]]


def _fit(centre: Trial, trials: list[Trial], names: list[str], tried: Floats) -> tuple[Floats, Floats]:
    """The centre's logarithms of each utilisation and of the mass, and their powers. The remedies are the first guess."""
    checks = [check for check in centre.checks if check.remedies]

    def figures(trial: Trial) -> Floats:
        used = [trial.utilisations.get(check.name, _SLACK) for check in checks]
        return np.log([*np.maximum(used, _SLACK), trial.mass])

    remedies = [{remedy.size: -remedy.power for remedy in check.remedies} for check in checks]
    first = np.array([[*(each.get(name, 0.0) for each in remedies), 0.1] for name in names])
    own = figures(centre)
    surprises = np.array([figures(trial) for trial in trials]) - own - tried @ first
    weighted = tried.T / (1 + (tried**2).sum(axis=1) / _NEAR**2) ** 2
    return own, first + np.linalg.solve(
        weighted @ tried + _TRUST_IN_REMEDIES * _NEAR**2 * np.eye(len(names)), weighted @ surprises
    )


def _misfit_corner(trial: Trial, names: list[str], origin: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest move in each size that is no better than this misfit in any size that it names."""
    ways = {remedy.size: remedy.power for remedy in trial.checks[0].remedies if remedy.size in names}
    ways = {name: power for name, power in ways.items() if name in trial.choices}
    least, greatest = np.full(len(names), -np.inf), np.full(len(names), np.inf)
    for n, name in enumerate(names):
        if name in (ways or trial.choices):
            move = math.log(trial.choices[name].value) - origin[n]
            if ways.get(name, 0) <= 0:
                least[n] = move - 1e-6
            if ways.get(name, 0) >= 0:
                greatest[n] = move + 1e-6
    return least, greatest


def _as_key(move: Floats) -> tuple[float, ...]:
    return tuple(move.round(6).tolist())


def _no_better(moves: Floats, misfits: Floats) -> np.typing.NDArray[np.bool_]:
    out = np.zeros(len(moves), dtype=bool)
    for least, greatest in misfits:
        out |= ((least < moves) & (moves < greatest)).all(axis=1)
    return out
