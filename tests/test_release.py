"""The templates and examples of release 9e82f5a keep their names, their sizes and their motion."""

import json
import re

import pytest
from reading import DATA

import linkcad

RECORDS = [json.loads(line) for line in (DATA / "release-9e82f5a.jsonl").read_text("utf-8").splitlines()]
# What follows from the parts' masses and from the analysis of errors.
NOT_KINEMATIC = re.compile(
    r"_force$|tension$|(input|drive)_torque$|reaction$|power$|energy$|planet_mass|as_made|worst_case|critical|budget"
)


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record["name"])
def test_a_released_spec(record):
    design = linkcad.solve(record["spec"])
    # The search for the stillest conveyor ends within about this of the same linkage on any machine.
    near = {"rel": 2e-4, "abs": 2e-3} if design.spec.kind == "conveyor" else {"rel": 1e-6, "abs": 1e-6}
    for name, value in record["parameters"].items():
        assert name in design.parameters
        assert NOT_KINEMATIC.search(name) or design[name] == (
            value if isinstance(value, str) else pytest.approx(value, **near)
        ), name
    columns = {column.name: column.values for column in design.solution.motion}
    assert [name for name in columns if name in record["columns"]][:4] == list(record["columns"])[:4]
    for name, values in record["columns"].items():
        assert name in columns
        assert NOT_KINEMATIC.search(name) or columns[name][7::50] == pytest.approx(values, **near), name
    assert {name for name, part in design.layout.parts.items() if not part.bought} == set(record["made"])
    assert {name for name, part in design.layout.parts.items() if part.plate} == set(record["plates"])
    assert {table.name: list(table.headings) for table in design.solution.tables} == record["tables"]
