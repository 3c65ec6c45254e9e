"""The manual's diagrams name real keys, span their values, leave none out, and can be read."""

from functools import cache
from itertools import combinations

import pytest
import shapely
from diagrams import DIAGRAMS
from matplotlib.transforms import Affine2D

from linkcad.kinds import KINDS, spec_class
from linkcad.spec.output import BasePlateSpec
from tests.support.reading import ROOT

PAGES = {"conveyor-indexer": "conveyor-indexer", "fourbar-poses": "poses-and-paths", "gear-lever": "gear-lever"}
# The lengths and angles that need no label: sizes of parts, clearances, limits and settings of a search.
NOT_KINEMATIC = {
    "conveyor": "bearing_seat interval min_transmission_angle min_wrap_angle max_link_length run_length slat_pitch "
    "carrier_height carrier_hole_spacing working_height goods_height goods_depth "
    "width shaft_diameter crank_bore input_bore pin_diameter link_thickness "
    "max_pressure_angle preload cam_bore cam_width",
    "sprocket": "",
    "geneva": "cam_roller_diameter thickness cross_bore driver_bore slot_clearance lock_clearance groove_clearance",
    "indexer": "max_pressure_angle preload width cam_bore turret_bore",
    "cam": "preload segment_start table_ignore max_pressure_angle max_return_pressure_angle width bore groove_clearance "
    "pin_diameter link_thickness",
    "linkage": "lengths max_pressure_angle min_transmission_angle crank_bore rocker_bore pin_diameter link_thickness",
    "slider-crank": "max_pressure_angle crank_bore pin_diameter link_thickness",
    "slotted-lever": "crank_bore rocker_bore pin_diameter link_thickness",
    "fourbar": "crank_pivot rocker_pivot max_pressure_angle max_link_length max_miss "
    "crank_bore rocker_bore pin_diameter link_thickness",
    "gear-lever": "bearing_seat module backlash face_width pin_diameter planet_bore shaft_diameter input_bore",
    "machine": "camshaft_diameter",
}
# The keys that hold lengths or angles, but declare no unit.
WITHOUT_UNIT = {"cam": {"segment"}, "fourbar": {"poses", "points", "square_at"}, "gear-lever": {"pin_ratio"}}

each_diagram = pytest.mark.parametrize("name", DIAGRAMS)


@cache
def drawn(name):
    return DIAGRAMS[name]()


def value_of(design, name):
    """The value of a parameter, or else of a key or of an item in it."""
    if name in design:
        return design[name]
    value = design.spec
    for step in name.split("."):
        value = value[int(step) - 1] if step.isdigit() else dict(value)[step]
    return value


def labels_of(kind):
    return [label for name in DIAGRAMS for label in drawn(name).labels if label.design.spec.kind == kind]


def outline_of(text, renderer):
    """The rectangle that a text covers, in pixels."""
    turn = text.get_rotation()
    text.set_rotation(0)
    upright = text.get_window_extent(renderer)
    text.set_rotation(turn)
    anchor = text.get_transform().transform(text.get_position())
    return shapely.MultiPoint(Affine2D().rotate_deg_around(*anchor, turn).transform(upright.corners())).convex_hull


@each_diagram
def test_each_label_is_a_key_or_a_parameter(name):
    assert drawn(name).labels
    for label in drawn(name).labels:
        keys = spec_class(label.design.spec.kind).model_fields
        assert label.name.split(".")[0] in keys if label.is_key else label.name in label.design, label.name


@each_diagram
def test_each_label_spans_its_value(name):
    for label in drawn(name).labels:
        assert label.value == pytest.approx(value_of(label.design, label.name), abs=0.01), label.name


@pytest.mark.parametrize("kind", KINDS)
def test_every_length_and_angle_of_the_kinematics_is_labelled(kind):
    model = spec_class(kind)
    quantities = {
        name: model.about(name).quantity for name in model.model_fields if name not in BasePlateSpec.model_fields
    }
    measures = {name for name, quantity in quantities.items() if quantity and quantity.unit in ("mm", "deg")}
    labelled = {label.name.split(".")[0] for label in labels_of(kind)}
    assert (measures | WITHOUT_UNIT.get(kind, set())) - labelled == set(NOT_KINEMATIC[kind].split())


def test_every_measure_of_a_cam_segment_is_labelled():
    names = {label.name.split(".")[-1] for label in labels_of("cam") if label.name.startswith("segment.")}
    no_measures = {"law", "skew", "start_speed", "end_speed", "start_acceleration", "end_acceleration"}
    assert names == set(spec_class("cam").about("segment").table.model_fields) - no_measures


@each_diagram
def test_no_text_touches_a_line_or_another_text(name):
    axes, renderer = drawn(name).axes, drawn(name).canvas.get_renderer()
    texts = [(text.get_text(), outline_of(text, renderer)) for text in axes.texts]
    lines = shapely.MultiLineString([axes.transData.transform(line.get_xydata()) for line in axes.lines])
    assert [words for words, box in texts if box.intersects(lines)] == []
    assert [(first[0], second[0]) for first, second in combinations(texts, 2) if first[1].intersects(second[1])] == []


@each_diagram
def test_the_page_shows_its_picture(name):
    page = ROOT / "docs" / f"{PAGES.get(name, name.split('-')[0])}.md"
    assert f"](pictures/{name}-keys.png)" in page.read_text("utf-8")
    assert (ROOT / f"docs/pictures/{name}-keys.png").exists()
