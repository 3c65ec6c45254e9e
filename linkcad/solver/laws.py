"""Motion laws: a lift from 0 to 1 as t goes from 0 to 1, with exact derivatives up to jerk."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats

PI = math.pi


@dataclass(frozen=True)
class _Piece:
    """From `start` on: a polynomial in t, plus amplitude · sin(frequency · t + phase)."""

    start: float
    coefficients: tuple[float, ...]
    amplitude: float = 0.0
    frequency: float = 0.0
    phase: float = 0.0

    @cached_property
    def _derivatives(self) -> list[list[float]]:
        """The polynomial's coefficients up to the third derivative, highest power first."""
        return [polynomial.polyder(self.coefficients, order)[::-1].tolist() for order in range(4)]

    def derivative(self, t: Floats, order: int) -> Floats:
        highest, *others = self._derivatives[order]
        value = np.full(t.shape, highest)
        for coefficient in others:
            value = value * t + coefficient
        if self.amplitude:
            value += self.amplitude * self.frequency**order * np.sin(self.frequency * t + self.phase + order * PI / 2)
        return floats(value)


@dataclass(frozen=True)
class Law:
    """The pieces cover the first half; the second is its point reflection. A `smooth` law starts without a jolt."""

    name: str
    smooth: bool
    pieces: tuple[_Piece, ...]

    def __call__(self, t: ArrayLike, order: int = 0) -> Floats:
        """Lift, speed, acceleration or jerk for `order` 0 to 3."""
        t = floats(t)
        if self.name == "dwell":
            return np.zeros(t.shape)
        half = np.minimum(t, 1 - t)
        value = self.pieces[0].derivative(half, order)
        for piece in self.pieces[1:]:
            value = np.where(half >= piece.start, piece.derivative(half, order), value)
        return np.where(t <= 0.5, value, 1 - value if order == 0 else value * (-1) ** (order + 1))

    @property
    def joints(self) -> list[float]:
        """Where the formula changes, ends included."""
        return sorted({0.5, *(t for piece in self.pieces for t in (piece.start, 1 - piece.start))})

    @cached_property
    def peak_speed(self) -> float:
        return float(self(0.5, 1))


_S, _T = 1 / (4 + PI), 1 / (2 + PI)
LAWS = {
    law.name: law
    for law in (
        Law("dwell", False, (_Piece(0, (0,)),)),
        Law("constant-acceleration", False, (_Piece(0, (0, 0, 2)),)),
        Law("cubic", False, (_Piece(0, (0, 0, 3, -2)),)),
        Law("harmonic", False, (_Piece(0, (0.5,), -0.5, PI, PI / 2),)),
        Law("cycloidal", True, (_Piece(0, (0, 1), -1 / (2 * PI), 2 * PI),)),
        Law("3-4-5", True, (_Piece(0, (0, 0, 0, 10, -15, 6)),)),
        Law("4-5-6-7", True, (_Piece(0, (0, 0, 0, 0, 35, -84, 70, -20)),)),
        Law(
            "modified-sine",
            True,
            (
                _Piece(0, (0, PI * _S), -_S / 4, 4 * PI),
                _Piece(1 / 8, (2 * _S, PI * _S), -9 * _S / 4, 4 * PI / 3, PI / 3),
            ),
        ),
        Law(
            "modified-trapezoid",
            True,
            (
                _Piece(0, (0, 2 * _T), -_T / (2 * PI), 4 * PI),
                _Piece(1 / 8, ((PI / 16 - 1 / (2 * PI)) * _T, (2 - PI) * _T, 4 * PI * _T)),
                _Piece(3 / 8, (-PI / 2 * _T, 2 * (1 + PI) * _T), _T / (2 * PI), 4 * PI),
            ),
        ),
    )
}


def constant_velocity(blend: float) -> Law:
    """With parabolas over the share `blend` of the time at each end. With none, the speed jumps there."""
    speed = 1 / (1 - blend)
    steady = _Piece(blend, (-speed * blend / 2, speed))
    return Law("constant-velocity", False, (_Piece(0, (0, 0, speed / (2 * blend))), steady) if blend else (steady,))


SMOOTH_LAWS = tuple(law for law in LAWS.values() if law.smooth)
