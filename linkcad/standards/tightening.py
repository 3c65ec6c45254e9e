"""Tightening torques of metric threads, from the preload that the weakest of screw, tapped part and seat allows."""

import math

from linkcad.standards.threads import Thread

NUT_FACTOR = 0.2  # torque over preload and diameter, for lightly oiled threads with a friction coefficient of 0.14
PRELOAD_SHARE = 0.65  # of the load at which a thread yields; the rest allows for torsion and for scatter
_SHEARED = 0.75  # the share of the engaged cylinder that shears when a tapped thread strips
_SEAT_PRESSURE = 1.5  # the pressure that a seat bears under a head, over its yield strength
# The yield strength of screws and the proof stress of nuts in MPa, by the property class in their designations.
CLASS_STRENGTHS = {"8.8": 640.0, "A2-70": 450.0, "8": 800.0, "A4-70": 700.0, "04": 380.0, "A4-035": 350.0}
_COARSE_PITCHES = {2.5: 0.45, 3: 0.5, 4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 16: 2, 18: 2.5, 20: 2.5, 24: 3,
                   30: 3.5, 36: 4, 42: 4.5, 48: 5, 56: 5.5, 64: 6}  # fmt: skip


def stress_area(thread: Thread) -> float:
    """The tensile stress area after ISO 898-1, in mm²."""
    pitch = thread.fine_pitch or _COARSE_PITCHES[thread.diameter]
    return math.pi / 4 * (thread.diameter - 0.9382 * pitch) ** 2


def thread_preload(thread: Thread, strength: float) -> float:
    """The preload that a screw of this yield strength, or a nut of this proof stress, allows, in N."""
    return PRELOAD_SHARE * strength * stress_area(thread)


def tapped_preload(thread: Thread, engaged: float, yield_strength: float) -> float:
    """The preload that a tapped hole allows, in N, with the thread `engaged` over this length in mm."""
    return PRELOAD_SHARE * _SHEARED * math.pi * thread.diameter * engaged * yield_strength / math.sqrt(3)


def seat_preload(head: float, hole: float, yield_strength: float) -> float:
    """The preload that a seat allows, in N, under a head or a washer of diameter `head` over a `hole`."""
    return _SEAT_PRESSURE * yield_strength * math.pi / 4 * (head**2 - hole**2)


def preload_from(thread: Thread, torque: float) -> float:
    """The preload in N that a torque in N·m gives."""
    return 1000 * torque / (NUT_FACTOR * thread.diameter)


def tightening_torque(thread: Thread, preload: float) -> float:
    """The torque for a preload, in N·m, rounded down to two significant digits."""
    torque = NUT_FACTOR * preload * thread.diameter / 1000
    step = 10.0 ** (math.floor(math.log10(torque)) - 1)
    return round(math.floor(torque / step + 1e-9) * step, 6)
