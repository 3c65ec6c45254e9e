"""A camshaft under simple loads, against the handbook's formulas."""

import math

import numpy as np
import pytest
from pytest import approx

from linkcad.analysis.loads.motor import machine_angles
from linkcad.analysis.strength.camshaft import LoadedCamshaft, ShaftLoad
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.standards.materials import MATERIALS

STEEL, STEADY = MATERIALS["C45"], np.ones(len(machine_angles()))
SIZES = CamshaftSizes(
    diameter=20,
    key="camshaft_diameter",
    sense=1,
    tie_bars=(50, 50j, -50, -50j),
    material=STEEL,
    frame_material=STEEL,
    given_thickness=None,
)
RIGIDITY, TORSION = STEEL.modulus * math.pi * 20**4 / 64, STEEL.modulus / 2.6 * math.pi * 20**4 / 32


def hub(level, *, force=0j, torque=0.0, mass=0.0):
    return ShaftLoad(name="hub", level=level, torque=torque * STEADY, forces=((level, force * STEADY),), mass=mass)


def shaft(*loads, span=400.0, vertical=True, speed=30.0):
    return LoadedCamshaft(sizes=SIZES, bearings=(0.0, span), loads=loads, vertical=vertical, speed=speed)


def verdicts(loaded, torque=0.0):
    return {check.name: check for check in loaded.checks(20_000, torque)}


def test_a_force_in_the_middle_bends_the_shaft_and_the_tie_bars():
    loaded = shaft(hub(200, force=300 + 400j))
    bars = 20**4 / (4 * 16**4)
    assert loaded.on_bearings[:, 0] == approx([250, 250])
    assert loaded.deflections["hub"] == approx(500 * 400**3 / (48 * RIGIDITY) * (1 + bars))
    assert verdicts(loaded)["shaft_stress"].value >= 500 * 400 / 4 / (math.pi * 20**3 / 32)


def test_a_horizontal_shaft_carries_its_own_weight_and_that_of_its_hubs():
    own = 7850e-9 * math.pi * 10**2 * 400
    assert shaft(hub(200, mass=3), vertical=False).on_bearings[:, 0] == approx([9.81 * (3 + own) / 2] * 2, rel=0.002)


def test_a_belt_pulls_in_the_worst_direction():
    pulley = ShaftLoad(name="pulley", level=500, torque=0 * STEADY, pull=200)
    assert shaft(hub(200, force=100j), pulley).on_bearings[:, 0] == approx([50 + 50, 50 + 250])


def test_each_length_twists_under_the_torque_that_passes_through_it():
    loaded = shaft(hub(100, torque=30), hub(300, torque=-10))
    assert loaded.twist(100) == approx(math.degrees(20e3 * 100 / TORSION))
    assert loaded.twist(200) == approx(math.degrees((20e3 - 10e3) * 100 / TORSION))


def test_the_critical_speed_errs_low():
    bare = 30 / math.pi * math.pi**2 * math.sqrt(1000 * RIGIDITY / (7850e-9 * math.pi * 100) / 400**4)
    assert 0.95 * bare < shaft(hub(200)).critical_speed < bare
    sprung = 30 / math.pi * math.sqrt(1000 * 48 * RIGIDITY / 400**3 / 100)
    assert 0.99 * sprung < shaft(hub(200, mass=100)).critical_speed < sprung


def test_a_belt_on_the_keyed_end_bends_that_end():
    pulley = ShaftLoad(name="", level=SIZES.shoulder - 40, torque=0 * STEADY, pull=1000)
    loaded = LoadedCamshaft(sizes=SIZES, bearings=(SIZES.shoulder, 400), loads=[pulley], vertical=True, speed=30)
    assert verdicts(loaded)["shaft_stress"].value >= 1000 * 40 / (math.pi * 19**3 / 32)


@pytest.mark.parametrize(
    ("name", "loaded", "torque"),
    [
        ("shaft_stress", shaft(hub(200, force=2000)), 0),
        ("key_pressure", shaft(hub(200)), 200),
        ("deflection", shaft(hub(200, force=100)), 0),
        ("twist", shaft(hub(200, torque=40)), 0),
        ("critical_speed", shaft(hub(200, mass=100), speed=800), 0),
        ("bearing_life", shaft(hub(10, force=5000), speed=100), 0),
        ("bearing_load", shaft(hub(10, force=8000)), 0),
        ("bearing_speed", shaft(hub(200), speed=5000), 0),
    ],
)
def test_each_check_is_missed_under_its_own_overload(name, loaded, torque):
    assert verdicts(shaft(hub(200, force=10, torque=1)), 1)[name].status == "ok"
    assert verdicts(loaded, torque)[name].status != "ok"
