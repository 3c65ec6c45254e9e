"""The lift curve of a cam's segments while they are being edited, for FreeCAD's table of segments."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from linkcad.errors import SpecError
from linkcad.kinds.cam.segments import CamSegment
from linkcad.kinds.cam.solver.segment_lift import segment_shapes
from linkcad.kinds.cam.spec import CamSpec
from linkcad.solver.laws import LAWS
from linkcad.spec.units import to_number


def _unchecked(segment: dict[str, Any]) -> CamSegment:
    """A segment as it stands in the table, with its blend and its skew brought within their bounds."""
    skew = float(np.clip(to_number(segment.get("skew", 0.5), ""), 0.1, 0.9))
    blend = min(segment["angle"] / 2, segment.get("blend", 0.0))
    return CamSegment.model_construct(None, **segment | {"skew": skew, "blend": blend})


def segment_preview(segments: Sequence[dict[str, Any]], unit: str = "mm", speed: object = None) -> dict[str, Any]:
    """The names of the motion laws, and rows of cam angle, lift and the lift's first two derivatives per radian.

    The segments need not add up to a closed cam. `unit` is that of the lifts, and `speed` is the spec's.
    """
    try:
        typed = [_unchecked(each) for each in segments if each["angle"] > 0]
        turns = to_number(speed or CamSpec.model_fields["speed"].default, "rev/min")
        shapes = segment_shapes(typed, lambda row, end, order: row.end_rate(end, order, unit, turns))
    except ValueError as error:
        raise SpecError(f"segment: {error}.") from None
    rows, angle, lift, share = [], 0.0, 0.0, np.linspace(0, 1, 49)
    for segment, shape in zip(typed, shapes, strict=True):
        rates = (shape.at(share, order) / math.radians(segment.angle) ** order for order in (1, 2))
        rows += np.column_stack([angle + segment.angle * share, lift + shape.at(share, 0), *rates]).tolist()
        angle, lift = angle + segment.angle, lift + segment.lift
    return {"laws": [*LAWS, "constant-velocity", "polynomial"], "rows": rows}
