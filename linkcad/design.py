"""A solved and checked design of any kind of mechanism."""

import json
import math
from collections.abc import Iterator, KeysView, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any, TypeVar

from linkcad.bills.records import Parameter, Solution, Value
from linkcad.checks import Check
from linkcad.errors import DesignError, SpecError
from linkcad.memo import memo_scope
from linkcad.model.assembly import Assembly
from linkcad.model.pairs import KinematicChain
from linkcad.model.places import NamedPlace
from linkcad.spec.base import Spec
from linkcad.spec.found import Finding
from linkcad.spec.notes import InputNote

if TYPE_CHECKING:
    from linkcad.solids.parts import CadAssembly, Solid

PARAMETERS_FORMAT = 1
_CHECK_FIELDS = ("name", "value", "limit", "status", "message", "utilisation")
Record = TypeVar("Record", Parameter, Check, InputNote)


def _in_english(record: Record) -> Record:
    """A copy with a bare `str` for each text record. Some serialisers that scripts use, such as YAML's, refuse a subclass."""
    texts: dict[str, Any] = {name: str(value) for name, value in vars(record).items() if isinstance(value, str)}
    return replace(record, **texts)


@dataclass(frozen=True, eq=False)
class Design:
    """A solved and checked design, as `linkcad.solve` returns it. `design["crank"]` is the value of that parameter.

    `solution`, `layout`, `kinematics`, `options` and `found` are not part of the public interface.
    """

    spec: Spec
    solution: Solution
    layout: Assembly
    kinematics: KinematicChain
    options: Mapping[str, tuple[float, ...]]  # the preferred values of each design variable
    found: tuple[Finding, ...] = ()  # the results of its searches

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        return {str(name): _in_english(parameter) for name, parameter in self.solution.parameters.items()}

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(map(_in_english, self.solution.checks))

    @cached_property
    def notes(self) -> tuple[InputNote, ...]:
        """The notes on input that was accepted but has no effect."""
        return tuple(map(_in_english, self.solution.notes))

    def __getitem__(self, name: str) -> Value:
        return self.parameters[name].value

    def __contains__(self, name: object) -> bool:
        return name in self.parameters

    def __iter__(self) -> Iterator[str]:
        return iter(self.parameters)

    def keys(self) -> KeysView[str]:
        """The parameters' names, so that `dict(design)` gives the values by name."""
        return self.parameters.keys()

    def __repr__(self) -> str:
        return f"<Design {self.spec.title!r}: {self.spec.kind}, {len(self.parameters)} parameters>"

    @memo_scope()
    def _repr_html_(self) -> str:
        """Show the start of the report in a notebook. An iframe isolates its script and style."""
        from linkcad.export.report.page import report_html

        page = escape(report_html(self.spec, self.solution, self.layout, whole=False))
        return (
            f'<iframe sandbox="allow-scripts" style="width: 100%; height: 860px; border: 0" srcdoc="{page}"></iframe>'
        )

    def pose(self, at: float | None) -> float:
        """Convert an input angle in degrees to radians within the input's range. None gives the rest angle."""
        if at is None:
            return self.layout.rest_angle
        if not math.isfinite(at):
            raise SpecError(f"at = {at}: it must be a finite angle, such as 90.")
        low, high = self.layout.input_range
        angle = math.radians(at) if high - low > math.tau - 1e-9 else low + (math.radians(at) - low) % math.tau
        if high - low < math.tau - 1e-9 and angle > high:
            limits = math.ceil(10 * math.degrees(low)) / 10, math.floor(10 * math.degrees(high)) / 10
            raise DesignError(f"at = {at:g}: the input only rocks. Use an angle from {limits[0]:g}° to {limits[1]:g}°.")
        return angle

    @property
    def parts(self) -> tuple[str, ...]:
        """The names of the parts."""
        return tuple(self.layout.parts)

    @memo_scope()
    def solid(self, part: str) -> "Solid":
        """A part as a CadQuery solid, in its own coordinates."""
        from linkcad.solids.parts import part_solid

        if part not in self.parts:
            raise SpecError(f"There is no part '{part}'. The parts are {', '.join(self.parts)}.")
        return part_solid(self.layout.parts[part])

    @memo_scope()
    def assembly(self, at: float | None = None) -> "CadAssembly":
        """The CadQuery assembly, with the input shaft at an angle in degrees."""
        from linkcad.solids.parts import cad_assembly

        return cad_assembly(self.layout, self.spec.title, self.pose(at))

    @memo_scope()
    def places(self, at: float | None = None) -> dict[str, NamedPlace]:
        """The shaft ends, outputs and mounting faces by name, in the coordinates of `assembly(at)`."""
        return {each.name: each for each in self.layout.places_at(self.pose(at))}

    def to_json(self, at: float | None = None) -> str:
        """The text of parameters.json, with the places at an input angle in degrees."""
        content = {
            "format": PARAMETERS_FORMAT,
            "kind": self.spec.kind,
            "parameters": {name: asdict(parameter) for name, parameter in self.parameters.items()},
            "checks": [{name: getattr(check, name) for name in _CHECK_FIELDS} for check in self.checks],
            "tables": {
                t.name: [dict(zip(t.headings, row, strict=True)) for row in t.rows] for t in self.solution.tables
            },
            "notes": [asdict(note) for note in self.notes],
            "places": {
                name: {field: value for field, value in asdict(place).items() if field != "name"}
                for name, place in self.places(at).items()
            },
        }
        return json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n"
