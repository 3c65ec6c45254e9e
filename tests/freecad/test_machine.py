"""A machine of several mechanisms in the workbench: its parts in space, its keys, and its native assembly."""

import json
import math
import shutil

import numpy as np
import pytest

import linkcad
from linkcad.errors import DesignError, SpecError
from linkcad.freecad import bridge
from linkcad.freecad.identifiers import aliases, prefixes
from linkcad.freecad.keys import advice_records
from linkcad.freecad.machine_linkage import design_linkage
from linkcad.messages.text import NamePath
from linkcad.model.stance import Stance
from tests.support.reading import example
from tests.support.store import solved
from tests.support.timed_machines import FILLER, HALF_SPEED, HALF_SPEED_UPRIGHT, cam, machine, members

MARK = 100, 50, 0  # as in native_probes.py
BY_FORMULAS = 0.01  # the greatest error of a mark, mm
# One name needs transliteration, one runs into the machine's key frame_material, and one has no Latin spelling.
NAMES = machine({name: cam() for name in ("Сопла", "frame", "凸轮")}, scope="parts")
LINE_FILE = """
kind = "machine"
speed = 30
interlock = [{ while_moving = "chain", mechanism = "head", at_most = 0.5 }]

[mechanism.chain]
file = "conveyor.toml"
load_mass = 10

[mechanism.head]
kind = "cam"
follower = "swinging"
arm_length = 120
segment = [
    { law = "modified-sine", angle = 40, lift = 6 },
    { law = "dwell", angle = 20 },
    { law = "modified-sine", angle = 40, lift = -6 },
    { law = "dwell", angle = "rest" },
]
"""


@pytest.fixture(scope="module")
def line_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("line")
    shutil.copy(example("conveyor-optimized"), folder / "conveyor.toml")
    (folder / "line.toml").write_text(LINE_FILE)
    return folder / "line.toml"


@pytest.fixture(scope="module")
def seen(freecad, line_file):
    found = freecad.run("machine_edits.py", FILLER=json.dumps(FILLER), LINE=line_file, NAMES=json.dumps(NAMES))
    assert [word for word in ("Error", "out of the allowed scope") if word in freecad.log] == []
    return found


@pytest.fixture(scope="module")
def designs(line_file):
    return {"filler": solved(FILLER), "line": solved(line_file), "names": solved(NAMES)}


def stances(design, degrees):
    return {each.name: each.stance.then(Stance.of(each.place)) for each in design.layout.at(math.radians(degrees))}


def assert_placed(design, degrees, found):
    systems = {
        NamePath(member.name, place.name): member.stance.carrying(place)
        for member in members(design).values()
        for place in member.assembly.places_at(math.radians(degrees) + member.lead)
    }
    for wanted, shown in ((stances(design, degrees), found["parts"]), (systems, found["systems"])):
        assert shown.keys() == wanted.keys()
        for name, each in wanted.items():
            assert shown[name] == pytest.approx([*each.origin, *each.z_axis, *each.x_axis], abs=1e-3), name


def cycle_error(design, frames, cycles=1):
    """The greatest distance of a part's mark in a simulation from where linkcad has it, in mm."""
    assert (len(frames) > 6, frames[0][0], frames[-1][0]) == (True, 0, pytest.approx(1))
    posed = ((marks, stances(design, 360 * cycles * share)) for share, marks in frames)
    wanted = ((marks[name], each) for marks, parts in posed for name, each in parts.items())
    return max(math.dist(mark, each.points(MARK)) for mark, each in wanted)


def test_an_old_workbench_is_refused_a_machine(tmp_path):
    with pytest.raises(SpecError, match=r"too old to show a machine.*linkcad freecad install"):
        bridge.update({"spec": FILLER, "at": None, "known": []}, tmp_path)


def test_a_design_file_is_read_with_its_files_and_words(line_file):
    spec = bridge.read({"source": str(line_file)}, line_file.parent)["spec"]
    assert spec["mechanism"]["chain"] == {"file": str(line_file.with_name("conveyor.toml")), "load_mass": 10}
    assert (spec["mechanism"]["head"]["segment"][3]["angle"], spec["interlock"][0]["at_most"]) == ("rest", 0.5)
    assert linkcad.load(spec) == linkcad.load(line_file)


@pytest.mark.parametrize(
    ("key", "value", "keeps_file"), [("dwell", 110, True), ("min_transmission_angle", None, False)]
)
def test_advice_stands_beside_a_file_unless_it_removes_a_key_of_that(line_file, key, value, keeps_file):
    typed, error = bridge.read({"source": str(line_file)}, line_file.parent)["spec"], DesignError("Too long.")
    error.suggestion = {f"mechanism.chain.{key}": value}
    records = advice_records(error, typed)
    assert records["changes"] == [{"key": f"chain_{key}", "value": value, "unit": "deg"}]
    assert ("file" in records["suggestion"]["mechanism"]["chain"]) == keeps_file
    assert linkcad.load(records["suggestion"]) == linkcad.load(line_file, error.suggestion)


def test_a_half_speed_input_is_joined_at_two_to_one_and_simulated_for_two_cycles():
    linkage = design_linkage(solved(HALF_SPEED), 0.0)
    [belt] = [joint for joint in linkage["joints"].values() if joint["type"] == "Belt"]
    assert [end["body"] for end in belt["ends"]] == ["table_timing_belt_driving", "table_timing_belt_driven"]
    assert (belt["radii"][1] / belt["radii"][0], linkage["period"]) == (2, 2 * 60 / 40)
    assert [name for name, law in linkage["motions"].items() if "piecewise" not in law] == [linkage["input"]]


def test_names_that_run_together_get_distinct_identifiers():
    keys = {
        "a": ["load_mass"],
        "a_load": ["mass"],
        "stol": ["x"],
        "стол": ["x"],
        "max": ["speed"],
        "é": ["x"],
        "ъ": ["x"],
    }
    found = prefixes(keys, ["max_speed"])
    names = {"max_speed", *(f"{found[owner]}_{own}" for owner, [own] in keys.items())}
    assert (len(names), found["stol"], found["é"]) == (len(keys) + 1, "stol", "e")
    assert all(name.isascii() and name.isidentifier() for name in names)
    assert aliases(["speed", "стіл.phase"], {}) == {"стіл.phase": "stil_phase"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["filler", "line"])
def test_parts_and_places_stand_where_the_layout_has_them(seen, designs, name):
    for degrees, found in seen[name]["at"]:
        assert_placed(designs[name], degrees, found)


@pytest.mark.slow
def test_a_turned_chain_lies_in_its_conveyors_plane(seen, designs):
    [chain] = [each for each in designs["line"].layout.at(math.radians(-40)) if each.name == "chain_chain_1"]
    left, bottom, right, top = np.transpose([slab.outline.polygon.bounds for slab in chain.part.slabs])
    corners = [(left.min(), bottom.min(), chain.part.bottom), (right.max(), top.max(), chain.part.top)]
    box = np.sort(chain.stance.then(Stance.of(chain.place)).points(corners), axis=0)
    assert seen["chain"] == pytest.approx(box.ravel(), abs=5)


@pytest.mark.slow
def test_the_tree_has_a_folder_for_each_mechanism(seen):
    tree = seen["filler"]["tree"]
    folders = {label: inside for each in tree[2:] for label, inside in each.items()}
    assert (tree[:2], list(folders)) == (["Mechanism", "Parameters"], ["Main", "Nozzle", "Press", "Table"])
    assert {"Nozzle coordinate systems", "Nozzle cam", "Nozzle frame"} <= {
        next(iter(each)) for each in folders["Nozzle"]
    }


@pytest.mark.slow
def test_a_mechanisms_keys_are_edited_undone_and_redone(seen, designs):
    assert seen["phase"] == [137.5, 137.5, False]
    assert seen["filler"]["made"]["spec"] == FILLER
    wanted = machine(FILLER["mechanism"], *FILLER["interlock"], speed=40, rollers="bought")
    wanted["mechanism"]["nozzle"] |= {"phase": 140, "load_mass": "2500 g"}
    assert (seen["edited"]["spec"], seen["edited"]["mass"], seen["redone"]) == (wanted, 2.5, wanted)
    assert_placed(solved(wanted), -40, seen["edited"]["places"])
    assert seen["undone"][:2] == [FILLER, 137.5]
    assert_placed(designs["filler"], -40, seen["undone"][2])


@pytest.mark.slow
def test_advice_names_the_property_and_can_be_applied(seen):
    assert (seen["refused"]["valid"], seen["advised"]["valid"]) == (False, True)
    assert "Try: nozzle_phase = 137.5 deg" in seen["refused"]["status"]
    assert seen["advised"]["spec"]["mechanism"]["nozzle"] == FILLER["mechanism"]["nozzle"] | {
        "phase": 137.5,
        "load_mass": "2500 g",
    }


@pytest.mark.slow
def test_a_mechanism_leaves_with_its_keys_parts_and_joints(seen):
    removed = seen["removed"]
    assert (list(removed["spec"]["mechanism"]), removed["mode"]) == (["table", "nozzle"], ["Hidden"])
    assert removed["spec"]["interlock"] == FILLER["interlock"][:1]
    assert_placed(solved(removed["spec"]), -40, removed["places"])
    assert "frames" not in removed or cycle_error(solved(removed["spec"]), removed["frames"]) < BY_FORMULAS


@pytest.mark.slow
def test_an_edit_stands_beside_the_file_and_clearing_the_path_keeps_its_keys(seen, line_file):
    assert seen["from the file"] == [115, False]
    edits = {"load_mass": 10, "min_transmission_angle": 39}
    assert (
        seen["overridden"]["spec"]["mechanism"]["chain"] == {"file": str(line_file.with_name("conveyor.toml"))} | edits
    )
    assert "file" not in seen["detached"]["spec"]["mechanism"]["chain"]
    assert linkcad.load(seen["detached"]["spec"]) == linkcad.load(seen["overridden"]["spec"])


@pytest.mark.slow
def test_a_mechanism_of_any_name_can_be_edited(seen):
    names = seen["names"]
    assert (list(names["cams"]), names["aliases"]) == (["сопла", "frame", "凸轮"], [30, 0, 0])
    assert names["spec"]["mechanism"]["сопла"] == cam(phase=30)
    assert_placed(solved(names["spec"]), 0, names["places"])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["filler", "line", "names"])
def test_one_input_drives_the_native_assembly_as_the_layout_moves(freecad, seen, name):
    assert ("native" in seen[name]) == (freecad.version == "1.1")
    if native := seen[name].get("native"):
        assert (native["solved"], native["inputs"]) == (0, 1)
        assert (
            cycle_error(solved(native["spec"]), [native["frames"][0], native["turned"], *native["frames"][1:]])
            < BY_FORMULAS
        )


@pytest.mark.slow
@pytest.mark.parametrize("keys", [HALF_SPEED, HALF_SPEED_UPRIGHT], ids=["level", "upright"])
def test_a_half_speed_input_is_posed_and_simulated_as_the_layout_moves(freecad, keys):
    seen, design = freecad.run("machine_cycles.py", SPEC=json.dumps(keys)), solved(keys)
    for degrees, marks in seen["posed"]:
        wanted = stances(design, degrees)
        assert max(math.dist(marks[name], each.points(MARK)) for name, each in wanted.items()) < BY_FORMULAS
    assert ("frames" in seen) == (freecad.version == "1.1")
    if "frames" in seen:
        assert (seen["solved"], seen["label"], seen["seconds"]) == (0, "2 cycles", 3)
        assert cycle_error(design, seen["frames"], cycles=2) < BY_FORMULAS


@pytest.mark.slow
@pytest.mark.parametrize("freecad", ["1.1"], indirect=True)
def test_the_window_animates_a_machine_and_edits_one_cam(freecad):
    seen = freecad.run("machine_window.py", window=True)
    assert seen["playing"][:2] == pytest.approx(seen["at rest"][:2], abs=1e-3)  # The nozzle moves straight up.
    assert ["Mechanism_table", "table_slots", "8"] in seen["rows"]
    assert seen["cams"] == ["nozzle", "press"]
    for step, lift in (("edited", 12), ("undone", 15)):
        assert (seen[step][0], seen[step][1][0]["lift"]) == (1.5, lift)
