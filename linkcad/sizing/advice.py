"""Verified advice: the least change to a refused spec with which linkcad has solved it.

Changes to how the machine is made come first, then its layout, and its job last. At each of these, single levers are
bisected for their first entry that looks workable. If none is, the search gets all the room that it can, and the user's
values are then put back one by one. Whatever is advised has been solved against every check.
"""

import heapq
import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from linkcad.design import Design
from linkcad.errors import LinkcadError, Overrides
from linkcad.kinds.kind import AnyKind
from linkcad.model.design_variables import Picks
from linkcad.progress import reporting_to
from linkcad.sizing.levers import Lever, Levers, Reach
from linkcad.sizing.solving import allowing_for_load, refusal_of, search_for, write_design
from linkcad.sizing.stages import StagedSearch
from linkcad.spec.base import Spec

_SCREENING_EFFORT = 170  # the search effort for telling whether one candidate looks workable
_EFFORT_PER_ROUND = 3500  # after this, one set of levers is left, and so is the tidying of a result
_PER_SOLVE = 40  # the effort counted for one kinematic synthesis
_MOST_HINTS = 4  # the hints that are followed in a row, as each change uncovers another cause
_LONG_LEVER = 10  # a lever of this many entries may overshoot, so its last one says nothing of the rest


@dataclass(frozen=True, eq=False)
class Advice:
    """Overrides that have been solved, with the design that they gave and the sizes that the search picked for it."""

    overrides: Overrides
    design: Design
    picks: Picks


@dataclass
class Adviser:
    """The search for the least change that makes a refused spec work."""

    kind: AnyKind
    spec: Spec
    start: Picks | None = None  # the sizes that came nearest to working; None if the synthesis itself was refused
    spent: int = 0
    _outcomes: dict[str, Advice | LinkcadError] = field(default_factory=dict)
    _unworkable: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.levers = Levers(self.kind, self.spec)

    def suggestion(self, error: LinkcadError, known: Advice | None = None) -> dict[str, object]:
        """The least overrides found to work, or an empty dictionary. `known` is advice that is already at hand."""
        self._outcomes[_key({})] = error
        if error.self_evident and (hinted_at := next(filter(None, map(self.solved, error.hints)), None)):
            return self.levers.effective(hinted_at.overrides)
        room, obstacle = self.levers.freest(), error
        for reach in Reach:
            rival = known if known and self.levers.reach(known.overrides) <= reach else None
            bound = self.levers.change(rival.overrides) if rival else math.inf
            # A hint comes from the code that knows the cause, so it goes before any other change.
            hinted = ([hint] for hint in error.hints if self.levers.reach(hint) is reach)
            found = self._least(hinted, bound) or self._least(self._of_reach(reach, error, {}), bound)
            if not found:
                room, outcome = self._following_hints(room, obstacle, reach)
                if isinstance(outcome, Advice):
                    found = outcome
                elif room or reach is Reach.JOB:
                    obstacle = outcome
                    found = self._least(self._of_reach(reach, obstacle, room, joint=True), math.inf)
            candidates = [each for each in (found and self._tidied(found), rival) if each]
            if candidates:
                return self.levers.effective(
                    min(candidates, key=lambda each: self.levers.change(each.overrides)).overrides
                )
        return {}

    def solved(self, overrides: Overrides) -> Advice | None:
        """The first design that works with these overrides, if one is soon found. A full search would do no worse."""
        outcome = self._outcome(overrides)
        return outcome if isinstance(outcome, Advice) else None

    def _search(self, overrides: Overrides, *, in_full: bool = False) -> tuple[Spec, object, StagedSearch]:
        spec = self.levers.changed(overrides)
        self.spent += _PER_SOLVE
        with reporting_to(None):
            solved = self.kind.solve(spec)
            solved = allowing_for_load(self.kind, spec, solved) if in_full else solved
        return spec, solved, search_for(self.kind, spec, solved)

    def _outcome(self, overrides: Overrides) -> Advice | LinkcadError:
        """The advice that these overrides amount to, or else the refusal that they meet."""
        key = _key(self.levers.effective(overrides))
        if key not in self._outcomes:
            try:
                spec, solved, search = self._search(overrides, in_full=True)
                trial = search.working()
                self.spent += search.spent
                if trial is None:
                    raise refusal_of(search.nearest)
                self._outcomes[key] = Advice(overrides, write_design(self.kind, spec, solved, trial), trial.picks)
            except LinkcadError as error:
                self._outcomes[key] = error.with_traceback(None)
        return self._outcomes[key]

    def looks_workable(self, overrides: Overrides, start: Picks) -> bool:
        """Whether a few trials find sizes that are strong enough: from `start`, or from the usual ones if those have no room."""
        if (key := _key(overrides) + _key(start)) in self._unworkable:
            return False
        with suppress(LinkcadError):
            search = self._search(overrides)[2]
            trial = search.workable(start, _SCREENING_EFFORT)
            if not trial and start and (search.nearest.misfit or None in overrides.values()):
                trial = search.workable({}, _SCREENING_EFFORT)
            self.spent += search.spent
            if trial:
                return True
        self._unworkable.add(key)
        return False

    def _of_reach(self, reach: Reach, error: LinkcadError, room: Overrides, *, joint: bool = False) -> list[Lever]:
        """The levers against this error, on top of `room`, cut down to their entries of one reach."""
        if joint and reach is Reach.MAKING:
            return []
        levers = [*self.levers.single(error, synthesised=self.start is not None or joint)] if room or not joint else []
        levers += self.levers.joint() if joint else ()
        return [[{**room, **each} for each in lever if self.levers.reach(each) is reach] for lever in levers]

    def _following_hints(
        self, overrides: dict[str, object], obstacle: LinkcadError, reach: Reach
    ) -> tuple[dict[str, object], Advice | LinkcadError]:
        """Solve the overrides, and add to them the hint of each refusal that they meet, as far as `reach` allows."""
        # More room for the sizes does nothing against a refused synthesis, which may be slow to repeat.
        stuck = self.start is None and obstacle is self._outcomes[_key({})]
        outcome = obstacle if stuck else self._outcome(overrides)
        for _ in range(_MOST_HINTS):
            if isinstance(outcome, Advice):
                break
            hints = (each for each in outcome.hints if self.levers.reach(each) <= reach)
            if not (hint := next((each for each in hints if not each.items() <= overrides.items()), None)):
                break
            overrides = {**overrides, **hint}
            outcome = self._outcome(overrides)
        return overrides, outcome

    def _least(self, levers: Iterable[Lever], bound: float, start: Picks | None = None, last: int = 0) -> Advice | None:
        """The least change below `bound` that works, among the entries of these levers.

        A lever that is passed over for a smaller change gets its turn if that change only looked workable, until the
        effort `last` has been spent.
        """
        change, until = self.levers.change, self.spent + _EFFORT_PER_ROUND
        last = last or until + _EFFORT_PER_ROUND
        start = (self.start or {}) if start is None else start
        queue: list[tuple[float, int, int, list[Overrides]]] = []
        passed_over: list[Lever] = []
        for number, lever in enumerate(levers):
            if self.spent > until and (queue or bound < math.inf):
                break
            least = min((entry[0] for entry in queue), default=bound)
            smaller = [each for each in lever if change(each) < least and not (queue and self.levers.is_slow(each))]
            if found := self._first_workable(smaller, start):
                heapq.heappush(queue, (change(found[0]), number, 0, found))
            elif larger := [each for each in lever if least <= change(each) < bound]:
                passed_over.append(larger)
        until = self.spent + _EFFORT_PER_ROUND
        while queue and self.spent <= until:
            _, number, failures, (overrides, *further) = heapq.heappop(queue)
            if advice := self.solved(overrides):
                return advice
            # Each failure makes the next step along the lever four times as long.
            if further := further[min(4**failures - 1, len(further) - 1) :]:
                heapq.heappush(queue, (change(further[0]), number, failures + 1, further))
        return self._least(passed_over, bound, start, last) if passed_over and self.spent <= last else None

    def _first_workable(self, lever: list[Overrides], start: Picks) -> list[Overrides]:
        """The lever from its first entry that looks workable onward, found by bisection. Empty if there is none."""
        # Most levers do not help enough, which their last step shows. But a long one may overshoot.
        if not lever or (len(lever) < _LONG_LEVER and not self.looks_workable(lever[-1], start)):
            return []
        low, high = 0, len(lever) - 1 if len(lever) < _LONG_LEVER else len(lever)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if self.looks_workable(lever[middle], start) else (middle + 1, high)
        return lever[low:]

    def _tidied(self, advice: Advice) -> Advice:
        """The advice with the user's own values put back where they work, and the rest moved towards them."""
        until, change = self.spent + _EFFORT_PER_ROUND, self.levers.change
        changes, needless = self.levers.effective(advice.overrides), list[str]()
        for name in sorted(changes, key=lambda name: -change({name: changes[name]})):
            if (fewer := _without(changes, *needless, name)) and self.looks_workable(fewer, advice.picks):
                needless.append(name)
        if leaner := self.solved(_without(changes, *needless)):
            advice = leaner
        else:  # Screening sees neither collisions nor assembly, so one of those changes is needed after all.
            for name in needless:
                advice = self.solved(_without(advice.overrides, name)) or advice
        for name in self.levers.effective(advice.overrides):
            if self.spent <= until and (lever := self.levers.towards(name, advice.overrides, advice.design)):
                advice = self._least([lever], math.inf, advice.picks) or advice
                # Screening gives up early, so a full search may get a little nearer still.
                nearer = list(lever[: lever.index(advice.overrides)]) if advice.overrides in lever else []
                while nearer and self.spent <= until and (closer := self.solved(nearer.pop())):
                    advice = closer
        return advice


def _without(overrides: Overrides, *names: str) -> dict[str, object]:
    return {name: value for name, value in overrides.items() if name not in names}


def _key(overrides: Overrides) -> str:
    return repr(sorted(overrides.items()))
