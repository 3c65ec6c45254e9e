import pytest

import linkcad
from tests.support.designs import made_keys
from tests.support.reading import rows
from tests.support.sheets import SheetFile


def test_like_parts_share_an_item_and_a_sheet_and_keep_their_names(tmp_path):
    spec = linkcad.load(made_keys("fourbar"), {"drawing.sheets.rocker_pin": "A3"})
    design = linkcad.build(spec, tmp_path, only="step,drawings,tables").design
    items = {row["part"]: row["item"] for row in rows(tmp_path / "bom.csv")}
    assert items["crank_pin"] == items["rocker_pin"]
    assert items["crank_housing"] == items["rocker_housing"] != items["crank_pin"]
    assert (tmp_path / "drawings/rocker_pin.dxf").read_bytes() == (tmp_path / "drawings/crank_pin.dxf").read_bytes()
    assert (tmp_path / "parts/rocker_pin.step").exists()
    assert design.solid("rocker_pin").Volume() == pytest.approx(design.solid("crank_pin").Volume())
    sheet = SheetFile(tmp_path / "drawings/crank_pin.dxf")
    assert sheet.paper == (420, 297)
    assert any("Also used as: Rocker pin" in word for word in sheet.words)
    listed = "|".join(SheetFile(tmp_path / "drawings/assembly.dxf").words)
    assert f"|{items['crank_pin']}|Crank pin|2|" in listed
    assert "|Rocker pin|" not in listed
