"""A planar mechanism's kinematic pairs as the joints and the simulation of FreeCAD's Assembly workbench."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from linkcad.design import Design
from linkcad.freecad.formulas import formula, number
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import Assembly
from linkcad.model.mobility import free_pairs, guides
from linkcad.model.pairs import KinematicChain, Pair, PairType
from linkcad.solver.arrays import TURN, Floats
from linkcad.solver.motion import FRAME, Trajectories
from linkcad.spec.base import MachineSpec

Json = dict[str, Any]
_FRAMES = 180  # of one cycle of the simulation
_SAMPLES = 4 * _FRAMES  # of one cycle, to which the formulas are fitted
# FreeCAD takes a tenth of a second for each frame, and for each step of a drag, with 24 bodies on carriages.
_FRAMES_WITH_CARRIAGES, _MOST_GUIDED = 72, 40
_UNTIMED_PERIOD = 2.0  # s, for a single part, which has no speed
_TOLERANCE = {PairType.PRISMATIC: 1e-3, PairType.REVOLUTE: 1e-5}  # of a formula, in mm and in radians
# At the limit of a rocking input the two assembly branches meet, and a solver could leave by either.
_LIMIT_MARGIN = math.radians(2)
_JOINT_TYPES = {PairType.FIXED: "Fixed", PairType.REVOLUTE: "Revolute", PairType.PRISMATIC: "Slider"}


@dataclass(frozen=True)
class _Rocking:
    """The harmonic motion of an input that cannot turn fully, in radians."""

    middle: float
    amplitude: float
    phase: float

    def angles(self, shares: Floats) -> Floats:
        """The input angles at these fractions of the cycle."""
        return self.middle + self.amplitude * np.sin(TURN * shares + self.phase)


def _rocking(assembly: Assembly) -> _Rocking | None:
    """The motion of a rocking input, which starts as near as it may to the drawn pose."""
    low, high = assembly.input_range
    if high - low > TURN - 1e-9:
        return None
    middle, amplitude = (low + high) / 2, (high - low) / 2 - min(_LIMIT_MARGIN, (high - low) / 8)
    return _Rocking(middle, amplitude, math.asin(np.clip((assembly.rest_angle - middle) / amplitude, -1, 1)))


def period_of(design: Design) -> float:
    """The duration of one cycle, in seconds."""
    return 60 / design.spec.speed if isinstance(design.spec, MachineSpec) else _UNTIMED_PERIOD


def linkage(assembly: Assembly, kinematics: KinematicChain, period: float, at: float, cycles: int = 1) -> Json:
    """The joints of a native assembly, its poses at the input angle `at`, and its simulation over so many `cycles`.

    The input gets a motion, and so does each joint that only a contact would move, as FreeCAD has no contacts.
    """
    rocking = _rocking(assembly)
    shares = np.linspace(0, cycles, cycles * _SAMPLES + 1)
    # The guides must also hold for the turn before the cycle, which FreeCAD's angles reach.
    angles = rocking.angles(shares) if rocking else TURN * np.append(shares[:_SAMPLES:4] - 1, shares)
    pairs, poses, carried = _guided(assembly, kinematics, assembly.poses(angles))
    poses = {body: path.only(slice(-len(shares), None)) for body, path in poses.items()}
    driving = next(pair for pair in pairs if pair.bodies == (FRAME, kinematics.input) and pair.has_coordinate)
    pairs = sorted(pairs, key=lambda pair: (pair is not driving, FRAME not in pair.bodies))
    if rocking:  # FreeCAD's limits lie within ±180°, so the joint's zero is put midway between them.
        turns = driving.coordinate(poses)
        middle = driving.first.then(turn=float(turns[0] - _sense(turns, angles) * (angles[0] - rocking.middle)))
        pairs[0] = driving = replace(driving, first=middle)
    free = free_pairs(pairs, poses)
    motions = {pair.name: _law(pair, poses, period * shares) for pair in free if not (rocking and pair is driving)}
    joints = _joints([*free, *(pair for pair in pairs if pair not in free)])
    if rocking:
        amplitude = _sense(driving.coordinate(poses), angles) * rocking.amplitude
        motions = {driving.name: f"{amplitude:.10g}*sin({TURN / period:.10g}*time{number(rocking.phase)})"} | motions
        joints[driving.name]["limit"] = math.degrees(rocking.amplitude)
    return {
        "input": driving.name,
        "joints": joints,
        "motions": motions,
        "period": cycles * period,
        "frames": cycles * (_FRAMES_WITH_CARRIAGES if carried else _FRAMES),
        "poses": _placements(assembly, at),
        "start": _placements(assembly, angles[-len(shares)]),
        "carriages": carried,
        "origins": _origins(pairs),
        "undragged": _undragged(assembly, kinematics, free[1:]),
        "unjointed": _parts_on(assembly, set(poses) - {body for pair in pairs for body in pair.bodies}),
        "riders": _riders(assembly),
    }


def _sense(turns: Floats, angles: Floats) -> float:
    """1 if the input body turns anticlockwise as the input angle grows, and −1 otherwise."""
    return float(np.sign(turns[angles.argmax()] - turns[angles.argmin()]))


def _riders(assembly: Assembly) -> list[str]:
    return [body for band in assembly.flexible if band.riders for body in band.riders.bodies]


def _guided(
    assembly: Assembly, kinematics: KinematicChain, poses: Trajectories
) -> tuple[list[Pair], Trajectories, Json]:
    """Add guides for the bodies that no lower pair holds, such as a spring or a chain's attachments.

    A long chain's attachments get none. Returns the pairs without the contacts, the poses, and for each carriage its body
    and the axes that it follows.
    """
    pairs = [pair for pair in kinematics.pairs if pair.type is not PairType.CONTACT]
    held = {FRAME, *(body for pair in pairs if pair.has_coordinate for body in pair.bodies)}
    levels = {instance.place.body: sum(instance.heights) / 2 for instance in assembly.instances}
    carried: Json = {}
    loose = [body for body in levels if body not in held]
    if len(loose) > _MOST_GUIDED:
        riders = _riders(assembly)
        loose = [body for body in loose if body not in riders]
    for body in loose:
        found = guides(body, poses[body], levels[body])
        pairs, poses = [*pairs, *found.pairs], poses | found.carriages
        carried |= {name: [body, axes] for name, axes in zip(found.carriages, ("x", "xy"), strict=False)}
    return pairs, poses, carried


def _law(pair: Pair, poses: Trajectories, times: Floats) -> str:
    values = pair.coordinate(poses)
    if pair.type is PairType.REVOLUTE:
        values = values - TURN * round(values[0] / TURN)
    return formula(times, values, _TOLERANCE[pair.type])


def _origins(pairs: Sequence[Pair]) -> Json:
    """The point of each moving body that is to be its component's origin: its farthest connector.

    A drag in FreeCAD weighs the travel of origins far above rotations. A crank with its origin on its axis would stick.
    """
    ends = (end for pair in pairs if pair.has_coordinate for end in (pair.first, pair.second) if end.body != FRAME)
    return {end.body: [end.at.real, end.at.imag] for end in sorted(ends, key=lambda end: abs(end.at))}


def _undragged(assembly: Assembly, kinematics: KinematicChain, prescribed: list[Pair]) -> list[str]:
    """The names of the joints, and of the parts on guides, that only a formula moves."""
    own = {pair.name for pair in kinematics.pairs}
    guided = {pair.second.body for pair in prescribed if pair.name not in own}
    return [*(pair.name for pair in prescribed if pair.name in own), *_parts_on(assembly, guided)]


def _parts_on(assembly: Assembly, bodies: set[str]) -> list[str]:
    return list(dict.fromkeys(each.part.name for each in assembly.instances if each.place.body in bodies))


def _placements(assembly: Assembly, angle: float) -> Json:
    """Each body's x and y in mm, and its rotation in degrees, at one input angle."""
    poses = assembly.poses([angle]).items()
    return {body: [origin[0].real, origin[0].imag, math.degrees(turn[0])] for body, (origin, turn) in poses}


def _closing(pairs: Iterable[Pair]) -> list[Pair]:
    """The pairs that close a loop, given all those before them."""
    groups: dict[str, frozenset[str]] = {}
    closing = []
    for pair in pairs:
        first, second = (groups.get(body, frozenset([body])) for body in pair.bodies)
        if first == second:
            closing.append(pair)
        groups |= dict.fromkeys(first | second, first | second)
    return closing


def _joints(pairs: Sequence[Pair]) -> dict[str, Json]:
    """FreeCAD's joint for each pair, by name.

    A planar loop has three constraints too many in space, which FreeCAD's solver would have to find and drop. So in
    each loop one pivot becomes a ball joint and another a cylindrical joint. Later pairs are changed first.
    """
    pivots = [pair for pair in pairs if pair.type is PairType.REVOLUTE]
    others = [pair for pair in pairs if pair.type in (PairType.FIXED, PairType.PRISMATIC)]
    balls = [pair for pair in _closing([*others, *pivots]) if pair in pivots]
    rest = [pair for pair in pivots if pair not in balls]
    relieved = dict.fromkeys(balls, "Ball")
    relieved |= {pair: "Cylindrical" for pair in _closing([*others, *balls, *rest]) if pair in rest}
    return {
        pair.name: {
            "type": relieved.get(pair) or _JOINT_TYPES.get(pair.type) or ("Belt" if pair.same_sense else "Gears"),
            "ends": [connector(pair.first), connector(pair.second)],
            "radii": pair.radii,
            "limit": None,
        }
        for pair in pairs
    }


def connector(place: Place) -> Json:
    """One end of a joint: its body, and its position in mm and rotation in degrees on that body."""
    return {"body": place.body, "position": [place.at.real, place.at.imag, place.z], "turn": math.degrees(place.turn)}
