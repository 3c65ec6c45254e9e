"""What drives a machine: friction, flywheel and motor."""

import math

import numpy as np
import pytest

import linkcad
from linkcad.analysis.loads.friction import friction_torques
from linkcad.analysis.loads.motor import drive_of
from linkcad.detailing.preloads import preloaded
from linkcad.model.joints import Belt, Contact, Mesh, Rolling, Slide, Strand
from tests.support.by_hand import best_trial
from tests.support.designs import made_keys, motion, solve_made, solve_template


def losses(name, **overrides):
    spec = linkcad.load(made_keys(name), overrides)
    machine = best_trial(spec).machine
    loads = preloaded(machine, machine.module.motion, spec.speed)
    return machine, loads, friction_torques(machine, loads)


def test_the_figures_of_the_drive_are_those_of_the_motion_table():
    design = solve_template("fourbar", load_torque=40, inertia=0.3, speed=120)
    table, rate = motion(design), 4 * math.pi
    torque = (table["input_torque"] + table["friction_torque"])[:-1]
    for name, expected in (("mean", torque.mean()), ("rms", np.sqrt(np.mean(torque**2))), ("peak", abs(torque).max())):
        assert design[f"{name}_torque"] == pytest.approx(expected, rel=0.005)
        assert design[f"{name}_power"] == pytest.approx(expected * rate, rel=0.005)
    useful = 40 * 2 * math.radians(design["swing"]) * 2  # both strokes, twice a second
    assert design["mean_power"] - design["friction_power"] == pytest.approx(useful, rel=0.002)
    assert 0.01 * useful < design["friction_power"] < 0.2 * useful


def test_the_motor_is_the_next_size_that_neither_overheats_nor_stalls():
    sizes = [0.06, 0.09, 0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4]
    steady, spiky = (
        solve_template("fourbar", load_torque=40, inertia=0.3, speed=120),
        solve_template("geneva", inertia=0.3, speed=120),
    )
    for design, watts in ((steady, None), (spiky, spiky["peak_power"] / 1.6)):
        watts = watts or max(design["rms_power"], design["peak_power"] / 1.6)
        assert design["motor_power"] == next(size for size in sizes if 800 * size >= watts) > 0.06
    assert spiky["peak_power"] / 1.6 > spiky["rms_power"]


def test_inertia_reverses_the_torque_and_a_slow_working_load_does_not():
    assert solve_template("geneva", inertia=0.3, speed=120)["torque_reverses"] is True
    assert solve_template("fourbar", load_torque=10, speed=5)["torque_reverses"] is False


def test_the_flywheel_holds_the_speed_within_the_fluctuation():
    """The motor gives the mean torque, and the flywheel's speed is followed step by step."""
    design = solve_template("geneva", inertia=0.3, speed=120, speed_fluctuation=0.02)
    table, speeds = motion(design), [4 * math.pi]
    torque = (table["input_torque"] + table["friction_torque"])[:-1]
    for excess in torque.mean() - torque:
        speeds.append(speeds[-1] + excess / design["flywheel_inertia"] * math.radians(1) / speeds[-1])
    assert np.ptp(speeds) / np.mean(speeds) == pytest.approx(0.02, rel=0.03)


def test_a_pin_and_a_shaft_lose_what_a_textbook_says():
    """μ F r against the turning, and for the bearings of a shaft that hardly carries a load, their seals."""
    machine, loads, lost = losses("fourbar", load_torque=20, scope="parts")
    crank, coupler = (loads.kinetostatics.bodies[name].spin for name in ("crank", "coupler"))
    pin, bore = (next(j for j in machine.module.joints if j.name == name) for name in ("crank_pin", "crank_shaft"))
    force = np.abs(loads["crank_pin"].force)
    assert lost["crank_pin"] == pytest.approx(0.1 * force * pin.pin.diameter / 2000 * np.abs(crank - coupler))
    assert lost["crank_shaft"] == pytest.approx(0.0015 * np.abs(loads["crank_shaft"].force) * bore.seat.diameter / 2000)
    machine, _, lost = losses("fourbar", speed=1)
    assert lost["crank_shaft"] == pytest.approx(2e-4 * machine.shafts["crank_shaft"].bearing.bore ** 2, rel=1e-3)


def test_both_bearings_of_an_overhung_shaft_lose_by_their_own_load():
    """The near one bears the crank's force and the far one's too."""
    machine, loads, lost = losses("fourbar", load_torque=20, speed=1)
    near = next(
        c.value for c in solve_made("fourbar", load_torque=20, speed=1).checks if c.name == "crank_bearing_load"
    )
    both, bore = 2 * near - loads.peak(loads["crank_pin"].force), machine.shafts["crank_shaft"].bearing.bore
    assert lost["crank_shaft"].max() - 2e-4 * bore**2 == pytest.approx(0.0015 * both * bore / 2000, rel=0.002)


def test_a_start_takes_the_torque_of_a_crawl_and_the_friction():
    machine, loads, lost = losses("fourbar", load_torque=20, inertia=0.3, speed=120)
    crawl = preloaded(machine, machine.module.motion, 0.01).input_torque
    assert drive_of(machine, loads).starting == pytest.approx((crawl + sum(lost.values())).max())


def test_a_flat_follower_rubs_at_the_speed_of_the_cams_surface():
    machine, loads, lost = losses("cam-flat", scope="parts")
    [name] = [joint.name for joint in machine.module.each(Contact)]
    contact = loads[name]
    height = np.abs((contact.point * contact.force.conj()).real) / np.abs(contact.force)
    assert lost[name] == pytest.approx(0.1 * np.abs(contact.force) * height / 1000, rel=1e-3)


def test_gears_a_belt_and_a_chain_lose_their_share_of_the_power_that_passes():
    machine, loads, lost = losses("gear-lever", load_torque=6, scope="parts")
    [mesh] = machine.module.each(Mesh)
    gears = [loads.kinetostatics.bodies[machine.module.locate(side[0]).body].spin for side in mesh.sides]
    pitch_line = mesh.pinion.module * mesh.pinion.teeth / 2000 * np.abs(gears[0] - gears[1])
    assert lost[mesh.name] == pytest.approx(0.02 * np.abs(loads[mesh.name].along) * pitch_line)

    machine, loads, lost = losses("conveyor-three-position")
    [belt] = machine.module.each(Belt)
    slow = loads.kinetostatics.bodies[machine.module.locate(belt.slow).body].spin
    pull = np.abs(loads[belt.name].along) / belt.radii[0]
    assert lost[belt.name] == pytest.approx(0.03 * pull * belt.radii[1] / 1000 * np.abs(slow))
    for strand in machine.module.each(Strand):
        wheel, tension = loads.kinetostatics.bodies[machine.module.locate(strand.sides[0][0]).body], loads[strand.name]
        rim = np.abs((tension.point - wheel.origin) * wheel.spin) / 1000
        assert lost[strand.name] == pytest.approx(0.01 * np.abs(tension.force) * rim)


@pytest.mark.parametrize(
    ("overrides", "coefficient"),
    [({"rollers": "bought"}, 0.005), ({"rollers": "made"}, 0.1), ({"rollers": "made", "process": "printed"}, 0.25)],
)
def test_a_roller_in_a_dwell_loses_the_friction_of_its_journal(overrides, coefficient):
    """Its speed is taken along the pitch curve, which errs on the safe side."""
    machine, loads, lost = losses("cam", scope="parts", **overrides)
    [joint] = machine.module.each(Rolling)
    contact, follower = loads[joint.name], loads.kinetostatics.bodies["follower"]
    resting = np.abs(follower.velocity) < 1e-9
    torque = coefficient * np.abs(contact.force) * joint.roller.journal / 2000
    turns = np.abs(contact.point) / (joint.roller.diameter / 2)
    assert resting.any()
    assert lost[joint.name][resting] == pytest.approx((torque * turns)[resting])


def test_a_follower_that_overhangs_its_guide_rubs_at_both_ends():
    """The side force F at a from a guide of length l presses with F (1 + 2 a / l)."""
    machine, loads, lost = losses("cam")
    [slide], [rolling] = machine.module.each(Slide), machine.module.each(Rolling)
    follower, contact = loads.kinetostatics.bodies["follower"], loads[rolling.name]
    guide = machine.guides[slide.name]
    side = np.abs((contact.force * follower.heading.conj()).imag)
    pressing = side * (1 + 2 * (guide.start.at.real - contact.point.real) / guide.length)
    assert lost[slide.name] == pytest.approx(0.1 * pressing * np.abs(follower.velocity) / 1000, abs=2e-4)
    assert lost[slide.name].max() > 0.005
