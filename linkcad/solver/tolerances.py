"""How errors of making and play in the joints spread a mechanism's error, and the tolerances that follow."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.solver.results import Bill, DataTable
from linkcad.standards.fits import deviations

TOLERANCES = (0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
_MACHINES = 1000


@dataclass(frozen=True, eq=False)
class Size:
    """A dimension on the drawings of `parts`. `effect` is the output's change per unit of it, over the cycle."""

    name: str
    parts: tuple[str, ...]
    nominal: float
    effect: ArrayLike
    unit: str = "mm"
    most: float = math.inf


@dataclass(frozen=True, eq=False)
class Play:
    """A clearance, which lets a dimension be off by `amount` either way."""

    name: str
    amount: float
    effect: ArrayLike
    unit: str = "mm"


@dataclass(frozen=True)
class Tolerance:
    """Either way. A `nominal` of 0 stands for the part's free-form contour."""

    parts: tuple[str, ...]
    nominal: float
    amount: float


def running_play(diameter: float) -> float:
    """The greatest radial clearance of an f7 journal in an H8 bore."""
    bore, journal = deviations(diameter, "H8"), deviations(diameter, "f7")
    assert bore and journal
    return (bore[0] - journal[1]) / 2


def slope(output: Callable[[float], ArrayLike]) -> Floats:
    """Of an output, by the change in one dimension."""
    return (floats(output(1e-5)) - floats(output(-1e-5))) / 2e-5


def analyse(
    bill: Bill, figure: str, unit: str, nominal: ArrayLike, budget: float, sizes: Sequence[Size], plays: Sequence[Play],
    *, peak_to_peak: bool = False,
) -> list[Tolerance]:  # fmt: skip
    """Share the budget equally, by root sum of squares, then build a thousand machines with errors drawn evenly.

    `nominal` is the perfect machine's error over the cycle. The figure is its greatest size, or its range.
    """

    def measure(errors: Floats) -> Floats:
        return floats(np.ptp(errors, axis=-1) if peak_to_peak else np.abs(errors).max(axis=-1))

    sources: list[Size | Play] = [*sizes, *plays]
    curve, *rows = np.broadcast_arrays(floats(nominal), *(floats(source.effect) for source in sources))
    effects = np.array(rows)
    weights = measure(effects)
    budget = bill.take("tolerance_budget", float(f"{budget:.2g}"))
    chosen = [
        max(
            (t for t in TOLERANCES if t <= size.most and t * weight <= budget / math.sqrt(len(sizes))),
            default=TOLERANCES[0],
        )
        for size, weight in zip(sizes, weights, strict=False)
    ]
    amounts = floats([*chosen, *(play.amount for play in plays)])
    errors = np.random.default_rng(286).uniform(-1, 1, (_MACHINES, len(amounts))) * amounts
    shares = (amounts * weights) ** 2

    source, words = "a thousand machines within tolerance", figure.replace("_", " ")
    spread = measure(curve + np.einsum("ms,sa->ma", errors, effects))
    bill.add(
        f"{figure}_as_made",
        round(float(np.quantile(spread, 0.95)), 6),
        unit,
        "",
        f"The {words} that 95 % of machines stay within",
        source,
    )
    worst = float(measure(curve) + (amounts * weights).sum())
    bill.add(
        f"{figure}_worst_case",
        round(worst, 6),
        unit,
        "",
        f"Bound on the {words}, with every error at its limit",
        "sum of the effects",
    )
    critical = sizes[int(np.argmax([w for size, w in zip(sizes, weights * amounts, strict=False)]))].name
    bill.add("critical_dimension", critical, "", "", f"The dimension whose tolerance adds most to the {words}", source)
    headings = ("dimension", "tolerance", "unit", "effect_per_unit", "effect", "share_percent")
    table = tuple(
        (
            each.name,
            round(float(amount), 6),
            each.unit,
            round(float(weight), 6),
            round(float(amount * weight), 6),
            round(float(100 * share / shares.sum()), 1),
        )
        for each, amount, weight, share in zip(sources, amounts, weights, shares, strict=True)
    )
    bill.table(DataTable("tolerances", f"Tolerances, and their effect on the {words} in {unit}", headings, table))
    taken = round(math.sqrt(shares[: len(sizes)].sum()), 6)
    advice = "The tolerances are as tight as a workshop holds. Allow a larger tolerance_budget."
    bill.check("tolerance_budget", taken, "<=", budget, f"What the tolerances add to the {words}", unit, advice)
    bill.headline(f"{figure}_as_made")
    return [Tolerance(size.parts, size.nominal, amount) for size, amount in zip(sizes, chosen, strict=True)]
