"""Two cams on one shaft, from the modules of each."""

import math

import numpy as np
import pytest

import linkcad
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.sheets import SheetBuilder
from linkcad.kinds import kind_of
from linkcad.kinds.kind import Kind
from linkcad.model.combining import Placement, on_one_shaft
from linkcad.model.design_variables import Picker
from linkcad.sizing.solving import search_for, write_design
from tests.support.reading import example, step_instances
from tests.support.sheets import SheetFile

FIRST = linkcad.load(example("cam"), {"bore": 20, "load": 60, "speed": 120})
SECOND = linkcad.load(example("cam"), {"bore": 20, "load": 25, "speed": 120, "base_radius": 36, "style": "groove"})


def module_of(spec, picker):
    kind = kind_of(spec.kind)
    solved = kind.solve(spec)
    return kind.module(spec, solved, kind.sizes(spec, solved, picker))


def make_design(spec, kind):
    solved = kind.solve(spec)
    return write_design(kind, spec, solved, search_for(kind, spec, solved).best())


def twin(second=SECOND, **placement):
    def both(spec, _, picker):
        guest = module_of(second, picker.within(second, "upper"))
        return on_one_shaft(module_of(spec, picker), Placement(name="upper", **placement).of(guest))

    kind = Kind(solve=lambda _: None, sizes=both, module=lambda spec, _, module: module, bill=lambda *_: None)
    return make_design(FIRST, kind)


def torque(design):
    return next(column.values for column in design.solution.motion if column.name == "input_torque")


@pytest.fixture(scope="module")
def design():
    return twin(z=50, turn=math.pi, phase=math.radians(50))


def test_the_torques_add_with_their_phase(design):
    first, second = (torque(linkcad.solve(spec)) for spec in (FIRST, SECOND))
    assert torque(design)[:360] == pytest.approx(first[:360] + np.roll(second[:360], -50), abs=0.002)
    assert {check.status for check in design.checks} == {"ok"}
    assert design["upper_follower_error_as_made"] > 0


@pytest.mark.slow
def test_there_is_one_shaft_with_a_key_for_each_cam(design, tmp_path):
    assert [name for name in design.parts if name.endswith(("shaft", "housing", "base"))] == [
        "cam_housing",
        "cam_shaft",
        "base",
    ]
    design.assembly(at=70).export(str(tmp_path / "twin.step"))
    solids = {name: shape for name, (shape, _) in step_instances(tmp_path / "twin.step").items()}
    keys = [shape for name, shape in solids.items() if name.startswith("key") and shape.Center().z > 0]
    lower, upper = sorted((shape.Center() for shape in keys), key=lambda centre: centre.z)
    # The cams turn clockwise. The upper one's follower stands opposite, and it runs 50° ahead.
    assert [math.degrees(math.atan2(at.y, at.x)) for at in (lower, upper)] == pytest.approx([-70, 180 - 120], abs=0.01)
    for name in ("cam", "upper_cam", "cam_shaft", "cam_sleeve"):
        others = [solids[other] for other in ("cam_shaft", "upper_cam") if other != name]
        assert all(solids[name].intersect(shape).Volume() < 0.01 for shape in (*keys, *others)), name
    assert solids["upper_roller"].distance(solids["upper_cam"]) == pytest.approx(0.025, abs=0.003)
    assert solids["upper_roller"].Center().x == pytest.approx(-(46 + 20), abs=1e-3)

    office = SheetBuilder(design.spec)
    sheet_document(office.framed(office.part_sheet(design.layout.parts["cam_shaft"], 1))).saveas(tmp_path / "shaft.dxf")
    assert "key seats lie at 0°, 0°, 130°" in " ".join(SheetFile(tmp_path / "shaft.dxf").words)


def test_modules_that_meet_are_found_by_the_sweep():
    [check] = [check for check in twin(z=25).checks if check.name == "min_clearance"]
    assert check.status == "failed"


@pytest.mark.parametrize(
    ("second", "placement", "words"),
    [
        (linkcad.load(SECOND, {"bore": 17}), {"z": 40}, "Ø17.*Ø20"),
        (SECOND, {"z": 40, "at": 5}, "axis"),
        (linkcad.load(example("geneva"), {"driver_bore": 20}), {"z": 40}, "turn the same way"),
    ],
)
def test_a_module_that_does_not_suit_the_shaft(second, placement, words):
    with pytest.raises(linkcad.DesignError, match=words):
        twin(second, **placement)


def test_a_placed_module_alone_has_the_same_loads():
    module = Placement(name="moved", turn=1.0, z=7).of(module_of(FIRST, Picker(FIRST)))
    kind = Kind(solve=lambda _: None, sizes=lambda *_: None, module=lambda *_: module, bill=lambda *_: None)
    moved, own = make_design(FIRST, kind), linkcad.solve(FIRST)
    assert torque(moved) == pytest.approx(torque(own), abs=1e-5)
    assert moved["moved_follower_error_worst_case"] == pytest.approx(own["follower_error_worst_case"])
