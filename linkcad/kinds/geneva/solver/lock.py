"""The lock of a Geneva drive whose centre distance an eccentric housing sets."""

import math

import numpy as np

from linkcad.kinds.geneva.solver.drive import lock_angle
from linkcad.kinds.geneva.solver.motion import CamGuidedGeneva, ClassicalGeneva
from linkcad.model.joints import LockLevers


def lock_levers(drive: ClassicalGeneva) -> LockLevers:
    """The levers at the far end of the locking arc, which holds the cross against the pin at the hand-over.

    Parting the axes moves the pin across its slot by sin γ0 for each millimetre. That turns an external cross away from
    the sector at this end, and an internal one towards it.
    """
    end = float(lock_angle(drive, math.pi, np.zeros(1))[0])
    to_pin = drive.on_slot(drive.start)[1] if isinstance(drive, CamGuidedGeneva) else drive.mouth_radius
    ratio = drive.distance * math.sin(end) / to_pin
    through_pin = (-1 if drive.internal else 1) * ratio * math.sin(drive.half_pitch)
    return LockLevers(at_end=math.cos(end), through_pin=through_pin, ratio=ratio)
