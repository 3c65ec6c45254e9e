"""The one search for the sizes that are left to default.

It starts from the usual proportions, and keeps them if they miss no check. Otherwise it mends the misses, best
trial first, and then takes off what mass it can. It remembers every trial and returns the one that ranks best.
Its effort is counted, not timed, so that a spec always gives the same design.
"""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from linkcad.checks import ANY_SIZE
from linkcad.geometry.sizes import Picks
from linkcad.mechanisms.forecast import Aim, guess, past_yield
from linkcad.mechanisms.trial import Trial
from linkcad.proof.collisions import clearance_checks, sweep, sweep_among

# Effort is counted in parts laid out, since that is what a trial costs.
MOST_EFFORT = 8500  # to mend the misses
PATIENCE = 4200  # spent in a row without coming nearer
SECOND_EFFORT = 5500  # from a fresh start, where the first came close
TRIM_EFFORT = 2000
MOST_SWEEPS = 4
_PER_TRIAL = 12
_SWEEP_TRIALS = 6  # that take as long as one sweep
_PER_OTHER_MOTION = 16  # each has its own loads and checks of strength

# The order of work: a trial's shortfall, and these handicaps.
_PER_MISS, _PER_FAILURE, _NO_LAYOUT = 0.05, 0.3, 100.0
_PER_MOVE = 0.01  # for each move that has already been tried from it
_NO_NEARER = 0.3
_NO_NEWS = 3.0  # for the same misfit again: every single move from its parent comes first
_FAR = 5.0  # a utilisation that small steps will not mend
_CLOSE = 0.5  # a shortfall
_NEARER = 0.02  # of the shortfall: a gain that counts

Key = frozenset[tuple[str, float]]
Way = tuple[str, int]
_GUESS: Way = "", 0
_MEND = Aim(per_miss=_PER_MISS, per_mass=0.03, per_slimness=0.1)
_TRIM = Aim(per_miss=1.0, per_mass=1.0, per_slimness=2.0)


def shortfall(trial: Trial) -> float:
    """How far the trial is from meeting its checks. Unlike the rank, it shows small steps in the right direction."""
    misses = sum(math.log(max(1, check.utilisation)) + _PER_MISS for check in trial.mendable)
    misses += sum(
        _PER_FAILURE + float(past_yield(math.log(check.utilisation)))
        for check in trial.mendable
        if check.status == "failed"
    )
    return misses if trial.machine else misses + _NO_LAYOUT


def _nearer(trial: Trial, than: Trial) -> bool:
    """By enough to count."""
    if trial.misfit and than.misfit:
        return shortfall(trial) < shortfall(than)
    return shortfall(trial) < (1 - _NEARER) * shortfall(than)


def _handicap(child: Trial, parent: Trial, distance: float) -> float:
    """In the order of work, for a move that gained nothing. `distance` is the parent's shortfall."""
    if shortfall(child) < distance - 1e-3:
        return 0.0
    return _NO_NEWS if child.misfit and child.checks == parent.checks else _NO_NEARER


def _hopeless(trial: Trial) -> bool:
    return any(check.status == "failed" and check.utilisation > _FAR for check in trial.mendable)


def _close(trial: Trial) -> bool:
    return 0 < shortfall(trial) < _CLOSE


def _clean(trial: Trial) -> bool:
    return not trial.mendable


def _step(values: tuple[float, ...], value: float, steps: int) -> float | None:
    beyond = [each for each in values if each > value] if steps > 0 else [each for each in values[::-1] if each < value]
    return beyond[abs(steps) - 1] if len(beyond) >= abs(steps) else None


def _remedies(trial: Trial) -> dict[Way, float]:
    """For each size and direction that a miss names, the value that should mend it. The worst miss comes first."""
    wanted: dict[Way, float] = {}
    for check in sorted(trial.mendable, key=lambda check: -check.utilisation):
        for remedy in check.remedies:
            choice, way = trial.choices.get(remedy.size), 1 if remedy.power > 0 else -1
            if choice is None or (near := _step(choice.ladder, choice.value, way)) is None:
                continue
            target = choice.value * min(check.utilisation, 1000) ** (1 / remedy.power)
            value = min(choice.ladder, key=lambda value: abs(math.log(value / target)))
            farthest = max if way > 0 else min
            wanted[choice.name, way] = farthest(value, near, wanted.get((choice.name, way), near))
    return wanted


def _hinted_moves(trial: Trial) -> Iterator[Picks]:
    """The first remedy of every miss at once, then each remedy alone, then each by one step."""
    wanted = _remedies(trial)
    together: dict[str, float] = {}
    for check in sorted(trial.mendable, key=lambda check: -check.utilisation):
        keys = ((remedy.size, 1 if remedy.power > 0 else -1) for remedy in check.remedies)
        if key := next((key for key in keys if key in wanted), None):
            together.setdefault(key[0], wanted[key])
    yield together
    for (name, _), value in wanted.items():
        yield {name: value}
    for name, way in wanted:
        choice = trial.choices[name]
        yield {name: _step(choice.ladder, choice.value, way) or choice.value}


def _without_slack(trial: Trial) -> Picks:
    """Each size brought down to what the checks that name it need: the stress-ratio step of a fully stressed design."""
    needed: dict[str, float] = {}
    for check in trial.checks:
        for remedy in check.remedies:
            if remedy.power > 0 and (choice := trial.choices.get(remedy.size)):
                least = choice.value * min(1, check.utilisation) ** (1 / remedy.power)
                needed[choice.name] = max(least, needed.get(choice.name, 0))
    return {
        name: min(choice.ladder, key=lambda value: abs(value - needed.get(name, choice.value)))
        for name, choice in trial.choices.items()
    }


def _steps(trial: Trial, steps: int, *, odd: bool = False) -> list[Picks]:
    """Every size both ways, along its ladder as far as that goes, or by its `odd` sizes too."""
    ways = itertools.product(trial.choices.values(), (-steps, steps))
    moves: list[Picks] = []
    for choice, way in ways:
        on_ladder = None if odd else _step(choice.ladder, choice.value, way)
        if value := on_ladder or _step(choice.options, choice.value, way):
            moves.append({choice.name: value})
    return moves


def _way(trial: Trial, move: Picks) -> Way:
    """Several sizes at once count as a way of their own."""
    if len(move) != 1:
        return _GUESS
    [(name, value)] = move.items()
    return name, 1 if value > trial.choices[name].value else -1


def _effort(trial: Trial) -> int:
    if trial.machine is None:
        return _PER_TRIAL
    return (
        _PER_TRIAL + len(trial.machine.assembly.instances) + _PER_OTHER_MOTION * len(trial.machine.module.other_motions)
    )


class Search:
    def __init__(self, lay_out: Callable[[Picks], Trial]) -> None:
        self._lay_out = lay_out
        self._by_picks: dict[Key, Trial] = {}
        self._swept: dict[Key, Trial] = {}
        self._suspects: set[str] = set()
        self._cleared: dict[Key, int] = {}
        self._first_working: Trial | None = None
        self._gains: dict[Way, float] = {}
        self.spent = 0

    @property
    def trials(self) -> list[Trial]:
        return list(self._by_picks.values())

    @property
    def nearest(self) -> Trial:
        return min(self._by_picks.values(), key=shortfall)

    def best(self) -> Trial:
        """Only the winner is swept for collisions. If it has any, the search goes on, and looks out for those parts."""
        for _ in range(MOST_SWEEPS):
            if self._visit({}).mendable:
                self._mend({}, _clean, MOST_EFFORT - self.spent)
                if _close(self.nearest):
                    # The first long strides leave some parts too heavy, and their inertia loads the others.
                    self._mend(_without_slack(self.nearest), _clean, SECOND_EFFORT, patient=True)
                self._trim()
            winner = self._sweep(self._leader())
            if winner.rank <= self._leader().rank and not any(check.status == "failed" for check in winner.clearance):
                return winner
        if self._first_working:
            self._sweep(self._first_working)
        return min(self._swept.values(), key=lambda trial: trial.rank)

    def working(self, effort: int) -> Trial | None:
        """The first trial with no failure, if it comes within this effort. Then `best` would have none either."""
        self._mend({}, lambda trial: trial.works, effort)
        trial = self._first_working and self._sweep(self._first_working)
        return trial if trial and trial.works else None

    def glance(self, start: Picks, effort: int) -> bool:
        """Whether a few trials from these sizes find one that fails no check, the collisions aside."""
        self._mend(start, lambda trial: trial.works, effort)
        return self._first_working is not None

    def _leader(self) -> Trial:
        while True:
            leader = min(self._by_picks.values(), key=lambda trial: trial.rank)
            if self._visit(leader.picks) is leader:
                return leader

    def _visit(self, picks: Picks) -> Trial:
        key = frozenset(picks.items())
        if key not in self._by_picks:
            self._by_picks[key] = trial = self._laid_out(picks)
            self.spent += _effort(trial)
            if trial.works and not self._first_working:
                self._first_working = trial
        trial = self._by_picks[key]
        if trial.machine and key not in self._swept and self._cleared.get(key, 0) < len(self._suspects):
            self._cleared[key] = len(self._suspects)
            self.spent += _PER_TRIAL * len(self._suspects)
            found = sweep_among(trial.machine.assembly, self._suspects)
            self._by_picks[key] = replace(trial, clearance=clearance_checks(found) if found.collisions else ())
        return self._by_picks[key]

    def _laid_out(self, picks: Picks) -> Trial:
        """Different picks often come to the same sizes."""
        same = next((trial for trial in self._by_picks.values() if trial.follows_from(picks)), None)
        return replace(same, picks=picks, clearance=()) if same else self._lay_out(picks)

    def _sweep(self, trial: Trial) -> Trial:
        key = frozenset(trial.picks.items())
        if key not in self._swept:
            if trial.machine:
                found = sweep(trial.machine.assembly)
                self.spent += _SWEEP_TRIALS * _effort(trial)
                self._suspects |= {name for hit in found.collisions for name in (hit.first, hit.second)}
                trial = replace(trial, clearance=clearance_checks(found))
            self._swept[key] = self._by_picks[key] = trial
        return self._swept[key]

    def _mend(self, picks: Picks, done: Callable[[Trial], bool], effort: int, *, patient: bool = False) -> None:
        """It gives up sooner where there is no hope and, unless `patient`, where a fresh start promises more."""
        start, order = self._visit(picks), itertools.count()
        if done(start) or not start.mendable:
            return
        seen, nearest, idle = {_values(start)}, start, 0
        queue = [(shortfall(start), next(order), shortfall(start), start, self._moves(start))]
        while queue and effort > 0:
            hasty = _hopeless(nearest) or (_close(nearest) and not patient)
            if idle >= (PATIENCE / 2 if hasty else PATIENCE) or (_hopeless(nearest) and self.spent > PATIENCE):
                return
            priority, _, distance, parent, moves = heapq.heappop(queue)
            if (move := next(moves, None)) is None:
                continue
            heapq.heappush(queue, (priority + _PER_MOVE, next(order), distance, parent, moves))
            before = self.spent
            child = self._visit({**parent.picks, **move})
            if done(child):
                return
            spent = self.spent - before
            effort, idle = effort - spent, idle + spent
            if _values(child) in seen:
                continue
            seen.add(_values(child))
            own = shortfall(child)
            self._gains[_way(parent, move)] = distance - own
            if _nearer(child, nearest):
                nearest, idle = child, 0
            if child.misfit and parent.machine:
                # A remedy has run out of room. That is worth one look, for what must give way.
                entry = priority + _PER_MISS, next(order), distance, child, _hinted_moves(child)
            else:
                entry = own + _handicap(child, parent, distance), next(order), own, child, self._moves(child)
            heapq.heappush(queue, entry)

    def _moves(self, trial: Trial) -> Iterator[Picks]:
        """The remedies and single steps, in the order of what each way gained when it was last tried. Then the rest."""
        near = list(_hinted_moves(trial))
        blind = trial.machine or any(ANY_SIZE in check.remedies for check in trial.mendable)
        near += _steps(trial, 1) if blind else []
        for reach in itertools.cycle((2, 1)):
            if not near:
                break
            move = max(near, key=lambda move: self._gains.get(_way(trial, move), _NEARER))
            near.remove(move)
            yield move
            if self._gains.get(_GUESS, 0) > 0 or len(near) % 2 == 0:
                yield from filter(None, [guess(trial, self.trials, _MEND, reach)])
        if blind:
            yield from _steps(trial, 1, odd=True)
            for steps in range(2, max((len(choice.ladder) for choice in trial.choices.values()), default=0)):
                yield from _steps(trial, steps)

    def _trim(self) -> None:
        """Guesses at a better rank, and each size down by a step, for as long as any of them helps."""
        last = min(self.spent + TRIM_EFFORT, MOST_EFFORT + TRIM_EFFORT / 2)
        improved = self._leader().works or _close(self.nearest)
        while improved:
            best, improved = self._leader(), False
            for picks in self._trims(best) if best.machine else ():
                if self.spent >= last:
                    return
                if improved := self._visit(picks).rank < best.rank:
                    break

    def _trims(self, best: Trial) -> Iterator[Picks]:
        held = {name: choice.value for name, choice in best.choices.items()}
        for reach in (2, 1):
            if move := guess(best, self.trials, _TRIM, reach):
                yield {**held, **move}
        for name, choice in best.choices.items():
            if (value := _step(choice.ladder, choice.value, -1)) and value >= choice.slimmest:
                yield {**best.picks, name: value}
        # A size that the search has only drifted away from goes back to its usual value.
        for name, choice in best.choices.items():
            if choice.value != choice.usual:
                yield {**held, name: choice.usual}
        for reach in (1, 2, 1):
            if move := guess(best, self.trials, _TRIM, reach):
                yield {**held, **move}


def _values(trial: Trial) -> tuple[float, ...]:
    return tuple(choice.value for choice in trial.choices.values())
