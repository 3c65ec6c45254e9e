"""Motion laws: a lift from 0 to 1 as t goes from 0 to 1, with exact derivatives up to jerk."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats

PI = math.pi
_ORDERS = np.arange(4.0)[:, None]
# In the second half, s(t) = 1 − s(1 − t), and each derivative changes the sign once more.
_REFLECTED_ABOUT, _REFLECTED_SIGN = floats([[1], [0], [0], [0]]), floats([[-1], [1], [-1], [1]])


@dataclass(frozen=True)
class _Piece:
    """One interval of a motion law, from t = `start`: a polynomial in t, plus amplitude · sin(frequency · t + phase)."""

    start: float
    coefficients: tuple[float, ...]  # of the polynomial, lowest power first
    amplitude: float = 0.0
    frequency: float = 0.0
    phase: float = 0.0

    @cached_property
    def _terms(self) -> tuple[Floats, Floats, Floats]:
        """The polynomial's coefficients, highest power first, and the sine's amplitude and phase.

        Each has one row for each order of derivative.
        """
        coefficients = np.zeros((len(self.coefficients), len(_ORDERS), 1))
        for power, coefficient in enumerate(self.coefficients):
            for order in range(min(power + 1, len(_ORDERS))):
                coefficients[power - order, order] = coefficient * math.perm(power, order)
        return coefficients[::-1], self.amplitude * self.frequency**_ORDERS, self.phase + _ORDERS * PI / 2

    def derivatives(self, t: Floats, orders: slice) -> Floats:
        coefficients, amplitudes, phases = self._terms
        value = coefficients[0, orders]
        for coefficient in coefficients[1:, orders]:
            value = value * t + coefficient
        if self.amplitude:
            value = value + amplitudes[orders] * np.sin(self.frequency * t + phases[orders])
        return value


@dataclass(frozen=True)
class Law:
    """A normalised motion law that is point-symmetric about its middle."""

    name: str
    smooth: bool  # whether it starts and ends with no jump in speed or acceleration
    pieces: tuple[_Piece, ...]  # for t up to 0.5; the second half is their point reflection

    def __call__(self, t: ArrayLike, order: int = 0) -> Floats:
        """Lift, speed, acceleration or jerk for `order` 0 to 3."""
        return floats(self.derivatives(t, slice(order, order + 1))[0])

    def derivatives(self, t: ArrayLike, orders: slice) -> Floats:
        """The derivatives of several `orders` at once, along a new first axis."""
        shape, t = (len(_ORDERS[orders]), *np.shape(t)), floats(t).ravel()
        if self.name == "dwell":
            return np.zeros(shape)
        half = np.minimum(t, 1 - t)
        value = self.pieces[0].derivatives(half, orders)
        for piece in self.pieces[1:]:
            value = np.where(half >= piece.start, piece.derivatives(half, orders), value)
        return np.where(t <= 0.5, value, _REFLECTED_ABOUT[orders] + _REFLECTED_SIGN[orders] * value).reshape(shape)

    @property
    def joints(self) -> list[float]:
        """The values of t at which the formula changes, including 0 and 1."""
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
    """The constant-velocity law, with a parabolic blend over the fraction `blend` of the time at each end.

    With no blend, the speed jumps at both ends.
    """
    speed = 1 / (1 - blend)
    steady = _Piece(blend, (-speed * blend / 2, speed))
    return Law("constant-velocity", False, (_Piece(0, (0, 0, speed / (2 * blend))), steady) if blend else (steady,))


SMOOTH_LAWS = tuple(law for law in LAWS.values() if law.smooth)


def skewed(law: Law, turning_point: float) -> Callable[[Floats, int], Floats]:
    """A law whose acceleration lasts for the share `turning_point` of the time, after VDI 2143.

    Each half is scaled alike in time and in lift, so the peak speed stays as it is.
    """

    def at(t: Floats, order: int) -> Floats:
        is_first = t <= turning_point
        scale = 2 * np.where(is_first, turning_point, 1 - turning_point)
        own = np.where(is_first, t / scale, 1 - (1 - t) / scale)
        shifted = 0 if order else np.where(is_first, 0, 1 - scale)
        return floats(law(own, order) * scale ** (1 - order) + shifted)

    return at
