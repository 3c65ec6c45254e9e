import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pypdf
import pytest

import linkcad
from tests.support.limits import assert_every_gap_is_found, limits_in, printed_limits
from tests.support.reading import example, rows
from tests.support.rebuilding import assert_rebuilt
from tests.support.sheets import SheetFile


@pytest.fixture(scope="module")
def geneva(built):
    return built(example("geneva"), "drawings,tables").directory


def test_a_sheet_has_what_the_machinist_needs(geneva):
    sheet = SheetFile(geneva / "drawings/cross.dxf")
    sizes = [each.text for each in sheet.dimensions]
    for text in ("Ø17 H7 (+0.018/0)", "5 JS9 (±0.015)", "19.3 (+0.1/0)", "6× 120 ±0.03", "6× 12.05 H8 (+0.027/0)"):
        assert text in sizes
    for text in ("Ra 0.8", "C45", "60° ±0.02°", "1. Order the material in the condition +N."):
        assert text in sheet.words
    [pitch] = [row for row in rows(geneva / "tolerances.csv") if row["dimension"] == "slot pitch"]
    assert pitch["tolerance"] == "0.02"
    assert any("45...50 HRC" in word for word in sheet.words)
    assert any("ISO 2768" in word for word in sheet.words)
    assert len(sheet.document.modelspace().query("HATCH")) == 1
    assert sheet.document.header["$EXTMIN"] == (0, 0, 0)
    assert np.array(sheet.document.header["$EXTMAX"][:2]) * sheet.scale == pytest.approx(sheet.paper)
    assert (sheet.document.header["$INSUNITS"], sheet.document.header["$MEASUREMENT"]) == (4, 1)
    # The outline on the sheet is at its true size: it reaches as far as the formula says.
    outline = max(sheet.document.modelspace().query('LWPOLYLINE[layer=="OUTLINE"]'), key=len)
    points = np.array(outline.get_points("xy")) @ [1, 1j]
    assert np.abs(points - points.mean()).max() == pytest.approx(np.hypot(120 * np.cos(np.pi / 6), 6.025), abs=1e-4)


def test_the_written_fits_follow_from_the_written_sheets(geneva):
    fits = rows(geneva / "fits.csv")
    limits = {path.stem: printed_limits(SheetFile(path)) for path in (geneva / "drawings").glob("*.dxf")}
    assert list(fits[0]) == ["name", "least", "nominal", "greatest", "needed", "terms"]
    assert {"gap of the lock", "hand-over to the lock"} < {fit["name"] for fit in fits}
    assert_every_gap_is_found(fits, limits)
    # With a wider tolerance on one sheet, the same sum no longer comes out.
    limits["cross"] = {(size, 2 * upper, 2 * lower) for size, upper, lower in limits["cross"]}
    with pytest.raises(AssertionError, match="gap of the lock"):
        assert_every_gap_is_found(fits, limits)


@pytest.mark.parametrize("part", ["cross", "driver_housing", "driver_shaft", "base"])
def test_no_part_is_rebuilt_with_a_dimension_more_or_less(built, geneva, part):
    sheet = SheetFile(geneva / f"drawings/{part}.dxf")
    made, whole = built(example("geneva"), "drawings,tables").design.layout.parts[part], sheet.dimensions
    assert_rebuilt(sheet, made)
    needed = [each for each in whole if each.sign in ("Ø", "M") or (each.view == "section" and not each.reference)]
    needed += [each for each in whole if each.boxed or (made.turned and each.view == "main" and "±" in each.text)]
    assert len(needed) > 3
    for each in needed:
        for sheet.dimensions, fault in (([d for d in whole if d is not each], "missing"), ([*whole, each], "twice")):
            with pytest.raises(AssertionError, match=fault):
                assert_rebuilt(sheet, made)


def test_frames_have_their_datums_and_the_values_of_the_budget(geneva):
    shaft, housing, cross = (
        SheetFile(geneva / f"drawings/{name}.dxf") for name in ("cross_shaft", "driver_housing", "cross")
    )
    assert (set(shaft.frames("RUN_OUT")), set(shaft.frames("SYMMETRY"))) == ({0.02}, {0.04})
    assert (housing.frames("RUN_OUT"), housing.frames("POSITION")) == ([0.02] * 2, [0.2])
    assert (cross.frames("PROFILE"), cross.frames("SYMMETRY")) == ([], [0.04] * 2)  # the keyway, and the slots
    for sheet in (shaft, housing, cross):
        cells = (
            each.dxf.text for each in sheet.texts if each.dxf.layer in ("RUN_OUT", "POSITION", "SYMMETRY", "PROFILE")
        )
        letters = [each.dxf.text for each in sheet.texts if each.dxf.layer == "DATUM"]
        assert sorted(letters) == sorted(set(re.findall("[A-Z]", "".join(cells))))
    # The axis of a shaft is that of its two bearing seats.
    datums = [each.text for each in shaft.dimensions if each.block.query('TEXT[layer=="DATUM"]')]
    assert len(datums) == 2 and all(" k6 " in text for text in datums)
    assert {"groove_1", "key_seat_1"} < set(shaft.views)
    assert any(re.fullmatch(r"2× [\d.]+×45°", word) for word in shaft.words)


def test_the_inspection_lists_are_numbered_as_the_sheets(geneva):
    book = openpyxl.load_workbook(geneva / "bills.xlsx")
    assert dict(book["design"].values)["name"] == book.properties.title == "geneva"
    for row in (row for row in rows(geneva / "bom.csv") if row["material"]):
        sheet, listed = SheetFile(geneva / f"drawings/{row['part']}.dxf"), list(book[row["part"]].values)
        assert listed[2][1] in sheet.words and listed[4][-1] == "Measured"
        limits = {number: (nominal, lower, upper) for number, _, _, _, nominal, lower, upper, _, _ in listed[5:]}
        assert sorted(int(each.dxf.text) for each in sheet.texts if each.dxf.layer == "INSPECTION") == list(limits)
        for each in sheet.dimensions:
            numbers = (int(text.dxf.text) for text in each.block.query('TEXT[layer=="INSPECTION"]'))
            for (size, upper, lower), number in zip(limits_in(each.text, None), numbers, strict=False):
                assert limits[number] == pytest.approx((size, size + lower, size + upper))
            assert any(limits_in(each.text, None)) <= bool(each.block.query('TEXT[layer=="INSPECTION"]'))


def test_each_sheet_is_an_svg_of_true_size_too(geneva):
    for path in (geneva / "drawings").glob("*.dxf"):
        sheet, svg = SheetFile(path), ElementTree.parse(path.with_suffix(".svg")).getroot()
        assert (svg.get("width"), svg.get("height")) == tuple(f"{side:g}mm" for side in sheet.paper)
        assert svg.get("viewBox") == "0 0 {:g} {:g}".format(*sheet.paper)
        texts = {(each.text, float(each.get("x")), float(each.get("y"))) for each in svg.iterfind("{*}text")}
        assert sorted(text for text, _, _ in texts) == sorted(sheet.words)
        for word in sheet.texts[::7]:
            x, y = word.dxf.insert.vec2 * sheet.scale
            assert any(abs(complex(x - left, sheet.paper[1] - y - top)) < 0.01 for _, left, top in texts)


@pytest.mark.parametrize(("projection", "side"), [("first", -1), ("third", 1)])
def test_the_projection_puts_the_view_from_above_under_or_over(tmp_path, projection, side):
    keys = {"scope": "parts", "drawing.scale": "1:1", "drawing.projection": projection}
    linkcad.build(linkcad.load(example("geneva"), keys), tmp_path, only="drawings")
    for name, main, above in (("cross", "main", "section"), ("assembly", "front", "section_1")):
        sheet = SheetFile(tmp_path / f"drawings/{name}.dxf")
        shift = sheet.origin(above) - sheet.origin(main)
        assert (shift.real, np.sign(shift.imag)) == (pytest.approx(0), side)


def test_the_pdf_is_vector_with_a_page_for_each_sheet(geneva):
    pages = pypdf.PdfReader(geneva / "drawings.pdf").pages
    assert len(pages) == len(list((geneva / "drawings").glob("*.dxf")))
    assert "Assembly drawing" in pages[0].extract_text()
    assert not any(page.images for page in pages)
    size = [float(side) * 25.4 / 72 for side in (pages[0].mediabox.width, pages[0].mediabox.height)]
    assert size == pytest.approx(SheetFile(geneva / "drawings/assembly.dxf").paper)


def test_the_cam_table_has_the_step_that_was_set(tmp_path):
    linkcad.build(linkcad.load(example("cam"), {"drawing.table_step": 15}), tmp_path, only="drawings")
    words = SheetFile(tmp_path / "drawings/cam.dxf").words
    table = {word: words[n + 1] for n, word in enumerate(words) if re.fullmatch(r"\d+°", word)}
    assert len(table) == 24
    assert [table[angle] for angle in ("0°", "30°", "60°", "150°")] == ["40.000", "41.817", "50.000", "60.000"]


@pytest.mark.parametrize("name", ["Звёздочка Ø20", r"50%%c \P \U+0041 ^J {\H9;$x^2$}"])
def test_title_block_fields_come_from_the_spec_and_stay_text(tmp_path, name):
    fields = {"owner": "ТОВ «Пакувальник»", "creator": "ВГК", "approver": "QA", "number": "ЛК-7", "date": "2026-03-01"}
    settings = {"style": "eskd", "language": "uk", "sheet": "a2", "scale": "2:1", "title": name, **fields}
    linkcad.build(linkcad.load(example("sprocket"), {"name": name, "drawing": settings}), tmp_path, only="drawings")
    sheet = SheetFile(tmp_path / "drawings/sprocket.dxf")
    assert (sheet.paper, sheet.scale) == ((594, 420), 2)
    printed = " ".join(
        word for page in pypdf.PdfReader(tmp_path / "drawings.pdf").pages for word in page.extract_text().split()
    )
    for text in (name, "ЛК-7.01", "ТОВ «Пакувальник»", "2026-03-01", "Ø20H7(", "+0,021", "96,19", "-0,25"):
        assert text in printed
    if name.isascii():
        written = (tmp_path / "drawings/sprocket.dxf").read_text("utf-8")
        assert r"50%%%%%%c \U+005CP \U+005CU+0041" in written
        assert r"^ J {\U+005CH9;$x^ 2$}" in written
    else:
        assert name in sheet.words


def test_the_temper_that_the_strength_needs_is_on_the_order(tmp_path):
    linkcad.build(linkcad.load(example("sprocket"), {"material": "41Cr4"}), tmp_path, only="drawings,tables")
    assert rows(tmp_path / "bom.csv")[0]["stock"].endswith(", +QT")
    assert any("+QT" in word for word in SheetFile(tmp_path / "drawings/sprocket.dxf").words)
