"""An order of assembly, found by taking the machine apart.

Parts come off along z, alone if they can and otherwise with all that is in their way, which is then a sub-assembly.
What is left must hang together. This is assembly by disassembly on blocking graphs, after Wilson and Latombe.
"""

import itertools
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from linkcad.geometry.part import Sort
from linkcad.proof.limp_parts import with_limp_parts
from linkcad.proof.mates import Mate
from linkcad.proof.steps import BACK, FRONT, SIDE, Step, Task, Urgency, in_fitters_order, merged
from linkcad.proof.stops import Stops, reached

RING_ROOM = 10.0  # beyond a shaft's end, for pliers
Group = frozenset[int]
Move = tuple[Group, str]  # and the side


class Locked(Exception):
    """These parts hold each other captive."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = sorted(set(names))


def _link(links: list[set[int]], first: int, second: int) -> None:
    links[first].add(second)
    links[second].add(first)


class _Fitter:
    def __init__(self, stops: Stops) -> None:
        self.instances = instances = stops.instances
        self.made = {n for n, each in enumerate(instances) if not each.part.bought}
        self.blockers = {side: [set[int]() for _ in instances] for side in (FRONT, BACK)}
        self.touching = [set[int]() for _ in instances]
        self.seats = [set[int]() for _ in instances]  # what each sits on or in, by a fit or a groove
        self.firm = [set[int]() for _ in instances]
        self.covers: dict[int, set[int]] = {}
        self.pressed_into: dict[int, set[int]] = {}
        self._note_faces(stops)
        for mate in stops.mates:
            self._note_mate(mate)
        self.last = {mate.inner for mate in stops.mates if mate.hole.mounting}
        self.last |= {n for screw in self.last for n in self.touching[screw] - self.made}
        # A ring that comes with its shaft travels the whole way.
        self.along = {side: list(each) for side, each in self.blockers.items()}
        for n, each in enumerate(instances):
            if each.part.sort is Sort.RING:
                self._spring_on(n)
            elif each.part.sort is Sort.KEY:
                self._lay_in(n)
        belts = {each.part.name for each in instances if each.part.endless}
        self.belted = {name for pair in stops.assembly.contacts if pair & belts for name in pair}

    def _note_faces(self, stops: Stops) -> None:
        """Those that lie over one another, and those that touch."""
        over = np.zeros((len(self.instances),) * 2, dtype=bool)
        over[*stops.owners[np.argwhere(stops.over)].T] = True
        for upper, lower in np.argwhere(over).tolist():
            if {self.instances[upper].place.body, self.instances[lower].place.body} not in stops.lifted:
                self.blockers[FRONT][lower].add(upper)
                self.blockers[BACK][upper].add(lower)
        for first, second in itertools.chain(stops.stops, *stops.joins.values()):
            _link(self.touching, first.instance, second.instance)

    def _note_mate(self, mate: Mate) -> None:
        _link(self.touching, mate.inner, mate.outer)
        if mate.fitted:
            _link(self.seats, mate.inner, mate.outer)
        if self._is_firm(mate):
            _link(self.firm, mate.inner, mate.outer)
        if mate.screwed and self.instances[mate.outer].part.sort is Sort.NUT:
            self._hold(mate.inner, mate.outer)
        elif mate.screwed:
            self._hold(mate.outer, mate.inner)
        elif mate.fitted and mate.least_clearance < 0:
            self.pressed_into.setdefault(mate.inner, set()).add(mate.outer)
            self._hold(mate.outer, mate.inner)

    def _is_firm(self, mate: Mate) -> bool:
        """A fit holds a part in its place. A hinge does not, nor a dowel, whose holes are reamed once the part is there."""
        pair = inner, outer = self.instances[mate.inner], self.instances[mate.outer]
        hinge = inner.place.body != outer.place.body and not any(each.part.sort is Sort.BEARING for each in pair)
        return mate.fitted and not hinge and not (inner.part.bought and mate.hole.together)

    def _hold(self, held: int, by: int) -> None:
        for blockers in self.blockers.values():
            blockers[held].add(by)

    def _spring_on(self, ring: int) -> None:
        """A ring passes over the end of its own shaft, and is then taken away sideways."""
        for shaft in self.blockers[FRONT][ring] & self.blockers[BACK][ring] & self.touching[ring]:
            low, high = self.instances[shaft].heights
            self.seats[ring].add(shaft)
            for side, blockers in self.blockers.items():
                heights = {n: self.instances[n].heights for n in blockers[ring] - {shaft}}
                blockers[ring] = {
                    n
                    for n, (bottom, top) in heights.items()
                    if (bottom < high + RING_ROOM if side == FRONT else top > low - RING_ROOM)
                }

    def _lay_in(self, key: int) -> None:
        """A key lifts out of its seat once no hub covers it."""
        own = self.instances[key]
        self.covers[key] = set()
        for n, other in enumerate(self.instances):
            for cut in (cut for cut in other.part.cuts if cut.keyway and other.place.body == own.place.body):
                low, high = sorted(
                    map(other.place.height, (max(cut.bottom, other.part.bottom), min(cut.top, other.part.top)))
                )
                if abs(other.place.at - own.place.at) < cut.diameter / 2 and low < sum(own.heights) / 2 < high:
                    if cut.rounded:
                        _link(self.touching, key, n)
                        self._hold(n, key)
                    else:
                        self.covers[key].add(n)

    def reached(self, start: int, links: list[set[int]], among: Group) -> list[int]:
        return reached(start, lambda here: links[here] & among)

    def _hangs_together(self, group: Group) -> bool:
        return len(self.reached(min(group), self.touching, group)) == len(group)

    def root_of(self, group: Group) -> int:
        """The plate that is mounted, or else a shaft, or else the heaviest part."""

        def rank(n: int) -> tuple[bool, bool, float, int]:
            part = self.instances[n].part
            return part.is_base, any(cut.rounded for cut in part.cuts), 0 if part.is_base else part.mass, -n

        return max(group, key=rank)

    def _alone(self, parts: list[int], left: Group) -> Iterator[Move]:
        return ((frozenset([n]), side) for n in parts for side, each in self.blockers.items() if not each[n] & left)

    def _removals(self, left: Group, root: int, order: list[int]) -> Iterator[Move]:
        """Single parts first, then sub-assemblies from the smallest up.

        What is pressed in stays in its part until that lies on the bench, if there is any other way.
        """
        present = [n for n in order if n in left and n != root]
        yield from ((frozenset([n]), SIDE) for n in present if n in self.covers and not self.covers[n] & left)
        pressed = [n for n in present if (holders := self.pressed_into.get(n, set()) & left) and root not in holders]
        loose = [n for n in present if n not in self.covers and n not in pressed]
        yield from self._alone(loose, left)
        groups = ((frozenset(self.reached(n, each, left)), side) for n in loose for side, each in self.blockers.items())
        yield from sorted((each for each in groups if root not in each[0]), key=lambda each: len(each[0]))
        yield from self._alone(pressed, left)

    def _looseness(self, root: int, group: Group) -> dict[int, int]:
        """For each part that hangs together with the root, the fewest contacts on the way there that are not firm."""
        found, layer = dict[int, int](), {root}
        for count in itertools.count():
            ahead, beyond = list(layer), set[int]()
            found |= dict.fromkeys(layer, count)
            for here in ahead:
                beyond |= self.touching[here]
                for other in self.firm[here]:
                    if other in group and other not in found:
                        found[other] = count
                        ahead.append(other)
            if not (layer := (beyond & group) - found.keys()):
                break
        return found

    def _next_off(self, looseness: dict[int, int], root: int, order: list[int]) -> tuple[Move, dict[int, int]]:
        """And the looseness of what is left.

        If there is a choice, no made part loses a seat, or hangs more loosely than before, as a shaft would on a link.
        """
        left, untidy = frozenset(looseness), []
        for taken, side in self._removals(left, root, order):
            after = self._looseness(root, left - taken)
            if len(after) + len(taken) == len(left) and self._hangs_together(taken):
                staying = self.made & after.keys()
                carried = (
                    m for n in taken & self.made for m in self.firm[n] & staying if order.index(m) < order.index(n)
                )
                if all(after[n] == looseness[n] for n in staying) and next(carried, None) is None:
                    return (taken, side), after
                untidy.append(((taken, side), after))
        if not untidy:
            raise Locked(self.instances[n].part.name for n in left)
        return untidy[0]

    def _name(self, n: int) -> str:
        return self.instances[n].part.name

    def _urgency(self, taken: Group, under: Group) -> Urgency:
        """Fasteners, studs and bearings secure what is there, and so does a housing that goes over a bearing."""
        [part, *others] = (self.instances[n].part for n in taken)
        if not others and (part.sort is Sort.KEY or part.is_washer):
            return Urgency.LOOSE
        houses = not part.turned and any(self.instances[n].part.sort is Sort.BEARING for n in under)
        threaded = any(slab.thread for slab in part.slabs)
        if not others and (threaded or part.sort is Sort.NUT):
            return Urgency.FASTENS
        # An endless belt needs a wheel to hang on.
        is_wheel = all(each.bought for each in (part, *others)) and any(self._name(n) in self.belted for n in taken)
        if is_wheel or (not others and (part.bought or houses)):
            return Urgency.SECURES
        return Urgency.PLAIN

    def _in_the_way(self, n: int, move: Move) -> set[int]:
        taken, side = move
        return self.covers[n] if side == SIDE else (self.along if len(taken) > 1 else self.blockers)[side][n]

    def _secured_on_the_bench(self, root: int, moves: list[Move]) -> list[Move]:
        """A fastener or a bearing that bears on one sub-assembly alone comes with it, if nothing is in the way."""
        kept, there = list[Move](), {root}
        for taken, side in moves:
            n = min(taken)
            part, touched = self.instances[n].part, self.touching[n] & there
            secures = len(taken) == 1 and part.bought and side != SIDE and not part.is_washer and n not in self.last
            hosts = (k for k, (group, _) in enumerate(kept) if secures and len(group) > 1 and touched <= group)
            if (k := next(hosts, None)) is not None and self._may_come_with(n, k, root, kept):
                kept[k] = kept[k][0] | taken, kept[k][1]
            else:
                kept.append((taken, side))
            there |= taken
        return kept

    def _may_come_with(self, n: int, k: int, root: int, moves: list[Move]) -> bool:
        before = {root}.union(*(taken for taken, _ in moves[:k]))
        blocks = any(n in self._in_the_way(other, move) for move in moves[k + 1 :] for other in move[0])
        return not blocks and before.isdisjoint(self._in_the_way(n, moves[k]))

    def _precedence(self, moves: list[Move]) -> list[set[int]]:
        """For each move, the earlier ones that it touches, or whose way in it would block."""
        move_of = {n: k for k, (taken, _) in enumerate(moves) for n in taken}
        after = [set[int]() for _ in moves]
        for k, (taken, side) in enumerate(moves):
            for n in taken:
                in_the_way = self._in_the_way(n, (taken, side))
                for later in (move_of.get(other, k) for other in self.touching[n] | in_the_way):
                    if later > k:
                        after[later].add(k)
            if taken & self.last:
                after[k] |= {n for n in range(k) if not moves[n][0] & self.last}
        return after

    def _on_the_bench(self, taken: Group, under: Group) -> tuple[int, list[Step]]:
        """A sub-assembly is built up on the part by which it is then fitted, if that is a plate and it can be done."""
        root = self.root_of(taken)
        fitted_by = frozenset(n for n in taken if self.touching[n] & under)
        if root not in fitted_by and (plates := frozenset(n for n in fitted_by if self.instances[n].part.plate)):
            with suppress(Locked):
                return self.root_of(plates), self.build(taken, self.root_of(plates), on_bench=True)
        return root, self.build(taken, root, on_bench=True)

    def _onto(self, taken: Group, first: int, under: Group, order: list[int]) -> int:
        """Its seat, or else what it is fixed to."""
        firm, seats = ({seat for n in taken for seat in each[n]} for each in (self.firm, self.seats))

        def rank(n: int) -> tuple[bool, bool, bool, bool, int]:
            other = self.instances[n]
            return (
                n not in firm,
                n not in seats,
                other.part.bought,
                other.place.body != self.instances[first].place.body,
                order.index(n),
            )

        return min(under, key=rank)

    def build(self, group: Group, root: int, *, on_bench: bool = False) -> list[Step]:
        farthest_first = self.reached(root, self.touching, group)[::-1]
        mounting = sorted(self.last & group, key=self._name)
        order = [*mounting, *(n for n in farthest_first if n not in self.last)]
        looseness, moves = self._looseness(root, group), list[Move]()
        while len(looseness) > 1:
            move, looseness = self._next_off(looseness, root, order)
            moves.insert(0, move)
        left, moves, tasks = frozenset([root]), self._secured_on_the_bench(root, moves), []
        for (taken, side), after in zip(moves, self._precedence(moves), strict=True):
            under = frozenset(other for n in taken for other in self.touching[n] & left)
            first, prepared = self._on_the_bench(taken, under) if len(taken) > 1 else (min(taken), [])
            step = Step(
                part=self._name(first),
                onto=self._name(self._onto(taken, first, under, order)),
                side=side,
                assembled=len(taken) > 1,
                sub_assembly=self._name(root) if on_bench else "",
            )
            tasks.append(Task(steps=(*prepared, step), after=frozenset(after), urgency=self._urgency(taken, under)))
            left |= taken
        return list(in_fitters_order(tasks))


def order_of_assembly(stops: Stops) -> list[Step]:
    """Raises `Locked` if there is none."""
    fitter, instances, assembly = _Fitter(stops), stops.instances, stops.assembly
    left, steps = frozenset(n for n, each in enumerate(instances) if each.part.sort is not Sort.LIMP), list[Step]()
    base = instances[fitter.root_of(left)]
    while left:
        group = frozenset(fitter.reached(min(left), fitter.touching, left))
        steps += fitter.build(group, fitter.root_of(group))
        left -= group
    return merged(with_limp_parts(steps, assembly, base))
