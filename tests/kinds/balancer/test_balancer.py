"""The spring-loaded cam that evens out the input torque."""

import math

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.kinds import kind_of
from linkcad.kinds.balancer.solver import jumps, unloader
from linkcad.sizing.refusals import _misfit_of_the_auxiliary
from linkcad.solver.energy import stored_energy
from linkcad.starters import template_paths
from tests.support.by_hand import best_trial, one_trial
from tests.support.designs import motion, solve_template
from tests.support.reading import columns, example, step_instances, values
from tests.support.tiers import slow

ANGLES = np.linspace(0, math.tau, 720, endpoint=False)


def check(design, name):
    return next(each for each in design.checks if each.name == name)


def test_the_energy_of_a_sine_is_twice_its_amplitude_over_its_order():
    assert np.ptp(stored_energy(3 + 5 * np.sin(2 * ANGLES))) == pytest.approx(5, rel=1e-4)
    assert not len(jumps(np.abs(np.sin(ANGLES))))
    assert jumps(np.where(ANGLES < 1.5, 1.0, 0)) == pytest.approx([86, 359.5], abs=0.6)


@pytest.mark.parametrize("mass", [0, 2])
def test_the_spring_and_the_followers_mass_together_cancel_the_torque(mass):
    torque, speed = 1 + 4 * np.sin(2 * ANGLES) + np.cos(ANGLES), 20
    found = unloader(torque, stroke=20, mass=mass, speed=speed)
    lift, slope, bend = (found.lift.at(ANGLES, n) / 1000 for n in range(3))
    pushing = found.force + 1000 * found.rate * lift + mass * speed**2 * bend
    assert np.ptp(lift) == pytest.approx(0.02, rel=1e-3)
    assert np.ptp(torque + pushing * slope) < 0.02 * np.ptp(torque)
    assert not mass or np.ptp(mass * speed**2 * bend * slope) > 0.05 * np.ptp(torque)


@pytest.mark.slow
def test_the_published_drive_with_a_table_is_balanced_with_the_energy_of_the_closed_form():
    """½ J (ω w)² is 6.993 J for each kg·m². Two tables are compared, so that the parts' own inertia drops out."""
    light = linkcad.solve(linkcad.load(example("geneva-cam"), {"balancer": True, "inertia": 0.5, "scope": "parts"}))
    table = motion(light)
    assert np.ptp(table["input_torque"]) <= 0.05 * np.ptp(table["unbalanced_input_torque"])
    assert light["balancer_residual"] <= 5
    sizes = {name: light[name] for name in ("thickness", "pin_diameter", "cross_bore", "driver_bore")}
    heavy = linkcad.solve(linkcad.load(light.spec, sizes | {"inertia": 0.7}))
    assert (heavy["balancer_energy"] - light["balancer_energy"]) / 0.2 == pytest.approx(6.993, rel=0.003)


@pytest.mark.slow
def test_at_other_speeds_the_balance_is_lost_with_the_square_of_the_speed():
    design = solve_template("geneva-balanced")
    [speeds] = [table.rows for table in design.solution.tables if table.name == "balancer_speeds"]
    table = motion(design)
    swing = np.ptp(table["unbalanced_input_torque"])
    assert len(speeds) > 5
    for speed, without, balanced in speeds:
        assert without / swing == pytest.approx((speed / 60) ** 2, abs=0.005)
        assert balanced / swing == pytest.approx(abs(1 - (speed / 60) ** 2), abs=0.02)
    from_rest = table["friction_torque"] - table["unbalanced_input_torque"]
    assert design["starting_torque"] == pytest.approx(from_rest.max(), rel=0.02)


@pytest.mark.slow
def test_the_inputs_end_and_the_motor_are_sized_for_the_start():
    design = solve_template("geneva-balanced", inertia=0.3, speed=120)
    assert design["peak_torque"] < 0.25 * design["starting_torque"]
    assert 800 * design["motor_power"] >= design["starting_torque"] / 1.6 * 4 * math.pi
    end = best_trial(design.spec).machine.shafts["driver_shaft"].end.diameter
    spring = np.abs(motion(design)["unbalanced_input_torque"]).max()
    twisting = math.sqrt(3) * 16_000 * spring / (math.pi * end**3)
    assert check(design, "driver_shaft_stress").value >= 0.97 * twisting


@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("geneva", {"inertia": 0.05}),
        slow("geneva-internal", {"inertia": 0.1}),
        slow("gear-lever", {"inertia": 0.05}),
        ("cam-flat", {}),
        ("fourbar-law", {"load_mass": 8, "speed": 90}),
    ],
)
def test_any_kind_that_turns_takes_a_balancer(name, overrides):
    design = solve_template(name, balancer=True, scope="parts", **overrides)
    table = motion(design)
    assert {"balancer_cam", "balancer_follower"} <= set(design.parts)
    assert np.ptp(table["input_torque"]) <= 0.05 * np.ptp(table["unbalanced_input_torque"])
    assert table["input_torque"][:-1].mean() == pytest.approx(table["unbalanced_input_torque"][:-1].mean(), abs=0.01)


def test_a_tiny_drive_is_balanced_with_a_roller_that_is_too_small_for_a_nut():
    spec = dict(kind="geneva", slots=6, center_distance=30, inertia=0.0002, speed=100, scope="parts", keyway=False)
    trial = one_trial(spec | {"balancer": True}, balancer_roller_diameter=2)
    parts = set(trial.machine.assembly.parts)
    assert "balancer_roller" in parts and "balancer_roller_stud" not in parts
    assert check(trial, "balancer_residual").status == "ok"


@pytest.mark.slow
def test_a_fast_cam_gets_a_stroke_that_its_balancers_follower_can_keep_up_with():
    rise, fall = (dict(law="modified-sine", angle=angle, lift=lift) for angle, lift in ((100, 13), (80, -13)))
    segments = [rise, fall, dict(law="dwell", angle=180)]
    spec = dict(kind="cam", speed=800, load_mass=1, segment=segments, balancer=True, scope="parts")
    spec |= dict(rollers="bought")  # Plain ones would run hot.
    design = linkcad.solve(spec)
    assert {each.name for each in design.checks if each.status != "ok"} <= {"roller_life", "balancer_roller_life"}
    assert design["balancer_stroke"] < one_trial(spec).choices["balancer_stroke"].value
    too_long = one_trial(spec | {"balancer_stroke": 32})
    assert check(too_long, "balancer_throw").status == "warning"
    assert "too heavy at this speed" in check(too_long, "balancer_residual").message


@pytest.mark.slow
def test_a_cam_too_large_for_a_machine_that_works_without_it_is_named_as_the_cause():
    """The refusal itself takes a search that is too long for a test."""
    job = dict(kind="gear-lever", stops=3, speed=23, inertia=1.2, load_torque=17, dwell_angle=40, balancer=True)
    spec, kind = linkcad.load(job), kind_of("gear-lever")
    misfit = _misfit_of_the_auxiliary(kind, spec, kind.solve(spec))
    assert "its frame finds no room behind the machine's" in str(misfit.error)


def test_a_jump_is_balanced_in_part_and_named():
    overrides = {"segment.1.law": "parabolic", "load_mass": 5, "speed": 200, "scope": "parts"}
    design = solve_template("cam", balancer=True, **overrides)
    residual = check(design, "balancer_residual")
    assert residual.status == "warning"
    assert "The torque jumps at" in residual.message
    assert design["balancer_rms_residual"] < 15 < design["balancer_residual"] < 60


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (dict(kind="fourbar", ground=200, crank=130, coupler=110, rocker=120), "only rocks"),
        (dict(kind="geneva", slots=6, center_distance=80, speed=5), "next to nothing to balance"),
    ],
)
def test_a_balancer_that_could_do_nothing_is_refused(spec, words):
    with pytest.raises(linkcad.DesignError, match=words) as refusal:
        linkcad.solve(spec | {"balancer": True})
    assert "balancer" in refusal.value.suggestion


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "overrides", "way"),
    [("geneva-balanced", {}, 1), ("fourbar-poses", {"balancer": True, "load_mass": 5, "scope": "parts"}, -1)],
)
def test_the_written_cam_and_its_spring_cancel_the_written_torque(tmp_path, name, overrides, way):
    """A roller is set on the cam of assembly.step at each angle, and the spring's work is found from its travel."""
    linkcad.build(linkcad.load(template_paths()[name], overrides), tmp_path, at=0, only=["step", "tables"])
    figures, table = values(tmp_path), columns(tmp_path / "motion.csv")
    solids = step_instances(tmp_path / "assembly.step")
    rim = max((edge for edge in solids["balancer_roller"][0].Edges() if edge.geomType() == "CIRCLE"), key=_radius)
    wall = max((face.outerWire() for face in solids["balancer_cam"][0].Faces() if _flat(face)), key=_length)
    outline = shapely.Polygon([(point.x, point.y) for point in wall.positions(np.linspace(0, 1, 3000))])
    pitch_curve = outline.buffer(rim.radius(), quad_segs=256).exterior
    axis = complex(figures.get("crank_pivot_x", 0), figures.get("crank_pivot_y", 0))
    roller = complex(rim.arcCenter().x, rim.arcCenter().y) - axis
    places = shapely.get_coordinates(pitch_curve) @ [1, 1j] - axis
    turned = np.radians(np.arange(360))
    distance = np.interp(-way * turned, np.angle(places / roller), np.abs(places), period=math.tau)
    assert distance[0] == pytest.approx(abs(roller), abs=0.01)
    lift = distance - distance.min()
    in_spring = (figures["balancer_spring_force"] * lift + figures["balancer_spring_rate"] * lift**2 / 2) / 1000
    torque = table["unbalanced_input_torque"][:-1]
    in_machine = np.cumsum((torque + np.roll(torque, 1)) / 2 - torque.mean()) * math.radians(1)
    assert np.ptp(in_machine) == pytest.approx(figures["balancer_energy"], rel=0.005)
    assert np.ptp(in_machine + in_spring) < 0.02 * figures["balancer_energy"]


def _radius(edge):
    return edge.radius()


def _length(wire):
    return wire.Length()


def _flat(face):
    return face.geomType() == "PLANE" and abs(face.normalAt().z) > 0.999
