"""The search for sizes."""

import pytest

import linkcad
from linkcad.checks import Misfit
from linkcad.kinds import kind_of
from linkcad.model.design_variables import Picker
from linkcad.sizing import search, solving, stages
from linkcad.sizing.solving import search_for
from linkcad.sizing.trial import Trial, try_sizes
from linkcad.starters import template_paths
from tests.support.by_hand import best_trial, better_by_hand
from tests.support.designs import rigid_checks
from tests.support.reading import example
from tests.support.tiers import slow


def test_picks_that_come_to_the_same_sizes_share_a_trial_and_change_no_design(monkeypatch):
    job, laid_out = dict(kind="geneva", slots=8, center_distance=50, speed=140, inertia=0.0038, internal=True), []
    monkeypatch.setattr(solving, "try_sizes", lambda *given: laid_out.append(given) or try_sizes(*given))
    quick, count = linkcad.solve(job).to_json(), len(laid_out)
    monkeypatch.setattr(Trial, "follows_from", lambda *_: False)
    assert linkcad.solve(job).to_json() == quick and len(laid_out) > 2 * count


INTERNAL = dict(kind="geneva", internal=True)
HEAVY_DISH = INTERNAL | dict(slots=6, center_distance=260, speed=58, inertia=1.4)


def misses(design):
    return [check.name for check in rigid_checks(design) if check.status != "ok"]


@pytest.mark.parametrize(
    ("job", "by_hand"),
    [
        (INTERNAL | dict(slots=4, center_distance=200, speed=60), dict(thickness=8)),
        (HEAVY_DISH, dict(thickness=13)),
        slow(
            dict(kind="geneva", slots=4, center_distance=160, speed=75, inertia=0.091, law="cycloidal"),
            dict(cross_bore=20),
        ),
        (dict(kind="gear-lever", stops=5, pin_ratio=1.1, load_torque=31), dict(module=2)),
        slow(
            dict(kind="gear-lever", stops=12, pin_ratio=1.4, speed=27, inertia=0.12, load_torque=14), dict(module=1.25)
        ),
    ],
    ids=["thin dish", "heavy dish", "pin beside shaft", "five stops", "twelve stops"],
)
def test_the_search_is_clean_and_about_as_light_as_a_good_guess(job, by_hand):
    found, guessed = linkcad.solve(job), linkcad.solve(job | by_hand)
    assert misses(found) == []
    assert found["total_mass"] <= (1 if job is HEAVY_DISH else 1.1) * guessed["total_mass"]


@pytest.mark.slow
def test_a_gear_lever_far_too_fast_is_a_design_or_a_refusal():
    design = linkcad.solve(linkcad.load(template_paths()["gear-lever"], dict(inertia=0, speed=600)), force=True)
    assert misses(design)


def test_the_winner_ranks_with_the_best_of_all_trials():
    spec, kind = linkcad.load(HEAVY_DISH), kind_of("geneva")
    found = search_for(kind, spec, kind.solve(spec))
    winner = found.best()
    clean = [trial.mass for trial in found.trials if not trial.misses]
    assert len(found.trials) > len(clean) > 1
    assert (winner.misses, winner.mass) == ([], min(clean))


def test_usual_sizes_that_miss_no_check_are_kept():
    design = linkcad.solve(example("geneva"))
    sizes = {name: design.parameters[name] for name in ("pin_diameter", "thickness", "cross_bore", "driver_bore")}
    assert [(size.value, size.source) for size in sizes.values()] == [(value, "default") for value in (12, 10, 17, 15)]


def test_a_collision_is_mended_by_other_sizes():
    """The arm's shaft stands in the cam's way, unless it is thinner than usual."""
    keys = dict(follower="swinging", arm_length=70, pivot_distance=60)
    design = linkcad.solve(linkcad.load(example("cam"), keys))
    assert design["bore"] < 20
    with pytest.raises(linkcad.DesignError, match="collide"):
        linkcad.solve(linkcad.load(example("cam"), keys | {"bore": 20}))


def test_the_comparison_with_sizes_by_hand_catches_a_search_that_gives_up(monkeypatch):
    job = dict(
        kind="fourbar", ground=200, crank=60, coupler=190, rocker=150, load_torque=40, crank_bore=20, pin_diameter=12
    )
    assert best_trial(job).misses == []
    monkeypatch.setattr(search, "MOST_EFFORT", 0)
    monkeypatch.setattr(search, "TRIM_EFFORT", 0)
    monkeypatch.setattr(stages, "SOLVING_EFFORT", 0)
    assert better_by_hand(job, count=6)


def test_a_misfit_that_shows_no_way_is_tried_with_every_value_of_every_size():
    """Only one size of twelve matters, and only at the end of its ladder."""

    def lay_out(picks):
        picker = Picker(linkcad.load(example("geneva")), picks)
        *_, last = (picker.size(f"size_{n}", usual=1, ladder=range(1, 9)) for n in range(12))
        misfit = None if last == 8 else Misfit("No room.")
        return Trial(picks=picks, taken=tuple(picker.taken), checks=(misfit.check,) if misfit else (), misfit=misfit)

    assert search.Search(lay_out).working(1800).picks == {"size_11": 8}


@pytest.mark.slow
def test_warnings_do_not_lead_the_search_away_from_the_few_sizes_that_work():
    job = dict(kind="gear-lever", stops=3, speed=100, inertia=0.071, load_torque=3.9, pin_ratio=1.3)
    assert best_trial(job).works
