"""How a conveyor is stacked in depth.

From the rear frame, whose inner face is z = 0: crank, coupler, rocker, the two chains, the second arm, front frame.
"""

from dataclasses import dataclass

from linkcad.geometry.links import link_gap
from linkcad.solver.arrays import round_up
from linkcad.solver.conveyor.machine import Conveyor
from linkcad.standards.materials import stock_size


@dataclass(frozen=True)
class Heights:
    """Pairs are the rear and the front face. For hubs these are the outer faces; for the frames, the inner ones."""

    crank: tuple[float, float]
    gap: float
    arm_thickness: float
    arms: tuple[float, float]
    sprockets: tuple[float, float]
    frames: tuple[float, float]


def stack(machine: Conveyor) -> Heights:
    shaft, teeth, pin = machine.shaft, machine.sprocket.teeth, machine.pin
    gap = link_gap(pin, machine.crank_shaft)
    crank_top = gap + max(machine.crank_shaft.hub_length, machine.link_thickness)
    rocker = crank_top + 2 * gap + machine.link_thickness
    thickness = stock_size(max(shaft.bearing.width + 2, machine.link_thickness))
    beside = max(shaft.hub_length, thickness + shaft.ring.end_length, thickness + pin.ring.end_length)
    inset = round_up(beside + 3 + (teeth.chain.overall_width - teeth.overall_width) / 2)
    far_sprocket = rocker + inset + round(machine.width + teeth.overall_width, 1)
    front = far_sprocket + inset + round_up(shaft.ring.end_length + 2)
    return Heights(
        (gap, crank_top), gap, thickness, (rocker, far_sprocket + inset), (rocker + inset, far_sprocket), (0, front)
    )
