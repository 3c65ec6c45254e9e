"""From the forces in the plane to the loads on each hub and bearing, with the heights at which they act.

A force F at the height z has the `tilt` F z. Like forces, tilts are x + yj.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from linkcad.geometry.joints import Belt, Gearing, Hinge, Joint, Rolling, Shaft, Slide
from linkcad.geometry.module import Located
from linkcad.geometry.moments import Moments
from linkcad.mounting.machine import Machine
from linkcad.proof.loads import inertia_push, inertia_tilt
from linkcad.proof.rig import Reaction, Rig
from linkcad.solver.arrays import Floats, Points, cross, dot, floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Applied:
    """A load on a body. It enters through the `piece` of this name, or through none in particular."""

    piece: str | None
    force: Points
    tilt: Points
    moment: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class HubLoad:
    """What a hub puts on its shaft. The torque is in N·mm."""

    hub: Located
    force: Points
    tilt: Points
    torque: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class SlideLoad:
    """On a slider that bears over `length` and `height`, and is `width` wide. Moments are in N·mm, about its middle.

    `skew` turns it in the plane, `lean` about its own length, and `pitch` lifts one end.
    """

    length: float
    width: float
    height: float
    force: Floats
    skew: Floats
    lean: Floats
    pitch: Floats


def sum_of(values: Iterable[Points]) -> Points:
    return np.asarray(sum(values))


def lever_rule(force: Points, tilt: Points, levels: tuple[float, float]) -> tuple[Points, Points]:
    """How two supports at these heights share a load."""
    upper = (tilt - force * levels[0]) / (levels[1] - levels[0])
    return force - upper, upper


@dataclass(frozen=True, eq=False)
class Statics:
    """A machine under these `reactions`, with its input at `rate` rad/s. `extra` loads are by body."""

    machine: Machine
    rig: Rig
    reactions: Mapping[str, Reaction]
    rate: float
    extra: Mapping[str, Applied] = field(default_factory=dict)
    _hubs: dict[str, list[HubLoad]] = field(default_factory=dict)
    _slides: dict[str, SlideLoad] = field(default_factory=dict)

    def slide(self, joint: Slide) -> SlideLoad:
        if joint.name not in self._slides:
            self._slides[joint.name] = self._on_slider(joint)
        return self._slides[joint.name]

    def _on_slider(self, joint: Slide) -> SlideLoad:
        """A block bears over its own length, which is its width. A bar bears over that of its guide."""
        slider, reaction = self.machine.module.locate(joint.slider), self.reactions[joint.name]
        body, guide = self.rig.bodies[slider.body], self.machine.guides.get(joint.name)
        length, middle = slider.size, body.origin
        if guide:
            length, middle = guide.length, np.asarray(guide.start.points(guide.length / 2))
        elif joint.guided:
            length, middle = max(slider.size, (joint.guided[1] - joint.guided[0]) / 2), body.at(sum(joint.guided) / 2)
        tilt = self._tilt(slider.body) + reaction.force * slider.level
        return SlideLoad(
            length=length,
            width=slider.size,
            height=slider.length,
            force=reaction.size,
            skew=reaction.moment - cross(middle, reaction.force),
            lean=dot(1j * body.heading, tilt),
            pitch=dot(body.heading, tilt),
        )

    def hubs(self, shaft: Shaft) -> list[HubLoad]:
        """Each hub takes the loads and the inertia of its own part, and an equal share of the rest."""
        if shaft.name not in self._hubs:
            self._hubs[shaft.name] = self._share_among_hubs(shaft)
        return self._hubs[shaft.name]

    def _share_among_hubs(self, shaft: Shaft) -> list[HubLoad]:
        hubs = [self.machine.module.locate(hub) for hub in shaft.hubs]
        body = hubs[0].body
        axis, applied = self.rig.bodies[body].at(hubs[0].centre), list(self._on(body))
        own = {hub.piece.name: hub.piece.place.moments(hub.piece.part.inertia) for hub in hubs if hub.piece}
        rest = self.machine.inertias[body] + sum(own.values(), Moments()) * -1
        loads = []
        for hub, (name, inertia) in zip(hubs, own.items(), strict=True):
            shares = [
                (1 if load.piece == name else 0 if load.piece in own else 1 / len(hubs), load) for load in applied
            ]
            shares.append((1, self._inertia(body, inertia + rest * (1 / len(hubs)))))
            force, tilt, moment = (
                np.asarray(sum(share * getattr(load, kind) for share, load in shares if share))
                for kind in ("force", "tilt", "moment")
            )
            loads.append(HubLoad(hub=hub, force=force, tilt=tilt, torque=moment - cross(axis, force)))
        return loads

    def _inertia(self, body: str, inertia: Moments) -> Applied:
        motion = self.rig.bodies[body]
        push = inertia_push(body, motion, inertia, self.rate)
        tilt = inertia_tilt(motion, inertia, self.rate)
        return Applied(piece=None, force=np.asarray(push.force), tilt=tilt, moment=floats(push.moment))

    def _tilt(self, body: str) -> Points:
        """Of all that acts on a body, which the joint that carries it must take."""
        inertia = self._inertia(body, self.machine.inertias.get(body, Moments()))
        return np.asarray(sum((load.tilt for load in self._on(body)), inertia.tilt))

    def _on(self, body: str) -> Iterator[Applied]:
        """From every joint but the one that carries the body. The user's gearing acts on a shaft's end, not on its hubs."""
        module = self.machine.module
        if body in self.extra:
            yield self.extra[body]
        for joint in module.joints:
            if joint.name not in self.reactions or (isinstance(joint, Gearing) and not isinstance(joint, Belt)):
                continue
            reaction, carries = self.reactions[joint.name], isinstance(joint, Shaft | Slide)
            first, second = ([module.locate(end) for end in side] for side in joint.sides)
            if first[0].body == body and not carries:
                yield from self._shared(joint, first, reaction.force, reaction.moment)
            elif second[0].body == body and not carries:
                yield from self._shared(joint, second, -reaction.force, reaction.other_moment)
            elif second[0].body == body:
                yield from _carried(second, reaction, self._tilt(first[0].body))

    def _shared(self, joint: Joint, ends: list[Located], force: Points, moment: Floats) -> Iterator[Applied]:
        for end in ends:
            share = force / len(ends)
            yield Applied(piece=_name(end), force=share, tilt=share * self.level(joint, end), moment=moment / len(ends))

    def level(self, joint: Joint, end: Located) -> float:
        """A pin is loaded in the middle of its bushing, a roller in the middle of its track, and a post at its neck."""
        if isinstance(joint, Hinge | Rolling):
            return self.machine.pins[joint.name].level
        spring = self.machine.springs.get(joint.name)
        return spring.level if spring and spring.level is not None else end.level


def _carried(seats: list[Located], reaction: Reaction, tilt: Points) -> Iterator[Applied]:
    if len(seats) == 1:
        yield Applied(piece=_name(seats[0]), force=-reaction.force, tilt=tilt, moment=reaction.other_moment)
        return
    for seat, force in zip(seats, lever_rule(-reaction.force, tilt, (seats[0].level, seats[1].level)), strict=True):
        yield Applied(piece=_name(seat), force=force, tilt=force * seat.level, moment=cross(reaction.point, force))


def _name(end: Located) -> str | None:
    return end.piece.name if end.piece else None
