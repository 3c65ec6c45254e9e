"""The keys of `kind = "sprocket"`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from linkcad.messages.text import Message
from linkcad.spec.base import Spec
from linkcad.spec.chain import ChainKeys, ToothCount
from linkcad.spec.fields import Bore, Length, Quantity, Size, key
from linkcad.spec.part import HubKeys
from linkcad.standards.processes import SHEET_THICKNESSES

FEWEST_DOUBLE_CUT = 15  # With fewer, a roller catches on the tooth as it leaves.
TOOTH_TO_CHAIN = 0.9  # tooth width over the chain's inner width, so that the teeth run free


class SprocketSpec(ChainKeys, Spec):
    """A sprocket for a roller chain, with a hub or as a plate wheel."""

    product = Message("Chain sprocket")
    plate_keys = ("tooth_width",)

    kind: Literal["sprocket"] = key("Kind of mechanism", default="sprocket")
    teeth: ToothCount = key("Number of teeth", "z", example=17)
    bore: Bore | None = key("Bore diameter", auto="scaled with the sprocket")
    keyway: bool = key("Whether the bore has a keyway; with a bolt_circle, only if this is given", default=True)
    hub_diameter: Length | None = key("Hub diameter; 0 for a plate wheel", auto="from the bore")
    hub_length: Size | None = key("Length of the hub, through the bore", auto="from the bore")
    keyway_width: Size | None = key("Keyway width", "b", auto="DIN 6885-1, or ANSI B17.1 for a bore in inches")
    keyway_depth: Annotated[float, Quantity("mm", 0.2, 50)] | None = key(
        "Keyway depth in the hub, past the bore at the keyway's middle", "t2", auto="as the standard has it"
    )
    tooth_width: Size | None = key("Tooth width", "bf", auto="by the chain")
    set_screws: Annotated[int, Quantity("", 0, 2, whole=True)] = key(
        "Set screws: one over the key, and one at 90°", default=0
    )
    taper_bush: bool = key("Whether it is a stock sprocket on a taper bush", default=False)
    bolt_circle: Size | None = key(
        "Diameter of a circle of bolt holes; it makes a plate wheel", auto="none", example=100
    )
    bolt_count: Annotated[int, Quantity("", 2, 36, whole=True)] | None = key(
        "Number of bolt holes", auto="required for it", example=4
    )
    bolt_hole: Size | None = key("Diameter of the bolt holes", auto="required for it", example=8.5)

    @property
    def owners_hub(self) -> HubKeys | None:
        """The hub of the [part.sprocket] table."""
        return keys.hub if (keys := (self.part or {}).get("sprocket")) else None

    @property
    def plate_wheel(self) -> bool:
        """Whether the sprocket has no hub. A laser-cut one has a hub only if the spec asks for it."""
        hubless = self.process == "laser" and not (self.hub_diameter or self.hub_length)
        return self.hub_diameter == 0 or self.bolt_circle is not None or hubless

    @property
    def usual_sheet(self) -> float:
        """The default sheet thickness, in mm.

        Unless tooth_width is given, it is the thickest that runs free in the chain.
        """
        widest = self.roller_chain.tooth_width or TOOTH_TO_CHAIN * self.roller_chain.inner_width
        return (
            super().usual_sheet
            if self.tooth_width
            else max(size for size in SHEET_THICKNESSES if size <= max(1, widest))
        )

    @property
    def keyed(self) -> bool:
        """Whether the bore has a keyway. A bolted-on wheel has one only if the spec asks for it."""
        if (hub := self.owners_hub) and (hub.keyway_keys or hub.taper_bush or hub.bearing_seat or hub.flange):
            return bool(hub.keyway_keys)
        asked = any(map(self.given, ("keyway", "keyway_width", "keyway_depth")))
        return self.keyway and (asked or self.bolt_circle is None)

    @model_validator(mode="after")
    def _keys_suit_wheel(self) -> Self:
        chain = self.roller_chain
        if self.owners_hub:
            own = "hub_diameter", "hub_length", "keyway_width", "keyway_depth", "set_screws", "taper_bush"
            self.forbid("with part.sprocket.hub, which has keys for the same", *own)
            if self.keyed != self.keyway:
                self.forbid("with this part.sprocket.hub", "keyway")
        if self.taper_bush:
            if self.process != "machined":
                self.forbid(f'with process = "{self.process}"', "taper_bush")
            if not self.keyway:
                self.forbid("with taper_bush, which has a keyway", "keyway")
            of_hub = "hub_diameter", "hub_length", "keyway_width", "keyway_depth", "bolt_circle"
            self.forbid("with taper_bush, as nothing is machined", *of_hub, *["set_screws"] * bool(self.set_screws))
        if not self.keyway:
            self.forbid("with keyway = false", "keyway_width", "keyway_depth")
        if self.bolt_circle is None:
            self.forbid("without bolt_circle", "bolt_count", "bolt_hole")
        else:
            self.require("with bolt_circle", "bolt_count", "bolt_hole")
            if self.hub_diameter:
                self.forbid("with bolt_circle, which is for a plate wheel", "hub_diameter")
        if self.process == "laser" and self.set_screws:
            self.forbid('with process = "laser", as a thread would split the layers', "set_screws")
        if self.process == "laser" and chain.strands > 1:
            raise ValueError(
                'process = "laser": whole sheets do not give the distance between strands. Use one strand.'
            )
        if self.plate_wheel and self.set_screws:
            self.forbid("on a plate wheel, which has no hub", "set_screws")
        if self.tooth_width and self.tooth_width >= chain.inner_width:
            raise ValueError(
                f"tooth_width = {self.tooth_width:g}: the chain is only {chain.inner_width:g} mm wide inside."
            )
        if chain.double_cut and self.teeth < FEWEST_DOUBLE_CUT:
            raise ValueError(
                f"teeth = {self.teeth}: each link of {chain.name} spans two, so use {FEWEST_DOUBLE_CUT} or more."
            )
        return self


SPEC = SprocketSpec
