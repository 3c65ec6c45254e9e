import pytest

import linkcad
from tests.support.by_hand import one_trial
from tests.support.designs import rigid_checks, solve_template
from tests.support.tiers import slow


@pytest.mark.parametrize(
    ("name", "load", "grows"),
    [
        ("fourbar", {"load_torque": 120}, "rocker_bore"),
        ("geneva", {"load_torque": 60}, "cross_bore"),
        ("cam-flat", {"load": 2500}, "bore"),
        slow("conveyor-three-position", {"load": 700}, "shaft_diameter"),
    ],
)
def test_default_sizes_follow_the_load(name, load, grows):
    light, heavy = solve_template(name), solve_template(name, **load)
    assert heavy[grows] > light[grows]
    assert heavy.parameters[grows].source == "from the loads"
    usual = one_trial(heavy.spec)
    assert any(remedy.size == grows for check in usual.remediable for remedy in check.remedies)
    assert [check.name for check in rigid_checks(heavy) if check.status != "ok" and check.remedies] == []


def test_a_part_that_would_yield_and_a_follower_that_would_jump_are_refused():
    with pytest.raises(linkcad.DesignError, match=r"pin stress.*larger pin_diameter"):
        solve_template("fourbar", load_torque=300, pin_diameter=6)
    with pytest.raises(linkcad.DesignError, match=r"jumps. Use spring_force = \d+"):
        solve_template("cam", speed=600, load_mass=2, spring_force=10)
