"""The keys in FreeCAD's property panel: typed with real keys, and set by scripts and expressions."""

import json
import re
import shutil

import pytest

import linkcad
from linkcad.starters import template_paths
from tests.support.reading import DATA

pytestmark = pytest.mark.slow
GENEVA = template_paths()["geneva"]
RISE_AND_REST = """kind = "cam"
[[segment]]
law = "cycloidal"
angle = 120
lift = 20
[[segment]]
law = "cycloidal"
angle = 100
lift = -20
[[segment]]
law = "dwell"
angle = "rest"
"""


@pytest.fixture(scope="module")
def typed(freecad):
    return freecad.run("keyboard.py", window=True) | {"log": freecad.log}


def assert_same(state, other):
    for name in ("objects", "spec", "status", "failed", "steps", "panel"):
        assert state[name] == other[name], name
    for name, figures in other["solids"].items():
        assert state["solids"][name] == pytest.approx(figures), name


def test_three_typed_edits_are_three_steps_of_undo_and_redo(typed):
    edited, undone, redone = typed["edits"][:4], typed["edits"][4:7], typed["edits"][7:]
    keys = {}
    for step, (key, value) in enumerate({"center_distance": 160, "slots": 4, "thickness": 16}.items(), 1):
        keys[key] = value
        design = linkcad.solve(linkcad.load(GENEVA, keys))
        volumes = {name: design.solid(name).Volume() for name in design.parts}
        assert sorted(volume for volume, *_ in edited[step]["solids"].values()) == pytest.approx(
            sorted(volumes[each.part.name] for each in design.layout.instances), rel=1e-4
        )
        assert (edited[step]["steps"], edited[step]["status"]) == (1 + step, "OK")
    for state, expected in zip(undone + redone, edited[2::-1] + edited[1:], strict=True):
        assert_same(state, expected)


def test_every_kind_of_edit_is_one_step_of_undo(typed):
    first = typed["edits"][-1]["steps"]
    stages = "speed", "unset key", "choice", "refused", "cancelled", "advised", "advice undone", "expression"
    assert [typed[stage]["steps"] - first for stage in stages] == [1, 2, 2, 3, 3, 4, 3, 3]
    assert_same(typed["unset again"], typed["speed"])
    for stage in ("refusal undone", "cancel undone", "advised edit undone", "expression undone"):
        assert_same(typed[stage], typed["choice"])
    for stage in ("refused", "cancelled", "advice undone"):
        assert typed[stage]["solids"] == typed["choice"]["solids"] and typed[stage]["status"] != "OK"
    assert typed["refused"]["failed"] and typed["choice"]["spec"]["rollers"] == "made"


def test_a_refusal_has_no_traceback_and_no_flags(typed):
    advised = float(re.search(r"Try: slot_bottom_radius = ([\d.]+) mm", typed["offer"])[1])
    assert (typed["advised"]["spec"]["slot_bottom_radius"], typed["advised"]["status"]) == (advised, "OK")
    assert "slots = 2: it must be at least 3" in typed["log"] and "Cancelled" in typed["log"]
    assert not re.search(r"(?i)traceback|--set|bad_cast", typed["log"] + typed["offer"])


def test_the_panel_shows_each_key_once_with_its_unit(typed):
    rows = {name: (group, text) for group, name, text in typed["rows"] if group != "Base"}
    assert sorted(name for group, name, _ in typed["rows"] if group != "Base") == sorted(
        set(type(linkcad.load(GENEVA)).model_fields) - {"kind"}
    )
    assert [rows[name] for name in ("slots", "speed", "load_torque", "max_output_error", "kerf")] == [
        ("Design", "6"),
        ("Loads", "30 rev/min"),
        ("Loads", "0 N·m"),
        ("Limits", "1 deg"),
        ("Unset", "not set (mm)"),
    ]
    assert typed["speed"]["panel"]["speed"] == "15 rev/min"  # It was typed as 0.25 rev/s.
    assert typed["expression"]["spec"]["load_torque"] == 2  # It was typed as =20 N * 100 mm.
    assert typed["unset key"]["spec"]["cut_tolerance"] == 0.02


@pytest.fixture(scope="module")
def scripted(freecad):
    (freecad.home / "cam.toml").write_text(RISE_AND_REST)
    stored = shutil.copy(DATA / "format-1/314994b/geneva-printed.FCStd", freecad.home)
    return freecad.run("keys.py", CAM="cam.toml", STORED=stored)


def test_a_key_with_an_expression_is_given(scripted):
    chosen = linkcad.solve(GENEVA)["pin_diameter"]
    assert linkcad.solve(linkcad.load(GENEVA, {"center_distance": 200}))["pin_diameter"] != chosen
    assert scripted["bound"]["spec"]["pin_diameter"] == chosen


def test_advice_on_a_bound_key_says_so_and_unbinds_it(scripted):
    assert "pin_diameter is bound to VarSet.Pin" in scripted["refused"]["status"]
    assert (scripted["advised"]["status"], scripted["advised"]["bound"]) == ("OK", {})
    assert not scripted["tracebacks muted"]


def test_scripts_set_numbers_in_the_units_of_the_spec(scripted):
    found = scripted["by script"]
    assert [found["spec"][name] for name in ("speed", "load_torque", "max_output_error")] == [12.5, 2, 1.5]
    assert found["panel"]["Loads_speed"] == "12.5 rev/min" and "speed" not in found["panel"]


def test_expressions_with_units_are_converted_exactly(scripted):
    expected = {"speed": 21, "load_torque": 3, "inertia": 0.02}
    for found in (scripted["converted"], scripted["turned"]):
        assert expected.items() <= found["numbers"].items()
        assert (expected | {"cut_tolerance": 0.01}).items() <= found["spec"].items()
        assert found["panel"]["Loads_speed"] == "21 rev/min" and "Unset_cut_tolerance" not in found["panel"]
    assert re.fullmatch(r"speed: its expression gives 17.* mm, .* to rev/min\.", scripted["wrong unit"]["status"])


def test_a_text_field_is_emptied_or_refused(scripted):
    assert "speed" not in scripted["typed"]["spec"] and scripted["typed"]["spec"]["bearing_life"] == 9000
    assert scripted["typed"]["panel"]["Loads_speed"] == "30 rev/min"
    assert "its unit is not one of time" in scripted["nonsense"]["status"]
    assert "kerf has no value" in scripted["nothing to keep"]["status"]


def test_a_cam_keeps_the_rest_of_its_turn(scripted):
    assert scripted["cam"]["numbers"]["load"] == pytest.approx(2 * 9.80665)
    assert scripted["cam"]["spec"]["max_return_pressure_angle"] == 40
    assert [each["angle"] for each in json.loads(scripted["longer rise"]["panel"]["segment"])] == [130, 100, "rest"]
    assert scripted["mirrored"]["spec"]["table_mirror"] is True


def test_the_owners_tables_are_edited_as_properties(scripted):
    edited = scripted["own part"]
    assert edited["spec"]["part"]["cam"]["mark"][0]["text"] == "№7"
    assert any("finger" in label for label in edited["shapes"])
    assert 4 in [sizes.count(6.6) for label, sizes in edited["shapes"].items() if label.startswith("cam")]


def test_a_stored_document_gains_units_and_keeps_its_numbers_and_expressions(scripted):
    assert [scripted[stage]["panel"]["Loads_speed"] for stage in ("stored", "reopened")] == ["22 rev/min", "24 rev/min"]
    assert (scripted["reopened"]["panel"]["Loads_load_torque"], scripted["box"]) == ("0.05 N·m", 24)
