"""The parts of any linkage: their planes, their written files and their strength."""

import math
from itertools import combinations

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.geometry.planar.hull import hull_of_discs
from linkcad.solver.linkage.planes import Crowding, NoPlanes, Passage, stack_for
from tests.support import linkages
from tests.support.designs import checks, motion, rigid_checks, solve_template, template_keys
from tests.support.reading import box_round, common_volume, contours, hole_centres, rows, step_instances
from tests.support.sheets import SheetFile

SHAPES = "DRAG_LINK", "COUPLER_CURVE", "SCOTCH_YOKE", "SWINGING_BLOCK", "TRIAD", "TWELVE_LINKS", "CAM_ON_A_ROCKER"


def test_a_pusher_of_150_mm_against_60_n_weighs_under_20_kg():
    for design in (solve_template("slider-crank"), linkcad.solve({"kind": "slider-crank", "stroke": 150, "load": 60})):
        assert (design["stroke"], design["load"]) == (150, 60)
        assert design.layout.mass < 20 and all(check.status == "ok" for check in rigid_checks(design))


@pytest.mark.slow
@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("keys", [{}, {"construction": "bought"}, {"scope": "parts", "process": "laser"}])
def test_each_shape_is_built(tmp_path, name, keys):
    assert "drawings.pdf" in linkcad.build(getattr(linkages, name) | keys, tmp_path).written


@pytest.mark.slow
@pytest.mark.parametrize("name", ["linkage-toggle", "linkage-shaper", "linkage-dwell", "cam-lever"])
def test_no_two_written_solids_overlap(tmp_path, name):
    for angle in (50, 200):
        linkcad.build(template_keys(name), tmp_path, only="step", at=angle)
        solids = {
            name: (solid, box_round(solid)) for name, (solid, _) in step_instances(tmp_path / "assembly.step").items()
        }
        for (one, (first, a)), (other, (second, b)) in combinations(solids.items(), 2):
            if all(
                getattr(a, f"{x}min") < getattr(b, f"{x}max") and getattr(b, f"{x}min") < getattr(a, f"{x}max")
                for x in "xyz"
            ):
                assert common_volume(first, second) < 0.5, (one, other, angle)


def test_the_cut_files_have_the_lengths_and_a_slot_for_the_whole_travel(tmp_path):
    linkcad.build(template_keys("linkage-shaper"), tmp_path, only="cut")
    for link, length in (("crank", 60), ("lever", 270), ("link", 120)):
        assert max(map(abs, hole_centres(tmp_path / f"cut/{link}.dxf"))) == pytest.approx(length, abs=1e-6)
    block = max(contours(tmp_path / "cut/block.dxf"), key=lambda each: each.area).bounds[2]
    left, bottom, right, top = sorted(contours(tmp_path / "cut/lever.dxf"), key=lambda each: each.area)[-2].bounds
    assert (bottom, top) == pytest.approx((-block, block), abs=1e-3)
    assert left + block < -(150 + 60 + block) and right - block > -(150 - 60 - block)


def test_three_links_share_one_pin_that_the_middle_one_holds():
    design = solve_template("linkage-toggle")
    heights = {each.name: each.heights for each in design.layout.instances}
    lowest, middle, highest = sorted(("coupler", "upper_link", "lower_link"), key=lambda name: heights[name][1])
    assert (
        heights["k_pin"][0] < heights[lowest][1] - design["link_thickness"]
        and heights["k_pin"][1] > heights[highest][1]
    )
    pin, parts = design["pin_diameter"], design.layout.parts
    assert [parts[name].feature("k").diameter == pin for name in (lowest, middle, highest)] == [False, True, False]
    assert "k_rear_pin" not in parts and "k_rear_pin_stress" in checks(design)


@pytest.mark.slow
def test_the_washer_on_that_pin_cannot_be_made_smaller_than_the_pin(tmp_path):
    design = linkcad.build(template_keys("linkage-toggle"), tmp_path, only="drawings").design
    words = " ".join(SheetFile(tmp_path / "drawings/k_rear_washer.dxf").words)
    assert f"Ø{design['pin_diameter'] + 0.1:g} H13" in words


def test_a_rod_has_a_right_hand_and_a_left_hand_end(tmp_path):
    linkcad.build(linkages.FOUR_BAR | {"rods": "coupler", "pin_diameter": 10}, tmp_path)
    eyes = {
        name: shape
        for name, (shape, _) in step_instances(tmp_path / "assembly.step").items()
        if name.startswith("rod_end")
    }
    pins = [
        shape.Center()
        for name, (shape, _) in step_instances(tmp_path / "assembly.step").items()
        if name.endswith("_pin")
    ]
    assert sorted(eyes) == ["rod_end_M10", "rod_end_M10LH"]
    assert math.hypot(pins[0].x - pins[1].x, pins[0].y - pins[1].y) == pytest.approx(180, abs=0.01)
    assert "M10LH-6H" in (tmp_path / "drawings/coupler.dxf").read_text("utf-8")
    assert sum("180 mm apart" in step["instruction"] for step in rows(tmp_path / "assembly_order.csv")) == 1


def test_a_rod_end_and_its_rod_are_checked():
    keys = linkages.FOUR_BAR | {"rods": "coupler", "pin_diameter": 6, "load_torque": 10, "material": "41Cr4"}
    design = linkcad.solve(keys)
    found, force = checks(design), np.abs(motion(design)["a_pin_force"]).max()
    assert (found["a_rod_end_load"].value, found["a_rod_end_load"].limit) == pytest.approx(
        (force, 0.35 * 6000), rel=1e-3
    )
    assert found["coupler_buckling_load"].value == pytest.approx(math.pi**2 * 210_000 * 10**4 / 12 / 180**2, rel=0.03)
    with pytest.raises(linkcad.DesignError, match="The a rod end load is"):
        linkcad.solve(keys | {"load_torque": 900, "scope": "parts"})


def test_a_slotted_lever_is_checked_as_a_beam_and_in_the_walls_of_its_slot():
    sizes = {"crank": 60, "ground": 150, "rocker": 270, "pin_diameter": 10, "link_thickness": 10, "rocker_bore": 20}
    design = linkcad.solve({"kind": "slotted-lever", "load_torque": 20, "speed": 1, "scope": "parts"} | sizes)
    # The block presses hardest where it is nearest. Its slot is 20 wide and 162 long, and each wall is 12 wide.
    force, found = 20_000 / 90, checks(design)
    bending, shear = force * 162 / 8 / (10 * 12**2 / 6), force / 2 / (10 * 12)
    assert found["rocker_slot_stress"].value == pytest.approx(math.hypot(bending, math.sqrt(3) * shear), rel=0.01)
    # Beside the hub, the lever is about 37 wide and bears nearly the whole torque.
    assert found["rocker_stress"].value == pytest.approx(20_000 * (1 - 16 / 210) / (10 * 37**2 / 6), rel=0.15)
    overloaded = linkcad.solve({"kind": "slotted-lever", "load_torque": 8000, "scope": "parts"} | sizes, force=True)
    assert checks(overloaded)["rocker_stress"].status == "failed"


def test_friction_counts_once_where_the_output_reverses():
    found = checks(solve_template("slotted-lever"))
    assert found["dynamic_strength"].utilisation < 1.5 * found["rocker_key_pressure"].utilisation


def test_a_link_keeps_out_of_the_planes_of_a_pin_and_a_shaft_that_it_passes():
    passages = (
        Passage(name="shaft", links=("crank",), near=frozenset(["rod"]), support=True),
        Passage(name="first", links=("crank", "rod"), near=frozenset(["lever"])),
        Passage(name="second", links=("rod", "lever"), near=frozenset(["crank"])),
        Passage(name="pivot", links=("lever",), near=frozenset(["crank"]), support=True, may_hang=True),
    )
    links = "crank", "rod", "lever"
    crowding = Crowding(links=links, crossing=frozenset(map(frozenset, combinations(links, 2))), passages=passages)
    stack = stack_for(crowding)
    assert (stack.planes, stack.hanging) == ({"crank": 0, "rod": 1, "lever": 2}, {"pivot"})
    both_ways = Passage(name="pivot", links=("lever",), near=frozenset(["crank"]), support=True)
    with pytest.raises(NoPlanes):
        stack_for(
            Crowding(links=links, crossing=crowding.crossing, passages=(*passages[:3], both_ways), lowest="crank")
        )


def test_the_hull_of_discs_is_that_of_their_points():
    random = np.random.default_rng(5)
    in_line = [(0j, 10.0), (50 + 0j, 10.0), (100 + 0j, 10.0), (30 + 0j, 4.0)]
    for discs in [
        in_line,
        *([(complex(*random.uniform(-99, 99, 2)), random.uniform(5, 60)) for _ in range(5)] for _ in range(40)),
    ]:
        true = shapely.union_all(
            [shapely.Point(at.real, at.imag).buffer(radius, 256) for at, radius in discs]
        ).convex_hull
        assert hull_of_discs(discs).area == pytest.approx(true.area, rel=1e-4)


@pytest.mark.parametrize("name", ["slider-crank", "linkage-toggle", "cam-lever"])
def test_it_takes_its_place_in_a_timed_machine(name):
    own = {key: value for key, value in template_keys(name).items() if key != "construction"}
    gate = {"kind": "cam", "segment": [{"law": "cycloidal", "angle": 30, "lift": lift} for lift in (4, -4)]}
    gate["segment"].append({"law": "dwell", "angle": 300})
    interlock = {"while_moving": "gate", "mechanism": "pusher", "at_most": 15}
    design = linkcad.solve({"kind": "machine", "mechanism": {"pusher": own, "gate": gate}, "interlock": [interlock]})
    assert all(check.status == "ok" for check in rigid_checks(design))
    table, start = motion(design), round(design["gate.phase"])
    assert np.take(table["pusher.position"][:360], range(start, start + 60), mode="wrap").max() < 15


def test_only_the_input_and_a_turning_output_have_keyed_ends():
    def keyed(template):
        layout = solve_template(template).layout
        return {each.role.partition("/")[0] for each in layout.instances if each.role.endswith("/end/key")}

    assert keyed("linkage-toggle") == {"crank_shaft"}
    assert keyed("cam-lever") == {"cam_shaft"}
    assert len(keyed("linkage-dwell")) == 2
