"""The error of the output shaft in the middle of a dwell."""

import math

import pytest

import linkcad
from linkcad.sizing.stages import CheckStage, checked_to
from tests.support.by_hand import one_trial

GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120}
GEAR_LEVER = {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "module": 2, "speed": 30}


def budget_of(job):
    return checked_to(CheckStage.ACCURACY, one_trial(job), linkcad.load(job)).accuracies[0].budget


def effects(budget):
    return {str(source.name): budget.effect(source) for source in budget.sources}


@pytest.mark.parametrize("keys", [{}, {"slots": 3, "pins": 4, "center_distance": 200}], ids=str)
def test_in_mid_dwell_the_lock_holds_a_cross_and_the_pin_does_not(keys):
    job = GENEVA | keys
    found, clearance = effects(budget_of(job).in_mid_dwell), one_trial(job).sizes.lock_clearance
    # With four pins the sector has not yet filled the arc in mid-dwell, which is 15° after the stop.
    end = math.radians(15) + one_trial(job).sizes.lock_overlap if keys else math.radians(60)
    lever = job["center_distance"] * math.sin(end)
    assert found["play in the lock"] == pytest.approx(math.degrees(clearance / lever), rel=0.02)
    assert found["play in the slot"] == found["crank_radius"] == 0


def test_the_key_of_the_output_counts_in_mid_dwell_unless_the_hub_is_clamped():
    """A key of 5 h9 has 0.030 of play in its N9 seat, and 0.045 in its JS9 keyway."""
    budget = budget_of(GENEVA | {"cross_bore": 17})
    assert effects(budget.in_mid_dwell)["key of the cross"] == pytest.approx(math.degrees(0.075 / 2 / 8.5))
    assert "key of the cross" not in effects(budget)
    assert "key of the cross" not in effects(budget_of(GENEVA | {"construction": "bought"}).in_mid_dwell)


def test_a_slotted_link_has_no_creep_in_the_middle_of_its_stop():
    budget = budget_of(GEAR_LEVER)
    assert budget.measure(budget.nominal) > 1 and budget.in_mid_dwell.nominal == pytest.approx([0], abs=1e-9)


@pytest.mark.parametrize(("job", "whole"), [(GENEVA, "indexing_error"), (GEAR_LEVER, "dwell_swing")])
def test_the_bill_and_the_technical_data_give_it_apart_from_the_greatest_error(job, whole):
    design = linkcad.solve(job)
    assert 0 < design["mid_dwell_error_as_made"] < design["mid_dwell_error_worst_case"] < design[f"{whole}_worst_case"]
    assert design["mid_dwell_error_as_made"] < design[f"{whole}_as_made"] / 2
    assert [line.usual for line in design.solution.output_errors] == [f"{whole}_as_made", "mid_dwell_error_as_made"]
