"""Locking bushes have the catalogue's sizes, and a shaft is turned to the bore of its bush."""

import pytest

from linkcad.standards.locking_bushes import LOCKING_BUSHES, locking_bush_over, locking_bush_within
from tests.support.reading import DATA
from tests.support.store import solved

BY_BORE = {bush.bore: bush for bush in LOCKING_BUSHES}


def test_the_sizes_are_those_of_the_catalogue():
    assert [BY_BORE[bore].flange for bore in (8, 10, 12, 14, 30)] == [28, 32, 34, 39, 63]
    assert (BY_BORE[50].length, BY_BORE[50].overall, BY_BORE[10].torque) == (50, 82, 35)


def test_no_bush_is_made_for_17_mm():
    assert (locking_bush_within(17).bore, locking_bush_over(17).bore) == (16, 18)
    assert locking_bush_within(20) == locking_bush_over(20) == BY_BORE[20]


@pytest.mark.slow
@pytest.mark.parametrize(("shaft", "bores"), [(20, {"drive": 16, "rocker": 20}), (17, {"drive": 15, "rocker": 18})])
def test_a_shaft_is_turned_to_its_bush(shaft, bores):

    layout = solved(DATA / "format-1/314994b/specs/conveyor-three-position.toml", {"shaft_diameter": shaft}).layout
    for body, bore in bores.items():
        assert f"locking_bush_{bore}" in layout.parts
        seats = [slab for slab in layout.parts[f"{body}_shaft"].slabs if slab.fit == "h7"]
        assert [slab.outline.diameter for slab in seats] == [pytest.approx(bore)]
