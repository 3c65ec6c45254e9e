"""The joints of a whole machine: those of each member in its stance, and the couplings that turn them all from one input."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from linkcad.design import Design
from linkcad.freecad.linkage import connector, linkage, period_of
from linkcad.freecad.stances import members_of
from linkcad.geometry.part.place import Place
from linkcad.messages.text import NamePath
from linkcad.model.members import Member, common_cycles
from linkcad.model.pairs import KinematicChain, PairType
from linkcad.model.stance import Stance, as_vector
from linkcad.solver.arrays import TURN, Floats, floats
from linkcad.solver.motion import FRAME

Json = dict[str, Any]
_ON_AXIS = 1e-6  # mm; a point that is nearer to an axis lies on it
_TESTED_ANGLES = np.linspace(0, TURN, 14)
_PITCH_RADIUS = 20.0  # mm; FreeCAD uses only the ratio of a gear joint's two radii


@dataclass(frozen=True, kw_only=True)
class _Shaft:
    """A body that turns uniformly about a fixed axis."""

    body: str
    joint: str  # the name of its pivot on the frame
    stance: Stance  # of the body in the machine, at machine angle 0
    pivot: Place  # on the body
    rate: float  # its turns in one cycle of the machine, anticlockwise about its own z

    @property
    def sense(self) -> float:
        return math.copysign(1, self.rate)

    @property
    def centre(self) -> Floats:
        return self.stance.points([self.pivot.at.real, self.pivot.at.imag, self.pivot.z])

    @property
    def spin(self) -> Floats:
        """The unit vector of its angular velocity."""
        return self.sense * floats(self.stance.z_axis)

    def distance_from_axis(self, point: Floats) -> float:
        return float(np.linalg.norm(np.cross(point - self.centre, self.spin)))

    def turns_with(self, other: "_Shaft") -> bool:
        """Whether the two turn as one rigid body."""
        is_alike = np.allclose(abs(self.rate) * self.spin, abs(other.rate) * other.spin)
        return bool(is_alike) and self.distance_from_axis(other.centre) < _ON_AXIS

    def can_mesh_with(self, other: "_Shaft") -> bool:
        """Whether a gear joint can couple the two. FreeCAD measures each rotation from the line between their centres."""
        return min(self.distance_from_axis(other.centre), other.distance_from_axis(self.centre)) > _ON_AXIS


def design_linkage(design: Design, at: float) -> Json:
    """The joints, poses and simulation of any design's native assembly, with its input at the angle `at`."""
    if members := members_of(design):
        return _machine_linkage(members, period_of(design), at)
    return linkage(design.layout, design.kinematics, period_of(design), at)


def _machine_linkage(members: Sequence[Member], period: float, at: float) -> Json:
    """Merge the linkages of the members. All their frames are one body, and only the first input keeps its motion.

    The simulation lasts until every input has made whole turns.
    """
    cycles = common_cycles(members)
    whole: Json = {
        "period": cycles * period,
        "cycles": cycles,
        "fixed": [NamePath(member.name, FRAME) for member in members],
        "stances": {},
    }
    driven: list[_Shaft] = []
    for member in (member for member in members if member.kinematics.input != FRAME):
        kinematics = _named(member)
        own, shafts = linkage(member.timed, kinematics, period, at, cycles), _shafts(member, kinematics, cycles)
        for end in (end for joint in own["joints"].values() for end in joint["ends"] if end["body"] == FRAME):
            end["stance"] = asdict(member.stance)
        if "input" in whole:
            _couple(own, next((shaft for shaft in shafts if shaft.joint == own["input"]), None), driven)
        driven += shafts
        whole.setdefault("input", own["input"])
        whole["frames"] = min(own["frames"], whole.get("frames", math.inf))
        whole["stances"] |= dict.fromkeys({*own["poses"], *own["carriages"]} - {FRAME}, asdict(member.stance))
        for name in ("joints", "motions", "poses", "start", "carriages", "origins"):
            whole[name] = whole.get(name, {}) | own[name]
        for name in ("undragged", "unjointed", "riders"):
            whole[name] = whole.get(name, []) + own[name]
    return whole


def _named(member: Member) -> KinematicChain:
    """A member's pairs under the names that they and their bodies have in the machine."""

    def named(place: Place) -> Place:
        return replace(place, body=member.body_name(place.body))

    pairs = (
        replace(pair, name=NamePath(member.name, pair.name), first=named(pair.first), second=named(pair.second))
        for pair in member.kinematics.pairs
    )
    return KinematicChain(input=member.body_name(member.kinematics.input), pairs=tuple(pairs))


def _shafts(member: Member, kinematics: KinematicChain, cycles: int) -> list[_Shaft]:
    """The bodies of a member that turn steadily, by whole turns in so many `cycles`: its input, and a belt's driven pulley."""
    poses, drawn, found = member.timed.poses(_TESTED_ANGLES), member.timed.bodies_at(0.0), []
    for pair in (pair for pair in kinematics.pairs if pair.type is PairType.REVOLUTE and pair.first.body == FRAME):
        body, rates = pair.second.body, np.diff(pair.coordinate(poses)) / np.diff(_TESTED_ANGLES)
        if 0 < abs(rate := round(cycles * rates[0]) / cycles) <= 1 and np.allclose(rates, rate):
            stance = member.stance.then(Stance.of(drawn[body]))
            found.append(_Shaft(body=body, joint=pair.name, stance=stance, pivot=pair.second, rate=rate))
    return found


def _couple(own: Json, shaft: _Shaft | None, driven: Sequence[_Shaft]) -> None:
    """Change a member's linkage so that one of the shafts that are already `driven` turns its input.

    An input is fixed to the first shaft that shares its axis, and otherwise geared to the nearest one, as by a bevel
    gearbox. If neither joint is possible, the input keeps its own motion.
    """
    name, joints = own["input"], own["joints"]
    if shaft and (host := next(filter(shaft.turns_with, driven), None)):
        end = joints[name]["ends"][1]
        on_host = end | {"body": host.body, "stance": asdict(_relative(shaft.stance, host.stance))}
        joints[name] |= {"type": "Fixed", "ends": [on_host, end]}
    elif shaft and (mates := list(filter(shaft.can_mesh_with, driven))):
        host = min(mates, key=lambda mate: math.dist(mate.centre, shaft.centre))
        joints[f"{name}_drive"] = {
            "type": "Belt" if host.sense == shaft.sense else "Gears",
            "ends": [connector(host.pivot), connector(shaft.pivot)],
            "radii": (_PITCH_RADIUS / abs(host.rate), _PITCH_RADIUS / abs(shaft.rate)),
            "limit": None,
        }
    else:
        own["undragged"].insert(0, name)
        return
    del own["motions"][name]


def _relative(stance: Stance, host: Stance) -> Stance:
    """A stance in the coordinates of another."""
    shifted = stance.moved(-floats(host.origin))
    return Stance(*map(as_vector, floats([shifted.origin, shifted.x_axis, shifted.z_axis]) @ host.axes.T))
