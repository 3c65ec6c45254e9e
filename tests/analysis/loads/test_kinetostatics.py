import math
from dataclasses import replace

import numpy as np
import pytest

import linkcad
from linkcad.analysis.loads.joint_forces import power_balance
from linkcad.detailing.preloads import preloaded
from linkcad.standards.bearings import BEARINGS
from linkcad.starters import template_paths
from tests.support.by_hand import best_trial
from tests.support.designs import checks, motion, solve_made, solve_template

LOADED = {
    "conveyor-three-position": {"load": 300, "load_mass": 25},
    "geneva": {"load_torque": 4, "inertia": 0.2},
    "geneva-internal": {"load_torque": 4},
    "geneva-cam": {"load_torque": 10},
    "cam": {"load": 80, "load_mass": 3, "speed": 200},
    "cam-flat": {"load": 20, "load_mass": 2, "speed": 150},
    "cam-groove": {"load_torque": 3, "inertia": 0.02, "speed": 120},
    "fourbar": {"load_torque": 5, "inertia": 0.1, "speed": 90},
    "fourbar-law": {"load": 100, "load_mass": 8, "speed": 90},
    "gear-lever": {"load_torque": 6},
}


@pytest.mark.parametrize("name", LOADED)
def test_input_power_is_output_power_plus_the_rise_of_kinetic_energy(name):
    """The energy is differentiated here, on a fine grid, and not by the solver."""
    spec = linkcad.load(template_paths()[name], LOADED[name])
    machine = best_trial(spec).machine
    found = preloaded(machine, replace(machine.module.motion, refinement=40), spec.speed)
    rate = spec.speed * math.tau / 60
    power = found.input_torque * rate
    error = np.abs(power - found.output_power - np.gradient(found.kinetic_energy, math.radians(0.025) / rate))
    # A difference straddles the few samples at which the acceleration jumps.
    assert np.sort(error)[-20] < 0.001 * np.abs(power).max()
    assert np.abs(found.output_power).max() > 0.02 * np.abs(power).max()


def test_a_line_of_action_that_is_wrong_upsets_the_balance_of_power():
    machine = best_trial(linkcad.load(template_paths()["cam"], {"load": 80})).machine
    right = machine.module.motion
    wrong = replace(right, touches=lambda angle: {"cam": replace(right.touches(angle)["cam"], normal=1)})
    assert [power_balance(preloaded(machine, motion, 30)).status for motion in (right, wrong)] == ["ok", "warning"]


def test_closed_forms():
    geneva = solve_template("geneva", load_torque=50, inertia=0, speed=0.1)
    assert motion(geneva)["input_torque"][0] == pytest.approx(50, rel=1e-4)
    assert motion(geneva)["slot_force"][0] == pytest.approx(50 / 0.06, rel=1e-4)
    cam = solve_template("cam", load=100, speed=0.1, spring_force=10, spring_rate=0.5, rollers="made")
    force = 100 + 10 + 10 * cam["spring_rate"]
    assert motion(cam)["input_torque"][60] == pytest.approx(force * 0.040 / math.radians(120), rel=1e-3)
    assert motion(cam)["contact_force"][60] == pytest.approx(
        force * math.hypot(49.5, 40 / math.radians(120)) / 49.5, rel=1e-3
    )
    assert cam["spring_rate"] == pytest.approx(0.5, rel=0.02)
    on_base = 110 * (1 / 30 + 1 / 9.5) * 210_000 / (2 * 0.91 * math.pi * cam["width"])
    assert 1 <= checks(cam)["cam_contact_stress"].value / math.sqrt(on_base) < 1.15
    conveyor = solve_template("conveyor-three-position", load=1000, friction=0, speed=0.1, interval=119, crank=34)
    assert motion(conveyor)["input_torque"][:-1].mean() * math.tau == pytest.approx(1000 * 0.13335, rel=0.08)
    assert checks(conveyor)["chain_safety_factor"].value == pytest.approx(
        2 * 28_900 / (1000 + conveyor["spring_force"] + conveyor["spring_rate"] * conveyor["spring_stroke"]), rel=1e-3
    )
    lever = solve_template("gear-lever", inertia=0, load_torque=10, speed=0.1)
    assert motion(lever)["block_force"][[0, 45]] == pytest.approx([10_000 / (4.2 * 24), 10_000 / (1.8 * 24)], abs=0.01)
    assert motion(lever)["mesh_force"][[0, 45]] == pytest.approx([12_000 / (4.2 * 24), -12_000 / (1.8 * 24)], abs=0.01)


def test_a_fast_planet_is_judged_by_its_own_inertia():
    """With no load at all, the link and the planet still have to be thrown about."""
    sizes = dict(module=2, face_width=20, pin_diameter=10, planet_bore=10, shaft_diameter=20)
    design = solve_made("gear-lever", inertia=0, speed=250, **sizes)
    # 383 N is for a block and a slot that are 1 mm narrower than these.
    assert design["peak_mesh_force"] == pytest.approx(383, rel=0.03)
    stress = checks(design)["tooth_bending_stress"].value
    assert stress == pytest.approx(design["peak_mesh_force"] / (20 * 2 * 0.337), rel=1e-3)
    # Even if one bearing bore the whole force and no more, it would last no longer than this.
    rating = next(bearing.dynamic_rating for bearing in BEARINGS if bearing.name == design["planet_bearing"])
    unlevered = 1e6 / (60 * 4 * 250) * rating**3 / np.mean(motion(design)["planet_force"][:-1] ** 3)
    assert checks(design)["planet_bearing_life"].value < unlevered < 1e6
