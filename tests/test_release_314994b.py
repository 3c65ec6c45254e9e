"""Specs, manifests, parameters and a design table that users stored with release 314994b give what they gave then."""

import json
import re
import shutil
from collections import Counter
from unittest.mock import ANY

import pytest

import linkcad
from tests.support.reading import DATA, rows, snapshot
from tests.support.store import solved
from tests.support.tiers import tiered

STORED = DATA / "format-1/314994b"
RECORDS = {
    record["name"]: record
    for record in map(json.loads, (DATA / "release-314994b.jsonl").read_text("utf-8").splitlines())
}
MANIFESTS = sorted(path.parent.name for path in STORED.glob("*/manifest.json"))
# The release gave the dwell of round sprockets, and took the errors of some conveyors over it.
OF_THE_DWELL = {"wander_start", "wander_in_service", "natural_frequency", "critical_dimension"}
OF_THE_DWELL |= {f"dwell_wander_{figure}" for figure in ("as_made", "worst_case", "from_play")}
# The release took the play at the hand-over from the lock's lever arm alone, and left out the departing pin.
OF_THE_PLAY = {"cross_play", "tolerance_budget", "critical_dimension"}
OF_THE_PLAY |= {f"indexing_error_{figure}" for figure in ("as_made", "worst_case", "from_play")}
REPLACED = {"locking_bush_17": "locking_bush_16"}  # The release named a size that is not made.
FULL_NUTS = {f"nut_M{size}": f"nut_M{size}_ISO4032" for size in (6, 8, 10, 12)}  # of a conveyor's bolts
# Shafts and pins are up to 1 mm longer at each ring. These figures follow, each within its relative tolerance.
OF_THE_LANDS = {
    "^(overall_height|total_mass|planet_mass)$": 0.02,
    "^dwell_swing_(as_made|worst_case|from_play)$": 0.05,
    "force|torque|tension|reaction|power|energy|flywheel|frequency|wander|as_made|worst_case|from_play": 0.002,
}


def uncorrected(figures, design):
    """The figures that depend neither on where a conveyor's dwell lies, nor on the play of a Geneva's cross."""
    if design.spec.kind == "geneva":
        assert 0.5 < design["indexing_error_as_made"] / figures["indexing_error_as_made"] < 0.9
        return {key: value for key, value in figures.items() if key not in OF_THE_PLAY}
    if design.spec.kind != "conveyor":
        return figures
    assert design["wander_in_service"] == pytest.approx(figures["wander_in_service"], rel=0.05)
    if "total_mass" in figures:  # The drive pulley's locking bush is a size smaller.
        assert design["total_mass"] == pytest.approx(figures["total_mass"], rel=0.01)
    return {key: value for key, value in figures.items() if key not in {*OF_THE_DWELL, "total_mass"}}


def read(path):
    return json.loads(path.read_text("utf-8"))


def near(values, design, name=""):
    """Many six-bars are almost equally still, and the search ends at another one on another processor.

    So only the names of its figures are compared, and its wander by `uncorrected`.
    """
    searched = design.spec.kind == "conveyor" and design["method"] == "six-bar"
    if isinstance(values, dict):
        return {key: near(value, design, key) for key, value in values.items()}
    if searched and isinstance(values, float | list):
        return ANY
    if not isinstance(values, float | list):
        return values
    rel = next((rel for pattern, rel in OF_THE_LANDS.items() if re.search(pattern, name)), 1e-6)
    peak = max(map(abs, values)) if isinstance(values, list) and rel > 1e-6 else 0
    return pytest.approx(values, rel=rel, abs=max(1e-6, rel * peak))


def fields(content, path=()):
    """The path of keys to every field of a JSON document, whichever row of a list has it."""
    if isinstance(content, dict):
        return {path}.union(*(fields(value, (*path, key)) for key, value in content.items()))
    return {path}.union(*(fields(row, path) for row in content)) if isinstance(content, list) else {path}


@pytest.mark.parametrize("name", tiered(RECORDS))
def test_a_stored_spec_keeps_its_names_and_values(name):
    record, design = RECORDS[name], solved(STORED / f"specs/{name}.toml")
    parameters = uncorrected(record["parameters"], design)
    assert {key: design[key] for key in parameters} == near(parameters, design)
    assert {check.name: check.status for check in design.checks}.items() >= record["checks"].items()
    renamed = REPLACED | (FULL_NUTS if design.spec.kind == "conveyor" else {})
    parts = {renamed.get(part, part): count for part, count in record["parts"].items()}
    assert Counter(instance.part.name for instance in design.layout.instances) == parts

    columns = {f"{each.name} [{each.unit}]" if each.unit else each.name: each.values for each in design.solution.motion}
    assert [heading for heading in columns if heading in record["columns"]] == list(record["columns"])
    for heading, values in record["columns"].items():
        assert list(columns[heading][7::50]) == near(values, design, heading), heading

    tables = {table.name: list(table.headings) if table.rows else [] for table in design.solution.tables}
    assert {key: tables[key][: len(old) or None] for key, old in record["tables"].items()} == record["tables"]


@pytest.mark.parametrize("name", tiered(MANIFESTS))
def test_a_stored_manifest_gives_its_figures(name):
    stored, design = read(STORED / name / "manifest.json"), solved(STORED / name)
    figures = uncorrected(stored["figures"], design)
    assert {key: design[key] for key in figures} == near(figures, design)
    assert sum(check.status != "ok" for check in design.checks) == len(stored["warnings"])


@pytest.mark.parametrize("name", tiered(["sprocket", "geneva-uk", "geneva-cam-parts", "geneva-printed"]))
def test_a_stored_manifest_rebuilds_its_files_in_its_folder(command, tmp_path, name):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    stored = read(folder / "manifest.json")
    assert command("build", folder, "--check")[0] == 1
    build = linkcad.build(folder / "manifest.json")
    # The number of further sheets follows from their layout, and a lone sprocket has no assembly drawing.
    varies = re.compile(r"drawings/(assembly|specification)" + ("" if name == "sprocket" else r"_\d"))
    now, then = ({file for file in each if not varies.match(file)} for each in (snapshot(folder), stored["files"]))
    assert now == {*then, "manifest.json"}
    figures = uncorrected(stored["figures"], build.design)
    assert build.figures.keys() == stored["figures"].keys()
    assert {key: build.figures[key] for key in figures} == near(figures, build.design)
    rebuilt = read(folder / "manifest.json")
    assert rebuilt["spec"].items() >= stored["spec"].items() and rebuilt["outputs"] == stored["outputs"]
    assert command("build", folder, "--check")[0] == 0


@pytest.mark.parametrize("name", ["geneva", "sprocket"])
def test_stored_parameters_have_no_field_that_is_lacking_now(name):
    stored, now = read(STORED / name / "parameters.json"), json.loads(solved(STORED / name).to_json())
    assert ("parameters", "total_mass", "unit") in fields(stored)
    assert fields(stored) - fields(now) == set()
    for key, parameter in stored["parameters"].items():
        assert now["parameters"][key]["unit"] == parameter["unit"], key


def test_a_stored_design_table_gives_the_stored_summary(command, one_core, tmp_path):
    def cells(row):
        return {key: float(cell) if cell.replace(".", "").isdigit() else cell for key, cell in row.items()}

    status, _, errors = command(
        "batch", STORED / "specs/sprocket.toml", STORED / "sprockets.csv", "-o", "out", "--only", "tables"
    )
    assert status == 0, errors
    found, stored = rows(tmp_path / "out/summary.csv"), rows(STORED / "sprockets-summary.csv")
    assert list(found[0]) == list(stored[0])
    assert list(map(cells, found)) == [pytest.approx(cells(row)) for row in stored]
