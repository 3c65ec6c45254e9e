"""The [part.<name>] tables, read back from the files."""

import cmath
import math
import re

import cadquery as cq
import ezdxf
import openpyxl
import pytest
import shapely

import linkcad
from linkcad import DesignError, LinkcadError, SpecError
from linkcad.analysis.strength.net_sections import weakening
from linkcad.geometry.components.own_cuts import with_holes
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import rectangle
from linkcad.spec.part import HoleKeys
from tests.support.designs import checks, motion, solve_template, template_keys
from tests.support.owners import GENEVA, PLAIN_CAM, SPARE, SPROCKET, cam_with
from tests.support.reading import STEEL, case, contours, example, rows, step_solids, values
from tests.support.sheets import SheetFile
from tests.support.step_tree import step_tree
from tests.support.tiers import ONE_OF_EACH_KIND, tiered

ROUND_THE_AXIS = [cmath.rect(36, math.tau * n / 3) for n in range(3)]
AWKWARD = "=1+1 <b>&\\P %%c {x} 'Ø 22.5°"


def is_in(solid, x, y, z):
    return solid.isInside(cq.Vector(x, y, z), 1e-6)


def circles(solid):
    """The diameter and the centre of each circular edge that lies in a plane of constant z."""
    edges = (edge for edge in solid.Edges() if edge.geomType() == "CIRCLE" and edge.BoundingBox().zlen < 1e-3)
    return {(round(2 * e.radius(), 3), round(e.arcCenter().x, 3) + 0, round(e.arcCenter().y, 3) + 0) for e in edges}


def build(folder, keys, only="step,cut,drawings,tables"):
    linkcad.build(keys, folder, only=only.split(","))
    return folder


@pytest.mark.parametrize("lift", [20, 26])
def test_the_spare_cam_has_its_holes_hub_and_number_in_every_file(built, lift):
    changed = {} if lift == 20 else {"segment.1.lift": lift, "segment.3.lift": -lift}
    folder = built(example("cam-spare"), ("step", "cut", "drawings", "tables"), **changed).directory
    holes = {(6.6, round(at.real, 3), round(at.imag, 3)) for at in ROUND_THE_AXIS}

    [solid] = step_solids(folder / "parts/cam.step")
    assert holes | {(50, 0, 0), (30, 0, 0)} <= circles(solid)
    assert any(5 <= size <= 6 and (x, y) == (0, 42) for size, x, y in circles(solid))
    assert solid.BoundingBox().zlen == pytest.approx(32, abs=1e-3)
    assert [is_in(solid, x, y, 8) for x, y in ((4.9, 17), (5.1, 17), (0, 18.4), (17, 0))] == [False, True, True, True]
    assert (is_in(solid, 0, 22, 24), is_in(solid, 22, 0, 24)) == (False, True)  # The set screw is over the key.
    assert "PRODUCT('4711-20-106','cam','Lifter cam'" in (folder / "parts/cam.step").read_text()
    assert "PRODUCT('4711-20-106','cam'" in (folder / "assembly.step").read_text()

    cut = ezdxf.readfile(folder / "cut/cam.dxf").modelspace()
    found = {(c.dxf.layer, round(2 * c.dxf.radius, 3), *c.dxf.center.vec2.round(3)) for c in cut.query("CIRCLE")}
    assert {("CUT", *hole) for hole in holes} | {("CUT", 5, 0, 42), ("HUB", 50, 0, 0)} == found
    outer, bore, *_ = contours(folder / "cut/cam.dxf")
    assert bore.bounds == pytest.approx((-15, -15, 15, 18.3), abs=1e-3)
    assert max(math.hypot(*at) for at in outer.exterior.coords) == pytest.approx(50 + lift, abs=0.01)
    assert [text.plain_text() for text in cut.query('TEXT[layer=="LABEL"]')] == ["4711-20-106"]
    digits = contours(folder / "cut/cam.dxf", "ENGRAVE")
    assert len(digits) == 5 and all(abs(each.centroid.y + 38) < 2 for each in digits)  # 0 and 6 have an island each.

    sheet = SheetFile(folder / "drawings/cam.dxf")
    assert {"4711-20-106", "Lifter cam", "16MnCr5", "106"} <= set(sheet.words)
    assert any(word.endswith("Black oxide after grinding.") for word in sheet.words)
    assert {(3, 6.6), (1, 6), (1, 50), (1, 32), (1, 10), (1, 42)} <= {(d.count, d.number) for d in sheet.dimensions}
    inspected = {cell for row in openpyxl.load_workbook(folder / "bills.xlsx")["cam"].values for cell in row}
    assert {"4711-20-106", "Lifter cam", 6.6, 72} <= inspected

    [row] = (row for row in rows(folder / "bom.csv") if row["part"] == "cam")
    assert (row["number"], row["title"], row["material"]) == ("4711-20-106", "Lifter cam", "16MnCr5")
    assert float(row["mass"]) == pytest.approx(solid.Volume() * STEEL * 1e-9, rel=2e-3)
    assert (values(folder)["cam_hub_diameter"], values(folder)["cam_keyway_width"]) == (50, 10)


def test_a_cross_runs_on_its_own_bearing_and_is_bolted_to_a_dial(tmp_path):
    [solid] = step_solids(build(tmp_path, case("geneva-bolt-on")) / "parts/cross.step")
    assert values(tmp_path)["crank_radius"] == pytest.approx(35)
    near = [(size, x, y) for size, x, y in circles(solid) if math.hypot(x, y) < 17]
    assert {(x, y) for _, x, y in near} == {(0, 0), (16, 0), (0, 16), (-16, 0), (0, -16)}
    assert {size for size, x, y in near if (x, y) != (0, 0)} == {3.2}
    assert min(size for size, x, y in near if (x, y) == (0, 0)) == 19
    assert not any("keyway" in word for word in SheetFile(tmp_path / "drawings/cross.dxf").words)


@pytest.mark.parametrize(
    "name", tiered([*ONE_OF_EACH_KIND, "conveyor", "machine-line"], quick=("gear-lever", "geneva"))
)
def test_each_note_on_a_keyway_has_one_for_a_hub_without_it(name):
    for part in solve_template(name).layout.parts.values():
        assert {note for note in part.notes if "keyway" in note} <= dict(part.off_keyway).keys(), part.name


def test_the_length_of_a_hub_is_through_its_bore_beside_a_taller_boss(tmp_path):
    keys = template_keys("cam-lever") | {"part": {"follower": {"hub": {"length": 25}}}}
    [solid] = step_solids(build(tmp_path, keys, only="step") / "parts/follower.step")
    assert [is_in(solid, 0, 10, z) for z in (-0.1, 0.1, 24.9, 25.1)] == [False, True, True, False]
    assert solid.BoundingBox().zlen > 30


HUBS = {
    "clamp": {"clamp": True},
    "split": {"split": True},
    "taper bush": {"taper_bush": "1210"},
    "slots in the plate": {"flange": {"circle": 72, "travel": 30}},
    "flange": {"diameter": 44, "flange": {"circle": 64, "diameter": 84}},
    "bearing": {"bearing_seat": 47, "bearing_width": 12},
    "at the back": {"side": "back", "diameter": 48, "set_screws": 2},
    "on both sides": {"side": "both", "diameter": 48, "length": 40},
}


@pytest.mark.parametrize("base, name", [(PLAIN_CAM, "cam"), (SPROCKET, "sprocket")])
@pytest.mark.parametrize("hub", [pytest.param(each, marks=[pytest.mark.slow] * (n > 1)) for n, each in enumerate(HUBS)])
def test_each_hub_is_one_solid_of_the_listed_mass_with_a_sheet(tmp_path, base, name, hub):
    keys = base | {"part": {name: {"hub": HUBS[hub]}}}
    [solid] = step_solids(build(tmp_path, keys) / f"parts/{name}.step")
    assert all(check.status == "ok" for check in linkcad.solve(keys).checks)
    [row] = (row for row in rows(tmp_path / "bom.csv") if row["part"] == name)
    assert solid.isValid() and float(row["mass"]) == pytest.approx(solid.Volume() * STEEL * 1e-9, rel=0.02)
    length = values(tmp_path)["cam_hub_length" if name == "cam" else "hub_length"]
    assert solid.BoundingBox().zlen == pytest.approx(length, abs=0.01)
    assert length in {each.number for each in SheetFile(tmp_path / f"drawings/{name}.dxf").dimensions}
    joints = ezdxf.readfile(tmp_path / f"cut/{name}.dxf").modelspace().query('*[layer=="SPLIT"]')
    assert len(joints) == 2 * (hub == "split")


def test_holes_pockets_and_marks_take_away_what_they_say(tmp_path):
    window = ezdxf.new(units=4)
    window.modelspace().add_lwpolyline([(0, 0), (10, 0), (0, 8)], close=True)
    window.saveas(tmp_path / "window.dxf")
    table = {
        "hole": [
            {"at": [36, 0], "diameter": 6, "counterbore": 10, "counterbore_depth": 5},
            {"at": [0, -36], "diameter": 8, "fit": "H7", "depth": 6, "side": "back"},
        ],
        "pocket": [
            {"at": [-45, 0], "size": [10, 20], "corner_radius": 2, "depth": 4},
            {"at": [-5, 38], "outline": str(tmp_path / "window.dxf")},
        ],
        "mark": [{"at": [-30, -30], "to": [-20, -30], "depth": 0.5}],
    }
    [plain] = step_solids(build(tmp_path / "plain", PLAIN_CAM, "step") / "parts/cam.step")
    [solid] = step_solids(build(tmp_path / "own", cam_with(**table)) / "parts/cam.step")
    holes = math.pi * (9 * 11 + 25 * 5 + 16 * 6)
    pockets = 4 * (200 - (4 - math.pi) * 4) + 40 * 16
    assert plain.Volume() - solid.Volume() == pytest.approx(holes + pockets + 10 * 0.4 * 0.5, abs=0.2)
    assert sorted(round(each.area) for each in contours(tmp_path / "own/cut/cam.dxf", "POCKET")) == [79, 197]
    assert 40 in {round(each.area) for each in contours(tmp_path / "own/cut/cam.dxf")}


@pytest.mark.parametrize(
    "keys, cause",
    [
        (SPARE | {"base_radius": 38}, r"part\.cam\.hole\.1: the one at \[36, 0\] does not lie within the cam"),
        (cam_with(hole={"at": [90, 0], "diameter": 5}), "part.cam.hole.1: .* lies outside the cam"),
        (cam_with(hole=[{"at": [40, 0], "diameter": 5}] * 2), "part.cam.hole.2: .* runs into another hole"),
        (cam_with(hole={"at": [40, 0], "diameter": 5, "depth": 16}), "only 16 mm thick"),
        (cam_with(mark={"at": [0, -50], "text": "106"}), "part.cam.mark.1: .* crosses its edge"),
        (cam_with(mark={"at": [0, -38], "text": "凸"}), "the font lacks the letters 凸"),
        (cam_with(pocket={"at": [40, 0], "size": [30, 10]}), "part.cam.pocket.1: "),
        (cam_with(hub={"diameter": 36}), "part.cam.hub: a diameter of 36 mm leaves too thin a wall"),
        (cam_with(hub={"clamp": True, "split": True}), "a hub holds in one way"),
        (cam_with(hub={"taper_bush": 1008}), "taper bush 1008 has the bores"),
        (cam_with(hub={"split": True}, hole={"at": [0, 40], "diameter": 5}), "lies on the joint"),
        (cam_with(material="POM") | {"process": "laser"}, "all laser-cut parts come from one sheet"),
        (cam_with(number=4711.10), "part.cam.number = 4711.1: it must be text in quotes"),
        (cam_with(hub={"diamter": 50}), r"part\.cam\.hub\.diamter: unknown key"),
        (PLAIN_CAM | {"part": {"camm": {"number": "1"}}}, "part.camm: the design has no such part. Did you mean 'cam'"),
        (PLAIN_CAM | {"part": {"follower": {"hub": {"diameter": 50}}}}, "the follower sits on no shaft"),
        (PLAIN_CAM | {"part": {"cam": {"number": "a/1"}, "follower": {"number": "A:1"}}}, "reads the same"),
        (SPROCKET | {"hub_diameter": 50, "part": {"sprocket": {"hub": {"length": 30}}}}, "hub_diameter: not used"),
        (SPROCKET | {"part": {"sprocket": {"hub": {"diameter": 130}}}}, "the chain would ride"),
        (cam_with(hub={"bearing_seat": 47}) | {"scope": "machine"}, 'turns in bearings already.*scope = "parts"'),
    ],
)
def test_a_feature_that_cannot_be_made_is_refused_by_name(keys, cause):
    with pytest.raises(LinkcadError, match=cause):
        linkcad.solve(keys)


def test_dotted_keys_add_a_hole_to_a_part_that_has_no_table():
    design = linkcad.solve(
        linkcad.load(PLAIN_CAM, {"part.cam.hole.1.at": [40, 0], "part.cam.hole.1.diameter": "0.25 in"})
    )
    assert (6.35, 40, 0) in circles(design.solid("cam"))


def test_a_thin_wall_beside_a_hole_is_a_warning():
    found = checks(linkcad.solve(cam_with(hole={"at": [46.5, 0], "diameter": 5})))
    assert found["thin_walls"].status == "warning" and "cam" in found["thin_walls"].message


def test_spokes_and_rim_are_checked_as_beams():
    """Four windows of 14 × 34 mm, whose outer corners come nearest to the base circle."""
    windows = {"at": [0, 34], "size": [34, 14], "corner_radius": 1, "count": 4}
    design = linkcad.solve(cam_with(pocket=windows, hub={"diameter": 48}) | {"load": 300})
    force, torque = (max(map(abs, motion(design)[name])) for name in ("contact_force", "input_torque"))
    span, depth = math.hypot(32, 12) + 2, 50 - math.hypot(16, 40) - 1
    bending, shear = 0.75 * force * span / (16 * depth**2), force / (32 * depth)
    assert checks(design)["cam_rim_stress"].value == pytest.approx(math.hypot(bending, 3**0.5 * shear), rel=0.05)
    # The least ring passes through the windows' inner corners, and leaves four spokes.
    radius, length = 27 + 0.3 * 17.08, 17.08
    width = radius * (math.pi / 2 - 2 * math.asin(17 / radius))
    mean = (force + 1000 * torque / radius) / (4 * width * 16)
    assert checks(design)["cam_web_stress"].value == pytest.approx(
        mean * math.hypot(3 * length / width, 3**0.5), rel=0.1
    )
    with pytest.raises(DesignError, match="stress outside the cuts of the cam"):
        linkcad.solve(cam_with(pocket=windows | {"at": [0, 38]}, hub={"diameter": 48}) | {"load": 3000})


def test_a_hole_in_a_link_raises_its_stress_by_the_net_width():
    keys = {"kind": "fourbar", "scope": "parts", "ground": 200, "crank": 50, "coupler": 180, "rocker": 120}
    keys |= {"link_thickness": 8, "pin_diameter": 16, "load_torque": 5}
    link = linkcad.solve(keys).layout.parts["coupler"].blank.polygon
    width = (link & shapely.LineString([(60, -99), (60, 99)])).length
    holed = [{"coupler": {"hole": {"at": [60, 0], "diameter": width - left}}} for left in (8, 4)]
    wide, narrow = (checks(linkcad.solve(keys | {"part": each}))["coupler_stress"].value for each in holed)
    assert narrow / wide == pytest.approx(8 / 4, rel=0.02)


def test_a_flange_holds_by_the_friction_of_its_screws_at_the_torque_on_its_sheet(tmp_path):
    keys = cam_with(hub={"flange": {"circle": 72, "slots": 2, "screw": "M3"}})
    notes = " ".join(SheetFile(build(tmp_path, keys, "drawings") / "drawings/cam.dxf").words)
    assert "screws M3 of class 8.8, oiled and tightened to 1.2 N·m" in notes  # 0.2 × 3 mm × 0.65 × 640 MPa × 5.03 mm²
    held = 0.12 * 2 * 1.2 / (0.2 * 0.003) * 0.036
    assert checks(linkcad.solve(keys))["cam_hub_torque"].limit == pytest.approx(held / 1.5, rel=0.01)
    with pytest.raises(DesignError, match="torque on the hub of the cam"):
        linkcad.solve(keys | {"load": 1500})


def test_the_screws_of_a_split_hub_hold_its_halves_together():
    check = checks(linkcad.solve(cam_with(hub={"split": True}) | {"load": 300}))["cam_joint_force"]
    assert check.limit == pytest.approx(2 * 24 / (0.2 * 0.008) / 1.5) and 300 < check.value < check.limit


def test_a_hub_that_meets_another_part_is_a_collision():
    with pytest.raises(DesignError, match="collide"):
        linkcad.solve(
            cam_with(hub={"diameter": 44, "length": 33, "flange": {"circle": 120, "diameter": 160, "screw": "M3"}})
        )


@pytest.mark.parametrize("more", [{}, {"drawing": {"style": "eskd"}, "cut_format": "R12"}])
def test_the_owners_text_stays_text(tmp_path, more):
    table = {"number": AWKWARD, "title": AWKWARD, "notes": [AWKWARD], "finish": AWKWARD}
    table["mark"] = {"at": [0, -42], "text": "%%c\\P{}", "height": 3}
    linkcad.build(SPROCKET | {"part": {"sprocket": table}, "file_names": "number"} | more, tmp_path)
    name = "=1+1 _b_&_P %%c {x} 'Ø 22.5°"
    sheet = ezdxf.readfile(tmp_path / f"drawings/{name}.dxf").modelspace().query("TEXT")
    written = "=1+1 <b>&\\U+005CP %%%%%%c {x} 'Ø 22.5°"
    assert sum(written in text.dxf.text for text in sheet) >= 3
    assert "%%%%%%c\\U+005CP{}" in [text.dxf.text for text in sheet]
    [label] = ezdxf.readfile(tmp_path / f"cut/{name}.dxf").modelspace().query("TEXT")
    assert ezdxf.decode_dxf_unicode(label.dxf.text).replace("%%%%%%", "%%") == AWKWARD
    assert len(step_solids(tmp_path / f"parts/{name}.step")) == 1
    assert "<b>&" not in (tmp_path / "report.html").read_text("utf-8")
    assert rows(tmp_path / "bom.csv")[0]["number"] == f"'{AWKWARD}"
    cell = openpyxl.load_workbook(tmp_path / "bills.xlsx")["sprocket"]["B3"]
    assert (cell.value, cell.data_type) == (AWKWARD, "s")


@pytest.mark.parametrize("structure", ["flat", "nested"])
def test_files_and_products_take_the_numbers_on_the_sheets(tmp_path, structure):
    keys = SPARE | {"file_names": "number", "step_structure": structure, "drawing": {"number": "АБ-7"}}
    build(tmp_path, keys)
    assert {path.stem for path in (tmp_path / "cut").iterdir()} == {"4711-20-106", "АБ-7.02"}
    for path in (tmp_path / "parts").iterdir():
        assert path.stem in SheetFile(tmp_path / f"drawings/{path.stem}.dxf").words
    assert any("cut/4711-20-106.dxf" in word for word in SheetFile(tmp_path / "drawings/4711-20-106.dxf").words)
    tree = step_tree(tmp_path / "assembly.step")
    assert (tree["cam"].product, tree["follower"].product) == ("4711-20-106", "АБ-7.02")


def test_the_layers_of_a_laser_cut_part_follow_its_number(tmp_path):
    table = {"number": "77", "mark": {"at": [0, -32], "text": "7"}}
    build(tmp_path, PLAIN_CAM | {"process": "laser", "width": 12, "part": {"cam": table}, "file_names": "number"})
    files = {row["file"] for row in rows(tmp_path / "layers.csv")}
    assert "cut/77.dxf" in files and all((tmp_path / file).is_file() for file in files)
    assert len(contours(tmp_path / "cut/77.dxf", "ENGRAVE")) == 1 and contours(
        tmp_path / "cut/all_pieces.dxf", "ENGRAVE"
    )


def test_a_turned_keyway_turns_the_key_of_linkcads_shaft():
    keys = GENEVA | {"scope": "machine", "part": {"driver": {"hub": {"keyway_angle": 90}}}}
    assert all(check.status == "ok" for check in linkcad.solve(keys).checks)


def test_a_mounting_part_takes_holes_and_keeps_its_strength():
    keys = template_keys("geneva")
    with pytest.raises(LinkcadError, match=r"part.base.material: it is weaker"):
        linkcad.solve(keys | {"part": {"base": {"material": "POM"}}})
    with pytest.raises(SpecError, match="linkcad does not make it"):
        bought = next(name for name, part in linkcad.solve(keys).layout.parts.items() if not part.has_drawing)
        linkcad.solve(keys | {"part": {bought: {"number": "1"}}})


@pytest.mark.slow
def test_a_machine_has_tables_for_the_parts_of_its_mechanisms_and_its_camshaft(tmp_path):
    keys = template_keys("machine-filler")
    made = [name for name, part in linkcad.solve(keys).layout.parts.items() if part.has_drawing]
    numbers = {name: {"number": f"F-{n}"} for n, name in enumerate(made)}
    numbers["nozzle_cam"]["mark"] = {"timing": 90}
    build(tmp_path, keys | {"part": numbers, "file_names": "number"})
    assert {path.stem for path in (tmp_path / "parts").iterdir()} == {each["number"] for each in numbers.values()}
    assert contours(tmp_path / f"cut/{numbers['nozzle_cam']['number']}.dxf", "ENGRAVE")
    with pytest.raises(SpecError, match=re.escape("part.nozzle_kam: the design has no such part")):
        linkcad.solve(keys | {"part": {"nozzle_kam": {"number": "1"}}})


def test_a_bronze_bushing_cannot_be_of_steel():
    with pytest.raises(LinkcadError, match="the roller_bushing is checked as CuSn8"):
        linkcad.solve(PLAIN_CAM | {"part": {"roller_bushing": {"material": "42CrMo4"}}})


@pytest.mark.parametrize(
    "template, part, table",
    [
        ("geneva", "base", {"pocket": {"at": [48.8, 134.6], "size": [5, 4], "depth": 3}}),
        ("geneva-cam", "guide", {"hole": {"at": [9.3, 0], "diameter": 3}}),
        ("sprocket", "sprocket", {"mark": {"timing": 136}}),
    ],
)
def test_the_checks_of_a_whole_machine_take_the_owners_cuts(template, part, table):
    keys = template_keys(template) | ({"construction": "made"} if part == "guide" else {})
    plain, own = (linkcad.solve(each).solid(part).Volume() for each in (keys, keys | {"part": {part: table}}))
    assert 0 < plain - own < 200


def test_a_hole_in_a_mounting_part_raises_its_stress_by_the_section_that_it_takes():
    bar = Part("bar", (Slab(rectangle(-50 - 10j, 50 + 10j), 0, 5),), plate=True)
    assert weakening(bar) == 1
    assert weakening(with_holes("", bar, HoleKeys(at=(10, 2), diameter=8), 1)) == pytest.approx(20 / 12, rel=2e-3)


def test_a_parts_own_material_sets_its_limits():
    own, whole = (checks(linkcad.solve(keys)) for keys in (cam_with(material="POM"), PLAIN_CAM | {"material": "POM"}))
    assert own["cam_contact_stress"].limit == whole["cam_contact_stress"].limit < 100
