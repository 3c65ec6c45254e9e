"""The rules that every assembly drawing keeps, read from its DXF files. Each rule is also seen to catch a broken drawing."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.export.drawing import documents, sheets
from linkcad.export.drawing.assembly import content, directions, sections, views
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.sheet.layout import SheetLayout, SheetSettings
from linkcad.export.drawing.sheet.marks import Panel
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.standards import designate
from linkcad.standards.fasteners import SCREWS, nut_for
from linkcad.standards.set_screws import set_screw_for
from linkcad.standards.threads import metric_thread
from linkcad.starters import template_paths
from tests.support.reading import DATA, rows
from tests.support.sheets import SheetFile, point_of, traces
from tests.support.tiers import slow

GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120}
CAM = linkcad.load(DATA / "specs/cam.toml").given_keys()
SPECS = {
    "geneva": GENEVA,
    "internal": GENEVA | {"internal": True, "scope": "parts"},
    "guided": GENEVA | {"law": "cycloidal", "center_distance": 200, "scope": "parts"},
    "cam": CAM | {"rotation": "clockwise", "scope": "parts"},
    "cam, reversed": CAM | {"rotation": "anticlockwise", "scope": "parts"},
    "gear-lever": {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "scope": "parts"},
    "loaded gear-lever": {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "scope": "parts", "load_torque": 1},
    "crank-rocker": {"kind": "fourbar", "ground": 200, "crank": 50, "coupler": 190, "rocker": 120},
    "bought": GENEVA | {"construction": "bought", "output": "flange", "output_side": "opposite", "feet": True},
    "bought cam": CAM | {"construction": "bought", "output": "flange"},
    "rocking": DATA / "specs/fourbar-function.toml",
    "conveyor": DATA / "specs/conveyor.toml",
    "sprocket": {"kind": "sprocket", "chain": "10B", "teeth": 17, "bore": 20, "set_screws": 2},
}
TO_AND_FRO = 0


@cache
def design_of(name):
    return linkcad.solve(SPECS.get(name) or template_paths()[name])


@pytest.fixture(scope="module")
def draw(tmp_path_factory):
    """Write all documents but the part sheets, and read them back by name."""

    def draw(design, name=None, **keys):
        folder, design = tmp_path_factory.mktemp("sheets"), design_of(design)
        spec = linkcad.load(design.spec, {"drawing": keys, **({"name": name} if name else {})})
        office, layout = sheets.SheetBuilder(spec), design.layout
        drawings = documents.drawings_of(office, layout, design.solution)
        found = {file: sheet for lay_out in drawings.values() for file, sheet in lay_out().items()}
        sizes = dict.fromkeys([*found, *layout.parts], "A3")
        found |= documents.specifications_of(office, layout, design.solution, sizes)
        for file, sheet in found.items():
            sheet_document(office.framed(sheet)).saveas(folder / f"{file}.dxf")
        return {file: SheetFile(folder / f"{file}.dxf") for file in found}

    return draw


@pytest.fixture(scope="module")
def drawn(draw):
    """The same, once for each design and style. A test that breaks a rule must use `draw`."""
    return cache(draw)


def text_of(found):
    return " ".join(word for sheet in found.values() for word in sheet.words)


def arrows(sheet, view="front"):
    """Each arrow of motion as its points in the view, towards its head, and whether it has a head at both ends."""
    entities = sheet.views[view]
    tips = np.array([point_of(each, "vtx0") for each in entities if each.dxftype() == "SOLID"])
    lines = [each for each in entities if each.dxf.layer == "MOTION"]
    for line in traces(lines, 0.01) if lines else ():
        points = shapely.get_coordinates(line) @ [1, 1j]
        first, last = (np.abs(np.abs(tips - end) * sheet.scale - 1).min() < 0.01 for end in points[[0, -1]])
        assert first or last
        yield (points if last else points[::-1]) - sheet.origin(view), first and last


def senses_about(sheet, axis, view="front"):
    """The sense of each arc about an axis: 1 for anticlockwise, −1 for clockwise, or to and fro."""
    return [
        TO_AND_FRO if both else int(np.sign(np.angle((points[1] - axis) / (points[0] - axis))))
        for points, both in arrows(sheet, view)
        if np.ptp(np.abs(points - axis)) < 0.01
    ]


@pytest.mark.parametrize(
    ("name", "senses", "words"),
    [
        ("geneva", {0: [1], 120: [-1]}, "turns anticlockwise in the front view, and so clockwise .* output turns clockwise"),
        ("internal", {0: [1], 120: [1]}, "input turns anticlockwise.* output turns anticlockwise"),
        ("cam", {0: [-1]}, "input turns clockwise.* output moves to and fro"),
        ("cam, reversed", {0: [1]}, "input turns anticlockwise"),
        ("gear-lever", {0: [1, 1]}, "output turns anticlockwise"),
        ("crank-rocker", {0: [1], 200: [TO_AND_FRO]}, "output swings to and fro"),
        slow("rocking", {0: [TO_AND_FRO]}, "input rocks to and fro"),
        slow("conveyor", {0: [-1]}, "input turns clockwise.* output moves as its arrow shows"),
    ],
)  # fmt: skip
def test_the_first_sheet_gives_the_directions_of_the_input_and_the_output(drawn, name, senses, words):
    sheet = drawn(name)["assembly"]
    assert {axis: senses_about(sheet, axis) for axis in senses} == senses
    assert re.search(words, " ".join(sheet.words)) and {"Input", "Output"} < set(sheet.words)
    assert len(list(arrows(sheet))) == 2


@pytest.mark.parametrize(("name", "both"), [("cam", True), slow("conveyor", False)])
def test_an_output_that_slides_has_a_straight_arrow(drawn, name, both):
    _, (points, heads) = arrows(drawn(name)["assembly"])
    assert heads == both and np.ptp(points.imag) < 1e-3 and points[-1].real > points[0].real


def test_the_arrows_follow_the_motion(draw, monkeypatch):
    layout = design_of("internal").layout
    backwards = replace(layout, motion=lambda angle: layout.motion(-angle))
    monkeypatch.setattr(views, "movement_of", lambda _, name: directions.movement_of(backwards, name))
    sheet = draw("internal")["assembly"]
    assert (senses_about(sheet, 0), senses_about(sheet, 120)) == ([-1], [-1])


@pytest.mark.parametrize(
    ("name", "either"),
    [("geneva", True), ("internal", True), ("gear-lever", True), ("cam", False), ("crank-rocker", False),
     slow("loaded gear-lever", False), slow("guided", False), slow("geneva-balanced", False)],
)  # fmt: skip
def test_either_way_is_allowed_only_where_the_motion_is_its_own_mirror_image(drawn, name, either):
    assert ("may turn either way" in text_of(drawn(name))) == either
    if either:
        layout, angles = design_of(name).layout, np.linspace(0, 3, 50)
        [body] = [place.body for place in layout.places if place.name == "output"]
        ahead, back = (np.unwrap(layout.poses(way * angles)[body].turn) for way in (1, -1))
        assert ahead - ahead[0] == pytest.approx(back[0] - back, abs=1e-9)


@pytest.mark.slow
def test_a_machine_and_each_of_its_units_give_their_direction(drawn):
    found, design = drawn("machine-filler"), design_of("machine-filler")
    [main] = [each for each in design.solution.machine.members if each.name == "main"]
    sense = main.sense * round(main.stance.z_axis[0])
    [end] = [sheet for sheet in found.values() if "end" in sheet.views]
    assert senses_about(end, 0, "end") == [sense]
    # The elevation is seen from −y, where a shaft that turns anticlockwise about +x moves down.
    [(points, _)] = arrows(found["assembly"])
    assert np.sign(points[0].imag - points[-1].imag) == sense
    for unit in design.solution.machine.units:
        sheet = found[f"{unit.member.name}_assembly"]
        assert senses_about(sheet, 0)[0] == unit.member.sense and "section_1" in sheet.views
    assert "either way" not in text_of(found) and "Geneva drive, table" in found["table_assembly"].words


def shafts_cut_on(sheet):
    """The number of shaft ends that the sections of a sheet show."""
    return sum(bool(re.match(r"Ø\d+ k6, key", word)) for word in sheet.words)


@pytest.mark.parametrize("name", ["geneva", "crank-rocker"])
def test_the_first_sheet_has_the_sections_through_the_input_and_the_output(drawn, name):
    assert shafts_cut_on(drawn(name)["assembly"]) == 2


def test_the_main_section_is_in_line_with_the_front_view_and_no_screw_has_one(drawn):
    found = drawn("geneva")
    sheet = found["assembly"]
    assert sheet.origin("section_1").real == pytest.approx(sheet.origin("front").real)
    assert [view for each in found.values() for view in each.views if "section" in view] == ["section_1"]


def test_the_main_section_stays_on_a_sheet_that_the_user_sets(draw, monkeypatch):
    assert shafts_cut_on(draw("geneva", sheet="A3")["assembly"]) == 2
    monkeypatch.setattr(
        sheets, "AssemblyContent", lambda **keys: content.AssemblyContent(**keys | {"main_sections": ()})
    )
    assert shafts_cut_on(draw("geneva", sheet="A3")["assembly"]) == 0


@pytest.mark.slow
def test_a_set_scale_that_leaves_no_room_sends_the_main_section_on(draw):
    found = draw("geneva", sheet="A4", scale="1:5"), draw("geneva", sheet="A3", scale="1:2")
    assert [sum(map(shafts_cut_on, each.values())) for each in found] == [2, 2]


def pieces(found):
    words = [word for sheet in found.values() for word in sheet.words]
    return [words.count(title) for title in ("Parts list", "Order of assembly")]


@pytest.mark.parametrize("name", ["geneva", "crank-rocker", slow("conveyor")])
def test_the_parts_list_and_the_steps_are_each_in_one_piece(drawn, name):
    assert pieces(drawn(name)) == [1, 1]


def test_a_table_is_parted_only_if_it_has_no_room(draw, drawn, monkeypatch):
    def steps(found):
        return sorted(re.findall(r"\d+ [A-Z][a-z ]+ \(\d+\) \d+ ", text_of(found)))

    whole = steps(drawn("geneva"))
    monkeypatch.setattr(sheets.SheetBuilder, "table_rooms", lambda *_: [120 + 80j])
    found = draw("geneva")
    assert min(pieces(found)) > 1 and steps(found) == whole != []


def test_a_long_table_goes_on_in_the_order_of_reading():
    sheet = SheetLayout.empty(SheetSettings(style="iso", third_angle=False, size=None, scale=None), "A3", "1:1")
    # The first piece is too tall for the room over this view, but the second is not.
    sheet.put(Panel((), 0j, 150 + 200j), sheet.low)
    sheet.fill([Panel((), 0j, size, series="steps") for size in (100 + 120j, 100 + 40j)])
    (first, _), (second, _) = sheet.placed[1:]
    assert second.real == first.real and second.imag < first.imag


def traces_on_front(found):
    return sum(each.dxf.layer == "FRAME" for each in found["assembly"].views["front"]) / 2


@pytest.mark.slow
def test_traces_that_would_crowd_the_main_view_have_a_view_of_their_own(draw, drawn, monkeypatch):
    assert traces_on_front(drawn("conveyor")) == 1 and "Cutting planes (1:5)" in text_of(drawn("conveyor"))
    monkeypatch.setattr(views, "_MOST_TRACES", 99)
    assert traces_on_front(draw("conveyor")) > 6


def open_edges(found):
    """The length of the hatching's boundary, in mm of paper, that is neither outlined nor on a break line."""
    total = 0
    for sheet in found.values():
        for entities in (entities for view, entities in sheet.views.items() if "section" in view):
            rings = [
                shapely.LinearRing([vertex[:2] for vertex in path.vertices])
                for hatch in entities
                if hatch.dxftype() == "HATCH"
                for path in hatch.paths
            ]
            lines = [each for each in entities if each.dxf.layer in ("OUTLINE", "BREAK")]
            near = []
            for each, line in zip(lines, traces(lines, 0.01), strict=True):
                if each.dxf.layer == "BREAK":
                    assert line.length > shapely.LineString(line.boundary.geoms).length + 1 / sheet.scale, "no zigzag"
                    line = shapely.LineString(line.boundary.geoms)
                near.append(line.buffer(0.2 / sheet.scale, quad_segs=2))
            total += shapely.MultiLineString(rings).difference(shapely.union_all(near)).length * sheet.scale
    return total


def test_a_section_breaks_its_parts_off_at_break_lines(draw, drawn, monkeypatch):
    assert open_edges(drawn("crank-rocker")) < 0.5
    monkeypatch.setattr(sections, "break_lines", lambda *_: ())
    assert open_edges(draw("crank-rocker")) > 10


@pytest.mark.parametrize(
    ("style", "words"),
    [
        ("iso", r"Set screw M6×\d+ ISO 4029, quantity 2\..* key 6×6 DIN 6885"),
        ("eskd", r"М6-6g×\d+\.45H ГОСТ 28964-91, 2 шт\..* шпонку 6×6 ГОСТ 23360-78"),
    ],
)
def test_a_lone_part_has_one_sheet_that_lists_what_goes_with_it(tmp_path, style, words):
    # A stored spec may still set the sheet of the assembly.
    keys = {"drawing": {"style": style, "sheets": {"assembly": "A3"}}}
    linkcad.build(SPECS["sprocket"] | keys, tmp_path, only="drawings")
    [path] = tmp_path.glob("drawings/*.dxf")
    assert path.stem == "sprocket" and re.search(words, " ".join(SheetFile(path).words))


def test_without_that_rule_a_sprocket_gets_an_assembly_drawing(draw, monkeypatch):
    assert not draw("sprocket")
    monkeypatch.setattr(documents, "lone_part", lambda _: None)
    assert "assembly" in draw("sprocket")


def title_of(sheet):
    """The text in the ESKD title block's cell for the name."""
    left, top = sheet.paper[0] - 125, 45 if sheet.name == "assembly" else 30
    cell = shapely.box(left, top - 17 if sheet.name == "assembly" else 5, left + 70, top)
    return " ".join(
        each.dxf.text for each in sheet.texts if cell.contains(shapely.Point(each.dxf.insert * sheet.scale))
    )


@pytest.mark.parametrize(
    ("keys", "title"),
    [
        ({"name": "drive-7"}, "Механизм мальтийский"),
        ({"name": "Стол_2", "language": "uk"}, "Механізм мальтійський"),
        ({"name": "Привод стола"}, "Привод стола"),
        ({"name": "Привод стола", "title": "Делитель"}, "Делитель"),
    ],
)
def test_the_title_block_names_the_product(draw, keys, title):
    found = draw("internal", style="eskd", **keys)
    assert [title_of(found[name]) for name in ("assembly", "specification")] == [title, title]


FOREIGN = {
    "word for a turned view": "пов[её]рнуто",
    "count with a cross": r"\d× ",
    "decimal degrees": r"\d[.,]\d+°",
    "thread without a class": r"\b[MМ]\d+(?![\d,×]*-\d[gH])(?:×[\d,]+)? .{0,12}(?:ISO|DIN)",
    "part with a GOST equal": "DIN (?:439|6885)|ISO (?:4762|7089|7093|4029|8734)",
}


def foreign_to_eskd(found):
    text = text_of(found) + " "
    return {fault for fault, pattern in FOREIGN.items() if re.search(pattern, text)}


def turned_signs(found):
    circles = (each for sheet in found.values() for each in sheet.document.query('CIRCLE[layer=="TEXT"]'))
    return sum(1 for _ in circles)


@pytest.mark.parametrize("name", ["geneva", "crank-rocker", slow("conveyor"), slow("machine-filler")])
def test_eskd_sheets_keep_to_its_notation(drawn, name):
    found = drawn(name, style="eskd")
    assert not foreign_to_eskd(found)
    assert turned_signs(found) == text_of(drawn(name)).count(", turned")
    assert name == "geneva" or turned_signs(found)
    for sheet in found.values():
        sheet.assert_legible()


def test_notation_that_is_foreign_to_eskd_is_caught(draw):
    assert foreign_to_eskd(draw("crank-rocker", language="ru")) == set(FOREIGN)


@pytest.mark.parametrize(
    ("degrees", "written"), [(37.2, "37°12′"), (90, "90°"), (0.755, "0°45′18″"), (14.9999, "15°"), (-2.5, "-2°30′")]
)
def test_eskd_has_minutes_and_seconds(degrees, written):
    assert Wording("ru", eskd=True).angle(degrees, 4) == written


def test_an_error_is_rounded_up_to_the_minute(drawn):
    degrees, minutes = re.search(r"(\d+)°(\d+)′ \w+ 95", text_of(drawn("geneva", style="eskd"))).groups()
    assert 0 <= 60 * (int(degrees) - design_of("geneva")["indexing_error_as_made"]) + int(minutes) < 1


def test_a_gost_is_named_only_where_it_has_the_same_part():
    say, screws = Wording("ru", eskd=True), {screw.diameter: screw for screw in SCREWS}
    assert say(designate.thin_nut(nut_for(metric_thread(10, 1.25))).gost) == "М10×1,25-6H.04 ГОСТ 5916-70"
    assert say(designate.plain_washer(screws[8].large_washer).gost) == "А.8 ГОСТ 6958-78 (200 HV)"
    assert designate.plain_washer(screws[5].large_washer).gost is None  # GOST 6958 has 1.2 mm for its 1
    assert designate.thin_nut(nut_for(metric_thread(64, 4))).gost is None
    assert set_screw_for(19.05, inch=True).designation.gost is None


@pytest.mark.slow
def test_an_output_flange_has_its_sizes_and_its_height_over_the_mounting_face(drawn):
    found, layout = drawn("bought"), design_of("bought").layout
    [flange] = [each for each in layout.instances if each.role.endswith("/flange")]
    [base] = [each for each in layout.instances if each.part.is_base]
    holes = [cut for cut in flange.part.cuts if cut.thread]
    sizes = f"{flange.part.slabs[1].outline.diameter:g} h7, .* {len(holes)}× {holes[0].thread} on Ø{2 * abs(holes[0].centre):g}"
    assert re.search(f"Output flange, item {layout.items[flange.part.name]}: spigot Ø{sizes}", text_of(found))
    soles = [each.heights[0] for each in layout.instances if each.part.name == "base_pillar"] or [base.heights[0]]
    height = flange.place.height(flange.part.slabs[0].top) - soles[0]
    [sheet] = [sheet for sheet in found.values() if "above" in sheet.views]
    assert f"{round(height, 1):g}" in sheet.words


@pytest.mark.slow
def test_a_gearmotor_is_neither_hatched_nor_given_balls(drawn):
    sheet, layout = drawn("bought")["assembly"], design_of("bought").layout
    section = sheet.views["section_1"]
    assert layout.items["gearmotor"] not in {
        each.get_xdata("LINKCAD")[0].value for each in section if each.dxftype() == "HATCH"
    }
    bearings = sum(each.role.endswith("/bearing") for each in layout.instances)
    assert sum(each.dxftype() == "CIRCLE" and each.dxf.layer == "OUTLINE" for each in section) == 2 * bearings


@pytest.mark.slow
def test_a_tool_face_has_its_holes_in_the_technical_data(drawn):
    assert re.search(r"4× M(\d) on a square of \d+ mm, and 2× Ø\1 H7", text_of(drawn("bought cam")))
    assert not foreign_to_eskd(drawn("bought cam", style="eskd"))


@pytest.mark.slow
def test_the_spigot_of_an_eccentric_housing_has_its_fit(drawn):
    slabs = design_of("bought").layout.parts["cross_housing"].slabs
    [spigot] = [slab for slab in slabs if slab.fit]
    assert f"Ø{spigot.outline.diameter:g} H7/{spigot.fit}" in drawn("bought")["assembly"].words


def test_the_title_block_and_the_bill_count_the_gearmotor_and_the_sheet_says_so(built):
    build = built(template_paths()["geneva"])
    design, words = build.design, SheetFile(build.directory / "drawings/assembly.dxf").words
    whole = sum(int(row["quantity"]) * float(row["mass"]) for row in rows(build.directory / "bom.csv"))
    assert whole == pytest.approx(design["total_mass"] + design["gearmotor_mass"], rel=1e-3)
    assert f"{whole:.3g}" in words
    assert f"includes the gearmotor's {design['gearmotor_mass']:g} kg" in " ".join(words)
