"""The `[cam]` table of a linkage: the cam that drives it in place of a crank."""

from typing import Any, Literal

from pydantic import Field

from linkcad.kinds.cam.segments import CamSegment
from linkcad.kinds.cam.spec import CamSpec, CurvatureRatio
from linkcad.spec.attachment import OwnName
from linkcad.spec.fields import AcuteAngle, Angle, Bore, Clearance, Force, RollerSize, Size, SpringRate, Table, key


def _cam_key(name: str) -> Any:
    """Declare a key with the default and the description that it has for `kind = "cam"`."""
    own = CamSpec.model_fields[name]
    return Field(
        default=own.default, description=own.description, examples=own.examples, json_schema_extra=own.json_schema_extra
    )


class CamKeys(Table):
    """A cam whose roller lies on a link that turns in the frame. The sketch shows the start of the first segment."""

    axis: OwnName = key("Point of the frame about which the cam turns", example="O")
    roller: OwnName = key("Point at the roller's centre", example="K")
    segment: tuple[CamSegment, ...] = key("The motion of the output, as [[cam.segment]] tables")
    segment_start: Angle = _cam_key("segment_start")
    style: Literal["disc", "groove"] = key(
        "Style of the cam: a disc with a return spring, or a groove that drives both ways", default="disc"
    )
    roller_diameter: RollerSize | None = _cam_key("roller_diameter")
    max_pressure_angle: AcuteAngle | None = key("Greatest pressure angle", "α", auto="35°")
    max_return_pressure_angle: AcuteAngle | None = _cam_key("max_return_pressure_angle")
    min_curvature_ratio: CurvatureRatio = _cam_key("min_curvature_ratio")
    width: Size | None = _cam_key("width")
    bore: Bore | None = _cam_key("bore")
    groove_clearance: Clearance = _cam_key("groove_clearance")
    spring_force: Force | None = _cam_key("spring_force")
    spring_rate: SpringRate | None = _cam_key("spring_rate")
