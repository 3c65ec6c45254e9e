"""The checks of the parts' drawings. Each is met by a sound part, and missed once that part is spoilt."""

import cmath
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

import linkcad
from linkcad.analysis.stackup.sheet_checks import sheet_checks
from linkcad.geometry.components.gears import gear_data, gear_outline
from linkcad.geometry.components.holes import clearance_hole, fitted_hole, tapped_hole
from linkcad.geometry.components.plates import Box, rectangular_plate
from linkcad.geometry.part.contours import table_rows
from linkcad.geometry.part.definition import undefined_segments
from linkcad.geometry.part.dimensions import AngleDimension, Distance, Radius
from linkcad.geometry.part.drawing_limits import drawing_lengths, rows_of_holes
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Pen, circle, rectangle
from linkcad.solver.gears import Gear
from linkcad.standards.fasteners import screw_near
from linkcad.standards.materials import STEEL
from tests.support.designs import checks, solve_sprocket
from tests.support.reading import example
from tests.support.store import solved

SPECS = {
    "geneva": {"kind": "geneva", "slots": 6, "center_distance": 120, "speed": 30},
    "odd": {"kind": "geneva", "slots": 5, "center_distance": 120, "speed": 30, "pins": 2},
    "internal": {"kind": "geneva", "slots": 4, "center_distance": 90, "speed": 30, "internal": True},
}


@cache
def design_of(name):
    return linkcad.solve(SPECS[name]) if name in SPECS else solved(example(name), {})


def status(part, name):
    return next(check.status for check in sheet_checks([part]) if check.name == name)


def row(part, symbol):
    return next(datum for datum in table_rows(part) if datum.symbol == symbol)


def with_row(part, symbol, **changes):
    return replace(part, data=tuple(replace(d, **changes) if d.symbol == symbol else d for d in part.data))


def plate(*cuts, sizes=()):
    return rectangular_plate("plate", Box(-60 - 60j, 70 + 60j), 5, 10, cuts, STEEL, *sizes)


def toothed(gear):
    if gear.internal:
        slabs, cuts = (Slab(circle(3 * gear.root_radius), 0, 10),), (Cut(gear_outline(gear)),)
        return Part("ring", slabs, cuts, plate=True, data=gear_data(gear))
    return Part("gear", (Slab(gear_outline(gear), 0, 10),), plate=True, data=gear_data(gear))


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("geneva", "cross"),
        ("geneva", "driver"),
        ("geneva", "driver_housing"),
        ("odd", "cross"),
        ("odd", "driver"),
        ("internal", "driver"),
        ("gear-lever", "slotted_link"),
        ("gear-lever", "carrier"),
        ("geneva-cam", "cross"),
        ("geneva-cam", "driver"),
    ],
)
def test_a_contour_is_open_without_any_one_of_its_dimensions(name, part):
    design = design_of(name)
    made = design.layout.parts[part]
    assert checks(design)["defined_contours"].status == "ok"
    # The other dimensions place holes, or the pitch of a cross, which its symmetry fixes.
    holes = [cut.centre for cut in made.cuts if cut.centre]
    needed = [
        size
        for size in made.dimensions
        if isinstance(size, Radius)
        or (isinstance(size, AngleDimension) and not size.role)
        or (isinstance(size, Distance) and all(abs(size.end - hole) > 1e-6 for hole in holes))
    ]
    assert needed
    for size in needed:
        spoilt = replace(made, dimensions=tuple(each for each in made.dimensions if each is not size))
        assert status(spoilt, "defined_contours") == "warning", size


def test_a_window_needs_its_size_and_its_place_or_a_toleranced_cut_file():
    window = Cut(rectangle(10 + 5j, 40 + 25j))
    sizes = Distance(10 + 5j, 40 + 5j), Distance(40 + 5j, 40 + 25j), Distance(0j, 10 + 5j, 1), Distance(0j, 10 + 5j, 1j)
    assert undefined_segments(plate(window, sizes=sizes)) == []
    assert [each.middle for each in undefined_segments(plate(window, sizes=sizes[1:]))] == [40 + 15j]
    assert {each.middle for each in undefined_segments(plate(window, sizes=sizes[:3]))} == {25 + 5j, 25 + 25j}
    assert undefined_segments(replace(plate(window), as_cut=0.5)) == []
    assert len(undefined_segments(replace(plate(replace(window, finish=1.6)), as_cut=0.5))) == 4


def test_a_slanting_edge_needs_an_angle_and_an_arc_a_radius():
    sizes = Distance(0j, 40 + 0j), Distance(0j, 30j)
    wedge = Part("wedge", (Slab(Pen(0).to(40).to(25 + 30j).to(30j).close(), 0, 5),), dimensions=sizes)
    assert [each.start for each in undefined_segments(wedge)] == [40]
    assert undefined_segments(replace(wedge, dimensions=(*sizes, AngleDimension(40 + 0j, 25 + 30j, 0j)))) == []
    # Three points fix an arc, but a machinist needs its radius.
    dome = Pen(-20).to(20).to(-20, bulge=0.5).close()
    part = Part("dome", (Slab(dome, 0, 5),), dimensions=(Distance(-20 + 0j, 20 + 0j), Distance(0j, 10j)))
    assert [each.radius for each in undefined_segments(part)] == [pytest.approx(25)]
    assert undefined_segments(replace(part, dimensions=(part.dimensions[0], Radius(-15j, 10j)))) == []


def test_a_second_tolerance_on_profiled_teeth_is_caught():
    design = design_of("gear-lever")
    planet = design.layout.parts["planet"]
    assert checks(design)["one_tolerance"].status == "ok"
    assert status(with_row(planet, "W", deviations=(0, -0.13)), "one_tolerance") == "warning"
    tip = max(planet.blank.vertices, key=abs)
    assert status(replace(planet, dimensions=(Radius(0j, tip, tolerance=0.05),)), "one_tolerance") == "warning"
    assert status(replace(planet, dimensions=(Radius(0j, tip),)), "one_tolerance") == "ok"


def pin_in_gap(material, pin, start, end):
    """The distance from the axis at which a pin jams that is pushed along +x from `start` towards `end`."""
    radii = np.linspace(start, end, 4001)
    return radii[(shapely.distance(material, shapely.points(radii, 0 * radii)) < pin / 2).argmax()]


@pytest.mark.parametrize(("module", "teeth", "shift"), [(2, 96, 0), (1, 45, 0.3), (4, 60, 0.5), (1.5, 160, 0)])
def test_a_ring_s_pins_stand_proud_and_its_limits_are_those_of_the_profile(module, teeth, shift):
    gear = Gear(module, teeth, shift, thinning=0.13, internal=True)
    ring, hole = toothed(gear), gear_outline(gear).polygon
    pin, size, across = row(ring, "dM").value, row(ring, "M"), math.cos(math.pi / 2 / teeth) if teeth % 2 else 1

    def between(offset):
        return 2 * across * pin_in_gap(hole.exterior, pin - 2 * offset, gear.tip_radius - pin, gear.root_radius) - pin

    assert between(0) == pytest.approx(size.value, abs=0.03)
    assert (between(0) + pin) / 2 / across - pin < gear.tip_radius - 0.09 * module
    assert size.deviations[0] == -size.deviations[1] == pytest.approx((between(0.02) - between(-0.02)) / 2, abs=0.02)
    assert status(ring, "check_sizes") == "ok"


def test_sunken_pins_and_a_span_beyond_the_tips_are_caught():
    gear = Gear(2, 96, thinning=0.13, internal=True)
    ring, planet = toothed(gear), toothed(Gear(2, 24))
    sunken = replace(row(ring, "M").gauging, pin=3.3, pin_circle=gear.pin_circle(3.3))
    assert status(with_row(ring, "M", gauging=sunken), "check_sizes") == "warning"
    # Over three teeth the span is 15.433, and touches at R23.84. Over five it is 27.24, and would touch at R26.35.
    assert (row(planet, "W").value, row(planet, "W").gauging.contact) == pytest.approx((15.433, 23.836), abs=1e-3)
    assert row(planet, "W").deviations == (0.04, -0.04)
    beyond = replace(row(planet, "W").gauging, contact=26.35)
    assert (status(planet, "check_sizes"), status(with_row(planet, "W", gauging=beyond), "check_sizes")) == (
        "ok",
        "warning",
    )


@pytest.mark.parametrize(("chain", "teeth", "symbol"), [("10B", 17, "MR"), ("35", 30, "Lx"), ("35", 31, "Lx")])
def test_a_sprocket_is_gauged_across_its_roots_where_pins_would_lie_sunk(chain, teeth, symbol):
    design = solve_sprocket(chain, teeth)
    part, root = design.layout.parts["sprocket"], design["root_diameter"]
    [size] = [datum for datum in table_rows(part) if datum.deviations]
    assert (size.symbol, size.deviations, checks(design)["check_sizes"].status) == (symbol, (0, -0.25), "ok")
    if symbol == "Lx":
        opposite = cmath.rect(root / 2, math.tau * (teeth // 2) / teeth)
        assert size.value == pytest.approx(abs(opposite - root / 2))
        over_pins = replace(size.gauging, pin=5.08, pin_circle=(root + 5.08) / 2)
        assert status(with_row(part, "Lx", gauging=over_pins), "check_sizes") == "warning"


@pytest.mark.parametrize(("size", "tolerance"), [(4, 0.08), (6, 0.1), (8, 0.2), (12, 0.25)])
def test_screw_holes_are_placed_to_a_tenth_of_their_clearance_and_fitted_holes_closely(size, tolerance):
    screw = screw_near(size)
    part = plate(clearance_hole(screw, 40 + 0j), tapped_hole(screw, -40 + 0j), fitted_hole(size, 40j))
    assert {row.centres: row.tolerance for row in rows_of_holes(part)} == {
        (40,): tolerance,
        (-40,): tolerance,
        (40j,): 0.03,
    }


@pytest.mark.slow
def test_a_conveyor_has_its_sprocket_pairs_spaced_and_its_lattices_faced_no_closer_than_it8():
    design = design_of("conveyor")
    parts, instances = design.layout.parts, design.layout.instances
    for body in ("drive", "deflector"):
        rear, front = sorted(each.heights for each in instances if each.part.name == f"{body}_sprocket")
        spacing = [
            each for each in drawing_lengths(parts[f"{body}_shaft"]) if abs(each.value - front[0] + rear[1]) < 1e-4
        ]
        assert [0 < length.deviations[0] <= 0.1 for length in spacing] == [True]
    for name in ("rear_frame", "front_frame"):
        upper, lower = drawing_lengths(parts[name])[0].deviations
        assert upper - lower >= 0.2


def test_a_boss_off_the_axis_needs_a_hole_or_a_dimension():
    base = plate()
    bossed = replace(base, slabs=(*base.slabs, Slab(circle(20, 30), 10, 15)))
    assert [each.centre for each in undefined_segments(bossed)] == [30]
    assert undefined_segments(replace(bossed, cuts=(fitted_hole(8, 30),))) == []
    assert undefined_segments(replace(bossed, dimensions=(*base.dimensions, Distance(0j, 30 + 0j)))) == []
