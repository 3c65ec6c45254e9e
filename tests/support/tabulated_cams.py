"""Cams of random segments, tabulated as users would, with their true figures worked out apart from linkcad."""

from dataclasses import dataclass

import numpy as np

import linkcad
from linkcad.kinds.cam.checks import motion_checks
from linkcad.kinds.cam.solver.sources import solve_cam

_T = np.linspace(0, 1, 16001)
_MIDDLES = (_T[1:] + _T[:-1]) / 2
_HALF = np.minimum(_MIDDLES, 1 - _MIDDLES)
_SIGN = np.sign(0.5 - _MIDDLES)
# Each law by the shape of its acceleration, as the textbooks draw it.
_ACCELERATIONS = {
    "parabolic": _SIGN,
    "cubic": 1 - 2 * _MIDDLES,
    "harmonic": np.cos(np.pi * _MIDDLES),
    "cycloidal": np.sin(2 * np.pi * _MIDDLES),
    "3-4-5": _MIDDLES * (1 - _MIDDLES) * (1 - 2 * _MIDDLES),
    "4-5-6-7": (_MIDDLES * (1 - _MIDDLES)) ** 2 * (1 - 2 * _MIDDLES),
    "modified sine": _SIGN * np.sin(np.pi * np.interp(_HALF, [0, 1 / 8, 1 / 2], [0, 0.5, 1])),
    "modified trapezoid": _SIGN * np.sin(np.pi * np.interp(_HALF, [0, 1 / 8, 3 / 8, 1 / 2], [0, 0.5, 0.5, 1])),
    "blended ramp": _SIGN * (_HALF < 0.2),
    "ramp": 0 * _MIDDLES,
}


def _law(name):
    """The lift at `_T`, and the peaks of speed and acceleration, for a lift of 1 in a time of 1."""
    acceleration, step = _ACCELERATIONS[name], _T[1]
    speed = np.append(0, np.cumsum(acceleration)) * step + (name == "ramp")
    lift = np.append(0, np.cumsum(speed[1:] + speed[:-1])) * step / 2
    return lift / lift[-1], speed.max() / lift[-1], np.abs(acceleration).max() / lift[-1]


@dataclass(frozen=True)
class TabulatedCam:
    rows: list  # of angle and lift
    figures: tuple  # the stroke, and the peaks of speed and acceleration per radian, between any corners
    corners: list  # degrees
    decimals: int
    recipe: str


def random_cam(seed):
    """Two to four moves of any law, a ramp one time in five, mostly with dwells between them."""
    random = np.random.default_rng(seed)
    moves = int(random.integers(2, 5))
    levels = np.append(0, random.uniform(0.3, 1, moves - 1) * random.uniform(5, 40))
    levels[2:3] *= 0.25
    segments = []
    for lift in np.diff(levels, append=0):
        name = "ramp" if random.random() < 0.2 else random.choice(list(_ACCELERATIONS)[:-1])
        segments.append((str(name), random.uniform(1, 2), lift))
        segments += [("dwell", random.uniform(0.3, 1.2), 0.0)] * (random.random() < 0.75)
    spans = np.array([span for _, span, _ in segments])
    joints = np.append(0, np.cumsum(spans)) * 360 / spans.sum() + random.uniform(0, 360)
    joints = joints.round(0 if random.random() < 0.5 else 6)

    step, decimals = random.choice([0.5, 1, 1, 2, 3, 5]), int(random.choice([1, 2, 2, 3, 3, 4, 6]))
    uneven = 0.5 * (random.random() < 0.7)
    steps = step * random.uniform(1 - uneven, 1 + uneven, int(720 / step))
    if crowded := random.random() < 0.3:
        steps[random.integers(0, int(300 / step), 4)] = 0.01
    angles = np.append(0, np.cumsum(steps)).round(2)
    angles = angles[angles < 360]

    within, lifts, speeds, accelerations = joints[0] + (angles - joints[0]) % 360, 0 * angles, [], []
    for (name, _, lift), start, span in zip(segments, joints, np.diff(joints), strict=False):
        if lift:
            shape, speed, acceleration = _law(name)
            lifts += lift * np.interp((within - start) / span, _T, shape)
            speeds.append(abs(lift) * speed / np.radians(span))
            accelerations.append(abs(lift) * acceleration / np.radians(span) ** 2)
    ramps = [name == "ramp" for name, _, _ in segments]
    return TabulatedCam(
        rows=np.column_stack([angles, lifts.round(decimals) + 0]).tolist(),
        figures=(levels.max(), max(speeds), max(accelerations)),
        corners=sorted(joints[n] % 360 for n, ramp in enumerate(ramps) if ramp or ramps[n - 1]),
        decimals=decimals,
        recipe=f"{'uneven' if uneven else 'even'} steps of {step}°{', crowded' * crowded}, {decimals} decimals: "
        + ", ".join(
            f"{name} {lift:.1f} from {at % 360:.1f}°" for (name, _, lift), at in zip(segments, joints, strict=False)
        ),
    )


@dataclass(frozen=True)
class Recovery:
    """How linkcad did on a tabulated cam."""

    error: float  # the greatest of the three figures', as a share
    doubted: bool  # whether a warning says that the figures may be off; that of corners does not count
    missed: list  # true corners that no warning names
    invented: list  # corners that a warning names, where there is none


def recover(cam):
    """Fit the table. An acceleration under an eccentric's, as between straight ramps, is measured against that."""
    keys = {"kind": "cam", "follower": "knife-edge", "table_holds": "lift", "radius_vectors": cam.rows}
    programme = solve_cam(linkcad.load(keys))
    lift, true = programme.lift, np.array(cam.figures)
    errors = ([lift.stroke, lift.peak(1), lift.peak(2)] - true) / np.maximum(true, [0, 0, true[0] / 2])
    warnings = {check.name for check in motion_checks(programme) if check.status != "ok"}
    found = np.degrees(lift.corners) if "speed_jumps" in warnings else []

    def lacking(some, others):
        return [one for one in some if all(abs((one - other + 180) % 360 - 180) > 2 for other in others)]

    return Recovery(
        np.abs(errors).max(), bool(warnings - {"speed_jumps"}), lacking(cam.corners, found), lacking(found, cam.corners)
    )
