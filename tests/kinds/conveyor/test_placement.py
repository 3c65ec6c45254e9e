"""Sprockets and supports grow where carriers or flange bearings need the room, and nowhere else."""

import math

import pytest

import linkcad
from linkcad.kinds import kind_of
from linkcad.kinds.conveyor.solver import search
from linkcad.memo import Memo, memo_scope
from tests.support.designs import checks, rigid_checks
from tests.support.reading import DATA
from tests.support.tiers import slow

KIND = kind_of("conveyor")
PLAIN = {"kind": "conveyor", "chain": "12B", "step": 133.35}
SLATS = PLAIN | {"slat_pitch": 133.35}
JOB = ("step", "chain", "dwell", "run_length", "width", "slat_pitch", "carrier_height", "speed", "load_mass")


def synthesis(keys):
    return KIND.solve(linkcad.load(keys))


def missed(design):
    return [check.name for check in rigid_checks(design) if check.status != "ok"]


@pytest.mark.slow
@pytest.mark.parametrize("height", [60, 16.4])
def test_tall_carriers_get_larger_sprockets_and_keep_their_job(height):
    spec = linkcad.load(DATA / "cases/advice-conveyor-carriers.toml", {"carrier_height": height})
    design = linkcad.solve(spec)
    assert [design[name] for name in JOB] == [getattr(spec, name) for name in JOB]
    assert missed(design) == []
    # A carrier on a link of 12.7 mm points at the hub, from a slat that stands 7.5 over the pins.
    to_link, hub = 6.35 / math.tan(math.pi / design["sprocket_teeth"]), 1.7 * design["shaft_diameter"]
    assert 1 <= to_link - 7.5 - height - hub / 2 < 12
    assert {design.parameters[name].source for name in ("sprocket_teeth", "arm")} == {"room for carriers and bearings"}


@pytest.mark.parametrize(
    "keys",
    [
        slow({"method": "three-position", "carrier_height": 30}),
        slow({"carrier_height": 40, "scope": "parts"}),
        slow({"carrier_height": 40, "ground": 400, "arm": 150}),
        slow({"carrier_height": 60, "sprocket_teeth": 40}),
        slow({"chain": "06B", "step": 57.15, "slat_pitch": 57.15, "carrier_height": 25}),
    ],
)
def test_other_carriers_pass_too(keys):
    design = linkcad.solve(SLATS | keys)
    assert design["max_carrier_height"] >= keys["carrier_height"]
    assert checks(design)["min_clearance"].status == "ok"


@pytest.mark.slow
def test_carriers_that_pass_only_shafts_too_thin_for_the_load_get_larger_sprockets():
    keys = SLATS | {"carrier_height": 12, "load_mass": 60}
    assert synthesis(keys).teeth.count == 12
    assert linkcad.solve(keys)["sprocket_teeth"] > 12


def test_the_published_proportions_stay_while_any_shaft_lets_the_carriers_pass():
    """Hubs on the thinnest shaft, of 10 mm, are Ø18. They leave 35.55 − 10 − 9 − 1 = 15.5 mm."""
    passing, too_tall = (synthesis(SLATS | {"carrier_height": height}) for height in (15.5, 15.6))
    assert (passing.teeth.count, passing.linkage.loop) == (12, synthesis(PLAIN).linkage.loop)
    assert too_tall.teeth.count == 18
    assert too_tall.linkage.loop.first_support.imag == pytest.approx(0.607 * 133.35 + 6 * 19.05 / math.tau, abs=1)


def test_the_users_own_lengths_are_never_enlarged():
    loop = synthesis(SLATS | {"carrier_height": 30, "support_span": 410.5}).linkage.loop
    assert (loop.second_support - loop.first_support).real == pytest.approx(410.5)
    assert loop.arm > 1.125 * 133.35 + 50


@pytest.mark.slow
@pytest.mark.parametrize("pinned", [{"sprocket_teeth": 12}, {"drive_teeth": 14}, {"ground": 400, "arm": 150}])
def test_sizes_that_leave_the_carriers_no_room_are_refused_with_hints_that_keep_the_job(pinned):
    keys = SLATS | {"carrier_height": 60} | pinned
    with pytest.raises(linkcad.DesignError if "drive_teeth" not in pinned else linkcad.SpecError) as refusal:
        linkcad.solve(keys)
    for overrides in (refusal.value.hints[-1], refusal.value.suggestion):
        assert overrides and overrides.keys().isdisjoint(JOB)
        assert linkcad.solve(linkcad.load(keys, overrides))["max_carrier_height"] >= 60


@pytest.mark.parametrize(
    "keys",
    [
        DATA / "cases/advice-conveyor-flanges.toml",
        slow(PLAIN | {"chain": "06B", "step": 76.2, "bearings": "flanged", "run_length": 2000}),
        # Here the flange of the head support would also overhang the take-up's block.
        slow(PLAIN | {"chain": "04B", "step": 72, "bearings": "flanged"}),
    ],
)
def test_flange_bearings_get_room_on_a_small_conveyor(keys):
    design = linkcad.solve(keys)
    assert 0.607 * design["step"] < 60 < design["support_offset_y"] == 62
    assert "bearing_UCFL" in " ".join(design.parts)
    assert missed(design) == []


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"carrier_height": 60, "sprocket_teeth": 12}, "too tall"),
        ({"carrier_height": 2000}, "No sprocket of this chain"),
        ({"bearings": "flanged", "support_offset_y": 50}, "would collide. Use 62 mm"),
        ({"shaft_diameter": 50, "sprocket_teeth": 12}, "too large for the hub"),
        ({"width": 30}, "two sprockets on a shaft"),
        ({"run_length": 50}, "too short for its rails"),
        ({"max_load_factor": 0.2}, "No linkage"),
        ({"min_transmission_angle": 88}, "No linkage"),
        ({"sprocket_teeth": 60, "arm": 150, "support_span": 280, "support_offset_y": 80}, "No linkage"),
    ],
)
def test_a_cause_that_needs_no_linkage_is_found_before_the_search(monkeypatch, keys, cause):
    monkeypatch.delattr(search, "evolve")
    with pytest.raises(linkcad.LinkcadError, match=cause):
        synthesis(SLATS | {"method": "six-bar"} | keys)


@pytest.mark.parametrize("method", ["optimize", "three-position", slow("six-bar")])
def test_keys_that_do_not_affect_the_linkage_share_its_synthesis(method):
    keys = SLATS | {"method": method}
    others = {"material": "41Cr4", "speed": 5, "load": 9, "bearings": "flanged", "shaft_diameter": 17, "width": 300}
    with memo_scope(Memo()):
        assert synthesis(keys) is synthesis(keys | others)
