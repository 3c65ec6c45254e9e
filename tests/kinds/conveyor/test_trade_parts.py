"""A conveyor's bought parts, and the rules of making it: each holds, and fails in a machine that breaks it."""

import math
from dataclasses import replace

import numpy as np
import pytest

import linkcad
from linkcad.analysis.joints.axle import bending_compliance, greatest_moment
from linkcad.detailing.finishing import finish_assembly
from linkcad.geometry.components.chain import chain_part
from linkcad.sizing.trial import detail_and_analyse
from linkcad.spec.construction import TradePart
from linkcad.standards.chains import CHAINS
from tests.support.by_hand import best_trial, one_trial
from tests.support.designs import checks, solve_template, table_rows, template_keys
from tests.support.reading import example
from tests.support.six_bars import pinned
from tests.support.trials import trial_checks

TEMPLATE = pinned(template_keys("conveyor"))
MADE = linkcad.load(example("conveyor"), {"slat_pitch": 133.35, "frame_material": "EN AW-6082", "bearing_life": 60_000})


def test_the_template_buys_its_chain_parts():
    parts = solve_template("conveyor").layout.parts
    bought = "attachment", "idler", "drive_sprocket", "guide_strip", "gearmotor", "deflector_axle", "bearing_608"
    assert [name for name in bought if not parts[name].bought] == []
    assert parts["drive_sprocket"].supplied and parts["input_pulley"].supplied
    assert not [name for name in parts if name.endswith(("take_up_block", "spring_post"))]


@pytest.mark.parametrize(("chain", "per_metre"), [("08B", 0.69), ("12B", 1.15), ("16B", 2.71)])
def test_a_chain_weighs_what_its_makers_list(chain, per_metre):
    pitch = CHAINS[chain].pitch
    rollers = pitch / 2 / math.sin(math.pi / 100) * np.exp(-2j * np.pi * np.arange(100) / 100)
    part = chain_part(CHAINS[chain], rollers)
    assert part.mass / (0.1 * pitch) == pytest.approx(per_metre, rel=0.05)
    assert chain != "12B" or part.top - part.bottom == pytest.approx(19.5, abs=3.1)


def test_an_axle_by_the_formulas_of_a_beam():
    # Two loads of a half, each a from a support: a deflection of a² (3 L − 4 a) / 12 E I, and a moment of a / 2.
    assert bending_compliance(span=300, places=(50, 250), rigidity=1e9) == pytest.approx(50**2 * 700 / 12e9)
    assert greatest_moment(supports=(0, 300), places=(50, 250)) == 25
    assert greatest_moment(supports=(0, 300), places=(100, 280)) == pytest.approx(100 * (200 + 20) / 600)
    design = solve_template("conveyor")
    heights = {each.name: sum(each.heights) / 2 for each in design.layout.instances}
    rear, front = (heights[f"idler_{n}"] for n in (1, 2))
    arm = max(rear - heights["rocker"], heights["rocker_arm"] - front)
    stress = design["peak_deflector_force"] / 2 * arm / (math.pi * 16**3 / 32)
    assert checks(design)["deflector_axle_stress"].value == pytest.approx(stress, rel=0.15)
    assert checks(design)["deflector_bearing_load"].value == pytest.approx(design["peak_deflector_force"] / 2, abs=0.01)


@pytest.mark.parametrize(
    ("keys", "failed"),
    [
        ({"load": 5000}, ["deflector_axle_stress", "first_support_axle_stress", "deflector_bearing_life"]),
        ({"load": 12_000}, ["deflector_bearing_load"]),
        ({"spring_force": 900}, ["take_up_axle_stress", "spring_bar_stress"]),
    ],
)
def test_overloaded_axles_and_idlers_fail(keys, failed):
    found = trial_checks(linkcad.load(TEMPLATE | keys | {"bearing_life": 200_000}).giving_up({TradePart.GEARMOTOR}))
    assert {found[name].status for name in failed} == {"failed"}


def test_a_take_up_that_presses_too_hard_on_its_slots_fails():
    trial = one_trial(TEMPLATE)
    heavy = {
        body: replace(each, total=400) if "take_up" in body else each for body, each in trial.machine.inertias.items()
    }
    machine = replace(trial.machine)
    vars(machine)["inertias"] = heavy
    found = checks(detail_and_analyse(machine, linkcad.load(TEMPLATE)))
    assert [found[f"take_up_{name}"].status for name in ("roller_load", "slot_stress")] == ["failed"] * 2


@pytest.mark.slow
def test_parts_that_are_not_sold_for_a_chain_are_made_with_a_note():
    keys = {"kind": "conveyor", "layout": "outer", "construction": "bought", "chain": "06B", "step": 95.25}
    design = linkcad.solve(keys | {"slat_pitch": 95.25})
    notes = " ".join(note.message for note in design.solution.notes)
    assert all(f"does without {what}" in notes for what in ("ball-bearing idlers", "attachment chain", "stock chain"))
    assert {"take_up_block", "slat_set_screw", "gearmotor"} <= design.layout.parts.keys()


@pytest.fixture(scope="module")
def made():
    """The published layout, of made parts in an aluminium frame."""
    return best_trial(MADE)


def failed_fits(trial, machine):
    _, analysis = finish_assembly(machine, tuple(each.budget for each in trial.accuracies))
    failed = [fit.name for fit in analysis.fits if fit.least < fit.needed - 1e-9]
    assert (checks(analysis)["fits"].status != "ok") == bool(failed)
    return failed


def test_the_play_of_pinned_slats_is_in_the_wander(made):
    # A hole of 5.75 H9 on a pin of 5.72 that may be 0.05 under.
    [accuracy] = made.accuracies
    assert accuracy.service.shares["play of the slats"] == pytest.approx(5.75 + 0.03 - 5.72 + 0.05)
    shares = {row["cause"]: row["wander"] for row in table_rows(solve_template("conveyor"), "wander_shares")}
    assert shares["play of the slats"] == 0


def test_a_slat_that_may_be_too_long_for_its_chains_is_caught(made):
    machine = made.finished.machine
    assert failed_fits(made, machine) == []
    [band] = machine.module.flexible
    module = replace(machine.module, flexible=(replace(band, riders=replace(band.riders, side_play=0.2)),))
    assert failed_fits(made, replace(machine, module=module)) == ["side play of slat between the chains"]


def test_frames_that_are_not_bored_together_are_caught(made):
    machine = made.finished.machine
    apart = {name: replace(machine.assembly.parts[name], notes=()) for name in ("rear_frame", "front_frame")}
    assembly = machine.assembly.with_parts(machine.assembly.parts | apart)
    assert failed_fits(made, replace(machine, assembly=assembly)) == [
        "skew of the shafts between the frames, short of its limit"
    ]


def test_a_plastic_rail_with_too_little_float_for_the_heat_is_caught(made, monkeypatch):
    machine = made.finished.machine
    # Its tolerances alone need 2.3 mm, and 20 K need 1.9 mm more.
    monkeypatch.setattr(machine.site, "rails", [replace(rail, travel=3) for rail in machine.site.rails])
    assert failed_fits(made, machine) == ["float of return_guide in its slots"]


def test_cross_bars_of_general_tolerance_beside_the_spacers_are_caught(made):
    machine = made.finished.machine
    loose = {"guide_bar": replace(machine.assembly.parts["guide_bar"], lengths=())}
    assembly = machine.assembly.with_parts(machine.assembly.parts | loose)
    assert failed_fits(made, replace(machine, assembly=assembly)) == [
        "bow of the frames at guide_bar, short of its limit"
    ]


def test_take_up_blocks_in_bare_aluminium_wear_out(made, monkeypatch):
    machine = made.finished.machine
    assert any(note.startswith("Hard-anodise") for note in machine.assembly.parts["rear_frame"].notes)
    anodised = checks(made)["take_up_block_wear"]
    monkeypatch.setattr(machine.site, "frame_notes", [])
    bare = checks(detail_and_analyse(machine, MADE))["take_up_block_wear"]
    assert (anodised.status, bare.status) == ("ok", "warning")
