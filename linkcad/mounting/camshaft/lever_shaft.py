"""A lever shaft: a fixed bar through the plates of neighbouring stations, on which their swinging followers turn."""

from collections.abc import Sequence
from dataclasses import dataclass

from linkcad.geometry.components.bought import wrapped_bush
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.mounting.camshaft.station import TIE_BARS
from linkcad.standards.bushes import BUSHES, RECESS
from linkcad.standards.materials import Material

FIT = "f7"  # the class of journal that wrapped bushes are made for
PAST_COLLARS = 2.0  # how far the bar stands out of its last collars, mm
_HUB_LENGTH = 1.7  # in diameters of the bar; the longer the bush, the less a lever tilts in its clearance


@dataclass(frozen=True, kw_only=True)
class LeverShaft:
    """A lever shaft in the coordinates of its camshaft, in mm."""

    name: str
    at: complex
    diameter: float
    stations: tuple[str, ...]  # the names of those that share it
    ends: tuple[float, float]  # the least and the greatest z
    plates: Sequence[float]  # the z of the middle of each plate that holds it

    def part(self, material: Material) -> Part:
        slab = Slab(circle(self.diameter), 0, round(self.ends[1] - self.ends[0], 6), FIT, 0.4)
        return Part(self.name, (slab,), (), material, ground_bar=True, notes=(Message("Make it of ground bar."),))


def lever_seat(camshaft: float, size: str) -> Seat:
    """The seat of a lever beside a camshaft of this diameter, whose key is `size`. The bar is as thick as the tie bars.

    The bush is lined with PTFE and runs dry, since a bar through several stations has no end that oil could enter by.
    """
    diameter = TIE_BARS[round(camshaft)]
    return Seat(diameter, size, keyed=False, hub_ratio=_HUB_LENGTH, liner=BUSHES[diameter])


def lever_bush(module: Module, joint: Shaft) -> Part:
    """The longest stock bush that the lever's hub takes."""
    assert joint.seat.liner
    return wrapped_bush(f"{joint.label}_bush", joint.seat.liner, module.locate(joint.hubs[0]).length - 2 * RECESS)
