"""The records in which a design is reported: parameters, checks, motion columns, tables and plots."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from linkcad.bills.timed_machine import MachineRecords
from linkcad.checks import Check
from linkcad.messages.text import Message, QuantityLabel, Text, Verbatim, in_words
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.spec.notes import InputNote

Value = float | int | str | bool
Curves = Mapping[Text, tuple[ArrayLike, ArrayLike]]  # x and y, by the name in the legend
UNNAMED = Verbatim("")  # the only curve of a plot, which its title names
WANTED = Message("wanted")  # the marks of a plot that the mechanism should pass through


@dataclass(frozen=True)
class Parameter:
    """One entry in the bill of parameters."""

    value: Value
    unit: str
    symbol: str
    description: Text
    source: str  # "input", "default", or the formula or standard behind the value


@dataclass(frozen=True, eq=False)
class Column:
    """One column of the motion table, with a value for each input angle."""

    name: str
    unit: str
    values: Floats
    title: Text
    quantity: Text


@dataclass(frozen=True)
class DataTable:
    """A table of results, such as the candidates of a synthesis. It is written as `<name>.csv`."""

    name: str
    title: Text
    headings: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]
    units: Mapping[str, str] = field(default_factory=dict, compare=False)  # by heading, or by the first cell of a row
    in_report: bool = True  # False for a table so long that the report plots it instead
    on_sheet: bool = False  # whether the assembly drawing has it too
    legend: tuple[Text, ...] = ()  # sentences that say how it is read

    def unit_of(self, name: Value) -> str:
        return "%" if name == "share_percent" else self.units.get(str(name), "")

    def label_of(self, name: str) -> QuantityLabel:
        """The words and the unit of a heading, or of the first cell of a row."""
        return QuantityLabel(in_words("share" if name == "share_percent" else name), self.unit_of(name))

    def curve(self, x: str, y: str) -> tuple[Floats, Floats]:
        """The two columns with these headings, as arrays for a plot."""
        first, second = (floats([row[self.headings.index(name)] for row in self.rows]) for name in (x, y))
        return first, second


@dataclass(frozen=True, eq=False)
class Plot:
    """A plot for the report. A plot with `marks` is drawn to scale."""

    title: Text
    x_label: Text
    curves: Curves  # x and y values, by name; a y that is NaN parts a curve
    point: tuple[float, float] | None = None  # the design's own point among the curves
    # by name; each row is a position, perhaps with a second to which a line is drawn
    marks: Mapping[Text, Points] = field(default_factory=dict)
    dots: Curves = field(default_factory=dict)  # x and y of points that are not joined, by name
    of_dynamics: bool = False  # whether it belongs to the dynamics, and not to the method


@dataclass(frozen=True, kw_only=True)
class FitLimits:
    """The least and the greatest gap of a fit, and the least that it needs, in mm."""

    least: float
    greatest: float
    needed: float
    end_play_of: tuple[str, ...]  # the parts of the loop, if the gap is an end play


@dataclass(frozen=True, kw_only=True)
class AssemblyInstruction:
    """A step of the order of assembly, in which `quantity` of a `part` go `onto` another."""

    part: str
    quantity: int
    onto: str
    side: str  # from which the part comes: "front", "back" or "side"
    assembled: bool  # whether it comes with the parts of earlier steps on it
    on_bench: bool  # whether the step belongs to a sub-assembly
    instruction: str = ""  # how it is done; an operation has only this, a quantity of 0, and perhaps a `part`


@dataclass(frozen=True, kw_only=True)
class LubricationPoint:
    """A contact between `parts`, its lubricant, and the `way` to apply that, if there is one."""

    parts: tuple[str, ...]
    lubricant: Message
    way: Message | None
    hole_in: str  # the part with the oil hole, if any, which is the argument of the `way`


@dataclass(frozen=True, kw_only=True)
class OutputErrorLine:
    """An error of the output, as the technical data of the assembly drawing state it."""

    label: Message
    usual: str  # the parameter that 95 % of machines stay within
    worst: str | None = None  # the parameter that bounds it; a figure that includes deflections has none


@dataclass(frozen=True, eq=False)
class Solution:
    """All the reported results of a design."""

    parameters: Mapping[str, Parameter]
    checks: tuple[Check, ...]
    motion: tuple[Column, ...]  # the motion table; the input angle comes first
    tables: tuple[DataTable, ...]
    plots: tuple[Plot, ...]
    headlines: tuple[str, ...]  # the names of the parameters that a summary shows
    dwells: tuple[tuple[float, float], ...] = ()  # the input angles at which each dwell starts and ends, deg
    fits: tuple[FitLimits, ...] = ()
    assembly_steps: tuple[AssemblyInstruction, ...] = ()
    lubrication: tuple[LubricationPoint, ...] = ()
    # for the assembly drawing: by parameter, a sentence with one gap for its value
    technical_data: Mapping[str, Message] = field(default_factory=dict)
    output_errors: tuple[OutputErrorLine, ...] = ()
    notes: tuple[InputNote, ...] = ()  # on input that has no effect
    machine: MachineRecords | None = None  # only for a machine of several mechanisms


def brief(value: Value) -> str:
    """Format a value briefly, for a table that people read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{round(value, 9) + 0:.4g}"
    return str(value)


def with_unit(name: str, unit: str) -> str:
    """A column heading with its unit, for a table that people read."""
    return f"{name.removesuffix('_percent')}, {unit}" if unit else name
