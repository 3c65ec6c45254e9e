"""No pressing force passes through a bearing's balls."""

import math
from dataclasses import replace

import pytest

from linkcad.analysis.assembly.pressing import pressed_bearings, support_rules
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.geometry.part.features import Slab
from linkcad.geometry.planar.outline import circle
from linkcad.standards.designations import BoughtKind
from tests.support.assembling import altering, check_of, finished, index_of, steps_of
from tests.support.designs import finished_machine


def with_tight_seats(housing):
    return replace(housing, cuts=tuple(replace(cut, fit="M7") if cut.fit == "H7" else cut for cut in housing.cuts))


def test_an_overhung_shaft_takes_its_front_bearing_into_the_housing_and_then_gets_the_rear_one():
    steps = steps_of("geneva")
    at = index_of(steps, "cross_shaft")
    front, shaft, rear = steps[at - 1 : at + 2]
    assert (front.onto, front.sub_assembly) == ("cross_shaft", "cross_shaft")
    assert (shaft.onto, shaft.side, shaft.assembled) == ("cross_housing", "front", True)
    assert (rear.part, rear.onto, rear.side, rear.sub_assembly) == (front.part, "cross_shaft", "back", "")


@pytest.mark.parametrize("name", ["geneva", "gear-lever", "fourbar-law", "conveyor"])
def test_every_bearing_comes_alone_onto_its_shaft_and_is_pressed_by_its_inner_ring(name):
    assembly, analysis = finished(name)
    # A flange unit and a gearmotor slide onto their shaft, and are not pressed.
    pressed = {
        name
        for name, part in assembly.parts.items()
        if part.designation and part.designation.kind is BoughtKind.BEARING
    }
    steps = [step for step in analysis.steps if step.count and step.part in pressed]
    bearings = sum(each.part.name in pressed for each in assembly.instances)
    assert sum(step.count for step in steps) == bearings > 0
    for step in steps:
        assert step.onto.endswith(("shaft", "stud")) and not step.assembled and "inner ring only" in step.instruction


def test_a_bearing_that_is_tight_in_both_rings_behind_a_collar_is_caught():
    check = check_of("geneva", altering("cross_housing", with_tight_seats), "order_of_assembly")
    assert check.status == "failed" and "through its balls" in check.message and "cross_shaft" in check.message


def test_a_shaft_whose_far_end_is_covered_is_pressed_before_that_cover_goes_on():
    """With a cap on the hub, the rear bearing cannot wait, since the shaft's end could then not be supported."""

    def capped(cross):
        cuts = tuple(replace(cut, top=cross.top + 10) if cut.top == math.inf else cut for cut in cross.cuts)
        cap = Slab(circle(60), cross.top, cross.top + 12)
        return replace(cross, slabs=(*cross.slabs, cap), cuts=cuts)

    def covers(machine):
        stops = AxialLocation(machine.assembly, machine.module)
        rules = support_rules(pressed_bearings(machine.assembly.at(0.0)), stops)
        return {stops.instances[n].name for rule in rules for n in rule.before}

    machine = finished_machine("geneva")[0]
    assert (covers(machine), covers(altering("cross", capped)(machine))) == (set(), {"cross"})
