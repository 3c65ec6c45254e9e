"""Gaps that an eccentric sets at assembly: their dimension chains, their error budgets, and the parts and steps."""

import cmath
import itertools
import math
from functools import cache

import ezdxf
import numpy as np
import pytest

import linkcad
from linkcad.sizing.stages import CheckStage, checked_to
from tests.support.by_hand import one_trial

GENEVA = {"kind": "geneva", "slots": 6, "center_distance": 120}
GEAR_LEVER = {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "module": 2, "speed": 30}
BOUGHT = {"construction": "bought"}
GAUGE = 0.02


def in_full(job):
    trial = one_trial(job)
    assert not trial.misfit, trial.misfit
    return checked_to(CheckStage.ASSEMBLY, trial, linkcad.load(job))


@cache
def geneva(**keys):
    return in_full(GENEVA | BOUGHT | keys)


@cache
def gear_lever():
    return in_full(GEAR_LEVER | BOUGHT)


def fits(trial):
    return {str(fit.name): fit for fit in trial.finished.analysis.fits}


def sources(trial):
    return {str(source.name): source for source in trial.accuracies[0].budget.in_mid_dwell.sources}


def test_the_setting_more_than_halves_the_play_in_the_dwell():
    made, bought = linkcad.solve(GENEVA), linkcad.solve(GENEVA | BOUGHT)
    assert bought["dwell_play"] <= made["dwell_play"] / 2
    assert bought["mid_dwell_error_worst_case"] < made["mid_dwell_error_worst_case"]
    assert bought["eccentricity"] == 1.5 and "eccentricity" not in made
    assert all(check.status == "ok" for check in bought.checks)


@pytest.mark.parametrize(
    "keys",
    [
        {"slots": 3},
        {"slots": 4, "pins": 2},
        {"slots": 24, "center_distance": 400},
        {"slots": 4, "internal": True},
        {"law": "cycloidal", "center_distance": 160},
    ],
    ids=str,
)
def test_every_kind_of_lock_is_set_closer_than_it_is_made_and_keeps_its_gaps(keys):
    trial = geneva(**keys)
    assert trial.sizes.lock_clearance < one_trial(GENEVA | keys).sizes.lock_clearance
    for name in ("gap of the lock", "hand-over to the lock", "spare travel of cross_housing"):
        assert fits(trial)[name].margin >= 0, name
    assert not trial.sizes.driver_seat.throw


def gap_at_far_end(sizes, *, sector, arc, centre, crank, pitch, gauge):
    """The gap at the end of the locking arc, from exact circles, with the pin leaving its slot and the lock set.

    The arguments are the errors of the parts. The pin bears on whichever wall leaves more room.
    """
    drive, clearance = sizes.drive, sizes.lock_clearance
    distance, half_pitch, side = drive.distance, drive.half_pitch, -1 if drive.internal else 1
    sector, arc = sizes.lock_radius + sector, sizes.lock_radius + clearance + arc
    axis = distance + centre + side * (sector - arc + clearance + gauge)  # leaves the gauged gap on the line of centres
    pin = cmath.rect(drive.crank_radius + crank, side * (math.pi / 2 - half_pitch)) - axis
    end = cmath.rect(1, math.radians(130) if drive.internal else half_pitch - math.pi / 2)
    gaps = []
    for wall in (-1, 1):
        slot = cmath.phase(pin) + math.asin(wall * sizes.slot_clearance / 2 / abs(pin))
        arc_centre = axis + cmath.rect(distance + centre, slot + side * half_pitch + math.radians(pitch))
        gaps.append(abs(arc_centre + arc * end) - sector)
    return max(gaps)


@pytest.mark.parametrize("keys", [{}, {"slots": 3}, {"slots": 12, "center_distance": 200}, {"internal": True}], ids=str)
def test_the_chain_of_the_hand_over_agrees_with_exact_circles(keys):
    trial = geneva(**keys)
    parts = trial.finished.assembly.parts
    limits = {
        size.role.name: size.tolerance for name in ("driver", "cross") for size in parts[name].dimensions if size.role
    }
    errors = {
        "sector": limits["lock_radius"],
        "arc": limits["locking arcs"],
        "centre": limits["centres of the arcs"],
        "crank": limits["crank_radius"],
        "pitch": limits["slot pitch"],
        "gauge": GAUGE,
    }
    corners = itertools.product(*((-limit, limit) for limit in errors.values()))
    least = min(gap_at_far_end(trial.sizes, **dict(zip(errors, corner, strict=True))) for corner in corners)
    left = least - trial.sizes.clearance_used_by_overlap
    assert fits(trial)["hand-over to the lock"].least == pytest.approx(left, abs=0.001)


@pytest.mark.parametrize("slots", [3, *(pytest.param(slots, marks=pytest.mark.slow) for slots in (4, 5, 6))])
def test_a_lock_that_is_not_set_keeps_its_gap_at_the_hand_over(slots):
    """With few slots, axes that stand too close take room at the arc's end and through the pin too."""
    trial = in_full(GENEVA | {"slots": slots})
    parts = trial.finished.assembly.parts
    limits = {
        size.role.name: size.tolerance for name in ("driver", "cross") for size in parts[name].dimensions if size.role
    }
    own = {"sector": "lock_radius", "arc": "locking arcs", "centre": "centres of the arcs"}
    closer = (
        trial.sizes.lock_clearance - fits(trial)["gap of the lock"].least - sum(limits[name] for name in own.values())
    )
    errors = {key: limits[name] for key, name in (own | {"crank": "crank_radius", "pitch": "slot pitch"}).items()}
    gaps = []
    for corner in itertools.product(*((-limit, limit) for limit in errors.values())):
        made = dict(zip(errors, corner, strict=True))
        # This gauge undoes the setting, and leaves the axes too close.
        gauge = made["arc"] - made["sector"] - made["centre"] - closer
        gaps.append(gap_at_far_end(trial.sizes, **made, gauge=gauge))
    exact = min(gaps) - trial.sizes.clearance_used_by_overlap
    assert 0.01 <= fits(trial)["hand-over to the lock"].least <= exact < 0.04


def test_what_turns_or_varies_can_only_widen_a_gap_that_is_set_and_what_is_steady_drops_out():
    gap = fits(geneva())["gap of the lock"]
    widening = {term.part for term in gap.terms if term.changes[0] == 0 < term.changes[1]}
    assert {"driver", "driver_shaft", "cross", "cross_shaft"} <= widening
    assert not {"base", "cross_housing"} & {term.part for term in gap.terms}
    assert ("cross", (0, 2 * 0.03)) in {(term.part, term.changes) for term in gap.terms}  # the centres of the arcs
    # An error of 0.02 in each radius is left by 1 − cos 60° at the ends of the arc.
    assert gap.least == pytest.approx(geneva().sizes.lock_clearance - GAUGE - 0.5 * 2 * 0.02)

    backlash = fits(gear_lever())["backlash of planet in ring"]
    assert (backlash.nominal, backlash.least) == (0.05, 0.03)
    assert {"planet", "ring", "spacer"} <= {term.part for term in backlash.terms}
    assert "carrier" not in {term.part for term in backlash.terms}
    # Teeth that are thin by 0.02 on every flank let the planet in by 2 × 0.02 / sin 20°.
    deeper = 2 * 0.02 / math.sin(math.radians(20)) + GAUGE / (2 * math.tan(math.radians(20)))
    assert fits(gear_lever())["clearance at the tips of planet in ring"].least == pytest.approx(0.46 - deeper, abs=1e-5)


@pytest.mark.parametrize(("job", "sizes"), [(GENEVA, "geneva"), (GEAR_LEVER, "gear_lever")])
def test_an_eccentric_with_too_little_travel_fails(monkeypatch, job, sizes):
    monkeypatch.setattr(f"linkcad.kinds.{sizes}.sizes.throw_for", lambda travel: 0.5)
    [check] = [check for check in in_full(job | BOUGHT).checks if check.name == "fits"]
    assert check.status == "failed" and "spare travel" in check.message


def test_the_travel_covers_all_that_the_setting_removes():
    parts = {term.part for term in fits(geneva())["spare travel of cross_housing"].terms}
    assert {"base", "cross_housing", "driver", "cross", "assembly"} <= parts
    assert fits(geneva())["spare travel of cross_housing"].nominal == pytest.approx(1.5 * 0.34202, abs=1e-5)


def test_a_housing_without_room_to_swing_is_refused(monkeypatch):
    monkeypatch.setattr("linkcad.kinds.geneva.sizes.throw_for", lambda travel: 50.0)
    assert "to be turned" in str(one_trial(GENEVA | BOUGHT).misfit)


def test_a_gap_too_narrow_even_for_the_setting_is_warned_of():
    [check] = [check for check in geneva(lock_clearance=0.05).checks if check.name == "lock_clearance"]
    assert (check.status, check.limit) == ("warning", 0.12)


def test_the_budget_of_a_lock_knows_the_setting():
    """In mid-dwell the arc's end, 60° off the line of centres, holds the cross."""
    found, per_mm = sources(geneva()), math.degrees(1 / (120 * math.sin(math.radians(60))))
    along, across = per_mm * math.cos(math.radians(60)), per_mm * math.sin(math.radians(60))
    assert "center_distance" not in found
    for name, effect in {
        "play in the lock": per_mm,
        "lock_radius": per_mm - along,
        "locking arcs": per_mm + along,
        "fits and run-outs of the cross shaft": per_mm + along,
        "fits and run-outs of the cross shaft, across the line of centres": across,
        "centring of the driver shaft, across the line of centres": across,
        "gauging of the gap": along,
        "sideways shift of the eccentric": across,
    }.items():
        assert np.abs(found[name].effect) == pytest.approx([effect], rel=0.005), name
    assert found["sideways shift of the eccentric"].amount == pytest.approx(1.5 * (1 - 0.93969) + 0.03, abs=1e-4)


def test_the_budget_of_a_mesh_counts_what_varies_twice_once_it_is_set():
    """In mid-stop the pin is 1.2 r outside the planet's axis, so the link turns by 1.2 / 4.2 r for a slip of the teeth."""
    made, bought, per_mm = sources(in_full(GEAR_LEVER)), sources(gear_lever()), math.degrees(1.2 / 4.2 / 24)
    flank, centres = per_mm / math.cos(math.radians(20)), per_mm * math.tan(math.radians(20))
    for name, effect in {"flanks of the ring": flank, "backlash from the centres of the gears": centres}.items():
        assert [*made[name].effect, *bought[name].effect] == pytest.approx([effect, 2 * effect], rel=1e-3)
    assert bought["gauging of the gap"].effect == pytest.approx([per_mm / 2], rel=1e-3)
    budget = gear_lever().accuracies[0].budget
    assert all(budget.weight(each) < 0.01 for each in budget.sources if each.name == "carrier_radius")


@pytest.mark.parametrize(("trial", "part"), [(geneva, "cross_housing"), (gear_lever, "planet_eccentric")])
def test_the_eccentric_is_drawn_at_mid_range_with_its_dimple_on_the_left(trial, part):
    assembly = trial().finished.assembly
    [placed] = [each for each in assembly.at(0.0) if each.part.name == part]
    [outside] = [slab for slab in placed.part.slabs if slab.fit]
    dimple = min(placed.part.cuts, key=lambda cut: cut.outline.area)
    axis = placed.place.point(0j)
    assert axis == pytest.approx(120 if part == "cross_housing" else 72)
    assert placed.place.point(outside.outline.centre) - axis == pytest.approx(1.5j if trial is geneva else 2j, abs=0.03)
    assert cmath.phase(placed.place.point(dimple.centre) - axis) == pytest.approx(math.pi / 2, abs=0.02)


@pytest.mark.parametrize(("trial", "gap"), [(geneva, "0.12 mm"), (gear_lever, "0.05 mm")])
def test_the_gap_is_set_while_the_input_can_be_turned_by_hand(trial, gap):
    steps = trial().finished.analysis.steps
    [at] = [n for n, step in enumerate(steps) if f"{gap} at the tightest place" in step.instruction]
    assert "Check the gap again" in steps[at + 1].instruction
    before, after = ({step.part for step in some} for some in (steps[:at], steps[at:]))
    assert ({"cross", "driver"} <= before or {"ring", "planet", "cover"} <= before) and "gearmotor" in after - before


def test_the_users_own_shafts_have_no_eccentric():
    own = {"scope": "parts"}
    assert one_trial(GENEVA | BOUGHT | own).sizes.lock_clearance > 0.2
    assert not one_trial(GEAR_LEVER | BOUGHT | own).sizes.planet_seat.throw


@pytest.mark.slow
def test_the_files_show_the_eccentricity_and_the_setting(tmp_path):
    linkcad.build(GENEVA | BOUGHT, tmp_path, only=("cut", "drawings", "tables"))
    holes = ezdxf.readfile(tmp_path / "cut/base.dxf").modelspace().query("CIRCLE")
    assert (120, 1.5) in {(round(each.dxf.center.x, 6), round(each.dxf.center.y, 6)) for each in holes}
    sheet = ezdxf.readfile(tmp_path / "drawings/cross_housing.dxf").modelspace()
    assert any(
        size.get_measurement() == pytest.approx(1.5) or "1.5" in size.dxf.text for size in sheet.query("DIMENSION")
    )
    assert "dimple" in (tmp_path / "drawings/cross_housing.dxf").read_text("utf-8")
    assert "feeler gauge" in (tmp_path / "assembly_order.csv").read_text("utf-8")
