"""Conjugate cams: two discs and two preloaded rollers, on a slide, an arm or a lever."""

import math
import re

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.starters import template_paths
from tests.support.designs import checks, missed, solve_template, template_keys
from tests.support.reading import columns, profile, rows
from tests.support.sheets import SheetFile
from tests.support.tiers import slow

SLIDING = template_keys("cam") | {"style": "conjugate"}
STYLES = {
    "swinging": template_keys("cam-conjugate"),
    "sliding": SLIDING,
    "offset": SLIDING | {"offset": 6, "base_radius": 38, "rotation": "anticlockwise", "construction": "made"},
    "leading": template_keys("cam-conjugate") | {"arm": "leading", "scope": "parts"},
    "lever": template_keys("cam-lever") | {"style": "conjugate"},
}


@pytest.mark.parametrize("name", ["swinging", "sliding", *map(slow, list(STYLES)[2:])])
def test_both_rollers_lie_on_their_cut_discs_at_every_degree(name, tmp_path):
    design = linkcad.build(STYLES[name], tmp_path, only="cut").design
    assert missed(design) == [] and "spring" not in design.layout.parts
    poses = design.layout.poses(np.radians(np.arange(360.0)))
    for roller, disc in (("roller", "cam"), ("eccentric_roller", "second_cam")):
        [place] = (each.place for each in design.layout.instances if each.part.name == roller)
        centres = poses["cam"].local(poses[place.body].of(place.at))
        gaps = shapely.distance(profile(tmp_path / "cut" / f"{disc}.dxf"), shapely.points(centres.real, centres.imag))
        assert gaps == pytest.approx(design["roller_diameter"] / 2, abs=0.004)


@pytest.mark.slow
def test_the_loads_find_which_roller_bears(tmp_path):
    light, heavy = (
        columns(linkcad.build(SLIDING | {"load": load}, tmp_path / str(load), only="tables").directory / "motion.csv")
        for load in (20, 900)
    )
    dwell = np.flatnonzero((light["speed"] == 0) & (light["acceleration"] == 0))[5]
    assert light["contact_force"][dwell] - light["second_contact_force"][dwell] == pytest.approx(20)
    assert light["second_contact_force"].min() > 0
    assert (heavy["contact_force"][dwell], heavy["second_contact_force"][dwell]) == pytest.approx((900, 0), abs=1e-6)
    effects = [
        {row["dimension"]: float(row["effect_per_unit"]) for row in rows(tmp_path / str(load) / "tolerances.csv")}
        for load in (20, 900)
    ]
    assert 0.5 <= effects[0]["second cam profile"] < 0.6 and 0.5 <= effects[0]["cam profile"] < 0.6
    assert "second cam profile" not in effects[1] and effects[1]["cam profile"] >= 1


def test_the_errors_of_both_profiles_add_up_in_the_preload(tmp_path):
    design = linkcad.build(SLIDING | {"preload": 0.02}, tmp_path, only="tables").design
    [chain] = (list(row.values()) for row in rows(tmp_path / "fits.csv") if "preload of the rollers" in row.values())
    assert all(f"{disc}: variation of contour 0 (+0.04/0) × +0.5" in chain[-1] for disc in ("; cam", "second_cam"))
    assert (float(chain[1]), float(chain[2])) == (0.015, 0.02) and float(chain[3]) > 0.02 + 0.04
    assert 2 * math.hypot(0.01, 0.01) < design["preload_range"] < float(chain[3]) - 0.02
    assert design["preload_force"] > linkcad.solve(SLIDING)["preload_force"]


def test_one_roller_has_an_eccentric_stud_half_a_millimetre_from_its_hole():
    design = solve_template("cam-conjugate")
    assert "KRE 22" in design.layout.parts["eccentric_roller"].designation
    places = {each.part.name: each.place for each in design.layout.instances}
    hole = design.layout.parts["follower"].feature("second stud")
    assert hole.diameter == 13
    assert abs(places["follower"].point(hole.centre) - places["eccentric_roller"].at) == pytest.approx(0.5)


def test_a_groove_that_knocks_offers_it():
    fast = {"speed": 600, "size_for": "rigid"}
    assert 'style = "conjugate"' in checks(solve_template("cam-groove", **fast))["clearance_knock"].message
    knock = [
        checks(solve_template("cam-groove", style=each, **fast))["clearance_knock"] for each in ("groove", "conjugate")
    ]
    assert knock[1].value < knock[0].value / 2


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"rollers": "made"}, "eccentric stud of a bought roller"),
        ({"follower": "flat", "roller_diameter": None}, "only rollers can be preloaded"),
        ({"base_radius": 22}, "no room for the hub"),
        ({"bore": 17}, "needs a locking bush"),
        ({"spring_force": 30}, "spring_force: not used"),
        ({"max_return_pressure_angle": 45}, "second disc drives the return"),
        ({"style": "disc", "preload": 0.02}, "preload: not used"),
        (
            {"process": "printed", "construction": None, "scope": "parts", "rollers": "made"},
            "a preload needs machined cams",
        ),
        (
            {"segment": [{"law": "constant-velocity", "angle": 180, "lift": each} for each in (9, -9)]},
            "the speed jumps",
        ),
    ],
)
def test_what_cannot_be_preloaded_is_refused_by_name(keys, cause):
    with pytest.raises(linkcad.LinkcadError, match=re.escape(cause)):
        linkcad.solve({name: value for name, value in (SLIDING | keys).items() if value is not None})


def test_the_discs_are_screwed_together_before_the_bush_covers_the_screws(tmp_path):
    linkcad.build(STYLES["swinging"], tmp_path, only="tables")
    steps = rows(tmp_path / "assembly_order.csv")
    tightened = next(n for n, step in enumerate(steps) if "marks of both cams" in step["instruction"])
    bush = next(
        n for n, step in enumerate(steps) if step["part"].startswith("locking_bush") and step["onto"].startswith("cam")
    )
    assert tightened < bush and "N·m" in steps[tightened]["instruction"]


@pytest.mark.parametrize(
    ("name", "middle", "torque"), [("swinging", "farthest from the arm's pivot", 14), ("sliding", "centre line", 8)]
)
def test_the_stud_is_started_in_the_middle_of_its_range_and_its_nut_is_tightened(name, middle, torque, tmp_path):
    linkcad.build(STYLES[name], tmp_path, only="tables")
    steps = [row["instruction"] for row in rows(tmp_path / "assembly_order.csv") if row["part"] == "eccentric_roller"]
    start, setting, _ = filter(None, steps)
    assert middle in start and "back the eccentric off" in start
    assert setting.endswith(f"tighten its nut to {torque} N·m.")
    assert ("shift the flange bearings" in setting) == (name == "swinging")


@pytest.mark.slow
def test_the_arms_shaft_has_its_datum_where_it_runs_and_not_on_its_short_end(built):
    sheet = SheetFile(built(template_paths()["cam-conjugate"]).directory / "drawings" / "arm_shaft.dxf")
    [datum] = (each for each in sheet.dimensions if each.block.query('TEXT[layer=="DATUM"]'))
    assert datum.text.startswith("Ø15 h6")


@pytest.mark.slow
def test_the_corner_of_the_fork_has_a_radius(built):
    sheet = SheetFile(built(template_paths()["cam-conjugate"]).directory / "drawings" / "follower.dxf")
    assert any("radius of 2 to 3 in the inside corners" in word for word in sheet.words)
