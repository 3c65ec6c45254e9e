"""Toothed belts of stock lengths, and the adjustment that they get."""

import math
from dataclasses import replace

import pytest
import shapely

import linkcad
from linkcad.detailing.unit_drives import choose_belt
from linkcad.mounting.drives import belts
from linkcad.mounting.drives.unit_drives import KeyedEnd
from linkcad.spec.construction import TradePart
from tests.support.designs import example

# Optibelt's and Megadyne's, from 1000 to 1500 mm.
STOCK = {1000, 1010, 1050, 1080, 1100, 1150, 1200, 1210, 1250, 1280, 1300, 1320, 1350, 1360, 1400, 1420, 1480, 1500}
END = KeyedEnd(diameter=19, length=40)


def conveyor():
    """A conveyor that buys only its belt. In the made construction, that is 1240 mm long and made to order."""
    spec = linkcad.load(example("conveyor"), {"construction": "bought"})
    return linkcad.solve(spec.giving_up(set(TradePart) - {TradePart.BELTS}))


def hull_length(design, idler):
    """The pitch length round both pulleys and an idler at this place."""
    at = {each.name: each.place.at for each in design.layout.at(0)}
    discs = [(at[name], design[f"{name}_teeth"] * 10 / math.tau) for name in ("input_pulley", "drive_pulley")]
    discs.append((idler, 52 / 2 + 2.5 + 0.925))
    circles = [shapely.Point(centre.real, centre.imag).buffer(radius, quad_segs=128) for centre, radius in discs]
    return shapely.union_all(circles).convex_hull.length


@pytest.mark.slow
def test_a_conveyor_has_a_stock_belt_and_a_slot_that_adjusts_it():
    design = conveyor()
    length = design["belt_length"]
    assert length in STOCK and design.layout.parts["belt"].designation.endswith("cord, endless")
    idler = next(each.place.at for each in design.layout.instances if each.name == "idler_stud")
    assert hull_length(design, idler) == pytest.approx(length, abs=0.2)
    holes = (cut.outline.polygon for cut in design.layout.parts["rear_frame"].cuts)
    left, bottom, right, top = next(h for h in holes if h.contains(shapely.Point(idler.real, idler.imag))).bounds
    travel = (top - bottom - (right - left)) / 2
    changes = [abs(hull_length(design, idler + side * 1j * travel) - length) / length for side in (-1, 1)]
    assert 0.004 <= min(changes) < 0.005


@pytest.mark.slow
def test_a_belt_is_made_to_order_if_no_stock_length_is_within_the_idlers_reach(monkeypatch):
    monkeypatch.setattr(belts, "_MOST_STOCK_SLACK", 0.01)
    design = conveyor()
    assert design["belt_length"] not in STOCK
    assert design.layout.parts["belt"].designation.endswith("made endless to order")


def test_a_unit_takes_any_stock_length_only_if_belts_are_bought():
    made, bought = (choose_belt(25, END, 150, 30, room=math.inf, stock=stock) for stock in (False, True))
    assert bought.belt.profile.name == "AT10"
    assert {each for each in bought.lengths if 1000 <= each <= 1500} == STOCK
    assert 1100 not in made.lengths


def test_a_long_belt_gets_longer_slots():
    drive = choose_belt(20, END, 10, 30, room=math.inf)
    assert [replace(drive, length=length).take_up for length in (1000, 6000)] == [5, 12]
