"""The goods on a conveyor: their height, their room, the holes for their carriers, and their stations."""

import json
import re

import numpy as np
import pytest

import linkcad
from linkcad.starters import template_paths
from tests.support.designs import solve_template, table_rows, template_keys
from tests.support.reading import box_round, common_volume, step_instances, values
from tests.support.sheets import SheetFile
from tests.support.six_bars import pinned

TEMPLATE = pinned(template_keys("conveyor"))
CUPS = {"working_height": 950, "goods_height": 150, "goods_depth": 60, "carrier_hole_spacing": 80}


@pytest.fixture(scope="module")
def in_the_dwell(tmp_path_factory):
    """A build whose STEP file is posed in the middle of the dwell, and the solids of that file."""
    folder = tmp_path_factory.mktemp("goods")
    linkcad.build(TEMPLATE | CUPS, folder, only="step,tables", at=242)
    assert values(folder)["wander_start"] + 40 < 242 < values(folder)["wander_end"] - 40
    return folder, {name: shape for name, (shape, _) in step_instances(folder / "assembly.step").items()}


def slats_at_stations(folder, solids):
    places = json.loads((folder / "parameters.json").read_text("utf-8"))["places"]
    slats = [solid for name, solid in solids.items() if re.fullmatch(r"slat_\d+", name)]
    origins = [place["origin"] for name, place in places.items() if name.startswith("station_")]
    centres = np.array([slat.Center().toTuple() for slat in slats])
    return [(origin, slats[np.linalg.norm(centres - origin, axis=1).argmin()]) for origin in origins]


@pytest.mark.slow
def test_a_slat_stands_at_each_station_and_at_the_working_height(in_the_dwell):
    folder, solids = in_the_dwell
    floor, pairs = min(box_round(solid).ymin for solid in solids.values()), slats_at_stations(folder, solids)
    assert len(pairs) == values(folder)["stations"] == 6
    for (x, y, z), slat in pairs:
        box = box_round(slat)
        assert (box.center.x, box.center.z) == pytest.approx((x, z), abs=0.1)
        # The chain rises and falls on its sprockets.
        assert y - 0.01 < box.ymax < y + values(folder)["chordal_rise"] + 0.01
        assert y - floor == pytest.approx(950, abs=0.01)


@pytest.mark.slow
def test_only_slats_enter_the_room_of_the_goods(in_the_dwell):
    import cadquery as cq

    folder, solids = in_the_dwell
    found, ((x, y, z), _) = values(folder), slats_at_stations(folder, solids)[0]
    width, length = found["goods_width"], 5 * 127

    def intruders(depth):
        room = cq.Solid.makeBox(length, 150 + depth, width, (x, y - depth, z - width / 2))
        near = (name for name, solid in solids.items() if not box_round(solid).wrapped.IsOut(box_round(room).wrapped))
        return {re.sub(r"_\d+$", "", name) for name in near if common_volume(solids[name], room) > 1e-6}

    assert intruders(60) == {"slat"}
    assert "guide_bar" in intruders(75)


@pytest.mark.slow
def test_a_slat_has_two_holes_for_its_carrier(in_the_dwell):
    folder, solids = in_the_dwell
    (x, _, z), slat = slats_at_stations(folder, solids)[0]
    holes = [wire.Center() for wire in slat.faces(">Y").innerWires()]
    assert sorted(hole.z - z for hole in holes if abs(hole.x - x) < 1) == pytest.approx([-40, 40], abs=0.01)


@pytest.mark.slow
def test_the_assembly_sheets_give_stations_window_height_and_carriers(built):
    build = built(template_paths()["conveyor"])
    words = " ".join(word for path in build.directory.glob("drawings/assembly*.dxf") for word in SheetFile(path).words)
    for station in table_rows(build.design, "stations"):
        assert f"St. {station['station']}" in words
        assert f"{abs(station['x']):g}" in words and f"{station['dwell_to']:g}" in words
    assert f"Working height: {build.design['working_height']:.0f} mm." in words and "Room for carriers: 60 mm." in words


def test_slats_that_are_two_steps_apart_stop_at_each_station_in_turn():
    design = solve_template("conveyor", slat_pitch=254)
    assert (design["station_pitch"], design["station_cycles"]) == (127, 2)
    places = [row["x"] for row in table_rows(design, "stations")]
    middle = (design["wander_start"] + design["wander_end"]) / 2
    poses = design.layout.poses(np.radians([middle, middle + 360]))
    slats = np.array([poses[f"slat_{n + 1}"][0] for n in range(design["slats"])])
    served = [
        [np.abs(slats[:, cycle].real - x)[slats[:, cycle].imag > 280].min() < 0.1 for x in places] for cycle in (0, 1)
    ]
    assert all(first != second for first, second in zip(*served, strict=True))


@pytest.mark.parametrize(
    ("keys", "words", "advice"),
    [
        ({"working_height": 300}, "the machine itself is higher. It needs about 533 mm", 550),
        ({"carrier_hole_spacing": 190}, "with chains 200 mm apart, use 10 to 148 mm", 148),
    ],
)
def test_a_size_that_the_goods_cannot_have_is_refused_with_one_that_they_can(keys, words, advice):
    with pytest.raises(linkcad.LinkcadError, match=words) as refusal:
        linkcad.solve(TEMPLATE | keys)
    assert refusal.value.suggestion == dict.fromkeys(keys, advice)
