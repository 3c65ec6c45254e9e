"""The sheet of a bought part that is machined shows the blank thinly, and dimensions only the work."""

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.export.drawing.assembly.specification import entries
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.part.inspection import dimension_scheme, inspection_rows
from linkcad.export.drawing.sheets import SheetBuilder
from linkcad.geometry.components.belts import clamped_pulley, end_pulley, keyed_pulley
from linkcad.geometry.components.holes import fitted_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.standards.belts import BELTS
from linkcad.standards.locking_bushes import locking_bush_within
from tests.support.sheets import SheetFile, traces
from tests.support.store import solved

SPROCKET = {"kind": "sprocket", "chain": "12B", "teeth": 17, "bore": 25, "construction": "bought"}
PULLEYS = {
    "keyed": keyed_pulley("input_pulley", BELTS[1], 30, Seat(25), fitted_hole(6, -35, "setting hole")),
    "end": end_pulley("driven_pulley", BELTS[0], 48, Seat(14), 30),
    "clamped": clamped_pulley("drive_pulley", BELTS[1], 60, locking_bush_within(16)),
}


def sprocket(**keys):
    return solved(SPROCKET | keys).layout.parts["sprocket"]


def sheet_of(part, folder, **drawing):
    office = SheetBuilder(linkcad.load(SPROCKET | {"drawing": drawing}))
    sheet_document(office.framed(office.part_sheet(part, 1))).saveas(folder / "sheet.dxf")
    return SheetFile(folder / "sheet.dxf")


def sizes(part, *, reference):
    return sorted(round(size.value, 1) for size in dimension_scheme(part).sizes if size.reference == reference)


def test_only_the_work_is_dimensioned():
    assert (sizes(sprocket(), reference=False), sizes(sprocket(), reference=True)) == ([8, 25, 28.3], [35, 80])
    assert sizes(sprocket(hub_diameter=60, hub_length=30), reference=False) == [8, 25, 28.3, 30, 60]
    assert sizes(PULLEYS["keyed"], reference=False) == [6, 8, 25, 28, 28.3, 35, 43]
    assert sizes(PULLEYS["end"], reference=False) == [5, 5, 14, 16.3, 27, 27, 32]
    assert sizes(PULLEYS["clamped"], reference=False) == [23, 24]


def test_only_the_work_is_inspected():
    rows = inspection_rows(PULLEYS["clamped"], SheetBuilder(linkcad.load(SPROCKET)).say)
    assert [row[4:7] for row in rows] == [(24, 24, 24.021), (23, 22.9, 23)]


@pytest.mark.parametrize(("keys", "reach"), [({}, abs(15.8 + 4j)), ({"hub_diameter": 60}, 30)])
def test_the_blank_is_in_thin_lines(tmp_path, keys, reach):
    sheet = sheet_of(sprocket(**keys), tmp_path)

    def farthest(layer):
        lines = traces([each for each in sheet.views["main"] if each in sheet.drawn and each.dxf.layer == layer], 0.01)
        return np.abs(shapely.get_coordinates(lines) @ [1, 1j] - sheet.origin("main")).max()

    assert farthest("OUTLINE") == pytest.approx(reach, abs=0.05)
    assert farthest("THIN") == pytest.approx(solved(SPROCKET)["tip_diameter"] / 2, abs=0.05)


@pytest.mark.parametrize(("name", "style"), [("keyed", "iso"), ("end", "eskd"), ("clamped", "iso")])
def test_a_pulley_has_a_legible_sheet_that_names_its_blank(tmp_path, name, style):
    sheet = sheet_of(PULLEYS[name], tmp_path, style=style, language="ru" if style == "eskd" else "en")
    sheet.assert_legible()
    note = "Изготовить из покупной заготовки: Шкив" if style == "eskd" else "Make from a bought blank: Pulley"
    assert note in " ".join(sheet.words)
    assert "cut/" not in " ".join(sheet.words)


def test_the_specification_lists_the_part_and_its_blank():
    design = solved(SPROCKET | {"drawing": {"style": "eskd", "language": "ru"}})
    tables = AssemblyTables(design.layout, design.solution, SheetBuilder(design.spec).say, rooms=())
    rows = list(entries(tables, "АБВГ.{:02}".format, {"sprocket": "A3"}, "A3"))
    assert [(row.item, row.designation) for row in rows if row.item] == [("1", "АБВГ.01"), ("–", "")]
    assert " ".join(row.name for row in rows).endswith("(заготовка для АБВГ.01)")
