"""What a worn chain adds to the wander and moves the stops, and the settings that take both back."""

import cmath
import math

import numpy as np
import pytest

from tests.support.designs import solve_template, table_rows
from tests.support.link_by_link import OuterRun, outer_sizes


def travel_by_hand(design, wear, *, advance=0.0, sleeve=0.0):
    """The run of a chain that is longer by `wear` per cent, over the dwell. The drive was timed with the new chain."""
    sizes, circuit = outer_sizes(design), {"teeth": 18, "drive_teeth": 20, "ratio": 2}
    new, rollers = OuterRun(sizes, pitch=12.7, **circuit), design.layout.flexible[0].path(np.zeros(1))[0]
    new.time_by(rollers[np.abs(rollers - sizes["m"] - 80 - 10j).argmin()])
    # A new chain has the pin at its nearest to the shaft. The sleeve turns about a point one throw further out.
    pin = sizes["crank"] + design["crank_eccentricity"] * (1 - cmath.rect(1, math.radians(sleeve)))
    sizes = sizes | {"crank": abs(pin), "drag_phase": sizes["drag_phase"] + math.degrees(cmath.phase(pin))}
    turn = new.turn - advance / (12.7 * (1 + wear / 100)) * math.tau / 20
    worn = OuterRun(sizes, pitch=12.7 * (1 + wear / 100), turn=turn, **circuit)
    return worn.travel(np.linspace(design["wander_start"], design["wander_end"], 116))


def middle(travel):
    return (travel.max() + travel.min()) / 2


@pytest.mark.parametrize("wear", [0.3, 1.0])
def test_wander_and_shift_agree_with_a_chain_that_is_run_link_by_link(wear):
    design = solve_template("conveyor")
    [row] = [row for row in table_rows(design, "wear") if row["wear"] == wear]
    new, worn = travel_by_hand(design, 0), travel_by_hand(design, wear)
    assert row["wander"] - design["wander_in_service"] == pytest.approx(np.ptp(worn) - np.ptp(new), abs=0.02)

    def shift(travel):
        """That of the third station, which lies behind the roller that is followed."""
        moved = math.remainder(middle(travel) - middle(new), 12.7 * (1 + wear / 100))
        moved += wear / 100 * (table_rows(design, "stations")[2]["x"] - middle(new))
        return moved

    assert math.remainder(shift(worn) - row["shift"], 12.7 * (1 + wear / 100)) == pytest.approx(0, abs=0.1)
    set_back = travel_by_hand(design, wear, advance=row["drive_advance"], sleeve=row["sleeve_angle"])
    assert math.remainder(shift(set_back), 12.7 * (1 + wear / 100)) == pytest.approx(0, abs=0.15)
    assert np.ptp(set_back) - np.ptp(new) == pytest.approx(row["wander_after"] - design["wander_in_service"], abs=0.02)
    assert np.ptp(set_back) - np.ptp(new) < 0.3 * (np.ptp(worn) - np.ptp(new))


def test_the_run_creeps_by_the_wear_of_what_the_drive_draws_in_a_dwell():
    design = solve_template("conveyor")
    assert design["wander_per_wear"] == pytest.approx(0.01 * 127 * 115 / 360, rel=0.1)
    shifts = [row["shift_per_percent"] for row in table_rows(design, "stations")]
    assert np.diff(shifts) == pytest.approx(1.27, abs=0.011) and design["shift_per_wear"] == -shifts[0]


def test_the_wear_at_which_the_users_limit_is_passed():
    design = solve_template("conveyor", max_output_error=0.6)
    new, worn = (np.ptp(travel_by_hand(design, wear)) for wear in (0, design["wear_limit"]))
    assert design["wander_in_service"] + worn - new == pytest.approx(0.6, abs=0.02)
    assert solve_template("conveyor")["wear_limit"] == 3


@pytest.mark.slow
def test_the_published_machine_against_an_independent_model():
    """That model has 0.67 mm more wander and a shift of 21 mm at 1 %. The creep alone gives at least 0.43 mm."""
    design = solve_template("conveyor-published")
    assert design["shift_per_wear"] == pytest.approx(21, rel=0.05)
    assert 0.43 < design["wander_per_wear"] < 0.75
    last = table_rows(design, "wear")[-1]
    assert last["new_crank"] / design["crank"] == pytest.approx(1 + last["wear"] / 100, abs=0.005)
    assert last["wander_after"] < last["wander"] - 0.3
