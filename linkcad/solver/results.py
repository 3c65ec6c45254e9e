"""What a solver reports: parameters, checks, motion and tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeVar

from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.spec.fields import Table

Value = float | int | str | bool
V = TypeVar("V", float, int, str, bool, Value)


@dataclass(frozen=True)
class Parameter:
    """`source` is "input", "default", or the formula or standard behind the value."""

    value: Value
    unit: str
    symbol: str
    description: str
    source: str


@dataclass(frozen=True)
class Check:
    name: str
    value: float
    limit: float
    status: Literal["ok", "warning", "failed"]
    message: str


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


class Bill:
    """Collects a solution while a solver works, and notes where each value came from.

    `growth` holds least values for default sizes. Checks of strength ask for more in `wanted`, as factors.
    """

    def __init__(self, spec: Table, growth: Mapping[str, float] | None = None) -> None:
        self._spec, self._growth = spec, growth or {}
        self.wanted: dict[str, float] = {}
        self._growable: set[str] = set()
        self._plots: list[Plot] = []
        self._parameters: dict[str, Parameter] = {}
        self._checks: list[Check] = []
        self._motion: list[Column] = []
        self._tables: list[DataTable] = []
        self._headlines: list[str] = []

    def take(self, name: str, otherwise: V, source: str = "default") -> V:
        """The value of a key of the spec, or `otherwise` where the spec has none."""
        own = getattr(self._spec, name)
        value: V = otherwise if own is None else own
        about = self._spec.about(name)
        source = "input" if self._spec.given(name) else source
        return self.add(name, value, about.unit, about.symbol, about.description, source)

    def take_size(self, name: str, usual: float, sizes: Iterable[float]) -> float:
        """Like `take`, for a size that grows with the load to the next of `sizes`."""
        ladder, least = [usual, *(float(size) for size in sizes if size > usual)], self._growth.get(name, 0)
        size = next((size for size in ladder if size >= least), ladder[-1])
        if size < ladder[-1] and not self._spec.given(name):
            self._growable.add(name)
        return self.take(name, size, "default" if size == usual else "from the loads")

    def grown(self, name: str) -> float:
        """The least that the loads have asked of a size so far."""
        return self._growth.get(name, 0)

    def grow(self, names: Iterable[str], factor: float) -> None:
        for name in names:
            if name in self._growable:
                self.wanted[name] = max(factor, self.wanted.get(name, 1))

    @property
    def input_angles(self) -> Floats:
        return self._motion[0].values

    def plot(self, plot: Plot) -> None:
        self._plots.append(plot)

    def echo(self, *names: str) -> None:
        """List keys as the spec has them."""
        for name in names:
            self.take(name, getattr(self._spec, name))

    def add(self, name: str, value: V, unit: str, symbol: str, description: str, source: str) -> V:
        plain = value if isinstance(value, str | int) else float(value)
        self._parameters[name] = Parameter(plain, unit, symbol, description, source)
        return value

    def check(
        self, name: str, value: float, sense: Literal[">=", "<="], limit: float, what: str, unit: str, advice: str,
        *, fatal: bool = False,
    ) -> bool:  # fmt: skip
        """Compare with a limit. A miss is a warning, or with `fatal` a failure that stops the build."""
        slack = 1e-6 * abs(limit)
        met = bool(value >= limit - slack if sense == ">=" else value <= limit + slack)
        suffix = {"": "", "deg": "°"}.get(unit, f" {unit}")
        bound = "at least" if sense == ">=" else "at most"
        message = f"{what} is {show(value)}{suffix}; it should be {bound} {show(limit)}{suffix}."
        status: Literal["ok", "warning", "failed"] = "ok" if met else "failed" if fatal else "warning"
        self._checks.append(Check(name, float(value), float(limit), status, message if met else f"{message} {advice}"))
        return met

    def record(self, check: Check) -> None:
        self._checks.append(check)

    def column(self, name: str, unit: str, values: ArrayLike) -> None:
        self._motion.append(Column(name, unit, floats(values)))

    def table(self, table: DataTable) -> None:
        self._tables.append(table)

    def headline(self, *names: str) -> None:
        self._headlines += names

    def close(self) -> Solution:
        return Solution(
            dict(self._parameters),
            tuple(self._checks),
            tuple(self._motion),
            tuple(self._tables),
            tuple(self._plots),
            tuple(self._headlines),
        )


def show(value: float) -> str:
    """A number for a message: four significant digits, and never an exponent for a large one."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def brief(value: Value) -> str:
    """A value for a table that people read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{round(value, 9) + 0:.4g}"
    return str(value)
