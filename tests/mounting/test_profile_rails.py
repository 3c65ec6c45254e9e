"""Guided bars on profile rails: their parts, loads, checks and errors."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import linkcad
from linkcad.analysis.joints.profile_rail import (
    GuideLoad,
    ProfileRailAnalysis,
    equivalent_load,
    guide_load,
    travel_hours,
)
from linkcad.analysis.loads.equilibrium import distribution_of
from linkcad.analysis.strength.allowables import Allowables
from linkcad.geometry.components.profile_rails import RailGuide, profile_rail
from linkcad.kinds import kind_of
from linkcad.model.joints import Slide
from linkcad.model.pairs import PairType
from linkcad.mounting.machine import kinematic_chain
from linkcad.sizing.stages import CheckStage, checked_to
from linkcad.sizing.trial import try_sizes
from linkcad.spec.construction import TradePart
from linkcad.standards.profile_rails import CARRIAGES
from tests.support.reading import common_volume, step_instances
from tests.support.timed_machines import cam, machine
from tests.support.trials import by_name

CAM = cam(20, 120, construction="bought", base_radius=40)
SLIDER = {
    "kind": "fourbar",
    "task": "law",
    "method": "interpolation",
    "swing": 16.5,
    "rocker": 250,
    "construction": "bought",
}
MGN12H = CARRIAGES[1]
ONE_MGN12H = {"rail_size": 36.26, "rail_carriages": 1}


def railed(job, stage=CheckStage.STRENGTH, **sizes):
    """One trial in which the rail and the roller are the only trade parts, with its spec."""
    spec = linkcad.load(job).giving_up(set(TradePart) - {TradePart.RAILS, TradePart.ROLLERS})
    kind = kind_of(spec.kind)
    return checked_to(stage, try_sizes(kind, spec, kind.solve(spec), sizes), spec), spec


def checks_of(job, **sizes):
    return by_name(railed(job, **sizes)[0])


def on_rail(trial):
    [joint] = trial.machine.module.each(Slide)
    return joint, distribution_of(trial.machine, trial.analysis.loads)


def roles_of(assembly):
    return {each.role: each for each in assembly.instances}


@pytest.mark.parametrize("follower", ["sliding", "flat", "knife"])
def test_a_cam_with_a_sliding_follower_has_at_most_six_made_parts(follower):
    design = linkcad.solve(CAM | {"follower": follower, "load": 20})
    layout = design.layout
    assert [check.message for check in design.checks if check.status != "ok"] == []
    assert len([name for name in layout.listed if not layout.parts[name].bought]) <= 6
    assert {"guide/rail", "guide/1/carriage", "riser", "spring_anchor", "spring_post"} <= roles_of(layout).keys()


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("carriage", CARRIAGES, ids=lambda each: each.name)
def test_every_size_goes_together_and_keeps_its_chains_of_dimensions(carriage, count):
    trial, _ = railed(CAM, CheckStage.ASSEMBLY, rail_size=carriage.tilt_rating, rail_carriages=count)
    checks = by_name(trial)
    assert trial.finished.assembly.quantity(f"carriage_{carriage.name}") == count
    for name in ("fits", "stops", "order_of_assembly", "lubrication", "thin_walls", "defined_contours", "rail_overrun"):
        assert checks[name].status == "ok", checks[name].message


def test_the_rail_is_ordered_with_its_length_and_end_distances():
    roles = roles_of(railed(CAM, **ONE_MGN12H)[0].machine.assembly)
    # 45.4 of carriage, 20 of stroke and 2 at each end fit on two pitches of 25 and two ends of 10.
    assert roles["guide/rail"].part.designation == "Profile rail MGNR12R, class C, length 70, both end distances 10"
    assert roles["guide/1/carriage"].part.designation.startswith("Carriage MGN12H, class C, preload Z0")
    assert roles["guide/1/carriage"].part.mass == pytest.approx(0.054)


def test_the_made_construction_and_the_users_own_frame_have_no_rail():
    for more in ({"construction": "made"}, {"scope": "parts"}):
        assert "carriage_load" not in checks_of(CAM | more)


def test_the_equivalent_load_follows_the_catalogues_ratings():
    load = GuideLoad(
        side=np.array([100.0]), normal=10, roll=np.array([382.2]), pitch=np.array([1813.0]), yaw=np.array([3626.0])
    )
    one, two = (RailGuide(carriage=MGN12H, count=count, sizes=("", "")) for count in (1, 2))
    # The moments are 1 %, 5 % and 10 % of their ratings, and C0 is 5880 N. Two carriages stand 60 apart.
    assert equivalent_load(one, load) == pytest.approx(110 + 0.16 * 5880)
    assert equivalent_load(two, load) == pytest.approx((110 + 58.8) / 2 + 5439 / 60)


def test_the_life_weighs_the_cube_of_the_load_by_the_travel():
    # At a tenth of its rating a carriage runs 50 000 km, and a load at rest wears nothing.
    hours = travel_hours(rating=3720, load=np.array([372.0, 3000]), speed=np.array([200.0, 0]))
    assert hours == pytest.approx(50_000e6 / 100 / 3600)


def test_the_moments_in_a_dwell_are_those_of_the_spring_the_cam_and_the_weight():
    job = CAM | {"spring_force": 50, "load": 30, "load_mass": 2, "output": "flange"}
    trial, _ = railed(job, **ONE_MGN12H)
    (joint, statics), machine = on_rail(trial), trial.machine
    load, bar, own = guide_load(statics, joint), machine.module.locate(joint.slider), machine.inertias["follower"]
    tool = np.mean([cut.centre for cut in bar.piece.part.cuts if cut.name == "tool dowel"]).real
    weight_moment = 9.81 * (own.first.real - own.total * joint.rail.first + 2 * (tool - joint.rail.first))
    couple = 80 * (machine.pins["cam"].level - bar.level) - 50 * (machine.springs["spring"].level - bar.level)
    at_rest = round(0.95 * len(load.yaw))
    assert load.yaw[at_rest] == pytest.approx(-50 * bar.piece.part.feature("post").centre.imag)
    assert load.pitch[at_rest] == pytest.approx(abs(couple) + abs(weight_moment), rel=1e-3)
    assert load.normal == pytest.approx(9.81 * (own.total + 2), rel=1e-3)
    # The side force acts at the roller, and the balls lie 5 under the bar.
    steepest = load.side.argmax()
    lever = bar.bottom - 5 - machine.pins["cam"].level
    assert load.roll[steepest] == pytest.approx(abs(lever) * load.side[steepest] + 9.81 * abs(own.first.imag), rel=1e-3)


def test_friction_is_that_of_the_balls_and_the_seals():
    joint, statics = on_rail(railed(CAM | {"load": 100}, **ONE_MGN12H)[0])
    force, loss = equivalent_load(joint.rail, guide_load(statics, joint)), ProfileRailAnalysis(joint).friction(statics)
    middle = len(loss) // 6  # of the cycloidal rise, where the bar moves 2 h / β
    assert loss[middle] == pytest.approx((0.004 * force[middle] + 0.5) * 40 / math.radians(120), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "keys", "status"),
    [
        ("carriage_life", {"load": 200, "speed": 200}, "warning"),
        ("carriage_load", {"load": 500, "speed": 1}, "warning"),
        ("carriage_load", {"load": 2000, "speed": 1}, "failed"),
        ("carriage_slip", {"load": 800, "speed": 1}, "warning"),
        ("carriage_speed", {"speed": 1600}, "warning"),
        ("carriage_acceleration", {"speed": 1000}, "warning"),
        ("follower_stress", {"load": 2500, "speed": 1}, "warning"),
    ],
)
def test_an_overloaded_guide_is_caught(name, keys, status):
    assert checks_of(CAM, **ONE_MGN12H)[name].status == "ok"
    assert checks_of(CAM | keys, **ONE_MGN12H)[name].status == status


def test_a_larger_guide_or_a_second_carriage_mends_a_short_life():
    job = CAM | {"load": 200, "speed": 200}
    assert {each.size for each in checks_of(job, **ONE_MGN12H)["carriage_life"].remedies} == ONE_MGN12H.keys()
    assert checks_of(job, rail_size=200)["carriage_life"].status == "ok"
    assert checks_of(job, rail_size=57.82, rail_carriages=2)["carriage_life"].status == "ok"


def test_a_carriage_that_leaves_its_rail_is_caught():
    trial, spec = railed(CAM, **ONE_MGN12H)
    (joint, statics), assembly = on_rail(trial), trial.machine.assembly
    short = replace(profile_rail(MGN12H.rail, 45), name=roles_of(assembly)["guide/rail"].part.name)
    broken = replace(trial.machine, assembly=assembly.with_part(short))
    checks = ProfileRailAnalysis(joint).element_checks(Allowables(spec, broken, trial.analysis.loads, statics))
    [overrun] = [check for check in checks if check.name == "rail_overrun"]
    assert overrun.status == "failed"
    assert overrun.value == pytest.approx(45 - 2 - 45.4 - 20, abs=0.5)


def test_washdown_has_only_the_sizes_that_are_sold_in_stainless_steel():
    trial, _ = railed(CAM | {"environment": "washdown"}, rail_size=330)
    assert on_rail(trial)[0].rail.carriage.name == "MGN15H"
    assert by_name(trial)["carriage_load"].limit == pytest.approx(0.8 * 9110 / 3, abs=0.01)


def test_the_error_budget_has_the_play_the_parallelism_and_the_setting():
    trial, _ = railed(CAM, CheckStage.ACCURACY, **ONE_MGN12H)
    amounts = {str(source.name): source.amount for source in trial.accuracies[0].budget.sources}
    assert amounts["play in the follower"] == 0.005
    assert amounts["running parallelism of the profile rail"] == 0.013
    assert amounts["setting of the follower"] == 0.02


def test_a_four_bars_slider_has_its_rail_along_its_path():
    trial, _ = railed(SLIDER, CheckStage.ASSEMBLY)
    assert [check.message for check in trial.checks if check.status == "failed"] == []
    [pair] = [each for each in kinematic_chain(trial.machine).pairs if each.type is PairType.PRISMATIC]
    rail = roles_of(trial.machine.assembly)["guide/rail"].place
    assert pair.bodies == ("frame", "slider")
    assert np.abs(rail.local(trial.machine.module.course("slider")).imag).max() < 1e-6


@pytest.mark.slow
def test_the_stations_of_a_camshaft_have_rails():
    design = linkcad.solve(machine({"a": cam(), "b": cam(follower="flat", output="flange")}, construction="bought"))
    assert [check.message for check in design.checks if check.status == "failed"] == []
    assert sum(each.role.endswith("guide/rail") for each in design.layout.instances) == 2


@pytest.mark.slow
def test_the_solids_of_the_guide_touch_and_do_not_overlap(tmp_path):
    linkcad.build(CAM, tmp_path, only="step", at=150)
    solids = {name: shape for name, (shape, _) in step_instances(tmp_path / "assembly.step").items()}
    stack = [
        next(shape for name, shape in solids.items() if name.startswith(start))
        for start in ("base", "riser", "profile_rail", "carriage", "follower")
    ]
    for lower, upper in pairwise(stack):
        assert lower.distance(upper) < 1e-6
        assert common_volume(lower, upper) < 1e-6
