"""The keys of `kind = "gear-lever"`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from linkcad.messages.text import Message
from linkcad.spec.base import CarrierSpec
from linkcad.spec.fields import Arc, Bore, Inertia, Quantity, Size, Torque, key
from linkcad.spec.output import BasePlateSpec

MOST_RING_TEETH = 1000


class GearLeverSpec(BasePlateSpec, CarrierSpec):
    """A geared linkage with dwells, in which a pin on a planet gear drives a slotted link."""

    product = Message("Gear-lever drive")
    plate_keys = ("face_width",)

    kind: Literal["gear-lever"] = key("Kind of mechanism", default="gear-lever")
    stops: Annotated[int, Quantity("", 3, 50, whole=True)] = key("Stops in a turn", "n", example=4)
    pin_ratio: Annotated[float, Quantity("", 0.5, 10)] | None = key(
        "Pin's distance from the planet's centre, in pitch radii", "k", auto="from dwell_angle", example=1.2
    )
    dwell_angle: Arc | None = key("Carrier angle of a dwell", auto="from pin_ratio")
    module: Annotated[float, Quantity("mm", 0.3, 50)] | None = key("Module", "m", auto="the least that fits and lasts")
    planet_teeth: Annotated[int, Quantity("", 7, 150, whole=True)] = key("Teeth of the planet", "z1", default=24)
    profile_shift: Annotated[float, Quantity("", -1, 1.5)] | None = key(
        "Profile shift of both gears", "x", auto="the least that avoids interference"
    )
    backlash: Annotated[float, Quantity("mm", 0.01, 5)] | None = key(
        "Backlash on the pitch circle", "j", auto="what ordinary tolerances need"
    )
    face_width: Size | None = key("Width of the gears", "b", auto="10 m")
    inertia: Inertia = key("Inertia of the output", "J", default=0.0)
    load_torque: Torque = key("Steady torque against the output", default=0.0)
    pin_diameter: Size | None = key("Diameter of the block's pin", auto="from the size and the load")
    planet_bore: Bore | None = key("Bore of the planet and its arm", auto="0.4 pitch radii")
    shaft_diameter: Bore | None = key("Shaft diameter at the slotted link and the carrier", auto="from the size")
    input_bore: Bore | None = key(
        "Shaft diameter at the carrier, if it differs from that at the slotted link",
        auto="as the link's, or what the load needs",
    )

    @property
    def reversible(self) -> bool:
        """The motion is symmetric about the middle of a stop. A steady torque and a balancer suit one direction."""
        return not (self.load_torque or self.auxiliary)

    @model_validator(mode="after")
    def _one_of_ratio_and_dwell(self) -> Self:
        if self.dwell_angle is None:
            self.require("unless dwell_angle is given", "pin_ratio")
        elif self.pin_ratio is not None:
            self.forbid("with pin_ratio, which fixes it", "dwell_angle")
        if self.stops * self.planet_teeth > MOST_RING_TEETH:
            raise ValueError(
                f"planet_teeth = {self.planet_teeth}: the ring would have more than the limit of {MOST_RING_TEETH} "
                f"teeth. Use {MOST_RING_TEETH // self.stops} or fewer."
            )
        return self


SPEC = GearLeverSpec
