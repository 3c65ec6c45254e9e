import numpy as np
import pytest

import linkcad
from tests.support.designs import finished_machine, solve_made, solve_template
from tests.support.reading import example


def test_the_budget_has_every_fit_between_the_contact_and_the_frame():
    [budget] = finished_machine("geneva-cam")[1]
    effects = {source.name: source for source in budget.sources}
    assert {"setting of the cam", "fits and run-outs of the cross shaft", "play in the slideway"} < set(effects)
    # An overhung load bears on both bearings, and on the nearer with more than itself.
    on_shaft, in_bearings = (
        effects[f"{name} of the cross shaft"].effect for name in ("fits and run-outs", "play in the bearings")
    )
    shaft, module = finished_machine("geneva-cam")[0].shafts["cross_shaft"], finished_machine("geneva-cam")[0].module
    slot = module.locate(next(joint for joint in module.joints if joint.name == "slot").track).level
    assert in_bearings == pytest.approx(on_shaft * (2 * slot - sum(shaft.levels)) / np.ptp(shaft.levels), rel=1e-6)


def turn_by_gap(design):
    """The most that a gap in the lock turns the cross, in degrees for each millimetre."""
    [table] = [table for table in design.solution.tables if table.name == "tolerances"]
    [effect] = [row[3] for row in table.rows if row[0] == "play in the lock"]
    return effect


@pytest.mark.parametrize(
    "keys",
    [
        {},
        *(
            pytest.param(keys, marks=pytest.mark.slow)
            for keys in ({"internal": True}, {"law": "cycloidal"}, {"slot_clearance": 1})
        ),
    ],
    ids=str,
)
def test_the_worst_case_of_a_geneva_drive_bounds_its_play(keys):
    made, bought = solve_made("geneva", **keys), solve_template("geneva", **keys)
    for design in (made, bought):
        assert design["cross_play"] < design["indexing_error_from_play"] < design["indexing_error_worst_case"]
        assert design["indexing_error_as_made"] < design["indexing_error_worst_case"]
        # The play of a lock that is set is that of its tightest place, and no measure of the tolerances. The made
        # lock's is. But a closer lock takes over from the pin sooner, where the same gap turns the cross further.
        leverage = turn_by_gap(design) / turn_by_gap(made)
        assert design["indexing_error_worst_case"] < 3 * made["cross_play"] * leverage


def test_the_worst_case_of_a_conveyor_includes_its_links():
    design = linkcad.solve(example("conveyor-optimized"))
    assert design["dwell_wander"] < design["chain_wander"] < design["dwell_wander_as_made"]
    assert design["chain_wander_mistimed"] < design["dwell_wander_worst_case"]


def test_effects_by_virtual_work_agree_with_changing_the_lengths():
    design, step = solve_template("fourbar"), 1e-3
    [table] = [table for table in design.solution.tables if table.name == "tolerances"]
    effects = {row[0]: row[3] for row in table.rows}
    links = {name: design[name] for name in ("ground", "crank", "coupler", "rocker")}

    def rocker(**change):
        return linkcad.kinematics.fourbar_motion(angle=np.arange(361), **links | change).rocker_angle

    for name, length in links.items():
        assert effects[name] == pytest.approx(np.abs(rocker(**{name: length + step}) - rocker()).max() / step, rel=1e-3)
    assert effects["play in the crank pin"] == pytest.approx(effects["coupler"])
