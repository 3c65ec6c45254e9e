"""A design gives up the trade parts that do not suit it, and only those."""

import linkcad
from tests.support.store import solved
from tests.support.timed_machines import ROCKER, missed, refusal

# No cam follower is made in this size.
ODD_PIN = {"kind": "geneva", "slots": 6, "center_distance": 160, "pin_diameter": 18, "construction": "bought"}


def test_a_part_that_does_not_suit_is_made_and_the_note_says_why():
    design = solved(ODD_PIN)
    [note] = design.solution.notes
    assert note.key == "construction" and "without cam followers" in note.message and "KR" in note.message
    assert missed(design) == {} and not design.layout.parts["pin_roller"].bought
    assert design.parameters["rollers"].value == "made"
    assert any(name.startswith("bearing_UCFL") for name in design.layout.parts)


def test_a_part_that_the_user_asked_for_by_its_own_key_is_not_given_up():
    assert "KR cam followers come in" in refusal(ODD_PIN | {"rollers": "bought"}).cause


def test_a_mechanism_too_small_for_trade_parts_is_still_built():
    small = {"kind": "geneva", "slots": 4, "center_distance": 60}
    assert missed(solved(small | {"construction": "bought"})).keys() <= missed(solved(small)).keys()


def test_the_construction_sets_the_defaults_of_other_keys_and_leaves_them_open():
    spec = linkcad.load(ROCKER | {"construction": "bought", "bushes": "made"})
    assert (spec.rollers, spec.bushes) == ("bought", "made")
    assert "rollers" not in spec.given_keys()


def test_printed_parts_take_no_trade_parts_and_a_note_says_so():
    design = solved(ROCKER | {"construction": "bought", "scope": "parts", "process": "printed"})
    assert [note.key for note in design.solution.notes] == ["construction"]


def test_a_manifest_leaves_open_what_the_construction_chose(tmp_path):
    """Otherwise its rebuild would insist on the cam followers that the first build gave up."""
    first = linkcad.build(ODD_PIN, tmp_path, only="tables")
    again = linkcad.load(tmp_path / "manifest.json")
    assert not again.given("rollers") and again.given_keys() == linkcad.load(ODD_PIN).given_keys()
    assert linkcad.solve(again)["total_mass"] == first.design["total_mass"]
