"""The `[[force]]` tables: working loads on the output that depend on the input angle."""

from collections.abc import Iterator
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Annotated, Self

from pydantic import AllowInfNan, Field, FiniteFloat, StrictFloat, ValidationInfo, create_model, model_validator

from linkcad.spec.fields import Angle, Quantity, Table, Text, key, toml_value
from linkcad.spec.force_table import base_unit, read_forces
from linkcad.spec.notes import InputNote
from linkcad.spec.numeric_table import table_path
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.units import factor_of, to_number

GREATEST_LOAD = 1e7  # N or N·m
MOST_ROWS = 3601
_SHORTEST = 1.0  # the least range of a force, degrees; the loads are calculated every quarter of a degree
# A number, or a text with its unit, which can be read only once the mechanism's output is known.
NumberOrText = Annotated[Annotated[StrictFloat, AllowInfNan(False)] | Text, Field(union_mode="left_to_right")]
TableAngle = Annotated[float, Quantity("deg", -360, 720)]
Rows = tuple[tuple[float, float], ...]  # input angles in degrees, each with its value

# No class statement can declare a field that is called `from`.
_Range = create_model(
    "_Range",
    __base__=Table,
    **{"from": (Angle | None, key("Input angle at which the force starts", auto="it acts throughout", example=120))},  # type: ignore[call-overload]
)


class ForceKeys(_Range):  # type: ignore[valid-type,misc]
    """A force on a sliding output, or a torque on a turning one. A positive value opposes a positive movement."""

    to: Angle | None = key("Input angle at which it ends", auto="it acts throughout", example=180)
    value: NumberOrText | None = key(
        "The force in N or, where the output turns, the torque in N·m", auto="required without a table", example=600
    )
    table: tuple[tuple[TableAngle, FiniteFloat], ...] | None = key(
        "Path of a file with input angles and values, or a list of such pairs", auto="none", example="press.csv"
    )
    unit: Text | None = key("Unit of the table's values", auto="from its heading; else N or N·m", example="kN")
    table_notes: TableNotes | None = key(
        "Record of what was not used of the table's file; linkcad writes it, for the manifest", auto="none"
    )

    @model_validator(mode="before")
    @classmethod
    def _rows_from_a_file(cls, data: object, info: ValidationInfo) -> object:
        """Read a table into the spec, so that a manifest does not need its file."""
        if not (isinstance(data, dict) and isinstance(source := data.get("table"), str | PathLike)):
            return data
        try:
            rows, unit, notes = read_forces(table_path(source, (info.context or {}).get("folder", Path())))
            if (
                unit
                and data.get("unit")
                and factor_of(str(data["unit"]), base_unit(unit)) != factor_of(unit, base_unit(unit))
            ):
                raise ValueError(f"its values are in {unit}, and unit says {data['unit']}. Leave unit out")
        except ValueError as error:
            raise ValueError(f"table = {toml_value(source)}: {error}.") from None
        others = {name: value for name, value in data.items() if name != "table_notes"}
        return others | {"table": rows} | ({"unit": unit} if unit else {}) | ({"table_notes": notes} if notes else {})

    @model_validator(mode="after")
    def _is_one_force(self) -> Self:
        if self.table is None:
            self.require("without table", "value")
            self.forbid("without table. Write the unit after the value", "unit")
            if self.given("from") or self.given("to"):
                self.require("for a range", "from", "to")
                if self.span < _SHORTEST:
                    raise ValueError(f"from, to: the range must be at least {_SHORTEST:g}° long.")
            return self
        self.forbid("with table", "from", "to", "value")
        angles = [angle for angle, _ in self.table]
        if not 2 <= len(angles) <= MOST_ROWS:
            raise ValueError(f"table: it has {len(angles)} rows, and from 2 to {MOST_ROWS} are needed.")
        if back := next(((a, b) for a, b in pairwise(angles) if b < a), None):
            raise ValueError(f"table: the angle {back[1]:g}° follows {back[0]:g}°. Angles must rise; go on past 360°.")
        if not _SHORTEST <= angles[-1] - angles[0] <= 360 + 1e-3:
            raise ValueError(f"table: its angles span {angles[-1] - angles[0]:g}°, and must span 1° to 360°.")
        return self

    @property
    def start(self) -> float:
        return float(getattr(self, "from") or 0)

    @property
    def span(self) -> float:
        """The length of the range in degrees. It runs forwards from its start, through 360° if need be."""
        if self.to is None or self.to - self.start == 360:
            return 360.0
        return (self.to - self.start) % 360

    def rows(self, unit: str) -> Rows:
        """The corners of the force over its range, in N or in N·m. Raises ValueError if it is in another `unit`."""
        if self.table:
            factor = factor_of(self.unit or "", unit)
            rows = tuple((angle, factor * value) for angle, value in self.table)
        else:
            value = to_number(self.value, unit)
            rows = (self.start, value), (self.start + self.span, value)
        if max(abs(value) for _, value in rows) > GREATEST_LOAD:
            raise ValueError(f"it must be at most {GREATEST_LOAD:.0f} {unit}")
        return rows

    def notes(self, name: str) -> Iterator[InputNote]:
        yield from self.table_notes.notes(f"{name}.table") if self.table_notes else ()
