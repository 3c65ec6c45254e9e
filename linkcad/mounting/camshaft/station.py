"""A station: one mechanism on a camshaft, with its clamped hub and a plate of its own."""

from dataclasses import replace

from linkcad.geometry.components.bought import locking_bush
from linkcad.geometry.components.holes import fitted_hole
from linkcad.geometry.components.plates import Box, rectangular_plate, sleeve_diameter
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import PartCategory
from linkcad.geometry.part.place import Place
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.standards.locking_bushes import locking_bush_within

PLATE = "plate"
LEAST_SCREW = 6.0  # A plate without a bearing housing is as thick as if it had one with screws of this size, mm.
# The tie bars' diameter for each diameter of camshaft. Together they are stiffer than the shaft.
TIE_BARS = {12: 12.0, 15: 12.0, 20: 16.0, 25: 20.0, 30: 25.0, 35: 30.0, 40: 30.0}
RIM = 6.0  # of a plate, beyond all that stands on it, mm
PASSAGE = 4.0  # the diametral clearance of the hole through which the shaft passes a plate, mm


def camshaft_seat(diameter: float, size: str) -> Seat:
    """The seat of a hub that a locking bush clamps on a camshaft. `size` is the key for its diameter."""
    return Seat(diameter, size, keyed=False, bush=locking_bush_within(diameter))


def as_station(module: Module, tie_bars: tuple[complex, ...]) -> Module:
    """The module with a camshaft for its input shaft."""
    own = input_shaft(module)
    shared = replace(own, support=Support.CAMSHAFT, clamped=own.hubs)
    return replace(module, joints=tuple(shared if each is own else each for each in module.joints), tie_bars=tie_bars)


def put_locking_bushes(site: FrameBuilder, joint: Shaft) -> None:
    """Add the bush of each hub on the camshaft, with its screws away from the plate."""
    assert joint.seat.bush
    for piece in filter(None, (site.module.locate(hub).piece for hub in joint.hubs)):
        if not piece.part.clamps_itself:
            role = f"{joint.name}/{piece.role}/bush"
            site.layout.add(locking_bush(joint.seat.bush), piece.place.then(z=piece.part.top), role=role)


def common_holes(diameter: float, tie_bars: tuple[complex, ...], name: str = "") -> list[Cut]:
    """The holes that all plates of a camshaft share: the shaft's passage, by which they are lined up, and the tie bars'."""
    bars = (replace(fitted_hole(TIE_BARS[round(diameter)], at), together=True) for at in tie_bars)
    return [fitted_hole(diameter + PASSAGE, name=name), *bars]


def put_plate(site: FrameBuilder, joint: Shaft) -> None:
    """Add the plate under all that the joints have put on the frame, out to the tie bars."""
    diameter, bars = joint.seat.diameter, site.module.tie_bars
    on_bars = [(at, sleeve_diameter(TIE_BARS[round(diameter)]) / 2) for at in bars]
    box = Box.around(*site.footprint, (0j, joint.seat.hub_diameter / 2), *on_bars).grown(RIM)
    cuts = [*common_holes(diameter, bars, joint.name), *site.base_cuts]
    plate = rectangular_plate(PLATE, box, RIM, site.thickness, cuts, site.frame_material, *site.dimensions)
    site.plates.append(PLATE)
    plate = replace(plate, sort=PartCategory.SIDE_FRAME, timing_mark=(diameter + PASSAGE) / 2)
    site.layout.add(plate, Place(z=site.floor - site.thickness))
