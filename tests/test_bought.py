"""What is bought: it exists, can be ordered as written, and is judged by its maker's figures."""

import math
import re

import numpy as np
import pytest
from by_hand import one_trial
from reading import MACHINED, example, rows, step_instances, step_solids

import linkcad
from linkcad.checks import Misfit
from linkcad.export.tables import bom_rows
from linkcad.geometry.bought import cap_screw, dowel
from linkcad.geometry.geneva.guided import Slideway
from linkcad.proof import springs
from linkcad.standards.fasteners import screw_near
from linkcad.starters import template_paths

SCREW_RANGES = {3: (5, 30), 4: (6, 40), 5: (8, 50), 6: (10, 60), 8: (12, 80), 10: (16, 100), 12: (20, 120)}
SCREW_LENGTHS = {5, 6, 8, 10, 12, 16, *range(20, 71, 5), 80, 90, 100, 110, 120}
DOWEL_LENGTHS = {*range(8, 33, 2), *range(35, 101, 5)}
BUSHES = {(6, 8): (6, 8, 10), (8, 10): (6, 8, 10, 12), (10, 12): (8, 10, 12, 15, 20), (12, 14): (8, 10, 12, 15, 20, 25)}
PLATES = {3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100}
BARS = {4, 5, 6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100}
COUPLING_BORES = {6, 8, 10, 11, 12, 14, 16, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48}
ORDERS = {
    r"ISO 4762 M(\d+)×(\d+) 8\.8": lambda d, n: n in SCREW_LENGTHS and SCREW_RANGES[d][0] <= n <= SCREW_RANGES[d][1],
    r"ISO 8734 (\d+) m6×(\d+) A": lambda d, n: n in DOWEL_LENGTHS and 2 * d + 2 <= n <= 10 * d,
    r"ISO 3547 (\d+)×(\d+)×(\d+), PTFE-lined": lambda bore, outside, n: n in BUSHES[bore, outside],
    r"Cam follower KR (\d+) PP, crowned, M.+": lambda size: size in (16, 19, 22, 26, 30, 32, 35, 40, 47, 52),
    r"Extension spring EN 13906-2, wire EN 10270-1 DH ([\d.]+), Ø([\d.]+), .+ coils, L0 .+, R .+ N/mm, F0 .+ N": (
        lambda wire, outside: 4 <= outside / wire - 1 <= 20
    ),
    r"ISO 606 12B, (\d+) links with a connecting link": lambda links: links % 2 == 0,
    r"ISO 606 12B, (\d+) links .+ extended by 20.7 on one side every (\d+) links": lambda links, n: (
        links % (2 * n) == 0
    ),
    r"Toothed belt AT10, (\d+) wide, (\d+) long, .+": lambda width, n: width in (16, 25, 32, 50) and n % 10 == 0,
    r"Pulley AT10, (\d+) teeth, for a belt \d+ wide, .+ bore \d+ H7.*": lambda teeth: 15 <= teeth <= 60,
    r"Keyless locking bush (\d+)×(\d+), .+": lambda *sizes: sizes in ((17, 26), (20, 28)),
    r"Flange bearing UCFL(\d+), bore (\d+), .+": lambda size, bore: {201: 12, 202: 15, 203: 17, 204: 20}[size] == bore,
    r"ISO 15 6\d+-2RS, .+|DIN 471 .+×.+|DIN 6885 A .+×.+×.+|DIN 439 B M.+ 04|ISO 70(?:89|93) .+ 200 HV": lambda: True,
}


def solve(name, **keys):
    return linkcad.solve(linkcad.load(template_paths()[name], keys), force=True)


def checks(design):
    return {check.name: check for check in design.checks}


@pytest.mark.parametrize("name", MACHINED)
def test_every_row_can_be_ordered_as_written(built, name):
    design = built(template_paths()[name], "tables").design
    for _, part_name, _, material, order, _ in bom_rows(design.layout)[1:]:
        part = design.layout.parts[part_name]
        if not material:
            [(sizes, exists)] = [
                (m.groups(), exists) for form, exists in ORDERS.items() if (m := re.fullmatch(form, order))
            ]
            assert exists(*map(float, sizes)), order
            continue
        if section := re.match(r"(Flat bar \d+×(\d+)|L (40×40×4|50×50×5)(?: EN 10056-1)?) × \d+", order):
            assert not section[2] or int(section[2]) in PLATES, order
            continue
        plate, bar = re.match(r"(?:\d+ × \d+ × (\d+))?(?: and )?(?:Ø(\d+) × \d+)?", order).groups()
        assert plate or bar, order
        round_slab = (
            max(part.slabs, key=lambda s: s.outline.area)
            if part.turned
            else min(part.slabs, key=lambda s: s.outline.area)
        )
        assert not bar or (int(bar) in BARS and int(bar) >= round_slab.outline.diameter + 1), order
        hub = round_slab.top - round_slab.bottom if bar else 0
        assert not plate or (int(plate) in PLATES and int(plate) >= part.top - part.bottom - hub + 1), order
    rollers = [part for part in design.layout.parts.values() if part.name.endswith("roller")]
    assert all(part.bought for part in rollers)
    assert not [part.name for part in design.layout.parts.values() if part.name.endswith("bushing") and not part.bought]


def test_sizes_that_are_not_sold_are_refused():
    assert (cap_screw(screw_near(4), 47).top, dowel(8, 25).top) == (40, 24)
    with pytest.raises(Misfit, match="No screw ISO 4762 M4 is sold in a length from 42 to 47"):
        cap_screw(screw_near(4), 47, 42)
    with pytest.raises(Misfit, match="dowel"):
        dowel(7, 20)


def test_a_hub_on_a_large_plate_is_a_piece_of_its_own():
    bill = {row[1]: row[4] for row in bom_rows(linkcad.solve(example("geneva-cam")).layout)}
    assert re.fullmatch(r"\d+ × \d+ × \d+ and Ø\d+ × \d+, \+N", bill["cross"])


def test_a_shaft_end_takes_a_stock_coupling_and_has_lead_ins(built):
    directory = built(template_paths()["geneva"], "step,cut,tables").directory
    [shaft] = step_solids(directory / "parts/cross_shaft.step")
    circles = {
        (round(2 * e.radius(), 3), round(e.Center().z, 3))
        for e in shaft.Edges()
        if e.geomType() == "CIRCLE" and e.IsClosed()
    }
    # Ø16 × 40 with a chamfer of 0.5, and M5 in its centre, 12.5 deep.
    assert {(15, 0), (16, 0.5), (16, 40), (5, 0), (5, 12.5)} < circles
    # Each bearing is pressed no farther than its own width.
    assert [each for each, _ in circles].count(16.8) == 2
    for name in MACHINED:
        for part in built(template_paths()[name], "tables").design.layout.parts.values():
            ends = [
                slab.outline.diameter
                for slab in part.slabs[:3]
                if slab.fit == "k6" and any(slab.bottom < cut.bottom < slab.top for cut in part.cuts)
            ]
            assert set(ends) <= COUPLING_BORES


def test_a_cam_follower_runs_in_the_slot_and_its_nut_is_on_its_thread(built):
    directory = built(template_paths()["geneva"], "step,cut,tables").directory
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
        linkcad.solve(linkcad.load(template_paths()["cam"], {"roller_diameter": 20}))
    assert refusal.value.suggestion == {"roller_diameter": 19}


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


def test_the_formulas_of_a_spring():
    spring = dict(wire=2, mean=16)
    assert springs.spring_rate(**spring, coils=10) == pytest.approx(3.979, abs=1e-3)
    assert springs.torsion(**spring, force=100) == pytest.approx(509.3, abs=0.05)
    assert springs.bergstrasser(8) == pytest.approx(1.1724, abs=1e-4)
    assert springs.surge_frequency(**spring, coils=10) == pytest.approx(283, abs=0.5)
    assert springs.tensile_strength([1, 2, 4]) == pytest.approx([2220, 1970, 1730], abs=4)
    # K = 247 / 224, so 1018.6 K in bending and 31.8 in tension.
    assert springs.hook_bending(**spring, force=100) == pytest.approx(1155.0, abs=0.1)
    # From 300 MPa, the line from (0, 600) to (900, 900) allows 700.
    assert springs.fatigue_share(least=300, greatest=630, strength=2000, shares=(0.45, 0.3)) == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("name", "keys"), [("cam", {}), ("cam", {"load_mass": 2, "speed": 400}), ("conveyor-three-position", {})]
)
def test_the_ordered_spring_pulls_what_the_loads_assume(tmp_path, name, keys):
    """Worked out from its row of the bill of materials, and from the places of its posts."""
    design = linkcad.build(linkcad.load(template_paths()[name], keys), tmp_path, only="tables").design
    [order] = [row["stock"] for row in rows(tmp_path / "bom.csv") if row["part"] == "spring"]
    wire, outside, coils, free, _, initial = map(float, re.findall(r"(?:DH |Ø|, |L0 |R |F0 )([\d.]+)", order))
    mean, layout = outside - wire, design.layout
    rate = 81_500 * wire**4 / (8 * mean**3 * coils)
    posts = [each for each in layout.instances if each.part.name in ("spring_post", "spring_anchor")][:2]
    poses = layout.poses(np.radians(np.arange(360)))
    ends = [poses[each.place.body][0] + np.exp(1j * poses[each.place.body][1]) * each.place.at for each in posts]
    forces = initial + rate * (np.abs(ends[0] - ends[1]) + posts[0].part.slabs[2].outline.diameter - free)
    assert (forces.min(), np.ptp(forces)) == pytest.approx(
        (design["spring_force"], design["spring_rate"] * design["spring_stroke"]), rel=0.02
    )
    assert free >= (coils + 1) * wire + 2 * (mean - wire) - 0.05
    assert 8 * forces.max() * mean / (math.pi * wire**3) < 0.45 * (2220 - 820 * math.log10(wire))
    assert [check.name for check in design.checks if check.status != "ok" and "spring" in check.name] == []


def test_a_given_rate_is_in_the_loads():
    soft, stiff = (solve("cam", spring_force=20, spring_rate=rate, speed=0.1) for rate in ("1000 N/m", 3))
    assert [soft["spring_rate"], stiff["spring_rate"]] == pytest.approx([1, 3], rel=0.02)
    for design in (soft, stiff):
        force = next(column.values for column in design.solution.motion if column.name == "contact_force")
        assert force[[150, 330]] == pytest.approx([20 + 20 * design["spring_rate"], 20], rel=1e-3)


def test_a_spring_that_cannot_be_wound_is_refused():
    with pytest.raises(linkcad.DesignError, match=r"length that the spring needs .* another spring_rate"):
        linkcad.solve(linkcad.load(template_paths()["cam"], {"spring_force": 500, "spring_rate": 0.05}))


@pytest.mark.parametrize("hub", [1.1, 2])
def test_a_cam_follower_reaches_its_groove_through_a_thick_arm(hub):
    machine = one_trial(template_paths()["geneva-cam"], driver_hub=hub).machine
    heights = {each.part.name: each.heights for each in machine.assembly.instances}
    assert heights["cam"][1] - heights["cam_roller"][0] > 9.5  # A KR16 is 11 wide.


def test_a_cam_follower_that_misses_its_track_is_a_misfit(monkeypatch):
    monkeypatch.setattr(Slideway, "depth", 20)
    assert "does not reach" in str(one_trial(template_paths()["geneva-cam"], driver_hub=2).misfit)
