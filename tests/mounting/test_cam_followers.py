"""Bought cam followers reach their tracks, and are judged by their maker's figures."""

import math

import pytest

import linkcad
from linkcad.kinds.geneva.parts.guided import Slideway
from linkcad.starters import template_paths
from tests.support.by_hand import one_trial
from tests.support.designs import checks, solve_template
from tests.support.reading import example, rows, step_instances


def test_a_cam_follower_runs_in_the_slot_and_its_nut_is_on_its_thread(built):
    directory = built(template_paths()["geneva"]).directory
    boxes = {name: shape.BoundingBox() for name, (shape, _) in step_instances(directory / "assembly.step").items()}
    roller, nut, cross = boxes["pin_roller"], boxes["nut_M6"], boxes["cross"]
    assert (roller.xlen, roller.zlen) == pytest.approx((16, 28.2), abs=1e-3)
    assert roller.zmin < nut.zmin < nut.zmax < roller.zmin + 8
    assert roller.zmax - 11.6 == pytest.approx(cross.zmin - 0.4, abs=1e-3)
    assert {"pin_roller", "nut_M6"} < {row["part"] for row in rows(directory / "bom.csv") if not row["material"]}


def test_stored_specs_keep_their_made_rollers_and_bushings():
    assert {"roller", "roller_stud", "roller_bushing", "nut_M8"} < set(linkcad.solve(example("cam")).parts)
    assert not linkcad.solve(example("fourbar-law")).layout.parts["bushing"].bought


def test_a_roller_that_is_not_sold_is_refused_with_a_way_out():
    with pytest.raises(linkcad.SpecError, match="KR cam followers come in 16, 19") as refusal:
        linkcad.solve(linkcad.load(template_paths()["cam"], {"roller_diameter": 20, "rollers": "bought"}))
    assert refusal.value.suggestion == {"roller_diameter": 19}
    # Where only the construction asks for cam followers, the roller is made instead.
    design = solve_template("cam", roller_diameter=20)
    assert "roller_stud" in design.parts and any("KR cam followers come in" in note.message for note in design.notes)


def test_the_life_and_the_loads_of_a_cam_follower():
    """On a cam that is all but round, with a pitch radius of 40, KR 19 makes 40 / 9.5 turns for each of the cam's."""
    segments = [dict(law="harmonic", angle=180, lift=lift) for lift in (0.001, -0.001)]
    keys = dict(segment=segments, load=1500, speed=60, roller_diameter=19, base_radius=30.5, style="groove", width=20)
    found = checks(linkcad.solve({"kind": "cam", "rollers": "bought", **keys}, force=True))
    assert found["roller_life"].value == pytest.approx((3470 / 1500) ** (10 / 3) * 1e6 / (3600 * 40 / 9.5), rel=2e-3)
    assert [(found[name].limit, found[name].status) for name in ("roller_load", "cam_track_load")] == [
        (3800, "ok"),
        (1380, "warning"),
    ]
    # Its ring is 11 wide, and 1.4 of that lies in the gap over the cam.
    hertz = 0.418 * math.sqrt(1500 * 210_000 * (1 / 30.5 + 1 / 9.5) / 9.6)
    assert found["cam_contact_stress"].value == pytest.approx(hertz, rel=2e-3)


@pytest.mark.parametrize("hub", [1.1, 2])
def test_a_cam_follower_reaches_its_groove_through_a_thick_arm(hub):
    machine = one_trial(template_paths()["geneva-cam"], driver_hub=hub).machine
    heights = {each.part.name: each.heights for each in machine.assembly.instances}
    assert heights["cam"][1] - heights["cam_roller"][0] > 9.5  # A KR16 is 11 wide.


def test_a_cam_follower_that_misses_its_track_is_a_misfit(monkeypatch):
    monkeypatch.setattr(Slideway, "depth", 20)
    assert "does not reach" in str(one_trial(template_paths()["geneva-cam"], driver_hub=2).misfit)
