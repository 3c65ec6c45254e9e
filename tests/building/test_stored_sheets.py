"""A change of the title blocks frames the stored sheets anew, and gives the files of a cold build."""

import shutil

import pytest

import linkcad
from linkcad.building.names import STORED_SHEETS
from linkcad.export.drawing import sheets
from linkcad.spec.drawing import TITLE_BLOCK_KEYS
from tests.support.designs import template_keys
from tests.support.owners import save_frame
from tests.support.reading import snapshot
from tests.support.tiers import tiered

ENTRIES = {
    "title": "Привод",
    "owner": "Works 2",
    "creator": "A",
    "approver": "B",
    "date": "2027-01-02",
    "revision": "C",
}
SPROCKET = template_keys("sprocket")


def assert_retitled_as_cold(monkeypatch, folder, keys, drawing, entries):
    titled = keys | {"drawing": drawing | entries}
    linkcad.build(keys | {"drawing": drawing}, folder / "old", only="drawings")
    linkcad.build(titled, folder / "cold", only="drawings")
    monkeypatch.setattr(sheets, "arrange", None)
    assert "drawings.pdf" in linkcad.build(titled, folder / "old", only="drawings").written
    old, cold = snapshot(folder / "old"), snapshot(folder / "cold")
    assert [name for name in old | cold if old.get(name) != cold.get(name)] == []


@pytest.mark.parametrize(
    ("name", "style"), tiered([("fourbar", "iso"), ("cam", "eskd"), ("machine-filler", "eskd")], quick=())
)
def test_new_title_blocks_need_no_layout(monkeypatch, tmp_path, name, style):
    assert_retitled_as_cold(monkeypatch, tmp_path, template_keys(name), {"style": style}, ENTRIES)


def test_every_key_of_the_title_block_may_change_in_the_owners_frame(monkeypatch, tmp_path):
    entries = ENTRIES | {"fields": {"ORDER": "revision"}, "attributes": {"MASS": "light"}}
    assert entries.keys() == set(TITLE_BLOCK_KEYS)
    assert_retitled_as_cold(monkeypatch, tmp_path, SPROCKET, {"template": save_frame(tmp_path / "frame.dxf")}, entries)


@pytest.mark.parametrize("change", [{"teeth": 23}, {"drawing": {"projection": "third"}}, {"drawing": {"number": "7"}}])
def test_the_sheets_of_other_keys_are_not_used(tmp_path, change):
    linkcad.build(SPROCKET, tmp_path / "old", only="drawings")
    for folder in ("old", "cold"):
        linkcad.build(SPROCKET | change, tmp_path / folder, only="drawings")
    assert snapshot(tmp_path / "old") == snapshot(tmp_path / "cold")


@pytest.mark.parametrize("fault", ["missing", "cut short", "a changed byte", "another design's"])
def test_stored_sheets_that_cannot_be_used_are_laid_out_again(tmp_path, fault):
    titled, stored = SPROCKET | {"drawing": ENTRIES}, tmp_path / "old" / STORED_SHEETS
    linkcad.build(SPROCKET, tmp_path / "old", only="drawings")
    data = stored.read_bytes()
    stored.unlink()
    if fault == "another design's":
        linkcad.build(SPROCKET | {"teeth": 23}, tmp_path / "other", only="drawings")
        shutil.copy(tmp_path / "other" / STORED_SHEETS, stored)
    elif fault != "missing":
        stored.write_bytes(data[:900] if fault == "cut short" else data[:900] + bytes([data[900] ^ 1]) + data[901:])
    assert linkcad.build(SPROCKET, tmp_path / "old", only="drawings").written == ()
    for folder in ("old", "cold"):
        linkcad.build(titled, tmp_path / folder, only="drawings")
    assert snapshot(tmp_path / "old") == snapshot(tmp_path / "cold")


def test_the_stored_sheets_go_with_the_drawings(tmp_path):
    linkcad.build(SPROCKET, tmp_path, only="drawings")
    linkcad.build(SPROCKET, tmp_path, only="cut")
    assert (tmp_path / STORED_SHEETS).exists()
    linkcad.build(SPROCKET | {"teeth": 23}, tmp_path, only="cut")
    assert not (tmp_path / STORED_SHEETS).exists()
