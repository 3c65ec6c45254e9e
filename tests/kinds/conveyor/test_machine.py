"""What makes a whole machine of a conveyor: its belt, its slats and its frame."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import linkcad
from linkcad.analysis.interference.collisions import sweep
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.kinds import kind_of
from linkcad.model.assembly import Instance
from linkcad.model.design_variables import Picker
from linkcad.model.joints import Hinge
from linkcad.mounting.machine import mount
from linkcad.sizing.trial import detail_and_analyse
from linkcad.solver.belt import belt_length, pulley_teeth
from linkcad.standards.belts import AT10
from linkcad.starters import template_paths
from tests.support.by_hand import best_trial, one_trial
from tests.support.designs import checks
from tests.support.reading import box_round, contours, example, hole_centres, rows, step_instances, values
from tests.support.tiers import tiered

SLAT = re.compile(r"slat_\d+")
WITH_SLATS = {"slat_pitch": 133.35, "load_mass": 10}


def solve(name="conveyor", *, force=False, **overrides):
    return linkcad.solve(linkcad.load(example(name), overrides), force=force)


def usual_sizes(**overrides):
    return one_trial(linkcad.load(example("conveyor"), overrides))


@pytest.fixture(scope="module", params=tiered(["conveyor", "six-bar"], quick=["conveyor"]))
def machine(request, built):
    keys = WITH_SLATS | ({"bearings": "flanged"} if request.param == "six-bar" else {})
    build = built(example(request.param), "step,cut,tables", **keys)
    return build, {name: shape for name, (shape, _) in step_instances(build.directory / "assembly.step").items()}


def middle(solid):
    box = box_round(solid)
    return complex(box.center.x, box.center.y)


def test_the_belt_joins_the_one_input_to_the_drive(machine):
    build, solids = machine
    found, order = values(build.directory), {row["part"]: row["stock"] for row in rows(build.directory / "bom.csv")}
    teeth = [int(re.search(r"(\d+) teeth", order[name])[1]) for name in ("input_pulley", "drive_pulley")]
    assert teeth[1] * 7 == teeth[0] * found["drive_teeth"]
    assert middle(solids["drive_pulley"]) == pytest.approx(middle(solids["drive_shaft"]), abs=1e-3)
    belt = box_round(solids["belt"])
    for name in ("input_pulley", "drive_pulley"):
        box = box_round(solids[name])
        assert box.zmin < belt.zmin < belt.zmax < box.zmax
        assert solids["belt"].distance(solids[name]) < 0.05
    # The band's inner face lies 0.925 under the pitch line, which is a whole number of teeth long.
    inner = min(wire.Length() for wire in solids["belt"].faces(">Z").Wires())
    length = float(re.search(r"(\d+) long", order["belt"])[1])
    assert (inner + math.tau * 0.925, length % 10) == pytest.approx((length, 0), abs=0.2)
    assert solids["belt"].distance(solids["bearing_6205_1"]) == pytest.approx(2.5, abs=0.05)
    assert [name for name, part in build.design.layout.parts.items() if "DIN 332" in " ".join(part.notes)] == [
        "input_shaft" if "drag_offset" in found else "crank_shaft"
    ]
    assert checks(build.design)["one_input"].status == "ok"


def test_the_setting_holes_line_up_at_angle_zero(machine):
    import cadquery as cq

    build, solids = machine
    plate = "input_frame" if "input_frame" in solids else "rear_frame"
    radius = abs(build.design.layout.parts["input_pulley"].feature("setting hole").centre)
    at = middle(solids["input_pulley"]) + radius
    assert min(abs(hole - at) for hole in hole_centres(build.directory / f"cut/{plate}.dxf")) < 1e-3
    diameter = build.design.layout.parts["input_pulley"].feature("setting hole").diameter
    through = [box_round(solids[name]) for name in (plate, "input_pulley")]
    low, high = min(box.zmin for box in through) - 60, max(box.zmax for box in through)
    pin = cq.Solid.makeCylinder(diameter / 2 - 0.01, high - low, cq.Vector(at.real, at.imag, low))
    near = (each for each in solids.values() if not box_round(each).wrapped.IsOut(pin.BoundingBox().wrapped))
    assert sum(pin.intersect(solid).Volume() for solid in near) < 1e-6
    rollers = build.design.layout.flexible[0].path(np.zeros(1))[0]
    holes = np.conj(hole_centres(build.directory / "cut/front_frame.dxf"))
    assert np.abs(holes[:, None] - rollers).min() < 0.01


def test_a_belt_by_hand():
    # An open belt: 2 C cos φ + π (R + r) + 2 φ (R − r), with sin φ = (R − r) / C.
    lean = math.asin(40 / 300)
    assert belt_length([(-300, 80), (0, 40)]) == pytest.approx(600 * math.cos(lean) + 120 * math.pi + 80 * lean)
    assert pulley_teeth(AT10, 2, (40, 0)) == (30, 60)
    assert pulley_teeth(AT10, 13 / 7, (30, 0)) == (21, 39)
    design = solve(load=400, friction=0, speed=0.1, shaft_diameter=25)
    found, radius = checks(design), design["drive_pulley_teeth"] * 10 / math.tau
    pull = 400 * (14 * 19.05 / math.tau) / radius
    assert found["belt_pull"].value == pytest.approx(pull, rel=2e-3)
    wrap = math.pi - 2 * math.asin(radius / 2 / abs(middle_of(design, "drive_pulley")))
    in_mesh = min(12, math.floor(design["input_pulley_teeth"] * wrap / math.tau))
    assert found["belt_pull"].limit == pytest.approx(73.5 * 1.6 * in_mesh, abs=1)
    assert design["belt_tension"] == 10 * math.ceil(0.06 * pull)
    assert (found["belt_tight_side"].value, found["belt_tight_side"].limit) == pytest.approx(
        (design["belt_tension"] + pull / 2, 1000), rel=2e-3
    )
    assert found["drive_bush_torque"].value == pytest.approx(pull * radius / 1000, rel=2e-3)


def middle_of(design, name):
    return next(each.place.at for each in design.layout.at(0) if each.name == name)


def test_the_usual_belt_fails_under_a_heavy_load():
    assert checks(usual_sizes(load=4000))["belt_pull"].status == "warning"
    assert checks(usual_sizes(load=9000))["belt_tight_side"].status == "failed"
    assert checks(usual_sizes(load=9000))["drive_bush_torque"].status == "failed"


def test_pulleys_that_find_no_room_are_left_to_the_user_with_a_warning():
    design = solve(drive_teeth=84)
    assert checks(design)["one_input"].status == "warning"
    assert "belt" not in design.parts
    assert any("Couple the shafts" in note for note, _ in design.layout.notes)


def test_an_overloaded_belt_is_not_got_rid_of_by_making_it_too_large():
    spec = linkcad.load(example("conveyor"), {"drive_teeth": 28})
    usual, large = (one_trial(spec, belt_pulley=factor) for factor in (1, 2))
    assert checks(usual)["one_input"].status == "ok"
    assert "find no room" in str(large.misfit)


def test_slats_ride_on_their_links_and_pass_the_shafts(machine):
    import cadquery as cq

    build, solids = machine
    found, layout = values(build.directory), build.design.layout
    assert found["chain_links"] == 7 * found["slats"] == 7 * sum(bool(SLAT.fullmatch(name)) for name in solids)
    assert found["chain_links"] % 2 == 0
    angles = np.radians(np.arange(0, 721, 10))
    rollers, poses = layout.flexible[0].path(angles), layout.poses(angles)
    for n in range(found["slats"]):
        origin, turn = poses[f"slat_{n + 1}"]
        assert origin + np.exp(1j * turn) * 19.05 / 2 == pytest.approx(rollers[:, 7 * n + 1], abs=1e-3)
        assert np.abs(np.diff(origin)).max() < 19.05
    # A link on 12 teeth lies 35.55 from the axis. The slat stands 10 over it, and the hub is Ø34.
    assert found["max_carrier_height"] == 7.5
    along = box_round(solids["slat_1"])
    gaps = along.zmin - box_round(solids["chain_1"]).zmax, box_round(solids["chain_2"]).zmin - along.zmax
    assert gaps == pytest.approx((0.5, 0.5), abs=0.06)
    for wheel in ("deflector", "take_up"):
        distances = {name: np.abs(poses[name][0] - poses[wheel][0]) for name in poses if SLAT.fullmatch(name)}
        name = min(distances, key=lambda name: distances[name].min())
        placed = {each.name: each for each in layout.at(angles[distances[name].argmin()])}
        seen = (placed[f"{wheel}_shaft"].place.at - placed[name].place.at) * np.exp(-1j * placed[name].place.turn)
        hub = build.design.solid(f"{wheel}_sprocket").intersect(cq.Solid.makeBox(200, 200, 9, (-100, -100, 15)))
        gap = seen.imag - hub.BoundingBox().ymax - build.design.solid("slat").BoundingBox().ymax
        assert gap == pytest.approx(found["max_carrier_height"] + 1, abs=0.1)


@pytest.mark.slow
def test_a_carrier_that_is_too_tall_is_refused_and_the_tallest_passes():
    with pytest.raises(linkcad.DesignError, match=r"Carriers may be 7.5 mm tall") as refusal:
        solve(**WITH_SLATS, carrier_height=7.6, shaft_diameter=20, sprocket_teeth=12)
    assert refusal.value.suggestion.keys() <= {"shaft_diameter", "sprocket_teeth"} != refusal.value.suggestion.keys()
    assert solve(**WITH_SLATS, carrier_height=9)["shaft_diameter"] < 20
    layout = solve(**WITH_SLATS, carrier_height=7.5).layout
    [band] = layout.flexible
    taller = replace(layout, flexible=(replace(band, riders=replace(band.riders, carrier=9)),))
    assert {hit.second.rpartition("_")[0] for hit in sweep(taller).collisions} >= {
        "deflector_sprocket",
        "take_up_sprocket",
    }
    # Between the chains, where only the carriers of the return run can meet it.
    lowest, slat = (
        band.path(np.zeros(1))[0].imag.min(),
        next(each for each in layout.instances if each.name == "slat_1"),
    )
    post = Instance(
        "post", Part("post", (Slab(circle(4), 0, 10),)), Place(at=complex(-50, lowest - 18), z=slat.place.z + 50)
    )
    assert [
        (hit.first, hit.second) for hit in sweep(replace(layout, instances=(*layout.instances, post))).collisions
    ] == [("slat_1", "post")]


def test_the_machine_stands_on_its_feet_and_both_runs_lie_on_rails(machine):
    build, solids = machine
    lowest = {name: box_round(solid).ymin for name, solid in solids.items()}
    feet = [name for name in lowest if name.startswith("foot")]
    assert len(feet) == 4
    assert [lowest[name] for name in feet] == pytest.approx([min(lowest.values())] * 4, abs=1e-3)
    rollers = build.design.layout.flexible[0].path(np.radians(np.arange(0, 360, 3)))
    for name, side in (("guide_1", 1), ("return_guide_1", -1)):
        rail = box_round(solids[name])
        over = rollers[(rollers.real > rail.xmin) & (rollers.real < rail.xmax) & (side * rollers.imag > 100)]
        assert 0 < over.imag.min() - 12.07 / 2 - rail.ymax < 0.4
    outer, *holes = contours(build.directory / "cut/rear_frame.dxf", sag=0.05)
    assert sum(hole.area for hole in holes) > 0.4 * outer.area


def test_the_take_up_pulls_in_line_with_its_bearings(machine):
    _, solids = machine
    for n in (1, 2):
        block, spring = (box_round(solids[f"{name}_{n}"]) for name in ("take_up_block", "spring"))
        bearings = (box_round(solid) for name, solid in solids.items() if name.startswith("bearing_6003"))
        [bearing] = [
            box
            for box in bearings
            if not box.wrapped.IsOut(block.wrapped) and block.xmin < box.xmin < box.xmax < block.xmax
        ]
        assert (bearing.center.y, bearing.center.z) == pytest.approx((spring.center.y, spring.center.z), abs=0.01)


def test_a_spring_off_its_bearings_line_fails():
    spec = linkcad.load(example("conveyor"))
    machine = best_trial(spec).machine
    spring = machine.springs["spring"]
    outboard = replace(spring, lines=(spring.lines[0] - 18, spring.lines[1] + 18))
    found = {
        check.name: check for check in detail_and_analyse(replace(machine, springs={"spring": outboard}), spec).checks
    }
    assert (found["take_up_offset"].value, found["take_up_offset"].status) == (18, "failed")


@pytest.mark.parametrize(("load", "status"), [(10, "ok"), (5000, "warning")])
def test_the_boss_of_a_take_up_block_bends_under_half_the_springs_pull(load, status):
    """It is a tube of Ø41 round a bearing of Ø35, which stands 26 mm out from the frame."""
    trial = one_trial(linkcad.load(template_paths()["conveyor-three-position"], {"load_mass": load}))
    [found] = [check for check in trial.checks if check.name == "take_up_block_stress"]
    pull, modulus = trial.analysis.loads["spring"].size.max(), math.pi * (41**4 - 35**4) / (32 * 41)
    assert (found.value, found.status) == (pytest.approx(pull / 2 * 26 / modulus, rel=0.01), status)


def test_the_deflector_tilts_by_the_twist_of_the_rockers_shaft():
    design = solve(friction=0, speed=0.1, spring_force=200, shaft_diameter=20)
    heights = {each.name: each.heights for each in design.layout.instances}
    rear, front = (sum(heights[name]) / 2 for name in ("rocker", "rocker_arm"))
    shaft, bottom = design.layout.parts["rocker_shaft"], heights["rocker_shaft"][0]
    lengths = [(min(front, bottom + s.top) - max(rear, bottom + s.bottom), s.outline.diameter) for s in shaft.slabs]
    per_torque = sum(length / (80_770 * math.pi * d**4 / 32) for length, d in lengths if length > 0)
    # The chains' pull times dl/dψ is the torque on both arms, and the front one has about half of it.
    motion = {column.name: column.values for column in design.solution.motion}
    moving = np.abs(np.diff(motion["arm_angle"])) > 0.02
    lever = np.abs(np.diff(motion["loop_length"]) / np.radians(np.diff(motion["arm_angle"])))[moving]
    torque = (motion["chain_tension"][1:][moving] * lever).max() / 2
    tilt = checks(design)["deflector_tilt"]
    assert tilt.value == pytest.approx(math.degrees(torque * per_torque * 150 / (front - rear)), rel=0.08)
    thin = usual_sizes(spring_force=400, shaft_diameter=12)
    assert checks(thin)["deflector_tilt"].status == "warning"


@pytest.mark.slow
def test_a_run_of_six_metres_has_beams_and_no_long_plate(tmp_path):
    short = solve(**WITH_SLATS)
    design = linkcad.build(
        linkcad.load(example("conveyor"), WITH_SLATS | {"run_length": 6000}), tmp_path, only="cut,tables"
    ).design
    extents = {
        path.stem: np.ptp(np.reshape(contours(path, sag=0.05)[0].bounds, (2, 2))[:, 0])
        for path in (tmp_path / "cut").iterdir()
    }
    assert max(length for name, length in extents.items() if "guide" not in name) < 1500
    assert max(extents.values()) < 2100
    bill = {row["part"]: row for row in rows(tmp_path / "bom.csv")}
    guided = sum(extents[name] * int(bill[name]["quantity"]) / 2 for name in ("guide", "bay_guide", "head_guide"))
    assert 5990 < guided < 6000 + 133.35
    assert re.fullmatch(r"U \d+×\d+×\d EN 10162 × 1\d\d\d", bill["beam"]["stock"])
    assert int(bill["foot"]["quantity"]) == 10
    assert design["belt_length"] == pytest.approx(short["belt_length"], abs=200)
    assert design["chain_wander"] == pytest.approx(short["chain_wander"], abs=0.1)
    rollers = design.layout.flexible[0].path(np.linspace(0, math.tau, 13))
    assert np.abs(rollers - np.roll(rollers, 1, axis=1)) == pytest.approx(19.05, abs=1e-3)
    assert [check.name for check in design.checks if check.status != "ok"] == ["min_transmission_angle"]


@pytest.mark.slow
def test_all_legs_of_a_long_run_are_one_part():
    trial = one_trial({"kind": "conveyor", "chain": "06B", "step": 95.25, "run_length": 14_000})
    assert sum(each.part.name == "leg" for each in trial.machine.assembly.instances) == 2 * 6


def widest_span(rail):
    """The greatest distance between the middles of its hole and its slots."""
    return np.diff([cut.outline.polygon.centroid.x for cut in rail.cuts]).max()


def test_rails_and_slats_by_hand():
    design = solve(load_mass=80, slat_pitch=133.35, speed=0.1, run_length=800)
    found, layout = checks(design), design.layout
    slat, rail = layout.parts["slat"], layout.parts["guide"]
    on_slat = 9.81 * (80 + slat.mass) * slat.top / 8 / (30 * 15**2 / 6)
    # Near the middle, the holes of M6 for a carrier are the weakest place.
    near = usual_sizes(load_mass=80, slat_pitch=133.35, speed=0.1, carrier_hole_spacing=20)
    assert checks(near)["slat_stress"].value == pytest.approx(on_slat * 30 / 24 * (1 - (20 / slat.top) ** 2), rel=2e-3)
    assert (found["slat_stress"].value, found["slat_stress"].limit) == pytest.approx((on_slat, 240 / 3), rel=1e-3)
    moving = (2 * layout.parts["chain"].mass + design["slats"] * slat.mass) / (design["chain_links"] * 19.05)
    span, height = widest_span(rail), np.ptp(rail.blank.points().imag)
    load = 9.81 * ((80 / 800 + moving) * span / 2 + rail.mass)
    assert found["guide_bending_stress"].value == pytest.approx(load * span / 8 / (6 * height**2 / 6), rel=1e-3)
    weak = usual_sizes(load_mass=80, slat_pitch=133.35, slat_material="POM", width=600, speed=1)
    assert checks(weak)["slat_stress"].status == "warning"


@pytest.mark.parametrize(("run_length", "status"), [(4000, "warning"), (400, "failed")])
def test_a_slat_fails_if_it_yields_under_its_even_share_of_the_goods(run_length, status):
    """The whole load would give 4 times the yield strength. It lies on 30 slats, or on 3."""
    trial = usual_sizes(load_mass=450, slat_pitch=133.35, slat_material="POM", width=600, run_length=run_length)
    found = checks(trial)["slat_stress"]
    assert (found.value / (3 * found.limit), found.status) == (pytest.approx(4.3, abs=0.5), status)


def test_the_idler_and_the_input_frame_by_hand():
    design = solve("six-bar", load=300, friction=0, speed=0.1, shaft_diameter=25)
    found, placed = checks(design), {each.name: each for each in design.layout.at(0)}
    straight = [
        s.end - s.start for s in placed["belt"].part.blank.segments() if not s.bulge and s.end.real > s.start.real
    ]
    force = 2 * found["belt_tight_side"].value * math.sin(abs(np.angle(straight[0] / straight[1])) / 2)
    assert (found["idler_bearing_load"].value, found["idler_bearing_load"].limit) == pytest.approx(
        (force, 2 * 7800), rel=2e-3
    )
    overhang = placed["rear_frame"].heights[0] - placed["belt"].place.z
    assert found["idler_stud_stress"].value == pytest.approx(force * overhang * 32 / (math.pi * 30**3), rel=2e-3)
    # The belt and the drag link both pull at the input, and at some angle they add.
    _, post, _ = placed["input_spacer_1"].part.slabs
    per_newton = (post.top - post.bottom) / 2 / 3 * 32 / (math.pi * post.outline.diameter**3)
    belt, link = 2 * design["belt_tension"], design["peak_drag_crank_pin_force"]
    assert max(belt, link - belt) < found["input_spacer_stress"].value / per_newton <= belt + link


def test_an_input_frame_and_its_pulley_need_no_hinge_to_clear():
    spec = linkcad.load(example("six-bar"))
    kind = kind_of("conveyor")
    module = kind.module(spec, kind.solve(spec), one_trial(spec).sizes)
    pinless = replace(module, joints=tuple(joint for joint in module.joints if not isinstance(joint, Hinge)))
    heights = {each.name: each.heights for each in mount(pinless, spec, Picker(spec)).assembly.instances}
    assert (
        heights["input_frame"][1] < heights["input_pulley"][0] < heights["input_pulley"][1] <= heights["drag_crank"][0]
    )


def test_beams_bars_and_frames_by_hand_and_under_too_much():
    trial = usual_sizes(run_length=4000, load_mass=200, friction=0, speed=0.1, spring_force=300)
    found, parts = checks(trial), trial.machine.assembly.parts
    beam, pull = parts["beam"], 3 * trial.analysis.loads["run_strand"].along.max() / 2
    per_mm = 9.81 * (200 / 4000 + 2 * parts["chain"].mass / (int(parts["chain"].designation.split()[3]) * 19.05))
    length, web = beam.section.length, np.ptp(beam.blank.points().imag)
    assert (web, beam.top) == (50, 25)
    # U 50×25×3 has I = (25 · 50³ − 22 · 44³) / 12 and A = 282 mm², and each side has two.
    bending = (per_mm * length / 2 + 9.81 * beam.mass) * length / 8 / ((25 * 50**3 - 22 * 44**3) / 12 / 25)
    assert found["beam_bending_stress"].value == pytest.approx(bending + pull / 564, rel=2e-3)
    span = widest_span(parts["bay_guide"])
    rail, end = (
        next(i for i in trial.machine.assembly.instances if i.name == name) for name in ("bay_guide_1", "beam_bar_1")
    )
    moment = (per_mm * span + 9.81 * end.part.mass) / 2 * (sum(rail.heights) / 2 - end.heights[0])
    assert found["beam_bar_bending_stress"].value == pytest.approx(moment * 32 / (math.pi * 11.5**3), rel=2e-3)
    heavy = checks(usual_sizes(run_length=4000, load_mass=9000, friction=0, speed=0.1))
    assert [heavy[f"{name}_bending_stress"].status for name in ("beam", "beam_bar", "bay_guide")] == ["failed"] * 3
    assert checks(usual_sizes(load=90_000))["rear_frame_bending_stress"].status != "ok"


@pytest.mark.slow
def test_flange_bearings_that_are_not_sold_so_small_are_refused_with_the_way_out():
    with pytest.raises(linkcad.DesignError, match="UCFL units are for journals of 12 to 40") as refusal:
        solve(chain="06B", step=57.15, ground=None, arm=None, bearings="flanged")
    assert refusal.value.suggestion == {"bearings": "seated"}
