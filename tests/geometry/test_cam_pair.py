"""Two cams that turn as one: their sheets, inspection lists and order of assembly agree with the figures."""

import re

import numpy as np
import openpyxl
import pytest

from linkcad.starters import template_paths
from tests.support.reading import rows
from tests.support.sheets import SheetFile
from tests.support.tiers import slow

PAIRS = {"indexer": ("cam_a", "cam_b"), "cam-conjugate": ("second_cam", "cam")}


@pytest.fixture(scope="module", params=["indexer", slow("cam-conjugate")])
def pair(request, built):
    """The build of a template, and the names of its lower and its upper cam."""
    return built(template_paths()[request.param]), PAIRS[request.param]


def figure_in(folder, pattern):
    """The one length in the order of assembly that stands for the # in a phrase."""
    steps = " ".join(row["instruction"] for row in rows(folder / "assembly_order.csv"))
    [found] = re.findall(pattern.replace("#", r"([\d.]+) mm"), steps)
    return float(found)


def sheet_of(folder, name):
    """A cam's written sheet, and the callout of its phasing hole."""
    sheet = SheetFile(folder / "drawings" / f"{name}.dxf")
    [hole] = (each for each in sheet.dimensions if each.text.startswith("Ø5 H7"))
    return sheet, hole


def on_layer(texts, layer):
    return [text.dxf.text for text in texts if text.dxf.layer == layer]


def test_each_profile_refers_to_the_bore_and_the_phasing_hole(pair):
    build, names = pair
    book = openpyxl.load_workbook(build.directory / "bills.xlsx")
    for name in names:
        sheet, hole = sheet_of(build.directory, name)
        assert "B" in [text.dxf.text for text in hole.block.query("TEXT")]
        assert on_layer(sheet.texts, "PROFILE") == ["0.04", "A", "B"]
        datums = {row[1]: row[2] for row in book[name].iter_rows(values_only=True)}
        assert (datums["Profile: Contour"], datums.pop("Position: Hole Ø5")) == ("A, B", "A")
        assert [each for feature, each in datums.items() if str(feature).startswith("Position")] == ["A, B"]


def test_the_pin_passes_through_both_holes_at_their_limits(pair):
    build, names = pair
    frames = (on_layer(sheet_of(build.directory, name)[1].block.query("TEXT"), "POSITION") for name in names)
    apart = sum(float(frame[0].lstrip("Ø")) / 2 for frame in frames) + figure_in(build.directory, "bores within #")
    assert 5 - apart - 0.05 < figure_in(build.directory, "a pin of #") <= 5 - apart


def test_the_chain_and_the_budget_count_the_phase_that_the_fitter_is_allowed(pair):
    build, names = pair
    folder = build.directory
    allowed = figure_in(folder, "midway, within #") + figure_in(folder, "bores within #")
    [chain] = (list(row.values()) for row in rows(folder / "fits.csv") if "preload of the rollers" in row.values())
    width, factor = map(float, re.search(r"phasing 0 \(\+([\d.]+)/0\) × \+([\d.]+)", chain[-1]).groups())
    assert width == pytest.approx(2 * allowed)
    budget = {row["dimension"]: float(row["tolerance"]) for row in rows(folder / "tolerances.csv")}
    # An indexer's dwells are arcs about the axis, which no error of phase moves.
    assert budget.get("phasing of the two cams") == (None if names[0] == "cam_a" else pytest.approx(allowed))
    # A turn by one millimetre at the pin moves the flanks along their normals. Two rollers share that.
    points = np.array(build.design.layout.parts[names[0]].blank.points())
    along, radius = np.diff(points), abs(sum(sheet_of(folder, names[0])[1].ends) / 2)
    arms = np.abs(((points[1:] + points[:-1]) / 2 * np.conj(along / np.abs(along))).real)
    assert 2 * factor == pytest.approx(arms.max() / radius, abs=0.03)


def test_the_upper_cam_is_set_by_a_face_that_it_has(pair):
    build, names = pair
    heights = {each.part.name: each.heights for each in build.design.layout.instances}
    assert figure_in(build.directory, "Set its front face #") == heights[names[1]][1] - heights["base"][1]


def test_the_lower_cam_is_marked_and_the_dowels_have_a_depth(pair):
    build, names = pair
    assert any("Mark an arrow" in word for word in sheet_of(build.directory, names[0])[0].words)
    heights = {each.part.name: each.heights for each in build.design.layout.instances if each.place.body == "cam"}
    [dowel] = (each for name, each in heights.items() if name.startswith("dowel"))
    assert figure_in(build.directory, "reaches #") == heights[names[0]][1] - dowel[0]
