"""The loop with no reverse bend: the method's value, the template's promises, and a chain run link by link."""

import cmath
import math

import numpy as np
import pytest

import linkcad
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.loop import Linkage, OuterLoop, wander
from linkcad.starters import template_paths
from tests.support.by_hand import one_trial
from tests.support.designs import checks, solve_template, table_rows, template_keys
from tests.support.link_by_link import OuterRun, round_holes
from tests.support.reading import box_round, example, rows, step_instances, values
from tests.support.six_bars import pinned
from tests.support.store import solved

FOUR_BAR = {"kind": "conveyor", "layout": "outer", "chain": "08B", "step": 127}


def test_the_value_of_the_method():
    """M = (0, 0), C = (−100, −40) and Q = (−1100, −230), here seen from O, which lies 400 to the left of C."""
    loop = OuterLoop(133.35, 400, 200, 500 + 40j, -600 - 190j, 36.8, 36.8)
    drag = DragLink(
        offset=17.347, crank=82.169, coupler=85.501, follower=41.452, phase=math.radians(43.43), direction=0, branch=1
    )
    linkage = Linkage(loop, 66.256, 324.665, 201.469, math.radians(51.96), drag=drag)
    spread, start = wander(linkage, math.radians(115))
    assert (spread, math.degrees(start)) == (pytest.approx(0.052, abs=0.001), pytest.approx(199.5, abs=0.2))
    assert np.degrees(linkage.arm_range()) == pytest.approx((-94.2, -55.3), abs=0.06)
    assert abs(np.diff(loop.length(linkage.arm_range()))) == pytest.approx(68.1, abs=0.06)
    assert linkage.acceleration_ratio() == pytest.approx(0.5, abs=0.005)


def test_the_chain_closes_on_four_axes_and_bends_one_way():
    layout = solve_template("conveyor").layout
    rollers = layout.flexible[0].path(np.linspace(0, math.tau, 73))
    links = np.roll(rollers, -1, axis=1) - rollers
    assert np.abs(links) == pytest.approx(12.7, abs=1e-3)
    assert np.angle(np.roll(links, -1, axis=1) / links).max() < 1e-4
    assert sum(each.part.name in ("idler", "drive_sprocket") for each in layout.instances) == 2 * 4


def test_nothing_stands_over_the_working_run():
    design = solve_template("conveyor")
    face = design.places()["station_1"].origin[1]
    for each in design.layout.at(0):
        if each.place.body == "frame" and each.part.sort.name != "FLEXIBLE":
            assert each.place.points(each.part.solid.hull).imag.max() < face + 1e-6, each.name


@pytest.fixture(scope="module")
def template(built):
    return built(template_paths()["conveyor"])


@pytest.mark.slow
def test_the_template_keeps_its_promises(template):
    found, bill = values(template.directory), rows(template.directory / "bom.csv")
    assert (found["method"], found["carrier_height"], found["dwell"]) == ("six-bar", 60, 115)
    assert found["wander_in_service"] <= 0.45
    assert sum(float(row["mass"]) * int(row["quantity"]) for row in bill) <= 65
    assert sum(int(row["quantity"]) for row in bill if row["material"] and row["part"] != "slat") <= 40
    assert {check.status for check in template.design.checks} == {"ok"}
    assert not template.design.solution.notes


@pytest.mark.slow
def test_the_machine_in_the_step_file_stands_as_still_as_reported(template):
    found, solids = values(template.directory), step_instances(template.directory / "assembly.step")

    def axis(name):
        centre = box_round(solids[name][0]).center
        return complex(centre.x, centre.y)

    names = "crank_shaft crank_pin rocker_pin rocker_shaft deflector_axle input_shaft drag_crank_pin drag_follower_pin"
    o, a, b, c, d, e, first, second = map(axis, names.split())
    assert (o, c.imag, e.imag, first.imag) == pytest.approx((0, 0, 0, 0), abs=1e-3)
    sizes = {
        "ground": c.real,
        "arm": abs(d - c),
        "crank": abs(a),
        "coupler": abs(b - a),
        "rocker": abs(b - c),
        "drag_offset": -e.real,
        "drag_crank": abs(first - e),
        "drag_coupler": abs(second - first),
        "drag_follower": abs(second),
        "sign": 1 if (second / first).imag > 0 else -1,
        "rocker_bend": math.degrees(cmath.phase((d - c) / (b - c))),
        "drag_phase": math.degrees(cmath.phase(a / second)),
        "m": axis("first_support_axle"),
        "q": axis("drive_shaft"),
    }
    holes = np.conj(round_holes(template.directory / "cut/front_frame.dxf", 4))
    run = OuterRun(sizes, pitch=12.7, teeth=18, drive_teeth=20, ratio=2)
    run.time_by(holes[np.abs(holes - (sizes["m"] + d) / 2).argmin()])
    travel = run.travel(np.linspace(found["wander_start"], found["wander_end"], 231))
    assert np.ptp(travel) == pytest.approx(found["chain_wander"], abs=0.005)
    # A slat's middle lies half a link from a roller.
    for station in rows(template.directory / "stations.csv"):
        [x] = [float(cell) for heading, cell in station.items() if heading.split()[0] == "x"]
        assert math.remainder(x - 12.7 / 2 - (travel.max() + travel.min()) / 2, 12.7) == pytest.approx(0, abs=0.02)


@pytest.mark.slow
def test_the_search_cancels_most_of_what_the_load_bends(template):
    def bent(design):
        shares = {row["cause"]: row["wander"] for row in table_rows(design, "wander_shares")}
        return sum(share for cause, share in shares.items() if cause.startswith(("twist", "bending", "stretch")))

    allowing, rigid = template.design, solve_template("conveyor")
    assert "deflection_allowed_for" not in rigid
    assert allowing["deflection_allowed_for"] == pytest.approx(bent(rigid), rel=0.2)
    assert bent(allowing) == pytest.approx(bent(rigid) / 4, rel=0.2)
    without = linkcad.solve(template_keys("conveyor") | {"allow_for_load": False})
    assert allowing["wander_in_service"] < without["wander_in_service"] - bent(rigid) / 3


@pytest.mark.slow
def test_cups_on_a_conveyor_that_is_hosed_down(tmp_path):
    design = linkcad.build(example("conveyor-cups"), tmp_path, only="cut,tables").design
    found = values(tmp_path)
    assert found["wander_in_service"] <= 1.4 and found["total_mass"] + found["gearmotor_mass"] <= 160
    assert (found["working_height"], found["run_length"], found["dwell"]) == (900, 2500, 150)
    assert {check.status for check in design.checks} == {"ok"} and "washdown" in checks(design)
    assert not design.solution.notes


def test_a_four_bar_is_found_for_the_outer_loop_and_can_be_given():
    found = solved(FOUR_BAR | {"scope": "parts"})
    assert found["dwell_wander"] < 0.012 * 127 and found["min_transmission_angle"] >= 40
    lengths = {key: found[key] for key in ("crank", "coupler", "rocker", "rocker_bend")}
    given = linkcad.solve(FOUR_BAR | lengths | {"scope": "parts", "method": "given"})
    assert given["dwell_wander"] == pytest.approx(found["dwell_wander"], abs=1e-4)


def test_a_drive_that_the_chain_hardly_wraps_gets_a_warning():
    keys = pinned(template_keys("conveyor")) | {"scope": "parts", "construction": "made"}
    del keys["frame_material"]
    places = {"support_offset_x": 160, "support_offset_y": 256, "ground": 404, "arm": 192}
    assert checks(one_trial(keys | places))["drive_wrap_angle"].status == "ok"
    aside = one_trial(keys | places | {"drive_offset_x": -260, "drive_offset_y": -60})
    assert checks(aside)["drive_wrap_angle"].status != "ok"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"method": "three-position"}, 'use "optimize"'),
        ({"support_span": 300}, 'support_span.*layout = "outer"'),
        ({"layout": "published", "drive_offset_x": 30}, 'drive_offset_x.*layout = "published"'),
        ({"layout": "published", "support_offset_x": -30}, "must be 0 or more"),
        ({"scope": "parts", "working_height": 900}, 'working_height.*scope = "parts"'),
        ({"carrier_hole_spacing": 50}, "carrier_hole_spacing.*without slat_pitch"),
    ],
)
def test_a_key_that_would_have_no_effect_is_refused(keys, words):
    with pytest.raises(linkcad.SpecError, match=words):
        linkcad.load(FOUR_BAR | keys)


@pytest.mark.slow
def test_tall_carriers_size_the_published_loop():
    design = linkcad.solve(FOUR_BAR | {"layout": "published", "slat_pitch": 127, "carrier_height": 60})
    assert design["max_carrier_height"] >= 60 and design["sprocket_teeth"] > 40
    assert checks(design)["min_clearance"].status == "ok"


@pytest.mark.slow
def test_a_balancer_has_its_own_spring_behind_the_frame():
    design = solve_template("conveyor", balancer=True)
    assert {check.status for check in design.checks} == {"ok"}
    assert design["rms_torque"] < solve_template("conveyor")["rms_torque"] and design["spring_force"] == 95
