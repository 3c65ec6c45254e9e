"""Joint forces and input torque of any planar mechanism, by Newton's and Euler's laws.

The input turns steadily. Bodies are rigid, and there is no gravity and no friction in the joints.
Lengths are in mm, forces in N and moments in N·mm, but for the input torque, which is in N·m.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import TURN, Floats, Points, cross, dot, floats, unit, wrap
from linkcad.solver.results import Bill

FRAME = "frame"
REFINEMENT = 4  # samples for each row of the motion table
_NUDGE = 1e-4

Poses = Callable[[Floats], Mapping[str, tuple[Points, Floats]]]


@dataclass(frozen=True)
class Inertia:
    """Kilograms, with the centre in the body's coordinates and the moment about it in kg·mm²."""

    mass: float = 0.0
    centre: complex = 0j
    moment: float = 0.0

    def __add__(self, other: "Inertia") -> "Inertia":
        mass = self.mass + other.mass
        centre = (self.mass * self.centre + other.mass * other.centre) / mass if mass else 0j
        return Inertia(
            mass, centre, sum(each.moment + each.mass * abs(each.centre - centre) ** 2 for each in (self, other))
        )


@dataclass(frozen=True, eq=False)
class Built:
    """What the loads need to know of the parts: how bodies move, their inertias, and each part's place and heights."""

    poses: Poses
    inertias: Mapping[str, Inertia]
    points: Mapping[str, complex]
    heights: Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Push:
    """A force at a point of a body, and a moment."""

    body: str
    point: ArrayLike = 0j
    force: ArrayLike = 0j
    moment: ArrayLike = 0.0


@dataclass(frozen=True, eq=False)
class Response:
    """Energy in joules and power in watts. `forces` has vectors for pins, and signed sizes for the other joints."""

    forces: Mapping[str, Points]
    input_torque: Floats
    input_power: Floats
    output_power: Floats
    kinetic_energy: Floats
    kinetic_power: Floats

    def size(self, joint: str) -> Floats:
        return np.abs(self.forces[joint])


def sample_angles(bill: Bill) -> Floats:
    rows = np.radians(bill.input_angles)
    return floats(np.interp(np.arange(REFINEMENT * (len(rows) - 1) + 1) / REFINEMENT, np.arange(len(rows)), rows))


class Rig:
    """Add as many joints as take away every freedom but the input's, then solve."""

    def __init__(self, poses: Poses, inertias: Mapping[str, Inertia], angles: Floats, speed: float) -> None:
        self.angles, self.rate = angles, speed * TURN / 60
        self.inertias = dict(inertias)
        self._poses = [poses(angles + shift) for shift in (-_NUDGE, 0, _NUDGE)]
        self._ties: dict[str, tuple[Push, ...]] = {}
        self._pins: list[str] = []

    def at(self, body: str, point: ArrayLike = 0j) -> Points:
        origin, turn = self._poses[1][body]
        return np.asarray(origin + unit(turn) * np.asarray(point))

    def heading(self, body: str) -> Points:
        return unit(self._poses[1][body][1])

    def _rates(self, body: str, centre: complex) -> tuple[Points, Floats]:
        """Speeds just before and just after each sample, of a point and of the turn."""
        origins, turns = (np.array([pose[body][n] for pose in self._poses]) for n in (0, 1))
        scale = self.rate / _NUDGE
        return np.diff(origins + unit(turns) * centre, axis=0).astype(complex) * scale, wrap(
            np.diff(turns, axis=0)
        ) * scale

    def spin(self, body: str) -> Floats:
        """In rad/s."""
        return floats(self._rates(body, 0j)[1].mean(axis=0))

    def velocity(self, body: str) -> Points:
        return np.asarray(self._rates(body, 0j)[0].mean(axis=0))

    def tie(self, name: str, *pushes: Push) -> None:
        """One unknown, by which all the pushes are multiplied."""
        self._ties[name] = pushes

    def touch(self, name: str, body: str, other: str, point: ArrayLike, normal: ArrayLike) -> None:
        self.tie(name, Push(body, point, normal), Push(other, point, -np.asarray(normal, dtype=complex)))

    def pin(self, name: str, body: str, other: str = FRAME, point: ArrayLike = 0j) -> None:
        """At a point of `body`, on which the force acts."""
        self._pins.append(name)
        for axis in (1, 1j):
            self.touch(f"{name} {axis}", body, other, self.at(body, point), axis)

    def slide(self, name: str, body: str, other: str = FRAME) -> None:
        """Along the body's own x."""
        self.touch(name, body, other, self.at(body), 1j * self.heading(body))
        self.tie(f"{name} moment", Push(body, moment=1), Push(other, moment=-1))

    def solve(self, driver: str, *loads: Push) -> Response:
        rows = {body: 3 * n for n, body in enumerate(self.inertias)}
        centres = {body: self.at(body, inertia.centre) for body, inertia in self.inertias.items()}
        ties = {**self._ties, "driving torque": (Push(driver, moment=np.sign(self.spin(driver))),)}

        def effect(pushes: tuple[Push, ...]) -> Floats:
            result = np.zeros((len(self.angles), 3 * len(rows)))
            for push in (push for push in pushes if push.body != FRAME):
                force, row = np.asarray(push.force, dtype=complex), rows[push.body]
                result[:, row] += force.real
                result[:, row + 1] += force.imag
                result[:, row + 2] += cross(np.asarray(push.point) - centres[push.body], force) + floats(push.moment)
            return result

        needed, velocity, energy = np.zeros((len(self.angles), 3 * len(rows))), [], np.zeros((2, len(self.angles)))
        for body, inertia in self.inertias.items():
            moving, turning = self._rates(body, inertia.centre)
            force, moment = (
                weight * np.diff(rate, axis=0)[0] * self.rate / _NUDGE / 1000
                for weight, rate in ((inertia.mass, moving), (inertia.moment, turning))
            )
            needed += effect((Push(body, centres[body], force, moment.real),))
            velocity += [moving.mean(axis=0).real, moving.mean(axis=0).imag, turning.mean(axis=0)]
            energy += (inertia.mass * dot(moving, moving) + inertia.moment * turning**2) / 2e6
        applied = effect(loads)
        matrix = np.stack([effect(pushes) for pushes in ties.values()], axis=-1)
        found = dict(zip(ties, np.linalg.solve(matrix, (needed - applied)[..., None])[..., 0].T + 0j, strict=True))
        found |= {name: found[f"{name} 1"] + 1j * found[f"{name} 1j"] for name in self._pins}
        torque = found["driving torque"].real / 1000
        output = -(applied * np.array(velocity).T).sum(axis=1) / 1000
        return Response(
            found,
            torque,
            torque * self.rate,
            output,
            energy.mean(axis=0),
            np.diff(energy, axis=0)[0] * self.rate / _NUDGE,
        )


def report(bill: Bill, response: Response, forces: Mapping[str, ArrayLike], counted: ArrayLike = True) -> None:
    """Columns and peaks. Peaks are taken where `counted` is true."""
    mask = np.broadcast_to(counted, response.input_torque.shape)
    columns = {
        "input_torque": ("N·m", response.input_torque),
        **{name: ("N", floats(values)) for name, values in forces.items()},
        "output_power": ("W", response.output_power),
        "kinetic_energy": ("J", response.kinetic_energy),
    }
    for name, (unit_name, values) in columns.items():
        bill.column(name, unit_name, np.round(values[::REFINEMENT], 7))
        if unit_name.startswith("N"):
            meaning = f"Greatest {name.replace('_', ' ')}"
            bill.add(
                f"peak_{name}",
                round(float(np.abs(values[mask]).max()), 4),
                unit_name,
                "",
                meaning,
                "Newton–Euler, with the parts' own inertia",
            )
    power = np.abs([response.input_power, response.output_power, response.kinetic_power])[:, mask].max()
    error = np.abs(response.input_power - response.output_power - response.kinetic_power)[mask].max() / max(
        power, 1e-12
    )
    bill.check(
        "power_balance",
        round(100 * error, 4),
        "<=",
        0.1,
        "The error in the balance of power",
        "%",
        "Do not trust these loads.",
    )
    bill.headline("peak_input_torque")
