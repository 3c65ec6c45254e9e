"""Rules that every part's sheet keeps, read back from its DXF file."""

import re

import pytest
import shapely

import linkcad
from linkcad.export.drawing.annotate.notation import Counted, angle_text, angle_tolerance, count_prefix
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.export.drawing.sheets import SheetBuilder
from linkcad.standards.fasteners import tap_drill
from linkcad.standards.threads import Thread
from linkcad.starters import template_paths
from tests.support.designs import solve_template
from tests.support.reading import example
from tests.support.sheets import SheetFile, point_of, traces

ESKD = {"drawing.style": "eskd"}


def sheet_of(folder, name, part, overrides=None):
    design = linkcad.solve(linkcad.load(example(name), overrides))
    office = SheetBuilder(design.spec)
    sheet_document(office.framed(office.part_sheet(design.layout.parts[part], 1))).saveas(folder / f"{part}.dxf")
    return SheetFile(folder / f"{part}.dxf")


def test_a_definition_point_off_its_extension_line_is_caught(tmp_path):
    sheet = sheet_of(tmp_path, "geneva", "cross")
    sheet.assert_definition_points()
    [width] = [each for each in sheet.dimensions if " H8 " in each.text]
    # Both points lie at the mouth of the slot beside the dimension line, so no program redraws it through the hub.
    on_line = point_of(width.entity, "defpoint") - sheet.origin("main")
    assert [end.real for end in width.ends] == pytest.approx([-103.923] * 2, abs=1e-3) and on_line.real < -104
    width.entity.dxf.defpoint2 += (180, 0, 0)
    with pytest.raises(AssertionError, match="definition point"):
        sheet.assert_definition_points()


def test_a_set_screw_is_drawn_as_a_thread_that_ends_in_the_keyway(tmp_path):
    sheet = sheet_of(tmp_path, "sprocket", "sprocket", {"set_screws": 1})
    [thread] = [each for each in sheet.dimensions if each.sign == "M"]
    assert thread.text == "M6-6H"
    axis, origin = sum(thread.ends).imag / 2, sheet.origin("section")

    def extent(layer, offset):
        """From where to where lines run beside the thread's axis."""
        lines = traces([each for each in sheet.drawn if each.dxf.layer == layer], 0.01)
        y = origin.imag + axis + offset
        pieces = shapely.get_parts(
            shapely.intersection(lines, shapely.box(origin.real, y - 0.01, origin.real + 30, y + 0.01))
        )
        return shapely.total_bounds(pieces[shapely.length(pieces) > 0.1])[::2] - origin.real

    # The keyway's floor is at 10 + 2.8, and the hub is Ø36. M6 is drilled Ø5.
    for layer, offset in (("THIN", 3), ("THIN", -3), ("OUTLINE", 2.5), ("OUTLINE", -2.5)):
        assert extent(layer, offset) == pytest.approx((12.8, 18), abs=0.01)


def test_a_sprocket_s_roots_have_one_size_tolerance_and_a_run_out(tmp_path):
    sheet = sheet_of(tmp_path, "sprocket", "sprocket")
    assert (sheet.frames("PROFILE"), sheet.frames("RUN_OUT")) == ([], [0.15])
    assert [word for word in sheet.words if "-0.25" in word] == ["96.19 (0/-0.25)"]


def test_a_ring_s_teeth_have_a_datum_and_a_check_size_within_their_profile(tmp_path):
    sheet = sheet_of(tmp_path, "gear-lever", "ring")
    assert [each.dxf.text for each in sheet.texts if each.dxf.layer == "PROFILE"] == ["0.04", "A"]
    assert [each.dxf.text for each in sheet.texts if each.dxf.layer == "DATUM"] == ["A"]
    [bore] = [each for each in sheet.dimensions if each.block.query('TEXT[layer=="DATUM"]')]
    assert " H7 " in bore.text and sum(bore.ends) == pytest.approx(0, abs=1e-3)
    assert any(re.fullmatch(r"187\.\d+ ±0\.13", word) for word in sheet.words)


def test_eskd_counts_in_words_and_gives_angles_in_minutes(tmp_path):
    sheet = sheet_of(tmp_path, "geneva", "cross", ESKD)
    sheet.assert_notation()
    assert {"30°±1′12″", "60°±1′12″"} < set(sheet.words)
    assert [word.split()[:2] for word in sheet.words if "H8" in word] == [["6", "пазов"]]
    for wrong in ("6× R47", "101,5°", "M8"):
        sheet.words[-1] = wrong
        with pytest.raises(AssertionError, match=wrong):
            sheet.assert_notation()


def test_the_forms_of_counts_and_angles():
    russian, ukrainian, iso = Wording("ru", True), Wording("uk", True), Wording()
    counts = [count_prefix(count, Counted.SLOTS, russian) for count in (3, 5, 12, 21, 24)]
    assert counts == ["3 паза ", "5 пазов ", "12 пазов ", "21 паз ", "24 паза "]
    assert (count_prefix(2, Counted.CHAMFERS, ukrainian), count_prefix(2, Counted.SLOTS, iso)) == ("2 фаски ", "2× ")
    assert [angle_text(360 / 7, russian, places) for places in (2, 3)] == ["51°26′", "51°25′43″"]
    assert (angle_text(360 / 7, iso, 2), angle_tolerance((0.2, -0.2), russian)) == ("51.43°", ["±12′"])


def test_bearing_seats_from_opposite_faces_are_tied_to_each_other(tmp_path):
    def notes(part):
        return [word for word in sheet_of(tmp_path, "gear-lever", part).words if "run true to each other" in word]

    assert (len(notes("carrier")), notes("pin_arm")) == (1, [])


def test_a_flange_s_threads_end_with_their_material_and_its_bore_runs_true_to_its_spigot(tmp_path):
    sheet = sheet_of(tmp_path, "geneva", "output_flange", {"output": "flange"})
    [hatch] = sheet.document.modelspace().query("HATCH")
    material = shapely.union_all([shapely.Polygon([point[:2] for point in path.vertices]) for path in hatch.paths])
    threads = traces([each for each in sheet.views["section"] if each.dxf.layer == "THIN"], 0.01)
    assert len(threads) and shapely.dwithin(material, shapely.points(shapely.get_coordinates(threads)), 1e-3).all()
    assert sheet.frames("RUN_OUT") == [0.02]


def test_an_inch_set_screw_has_its_class_and_its_tap_drill(tmp_path):
    sheet = sheet_of(tmp_path, "sprocket", "sprocket", {"bore": "3/4 in", "set_screws": 1})
    assert "Ø7.94, 5/16-18 UN-2B" in sheet.words
    assert tap_drill(Thread("5/16-18", 7.9375)) == pytest.approx(0.257 * 25.4, abs=0.05)  # the drill of letter F


def template_sheet(folder, name, part, **overrides):
    design = solve_template(name, **overrides)
    office = SheetBuilder(design.spec)
    sheet_document(office.framed(office.part_sheet(design.layout.parts[part], 1))).saveas(folder / f"{part}.dxf")
    return SheetFile(folder / f"{part}.dxf")


def test_a_timing_mark_is_drawn_from_the_bore_to_the_edge(tmp_path):
    sheet, cam = template_sheet(tmp_path, "cam", "cam"), solve_template("cam").layout.parts["cam"]
    sheet.assert_legible()
    thin = traces([each for each in sheet.views["main"] if each in sheet.drawn and each.dxf.layer == "THIN"], 0.05)
    origin, edge = sheet.origin("main"), cam.blank.polygon.intersection(shapely.LineString([(0, 0), (999, 0)])).length
    mark = origin.real + cam.feature("bore").diameter / 2, origin.imag, origin.real + edge, origin.imag
    assert any(line.bounds == pytest.approx(mark, abs=0.05) for line in thin)
    assert "Timing mark" in sheet.words and "on both faces" in " ".join(sheet.words)


def test_a_square_block_has_its_fit_both_ways(tmp_path):
    sheet = template_sheet(tmp_path, "gear-lever", "block")
    sheet.assert_legible()
    assert sorted(abs(round(each.along.real)) for each in sheet.dimensions if " f8 " in each.text) == [0, 1]
    assert len(sheet.frames("SYMMETRY")) == 2


def test_key_seats_out_of_line_have_a_tolerance_and_the_timing_table_says_which_it_means(built):
    folder = built(template_paths()["gear-lever"]).directory / "drawings"
    shaft, assembly = (" ".join(SheetFile(folder / f"{name}.dxf").words) for name in ("input_shaft", "assembly"))
    assert "lie at 0°, 1.59°, each within ±0.11°" in shaft and "drawn turned into one line" in shaft
    assert "the table has the direction of 0°" in assembly


def test_a_spacer_that_locates_a_ring_runs_true_to_its_spigots(tmp_path):
    assert template_sheet(tmp_path, "gear-lever", "spacer").frames("RUN_OUT") == [0.02] * 3


def test_a_screwed_post_has_sizes_for_its_flats_and_its_undercut(tmp_path):
    words = " ".join(template_sheet(tmp_path, "gear-lever", "torque_post", inertia=0.05, size_for="rigid").words)
    assert "On Ø20" in words and "flats 17 h13 across and 12 long" in words and "to Ø7.7, 3.8 wide" in words


@pytest.mark.slow
def test_the_arc_of_an_angle_keeps_off_a_rim(tmp_path):
    """The rim of this turret lies one row of dimensions outside its studs."""
    sheet = template_sheet(tmp_path, "conveyor-indexer", "turret")
    rim = solve_template("conveyor-indexer").layout.parts["turret"].blank.diameter / 2
    arrows = [arrow for each in sheet.dimensions if each.kind == "angle" for arrow in each.block.query("SOLID")]
    radii = [abs(point_of(arrow, "vtx0") - sheet.origin("main")) for arrow in arrows]
    assert len(radii) == 6 and min(abs(radius - rim) for radius in radii) > 1
