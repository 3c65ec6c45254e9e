"""The drive train in the machine's coordinates: senses of rotation, alignment, belts, and the places that were given."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import (
    EVERY_DRIVE,
    FILLER,
    LINE,
    TWO_CAMSHAFTS,
    column,
    input_spin,
    instance,
    members,
    missed,
    point_of,
    rows,
    spin_of,
)

MACHINES = pytest.mark.parametrize(
    "keys", [FILLER, EVERY_DRIVE, slow(TWO_CAMSHAFTS), slow(LINE)], ids=["filler", "every drive", "camshafts", "line"]
)


def driven_by(design, transmission):
    return [each.owner for name, each in members(design).items() if name == f"{each.owner}_{transmission}"]


def off_axis(point, place):
    return np.linalg.norm(np.cross(np.subtract(point, place.origin), place.z_axis))


def gearbox_tips(design, name):
    """The tips of a gearbox's input and output shafts, from its solid's extents."""
    box = instance(design, f"{name}_gearbox_body")
    return design.layout.stance_of(box.place.body).points([[-box.part.top, 0, 0], [0, 0, box.part.top]])


@MACHINES
def test_all_that_is_on_parallel_shafts_turns_with_the_main_shaft(keys):
    design = solved(keys)
    assert not missed(design)
    main = [1 if design["rotation"] == "anticlockwise" else -1, 0, 0]
    level = [name for name, own in keys["mechanism"].items() if own.get("axis") != "vertical"]
    for name in ("main", *level):
        assert input_spin(design, name) == approx(main, abs=1e-6), name
    pulleys = [each.name for each in design.layout.instances if each.name.endswith(("driving_pulley", "driven_pulley"))]
    for name in (*pulleys, *(f"{each}_coupling_body" for each in driven_by(design, "coupling"))):
        assert spin_of(design, name) == approx(main, abs=1e-6), name


@pytest.mark.parametrize(
    ("keys", "ways"),
    [(FILLER, 1), (EVERY_DRIVE, 2), slow(TWO_CAMSHAFTS, 1)],
    ids=["filler", "every drive", "camshafts"],
)
def test_each_gearbox_is_ordered_for_the_senses_that_it_joins(keys, ways):
    design, seen = solved(keys), set()
    for name in driven_by(design, "gearbox"):
        centre, (horizontal, vertical) = point_of(design, f"{name}_gearbox_body"), gearbox_tips(design, name)
        assert spin_of(design, f"{name}_gearbox_coupling_body") == approx(input_spin(design, name), abs=1e-6)
        assert abs(input_spin(design, name)) == approx([0, 0, 1], abs=1e-6)
        # Seen from its end, a shaft turns anticlockwise if its angular velocity points out of the box.
        alike = (input_spin(design, "main") @ (horizontal - centre)) * (
            input_spin(design, name) @ (vertical - centre)
        ) > 0
        phrase = design.layout.parts[f"{name}_gearbox"].designation.phrase
        assert phrase.endswith("the same way" if alike else "opposite ways")
        seen.add(alike)
    assert len(seen) == ways
    for name, own in keys["mechanism"].items():
        if own.get("shaft") == "upright":
            assert input_spin(design, name) == approx(input_spin(design, "upright"), abs=1e-6)


@pytest.mark.parametrize("keys", [FILLER, EVERY_DRIVE, slow(TWO_CAMSHAFTS)], ids=["filler", "every drive", "camshafts"])
def test_coupled_shafts_are_collinear_and_each_enters_its_hub(keys):
    design = solved(keys)
    places, geared, joints = design.places(0), driven_by(design, "gearbox"), []
    for name in driven_by(design, "coupling"):
        driven = gearbox_tips(design, name)[0] if name in geared else places[f"{name}_input"].origin
        joints.append((f"{name}_coupling_body", places["main_shaft_far_end"].origin, driven))
    joints += [
        (f"{name}_gearbox_coupling_body", gearbox_tips(design, name)[1], places[f"{name}_input"].origin)
        for name in geared
    ]
    assert joints
    for name, driving, driven in joints:
        coupling = instance(design, name)
        hub, length = coupling.part.cuts[0].top, coupling.part.top
        axes = design.layout.stance_of(coupling.place.body).axes
        tips = (np.array([driving, driven]) - point_of(design, name)) @ axes.T
        assert tips[:, :2] == approx(np.zeros((2, 2)), abs=1e-6)
        assert hub / 2 < tips[0, 2] <= hub + 1e-6 and hub / 2 < length - tips[1, 2] <= hub + 1e-6


@pytest.mark.parametrize(
    "keys", [EVERY_DRIVE, slow(TWO_CAMSHAFTS), slow(LINE)], ids=["every drive", "camshafts", "line"]
)
def test_each_belt_fits_pulleys_that_lie_in_one_plane_on_their_shafts(keys):
    design = solved(keys)
    places, names = design.places(0), driven_by(design, "timing_belt")
    assert names
    for name in names:
        pulleys = [instance(design, f"{name}_timing_belt_{each}_pulley") for each in ("driving", "driven")]
        teeth = [max(each.part.slabs[:2], key=lambda slab: slab.top - slab.bottom) for each in pulleys]
        faces = [
            [point_of(design, each.name, z) for z in (slab.bottom, slab.top)]
            for each, slab in zip(pulleys, teeth, strict=True)
        ]
        (rear, front), track = (sorted(point[0] for point in each) for each in faces)
        driving, driven = (each[0] for each in faces)
        assert off_axis(driving, places["main_input"]) < 1e-6 and rear <= track[0] < track[1] <= front
        assert driving[0] < places["main_shaft_far_end"].origin[0]
        tip = gearbox_tips(design, name)[0] if name in driven_by(design, "gearbox") else places[f"{name}_input"].origin
        assert driven[1:] == approx(tip[1:], abs=1e-6) and abs(driven[0] - tip[0]) < 50
        # The pitch line lies up to 1 mm outside the tips of the teeth.
        round_pulleys = design[f"{name}.timing_belt_length"] - 2 * np.linalg.norm((driven - driving)[1:])
        assert round_pulleys % 5 == approx(0, abs=1e-6)
        assert 0 < round_pulleys / math.pi - teeth[0].outline.diameter < 2


def test_given_positions_and_directions_are_kept():
    design = solved(EVERY_DRIVE)
    places = design.places(0)

    def bearing(name):
        """The direction of the output from the input, anticlockwise from the right as seen from the mechanism's front."""
        own, output = places[f"{name}_input"], places[f"{name}_output"]
        _, y, z = np.subtract(output.origin, own.origin)
        return math.degrees(math.atan2(z, y if own.z_axis[0] < 0 or name in ("lifter", "lever") else -y)) % 360

    assert [bearing(name) for name in ("lifter", "lever", "table", "rocker")] == approx([45, 200, 30, 120], abs=1e-3)
    assert places["table_input"].origin == approx((900, 0, 0))
    for name in ("lifter", "lever"):
        bore = places[f"{name}_input"]
        assert bore.origin[0] - bore.z_axis[0] * bore.size["length"] / 2 == approx(design[f"{name}.position"])


def test_the_posed_outputs_are_where_the_timing_chart_says():
    design, angles = solved(EVERY_DRIVE), list(range(0, 360, 15))
    posed = [design.places(at) for at in angles]
    for setting in rows(design, "phases"):
        name = setting["mechanism"]
        outputs, chart = [each[f"{name}_output"] for each in posed], column(design, f"{name}.position")
        if setting["unit"] == "mm":
            travel = [np.subtract(each.origin, outputs[0].origin) @ each.z_axis for each in outputs]
            assert travel == approx(chart[angles] - chart[0], abs=0.01), name
        else:
            first, step = outputs[0], 60 if name in ("table", "turret") else 360
            turned = np.degrees(
                [
                    math.atan2(np.cross(first.x_axis, each.x_axis) @ first.z_axis, np.dot(first.x_axis, each.x_axis))
                    for each in outputs
                ]
            )
            errors = [
                abs((way * turned - chart[angles] + chart[0] + step / 2) % step - step / 2).max() for way in (1, -1)
            ]
            assert min(errors) < 0.01, name
        assert chart[round(setting["phase"])] == approx(0, abs=1e-3)
        assert chart[round(setting["gauge_at"])] == approx(setting["gauge_reading"], abs=0.006)
