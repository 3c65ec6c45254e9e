"""Assembly sequence planning by disassembly on blocking graphs, after Wilson and Latombe.

Parts are removed along z: alone if possible, and otherwise as a sub-assembly with everything in their way. The parts
that remain must stay connected, each operation must find its parts, and no bearing may be pressed through its balls.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress

from linkcad.analysis.assembly.blocking import BlockingGraphs
from linkcad.analysis.assembly.flexible_parts import with_flexible_parts
from linkcad.analysis.assembly.looseness import Looseness
from linkcad.analysis.assembly.one_way import as_marked
from linkcad.analysis.assembly.operations import PlannedOperation, with_operations
from linkcad.analysis.assembly.pressing import PressedBearing, support_rules
from linkcad.analysis.assembly.steps import (
    SIDE,
    AssemblyStep,
    AssemblyTask,
    Group,
    Urgency,
    in_fitters_order,
    merged,
)
from linkcad.analysis.assembly.tightening import fastenings, on_joining
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.geometry.part.part import PartCategory
from linkcad.messages.text import Message, sentences
from linkcad.standards.designations import BoughtKind

_SMALL_GROUP = 4  # parts; sub-assemblies are sought one size at a time up to this one
_SLIDE_ON = Message("Slide each carriage on from the rail's end, straight off its transport arbor.")
Move = tuple[Group, str]  # instances that move together, and the side on which they enter or leave


class Interlocked(Exception):
    """The error raised when the named parts hold each other captive, so that no assembly sequence exists."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = sorted(set(names))


class _SequencePlanner(BlockingGraphs):
    """The search for a sequence on the graphs of an assembly."""

    def __init__(
        self, stops: AxialLocation, operations: Sequence[PlannedOperation], bearings: Sequence[PressedBearing]
    ) -> None:
        super().__init__(stops, bearings)
        instances = self.instances
        self.fastenings = fastenings(stops)
        drawn = stops.assembly.poses([stops.assembly.rest_angle], bodies=())
        self.marks = {
            n: as_marked(each, drawn[each.place.body].turn[0]) for n, each in enumerate(instances) if each.part.marked
        }
        self.left_loose = frozenset(n for each in operations for n in each.tightens if not instances[n].part.is_washer)
        rules = *(each.rule for each in operations), *support_rules(bearings, stops)
        self.rules = [rule for rule in rules if rule.needs and rule.before]
        self.carriages = self.bought_as(BoughtKind.CARRIAGE)
        belts = {each.part.name for each in instances if each.part.endless}
        self.belted = {name for pair in stops.assembly.contacts if pair & belts for name in pair}

    def _hangs_together(self, group: Group) -> bool:
        return len(self.reached(min(group), self.touching, group)) == len(group)

    def root_of(self, group: Group) -> int:
        """The part that a group is built on: the base plate, or else a shaft with a key seat, or else the heaviest part.

        A part that is pressed or screwed into another comes after its holder, however heavy it is.
        """

        def rank(n: int) -> tuple[bool, bool, bool, float, int]:
            part, free = self.instances[n].part, not self.holders.get(n, set()) & group
            return part.is_base, any(cut.rounded for cut in part.cuts), free, 0 if part.is_base else part.mass, -n

        return max(group, key=rank)

    def _alone(self, parts: Iterable[int], left: Set[int]) -> Iterator[Move]:
        ways = self.blockers.items()
        return ((frozenset([n]), side) for n in parts for side, each in ways if left.isdisjoint(each[n]))

    def _within(self, parts: Iterable[int], left: Set[int], root: int, most: int) -> Iterator[Move]:
        """Each part with all that is in its way, if those are at most `most` and do not take the root along."""
        stuck = {side: {root} for side in self.blockers}  # Any part that one of these blocks is stuck too.
        for n in parts:
            for side, blockers in self.blockers.items():
                group, ahead = {n}, [n]
                while ahead and len(group) <= most and stuck[side].isdisjoint(blockers[ahead[-1]]):
                    here = ahead.pop()
                    along = blockers[here] | self.bearings[here].tight if here in self.bearings else blockers[here]
                    new = [other for other in along if other in left and other not in group]
                    group.update(new)
                    ahead += new
                if ahead or len(group) > most or root in group:
                    stuck[side].add(n)
                else:
                    yield frozenset(group), side

    def _with_blockers(self, parts: Callable[[], Iterable[int]], left: Set[int], root: int) -> Iterator[Move]:
        """The sub-assemblies that are made of one of the `parts` and all that is in its way, from the smallest up.

        Most are large and a small one usually does, so they are sought within a growing limit.
        """
        done = 1
        while done < len(left):
            most = done + 1 if done < _SMALL_GROUP else 4 * done
            new = (move for move in self._within(parts(), left, root, most) if len(move[0]) > done)
            yield from new if most == done + 1 else sorted(new, key=lambda move: len(move[0]))
            done = most

    def _removals(self, left: Set[int], root: int, order: Mapping[int, int]) -> Iterator[Move]:
        """The candidate removals: single parts first, then sub-assemblies from the smallest up.

        If there is any other way, a pressed-in part stays in its holder until that lies on the bench.
        """

        def is_pressed(n: int) -> bool:
            holders = self.pressed_into.get(n)
            return holders is not None and root not in holders and not left.isdisjoint(holders)

        def loose() -> Iterator[int]:
            return (n for n in order if n != root and n not in self.covers and not is_pressed(n))

        keys = (n for n, hubs in self.covers.items() if n in left and n != root and left.isdisjoint(hubs))
        yield from ((frozenset([n]), SIDE) for n in sorted(keys, key=order.__getitem__))
        yield from self._alone(loose(), left)
        yield from self._with_blockers(loose, left, root)
        yield from self._alone((n for n in order if n != root and is_pressed(n)), left)

    def _is_too_early(self, taken: Group, left: Set[int]) -> bool:
        """Whether a removal would undo an operation while a part that must follow that is still on."""
        return any(
            not rule.needs.isdisjoint(taken)
            and (len(taken) == 1 or not rule.needs <= taken)
            and not left.isdisjoint(rule.before)
            and all(n in left for n in rule.needs)
            for rule in self.rules
        )

    def _next_off(self, looseness: Looseness, order: Mapping[int, int]) -> tuple[Move, dict[int, int]]:
        """Choose the next removal, and return it with the new looseness of each part that it loosens.

        Given a choice, no made part loses its seat or is left held more loosely than before, as a shaft hanging on a
        link would be. `order` ranks the parts that are left.
        """
        left, untidy = order.keys(), list[Move]()
        for move in self._removals(left, looseness.root, order):
            if not self._hangs_together(taken := move[0]) or self._is_too_early(taken, left):
                continue
            carries = any(
                m in left and m not in taken and order[m] < order[n]
                for n in taken & self.made
                for m in self.firm[n] & self.made
            )
            if not carries and (loosened := looseness.without(taken, keeping=self.made)) is not None:
                return move, loosened
            untidy.append(move)
        for move in untidy:
            if (loosened := looseness.without(move[0])) is not None:
                return move, loosened
        for move in filter(None, (self._with_stranded(each, frozenset(left), looseness.root) for each in untidy)):
            if (loosened := looseness.without(move[0])) is not None:
                return move, loosened
        raise Interlocked(self.instances[n].part.name for n in left)

    def _with_stranded(self, move: Move, left: Group, root: int) -> Move | None:
        """The removal with all that it would leave without a hold, such as a shaft that slides in its bearings, if free."""
        taken, side = left.difference(self.reached(root, self.touching, left - move[0])), move[1]
        is_free = side != SIDE and all(self.blockers[side][n] & left <= taken for n in taken)
        return (taken, side) if is_free and not self._is_too_early(taken, left) else None

    def _name(self, n: int) -> str:
        return self.instances[n].part.name

    def _urgency(self, taken: Group, under: Group) -> Urgency:
        """The priority of mounting these parts.

        Fasteners, studs, bearings and a housing over a bearing secure other parts, so they go early.
        """
        [part, *others] = (self.instances[n].part for n in taken)
        if not others and (part.sort is PartCategory.KEY or part.is_washer):
            return Urgency.LOOSE
        houses = not part.turned and any(self.instances[n].part.sort is PartCategory.BEARING for n in under)
        threaded = any(slab.thread for slab in part.slabs)
        if not others and (threaded or part.sort is PartCategory.NUT):
            return Urgency.FASTENS
        # An endless belt needs a wheel to hang on.
        is_wheel = all(each.bought for each in (part, *others)) and any(self._name(n) in self.belted for n in taken)
        if is_wheel or (not others and (part.bought or houses)):
            return Urgency.SECURES
        return Urgency.ORDINARY

    def _in_the_way(self, n: int, move: Move) -> set[int]:
        taken, side = move
        return self.covers[n] if side == SIDE else (self.along if len(taken) > 1 else self.blockers)[side][n]

    def _secured_on_the_bench(self, root: int, moves: list[Move]) -> list[Move]:
        """Merge each fastener or bearing that touches only one sub-assembly into that sub-assembly, if nothing is in the way."""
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
        waits = any(n in rule.before and not rule.needs <= moves[k][0] for rule in self.rules)
        return not (blocks or waits) and before.isdisjoint(self._in_the_way(n, moves[k]))

    def _precedence(self, moves: list[Move]) -> list[set[int]]:
        """For each move, the earlier moves that must precede it: those whose parts it touches or whose path it would block."""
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
        for rule in self.rules:
            needed = {move_of[n] for n in rule.needs if n in move_of}
            for later in (move_of[n] for n in rule.before if n in move_of):
                after[later] |= {k for k in needed if k < later}
        return after

    def _on_the_bench(self, taken: Group, under: Group) -> tuple[int, list[AssemblyStep]]:
        """The first part and the steps of a sub-assembly.

        If possible, it is built on the plate by which it is later mounted.
        """
        root = self.root_of(taken)
        fitted_by = frozenset(n for n in taken if self.touching[n] & under)
        if root not in fitted_by and (plates := frozenset(n for n in fitted_by if self.instances[n].part.plate)):
            with suppress(Interlocked):
                return self.root_of(plates), self.build(taken, self.root_of(plates), on_bench=True)
        return root, self.build(taken, root, on_bench=True)

    def _onto(self, taken: Group, first: int, under: Group, order: Mapping[int, int]) -> int:
        """The part that a step mounts onto: the seat of the new parts, or else the part that they are fixed to."""
        firm, seats = ({seat for n in taken for seat in each[n]} for each in (self.firm, self.seats))

        if first in self.bearings and (tight := self.bearings[first].tight & under):
            return min(tight)

        def rank(n: int) -> tuple[bool, bool, bool, bool, int]:
            other = self.instances[n]
            return (
                n not in firm,
                n not in seats,
                other.part.bought,
                other.place.body != self.instances[first].place.body,
                order[n],
            )

        # A part that meets only collars goes onto their bar.
        return min(under if under - self.collars else {self.bar_of(n) for n in under}, key=rank)

    def _instruction(self, taken: Group, there: Set[int]) -> str:
        """The way to put these parts onto those that are `there`. A marked part is turned to suit what it joins."""
        bearing = self.bearings.get(min(taken)) if len(taken) == 1 else None
        joining = (bearing and bearing.instruction(there)) or on_joining(self.fastenings, taken, there, self.left_loose)
        marks = [self.marks[n] for n in taken & self.marks.keys() if len(taken) == 1 or self.touching[n] & there]
        return sentences(*marks, _SLIDE_ON if self._slides_on(taken, there) else "", joining or "")

    def _slides_on(self, taken: Group, there: Set[int]) -> bool:
        """Whether these parts bring a carriage onto its rail, which it can enter only from the end."""
        bought = (self.instances[m].part.designation for n in taken & self.carriages for m in self.touching[n] & there)
        return any(each and each.kind is BoughtKind.PROFILE_RAIL for each in bought)

    def build(self, group: Group, root: int, *, on_bench: bool = False) -> list[AssemblyStep]:
        """The steps that assemble a connected group on `root`, found by reversing its disassembly."""
        farthest_first = self.reached(root, self.touching, group)[::-1]
        mounting = sorted(self.last & group, key=self._name)
        order = {n: rank for rank, n in enumerate([*mounting, *(n for n in farthest_first if n not in self.last)])}
        looseness, moves = Looseness(root, group, touching=self.touching, firm=self.firm), list[Move]()
        remaining = {n: rank for n, rank in order.items() if n in looseness.levels}
        while len(remaining) > 1:
            move, loosened = self._next_off(looseness, remaining)
            looseness.remove(move[0], loosened)
            moves.insert(0, move)
            for n in move[0]:
                del remaining[n]
        left, moves, tasks = {root}, self._secured_on_the_bench(root, moves), []
        for (taken, side), after in zip(moves, self._precedence(moves), strict=True):
            under = frozenset(other for n in taken for other in self.touching[n] & left)
            first, prepared = self._on_the_bench(taken, under) if len(taken) > 1 else (min(taken), [])
            step = AssemblyStep(
                part=self._name(first),
                onto=self._name(self._onto(taken, first, under, order)),
                side=SIDE if self._slides_on(taken, left) else side,
                assembled=len(taken) > 1,
                sub_assembly=self._name(root) if on_bench else "",
                instruction=self._instruction(taken, left),
                moves=((taken, root),),
            )
            tasks.append(
                AssemblyTask(steps=(*prepared, step), after=frozenset(after), urgency=self._urgency(taken, under))
            )
            left |= taken
        return list(in_fitters_order(tasks))


def order_of_assembly(
    stops: AxialLocation, operations: Sequence[PlannedOperation] = (), bearings: Sequence[PressedBearing] = ()
) -> list[AssemblyStep]:
    """The assembly steps of the whole machine, flexible parts included. Raises `Interlocked` if no sequence exists."""
    instances, assembly = stops.instances, stops.assembly
    fitter = _SequencePlanner(stops, operations, bearings)
    left, steps = (
        frozenset(n for n, each in enumerate(instances) if each.part.sort is not PartCategory.FLEXIBLE),
        list[AssemblyStep](),
    )
    base = instances[fitter.root_of(left)]
    while left:
        group = frozenset(fitter.reached(min(left), fitter.touching, left))
        steps += fitter.build(group, fitter.root_of(group))
        left -= group
    return with_operations(merged(with_flexible_parts(steps, assembly, base)), operations)
