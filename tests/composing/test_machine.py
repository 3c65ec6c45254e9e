"""Whole machines: those of the method, every kind as a mechanism, and the keys that act on all of them."""

import pytest
from pytest import approx

import linkcad
from tests.support.designs import checks, template_keys
from tests.support.store import solved
from tests.support.tiers import slow
from tests.support.timed_machines import (
    CONVEYOR,
    FILLER,
    GEAR_LEVER,
    LINE,
    ROCKER,
    SMALL_TABLE,
    advised,
    cam,
    column,
    input_spin,
    interlock,
    machine,
    members,
    missed,
    refusal,
    rows,
)

SWINGING = {"follower": "swinging", "arm_length": 120}


@pytest.mark.parametrize("keys", [FILLER, slow(LINE)], ids=["filler", "line"])
def test_the_methods_machines_meet_every_check(keys):
    design = solved(keys)
    assert not missed(design) and not design.notes
    assert {"interlock_1", "unit_clearance", "main.deflection", "main.stops"} <= checks(design).keys()


@pytest.mark.parametrize(
    "mechanisms",
    [
        pytest.param({"table": SMALL_TABLE, "cam": cam()}, id="opposite senses"),
        slow({"table": SMALL_TABLE | {"center_distance": 200}, "cam": cam(rotation="anticlockwise")}),
        slow({"table": SMALL_TABLE, "one": cam(direction=0), "two": cam(direction=0)}),
        slow({"chain": CONVEYOR, "cam": cam()}),
        slow({"cam": cam(), "chain": CONVEYOR | {"shaft": "main"}}),
        slow({"cam": cam(), "table": SMALL_TABLE | {"slots": 8, "center_distance": 200, "law": "cycloidal"}}),
        slow({"one": cam(), "two": cam(10, **SWINGING)}),
    ],
)
def test_the_combinations_that_the_method_lists(mechanisms):
    design = solved(machine(mechanisms))
    assert not missed(design)
    assert {"main.stops", "main.order_of_assembly", "main.min_clearance"} <= checks(design).keys()


@pytest.mark.slow
@pytest.mark.parametrize(
    "template",
    [
        *("cam-flat", "cam-groove", "cam-table", "gear-lever", "geneva-internal"),
        *("fourbar-family", "fourbar-law", "fourbar-path", "fourbar-poses", "fourbar-time-ratio"),
    ],
)
@pytest.mark.parametrize("rotation", ["clockwise", "anticlockwise"])
def test_every_kind_runs_in_either_sense(template, rotation):
    keys = {name: value for name, value in template_keys(template).items() if name != "speed"}
    design = solved(machine({"lead": cam(shaft="first", rotation=rotation), "other": keys | {"shaft": "second"}}))
    assert "failed" not in missed(design).values()
    assert input_spin(design, "other") == approx([1 if rotation == "anticlockwise" else -1, 0, 0], abs=1e-6)


@pytest.mark.parametrize("keys", [slow(SMALL_TABLE), slow(GEAR_LEVER), cam()])
def test_a_machine_may_have_one_mechanism(keys):
    design = solved(machine({"only": keys}))
    assert not missed(design) and design["only.phase"] == 0


@pytest.mark.parametrize(
    ("template", "cause"), [("sprocket", "single part with no motion"), ("fourbar-function", "input only rocks")]
)
def test_a_kind_that_cannot_run_is_refused_by_name(template, cause):
    message = str(refusal(machine({"odd": template_keys(template), "cam": cam()})))
    assert message.startswith("mechanism.odd: ") and cause in message


@pytest.mark.slow
def test_a_camshaft_takes_eight_cams_and_the_ninth_needs_another():
    keys = machine({f"cam{n}": cam(phase=40 * n) for n in range(9)})
    error = refusal(keys)
    assert "would carry 9 mechanisms, and takes 8" in error.cause
    design = advised(keys, error)
    assert [design[f"cam{n}.shaft"] for n in range(9)] == ["main"] * 8 + ["main_2"]
    assert design["main.bearings"] > 2 and not missed(design)


@pytest.mark.slow
def test_each_cam_is_set_from_its_own_plate_however_long_the_shaft():
    """Round by the bearings, the last cam's gap would take the tolerances of all the sleeves and plates before it."""
    mechanisms = {}
    for n in range(8):
        rise = {"law": "cycloidal", "angle": 100, "lift": 12 + 2 * n}
        segments = [rise, {"law": "dwell", "angle": 60}, rise | {"lift": -12 - 2 * n}, {"law": "dwell", "angle": 100}]
        mechanisms[f"cam{n}"] = {"kind": "cam", "phase": 45 * n, "load_mass": 2, "segment": segments}
    assert not missed(solved(machine(mechanisms, rollers="bought")))


@pytest.mark.parametrize("diameter", [25, *map(slow, (12, 15, 20, 30, 35, 40))])
def test_every_diameter_of_camshaft_goes_together(diameter):
    design = solved(machine({"only": cam()}, camshaft_diameter=diameter))
    assert not missed(design)
    assert design.places()["only_input"].size["diameter"] == design["main.diameter"] == diameter


@pytest.mark.slow
@pytest.mark.parametrize("thickness", [8, 15, 25])
def test_the_keys_at_the_top_reach_the_mechanisms_and_the_camshaft(thickness):
    top = {"material": "40X", "frame_thickness": thickness, "frame_material": "EN AW-6082", "bearing_life": 50_000}
    design = solved(machine({"one": cam(), "two": cam(material="C45")}, camshaft_diameter=25, **top))
    assert (design["one.material"], design["two.material"]) == (design.layout.parts["main_shaft"].material.name, "C45")
    for name in ("main_rear_plate", "one_plate"):
        plate = design.layout.parts[name]
        assert (plate.top - plate.bottom, plate.material.name) == (thickness, "EN AW-6082")
    assert checks(design)["main.bearing_life"].limit == design["two.bearing_life"] == 50_000


def test_the_working_parts_alone_have_their_phases_and_no_shafts():
    design = solved(FILLER, {"scope": "parts"})
    assert set(members(design)) == {"table", "nozzle", "press"}
    assert {"table_cross", "nozzle_cam"} <= set(design.parts)
    assert not [name for name in design.parts if "shaft" in name or "bearing" in name]
    assert design["nozzle.phase"] == 137.5
    # Only the setting of the table and of the cam counts.
    assert rows(design, "interlocks")[0]["worst_margin_after"] == approx(24.99 - 0.5 - 0.25, abs=0.001)


def test_a_laser_cuts_all_mechanisms_from_one_sheet():
    table = {"kind": "geneva", "slots": 6, "center_distance": 120}
    design = solved(machine({"table": table, "cam": cam()}, scope="parts", process="laser", sheet_thickness=5))
    assert (design["table.material"], design["cam.material"]) == ("acrylic", "acrylic")
    assert design["table.thickness"] % 5 == design["cam.width"] % 5 == 0


def test_a_fluctuation_of_speed_that_voids_the_loads_is_a_warning():
    assert missed(solved(machine({"only": cam()}, speed_fluctuation=0.3))) == {"steady_speed": "warning"}


@pytest.mark.parametrize("scope", [slow("machine"), "parts"])
def test_a_balancer_evens_out_the_summed_torque(scope):
    plain, balanced = (solved(FILLER, {"scope": scope} | more) for more in ({}, {"balancer": True}))
    before, after = (column(each, "input_torque") for each in (plain, balanced))
    assert after.max() - after.min() < 0.05 * (before.max() - before.min())
    assert after[:-1].mean() == approx(before[:-1].mean(), rel=0.02)
    # Inertia grows with the square of the speed, and the balancer's spring does not.
    assert balanced["limiting_check"] == "balancer_residual" and 40 <= balanced["max_speed"] < 42


def test_mechanisms_may_have_cyrillic_names():
    design = solved(machine({"Стол": SMALL_TABLE, "сопло": cam()}, interlock("стол", "Сопло", at_most=5)))
    assert {"стол_cross", "сопло_cam"} <= set(design.parts)
    assert design["сопло.phase"] == 130 and not missed(design)


@pytest.mark.slow
def test_a_mechanism_named_like_a_transmission_is_refused():
    error = refusal(machine({"table": SMALL_TABLE, "table_coupling": cam()}))
    assert "would each have a unit called table_coupling" in error.cause


def test_no_instance_repeats_a_word_of_its_name():
    names = [each.name for each in solved(FILLER).layout.instances]
    assert len(set(names)) == len(names) and "table_gearbox_body" in names
    assert not [name for name in names if "gearbox_gearbox" in name or "coupling_coupling" in name]


@pytest.mark.slow
def test_parts_of_one_name_are_the_same_part():
    keys = {"short": CONVEYOR, "long": CONVEYOR | {"run_length": 1600, "load_mass": 20}, "cam": cam(10, **SWINGING)}
    layout = solved(machine(keys)).layout
    assert not {each.part.name for each in layout.instances if each.part.mass != layout.parts[each.part.name].mass}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (machine({"one": cam(position=20)}), "mechanism.one.position = 20: too near"),
        slow(machine({"one": cam(bore=17)}), "mechanism.one.bore = 17: on a camshaft"),
        slow(machine({"one": cam(axis="vertical", shaft="main")}), "mechanism.one: its axis is vertical"),
        slow(machine({"one": cam(position=20), "two": cam(position=40)}), "mechanism.one.position = 20: too near"),
        slow(machine({"table": SMALL_TABLE | {"position": 50}}), "mechanism.table.position = 50: too near"),
        slow(machine({"one": cam(bore=20), "two": cam(bore=25)}), "they must be equal"),
        slow(machine({"table": SMALL_TABLE, "arm": ROCKER | {"position": 500}}), "mechanism.arm.position: not used"),
        slow(machine({"chain": CONVEYOR | {"direction": 90}}), "mechanism.chain.direction: a conveyor stands"),
        slow(machine({"table": SMALL_TABLE | {"driver_bore": 70}}), "mechanism.table: driver_bore = 70"),
        slow(machine({"one": cam(base_radius=12)}), "mechanism.one: "),
        slow(machine({"table": SMALL_TABLE}, balancer=True, speed=1, scope="parts"), "next to nothing to balance"),
        slow(FILLER | {"frame_thickness": 6}, "frame_thickness = 6: too small"),
        slow(FILLER | {"speed": 200}, "table: The torque through the gearbox"),
    ],
)
def test_a_refusal_names_its_cause_and_its_advice_works(keys, cause):
    error = refusal(keys)
    assert cause in error.cause and "--set" not in error.cause
    assert "failed" not in missed(advised(keys, error)).values()


@pytest.mark.slow
def test_keys_that_do_not_go_together_get_advice_that_works():
    keys = machine({"only": cam()}, camshaft_diameter=24)
    with pytest.raises(linkcad.SpecError, match="it must be one of") as caught:
        linkcad.solve(keys)
    assert advised(keys, caught.value)["main.diameter"] == 25
