"""The keys of `kind = "indexer"`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from linkcad.kinds.indexer.turret_keys import LEAST_DWELL, ROLLER_COUNTS, IndexAngle, TurretKeys
from linkcad.messages.text import Message
from linkcad.spec.fields import Bore, Conflict, Inertia, Quantity, Size, Torque, key
from linkcad.spec.output import BasePlateSpec

_FEWEST_USUAL = 6  # Four rollers leave a gap in which none drives.
_TWICE_A_TURN = 6, 8  # With one index in a turn, these stops would take 12 and 16 rollers.


def indexes_of(stops: int, rollers: int) -> int:
    """The number of indexes in a turn of the input. Each plate must meet its own rollers again after a turn."""
    return 2 if rollers // stops % 2 else 1


class IndexerSpec(TurretKeys, BasePlateSpec):
    """A parallel cam indexer: two plate cams that hold a turret of rollers without play, and turn it by steps."""

    product = Message("Cam indexer")

    kind: Literal["indexer"] = key("Kind of mechanism", default="indexer")
    stops: Annotated[int, Quantity("", 1, 8, whole=True)] = key("Stops in one turn of the turret", "n", example=4)
    center_distance: Size = key("Distance between the axes", "A", example=120)
    motion_angle: IndexAngle | None = key(
        "Input angle of one index", "β", auto="180°; 120° for 6 and 8 stops, 240° for 2 and 300° for 1", example=150
    )
    inertia: Inertia = key("Inertia that the turret turns", "J", default=0.0)
    load_torque: Torque = key("Torque against the turret while it moves", default=0.0)
    width: Size | None = key("Width of the working face", auto="0.6 roller diameters")
    cam_bore: Bore | None = key("Bore of the cam", auto="from the size")
    turret_bore: Bore | None = key("Bore of the turret", auto="from the size")

    @property
    def reversible(self) -> bool:
        """Each smooth law is the same backwards."""
        return not self.auxiliary

    @property
    def roller_counts(self) -> list[int]:
        """The numbers of rollers to choose from, which all give the same number of indexes in a turn."""
        if self.turret_rollers:
            return [self.turret_rollers]
        twice = self.stops in _TWICE_A_TURN and (self.motion_angle or 0) <= 180 - LEAST_DWELL
        counts = (count for count in ROLLER_COUNTS if count % self.stops == 0 and count >= _FEWEST_USUAL)
        return [count for count in counts if indexes_of(self.stops, count) == 1 + twice][:3]

    @property
    def indexes(self) -> int:
        """The number of indexes in a turn of the input."""
        return indexes_of(self.stops, self.roller_counts[0])

    @property
    def index_angle(self) -> float:
        """The input angle of one index, in degrees."""
        return self.motion_angle or (120.0 if self.indexes == 2 else {1: 300.0, 2: 240.0}.get(self.stops, 180.0))

    @property
    def pressure_limit(self) -> float:
        """The greatest working pressure angle that is allowed, in degrees. No turret for one stop gets under 60°."""
        return self.max_pressure_angle or (68.0 if self.stops == 1 else 57.0)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.process != "machined":
            raise Conflict(
                f'process = "{self.process}": a preload needs machined cams. Leave out process, or use kind = "geneva".',
                self.as_machined,
            )
        if self.turret_rollers and (self.turret_rollers % 2 or self.turret_rollers % self.stops):
            counts = ", ".join(str(count) for count in ROLLER_COUNTS if count % self.stops == 0)
            raise Conflict(
                f"turret_rollers = {self.turret_rollers}: half of them run on each cam, and each index passes a whole "
                f"number. For {self.stops} stops, that leaves {counts}.",
                {"turret_rollers": None},
            )
        if self.index_angle > (most := 360 / self.indexes - LEAST_DWELL):
            raise Conflict(
                f"motion_angle = {self.index_angle:g}: with {self.turret_rollers} rollers the turret indexes twice in a "
                f"turn of the input, so it would hardly rest. Use at most {most:g}°.",
                {"motion_angle": None},
            )
        if self.turret_radius and self.turret_radius >= self.center_distance:
            cause = f"turret_radius = {self.turret_radius:g}: the rollers would reach past the cams' axis."
            raise Conflict(f"{cause} It is usually 0.35 to 0.5 of center_distance.", {"turret_radius": None})
        return self


SPEC = IndexerSpec
