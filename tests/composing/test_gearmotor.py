"""The gearmotor of a machine's main shaft, and the pillow block beyond its pulleys."""

import pytest

from tests.support.designs import checks, rigid_checks
from tests.support.store import solved
from tests.support.timed_machines import ROCKER, cam, machine

CAMS = machine({"lift": cam(load_mass=2), "press": cam(15, load=300, phase=150)}, speed=30, construction="bought")
BELTED = machine(
    {
        "lift": cam(),
        "first": ROCKER | {"shaft": "a", "load_torque": 25},
        "second": ROCKER | {"shaft": "b", "load_torque": 25},
    },
    speed=30,
    construction="bought",
)


def roles_of(design):
    return {each.role: each for each in design.layout.instances}


def table_of(design, name):
    table = next(each for each in design.solution.tables if each.name == name)
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def test_only_the_main_shaft_has_a_gearmotor_and_it_bears_the_summed_torque():
    design = solved(CAMS)
    found = checks(design)
    assert [role for role in roles_of(design) if role.endswith("gearmotor")] == ["main/gearmotor"]
    assert found["main.gearbox_torque"].value == pytest.approx(1.5 * design["peak_torque"], rel=0.05)
    assert all(check.status == "ok" for check in found.values())
    assert design["total_mass"] == pytest.approx(design.layout.mass - design["gearmotor_mass"])
    assert found["main.bearing_load"].value > design["torque_arm_force"]


def test_the_highest_speed_is_one_that_the_gearmotor_reaches():
    design = solved(CAMS)
    assert design["limiting_check"] == "main.motor_speed"
    assert design["max_speed"] == pytest.approx(1800 / design["gearbox_ratio"], rel=0.01)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [({"speed": 4}, "gives 7 to 360 rev/min"), ({"camshaft_diameter": 12}, "too thin for the Ø14 bore")],
)
def test_a_machine_that_takes_no_gearmotor_says_why(keys, reason):
    design = solved(machine({"lift": cam()}, construction="bought", **keys))
    assert "main/gearmotor" not in roles_of(design) and "gearbox" not in design
    assert any("without a gearmotor" in note.message and reason in note.message for note in design.solution.notes)


def test_a_front_end_without_pulleys_has_no_pillow_block():
    assert "main/pillow_block" not in roles_of(solved(CAMS))


@pytest.mark.slow
def test_a_pillow_block_carries_a_front_end_with_two_pulleys_and_its_holes_are_listed():
    design = solved(BELTED)
    roles, diameter = roles_of(design), design["main.diameter"]
    height, spacing = {20: (33.3, 95), 25: (36.5, 105), 30: (42.9, 121), 35: (47.6, 127), 40: (49.2, 137)}[diameter]
    block = roles["main/pillow_block"]
    assert "UCP" in block.part.designation and block.heights[1] < roles["main/shaft"].heights[1]
    assert sum(role.endswith("gearmotor") for role in roles) == 1
    assert design["main.bearings"] == 1 + sum(
        role.startswith("main/shaft/") and role.endswith("/bearing") for role in roles
    )
    holes = [row for row in table_of(design, "mounting_holes") if row["member"] == "main" and row["x"] == block.place.z]
    assert sorted((row["y"], row["z"]) for row in holes) == [(-spacing / 2, -height), (spacing / 2, -height)]
    assert all(check.status == "ok" for check in rigid_checks(design))
    assert "main/pillow_block" not in roles_of(solved(BELTED | {"construction": "made"}))
