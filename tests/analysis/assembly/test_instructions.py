"""The steps of the templates can be followed as they are written, with what is in sight at that step."""

from linkcad.model.operations import Work
from tests.support.designs import solve_template
from tests.support.timed_machines import rows


def steps(name, **overrides):
    return rows(solve_template(name, **overrides), "assembly_order")


def step_of(table, part, work=Work.FIT):
    """The first step of this work on a part whose name begins so."""
    return next(row for row in table if row["part"].startswith(part) and row["operation"] == work.value)


def test_a_clamped_cam_is_timed_while_the_key_is_in_sight():
    table = steps("cam")
    order = [step_of(table, *each)["step"] for each in (("key",), ("cam", Work.TIME), ("gearmotor",))]
    assert order == sorted(order)


def test_the_wider_holes_of_a_stack_lie_on_top_and_do_not_go_through_it():
    text = step_of(steps("gear-lever"), "ring", Work.REAM)["instruction"]
    assert "in this order from the top" in text and "together: ring, cover, base." in text
    assert "holes Ø12 H7 through all" in text and "to Ø20 H8 only in: ring." in text


def test_a_rail_is_set_to_an_edge_and_its_bar_to_a_shaft_that_is_fixed():
    table = steps("cam")
    assert all("lower edge" in step_of(table, part, Work.SET)["instruction"] for part in ("riser", "profile_rail"))
    assert step_of(table, "cam_shaft", Work.SET)["step"] < step_of(table, "follower", Work.SET)["step"]


def test_a_carriage_goes_on_in_one_step_from_the_end_of_its_rail():
    [step] = [row for row in steps("cam") if row["part"].startswith("carriage")]
    assert step["from"] == "side" and "from the rail's end" in step["instruction"]


def test_the_dowel_of_a_torque_arm_has_a_depth():
    found = {each.role: each for each in solve_template("cam").layout.instances}
    depth = found["base"].heights[1] - found["torque_post"].heights[1]
    assert f"{depth:g} mm below the plate's front face" in step_of(steps("cam"), "dowel", Work.SET)["instruction"]


def test_a_shaft_in_flange_units_is_set_to_a_hole_that_was_measured_before_they_covered_it():
    table = steps("cam")
    hole = solve_template("cam").layout.parts["base"].feature("cam_shaft")
    assert table[0]["instruction"].startswith(f"Measure the axis of each hole Ø{hole.diameter:g} ")
    text = step_of(table, "cam_shaft", Work.SET)["instruction"]
    assert "measured axis" in text and "side of the plate away from the hub" in text


def test_an_eccentric_sleeve_is_at_mid_range_before_the_teeth_are_meshed():
    table = steps("gear-lever")
    start = step_of(table, "planet_eccentric", Work.SET)
    assert "dimple to the left" in start["instruction"] and start["step"] < step_of(table, "planet", Work.TIME)["step"]
