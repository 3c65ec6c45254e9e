"""The drag link ahead of the crank: given, searched for, and rebuilt from the cut files."""

import cmath
import math
from itertools import pairwise

import numpy as np
import pytest

import linkcad
from linkcad.kinds.conveyor.solver import six_bar
from linkcad.kinds.conveyor.solver.linkage import solve_conveyor
from linkcad.progress import reporting_to
from linkcad.starters import template_paths
from tests.support.link_by_link import Sprocket, deflector, least_range, round_holes
from tests.support.reading import columns, contours, example, hole_centres, rows, values
from tests.support.tiers import slow

PITCH, RADIUS, STEP = 19.05, 19.05 / (2 * math.sin(math.pi / 12)), 133.35


def given(**overrides):
    return linkcad.solve(linkcad.load(example("six-bar"), overrides))


def travel_on_round_sprockets(theta, d, m, p):
    down, up = d - m, p - d
    wrap = np.angle(up) - np.angle(down) + np.arcsin(2 * RADIUS / abs(down)) + np.arcsin(2 * RADIUS / abs(up))
    straight = np.sqrt(abs(down) ** 2 - 4 * RADIUS**2) + np.sqrt(abs(up) ** 2 - 4 * RADIUS**2)
    return straight + 2 * RADIUS * wrap + STEP * theta / math.tau


def test_the_worked_example():
    design = given()
    expected = {
        "dwell_wander": (0.051, 0.001), "dwell_wander_start": (184.75, 0.3), "rocker_start": (-10.9, 0.05),
        "rocker_end": (4.4, 0.05), "take_up_store": (67.0, 0.05), "chain_wander": (0.21, 0.03),
    }  # fmt: skip
    for name, (value, tolerance) in expected.items():
        assert design[name] == pytest.approx(value, abs=tolerance), name
    assert min(design["min_transmission_angle"], design["drag_transmission_angle"]) > 54
    assert design["chain_wander"] < design["chain_wander_mistimed"] < 0.36
    [table] = [table for table in design.solution.tables if table.name == "tolerances"]
    effects = {row[0]: 0.02 * row[3] for row in table.rows}
    assert (effects["crank"], effects["drag_offset"]) == pytest.approx((0.03, 0.02), abs=0.01)
    assert max(effects[name] for name in ("drag_crank", "drag_coupler", "drag_follower", "coupler", "rocker")) < 0.01


@pytest.mark.parametrize(("branch", "direction"), [("plus", 0), slow("minus", 0), slow("plus", 130)])
def test_a_given_six_bar_moves_as_its_formulas_say(tmp_path, branch, direction):
    spec = linkcad.load(example("six-bar"), {"drag_branch": branch, "drag_direction": direction})
    design = linkcad.build(spec, tmp_path, only="tables").design
    found, motion = values(tmp_path), columns(tmp_path / "motion.csv")
    theta, m = np.radians(motion["crank_angle"]), complex(400 - 0.113 * STEP, 0.607 * STEP)
    d, _ = deflector(theta, found, sign=1 if branch == "plus" else -1, direction=math.radians(direction))
    travel = travel_on_round_sprockets(theta, d, m, m + 2.137 * STEP)
    assert motion["position"] == pytest.approx(travel - travel[0], abs=1e-6)
    for value, rate in (("position", "speed"), ("speed", "acceleration")):
        slope = np.gradient(motion[value], motion["crank_angle"] / 180)[1:-1]
        assert slope == pytest.approx(motion[rate][1:-1], abs=0.004 * np.ptp(motion[rate]))
    assert found["peak_acceleration"] == pytest.approx(np.abs(motion["acceleration"]).max() / 1000, rel=1e-3)
    # Both ends of the link stay on their pins.
    for angle in (0.3, 2.0, 4.5):
        placed = {each.name: each for each in design.layout.at(angle)}
        link = placed["drag_coupler"].place
        assert [link.at, link.then(complex(71.481)).at] == pytest.approx(
            [placed["drag_crank_pin"].place.at, placed["drag_follower_pin"].place.at], abs=1e-6
        )


@pytest.fixture(scope="module")
def template(built):
    """The published template's linkage as it is before the load is allowed for."""
    return built(template_paths()["conveyor-published"], "cut,tables", allow_for_load=False)


@pytest.mark.slow
def test_the_published_template_stands_still_and_is_light(built):
    template = built(template_paths()["conveyor-published"])
    found = values(template.directory)
    assert found["method"] == "six-bar"
    assert found["chain_wander"] <= 0.25
    assert found["wander_in_service"] <= 0.5
    assert sum(float(row["mass"]) * int(row["quantity"]) for row in rows(template.directory / "bom.csv")) <= 60
    assert found["acceleration_ratio"] <= 0.5
    assert found["load_factor"] <= 1
    assert found["min_wrap_angle"] >= 30
    assert {check.status for check in template.design.checks} == {"ok"}
    headlines = template.design.solution.headlines
    assert headlines[0] == "wander_in_service"
    assert not {"three_position_wander", "dwell_angle", "dwell_deviation", "load_factor"} & set(headlines)


@pytest.mark.slow
def test_the_three_methods_stand_side_by_side(template):
    table = {
        row.pop("figure"): {k: float(v) for k, v in row.items()} for row in rows(template.directory / "comparison.csv")
    }
    assert list(table["chain_wander"]) == ["six_bar", "optimize", "three_position"]
    assert table["dwell_wander"]["three_position"] == pytest.approx(4.017, abs=0.002)
    assert table["dwell_wander"]["optimize"] == pytest.approx(1.39, abs=0.01)
    assert table["acceleration_ratio"]["optimize"] == pytest.approx(0.25, abs=0.005)
    assert table["peak_input_torque"]["six_bar"] == values(template.directory)["peak_input_torque"]
    assert table["peak_input_torque"]["optimize"] < table["peak_input_torque"]["six_bar"]
    parts = sum(int(row["quantity"]) for row in rows(template.directory / "bom.csv"))
    assert table["number_of_parts"]["optimize"] < table["number_of_parts"]["six_bar"] == parts


def sizes_in_the_cut_files(folder):
    """A lever's bore is at the origin, and a crank's pin lies opposite its keyway."""
    holes = {path.stem: hole_centres(path) for path in folder.glob("*.dxf") if "frame" not in path.stem}
    sizes = {name: abs(holes[name][1]) for name in ("crank", "coupler", "drag_crank", "drag_coupler", "drag_follower")}
    _, tip, driven = holes["rocker"]
    sizes |= {"arm": abs(tip), "rocker": abs(driven), "rocker_bend": math.degrees(cmath.phase(tip / driven))}
    return sizes | {"drag_phase": math.degrees(cmath.phase(holes["crank"][1] / holes["drag_follower"][1]))}


@pytest.mark.slow
def test_both_loops_rebuilt_from_the_cut_files_wander_as_reported(template):
    folder, found = template.directory / "cut", values(template.directory)
    drive, head, m, c, tail, p = sorted(
        round_holes(folder / "rear_frame.dxf", 24), key=lambda at: (round(at.real), at.imag)
    )
    [axis] = round_holes(
        folder / "input_frame.dxf", max(each.length for each in contours(folder / "input_frame.dxf")[1:]) / math.pi
    )
    assert (head.imag, axis.imag, c.imag) == pytest.approx((m.imag, 0, 0), abs=1e-3)
    sizes = sizes_in_the_cut_files(folder) | {"ground": c.real, "drag_offset": -axis.real}
    theta = np.radians(np.arange(0, 720, 0.25))
    d, transmission = deflector(theta, sizes, sign=1 if found["drag_branch"] == "plus" else -1)
    assert transmission >= 40
    assert least_range(travel_on_round_sprockets(theta, d, m, p), 461) == pytest.approx(
        found["dwell_wander"], abs=0.003
    )

    # Link by link, with the drive timed by the hole in the front frame.
    [sight] = [at.conjugate() for at in round_holes(folder / "front_frame.dxf", 6)]
    wheels = [Sprocket(*each, pitch=PITCH) for each in ((drive, 14), (tail, 12), (p, 12), (d[0], 12, -1), (m, 12))]
    for _ in range(8):
        wheels[0].turn += math.remainder((sight - wheels[0].outermost(-1)).real, PITCH) / wheels[0].radius
    at_zero, run, first = wheels[0].turn, [], 2 * round(2 * found["wander_start"]) - 80
    for n in range(first, first + 620, 2):
        wheels[0].turn, wheels[3].centre = at_zero - theta[n] / 2, d[n]
        for downstream, wheel in pairwise(wheels):
            wheel.pull_taut(downstream)
        run.append(wheels[-1].outermost(1).real)
    run = np.unwrap(run, period=PITCH)
    assert least_range(run, 231) == pytest.approx(found["chain_wander"], abs=0.005)
    # The dwell that is reported is that of the links. In the one of round sprockets, the run would move three times as far.
    assert (found["wander_start"], np.ptp(run[40:271])) == pytest.approx((54.6, 0.09), rel=0.05)
    later = 40 + round(2 * (found["dwell_wander_start"] - found["wander_start"]))
    assert np.ptp(run[later : later + 231]) == pytest.approx(0.27, abs=0.03)


def feed(**keys):
    return solve_conveyor(linkcad.load({"kind": "conveyor", "method": "six-bar", "step": STEP, "chain": "12B"} | keys))


@pytest.mark.slow
@pytest.mark.no_memo
def test_the_search_is_seeded_and_says_how_far_it_has_come(template):
    stages = []
    with reporting_to(stages.append):
        again = feed()
    assert (again.linkage.crank, again.linkage.drag.offset) == (
        template.design["crank"],
        template.design["drag_offset"],
    )
    assert stages[0].startswith("Searching six-bars, 0 of")
    assert stages[-1].startswith("Polishing on the rigid chain")


@pytest.mark.slow
def test_less_acceleration_costs_stillness(template):
    gentle = feed(max_acceleration_ratio=0.26)
    assert 0.25 < gentle.linkage.acceleration_ratio() <= 0.26
    assert template.design["dwell_wander"] < gentle.wander[0] < 1.39
    assert [six_bar.usual_acceleration(math.radians(dwell)) for dwell in (80, 115, 160)] == [0.5, 0.5, 0.75]


@pytest.mark.slow
def test_a_drag_link_that_binds_gets_a_warning_and_one_that_cannot_turn_is_refused():
    binding = linkcad.solve(linkcad.load(example("six-bar"), {"drag_offset": 24}), force=True)
    assert {check.name: check.status for check in binding.checks}["drag_transmission_angle"] == "warning"
    with pytest.raises(linkcad.DesignError, match=r"drag_offset = 30: .* cannot both turn fully. Use 26.5 mm or less"):
        given(drag_offset=30)
