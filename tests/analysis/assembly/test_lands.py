"""A ring's groove keeps the least edge margin of DIN 471, after the chamfer."""

from dataclasses import replace

import pytest

from linkcad.analysis.assembly.lands import lands_beside_grooves, lands_check, lands_of
from linkcad.geometry.part.dimensions import Length
from linkcad.geometry.part.drawing_limits import AxialDimensions
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import AssemblyBuilder
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.standards.fasteners import RINGS
from linkcad.standards.materials import STEEL
from tests.support.assembling import altering, check_of
from tests.support.designs import solve_template


def made(steps):
    return steps.put(AssemblyBuilder(), "shaft", STEEL, Place())


@pytest.mark.parametrize("diameter", RINGS)
def test_the_shortest_end_keeps_its_land(diameter):
    shaft = made(ShaftBuilder(0).step(diameter, 30, "h6").ring_over(diameter, holds="hub"))
    [(_, end)] = lands_beside_grooves(shaft)
    ring = end.ring
    assert ring.shaft == diameter and ring.least_edge <= end.nominal < max(ring.least_edge, 1) + 0.5


def test_the_chamfer_is_no_land():
    """On Ø20, an end of 3 has a groove of 1.3 and a chamfer of 0.5. The general tolerance takes 0.1 more."""
    check = lands_check([made(ShaftBuilder(0).step(20, 30, "h6").ring_over(20, 33, holds="hub"))])
    assert check.status == "failed" and "1.1 mm where 1.5 mm" in check.message


def test_the_land_between_two_grooves_counts():
    steps = ShaftBuilder(0).step(20, 30, "h6").ring_over(20, 32.2, holds="one").ring_under(20, 33.5, holds="other")
    assert [land for _, land in lands_of(made(steps.step(20, 60, "h6")))] == [0.8, 0.8]


def test_a_machine_with_a_short_shaft_end_fails():
    def shortened(shaft):
        return replace(shaft, slabs=(*shaft.slabs[:-1], replace(shaft.slabs[-1], top=shaft.top - 0.6)))

    check = check_of("geneva", altering("cross_shaft", shortened), "ring_lands")
    assert check.status == "failed" and "cross_shaft" in check.message


def test_a_land_that_is_the_remainder_of_other_sizes_counts_at_their_limits():
    """The land of 1.7 is what is left of 33.5 ±0.3 after 30 ±0.2 and a groove of 1.3 +0.14."""
    shaft = made(ShaftBuilder(0).step(20, 30, "h6").ring_over(20, holds="hub"))
    assert lands_check([shaft]).status == "ok"
    check = lands_check([replace(shaft, lengths=(Length(0, 30),))])
    assert check.status == "failed" and "1.06 mm where 1.5 mm" in check.message


def test_both_end_lands_of_a_shaft_are_given_directly():
    shaft = solve_template("gear-lever").layout.parts["planet_shaft"]
    for end in (shaft.slabs[0], shaft.slabs[-1]):
        assert len(AxialDimensions(shaft).between(end.bottom, end.top)) == 1
