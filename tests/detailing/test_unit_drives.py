"""The choice of couplings, gearboxes and belts, and the verdicts on them."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from linkcad.analysis.strength.unit_drives import judge_drive
from linkcad.detailing.unit_drives import choose_belt, choose_coupling, choose_gearbox
from linkcad.mounting.drives.unit_drives import KeyedEnd

END = KeyedEnd(diameter=24, length=50)


def statuses(drive, torque, speed=30):
    return {check.name: check.status for check in judge_drive(drive, torque, speed).checks}


@pytest.mark.parametrize(("torque", "size"), [(1, 24), (24, 24), (25, 28), (65, 38)])
def test_a_coupling_takes_both_shafts_and_two_and_a_half_times_the_torque(torque, size):
    assert choose_coupling(20, END, torque, 30).coupling.size == size


@pytest.mark.parametrize(("torque", "speed", "side"), [(11, 30, 65), (13, 30, 90), (11, 1500, 90), (500, 30, 140)])
def test_a_gearbox_takes_one_and_a_half_times_the_torque_and_less_at_speed(torque, speed, side):
    assert choose_gearbox(torque, speed).gearbox.side == side


def test_the_weaker_key_of_a_keyed_coupling_counts():
    thin = KeyedEnd(diameter=12, length=26)
    assert statuses(choose_coupling(thin, END, 40, 30), 40)["gearbox_coupling_key_pressure"] != "ok"
    assert statuses(choose_coupling(12, END, 40, 30), 40)["coupling_key_pressure"] == "ok"


def test_a_belts_backlash_and_wind_up_by_hand():
    drive = replace(choose_belt(20, END, 10, 30, room=math.inf), length=1000)
    radius, span = 72 * 5 / (2 * math.pi), (1000 - 72 * 5) / 2
    assert (drive.radius, drive.distance) == approx((radius, span))
    verdict, pull = judge_drive(drive, 10, 30), 10_000 / radius
    assert drive.tension > pull / 2
    assert verdict.backlash == approx(math.degrees(2 * 0.3 / radius + 0.090 / 12))
    assert verdict.wind_up == approx(math.degrees(pull / 2 * span / drive.belt.stiffness / radius))


def test_a_reducing_belt_by_hand():
    """The driven pulley takes 10 N·m at 50 rev/min."""
    drive = replace(choose_belt(20, END, 10, 50, room=math.inf, ratio=2), length=500)
    small, large, apart = 36 * 5 / math.tau, 72 * 5 / math.tau, drive.distance
    span, wrap = math.sqrt(apart**2 - (large - small) ** 2), 2 * math.acos((large - small) / apart)
    assert (drive.teeth, drive.driven_teeth) == (36, 72)
    assert 2 * span + wrap * small + (math.tau - wrap) * large == approx(500, abs=1e-7)
    verdict, pull = judge_drive(drive, 10, 50), 10_000 / large
    found = {check.name: check for check in verdict.checks}
    assert (found["timing_belt_pull"].value, found["pulley_bush_torque"].value) == approx((pull, 5), abs=0.01)
    assert found["timing_belt_pull"].limit == round(34.5 * 1.5 * 12)  # a tooth's rating at 100 rev/min
    assert verdict.backlash == approx(math.degrees(2 * 0.3 / large + 0.090 / 12))
    assert verdict.wind_up == approx(math.degrees(pull / 2 * span / drive.belt.stiffness / large))


@pytest.mark.parametrize(("ratio", "in_mesh"), [(1, 10), (2, 9)])
def test_only_the_teeth_in_the_wrap_of_a_small_pulley_carry_the_pull(ratio, in_mesh):
    drive = replace(choose_belt(12, END, 1, 30, room=math.inf), teeth=20, ratio=ratio, length=500)
    [check] = [each for each in judge_drive(drive, 1, 0).checks if each.name == "timing_belt_pull"]
    assert check.limit == round(36.8 * 1.5 * in_mesh)


def test_the_larger_pulley_of_a_reducing_belt_fits_the_room():
    drive = choose_belt(15, END, 2, 30, room=55, ratio=2)
    assert (drive.teeth, drive.driven_teeth) == (30, 60)


def test_a_pulley_fits_the_room_that_it_has():
    assert 25 < choose_belt(20, END, 2, 30, room=40).radius < 40


def test_each_check_of_a_belt_is_missed_under_an_overload():
    drive = replace(choose_belt(20, END, 10, 30, room=math.inf), length=1000)
    assert set(statuses(drive, 10).values()) == {"ok"}
    assert "ok" not in statuses(drive, 600).values()
