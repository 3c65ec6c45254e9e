"""Specs, manifests, parameters and a design table that users stored with release 314994b give what they gave then."""

import json
import shutil
from collections import Counter
from unittest.mock import ANY

import numpy as np
import pytest

import linkcad
from tests.support.designs import rigid_checks
from tests.support.reading import DATA, rows, snapshot
from tests.support.releases import NEW_COLUMNS, between_larger_pins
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
SLAT_PLAY = 0.11  # of a slat on the pins of a 12B chain, which the release left out of the wander, mm
# The release took the play at the hand-over from the lock's lever arm alone, and left out the departing pin.
OF_THE_PLAY = {"cross_play", "tolerance_budget", "critical_dimension"}
OF_THE_PLAY |= {f"indexing_error_{figure}" for figure in ("as_made", "worst_case", "from_play")}
# The release named a locking bush that is not made, and gave a conveyor's bolts thin nuts. A full nut can need a longer bolt.
BUSH_AND_NUTS = [("locking_bush_17", "locking_bush_16", 1), ("nut_M8", "nut_M8_ISO4032", 8)]
REPLACED = {
    "conveyor-three-position": BUSH_AND_NUTS,
    "conveyor": [
        *BUSH_AND_NUTS,
        ("screw_M8x20", "screw_M8x25", 8),
        ("nut_M10", "nut_M10_ISO4032", 24),
        ("screw_M10x30", "screw_M10x35", 24),
    ],
}
ADDED = {"conveyor": {"slat_set_screw": 48}}
# The release left too little land beside some rings. These designs are taller for it, by so many mm.
TALLER = {
    **dict.fromkeys(["cam", "cam-ru", "cam-table"], 0.5),
    **dict.fromkeys(["fourbar-family", "fourbar-law", "fourbar-path", "fourbar-poses"], 0.5),
    **dict.fromkeys(["cam-groove", "fourbar-function", "geneva", "geneva-uk", "geneva-internal"], 1),
    "geneva-balanced": 1.5,
    "geneva-cam": 2,
    "gear-lever": 3,
    "conveyor-three-position": 3,
    "conveyor": 8.4,
}
# Their mass grows by at most this share. A gear-lever's includes its thicker ring gear.
HEAVIER = {"cam": 0.0005, "fourbar": 0.0005, "geneva": 0.001, "gear-lever": 0.015}
# Longer pins and shafts weigh and overhang more. These loads follow, within this share of their peak.
OF_THE_DRIVE = "input_torque rms_torque rms_power peak_torque peak_power"
OF_FRICTION = "mean_torque mean_power friction_torque friction_power flywheel_inertia kinetic_energy"
OF_THE_LANDS = {
    "cam-groove": {"contact_force follower_reaction": 2e-4},
    # The chains' solids have their true width now, and are 1 % lighter. The drive's torque is their drag and inertia.
    "conveyor-three-position": {
        f"{OF_THE_DRIVE} chain_tension slack_tension crank_pin_force rocker_pin_force deflector_force": 6e-4,
        f"{OF_FRICTION} output_power": 2.5e-3,
        "peak_drive_torque": 0.008,
    },
    "fourbar-family": {"peak_rocker_pin_force": 0.002},  # One in the last of its three digits.
    "fourbar-function": {f"{OF_THE_DRIVE} crank_pin_force rocker_pin_force": 1e-5},
    "fourbar-law": {"crank_pin_force rocker_pin_force": 1e-5},
    "gear-lever": {
        f"{OF_THE_DRIVE} block_force mesh_force bearing_force pin_force tooth_force planet_force": 1e-4,
        OF_FRICTION: 1e-3,
        "planet_mass": 0.006,
    },
    **{name: {"slot_force": 1e-4} for name in ("geneva", "geneva-uk")},
    "geneva-balanced": {"peak_power output_power kinetic_energy": 1e-5, "balancer_rms_residual": 1e-3},
    "geneva-cam": {f"{OF_THE_DRIVE} slot_force groove_force flywheel_inertia kinetic_energy": 3e-5},
}
# The release left out the errors of a gear-lever's flanks, and what its centres add to the backlash.
OF_THE_FLANKS = {"dwell_swing_as_made": 0.01, "dwell_swing_worst_case": 0.04, "dwell_swing_from_play": 0.01}
# The sheets that a rebuild drops and adds. A lone sprocket's own sheet says all that its assembly drawing did.
FEWER_SHEETS = {"sprocket": ["assembly"], "geneva-uk": ["assembly_2", "assembly_3"]}
MORE_SHEETS = {"geneva-printed": ["assembly_2"]}
# The notes on setting and gluing these are now the rows of an order of assembly.
UNMACHINED = "geneva-laser", "geneva-printed"


def uncorrected(figures, design, name):
    """The stored figures that no correction has touched. Each of the others is checked here against its own bounds."""
    kind, left = design.spec.kind, dict(figures)

    def grown(key, most):
        assert key not in left or 0 < design[key] / left.pop(key) - 1 < most, key

    if name in TALLER:
        assert design["overall_height"] == pytest.approx(left.pop("overall_height") + TALLER[name])
    if name in TALLER and kind in HEAVIER:
        grown("total_mass", HEAVIER[kind])
    if kind == "gear-lever":
        for key, most in OF_THE_FLANKS.items():
            grown(key, most)
        if "between_pins" in left:
            left |= {"measuring_pin": 3.5, "between_pins": between_larger_pins(figures, 3.5)}
    if kind == "geneva":
        assert 0.5 < design["indexing_error_as_made"] / figures["indexing_error_as_made"] < 0.9
        return {key: value for key, value in left.items() if key not in OF_THE_PLAY}
    if kind == "conveyor":
        # The wider gaps between the links, and the thinner seat of the drive pulley, make it a little less stiff.
        wander = design["wander_in_service"] - (SLAT_PLAY if "slats" in design else 0)
        assert wander == pytest.approx(figures["wander_in_service"], rel=0.05)
        assert design["total_mass"] == pytest.approx(left.pop("total_mass"), rel=0.01)
        assert design["natural_frequency"] == pytest.approx(figures["natural_frequency"], rel=0.05)
        return {key: value for key, value in left.items() if key not in OF_THE_DWELL}
    return left


def read(path):
    return json.loads(path.read_text("utf-8"))


def near(figures, design, name):
    """Many six-bars are almost equally still, and the search ends at another one on another processor.

    So only the names of its figures are compared, and its wander by `uncorrected`.
    """
    searched = design.spec.kind == "conveyor" and design["method"] == "six-bar"
    shares = {key: share for keys, share in OF_THE_LANDS.get(name, {}).items() for key in keys.split()}

    def expected(key, value):
        if not isinstance(value, float | list):
            return value
        share = shares.get(key) or shares.get(key.removeprefix("peak_"))
        allowed = share * np.abs(value).max() if share else 0
        # The stored figures have six decimals, and the last may tip.
        return ANY if searched else pytest.approx(value, rel=1e-6, abs=max(1.1e-6, allowed))

    return {key: expected(key.partition(" [")[0], value) for key, value in figures.items()}


def sheet_files(names):
    return {f"drawings/{name}.{suffix}" for name in names for suffix in ("dxf", "svg")}


def fields(content, path=()):
    """The path of keys to every field of a JSON document, whichever row of a list has it."""
    if isinstance(content, dict):
        return {path}.union(*(fields(value, (*path, key)) for key, value in content.items()))
    return {path}.union(*(fields(row, path) for row in content)) if isinstance(content, list) else {path}


@pytest.mark.parametrize("name", tiered(RECORDS))
def test_a_stored_spec_keeps_its_names_and_values(name):
    record, design = RECORDS[name], solved(STORED / f"specs/{name}.toml")
    parameters = uncorrected(record["parameters"], design, name)
    assert {key: design[key] for key in parameters} == near(parameters, design, name)
    assert {check.name: check.status for check in design.checks}.items() >= record["checks"].items()
    parts = Counter(record["parts"]) + Counter(ADDED.get(name, {}))
    for old, new, count in REPLACED.get(name, []):
        parts.update({old: -count, new: count})
    assert Counter(instance.part.name for instance in design.layout.instances) == parts

    columns = {f"{each.name} [{each.unit}]" if each.unit else each.name: each.values for each in design.solution.motion}
    assert [heading for heading in columns if heading in record["columns"]] == list(record["columns"])
    for heading, values in near(record["columns"], design, name).items():
        assert list(columns[heading][7::50]) == values, heading

    tables = {table.name: list(table.headings) if table.rows else [] for table in design.solution.tables}
    headings = {key: old and old + NEW_COLUMNS.get(key, []) for key, old in record["tables"].items()}
    if name in UNMACHINED:
        headings["assembly_order"] = RECORDS["geneva"]["tables"]["assembly_order"] + NEW_COLUMNS["assembly_order"]
    assert {key: tables[key] for key in headings} == headings


@pytest.mark.parametrize("name", tiered(MANIFESTS))
def test_a_stored_manifest_gives_its_figures(name):
    stored, design = read(STORED / name / "manifest.json"), solved(STORED / name)
    figures = uncorrected(stored["figures"], design, name)
    assert {key: design[key] for key in figures} == near(figures, design, name)
    assert sum(check.status != "ok" for check in rigid_checks(design)) == len(stored["warnings"])


@pytest.mark.parametrize("name", tiered(["sprocket", "geneva-uk", "geneva-cam-parts", "geneva-printed"]))
def test_a_stored_manifest_rebuilds_its_files_in_its_folder(command, tmp_path, name):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    stored = read(folder / "manifest.json")
    assert command("build", folder, "--check")[0] == 1
    build = linkcad.build(folder / "manifest.json")
    added = sheet_files(MORE_SHEETS.get(name, [])) | ({"assembly_order.csv"} if name in UNMACHINED else set())
    kept = set(stored["files"]) - sheet_files(FEWER_SHEETS.get(name, []))
    added |= {"dynamics.csv"} if stored["spec"]["kind"] != "sprocket" else set()
    assert set(snapshot(folder)) - {".linkcad-sheets"} == {*kept, *added, "manifest.json"}
    figures = uncorrected(stored["figures"], build.design, name)
    assert build.figures.keys() == stored["figures"].keys()
    assert {key: build.figures[key] for key in figures} == near(figures, build.design, name)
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
