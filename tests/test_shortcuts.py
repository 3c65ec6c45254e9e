"""Each quick way gives what the plain one gives."""

import gc
import math
import os

import numpy as np
import pytest
import shapely
from reading import example

import linkcad
from linkcad.export.dxf import new_document, to_bytes
from linkcad.export.plain_entities import add_line, add_polyline, add_text, add_triangle
from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.holes import LEAST_WALL
from linkcad.geometry.outline import Outline, Pen, circle, rectangle, slot, star
from linkcad.geometry.part import Part
from linkcad.geometry.rays import crossings
from linkcad.mechanisms import solving
from linkcad.mechanisms.trial import Trial, try_sizes
from linkcad.proof.axial import Axial
from linkcad.proof.equations import Equations
from linkcad.proof.workshop import thin_places
from linkcad.solver.pitch_curve import stays_within
from linkcad.starters import template_paths

# For each body, the unknowns that act on it.
CHAINS = {
    "one body after another": [range(2, 8), range(6), range(3)],
    "a dyad on a crank": [range(4, 9), range(2, 6), range(4)],
    "a group of three": [range(9), range(9), range(9)],
}


@pytest.mark.parametrize("name", CHAINS)
def test_equations_solved_group_by_group_balance_their_loads(name):
    draw, acting = np.random.default_rng(1), np.zeros((3, 9), dtype=bool)
    for body, unknowns in enumerate(CHAINS[name]):
        acting[body, unknowns] = True
    acting[0, 8] = True  # the driving torque
    matrix, loads = draw.normal(size=(9, 9, 20)) * acting.repeat(3, axis=0)[..., None], draw.normal(size=(9, 20))
    whole = np.linalg.solve(matrix.transpose(2, 0, 1), -loads.T[..., None])[..., 0].T
    assert Equations(matrix).solve(loads) == pytest.approx(whole, rel=1e-7)


def test_a_peak_between_two_samples_still_counts_against_a_limit():
    def hump(angle):
        return np.cos(100 * (angle - 1.0002)) * (np.abs(angle - 1) < 0.03)

    assert stays_within(hump, (0, math.tau), 1.00001) and not stays_within(hump, (0, math.tau), 0.99999)


def test_moments_of_a_plate_with_holes_are_those_of_the_textbook():
    holes = Cut(circle(10, 20 + 5j)), Cut(circle(6, 70))
    moments = Part("plate", (Slab(rectangle(-10 - 20j, 90 + 20j), 0, 1),), holes).solid.moments
    pieces = (4000, 40, 4000 * (100**2 + 40**2) / 12), (-25 * math.pi, 20 + 5j, -math.pi * 10**4 / 32)
    pieces += ((-9 * math.pi, 70, -math.pi * 6**4 / 32),)
    assert moments.first == pytest.approx(sum(area * centre for area, centre, _ in pieces))
    assert moments.polar == pytest.approx(sum(own + area * abs(centre) ** 2 for area, centre, own in pieces))


def test_crossings_lie_where_shapely_finds_them():
    [section] = Part("lever", (Slab(star(20, (60, 8), (50j, 10)), 0, 5),), (Cut(circle(12)),)).sections
    for x, found in zip(
        (1.0, 15.0, 55.0), crossings(section.plan, np.array([1, 15, 55], dtype=complex), 1j), strict=True
    ):
        cut = section.shape.intersection(shapely.LineString([(x, -99), (x, 99)]))
        assert found[np.isfinite(found)] == pytest.approx(sorted(shapely.get_coordinates(cut)[:, 1]))


def test_only_a_convex_contour_with_round_ends_is_spared_the_search_for_horns():
    def thin(outline):
        return list(thin_places(Part("plate", (Slab(outline, 0, 5),), plate=True)))

    lens = Pen(0j).to(40, 0.15).to(0, 0.15).close()
    assert not thin(slot(0j, 40 + 0j, 1.6)) and not thin(star(10, (40, 3)))
    assert thin(lens) == thin(star(10, (40, 0.2))) == ["plate has a thin horn"]


@pytest.mark.parametrize("contour", [rectangle(-20 - 10j, 20 + 10j, 6), star(12, (25, 5)), star(6, (25, 5), (25j, 5))])
def test_holes_and_their_walls_are_judged_as_their_polygons_are(contour):
    draw, seen = np.random.default_rng(2), set()
    for x, y in draw.uniform((-22, -12), (30, 12), (150, 2)):
        hole = circle(5, complex(x, y))
        part = Part("plate", (Slab(contour, 0, 5),), (Cut(hole),), plate=True)
        inside, wall = contour.polygon.contains_properly(hole.polygon), contour.polygon.exterior.distance(hole.polygon)
        assert part.solid.holes_apart == inside
        if inside and abs(wall - LEAST_WALL) > 0.03:
            assert bool(list(thin_places(part))) == (wall < LEAST_WALL)
            seen.add(wall < LEAST_WALL)
    assert seen == {False, True}


def test_a_contour_that_only_turns_left_but_goes_round_twice_is_not_sound():
    pentagram = Outline(tuple(np.exp(4j * math.pi * np.arange(5) / 5).tolist()), (0.0,) * 5)
    assert not Part("plate", (Slab(pentagram, 0, 1),)).solid.sound


def test_the_gaps_that_are_ruled_out_early_change_no_chain_of_dimensions(monkeypatch):
    def fits():
        tables = linkcad.solve(template_paths()["fourbar"]).solution.tables
        return next(table.rows for table in tables if table.name == "fits")

    quick = fits()
    monkeypatch.setattr(Axial, "_greatest_loss", lambda *_: math.inf)
    assert fits() == quick and any(row[0].startswith("gap between") for row in quick)


def test_picks_that_come_to_the_same_sizes_share_a_trial_and_change_no_design(monkeypatch):
    job, laid_out = dict(kind="geneva", slots=8, center_distance=50, speed=140, inertia=0.0038, internal=True), []
    monkeypatch.setattr(solving, "try_sizes", lambda *given: laid_out.append(given) or try_sizes(*given))
    quick, count = linkcad.solve(job).to_json(), len(laid_out)
    monkeypatch.setattr(Trial, "follows_from", lambda *_: False)
    assert linkcad.solve(job).to_json() == quick and len(laid_out) > 2 * count


def test_solving_leaves_the_settings_of_the_process_as_they_were(monkeypatch):
    monkeypatch.delenv("PYDANTIC_DISABLE_PLUGINS", raising=False)
    usual = gc.get_threshold()
    gc.set_threshold(701)
    try:
        with pytest.raises(linkcad.SpecError):
            linkcad.solve(dict(kind="geneva", slots=1))
        linkcad.solve(example("sprocket"))
        assert gc.get_threshold()[0] == 701 and "PYDANTIC_DISABLE_PLUGINS" not in os.environ
    finally:
        gc.set_threshold(*usual)


@pytest.mark.parametrize(("text", "rotation"), [("Ø20 H7", 0.0), ("Вал\n  0\nLINE^", 90.0)])
def test_plain_lines_and_texts_are_written_as_ezdxf_writes_them(text, rotation):
    own, usual = new_document(), new_document()
    add_line(own.modelspace(), (0.0, 1e-05), (-2.5, 3.0), "OUTLINE")
    add_text(own.modelspace(), text, (1.5, 2.0), height=2.5, rotation=rotation, style="gost", layer="TEXT")
    usual.modelspace().add_line((0.0, 1e-05), (-2.5, 3.0), dxfattribs={"layer": "OUTLINE"})
    place = {"layer": "TEXT", "style": "gost", "insert": (1.5, 2.0)}
    usual.modelspace().add_text(text, height=2.5, rotation=rotation, dxfattribs=place)
    corners = [(0.0, 0.0), (2.5, -1e-05), (1.0, 3.0)]
    for closed in (False, True):
        add_polyline(own.modelspace(), corners, "THIN", closed=closed)
        usual.modelspace().add_lwpolyline(corners, close=closed, dxfattribs={"layer": "THIN"})
    add_triangle(own.modelspace(), corners, "DIMENSIONS")
    usual.modelspace().add_solid(corners, dxfattribs={"layer": "DIMENSIONS"})
    assert to_bytes(own) == to_bytes(usual)
