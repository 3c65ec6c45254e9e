"""The places of parameters.json, measured against the solids of assembly.step."""

import json
import math

import numpy as np
import pytest

import linkcad
from linkcad.starters import template_paths
from tests.support.designs import solve_made, solve_template
from tests.support.reading import box_round, step_instances
from tests.support.tiers import tiered

NEAR = 0.02  # mm


class Probe:
    """Tells whether there is material at a point that is given in a place's own coordinates."""

    def __init__(self, directory):
        self.places = json.loads((directory / "parameters.json").read_text("utf-8"))["places"]
        self.solids = {name: shape for name, (shape, _) in step_instances(directory / "assembly.step").items()}
        self.boxes = {name: box_round(shape) for name, shape in self.solids.items()}

    def parts_at(self, place, x, y, z):
        origin, along, up = (np.array(place[name]) for name in ("origin", "x_axis", "z_axis"))
        point = origin + x * along + y * np.cross(up, along) + z * up
        return [
            name
            for name, box in self.boxes.items()
            if (np.array([box.xmin, box.ymin, box.zmin]) <= point).all()
            and (point <= [box.xmax, box.ymax, box.zmax]).all()
            and self.solids[name].Solids()[0].isInside(tuple(point), 1e-6)
        ]

    def is_face(self, place, x, y, name=""):
        """Whether a part ends at this point of the place's xy plane, and lies on the side of -z."""
        under, over = (self.parts_at(place, x, y, z) for z in (-NEAR, NEAR))
        return any(name in part and part not in over for part in under)


def assert_shaft_end(probe, place):
    radius = place["size"]["diameter"] / 2
    assert probe.is_face(place, -0.7 * radius, 0, "shaft")
    # Past the chamfer, the end is as thick as it says all round.
    for x, y in ((-1, 0), (0, 1), (0, -1)):
        inside, outside = (probe.parts_at(place, x * r, y * r, -1.2) for r in (radius - 0.3, radius + NEAR))
        assert any("shaft" in part for part in inside) and not any("shaft" in part for part in outside)
    if length := place["size"].get("length"):
        assert [part[:3] for part in probe.parts_at(place, radius + 0.5, 0, -length / 2)] == ["key"]
        # Only a gearmotor may sit on the end, and something else must stop it there.
        beside = [set(probe.parts_at(place, -radius - 0.2, 0, -length + way)) - {"gearmotor"} for way in (0.3, -0.8)]
        assert list(map(bool, beside)) == [False, True]


def assert_hole(probe, place):
    radius = place["size"]["diameter"] / 2
    for x, y in ((-1, 0), (0, 1), (0, -1)):
        inside, outside = (set(probe.parts_at(place, x * r, y * r, -1.5)) for r in (radius - NEAR, radius + 0.4))
        assert outside - inside
    assert probe.is_face(place, 0, radius + 1)


def assert_on_the_solids(probe):
    for name, place in probe.places.items():
        assert [np.linalg.norm(place[axis]) for axis in ("x_axis", "z_axis")] == pytest.approx([1, 1])
        assert np.dot(place["x_axis"], place["z_axis"]) == pytest.approx(0, abs=1e-9)
        if name.endswith("_end"):
            assert_shaft_end(probe, place)
        elif any(word in name for word in ("hole", "bore", "foot", "dowel")):
            assert_hole(probe, place)
        elif name == "tool_face":
            assert probe.is_face(place, 0, 0)
            inside, beyond = (probe.parts_at(place, 0, 0, way - place["size"]["thickness"]) for way in (NEAR, -NEAR))
            assert set(inside) - set(beyond) == set(probe.parts_at(place, 0, 0, -NEAR))
        elif "thickness" in place["size"]:
            x, y = place["size"]["width"] / 2, place["size"]["thickness"] / 2
            assert probe.is_face(place, x - 1.5, y - NEAR) and probe.is_face(place, 1.5 - x, NEAR - y)
    assert len(probe.places) > 3


@pytest.mark.parametrize(
    "name",
    tiered(
        ("geneva", "cam", "fourbar-law", "fourbar-path", "gear-lever", "conveyor-three-position"), quick=("geneva",)
    ),
)
def test_places_lie_on_the_faces_of_the_written_assembly(built, name):
    probe = Probe(built(template_paths()[name]).directory)
    assert_on_the_solids(probe)
    face = probe.places["mounting_face"]
    for each in (place for key, place in probe.places.items() if key.startswith("mounting_hole") or "foot" in key):
        assert each["z_axis"] == face["z_axis"]
        assert np.dot(np.subtract(each["origin"], face["origin"]), face["z_axis"]) == pytest.approx(0, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "scope"), [("cam", "parts"), ("gear-lever", "parts"), ("fourbar-poses", "machine")])
def test_places_follow_the_pose_of_the_build_in_both_scopes(tmp_path, name, scope):
    linkcad.build(linkcad.load(template_paths()[name], {"scope": scope}), tmp_path, only="step,tables", at=70)
    probe = Probe(tmp_path)
    assert_on_the_solids(probe)
    if name == "fourbar-poses":
        assert probe.is_face(probe.places["output"], 0, 5, "coupler")
    if name == "gear-lever":
        assert probe.places["ring_mounting_face"]["origin"][2] == pytest.approx(probe.solids["ring"].BoundingBox().zmin)


def test_the_output_of_a_geneva_drive_turns_as_the_closed_form_says():
    design = solve_template("geneva")
    start, turned = design.places(0), design.places(at=20)
    assert turned["output"].origin == start["output"].origin
    plain = solve_made("geneva").places(0)
    assert plain["output"].origin == plain["cross_shaft_end"].origin
    assert (start["output"].origin[:2], start["output"].body) == ((120, 0), "cross")
    assert turned["input"].x_axis == pytest.approx((math.cos(math.radians(20)), math.sin(math.radians(20)), 0))
    pin = 60 * np.exp(1j * math.radians(20)) - 120
    assert complex(*turned["output"].x_axis[:2]) == pytest.approx(pin / abs(pin))
    assert design.layout.up == (0, 0, 1)


def test_a_single_sprocket_has_its_bore_as_the_input():
    [(name, place)] = solve_template("sprocket").places().items()
    assert (name, place.origin, place.size["diameter"]) == ("input", (0, 0, 0), 20)


@pytest.mark.slow
def test_the_output_of_a_conveyor_rides_on_the_carrying_run():
    design = solve_template("conveyor-three-position")
    start, end = (design.places(at)["output"] for at in (0, 360))
    assert np.abs(np.subtract(end.origin, start.origin)) == pytest.approx([133.35, 0, 0], abs=1e-3)
    assert start.z_axis == design.layout.up == (0, 1, 0)
    support = design.places()["head_support_shaft_end"]
    assert start.origin[1] - support.origin[1] == pytest.approx(design["pitch_diameter"] / 2, rel=0.05)
    rails = [each.heights for each in design.layout.instances if each.part.name == "guide"]
    assert start.origin[2] == pytest.approx(np.mean(rails))
