"""The search and the advice see the checks of assembly, and the searches for one spec share their trials."""

import pytest

import linkcad
from linkcad.analysis.assembly import assembly_checks
from linkcad.analysis.assembly.sequence import Interlocked, order_of_assembly
from linkcad.kinds import kind_of
from linkcad.sizing.stages import StagedSearch
from linkcad.sizing.trial import Trial, try_sizes
from tests.support.designs import checks
from tests.support.reading import case
from tests.support.tiers import slow

GENEVA = dict(kind="geneva", slots=6, center_distance=120)


@pytest.mark.parametrize(
    "job",
    [
        GENEVA | dict(material="POM"),
        *(slow(GENEVA | dict(material=name)) for name in ("PA6", "PLA")),
        slow(dict(kind="geneva", slots=12, center_distance=200, material="EN AW-6082")),
        slow(case("advice-cam-pom")),
    ],
    ids=["POM", "PA6", "PLA", "aluminium", "cam with a balancer"],
)
def test_a_bushing_is_pressed_into_a_roller_that_is_lighter_than_itself(job):
    design = linkcad.solve(job)
    steps = [step for step in design.solution.assembly_steps if step.quantity and step.part.endswith("roller_bushing")]
    assert checks(design)["order_of_assembly"].status == "ok"
    assert steps and all(step.onto == step.part.removesuffix("_bushing") for step in steps)


@pytest.fixture
def no_order_with_a_bushing(monkeypatch):
    """A rule of assembly that only the sizes can meet: rollers under 10 mm have no bushing."""

    def order(stops, *rules):
        if any(each.part.name == "pin_roller_bushing" for each in stops.instances):
            raise Interlocked(["pin_roller_bushing"])
        return order_of_assembly(stops, *rules)

    monkeypatch.setattr(assembly_checks, "order_of_assembly", order)


def test_the_search_mends_a_failure_of_assembly(no_order_with_a_bushing):
    design = linkcad.solve(GENEVA)
    assert design["pin_diameter"] < 10 and {check.status for check in design.checks} == {"ok"}


@pytest.mark.slow
def test_advice_mends_a_failure_of_assembly(no_order_with_a_bushing):
    with pytest.raises(linkcad.DesignError, match="no order") as refusal:
        linkcad.solve(GENEVA | dict(pin_diameter=12))
    assert linkcad.solve(GENEVA | refusal.value.suggestion)["pin_diameter"] < 10


OVERLOADED = GENEVA | dict(speed=60, inertia=2, load_torque=400, material="POM", scope="parts")


def counting_search(job):
    """The search for a job's sizes, and a list that gains the picks of each trial that it lays out."""
    spec, kind, laid_out = linkcad.load(job), kind_of(job["kind"]), []
    solved = kind.solve(spec)
    return StagedSearch(spec, lambda picks: laid_out.append(picks) or try_sizes(kind, spec, solved, picks)), laid_out


def test_a_later_search_lays_out_no_trial_again_but_counts_the_same_effort():
    search, laid_out = counting_search(OVERLOADED)
    assert search.workable({}, 300) is None
    count, spent = len(laid_out), search.spent
    assert search.workable({}, 300) is None
    assert count > 1 and (len(laid_out), search.spent) == (count, 2 * spent)


def test_of_the_trials_that_fail_only_the_winner_has_its_loads():
    search, _ = counting_search(OVERLOADED)
    winner = search.best()
    assert not winner.works and winner.analysis.loads and winner.accuracies
    assert any(trial.machine for trial in search.trials) and not any(trial.analysis.loads for trial in search.trials)


@pytest.mark.parametrize("job", [OVERLOADED, slow(OVERLOADED | dict(balancer=True, material="C45", load_torque=4000))])
def test_abridging_trials_changes_no_forced_design(monkeypatch, job):
    design = linkcad.solve(job, force=True)
    monkeypatch.setattr(Trial, "abridge", lambda trial: trial)
    assert any(check.status == "failed" for check in design.checks)
    assert linkcad.solve(job, force=True).to_json() == design.to_json()
