"""The summed torque, the weight of moving parts, and the checks of camshafts and transmissions in solved machines."""

import math

import numpy as np
import pytest
from pytest import approx

import linkcad
from linkcad.composing.arranging import Arranger
from linkcad.composing.mechanisms import MechanismSizer
from tests.support.designs import checks, motion
from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import (
    EVERY_DRIVE,
    FILLER,
    ROCKER,
    SMALL_TABLE,
    TWO_CAMSHAFTS,
    cam,
    column,
    machine,
    missed,
)

PLACING = ("axis", "phase")


def test_the_summed_torque_is_that_of_the_mechanisms_solved_alone():
    design, total = solved(FILLER), np.zeros(360)
    for name, start in (("table", -67.5), ("nozzle", 0), ("press", 0)):
        keys = {key: value for key, value in FILLER["mechanism"][name].items() if key not in PLACING}
        sizes = {key: design[f"{name}.{key}"] for key in ("spring_force", "spring_rate") if name != "table"}
        keys["gravity"] = "-z" if name == "table" else "-x"  # The followers stand upright.
        own = motion(solved(keys | sizes, {"speed": 40, "rollers": "bought"}))
        angles, torque = next(iter(own.values())), own["input_torque"]
        alone = np.interp(np.arange(360) - design[f"{name}.phase"] + start, angles[:-1], torque[:-1], period=360)
        assert column(design, f"{name}.torque")[:-1] == approx(alone, abs=0.03 * abs(alone).max()), name
        total += alone
    assert column(design, "input_torque")[:-1] == approx(total, abs=0.1)
    # The table turns by 45° against 8 N·m in each cycle, and the cams give back what they take.
    assert column(design, "input_torque")[:-1].mean() == approx(8 * 45 / 360, rel=0.01)
    assert design["peak_torque"] > design["peak_input_torque"] == approx(abs(total).max(), rel=0.01)


@pytest.mark.parametrize(("direction", "hangs"), [(270, True), slow(90, False)])
def test_the_spring_of_a_hanging_follower_carries_its_weight(direction, hangs):
    design = solved(machine({"press": cam(load_mass=10, direction=direction)}, speed=10))
    assert (design["press.spring_force"] > 10 * 9.81) == hangs
    assert not missed(design)


def test_a_given_spring_that_lets_the_follower_fall_fails():
    design = linkcad.solve(machine({"press": cam(load_mass=10, direction=270, spring_force=40)}, speed=10), force=True)
    held = checks(design)["press.min_contact_force"]
    assert held.status == "failed" and held.value == approx(40 - 10.25 * 9.81, abs=5)


@pytest.mark.slow
def test_a_heavy_follower_on_its_side_may_jam():
    design = solved(machine({"press": cam(load_mass=10, direction=0)}, speed=10))
    assert missed(design) == {"press.follower_jamming": "warning"}
    assert "Its weight presses on the guide" in checks(design)["press.follower_jamming"].message


@pytest.mark.slow
@pytest.mark.parametrize("keys", [EVERY_DRIVE, TWO_CAMSHAFTS], ids=["every drive", "camshafts"])
def test_weight_acts_downward_however_a_mechanism_is_turned_or_flipped(keys):
    sizer = MechanismSizer(machine=linkcad.load(keys), force=False, advise=False)
    arrangement = Arranger(sizer=sizer, least={}).arrange()
    stances = {each.name: each.stance for each in arrangement.members}
    for each in arrangement.main.mechanisms:
        down, is_level = each.machine.module.down, keys["mechanism"][each.name].get("axis") != "vertical"
        assert [down.real, down.imag, 0] @ stances[each.name].axes == approx([0, -1 * is_level, 0], abs=1e-6), each.name


@pytest.mark.slow
def test_the_drive_lifts_the_load_on_a_horizontal_shaft():
    design = solved(machine({"lift": cam(load_mass=10)}, speed=10))
    # A cycloidal rise has twice its mean slope at its middle. The follower's own weight and the spring come on top.
    lifting = 10 * 9.81 * 2 * 0.020 / math.radians(80)
    assert lifting < design["peak_input_torque"] < 1.3 * lifting


@pytest.mark.slow
def test_a_camshaft_that_is_too_thin_says_so():
    keys = machine({"one": cam(load=1500), "two": cam(load=1500, phase=20)}, camshaft_diameter=12)
    found = missed(linkcad.solve(keys, force=True))
    assert {"main.shaft_stress", "main.deflection", "main.twist", "main.key_pressure"} <= found.keys()


@pytest.mark.slow
def test_a_camshaft_grows_until_it_meets_its_checks():
    design = solved(machine({"one": cam(load=1500), "two": cam(load=1500, phase=20)}))
    assert design["main.diameter"] > 20 and not missed(design)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ahead", "axis", "name"),
    [
        ({}, "horizontal", "coupling_torque"),
        ({}, "vertical", "gearbox_torque"),
        ({"arm": ROCKER}, "horizontal", "timing_belt_pull"),
    ],
)
def test_a_load_beyond_every_transmission_fails(ahead, axis, name):
    table = SMALL_TABLE | {"center_distance": 400, "load_torque": 1500, "axis": axis}
    assert missed(linkcad.solve(machine(ahead | {"table": table}), force=True))[f"table.{name}"] == "failed"


def test_a_unit_that_is_placed_into_the_camshaft_fails():
    """The table is turned back over the camshaft, where the follower stands."""
    wide = SMALL_TABLE | {"center_distance": 300, "axis": "vertical", "direction": 180}
    keys = machine({"table": wide | {"position": 370}, "tool": cam(50)})
    assert missed(linkcad.solve(keys, force=True)) == {"unit_clearance": "failed"}
