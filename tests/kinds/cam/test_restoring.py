"""Worn cams that are restored from measurements, with `table_fit = "segments"`."""

import tomllib

import numpy as np
import pytest

import linkcad
from linkcad.kinds.cam.solver.restoring import restore
from tests.support.cams import DEGREES, build_cam, cam_table, notes, roll, solve_cam, warned
from tests.support.reading import case, columns


def true_lift(degrees):
    up, down = np.clip(degrees / 100, 0, 1), np.clip((degrees - 170) / 110, 0, 1)
    return 25 * (up - np.sin(2 * np.pi * up) / (2 * np.pi) - (10 * down**3 - 15 * down**4 + 6 * down**5))


def printed_keys(design):
    return tomllib.loads(notes(design).split("a spec would have:")[1].split("\n]")[0] + "\n]")


def assert_true_segments(design, start=0):
    keys = printed_keys(design)
    assert [row["law"] for row in keys["segment"]] == ["cycloidal", "dwell", "3-4-5", "dwell"]
    assert [row["angle"] for row in keys["segment"]] == pytest.approx([100, 70, 110, 80], abs=2)
    assert [row.get("lift", 0) for row in keys["segment"]] == pytest.approx([25, 0, -25, 0], abs=0.03)
    assert keys["segment_start"] == pytest.approx(start, abs=2)


def test_the_worn_cam_comes_back_without_its_wear(tmp_path):
    design, wall, _ = build_cam(linkcad.load(case("cam-worn"), {"scope": "parts"}), tmp_path)
    assert_true_segments(design)
    assert roll(wall, 10, lambda x: x, 53, 90) - 55 == pytest.approx(true_lift(DEGREES), abs=0.05)
    assert "table_deviation" not in warned(design)
    assert columns(tmp_path / "out/motion.csv")["speed"][105:165] == pytest.approx(0)


def test_the_printed_segments_give_the_same_cam():
    restored = solve_cam(case("cam-worn"))
    again = solve_cam({"kind": "cam", "roller_diameter": 20, **printed_keys(restored)})
    for name in ("base_radius", "stroke", "peak_acceleration", "max_pressure_angle"):
        assert again[name] == pytest.approx(restored[name])


def test_wear_that_is_not_ignored_is_named_and_not_copied():
    design = solve_cam(case("cam-worn"), table_ignore=None)
    assert design["stroke"] == pytest.approx(25, abs=0.03)
    assert design["table_deviation"] == pytest.approx(0.35, abs=0.06)
    assert "It is at 13" in warned(design)["table_deviation"]


@pytest.mark.parametrize("rotation", ["clockwise", "anticlockwise"])
@pytest.mark.parametrize("holds", ["roller-centre", "surface"])
def test_a_table_of_radii_is_restored_with_its_base_circle(tmp_path, holds, rotation):
    degrees = np.arange(0, 360, 2.0)

    def centre(angles):
        return (55 + true_lift((angles - 30) % 360)) * np.exp(1j * np.radians(angles))

    along = centre(degrees + 0.01) - centre(degrees - 0.01)
    points = centre(degrees) + (10j * along / np.abs(along) if holds == "surface" else 0)
    radii = np.abs(points) + np.random.default_rng(1).uniform(-0.01, 0.01, len(degrees))
    polar = np.degrees(np.angle(points)) * (1 if rotation == "clockwise" else -1) % 360
    keys = {"table_holds": holds, "table_fit": "segments", "roller_diameter": 20, "rotation": rotation}
    design = solve_cam(
        cam_table(tmp_path, "angle,radius", sorted(zip(polar, radii, strict=True)), "{:.3f},{:.3f}", **keys)
    )
    assert_true_segments(design, start=30)
    assert design["base_radius"] == pytest.approx(45, abs=0.03)
    assert "table_deviation" not in warned(design)


def test_a_movement_whose_rows_are_all_ignored_is_refused():
    with pytest.raises(linkcad.DesignError, match="too few to tell its law"):
        solve_cam(case("cam-worn"), table_ignore=[[1, 99]])


def test_ignored_ranges_need_the_fit_of_segments():
    with pytest.raises(linkcad.SpecError, match="table_ignore"):
        linkcad.load(case("cam-worn"), {"table_fit": "curve"})


def test_a_range_of_a_whole_turn_ignores_every_row():
    with pytest.raises(linkcad.DesignError, match="no rise and fall"):
        solve_cam(case("cam-worn"), table_ignore=[[0, 360]])


def test_a_follower_that_cannot_reach_the_measured_cam_is_refused():
    rows = [[angle, round(55 + float(true_lift(angle)), 3)] for angle in range(0, 360, 5)]
    arm = {"follower": "swinging", "arm_length": 30, "pivot_distance": 150, "roller_diameter": 20}
    with pytest.raises(linkcad.DesignError, match="cannot reach"):
        solve_cam(
            {"kind": "cam", "radius_vectors": rows, "table_holds": "roller-centre", "table_fit": "segments", **arm}
        )


@pytest.mark.parametrize("seed", range(4))
def test_scatter_alone_gives_no_cam(seed):
    degrees = np.arange(360.0)
    lifts = np.random.default_rng(seed).normal(1, 0.1, 360).round(3)
    with pytest.raises(linkcad.DesignError, match="table_fit"):
        restore(degrees, lifts, np.ones(360, bool))
