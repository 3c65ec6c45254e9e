"""Cams in the forms that real files have, each with the right value from its closed form."""

import math
import re

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.kinds.cam.solver.tables import fit_table
from tests.support.cams import build_cam, cam_table, cycloidal_lift, distances, notes, roll, solve_cam, warned
from tests.support.reading import DATA, case
from tests.support.tiers import slow

CASES = {
    "lift-inches": ({"stroke": 12.7}, 5e-4, []),
    "last-row-nearly-first": ({"stroke": 18, "base_radius": 28, "peak_acceleration": 9 * math.pi**2}, 1e-4, []),
    "corners": ({"stroke": 12, "base_radius": 35, "peak_speed": 12 * 180 / 70}, 1e-5, ["speed_jumps"]),
    "ramp-start": ({"base_radius": 20.9, "peak_acceleration": 243}, 2e-3, ["speed_jumps"]),
    "tangent": ({"min_pitch_curvature_radius": 28.762, "peak_acceleration": 56906}, 0.01, []),
    "lift-open-ends": ({"stroke": 6.04, "min_curvature_radius": 7.7}, 0.01, ["table_gap"]),
    "half-lobe": ({"stroke": 8, "min_curvature_radius": 48 - 4 * (180 / 70) ** 2}, 1e-3, []),
    "xyz": ({"base_radius": 19, "stroke": 14, "min_curvature_radius": 26}, 1e-3, []),
    "outline": ({"base_radius": 19, "stroke": 14, "min_curvature_radius": 26}, 1e-3, []),
    "other-headings": ({"stroke": 10, "min_curvature_radius": 35}, 1e-3, []),
    "law-uv": ({"peak_speed": 27}, 1e-9, ["speed_jumps"]),
    "rise-and-return-limits": (
        {"base_radius": 21, "max_pressure_angle": 30, "max_return_pressure_angle": 48.9},
        3e-3,
        [],
    ),
}
RAMPS = [(angle, float(np.interp(angle, [100, 170, 190, 260], [0, 12, 12, 0]))) for angle in range(360)]


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_right_values(name):
    figures, tolerance, warnings = CASES[name]
    design = solve_cam(case(f"cam-{name}"))
    assert {key: design[key] for key in figures} == pytest.approx(figures, rel=tolerance)
    assert list(warned(design)) == warnings
    again = linkcad.load(design)
    assert linkcad.load(again, {"speed": 7}).model_dump(exclude={"speed"}) == again.model_dump(exclude={"speed"})


@pytest.mark.slow
def test_corners_are_named_and_cut_sharp(tmp_path):
    design, wall, _ = build_cam(linkcad.load(case("cam-corners"), {"scope": "parts"}), tmp_path)
    assert "corners at 100°, 170°, 190°, 260°." in warned(design)["speed_jumps"]
    assert design["peak_acceleration"] == 0
    angles = np.arange(0, 360, 0.25)
    assert (
        distances(wall, (35 + np.interp(angles, *np.transpose(RAMPS))) * np.exp(1j * np.radians(angles))).max() < 0.004
    )


def test_a_lobe_that_starts_with_a_slope_gets_flats_for_a_flat_face(tmp_path):
    design, wall, _ = build_cam(linkcad.load(case("cam-ramp-start"), {"scope": "parts"}), tmp_path)
    assert "corners at 0°, 140°." in warned(design)["speed_jumps"]
    degrees, lift = np.loadtxt(DATA / "cases/cam-ramp-start.csv", delimiter=",", skiprows=1).T
    turned = (shapely.get_coordinates(wall) @ [1, 1j]) * np.exp(-1j * np.radians(np.arange(360)))[:, None]
    assert turned.real.max(axis=1) - design["base_radius"] == pytest.approx(
        np.interp(range(360), degrees, lift), abs=0.004
    )


@pytest.mark.parametrize("rotation", ["clockwise", slow("anticlockwise")])
def test_a_roller_enters_hollow_corners_and_the_others_are_rounded(tmp_path, rotation):
    spec = cam_table(
        tmp_path, "angle,lift", RAMPS, "{:g},{:.6f}", roller_diameter=10, base_radius=70, rotation=rotation
    )
    design, wall, _ = build_cam(spec, tmp_path)
    assert "corners at 100°, 260°." in warned(design)["speed_jumps"]
    assert "corners at 170°, 190°." in warned(design)["table_corners"]
    # A parabola over 1° to either side takes up the slope of 12 mm in 70°.
    assert design["peak_acceleration"] == pytest.approx(12 / 70 / 2 * 180**2, rel=1e-3)
    assert design["table_deviation"] == pytest.approx(12 / 70 / 4, rel=1e-3)
    way = 1 if rotation == "clockwise" else -1
    assert roll(wall, 5, complex, 60, 100) - 75 == pytest.approx(
        np.array(RAMPS)[way * np.arange(0, 360, 3), 1], abs=0.005
    )


@pytest.mark.slow
def test_corners_that_undercut_are_refused_with_a_tolerance_that_rounds_them(tmp_path):
    rows = [(angle, 30 + lift) for angle, lift in RAMPS]
    spec = cam_table(tmp_path, "angle,radius", rows, "{:g},{:.6f}", roller_diameter=24, style="groove")
    with pytest.raises(linkcad.DesignError, match=r"undercut.*corners at 100°, 170°, 190°, 260°") as refusal:
        linkcad.solve(spec)
    design = linkcad.solve(spec | refusal.value.hints[1])
    assert design["min_pitch_curvature_radius"] > 12
    assert design["table_deviation"] <= 1.1 * design["table_tolerance"]


@pytest.mark.slow
@pytest.mark.parametrize("keys", [{"offset": 5}, {"follower": "swinging", "arm_length": 70}], ids=str)
def test_a_jump_of_curvature_stays_sharp_for_any_follower(keys):
    design = solve_cam(case("cam-tangent"), **keys)
    assert design["min_pitch_curvature_radius"] == pytest.approx(28.762, rel=0.01)


def test_open_ends_are_joined_with_no_jump_of_speed_and_no_new_peak(tmp_path):
    rows = [(angle, 5 + 5 * math.cos(math.radians(2 * angle))) for angle in range(-80, 71)]
    curve = fit_table(linkcad.load(cam_table(tmp_path, "angle,lift", rows, "{:g},{:.7f}")))
    speed = curve.rise.at(np.radians(np.arange(-180, 180, 0.01)), 1)
    assert np.abs(np.diff(speed)).max() / math.radians(0.01) == pytest.approx(20, rel=0.01)
    assert curve.gap == (70, -80)
    assert curve.lowest > -0.5


@pytest.mark.slow
@pytest.mark.parametrize("half", [range(0, 181, 2), range(180, 361, 2)], ids=["rising", "falling"])
def test_half_a_turn_of_radii_is_mirrored(tmp_path, half):
    rows = [(angle, 50 - 6 * math.cos(math.radians(angle))) for angle in half]
    _, _, motion = build_cam(cam_table(tmp_path, "angle,radius", rows, "{:g},{:.6f}", table_mirror=True), tmp_path)
    assert motion["radius_vector"] == pytest.approx(50 - 6 * np.cos(np.radians(np.arange(361))), abs=1e-4)


def test_a_closing_flank_is_mirrored_about_its_nose(tmp_path):
    rows = [(angle, 4 + 4 * math.cos(math.pi * angle / 70)) for angle in range(71)]
    spec = cam_table(tmp_path, "angle,lift", rows, "{:g},{:.6f}", table_mirror=True, base_radius=40)
    _, _, motion = build_cam(spec, tmp_path)
    assert motion["position"][[0, 35, 180, 325]] == pytest.approx([8, 4, 0, 4], abs=1e-3)


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("half-lobe", {"table_mirror": None}, "no dwell.*table_mirror = true"),
        ("lift-inches", {"table_mirror": True}, "at most half a turn"),
        ("law-uv", {"table_mirror": True}, "table_mirror: not used"),
        ("xyz", {"table_outline": 1}, "no DXF file"),
        ("half-lobe", {"max_return_pressure_angle": 50}, "max_return_pressure_angle: not used"),
    ],
)
def test_keys_that_do_not_suit_the_table(name, keys, words):
    with pytest.raises(linkcad.SpecError, match=words):
        linkcad.load(case(f"cam-{name}"), keys)


def cycloidal_rows(angles, decimals):
    return [[angle, round(20 * float(cycloidal_lift(angle)), decimals)] for angle in angles]


def solve_lifts(rows):
    return solve_cam({"kind": "cam", "follower": "knife-edge", "table_holds": "lift", "radius_vectors": rows})


@pytest.mark.parametrize(
    "more",
    [[[30.001, 1.8180]], [[29.999, 1.8160]], cycloidal_rows(50 + np.arange(1, 30) / 1000, 4), cycloidal_rows([30], 4)],
    ids=["after", "before", "cluster", "repeated"],
)
def test_crowded_rows_do_no_harm(more):
    rows = cycloidal_rows(range(0, 360, 2), 4)
    design = solve_lifts(sorted(rows + more))
    assert design["peak_acceleration"] == pytest.approx(solve_lifts(rows)["peak_acceleration"], rel=1e-3)
    assert not warned(design)


def test_a_crowded_row_that_makes_a_step_is_named():
    design = solve_lifts(sorted([*cycloidal_rows(range(0, 360, 2), 4), [30.01, 2.5]]))
    assert re.search(r"is 0\.68.* at 30°", warned(design)["table_deviation"])


def test_angles_that_were_rounded_do_no_harm():
    angles = np.sort(np.random.default_rng(3).uniform(-0.4, 0.4, 240) + 1.5 * np.arange(240) + 0.5)
    design = solve_lifts([[round(angle, 2), lift] for angle, lift in cycloidal_rows(angles, 6)])
    assert design["peak_acceleration"] == pytest.approx(90 * math.pi, rel=0.02)
    assert not warned(design)


def test_a_wrong_row_is_named():
    rows = cycloidal_rows(range(0, 360, 2), 4)
    rows[20][1] += 0.1
    assert "near 40°" in warned(solve_lifts(rows))["table_resolution"]


def test_the_report_plots_the_rows_and_their_residuals(tmp_path):
    build = linkcad.build(linkcad.load(case("cam-other-headings"), {"scope": "parts"}), tmp_path, only="report")
    fitted, residual = (plot for plot in build.design.solution.plots if not plot.of_dynamics)
    rows = np.loadtxt(DATA / "cases/cam-other-headings.csv", delimiter=",", skiprows=1)[:, :2].T
    assert np.array(fitted.dots["rows of the table"]) == pytest.approx(rows)
    angles, lifts = fitted.curves["fitted curve"]
    assert lifts == pytest.approx(5 - 5 * np.cos(np.radians(angles)), abs=1e-4)
    assert np.abs(residual.dots["rows of the table"][1]).max() < 1e-3
    page = (tmp_path / "report.html").read_text("utf-8")
    assert [spots.count("M") for spots in re.findall(r'class="dots"[^>]* d="([^"]*)"', page)] == [180, 180]
    assert not re.search(r"\bnan\b", page)
    assert all(words in page and words in notes(build.design) for words in ("Velocity(mm/degree)", "“duration”"))
    assert len(linkcad.solve(tmp_path / "manifest.json").notes) == 2
