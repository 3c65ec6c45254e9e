"""The dynamics of sized mechanisms: their figures, their warnings, the advice, and the sizes that bear them."""

import math
import re
import tomllib

import numpy as np
import pytest

import linkcad
from linkcad.analysis.dynamics.motor_drive import MotorDrive
from linkcad.analysis.loads.motor import Drive, SummedLoads, machine_angles
from linkcad.standards.gearmotors import MOTORS
from linkcad.starters import template_paths
from tests.support.designs import checks, rigid_checks, template_keys
from tests.support.reading import columns
from tests.support.store import solved

RINGING = {"kind": "geneva", "slots": 4, "center_distance": 180, "speed": 39, "inertia": 1.8, "law": "modified-sine"}
TABLE = {"kind": "geneva", "slots": 6, "center_distance": 120, "inertia": 0.2, "cross_bore": 12}
PRESS = template_keys("cam-press")


def warned(design):
    return {check.name for check in design.checks if check.status != "ok"}


def test_a_drive_that_rings_through_its_dwell_is_warned_of_with_advice_that_stops_it():
    design = solved(RINGING)
    assert all(check.status == "ok" for check in rigid_checks(design))
    assert warned(design) == {"settling", "dynamic_strength"}
    assert 1.3 < design["dynamic_factor"] < 5.8 and design["unsettled_share"] > 50
    advice = tomllib.loads(re.search(r"With (\w+ = [\d.]+),", checks(design)["settling"].message)[1])
    calm = solved(RINGING | advice)
    assert advice.keys() == {"load_torque"} and "settling" not in warned(calm)
    assert calm["settling_time"] < design["settling_time"] / 2


def test_a_kind_without_a_brake_is_advised_a_speed():
    keys = template_keys("gear-lever") | {"inertia": 0.05}
    design = solved(keys)
    assert {"settling", "clearance_knock", "gearbox_reversal"} <= warned(design)
    speed = float(re.search(r"With speed = ([\d.]+),", checks(design)["settling"].message)[1])
    assert speed < 30 and not {"settling", "clearance_knock"} & warned(solved(keys | {"speed": speed}))


def test_a_soft_part_of_the_users_gives_the_closed_form_of_a_mass_on_a_spring():
    """Its 30 N·m/rad are all but the whole compliance, and the cross's own inertia is a thousandth of the table's."""
    design = solved(TABLE | {"inertia": 2, "speed": 5, "output_stiffness": 30, "cross_bore": 25})
    assert design["natural_frequency"] == pytest.approx(math.sqrt(30 / 2) / math.tau, rel=0.01)


def test_the_twist_of_the_output_shaft_is_summed_over_its_steps():
    stiff = {"speed": 2, "inertia": 2, "driver_bore": 30, "pin_diameter": 26, "center_distance": 200, "thickness": 20}
    design = solved(TABLE | stiff)
    shaft, hub = design.layout.parts["cross_shaft"], design.layout.parts["cross"]
    twisted = shaft.top - (hub.top - hub.bottom) / 2 - 3  # from the end to the middle of the hub, under its ring
    lengths = (
        (min(slab.top, twisted) - slab.bottom, slab.outline.diameter) for slab in shaft.slabs if slab.bottom < twisted
    )
    compliance = sum(32 * length / (math.pi * 80_800 * diameter**4) for length, diameter in lengths)
    alone = math.sqrt(1 / (1000 * compliance * 2)) / math.tau
    assert 0.9 * alone < design["natural_frequency"] < alone


def test_the_dynamics_warn_of_a_design_that_is_sized_as_rigid_and_leave_its_figures():
    rigid, dynamic = (
        solved(template_keys("geneva") | {"inertia": 1.0, "size_for": each}) for each in ("rigid", "dynamic")
    )
    assert "dynamic_strength" in warned(rigid) and warned(dynamic) == set()
    assert checks(rigid)["dynamic_strength"].status == "warning"
    assert dynamic["peak_slot_force"] == pytest.approx(rigid["peak_slot_force"], rel=0.02)


def test_a_shock_factor_raises_the_stresses_and_no_life():
    keys = TABLE | {"inertia": 0.05, "pin_diameter": 16, "thickness": 10, "driver_bore": 15}
    plain, shocked = (checks(solved(keys | more)) for more in ({}, {"shock_factor": 2}))
    assert shocked["cross_key_pressure"].value == pytest.approx(2 * plain["cross_key_pressure"].value, rel=0.01)
    assert shocked["cross_bearing_life"].value == plain["cross_bearing_life"].value


def test_a_force_that_sets_in_at_once_strikes_twice_as_hard_and_throws_the_follower_off():
    ramped, sudden = solved(PRESS), solved(PRESS | {"force": [{"from": 120, "to": 170, "value": 600}]})
    assert ramped["dynamic_factor"] < 1.2 and "lift_off" not in warned(ramped)
    # A step overshoots by exp(−π ζ) of itself.
    assert sudden["dynamic_load"] - ramped["dynamic_load"] / ramped["dynamic_factor"] == pytest.approx(
        600 * 0.91, rel=0.05
    )
    assert "lift_off" in warned(sudden)


def test_a_gearbox_that_the_table_drives_backwards_is_warned_of():
    design = solved(template_keys("geneva") | {"inertia": 0.9, "speed": 40})
    check = checks(design)["gearbox_reversal"]
    assert check.status == "warning" and check.value == pytest.approx(design["reverse_torque"], rel=0.01)


@pytest.mark.slow
def test_a_gearmotor_that_the_vibration_overloads_is_warned_of_or_made_larger():
    keys = {"kind": "geneva", "slots": 5, "center_distance": 150, "speed": 67, "inertia": 0.95, "internal": True}
    rigid, dynamic = (
        linkcad.solve(keys | {"construction": "bought", "size_for": each}) for each in ("rigid", "dynamic")
    )
    assert {"gearbox_peak_torque", "motor_peak_torque"} <= warned(rigid) - warned(dynamic)
    assert dynamic["motor_power"] > rigid["motor_power"]


def test_the_speed_fluctuation_of_a_harmonic_torque_has_its_closed_form():
    torque, rate, motor = 20 + 10 * np.sin(2 * machine_angles()), 3.0, MOTORS[0.18]
    drive = Drive(loads=SummedLoads(rate=rate, input_torque=torque, at_rest=torque), friction=0 * torque, turns=True)
    geared = MotorDrive(motor=motor, ratio=50, efficiency=0.8, rated=70, is_assumed=False, turning=1.5)
    droop, inertia = 50**2 * (180 / (1393 * math.pi / 30)) / (107 * math.pi / 30), 1.5 + 4e-4 * 50**2
    assert geared.speed_variation(drive) == pytest.approx(25 / math.hypot(droop, 2 * rate * inertia) / rate, rel=1e-3)
    needed = math.sqrt((25 / 0.01 / rate) ** 2 - droop**2) / (2 * rate) - inertia
    assert geared.flywheel_for(drive, 0.01) == pytest.approx(needed, rel=1e-3)
    assert geared.flywheel_for(drive, 0.05) == 0 < drive.flywheel(0.05)


def test_the_flywheel_that_is_needed_meets_its_check_and_a_smaller_one_misses_it():
    keys = TABLE | {"speed": 45}
    needed = solved(keys)["flywheel_needed"]
    assert solved(keys)["speed_variation"] > 0.05
    assert solved(keys | {"flywheel": needed})["speed_variation"] == pytest.approx(0.05, abs=2e-4)
    assert "speed_variation" in warned(solved(keys | {"flywheel": needed / 2}))
    assert "speed_variation" not in warned(solved(keys | {"flywheel": 1.02 * needed}))


def test_the_table_against_speed_has_the_designs_figures_and_the_report_plots_it(tmp_path):
    design = linkcad.build(TABLE, tmp_path, only="tables,report").design
    table = columns(tmp_path / "dynamics.csv")
    row = table["speed"].tolist().index(30)
    assert (table["speed"][0], table["speed"][-1]) == (15, 60)
    for name in ("dynamic_factor", "residual_vibration", "settling_time"):
        assert table[name][row] == design[name]
    assert table["dwell_time"][row] == pytest.approx(4 / 3, abs=0.005)
    assert table["dynamic_load"][-1] > 2.5 * table["dynamic_load"][row]
    report = (tmp_path / "report.html").read_text("utf-8")
    assert all(
        title in report for title in ("Dynamic factor", "Residual vibration", "Settling time", "Natural frequency")
    )


def test_keys_of_the_dynamics_have_a_note_where_the_input_only_rocks():
    design = solved(template_keys("fourbar-function") | {"output_stiffness": 100})
    assert "dynamic_factor" not in design and [note.key for note in design.notes] == ["output_stiffness"]


@pytest.mark.slow
def test_an_interlock_counts_the_settling_and_the_phases_allow_for_it():
    keys = template_paths()["machine-filler"]
    dynamic = linkcad.solve(keys)
    rigid = linkcad.solve(linkcad.load(keys, {"mechanism.nozzle.phase": 122.5}))
    settling = 6 * 40 * rigid["table.settling_time"]
    assert settling > 2
    assert checks(rigid)["interlock_1"].status == "ok" and "interlock_1_settled" in warned(rigid)
    assert checks(rigid)["interlock_1_settled"].value == pytest.approx(
        checks(rigid)["interlock_1"].value - settling, abs=0.2
    )
    assert dynamic["nozzle.phase"] > 137.5 and "interlock_1_settled" not in warned(dynamic)
