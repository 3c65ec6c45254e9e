"""Shafts of ground bar in flange units, with collars and locking bushes."""

import csv

import pytest
from pytest import approx

import linkcad
from linkcad.mounting.drives.input_gearmotor import without_gearmotor
from tests.support.by_hand import one_trial
from tests.support.designs import checks, solve_template
from tests.support.store import solved
from tests.support.timed_machines import ROCKER, cam, missed, rows

BOUGHT = {"construction": "bought"}
CAM, FOURBAR = cam(base_radius=40, bore=20, **BOUGHT), ROCKER | BOUGHT


def roles(design):
    return {each.role: each for each in design.layout.instances}


def sources(design):
    return {row["dimension"]: row for row in rows(design, "tolerances")}


@pytest.mark.parametrize(("keys", "shaft"), [(CAM, "cam_shaft"), (FOURBAR, "rocker_shaft")])
def test_a_bar_runs_in_a_flange_unit_on_each_face_of_the_base(keys, shaft):
    design = solved(keys)
    found, bar = roles(design), roles(design)[shaft]
    rear, front = (found[f"{shaft}/{side}/bearing"] for side in ("rear", "front"))
    assert missed(design) == {} and design.solution.notes == ()
    assert rear.part.name.startswith("bearing_UCFL") and not any("housing" in name for name in design.layout.parts)
    assert (rear.heights[1], front.heights[0]) == approx(found["base"].heights)
    assert bar.heights[0] < rear.heights[0] and bar.part.stock == front.part.cuts[0].diameter


def test_a_keyed_hub_lies_on_a_collar_and_a_clamped_one_has_no_key():
    fourbar, clamped = roles(solved(FOURBAR)), roles(solved(CAM))
    assert fourbar["crank_shaft/collar"].heights[1] == approx(fourbar["crank"].heights[0])
    assert "crank_shaft/crank/key" in fourbar and "cam_shaft/cam/key" not in clamped
    bush = clamped["cam_shaft/cam/bush"]
    assert bush.part.slabs[0].outline.diameter == approx(clamped["cam"].part.feature("bore").diameter)
    assert bush.heights[1] < clamped["cam_shaft"].heights[1]


def test_a_clamped_cam_has_an_error_of_setting_in_place_of_its_key_s_play():
    made, bought = sources(solved(CAM, {"construction": "made"})), sources(solved(CAM))
    assert "key of the cam" in made and "key of the cam" not in bought
    # A cycloidal rise of 20 mm in 80° is steepest at 0.5 mm for each degree.
    assert bought["setting of the cam"]["effect"] == approx(0.25 * 0.5, rel=0.01)
    assert bought["setting of the cam"]["effect"] < made["key of the cam"]["effect"]


def test_the_overhang_magnifies_the_offset_of_the_set_screws():
    design = solved(CAM)
    found, bore = roles(design), design.parameters["bore"].value
    assert bore == 20
    lower, upper = found["base"].heights[0] - 15, found["base"].heights[1] + 15  # the balls of a UCFL 204
    hub = sum(found["cam"].heights) / 2
    in_bores = (0.021 + 0.013) / 2 * (2 * hub - lower - upper) / (upper - lower)
    assert sources(design)["fits and run-outs of the cam shaft"]["tolerance"] == approx(
        0.02 + 0.01 + in_bores, abs=1e-5
    )


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        (cam(base_radius=40, bore=12, load=4000), "cam_bush_torque"),
        (cam(base_radius=40, bore=20, load=6000), "cam_bearing_slip"),
        (cam(base_radius=40, bore=20, load=7000, frame_thickness=10), "base_stress"),
        (ROCKER | {"rocker_bore": 12, "load_torque": 70, "output": "flange"}, "flange_bush_torque"),
    ],
)
def test_an_overload_fails_its_check(keys, name):
    found = {check.name: check for check in one_trial(without_gearmotor(linkcad.load(keys | BOUGHT))).checks}
    assert found[name].status != "ok" and found[name].value > found[name].limit


def test_two_bolts_hold_a_unit_by_friction():
    """Two M10 bolts of class 8.8 have 58 mm² each at 640 MPa; half of that is left, at a friction of 0.12."""
    assert checks(solved(CAM))["cam_bearing_slip"].limit == approx(2 * 58 * 640 / 2 * 0.12 / 1.5, rel=0.01)


def test_the_written_files_order_bar_and_tell_how_to_set_it(built):
    folder = built(CAM, only=("tables",)).directory
    with (folder / "bom.csv").open(encoding="utf-8-sig") as file:
        [bar] = [row for row in csv.reader(file) if "cam_shaft" in row]
    assert any(cell.startswith("ground bar Ø20 ×") for cell in bar)
    order, found = (folder / "assembly_order.csv").read_text("utf-8-sig"), roles(solved(CAM))
    stands_out = found["cam_shaft/rear/bearing"].heights[0] - found["cam_shaft"].heights[0]
    assert f"let it stand {round(stands_out, 3):g} mm out" in order
    assert f"Set it {found['cam'].heights[0]:g} mm from the plate" in order


def test_no_shoulder_blocks_the_setting_of_a_clamped_hub():
    found = roles(solve_template("geneva"))
    shaft, cross = found["cross_shaft"], found["cross"]
    collar = max(shaft.part.slabs, key=lambda slab: slab.outline.diameter)
    assert "cross_shaft/cross/bush" in found and cross.heights[0] - shaft.place.height(collar.top) == approx(2)
