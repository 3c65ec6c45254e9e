"""The warning of a linkage that dwarfs its task, and the advice for each refusal of a synthesis."""

import math
import re
import shlex
import tomllib

import numpy as np
import pytest

import linkcad
from linkcad.kinds.fourbar.solver.synthesis import SYNTHESIS_KEYS, solve_fourbar
from linkcad.kinds.fourbar.spec import FourBarSpec
from linkcad.memo import memo_scope
from linkcad.spec.output import BasePlateSpec
from linkcad.starters import template_paths
from tests.support.crank_rockers import CrankRocker, rows
from tests.support.designs import checks, solve_template
from tests.support.reading import case
from tests.support.tiers import slow

ARC = [[100 - 100 * math.cos(math.pi * n / 5), 100 * math.sin(math.pi * n / 5), 36 * n] for n in range(6)]


def fourbar(**keys):
    return {"kind": "fourbar", **keys}


@pytest.mark.parametrize(
    ("source", "length"),
    [(case("fourbar-path-oversize"), 400), slow(fourbar(task="path", full_turn=True, points=ARC), 500)],
)
def test_links_ten_times_the_path_get_a_bound_whose_mass_and_miss_are_true(source, length):
    design = linkcad.solve(source)
    warning = checks(design)["link_scale"]
    assert (warning.status, warning.limit) == ("warning", 2 * length) and warning.utilisation > 1.8
    keys = {name: float(value) for name, value in re.findall(r"(\w+) = ([\d.]+)", warning.message)}
    mass, miss = map(float, re.search(r"mass is ([\d.]+) kg .* miss ([\d.]+) mm", warning.message).groups())
    smaller = linkcad.solve(linkcad.load(source, keys))
    assert keys["max_link_length"] == length >= max(smaller[name] for name in ("crank", "coupler", "rocker", "ground"))
    assert (mass, miss) == pytest.approx((smaller["total_mass"], smaller["path_error"]), rel=1e-3)
    assert mass < design["total_mass"] / 5
    assert [check.name for check in smaller.checks if check.status != "ok"] == []


def test_a_linkage_in_scale_and_one_that_the_user_has_bounded_get_no_warning():
    assert checks(solve_template("fourbar-poses"))["link_scale"].status == "ok"
    assert "link_scale" not in checks(solve_template("fourbar"))
    bounded = linkcad.solve(linkcad.load(case("fourbar-path-oversize"), {"max_link_length": 2000}))
    assert "link_scale" not in checks(bounded)


@pytest.mark.slow
def test_exact_poses_on_long_links_are_offered_a_miss():
    """Five poses of a large linkage, over a small part of its turn."""
    large = CrankRocker(0, 2000, 600, 1800, 1500, 1, 900 + 800j)
    job = fourbar(task="poses", poses=rows(*large.at(np.radians([0, 5, 10, 15, 20]))))
    warning = checks(linkcad.solve(job))["link_scale"]
    keys = {name: float(value) for name, value in re.findall(r"(\w+) = ([\d.]+)", warning.message)}
    assert list(keys) == ["max_link_length", "max_miss"]
    assert linkcad.solve(job | keys)["pose_error"] <= keys["max_miss"]


@pytest.mark.parametrize(
    ("source", "changed"),
    [
        (case("advice-poses"), {"max_miss"}),
        slow(
            fourbar(
                task="poses",
                poses=[[0, 0, 0], [53, 104, 7], [124, 164, -26], [161, 212, -31]],
                full_turn=True,
                max_link_length=80,
                min_transmission_angle=75,
            ),
            {"max_miss", "max_link_length", "min_transmission_angle", "full_turn"},
        ),
        (fourbar(task="function", ground=200, pairs=[[40, 45], [69, 83], [119, 62]]), {"pairs"}),
        slow(fourbar(task="function", ground=200, pairs=[[30, 30], [60, 60], [90, 90]]), {"pairs"}),
        slow(fourbar(task="function", ground=200, pairs=[[90, 80], [30, 55], [150, 110], [60, 66]]), {"pairs"}),
        slow(
            fourbar(task="family", ground=200, square_at="antiparallel", rocker=400, min_transmission_angle=80),
            {"rocker", "min_transmission_angle"},
        ),
        slow(
            fourbar(task="time-ratio", rocker=150, swing=140, time_ratio=1.05, max_length_ratio=1), {"max_length_ratio"}
        ),
    ],
)
def test_a_refused_synthesis_has_advice_that_solves(source, changed):
    with pytest.raises(linkcad.DesignError) as refusal:
        linkcad.solve(source)
    assert set() < set(refusal.value.suggestion) <= changed
    typed = dict(flag.split("=", 1) for flag in shlex.split(refusal.value.advice)[2::2])
    overrides = {name: tomllib.loads(f"x = {value}")["x"] if value else None for name, value in typed.items()}
    assert all(check.status != "failed" for check in linkcad.solve(linkcad.load(source, overrides)).checks)


def test_a_pin_that_passes_over_the_other_shaft_has_room():
    """The rocker is as long as the ground, so its pin crosses the crank's axis."""
    design = linkcad.solve(fourbar(ground=200, crank=155, coupler=165, rocker=196, crank_bore=15, pin_diameter=6))
    instances = design.layout.instances
    [pin] = (each for each in instances if each.place.body == "rocker" and each.part.name.endswith("_pin"))
    [shaft] = (each for each in instances if each.name == "crank_shaft")
    assert pin.heights[0] >= shaft.heights[1] + 1


def test_a_synthesis_is_shared_unless_one_of_its_own_keys_changes():
    def solved(**overrides):
        return solve_fourbar(linkcad.load(template_paths()["fourbar-time-ratio"], overrides))

    with memo_scope():
        assert solved() is solved(speed=5, inertia=2, material="41Cr4", pin_diameter=12)
        assert solved() is not solved(swing=35)
    # Every other key of the kind must be among those of the synthesis.
    loads_and_sizes = {"inertia", "load_torque", "load", "load_mass", "coupler_point", "table_notes"}
    loads_and_sizes |= {"crank_bore", "rocker_bore", "pin_diameter", "link_thickness"}
    assert set(FourBarSpec.model_fields) - set(BasePlateSpec.model_fields) - loads_and_sizes == set(SYNTHESIS_KEYS)
