"""The slider-crank and the slotted lever, from their lengths and from their strokes."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import linkcad
from linkcad import LinkcadError
from tests.support.designs import motion
from tests.support.reading import case

SLIDER, SLOTTED = ({"kind": kind, "scope": "parts"} for kind in ("slider-crank", "slotted-lever"))


def test_the_cases_give_their_values():
    slider, slotted = (linkcad.solve(case(name)) for name in ("slider-crank", "slotted-lever"))
    assert [slider[name] for name in ("stroke", "time_ratio", "max_pressure_angle")] == pytest.approx(
        [81.694, 1.089, 30], abs=5e-4
    )
    assert [slotted[name] for name in ("swing", "time_ratio", "stroke")] == pytest.approx([60, 2, 450])
    angles = np.radians(np.arange(361))
    assert motion(slider)["position"] == pytest.approx(
        40 * np.cos(angles) + np.sqrt(130**2 - (40 * np.sin(angles) - 25) ** 2)
    )


@pytest.mark.parametrize("rotation", ["anticlockwise", "clockwise"])
@pytest.mark.parametrize("ratio", [1.05, 1.25])
def test_a_stroke_and_a_time_ratio_get_the_best_pressure_angle(ratio, rotation):
    design = linkcad.solve(SLIDER | {"stroke": 150, "time_ratio": ratio, "rotation": rotation})
    assert (design["stroke"], design["time_ratio"]) == pytest.approx((150, ratio), abs=3e-3)
    assert (design["stroke_end"] - design["stroke_start"]) % 360 > 180

    def pressure_angle(coupler):
        """By the law of cosines in the triangle of the dead centres."""
        between = math.pi * (ratio - 1) / (ratio + 1)
        crank = brentq(
            lambda r: 2 * coupler**2 + 2 * r**2 - 2 * (coupler**2 - r**2) * math.cos(between) - 150**2, 1, 75
        )
        offset = (coupler**2 - crank**2) * math.sin(between) / 150
        return math.degrees(math.asin((crank + offset) / coupler)) if coupler <= 4 * crank else 90

    assert design["max_pressure_angle"] == pytest.approx(min(map(pressure_angle, np.arange(90, 300, 0.1))), abs=0.02)


@pytest.mark.parametrize(
    "more", [{"coupler": 260, "time_ratio": 1.15}, {"offset": 30}, {"coupler": 200, "offset": -30}]
)
def test_a_given_coupler_or_offset_is_kept(more):
    design = linkcad.solve(SLIDER | {"stroke": 150} | more)
    assert {name: design[name] for name in ("stroke", *more)} == pytest.approx({"stroke": 150} | more, abs=3e-3)


@pytest.mark.parametrize("offset, ratio", [(0, 4), (60, 4), (-40, 3), (150, 7)])
def test_an_offset_leaves_the_coupler_within_its_ratio(offset, ratio):
    design = linkcad.solve(SLIDER | {"stroke": 100, "offset": offset, "max_length_ratio": ratio})
    assert design["stroke"] == pytest.approx(100, abs=3e-3)
    assert ratio - 0.02 < design["coupler"] / design["crank"] <= ratio


@pytest.mark.parametrize(
    "keys",
    [{"stroke": 300, "time_ratio": 1.7}, {"swing": 50, "crank": 60}, {"swing": 60, "time_ratio": 2, "ground": 200}],
)
def test_a_slotted_lever_meets_what_is_given(keys):
    design = linkcad.solve(SLOTTED | keys)
    assert {name: design[name] for name in keys} == pytest.approx(keys, abs=3e-3)


def test_a_crank_that_is_longer_than_the_ground_turns_its_lever_fully():
    table = motion(linkcad.solve(SLOTTED | {"crank": 120, "ground": 40}))
    assert table["speed"].max() / table["speed"].min() == pytest.approx((120 + 40) / (120 - 40))


@pytest.mark.parametrize(
    "keys, cause",
    [
        (SLIDER | {"crank": 50, "coupler": 60, "offset": 20}, "longer than crank and offset together, 70 mm"),
        (SLIDER | {"stroke": 100, "time_ratio": 3.2}, "a slider-crank stays under 3"),
        (SLIDER | {"stroke": 100, "time_ratio": 1.5, "coupler": 900}, "coupler = 900: .* must lie between 50 and"),
        (SLIDER | {"stroke": 100, "offset": 150}, r"(?s)must be over 6\.16 cranks long.*Try: --set max_length_ratio="),
        (SLIDER | {"stroke": 100, "crank": 50}, "crank: not used with stroke"),
        (SLIDER | {"crank": 50}, "coupler: required unless stroke is given"),
        (SLOTTED | {"swing": 60, "time_ratio": 1.5}, r"a swing of 60° gives 2\.000"),
        (SLOTTED | {"crank": 100, "ground": 100}, "would run through the lever's pivot"),
        (SLOTTED | {"crank": 120, "ground": 240, "rocker": 350}, "the slot of the block runs into its hole tip"),
    ],
)
def test_wrong_keys_are_refused(keys, cause):
    with pytest.raises(LinkcadError, match=cause):
        linkcad.solve(keys)
