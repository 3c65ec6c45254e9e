"""The worm gearmotor on the input shaft of a mechanism: its choice, its checks, its loads and its place."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.analysis.loads.end_loads import EndLoads, gearmotor_loads
from linkcad.analysis.strength.gearmotor import MotorDuty, gearmotor_checks
from linkcad.detailing.gearmotors import choose_gearmotor, with_post
from linkcad.kinds import kind_of
from linkcad.memo import memo_scope
from linkcad.model.assembly import placed
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.mounting.drives.input_gearmotor import NoGearmotor, without_gearmotor
from linkcad.sizing.trial import try_sizes
from linkcad.standards.gearmotors import MOTORS, WORM_BOXES, Gearmotor
from linkcad.standards.materials import MATERIALS
from tests.support.designs import rigid_checks
from tests.support.reading import common_volume, step_instances
from tests.support.store import solved
from tests.support.timed_machines import GEAR_LEVER, ROCKER, cam

GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120, "speed": 30, "construction": "bought"}
LOADED = GENEVA | {"center_distance": 230, "inertia": 1.5, "load_torque": 20}
GEARMOTOR = Gearmotor(box=WORM_BOXES[40], ratio=50, motor=MOTORS[0.12])
DUTY = MotorDuty(speed=28, mean=3, rms=6, peak=12, starting=4)  # The worm turns at its rated 1400 rev/min.
MOUNTED = MountedGearmotor(
    gearmotor=GEARMOTOR,
    journal=20,
    top=-60,
    back=-16,
    thickness=16,
    post=20,
    post_material=MATERIALS["C45"],
    plate_material=MATERIALS["S235"],
)


def trial_of(keys, *, bare=False, **picks):
    spec = linkcad.load(keys)
    kind, spec = kind_of(spec.kind), without_gearmotor(spec) if bare else spec
    with memo_scope():
        return try_sizes(kind, spec, kind.solve(spec), picks)


def by_name(found):
    return {check.name: check for check in found}


def test_the_box_and_the_motor_are_checked_as_by_hand():
    found = by_name(gearmotor_checks(MOUNTED, DUTY))
    rated = 120 / (1355 * math.pi / 30)
    weakened = rated * 1355 / 1400
    expected = {
        "gearbox_torque": (1.5 * 12, 39),
        "motor_heating": (6 / 50 / 0.60, weakened),
        "motor_overload": (12 / 50 / 0.60, 1.6 * weakened),
        "motor_start": (4 / 50 / (0.35 * 60 / 63), 1.6 * rated),
    }
    for name, figures in expected.items():
        assert (found[name].value, found[name].limit) == pytest.approx(figures, rel=1e-3), name
    assert all(check.status == "ok" for check in found.values())


def test_a_slow_motor_cools_less_and_a_fast_box_bears_less():
    slow, fast = (by_name(gearmotor_checks(MOUNTED, replace(DUTY, speed=speed))) for speed in (14, 36))
    assert slow["motor_heating"].limit == pytest.approx(0.8 * 0.8457, rel=1e-3)
    assert slow["motor_heating"].value == pytest.approx(6 / 50 / (0.3333 + 0.8123 * 0.2667), rel=1e-3)
    assert fast["gearbox_torque"].limit == pytest.approx(39 * 0.8819, rel=1e-3)


def test_the_speed_at_50_hz_and_the_frequency_allow_for_the_slip():
    full_load = 0.8457 * 50 * 0.5974  # the motor's rated torque, through the box at 1355 rev/min
    assert GEARMOTOR.mains_speed(0) == 30
    assert GEARMOTOR.mains_speed(full_load) == pytest.approx(1355 / 50, rel=1e-4)
    assert GEARMOTOR.frequency(0, 24) == pytest.approx(40)
    assert GEARMOTOR.frequency(full_load, 1355 / 50) == pytest.approx(50, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "duty", "mounting"),
    [
        ("gearbox_torque", {"peak": 27}, {}),
        ("motor_heating", {"rms": 25}, {}),
        ("motor_overload", {"peak": 24}, {"gearmotor": replace(GEARMOTOR, motor=MOTORS[0.06])}),
        ("motor_start", {"starting": 23}, {}),
        ("torque_post_stress", {"peak": 22}, {"post": 10}),
        ("torque_post_seat", {}, {"thickness": 2.5}),
        ("torque_post_seat", {}, {"post": 10, "thickness": 8}),
    ],
)
def test_each_check_catches_its_own_fault(name, duty, mounting):
    found = gearmotor_checks(replace(MOUNTED, **mounting), replace(DUTY, **duty))
    assert [check.name for check in found if check.status == "failed"] == [name]


def test_the_post_and_the_shaft_bear_the_torque_and_the_weight_as_by_hand():
    weight = 9.81 * 6.6
    moment = 9.81 * math.hypot(4 * (70 + 97.5), 4 * 40 + 2.6 * 20)
    force = (12_000 + moment) / 100  # The arm is 3 mm, and the middle 39 mm, from the shoulder.
    dowel = by_name(gearmotor_checks(replace(MOUNTED, post=10), DUTY))
    assert dowel["torque_post_stress"].value == pytest.approx(force * 47 / 98.17, rel=1e-3)
    assert dowel["torque_post_seat"].value == pytest.approx(force * (4 + 6 * 47 / 14.5) / 145, rel=1e-3)
    turned = by_name(gearmotor_checks(MOUNTED, DUTY))
    assert turned["torque_post_stress"].value == pytest.approx(force * 10 / 98.17, rel=1e-3)
    loads = gearmotor_loads(MOUNTED, 12)
    assert loads.at_shoulder == pytest.approx(3 * force + 39 * weight + moment, rel=1e-3)
    at_bearing = 33 * force + 69 * weight + moment
    assert loads.on_bearings((-30, 20)) == pytest.approx((at_bearing / 50 + force + weight, at_bearing / 50), rel=1e-3)


def test_the_bending_from_an_end_load_peaks_at_the_first_bearing():
    loads = EndLoads(forces=((-100, 10),))
    assert [loads.bending(z, (0, 50)) for z in (-50, 0, 25, 50, 80)] == [500, 1000, 500, 0, 0]


def test_the_smallest_gearmotor_and_post_are_chosen():
    spec = linkcad.load(GENEVA | {"speed": 28})
    chosen = [choose_gearmotor(spec, replace(DUTY, peak=peak)) for peak in (12, 13, 27, 50, 100)]
    assert [(each.box.size, each.motor.power) for each in chosen] == [
        (30, 0.06),
        (40, 0.12),
        (50, 0.12),
        (63, 0.25),
        (75, 0.55),
    ]
    assert [with_post(MOUNTED, replace(DUTY, peak=peak)).post for peak in (5, 22)] == [10, 20]
    with pytest.raises(NoGearmotor, match="up to an NMRV 075 gives 150 N·m"):
        choose_gearmotor(spec, replace(DUTY, peak=150))


def test_a_stainless_box_is_chosen_for_its_lower_rating():
    assert choose_gearmotor(linkcad.load(GENEVA | {"speed": 28, "environment": "washdown"}), DUTY).box.size == 40


def test_the_first_trial_has_the_gearmotor_for_the_torque_and_a_shaft_for_that():
    trial = trial_of(LOADED | {"center_distance": 160, "inertia": 0.5, "load_torque": 25})
    assert trial.choices["gearbox_size"].value == 50
    assert trial.choices["driver_bore"].value == 25
    assert not [check.name for check in trial.misses if check.name.startswith(("gearbox", "motor", "torque_post"))]


def test_the_search_sees_too_small_a_box_and_too_thin_a_shaft():
    small = by_name(trial_of(LOADED, gearbox_size=30).misses)["gearbox_torque"]
    assert small.status == "failed" and small.remedies[0].size == "gearbox_size"
    thin = trial_of(LOADED, driver_bore=20).misfit
    assert "too thin for the Ø25 bore" in str(thin) and thin.check.remedies[0].size == "driver_bore"


def test_the_gearmotor_loads_the_input_shaft_and_no_other():
    driven, bare = (by_name(trial_of(GENEVA, bare=bare).checks) for bare in (False, True))
    assert driven["driver_bearing_load"].value > bare["driver_bearing_load"].value + 4.4 * 9.81
    assert driven["driver_shaft_stress"].value > bare["driver_shaft_stress"].value + 10
    assert driven["cross_bearing_load"].value == pytest.approx(bare["cross_bearing_load"].value)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [({"speed": 3}, "gives 7 to 360 rev/min"), ({"driver_bore": 12}, "too thin for the Ø14 bore")],
)
def test_a_design_that_takes_no_gearmotor_says_why(keys, reason):
    design = solved(GENEVA | keys)
    assert "gearmotor" not in design.layout.parts and "gearbox" not in design
    assert any("without a gearmotor" in note.message and reason in note.message for note in design.solution.notes)


def test_a_hopeless_job_leaves_the_search_nothing_to_try():
    trial = trial_of(LOADED | {"load_torque": 400})
    assert isinstance(trial.misfit, NoGearmotor) and not trial.remediable


@pytest.mark.parametrize(
    "keys",
    [GENEVA | {"construction": "made"}, GENEVA | {"scope": "parts"}, ROCKER | {"crank": 170, "construction": "bought"}],
    ids=["made", "parts", "rocking"],
)
def test_other_designs_have_none(keys):
    assert trial_of(keys).machine.gearmotor is None


def test_the_bill_names_it_and_keeps_it_out_of_the_totals():
    design = solved(GENEVA)
    part = design.layout.parts["gearmotor"]
    assert "NMRV 030, i = 50" in part.designation and "56A B14, 0.06 kW" in part.designation
    assert (design["gearbox"], design["gearbox_ratio"], design["motor_power"]) == ("NMRV 030", 50, 0.06)
    assert (design["mains_speed"], design["inverter_frequency"]) == pytest.approx((30, 50), abs=0.1)
    assert design["total_mass"] == pytest.approx(design.layout.mass - design["gearmotor_mass"])
    motor = next(
        placed(part.solid.slabs[-1].outline.polygon, each) for each in design.layout.instances if each.part is part
    )
    assert design["overall_length"] < 120 - motor.bounds[0]


@pytest.mark.parametrize(
    "keys",
    [
        GENEVA,
        LOADED | {"feet": True},
        cam(construction="bought", follower="swinging", arm_length=160, speed=94, bore=40),
        pytest.param(ROCKER | {"construction": "bought"}, marks=pytest.mark.slow),
        pytest.param(GEAR_LEVER | {"construction": "bought", "feet": True}, marks=pytest.mark.slow),
        pytest.param(GENEVA | {"balancer": True, "inertia": 0.2, "speed": 60}, marks=pytest.mark.slow),
    ],
    ids=["collar on a step", "collar on a bar", "cam", "four-bar", "gear-lever", "balancer"],
)
def test_it_goes_on_after_its_key_and_its_post_stands_in_its_bush(keys):
    design = solved(keys)
    assert all(check.status == "ok" for check in rigid_checks(design))
    roles = {each.role: each for each in design.layout.at(0.0)}
    gearmotor, post = roles["gearmotor"], roles["torque_post"]
    bush = gearmotor.part.cuts[-1]
    assert gearmotor.place.point(bush.centre) == pytest.approx(post.place.at)
    assert post.heights[0] + 2 < gearmotor.place.height(bush.bottom)
    assert roles["gearmotor/washer"].heights[1] == pytest.approx(gearmotor.place.z)
    key = next(
        each
        for each in roles.values()
        if each.role.endswith("/end/key") and abs(each.place.at - gearmotor.place.at) < 20
    )
    order = [step.part for step in design.solution.assembly_steps]
    assert order.index(key.part.name) < order.index("gearmotor")


def test_the_room_at_the_output_is_the_distance_to_the_gearmotor():
    design = solved(GENEVA)
    roles = {each.role: each for each in design.layout.at(0.0)}
    axis = roles["cross_shaft"].place.at
    slabs = [placed(slab.outline.polygon, roles["gearmotor"]) for slab in roles["gearmotor"].part.slabs]
    nearest = np.min(shapely.distance(shapely.Point(axis.real, axis.imag), slabs))
    assert nearest == pytest.approx(120 - 40)
    assert nearest - 4 < design["output_room"] < nearest


def test_a_box_that_would_cover_the_output_is_refused():
    assert "finds no room" in str(
        trial_of(
            LOADED | {"center_distance": 100, "load_torque": 1, "inertia": 0.01}, gearbox_size=75, driver_bore=30
        ).misfit
    )


@pytest.mark.slow
def test_the_step_file_has_a_gearmotor_that_touches_nothing(tmp_path):
    linkcad.build(LOADED | {"feet": True}, tmp_path, only="step")
    shapes = {name: shape for name, (shape, _) in step_instances(tmp_path / "assembly.step").items()}
    gearmotor = shapes.pop("gearmotor")
    assert gearmotor.isValid() and gearmotor.BoundingBox().xlen == pytest.approx(60 + 80 + 195, abs=0.1)
    assert max(common_volume(gearmotor, other) for other in shapes.values()) < 1e-3
