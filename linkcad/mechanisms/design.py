"""A solved and checked design, whatever its kind."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from linkcad.errors import DesignError, LinkcadError, SpecError
from linkcad.geometry.assembly import Assembly
from linkcad.geometry.clearance import sweep
from linkcad.mechanisms import designer
from linkcad.solver.results import Bill, Check, Parameter, Solution, Value, show
from linkcad.spec.base import Spec

if TYPE_CHECKING:
    from linkcad.solids.parts import CadAssembly, Solid

PARAMETERS_FORMAT = 1
_MOST_ATTEMPTS = 14
_STEP = 1.01


@dataclass(frozen=True, eq=False)
class Design:
    """What `linkcad.solve` returns. `design["crank"]` is the value of that parameter.

    `solution` and `layout` are for the exporters, and are not part of the public interface.
    """

    spec: Spec
    solution: Solution
    layout: Assembly

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        return self.solution.parameters

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.solution.checks

    def __getitem__(self, name: str) -> Value:
        return self.parameters[name].value

    def __repr__(self) -> str:
        return f"<Design {self.spec.title!r}: {self.spec.kind}, {len(self.parameters)} parameters>"

    def pose(self, at: float | None) -> float:
        """An angle of the input shaft in degrees, as radians within its range."""
        if at is None:
            return self.layout.rest_angle
        if not math.isfinite(at):
            raise SpecError(f"at = {at}: it must be a finite angle, such as 90.")
        low, high = self.layout.input_range
        angle = math.radians(at) if high - low > math.tau - 1e-9 else low + (math.radians(at) - low) % math.tau
        if high - low < math.tau - 1e-9 and angle > high:
            limits = math.ceil(10 * math.degrees(low)) / 10, math.floor(10 * math.degrees(high)) / 10
            raise DesignError(f"at = {at:g}: the input only rocks. Use an angle from {limits[0]:g} to {limits[1]:g}.")
        return angle

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(self.layout.parts)

    def solid(self, part: str) -> "Solid":
        """A part as a CadQuery solid, in its own coordinates."""
        from linkcad.solids.parts import part_solid

        if part not in self.parts:
            raise SpecError(f"There is no part '{part}'. The parts are {', '.join(self.parts)}.")
        return part_solid(self.layout.parts[part])

    def assembly(self, at: float | None = None) -> "CadAssembly":
        """The CadQuery assembly, with the input shaft at an angle in degrees."""
        from linkcad.solids.parts import cad_assembly

        return cad_assembly(self.layout, self.spec.title, self.pose(at))

    def to_json(self) -> str:
        """The text of parameters.json."""
        content = {
            "format": PARAMETERS_FORMAT,
            "kind": self.spec.kind,
            "parameters": {name: asdict(parameter) for name, parameter in self.parameters.items()},
            "checks": [asdict(check) for check in self.checks],
            "tables": {
                t.name: [dict(zip(t.headings, row, strict=True)) for row in t.rows] for t in self.solution.tables
            },
        }
        return json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def make_design(spec: Spec) -> Design:
    """Failed checks are reported in the design; `require_working` turns them into a refusal.

    Default sizes grow until they carry the loads. One that cannot grow, for want of room, stays, and its check says so.
    """
    design, wanted = _attempt(spec, {})
    growth: dict[str, float] = {}
    stuck: set[str] = set()
    cautious = False
    for _ in range(_MOST_ATTEMPTS):
        asked = {name: factor for name, factor in wanted.items() if name not in stuck}
        if not asked or _collides(design):
            break
        # All at once if that works; otherwise one size at a time, by one step.
        steps = (
            {max(asked, key=asked.__getitem__): _STEP}
            if cautious
            else {name: max(factor, _STEP) for name, factor in asked.items()}
        )
        trial = growth | {name: float(design[name]) * factor for name, factor in steps.items()}
        try:
            grown, more = _attempt(spec, trial)
        except LinkcadError:
            grown = None
        if grown and not _collides(grown):
            design, wanted, growth = grown, more, trial
        elif cautious:
            stuck |= set(steps)
        else:
            cautious = True
    return design


def _attempt(spec: Spec, growth: Mapping[str, float]) -> tuple[Design, dict[str, float]]:
    bill = Bill(spec, growth)
    assembly = designer(spec.kind)(spec, bill)
    _check_clearance(bill, assembly)
    return Design(spec, bill.close(), assembly), bill.wanted


def _collides(design: Design) -> bool:
    return any(check.name == "min_clearance" and check.status == "failed" for check in design.checks)


def require_working(design: Design) -> None:
    failures = [check.message for check in design.checks if check.status == "failed"]
    if failures:
        raise DesignError("\n".join(failures))


def _check_clearance(bill: Bill, assembly: Assembly) -> None:
    result = sweep(assembly)
    if result.collisions:
        first, *others = result.collisions
        also = "; ".join(f"{other.first} and {other.second}" for other in others[:3])
        message = (
            f"{first.first} and {first.second} collide at {math.degrees(first.angle):.1f}° of the input shaft"
            f"{f' (also {also})' if also else ''}. Leave sizes at their defaults, or give these parts more room."
        )
        bill.record(Check("min_clearance", 0.0, 0.0, "failed", message))
    elif closest := result.closest:
        message = (
            f"The least clearance is {show(round(closest.distance, 2))} mm, between {closest.first} and "
            f"{closest.second} at {math.degrees(closest.angle):.1f}°."
        )
        bill.record(Check("min_clearance", closest.distance, 0.0, "ok", message))
