"""Parts in their places, on rigid bodies that move with the input angle."""

import cmath
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.part import Part
from linkcad.solver.arrays import TURN, Floats, Points, floats, unit
from linkcad.solver.dynamics import FRAME as FRAME

# For each moving body, its origin and its turn at the given input angles. A constant may be a plain number.
Poses = Callable[[Floats], Mapping[str, tuple[ArrayLike, ArrayLike]]]


@dataclass(frozen=True)
class Place:
    """A position on a body. A `flipped` part is first turned over about its own x axis."""

    body: str = FRAME
    at: complex = 0j
    z: float = 0.0
    turn: float = 0.0
    flipped: bool = False

    def then(self, at: complex = 0j, z: float = 0.0, turn: float = 0.0, *, flipped: bool = False) -> "Place":
        """A place given in this one's coordinates."""
        shifted = self.at + cmath.exp(1j * self.turn) * (at.conjugate() if self.flipped else at)
        return Place(
            self.body, shifted, self.height(z), self.turn + (-turn if self.flipped else turn), self.flipped ^ flipped
        )

    def points(self, points: ArrayLike) -> Points:
        return np.asarray(self.at + unit(self.turn) * (np.conj(points) if self.flipped else np.asarray(points)))

    def height(self, z: float) -> float:
        return self.z - z if self.flipped else self.z + z


@dataclass(frozen=True)
class Instance:
    name: str
    part: Part
    place: Place


@dataclass(frozen=True, eq=False)
class Flexible:
    """A part whose shape changes, such as a chain: a closed band of `width` through `path`, with points `pitch` apart."""

    name: str
    path: Callable[[Floats], Points]
    shape: Callable[[Points], Part]
    width: float
    pitch: float

    def at(self, angle: float) -> Part:
        return self.shape(self.path(np.array([angle]))[0])


@dataclass(frozen=True, eq=False)
class Assembly:
    """`contacts` are the pairs of parts that roll or slide on each other by design. `notes` are for the fitter: a
    sentence, and the number that goes into it.

    Bodies whose poses take long to work out come from `costly_motion`, which is called only when they are wanted.
    """

    instances: tuple[Instance, ...]
    motion: Poses
    contacts: frozenset[frozenset[str]]
    input_range: tuple[float, float]
    notes: tuple[tuple[str, float], ...] = ()
    flexible: tuple[Flexible, ...] = ()
    costly_motion: Poses | None = None

    @property
    def rest_angle(self) -> float:
        """The input angle at which it is drawn: 0, or the middle of a range that does not hold 0."""
        low, high = self.input_range
        return 0.0 if low <= 0 <= high else (low + high) / 2

    @property
    def parts(self) -> dict[str, Part]:
        """Each part once: the made ones, then the bought ones."""
        return {i.part.name: i.part for i in sorted(self.instances, key=lambda instance: instance.part.bought)}

    def with_part(self, part: Part) -> "Assembly":
        """With this part in place of the one of its name."""
        return replace(
            self, instances=tuple(replace(i, part=part) if i.part.name == part.name else i for i in self.instances)
        )

    def shaped(self, angle: float) -> "Assembly":
        """With each flexible part as it is at this input angle."""
        assembly = self
        for each in self.flexible if angle != self.rest_angle else ():
            assembly = assembly.with_part(each.at(angle))
        return assembly

    def name_for(self, title: str) -> str:
        """A lone sprocket or a cam is often called what its design is, but names in one assembly must differ."""
        return f"{title}_assembly" if any(title == instance.name for instance in self.instances) else title

    def quantity(self, name: str) -> int:
        return sum(instance.part.name == name for instance in self.instances)

    def poses(self, angles: ArrayLike, bodies: Collection[str] | None = None) -> dict[str, tuple[Points, Floats]]:
        angles = floats(angles)
        zero = np.zeros_like(angles)
        moving = {FRAME: (0, 0), **self.motion(angles)}
        if self.costly_motion and (bodies is None or not set(bodies) <= set(moving)):
            moving |= self.costly_motion(angles)
        return {body: (np.asarray(origin) + zero + 0j, floats(turn) + zero) for body, (origin, turn) in moving.items()}

    def at(self, angle: float) -> tuple[Instance, ...]:
        """The instances at one input angle, all placed on the frame."""
        bodies = {body: Place(FRAME, complex(o[0]), 0, float(t[0])) for body, (o, t) in self.poses([angle]).items()}
        return tuple(
            replace(i, place=bodies[i.place.body].then(i.place.at, i.place.z, i.place.turn, flipped=i.place.flipped))
            for i in self.shaped(angle).instances
        )


class Layout:
    """Collects an assembly. A part that is used more than once gets numbered instances."""

    def __init__(self) -> None:
        self._parts: dict[str, Part] = {}
        self._placed: list[tuple[Part, Place]] = []
        self.notes: list[tuple[str, float]] = []
        self._contacts: set[frozenset[str]] = set()

    def add(self, part: Part, *places: Place) -> None:
        if part.name not in self._parts and not part.bought:
            part.require_whole()
        known = self._parts.setdefault(part.name, part)
        assert known == part, f"two different parts are called {part.name}"
        self._placed += [(known, place) for place in places]

    def mass(self, *bodies: str) -> float:
        return sum(part.mass for part, place in self._placed if place.body in bodies)

    def contact(self, first: str, second: str) -> None:
        self._contacts.add(frozenset((first, second)))

    def close(self, motion: Poses = lambda _: {}, input_range: tuple[float, float] = (0.0, TURN)) -> Assembly:
        totals, seen = Counter(part.name for part, _ in self._placed), Counter[str]()
        instances = []
        for part, place in self._placed:
            seen[part.name] += 1
            name = part.name if totals[part.name] == 1 else f"{part.name}_{seen[part.name]}"
            instances.append(Instance(name, part, place))
        return Assembly(tuple(instances), motion, frozenset(self._contacts), input_range, tuple(self.notes))
