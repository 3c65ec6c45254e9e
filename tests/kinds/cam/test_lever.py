"""Cams whose segments are the motion of a tool, behind a lever or behind any linkage."""

import math
import tomllib

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq

import linkcad
from linkcad import LinkcadError
from tests.support.designs import checks, motion, rigid_checks, solve_template
from tests.support.linkages import CAM_ON_A_ROCKER, there_and_back
from tests.support.reading import columns, contours, example, hole_centres, snapshot, values

GIVEN = tomllib.loads(example("cam-lever").read_text("utf-8"))
OPEN = {"kind": "cam", "segment": there_and_back(40), "scope": "parts"}


def cycloidal(degrees, lift):
    """The law of `there_and_back`."""
    rise, fall = (np.clip((degrees - start) / 120, 0, 1) for start in (0, 180))
    return lift * (rise - fall - (np.sin(math.tau * rise) - np.sin(math.tau * fall)) / math.tau)


def arm_on(cam, degrees, pivot, length, roller, bracket):
    """The direction of the arm whose roller touches a cut cam that has turned clockwise by this angle."""

    def gap(direction):
        centre = (pivot + length * np.exp(1j * direction)) * np.exp(1j * math.radians(degrees))
        point = shapely.Point(centre.real, centre.imag)
        return cam.exterior.distance(point) * (-1 if cam.contains(point) else 1) - roller

    return brentq(gap, *np.radians(bracket), xtol=1e-10)


def test_the_cut_cam_drives_the_tool_on_its_law(tmp_path):
    linkcad.build(example("cam-lever"), tmp_path, only=["cut", "tables"])
    cam = max(contours(tmp_path / "cut/cam.dxf"), key=lambda each: each.area)
    shapely.prepare(cam)
    # The follower's file shows its hub, so it is seen from the back.
    roller, pin = sorted(
        {each.conjugate() for each in hole_centres(tmp_path / "cut/follower.dxf") if abs(each) > 1}, key=abs
    )
    for degrees in range(0, 360, 3):
        direction = arm_on(cam, degrees, 150, abs(roller), 13, (110, 165))
        end = 150 + np.exp(1j * direction) * abs(roller) * pin / roller
        tool = end.imag + math.sqrt(300**2 - (end.real + 66) ** 2)
        assert tool - 270 == pytest.approx(cycloidal(degrees, 60), abs=0.01), degrees

    table, found = columns(tmp_path / "motion.csv"), values(tmp_path)
    assert table["position"] == pytest.approx(cycloidal(np.arange(361), 60), abs=1e-5)
    assert table["radius_vector"][:121:30] == pytest.approx([81.637, 84.335, 96.556, 108.842, 111.579], abs=1e-3)
    assert table["polar_angle"][:121:30] == pytest.approx([45.832, 76.197, 107.087, 137.054, 166.951], abs=1e-3)
    figures = "max_pressure_angle", "max_return_pressure_angle", "min_pitch_curvature_radius"
    assert [found[name] for name in figures] == pytest.approx([21.75, 14.53, 77.32], abs=0.006)


def test_the_cut_cam_of_a_linkage_swings_its_output_on_its_law(tmp_path):
    keys = CAM_ON_A_ROCKER | {"rotation": "clockwise", "cam": CAM_ON_A_ROCKER["cam"] | {"roller_diameter": 20}}
    linkcad.build(keys, tmp_path, only="cut")
    cam = max(contours(tmp_path / "cut/cam.dxf"), key=lambda each: each.area)
    for degrees in range(0, 360, 12):
        roller = -100 + 62j
        end = (
            150
            + (20 + 150j) * np.exp(1j * arm_on(cam, degrees, 150, abs(roller), 10, (115, 165))) * abs(roller) / roller
        )
        flap = brentq(lambda angle, end=end: abs(420 + 20j + 130 * np.exp(1j * angle) - end) - 250, 1, 2)
        assert math.degrees(flap) - 90 == pytest.approx(cycloidal(degrees, -15), abs=0.005), degrees


def test_loads_spring_and_error_are_taken_at_the_tool():
    design = linkcad.solve(GIVEN | {"load": 200, "load_mass": 0, "speed": 1, "spring_force": 50})
    table = motion(design)
    at_tool = 200 + 50 + design["spring_rate"] * table["position"]
    assert table["rod_force"] == pytest.approx(at_tool, rel=0.01)
    assert table["input_torque"] == pytest.approx(at_tool * table["speed"] / (math.tau / 60) / 1000, abs=0.02)
    assert (
        design["spring_stroke"] == pytest.approx(60, abs=0.01)
        and design.parameters["output_error_as_made"].unit == "mm"
    )
    heavy = linkcad.solve(GIVEN | {"speed": 120})
    assert heavy["spring_force"] > 3 * heavy["peak_acceleration"] / 1000


@pytest.mark.parametrize(
    "keys",
    [
        {"lever": {"ratio": 2}},
        {"lever": {"ratio": 1}, "rotation": "anticlockwise", "style": "groove"},
        {"lever": {"bend": 90, "rod": 250}, "arm": "leading"},
        {"lever": {"tool_direction": 45, "output_arm": 200}},
        {"lever": {"tool_direction": 90, "bend": -40}},
        {"lever": {"tool_direction": 270, "tool": [330, -250]}, "pivot_distance": 130},
        {"lever": {"tool_direction": 90, "tool": [-60, 250]}, "pivot_distance": 130, "segment": there_and_back(-40)},
    ],
)
def test_what_is_left_out_of_a_lever_is_chosen_and_the_rest_is_kept(keys):
    design = linkcad.solve(OPEN | keys)
    assert all(check.status == "ok" for check in rigid_checks(design)) and design["stroke"] == pytest.approx(40)
    assert {name: design[f"lever_{name}"] for name in keys["lever"] if name != "tool"} == pytest.approx(
        {
            name: value - 360 * (name == "tool_direction" and value > 180)
            for name, value in keys["lever"].items()
            if name != "tool"
        }
    )
    tool = design.layout.poses(np.radians([0, 60, 150]))["slider"].origin
    lift, direction = (OPEN | keys)["segment"][0]["lift"], np.exp(1j * math.radians(design["lever_tool_direction"]))
    assert tool == pytest.approx(
        complex(design["lever_tool_x"], design["lever_tool_y"]) + direction * lift * np.array([0, 0.5, 1])
    )
    assert [design["lever_tool_x"], design["lever_tool_y"]] == pytest.approx(
        keys["lever"].get("tool", [tool[0].real, tool[0].imag])
    )
    assert checks(design)["slide_pressure_angle"].value < 10


def quickly(lift, angle):
    rise, fall = ({"law": "cycloidal", "angle": angle, "lift": each} for each in (lift, -lift))
    return [rise, {"law": "dwell", "angle": 40}, fall, {"law": "dwell", "angle": "rest"}]


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys, usual",
    [
        ({"lever": {"ratio": 1.5}, "style": "groove", "segment": quickly(80, 60)}, 155),
        ({"lever": {"ratio": 0.7, "bend": 90}, "load": 200, "segment": quickly(30, 120)}, 125),
    ],
    ids=["the cam reaches the arm's shaft", "the cam reaches the guide"],
)
def test_an_arm_that_is_left_out_grows_until_the_cam_has_room(tmp_path, keys, usual):
    design = linkcad.build({"kind": "cam"} | keys, tmp_path / "first", only="cut,tables").design
    assert design["arm_length"] > usual and design["lever_ratio"] == pytest.approx(keys["lever"]["ratio"])
    assert all(check.status == "ok" for check in rigid_checks(design))
    linkcad.build(tmp_path / "first/manifest.json", tmp_path / "again")
    assert snapshot(tmp_path / "again") == snapshot(tmp_path / "first")
    given = linkcad.solve({"kind": "cam", "arm_length": design["arm_length"]} | keys)
    assert given["base_radius"] == design["base_radius"]


def test_a_roller_that_is_too_small_for_a_nut_is_a_solid_pin():
    design = linkcad.solve(OPEN | {"lever": {}, "roller_diameter": 2, "segment": there_and_back(5)}, force=True)
    assert "roller" in design.parts and not any(name.startswith("nut") for name in design.parts)


def test_the_spring_post_of_a_linkages_output_passes_the_bolts_of_its_bearing():
    design = solve_template("linkage-cam")
    assert not design.spec.given_up and any(name.startswith("locking_bush") for name in design.layout.parts)


@pytest.mark.slow
def test_an_output_arm_that_crosses_the_camshaft_needs_a_shaft_of_its_own():
    def machine(**place):
        return {
            "kind": "machine",
            "mechanism": {"tool": GIVEN | place, "gate": {"kind": "cam", "segment": there_and_back(9)}},
        }

    with pytest.raises(
        linkcad.DesignError, match=r'would cut through the camshaft\. Give this mechanism shaft = "own"'
    ):
        linkcad.solve(machine())
    assert linkcad.solve(machine(shaft="own"))["tool.stroke"] == pytest.approx(60)


def with_lever(**keys):
    return GIVEN | {"lever": GIVEN["lever"] | keys}


@pytest.mark.parametrize(
    "keys, cause",
    [
        (with_lever(rod=60), "do not reach the tool"),
        (with_lever(bend=0), "The roller crosses the line from the cam's axis"),
        (with_lever(ratio=2), "lever.ratio: not used with output_arm and arm_length"),
        (GIVEN | {"base_radius": 50}, "base_radius: not used with this"),
        (GIVEN | {"load_torque": 5}, "load_torque: not used with a .lever."),
        (OPEN | {"lever": {"tool": [0, 200], "tool_direction": 90}}, "pivot_distance: required with lever.tool"),
        (OPEN | {"lever": {}, "follower": "flat"}, 'lever: it needs follower = "swinging"'),
        (OPEN | {"pin_diameter": 8}, "pin_diameter: not used without a .lever."),
        (CAM_ON_A_ROCKER | {"input": "arm"}, "input: not used with a .cam."),
        (CAM_ON_A_ROCKER | {"cam": CAM_ON_A_ROCKER["cam"] | {"roller": "Q"}}, "cam.roller: 'q' is no free point"),
        (
            CAM_ON_A_ROCKER | {"cam": CAM_ON_A_ROCKER["cam"] | {"segment": there_and_back(9)[:3]}},
            "cam.segment: the angles add up",
        ),
        (
            CAM_ON_A_ROCKER | {"cam": CAM_ON_A_ROCKER["cam"] | {"segment": there_and_back(-120)}},
            "segment: .* lift of -",
        ),
    ],
)
def test_a_tool_that_the_cam_cannot_drive_is_refused(keys, cause):
    with pytest.raises(LinkcadError, match=cause):
        linkcad.solve(keys)
