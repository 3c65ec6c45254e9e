"""Drawings that do not fit on their sheets are refused all at once, with settings that build."""

import re
import shlex

import pytest
from pypdf import PdfReader

import linkcad
from linkcad.export.drawing.sheet import layout
from tests.support.reading import case, example


def refusal_of(spec, folder):
    with pytest.raises(linkcad.SpecError) as refusal:
        linkcad.build(spec, folder, only="drawings")
    assert not folder.exists()
    return refusal.value


def named_in(text):
    return set(re.findall(r"the sheet of (\w+) does not fit", text))


def test_a_scale_that_fits_on_no_sheet_is_changed_too(tmp_path):
    spec = linkcad.load(example("sprocket"), {"drawing": {"sheet": "A4", "scale": "10:1"}})
    refusal = refusal_of(spec, tmp_path / "out")
    assert named_in(refusal.cause) == {"sprocket"}
    assert re.search(r"does not fit on A4 at 10:1. It fits on A\d at", refusal.cause)
    assert "drawing.scales.sprocket" in refusal.suggestion
    assert "drawings.pdf" in linkcad.build(linkcad.load(spec, refusal.suggestion), tmp_path, only="drawings").written


@pytest.mark.slow
def test_a_scale_that_fits_on_a_larger_sheet_is_kept(tmp_path):
    spec = linkcad.load(example("sprocket"), {"drawing": {"sheet": "A4", "scale": "2:1"}})
    assert set(refusal_of(spec, tmp_path / "out").suggestion) == {"drawing.sheets.sprocket"}


@pytest.mark.slow
def test_every_sheet_is_named_and_the_try_line_builds(command, tmp_path):
    build = "build", case("advice-sheet-a4"), "-o", "out", "--only", "drawings"
    status, _, errors = command(*build)
    assert (status, named_in(errors)) == (2, {"planet", "ring", "input_shaft", "output_shaft"})
    assert command(*build, *shlex.split(errors.partition("Try: ")[2]))[0] == 0
    pages = PdfReader(tmp_path / "out/drawings.pdf").pages
    larger = [page for page in pages if page.mediabox.width * page.mediabox.height > 1.01 * 595.3 * 841.9]
    assert 4 <= len(larger) < len(pages) / 2


@pytest.mark.slow
def test_no_advice_is_given_if_one_drawing_fits_on_no_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "SHEETS", {"A4": layout.SHEETS["A4"]})
    spec = linkcad.load(example("cam"), {"scope": "parts", "drawing": {"table_step": 0.5, "sheet": "A4"}})
    refusal = refusal_of(spec, tmp_path / "out")
    assert (refusal.suggestion, "Use a larger table_step" in str(refusal)) == ({}, True)
