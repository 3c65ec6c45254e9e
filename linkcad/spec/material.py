"""The material of the working parts: a name, or a `[material]` table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Self

from pydantic import BeforeValidator, SerializeAsAny, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from linkcad.messages.text import Verbatim
from linkcad.spec.fields import Conflict, Quantity, Table, Text, key, read_material, toml_value
from linkcad.standards.hardness import MACHINABLE, read_hardness
from linkcad.standards.materials import LEAST_METAL_MODULUS, MATERIALS, Material
from linkcad.standards.sliding import SOFT_METAL, WEAKEST_PLASTIC, SlidingLimits, softening_plastic
from linkcad.standards.washdown import AUSTENITIC, HARDENABLE

HardnessText = Annotated[str, BeforeValidator(lambda value: str(read_hardness(str(value))))]
# The stainless steel that comes nearest to each steel that is harder than the usual ones.
_AS_HARD = {"42CrMo4": "X46Cr13", "16MnCr5": "AISI 440B", "100Cr6": "AISI 440B"}


class OwnMaterial(Table):
    """A material that is given by its properties instead of a name."""

    name: Text = key("Name on the sheets and in the bill", default="own material")
    density: Annotated[float, Quantity("kg/m³", 50, 25_000)] = key("Density", "ρ", example=1240)
    modulus: Annotated[float, Quantity("MPa", 50, 1e6)] = key("Young's modulus", "E", example=3500)
    yield_strength: Annotated[float, Quantity("MPa", 1, 5000)] = key(
        "Yield strength, or tensile strength if it is brittle", "Re", example=35
    )
    hardness: HardnessText | None = key(
        "Hardness of a metal's working faces, in HRC, HB or HV; over 350 HB, they are hardened after machining",
        auto="not hardened",
        example="55...58 HRC",
    )
    stainless: bool | None = key("Whether the metal is a stainless steel", auto="it is not")
    max_temperature: Annotated[float, Quantity("°C", 30, 400)] | None = key(
        "Temperature that the material bears for long",
        auto=f"{SOFT_METAL.temperature:g} for a metal, or {WEAKEST_PLASTIC.temperature:g}",
    )
    max_pv: Annotated[float, Quantity("MPa·m/s", 0.001, 100)] | None = key(
        "Greatest pressure times sliding speed, on steel",
        auto=f"{SOFT_METAL.pv:g} for a metal, or from max_temperature",
    )
    max_sliding_speed: Annotated[float, Quantity("m/s", 0.01, 100)] | None = key(
        "Greatest sliding speed, on steel", auto=f"{SOFT_METAL.speed:g} for a metal, or {WEAKEST_PLASTIC.speed:g}"
    )

    @property
    def sliding(self) -> SlidingLimits:
        """The limits of sliding. Those that are left out are of a soft metal, or of the weakest plastic."""
        usual = SOFT_METAL
        if self.modulus < LEAST_METAL_MODULUS:
            usual = softening_plastic(self.max_temperature or WEAKEST_PLASTIC.temperature)
        limits = {"temperature": self.max_temperature, "pv": self.max_pv, "speed": self.max_sliding_speed}
        given = {name: value for name, value in limits.items() if value}
        return replace(usual, **given) if given else usual

    @model_validator(mode="after")
    def _keys_suit_metal(self) -> Self:
        if self.modulus < LEAST_METAL_MODULUS:
            self.forbid("for a plastic", "hardness", "stainless")
        return self

    def to_material(self) -> Material:
        hardened = self.hardness if self.hardness and read_hardness(self.hardness).vickers > MACHINABLE else ""
        delivered = self.hardness if self.hardness and not hardened else ""
        return Material(
            name=self.name,
            gost=self.name,
            density=self.density,
            modulus=self.modulus,
            yield_strengths=((math.inf, self.yield_strength),),
            condition=Verbatim(delivered) if delivered else None,
            hardening=hardened,
            delivered_hardness=delivered,
            sliding=self.sliding,
            washable=bool(self.stainless) or self.modulus < LEAST_METAL_MODULUS,
        )


def material_of(value: str | OwnMaterial) -> Material:
    """The material that a key names, or that its table describes."""
    return value.to_material() if isinstance(value, OwnMaterial) else MATERIALS[value]


def washdown_default(name: str) -> str:
    """The material that the key of this name has for washdown. Only the working parts are hardened."""
    return (HARDENABLE if name == "material" else AUSTENITIC).name


def require_washable(materials: Mapping[str, str | OwnMaterial]) -> None:
    """Refuse all these keys whose material is neither stainless nor plastic, with one that is for each."""
    lines, hint = [], dict[str, object]()
    for name, value in materials.items():
        if material_of(value).washable:
            continue
        if isinstance(value, OwnMaterial):
            hint[name] = washdown_default(name)
            lines.append(
                f"{name}: washdown needs stainless steel or plastic. If it is stainless, add stainless = true."
            )
        else:
            hint[name] = _AS_HARD.get(value, washdown_default(name)) if name == "material" else washdown_default(name)
            lines.append(
                f"{name} = {toml_value(value)}: washdown needs stainless steel or plastic. Use {hint[name]}, or leave it out."
            )
    if lines:
        raise Conflict("\n".join(lines), hint)


def _read(value: object, handler: ValidatorFunctionWrapHandler) -> object:
    if isinstance(value, dict | OwnMaterial):
        return OwnMaterial.model_validate(value)
    try:
        return read_material(value)
    except ValueError as error:
        raise ValueError(f"{error}, or a [material] table with density, modulus and yield_strength") from None


WorkingMaterial = Annotated[SerializeAsAny[str | OwnMaterial], WrapValidator(_read, str | int | OwnMaterial)]
