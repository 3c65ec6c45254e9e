"""The torque of each screwed joint of an assembly, and the steps at which screws and clamps are tightened."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass

from linkcad.analysis.assembly.steps import Group
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.analysis.stackup.shaft_hole_pairs import Mate
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.messages.text import Figure, Message, Text
from linkcad.standards.tightening import (
    CLASS_STRENGTHS,
    seat_preload,
    tapped_preload,
    thread_preload,
    tightening_torque,
)


@dataclass(frozen=True, kw_only=True)
class Fastening:
    """A thread and the nut or the tapped part that it is screwed into. Instances are indices."""

    screw: int
    holder: int
    torque: float  # N·m


def _strength(part: Part) -> float | None:
    """The strength of a threaded part, in MPa. None for a bought one without a class, whose maker gives its torque."""
    if not part.bought:
        return part.yield_strength
    words = str(part.designation).replace(",", " ").split()
    return next((CLASS_STRENGTHS[word] for word in reversed(words) if word in CLASS_STRENGTHS), None)


def _preloads(mate: Mate, stops: AxialLocation, passed: list[Mate]) -> Iterator[float]:
    """The preloads that the holder of a thread and the seats under its head and its nut allow.

    The user's frame, which takes the mounting screws, counts as steel.
    """
    thread, holder = mate.step.thread, stops.instances[mate.outer].part
    assert thread
    is_nut = holder.sort is PartCategory.NUT
    if is_nut and (proof := _strength(holder)):
        yield thread_preload(thread, proof)
    elif not mate.hole.mounting:
        yield tapped_preload(thread, mate.top - mate.bottom, holder.yield_strength)
    holes = {each.outer: each.hole.diameter for each in passed}
    for end in (mate.inner, mate.outer)[: 1 + is_nut]:
        washers = [there.instance for _, there in stops.joins[end] if stops.instances[there.instance].part.is_washer]
        for head in washers or [end]:
            diameter = max(slab.outline.diameter for slab in stops.instances[head].part.slabs)
            for seat in {there.instance for _, there in stops.joins[head]} & holes.keys():
                if not (part := stops.instances[seat].part).bought and diameter > holes[seat]:
                    yield seat_preload(diameter, holes[seat], part.yield_strength)


def fastenings(stops: AxialLocation) -> list[Fastening]:
    """All screwed joints with their torques, but for those of cam followers."""
    passed: dict[int, list[Mate]] = defaultdict(list)
    for mate in (mate for mate in stops.mates if mate.step.thread and not mate.hole.thread):
        passed[mate.inner].append(mate)
    found = []
    for mate in (mate for mate in stops.mates if mate.screwed):
        if (thread := mate.step.thread) and (strength := _strength(stops.instances[mate.inner].part)):
            preload = min([thread_preload(thread, strength), *_preloads(mate, stops, passed[mate.inner])])
            found.append(Fastening(screw=mate.inner, holder=mate.outer, torque=tightening_torque(thread, preload)))
    return found


def torque_of(joints: list[Fastening]) -> Figure:
    """The torque for joints that are tightened in one step: the least among them."""
    return Figure(f"{min(each.torque for each in joints):g}", "N·m")


def on_joining(joints: list[Fastening], taken: Group, there: Set[int], loose: Group) -> Text | None:
    """The instruction for the threads that engage as the parts `taken` join those `there`.

    The `loose` parts are tightened by a later operation.
    """
    made = [
        each
        for each in joints
        if (each.screw in taken and each.holder in there) or (each.holder in taken and each.screw in there)
    ]
    if any(each.screw in loose or each.holder in loose for each in made) or (len(taken) == 1 and taken <= loose):
        return Message("Leave it loose.")
    return Message("Tighten to {}.", torque_of(made)) if made else None
