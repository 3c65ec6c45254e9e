"""Setting, reaming and timing are steps, each between the parts that it needs and those that it must precede."""

from dataclasses import replace

import pytest

import linkcad
from linkcad.messages.text import Message
from linkcad.model.operations import Operation, Work
from tests.support.assembling import finished, index_of, steps_of
from tests.support.designs import finished_machine, solve_template
from tests.support.reading import DATA, rows


def with_operation(**fields):
    def change(machine):
        operation = Operation(work=Work.SET, text=Message("Set it."), **fields)
        return replace(machine, assembly=replace(machine.assembly, operations=(operation,)))

    return change


def test_dowel_holes_are_reamed_after_the_screws_and_before_the_dowels():
    steps = steps_of("geneva-cam")
    at = index_of(steps, "cam", Work.REAM)
    assert [step.part.partition("_")[0] for step in steps[at - 2 : at + 2]] == ["cam", "screw", "cam", "dowel"]
    assert steps[at - 1].instruction == "Leave it loose." and "tighten the screws to" in steps[at].instruction
    dowel = steps[at + 1].part.removeprefix("dowel_").partition("x")[0]
    assert "cam, base" in steps[at].instruction and f"Ø{dowel} M7" in steps[at].instruction


def test_plates_that_share_spacers_are_reamed_in_a_stack_before_all_else():
    first = steps_of("gear-lever")[0]
    assert first.work is Work.REAM and all(name in first.instruction for name in ("ring", "cover", "base"))


def test_holes_that_are_not_finished_together_are_not_reamed():
    def apart(machine):
        cam = machine.assembly.parts["cam"]
        cam = replace(cam, cuts=tuple(replace(cut, together=False) for cut in cam.cuts))
        return replace(machine, assembly=machine.assembly.with_part(cam))

    assert not any(step.work is Work.REAM and step.part == "cam" for step in steps_of("geneva-cam", apart))


def test_gears_are_timed_as_they_come_into_mesh():
    steps = steps_of("gear-lever")
    [timing] = [n for n, step in enumerate(steps) if step.work is Work.TIME]
    assert timing == max(index_of(steps, "planet"), index_of(steps, "ring")) + 1


def test_a_belt_is_tensioned_and_then_timed_with_its_clamps_loose_until_then():
    steps = steps_of("conveyor")
    order = [index_of(steps, *each) for each in (("belt",), ("idler_stud", Work.TENSION), ("drive_pulley", Work.TIME))]
    assert order == sorted(order)
    bushes = [step for step in steps if step.part.startswith("locking_bush")]
    assert bushes and all(step.work is Work.FIT for step in bushes)
    assert not finished_machine("conveyor")[0].assembly.notes


@pytest.mark.parametrize(("first", "second"), [("driver", "cross_housing"), ("cross_shaft", "driver_housing")])
def test_the_order_is_planned_around_an_operation(first, second):
    steps = steps_of("geneva", with_operation(on=first, after=("base",), before=(second,)))
    at = index_of(steps, first, Work.SET)
    assert (steps[at - 1].part, steps[at - 1].sub_assembly) == (first, "") and at < index_of(steps, second)


def test_an_operation_that_no_order_allows_fails_the_machine():
    """The cross cannot be on the machine without its shaft."""
    change = with_operation(on="cross", after=("base",), before=("cross_shaft",))
    [check] = [each for each in finished("geneva", change)[1].checks if each.name == "order_of_assembly"]
    assert check.status == "failed" and "before the operation" in check.message


def test_an_operation_is_a_row_of_the_table_that_adds_no_part(tmp_path):
    linkcad.build(DATA / "specs/geneva-cam.toml", tmp_path, only="tables")
    table = rows(tmp_path / "assembly_order.csv")
    assert list(table[0]) == [
        "step",
        "part",
        "quantity",
        "onto",
        "from",
        "assembled",
        "sub_assembly",
        "operation",
        "instruction",
    ]
    [row] = [row for row in table if (row["part"], row["operation"]) == ("cam", "ream")]
    assert (row["quantity"], row["onto"], row["from"]) == ("0", "", "") and "M7" in row["instruction"]


@pytest.mark.parametrize("name", ["geneva", "cam"])
def test_a_clamp_that_its_setting_tightens_is_not_tightened_again(name):
    design = solve_template(name, construction="bought")
    [table] = [each for each in design.solution.tables if each.name == "assembly_order"]
    operations = [row[table.headings.index("operation")] for row in table.rows]
    assert any(part.startswith("locking_bush") for part in design.layout.parts) and "tighten" not in operations


def test_a_clamp_that_no_operation_sets_is_tightened_once_it_has_its_hub():
    steps = steps_of("conveyor", lambda machine: replace(machine, assembly=replace(machine.assembly, operations=())))
    tightened = [n for n, step in enumerate(steps) if step.work is Work.TIGHTEN]
    assert tightened == sorted(index_of(steps, hub) + 1 for hub in ("drive_pulley", "rocker_arm"))
