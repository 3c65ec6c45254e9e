"""The files of a machine of several mechanisms, read back."""

import json
import math
import re
from collections import Counter

import numpy as np
import openpyxl
import pytest

import linkcad
from linkcad.starters import template_paths
from tests.support.designs import template_keys
from tests.support.reading import box_round, columns, common_volume, rows, snapshot, step_instances
from tests.support.sheets import SheetFile
from tests.support.tiers import slow
from tests.support.timed_machines import HALF_SPEED, HALF_SPEED_UPRIGHT

FILLER, LINE = (template_paths()[name] for name in ("machine-filler", "machine-line"))
TWELVE_ANGLES = range(17, 360, 30)


@pytest.fixture(scope="module")
def filler(built):
    return built(FILLER, size_for="rigid")


def posed(spec, folder, angle):
    """The shapes of assembly.step at a machine angle, by name."""
    linkcad.build(spec, folder, only="step", at=angle)
    return {name: shape for name, (shape, _) in step_instances(folder / "assembly.step").items()}


def placement(shape):
    """The matrix with which the file places a part: its x, y and z axes and its origin, as columns."""
    matrix = shape.location().wrapped.Transformation()
    return np.array([[matrix.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)])


def turned_between(first, second):
    """The angle in degrees by which a part has turned about its own z."""
    x, y, _ = placement(first)[:, :3].T @ placement(second)[:, 0]
    return math.degrees(math.atan2(y, x))


def assert_no_overlap(shapes, seen):
    """A pair that stands as it did in an earlier pose is not intersected again."""
    boxes = {name: box_round(shape) for name, shape in shapes.items()}
    low, high = (
        np.array([[getattr(box, axis + end) for axis in "xyz"] for box in boxes.values()]) for end in ("min", "max")
    )
    shared, names = (np.minimum(high[:, None], high) - np.maximum(low[:, None], low)).min(axis=2), list(shapes)
    for first, second in ((names[a], names[b]) for a, b in np.argwhere(np.triu(shared > 1e-3, 1))):
        relative = shapes[first].location().inverse * shapes[second].location()
        if (case := (first, second, *np.round(relative.toTuple(), 4).ravel())) not in seen:
            seen.add(case)
            assert common_volume(shapes[first], shapes[second]) < 0.01, (first, second)


@pytest.mark.slow
def test_the_filler_stands_as_timing_csv_says_with_no_overlap_at_twelve_angles(built, tmp_path):
    timing, seen = columns(built(FILLER).directory / "timing.csv"), set()
    start = posed(FILLER, tmp_path, 0)
    for angle in TWELVE_ANGLES:
        shapes = posed(FILLER, tmp_path, angle)
        for name in ("nozzle", "press"):
            risen = placement(shapes[f"{name}_follower"])[:, 3] - placement(start[f"{name}_follower"])[:, 3]
            lifts = timing[f"{name}.position"]
            assert risen == pytest.approx([0, 0, lifts[angle] - lifts[0]], abs=1e-4)
        turned = turned_between(start["table_cross"], shapes["table_cross"])
        assert abs(turned) == pytest.approx(timing["table.position"][angle], abs=1e-4)
        assert abs(turned_between(start["main_shaft"], shapes["main_shaft"])) == pytest.approx(min(angle, 360 - angle))
        assert_no_overlap(shapes, seen)
    assert abs(placement(start["table_cross"])[2, 2]) == pytest.approx(1)
    assert len(seen) > 300


@pytest.mark.slow
def test_the_line_stands_as_timing_csv_says_with_its_members_apart(built, tmp_path):
    line = built(LINE)
    design, timing, seen = line.design, columns(line.directory / "timing.csv"), set()
    start = posed(LINE, tmp_path, 0)
    top = max(placement(shape)[2, 3] for name, shape in start.items() if name.startswith("chain_slat"))
    on_run = [
        name for name, shape in start.items() if name.startswith("chain_slat") and placement(shape)[2, 3] > top - 9
    ]
    slat = sorted(on_run, key=lambda name: placement(start[name])[1, 3])[len(on_run) // 2]
    for angle in (107, 287):
        shapes = posed(LINE, tmp_path, angle)
        fed = placement(shapes[slat])[:, 3] - placement(start[slat])[:, 3]
        assert np.abs(fed) == pytest.approx([0, timing["chain.position"][angle], 0], abs=0.5)
        run = np.array(json.loads(design.to_json(angle))["places"]["chain_output"]["origin"])
        assert run - design.places(0)["chain_output"].origin == pytest.approx(fed, abs=0.5)
        swung = turned_between(start["head_follower"], shapes["head_follower"])
        assert abs(swung) == pytest.approx(timing["head.position"][angle], abs=1e-4)
        # The conveyor's own tests intersect what lies between its frames.
        rear = box_round(shapes["chain_rear_frame"]).xmax
        assert_no_overlap({name: each for name, each in shapes.items() if box_round(each).xmin < rear - 1}, seen)


def test_timing_csv_has_the_motions_in_closed_form_and_the_sum_of_the_torques(filler):
    timing = columns(filler.directory / "timing.csv")
    assert timing["angle"].tolist() == list(range(361))
    share = ((timing["angle"][138:218] - 137.5) / 80).clip(0, 1)
    assert timing["nozzle.position"][138:218] == pytest.approx(
        40 * (share - np.sin(math.tau * share) / math.tau), abs=1e-8
    )
    crank, ratio = np.radians(timing["angle"][:136] - 67.5), math.sin(math.pi / 8)
    cross = np.degrees(np.arctan2(ratio * np.sin(crank), 1 - ratio * np.cos(crank))) + 22.5
    assert timing["table.position"][:136] == pytest.approx(cross, abs=1e-6)
    summed = sum(timing[f"{name}.torque"] for name in ("table", "nozzle", "press"))
    assert timing["input_torque"] == pytest.approx(summed, abs=1e-5)


def test_the_assembly_has_each_part_as_often_as_the_bill(filler):
    """A catalogue item keeps its name in the bill, and its instances start with the name of their member."""
    bill = {row["part"]: int(row["quantity"]) for row in rows(filler.directory / "bom.csv")}
    found = Counter()
    for name in step_instances(filler.directory / "assembly.step"):
        found[max((part for part in bill if re.search(rf"(^|_){re.escape(part)}(_\d+|_body)?$", name)), key=len)] += 1
    assert found == bill


def test_every_mounting_hole_of_the_table_is_a_hole_in_assembly_step(filler):
    shapes = [shape for shape, _ in step_instances(filler.directory / "assembly.step").values()]
    boxes, holes = list(map(box_round, shapes)), rows(filler.directory / "mounting_holes.csv")
    for hole in holes:
        centre = np.array([float(hole[axis]) for axis in "xyz"])
        near = [shape for shape, box in zip(shapes, boxes, strict=True) if box.zmin - 0.01 < centre[2] < box.zmax]
        rims = [edge for shape in near for edge in shape.Edges() if edge.geomType() == "CIRCLE"]
        radii = [edge.radius() for edge in rims if np.abs(edge.arcCenter().toTuple() - centre).max() < 0.01]
        assert any(0.8 <= 2 * radius / float(hole["diameter"]) <= 1.15 for radius in radii), hole
    assert Counter(Counter(hole["member"] for hole in holes).values()) == {4: 3}


def test_the_general_arrangement_lists_the_holes_and_numbers_every_item(filler):
    sheets = [SheetFile(path) for path in sorted((filler.directory / "drawings").glob("assembly*.dxf"))]
    words = [word for sheet in sheets for word in sheet.words]
    for hole in rows(filler.directory / "mounting_holes.csv"):
        assert words.count(f"H{hole['hole']}") == 2
        assert all(f"{round(float(hole[axis]), 2):g}" in words for axis in "xyz")
    items = {row["part"]: row["item"] for row in rows(filler.directory / "bom.csv")}
    for item in ("101", "102", "103", "104", items["table_coupling"], items["table_gearbox"]):
        assert words.count(item) >= 2, item
    for sheet in sheets:
        sheet.assert_legible()


def test_the_timing_chart_has_the_phases_the_dwells_and_the_margins(filler):
    sheet = SheetFile(filler.directory / "drawings/timing_chart.dxf")
    sheet.assert_legible()
    text = " ".join(sheet.words)
    for words in ("nozzle, phase 137.5°", "moves 0–135°", "dwells 217.5–277.5°", "dwells 330–170°", "5 mm or less"):
        assert words in text
    assert sheet.words.count("25°") >= 4
    # A cycloidal rise is half done after half its angle. The gauge is read half a degree before.
    assert {"177° ±0.2°", "19.5 mm", "200° ±0.2°", "7.5 mm"} <= set(sheet.words)


def test_each_sub_assembly_has_its_drawing_and_each_made_part_its_sheet_and_worksheet(filler):
    drawn = {path.stem for path in (filler.directory / "drawings").glob("*.dxf")}
    made = [row["part"] for row in rows(filler.directory / "bom.csv") if row["material"]]
    assert drawn >= {*made, *(f"{name}_assembly" for name in ("main", "table", "nozzle", "press"))}
    assert set(openpyxl.load_workbook(filler.directory / "bills.xlsx").sheetnames) > set(made)


@pytest.mark.slow
def test_the_specifications_together_count_each_part_once(built):
    directory = built(FILLER, "drawings,tables", drawing={"style": "eskd", "language": "en"}).directory
    counted = Counter()
    for path in (directory / "drawings").glob("*specification*.dxf"):
        cells = [(each.dxf.insert, each.dxf.text) for each in SheetFile(path).texts]
        # The columns of GOST 2.106 for the position and the quantity start at 32 mm and at 173 mm.
        items, quantities = (
            [
                int(text)
                for at, text in sorted(cells, key=lambda cell: -cell[0].y)
                if x < at.x < x + 8 and at.y > 45 and text.isdecimal()
            ]
            for x in (32, 173)
        )
        counted.update(dict(zip(items, quantities, strict=True)))
    wanted = Counter(dict.fromkeys(range(101, 105), 1))
    for row in rows(directory / "bom.csv"):
        wanted[int(row["item"])] += int(row["quantity"])
    assert counted == wanted


def test_the_report_plays_all_mechanisms_with_one_cursor(browser, filler):
    browser.open(filler.directory / "report.html")
    found = browser.value(
        """(() => {
        const place = (name) => document.querySelector(`use[data-name=${name}]`).parentNode.transform.baseVal.consolidate().matrix;
        const show = (row) => { angle.value = row; angle.dispatchEvent(new Event("input")); };
        const poses = (row) => { show(row); return ["nozzle_follower", "press_follower", "table_cross"].map((name) => {
          const {a, b, e} = place(name); return [e, Math.atan2(b, a) * 180 / Math.PI]; }); };
        const ids = [...document.querySelectorAll("[id]")].map((node) => node.id);
        const [before, after] = [poses(0), poses(200)], cursors = [...document.querySelectorAll("#chart .cursor")];
        return {before, after, repeated: ids.length - new Set(ids).size,
          readings: [...document.querySelectorAll("#chart [data-column]")].map((node) => Number(node.textContent)),
          cursors: cursors.map((node) => node.transform.baseVal[0].matrix.e / node.dataset.width)};
        })()"""
    )
    timing, moved = columns(filler.directory / "timing.csv"), np.subtract(found["after"], found["before"])
    wanted = [timing[f"{name}.position"][200] for name in ("table", "nozzle", "press")]
    assert [abs(moved[2, 1]), moved[0, 0], moved[1, 0]] == pytest.approx(wanted, abs=0.01)
    assert found["readings"] == pytest.approx(wanted, abs=0.001)
    assert (found["cursors"], found["repeated"]) == ([pytest.approx(200 / 360)], 0)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [HALF_SPEED, HALF_SPEED_UPRIGHT], ids=["level", "upright"])
def test_a_half_speed_input_stands_half_a_turn_on_after_a_cycle_with_no_overlap(keys, tmp_path):
    start, seen, step = posed(keys, tmp_path, 0), set(), 360 / keys["mechanism"]["table"]["stops"]
    for angle, wanted in ((360, (0, 180, 180, step)), (720, (0, 0, 0, 2 * step))):
        shapes, names = posed(keys, tmp_path, angle), ("main_shaft", "table_timing_belt_driven_pulley", "table_cam_a")
        turned = [abs(turned_between(start[name], shapes[name])) for name in (*names, "table_turret")]
        assert turned == pytest.approx(wanted, abs=1e-4)
    assert_no_overlap(posed(keys, tmp_path, 500), seen)
    assert len(seen) > 50


@pytest.mark.slow
def test_the_papers_of_a_half_speed_input_name_its_pulleys_and_its_ratio(built):
    directory = built(HALF_SPEED).directory
    bill = {row["part"]: row for row in rows(directory / "bom.csv")}
    small, large = (bill[f"table_{name}_pulley"] for name in ("driving", "driven"))
    assert ("36 teeth" in str(small), "72 teeth" in str(large)) == (True, True)
    sheets = [SheetFile(directory / f"drawings/{name}.dxf") for name in ("assembly", "timing_chart")]
    general, chart = (" ".join(" ".join(sheet.words).split()) for sheet in sheets)
    assert f"36 teeth, item {small['item']}, goes on the camshaft main. That with 72, item {large['item']}," in general
    for words in ("moves 30–270°", "dwells 270–30°", f"item {small['item']}", "turns once in 2 cycles"):
        assert words in chart
    for sheet in sheets:
        sheet.assert_legible()
    assert columns(directory / "timing.csv")["angle"].tolist() == list(range(721))


@pytest.mark.slow
def test_the_report_plays_two_cycles_under_a_chart_of_one(browser, built):
    browser.open(built(HALF_SPEED).directory / "report.html")
    found = browser.value(
        """[0, 450].map((row) => {
        angle.value = row; angle.dispatchEvent(new Event("input"));
        const turn = (name) => document.querySelector(`use[data-name=${name}]`).parentNode.transform.baseVal[1].angle;
        const share = (node) => node.transform.baseVal[0].matrix.e / node.dataset.width;
        const cursors = ["#chart .cursor", ".plots .cursor"].map((each) => share(document.querySelector(each)));
        return [turn("table_cam_a"), Math.abs(turn("tool_cam")), ...cursors, document.querySelectorAll(".turning").length];
        })"""
    )
    assert np.subtract(found[1], found[0])[[0, 2, 3]] == pytest.approx([225, 90 / 360, 450 / 720], abs=1e-3)
    assert (found[1][1] - found[0][1], found[1][4]) == (pytest.approx(450, abs=1e-3), 2)


@pytest.mark.parametrize("structure", ["flat", slow("nested")])
def test_cadquery_and_step_place_the_parts_alike(filler, built, structure):
    build = filler if structure == "flat" else built(FILLER, "step", step_structure=structure)
    written = {name: shape for name, (shape, _) in step_instances(build.directory / "assembly.step").items()}
    for child in build.design.assembly().children:
        if child.name in ("table_cross", "nozzle_follower", "main_shaft"):
            centre = child.obj.moved(child.loc).Center().toTuple()
            assert written.pop(child.name).Center().toTuple() == pytest.approx(centre, abs=1e-5)
    assert len(written) == len(build.design.layout.instances) - 3


def two_cams(folder):
    """A machine whose second cam is in a file of its own, under a Cyrillic name."""
    keys = template_keys("machine-filler")["mechanism"]
    (folder / "press.toml").write_bytes(template_paths()["cam"].read_bytes())
    (folder / "m.toml").write_text(
        'kind = "machine"\nscope = "parts"\n[mechanism.nozzle]\nkind = "cam"\n'
        f"segment = {json.dumps(keys['nozzle']['segment'], separators=(', ', ' = '))}\n"
        '[mechanism."пресс"]\nfile = "press.toml"\nphase = 90\nbase_radius = 36\n',
        "utf-8",
    )
    return folder / "m.toml"


def test_working_parts_come_with_their_chart_and_are_rebuilt_from_the_manifest_alone(tmp_path):
    first = linkcad.build(two_cams(tmp_path), tmp_path / "first")
    files = snapshot(first.directory)
    assert {"drawings/timing_chart.svg", "parts/пресс_cam.step", "cut/nozzle_cam.dxf"} <= files.keys()
    assert [name for name in files if "main" in name] == []
    assert {"пресс_cam", "nozzle_cam"} <= step_instances(first.directory / "assembly.step").keys()
    assert r"PRODUCT('\X2\043F0440043504410441\X0\_cam'" in files["parts/пресс_cam.step"].decode("ascii")
    assert "пресс, phase 90°" in " ".join(SheetFile(first.directory / "drawings/timing_chart.dxf").words)
    (tmp_path / "press.toml").unlink()
    again = snapshot(linkcad.build(first.directory, tmp_path / "again", only="tables").directory)
    assert again["parameters.json"] == files["parameters.json"]


def test_a_design_table_sets_the_keys_of_a_mechanism_in_any_unit(tmp_path):
    (tmp_path / "t.csv").write_text(
        'name,mechanism.пресс.phase,"mechanism.пресс.base_radius, cm",mechanism.nozzle.load_mass\na,45,4,\nb,,,1.5\n',
        "utf-8",
    )
    linkcad.batch(two_cams(tmp_path), tmp_path / "t.csv", tmp_path / "out", only="tables")
    a, b = (json.loads((tmp_path / f"out/{name}/parameters.json").read_text("utf-8"))["parameters"] for name in "ab")
    assert [a[name]["value"] for name in ("пресс.phase", "пресс.base_radius")] == [45, 40]
    assert [b[name]["value"] for name in ("пресс.phase", "пресс.base_radius", "nozzle.load_mass")] == [90, 36, 1.5]
    (tmp_path / "t.csv").write_text("mechanism.nozzle.load_mas\n2\n")
    with pytest.raises(linkcad.SpecError, match=r"Did you mean 'mechanism\.nozzle\.load_mass'"):
        linkcad.batch(tmp_path / "m.toml", tmp_path / "t.csv", tmp_path / "out")
