"""Free-form curves as chains of tangent arcs."""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from linkcad.geometry.outline import Outline, Segment, closed
from linkcad.solver.arrays import Floats, Points
from linkcad.solver.pitch_curve import PitchCurve

TOLERANCE = 0.002

# Points and tangents, of any length, at the values of a parameter.
Curve = Callable[[Floats], tuple[Points, Points]]


def fit_arcs(curve: Curve, joints: Sequence[float], tolerance: float = TOLERANCE) -> list[Segment]:
    """Pairs of arcs that meet the curve and its tangent at their ends. A span is halved until its pair fits."""
    segments: list[Segment] = []
    spans = [(low, high, 0) for low, high in pairwise(joints)][::-1]
    while spans:
        low, high, depth = spans.pop()
        points, tangents = curve(np.linspace(low, high, 41))
        pair, error = _biarc(points, complex(tangents[0]), complex(tangents[-1]))
        if error <= tolerance or depth == 16:
            segments += pair
        else:
            spans += [((low + high) / 2, high, depth + 1), (low, (low + high) / 2, depth + 1)]
    return segments


def _biarc(points: Points, leaving: complex, arriving: complex) -> tuple[list[Segment], float]:
    start, end = complex(points[0]), complex(points[-1])
    chord = end - start
    if abs(chord) < 1e-7:
        return [], float(np.abs(points - start).max())
    first, last = cmath.phase(leaving / chord), cmath.phase(arriving / chord)
    if max(abs(first), abs(last)) > 1.1:
        return [Segment(start, end)], math.inf
    joint = (start + end) / 2 + 0.5j * chord * math.tan((first - last) / 4)
    sweeps = -(3 * first + last) / 2, (first + 3 * last) / 2
    local = (points - joint) / (chord / abs(chord) * cmath.exp(-0.5j * (first + last)))
    before, after = (2 * math.sin(sweep / 2) / abs(joint - start) for sweep in sweeps)
    error = float(np.abs(local.imag - np.where(local.real < 0, before, after) * np.abs(local) ** 2 / 2).max())
    if abs(first + last) < 1e-9:  # One circle or line.
        return [Segment(start, end, _bulge(last - first, chord))], error
    return [Segment(start, joint, _bulge(sweeps[0], chord)), Segment(joint, end, _bulge(sweeps[1], chord))], error


def _bulge(sweep: float, chord: complex) -> float:
    """An arc that no instrument could tell from a line becomes one, since CAM programs dislike huge radii."""
    return math.tan(sweep / 4) if abs(sweep * chord) > 1e-5 else 0.0


def closed_curve(curve: Curve, joints: Sequence[float]) -> Outline:
    """A table's spline has hundreds of joints, but is smooth enough across them to be fitted in longer spans."""
    return closed(fit_arcs(curve, joints if len(joints) < 60 else np.linspace(joints[0], joints[-1], 61).tolist()))


def cam_wall(pitch: PitchCurve, offset: float) -> Outline:
    """The envelope of a roller: the pitch curve moved along its normal, outward if `offset` is positive."""

    def wall(angle: Floats) -> tuple[Points, Points]:
        point, tangent, _ = pitch.trace(angle)
        return point - 1j * offset * tangent / np.abs(tangent), tangent

    return closed_curve(wall, pitch.joints)
