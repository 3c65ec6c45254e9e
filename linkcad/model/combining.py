"""Combining modules into one machine: prefixing their names, placing and phasing them, and sharing an input shaft."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import DesignError
from linkcad.geometry.part.dimensions import Dimension
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.model.joint_base import End, Feature, Joint, Spot
from linkcad.model.joints import Shaft
from linkcad.model.module import Accuracy, Module, Piece
from linkcad.solver.arrays import TURN, Floats, wrap
from linkcad.solver.motion import FRAME, LineOfAction, Motion, Poses

Record = TypeVar("Record", bound=Joint | Accuracy)
# The fields of joints that hold the name of a joint, a part, a dimension or a design variable.
_NAMES = (
    "name",
    "part",
    "spacing",
    "width",
    "holds",
    "sizes",
    "carrier_sizes",
    "strip_size",
    "guide_size",
    "figure",
    "given_as",
)


def _with_ends(record: Record, change: Callable[[End], End]) -> Record:
    """A copy of the record with `change` applied to every `Feature` and `Spot` in its fields."""
    changes: dict[str, Any] = {}
    for name, value in ((field.name, getattr(record, field.name)) for field in fields(record)):
        if isinstance(value, Feature | Spot):
            changes[name] = change(value)
        elif isinstance(value, tuple) and all(isinstance(each, Feature | Spot) for each in value):
            changes[name] = tuple(map(change, value))
    return replace(record, **changes)


@dataclass(frozen=True, kw_only=True)
class Placement:
    """The position, phase and name prefix of a module within a larger machine."""

    name: str  # the prefix of all the module's names
    at: complex = 0j  # where the module's main axis is moved to, mm
    turn: float = 0.0  # about the module's main axis, anticlockwise, radians
    z: float = 0.0  # how far the module is raised, mm
    phase: float = 0.0  # the module's lead over the machine's input angle, radians

    def of(self, module: Module) -> Module:
        """The module, renamed, moved and phased. Its input must turn fully, and it must have no flexible parts."""
        if module.flexible or module.motion.input_range != (0.0, TURN):
            raise DesignError(f"{self.name}: a module with a chain, or one whose input only rocks, cannot be placed.")
        return Module(
            pieces=tuple(
                Piece(self._part(each.part), self._place(each.place), self._called(each.name)) for each in module.pieces
            ),
            joints=tuple(map(self._record, module.joints)),
            motion=self._motion(module.motion),
            other_motions=tuple(map(self._motion, module.other_motions)),
            input=self._body(module.input),
            loads=tuple(replace(load, body=self._body(load.body)) for load in module.loads),
            accuracies=tuple(self._accuracy(module, accuracy) for accuracy in module.accuracies),
            notes=module.notes,
            operations=tuple(each.renamed(self._called) for each in module.operations),
        )

    def _called(self, name: str) -> str:
        """The name with the prefix. A design variable has that already, from the picker that chose it."""
        return name and f"{self.name}_{name.removeprefix(f'{self.name}_')}"

    def _body(self, body: str) -> str:
        return body if body == FRAME else self._called(body)

    def _points(self, points: ArrayLike) -> Any:
        return self.at + cmath.exp(1j * self.turn) * np.asarray(points)

    def _place(self, place: Place) -> Place:
        if place.body == FRAME:
            return Place(FRAME, self.at, self.z, self.turn).then(place.at, place.z, place.turn, flipped=place.flipped)
        return replace(place, body=self._body(place.body), z=place.z + self.z)

    def _end(self, end: End) -> End:
        if isinstance(end, Feature):
            return Feature(self._called(end.piece), end.name)
        place = self._place(Place(end.body, end.at, end.z))
        return Spot(place.body, place.at, place.z)

    def _part(self, part: Part) -> Part:
        def size(old: Dimension) -> Dimension:
            return replace(old, role=replace(old.role, name=self._called(old.role.name))) if old.role else old

        if part.bought:
            return part
        data = tuple(replace(datum, repeats=self._called(datum.repeats)) for datum in part.data)
        return replace(part, name=self._called(part.name), dimensions=tuple(map(size, part.dimensions)), data=data)

    def _record(self, record: Record) -> Record:
        names: dict[str, Any] = {"owner": self._called(record.owner) or self.name}
        for field in _NAMES:
            value = getattr(record, field, None)
            if isinstance(value, str | tuple):
                names[field] = self._called(value) if isinstance(value, str) else tuple(map(self._called, value))
        return replace(_with_ends(record, self._end), **names)

    def _accuracy(self, module: Module, accuracy: Accuracy) -> Accuracy:
        angles = np.radians(module.motion.table_degrees) if accuracy.angles is None else accuracy.angles
        remedies = tuple(replace(remedy, size=self._called(remedy.size)) for remedy in accuracy.remedies)
        return replace(self._record(accuracy), angles=angles - self.phase, remedies=remedies)

    def _motion(self, motion: Motion) -> Motion:
        def moved(poses: Poses) -> Poses:
            return lambda angle: {
                self._body(body): (self._points(origin), np.add(turn, self.turn))
                for body, (origin, turn) in poses(angle + self.phase).items()
            }

        def touches(angle: Floats) -> dict[str, LineOfAction]:
            lines = motion.touches(angle + self.phase)
            return {self._called(name): line.moved(self.at, self.turn) for name, line in lines.items()}

        return replace(
            motion,
            poses=moved(motion.poses),
            touches=touches,
            counted=lambda angle: motion.counted(angle + self.phase),
            exact_poses=motion.exact_poses and moved(motion.exact_poses),
        )


def on_one_shaft(host: Module, guest: Module, *, outboard: bool = False) -> Module:
    """Merge two modules by keying the guest's input parts on the host's input shaft.

    The parts keep the angle that the guest's placement gives them. With `outboard`, they lie beyond the shaft's
    bearings.
    """
    own, other = input_shaft(host), input_shaft(guest)
    (axis, turn), (guest_axis, guest_turn) = host.poses[host.input], guest.poses[guest.input]
    ahead = wrap(guest_turn - turn)
    if np.abs(guest_axis - axis).max() > 1e-9 or np.abs(wrap(ahead - ahead[0])).max() > 1e-9:
        raise DesignError(f"{other.name}: it must lie on the axis of {own.name}, and turn the same way.")
    if other.seat.diameter != (seat := own.seat.behind if outboard else own.seat).diameter:
        raise DesignError(
            f"{other.name}: its bore is Ø{other.seat.diameter:g} mm, and {own.name} is Ø{seat.diameter:g} mm."
        )
    on_host = Place(host.input, turn=round(math.remainder(ahead[0], TURN), 12))

    def piece(old: Piece) -> Piece:
        if (place := old.place).body != guest.input:
            return old
        return replace(old, place=on_host.then(place.at, place.z, place.turn, flipped=place.flipped))

    def end(old: End) -> End:
        moved = isinstance(old, Spot) and old.body == guest.input
        return Spot(host.input, complex(on_host.points(old.at)), old.z) if isinstance(old, Spot) and moved else old

    shared = replace(own, hubs=(*own.hubs, *other.hubs))
    return replace(
        host,
        pieces=(*host.pieces, *map(piece, guest.pieces)),
        joints=(
            *(shared if joint is own else joint for joint in host.joints),
            *(_with_ends(joint, end) for joint in guest.joints if joint is not other),
        ),
        motion=_together(host.motion, guest.motion),
        other_motions=(
            *(_together(motion, guest.motion) for motion in host.other_motions),
            *(_together(host.motion, motion) for motion in guest.other_motions),
        ),
        loads=(
            *host.loads,
            *(replace(load, body=host.input) if load.body == guest.input else load for load in guest.loads),
        ),
        accuracies=(*host.accuracies, *guest.accuracies),
        notes=(*host.notes, *guest.notes),
        operations=(*host.operations, *guest.operations),
    )


def input_shaft(module: Module) -> Shaft:
    """The shaft joint that carries the module's input body."""
    return next(joint for joint in module.each(Shaft) if module.locate(joint.hubs[0]).body == module.input)


def _together(first: Motion, second: Motion) -> Motion:
    exact = [each.exact_poses for each in (first, second) if each.exact_poses]
    return replace(
        first,
        counted=lambda angle: first.counted(angle) & second.counted(angle),
        exact_poses=(lambda angle: {body: pose for each in exact for body, pose in each(angle).items()})
        if exact
        else None,
        poses=lambda angle: {**first.poses(angle), **second.poses(angle)},
        touches=lambda angle: {**first.touches(angle), **second.touches(angle)},
        refinement=max(first.refinement, second.refinement),
    )
