import pytest

from linkcad.solids.parts import part_solid
from tests.support.designs import solve_template


def test_inertia_agrees_with_the_kernel():
    part = solve_template("gear-lever", inertia=0.05, size_for="rigid").layout.parts["carrier"]
    solid, own = part_solid(part), part.inertia
    assert (own.centre, own.height / own.total) == pytest.approx((solid.Center().x, solid.Center().z), abs=0.02)
    about_centre = own.polar - own.total * abs(own.centre) ** 2
    assert about_centre == pytest.approx(solid.matrixOfInertia(solid)[2][2] * 7850e-9, rel=2e-3)
