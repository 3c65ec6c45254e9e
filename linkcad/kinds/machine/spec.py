"""The keys of `kind = "machine"`: several mechanisms on one motor, with their phases and interlocks."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    ConfigDict,
    ModelWrapValidatorHandler,
    ValidationInfo,
    model_validator,
)

from linkcad.errors import LinkcadError, Overrides, SpecError
from linkcad.kinds.including import IMPOSED, MACHINE_WIDE, UNUSED_FILE_KEYS
from linkcad.kinds.loading import spec_from
from linkcad.messages.text import Message
from linkcad.spec.attachment import OWN_NAME, OwnName
from linkcad.spec.base import MachineSpec
from linkcad.spec.construction import TradePart
from linkcad.spec.fields import (
    Angle,
    Conflict,
    Length,
    Quantity,
    Size,
    Speed,
    Table,
    Text,
    also_called,
    key,
    nearest,
    normalise_choice,
    toml_value,
)
from linkcad.spec.force import NumberOrText
from linkcad.spec.notes import InputNote
from linkcad.spec.reading import validate
from linkcad.spec.units import to_number

MAIN = "main"
DIAMETER_KEY = "camshaft_diameter"
CAMSHAFT_DIAMETERS = (12, 15, 20, 25, 30, 35, 40)  # that both flange bearings and locking bushes are made for, mm
MOST_MECHANISMS = 16
# The keys at the top that each mechanism takes, unless it has its own.
INHERITED = (
    "material",
    "frame_material",
    "frame_thickness",
    "bearing_life",
    "keyway",
    "rollers",
    "bushes",
    "construction",
    "size_for",
    "shock_factor",
)
_AXES = also_called({"horizontal": r"горизонтальн\w+", "vertical": r"вертикальн\w+"})


class MechanismKeys(Table):
    """One mechanism of a machine: its place and phase, beside which stand the keys of its own kind."""

    model_config = ConfigDict(extra="allow")

    file: Text | None = key("Design file with the mechanism's keys; keys beside it override those", auto="none")
    phase: Angle | None = key(
        "Machine angle at which the mechanism's cycle starts",
        auto="0 for the first mechanism, else from the interlocks",
    )
    shaft: OwnName | None = key(
        "Name of the shaft that it sits on", auto="main; its own for a conveyor and for a vertical axis"
    )
    axis: Annotated[Literal["horizontal", "vertical"], _AXES] = key("Direction of its axes", default="horizontal")
    position: Length | None = key("Distance along its shaft from the rear bearing plate", auto="next to the one before")
    direction: Angle | None = key(
        "Direction of its follower or its second axis, anticlockwise from the right as seen from its front",
        auto="90 for a cam on a camshaft, else as it is drawn alone",
    )
    unused_file_keys: tuple[Text, ...] | None = key(
        "Keys of its file that only the whole machine has; linkcad lists them here, for the manifest", auto="none"
    )


class InterlockKeys(Table):
    """The demand that one mechanism's output keeps within limits, or stands still, while another mechanism moves."""

    while_moving: OwnName = key("Mechanism whose movement is protected", example="table")
    mechanism: OwnName = key("Mechanism that must keep clear", example="nozzle")
    at_most: NumberOrText | None = key(
        "Greatest position of that mechanism's output meanwhile, in mm or degrees", auto="it stands still", example=5
    )
    at_least: NumberOrText | None = key("Least position of its output meanwhile", auto="it stands still")
    margin: Annotated[float, Quantity("deg", 0, 90)] = key(
        "Least angle wanted at each end of the movement", default=5.0
    )

    def limits(self, unit: str) -> tuple[float | None, float | None]:
        """The least and the greatest position, in the unit of the output. Raises ValueError if one has another."""
        least, most = (None if each is None else to_number(each, unit) for each in (self.at_least, self.at_most))
        return least, most


class TimedMachineSpec(MachineSpec):
    """A machine of several mechanisms that one motor turns."""

    product = Message("Automatic machine")

    kind: Literal["machine"] = key("Kind of mechanism", default="machine")
    speed: Speed = key("Machine cycles in a minute", "n", default=30.0)
    mechanism: dict[str, MechanismKeys] = key("The mechanisms, each as a [mechanism.<name>] table")
    interlock: tuple[InterlockKeys, ...] = key("The interlocks, each as an [[interlock]] table", default=())
    camshaft_diameter: Size | None = key("Diameter of the camshafts", auto="from the loads")

    def spec_of(self, name: str) -> MachineSpec:
        """The spec of one mechanism, with the keys that it takes from the machine, whose main shaft has the gearmotor."""
        own = self.mechanism[name].model_extra or {}
        if tables := self._tables_for(name):
            own = own | {"part": own.get("part", {}) | tables}
        if carried := [each for each in self.attachment or () if self._carrier_of(each.part) == name]:
            more = (
                each.model_dump(exclude_unset=True) | {"part": each.part.removeprefix(f"{name}_")} for each in carried
            )
            own = own | {"attachment": [*own.get("attachment", ()), *more]}
        return _mechanism_spec(name, own, self.shared_keys, None).giving_up({*self.given_up, TradePart.GEARMOTOR})

    def _carrier_of(self, part: str) -> str | None:
        """The mechanism whose name starts that of a part."""
        return max((name for name in self.mechanism if part.startswith(f"{name}_")), key=len, default=None)

    def _tables_for(self, name: str) -> dict[str, object]:
        """The [part] tables at the top whose names start with that of a mechanism, by the names that it has for them."""
        return {
            part.removeprefix(f"{name}_"): keys.model_dump(exclude_unset=True)
            for part, keys in (self.part or {}).items()
            if part.startswith(f"{name}_")
        }

    @property
    def part_tables(self) -> list[str]:
        own = ((name, (keys.model_extra or {}).get("part", ())) for name, keys in self.mechanism.items())
        return [*super().part_tables, *(f"{name}_{part}" for name, tables in own for part in tables)]

    @property
    def shared_keys(self) -> dict[str, object]:
        """The keys that the mechanisms take from the machine. All laser-cut parts come from one sheet."""
        shared = self.model_dump(include={*INHERITED, *IMPOSED}, exclude_unset=True, exclude_none=True)
        return shared | ({"sheet_thickness": self.making.sheet} if self.making.sheet else {})

    def overrides_for(self, name: str, own: Overrides) -> dict[str, object]:
        """Overrides of one mechanism's keys, as overrides of the machine's. A key from the top of the file is changed there."""
        present = self.mechanism[name].model_extra or {} if name in self.mechanism else {}
        at_the_top = {each for each in INHERITED if self.given(each) and each not in present}
        return {each if each in (*MACHINE_WIDE, *at_the_top) else f"mechanism.{name}.{each}": own[each] for each in own}

    def notes(self) -> Iterator[InputNote]:
        yield from super().notes()
        for name, keys in self.mechanism.items():
            for unused in keys.unused_file_keys or ():
                message = Message("{} in the file of {} has no effect: the whole machine has that key.", unused, name)
                yield InputNote(f"mechanism.{name}.{unused}", message)

    @model_validator(mode="wrap")
    @classmethod
    def _read_mechanisms(cls, data: object, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo) -> Self:
        """Validate each mechanism as its own kind, and keep its keys as that reads them, so that no file is needed again."""
        if not isinstance(data, dict) or not isinstance(tables := data.get("mechanism"), dict):
            return handler(data)
        if not 0 < len(tables) <= MOST_MECHANISMS:
            raise ValueError(f"mechanism: a machine has 1 to {MOST_MECHANISMS} mechanisms, and this has {len(tables)}.")
        shared, folder = (
            handler(data | {"mechanism": {}, "interlock": ()}).shared_keys,
            (info.context or {}).get("folder"),
        )
        return handler(data | {"mechanism": {name: _read(name, keys, shared, folder) for name, keys in tables.items()}})

    @model_validator(mode="after")
    def _keys_suit_machine(self) -> Self:
        of_an_output = "tolerance_budget", "max_output_error", "force", "output_stiffness", "settling_band"
        self.forbid("for a whole machine, since each mechanism has its own", *of_an_output)
        self.forbid("for a machine, where it follows from each mechanism's axis and direction", "gravity")
        if not self.mounted:
            self.forbid('with scope = "parts"', "camshaft_diameter")
        if self.camshaft_diameter and self.camshaft_diameter not in CAMSHAFT_DIAMETERS:
            sizes = ", ".join(map(str, CAMSHAFT_DIAMETERS))
            nearest_size = min(CAMSHAFT_DIAMETERS, key=lambda size: abs(size - (self.camshaft_diameter or 0)))
            cause = f"camshaft_diameter = {self.camshaft_diameter:g}: it must be one of {sizes} mm."
            raise Conflict(cause, {"camshaft_diameter": nearest_size})
        if taken := {MAIN, self.auxiliary or MAIN} & self.mechanism.keys():
            raise ValueError(f"mechanism.{min(taken)}: the machine itself uses that name. Give the mechanism another.")
        for name, keys in self.mechanism.items():
            if self.auxiliary and keys.shaft == self.auxiliary:
                raise ValueError(
                    f'mechanism.{name}.shaft = "{keys.shaft}": the machine itself uses that name. Give the shaft another.'
                )
        for number, each in enumerate((self.mechanism and self.attachment) or (), 1):
            if not self._carrier_of(each.part):
                raise ValueError(
                    f'attachment.{number}.part = "{each.part}": it must start with the name of its mechanism, '
                    f'as in "{next(iter(self.mechanism))}_{each.part}".'
                )
        if twice := next((name for name in self.part_tables if self.part_tables.count(name) > 1), None):
            raise ValueError(f"part.{twice}: its mechanism has a table for the same part. Keep one.")
        for number, interlock in enumerate(self.interlock, 1):
            self._require_mechanisms(number, interlock)
        return self

    def _require_mechanisms(self, number: int, interlock: InterlockKeys) -> None:
        for field, name in (("while_moving", interlock.while_moving), ("mechanism", interlock.mechanism)):
            if name not in self.mechanism:
                guess = nearest(name, self.mechanism)
                hint = f"Did you mean '{guess}'?" if guess else f"There are {', '.join(self.mechanism)}."
                raise ValueError(f"interlock.{number}.{field} = {toml_value(name)}: no such mechanism. {hint}")
        if interlock.while_moving == interlock.mechanism:
            raise ValueError(
                f"interlock.{number}: it names {interlock.mechanism} twice. An interlock is between two mechanisms."
            )


def in_mechanism(name: str, error: LinkcadError, hints: tuple[Overrides, ...] = ()) -> LinkcadError:
    """The same error with the mechanism's name at the start of each line, and with hints for the whole machine."""
    return type(error)("\n".join(f"mechanism.{name}: {line}" for line in error.cause.splitlines()), hints=hints)


def _mechanism_spec(
    name: str, own: Mapping[str, object], shared: Mapping[str, object], folder: Path | None
) -> MachineSpec:
    spec = spec_from({"name": name, **shared, **own}, None, folder)
    if not isinstance(spec, MachineSpec):
        raise SpecError(f'kind = "{spec.kind}": it is a single part with no motion, so it cannot be a mechanism.')
    return spec


def _read(name: str, keys: object, shared: Mapping[str, object], folder: Path | None) -> dict[str, object]:
    """One mechanism's table, with the keys of its kind as that has read them. An error names the mechanism."""
    try:
        if not OWN_NAME.fullmatch(name):
            raise SpecError("its name must have up to 24 letters, digits and underscores, and start with a letter.")
        if not isinstance(keys, dict):
            raise SpecError(f"it must be a table, which starts with the line [mechanism.{name}].")
        if normalise_choice(str(keys.get("kind"))) == "machine":
            raise SpecError("a machine cannot be a mechanism of another. List its mechanisms here.")
        if "gravity" in keys:
            raise SpecError("gravity: in a machine it follows from axis and direction. Leave it out.")
        if misplaced := [each for each in MACHINE_WIDE if each in keys]:
            raise SpecError(f"{', '.join(misplaced)}: only the whole machine has this. Move it to the top of the file.")
        placing = {each: value for each, value in keys.items() if each in MechanismKeys.model_fields}
        validate(MechanismKeys, placing)
        own = {each: value for each, value in keys.items() if each not in placing}
        try:
            spec = _mechanism_spec(name, own, shared, folder)
        except SpecError as error:
            raise _with_placing_keys(error, own) from None
    except SpecError as error:
        hints = (
            {each if each in MACHINE_WIDE else f"mechanism.{name}.{each}": hint[each] for each in hint}
            for hint in error.hints
        )
        raise in_mechanism(name, error, tuple(hints)) from None
    read = spec.model_dump(
        mode="json", exclude_unset=True, exclude_none=True, exclude={"name", *shared.keys() - own.keys()}
    )
    return {"kind": spec.kind, **read, **placing}


def _with_placing_keys(error: SpecError, own: Mapping[str, object]) -> SpecError:
    """The error of a mechanism's own kind, with a guess added for a misspelt key of its place, which that kind cannot know."""
    placing = [each for each in MechanismKeys.model_fields if each != UNUSED_FILE_KEYS]
    for typed in own:
        if f"{typed}: unknown key" in error.cause and (guess := nearest(typed, placing)):
            return SpecError(f"{error.cause} In a machine there is also '{guess}'.", hints=error.hints)
    return error


SPEC = TimedMachineSpec
