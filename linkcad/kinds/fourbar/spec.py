"""The keys of `kind = "fourbar"`."""

import math
from collections.abc import Iterator
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from linkcad.kinds.fourbar.tables import read_rows
from linkcad.messages.text import Message
from linkcad.spec.fields import (
    LONGEST,
    AcuteAngle,
    Bore,
    Force,
    Inertia,
    Mass,
    Offset,
    Quantity,
    Rotation,
    Size,
    Torque,
    key,
    normalise_choice,
    toml_value,
)
from linkcad.spec.laws import MovingLaw
from linkcad.spec.notes import InputNote
from linkcad.spec.numeric_table import table_path
from linkcad.spec.output import BasePlateSpec
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.units import to_number

POSITIONS = ("folded", "stretched", "parallel", "antiparallel")
MOST_PAIRS = 1000
_LENGTHS = ("crank", "coupler", "rocker", "ground")
# the keys that constrain the search for a linkage through poses or points
PIVOT_KEYS = ("crank_pivot", "rocker_pivot")
BOUND_KEYS = ("rotation", "full_turn", "pivot_region", *PIVOT_KEYS, "max_link_length", "min_transmission_angle")
_GUIDING = (
    "rotation",
    "full_turn",
    "pivot_region",
    *PIVOT_KEYS,
    "max_link_length",
    "max_miss",
    "candidate",
    "load_mass",
)
_TABLES = ("poses", "points", "pairs")
_FEWEST_ROWS = {"poses": 2, "points": 3}
_LEAST_SPREAD = 1.0  # mm
# For each task, the keys that it needs and those that it may have.
_TASK_KEYS = {
    "given": (_LENGTHS, ("branch",)),
    "function": (("ground", "pairs"), ("free_start", "max_length_ratio")),
    "law": (("swing", "rocker"), ("law", "method", "max_pressure_angle", "max_length_ratio", "load", "load_mass")),
    "family": (("square_at", "ground"), ("crank", "coupler", "rocker", "branch")),
    "time-ratio": (("swing", "time_ratio"), (*_LENGTHS, "max_length_ratio")),
    "poses": (("poses",), _GUIDING),
    "path": (("points",), _GUIDING),
}
AnyAngle = Annotated[float, Quantity("deg", -720, 720)]


def _read_rows(value: object, info: ValidationInfo) -> object:
    """Check the rows of poses or points, and convert them to millimetres and degrees."""
    if not isinstance(value, list | tuple) or not all(isinstance(row, list | tuple) for row in value):
        raise ValueError("it must be the path of a table, or a list of rows")
    if not (fewest := _FEWEST_ROWS[info.field_name or ""]) <= len(value) <= MOST_PAIRS:
        raise ValueError(f"it has {len(value)} rows, and needs from {fewest} to {MOST_PAIRS}")
    length, angle = Quantity("mm", -LONGEST, LONGEST), Quantity("deg", -720, 720)
    width, rows = 3 if info.field_name == "poses" or len(value[0]) > 2 else 2, []
    for n, row in enumerate(value, 1):
        if len(row) != width:
            raise ValueError(f"row {n} must be {'[x, y, angle]' if width == 3 else '[x, y], as the first is'}")
        try:
            rows.append(
                tuple(quantity.read(cell) for quantity, cell in zip((length, length, angle), row, strict=False))
            )
        except ValueError as error:
            raise ValueError(f"in row {n}, {error}") from None
    return tuple(rows)


Rows = Annotated[tuple[tuple[float, ...], ...], BeforeValidator(_read_rows, str | list[list[float | str]])]
Pairs = Annotated[
    tuple[tuple[AnyAngle, AnyAngle], ...], BeforeValidator(lambda rows: rows, str | list[tuple[AnyAngle, AnyAngle]])
]


def _read_position(value: object) -> object:
    if isinstance(value, str) and normalise_choice(value) in POSITIONS:
        return normalise_choice(value)
    try:
        return to_number(value, "deg")
    except ValueError:
        raise ValueError(f"it must be a crank angle, or one of {', '.join(POSITIONS)}") from None


class FourBarSpec(BasePlateSpec):
    """A four-bar linkage, given by its link lengths or synthesised for a task."""

    product = Message("Four-bar linkage")
    plate_keys = ("link_thickness",)

    kind: Literal["fourbar"] = key("Kind of mechanism", default="fourbar")
    task: Literal["given", "function", "law", "family", "time-ratio", "poses", "path"] = key(
        "Task of synthesis, named after the data that are given", default="given"
    )
    ground: Size | None = key("Distance between the pivots", "d", auto="by task", example=200)
    crank: Size | None = key("Crank length", "a", auto="by task", example=50)
    coupler: Size | None = key("Coupler length", "b", auto="by task", example=200)
    rocker: Size | None = key("Rocker length", "c", auto="by task", example=150)
    branch: Literal["open", "crossed"] = key("Assembly: open has the rocker pin above the ground line", default="open")
    pairs: Pairs | None = key(
        "Crank and rocker angles that belong together", auto="for function", example=[[30, 55], [90, 80], [150, 110]]
    )
    free_start: bool = key(
        "Whether only the changes of both angles matter, so that their starts are chosen", default=False
    )
    swing: Annotated[float, Quantity("deg", 1, 150)] | None = key("Swing of the rocker", auto="by task", example=30)
    time_ratio: Annotated[float, Quantity("", 1, 5)] | None = key(
        "Time ratio: duration of the slow stroke over that of the quick return", "Q", auto="by task", example=1.2
    )
    law: MovingLaw = key("Motion law for the slider", default="cubic")
    method: Literal["interpolation", "optimize"] = key(
        "Method by which the motion law is approximated", default="optimize"
    )
    max_pressure_angle: AcuteAngle = key("Greatest pressure angle allowed for a law", default=30.0)
    max_length_ratio: Annotated[float, Quantity("", 1, 50)] = key(
        "Greatest length of a link over that of the rocker; with free_start, over that of the shortest", default=4.0
    )
    square_at: Annotated[float | str, BeforeValidator(_read_position)] | None = key(
        f"Where the transmission angle is 90°: a crank angle, or {', '.join(POSITIONS)}", auto="for family", example=30
    )
    min_transmission_angle: AcuteAngle | None = key("Least transmission angle wanted", "μ", auto="40°", example=45)
    poses: Rows | None = key(
        "Poses of a body on the coupler, in order: [x, y, angle] rows, or the path of a table",
        auto="for poses",
        example=[[0, 0, 0], [80, 60, 20], [180, 70, 50]],
    )
    points: Rows | None = key(
        "Precision points of a coupler curve, in order: [x, y] or [x, y, crank angle] rows, or the path of a table",
        auto="for path",
        example=[[0, 0], [50, 0], [100, 0], [50, 30]],
    )
    table_notes: TableNotes | None = key(
        "Record of what in the table's file was not used", auto="filled in as it is read"
    )
    pivot_region: tuple[tuple[Offset, Offset], tuple[Offset, Offset]] | None = key(
        "Two corners of a rectangle in which both pivots must lie", auto="anywhere", example=[[-200, -300], [300, -100]]
    )
    crank_pivot: tuple[Offset, Offset] | None = key("Place of the crank's pivot", auto="anywhere", example=[0, 0])
    rocker_pivot: tuple[Offset, Offset] | None = key("Place of the rocker's pivot", auto="anywhere", example=[150, 0])
    max_link_length: Size | None = key("Longest link, or side of the coupler's plate", auto="any", example=400)
    full_turn: bool = key("Whether the crank must turn fully", default=False)
    rotation: Rotation | None = key(
        "Direction in which the crank turns to meet the poses or points in order", auto="as crank angles run, or either"
    )
    max_miss: Annotated[float, Quantity("mm", 0.0001, LONGEST)] | None = key(
        "Greatest miss at a pose or a point", auto="none for up to five poses; else 5 % of their spread"
    )
    candidate: Annotated[int, Quantity("", 1, 100, whole=True)] | None = key(
        "Row of the candidates to build", auto="the first that can be made", example=2
    )
    coupler_point: tuple[Offset, Offset] | None = key(
        "A point of the coupler: from the crank pin along it, and to its left", auto="none", example=[100, 40]
    )
    inertia: Inertia = key("Inertia that the rocker turns", "J", default=0.0)
    load_torque: Torque = key("Torque against the rocker, whichever way it moves", default=0.0)
    load: Force = key("Force against the slider, whichever way it moves", default=0.0)
    load_mass: Mass = key("Mass that the slider or the coupler moves", default=0.0)
    crank_bore: Bore | None = key("Shaft diameter at the crank", auto="from the lengths")
    rocker_bore: Bore | None = key("Shaft diameter at the rocker", auto="from the lengths")
    pin_diameter: Size | None = key("Diameter of the link pins", auto="0.6 of the smaller bore")
    link_thickness: Size | None = key("Thickness of the links", auto="one pin diameter")

    def notes(self) -> Iterator[InputNote]:
        yield from super().notes()
        for name in filter(self.given, _TABLES):
            yield from self.table_notes.notes(name) if self.table_notes else ()

    @model_validator(mode="before")
    @classmethod
    def _rows_from_a_file(cls, data: object, info: ValidationInfo) -> object:
        """Read a table into the spec, so that a manifest does not need its file."""
        for name in _TABLES:
            if isinstance(data, dict) and isinstance(source := data.get(name), str | PathLike):
                try:
                    rows, notes = read_rows(table_path(source, (info.context or {}).get("folder", Path())), name)
                except ValueError as error:
                    raise ValueError(f"{name} = {toml_value(source)}: {error}.") from None
                others = {other: value for other, value in data.items() if other != "table_notes"}
                data = others | {name: rows} | ({"table_notes": notes} if notes else {})
        return data

    @model_validator(mode="after")
    def _keys_suit_task(self) -> Self:
        reason, (needed, allowed) = f'with task = "{self.task}"', _TASK_KEYS[self.task]
        others = dict.fromkeys(name for keys in _TASK_KEYS.values() for name in (*keys[0], *keys[1]))
        self.require(reason, *needed)
        self.forbid(reason, *(name for name in others if name not in (*needed, *allowed)))
        if self.task == "function" and not self.free_start:
            self.forbid("without free_start = true", "max_length_ratio")
        if self.pairs is not None and not 3 <= len(self.pairs) <= MOST_PAIRS:
            raise ValueError(f"pairs: there are {len(self.pairs)}, and from 3 to {MOST_PAIRS} are needed.")
        if self.task == "time-ratio" and sum(map(self.given, _LENGTHS)) != 1:
            raise ValueError(
                f"{', '.join(_LENGTHS)}: give just one of these {reason}, such as rocker = 150. It sets the scale."
            )
        known = [name for name in _LENGTHS[:3] if self.given(name)]
        longest_crank = known in (["coupler"], ["rocker"]) and self.min_transmission_angle
        if self.task == "family" and len(known) != 2 and not longest_crank:
            raise ValueError(
                "crank, coupler, rocker: a family needs two of these, or else coupler or rocker with a "
                "min_transmission_angle, such as 45."
            )
        return self

    @property
    def closes(self) -> bool:
        """Whether the last pose or point is the first again, a turn later."""
        rows = self.poses or self.points
        if not rows:
            return False
        (*first, start), (*last, end) = ((*row, 0.0)[:3] for row in (rows[0], rows[-1]))
        return first == last and abs(math.remainder(end - start, 360)) < 1e-9

    @property
    def sense_of_angles(self) -> int:
        """The direction of the points' crank angles: 1 if they rise, −1 if they fall, 0 if neither within one turn.

        The angles may wrap round to 0.
        """
        rows = (self.points or ())[: -1 if self.closes else None]
        steps = [after[2] - before[2] for before, after in pairwise(rows)]
        likelier = 1 if 2 * sum(step > 0 for step in steps) >= len(steps) else -1
        turns = [(sense, [sense * step % 360 for step in steps]) for sense in (likelier, -likelier)]
        return next((sense for sense, each in turns if min(each) > 1e-9 and sum(each) < 360), 0)

    @model_validator(mode="after")
    def _rows_make_a_motion(self) -> Self:
        name, rows = ("poses", self.poses) if self.poses else ("points", self.points)
        if not rows:
            return self
        self.forbid(f'with task = "{self.task}", which finds it', "coupler_point")
        for n in (n for n, (before, row) in enumerate(pairwise(rows), 2) if before == row):
            raise ValueError(f"{name}: row {n} repeats the one before. Keep one of the two.")
        if len(rows) - self.closes < (fewest := _FEWEST_ROWS[name]):
            raise ValueError(f"{name}: the last is the first again, and at least {fewest} different ones are needed.")
        if self.crank_pivot and self.rocker_pivot:
            self.forbid("with both pivots given", "pivot_region")
            if math.dist(self.crank_pivot, self.rocker_pivot) < _LEAST_SPREAD:
                raise ValueError(f"crank_pivot, rocker_pivot: they must be at least {_LEAST_SPREAD:g} mm apart.")
        if max(max(row[n] for row in rows) - min(row[n] for row in rows) for n in (0, 1)) < _LEAST_SPREAD:
            raise ValueError(f'{name}: they lie within {_LEAST_SPREAD:g} mm of each other. For metres, write "0.1 m".')
        if self.points and len(rows[0]) == 3 and not self.sense_of_angles:
            raise ValueError(
                "points: the crank angles must all rise or all fall, within one turn, and none be repeated."
            )
        if self.pivot_region and min(abs(a - b) for a, b in zip(*self.pivot_region, strict=True)) < _LEAST_SPREAD:
            raise ValueError(
                f"pivot_region: give two opposite corners, at least {_LEAST_SPREAD:g} mm apart in x and in y."
            )
        return self


SPEC = FourBarSpec
