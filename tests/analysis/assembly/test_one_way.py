"""A part that works one way round fits only that way, or is marked."""

import math
from dataclasses import replace

import pytest

from linkcad.analysis.assembly.one_way import one_way_check, wrong_ways
from linkcad.export.drawing.annotate.text_blocks import part_notes
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle, rectangle
from tests.support.assembling import finished, index_of
from tests.support.designs import finished_machine

SQUARE = tuple(Cut(circle(6, 20 * corner)) for corner in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j))


def plate(*cuts):
    return Part("plate", (Slab(rectangle(-30 - 30j, 30 + 30j), 0, 8),), (*SQUARE, *cuts), plate=True)


@pytest.mark.parametrize(
    ("window", "turned", "flipped"),
    [
        (Cut(circle(10)), 0, 0),
        (Cut(rectangle(-10 - 3j, 10 + 3j)), 2, 2),
        (Cut(circle(10, 8)), 3, 3),
        (Cut(circle(10, 8 + 3j)), 3, 4),
        (Cut(circle(10, 8 + 3j), bottom=4), 3, 0),
    ],
)
def test_four_holes_on_a_square_allow_the_ways_that_the_window_does_not_share(window, turned, flipped):
    ways = [way.flipped for way in wrong_ways(plate(window), SQUARE)]
    assert (ways.count(False), ways.count(True)) == (turned, flipped)


def test_a_cam_with_its_screws_on_the_diagonal_is_caught_unless_it_is_marked():
    module = finished_machine("geneva-cam")[0].module
    [piece] = [each for each in module.pieces if each.name == "cam"]
    assert one_way_check(module, {"cam": piece.part}).status == "ok"

    first, second = piece.part.feature("screw 1"), piece.part.feature("screw 2")
    opposite = replace(second, outline=circle(second.diameter, -first.centre))
    cam = replace(piece.part, cuts=tuple(opposite if cut is second else cut for cut in piece.part.cuts))
    broken = replace(module, pieces=tuple(replace(each, part=cam) if each is piece else each for each in module.pieces))
    check = one_way_check(broken, {"cam": cam})
    assert check.status == "failed" and "cam turned by 180°" in check.message
    assert one_way_check(broken, {"cam": replace(cam, marked=True)}).status == "ok"


def test_a_coupler_with_a_point_is_marked_on_its_sheet_and_in_its_step():
    assembly, analysis = finished("fourbar")
    assert [name for name, part in assembly.parts.items() if part.marked] == ["coupler"]
    assert any("Mark an arrow" in note for note in part_notes(assembly.parts["coupler"], Wording()))
    [coupler] = [each for each in assembly.at(assembly.rest_angle) if each.name == "coupler"]
    instruction = analysis.steps[index_of(analysis.steps, "coupler")].instruction
    assert f"faces the front, and points at {round(math.degrees(coupler.place.turn)) % 360}°" in instruction


def test_a_plain_coupler_needs_no_mark():
    assert not any(part.marked for part in finished("fourbar-time-ratio")[0].parts.values())
