"""The objects of a mechanism in both versions of FreeCAD: their identity, their tree, and what users build on them."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.support.designs import solve_made, solve_template

pytestmark = pytest.mark.slow
STORED = Path(__file__).parents[1] / "data/freecad/geneva-314994b.FCStd"


def folders(tree):
    return {name: inside for each in tree if isinstance(each, dict) for name, inside in each.items()}


def frame_of(place):
    return [*place.origin, *place.z_axis, *place.x_axis]


@pytest.fixture(scope="module")
def seen(freecad):
    return freecad.run("builds_on.py") | {"log": freecad.log}


@pytest.fixture(scope="module")
def adopted(freecad):
    return freecad.run("adopts.py", DOCUMENT=shutil.copy(STORED, freecad.home)) | {"log": freecad.log}


def test_the_tree_has_a_folder_for_each_body_with_its_fasteners_in_another(seen):
    top = folders(seen["tree"])
    assert seen["tree"][:2] == ["Mechanism", "Parameters"] and len(seen["tree"]) == 6
    assert list(top) == ["Coordinate systems", "Frame", "Cross", "Driver"]
    assert {"cross", "cross_shaft", "output_flange"} < set(map(str, top["Cross"])) and "gearmotor" in top["Frame"]
    assert "retaining_ring_20 (cross shaft, bearings)" in folders(top["Cross"])["Cross fasteners"]
    assert top["Coordinate systems"] == [f"LCS_{name}" for name in solve_template("geneva").places()]


def test_a_change_of_size_deletes_nothing_and_relabels_the_bought_parts(seen):
    before, after, larger = (each["objects"] for each in seen["edits"][:3])
    assert list(before) == list(after)
    assert set(before) ^ set(larger) == {"gearmotor_collar"}  # The thicker shaft has a shoulder in its place.
    assert before["driver_shaft_front_bearing"][0] == "bearing_UCFL202 (driver shaft, front)"
    assert larger["driver_shaft_front_bearing"][0] == "bearing_UCFL204 (driver shaft, front)"


def test_a_body_on_the_output_is_still_in_place_after_each_edit(seen):
    keys = {"slots": 4, "center_distance": 160}
    designs = [({}, None), ({"center_distance": 121}, None), (keys, None), (keys, 20), (keys | {"scope": "parts"}, 20)]
    for state, (changes, angle) in zip(seen["edits"], designs, strict=True):
        places = solve_template("geneva", **changes).places(angle)
        assert set(state["systems"]) == set(places)
        for name, place in places.items():
            assert state["systems"][name] == pytest.approx(frame_of(place), abs=1e-5)
        assert state["bodies"] == [pytest.approx(frame_of(places["output"]), abs=1e-5)] * 2
    assert seen["edits"][2]["bodies"][0][:2] == pytest.approx([160, 0])


def test_undo_and_redo_restore_every_object_and_cell(seen):
    edits = seen["edits"]
    assert len(edits[-1]["objects"]) < len(edits[0]["objects"]) - 30
    assert any(type(a) is int and type(b) is float for a, b in zip(edits[0]["cells"], edits[1]["cells"], strict=True))
    for found, expected in zip(seen["undone"] + seen["redone"], edits[-2::-1] + edits[1:], strict=True):
        for name in ("objects", "cells", "radius", "status"):
            assert found[name] == expected[name]
        assert found["volumes"] == pytest.approx(expected["volumes"])
        assert found["systems"] == {name: pytest.approx(each) for name, each in expected["systems"].items()}
        assert np.allclose(found["bodies"], expected["bodies"])
    assert "bad_cast" not in seen["log"] and "exception" not in seen["log"].lower()


def test_a_feature_on_a_face_is_warned_of_only_when_the_faces_change(seen):
    resized, reshaped, label = seen["on a face"]
    assert (resized, label) == ("OK", "My cross")
    assert "OnTheCross refers to Face" in reshaped and "Coordinate systems" in reshaped


def test_a_copy_of_the_mechanism_alone_becomes_an_assembly_of_its_own(seen):
    copy = seen["copy"]
    assert (copy["loose"], copy["marked"], copy["slots"], copy["same"]) == ([], [], [5, 8], True)
    assert copy["parts"] == 1 + len(solve_template("geneva", slots=5, center_distance=122).layout.instances)
    assert len(copy["tree"]) == 6 and len(folders(copy["tree"])) == 4


@pytest.mark.parametrize(("case", "distance"), [("same", 120), ("resized", 121)])
def test_the_parts_of_a_stored_document_are_adopted_by_their_roles(adopted, case, distance):
    found, roles = adopted[case], {each.name: each.role for each in solve_made("geneva").layout.instances}
    assert {name: role for name, (_, role, _) in found["after"].items()} == roles
    for instance in solve_made("geneva", center_distance=distance).layout.at(0):
        [(label, place)] = [(label, place) for label, role, place in found["after"].values() if role == instance.role]
        assert place[:3] == pytest.approx([instance.place.at.real, instance.place.at.imag, instance.place.z])
        assert label == ("My bearing" if instance.role == "driver_shaft/rear/bearing" else instance.label)
    assert found["expression"] == f"<<{found['after']['screw_M6x20_3'][0]}>>.Placement.Base.x"
    assert found["user"] == pytest.approx([distance / 2, found["after"]["base"][2][2]])
    assert (found["status"], found["invalid"], found["mirror"][0]) == ("OK", [], "")
    assert list(folders(found["tree"])) == ["Coordinate systems", "Frame", "Cross", "Driver"]
    assert found["folders"] == [] and found["undone"].keys() == found["before"].keys()
    for name, (label, role, place) in found["undone"].items():
        assert [label, role, pytest.approx(place)] == found["before"][name]
    assert "allowed scope 'Assembly'" not in adopted["log"]


def test_a_part_that_leaves_the_design_is_hidden_if_the_user_refers_to_it(adopted):
    found = adopted["stripped"]
    note, visible, volume = found["mirror"]
    assert "No longer part" in note and not visible and volume == pytest.approx(adopted["same"]["mirror"][2])
    assert "bearing_6003_1" in found["after"] and "bearing_6003_2" not in found["after"]


def test_a_new_conveyor_has_z_up_and_a_stored_one_stays_as_it_lies(adopted):
    axis, same_objects, bodies = adopted["old conveyor"]
    assert axis == pytest.approx([0, 0, 1]) and same_objects and bodies > 8
    axis, body = adopted["new conveyor"]
    x, y, z = solve_template("conveyor-three-position", scope="parts").places(200)["output"].origin
    assert axis == pytest.approx([0, -1, 0], abs=1e-9)
    assert body == pytest.approx([x, -z, y, 0, 0, 1, 1, 0, 0], abs=1e-4)


def test_animate_carries_an_attached_body_and_leaves_the_document_alone(freecad):
    seen = freecad.run("animates.py", window=True)
    before, playing, stopped = seen["before"], seen["playing"], seen["stopped"]
    assert playing["body"] == pytest.approx(playing["output"], abs=1e-3) != pytest.approx(before["body"], abs=10)
    assert playing["chain"] == [-1, before["chain"][1] + 1]
    assert playing["document"] == before["document"]
    assert stopped == before
    whole = len(solve_template("geneva").layout.instances)
    assert seen["shown"] == [[whole, whole], [4, 4], [whole, whole]]
    assert "Traceback" not in freecad.log and "bad_cast" not in freecad.log
