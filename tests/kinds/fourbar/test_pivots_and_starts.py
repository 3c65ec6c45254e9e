"""Given pivots, two poses, and free start angles for a function."""

import math
import tomllib

import numpy as np
import pytest

import linkcad
from linkcad import DesignError, SpecError
from tests.support.designs import motion
from tests.support.reading import case, hole_centres
from tests.support.store import solved

PIVOTS = {"crank_pivot": [0, 0], "rocker_pivot": [150, 0]}
FUNCTION = tomllib.loads(case("fourbar-function-free-start").read_text("utf-8"))


def lengths(design):
    return [design[name] for name in ("crank", "coupler", "rocker", "ground")]


def pivots(design):
    places = design.places(0)
    return [complex(*places[f"{name}_shaft_end"].origin[:2]) for name in ("crank", "rocker")]


def coupler_poses(degrees):
    """The poses of a point on the coupler of the four-bar 45, 140, 110 on those pivots, by the cosine law."""
    pin = 45 * np.exp(1j * np.radians(degrees))
    span = np.abs(150 - pin)
    heading = np.angle(150 - pin) + np.arccos((140**2 + span**2 - 110**2) / (2 * 140 * span))
    point = pin + (70 + 50j) * np.exp(1j * heading)
    return np.column_stack([point.real, point.imag, np.degrees(heading)]).round(4).tolist()


def test_three_poses_on_given_pivots_fix_the_linkage(tmp_path):
    design = linkcad.build(case("fourbar-fixed-pivots"), tmp_path, only="cut").design
    assert lengths(design) == pytest.approx([45, 140, 110, 150], abs=2e-3)
    assert design["pose_error"] < 1e-6 and pivots(design) == pytest.approx([0, 150], abs=1e-6)
    holes = hole_centres(tmp_path / "cut/coupler.dxf")
    assert any(abs(abs(a - b) - 140) < 2e-3 for a in holes for b in holes)


@pytest.mark.parametrize("given", [{}, PIVOTS, {"crank_pivot": [0, 0]}, {"rocker_pivot": [150, 0]}])
def test_two_poses_are_met_by_a_crank_that_turns_fully(given):
    design = solved(case("fourbar-two-poses"), given)
    assert design["pose_error"] < 1e-6 and design["min_transmission_angle"] >= 40
    assert next(iter(motion(design).values()))[-1] == 360
    for own, name in zip(pivots(design), PIVOTS, strict=True):
        assert name not in given or own == pytest.approx(complex(*given[name]), abs=1e-6)


@pytest.mark.parametrize("task, key, columns", [("poses", "poses", 3), ("path", "points", 2)])
def test_many_poses_or_points_find_their_linkage_on_given_pivots(task, key, columns):
    rows = [row[:columns] for row in coupler_poses(np.arange(20, 340, 35))]
    design = solved({"kind": "fourbar", "task": task, key: rows} | PIVOTS)
    assert lengths(design) == pytest.approx([45, 140, 110, 150], abs=0.05)
    assert pivots(design) == pytest.approx([0, 150], abs=1e-6)


def test_four_poses_that_the_pivots_do_not_suit_are_refused_with_advice():
    poses = coupler_poses([20, 80, 150, 230])
    poses[2][0] += 2
    keys = {"kind": "fourbar", "task": "poses", "poses": poses} | PIVOTS
    with pytest.raises(DesignError, match="no four-bar meets the poses exactly") as refusal:
        linkcad.solve(keys)
    assert linkcad.solve(linkcad.load(keys, refusal.value.suggestion))["pose_error"] < 2


def test_pivots_that_coincide_or_leave_a_region_nothing_to_hold_are_refused():
    for more, cause in (({"rocker_pivot": [0, 0]}, "apart"), ({"pivot_region": [[0, 0], [9, 9]]}, "both pivots given")):
        with pytest.raises(SpecError, match=cause):
            linkcad.load(case("fourbar-fixed-pivots"), more)


def test_the_starts_81_and_114_give_the_published_links():
    pairs = np.add(FUNCTION["pairs"], [81, 114]).tolist()
    design = solved(FUNCTION | {"free_start": False, "pairs": pairs})
    assert lengths(design)[:3] == pytest.approx([316.38, 84.98, 331.58], abs=0.01)
    assert (design["max_angle_error"], design["min_transmission_angle"]) == pytest.approx((0.032, 31.1), rel=0.01)


def test_free_starts_do_better_than_those_in_error_and_in_transmission():
    design = solved(FUNCTION)
    assert design["max_angle_error"] < 0.032 and design["min_transmission_angle"] >= 40
    crank, coupler, rocker, ground = lengths(design)
    inputs, outputs = np.radians(np.add(FUNCTION["pairs"], [design["crank_offset"], design["rocker_offset"]])).T
    pins = crank * np.exp(1j * inputs), ground + rocker * np.exp(1j * outputs)
    assert np.abs(np.abs(pins[1] - pins[0]) - coupler).max() < rocker * math.radians(0.032)
    assert max(lengths(design)) <= 4 * min(lengths(design))


def test_a_function_that_no_starts_give_in_proportion_is_refused():
    with pytest.raises(DesignError, match="from no start angles") as refusal:
        linkcad.solve(FUNCTION | {"max_length_ratio": 1})
    assert "max_length_ratio" in refusal.value.suggestion
