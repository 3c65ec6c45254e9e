"""What the tests of both releases must allow for. "Upgrading" in docs/sizing.md lists it for users."""

import math

from scipy.optimize import brentq

NEW_COLUMNS = {"assembly_order": ["operation", "instruction"]}


def between_larger_pins(released, pin):
    """The released size between pins of a ring gear with an even number of teeth, for the same gaps and another pin.

    The released pin lay below the tips, where no micrometer reaches it.
    """

    def involute(angle):
        return math.tan(angle) - angle

    base = released["module"] * released["ring_teeth"] * math.cos(math.radians(20))
    old = released["measuring_pin"]
    wanted = involute(math.acos(base / (released["between_pins"] + old))) - (pin - old) / base
    return base / math.cos(brentq(lambda angle: involute(angle) - wanted, 0, 1)) - pin
