"""The plan of a machine's shafts: which mechanisms sit on each, and which is coupled to its end."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from linkcad.composing.mechanisms import Brief
from linkcad.errors import SpecError
from linkcad.kinds.machine.spec import MAIN
from linkcad.messages.text import Message
from linkcad.spec.notes import InputNote

MOST_ON_A_SHAFT = 8


@dataclass(frozen=True, kw_only=True)
class ShaftPlan:
    """The mechanisms of one shaft, by name.

    The shaft passes through its `stations`. It cannot pass through a mechanism whose parts move across its axis, so one such
    is at its front `end`.
    """

    name: str
    vertical: bool
    stations: tuple[str, ...] = ()
    end: str | None = None

    @property
    def is_camshaft(self) -> bool:
        """Whether it has bearings of its own. Otherwise it is just the input shaft of the mechanism at its `end`."""
        return self.name == MAIN or bool(self.stations)

    @property
    def mechanisms(self) -> tuple[str, ...]:
        return (*self.stations, *([self.end] if self.end else []))


def plan_shafts(briefs: Mapping[str, Brief]) -> tuple[list[ShaftPlan], list[InputNote]]:
    """The machine's shafts, with the main one first, and a note for each mechanism that finds no place on the one it names."""
    on_shaft: dict[str, list[Brief]] = defaultdict(list, {MAIN: []})
    for brief in briefs.values():
        _require_upright(brief)
        _require_own_shaft(brief, briefs)
        is_apart = brief.kind.stands_alone or brief.keys.axis == "vertical" or brief.cycles > 1
        on_shaft[brief.keys.shaft or (brief.name if is_apart else MAIN)].append(brief)
    plans, notes = [], []
    for name, members in on_shaft.items():
        plan = ShaftPlan(name=name, vertical=_is_vertical(name, members))
        stations = [each.name for each in members if each.kind.sizes_on_camshaft and (name == MAIN or len(members) > 1)]
        ends = [each for each in members if each.name not in stations]
        ends.sort(key=lambda each: not each.keys.shaft)
        plans.append(replace(plan, stations=tuple(stations), end=ends[0].name if ends else None))
        plans += [ShaftPlan(name=each.name, vertical=plan.vertical, end=each.name) for each in ends[1:]]
        notes += [_displaced(each, ends[0]) for each in ends[1:] if each.keys.shaft]
        _require_room(plans[-len(ends[1:]) - 1], briefs)
    return plans, notes


def _displaced(brief: Brief, by: Brief) -> InputNote:
    message = Message(
        "{} has a shaft of its own: no shaft can pass through it, and {} is at the free end of {}.",
        brief.name,
        by.name,
        str(brief.keys.shaft),
    )
    return InputNote(f"mechanism.{brief.name}.shaft", message)


def _require_upright(brief: Brief) -> None:
    """Refuse to tilt a mechanism that must stand as it is drawn."""
    for key in ("axis", "direction"):
        if brief.kind.stands_alone and getattr(brief.keys, key) not in (None, "horizontal"):
            path = f"mechanism.{brief.name}.{key}"
            raise SpecError(
                f"{path}: a {brief.spec.kind} stands on its feet as it is drawn. Leave the key out.",
                hints=[{path: None}],
            )


def _require_own_shaft(brief: Brief, briefs: Mapping[str, Brief]) -> None:
    """Refuse to put a mechanism whose input turns more slowly than the main shaft on a shared shaft, or in line with one."""
    if brief.cycles == 1:
        return
    cause = (
        f"the input of {brief.name} turns once in {brief.cycles} cycles, so it has a shaft of its own, "
        f"which the main shaft drives at {brief.cycles}:1"
    )
    shaft, others = brief.keys.shaft or brief.name, (each for each in briefs.values() if each is not brief)
    sharing = [each.name for each in others if each.keys.shaft == shaft]
    if shaft == MAIN or sharing:
        path = f"mechanism.{brief.name if brief.keys.shaft else sharing[0]}.shaft"
        raise SpecError(f'{path} = "{shaft}": {cause}. Leave the key out.', hints=[{path: None}])
    if brief.keys.position is not None:
        path = f"mechanism.{brief.name}.position"
        raise SpecError(f"{path}: {cause}, and not in line. Leave the key out.", hints=[{path: None}])


def _is_vertical(shaft: str, members: Sequence[Brief]) -> bool:
    """Whether the shaft is vertical. Raises SpecError unless all its mechanisms agree. The main shaft is horizontal."""
    vertical = [each.name for each in members if each.keys.axis == "vertical"]
    if vertical and (shaft == MAIN or len(vertical) < len(members)):
        raise SpecError(
            f'mechanism.{vertical[0]}: its axis is vertical, and the shaft "{shaft}" is horizontal. Give it another shaft.',
            hints=[{f"mechanism.{name}.shaft": None for name in vertical}],
        )
    return bool(vertical)


def _require_room(plan: ShaftPlan, briefs: Mapping[str, Brief]) -> None:
    if plan.is_camshaft and plan.name in briefs:
        raise SpecError(
            f'shaft = "{plan.name}": a mechanism has that name, and the parts of both would too. Rename one.'
        )
    if beyond := plan.stations[MOST_ON_A_SHAFT:]:
        raise SpecError(
            f'The shaft "{plan.name}" would carry {len(plan.stations)} mechanisms, and takes {MOST_ON_A_SHAFT}. '
            "Name a second shaft.",
            hints=[{f"mechanism.{name}.shaft": f"{plan.name}_2" for name in beyond}],
        )
