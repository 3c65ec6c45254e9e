"""The face with holes for the user's tool, on a slide or an arm."""

import numpy as np
import pytest

import linkcad
from linkcad.geometry.components.tool_faces import tool_face_for
from tests.support.reading import hole_centres
from tests.support.timed_machines import cam, machine

SLIDER = {"kind": "fourbar", "task": "law", "method": "interpolation", "swing": 16.5, "rocker": 250}
JOBS = {
    "in a guide": cam(),
    "on a rail": cam(construction="bought"),
    "flat": cam(follower="flat"),
    "groove": cam(style="groove"),
    "arm": cam(follower="swinging", arm_length=80),
    "slider": SLIDER,
}


def point(place):
    return complex(*place.origin[:2])


@pytest.mark.parametrize("name", JOBS)
def test_the_places_name_four_threads_on_a_square_and_two_dowels(name):
    design = linkcad.solve(JOBS[name] | {"output": "flange"})
    assert [check.message for check in design.checks if check.status != "ok"] == []
    places = design.places(40)
    face, output = (
        places["tool_face"],
        next(each for each in design.layout.instances if each.role in ("follower", "slider")),
    )
    along = complex(*face.x_axis[:2]) * face.size["pitch"] / 2
    offsets = [(point(each) - point(face)) / along for key, each in places.items() if key.startswith("tool_")]
    assert offsets == pytest.approx([0, 1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1, -1])
    assert (face.body, face.z_axis) == (output.place.body, (0, 0, 1))
    assert face.origin[2] == pytest.approx(output.place.height(face.size["thickness"]))
    assert [cut.fit for cut in output.part.cuts if cut.name == "tool dowel"] == ["H7", "H7"]
    assert not any(each.role.endswith("/flange") for each in design.layout.instances)


def test_the_released_output_has_one_hole_and_no_tool_face():
    places = linkcad.solve(cam()).places()
    assert "output_hole" in places
    assert "tool_face" not in places


def test_the_end_of_a_widened_bar_has_its_own_width():
    design = linkcad.solve(cam(output="flange", roller_diameter=20))
    assert design.places()["output"].size["width"] == np.ptp(design.layout.parts["follower"].blank.points().imag) > 20


def test_no_thread_is_larger_than_the_plate_is_thick():
    sections = (10, 6), (20, 12), (40, 24), (40, 6)
    assert [tool_face_for(*each).screw.diameter for each in sections] == [4, 5, 10, 6]


def test_the_cut_file_has_the_pattern(tmp_path):
    linkcad.build(cam(output="flange", roller_diameter=20), tmp_path, only="cut")
    [path] = tmp_path.rglob("follower*.dxf")
    pattern = np.array(sorted(hole_centres(path), key=lambda at: at.real)[-6:])
    assert {(round(at.real, 6), round(at.imag, 6)) for at in pattern - pattern.mean()} == {
        (x, y) for x in (-10, 10) for y in (-10, 0, 10)
    }


@pytest.mark.slow
def test_arms_on_a_shared_lever_shaft_have_tool_faces():
    arm = cam(follower="swinging", arm_length=90, output="flange")
    design = linkcad.solve(machine({"a": arm, "b": arm}))
    assert [check.message for check in design.checks if check.status == "failed"] == []
    assert "main_lever_shaft" in design.parts
    assert {"a_tool_face", "b_tool_face", "a_tool_dowel_2"} <= design.places().keys()
