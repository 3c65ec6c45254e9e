"""Gravity, forces by angle, and a table's weight."""

import math

import numpy as np
import pytest

import linkcad
from linkcad import SpecError
from linkcad.starters import template_paths
from tests.support.designs import checks, motion, template_keys
from tests.support.reading import snapshot
from tests.support.sheets import SheetFile
from tests.support.store import solved
from tests.support.tiers import tiered

G = 9.81
CAM = {key: template_keys("cam")[key] for key in ("kind", "segment", "base_radius")}
LEVER = CAM | {"follower": "swinging", "arm_length": 200, "base_radius": 90, "spring_force": 100, "spring_rate": 0.2}
TABLE = {"kind": "geneva", "slots": 6, "center_distance": 160, "cross_bore": 25, "inertia": 0.1}
PARTS = {"scope": "parts"}
OUTPUTS = {
    "sliding cam": CAM | PARTS | {"spring_force": 100, "spring_rate": 1},
    "swinging cam": LEVER | PARTS,
    "leading arm": LEVER | PARTS | {"arm": "leading"},
    "anticlockwise cam": LEVER | PARTS | {"rotation": "anticlockwise"},
    "geneva": TABLE | PARTS,
    "internal geneva": TABLE | PARTS | {"internal": True, "slots": 4},
    "gear-lever": {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2} | PARTS,
    "four-bar": {"kind": "fourbar", "ground": 200, "crank": 50, "coupler": 180, "rocker": 120} | PARTS,
    "slider": template_keys("fourbar-law"),
    "poses": template_keys("fourbar-poses"),
    "conveyor": template_keys("conveyor-three-position") | {"spring_force": 150, "spring_rate": 2},
}


@pytest.mark.parametrize("name", tiered(OUTPUTS, quick=list(OUTPUTS)[:8]))
def test_a_positive_force_takes_work_as_the_outputs_position_grows(name):
    plain = motion(solved(OUTPUTS[name]))
    loaded = motion(solved(OUTPUTS[name] | {"force": [{"from": 350, "to": 100, "value": 0.5}]}))
    angle, turns = next(iter(plain.values())), "working_torque" in loaded
    acting = 0.5 * ((angle >= 350) | (angle < 100))
    assert loaded["working_torque" if turns else "working_force"].tolist() == acting.tolist()
    speed = loaded.get("slider_speed", loaded["speed"]) * (math.pi / 180 if turns else 1e-3)
    power = acting * speed
    assert loaded["output_power"] - plain["output_power"] == pytest.approx(power, abs=0.01 * np.abs(power).max())


def test_a_press_force_in_the_dwell_loads_the_roller_and_not_the_drive():
    sizes = {"roller_diameter": 26, "width": 14, "bore": 20}
    plain, pressing = solved(CAM | sizes), solved(CAM | sizes | {"force": {"from": 125, "to": 175, "value": "0.6 kN"}})
    assert pressing["spring_force"] == plain["spring_force"]
    assert pressing["peak_input_torque"] == pytest.approx(plain["peak_input_torque"], rel=1e-3)
    assert motion(pressing)["contact_force"][150] - motion(plain)["contact_force"][150] == pytest.approx(600)
    assert checks(pressing)["cam_contact_stress"].value > 4 * checks(plain)["cam_contact_stress"].value
    assert checks(pressing)["cam_bearing_life"].value < checks(plain)["cam_bearing_life"].value


def test_a_force_that_pulls_the_follower_away_gets_a_stronger_spring():
    assert solved(CAM | {"force": {"from": 310, "to": 350, "value": -200}})["spring_force"] == pytest.approx(300, abs=2)


def test_forces_add_up_and_a_table_is_linear_between_its_rows():
    forces = [
        {"value": 5},
        {"table": [[300, 0], [400, 100], [400, 20], [420, 20]]},
        {"table": [[0, 1], [120, 2], [240, 4]]},
    ]
    found = motion(solved(CAM | PARTS | {"force": forces}))["working_force"]
    assert found[[0, 30, 45, 60, 300, 330]] == pytest.approx([66, 96.25, 26.375, 6.5, 7.5, 36.75])


ROWS = [(120, 0), (130, 612.5), (170, 612.5), (180, 0)]


@pytest.mark.parametrize(
    "heading, row",
    [
        ("", "{a},{f}"),
        ("angle,force", "{a},{f}"),
        ("Force [kN];Cam angle, deg", "{kn};{a}"),
        ("Угол, град;Усилие, кгс", "{a};{kgf}"),
        ("кут\tсила, Н", "{a}\t{f}"),
        ("angle,time,load\nrad,s,N", "{rad},0,{f}"),
        ("angle,force", "{a},{kn} kN"),
        ("angle_deg,force_kN", "{a},{kn}"),
    ],
)
def test_a_table_is_read_by_its_headings_and_units(tmp_path, heading, row):
    lines = (row.format(a=a, rad=math.radians(a), f=f, kn=f / 1000, kgf=f / 9.80665) for a, f in ROWS)
    text = "\n".join([heading, *lines]).strip()
    (tmp_path / "press.csv").write_text(text.replace(".", ",") if ";" in row else text, "utf-8")
    [force] = linkcad.load(CAM | {"force": {"table": str(tmp_path / "press.csv")}}).force
    assert np.array(force.rows("N")) == pytest.approx(np.array(ROWS))


def test_a_manifest_holds_the_table_and_notes_what_was_not_used(tmp_path):
    (tmp_path / "press.csv").write_text("angle,force [kN],speed\n120,0,1\n130,0.6,2\n180,0,3\n")
    keys = CAM | PARTS | {"force": {"table": str(tmp_path / "press.csv")}}
    first = linkcad.build(keys, tmp_path / "first", only="tables")
    (tmp_path / "press.csv").unlink()
    linkcad.build(tmp_path / "first", tmp_path / "second")
    assert snapshot(tmp_path / "second") == snapshot(tmp_path / "first")
    assert first.notes == ("force.1.table: these columns were not used: “speed”.",)
    assert first.design["peak_working_force"] == 600


@pytest.mark.parametrize(
    "text, cause",
    [
        ("angle,force [mm]\n0,1\n90,2", "has no unit of force or torque"),
        ("angle,speed\n0,1\n90,2", "must name the columns angle and force"),
        ("angle,force,load\n0,1,1\n90,2,2", "could each be meant"),
        ("angle,force\n0,1 kN\n90,2", "it has no unit, as other values have"),
        ("angle,force\n90,1\n0,2", "Angles must rise"),
        ("angle,torque [N*m]\n0,1\n90,2", "The output slides, and takes a force"),
    ],
)
def test_a_table_that_is_not_clear_is_refused(tmp_path, text, cause):
    (tmp_path / "press.csv").write_text(text)
    with pytest.raises(SpecError, match=cause):
        linkcad.solve(CAM | {"force": {"table": str(tmp_path / "press.csv")}})


@pytest.mark.parametrize(
    "keys, cause",
    [
        (CAM | {"force": {"from": 10, "value": 5}}, "to"),
        (CAM | {"force": {"from": 10, "to": 10, "value": 5}}, "at least 1° long"),
        (CAM | {"force": {"value": 5, "table": [[0, 1], [90, 1]]}}, "value: not used with table"),
        (TABLE | {"force": {"value": "5 N"}}, "The output turns, and takes a torque"),
        (template_keys("fourbar-function") | {"force": {"from": 200, "to": 300, "value": 1}}, "it never acts"),
        (CAM | {"gravity": "down"}, "the direction of down"),
        (CAM | {"gravity": "-y", "table_mass": 5}, "the output is no shaft of its own"),
        (TABLE | {"table_mass": 5}, "a table weighs only with gravity"),
        (TABLE | {"table_offset": 5}, "not used without table_mass"),
        (template_keys("conveyor") | {"gravity": "-z"}, "the run is level"),
        (template_keys("machine-filler") | {"gravity": "-y"}, "it follows from each mechanism's axis"),
    ],
)
def test_a_load_that_cannot_act_is_refused(keys, cause):
    with pytest.raises(SpecError, match=cause):
        linkcad.solve(keys)


@pytest.mark.parametrize("gravity, way", [("-x", 1), ("+x", -1), ("-y", 0), ("-z", 0), ("none", 0)])
def test_a_cam_lifts_its_follower_and_its_load_only_against_gravity(gravity, way):
    keys = CAM | PARTS | {"load_mass": 10, "spring_force": 200, "spring_rate": 1, "roller_diameter": 19, "width": 12}
    plain, weighed = solved(keys), solved(keys | {"gravity": gravity})
    moving = 10 + sum(each.part.mass for each in plain.layout.instances if each.place.body == "follower")
    more = motion(weighed)["contact_force"][150] - motion(plain)["contact_force"][150]
    assert more == pytest.approx(way * G * moving, abs=0.01)


def test_an_upright_shaft_takes_the_weight_of_its_table_as_thrust():
    design = solved(TABLE | {"gravity": "-z", "table_mass": 40})
    own = sum(each.part.mass for each in design.layout.instances if each.place.body == "cross")
    assert (
        checks(design)["cross_bearing_thrust"].value
        == design["output_thrust"]
        == pytest.approx(G * (40 + own), abs=0.01)
    )
    assert design["table_tilt"] == 0
    heavy = linkcad.solve(TABLE | {"gravity": "-z", "table_mass": 900, "bearing_life": 1e5}, force=True)
    assert (
        checks(heavy)["cross_bearing_thrust"].status == "warning" or heavy["cross_bearing"] != design["cross_bearing"]
    )
    assert checks(heavy)["cross_bearing_life"].value < checks(design)["cross_bearing_life"].value


@pytest.mark.parametrize("side", ["input", "opposite"])
def test_a_level_shaft_bends_under_its_table_as_an_overhung_beam(side, tmp_path):
    keys = TABLE | {"gravity": "-y", "output_side": side, "inertia": 0, "speed": 1, "table_mass": 20}
    near, far = (solved(keys | {"table_offset": offset}) for offset in (0, 40))
    shaft = next(each for each in far.layout.instances if each.part.name == "cross_shaft")
    on_shaft = (each for each in far.layout.instances if each.role.startswith("cross_shaft/"))
    low, high = sorted(sum(each.heights) / 2 for each in on_shaft if "bearing" in each.part.name)
    overhang = 40 + (low - shaft.heights[0] if side == "input" else shaft.heights[1] - high)
    loads = [checks(each)["cross_bearing_load"].value for each in (near, far)]
    assert loads[1] - loads[0] == pytest.approx(20 * G * 40 / (high - low), rel=0.01)
    # An even shaft of the journal's diameter, by the textbook. The real one has a thinner end.
    even = 20 * G * (overhang * (high - low) / 3 + (overhang**2 - 40**2) / 2) / (210e3 * math.pi * 25**4 / 64)
    assert 0.7 < far["table_tilt"] / math.degrees(even) < 1.8


def test_an_eccentric_table_tilts_an_upright_shaft_and_needs_torque_on_a_level_one():
    keys = TABLE | {"table_mass": 20, "table_eccentricity": 50, "speed": 1}
    assert solved(keys | {"gravity": "-z"})["table_tilt"] > 0
    assert solved(keys | {"gravity": "-y"})["peak_input_torque"] == pytest.approx(20 * G * 0.05, rel=0.1)


def test_the_assembly_drawing_says_what_it_is_designed_for(built):
    words = " ".join(SheetFile(built(template_paths()["geneva-table"]).directory / "drawings/assembly.dxf").words)
    assert "weight along -z" in words and "Table on the output shaft: 15 kg." in words


@pytest.mark.slow
def test_a_take_up_spring_that_weight_makes_larger_hooks_on_a_bar_that_has_collars():
    keys = {"kind": "conveyor", "chain": "16B", "step": 279.4, "dwell": 135, "speed": 11, "load_mass": 4.6}
    design = linkcad.solve(keys | {"run_length": 3700, "gravity": "-y", "construction": "bought"})
    assert "spring_bar" in design.layout.parts
