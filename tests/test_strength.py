"""Each formula of strength against a value worked by hand, and each check against a machine worked by hand.

benchmarks/mutations.py alters the formulas one by one, and expects a test here to fail each time.
"""

import math

import numpy as np
import pytest
from by_hand import best_trial
from reading import example

import linkcad
from linkcad.geometry.joints import Shaft
from linkcad.proof import formulas
from linkcad.proof.bores import bore_loads
from linkcad.proof.shaft_loads import Statics, lever_rule
from linkcad.standards.bearings import BEARINGS
from linkcad.standards.materials import MATERIALS

CLOSE = 2e-3


def checks(design):
    return {check.name: check for check in design.checks}


def heights(design, name):
    return next(instance.heights for instance in design.layout.instances if instance.name == name)


def level(design, name):
    return sum(heights(design, name)) / 2


def test_shaft_stress():
    # W = π 20³ / 32 = 785.4 mm³, and √(40² + 0.75 · 60²) = 65.57 N·m.
    assert formulas.shaft_stress(moment=40_000, torque=60_000, diameter=20) == pytest.approx(83.49, abs=0.01)


def test_cantilever_stress():
    assert formulas.cantilever_stress(force=1000, overhang=12, diameter=10) == pytest.approx(122.23, abs=0.01)


def test_key_pressure():
    # A key 8×7×32 on Ø25 stands 3 mm into the hub, over 24 mm: 8000 N on 72 mm².
    assert formulas.key_pressure(torque=100_000, diameter=25, length=32) == pytest.approx(111.11, abs=0.01)


def test_bushing_pressure():
    assert formulas.bushing_pressure(force=1800, diameter=12, length=10) == 15


def test_hertz_pressure():
    # For steel on steel the handbooks have 0.418 √(F E / (b ρ)): here a Ø20 roller on a flat.
    found = formulas.hertz_pressure(force=5000, width=10, curvature=1 / 10, modulus=210_000)
    assert found == pytest.approx(0.418 * math.sqrt(5000 * 210_000 / (10 * 10)), rel=1e-3)


def test_roller_curvature():
    assert formulas.roller_curvature(radius=10, path_curvature=1 / 40) == pytest.approx(1 / 10 + 1 / 30)
    assert formulas.roller_curvature(radius=10, path_curvature=-1 / 40) == pytest.approx(1 / 10 - 1 / 50)


def test_lewis_stress():
    assert formulas.lewis_stress(force=1348, width=20, module=2, form_factor=0.337) == pytest.approx(100)


def test_bearing_hours():
    # A tenth of the rating gives 1000 million turns. At 1000 rev/min that is 16 667 h.
    assert formulas.bearing_hours(rating=12_700, load=[1270], speed=[1000]) == pytest.approx(16_666.7, abs=0.1)
    # Twice the load wears eight times as fast, here for half of the time and at half the speed, backwards.
    assert formulas.bearing_hours(rating=12_700, load=[1270, 2540], speed=[1000, -500]) == pytest.approx(
        16_666.7 / 2.5, abs=0.1
    )
    assert formulas.bearing_hours(rating=12_700, load=[1], speed=[1]) == 10_000_000


def test_lever_rule():
    near, far = lever_rule(np.array(100j), np.array(100j * 30), (0, -20))
    assert (near, far) == (250j, -150j)


def test_a_geneva_drive_at_mid_stroke():
    """With 6 slots, crank and slot are both 60 mm there. So 12 N·m on the cross is 200 N on the pin."""
    keys = dict(load_torque=12, inertia=0, speed=0.2, pin_diameter=16, thickness=10, cross_bore=20, driver_bore=17)
    design = linkcad.solve(linkcad.load(example("geneva"), keys | {"bearing_life": 1}))
    found, force = checks(design), 200
    assert (design["driver_bearing"], design["cross_bearing"]) == ("6003", "6004")

    # The roller runs on a Ø7 journal. Its stud enters the driver with Ø6, 4 mm under the cross.
    assert heights(design, "cross")[0] - heights(design, "pin_roller")[0] == pytest.approx(3.8)
    assert found["pin_roller_stud_stress"].value == pytest.approx(force * 9 / 21.206, rel=CLOSE)
    assert found["pin_roller_bushing_pressure"].value == pytest.approx(force / (7 * 14), rel=CLOSE)
    assert found["slot_contact_stress"].value == pytest.approx(0.418 * math.sqrt(force * 210_000 / (10 * 8)), rel=CLOSE)

    # The cross's bearings are 12 wide in a housing 54 long, so their middles lie at −6 and −48.
    slot = heights(design, "cross")[0] + 5
    assert found["cross_bearing_load"].value == pytest.approx(force * (slot + 48) / 42, rel=CLOSE)
    # The Ø20 journal is bent and twisted, and the Ø18 end only twisted.
    journal = math.hypot(force * (slot + 6), 0.866 * 12_000) / 785.4
    assert found["cross_shaft_stress"].value == pytest.approx(max(journal, 0.866 * 12_000 / 572.6), rel=CLOSE)
    # A hub of 22 on Ø20 takes a key 6×6×20, which bears 2.5 deep.
    assert found["cross_key_pressure"].value == pytest.approx(2 * 12_000 / (20 * 2.5 * 14), rel=CLOSE)
    # A hub of 19 on Ø17 takes a key 5×5×16, which bears 2 deep.
    assert found["driver_key_pressure"].value == pytest.approx(2 * 12_000 / (17 * 2 * 11), rel=CLOSE)
    limits = {
        name: found[name].limit for name in ("cross_shaft_stress", "cross_key_pressure", "pin_roller_stud_stress")
    }
    assert list(limits.values()) == pytest.approx([305 / 3, 305 / 2, 340 / 3])
    assert [found[name].limit for name in ("slot_contact_stress", "pin_roller_bushing_pressure")] == [1100, 15]
    assert found["cross_bearing_load"].limit == 5000
    assert found["cross_key_pressure"].utilisation == pytest.approx(34.29 / 152.5, rel=CLOSE)


def test_a_cam_shaft_under_a_steady_push():
    """An eccentric motion of a hair's breadth leaves the shaft with one force and next to no torque."""
    segments = [dict(law="harmonic", angle=180, lift=lift) for lift in (0.001, -0.001)]
    keys = dict(
        segment=segments, load=2000, speed=60, bore=20, width=20, roller_diameter=47, base_radius=30, style="groove"
    )
    design = linkcad.solve({"kind": "cam", **keys, "bearing_life": 1}, force=True)
    found, groove = checks(design), heights(design, "roller")[0] + 10
    length = -heights(design, "cam_housing")[0]
    bearing = next(bearing for bearing in BEARINGS if bearing.name == design["bore_bearing"])
    near, far = -bearing.width / 2, bearing.width / 2 - length
    load = 2000 * (groove - far) / (near - far)
    assert found["cam_bearing_load"].value == pytest.approx(load, rel=CLOSE)
    assert found["cam_bearing_life"].value == pytest.approx(
        (bearing.dynamic_rating / load) ** 3 * 1e6 / 3600, rel=3 * CLOSE
    )
    at_bearing, at_seat = (groove - near) / bearing.bore**3, (groove - heights(design, "cam")[0]) / 20**3
    assert found["cam_shaft_stress"].value == pytest.approx(2000 * max(at_bearing, at_seat) * 32 / math.pi, rel=CLOSE)
    # The inner wall has a radius of 30, and the roller one of 23.5.
    hertz = 0.418 * math.sqrt(2000 * 210_000 * (1 / 30 + 1 / 23.5) / 20)
    assert found["cam_contact_stress"].value == pytest.approx(hertz, rel=CLOSE)


def test_the_pins_of_a_four_bar():
    """The coupler pushes hardest where the transmission angle is least: T / (rocker sin μ)."""
    keys = dict(
        ground=200, crank=60, coupler=190, rocker=150, load_torque=30, speed=0.1, pin_diameter=12, link_thickness=10
    )
    design = linkcad.solve({"kind": "fourbar", **keys})
    force = 30_000 / (150 * math.sin(math.acos((190**2 + 150**2 - 140**2) / (2 * 190 * 150))))
    overhang = level(design, "coupler") - heights(design, "crank")[1]
    assert checks(design)["pin_stress"].value == pytest.approx(force * overhang / 169.65, rel=CLOSE)
    assert checks(design)["pin_stress"].limit == pytest.approx(305 / 3)  # It is turned from a bar over Ø16.
    assert checks(design)["bushing_pressure"].value == pytest.approx(force / (12 * 10), rel=CLOSE)


def test_the_teeth_and_the_planet_of_a_gear_lever():
    """At mid-move the pin is 1.8 r from the main axis, so P = T / 1.8 r and Q = 1.2 P, and they add on the planet."""
    design = linkcad.solve(linkcad.load(example("gear-lever"), dict(inertia=0, load_torque=10, speed=0.1)))
    found, block = checks(design), 10_000 / (1.8 * 24)
    assert found["tooth_bending_stress"].value == pytest.approx(1.2 * block / (20 * 2 * 0.337), rel=CLOSE)
    normal, radii = 1.2 * block / math.cos(math.radians(20)), np.array([24, -96]) * math.sin(math.radians(20))
    hertz = 0.418 * math.sqrt(normal * 210_000 * (1 / radii).sum() / 20)
    assert found["tooth_contact_stress"].value == pytest.approx(hertz, rel=CLOSE)
    assert design["peak_planet_force"] == pytest.approx(math.hypot(2.2 * block, 1.2 * block * 0.36397), rel=CLOSE)

    # Both forces are overhung, the block's far more than the teeth's.
    bottom, top = heights(design, "carrier")
    width = next(bearing.width for bearing in BEARINGS if bearing.name == design["planet_bearing"])
    pin, teeth = (z - bottom - width / 2 for z in (level(design, "block"), level(design, "ring")))
    near = math.hypot(block * pin + 1.2 * block * teeth, 1.2 * block * 0.36397 * teeth) / (top - bottom - width)
    assert found["planet_bearing_load"].value == pytest.approx(near, rel=CLOSE)
    # The carrier hands the same overhung loads on to the input shaft.
    width = next(bearing.width for bearing in BEARINGS if bearing.name == design["input_bearing"])
    far = heights(design, "input_housing")[0] + width / 2
    pin, teeth = level(design, "block") - far, level(design, "ring") - far
    near = math.hypot(block * pin + 1.2 * block * teeth, 1.2 * block * 0.36397 * teeth) / (-width / 2 - far)
    assert found["input_bearing_load"].value == pytest.approx(near, rel=CLOSE)


def test_an_unbalanced_part_loads_its_bore():
    """While the cross rests, the driver's bore carries only its m e ω², here from the CAD kernel's centres."""
    fast = linkcad.solve(
        dict(kind="geneva", slots=4, center_distance=100, speed=600, scope="parts", inertia=0), force=True
    )
    moving = [i for i in fast.layout.instances if i.place.body == "driver"]
    solids = [(i.part.mass, fast.solid(i.part.name).Center(), i.place) for i in moving]
    unbalance = sum(mass * (at.x + place.at.real) for mass, at, place in solids)
    force = next(column.values for column in fast.solution.motion if column.name == "driver_bore_force")
    assert force[180] == pytest.approx(abs(unbalance) / 1000 * (20 * math.pi) ** 2, rel=CLOSE)


def test_an_unbalanced_part_tilts_its_shaft():
    """The moment is ω² ∫ x z dm about the middle of the hub, here from the CAD kernel's products of inertia."""
    job = dict(kind="geneva", slots=4, center_distance=100, speed=600, scope="parts", inertia=0, pin_diameter=12)
    design, trial = linkcad.solve(job, force=True), best_trial(job)
    bore = next(bore for bore in bore_loads(trial.machine, trial.verdict.loads) if bore.name == "driver")
    masses, product = {i.name: i.part.mass for i in design.layout.instances if i.place.body == "driver"}, 0
    for child in (child for child in design.assembly(at=0).children if child.name in masses):
        solid = child.obj.moved(child.loc)
        own = -solid.matrixOfInertia(solid)[0][2] / solid.Volume()
        product += masses[child.name] * (own + solid.Center().x * (solid.Center().z - (bore.bottom + bore.top) / 2))
    at_rest = bore.moment[len(bore.moment) // 2]
    assert at_rest == pytest.approx(abs(product) / 1e6 * (20 * math.pi) ** 2, rel=5 * CLOSE)


def test_the_front_arm_takes_the_deflector_at_its_own_seat():
    trial = best_trial(linkcad.load(example("conveyor"), dict(speed=0.1)))
    module, loads = trial.machine.module, trial.verdict.loads
    shafts = {shaft.name: shaft for shaft in module.each(Shaft)}
    _, arm = Statics(trial.machine, loads.rig, loads.reactions, loads.rate).hubs(shafts["rocker_shaft"])
    assert arm.tilt / arm.force == pytest.approx(module.locate(shafts["deflector_shaft"].carrier[1]).level, rel=CLOSE)


def test_a_conveyor_shaft_between_two_bearings():
    """The head support turns the chain through 180°, and each of its sprockets takes half."""
    keys = dict(friction=0, speed=0.1, spring_force=500, shaft_diameter=20)
    design = linkcad.solve(linkcad.load(example("conveyor"), keys))
    found, width = checks(design), next(b.width for b in BEARINGS if b.name == design["shaft_bearing"])
    # The sprockets lie back to back, so the chains pull in the middle between their outer faces.
    rear, front = heights(design, "support_sprocket_1")[0], heights(design, "support_sprocket_2")[1]
    span = heights(design, "front_frame")[0] + width
    on_front = 1000 * ((rear + front) / 2 + width / 2) / span
    assert found["support_bearing_load"].value == pytest.approx(max(on_front, 1000 - on_front), rel=CLOSE)
    assert found["chain_safety_factor"].value == pytest.approx(2 * 28_900 / 500, rel=CLOSE)
    assert found["min_chain_tension"].value == pytest.approx(500, rel=CLOSE)


@pytest.mark.parametrize(
    ("name", "keys", "check", "status"),
    [
        ("fourbar-law", dict(load=900, pin_diameter=6, link_thickness=3), "bushing_pressure", "warning"),
        ("geneva", dict(load_torque=30, cross_bore=10, thickness=10), "cross_key_pressure", "warning"),
        ("geneva", dict(load_torque=45, cross_bore=8), "cross_shaft_stress", "failed"),
        ("geneva", dict(load_torque=8, pin_diameter=6), "pin_roller_stud_stress", "failed"),
        ("cam", dict(load=900, width=3, bore=25), "cam_contact_stress", "warning"),
        ("gear-lever", dict(load_torque=12, face_width=3), "tooth_bending_stress", "warning"),
    ],
)
def test_a_weak_part_fails_its_check(name, keys, check, status):
    found = checks(linkcad.solve(linkcad.load(example(name), keys), force=True))[check]
    assert (found.status, found.utilisation > 1) == (status, True)


@pytest.mark.parametrize(
    ("name", "strengths"),
    [
        ("C45", {16: 340, 18: 305, 100: 305, 110: 275}),
        ("S235", {16: 235, 45: 215}),
        ("S355", {40: 345, 45: 335}),
        ("41Cr4", {100: 560}),
    ],
)
def test_thick_stock_is_weaker(name, strengths):
    assert {size: MATERIALS[name].yield_strength(size) for size in strengths} == strengths


def test_the_lowest_ratings_of_three_bearings():
    ratings = {bearing.name: (bearing.dynamic_rating, bearing.static_rating) for bearing in BEARINGS}
    assert [ratings[name] for name in ("6005", "6208", "6209")] == [(10_100, 5850), (29_100, 17_900), (31_500, 20_400)]
