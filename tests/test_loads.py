import math

import numpy as np
import pytest
from reading import example, rows
from sheets import SheetFile

import linkcad
from linkcad.geometry.masses import inertia
from linkcad.solids.parts import part_solid
from linkcad.solver import dynamics
from linkcad.starters import template_paths

LOADED = {
    "conveyor-three-position": {"load": 300, "load_mass": 25},
    "geneva": {"load_torque": 4, "inertia": 0.2},
    "geneva-internal": {"load_torque": 4},
    "geneva-cam": {"load_torque": 10},
    "cam": {"load": 80, "load_mass": 3, "speed": 200},
    "cam-flat": {"load": 20, "load_mass": 2, "speed": 150},
    "cam-groove": {"load_torque": 3, "inertia": 0.02, "speed": 120},
    "fourbar": {"load_torque": 5, "inertia": 0.1, "speed": 90},
    "fourbar-law": {"load": 100, "load_mass": 8, "speed": 90},
    "gear-lever": {"load_torque": 6},
}


def solve(name, **overrides):
    return linkcad.solve(linkcad.load(template_paths()[name], overrides))


def motion(design):
    return {column.name: column.values for column in design.solution.motion}


def checks(design):
    return {check.name: check for check in design.checks}


@pytest.mark.parametrize("name", LOADED)
def test_input_power_is_output_power_plus_the_rise_of_kinetic_energy(name, monkeypatch):
    """The energy is differentiated here, on a fine grid, and not by the solver."""
    solved = []
    monkeypatch.setattr(dynamics, "sample_angles", lambda bill: np.radians(np.linspace(0, 360, 14401)))
    monkeypatch.setattr(dynamics, "REFINEMENT", 40)
    monkeypatch.setattr(dynamics, "report", lambda bill, response, *_: solved.append(response))
    design = solve(name, **LOADED[name])
    rate, found = design["speed"] * math.tau / 60, solved[-1]
    power = found.input_torque * rate
    error = np.abs(power - found.output_power - np.gradient(found.kinetic_energy, math.radians(0.025) / rate))
    # A difference straddles the few samples at which the acceleration jumps.
    assert np.sort(error)[-20] < 0.001 * np.abs(power).max()
    assert np.abs(found.output_power).max() > 0.02 * np.abs(power).max()


def test_closed_forms():
    geneva = solve("geneva", load_torque=50, inertia=0, speed=0.1)
    assert motion(geneva)["input_torque"][0] == pytest.approx(50, rel=1e-4)
    assert motion(geneva)["slot_force"][0] == pytest.approx(50 / 0.06, rel=1e-4)
    cam = solve("cam", load=100, speed=0.1, spring_force=10)
    force = 100 + 10 * 1.15
    assert motion(cam)["input_torque"][60] == pytest.approx(force * 0.040 / math.radians(120), rel=1e-3)
    assert motion(cam)["contact_force"][60] == pytest.approx(
        force * math.hypot(50, 40 / math.radians(120)) / 50, rel=1e-3
    )
    on_base = 110 * (1 / 30 + 1 / 10) * 210_000 / (2 * 0.91 * math.pi * cam["width"])
    assert 1 <= checks(cam)["cam_contact_stress"].value / math.sqrt(on_base) < 1.15
    conveyor = solve("conveyor-three-position", load=1000, friction=0, speed=0.1, interval=119, crank=34)
    assert motion(conveyor)["input_torque"][:-1].mean() * math.tau == pytest.approx(1000 * 0.13335, rel=0.08)
    assert checks(conveyor)["chain_safety_factor"].value == pytest.approx(
        2 * 28_900 / (1000 + conveyor["spring_force"]), rel=1e-3
    )
    lever = solve("gear-lever", inertia=0, load_torque=10, speed=0.1)
    assert motion(lever)["tooth_force"] == pytest.approx(np.abs(motion(lever)["mesh_force"]), abs=0.05)


def test_inertia_agrees_with_the_kernel():
    part = solve("gear-lever").layout.parts["carrier"]
    solid, own = part_solid(part), inertia(part)
    assert own.centre == pytest.approx(complex(*solid.Center().toTuple()[:2]), abs=0.02)
    assert own.moment == pytest.approx(solid.matrixOfInertia(solid)[2][2] * 7850e-9, rel=2e-3)


@pytest.mark.parametrize(
    ("name", "load", "grows"),
    [
        ("fourbar", {"load_torque": 120}, "rocker_bore"),
        ("geneva", {"load_torque": 12}, "pin_diameter"),
        ("cam-flat", {"load": 2500}, "bore"),
        ("conveyor-three-position", {"load": 350}, "shaft_diameter"),
    ],
)
def test_default_sizes_follow_the_load(name, load, grows):
    light, heavy = solve(name), solve(name, **load)
    assert heavy[grows] > light[grows]
    assert heavy.parameters[grows].source == "from the loads"
    pinned = linkcad.solve(linkcad.load(template_paths()[name], load | {grows: light[grows]}), force=True)
    assert sum(c.status != "ok" for c in pinned.checks) > sum(c.status != "ok" for c in heavy.checks)


def test_a_part_that_would_yield_and_a_follower_that_would_jump_are_refused():
    with pytest.raises(linkcad.DesignError, match=r"pin stress.*larger pin_diameter"):
        solve("fourbar", load_torque=300, pin_diameter=6)
    with pytest.raises(linkcad.DesignError, match=r"jumps. Use spring_force = \d+"):
        solve("cam", speed=600, load_mass=2, spring_force=10)


def test_tolerances_reach_the_drawings_and_predict_the_wander(tmp_path):
    loose = linkcad.solve(linkcad.load(example("conveyor"), {"tolerance_budget": 1}))
    tight = linkcad.build(
        linkcad.load(example("conveyor"), {"tolerance_budget": 0.05}), tmp_path, only="drawings,tables"
    ).design
    assert (
        tight["dwell_wander"]
        < tight["dwell_wander_as_made"]
        < loose["dwell_wander_as_made"]
        < loose["dwell_wander_worst_case"]
    )
    table = {row["dimension"]: row for row in rows(tmp_path / "tolerances.csv")}
    assert (
        max((name for name in table if name in tight.parameters), key=lambda name: float(table[name]["effect"]))
        == tight["critical_dimension"]
    )
    for part, size in (("crank", "crank"), ("coupler", "coupler"), ("rocker", "rocker"), ("rear_frame", "ground")):
        assert (
            f"{round(tight[size], 3):g} ±{table[size]['tolerance']}"
            in SheetFile(tmp_path / f"drawings/{part}.dxf").words
        )

    def run(**change):
        keys = {name: tight[name] + change.get(name, 0) for name in ("crank", "coupler", "rocker", "rocker_bend")}
        start = round(tight["wander_start"])
        return motion(linkcad.solve(linkcad.load(example("conveyor"), {"method": "given", **keys})))["position"][
            start : start + 116
        ]

    assert np.ptp(run(crank=0.1) - run()) / 0.1 == pytest.approx(float(table["crank"]["effect_per_unit"]), rel=0.02)
