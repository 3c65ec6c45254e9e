"""The tables that give a cam's motion: its `[[segment]]` tables, or the radii of a `[lobe]`."""

import re
from typing import Annotated, Self

from pydantic import model_validator

from linkcad.spec.fields import Arc, Quantity, Size, Table, key, normalise_choice
from linkcad.spec.force import NumberOrText
from linkcad.spec.laws import SegmentLaw
from linkcad.spec.units import to_number

END_KEYS = "start_speed", "end_speed", "start_acceleration", "end_acceleration"
_PER_DEGREE = re.compile(r"(.*?)\s*/\s*(?:deg|°|град)\s*(\^?2|²)?")
_REST = re.compile(r"(the-)?(rest|remainder)|remaining|остаток|остальное|решта|залишок")


class CamSegment(Table):
    """One segment of the follower's motion: a rise, a dwell or a fall."""

    law: SegmentLaw = key("Motion law", example="cycloidal")
    angle: Arc = key(
        'Cam angle that the segment takes; one segment may have "rest", for what the others leave', example=120
    )
    lift: Annotated[float, Quantity("", -10_000, 10_000)] = key(
        "Rise, or fall if negative: mm, or degrees of a swinging arm", default=0.0
    )
    blend: Annotated[float, Quantity("deg", 0, 180)] = key(
        "Cam angle at each end of a constant-velocity segment in which the speed changes evenly", default=0.0
    )
    skew: Annotated[float, Quantity("", 0.1, 0.9)] = key(
        "Share of the segment after which its acceleration turns to deceleration", default=0.5
    )
    start_speed: NumberOrText | None = key(
        "Speed at the start of a polynomial segment, in mm/s or deg/s", auto="its neighbour's", example=300
    )
    end_speed: NumberOrText | None = key("Speed at its end", auto="its neighbour's", example=300)
    start_acceleration: NumberOrText | None = key(
        "Acceleration at its start, in mm/s² or deg/s²", auto="its neighbour's"
    )
    end_acceleration: NumberOrText | None = key("Acceleration at its end", auto="its neighbour's")

    def end_rate(self, end: str, order: int, unit: str, speed: float) -> float | None:
        """The given derivative of the lift by the cam angle in degrees, at the "start" or the "end"; None if it is open.

        The lift has the `unit` mm or deg, and the cam turns at `speed` rev/min. Raises ValueError for a wrong unit.
        """
        value, power = getattr(self, f"{end}_{('speed', 'acceleration')[order - 1]}"), "²" * (order - 1)
        if value is None:
            return None
        if (match := _PER_DEGREE.fullmatch(str(value).strip())) and bool(match[2]) == (order == 2):
            return to_number(match[1], unit)
        return to_number(value, f"{unit}/s{power}") / (6 * speed) ** order

    @model_validator(mode="after")
    def _lift_suits_law(self) -> Self:
        if self.blend and self.law != "constant-velocity":
            raise ValueError(f'blend: not used with law = "{self.law}". Leave it out.')
        if self.blend > self.angle / 2:
            raise ValueError(f"blend = {self.blend:g}: the two blends overlap. Use at most {self.angle / 2:g}°.")
        if self.law == "dwell" and self.lift:
            raise ValueError(f'lift = {self.lift:g} in a dwell. Leave it out, or use law = "cycloidal".')
        if self.law != "polynomial":
            self.forbid(f'with law = "{self.law}". Only a polynomial takes it', *END_KEYS)
        if self.skew != 0.5 and self.law in ("dwell", "constant-velocity", "polynomial"):
            self.forbid(f'with law = "{self.law}"', "skew")
        if self.law not in ("dwell", "polynomial") and not self.lift:
            raise ValueError(f'law = "{self.law}" needs a lift, such as lift = 20. For no motion, use law = "dwell".')
        return self


def with_rest(segments: list[object]) -> list[object]:
    """Replace the angle "rest" of a segment by what the others leave of the turn."""
    rows = {n: row for n, row in enumerate(segments) if isinstance(row, dict) and "angle" in row}
    rests = [n for n, row in rows.items() if _REST.fullmatch(normalise_choice(str(row["angle"])))]
    if not rests:
        return segments
    where = ", ".join(f"segment.{n + 1}.angle" for n in rests)
    if len(rests) > 1:
        raise ValueError(f'{where}: only one segment can take the "rest" of the turn. Give the others their angles.')
    try:
        left = round(360 - sum(to_number(row["angle"], "deg") for n, row in rows.items() if n not in rests), 9)
    except ValueError:
        left = 360  # The segment whose angle is no number reports that.
    if left <= 0:
        raise ValueError(f'{where} = "rest": the other segments take {360 - left:.10g}°, and leave none. Shorten them.')
    return [rows[n] | {"angle": left} if n in rests else row for n, row in enumerate(segments)]


class LobeKeys(Table):
    """A cam whose lobe is made of circular arcs, or of arcs and straight tangents, on its `base_radius`."""

    lift: Size = key("Height of the nose over the base circle", example=20)
    nose_radius: Size = key("Radius of the nose", example=10)
    flank_radius: Size | None = key("Radius of the flanks of a circular-arc cam", auto="straight, for a tangent cam")
    dwell: Annotated[float, Quantity("deg", 0, 300)] = key("Angle of an arc about the axis at the top", default=0.0)
