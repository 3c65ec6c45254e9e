"""The integrator of the drive train, against closed forms and against SciPy's."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from linkcad.solver.vibration import DrivenLoad, MotorLine, simulate

STEP, TIME, INERTIA = math.radians(45), 0.42, 0.1
ANGLES = np.linspace(0, math.tau, 1441)
MOVING = math.tau / 4
RATE = MOVING / TIME


def cycloidal(stiffness, *, play=0.0, damping=0.0, friction=0.0, external=0.0, pushes=0):
    """A step in the first quarter of the turn. The simulation starts after it, at rest."""
    slopes = np.where(ANGLES < MOVING, STEP / MOVING * (1 - np.cos(math.tau * ANGLES / MOVING)), 0)
    ones = np.ones(1440)
    return DrivenLoad(
        slopes=slopes,
        inertia=INERTIA,
        stiffness=stiffness * ones,
        play=play * ones,
        external=external * ones,
        friction=friction,
        damping_ratio=damping,
        pushes=pushes,
    )


def from_rest(load):
    """The residual amplitude in degrees and the peak torque of one step, from rest in the middle of the play."""
    run = simulate(load, RATE, lead_in=False)
    return math.degrees(np.abs(run.lag[360:]).max()), np.abs(run.force).max()


def test_the_rigid_peak_is_that_of_the_law():
    assert cycloidal(1).rigid_force(RATE).max() == pytest.approx(2.798, rel=1e-3)


@pytest.mark.parametrize(
    "stiffness, periods, residual, peak", [(677.0, 5.5, 0.08904, 3.394), (2467.4, 10.5, 0.01249, 3.084)]
)
def test_an_undamped_step_leaves_the_amplitude_of_the_closed_form(stiffness, periods, residual, peak):
    assert 45 / (math.pi * periods * (periods**2 - 1)) == pytest.approx(residual, rel=1e-3)
    assert from_rest(cycloidal(stiffness)) == pytest.approx((residual, peak), rel=0.01)


def test_a_whole_number_of_periods_leaves_none():
    assert from_rest(cycloidal(INERTIA * (math.tau * 5 / TIME) ** 2))[0] < 0.001


def test_with_play_and_damping():
    load = cycloidal(2467.4, play=math.radians(0.015), damping=0.02)
    assert from_rest(load) == pytest.approx((0.0159, 3.42), rel=0.01)


def test_a_path_that_cannot_pull_lets_go_where_the_inertia_exceeds_its_preload():
    held, thrown = (simulate(cycloidal(2467.4, damping=0.03, external=-each, pushes=1), RATE) for each in (3.5, 2.0))
    assert held.lag.max() < 0 < held.force.min()
    assert thrown.lag.max() > 0.01 and thrown.force.min() == 0


def test_friction_and_the_motor_agree_with_an_implicit_solver():
    load, motor = (
        cycloidal(677.0, play=0.002, damping=0.03, friction=0.3),
        MotorLine(inertia=0.2, droop=8.0, efficiency=0.7),
    )
    mean = motor.behind_gearbox(load.rigid_force(RATE) * load.slope).mean()

    def rates(_, state):
        angle, omega, place, speed = state
        share = min(angle / MOVING, 1)
        ideal, slope = (
            STEP * (share - math.sin(math.tau * share) / math.tau),
            STEP / MOVING * (1 - math.cos(math.tau * share)),
        )
        pressed = place - ideal - np.clip(place - ideal, -0.002, 0.002)
        force = -677 * pressed - 2 * 0.03 * math.sqrt(677 * INERTIA) * (speed - slope * omega) if pressed else 0
        force = force if force * pressed < 0 else 0
        asked = force * slope * (1 / 0.7 if force > 0 else 2 - 1 / 0.7)
        turning = (mean + 8 * (RATE - omega) - asked) / 0.2
        return omega, turning, speed, (force - 0.3 * math.tanh(speed / 1e-4)) / INERTIA

    found = solve_ivp(rates, (0, 1.2 * TIME), (0, RATE, 0, 0), method="LSODA", rtol=1e-7, atol=1e-9, max_step=2e-4)
    forces = [INERTIA * rates(0, state)[3] + 0.3 * math.tanh(state[3] / 1e-4) for state in found.y.T]
    run = simulate(load, RATE, motor, lead_in=False)
    assert (run.force.min(), run.force.max()) == pytest.approx((min(forces), max(forces)), rel=0.02)
    assert run.motor_torque.max() == pytest.approx(mean + 8 * (RATE - found.y[1].min()), rel=0.02)
