"""Forces with gravity and a force by angle, against the multibody solver Exudyn, on models from the written files."""

import math

import numpy as np
import pytest
from exudyn import OutputVariableType
from exudyn import itemInterface as item
from scipy.interpolate import CubicSpline

import linkcad
from tests.support.multibody import Model, run_up
from tests.support.reading import columns, contours, values

TABLE = [[40, 0], [70, 3], [150, 3], [200, -1], [260, 0]]  # degrees and N·m
TURN = np.radians(np.arange(360, 721))
FOUR_BAR = {"kind": "fourbar", "ground": 200, "crank": 50, "coupler": 180, "rocker": 120, "inertia": 0.01, "speed": 90}
SEGMENTS = [
    {"law": "cycloidal", "angle": 120, "lift": 15},
    {"law": "dwell", "angle": 60},
    {"law": "cycloidal", "angle": 120, "lift": -15},
    {"law": "dwell", "angle": 60},
]
LEVER = {"kind": "cam", "follower": "swinging", "arm_length": 90, "segment": SEGMENTS, "inertia": 0.02, "speed": 60}


def built(folder, keys):
    keys = keys | {"gravity": "-y", "force": [{"table": TABLE}], "step_structure": "nested"}
    linkcad.build(keys, folder, only="step,cut,tables", at=0)
    return Model(folder, down=-1j), columns(folder / "motion.csv"), *run_up(keys["speed"] * math.tau / 60)


def working_torque(angle):
    return float(np.interp(math.degrees(angle) % 360, *zip(*TABLE, strict=True)))


def assert_agrees(found, written):
    assert np.abs(found - written).max() < 0.01 * np.abs(written).max()


def test_a_four_bar(tmp_path):
    model, motion, angle, time_of = built(tmp_path, FOUR_BAR)
    for name in ("crank", "coupler", "rocker"):
        model.add_body(name, inertia=0.01 * (name == "rocker"))
    model.hinge("crank", None, 0j)
    model.hinge("rocker", None, 0.2 + 0j)
    pins = {
        f"{name}_pin_force": model.hinge(name, "coupler", model.centre(f"{name}_pin")) for name in ("crank", "rocker")
    }
    driving = model.drive("crank", angle)
    model.torque("rocker", lambda t: -working_torque(angle(t)))
    model.run(time_of(TURN[-1]), 6000)
    for name, sensor in pins.items():
        assert_agrees(model.reading(sensor, time_of(TURN)), motion[name])
    assert_agrees(-model.reading(driving, time_of(TURN)), motion["input_torque"])
    weightless = linkcad.build(FOUR_BAR | {"force": [{"table": TABLE}]}, tmp_path / "without", only="tables").directory
    change = columns(weightless / "motion.csv")["input_torque"] - motion["input_torque"]
    assert np.abs(change).max() > 0.05 * np.abs(motion["input_torque"]).max()


def roller_path(folder, radius):
    """The radius of the roller's centre in metres, as a smooth function of its angle on the cam of the cut file."""
    x, y = contours(folder / "cut/cam.dxf")[0].buffer(radius, quad_segs=64).exterior.segmentize(0.1).xy
    points, grid = np.array(x) + 1j * np.array(y), np.linspace(0, math.tau, 2048, endpoint=False)
    # The lowest 60 harmonics leave out the ripple of the arcs that the contour is made of.
    harmonics = np.fft.rfft(np.interp(grid, np.angle(points), np.abs(points), period=math.tau))[:60]
    radii = np.fft.irfft(harmonics, len(grid)) / 1000
    return CubicSpline([*grid, math.tau], [*radii, radii[0]], bc_type="periodic")


@pytest.mark.slow
def test_a_cam_with_its_lever_arm(tmp_path):
    model, motion, angle, time_of = built(tmp_path, LEVER)
    figures, stiffness = values(tmp_path), 2e8
    radius, roller = roller_path(tmp_path, figures["roller_diameter"] / 2), model.centre("roller")
    pivot, hook, anchor = model.axis("arm_shaft"), *map(model.centre, ("spring_post", "spring_anchor"))
    model.add_body("cam")
    model.add_body("follower", inertia=0.02)
    model.hinge("cam", None, 0j)
    model.hinge("follower", None, pivot)
    driving = model.drive("cam", lambda t: -angle(t))  # It turns clockwise.
    lifting = np.sign(((roller - pivot) * roller.conjugate()).imag * -1)
    model.torque("follower", lambda t: -lifting * working_torque(angle(t)))
    spring = item.ObjectConnectorSpringDamper(
        markerNumbers=[model.marker("follower", hook), model.marker(None, anchor)],
        referenceLength=abs(hook - anchor),
        stiffness=1000 * figures["spring_rate"],
        force=figures["spring_force"],
    )
    model.system.AddObject(spring)

    def pressing(_, t, __, place, turn, velocity, *others):
        """The force on the cam in its own axes, from the roller's depth in it."""
        centre = complex(*place[:2])
        along = centre / abs(centre)
        normal = along * complex(abs(centre), -radius(np.angle(centre), 1))
        normal /= abs(normal)
        depth = (radius(np.angle(centre)) - abs(centre)) * (normal / along).real
        force = -stiffness * depth * normal
        return [force.real, force.imag, 0, 0, 0, 0]

    contact = model.system.AddObject(
        item.ObjectConnectorRigidBodySpringDamper(
            markerNumbers=[model.marker("cam", 0j), model.marker("follower", roller)],
            springForceTorqueUserFunction=pressing,
        )
    )
    on_cam, place = (
        model.sense(contact, OutputVariableType.ForceLocal),
        model.sense(contact, OutputVariableType.DisplacementLocal),
    )
    model.run(time_of(TURN[-1]), 1500)
    assert_agrees(model.reading(on_cam, time_of(TURN)), motion["contact_force"])
    # The connector's force acts on the cam's axis, so its moment is added to the torque that lifts the cam's own weight.
    times, x, y, _ = model.system.GetSensorStoredData(place).T
    _, fx, fy, _ = model.system.GetSensorStoredData(on_cam).T
    torque = model.reading(driving, time_of(TURN)) + np.interp(time_of(TURN), times, x * fy - y * fx)
    assert_agrees(torque, motion["input_torque"])
