"""The members of a machine of several mechanisms: planar assemblies, each with a stance, that turn in step."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import SpecError
from linkcad.geometry.part.place import Place
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Assembly, Flexible, Instance
from linkcad.model.pairs import KinematicChain
from linkcad.model.stance import IN_PLACE, Stance
from linkcad.solver.arrays import TURN, Floats, wrap
from linkcad.solver.motion import FRAME, Poses, posed


@dataclass(frozen=True, eq=False, kw_only=True)
class Member:
    """One mechanism, camshaft or transmission of a machine, in its own names, coordinates and input angle."""

    name: str  # unique in the machine; it starts the names of the member's bodies and instances
    owner: str  # starts the names of its parts; for a transmission, the name of what that drives
    assembly: Assembly
    kinematics: KinematicChain
    stance: Stance = IN_PLACE
    lead: float = 0.0  # its input angle at machine angle 0, radians
    cycles: int = 1  # of the machine, in one turn of its input

    def input_angle(self, machine_angle: Floats) -> Floats:
        """The member's input angle at a machine angle, both in radians."""
        return machine_angle / self.cycles + self.lead

    def within(self, outer: Stance) -> "Member":
        """The member as it stands once its coordinates so far have this stance."""
        return replace(self, stance=outer.then(self.stance))

    def part_name(self, name: str) -> str:
        """A part's name in the machine. A catalogue item, whose name holds its size, keeps that."""
        part = self.assembly.parts.get(name)
        is_stock = part is not None and part.bought and not part.is_attachment and any(map(str.isdecimal, name))
        return name if is_stock or isinstance(name, NamePath) else NamePath(self.owner, name)

    def body_name(self, body: str) -> str:
        return body if body == FRAME or isinstance(body, NamePath) else NamePath(self.name, body)

    @cached_property
    def named(self) -> Assembly:
        """The member's assembly under the names that it has in the machine, still against its own input angle."""
        own = self.assembly
        parts = {name: part.called(self.part_name(name)) for name, part in own.parts.items()}

        def instance(old: Instance) -> Instance:
            place = replace(old.place, body=self.body_name(old.place.body))
            part = parts.get(old.part.name, old.part)
            return Instance(NamePath(self.name, old.name), part, place, f"{self.name}/{old.role}")

        def motion(poses: Poses) -> Poses:
            return lambda angle: {self.body_name(body): pose for body, pose in poses(angle).items()}

        def band(old: Flexible) -> Flexible:
            name, riders = self.part_name(old.name), old.riders
            if riders:
                fixings = tuple((role, parts[part.name], place) for role, part, place in riders.fixings)
                riders = replace(riders, part=parts[riders.part.name], fixings=fixings)
            return replace(old, name=name, shape=lambda path: old.shape(path).called(name), riders=riders)

        return replace(
            own,
            instances=tuple(map(instance, own.instances)),
            rooms=tuple(map(instance, own.rooms)),
            motion=motion(own.motion),
            exact_motion=own.exact_motion and motion(own.exact_motion),
            contacts=frozenset(frozenset(map(self.part_name, pair)) for pair in own.contacts),
            flexible=tuple(map(band, own.flexible)),
            bores=tuple((name, replace(place, body=self.body_name(place.body))) for name, place in own.bores),
            places=tuple(
                replace(each, name=NamePath(self.name, each.name), body=self.body_name(each.body))
                for each in own.places
            ),
        )

    @cached_property
    def timed(self) -> Assembly:
        """The same against the machine angle."""
        own = self.named

        def motion(poses: Poses) -> Poses:
            return lambda angle: poses(self.input_angle(angle))

        return replace(
            own,
            motion=motion(own.motion),
            exact_motion=own.exact_motion and motion(own.exact_motion),
            flexible=tuple(_timed_band(band, self.input_angle) for band in own.flexible),
        ).with_parts({band.name: band.at(self.lead) for band in own.flexible})

    @cached_property
    def sense(self) -> int:
        """1 if the member's input turns anticlockwise about its own z, and −1 if clockwise."""
        turns = posed(self.assembly.motion, np.array([0.0, 0.1]))[self.kinematics.input].turn
        return int(np.sign(wrap(turns[1] - turns[0])))


def _timed_band(band: Flexible, input_angle: Callable[[Floats], Floats]) -> Flexible:
    return replace(band, path=lambda angle: band.path(input_angle(angle)))


def in_plane_of(host: Member, member: Member) -> Assembly:
    """A member without chains in the coordinates of a `host` whose axes are parallel to its own, against the machine angle."""
    own, place = member.timed, member.stance.within(host.stance)
    assert not own.flexible
    on_body = Place(z=place.z, flipped=place.flipped)

    def instance(old: Instance) -> Instance:
        outer, inner = place if old.place.body == FRAME else replace(on_body, body=old.place.body), old.place
        return replace(old, place=outer.then(inner.at, inner.z, inner.turn, flipped=inner.flipped))

    def motion(poses: Poses) -> Poses:
        def moved(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
            bodies = ((body, pose) for body, pose in poses(angle).items() if body != FRAME)
            way = -1 if place.flipped else 1
            return {
                body: (place.points(origin), place.turn + way * np.asarray(turn)) for body, (origin, turn) in bodies
            }

        return moved

    return Assembly(
        tuple(map(instance, own.instances)),
        motion(own.motion),
        own.contacts,
        own.input_range,
        exact_motion=own.exact_motion and motion(own.exact_motion),
        rooms=tuple(map(instance, own.rooms)),
    )


def merged(first: Assembly, *others: Assembly) -> Assembly:
    """One assembly of several that share an input angle and no names of bodies. The first supplies the notes."""
    everyone = first, *others

    def together(motions: Iterable[Poses | None]) -> Poses:
        present = [each for each in motions if each]
        return lambda angle: {body: pose for each in present for body, pose in each(angle).items()}

    exact = [each.exact_motion for each in everyone]
    return replace(
        first,
        instances=tuple(instance for each in everyone for instance in each.instances),
        motion=together(each.motion for each in everyone),
        exact_motion=together(exact) if any(exact) else None,
        contacts=frozenset().union(*(each.contacts for each in everyone)),
        flexible=tuple(band for each in everyone for band in each.flexible),
        rooms=tuple(room for each in everyone for room in each.rooms),
        places=tuple(place for each in everyone for place in each.places),
        stances={body: stance for each in everyone for body, stance in each.stances.items()},
    )


def common_cycles(members: Iterable[Member]) -> int:
    """The number of machine cycles after which the inputs of all these members stand as they did."""
    return math.lcm(*(member.cycles for member in members))


def whole_machine(members: Sequence[Member]) -> Assembly:
    """All members as one assembly against the machine angle. Each keeps its stance, and its frame is a body of its own."""
    whole = merged(Assembly((), lambda _: {}, frozenset(), (0.0, TURN)), *map(_standing, members))
    _require_distinct_names(whole.instances)
    return whole


def _standing(member: Member) -> Assembly:
    own, frame = member.timed, NamePath(member.name, FRAME)

    def body(old: str) -> str:
        return frame if old == FRAME else old

    return replace(
        own,
        instances=tuple(replace(each, place=replace(each.place, body=body(each.place.body))) for each in own.instances),
        motion=lambda angle: {**own.motion(angle), frame: (0, 0)},
        rooms=(),
        places=tuple(replace(place, body=body(place.body)) for place in own.places),
        stances=dict.fromkeys(map(body, own.bodies_at(0.0)), member.stance),
    )


def require_distinct_members(members: Iterable[Member]) -> None:
    """Refuse a mechanism or a shaft that is named like another's transmission, as `table_gearbox` may be."""
    seen: dict[str, Member] = {}
    for member in members:
        if (other := seen.setdefault(member.name, member)) is not member:
            raise SpecError(
                f"{other.owner} and {member.owner} would each have a unit called {member.name}. Rename one of them."
            )


def _require_distinct_names(instances: Sequence[Instance]) -> None:
    """Refuse names of mechanisms that run together with those of parts, as `a` with `b_cam` does with `a_b` and `cam`."""
    seen: dict[tuple[str, str], str] = {}
    for instance in instances:
        for sort, name in (("instance", instance.name), ("part", instance.part.name), ("body", instance.place.body)):
            if isinstance(name, NamePath) and (other := seen.setdefault((sort, name), name.owner)) != name.owner:
                raise SpecError(f"{other} and {name.owner} would each have a {sort} called {name}. Rename one of them.")


def turning(bodies: Mapping[str, complex], sense: int) -> Poses:
    """The poses of bodies that turn with the input about these fixed axes."""
    return lambda angle: {body: (axis, sense * angle) for body, axis in bodies.items()}
