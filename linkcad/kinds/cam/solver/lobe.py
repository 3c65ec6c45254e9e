"""The surface of a tangent cam or of a circular-arc cam, from its radii."""

import cmath
import math
from itertools import pairwise

import numpy as np

from linkcad.errors import DesignError
from linkcad.kinds.cam.segments import LobeKeys
from linkcad.kinds.cam.solver.follower import lift_from_pieces
from linkcad.kinds.cam.solver.table_curve import TableCurve
from linkcad.kinds.cam.solver.table_doubt import Doubt
from linkcad.solver.arrays import TURN, Floats, floats, unit

_STEP, _FEWEST = math.radians(0.1), 8  # between the samples of an arc, and their least number


def _half_lobe(lobe: LobeKeys, base: float) -> tuple[float, float, complex]:
    """The polar angles from the nose's centre to both ends of a flank, and the flank's centre; 0 for a straight one."""
    nose, flank = lobe.nose_radius, lobe.flank_radius
    distance = base + lobe.lift - nose
    if distance <= abs(base - nose) + 1e-6:
        raise DesignError(
            f"lobe.nose_radius = {nose:g}: so large a nose would enclose the base circle. "
            f"Keep it under {base + lobe.lift / 2:g} mm.",
            hints=[{"lobe.nose_radius": round(base / 2)}],
        )
    if flank is None:
        foot = math.acos((base - nose) / distance)
        return cmath.phase(distance + cmath.rect(nose, foot)), foot, 0j
    if flank <= (least := base + lobe.lift / 2):
        raise DesignError(
            f"lobe.flank_radius = {flank:g}: it cannot touch both the base circle and the nose. It must exceed {least:g} mm.",
            hints=[{"lobe.flank_radius": round(2.5 * least)}],
        )
    foot = math.acos(((flank - nose) ** 2 - (flank - base) ** 2 - distance**2) / (2 * (flank - base) * distance))
    centre = -cmath.rect(flank - base, foot)
    return cmath.phase(distance + nose * (distance - centre) / (flank - nose)), foot, centre


def _on_circle(angles: Floats, centre: complex, radius: float) -> Floats:
    """The distance from the axis to the far side of a circle, at these polar angles."""
    seen = centre * unit(-angles)
    return floats(seen.real + np.sqrt(np.maximum(0, radius**2 - seen.imag**2)))


def lobe_curve(lobe: LobeKeys, base: float, sense: int) -> TableCurve:
    """The surface's radius against the polar angle. The lobe starts at 0°, and lies on the side of the `sense`."""
    (shoulder, foot, centre), top = _half_lobe(lobe, base), math.radians(lobe.dwell) / 2
    if (half := foot + top) >= math.pi:
        most = math.floor(360 - 2 * math.degrees(foot))
        raise DesignError(
            f"lobe.dwell = {lobe.dwell:g}: the flanks leave only {most}° of the turn.",
            hints=[{"lobe.dwell": most // 2}],
        )
    from_middle = [-half, -shoulder - top, *([-top, top] if top else []), shoulder + top, half, TURN - half]
    pieces = [
        np.linspace(a, b, max(_FEWEST, math.ceil((b - a) / _STEP)), endpoint=False) for a, b in pairwise(from_middle)
    ]
    angles = np.concatenate(pieces)
    from_nose = np.clip(np.abs(angles) - top, 0, foot)
    with np.errstate(divide="ignore"):
        on_flank = (
            _on_circle(from_nose, centre, lobe.flank_radius) if lobe.flank_radius else base / np.cos(foot - from_nose)
        )
    on_nose = _on_circle(from_nose, base + lobe.lift - lobe.nose_radius, lobe.nose_radius)
    radii = np.where(from_nose >= foot, base, np.where(from_nose < shoulder, on_nose, on_flank))
    starts = dict.fromkeys(np.cumsum([0, *map(len, pieces[:-1])]).tolist(), False)
    rise, lowest = lift_from_pieces(angles + sense * half, radii, starts)
    return TableCurve(
        rise=rise,
        lowest=lowest,
        angles=angles + sense * half,
        breaks=tuple(each + sense * half for each in from_middle[:-1]),
        rounded=(),
        gap=None,
        tolerance=0.0,
        deviation=0.0,
        farthest=0.0,
        needed=0.0,
        wider=(),
        doubt=Doubt(share=0.0, angle=0.0, sparse=False),
    )
