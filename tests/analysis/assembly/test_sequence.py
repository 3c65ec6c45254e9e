"""The order of assembly is one that a fitter would follow. test_rules.py replays it on the solids."""

import random
import re
from itertools import pairwise

import pytest

from linkcad.analysis.assembly.steps import AssemblyStep, AssemblyTask, Urgency, in_fitters_order
from tests.support.designs import solve_made, solve_template


def order_of(name, solve=solve_template, **overrides):
    design = solve(name, **overrides)
    [table] = [each for each in design.solution.tables if each.name == "assembly_order"]
    steps = [dict(zip(table.headings, row, strict=True)) for row in table.rows]
    assert sum(step["quantity"] for step in steps) == len(design.layout.instances) - 1
    return [step for step in steps if step["operation"] == "fit"]


@pytest.mark.parametrize("seed", range(20))
def test_gathering_like_steps_never_puts_one_before_what_it_needs(seed):
    draw = random.Random(seed)
    tasks = [
        AssemblyTask(
            steps=(AssemblyStep(part=str(n), onto="base", side="front"),),
            after=frozenset(draw.sample(range(n), min(n, draw.randrange(3)))),
            urgency=draw.choice(list(Urgency)),
        )
        for n in range(30)
    ]
    order = [int(step.part) for step in in_fitters_order(tasks)]
    assert sorted(order) == list(range(30))
    assert all(order.index(earlier) < order.index(n) for n, task in enumerate(tasks) for earlier in task.after)


def test_like_steps_wait_for_each_other():
    def task(part, *after, urgency=Urgency.ORDINARY):
        return AssemblyTask(
            steps=(AssemblyStep(part=part, onto="base", side="front"),), after=frozenset(after), urgency=urgency
        )

    loose = Urgency.LOOSE
    tasks = [task("washer", urgency=loose), task("post"), task("screw", 0, 1), task("washer", urgency=loose)]
    steps = in_fitters_order([*tasks, task("post"), task("screw", 3, 4)])
    assert [(step.part, step.count) for step in steps] == [("post", 2), ("washer", 2), ("screw", 2)]


@pytest.mark.parametrize("name", ["gear-lever", "conveyor"])
def test_washers_come_with_their_screws_and_rings_go_on_shafts(name):
    steps = order_of(name)
    for step, following in pairwise(steps):
        if step["part"].startswith("washer"):
            assert following["part"].startswith(("screw", "nut")) and following["quantity"] == step["quantity"]
        elif step["part"].startswith("retaining_ring"):
            assert step["onto"].endswith(("shaft", "pin", "stud", "bar", "axle"))


def test_a_sub_assembly_is_secured_on_the_bench_and_fitted_by_its_own_seat():
    steps = order_of("gear-lever", solve_made)
    fitted = {step["part"]: step["onto"] for step in steps if step["assembled"]}
    assert fitted == {
        "input_shaft": "input_housing",
        "planet_shaft": "carrier",
        "carrier": "input_shaft",
        "pin_arm": "planet_shaft",
        "output_shaft": "output_housing",
        "cover": "spacer",
    }
    on_cover = [step["part"] for step in steps if step["sub_assembly"] == "cover"]
    assert on_cover.count("retaining_ring_20") == 2 and "screw_M8x25" in on_cover


def test_the_set_screw_of_an_eccentric_is_in_and_loose_when_the_gap_is_set():
    [table] = [each for each in solve_template("gear-lever").solution.tables if each.name == "assembly_order"]
    steps = [dict(zip(table.headings, row, strict=True)) for row in table.rows]
    [screw] = [step for step in steps if step["part"].startswith("set_screw")]
    [setting] = [step for step in steps if "Lock it with its set screw" in step["instruction"]]
    assert (screw["onto"], screw["from"], screw["instruction"]) == ("carrier", "side", "Leave it loose.")
    assert screw["step"] < setting["step"] < next(step["step"] for step in steps if step["part"] == "gearmotor")


def test_bolted_slats_go_on_chains_that_are_in_place():
    steps = order_of("conveyor")
    parts = [step["part"] for step in steps]
    assert parts[parts.index("chain") :][:4] == ["chain", "attachment", "slat", "slat_screw"]
    assert "from inside the loop" in steps[parts.index("slat")]["instruction"]


def test_no_collar_goes_on_before_its_bar():
    there = {"rear_frame"}
    for step in order_of("conveyor"):
        if step["part"].startswith("collar") and not step["sub_assembly"]:
            assert step["onto"] in there, step
        there.add(step["part"])


@pytest.mark.slow
def test_pinned_slats_are_threaded_before_their_chains_are_closed():
    [slats, chains] = [step for step in order_of("conveyor-published") if step["part"] in ("slat", "chain")]
    assert (slats["sub_assembly"], chains["assembled"], chains["quantity"]) == ("chain", True, 2)


def test_an_endless_belt_goes_on_before_the_frame_that_would_shut_it_out():
    parts = [step["part"] for step in order_of("conveyor")]
    assert parts.index("drive_pulley") < parts.index("belt") < parts.index("input_frame")
    assert len(parts) < 160
    assert parts[parts.index("crank_shaft") + 2].startswith("retaining_ring")


def test_a_made_roller_comes_on_its_stud():
    steps = [step for step in order_of("geneva-cam", rollers="made") if step["part"].startswith("pin_roller")]
    assert [(step["part"], step["sub_assembly"], step["assembled"]) for step in steps] == [
        ("pin_roller_bushing", "pin_roller", False),
        ("pin_roller_stud", "pin_roller", False),
        ("pin_roller", "", True),
    ]


@pytest.mark.parametrize("name", ["fourbar", "fourbar-law", "conveyor"])
def test_each_shaft_goes_into_its_bearing_seat_and_never_hangs_on_a_link(name):
    steps = order_of(name)
    shafts = [step for step in steps if step["part"].endswith("shaft")]
    assert len(shafts) >= 2 and all(
        re.search("^bearing|(housing|frame|block|rocker)$", step["onto"]) for step in shafts
    )
    for housing, following in pairwise(steps):
        assert not housing["part"].endswith("housing") or following["part"].startswith("screw")


def test_a_ring_gear_finds_all_its_spacers_standing_and_dowels_follow_their_part():
    steps = order_of("gear-lever")
    [spacers] = [n for n, step in enumerate(steps) if step["part"] == "spacer"]
    assert [step["onto"] for step in steps[spacers:] if step["part"] == "ring"] == ["spacer"]
    parts = [step["part"] for step in order_of("geneva-cam")]
    assert parts[parts.index("cam") :][:3] == ["cam", "screw_M8x35", "dowel_8x32"]
