import io
import math
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from scipy.ndimage import binary_dilation

import linkcad
from linkcad.starters import template_paths
from tests.support.designs import solve_template
from tests.support.programs import FreeCad, program
from tests.support.reading import DATA, example
from tests.support.sheets import SheetFile


@pytest.fixture(scope="module")
def seen(freecad):
    return freecad.run("edits.py", SPEC=example("geneva"))


@pytest.mark.slow
def test_an_edit_gives_new_parts_that_keep_their_names_and_references(seen):
    before, after = seen["created"], seen["edited"]
    design = linkcad.solve(linkcad.load(example("geneva"), {"slots": 4, "center_distance": 200}))
    assert before["volume"] == pytest.approx(linkcad.solve(example("geneva")).solid("cross").Volume())
    assert after["volume"] == pytest.approx(design.solid("cross").Volume())
    assert after["name"] == before["name"] == ["cross", "My cross"]
    assert after["user"] == pytest.approx(after["volume"])
    assert (before["box"], after["box"]) == pytest.approx((60, 141.42136))
    assert after["parts"] == sorted(["(parameters)", *(instance.name for instance in design.layout.instances)])
    assert (after["status"], after["touched"], after["pin_diameter"]) == ("OK", [], design["pin_diameter"])
    assert seen["kept"] == ""  # The bearing has another size, and is the same object.
    assert seen["modules"] == []


@pytest.mark.slow
def test_the_angle_turns_the_mechanism(seen):
    assert seen["edited"]["pin"] == pytest.approx([141.42136, 0], abs=1e-4)
    assert seen["turned"]["pin"] == pytest.approx([0, 141.42136], abs=1e-4)


@pytest.mark.slow
def test_a_refusal_shows_its_message_and_keeps_the_shapes(seen):
    assert "slots = 2: it must be at least 3" in seen["refused"]["status"]
    assert "Invalid" in seen["refused"]["state"]
    assert seen["refused"]["volume"] == seen["turned"]["volume"]
    assert (seen["mended"]["status"], seen["mended"]["pin_diameter"]) == ("OK", 22)
    assert seen["automatic"]["pin_diameter"] == seen["edited"]["pin_diameter"] != 22
    assert "absent.toml" in seen["bad file"][0]
    assert seen["bad file"][1] == 0


@pytest.mark.slow
def test_export_save_and_reopen(seen, freecad):
    assert "drawings/cross.dxf" in seen["drawings"]
    assert (freecad.home / "drawings out/drawings.pdf").read_bytes().startswith(b"%PDF")
    assert seen["reopened"]["volume"] == pytest.approx(seen["automatic"]["volume"])
    assert seen["edited again"]["user"] == pytest.approx(seen["edited again"]["volume"])
    assert seen["edited again"]["box"] == pytest.approx(100)
    assert seen["second"] == ["base (Mechanism001)", 12]


@pytest.mark.slow
def test_the_document_opens_with_its_shapes_where_linkcad_is_not_installed(seen, freecad, tmp_path):
    before, after = FreeCad(tmp_path, freecad.version).run(
        "reopens.py", DOCUMENT=freecad.home / "saved.FCStd", KEY="slots"
    )
    assert after == pytest.approx(before, rel=1e-12)
    assert before["My cross"] == pytest.approx(seen["automatic"]["volume"])


@pytest.mark.slow
def test_one_linkcad_serves_all_edits_and_pages_are_saved_in_the_document(seen):
    assert seen["one process"]
    assert re.search(r'width="\d+mm" height="\d+mm"', seen["page"][0]) and seen["page"][1]
    assert seen["pages left"] == []


@pytest.mark.slow
@pytest.mark.parametrize("saved_without_it", [False, True])
def test_a_document_of_format_1_still_recomputes(freecad, tmp_path, saved_without_it):
    document = shutil.copy(DATA / "format-1/sprocket.FCStd", tmp_path)
    if saved_without_it:
        FreeCad(tmp_path, freecad.version).run("reopens.py", DOCUMENT=document, KEY="teeth", SAVE=1)
        assert b"linkcad_workbench" not in zipfile.ZipFile(document).read("Document.xml")
    before, after = freecad.run("reopens.py", DOCUMENT=document, KEY="teeth")
    for volumes, teeth in ((before, 17), (after, 12)):
        assert volumes["sprocket"] == pytest.approx(
            linkcad.solve(linkcad.load(example("sprocket"), {"teeth": teeth})).solid("sprocket").Volume(), rel=1e-4
        )


@pytest.mark.slow
def test_a_document_of_release_314994b_keeps_its_edit_and_recomputes(freecad, tmp_path):
    """Its template has another number of slots than the 5 that were set in the document."""
    stored = DATA / "format-1/314994b"
    document, spec = shutil.copy(stored / "geneva-printed.FCStd", tmp_path), stored / "specs/geneva-printed.toml"
    before, after = freecad.run("reopens.py", DOCUMENT=document, KEY="slots")
    assert linkcad.load(spec).slots != 5
    for volumes, slots in ((before, 5), (after, 12)):
        design = linkcad.solve(linkcad.load(spec, {"slots": slots}))
        assert volumes == pytest.approx({name: design.solid(name).Volume() for name in design.parts}, rel=1e-4)


@pytest.fixture(scope="module")
def sheet(built):
    return built(example("geneva"), "drawings,tables").directory / "drawings/cross.dxf"


@pytest.fixture(scope="module")
def turned(freecad, sheet):
    return freecad.run("turns.py", SHEET=sheet)


@pytest.mark.slow
def test_the_workbench_turns_a_conveyor_by_itself_as_linkcad_would(turned):
    found = turned["conveyor-three-position"]
    for each in solve_template("conveyor-three-position").layout.at(math.radians(100.5)):
        point = complex(each.place.points(10 + 5j))
        assert found["places"][each.name] == pytest.approx([point.real, point.imag, each.place.z], abs=0.02), each.name
        if each.part.name == "chain":
            left, bottom, right, top = each.part.blank.polygon.bounds
            assert found["chains"][each.name] == pytest.approx(
                [left, bottom, each.heights[0], right, top, each.heights[1]], abs=0.5
            )
    assert len(found["chains"]) == 2
    assert "the input only rocks" in turned["fourbar-function"]["status"]


@pytest.mark.slow
def test_an_imported_sheet_has_no_false_dimension(turned, sheet):
    printed = [each.number for each in SheetFile(sheet).dimensions if each.kind == "linear"]
    assert sorted(turned["dimensions"]) == pytest.approx(sorted(printed), abs=0.051)


@pytest.mark.slow
def test_freecad_reads_the_package_file(turned):
    assert turned["package"] == ["linkcad", linkcad.__version__, "LinkcadWorkbench"]


@pytest.fixture(scope="module")
def window(freecad):
    return freecad.run("window.py", window=True)


@pytest.mark.slow
def test_the_commands_work_in_the_window(window):
    assert window["status"] == "OK" and window["export"]
    assert {"cross", "driver", "base"} <= set(window["shown"])


@pytest.mark.slow
def test_angle_and_animate_move_the_parts_without_linkcad(window):
    at_40 = 60 * math.cos(math.radians(40)), 60 * math.sin(math.radians(40))
    assert window["turned at once"] == window["stopped"] == pytest.approx(at_40)
    assert math.dist(window["playing"], at_40) > 5 and math.hypot(*window["playing"]) == pytest.approx(60, abs=1e-3)
    assert window["requests to turn"] == []


@pytest.mark.slow
def test_advice_is_applied_and_a_recompute_can_be_cancelled(window):
    advised = float(re.search(r"Try: slot_bottom_radius = ([\d.]+) mm", window["offer"])[1])
    assert window["mended"] == ["OK", advised, ["Up-to-date"]]
    assert re.match("Solving|Making|Drawing", window["progress"])
    assert window["cancelled"] == ["Cancelled. The parts are as they were.", 0]


@pytest.mark.slow
def test_sheets_are_pages_of_true_size_that_follow_a_recompute(window, freecad):
    assert {"assembly", "cross", "driver_shaft"} < set(window["pages"])
    assert (window["page size"], window["open pages"], window["marked"]) == ([594, 420], 2, [])
    # The page, on the screen: it has ink, and eight slots do not look as six do.
    six, eight = (
        np.asarray(Image.open(freecad.home / f"cross_{n}.png").convert("L"))[200:600, 700:1100] for n in (6, 8)
    )
    assert 0.01 < (six < 200).mean() < 0.2 and ((six < 200) != (eight < 200)).mean() > 0.01


@pytest.mark.slow
def test_parts_that_left_the_design_come_back_with_it(window):
    """The advice on the slots' length made the design give up its flange units and its locking bush for a while."""
    assert sorted(window["roles"]) == sorted(each.role for each in solve_template("geneva", slots=8).layout.instances)


@pytest.mark.slow
def test_segments_are_edited_in_a_table_with_a_plot(window):
    assert window["open cam"][0] is False and "the lifts to -8 mm" in window["open cam"][1]
    _, lift, speed, _ = np.array(window["plot"]).T
    assert (lift.max(), speed.max()) == pytest.approx((12, 2 * 12 / math.radians(120)))
    assert window["stroke"] == 12


@pytest.mark.slow
def test_a_segment_takes_the_rest_of_the_turn_and_the_editor_is_one_step_of_undo(window):
    assert window["angles"][-1] == "rest"
    assert window["segments"][-1]["angle"] == window["angles before"][-1] - 10
    assert [float(str(each).replace(",", ".")) for each in window["skews"]] == [0.4]
    assert (window["undo"], window["angles undone"]) == (["Edit segments", "New mechanism"], window["angles before"])


@pytest.mark.slow
def test_the_toolbar_has_icons_and_stays_when_a_sheet_opens(window):
    assert (window["toolbar"], window["view"]) == ([True, "LinkcadWorkbench"], "MechanismView")
    assert len(window["icons"]) == 7 and all(window["icons"].values())


@pytest.mark.slow
def test_the_templates_are_listed_with_their_descriptions(window):
    assert list(window["templates"]) == list(template_paths())
    assert window["templates"]["geneva"] == "Classical Geneva drive"


def greys(pdf, page):
    """The grey levels of a page, at five pixels to the millimetre, without the line along the paper's edge."""
    command = [program("pdftoppm"), "-gray", "-r", "127", "-f", str(page), "-l", str(page), pdf]
    picture = Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))
    return np.asarray(picture, dtype=int)[10:-10, 10:-10]


@pytest.mark.slow
def test_a_page_exported_by_techdraw_looks_like_that_of_drawings_pdf(window, freecad):
    own = freecad.home / "own/drawings.pdf"
    [page] = [n for n, each in enumerate(PdfReader(own).pages, 1) if "Slots and locking arcs" in each.extract_text()]
    exported, expected = greys(freecad.home / "exported.pdf", 1), greys(own, page)
    assert exported.shape == pytest.approx(expected.shape, abs=2)
    rows, columns = np.minimum(exported.shape, expected.shape)
    exported, expected = exported[:rows, :columns], expected[:rows, :columns]
    # A thin line that falls between two rows of pixels is only grey.
    for one, other in ((exported, expected), (expected, exported)):
        assert ((one < 128) & ~binary_dilation(other < 200, np.ones((5, 5)))).sum() < 0.01 * (one < 128).sum()
    assert (255 - exported).sum() == pytest.approx((255 - expected).sum(), rel=0.2)


def test_install_leaves_a_foreign_folder_alone(command, tmp_path):
    (tmp_path / "linkcad").mkdir()
    (tmp_path / "linkcad/Init.py").write_text("mine")
    assert command("freecad", "install", "--directory", tmp_path)[0] == 2
    assert (tmp_path / "linkcad/Init.py").read_text() == "mine"
