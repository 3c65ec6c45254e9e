"""A mechanism whose input turns once in two cycles of the machine, against closed forms and the same mechanism alone."""

import math

import numpy as np
import pytest
from pytest import approx

import linkcad
from linkcad.analysis.dynamics.motor_drive import MotorDrive
from linkcad.analysis.dynamics.response import drive_train
from linkcad.analysis.interference.units import swept_boxes
from linkcad.analysis.loads.joint_forces import mean_inertia
from linkcad.analysis.loads.motor import Drive, InputTiming, SummedLoads, machine_angles, summed_drive
from linkcad.analysis.strength.unit_drives import input_shaft_error
from linkcad.composing.arranging import Arranger
from linkcad.composing.dynamics import machine_dynamics
from linkcad.composing.mechanisms import MechanismSizer
from linkcad.composing.train import flow_of, flow_through
from linkcad.standards.gearmotors import MOTORS
from tests.support.designs import checks
from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import (
    HALF_SPEED,
    HALF_SPEED_UPRIGHT,
    INDEXER,
    SHORT_STROKE,
    SMALL_TABLE,
    advised,
    column,
    input_spin,
    interlock,
    machine,
    members,
    missed,
    point_of,
    refusal,
    rows,
    spin_of,
)

RATE = 40 * math.tau / 60  # of the main shaft, rad/s
LARGE = 72 * 5 / math.tau  # the pitch radius of the driven pulley, mm
IN_ONE_INDEX = {"force": [{"from": 200, "to": 280, "value": 30}]}
OWN_SHAFTS = machine({"table": INDEXER | {"law": "cycloidal", "phase": 30}}, speed=40, scope="parts")


def arranged(keys):
    return Arranger(sizer=MechanismSizer(machine=linkcad.load(keys), force=False, advise=False), least={}).arrange()


@pytest.fixture(scope="module")
def arrangement():
    return arranged(HALF_SPEED)


def test_the_table_makes_one_index_in_each_cycle_with_the_torque_of_the_closed_form():
    design = solved(OWN_SHAFTS)
    share = ((np.arange(721) - 30) % 360 / 240).clip(0, 1)
    assert column(design, "table.position") == approx(60 * (share - np.sin(math.tau * share) / math.tau), abs=1e-8)
    slope = 60 / 240 * (1 - np.cos(math.tau * share))
    curvature = 60 / 240 * math.tau / math.radians(240) * np.sin(math.tau * share)
    # The turret and its rollers add about 1 % to the inertia.
    assert column(design, "table.torque") == approx((8 + 0.3 * curvature * RATE**2) * slope, abs=0.02)
    assert column(design, "input_torque") == approx(column(design, "table.torque"))
    assert (design["table.speed"], design["table.cycles_per_turn"]) == (20, 2)
    assert (design["table.motion_time"], design["table.dwell_time"]) == approx((1, 0.5))


def test_the_main_shaft_supplies_the_power_that_the_indexer_takes_alone_at_half_the_speed():
    design, alone = solved(OWN_SHAFTS), solved(INDEXER | {"law": "cycloidal", "speed": 20, "scope": "parts"})
    for name in ("mean_power", "rms_power", "peak_power", "friction_power"):
        assert design[name] == approx(alone[name], rel=2e-3), name
    assert design["mean_power"] - design["friction_power"] == approx(8 * math.radians(60) * 40 / 60, rel=1e-3)
    assert design["flywheel_inertia"] == approx(alone["flywheel_inertia"] / 4, rel=2e-3)


def test_the_users_own_shafts_are_told_the_ratio():
    said = " ".join(solved(OWN_SHAFTS).solution.machine.instructions)
    assert "table turns once in 2 cycles. Drive it from the main shaft at exactly 2:1" in said
    assert "one speed" not in said


def test_a_force_in_one_index_loads_every_second_cycle():
    plain, design = solved(OWN_SHAFTS), solved(OWN_SHAFTS, {"mechanism.table.force": IN_ONE_INDEX["force"]})
    added = column(design, "input_torque") - column(plain, "input_torque")
    assert added[: 30 + 399] == approx(0, abs=0.02)
    assert added[30 + 2 * 240] == approx(30 * 2 * 60 / 240, rel=2e-3)
    assert design["peak_input_torque"] == approx(column(design, "input_torque").max(), rel=1e-3)


@pytest.mark.parametrize("keys", [HALF_SPEED, slow(HALF_SPEED_UPRIGHT)], ids=["level", "upright"])
def test_all_beyond_the_belt_turns_at_half_the_speed(keys):
    design, name = solved(keys), "table_timing_belt_{}_pulley"
    main = spin_of(design, "main_shaft")
    assert spin_of(design, name.format("driving")) == approx(main)
    assert spin_of(design, name.format("driven")) == approx(main / 2)
    assert np.linalg.norm(input_spin(design, "table")) == approx(math.sin(math.radians(90 / 2)))
    coupled = "table_gearbox_coupling_body" if "table_gearbox" in members(design) else name.format("driven")
    assert spin_of(design, coupled) == approx(spin_of(design, "table_cam_a"))
    assert "table_coupling" not in members(design) and not missed(design)
    apart = math.dist(*(point_of(design, name.format(end))[1:] for end in ("driving", "driven")))
    by_handbook = 2 * apart + math.pi * 1.5 * LARGE + (LARGE / 2) ** 2 / apart
    assert design["table.timing_belt_length"] == approx(by_handbook, abs=0.1)


def test_the_pose_follows_the_phase_and_repeats_only_after_two_cycles():
    design = solved(HALF_SPEED)

    def turn(name, at):
        return math.degrees(design.layout.bodies_at(design.pose(at))[name].turn)

    cam = members(design)["table"].body_name(members(design)["table"].kinematics.input)
    assert [(turn(cam, at) + 1) % 360 - 1 for at in (30, 130, 390, 750)] == approx([0, 50, 180, 0], abs=1e-9)
    outputs = [design.places(at)["table_output"].x_axis for at in (20, 30, 150, 270, 390, 630)]
    steps = np.degrees(np.arccos(np.clip(np.array(outputs) @ outputs[0], -1, 1)))
    assert steps == approx([0, 0, 30, 60, 60, 120], abs=1e-3)


def test_the_swept_boxes_hold_the_parts_in_later_cycles_too():
    for member in (members(solved(HALF_SPEED))[name] for name in ("table", "table_timing_belt")):
        boxes = swept_boxes(member)
        for each in (each for angle in range(0, 2160, 95) for each in member.timed.at(math.radians(angle))):
            hull, own = each.place.points(each.part.solid.hull), np.array(boxes.names) == each.name
            points = member.stance.points(np.column_stack([hull.real, hull.imag, np.full(len(hull), each.heights[0])]))
            assert (points > boxes.low[own].min(axis=0) - 0.1).all() and (
                points < boxes.high[own].max(axis=0) + 0.1
            ).all()


def test_the_interlock_and_the_setting_are_in_machine_angles():
    design = solved(HALF_SPEED)
    [margins], [setting, _] = rows(design, "interlocks"), rows(design, "phases")
    assert (design["tool.phase"], margins["margin_before"], margins["margin_after"]) == approx((290, 20, 20))
    assert (setting["part"], setting["as_drawn_at"], setting["tolerance"]) == ("table_driving_pulley", 30, 1)
    assert setting["gauge_reading"] == approx(column(design, "table.position")[round(setting["gauge_at"])], abs=0.01)
    assert design.solution.machine.settings[0].from_plate is None


def test_the_belt_takes_the_whole_torque_and_its_errors_count_double(arrangement):
    [branch] = arrangement.main.branches
    [belt], own, flow = branch.drives, branch.driven.running(40).drive, flow_through(branch, 40)
    found, pull = {check.name: check.value for _, check in flow.of_train}, 1000 * own.peak / LARGE
    assert own.loads.rate == approx(RATE / 2)
    assert (found["timing_belt_pull"], found["pulley_bush_torque"]) == approx((pull, own.peak / 2), rel=1e-3)
    assert pull / 2 < belt.tension < pull
    # At 100 cycles a minute the driving pulley turns at 100 rev/min, where a tooth bears 34.5 N on each cm of width.
    limits = {check.name: check.limit for _, check in flow_through(branch, 100).of_train}
    assert limits["timing_belt_pull"] == round(34.5 * 1.5 * 12)
    backlash = 2 * 0.3 / LARGE + 0.090 / (belt.end.diameter / 2)
    compliance = 1000 * math.sqrt(belt.distance**2 - (LARGE / 2) ** 2) / (2 * belt.belt.stiffness * LARGE**2)
    assert flow.slack["table"] == approx((2 * backlash, 4 * compliance), rel=1e-3)
    assert {cause: error for (_, cause), error in flow.errors["table"].items()} == approx(
        {
            "input shaft": 2 * input_shaft_error(branch.driven.machine, own.peak),
            "transmission 0": 2 * math.degrees(backlash + compliance * own.peak),
            "setting": 1,
        },
        rel=1e-3,
    )


@pytest.mark.slow
def test_a_gearbox_and_its_coupling_bear_the_torque_of_the_slow_shaft():
    [branch] = arranged(HALF_SPEED_UPRIGHT).main.branches
    found, peak = checks(solved(HALF_SPEED_UPRIGHT)), branch.driven.running(40).drive.peak
    assert [found[f"table.{name}_torque"].value for name in ("gearbox", "gearbox_coupling")] == approx(
        [peak] * 2, rel=1e-3
    )


def test_at_twice_the_speed_the_indexer_runs_at_the_machines_old_speed(arrangement):
    table = arrangement.main.branches[0].driven
    slower, faster = (flow_of(table, speed).drive.loads for speed in (40, 80))
    assert table.running(80).loads.rate == approx(RATE)
    assert faster.input_torque - faster.at_rest == approx(4 * (slower.input_torque - slower.at_rest), abs=1e-6)


@pytest.mark.slow
def test_the_highest_speed_is_twice_that_at_which_the_same_parts_miss_a_check_alone():
    design = solved(OWN_SHAFTS)
    sizes = ("roller_diameter", "turret_radius", "turret_rollers", "width", "cam_bore", "turret_bore")
    keys = INDEXER | {"law": "cycloidal", "scope": "parts"} | {key: design[f"table.{key}"] for key in sizes}
    at, above = (missed(linkcad.solve(keys | {"speed": n * design["max_speed"] / 2}, force=True)) for n in (1, 1.02))
    assert not at and design["limiting_check"].removeprefix("table.") in above


def test_the_vibration_is_that_of_the_indexer_on_a_motor_of_twice_the_ratio(arrangement):
    table, dynamics = arrangement.main.branches[0].driven, machine_dynamics(linkcad.load(HALF_SPEED), arrangement)
    [tool], motor, slack = arrangement.main.stations, dynamics.motor, arrangement.flow.slack["table"]
    loads, whole = table.running(40).loads, arrangement.flow.drive
    assert motor.turning == approx(mean_inertia(tool.running(40).loads) + mean_inertia(loads) / 4)
    # The same drive, written out for the indexer's own shaft. Its input is at 0° at the machine angle 30°.
    geared = MotorDrive(
        motor=motor.motor,
        ratio=motor.motor.speed / 20,
        efficiency=motor.efficiency,
        rated=math.inf,
        is_assumed=True,
        turning=4 * motor.turning,
        backlash=(math.radians(1 / 3) + slack.backlash) / 2,
        transmissions=(math.radians(0.5) / motor.rated + slack.compliance) / 4,
    )
    torque, at_rest, friction = (
        2 * np.interp(2 * machine_angles() + math.radians(30), machine_angles(2), each, period=2 * math.tau)
        for each in (whole.loads.input_torque, whole.loads.at_rest, whole.friction)
    )
    drive = Drive(loads=SummedLoads(rate=RATE / 2, input_torque=torque, at_rest=at_rest), friction=friction, turns=True)
    alone, found = (
        drive_train(table.machine, loads, table.brief.spec, table.own_cycle, geared, drive),
        dynamics.trains["table"],
    )
    assert found.natural_frequency == approx(alone.natural_frequency)
    assert found.paths[0].load.play == approx(alone.paths[0].load.play)
    assert (found.motor.line().inertia, found.motor.line().droop) == approx(
        (alone.motor.line().inertia, alone.motor.line().droop)
    )
    assert found.inertial == approx(alone.inertial, abs=0.01 * alone.inertial.max())
    assert found.response.force == approx(alone.response.force, rel=0.01)
    assert found.response.torques[1] == approx(alone.response.torques[1] / 2, rel=0.01)
    assert found.response.motor_torques[1] == approx(alone.response.motor_torques[1] / 2, rel=0.01)


@pytest.mark.slow
def test_the_settling_takes_its_time_out_of_the_interlock():
    ringing = {"output_stiffness": 300, "load_torque": 0, "settling_band": 0.005}
    design = solved(HALF_SPEED, {f"mechanism.table.{key}": value for key, value in ringing.items()})
    [margins], settling = rows(design, "interlocks"), 6 * 40 * design["table.settling_time"]
    assert settling > 5
    assert checks(design)["interlock_1_settled"].value == approx(margins["worst_margin_after"] - settling, abs=0.5)


@pytest.mark.slow
def test_a_cam_vibrates_under_the_torque_of_the_heavier_cycle():
    keys = machine({"table": INDEXER | IN_ONE_INDEX, "tool": SHORT_STROKE}, speed=40)
    laid_out = arranged(keys)
    train = machine_dynamics(linkcad.load(keys), laid_out).trains["tool"]
    assert (train.at_rest + train.inertial).max() == approx(laid_out.flow.drive.peak, rel=1e-3)


def test_a_torque_that_repeats_after_two_cycles_has_the_flywheel_of_its_closed_form():
    own = 40 + 20 * np.sin(machine_angles())
    slow_shaft = Drive(loads=SummedLoads(rate=1.5, input_torque=own, at_rest=own), friction=0 * own, turns=True)
    drive = summed_drive([(slow_shaft, InputTiming(cycles=2))], 3.0)
    assert drive.loads.input_torque == approx(20 + 10 * np.sin(machine_angles(2) / 2), abs=1e-3)
    assert drive.loads.mean_cycle.input_torque == approx(20, abs=1e-3)
    assert drive.flywheel(0.05) == approx(2 * 20 / (0.05 * 3**2), rel=1e-3)
    geared = MotorDrive(motor=MOTORS[0.18], ratio=50, efficiency=1, rated=70, is_assumed=False, turning=200)
    line = geared.line()
    assert geared.speed_variation(drive) == approx(20 / math.hypot(line.droop, 1.5 * line.inertia) / 3, rel=1e-3)
    assert geared.reduced(2).speed_variation(slow_shaft) == approx(geared.speed_variation(drive), rel=1e-3)


@pytest.mark.slow
def test_a_balancer_evens_out_equal_cycles_and_says_when_they_differ():
    keys = machine({"table": INDEXER | {"load_torque": 0}}, speed=60, balancer=True)
    assert solved(keys)["balancer_residual"] < 5
    check = checks(solved(keys, {"mechanism.table.force": IN_ONE_INDEX["force"]}))["balancer_residual"]
    assert check.status == "warning" and "from one cycle to the next" in check.message


@pytest.mark.parametrize(
    ("table", "tool", "path"),
    [
        ({"shaft": "main"}, {}, "table.shaft"),
        ({"shaft": "rear"}, {"shaft": "rear"}, "table.shaft"),
        ({}, {"shaft": "table"}, "tool.shaft"),
        ({"position": 400}, {}, "table.position"),
    ],
)
@pytest.mark.slow
def test_a_shared_shaft_or_a_place_in_line_is_refused(table, tool, path):
    error = refusal(machine({"table": INDEXER | table, "tool": SHORT_STROKE | tool}))
    assert error.cause.startswith(f"mechanism.{path}") and "turns once in 2 cycles" in error.cause
    assert error.suggestion == {f"mechanism.{path}": None}


@pytest.mark.slow
def test_a_pulley_that_finds_no_room_beside_the_output_is_refused():
    small = INDEXER | {"center_distance": 80, "load_torque": 1, "inertia": 0.01}
    error = refusal(keys := machine({"table": small}, camshaft_diameter=40))
    assert "its 2:1 belt needs a pulley of Ø199 mm" in error.cause
    assert advised(keys, error)["table.driven_pulley_teeth"] == 60


@pytest.mark.slow
def test_advice_on_the_speed_is_for_the_machine():
    keys = machine({"table": INDEXER | {"inertia": 1}}, speed=600)
    alone = refusal(INDEXER | {"inertia": 1, "speed": 300})
    assert refusal(keys).suggestion["speed"] == 2 * alone.suggestion["speed"]


@pytest.mark.parametrize(
    ("table", "steps"),
    [(SMALL_TABLE | {"pins": 2}, 2), slow(INDEXER | {"stops": 4}, 1), slow(INDEXER | {"turret_rollers": 12}, 1)],
)
def test_other_tables_turn_their_inputs_once_in_each_cycle(table, steps):
    design = linkcad.solve(machine({"table": table}, speed=40, scope="parts"), force=True)
    assert (design["table.speed"], len(design.solution.machine.row("table").movements)) == (40, steps)
    assert len(column(design, "angle")) == 361 and "table.cycles_per_turn" not in design


@pytest.mark.slow
def test_a_frozen_machine_is_rebuilt_from_its_manifest_at_the_same_speeds(tmp_path):
    keys = machine({"table": INDEXER, "tool": SHORT_STROKE}, interlock("table", "tool"), speed=40)
    first = linkcad.build(keys, tmp_path / "first", only="tables")
    again = linkcad.build(first.directory, tmp_path / "again", only="tables")
    assert dict(again.design) == dict(first.design) and again.design["table.speed"] == 20
