"""An indexer as a whole machine: its figures, accuracy, refusals and papers."""

import math
import re

import numpy as np
import pytest

import linkcad
from linkcad.kinds.indexer.kind import KIND
from linkcad.sizing.trial import try_sizes
from linkcad.starters import template_paths
from tests.support.designs import checks, missed, solve_template, template_keys
from tests.support.reading import columns, example, rows
from tests.support.sheets import SheetFile
from tests.support.tiers import slow

SPEC = {"kind": "indexer", "stops": 4, "center_distance": 120}


@pytest.fixture(scope="module")
def built_example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("indexer")
    return linkcad.build(example("indexer"), folder, only="tables").design, folder


def test_the_example_meets_its_checks_and_its_closed_forms(built_example):
    design, folder = built_example
    assert missed(design) == []
    assert design["max_pressure_angle"] == pytest.approx(51.08, abs=0.01)
    # The modified sine has a peak speed of 1.7596 and a peak acceleration of 5.528.
    assert design["peak_speed_ratio"] == pytest.approx(1.7596 / 2, rel=1e-4)
    assert design["peak_inertia_torque"] == pytest.approx(0.1 * 5.528 * (math.pi / 2) / 0.5**2, rel=1e-4)
    table = columns(folder / "motion.csv")
    assert table["position"][[0, 90, 180, 360]] == pytest.approx([0, 45, 90, 90])


def test_the_rollers_only_push_and_their_difference_turns_the_turret(built_example):
    design, folder = built_example
    table = columns(folder / "motion.csv")
    driving, holding = table["driving_force"], table["holding_force"]
    assert min(driving.min(), holding.min()) >= 0
    assert driving[200:350] == pytest.approx(holding[200:350]) and 0 < driving[270] <= design["preload_force"] + 0.1
    levers = (45 * np.cos(np.radians(table[name])) for name in ("pressure_angle", "holding_pressure_angle"))
    torque = (driving * next(levers) - holding * next(levers)) / 1000
    inertial = 0.1 * np.radians(table["acceleration"])
    # At these angles one roller drives and one holds back. The turret's own inertia adds a few per cent.
    assert torque[[10, 170]] == pytest.approx(1.03 * inertial[[10, 170]], rel=0.03)


def test_the_comparison_has_both_geneva_drives(built_example):
    design, folder = built_example
    table = {row["figure"]: row for row in rows(folder / "comparison.csv")}
    own = ("indexer", "classical_geneva", "cam_guided_geneva")
    assert [float(table["motion_angle"][name]) for name in own] == pytest.approx([180, 90, 106])
    assert float(table["peak_speed_ratio"]["classical_geneva"]) == pytest.approx(1 / (math.sqrt(2) - 1))
    assert float(table["play"]["indexer"]) == 0 < float(table["play"]["classical_geneva"])
    errors = table["indexing_error_as_made"]
    assert float(errors["indexer"]) == design["indexing_error_as_made"] < float(errors["classical_geneva"]) / 10


def test_the_papers_say_how_to_phase_the_plates_and_set_the_preload(built_example):
    _, folder = built_example
    steps = [row["instruction"] for row in rows(folder / "assembly_order.csv")]
    order = [
        next(n for n, step in enumerate(steps) if words in step)
        for words in (
            "through both phasing holes",
            "ream the dowel holes",
            "back the eccentric off",
            "do not land on its face",
            "Press it home",
            "marks of both cams",
            "Tighten its locking bush",
            "until the play has just gone",
            "no play",
        )
    ]
    assert order == sorted(order)
    assert not any("Finish the holes" in step for step in steps)


def test_the_turrets_threads_are_tapped_through_their_seats(built):
    sheet = SheetFile(built(template_paths()["indexer"]).directory / "drawings" / "turret.dxf")
    callouts = sorted(each.text for each in sheet.dimensions if each.kind == "diameter" and each.number == 8)
    assert callouts == [
        "4× Ø8 H7 (+0.015/0) depth 11",
        "4× Ø8 H7 (+0.015/0) depth 11 from the back",
        "8× M8-6H",
    ]


def test_the_error_is_a_tenth_of_a_degree_and_two_minutes_with_ground_plates():
    ordinary, ground = solve_template("indexer"), solve_template("indexer", tolerance_budget=0.01)
    assert ordinary["center_distance"] == template_keys("geneva")["center_distance"]
    assert ordinary["indexing_error_as_made"] <= 0.1 and checks(ordinary)["ordinary_precision"].status == "ok"
    assert ground["indexing_error_as_made"] <= 2 / 60
    assert missed(ground) == ["ordinary_precision"]


def test_a_profile_moves_the_turret_by_half_its_error_over_the_lever(built_example):
    design, folder = built_example
    lever = 100 * 45 * math.sin(math.pi / 8) / (design["dwell_radius"] + 9.5)
    effects = {row["dimension"]: float(row["effect_per_unit"]) for row in rows(folder / "tolerances.csv")}
    assert effects["cam a profile"] == effects["cam b profile"] == pytest.approx(math.degrees(0.5 / lever), rel=1e-4)
    assert effects["fits and run-outs of the cam shaft"] == pytest.approx(math.degrees(1 / 100), rel=1e-4)


def test_a_refusal_names_the_angle_and_an_index_angle_that_works():
    with pytest.raises(linkcad.DesignError, match=r"no turret gives a cam .* at \d+° of the input") as caught:
        linkcad.solve(SPEC | {"motion_angle": 40})
    assert list(caught.value.suggestion) == ["motion_angle"]
    assert linkcad.solve(SPEC | caught.value.suggestion)["max_pressure_angle"] <= 60


def test_a_radius_between_the_usual_ones_serves_where_those_jam_or_take_no_preload():
    job = SPEC | {"stops": 2, "law": "modified-trapezoid", "center_distance": 100, "rollers": "bought"}
    design = linkcad.solve(job)
    assert missed(design) == [] and (design["turret_radius"], design["roller_diameter"]) == (39, 16)
    assert missed(
        linkcad.solve(
            job | {"turret_radius": 38, "roller_diameter": 16, "turret_bore": 15, "cam_bore": 20, "width": 10}
        )
    )


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"stops": 5, "motion_angle": 120}, r"no turret .* can be preloaded .* at 60° of the input, and need 0.2 mm"),
        slow(
            {"stops": 2, "center_distance": 100, "law": "modified-trapezoid", "turret_radius": 41},
            "this turret cannot be preloaded",
        ),
        slow(
            {"stops": 7, "motion_angle": 120},
            r"with room for the shafts, .* at \d+° of the input.\nThe best of other sizes",
        ),
    ],
)
def test_an_index_that_the_usual_sizes_cannot_make_is_refused_for_that_with_an_angle_that_works(keys, cause):
    with pytest.raises(linkcad.DesignError, match=f"^motion_angle = \\d+: {cause}") as caught:
        linkcad.solve(SPEC | keys)
    [(name, angle)] = caught.value.suggestion.items()
    assert name == "motion_angle" and linkcad.solve(SPEC | keys | {name: angle})["motion_angle"] == angle


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"turret_rollers": 6}, "that leaves 4, 8, 12, 16"),
        ({"stops": 8, "turret_rollers": 8, "motion_angle": 200}, "indexes twice in a turn"),
        ({"turret_radius": 130}, "past the cams' axis"),
        ({"process": "printed", "scope": "parts"}, "a preload needs machined cams"),
        ({"law": "harmonic"}, "law"),
    ],
)
def test_keys_that_cannot_work_are_refused_by_name(keys, cause):
    with pytest.raises(linkcad.SpecError, match=re.escape(cause)):
        linkcad.load(SPEC | keys)


GIVEN = SPEC | {"turret_rollers": 8, "turret_radius": 54, "roller_diameter": 18, "cam_bore": 25, "turret_bore": 25}


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"max_pressure_angle": 45}, "max_pressure_angle"),
        ({"preload": 0.002}, "fits"),
        ({"load_torque": 60, "width": 8}, "roller_bushing_pressure"),
        ({"load_torque": 150, "turret_bore": 12}, "turret_fit_torque"),
        ({"load_torque": 900}, "cam_pair_dowel_pressure"),
    ],
)
def test_a_bad_indexer_misses_its_check(keys, name):
    assert checks(linkcad.solve(GIVEN))[name].status == "ok"
    assert checks(linkcad.solve(GIVEN | keys, force=True))[name].status != "ok"


def test_a_bearing_whose_shoulder_would_not_pass_through_the_cams_is_a_misfit_with_a_remedy():
    spec = linkcad.load(GIVEN)
    usual, large = (try_sizes(KIND, spec, KIND.solve(spec), {"cam_bearing": each}) for each in (1, 3))
    assert usual.misfit is None
    assert "shoulder of 36 mm, which does not pass through the hub's bore of 34 mm" in str(large.misfit)
    assert large.misfit.check.remedies[0].size == "cam_bearing"


def test_a_press_fit_holds_by_lames_formula():
    design = linkcad.solve(GIVEN)
    # H7/s6 on 25 mm leaves 14 µm, and 4 µm are pressed flat. The hub is 25 mm long, and counts as 1.7 bores wide.
    pressure = 210_000 * 0.010 / 25 * (1 - 1 / 1.7**2) / 2
    holds = 0.1 * pressure * math.pi * 25 * 25 * 12.5 / 1000
    assert checks(design)["turret_fit_torque"].limit == pytest.approx(holds / 1.5, rel=0.03)


@pytest.mark.slow
def test_it_takes_a_balancer_and_a_place_in_a_machine():
    alone, balanced = (solve_template("indexer", balancer=each) for each in (False, True))
    assert balanced["peak_input_torque"] < alone["peak_input_torque"] / 10
    cam = {"kind": "cam", "style": "conjugate", "segment": template_keys("cam")["segment"]}
    machine = linkcad.solve({"kind": "machine", "speed": 40, "mechanism": {"table": SPEC, "flap": cam}})
    assert missed(machine) == []
    assert {"table_turret", "flap_second_cam"} <= set(machine.layout.parts)
