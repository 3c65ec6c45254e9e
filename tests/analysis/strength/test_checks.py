"""Each check of strength against a machine worked by hand. test_formulas.py has the formulas alone.

benchmarks/mutations.py alters what the checks hand to the formulas, and expects a test to fail each time.
"""

import math

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.analysis.loads.bore_loads import bore_loads
from linkcad.analysis.loads.equilibrium import distribution_of
from linkcad.analysis.strength import formulas
from linkcad.checks import Rule
from linkcad.detailing.preloads import preloaded
from linkcad.model.joints import Shaft, Slide
from linkcad.standards.bearings import BEARINGS
from tests.support.by_hand import best_trial, one_trial
from tests.support.designs import checks
from tests.support.reading import example, profile

CLOSE = 2e-3
INTERNAL = dict(kind="geneva", internal=True, slots=4, center_distance=90)
RISE_AND_FALL = [dict(law="cycloidal", angle=180, lift=lift) for lift in (20, -20)]


def heights(design, name):
    return next(instance.heights for instance in design.layout.instances if instance.name == name)


def level(design, name):
    return sum(heights(design, name)) / 2


def test_a_geneva_drive_at_mid_stroke():
    """With 6 slots, crank and slot are both 60 mm there. So 12 N·m on the cross is 200 N on the pin."""
    keys = dict(load_torque=12, inertia=0, speed=0.2, pin_diameter=16, thickness=10, cross_bore=20, driver_bore=17)
    design = linkcad.solve(linkcad.load(example("geneva"), keys | {"bearing_life": 1}))
    found, force = checks(design), 200
    assert (design["driver_bearing"], design["cross_bearing"]) == ("6003", "6004")

    # The roller runs on a Ø7 journal. Its stud enters the driver's boss with Ø6, 1 mm under the cross.
    assert heights(design, "cross")[0] - heights(design, "pin_roller")[0] == pytest.approx(0.8)
    assert found["pin_roller_stud_stress"].value == pytest.approx(force * 6 / 21.206, rel=CLOSE)
    assert found["pin_roller_bushing_pressure"].value == pytest.approx(force / (7 * 10.8), rel=CLOSE)
    seat = heights(design, "cross")[0] - 1 - heights(design, "driver")[0] - 1
    assert found["pin_roller_stud_seat_pressure"].value == pytest.approx(force / (6 * seat), rel=CLOSE)
    assert found["slot_contact_stress"].value == pytest.approx(0.418 * math.sqrt(force * 210_000 / (10 * 8)), rel=CLOSE)

    # The cross's bearings are 12 wide in a housing 54 long, sunk by 1, so their middles lie at −7 and −49.
    slot = heights(design, "cross")[0] + 5
    assert found["cross_bearing_load"].value == pytest.approx(force * (slot + 49) / 42, rel=CLOSE)
    # The Ø20 journal is bent and twisted, and the Ø19 end only twisted.
    journal = math.hypot(force * (slot + 7), 0.866 * 12_000) / 785.4
    assert found["cross_shaft_stress"].value == pytest.approx(max(journal, 0.866 * 12_000 / 673.4), rel=CLOSE)
    # A hub of 22 on Ø20 takes a key 6×6×20, which bears 2.5 deep.
    assert found["cross_key_pressure"].value == pytest.approx(2 * 12_000 / (20 * 2.5 * 14), rel=CLOSE)
    # A hub of 19 on Ø17 takes a key 5×5×16, which bears 2 deep.
    assert found["driver_key_pressure"].value == pytest.approx(2 * 12_000 / (17 * 2 * 11), rel=CLOSE)
    # The housing is Ø54, on two M8 and a base 16 thick, and reaches 43.5 to each side.
    assert (design["frame_thickness"], found["base_stress"].limit) == (16, pytest.approx(235 / 3))
    moment = force * (slot + 16)
    assert found["cross_housing_screw_stress"].value == pytest.approx(moment / 27 / (2 * 36.6), rel=CLOSE)
    barrel = math.pi * (54**4 - 42**4) / (32 * 54)
    assert found["cross_housing_stress"].value == pytest.approx(moment / barrel, rel=CLOSE)
    # The driver's housing takes the same moment, and reaches only 36 to each side.
    assert found["base_stress"].value == pytest.approx(6 * moment / 2 / (72 * 16**2), rel=CLOSE)
    assert found["pin_roller_stud_seat_pressure"].limit == 305 / 2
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
    near, far = -1 - bearing.width / 2, bearing.width / 2 - length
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
    assert checks(design)["pin_seat_pressure"].value == pytest.approx(
        force * (4 + 0.6 * overhang) / (12 * 10), rel=CLOSE
    )
    # The coupler's bosses are Ø26 around Ø16, and its shank is 18 wide.
    assert checks(design)["coupler_stress"].value == pytest.approx(force / (10 * 10), rel=CLOSE)
    buckling = checks(design)["coupler_buckling_load"]
    assert (buckling.value, buckling.limit) == pytest.approx(
        (math.pi**2 * 210_000 * 1500 / 190**2, 3 * force), rel=CLOSE
    )


def test_a_rocker_bends_and_twists(tmp_path):
    """Its pin bears 30 N·m / 150 across it. The widths are measured on the cut file, every millimetre."""
    keys = dict(
        ground=200, crank=10, coupler=132.3, rocker=150, load_torque=30, speed=0.1, pin_diameter=6, link_thickness=10
    )
    design = linkcad.build(
        {"kind": "fourbar", "scope": "parts", "rocker_bore": 12, **keys}, tmp_path, only="cut", force=True
    ).design
    shape, offset = profile(tmp_path / "cut/rocker.dxf"), level(design, "coupler") - (heights(design, "rocker")[1] - 5)
    stresses = []
    for radius in range(8, 130):
        width = shape.intersection(shapely.LineString([(-radius, -50), (-radius, 50)])).length
        bending, twisting = 6 * 200 * (150 - radius) / (10 * width**2), 200 * offset * (3 + 18 / width) / (width * 100)
        stresses.append(math.sqrt(bending**2 + 3 * twisting**2))
    # The transmission angle stays near 90°, so the pull along the rocker adds little.
    assert 1 < checks(design)["rocker_stress"].value / max(stresses) < 1.06
    assert checks(design)["rocker_stress"].limit == pytest.approx(305 / 3)  # Its hub needs a plate of 20.


def test_an_arm_takes_the_whole_force_of_its_pin(monkeypatch):
    """What pulls along a crank counts as well as what bends it."""
    handed, arm_stress = [], formulas.arm_stress

    def watched(**keys):
        handed.append(np.hypot(keys["across"], keys["along"]).max())
        return arm_stress(**keys)

    monkeypatch.setattr(formulas, "arm_stress", watched)
    design = linkcad.solve(linkcad.load(example("fourbar-law"), {"load": 50}))
    assert handed[0] == pytest.approx(design["peak_crank_pin_force"], rel=1e-5)


def test_the_horn_of_a_cross(tmp_path):
    """The pin enters with J ε / r, and each horn is a cantilever that widens along its locking arc."""
    design = linkcad.build(
        linkcad.load(example("geneva"), dict(load_torque=10, inertia=0, speed=0.1)), tmp_path, only="cut"
    ).design
    shape, tip, thickness = profile(tmp_path / "cut/cross.dxf"), 120 * math.cos(math.pi / 6), design["thickness"]
    widths = {x: shape.intersection(shapely.LineString([(x, 0), (x, 0.9 * x)])) for x in range(64, 103)}
    widths = {x: min(shapely.get_parts(cut), key=lambda line: line.bounds[1]).length for x, cut in widths.items()}
    stress = max(6 * 10_000 / tip * (tip - x) / (thickness * width**2) for x, width in widths.items())
    assert checks(design)["cross_horn_stress"].value == pytest.approx(stress, rel=0.03)


def test_the_neck_between_two_deep_slots():
    """With six slots, the centres of their round ends lie as far apart as from the axis."""
    keys = dict(load_torque=1, inertia=0, speed=0.1, pin_diameter=16, thickness=10, slot_bottom_radius=12, cross_bore=8)
    design = linkcad.solve(linkcad.load(example("geneva"), keys), force=True)
    end, tip = 12 + 16.05 / 2, 120 * math.cos(math.pi / 6)
    neck, lever = end - 16.05, tip - 0.75 * end
    assert checks(design)["cross_horn_stress"].value == pytest.approx(6 * 1000 / tip * lever / (10 * neck**2), rel=0.01)


def test_a_value_that_could_not_be_worked_out_fails():
    check = Rule(name="stress", what="The stress").at_most(math.nan, 100)
    assert check.status == "failed" and check.utilisation > 1


def pocket_and_floor(design, name):
    """The depth of a plate's deepest pocket, and what is left under it."""
    part = design.layout.parts[name]
    web = max(part.slabs, key=lambda slab: slab.outline.area)
    bottom = min(cut.bottom for cut in part.cuts if not cut.is_round and not cut.through)
    return web.top - bottom, bottom - web.bottom


def test_the_wall_and_the_floor_of_a_groove():
    """The load presses the roller on the inner wall, which reaches from the base circle to the bore."""
    segments = [dict(law="harmonic", angle=180, lift=lift) for lift in (0.001, -0.001)]
    keys = dict(segment=segments, load=600, speed=0.1, roller_diameter=20, base_radius=28, width=12, bore=30)
    design = linkcad.solve({"kind": "cam", "style": "groove", "scope": "parts", "keyway": False, **keys}, force=True)
    (depth, floor), wall = pocket_and_floor(design, "cam"), 28 - design["groove_clearance"] / 2 - 15
    lever, found = depth - 6, checks(design)
    in_wall = math.hypot(3 * 600 / wall**2, math.sqrt(3) * 600 / (2 * lever * wall))
    assert found["cam_wall_stress"].value == pytest.approx(in_wall, rel=0.005)
    strip = 2 * (lever + wall)
    in_floor = 600 / (strip * floor) + 6 * 600 * (lever + floor / 2) / (strip * floor**2)
    assert found["cam_floor_stress"].value == pytest.approx(in_floor, rel=0.005)
    assert found["cam_floor_stress"].limit == pytest.approx(305 / 3)


def test_the_lands_and_the_dish_of_an_internal_cross():
    """A load that only resists leaves the lock idle. The pin pushes hardest as it enters."""
    keys = dict(load_torque=20, speed=0.1, thickness=8, pin_diameter=16, cross_bore=20)
    design = linkcad.solve(INTERNAL | keys, force=True)
    force = 20_000 / (90 * math.cos(math.pi / 4))
    (depth, floor), part, found = pocket_and_floor(design, "cross"), design.layout.parts["cross"], checks(design)
    lever, hub = depth - (part.top - part.feature("slots").top) - 4, part.slabs[0].outline.diameter
    assert len(part.slabs) == 2 and design["peak_slot_force"] == pytest.approx(force, rel=0.01)
    bending, shear = 3 * force * (lever + floor / 2) / (hub * floor**2), 2 * 20_000 / (math.pi * hub**2 * floor)
    assert found["cross_floor_stress"].value == pytest.approx(math.hypot(bending, math.sqrt(3) * shear), rel=0.01)
    # With four slots, a land reaches from its slot to the rim, wherever the pin is.
    radii = 90 * np.linspace(math.cos(math.pi / 4), 1 + math.sin(math.pi / 4), 200)
    lands = np.sqrt((part.blank.diameter / 2) ** 2 - radii**2) - design["slot_width"] / 2
    in_lands = 20_000 / radii * np.hypot(3 / lands**2, math.sqrt(3) / (2 * lever * lands))
    assert found["cross_wall_stress"].value == pytest.approx(in_lands.max(), rel=0.02)


def test_an_overloaded_internal_cross_fails_in_its_lands():
    keys = dict(load_torque=40_000, speed=0.1, thickness=8, pin_diameter=16, cross_bore=20, scope="parts")
    assert checks(one_trial(linkcad.load(INTERNAL | keys)))["cross_wall_stress"].status == "failed"


def test_the_walls_and_the_strips_of_a_slideway():
    trial = best_trial(linkcad.load(example("geneva-cam"), dict(load_torque=5)))
    machine, found = trial.machine, {check.name: check for check in trial.checks}
    [joint], driver, strip = machine.module.each(Slide), *(machine.assembly.parts[name] for name in ("driver", "guide"))
    pushes, lifts = [], []
    for motion in (machine.module.motion, *machine.module.other_motions):
        loads = preloaded(machine, motion, linkcad.load(example("geneva-cam")).speed)
        slide = distribution_of(machine, loads).slide(joint)
        pushes.append((slide.force / 2 + 1.5 * abs(slide.skew) / slide.length).max())
        lifts.append(1.5 * abs(slide.pitch).max() / slide.length)
    lever, (first, second) = slide.height / 2, strip.cuts
    width, span = np.ptp(strip.blank.polygon.bounds[1::2]), abs(first.centre - second.centre)
    in_strip = 6 * (max(lifts) / 2 * span / 4) / (width * strip.top**2)
    assert found["guide_stress"].value == pytest.approx(in_strip, rel=CLOSE)
    wall = driver.blank.vertices[0].imag - slide.width / 2
    per_millimetre = max(pushes) / (slide.length / 2 + 2 * lever)
    in_wall = per_millimetre * math.hypot(6 * lever / wall**2, math.sqrt(3) / wall)
    assert found["driver_wall_stress"].value == pytest.approx(in_wall, rel=0.02)


def test_weak_strips_get_thicker_while_the_slider_stays():
    job = dict(kind="geneva", slots=4, center_distance=180, speed=39, inertia=1.8, law="modified-sine")
    usual, thick = one_trial(job), one_trial(job, guide_strip=1.4)
    before, after = (each.machine.assembly.parts for each in (usual, thick))
    weak, strong = (checks(each)["guide_stress"] for each in (usual, thick))
    assert weak.utilisation > 1 and weak.remedies[0].size in usual.choices
    assert after["guide"].top > 1.5 * before["guide"].top and after["slider"].blank == before["slider"].blank
    assert strong.value < weak.value / 2


def test_a_bar_in_its_guide_and_the_posts_of_its_spring():
    """The roller hangs under the bar and the spring pulls over it, so their moment lifts one end. An offset skews it."""
    segments = [dict(law="harmonic", angle=180, lift=lift) for lift in (0.001, -0.001)]
    keys = dict(
        segment=segments, load=0, spring_force=100, speed=0.1, roller_diameter=20, base_radius=40, offset=14, width=12
    )
    design = linkcad.solve({"kind": "cam", **keys, "max_pressure_angle": 40})
    found, placed = checks(design), {each.name: each for each in design.layout.at(0)}
    side, length = 100 * 14 / 48, placed["guide"].part.blank.polygon.bounds[2]
    cam, bar, spring = heights(design, "cam")[0] + 6, level(design, "follower"), level(design, "spring")
    reach, pitch = placed["guide"].place.at.real - 48, 100 * (spring - cam)
    on_wall = side / (length * 12) * (1 + 6 * (reach + length / 2) / length + 6 * (bar - cam) / 12)
    on_floor = 6 * pitch / (20 * length**2)
    assert found["follower_edge_pressure"].value == pytest.approx(max(on_wall, on_floor), rel=CLOSE)
    at_mouth = side * (reach + length)
    assert found["follower_stress"].value == pytest.approx(
        6 * at_mouth / (12 * 400) + 6 * pitch / (20 * 144), rel=CLOSE
    )
    # The far half of the guide's wall takes most. The cover bends between its screws, in the middle of each wall.
    wall, cover = placed["guide"].part.blank.polygon.bounds[3] - 10, placed["guide_cover"].part.top
    per_millimetre = (side / 2 + 1.5 * side * (reach + length / 2) / length) / (length / 2 + 12)
    in_wall = per_millimetre * math.hypot(6 * 6 / wall**2, math.sqrt(3) / wall)
    assert found["guide_wall_stress"].value == pytest.approx(in_wall, rel=0.005)
    in_cover = 6 * (1.5 * pitch / length * (20 + wall) / 4) / (length / 2 * cover**2)
    assert found["guide_cover_stress"].value == pytest.approx(in_cover, rel=CLOSE)

    post, overhang = placed["spring_post"].part.slabs[0].outline.diameter, spring - heights(design, "follower")[1]
    assert found["spring_post_stress"].value == pytest.approx(100 * overhang * 32 / (math.pi * post**3), rel=CLOSE)
    assert found["spring_post_stress"].limit == pytest.approx(340 / 3)
    cover, top = heights(design, "guide_cover")
    depth = top - cover - 0.5
    in_cover = 100 * (4 + 6 * (spring - top) / depth) / (post * depth)
    assert (found["spring_post_seat_pressure"].value, found["spring_post_seat_pressure"].limit) == pytest.approx(
        (in_cover, 235 / 2), rel=CLOSE
    )


def test_a_bar_with_no_side_force_bears_on_its_floor():
    segments = [dict(law="harmonic", angle=180, lift=lift) for lift in (0.001, -0.001)]
    design = linkcad.solve(
        dict(kind="cam", segment=segments, spring_force=100, speed=0.1, roller_diameter=20, width=12)
    )
    length, width = (design.layout.parts[name].blank.polygon.bounds[n] for name, n in (("guide", 2), ("follower", 3)))
    pitch = 100 * (level(design, "spring") - heights(design, "cam")[0] - 6)
    assert checks(design)["follower_edge_pressure"].value == pytest.approx(
        6 * pitch / (2 * width * length**2), rel=CLOSE
    )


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
    mesh = heights(design, "ring")[1] - 20 / 2  # Below its teeth the ring has a plain bore.
    pin, teeth = (z - bottom - width / 2 for z in (level(design, "block"), mesh))
    near = math.hypot(block * pin + 1.2 * block * teeth, 1.2 * block * 0.36397 * teeth) / (top - bottom - width)
    assert found["planet_bearing_load"].value == pytest.approx(near, rel=CLOSE)
    # The carrier hands the same overhung loads on to the input shaft.
    width = next(bearing.width for bearing in BEARINGS if bearing.name == design["input_bearing"])
    far = heights(design, "input_housing")[0] + width / 2
    pin, teeth = level(design, "block") - far, mesh - far
    near = math.hypot(block * pin + 1.2 * block * teeth, 1.2 * block * 0.36397 * teeth) / (-1 - width / 2 - far)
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
    bore = next(bore for bore in bore_loads(trial.machine, trial.analysis.loads) if bore.name == "driver")
    masses, product = {i.name: i.part.mass for i in design.layout.instances if i.place.body == "driver"}, 0
    for child in (child for child in design.assembly(at=0).children if child.name in masses):
        solid = child.obj.moved(child.loc)
        own = -solid.matrixOfInertia(solid)[0][2] / solid.Volume()
        product += masses[child.name] * (own + solid.Center().x * (solid.Center().z - (bore.bottom + bore.top) / 2))
    at_rest = bore.moment[len(bore.moment) // 2]
    assert at_rest == pytest.approx(abs(product) / 1e6 * (20 * math.pi) ** 2, rel=5 * CLOSE)


def test_the_front_arm_takes_the_deflector_at_its_own_seat():
    trial = best_trial(linkcad.load(example("conveyor"), dict(speed=0.1)))
    module, loads = trial.machine.module, trial.analysis.loads
    shafts = {shaft.name: shaft for shaft in module.each(Shaft)}
    _, arm = distribution_of(trial.machine, loads).hubs(shafts["rocker_shaft"])
    assert arm.tilt / arm.force == pytest.approx(module.locate(shafts["deflector_shaft"].carrier[1]).level, rel=CLOSE)


def test_a_conveyor_shaft_between_two_bearings():
    """The head support turns the chain through 180°, and each of its sprockets takes half."""
    keys = dict(friction=0, speed=0.1, spring_force=200, shaft_diameter=20)
    design = linkcad.solve(linkcad.load(example("conveyor"), keys))
    found, width = checks(design), next(b.width for b in BEARINGS if b.name == design["shaft_bearing"])
    # The sprockets lie back to back, so the chains pull in the middle between their outer faces.
    rear, front = heights(design, "support_sprocket_1")[0], heights(design, "support_sprocket_2")[1]
    span = heights(design, "front_frame")[0] + width
    tension = 200 + design["spring_rate"] * design["spring_stroke"]
    on_front = 2 * tension * ((rear + front) / 2 + width / 2) / span
    assert found["support_bearing_load"].value == pytest.approx(max(on_front, 2 * tension - on_front), rel=CLOSE)
    assert found["chain_safety_factor"].value == pytest.approx(2 * 28_900 / tension, rel=CLOSE)
    assert found["min_chain_tension"].value == pytest.approx(200, rel=CLOSE)


@pytest.mark.parametrize(
    ("name", "keys", "check", "status"),
    [
        ("fourbar-law", dict(load=900, pin_diameter=6, link_thickness=3), "bushing_pressure", "warning"),
        ("geneva", dict(load_torque=30, cross_bore=10, thickness=10), "cross_key_pressure", "warning"),
        ("geneva", dict(load_torque=45, cross_bore=8), "cross_shaft_stress", "failed"),
        ("geneva", dict(load_torque=8, pin_diameter=6), "pin_roller_stud_stress", "failed"),
        ("geneva", dict(load_torque=60, thickness=4, pin_diameter=12), "cross_horn_stress", "failed"),
        ("gear-lever", dict(load_torque=60, module=2, frame_thickness=10, shaft_diameter=20), "base_stress", "warning"),
        ("fourbar-law", dict(load_torque=700, link_thickness=3, pin_diameter=6), "coupler_buckling_load", "failed"),
        ("fourbar-law", dict(load_torque=100, link_thickness=6, rocker_bore=15), "rocker_stress", "warning"),
        (
            "gear-lever",
            dict(load_torque=600, module=2, pin_diameter=6, shaft_diameter=12),
            "block_edge_pressure",
            "warning",
        ),
        ("cam", dict(load=900, width=3, bore=25), "cam_contact_stress", "warning"),
        ("gear-lever", dict(load_torque=12, face_width=3), "tooth_bending_stress", "warning"),
    ],
)
def test_a_weak_part_fails_its_check(name, keys, check, status):
    found = checks(linkcad.solve(linkcad.load(example(name), keys), force=True))[check]
    assert (found.status, found.utilisation > 1) == (status, True)


@pytest.mark.parametrize(
    ("keys", "failing"),
    [
        (INTERNAL | dict(load_torque=900, pin_diameter=10, thickness=5, cross_bore=20), ["cross_floor"]),
        # At this speed the follower is flung against the groove's thin rim.
        (
            dict(kind="cam", style="groove", segment=RISE_AND_FALL, speed=2200, load_mass=10, roller_diameter=12),
            ["cam_wall", "cam_floor"],
        ),
        (dict(kind="cam", segment=RISE_AND_FALL, load=60_000, roller_diameter=12), ["guide_wall", "guide_cover"]),
        (
            dict(
                kind="geneva",
                slots=4,
                center_distance=200,
                law="cycloidal",
                load_torque=5000,
                pin_diameter=16,
                cam_roller_diameter=16,
                cross_bore=20,
                driver_bore=20,
            ),
            ["guide", "driver_wall", "cross_housing"],
        ),
    ],
)
def test_weak_walls_floors_and_covers_fail(keys, failing):
    found = checks(one_trial(keys))
    assert {name: found[f"{name}_stress"].status for name in failing} == dict.fromkeys(failing, "failed")
