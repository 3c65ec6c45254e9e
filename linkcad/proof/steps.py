"""The steps of an assembly, put in a fitter's order: like parts together, and each secured as soon as it can be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

FRONT, BACK, SIDE = "front", "back", "side"


@dataclass(frozen=True, kw_only=True)
class Step:
    """`count` of a `part` go `onto` another, from one `side`. It may come `assembled`, from earlier steps.

    Those are done on the bench, and name their `sub_assembly` after its first part.
    """

    part: str
    onto: str
    side: str
    count: int = 1
    assembled: bool = False
    sub_assembly: str = ""


class Urgency(IntEnum):
    """A washer or a key would fall off, so it is `LOOSE`, and waits for what holds it."""

    FASTENS = 0
    SECURES = 1
    PLAIN = 2
    LOOSE = 3


@dataclass(frozen=True, kw_only=True)
class Task:
    """The `steps` that bring in one part or sub-assembly. It must come `after` the tasks of these indices."""

    steps: tuple[Step, ...]
    after: frozenset[int]
    urgency: Urgency


def in_fitters_order(tasks: Sequence[Task]) -> Iterator[Step]:
    """The tasks come in an order that works. Like ones wait for each other, for as long as there is other work."""
    awaited = {earlier for task in tasks for earlier in task.after}
    held = {n for n, task in enumerate(tasks) if task.urgency is Urgency.LOOSE and n in awaited}
    needs, all_before = list[frozenset[int]](), list[frozenset[int]]()
    for task in tasks:
        needs.append(task.after.union(*(needs[n] for n in task.after & held)))
        all_before.append(task.after.union(*(all_before[n] for n in task.after)))
    waiting = _by_kind(tasks, [n for n in range(len(tasks)) if n not in held])
    done: set[int] = set()

    def turn(like: list[int], ready: list[int]) -> tuple[bool, Urgency, int]:
        """There is no use in waiting for a task that can only come after these."""
        worth_waiting = any(n not in ready and all_before[n].isdisjoint(ready) for n in like)
        return worth_waiting, tasks[ready[0]].urgency, ready[0]

    while waiting:
        settled = done | held
        choices = ((like, [n for n in like if needs[n] <= settled]) for like in waiting)
        like, ready = min((each for each in choices if each[1]), key=lambda each: turn(*each))
        loose = sorted({earlier for n in ready for earlier in needs[n]} - done)
        for batch in (*_by_kind(tasks, loose), ready):
            yield from (replace(step, count=step.count * len(batch)) for step in tasks[batch[0]].steps)
            done.update(batch)
        like[:] = [n for n in like if n not in done]
        waiting = [each for each in waiting if each]


def _by_kind(tasks: Sequence[Task], indices: list[int]) -> list[list[int]]:
    kinds: dict[tuple[Step, ...], list[int]] = defaultdict(list)
    for n in indices:
        kinds[tasks[n].steps].append(n)
    return list(kinds.values())


def merged(steps: Sequence[Step]) -> list[Step]:
    """Like steps in a row count as one."""
    found: list[Step] = []
    for step in steps:
        if found and replace(found[-1], count=step.count) == step:
            found[-1] = replace(step, count=found[-1].count + step.count)
        else:
            found.append(step)
    return found
