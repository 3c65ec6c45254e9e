"""The `[[attachment]]` tables: the owner's tool or table, fixed to a moving part."""

import re
from typing import Annotated, Self

from pydantic import BeforeValidator, FiniteFloat, model_validator

from linkcad.spec.fields import Angle, Length, Quantity, Size, Table, Text, key, normalise_key
from linkcad.spec.outlines import Corners, Point
from linkcad.spec.part import Side

OWN_NAME = re.compile(r"[^\W\d_]\w{0,23}")


def _read_name(value: object) -> str:
    """A name that the user gives, which becomes part of the names of parts and files."""
    if not isinstance(value, str) or not OWN_NAME.fullmatch(name := normalise_key(value)):
        raise ValueError("it must be a name of up to 24 letters, digits and underscores that starts with a letter")
    return name


def _sizes(form: str, count: int) -> BeforeValidator:
    def read(value: object) -> object:
        if not isinstance(value, list | tuple) or len(value) != count:
            raise ValueError(f"it must be {form}")
        return value

    return BeforeValidator(read)


OwnName = Annotated[str, BeforeValidator(_read_name)]
PartName = Annotated[Text, BeforeValidator(lambda value: normalise_key(value) if isinstance(value, str) else value)]


class EnvelopeLayer(Table):
    """One prism of the envelope of a STEP file."""

    bottom: FiniteFloat = key("Height of its lower face")
    top: FiniteFloat = key("Height of its upper face")
    outline: Corners = key("Its outline")
    holes: tuple[Corners, ...] = key("The outlines of its holes", default=())


class Envelope(Table):
    """The solids of a STEP file, as prisms that enclose them and as the mass properties of unit mass."""

    layers: tuple[EnvelopeLayer, ...] = key("The prisms, from the lowest up")
    centre: tuple[FiniteFloat, FiniteFloat, FiniteFloat] = key("Centre of mass")
    polar: FiniteFloat = key("Mean square distance from the z axis, in mm²")
    products: tuple[FiniteFloat, FiniteFloat] = key("Means of x z and of y z, in mm²")


class AttachmentKeys(Table):
    """A tool, a table or any other body of the owner's that a moving part carries."""

    name: OwnName = key("Its name in the assembly and the lists", example="table")
    part: PartName = key("Moving part that it is fixed to", example="cross")
    mass: Annotated[float, Quantity("kg", 0.0001, 10_000)] = key("Its mass", example=2.5)
    box: Annotated[tuple[Size, Size, Size], _sizes("[length, width, height]", 3)] | None = key(
        "Length, width and height of a box", auto="none", example=[60, 40, 20]
    )
    disc: Annotated[tuple[Size, Size], _sizes("[diameter, thickness]", 2)] | None = key(
        "Diameter and thickness of a disc", auto="none", example=[300, 10]
    )
    outline: Corners | None = key("Path of a DXF file with one closed contour, or its corners", auto="none")
    thickness: Size | None = key("Thickness of that outline", auto="required for it", example=8)
    step: Envelope | None = key("Path of a STEP file", auto="none", example="gripper.step")
    bore: Size | None = key("Diameter of a hole at its origin, for a shaft or a spigot", auto="none", example=20)
    at: Point = key(
        "Place of its middle, or of its file's origin, as [x, y] in the part's cut file", default=(0.0, 0.0)
    )
    angle: Angle = key("Turn about that place, anticlockwise", default=0.0)
    side: Side = key("Face of the part that it lies on", default="front")
    gap: Length = key("Distance from that face, for spacers of your own", default=0.0)

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if len(shapes := [name for name in ("box", "disc", "outline", "step") if getattr(self, name)]) != 1:
            raise ValueError("give one of box, disc, outline and step.")
        if self.outline:
            self.require("with outline", "thickness")
        else:
            self.forbid(f"with {shapes[0]}", "thickness")
        if self.step:
            self.forbid("with step, whose own holes count", "bore")
        if self.step and not (self.step.layers and all(each.bottom < each.top for each in self.step.layers)):
            raise ValueError("step: its layers enclose nothing. Give the path of the STEP file again.")
        return self
