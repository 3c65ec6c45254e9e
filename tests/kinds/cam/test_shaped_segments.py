"""Skewed laws, polynomials that meet their neighbours, and cams that are given by the radii of their lobe."""

import math

import numpy as np
import pytest

import linkcad
from linkcad.kinds.cam.solver.preview import segment_preview
from tests.support.cams import DEGREES, build_cam, distances, roll, solve_cam, warned
from tests.support.reading import contours
from tests.support.sheets import SheetFile

CAM = {"kind": "cam", "speed": 60, "base_radius": 60, "roller_diameter": 20}
FALL = {"law": "cycloidal", "angle": 120, "lift": -20}
REST = {"law": "dwell", "angle": "rest"}


def motion_of(tmp_path, segments, **keys):
    design, wall, motion = build_cam(linkcad.load({**CAM, "scope": "parts", "segment": segments, **keys}), tmp_path)
    assert roll(wall, 10, lambda x: x, 68, 110) - 70 == pytest.approx(motion["position"][DEGREES], abs=0.005)
    return design, motion


def test_a_skewed_parabola_accelerates_for_its_share_of_the_rise(tmp_path):
    rise = {"law": "constant-acceleration", "angle": 120, "lift": 20, "skew": 0.25}
    _, motion = motion_of(tmp_path, [rise, FALL, REST])
    t, seconds = np.arange(121) / 120, 1 / 3
    assert motion["position"][:121] == pytest.approx(
        np.where(t < 0.25, 20 * t**2 / 0.25, 20 - 20 * (1 - t) ** 2 / 0.75)
    )
    assert motion["speed"][30] == pytest.approx(2 * 20 / seconds)
    assert motion["acceleration"][[15, 80]] == pytest.approx(2 * 20 / seconds**2 / np.array([0.25, -0.75]))


def test_polynomials_run_into_a_constant_speed_without_a_jump(tmp_path):
    run = {"law": "constant-velocity", "angle": 60, "lift": 12}
    ramp = {"law": "polynomial", "angle": 40, "lift": 4}
    design, motion = motion_of(tmp_path, [ramp, run, ramp, FALL, REST])
    t = np.arange(41) / 40
    assert motion["position"][:41] == pytest.approx(8 * t**3 - 4 * t**4, abs=1e-6)
    assert motion["speed"][40:101] == pytest.approx(72)
    assert "speed_jumps" not in warned(design)


@pytest.mark.parametrize("speed", [72, "72 mm/s", "4.32 m/min", "0.2 mm/deg"])
def test_an_end_speed_is_read_in_any_unit_and_the_next_polynomial_takes_it(tmp_path, speed):
    first = {"law": "polynomial", "angle": 70, "lift": 10, "end_speed": speed, "end_acceleration": "-0.1 m/s2"}
    _, motion = motion_of(tmp_path, [first, {"law": "polynomial", "angle": 70, "lift": 10}, FALL, REST])
    assert [motion[name][70] for name in ("position", "speed", "acceleration")] == pytest.approx([10, 72, -100])


def test_the_stroke_includes_a_polynomials_overshoot():
    out = {"law": "polynomial", "angle": 180, "start_speed": "0.2 mm/deg", "end_speed": "-0.2 mm/deg"}
    design = solve_cam({**CAM, "segment": [out, {"law": "polynomial", "angle": 180}]})
    assert design["stroke"] == pytest.approx(2 * 0.2 * 180 * 5 / 16, rel=1e-4)


@pytest.mark.parametrize("rotation", ["clockwise", "anticlockwise"])
def test_the_segments_start_at_the_given_angle(tmp_path, rotation):
    spec = {**CAM, "scope": "parts", "segment": [FALL | {"lift": 20}, FALL, REST], "rotation": rotation}
    _, _, motion = build_cam(linkcad.load(spec, {"segment_start": 50}), tmp_path)
    assert motion["position"][[50, 110, 170, 290]] == pytest.approx([0, 10, 20, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"law": "cycloidal", "end_speed": 5}, "end_speed"),
        ({"law": "polynomial", "skew": 0.3}, "skew"),
        ({"law": "polynomial", "end_speed": "5 kg"}, "segment.1.end_speed"),
        ({"law": "polynomial", "end_speed": 50}, "differs from its neighbour's"),
    ],
)
def test_a_segment_that_cannot_be_followed_is_refused(row, words):
    with pytest.raises(linkcad.LinkcadError, match=words):
        solve_cam({**CAM, "segment": [{"angle": 120, "lift": 20, **row}, FALL, REST]})


@pytest.mark.parametrize("rotation", ["clockwise", "anticlockwise"])
def test_a_tangent_cam_lifts_its_roller_by_the_secant(tmp_path, rotation):
    keys = {"base_radius": 40, "lobe": {"lift": 12, "nose_radius": 20}, "rotation": rotation}
    design, _, motion = build_cam(linkcad.load({**CAM, "scope": "parts", **keys}), tmp_path)
    flank = np.radians(np.arange(1, 25))
    assert motion["position"][1:25] == pytest.approx(50 * (1 / np.cos(flank) - 1), abs=0.002)
    by_formula = (2 * math.pi) ** 2 * 50 * (2 - np.cos(flank) ** 2) / np.cos(flank) ** 3
    assert motion["acceleration"][1:25] == pytest.approx(by_formula, rel=0.005)
    assert design["stroke"] == pytest.approx(12, abs=0.002)
    assert design["lobe_nose_radius"] == 20


def test_a_circular_arc_cam_has_its_arcs_and_moves_a_flat_face_harmonically(tmp_path):
    keys = {"kind": "cam", "scope": "parts", "follower": "flat", "base_radius": 40}
    lobe = {"lift": 10, "nose_radius": 15, "flank_radius": 100, "dwell": 30}
    _, wall, motion = build_cam(linkcad.load({**keys, "lobe": lobe}), tmp_path)
    # The centres of flank, base circle and nose make a triangle with sides of 60, 35 and 85.
    rise = math.pi - math.acos((60**2 + 35**2 - 85**2) / (2 * 60 * 35))
    on_flank = math.asin(35 * math.sin(rise) / 85)
    angles = np.radians(np.arange(0, math.degrees(rise)))
    lift = np.where(angles < on_flank, 60 * (1 - np.cos(angles)), 35 * np.cos(rise - angles) + 15 - 40)
    assert motion["position"][: len(angles)] == pytest.approx(lift, abs=0.003)
    assert distances(wall, 50 * np.exp(1j * (rise + np.radians(np.arange(31))))).max() < 0.004
    assert distances(wall, -60 + 100 * np.exp(1j * np.linspace(0, on_flank))).max() < 0.004


@pytest.mark.parametrize(
    "keys", [{}, {"rotation": "anticlockwise", "follower": "swinging", "arm_length": 110}], ids=["sliding", "swinging"]
)
def test_the_sheet_gives_the_arcs_of_the_cut_lobe(tmp_path, keys):
    lobe = {"lift": 12, "nose_radius": 20, "flank_radius": 150}
    linkcad.build(CAM | keys | {"scope": "parts", "lobe": lobe}, tmp_path, only="cut,drawings")
    words = SheetFile(tmp_path / "drawings/cam.dxf").words

    def row(label, *, symbol=True):
        return float(words[words.index(label) + 1 + symbol].rstrip("°"))

    way = np.exp(1j * math.radians(row("Direction of the lobe's middle", symbol=False)))
    nose, height = row("Radius of the nose"), row("Height of the nose over the base circle")
    on_nose = way * (row("Base radius") + height - nose + nose * np.exp(1j * np.linspace(-0.3, 0.3)))
    assert distances(contours(tmp_path / "cut/cam.dxf", sag=1e-3)[0], on_nose).max() < 0.004
    assert row("Flanks, tangent to both arcs") == 150


@pytest.mark.parametrize(
    ("lobe", "words"),
    [({"nose_radius": 80}, "under 66 mm"), ({"flank_radius": 50}, "exceed 66 mm"), ({"dwell": 300}, "leave only")],
)
def test_a_lobe_whose_arcs_do_not_meet_is_refused(lobe, words):
    with pytest.raises(linkcad.DesignError, match=words):
        solve_cam({**CAM, "lobe": {"lift": 12, "nose_radius": 20, **lobe}})


def test_the_editors_plot_has_the_end_speed_at_the_specs_speed():
    rows = segment_preview([{"law": "polynomial", "angle": 90, "lift": 5, "end_speed": "100"}], "mm", "30 rpm")["rows"]
    assert rows[-1][:3] == pytest.approx([90, 5, 100 / math.pi])
    with pytest.raises(linkcad.SpecError, match="segment"):
        segment_preview([{"law": "cycloidal", "angle": 90, "lift": 5, "skew": "much"}])
