"""The keys of an indexer's law, turret and rollers, which a conveyor with an indexer has too."""

from typing import Annotated

from linkcad.spec.fields import AcuteAngle, Preload, Quantity, RollerSize, Size, Table, key
from linkcad.spec.laws import SmoothLaw

ROLLER_COUNTS = range(4, 17, 2)
LEAST_DWELL = 10.0  # degrees of the input
IndexAngle = Annotated[float, Quantity("deg", 30, 360 - LEAST_DWELL)]


class TurretKeys(Table):
    """The keys that choose an indexer's law, turret and rollers."""

    law: SmoothLaw = key("Motion law of an index", default="modified-sine")
    turret_rollers: Annotated[int, Quantity("", ROLLER_COUNTS[0], ROLLER_COUNTS[-1], whole=True)] | None = key(
        "Number of rollers on the turret", "Z", auto="for the pressure angle", example=8
    )
    turret_radius: Size | None = key("Radius of the circle of rollers", "R", auto="for the pressure angle", example=54)
    roller_diameter: RollerSize | None = key("Roller diameter", auto="from the size")
    max_pressure_angle: AcuteAngle | None = key(
        "Greatest working pressure angle", "α", auto="57°; 68° for 1 stop", example=50
    )
    preload: Preload = key("Least interference of each roller on its cam", default=0.01)
