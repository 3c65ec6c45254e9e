"""The changes that advice may make to a refused spec, and how much each asks of the user.

A lever is a list of overrides, each a larger change than the one before.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import IntEnum, auto

from linkcad.design import Design
from linkcad.errors import LinkcadError, Overrides, SpecError
from linkcad.kinds.kind import AnyKind
from linkcad.kinds.loading import spec_from
from linkcad.solver.arrays import round_down, round_up
from linkcad.spec.base import MOUNTING_KEYS, MachineSpec, Spec

Lever = Sequence[Overrides]

FACTORS = (1.03, 1.06, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 6, 10, 20, 50, 100, 1000)
LARGEST_LAYOUT = 3  # A machine that is larger than this many times its size no longer has a place in the user's job.
_LARGEST_SCALE = 10
# The materials to fall back on for each process, the strongest last, and the steel that bears most in a contact.
# Stainless steel stays stainless if it can, and for washdown it must.
_STRONGER = {"machined": ("C45", "41Cr4", "42CrMo4"), "laser": ("S355",), "printed": ("PLA",)}
_STRONGER_WASHABLE = {"machined": ("AISI 420", "X46Cr13"), "laser": ("AISI 304",), "printed": ("PLA",)}
_HARDEST, _HARDEST_WASHABLE = "16MnCr5", "AISI 440B"
# The plain choice that linkcad makes by default, for each key that offers another way of making.
_PLAIN = {"rollers": "made", "bushes": "made", "bearings": "seated"}
_REQUIREMENTS = ("speed", "max_output_error", "bearing_life")

# A number's change is the logarithm of its ratio. These weigh the changes that have no ratio against that.
_WEIGHTS = {"scope": 0.7, "process": 0.7, "material": 0.25, "keyway": 0.02}
_NO_AUXILIARY = 0.7
_OTHER_SOLUTION = 0.05  # one of the kind's alternatives, which does the same job
_OTHER_CHOICE, _REMOVAL = 0.1, 0.3
_LEFT_TO_DEFAULT = 0.5  # A change to a key that the user did not give counts half.
_DETAIL = 0.4  # A change to a part's size counts less than a change to the machine's task.
_COUNT = 4  # Another number of slots, stops or teeth makes a different machine.
_STEPS_TO_DEFAULT = 16


class Reach(IntEnum):
    """How deep a change goes. Advice takes a deeper one only if it finds no other."""

    MAKING = auto()  # materials, processes, bought parts and the sizes of parts
    LAYOUT = auto()  # the size of the mechanism, or leaving its mounting to the user
    JOB = auto()  # what the machine has to do: its motion, speed, loads and limits


@dataclass
class Levers:
    """The levers for one spec."""

    kind: AnyKind
    spec: Spec
    _optional: dict[str, bool] = field(default_factory=dict)

    def changed(self, overrides: Overrides) -> Spec:
        """The spec with these overrides applied and validated."""
        spec = spec_from(self.spec.given_keys(), overrides, None).giving_up(self.spec.given_up)
        if not spec.making.machined and overrides.get("material") in (
            *_STRONGER["machined"],
            *_STRONGER_WASHABLE["machined"],
        ):
            raise SpecError(f"{spec.material} is not a material for {spec.process} parts.")
        return spec

    def effective(self, overrides: Overrides) -> dict[str, object]:
        """The overrides without those that repeat what the spec says."""
        return {name: value for name, value in overrides.items() if value != getattr(self.spec, name, None)}

    def reach(self, overrides: Overrides) -> Reach:
        """The deepest change among the overrides."""
        changes = self.effective(overrides)
        if any(self._defines_job(name.partition(".")[0]) for name in changes):
            return Reach.JOB
        scaled = [name for group in self.kind.scales for name in group if name in changes and not self._is_detail(name)]
        if any(self._ratio(name, changes[name]) > math.log(LARGEST_LAYOUT) + 1e-6 for name in scaled):
            return Reach.JOB
        return Reach.LAYOUT if scaled or "scope" in changes else Reach.MAKING

    def change(self, overrides: Overrides) -> float:
        """A measure of how far the overrides are from the user's spec.

        Numbers that change together count as about one.
        """
        ratios, choices = [0.0], 0.0
        for name, new in self.effective(overrides).items():
            old, weight = getattr(self.spec, name, None), 1 if self.spec.given(name) else _LEFT_TO_DEFAULT
            if name in MOUNTING_KEYS and "scope" in overrides:
                continue
            if any(name in other for other in self.kind.alternatives(self.spec)):
                choices += _OTHER_SOLUTION
            elif name == self.spec.auxiliary:
                choices += _NO_AUXILIARY
            elif name in _WEIGHTS or isinstance(new, str):
                choices += _WEIGHTS.get(name, _OTHER_CHOICE) * (1 if name != "material" else 2 * weight)
            elif isinstance(new, int | float) and isinstance(old, int | float):
                is_count = isinstance(old, int) and not self._may_omit(name)
                ratios.append(
                    self._ratio(name, new) * (_DETAIL if self._is_detail(name) else _COUNT if is_count else 1)
                )
            else:
                choices += _REMOVAL * weight * (_DETAIL if self.spec.given(name) and self._is_detail(name) else 1)
        return choices + max(ratios) + 0.1 * sum(ratios)

    def is_slow(self, overrides: Overrides) -> bool:
        """Whether trying these overrides repeats a slow synthesis."""
        return not self.effective(overrides).keys().isdisjoint(self.kind.slow(self.spec))

    def single(self, error: LinkcadError, *, synthesised: bool) -> Iterator[Lever]:
        """The levers that each change one thing, for a spec that was refused with this error.

        Those likely to need little change come first, since they bound the search of the others. Unless the mechanism
        was `synthesised`, how its parts are made cannot matter.
        """
        yield from ([hint] for hint in error.hints)
        yield from ([other] for other in self.kind.alternatives(self.spec))
        named = [name for name in self._given_numbers() if re.search(rf"\b{name}\b", error.cause)]
        sizes = self._given_sizes() if synthesised else []
        for name in dict.fromkeys([*named, *sizes]):
            if not self._defines_job(name) and self._may_omit(name):
                yield [{name: None}]
        if synthesised:
            yield from self._ways_of_making()
        yield from self._enlarged()
        if synthesised and isinstance(self.spec, MachineSpec):
            yield from (self._scaled(group, larger=False) for group in (("speed",), self.kind.eases))
        for name in (name for name in named if not self._is_size(name)):
            yield from (self._scaled((name,), larger=larger) for larger in (True, False))

    def joint(self) -> Iterator[Lever]:
        """The levers that lighten the whole job at once, alone or with a larger mechanism."""
        slower = self._scaled(("speed", *self.kind.eases), larger=False) if isinstance(self.spec, MachineSpec) else []
        yield slower
        for larger in self._enlarged():
            yield [{**first, **second} for first, second in zip(larger, slower, strict=False)]

    def freest(self) -> dict[str, object]:
        """The overrides that give the search the most room for the same job: open sizes, plain choices and strong steel."""
        overrides: dict[str, object] = dict.fromkeys(self._given_sizes())
        overrides |= {name: plain for name, plain in _PLAIN.items() if hasattr(self.spec, name)}
        overrides |= self.spec.without_auxiliary
        if isinstance(self.spec, MachineSpec):
            overrides |= self.spec.as_machined | {"material": self._materials["machined"][-1]}
        return self.effective(overrides)

    def towards(self, name: str, overrides: Overrides, design: Design) -> Lever:
        """A lever from the user's value of a key to the one that it has in the `design` for these overrides."""
        if name in self.kind.slow(self.spec):
            return []
        if name == "material":
            return [{**overrides, name: each} for each in self._stronger(design.spec.process)]
        if name not in design.parameters or name not in self._given_numbers():
            return []
        if overrides[name] is not None and self.spec.about(name).unit != "deg":  # Only angles are worth a finer step.
            return []
        start, end = getattr(self.spec, name), float(design[name])
        values: Sequence[float]
        if name in design.options:
            values = design.options[name]
        elif isinstance(start, int) or self.spec.about(name).unit == "deg":
            values = range(math.ceil(min(start, end)), math.ceil(max(start, end)))
        else:
            shares = (n / _STEPS_TO_DEFAULT for n in range(1, _STEPS_TO_DEFAULT))
            values = [_rounded(start + (end - start) * share, up=end > start) for share in shares]
        between = {value for value in values if min(start, end) < value < max(start, end)}
        ordered = *sorted(between, key=lambda value: abs(value - start)), end
        return [{**overrides, name: round(value) if isinstance(start, int) else _tidy(value)} for value in ordered]

    def _enlarged(self) -> Iterator[Lever]:
        return (self._scaled(group, larger=True, most=_LARGEST_SCALE) for group in self.kind.scales)

    def _ways_of_making(self) -> Iterator[Lever]:
        if not isinstance(self.spec, MachineSpec):
            return
        yield [{"material": name} for name in self._stronger(self.spec.process)]
        hardest = {
            "material": _HARDEST_WASHABLE
            if self.spec.surroundings.washdown or self.spec.working_material.is_stainless
            else _HARDEST
        }
        if self.spec.making.machined and self.spec.working_material.hardening and self.effective(hardest):
            yield [hardest]
        yield from ([{name: plain}] for name, plain in _PLAIN.items() if getattr(self.spec, name, plain) != plain)
        if self.spec.auxiliary:
            yield [self.effective(self.spec.without_auxiliary)]
        if self.spec.scope == "parts" and self.spec.keyway:
            yield [{"keyway": False}]
        if self.spec.max_output_error:
            yield from ([each] for each in self.kind.more_exact if self.effective(each))

    def _stronger(self, process: str) -> list[str]:
        """The materials for a process that the user's may be replaced by, the strongest last."""
        own = self.spec.working_material
        stainless = _STRONGER_WASHABLE[process] if own.is_stainless and process == "machined" else ()
        names = list(dict.fromkeys((*stainless, *self._materials[process])))
        return names[names.index(own.name) + 1 :] if own.name in names else names

    @property
    def _materials(self) -> Mapping[str, Sequence[str]]:
        return _STRONGER_WASHABLE if self.spec.surroundings.washdown else _STRONGER

    def _defines_job(self, name: str) -> bool:
        return name in (*_REQUIREMENTS, *self.kind.job, *self.kind.eases)

    def _ratio(self, name: str, new: object) -> float:
        """The logarithm of the ratio by which a number changes."""
        old = getattr(self.spec, name, None)
        if isinstance(new, int | float) and isinstance(old, int | float) and new * old > 0:
            return abs(math.log(new / old))
        return _REMOVAL

    def _given_numbers(self) -> list[str]:
        names = (name for name in type(self.spec).model_fields if self.spec.given(name))
        return [name for name in names if isinstance(value := getattr(self.spec, name), float) or type(value) is int]

    def _may_omit(self, name: str) -> bool:
        if name not in self._optional:
            self._optional[name] = False
            with suppress(LinkcadError):
                self._optional[name] = bool(self.changed({name: None}))
        return self._optional[name]

    def _given_sizes(self) -> list[str]:
        return [name for name in self._given_numbers() if self._is_size(name)]

    def _is_size(self, name: str) -> bool:
        """Whether a key is a length, or a spring's force or rate, that linkcad would choose."""
        return self.spec.about(name).unit in ("mm", "N", "N/mm") and self._is_detail(name)

    def _is_detail(self, name: str) -> bool:
        """Whether the spec is valid without this key, and linkcad would choose its value."""
        return bool(self.spec.about(name).auto) and not self._defines_job(name) and self._may_omit(name)

    def _scaled(self, names: Sequence[str], *, larger: bool, most: float = math.inf) -> Lever:
        """A lever that scales the named keys.

        Values are rounded, except that several which grow keep their proportions.
        """
        values: Mapping[str, float] = {name: value for name in names if (value := getattr(self.spec, name, None))}
        lever: list[Overrides] = []
        for factor in (factor for factor in FACTORS if values and factor <= most):
            wanted = {name: value * factor if larger else value / factor for name, value in values.items()}
            exact = larger and len(values) > 1
            step = {name: _tidy(value if exact else _rounded(value, up=larger)) for name, value in wanted.items()}
            step |= {name: round(step[name]) for name, value in values.items() if isinstance(value, int)}
            if step not in lever and step != values:
                lever.append(step)
        return lever


def _rounded(value: float, *, up: bool) -> float:
    """Round up or down to two significant digits, or to a multiple of 5 between 100 and 200."""
    if not value:
        return 0.0
    step = 5 if 100 < abs(value) < 200 else 10 ** (math.floor(math.log10(abs(value))) - 1)
    return _tidy(round_up(value, step) if up else round_down(value, step))


def _tidy(value: float) -> float:
    return float(f"{value:.7g}")
