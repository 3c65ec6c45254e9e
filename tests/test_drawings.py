import re
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import openpyxl
import pypdf
import pytest
import shapely
from limits import assert_every_gap_is_found, general_tolerance, limits_in, printed_limits
from reading import example, rows, values
from rebuilding import assert_rebuilt
from sheets import SheetFile, point_of, traces
from sweeping import sampled

import linkcad
from linkcad.export.drawing.sheets import Office, part_names
from linkcad.export.drawing.to_dxf import sheet_document
from linkcad.standards.fits import deviations
from linkcad.starters import template_paths

LENGTHS = (
    "center_distance",
    "base_radius",
    "roller_diameter",
    "arm_length",
    "ground",
    "crank",
    "coupler",
    "rocker",
    "module",
)
# Chains come in fixed sizes, and some machines are too small for the smallest bearings at a third.
OTHER_SIZES = {
    "conveyor": [
        {"chain": "06B", "step": 66.675, "slat_pitch": 133.35, "bearings": "seated", "load_mass": 2},
        {"chain": "24B", "step": 381, "slat_pitch": 381, "run_length": 6000, "speed": 15},
    ],
    "conveyor-three-position": [
        {"chain": "06B", "step": 57.15, "ground": 171, "arm": 64},
        {"chain": "24B", "step": 381, "ground": 1140, "arm": 430},
    ],
    "sprocket": [{"chain": "05B", "teeth": 13, "bore": 8}, {"chain": "32B", "bore": 60}],
    "geneva-internal": [{"center_distance": 45}, {"center_distance": 270}],
    "geneva-cam": [{"center_distance": 75}, {"center_distance": 600, "speed": 20}],
    "geneva-balanced": [{"center_distance": 90, "inertia": 0.01}, {"center_distance": 600, "speed": 20, "inertia": 10}],
    "geneva-printed": [{"center_distance": 35, "pins": 2}, {"center_distance": 180, "internal": True}],
    "geneva-laser": [{"center_distance": 45}, {"center_distance": 240, "pins": 2}],
    "cam-groove": [{"arm_length": 55}, {"arm_length": 330}],
    "gear-lever": [{"module": 1, "inertia": 0}, {"module": 6}],
}


CHECKED = {}


def resized(name, factor):
    data = tomllib.loads(template_paths()[name].read_text("utf-8"))
    if factor == 1:
        return data
    if factor == "parts":
        return data | {"scope": "parts", "keyway": name.count("-") == 1 and "process" not in data}
    data = {key: value for key, value in data.items() if key not in ("rollers", "bushes")}
    if name in OTHER_SIZES:
        return data | OTHER_SIZES[name][factor > 1]
    data |= {key: round(data[key] * factor, 1) for key in LENGTHS if key in data}
    if "roller_diameter" in data:
        data["roller_diameter"] = max(6, data["roller_diameter"])
    if "coupler_point" in data:
        data["coupler_point"] = [factor * x for x in data["coupler_point"]]
    if "radius_vectors" in data:
        data["radius_vectors"] = [[angle, factor * radius] for angle, radius in data["radius_vectors"]]
    for key in (key for key in ("poses", "points", "pivot_region") if key in data):
        data[key] = [[factor * x, factor * y, *rest] for x, y, *rest in data[key]]
    for segment in data.get("segment", ()) if data.get("follower") != "swinging" else ():
        segment["lift"] = segment.get("lift", 0) * factor
    return data


def assert_dimensions_are_true(sheet, *, of_part):
    """The text is what the points measure on the true-size view, and it is as short as its tolerance allows."""
    seen = set()
    for each in sheet.dimensions:
        general = general_tolerance(each.number)
        _, upper, lower = next(limits_in(each.text.partition("× ")[2] or each.text, None), (0, general, -general))
        has_fit = re.search(r"\d [A-Za-z]+\d+ \(", each.text)
        slack = 0.0501 if not of_part else 0.00051 if each.boxed or has_fit else (upper - lower) / 7.9
        assert abs(each.number - each.measured) <= min(0.0501, slack), f"{sheet.name}: {each.text}"
        if upper - lower >= 0.05 and not (each.boxed or has_fit):
            assert round(each.number, 2) == each.number, f"{sheet.name}: {each.text}"
        assert each.number
        assert sheet.is_eskd or not re.search(r"\d 0/", each.text), (
            f"{sheet.name}: {each.text} reads ten times too large"
        )
        place = each.text, each.view, *each.ends
        assert place not in seen, f"{sheet.name}: {each.text} is given twice"
        seen.add(place)


def assert_nothing_points_at_the_wrong_surface(sheet, part):
    """A diameter drawn across a shaft lies on its own step, and a bore's datum touches no other edge."""
    edges = shapely.multilinestrings(traces([each for each in sheet.drawn if each.dxf.layer == "OUTLINE"], 0.05))
    for each in sheet.dimensions:
        if each.kind == "linear" and each.sign == "Ø" and part.turned and abs(each.along.real) < 1e-6:
            z = (point_of(each.entity, "defpoint") - sheet.origin(each.view)).real
            on = [slab.outline.diameter for slab in part.slabs if slab.bottom < z < slab.top]
            assert on in ([], [pytest.approx(each.number, abs=0.01)]), f"{sheet.name}: {each.text}"
        elif each.kind == "diameter" and (triangles := list(each.block.query("SOLID"))[1:]):
            assert not shapely.intersects(traces(triangles, 0.05), edges).any(), f"{sheet.name}: {each.text}"


def assert_no_english(sheet, design):
    """Names of files, the design's own name and the letters of standards may stay."""
    words = " ".join(sheet.words).replace(design.spec.title, "")
    english = re.findall(r"[A-Za-z][a-z]{3,}", re.sub(r"\S+\.(dxf|stl|csv)", "", words))
    assert not english, f"{sheet.name}: {english}"


def read_back(sheet, path):
    sheet_document(sheet).saveas(path)
    return SheetFile(path)


FACTORS = 1, 0.37, 3, "parts"
# Each of these has the parts of another template. benchmarks/sweeps.py draws them at the other sizes too.
VARIANTS = (
    "cam-flat",
    "cam-table",
    "conveyor-three-position",
    "fourbar-family",
    "fourbar-function",
    "fourbar-path",
    "fourbar-poses",
    "fourbar-time-ratio",
    "geneva-balanced",
)


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        sampled(name, factor, in_sweep=name in VARIANTS and factor != 1)
        for name in template_paths()
        for factor in FACTORS
    ],
)
def test_every_sheet_is_legible_true_and_whole(tmp_path, name, factor):
    style = {
        1: {},
        0.37: {"style": "eskd"},
        3: {"style": "eskd", "language": "uk", "projection": "third"},
        "parts": {"language": "ru"},
    }[factor]
    design = linkcad.solve(resized(name, factor) | {"drawing": style})
    layout, office, names = design.layout, Office(design.spec), part_names(design.spec, design.layout)
    documents = office.assembly_sheets(layout, design.solution)
    documents |= office.specification_sheets(layout, design.solution, dict.fromkeys([*names, "assembly"], "A3"))
    # Many templates share a shaft or a housing, and its sheet then differs only in the title block.
    documents |= {
        part: office.part_sheet(layout.parts[part], 1) for part in names if (layout.parts[part], factor) not in CHECKED
    }
    for title, document in documents.items():
        sheet, part = read_back(document, tmp_path / f"{title}.dxf"), layout.parts.get(title)
        sheet.assert_legible()
        assert_dimensions_are_true(sheet, of_part=bool(part))
        if style:
            assert_no_english(sheet, design)
        if part:
            assert_rebuilt(sheet, part)
            assert_nothing_points_at_the_wrong_surface(sheet, part)
            CHECKED[part, factor] = printed_limits(sheet)
    [fits] = [table for table in design.solution.tables if table.name == "fits"]
    limits = {name: CHECKED[layout.parts[first], factor] for name, first in layout.originals.items() if first in names}
    assert_every_gap_is_found([dict(zip(fits.headings, row, strict=True)) for row in fits.rows], limits)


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
    assert (housing.frames("RUN_OUT"), housing.frames("POSITION"), cross.frames("PROFILE")) == (
        [0.02] * 2,
        [0.06],
        [0.04],
    )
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
    linkcad.build(linkcad.load(example("sprocket"), {"drawing.projection": projection}), tmp_path, only="drawings")
    for name, main, above in (("sprocket", "main", "section"), ("assembly", "front", "above")):
        sheet = SheetFile(tmp_path / f"drawings/{name}.dxf")
        shift = sheet.origin(above) - sheet.origin(main)
        assert (shift.real, np.sign(shift.imag)) == (pytest.approx(0), side)


def test_a_font_is_used_and_the_usual_one_has_the_signs_that_it_lacks(tmp_path):
    font = Path(matplotlib.get_data_path(), "fonts/ttf/cmr10.ttf")
    linkcad.build(linkcad.load(example("sprocket"), {"drawing.font": str(font)}), tmp_path, only="drawings")
    svg = ElementTree.parse(tmp_path / "drawings/sprocket.svg")
    families = {each.text: each.get("font-family").partition(",")[0] for each in svg.iterfind("{*}text")}
    assert (families["Sprocket"], families["Ø"]) == ("cmr10", "DejaVu Sans")
    page = pypdf.PdfReader(tmp_path / "drawings.pdf").pages[-1]
    embedded = {each.get_object()["/BaseFont"].partition("+")[2] for each in page["/Resources"]["/Font"].values()}
    assert embedded == {"Cmr10", "DejaVuSans"}
    assert "cmr10.ttf" in (tmp_path / "drawings/sprocket.dxf").read_text("utf-8")


@pytest.mark.parametrize(("font", "cause"), [("DejaVu Snas", "nearest is 'dejavu sans'"), ("no.ttf", "cannot be read")])
def test_a_font_that_is_not_there_is_refused(tmp_path, font, cause):
    with pytest.raises(linkcad.SpecError, match=cause):
        linkcad.build(linkcad.load(example("sprocket"), {"drawing.font": font}), tmp_path / "out", only="drawings")
    assert not (tmp_path / "out").exists()


def test_the_pdf_is_vector_with_a_page_for_each_sheet(geneva):
    pages = pypdf.PdfReader(geneva / "drawings.pdf").pages
    assert len(pages) == len(list((geneva / "drawings").glob("*.dxf")))
    assert "Assembly drawing" in pages[0].extract_text()
    assert not any(page.images for page in pages)
    size = [float(side) * 25.4 / 72 for side in (pages[0].mediabox.width, pages[0].mediabox.height)]
    assert size == pytest.approx(SheetFile(geneva / "drawings/assembly.dxf").paper)


def test_the_workbook_has_numbers_as_numbers(geneva):
    book = openpyxl.load_workbook(geneva / "bills.xlsx")
    stored = {row[0]: row[2] for row in book["parameters"].iter_rows(min_row=2, values_only=True)}
    assert stored == {name: pytest.approx(v) if isinstance(v, float) else v for name, v in values(geneva).items()}
    assert [row[2] for row in book["bom"].iter_rows(min_row=2, values_only=True)] == [
        int(row["quantity"]) for row in rows(geneva / "bom.csv")
    ]


def test_the_cam_table_has_the_step_that_was_set(tmp_path):
    linkcad.build(linkcad.load(example("cam"), {"drawing.table_step": 15}), tmp_path, only="drawings")
    words = SheetFile(tmp_path / "drawings/cam.dxf").words
    table = {word: words[n + 1] for n, word in enumerate(words) if re.fullmatch(r"\d+°", word)}
    assert len(table) == 24
    assert [table[angle] for angle in ("0°", "30°", "60°", "150°")] == ["40.000", "41.817", "50.000", "60.000"]


@pytest.mark.parametrize("name", ["Звёздочка Ø20", r"50%%c \P \U+0041 ^J {\H9;$x^2$}"])
def test_title_block_fields_come_from_the_spec_and_stay_text(tmp_path, name):
    fields = {"owner": "ТОВ «Пакувальник»", "creator": "ВГК", "approver": "QA", "number": "ЛК-7", "date": "2026-03-01"}
    settings = {"style": "eskd", "language": "uk", "sheet": "a2", "scale": "2:1", **fields}
    linkcad.build(linkcad.load(example("sprocket"), {"name": name, "drawing": settings}), tmp_path, only="drawings")
    sheet = SheetFile(tmp_path / "drawings/sprocket.dxf")
    assert (sheet.paper, sheet.scale) == ((594, 420), 2)
    printed = " ".join(
        word for page in pypdf.PdfReader(tmp_path / "drawings.pdf").pages for word in page.extract_text().split()
    )
    for text in (name, "ЛК-7.01", "ТОВ «Пакувальник»", "2026-03-01", "Зірочка", "Ø20H7(", "+0,021", "96,19", "-0,25"):
        assert text in printed
    if name.isascii():
        written = (tmp_path / "drawings/assembly.dxf").read_text("utf-8")
        assert r"50%%%%%%c \U+005CP \U+005CU+0041" in written
        assert r"^ J {\U+005CH9;$x^ 2$}" in written
    else:
        assert name in SheetFile(tmp_path / "drawings/assembly.dxf").words


def test_a_sheet_that_cannot_fit_is_refused_with_one_that_does(tmp_path):
    with pytest.raises(linkcad.SpecError, match=r'does not fit on A4 at 10:1. Set sheets.assembly = "A\d"'):
        linkcad.build(
            linkcad.load(example("sprocket"), {"drawing": {"sheet": "A4", "scale": "10:1"}}),
            tmp_path / "out",
            only="drawings",
        )
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("size", "fit", "microns"),
    [
        (3, "H7", (10, 0)),
        (18, "H8", (27, 0)),
        (6, "JS9", (15, -15)),
        (18.1, "h6", (0, -13)),
        (40, "f7", (-25, -50)),
        (20, "k6", (15, 2)),
        (100, "p6", (59, 37)),
        (200, "k6", (33, 4)),
    ],
)
def test_fits(size, fit, microns):
    assert deviations(size, fit) == pytest.approx([limit / 1000 for limit in microns])


def test_the_temper_that_the_strength_needs_is_on_the_order(tmp_path):
    linkcad.build(linkcad.load(example("sprocket"), {"material": "41Cr4"}), tmp_path, only="drawings,tables")
    assert rows(tmp_path / "bom.csv")[0]["stock"].endswith(", +QT")
    assert any("+QT" in word for word in SheetFile(tmp_path / "drawings/sprocket.dxf").words)
