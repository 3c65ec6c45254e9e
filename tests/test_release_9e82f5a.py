"""The specs and manifests of release 9e82f5a keep their names, their sizes and their motion."""

import json
import re

import pytest

import linkcad
from tests.support.designs import rigid_checks
from tests.support.reading import DATA
from tests.support.releases import NEW_COLUMNS, between_larger_pins
from tests.support.store import solved
from tests.support.tiers import slow

# Figures that left something out: the link's own inertia, and the rate of a real spring. They can only have grown.
CORRECTED = {
    "cam": {"peak_input_torque"},
    "gear-lever": {"peak_mesh_force"},
    "geneva-cam": {"peak_input_torque"},
}


@pytest.mark.parametrize(
    "stored", sorted((DATA / "format-1").glob("*/manifest.json")), ids=lambda path: path.parent.name
)
def test_a_manifest_of_format_1_gives_the_same_design(stored):
    design, figures = solved(stored), json.loads(stored.read_text("utf-8"))["figures"]
    # A conveyor's return run now lies on rails, and so needs less tension.
    lower = ("peak_chain_tension", "peak_input_torque", "spring_force") if design.spec.kind == "conveyor" else ()
    for name in lower:
        assert design[name] < figures.pop(name), name
    # The errors of making now take in every fit and key too.
    for name in (*CORRECTED.get(stored.parent.name, ()), *(name for name in figures if name.endswith("_as_made"))):
        assert design[name] > figures.pop(name), name
    if stored.parent.name == "fourbar-law":  # Its longer pins tip the last of three digits.
        assert design["peak_input_torque"] == pytest.approx(figures.pop("peak_input_torque"), abs=1.1e-4)
    assert {name: design[name] for name in figures} == {
        n: pytest.approx(v, rel=1e-3) if isinstance(v, float) else v for n, v in figures.items()
    }


RECORDS = [json.loads(line) for line in (DATA / "release-9e82f5a.jsonl").read_text("utf-8").splitlines()]
# What follows from the parts' masses, from the analysis of errors, and from the clearances that tolerances need.
NOT_KINEMATIC = re.compile(
    r"_force$|tension$|(input|drive)_torque$|reaction$|power$|energy$|planet_mass|as_made|worst_case|critical|budget"
    r"|^(spring_rate|lock_clearance|cross_play|backlash|span|measuring_pin|between_pins)$"
    r"|^wander_start$"  # It was that of round sprockets, which is now dwell_wander_start.
)


@pytest.mark.parametrize(
    "record",
    [slow(each) if "conveyor" in each["name"] else each for each in RECORDS],
    ids=lambda record: record["name"],
)
def test_a_released_spec(record):
    design = solved(record["spec"])
    # The search for the stillest conveyor ends within about this of the same linkage on any machine.
    near = {"rel": 2e-4, "abs": 2e-3} if design.spec.kind == "conveyor" else {"rel": 1e-6, "abs": 1e-6}
    for name, value in record["parameters"].items():
        assert name in design.parameters
        assert NOT_KINEMATIC.search(name) or design[name] == (
            value if isinstance(value, str) else pytest.approx(value, **near)
        ), name
    if "wander_start" in record["parameters"]:
        assert design["dwell_wander_start"] == pytest.approx(record["parameters"]["wander_start"], **near)
    columns = {column.name: column.values for column in design.solution.motion}
    assert [name for name in columns if name in record["columns"]][:4] == list(record["columns"])[:4]
    for name, values in record["columns"].items():
        assert name in columns
        assert NOT_KINEMATIC.search(name) or columns[name][7::50] == pytest.approx(values, **near), name
    assert {name for name, part in design.layout.parts.items() if not part.bought} >= set(record["made"])
    assert {name for name, part in design.layout.parts.items() if part.plate} >= set(record["plates"])
    tables = {table.name: list(table.headings) for table in design.solution.tables}
    headings = {name: old + NEW_COLUMNS.get(name, []) for name, old in record["tables"].items()}
    assert {name: tables[name] for name in headings} == headings


@pytest.mark.parametrize(
    ("name", "key", "follow"),
    [("geneva", "lock_clearance", ["lock_clearance"]), ("gear-lever", "backlash", ["span", "between_pins"])],
)
def test_the_released_clearances_can_still_be_given(name, key, follow):
    [record] = [record for record in RECORDS if record["name"] == f"templates/{name}"]
    design = linkcad.solve(record["spec"] | {key: record["parameters"][key]})
    released = dict(record["parameters"])
    if "between_pins" in follow:
        assert design["measuring_pin"] == 3.4
        released["between_pins"] = between_larger_pins(released, 3.4)
    assert [design[each] for each in follow] == pytest.approx([released[each] for each in follow])
    assert {check.name: check.status for check in rigid_checks(design) if check.status != "ok"} == {key: "warning"}
