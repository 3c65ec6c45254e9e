"""Machines of several mechanisms for the tests, and the measurements that are taken on them."""

import copy

import numpy as np
import pytest

import linkcad
from linkcad.errors import LinkcadError
from tests.support.designs import rigid_checks
from tests.support.store import solved

TABLE = {"kind": "geneva", "slots": 8, "center_distance": 200}
CONVEYOR = {
    "kind": "conveyor",
    "method": "optimize",
    "step": 133.35,
    "chain": "12B",
    "ground": 400,
    "arm": 150,
    "dwell": 115,
    "min_transmission_angle": 40,
}
ROCKER = {"kind": "fourbar", "task": "given", "ground": 200, "crank": 60, "coupler": 190, "rocker": 150}
GEAR_LEVER = {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "module": 2, "planet_teeth": 24, "inertia": 0.05}


def cam(lift=20, rise=80, dwell=60, law="cycloidal", **keys):
    """A cam that rises, dwells, returns in the angle of its rise, and rests."""
    segments = [
        {"law": law, "angle": rise, "lift": lift},
        {"law": "dwell", "angle": dwell},
        {"law": law, "angle": rise, "lift": -lift},
        {"law": "dwell", "angle": 360 - 2 * rise - dwell},
    ]
    return {"kind": "cam", "segment": segments, **keys}


def machine(mechanisms, *interlocks, **keys):
    return copy.deepcopy({"kind": "machine", "mechanism": mechanisms, "interlock": list(interlocks), **keys})


def interlock(mover, other, **keys):
    return {"while_moving": mover, "mechanism": other, **keys}


# The two machines of the method: a rotary cup filler, and a dwell conveyor with a sealing head.
FILLER = machine(
    {
        "table": TABLE | {"axis": "vertical", "inertia": 1.6, "load_torque": 8},
        "nozzle": cam(40, load_mass=2),
        "press": cam(15, 60, 40, "modified-sine", phase=170, load_mass=3),
    },
    interlock("table", "nozzle", at_most=5),
    interlock("table", "press"),
    speed=40,
    rollers="bought",
)
LINE = machine(
    {
        "chain": CONVEYOR | {"load_mass": 10},
        "head": cam(6, 40, 20, "modified-sine", follower="swinging", arm_length=120),
    },
    interlock("chain", "head"),
    speed=30,
)


# An indexer with two indexes in a turn of its input, and a tool that works in the 120° for which it stands.
INDEXER = {"kind": "indexer", "stops": 6, "center_distance": 120, "inertia": 0.3, "load_torque": 8}
SHORT_STROKE = cam(8, 35, 10)
HALF_SPEED = machine({"table": INDEXER | {"phase": 30}, "tool": SHORT_STROKE}, interlock("table", "tool"), speed=40)
HALF_SPEED_UPRIGHT = machine(
    {"table": INDEXER | {"stops": 8, "axis": "vertical", "output_side": "opposite", "phase": 70}, "tool": SHORT_STROKE},
    speed=40,
)


def missed(design):
    return {check.name: check.status for check in rigid_checks(design) if check.status != "ok"}


def rows(design, name):
    """One of the design's tables, with a dictionary for each row."""
    [table] = [each for each in design.solution.tables if each.name == name]
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def column(design, name):
    return np.array([row[name] for row in rows(design, "timing")])


def members(design):
    return {each.name: each for each in design.solution.machine.members}


def refusal(keys, overrides=None):
    with pytest.raises(LinkcadError) as caught:
        linkcad.solve(linkcad.load(keys, overrides))
    return caught.value


def advised(keys, error):
    """The design that the refusal's `Try:` gives."""
    assert error.suggestion, error
    return solved(keys, error.suggestion)


# One of each way to drive a mechanism: stations that face either way, a unit in line, belts that reach units of either
# sense, and gearboxes for either sense.
SMALL_TABLE = {"kind": "geneva", "slots": 6, "center_distance": 120, "rollers": "bought"}
EVERY_DRIVE = machine(
    {
        "lifter": cam(phase=30, direction=45),
        "lever": cam(10, follower="swinging", arm_length=120, rotation="anticlockwise", direction=200, phase=100),
        "table": SMALL_TABLE | {"direction": 30, "position": 900, "phase": 50},
        "rocker": ROCKER | {"direction": 120, "phase": 10},
        "apart": cam(shaft="own", phase=200),
        "turret": SMALL_TABLE | {"axis": "vertical", "phase": 70},
        "pusher": cam(axis="vertical", phase=310),
    }
)
TWO_CAMSHAFTS = machine(
    {
        "first": cam(rotation="anticlockwise"),
        "second": cam(shaft="rear", phase=90),
        "third": cam(shaft="rear", rotation="anticlockwise", phase=200),
        "fourth": cam(shaft="upright", axis="vertical", phase=20),
        "fifth": cam(shaft="upright", axis="vertical", rotation="anticlockwise"),
    }
)


def instance(design, name):
    [found] = [each for each in design.layout.instances if each.name == name]
    return found


def point_of(design, name, z=0.0):
    """The machine's coordinates of the point at the height z on the own axis of an instance, at machine angle 0."""
    found = instance(design, name)
    at = design.layout.poses(np.zeros(1))[found.place.body].of(found.place.at)[0]
    return design.layout.stance_of(found.place.body).points([at.real, at.imag, found.place.height(z)])


def spin_of(design, name):
    """The angular velocity vector of an instance in the machine's coordinates, for a machine angle that grows at 1 rad/s."""
    found = instance(design, name)
    turns = design.layout.poses(np.array([0.3, 0.31]))[found.place.body].turn
    return (
        np.angle(np.exp(1j * (turns[1] - turns[0]))) / 0.01 * np.array(design.layout.stance_of(found.place.body).z_axis)
    )


def input_spin(design, name):
    """The same for the input of a mechanism or a camshaft, from the turning of its named place."""
    before, after = (design.places(at)[f"{name}_input"].x_axis for at in (20, 110))
    return np.cross(before, after)
