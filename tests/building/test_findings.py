"""A stored build is made again as it was: from its manifest, in its folder, and from a frozen spec."""

import json
import tomllib

import pytest

import linkcad
from linkcad.kinds.conveyor.solver import search
from linkcad.kinds.fourbar.solver.guidance import synthesis
from linkcad.memo import Memo, memo_scope
from linkcad.sizing.search import Search
from linkcad.starters import template_paths
from tests.support.designs import template_keys
from tests.support.reading import case, snapshot, values
from tests.support.tiers import tiered

FOUR_BAR_CONVEYOR = {"kind": "conveyor", "chain": "12B", "step": 133.35, "scope": "parts"}
CAM = template_keys("cam")


def forbid_searches(monkeypatch):
    def fail(*arguments, **keywords):
        raise AssertionError("searched")

    for name in ("evolve", "polish"):
        monkeypatch.setattr(search, name, fail)
    for name in ("search_linkages", "burmester_linkages"):
        monkeypatch.setattr(synthesis, name, fail)
    monkeypatch.setattr("linkcad.composing.interlocks.choose_phases", fail)
    monkeypatch.setattr(Search, "__init__", fail)


def find_another_linkage(monkeypatch):
    """The search then ends at another point of its flat valley, as it does with another version of SciPy."""
    monkeypatch.setattr(search, "COMPACTNESS", 0.5)


@pytest.mark.parametrize("name", tiered(template_paths(), quick=("cam", "fourbar-poses", "sprocket")))
def test_a_template_is_rebuilt_from_its_manifest_without_a_search(built, monkeypatch, tmp_path, name):
    stored = built(template_paths()[name]).directory
    forbid_searches(monkeypatch)
    linkcad.build(stored / "manifest.json", tmp_path)
    before, after = snapshot(stored), snapshot(tmp_path)
    assert after.keys() == before.keys()
    assert [file for file in before if after[file] != before[file]] == []


@pytest.mark.parametrize(
    "keys",
    tiered(
        [
            (CAM | {"load": 800},),
            (tomllib.loads(case("fourbar-path-oversize").read_text("utf-8")),),
        ],
        quick=(),
    ),
    ids=["trade parts given up", "advice from other designs"],
)
def test_notes_and_advice_that_took_a_search_come_back_in_the_same_language(monkeypatch, tmp_path, keys):
    first = linkcad.build(keys | {"drawing": {"language": "uk"}}, tmp_path / "first", only="tables,report")
    assert any(each.notes or each.advice for each in first.design.found)
    forbid_searches(monkeypatch)
    linkcad.build(tmp_path / "first", tmp_path / "second")
    assert snapshot(tmp_path / "second") == snapshot(tmp_path / "first")


def test_a_folder_keeps_its_linkage_until_its_keys_change_or_it_is_built_afresh(monkeypatch, tmp_path):
    def coupler(*, fresh=False, **keys):
        linkcad.build(FOUR_BAR_CONVEYOR | keys, tmp_path, only="tables", fresh=fresh)
        return values(tmp_path)["coupler"]

    with monkeypatch.context() as patch, memo_scope(Memo()):
        find_another_linkage(patch)
        old = coupler()
    usual = linkcad.solve(FOUR_BAR_CONVEYOR)["coupler"]
    assert abs(old - usual) > 1
    assert coupler(load_mass=30) == coupler(load_mass=30, dwell=115, name="Spare") == old
    assert linkcad.solve(tmp_path)["coupler"] == linkcad.solve(linkcad.load(tmp_path, {"width": 250}))["coupler"] == old
    assert coupler(load_mass=30, dwell=115, name="Spare", fresh=True) == usual
    assert coupler(dwell=100) == linkcad.solve(FOUR_BAR_CONVEYOR | {"dwell": 100})["coupler"] != usual


@pytest.mark.slow
def test_a_new_title_searches_for_nothing_and_a_new_load_for_sizes(monkeypatch, tmp_path):
    light = linkcad.build(CAM, tmp_path, only="tables").design
    with monkeypatch.context() as patch:
        forbid_searches(patch)
        linkcad.build(CAM | {"name": "Lifter", "drawing": {"title": "Lifter"}}, tmp_path, only="tables")
    heavy = linkcad.build(CAM | {"load": 3000}, tmp_path, only="tables").design
    assert dict(heavy) == dict(linkcad.solve(CAM | {"load": 3000})) != dict(light)


def test_a_new_title_makes_no_solid_and_gives_the_files_of_a_cold_build(monkeypatch, tmp_path):
    keys, groups = template_keys("sprocket"), "step,cut,drawings"
    titled = keys | {"drawing": {"title": "Idler", "owner": "Works 2"}}
    linkcad.build(keys, tmp_path / "old", only=groups)
    linkcad.build(titled, tmp_path / "cold", only=groups)
    with monkeypatch.context() as patch:
        patch.setattr("linkcad.building.render.step_text", None)
        assert "drawings.pdf" in linkcad.build(titled, tmp_path / "old", only=groups).written
    assert snapshot(tmp_path / "old") == snapshot(tmp_path / "cold")
    (tmp_path / "old/assembly.step").unlink()
    assert "assembly.step" in linkcad.build(keys, tmp_path / "old", only=groups).written


def test_a_kept_linkage_that_no_longer_works_is_replaced_with_a_note(tmp_path):
    linkcad.build(FOUR_BAR_CONVEYOR, tmp_path, only="tables")
    taller = linkcad.build(FOUR_BAR_CONVEYOR | {"slat_pitch": 133.35, "carrier_height": 25}, tmp_path, only="tables")
    assert taller.design["max_carrier_height"] >= 25
    assert taller.notes == ("The linkage of the earlier build no longer works, so another was found.",)


@pytest.mark.parametrize(
    ("sizes", "note"),
    [
        ({"width": 2, "roller_diameter": 16}, "The sizes of the earlier build no longer work, so others were found."),
        ({"width": 20.3}, "width was 20.3 in the earlier build, and has to be 20."),
    ],
)
@pytest.mark.slow
def test_stored_sizes_that_cannot_stay_get_a_note(tmp_path, sizes, note):
    keys = CAM | {"load": 2000}
    linkcad.build(keys, tmp_path / "first", only="tables")
    manifest = json.loads((tmp_path / "first/manifest.json").read_text("utf-8"))
    manifest["found"][0]["sizes"] |= sizes
    (tmp_path / "first/manifest.json").write_text(json.dumps(manifest), "utf-8")
    assert note in linkcad.build(tmp_path / "first", tmp_path / "second").notes


@pytest.mark.parametrize(
    "name", tiered(["cam-table", "fourbar-poses", "conveyor", "machine-filler"], quick=["cam-table"])
)
def test_a_frozen_spec_gives_the_same_design_without_a_search(built, command, monkeypatch, tmp_path, name):
    stored = built(template_paths()[name]).directory
    forbid_searches(monkeypatch)
    assert command("freeze", stored)[:2] == (0, f"Wrote {name}-frozen.toml.\n")
    linkcad.build(tmp_path / f"{name}-frozen.toml", tmp_path / "again", only="cut,tables")
    again, before = snapshot(tmp_path / "again"), snapshot(stored)
    assert [file for file in again if again[file] != before[file]] == ["manifest.json"]
    assert command("freeze", stored)[0] == 2


@pytest.mark.slow
def test_frozen_sizes_stay_under_another_load_or_are_refused(command, tmp_path):
    assert command("freeze", template_paths()["cam"], "--set", "load=2000", "-o", "cam.toml")[0] == 0
    frozen, free = linkcad.solve(tmp_path / "cam.toml"), linkcad.solve(CAM | {"load": 0})
    unloaded = linkcad.solve(linkcad.load(tmp_path / "cam.toml", {"load": 0}))
    assert (unloaded["bore"], unloaded["width"]) == (frozen["bore"], frozen["width"]) != (free["bore"], free["width"])
    status, _, errors = command("solve", "cam.toml", "--set", "load=4000")
    assert status == 3 and "The spec is frozen" in errors and "Try: --set found=" in errors
    assert command("build", "cam.toml", "--fresh")[0] == 2


@pytest.mark.parametrize("change", [{"dwell": 100}, {"found.1.linkage.crank": 30}])
def test_a_frozen_linkage_is_refused_for_other_keys_or_if_it_was_edited(command, tmp_path, change):
    linkcad.build(FOUR_BAR_CONVEYOR, tmp_path / "built", only="tables")
    assert command("freeze", "built", "-o", "frozen.toml")[0] == 0
    with pytest.raises(
        linkcad.SpecError, match="found: its linkage has been edited, or was found for other"
    ) as refusal:
        linkcad.solve(linkcad.load(tmp_path / "frozen.toml", change))
    assert refusal.value.suggestion == {"found": None}


def test_a_manifest_with_damaged_findings_says_so(tmp_path):
    linkcad.build(CAM, tmp_path, only="tables")
    manifest = json.loads((tmp_path / "manifest.json").read_text("utf-8"))
    (tmp_path / "manifest.json").write_text(json.dumps(manifest | {"found": [{"sizes": "wide"}]}), "utf-8")
    with pytest.raises(linkcad.SpecError, match="its list `found` is damaged"):
        linkcad.solve(tmp_path)
