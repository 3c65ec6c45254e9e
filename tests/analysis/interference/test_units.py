"""The clearance between the boxes that units sweep."""

import numpy as np
import pytest
from pytest import approx

from linkcad.analysis.interference.units import SweptBoxes, swept_boxes, unit_clearance
from tests.support.store import solved
from tests.support.timed_machines import FILLER, members


def cube(name, corner):
    return SweptBoxes([name], np.array([corner], dtype=float), np.array([corner]) + 10.0)


@pytest.mark.parametrize(
    ("corner", "gap", "status"), [((13, 14, 0), 5, "ok"), ((0, 0, -12), 2, "warning"), ((5, 5, 5), 0, "failed")]
)
def test_the_closest_pair_is_named(corner, gap, status):
    base = cube("base", (0, 0, 0))
    [check] = unit_clearance([(base, cube("far", (90, 0, 0))), (base, cube("near", corner))])
    assert (check.value, check.status) == (approx(gap), status) and "base and near" in check.message


def test_the_boxes_hold_every_part_at_every_angle():
    design, angles = solved(FILLER), np.radians(np.arange(0.7, 360, 7))
    poses = design.layout.poses(angles)
    for member in members(design).values():
        boxes = swept_boxes(member)
        for each in (each for each in design.layout.instances if each.name.owner == member.name):
            pose, own = poses[each.place.body], np.array(boxes.names) == each.name
            plan = (pose.origin[:, None] + pose.heading[:, None] * each.place.points(each.part.solid.hull)).ravel()
            stance = design.layout.stance_of(each.place.body)
            points = np.vstack(
                [stance.points(np.column_stack([plan.real, plan.imag, 0 * plan.real + z])) for z in each.heights]
            )
            assert (boxes.low[own].min(axis=0) - 0.3 <= points.min(axis=0)).all(), each.name
            assert (boxes.high[own].max(axis=0) + 0.3 >= points.max(axis=0)).all(), each.name
