"""What a design reports: parameters, checks, motion and tables."""

from collections.abc import Mapping
from dataclasses import dataclass

from numpy.typing import ArrayLike

from linkcad.checks import Check
from linkcad.solver.arrays import Floats, floats

Value = float | int | str | bool


@dataclass(frozen=True)
class Parameter:
    """`source` is "input", "default", or the formula or standard behind the value."""

    value: Value
    unit: str
    symbol: str
    description: str
    source: str


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    unit: str
    values: Floats


@dataclass(frozen=True)
class DataTable:
    """Rows that belong to the result, such as the candidates of a search. Written as `<name>.csv`."""

    name: str
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]

    def curve(self, x: str, y: str) -> tuple[Floats, Floats]:
        first, second = (floats([row[self.headings.index(name)] for row in self.rows]) for name in (x, y))
        return first, second


@dataclass(frozen=True, eq=False)
class Plot:
    """Named curves of x and y for the report, and the design's own `point` among them."""

    title: str
    x_label: str
    curves: Mapping[str, tuple[ArrayLike, ArrayLike]]
    point: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Solution:
    """`motion` starts with the input angle. `headlines` names the parameters that a summary shows."""

    parameters: Mapping[str, Parameter]
    checks: tuple[Check, ...]
    motion: tuple[Column, ...]
    tables: tuple[DataTable, ...]
    plots: tuple[Plot, ...]
    headlines: tuple[str, ...]


def brief(value: Value) -> str:
    """A value for a table that people read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{round(value, 9) + 0:.4g}"
    return str(value)
