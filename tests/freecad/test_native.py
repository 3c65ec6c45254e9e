"""The native assembly, in FreeCAD itself. Its solver is independent of linkcad's, so each checks the other."""

import json
import math

import numpy as np
import pytest

from tests.support.designs import solve_template, template_keys
from tests.support.programs import FreeCad
from tests.support.six_bars import pinned

pytestmark = pytest.mark.slow

MARK = 100 + 50j  # as in native_probes.py
BY_JOINTS, BY_FORMULAS = 1e-5, 0.01  # the greatest error of a mark, mm
CYCLES = {
    "fourbar": ("fourbar", {}, BY_JOINTS),
    "fourbar in parts": ("fourbar", {"scope": "parts"}, BY_JOINTS),
    "gear-lever": ("gear-lever", {}, BY_JOINTS),
    "sprocket": ("sprocket", {}, BY_JOINTS),
    **{name: (name, {}, BY_JOINTS) for name in ("linkage-shaper", "linkage-toggle", "slider-crank")},
    **{name: (name, {}, BY_FORMULAS) for name in ("cam-conjugate", "cam-lever", "indexer")},
    "four-bar conveyor": ("conveyor-three-position", {}, BY_FORMULAS),
    "four-bar conveyor in parts": ("conveyor-three-position", {"scope": "parts"}, BY_FORMULAS),
    "indexer conveyor": ("conveyor-indexer", {}, BY_FORMULAS),
    "six-bar conveyor": ("conveyor", {}, BY_FORMULAS),
    **{
        name: (name, {}, BY_FORMULAS) for name in ("cam-groove", "geneva-balanced", "geneva-internal", "geneva-printed")
    },
}


def sized_as(design):
    return {"size_for": "dynamic"} if getattr(design.spec, "size_for", None) == "dynamic" else {}


@pytest.fixture(scope="module")
def recent(tmp_path_factory):
    return FreeCad(tmp_path_factory.mktemp("native"), "1.1").install_workbench()


@pytest.fixture(scope="module")
def cycles(recent):
    specs = {
        case: pinned(template_keys(name)) | more | sized_as(solve_template(name, **more))
        for case, (name, more, _) in CYCLES.items()
    }
    found = recent.run("native_cycles.py", SPECS=json.dumps(specs | {"rocking": "fourbar-function"}))
    assert [word for word in ("failed", "Error", "out of the allowed scope") if word in recent.log] == []
    return found


@pytest.fixture(scope="module")
def edits(recent):
    found = recent.run("native_edits.py")
    assert [word for word in ("failed", "out of the allowed scope") if word in recent.log] == []
    return found


@pytest.fixture(scope="module")
def window(recent):
    return recent.run("native_window.py", window=True)


def error(design, degrees, marks, bodies=None):
    """The greatest distance of a part's mark from where linkcad has it, in mm."""
    poses = design.layout.bodies_at(math.radians(degrees))
    points = (
        (each, poses[each.place.body].point(each.place.point(MARK)))
        for each in design.layout.instances
        if bodies is None or each.place.body in bodies
    )
    return max(math.dist(marks[each.name], (at.real, at.imag, each.place.z)) for each, at in points)


def cycle_error(design, frames, bodies=None):
    assert len(frames) > 6
    assert (frames[0][0], frames[-1][0]) == pytest.approx((0, 1))
    return max(error(design, 360 * share, marks, bodies) for share, marks in frames)


@pytest.mark.parametrize("case", CYCLES)
def test_the_simulation_agrees_with_the_poses(cycles, case):
    name, more, allowed = CYCLES[case]
    design, seen = solve_template(name, **more), cycles[case]
    assert (seen["unsettled"], seen["solved"]) == ([], 0)
    assert seen["drawn"].keys() == {each.name for each in design.layout.instances}
    assert error(design, 0, seen["drawn"]) < BY_JOINTS
    assert cycle_error(design, seen["frames"]) < allowed


@pytest.mark.parametrize("case", ["four-bar conveyor", "six-bar conveyor"])
def test_the_joints_alone_move_a_conveyors_linkage_and_drive(cycles, case):
    design, seen = solve_template(CYCLES[case][0]), cycles[case]
    linkage = {"input", "drag_coupler", "crank", "coupler", "rocker"}
    assert cycle_error(design, seen["frames"], linkage) < BY_JOINTS
    assert {"crank_pin", "rocker_pin", "rocker_shaft", "drive_shaft"}.isdisjoint(seen["motions"])


def test_a_rocking_input_sweeps_its_range_on_one_branch(cycles):
    design = solve_template("fourbar-function")
    low, high = np.degrees(design.layout.input_range)
    for share, marks in cycles["rocking"]["frames"]:
        angle = (low + high) / 2 + ((high - low) / 2 - 2) * math.sin(math.tau * share)
        assert error(design, angle, marks) < BY_JOINTS


@pytest.mark.parametrize(
    ("step", "scope", "angle"),
    [
        ("cam", "machine", 0),
        ("parts", "parts", 0),
        ("mounted again", "machine", 0),
        ("moved and turned", "machine", 100),
        ("made anew", "machine", 100),
    ],
)
def test_the_assembly_follows_each_change(edits, step, scope, angle):
    design, seen = solve_template("cam", scope=scope), edits[step]
    assert (seen["unsettled"], seen["shown"], seen["grounds"]) == ([], False, 1)
    assert seen["parts"] == sorted(["(parameters)", *(each.name for each in design.layout.instances)])
    assert seen["bodies"] == ["cam", "follower", "frame", "spring"][: 3 + (scope == "machine")]
    assert error(design, angle, seen["drawn"]) < 1e-3
    assert cycle_error(design, seen["frames"]) < BY_FORMULAS


def test_making_it_twice_adds_nothing(edits):
    assert edits["made twice"]["objects"] == edits["cam"]["objects"]


def test_a_part_that_the_user_has_joined_to_outlasts_its_absence(edits):
    link, part, shown, state = edits["joined to a part that has gone"]
    assert "No longer part" in link
    assert (part, shown, state) == (link, False, ["Up-to-date"])
    assert edits["joined to a part that is back"] == ["", "", True, ["Up-to-date"]]


def test_the_mechanism_is_shown_again_once_its_assembly_is_deleted(edits):
    assert (edits["deleted"]["shown"], edits["deleted"]["status"]) == (True, edits["cam"]["status"])


def test_a_refused_design_gets_no_assembly(edits):
    message, added = edits["refused"]
    assert ("at least 3" in message, added) == (True, 0)


def test_the_command_is_one_step_of_undo_and_shows_the_mechanism_once(window):
    made, unmade, remade = (window[step] for step in ("made", "unmade", "remade"))
    assert (made["shown"], unmade["shown"], made["unsettled"]) == ([False, True], [True, False], [])
    assert made["steps"] == unmade["steps"] + 1
    assert [name for name in unmade["objects"] if "Native" in name or "Joint" in name] == []
    assert (remade["objects"], remade["marks"]) == (made["objects"], made["marks"])


@pytest.mark.parametrize(
    ("step", "name", "drawn", "dragged"), [("dragged", "fourbar", 180, 165), ("geared", "gear-lever", 0, 45)]
)
def test_dragging_the_input_with_the_mouse_moves_the_linkage_on_its_branch(window, step, name, drawn, dragged):
    seen = window[step]
    angle = (seen["turn"] - drawn) % 360
    assert angle == pytest.approx(dragged, abs=10)
    assert error(solve_template(name), angle, seen["marks"]) < 1e-3


def test_the_panel_plays_from_the_start_after_a_drag_and_restores_the_pose(window):
    assert error(solve_template("fourbar"), 90, window["played"]) < BY_JOINTS
    for name, mark in window["dragged"]["marks"].items():
        assert window["after playing"][name] == pytest.approx(mark, abs=1e-6)


@pytest.mark.parametrize(
    ("step", "keys", "angle", "steps"),
    [
        ("center_distance", {"center_distance": 160}, 0, 1),
        ("slots", {"center_distance": 160, "slots": 4}, 0, 2),
        ("Angle", {"center_distance": 160, "slots": 4}, 30, 3),
        ("undone 1", {"center_distance": 160, "slots": 4}, 0, 2),
        ("undone 3", {}, 0, 0),
        ("reopened", {}, 0, None),
        ("edited again", {"slots": 8}, 0, None),
    ],
)
def test_the_users_parts_stay_on_the_output(window, step, keys, angle, steps):
    seen = window[step]
    output, table, tool = (np.reshape(seen[name], (4, 4)) for name in ("output", "table", "tool"))
    assert table[:, [0, 3]] == pytest.approx(output[:, [0, 3]], abs=1e-5)  # the x axis and the origin
    assert tool == pytest.approx(table, abs=1e-5)
    assert error(solve_template("geneva", **keys), angle, seen["marks"]) < 1e-4
    # The thicker shaft of the larger drive has a shoulder in place of a collar.
    gone = {"gearmotor_collar", "Native_link_gearmotor_collar"} if "center_distance" in keys else set()
    assert set(seen["objects"]) ^ set(window["joined"]["objects"]) == gone
    assert steps is None or seen["steps"] == window["joined"]["steps"] + steps


def test_a_reopened_assembly_simulates_its_next_edit(window):
    assert cycle_error(solve_template("geneva", slots=8), window["reopened frames"]) < BY_FORMULAS


def test_the_document_can_be_edited_without_a_window_and_without_the_assembly_workbench(window, recent, freecad):
    seen = freecad.run("native_elsewhere.py", DOCUMENT=recent.home / "native.FCStd")
    assert seen["status"] == "OK"
    assert seen["volume"] == pytest.approx(solve_template("geneva", slots=5).solid("cross").Volume())
    if freecad.version == "0.20":
        assert "FreeCAD 1.1 or later, and this is FreeCAD 0.20" in seen["refusal"]
        assert seen["shown"] == [True, False, False, False]
    else:
        assert ("refusal" in seen, seen["shown"]) == (False, [False, True, True, True])
