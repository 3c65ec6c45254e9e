"""A sprocket from stock: bored from a blank, or on a taper bush, and made where neither suits."""

import math

import pytest

import linkcad
from linkcad.export.tables import bom_rows
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.standards.stock_sprockets import STOCK_CHAINS, pilot_bored
from tests.support.reading import step_solids

BOUGHT = {"kind": "sprocket", "chain": "12B", "teeth": 17, "construction": "bought"}
TAPER = {"kind": "sprocket", "chain": "12B", "teeth": 17, "taper_bush": True}


def orders(design):
    return {row[1]: row[4] for row in bom_rows(design.layout)[1:]}


@pytest.mark.parametrize(
    ("chain", "teeth", "blank"),
    [("12B", 17, "Ø80×35, pilot bore 16"), ("06B", 12, "Ø25×25, pilot bore 8"), ("16B", 27, "Ø120×50, pilot bore 20")],
)
def test_the_bill_orders_the_blank(chain, teeth, blank):
    design = linkcad.solve(BOUGHT | {"chain": chain, "teeth": teeth})
    order = f"Sprocket {chain}-1, {teeth} teeth, C45, hub {blank}; a blank, to be machined"
    assert orders(design) == {"sprocket": order}
    assert design["bore"] > design["pilot_bore"] and not design.notes


@pytest.mark.parametrize("name", STOCK_CHAINS)
def test_every_stock_hub_clears_its_chain(name):
    chain = linkcad.load(BOUGHT | {"chain": name}).roller_chain
    assert set(pilot_bored(chain)) == {*range(12, 31), 38}
    for teeth, blank in pilot_bored(chain).items():
        assert blank.hub_diameter <= size_teeth(chain, teeth, None).largest_hub


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"teeth": 33}, "have 29 and 30"),
        ({"chain": "60"}, "single strands of 06B"),
        ({"chain": "12B-2"}, "single strands of 06B"),
        ({"tooth_form": "gost"}, "ISO tooth form"),
        ({"material": "POM"}, "are of C45"),
        ({"tooth_width": 9}, "11.1 mm wide"),
        ({"hub_diameter": 0}, "have a hub"),
        ({"hub_diameter": 81}, "only 80 mm"),
        ({"hub_length": 36}, "only 35 mm"),
        ({"bore": 16}, "pilot bore of Ø16"),
        ({"bore": 51}, "Ø50 mm at most"),
        ({"bore": 40, "hub_diameter": 60}, "Ø37.5 mm at most"),
    ],
)
def test_one_that_is_not_stocked_is_made_with_the_reason(keys, reason):
    design = linkcad.solve(BOUGHT | keys)
    assert not design.layout.parts["sprocket"].bought
    assert reason in " ".join(note.message for note in design.notes)


@pytest.mark.parametrize("keys", [{"bore": 17}, {"bore": 50}, {"teeth": 19, "chain": "08B", "bore": 38}])
def test_the_extreme_bores_are_taken_from_stock(keys):
    assert linkcad.solve(BOUGHT | keys).layout.parts["sprocket"].supplied


def test_the_made_construction_keeps_its_sprocket():
    assert not linkcad.solve(BOUGHT | {"construction": "made"}).layout.parts["sprocket"].bought


@pytest.mark.slow
def test_the_solid_has_the_turned_hub_and_there_is_no_cut_file(tmp_path):
    linkcad.build(BOUGHT | {"hub_length": 30, "hub_diameter": 60, "bore": 25}, tmp_path, only=["step", "cut"])
    [solid] = step_solids(tmp_path / "parts/sprocket.step")
    assert solid.BoundingBox().zlen == pytest.approx(30, abs=1e-3)
    assert solid.faces(">Z").Area() == pytest.approx(math.pi / 4 * (60**2 - 25**2) - 8 * 3.5, abs=1)
    assert not list(tmp_path.glob("cut/*"))


def test_a_taper_bush_is_ordered_with_its_rating():
    design = linkcad.solve(TAPER | {"bore": 28})
    assert orders(design) == {
        "taper_bush_1610_28": "Taper bush 1610, bore 28 with keyway, for 486 N·m",
        "sprocket": "Sprocket 12B-1, 17 teeth, C45, for taper bush 1610, hub Ø70 or more",
    }
    assert (design["taper_bush_torque"], design["hub_length"]) == (486, 25.4)
    [steps] = [table for table in design.solution.tables if table.name.startswith("assembly")]
    assert "19.6 N·m" in str(steps.rows)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"bore": 17}, "bores with a standard keyway"),
        ({"bore": 42}, "bores with a standard keyway"),
        ({"chain": "06B"}, "needs a hub of Ø45 mm"),
        ({"teeth": 12}, "have 13 and 14"),
        ({"teeth": 12, "construction": "bought"}, "have 13 and 14"),
        ({"hub_length": 30}, "hub_length"),
        ({"set_screws": 1}, "set_screws"),
        ({"keyway": False}, "keyway"),
        ({"process": "printed", "scope": "parts"}, "taper_bush"),
    ],
)
def test_a_taper_bush_that_does_not_suit_is_refused(keys, reason):
    with pytest.raises(linkcad.LinkcadError, match=reason):
        linkcad.solve(TAPER | keys)
