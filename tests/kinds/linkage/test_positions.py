"""The positions of any linkage: against closed forms, over random six-bars, and where it does not run."""

import cmath
import math
from itertools import combinations

import numpy as np
import pytest

import linkcad
from linkcad import LinkcadError
from linkcad.kinds.linkage.solver import solve_linkage
from tests.support import linkages
from tests.support.designs import checks, motion
from tests.support.linkages import FOUR_BAR, linkage
from tests.support.reading import columns, example, values

# The first ternary link carries P, and the dyad P-D-F hangs on it. In Stephenson's second chain, no dyad closes the loop.
SIX_BARS = {
    "Watt II": {"coupler": "A B", "rocker": "C B P", "link": "P D", "lever": "F D", "frame": "O C F"},
    "Watt I": {"coupler": "A B P", "rocker": "C B F", "link": "P D", "lever": "F D", "frame": "O C"},
    "Stephenson III": {"coupler": "A B P", "rocker": "C B", "link": "P D", "lever": "F D", "frame": "O C F"},
    "Stephenson II": {"coupler": "A B P", "link": "B D", "tie": "P F", "lever": "C D F", "frame": "O C"},
}


def six_bars(chain, count, seed):
    """Random six-bars of this chain whose cranks turn fully, each with its solution."""
    random, found = np.random.default_rng(seed), 0
    while found < count:
        points = {"O": (0, 0), "A": (0, random.uniform(15, 30))}
        points |= {name: tuple(random.uniform(-250, 250, 2).round(1)) for name in "BCDFP"}
        if min(math.dist(points[a], points[b]) for a, b in combinations("OBCDFP", 2)) < 60:
            continue
        keys = linkage(points, {"crank": "O A", **SIX_BARS[chain]}, "lever", scope="parts", load_torque=3, inertia=0.02)
        try:
            drive = solve_linkage(linkcad.load(keys))
        except LinkcadError:
            continue
        if min(drive.linkage.margins.values()) > 0.3:
            found += 1
            yield keys, drive


@pytest.mark.parametrize("chain", SIX_BARS)
def test_every_link_of_a_six_bar_keeps_its_length_and_its_branch(chain):
    angles = np.linspace(0, math.tau, 1001)
    for keys, drive in six_bars(chain, 6, seed=31):
        path = drive.linkage.path
        at = {name: path.point(name.lower(), angles) for name in keys["points"]}
        drawn = {name: complex(*point) for name, point in keys["points"].items()}
        for first, *others in keys["links"].values():
            for other in others:
                assert np.abs(at[first] - at[other]) == pytest.approx(abs(drawn[first] - drawn[other]), abs=1e-6)
        assert all(each[0] == pytest.approx(each[-1], abs=1e-6) for each in at.values())
        for name, each in at.items():
            assert path.point(name.lower(), math.pi / 2) == pytest.approx(drawn[name], abs=1e-6)
            assert np.abs(np.diff(each, 2)).max() < 0.2
        for first, middle, last in [] if chain == "Stephenson II" else ("ABC", "PDF"):
            sides = np.sign(((at[first] - at[middle]) / (at[last] - at[middle])).imag)
            assert (sides == np.sign(((drawn[first] - drawn[middle]) / (drawn[last] - drawn[middle])).imag)).all()


@pytest.mark.parametrize("chain", SIX_BARS)
def test_the_power_of_a_six_bar_balances(chain):
    solved = 0
    for keys, _ in six_bars(chain, 3, seed=32):
        try:
            design = linkcad.solve(keys)
        except LinkcadError as error:
            assert "cannot be laid out" in str(error)
            continue
        table, rate, solved = motion(design), math.pi, solved + 1
        gained = np.gradient(table["kinetic_energy"], math.radians(1)) * rate
        spent = 3 * np.abs(np.radians(table["speed"]))
        assert (table["input_torque"] * rate)[1:-1] == pytest.approx((spent + gained)[1:-1], abs=0.01 * spent.max())
        assert checks(design)["power_balance"].status == "ok"
    assert solved


def test_a_four_bar_entered_as_a_linkage_gives_the_four_bars_figures():
    loads = {"load_torque": 4, "inertia": 0.03, "speed": 90}
    general = linkcad.solve(FOUR_BAR | loads)
    special = linkcad.solve({"kind": "fourbar", "ground": 200, "crank": 50, "coupler": 180, "rocker": 140} | loads)
    for name in (
        "swing",
        "time_ratio",
        "min_transmission_angle",
        "pin_diameter",
        "crank_bore",
        "total_mass",
        "peak_torque",
    ):
        assert general[name] == pytest.approx(special[name], rel=1e-3), name
    assert general["output_error_as_made"] == pytest.approx(special["rocker_error_as_made"], rel=0.03)
    ours, theirs = motion(general), motion(special)
    theirs["transmission_angle"] = 90 - np.abs(90 - theirs["transmission_angle"])
    for name in ("position", "speed", "acceleration", "transmission_angle"):
        assert ours[name] == pytest.approx(theirs[name], abs=1e-4 * np.abs(theirs[name]).max()), name
    # The torque agrees as closely as the masses of the parts do.
    assert ours["input_torque"] == pytest.approx(theirs["input_torque"], abs=1e-3 * theirs["input_torque"].max())


def test_the_shaper_gives_its_values(tmp_path):
    linkcad.build(example("linkage-shaper"), tmp_path, only="tables")
    found, table = values(tmp_path), columns(tmp_path / "motion.csv")
    assert [found[name] for name in ("stroke", "stroke_end", "stroke_start", "time_ratio")] == pytest.approx(
        [450, 330, 210, 2]
    )
    assert table["position"][[0, 90]] == pytest.approx([350.221, 146.969], abs=1e-3)
    assert (-table["speed"].min(), table["speed"].max()) == pytest.approx(
        (150.97 * math.pi, 451.32 * math.pi), rel=5e-4
    )
    assert found["peak_speed"] == pytest.approx(451.32 * math.pi, abs=0.02)
    assert found["peak_acceleration"] == pytest.approx(703.98 * math.pi**2, abs=0.05)


@pytest.mark.parametrize("rotation, sense", [("anticlockwise", 1), ("clockwise", -1)])
def test_a_scotch_yoke_is_harmonic_and_a_swinging_block_points_at_its_pivot(rotation, sense):
    angles = sense * np.radians(np.arange(361))
    yoke = motion(linkcad.solve(linkages.SCOTCH_YOKE | {"rotation": rotation}))
    assert yoke["position"] == pytest.approx(80 + 40 * np.cos(angles), abs=1e-6)
    assert yoke["acceleration"] == pytest.approx(-40 * math.pi**2 * np.cos(angles), abs=1e-4)
    table, pin = motion(linkcad.solve(linkages.SWINGING_BLOCK | {"rotation": rotation})), 50 * np.exp(1j * angles)
    tip = pin + abs(320 - 80j) * (200 - pin) / np.abs(200 - pin)
    assert table["output_x"] + 1j * table["output_y"] == pytest.approx(tip, abs=1e-6)


def test_the_dwell_is_the_longest_interval_within_its_band():
    design = linkcad.solve(linkages.SCOTCH_YOKE | {"dwell_band": 4})
    assert design["dwell_angle"] == pytest.approx(2 * math.degrees(math.acos(0.9)), abs=0.2)


def test_lengths_reshape_a_plate_on_the_side_of_its_sketch():
    keys = linkages.COUPLER_CURVE | {"lengths": FOUR_BAR["lengths"] | {"A-P": 140, "P-B": 90}}
    path = solve_linkage(linkcad.load(keys)).linkage.path
    a, b, p = (complex(path.point(name, 0.0)) for name in "abp")
    assert (abs(p - a), abs(p - b)) == pytest.approx((140, 90)) and cmath.phase((p - a) / (b - a)) > 0


def with_points(**points):
    return FOUR_BAR | {"points": FOUR_BAR["points"] | points}


def with_hole(name):
    return {"points": FOUR_BAR["points"] | {name: [70, 130]}}


def with_links(**links):
    return FOUR_BAR | {"links": FOUR_BAR["links"] | {name: each.split() for name, each in links.items()}}


FIVE_BAR = with_links(coupler="A E", second="E B") | {"points": with_points(E=[90, 120])["points"], "lengths": None}
LOOSE_AND_LOCKED = linkage(
    {"O": (0, 0), "C": (200, 0), "A": (50, 60), "B": (170, 135), "D": (260, 200), "E": (330, 90), "F": (300, 0)},
    {"frame": "O C F", "crank": "O A", "stay": "A C", "one": "A B", "two": "B D", "three": "D F E"},
    "three",
)


@pytest.mark.parametrize(
    "keys, cause",
    [
        (FIVE_BAR, "has 2 freedoms, and must have 1. Its 4 moving links have 12, of which 5 hinges take 10"),
        (with_links(stay="A C"), "has 0 freedoms.*rigid structure"),
        (LOOSE_AND_LOCKED, "the joints of the stay take more freedoms than there are"),
        # The coupler and the rocker stretch out where 320² = 200² + 130² − 2 · 200 · 130 cos θ.
        (with_points(A=[0, 130], B=[170, 135]), r"cannot turn fully. At 151°, the coupler and rocker .* from 209°"),
        (with_points(A=[0, 50], B=[200, 50]) | {"lengths": None}, "with the crank at 180°.* pass a change point"),
        (with_points(B=[300, 0]) | {"lengths": None}, "sketched at a dead point"),
        (FOUR_BAR | {"lengths": {"A-B": 20, "C-B": 30}}, "do not close in any pose near"),
        (linkages.COUPLER_CURVE | {"lengths": {"A-B": 180, "A-P": 20, "B-P": 30}}, "make no triangle"),
        (linkages.WHITWORTH, "cannot be laid out in planes.*the crank and link would cut through the lever shaft"),
        (FOUR_BAR | {"lengths": {"A-C": 100}}, "no link has both points"),
        (FOUR_BAR | {"lengths": {"A-Z": 100}}, "lengths.a_z: it must name two of the points"),
        (FOUR_BAR | {"lengths": {"A-B": 180, "B-A": 181}}, "given twice"),
        (with_points(Z=[1, 1]), "points.z: it belongs to no link"),
        (with_links(coupler="A BB"), "links.coupler: 'bb' is no point. Did you mean 'b'"),
        (with_links(base="A B"), "links.base: linkcad gives such names"),
        (with_links(collar_15="A B"), "links.collar_15: linkcad gives such names"),
        (with_links(coupler="A B bore") | with_hole("bore"), "points.bore: linkcad gives that name"),
        (with_links(coupler="A B B_rear") | with_hole("B_rear"), "points.b_rear: linkcad gives that name"),
        (FOUR_BAR | {"input": "coupler"}, "input: 'coupler' is no link that turns in the frame"),
        (FOUR_BAR | {"output": "O"}, "output: 'o' is no driven point or link"),
        (FOUR_BAR | {"load": 10}, "load: not used with a link as the output"),
        (linkages.COUPLER_CURVE | {"load": 10}, "load: not used with an output point that runs on a curve"),
        (FOUR_BAR | {"rods": ["crank"]}, "rods: 'crank' cannot be one.*These can be: coupler"),
        (FOUR_BAR | {"slide": {"point": "B", "along": ["O", "A"]}}, "slide.1.along: 'a' is no point of the frame"),
    ],
)
def test_a_linkage_that_does_not_run_is_refused_with_the_cause(keys, cause):
    with pytest.raises(LinkcadError, match=cause):
        linkcad.solve({name: value for name, value in keys.items() if value is not None})


def test_poor_angles_are_warnings():
    assert checks(linkcad.solve(linkages.DRAG_LINK))["min_transmission_angle"].status == "warning"
    steep = linkcad.solve({"kind": "slider-crank", "crank": 50, "coupler": 70})
    assert checks(steep)["max_pressure_angle"].value == pytest.approx(math.degrees(math.asin(50 / 70)))
    assert checks(steep)["max_pressure_angle"].status == "warning"
    near = linkages.TRIAD | {"points": linkages.TRIAD["points"] | {"A": [0, 35]}}
    assert [checks(linkcad.solve(each))["dead_point_margin"].status for each in (linkages.TRIAD, near)] == [
        "ok",
        "warning",
    ]
