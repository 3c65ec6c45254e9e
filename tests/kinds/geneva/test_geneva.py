import math

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.kinds.geneva.solver.motion import CamGuidedGeneva
from linkcad.solver.laws import LAWS
from tests.support.designs import checks, rigid_checks
from tests.support.geneva import INDEXING_TABLE, assert_held_and_free, milled_planes, obstruction
from tests.support.reading import columns, contours, example, hole_centres, rows, snapshot, values
from tests.support.tiers import slow, tiered

SMOOTH = ["cycloidal", "3-4-5", "4-5-6-7", "modified-sine", "modified-trapezoid"]
# Slots: motion angle, peak speed, peak acceleration, jump at entry, peak speed of the internal drive.
CLASSICAL = {
    3: (60, 6.4641, 31.3924, 1.7321, 0.4641), 4: (90, 2.4142, 5.4070, 1.0, 0.4142), 5: (108, 1.4259, 2.2988, 0.7265, 0.3702),
    6: (120, 1.0, 1.3496, 0.5774, 0.3333), 8: (135, 0.6199, 0.6998, 0.4142, 0.2768), 10: (144, 0.4472, 0.4648, 0.3249, 0.2361),
    12: (150, 0.3492, 0.3477, 0.2679, 0.2056),
}  # fmt: skip


def guided(**overrides):
    return linkcad.load(example("geneva-cam"), overrides)


@pytest.mark.parametrize("slots", CLASSICAL)
def test_classical_table(slots):
    angle, speed, acceleration, jump, internal_speed = CLASSICAL[slots]
    names = "motion_angle", "peak_speed_ratio", "peak_acceleration_ratio", "acceleration_jump_ratio"
    for internal, expected in (
        (False, (angle, speed, acceleration, jump)),
        (True, (360 - angle, internal_speed, jump, jump)),
    ):
        # Slowly, since an internal cross of 3 slots is too heavy for its shaft at the default speed.
        design = linkcad.solve(dict(kind="geneva", slots=slots, center_distance=150, internal=internal, speed=3))
        assert [design[name] for name in names] == pytest.approx(expected, abs=1e-4)


def test_cam_guided_example(built):
    directory = built(example("geneva-cam"), "cut,tables").directory
    expected = {
        "crank_radius": 126.630, "classical_slot_radius_entry": 305.712, "classical_motion_angle": 135,
        "classical_motion_time": 0.375, "crank_radius_start": 127.906, "slot_radius_start": 323.734,
        "crank_radius_entry": 128.745, "slot_radius_entry": 328.953, "motion_time": 0.42, "blend_center_distance": 52.101,
        "blend_start_angle": 93.992, "crank_radius_idle": 132.101, "crank_radius_mid": 123.470, "peak_speed_ratio": 0.5952,
        "peak_acceleration_ratio": 0.7086, "classical_peak_speed_ratio": 0.6199, "classical_acceleration_jump_ratio": 0.4142,
        "acceleration_jump_ratio": 0,
    }  # fmt: skip
    found = values(directory)
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.0006)
    radii = columns(directory / "motion.csv")["radius_vector"]
    assert radii[[60, 45, 30, 15, 345, 180]] == pytest.approx(
        [126.101, 126.048, 125.211, 124.015, 124.015, 132.101], abs=0.0006
    )
    torque = rows(directory / "comparison.csv")[-1]
    assert float(torque["classical"]) == pytest.approx(found["inertia"] * 0.6998 * (2 * math.pi) ** 2, rel=1e-4)


@pytest.mark.parametrize(("law", "middle"), [("cycloidal", 123.470), ("3-4-5", 118.517), ("modified-sine", 113.730)])
def test_radius_is_smooth_through_mid_stroke(law, middle):
    drive = CamGuidedGeneva(
        8, 330.9, law=LAWS[law], start=math.radians(75.6), entry=math.radians(77.9), blend_radius=80
    )
    assert drive.radius([0, 1e-12, -1e-8, 1e-5])[0] == pytest.approx(middle, abs=0.0006)
    angle = np.linspace(-2, 2, 40001)
    radius, slope, bending = drive.radius(angle)
    assert np.abs(np.gradient(radius, angle) - slope).max() < 0.01
    assert np.quantile(np.abs(np.gradient(slope, angle) - bending), 0.999) < 0.01


@pytest.mark.parametrize("internal", [False, True])
@pytest.mark.parametrize("slots", [3, 4, 6, 8, 12])
def test_classical_cross_is_held_and_free(tmp_path, slots, internal):
    linkcad.build(
        {"kind": "geneva", "slots": slots, "center_distance": 120, "internal": internal}, tmp_path, only="cut,tables"
    )
    crank = abs(hole_centres(tmp_path / "cut/driver.dxf")[0])
    assert_held_and_free(tmp_path, lambda _: crank)


@pytest.mark.parametrize(("slots", "pins"), [(3, 5), (4, 3), (5, 3), (6, 2), (12, 2)])
def test_several_pins_index_in_turn(tmp_path, slots, pins):
    spec = {"kind": "geneva", "slots": slots, "center_distance": 140, "load_torque": 2, "speed": 20}
    design = linkcad.build(spec | {"pins": pins}, tmp_path, only="cut,tables").design
    assert {check.status for check in rigid_checks(design)} == {"ok"}
    centres = np.array([centre for centre in hole_centres(tmp_path / "cut/driver.dxf") if abs(centre) > 1])
    assert centres == pytest.approx(140 * math.sin(math.pi / slots) * np.exp(1j * math.tau * np.arange(pins) / pins))
    assert_held_and_free(tmp_path, lambda _: abs(centres[0]))
    motion = columns(tmp_path / "motion.csv")
    assert motion["position"][-1] - motion["position"][0] == pytest.approx(pins * 360 / slots)
    assert design["dwell_time"] == pytest.approx(3 / pins - 3 * (0.5 - 1 / slots))
    # The work of a turn is the load's torque over the cross's advance.
    assert motion["input_torque"][:-1].mean() == pytest.approx(2 * pins / slots, rel=0.01)
    assert motion["slot_force"][360 // pins] == pytest.approx(motion["slot_force"][0]) != 0
    assert design.layout.quantity("pin_roller") == pins


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pins": 3}, "never rest. Use at most 2"),
        ({"internal": True}, "at most 1"),
        ({"law": "cycloidal"}, "one slider"),
    ],
)
def test_too_many_pins(keys, words):
    with pytest.raises(linkcad.SpecError, match=words):
        linkcad.load({"kind": "geneva", "slots": 6, "center_distance": 140, "pins": 2} | keys)


@pytest.mark.parametrize(
    "spec",
    [
        *tiered([{"law": law} for law in SMOOTH], quick=[{"law": "cycloidal"}]),
        *(
            slow({"slots": n, "motion_angle": None, "engagement_angle": None, "blend_radius": None})
            for n in (3, 4, 6, 12)
        ),
    ],
    ids=lambda spec: str(next(iter(spec.values()))),
)
def test_guided_cross_is_held_and_free_with_the_pin_in_the_cut_groove(tmp_path, spec):
    linkcad.build(guided(**spec), tmp_path, only="cut,tables")
    outer, inner = (shape.exterior for shape in contours(tmp_path / "cut/cam.dxf", "POCKET", 1e-3))

    def centred(angle):
        ray = shapely.LineString([(0, 0), (1e3 * math.cos(angle), 1e3 * math.sin(angle))])
        radius = sum(math.hypot(*ray.intersection(wall).coords[0]) for wall in (outer, inner)) / 2
        for _ in range(3):
            point = shapely.Point(radius * math.cos(angle), radius * math.sin(angle))
            radius += (outer.distance(point) - inner.distance(point)) / 2
        return radius

    assert_held_and_free(tmp_path, centred)


@pytest.mark.slow
def test_a_change_of_law_changes_only_the_cam(tmp_path):
    linkcad.build(guided(), tmp_path, only="step,cut")
    before = snapshot(tmp_path)
    for law in ("modified-sine", "4-5-6-7"):
        linkcad.build(guided(law=law), tmp_path, only="step,cut")
        changed = {name for name, data in snapshot(tmp_path).items() if before[name] != data}
        assert changed == {"cut/cam.dxf", "parts/cam.step", "assembly.step", "manifest.json"}


@pytest.mark.slow
def test_a_slot_that_is_too_short_is_named():
    sizes = dict(slot_bottom_radius=190, pin_diameter=linkcad.solve(guided())["pin_diameter"])
    design = linkcad.solve(guided(law="modified-sine", **sizes))
    [check] = [check for check in design.checks if check.name == "slots_suit_other_laws"]
    assert check.status == "warning"
    assert "4-5-6-7" in check.message
    with pytest.raises(linkcad.DesignError, match=r"slot_bottom_radius.*too short for the 4-5-6-7 law"):
        linkcad.solve(guided(law="4-5-6-7", **sizes))


def test_slots_that_cut_into_the_hub():
    spec = {"kind": "geneva", "slots": 3, "pin_diameter": 6, "cross_bore": 10}
    with pytest.raises(linkcad.DesignError, match=r"hub radius of 1\.64") as refusal:
        linkcad.solve(spec | {"crank_radius": 30})
    assert refusal.value.suggestion.keys() == {"crank_radius"}
    assert linkcad.solve(spec | refusal.value.suggestion)["slot_bottom_radius"] > 7


def test_slots_that_leave_no_neck():
    """The round ends of six slots of 16.05 mm are 1.5 mm apart where they end at 9.525 mm."""
    keys = dict(pin_diameter=16, slot_bottom_radius=9.1, cross_bore=8)
    with pytest.raises(linkcad.DesignError, match=r"no neck between them. There is room from 9\.6 to"):
        linkcad.solve(linkcad.load(example("geneva"), keys))


@pytest.mark.parametrize(("pin", "process"), [(40, "laser"), (50, "machined")])
def test_a_pin_nearly_as_large_as_its_crank(pin, process):
    spec = {"kind": "geneva", "slots": 6, "center_distance": 80, "scope": "parts", "keyway": False, "process": process}
    with pytest.raises(linkcad.DesignError, match=r"no room for the locking arcs|run into each other") as refusal:
        linkcad.solve(spec | {"pin_diameter": pin} | ({"sheet_thickness": 4} if process == "laser" else {}))
    assert refusal.value.suggestion


@pytest.mark.parametrize(
    ("overrides", "error", "words"),
    [
        ({"slots": 7.5}, linkcad.SpecError, "slots.*7 or 8"),
        ({"slots": 2}, linkcad.SpecError, "slots.*at least 3"),
        ({"engagement_angle": 150}, linkcad.SpecError, "engagement_angle.*157.2"),
        ({"blend_radius": 200}, linkcad.DesignError, "blend_radius.*does not fit.*such as 80"),
        ({"blend_radius": 2}, linkcad.DesignError, "blend_radius.*more than 3.1"),
        ({"motion_angle": 100, "engagement_angle": 110}, linkcad.DesignError, "engagement_angle.*135"),
        ({"law": "constant-acceleration"}, linkcad.DesignError, "law.*corner"),
        ({"lock_clearance": 5, "pin_diameter": 6}, linkcad.DesignError, "lock_clearance.*tips"),
        ({"law": None}, linkcad.SpecError, "motion_angle.*without a law"),
    ],
)
def test_refusal(overrides, error, words):
    with pytest.raises(error, match=words):
        linkcad.solve(guided(**overrides))


SMALL_AND_FAST = dict(kind="geneva", slots=8, center_distance=65, speed=69, inertia=0.032, law="3-4-5")


@pytest.mark.parametrize(
    ("job", "play"),
    [(SMALL_AND_FAST | {"pin_diameter": 10}, 1.33), (INDEXING_TABLE | {"pin_diameter": 47}, 0.63)],
    ids=["wide horns", "large pin"],
)
def test_a_lock_with_hardly_a_lever_has_the_play_of_its_cut_files_and_a_warning(tmp_path, job, play):
    design = linkcad.build(job, tmp_path, only="cut,tables").design
    found, planes, motion = values(tmp_path), milled_planes(tmp_path), columns(tmp_path / "motion.csv")

    def pin_radius(angle):
        return np.interp(math.degrees(angle), motion["driver_angle"], motion["radius_vector"], period=360)

    def loose(degrees):
        after_the_stroke = np.radians(found["motion_angle"] / 2 + np.arange(0, 20, 0.25))
        poses = (obstruction(found, planes, pin_radius, angle) for angle in after_the_stroke)
        return any(not hits(side * math.radians(degrees)) for hits in poses for side in (-1, 1))

    assert (loose(0.96 * design["cross_play"]), loose(1.02 * design["cross_play"])) == (True, False)
    assert design["cross_play"] == pytest.approx(play, rel=0.03)
    assert design["cross_play"] < design["indexing_error_as_made"] < 1.3 * design["cross_play"]
    assert "barely holds" in checks(design)["lock_overlap"].message


def test_the_search_keeps_a_lock_that_holds():
    design = linkcad.solve(SMALL_AND_FAST)
    assert {check.status for check in rigid_checks(design)} == {"ok"}
    assert design["lock_overlap"] >= 3 and design["indexing_error_as_made"] == pytest.approx(1.3, abs=0.15)


@pytest.mark.slow
def test_a_soft_track_is_warned_of_and_leaves_the_drive_in_proportion():
    hard, soft = (linkcad.solve(INDEXING_TABLE | {"material": name}) for name in ("C45", "AISI 304"))
    assert [check.name for check in rigid_checks(soft) if check.status != "ok"] == ["slot_track_load"]
    assert soft["pin_diameter"] <= 0.35 * soft["crank_radius"] and soft["thickness"] >= 6
    assert soft["indexing_error_as_made"] < 1.1 * hard["indexing_error_as_made"]


def test_a_cam_follower_on_a_thin_cross_is_warned_of():
    """A KR 47 is 24 wide and starts 0.8 from its shoulder, so its crown lies beyond a cross of 4."""
    check = checks(linkcad.solve(INDEXING_TABLE | dict(pin_diameter=47, thickness=4, cross_bore=30, driver_bore=25)))
    assert (check["pin_roller_engaged_width"].status, check["pin_roller_engaged_width"].value) == ("warning", 4)
    assert check["pin_roller_engaged_width"].limit == pytest.approx(12)
