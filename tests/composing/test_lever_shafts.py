"""Swinging followers on a shared lever shaft."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from linkcad.analysis.strength.camshaft import ShaftLoad
from linkcad.analysis.strength.lever_shaft import lever_shaft_checks
from linkcad.mounting.camshaft.lever_shaft import LeverShaft
from linkcad.standards.materials import MATERIALS
from tests.support.designs import motion
from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import cam, instance, machine, missed, point_of, rows

SWINGING = {"follower": "swinging", "arm_length": 120}


def two_levers(**second):
    levers = {"a": cam(10, load_torque=3, **SWINGING), "b": cam(15, phase=90, **SWINGING | second)}
    return machine({"a": levers["a"], "slide": cam(), "b": levers["b"]}, rollers="bought")


def names(design):
    return {each.name for each in design.layout.instances}


@pytest.mark.parametrize(
    "second", [{"rotation": "anticlockwise"}, pytest.param({"style": "groove"}, marks=pytest.mark.slow)]
)
def test_levers_of_one_direction_turn_on_one_bar_that_passes_through_all_their_collars(second):
    design = solved(two_levers(**second))
    assert missed(design) == {}
    assert not {"a_arm_shaft", "b_arm_shaft"} & names(design)
    start, end = (point_of(design, "main_lever_shaft", z) for z in (0, instance(design, "main_lever_shaft").part.top))
    low, high = sorted((start[0], end[0]))
    on_bar = [name for name in names(design) if "collar" in name or name.endswith(("arm_bush", "arm_sleeve"))]
    assert len(on_bar) == 8
    steps = [tuple(row.values()) for row in rows(design, "assembly_order")]
    assert {"main_lever_shaft", "a_follower", "b_follower"} <= {part for unit, _, part, *_ in steps if unit == "main"}
    for name in (*on_bar, "a_follower", "b_follower"):
        point = point_of(design, name)
        assert point[1:] == approx(start[1:], abs=1e-6) and low < point[0] < high, name
    distance = np.linalg.norm((start - point_of(design, "main_shaft"))[1:])
    for lever in "ab":
        found = design.parameters[f"{lever}.pivot_distance"]
        assert (found.value, found.source) == (approx(distance), "shared lever shaft")
    along = {name: point_of(design, f"{name}_cam")[0] for name in ("a", "b", "slide")}
    assert not min(along["a"], along["b"]) < along["slide"] < max(along["a"], along["b"])


@pytest.mark.slow
@pytest.mark.parametrize("second", [{"lever": {"bend": 90}}, SWINGING], ids=["another lever", "an arm"])
def test_a_cam_with_a_lever_shares_the_bar_and_keeps_its_tool_on_its_law(second):
    design = solved(machine({"a": cam(40, lever={}, load=30), "b": cam(15, phase=90, **second)}))
    assert missed(design) == {}
    assert {name for name in names(design) if name.endswith("_shaft")} == {"main_shaft", "main_lever_shaft"}
    for name in ("a_follower", "b_follower"):
        assert point_of(design, name)[1:] == approx(point_of(design, "main_lever_shaft")[1:], abs=1e-6)
    assert design.parameters["a.pivot_distance"].source == "shared lever shaft"
    assert np.ptp(motion(design)["a.position"]) == approx(40)


@pytest.mark.slow
def test_a_given_pivot_distance_is_kept_and_the_other_lever_comes_to_it():
    design = solved(two_levers(pivot_distance=140))
    found = [design.parameters[f"{lever}.pivot_distance"] for lever in "ab"]
    assert [(each.value, each.source) for each in found] == [(140, "shared lever shaft"), (140, "input")]


@pytest.mark.parametrize("second", [{"direction": 180}, slow({"pivot_distance": 140}), slow({"style": "conjugate"})])
def test_levers_that_cannot_share_a_bar_keep_their_own_shafts(second):
    design = solved(two_levers(**second), {"mechanism.a.pivot_distance": 130})
    assert {"a_arm_shaft", "b_arm_shaft"} <= names(design) and "main_lever_shaft" not in names(design)


@pytest.mark.parametrize(
    ("force", "statuses"), [(50, ["ok", "ok"]), (800, ["warning", "warning"]), (4000, ["failed", "warning"])]
)
def test_the_bar_is_checked_as_a_beam_on_its_plates(force, statuses):
    """A force in the middle of one span gives the moment F l / 4 and the deflection F l³ / 48 E I."""
    steel, span, diameter = MATERIALS["C45"], 200, 12
    bar = LeverShaft(name="bar", at=0j, diameter=diameter, stations=("a",), ends=(0, span), plates=(0, span))
    load = ShaftLoad(name="a", level=span / 2, forces=((span / 2, np.array([0, force * 1j])),), torque=np.zeros(2))
    sizes = SimpleNamespace(key="camshaft_diameter", material=steel)
    stress, deflection = lever_shaft_checks(bar, [load], sizes)
    assert stress.value == approx(force * span / 4 / (math.pi * diameter**3 / 32), rel=1e-3)
    assert deflection.value == approx(force * span**3 / (48 * steel.modulus * math.pi * diameter**4 / 64), abs=1e-4)
    assert [stress.status, deflection.status] == statuses
