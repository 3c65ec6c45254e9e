"""The base classes of all specs."""

from typing import Annotated

from linkcad.spec.drawing import DrawingKeys
from linkcad.spec.fields import MaterialName, Quantity, Ratio, Size, Speed, Table, Text, key


class Spec(Table):
    """The keys that every kind of mechanism has."""

    kind: str = key("Kind of mechanism")
    name: Text | None = key("Name of the design and of its output folder", auto="the file's name")
    material: MaterialName = key("Material of the working parts", default="C45")
    drawing: DrawingKeys | None = key("Settings of the drawings, as a [drawing] table", auto="ISO sheets in English")

    @property
    def title(self) -> str:
        return self.name or self.kind


class MachineSpec(Spec):
    """The keys of every kind that has a frame and a turning input shaft."""

    speed: Speed = key("Speed of the input shaft", "n", default=30.0)
    frame_material: MaterialName = key("Material of frames, housings and spacers", default="S235")
    frame_thickness: Size | None = key("Thickness of the frame plates", auto="from the shafts")
    bearing_life: Annotated[float, Quantity("h", 1, 1e6)] = key("Life wanted of the bearings", "L10h", default=20_000.0)
    tolerance_budget: Ratio | None = key("What tolerances may add to the error, in its unit", auto="by kind")
