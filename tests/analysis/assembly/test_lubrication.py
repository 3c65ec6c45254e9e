from dataclasses import replace

import pytest

import linkcad
from linkcad.analysis.assembly.lubrication import is_accessible, lubrication
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import rectangle
from linkcad.model.assembly import Instance
from tests.support.by_hand import one_trial
from tests.support.designs import finished_machine, made_keys


def ways_in(template, **overrides):
    machine = one_trial(linkcad.load(made_keys(template), overrides)).machine
    return {each.contact: each.way for each in lubrication(machine, AxialLocation(machine.assembly, machine.module))}


@pytest.mark.parametrize("rollers", ["bought", "made"])
def test_a_roller_that_faces_a_floor_or_the_base_cannot_be_filled_in_place(rollers):
    def of_rollers(template):
        ways = ways_in(template, rollers=rollers).items()
        return [way for contact, way in ways if contact.startswith("needles") or "roller_stud" in contact]

    (in_groove, in_open_slot), [over_base] = of_rollers("geneva-cam"), of_rollers("cam")
    assert in_groove == "fill it before assembly, and take it out to refill"
    assert over_base == in_groove if rollers == "bought" else over_base.endswith("at either end of the journal")
    assert in_open_slot.startswith("through the hole")


def test_only_open_faces_are_simply_brushed():
    ways = ways_in("geneva-cam")
    assert ways["pin_roller on cross"].startswith("brush") and ways["cam_roller on cam"].startswith("pack")


@pytest.mark.parametrize(("gap", "width", "reached"), [(14, 200, False), (16, 200, True), (1, 100, True)])
def test_an_oil_hole_is_open_if_it_comes_out_from_under_what_covers_it(gap, width, reached):
    machine = finished_machine("geneva")[0]
    roller = next(each for each in machine.assembly.instances if each.part.name == "pin_roller")
    # The roller runs on a radius of 60 about the origin, so the narrow lid covers it for a part of the turn only.
    lid = Part("lid", (Slab(rectangle(complex(-width / 2, -100), complex(width / 2, 100)), 0, 5),))
    instances = (roller, Instance("lid", lid, Place(z=roller.heights[1] + gap)))
    assert abs(roller.place.at) == pytest.approx(60)
    assert (
        is_accessible(AxialLocation(replace(machine.assembly, instances=instances), machine.module), "pin_roller")
        == reached
    )
