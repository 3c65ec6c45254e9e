"""The side and the form of an output shaft, and the pillars under the base."""

import cadquery as cq
import pytest
from pytest import approx

from linkcad.errors import SpecError
from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import GEAR_LEVER, ROCKER, cam, machine, missed, refusal

GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120}
CONSTRUCTIONS = pytest.mark.parametrize("construction", ["made", "bought"])


def places(design):
    return {place.name: place for place in design.layout.places}


@CONSTRUCTIONS
@pytest.mark.parametrize("output", ["shaft", "flange"])
@pytest.mark.parametrize("keys", [GENEVA, slow(ROCKER), slow(GEAR_LEVER)])
def test_the_opposite_output_lies_beyond_all_other_parts_and_looks_away_from_the_input(keys, output, construction):
    design = solved(keys | {"output_side": "opposite", "output": output, "construction": construction})
    found = places(design)
    assert missed(design) == {}
    assert (found["input"].z_axis[2], found["output"].z_axis[2]) == approx((-1, 1))
    others = (each for each in design.layout.instances if each.place.body != found["output"].body)
    free_from = found["output"].origin[2] - found["output"].size.get("length", 0)
    assert free_from > max(each.heights[1] for each in others)


@CONSTRUCTIONS
def test_the_written_flange_has_the_spigot_and_the_holes_that_its_place_names(built, construction):
    build = built(GENEVA | {"output": "flange", "construction": construction}, only=("step",))
    size = places(build.design)["output"].size
    solid = cq.importers.importStep(str(build.directory / "parts" / "output_flange.step")).val()
    circles = [edge for edge in solid.Edges() if edge.geomType() == "CIRCLE"]
    holes = {tuple(round(x, 3) for x in edge.arcCenter().toTuple()[:2]) for edge in circles} - {(0, 0)}
    assert [2 * abs(complex(*centre)) for centre in holes] == approx([size["hole_circle"]] * 6, abs=0.01)
    assert {size["spigot"], size["diameter"]} <= {round(2 * edge.radius(), 6) for edge in circles}
    [bush] = [each.part for each in build.design.layout.instances if each.role.endswith("flange/bush")]
    assert bush.blank.diameter < size["spigot"] < size["hole_circle"] - 2 * size["thread"]
    assert places(build.design)["output"].z_axis[2] == approx(-1)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (cam(output_side="opposite"), "no shaft of its own"),
        (GEAR_LEVER | {"output_side": "input"}, "hangs from the cover"),
    ],
)
def test_a_side_that_the_output_cannot_have_is_refused(keys, reason):
    error = refusal(keys)
    assert isinstance(error, SpecError) and reason in error.cause
    assert error.suggestion == {"output_side": None}


@CONSTRUCTIONS
@pytest.mark.parametrize("keys", [GENEVA, slow(GEAR_LEVER)])
def test_nothing_reaches_below_the_soles_of_the_pillars(keys, construction):
    design = solved(keys | {"feet": True, "construction": construction})
    found, pillars = places(design), [each for each in design.layout.instances if each.part.name == "base_pillar"]
    sole = found["mounting_face"].origin[2]
    assert missed(design) == {} and [each.heights[0] for each in pillars] == approx([sole] * 4)
    assert min(each.heights[0] for each in design.layout.instances if each not in pillars) >= sole + 5 - 1e-6
    assert [found[f"mounting_hole_{n}"].origin[2] for n in (1, 2, 3, 4)] == approx([sole] * 4)


def test_the_working_parts_alone_have_no_use_for_a_side_or_for_feet():
    design = solved(GENEVA | {"scope": "parts", "feet": True, "output_side": "opposite", "output": "flange"})
    assert {note.key for note in design.solution.notes} == {"feet", "output_side", "output"}


@pytest.mark.slow
def test_in_a_machine_a_table_s_flange_looks_up_and_a_station_has_no_feet():
    table = GENEVA | {"axis": "vertical", "output": "flange", "output_side": "opposite"}
    design = solved(machine({"table": table, "lifter": cam(feet=True)}, construction="bought"))
    [flange] = [place for place in design.layout.places_at(0) if place.name == "table_output"]
    assert flange.z_axis == approx((0, 0, 1)) and "spigot" in flange.size
    assert [note.key for note in design.solution.notes] == ["mechanism.lifter.feet"]
