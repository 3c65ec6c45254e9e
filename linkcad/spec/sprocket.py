"""The keys of `kind = "sprocket"`."""

from typing import Annotated, Literal

from linkcad.spec.base import Spec
from linkcad.spec.chain import ChainKeys
from linkcad.spec.fields import Length, Quantity, Size, key

Teeth = Annotated[int, Quantity("", 7, 300, whole=True)]


class SprocketSpec(ChainKeys, Spec):
    kind: Literal["sprocket"] = key("Kind of mechanism", default="sprocket")
    teeth: Teeth = key("Number of teeth", "z", example=17)
    bore: Size | None = key("Bore diameter", auto="scaled with the sprocket")
    keyway: bool = key("Whether the bore has a keyway", default=True)
    hub_diameter: Length | None = key("Hub diameter; 0 for a plate wheel", auto="from the bore")
    hub_length: Size | None = key("Length through the bore", auto="from the bore")


SPEC = SprocketSpec
