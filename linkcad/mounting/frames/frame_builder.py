"""The frame under construction: the heights of its plates, and the holes and material that each joint needs in them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.components.plates import Box
from linkcad.geometry.part.dimensions import Dimension
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import Module, Piece
from linkcad.model.operations import Operation
from linkcad.standards.materials import Material
from linkcad.standards.washdown import DRY, Surroundings

_OCTAGON = 1 / math.cos(math.pi / 8)  # an octagon's circumradius over its inradius
REAR_FRAME, FRONT_FRAME, INPUT_FRAME = "rear_frame", "front_frame", "input_frame"


@dataclass(frozen=True)
class Pad:
    """A reserved area of the xy plane: all points within `radius` of the line from `start` to `end`."""

    start: complex
    end: complex
    radius: float


def shape_of(pads: Iterable[Pad], margin: float = 0.0) -> BaseGeometry:
    """The union of the pads, each grown by `margin`. Circumscribed octagons stand in for their round ends."""
    lines = [(shapely.LineString([(at.real, at.imag) for at in (pad.start, pad.end)]), pad.radius) for pad in pads]
    return shapely.union_all([line.buffer(_OCTAGON * (radius + margin), quad_segs=2) for line, radius in lines])


@dataclass(frozen=True, kw_only=True)
class BendingMember:
    """A frame part that is checked as a simply supported beam under a uniformly distributed load."""

    part: Part
    span: float  # mm
    load: float  # total over the span, without the part's own weight, N
    modulus: float  # section modulus, mm³
    size: str  # the design variable that strengthens it
    area: float = 0.0  # mm²; if given, the member also takes its side's half of the chains' pull
    bears_all: bool = False  # whether half the machine's weight rests on it


@dataclass(frozen=True, kw_only=True)
class SlottedRail:
    """A rail or a guide that is located at one hole, and floats in slots at all others."""

    part: Part
    place: Place  # of the rear one
    holder: Part | None  # what carries the pins in those slots; None for the side frames
    holes: tuple[float, float]  # the x in that holder of the locating pin, and of the pin in the farthest slot, mm
    travel: float  # that this slot allows either way, mm
    distance: float  # the x of that slot's middle from the locating hole, mm
    bar: Part | None = None  # its cross bar, if that is clamped between the frames


@dataclass(frozen=True, kw_only=True)
class InputFrame:
    """The plate behind the rear frame that holds an overhung input shaft."""

    builder: "FrameBuilder"
    discs: tuple[tuple[complex, float], ...]  # that its outline must hold, the spacers' first


@dataclass(kw_only=True)
class FrameBuilder:
    """A builder that collects what the joints need from the frame, before its plates are made.

    The base is the lower plate or rear side frame; the cover is the upper plate or front side frame. Cuts and
    dimensions are in the frame's coordinates, with heights as if each plate lay inner face up.
    """

    module: Module
    layout: AssemblyBuilder
    material: Material  # for the working parts, shafts and pins
    frame_material: Material
    floor: float  # z of the base's inner face
    ceiling: float  # z of the cover's inner face
    thickness: float  # of each plate, mm
    base_cuts: list[Cut] = field(default_factory=list)
    cover_cuts: list[Cut] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)  # for the drawings of both plates
    # (centres, radius) of discs that the plates must reach under
    footprint: list[tuple[ArrayLike, float]] = field(default_factory=list)
    # the same of discs that only the base must reach over, and that its corners lie outside of
    behind: list[tuple[ArrayLike, float]] = field(default_factory=list)
    plates: list[str] = field(default_factory=list)  # the plates' part names, base first
    spacers: Box | None = None  # the spacers stand at its corners, if a fixed part dictates their places
    spigot: float = 0.0  # diameter of a spacer's locating ends
    on_pillars: bool = False  # whether the base stands on pillars, for a flat frame
    flanged: bool = False  # whether the shafts run in flange bearing units bolted to the side frames
    base_dimensions: list[Dimension] = field(default_factory=list)  # for the rear side frame's drawing only
    pads: list[Pad] = field(default_factory=list)  # material that the side frames' windows must leave
    outboard: list[Pad] = field(default_factory=list)  # room that is occupied behind the rear side frame
    girders: list[BendingMember] = field(default_factory=list)  # the parts to check in bending
    # diameter, length and spigot diameter of the input frame's spacers
    input_spacer: tuple[float, float, float] = (0.0, 0.0, 0.0)
    # assembly notes, each with the number that fills its {}
    surroundings: Surroundings = DRY
    notes: list[tuple[Message, float]] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)  # the steps of assembly that add no part
    frame_notes: list[tuple[complex, Message]] = field(
        default_factory=list
    )  # for the side plates that hold these points
    lowest: float = math.inf  # the least y of what hangs outside the side frames
    rails: list[SlottedRail] = field(default_factory=list)
    input_frame: InputFrame | None = None  # the plate behind the rear frame, until it is made
    annexed: Module | None = None  # a second module that is mounted behind the frame

    @property
    def own_pieces(self) -> list[Piece]:
        """The module's pieces, without those of the second module that is mounted behind the frame."""
        others = [piece.name for piece in self.annexed.pieces] if self.annexed else []
        return [piece for piece in self.module.pieces if piece.name not in others]

    def plate_of(self, joint: Shaft) -> str:
        """The name of the plate that holds an overhung shaft's bearing housing."""
        return INPUT_FRAME if joint.support is Support.BEHIND else self.plates[joint.support is Support.ABOVE]

    def outer_faces(self, at: complex, turn: float = 0.0) -> tuple[Place, Place]:
        """The places on the outer faces of the base and of the cover, with z pointing away from the machine."""
        rear, front = self.floor - self.thickness, self.ceiling + self.thickness
        return Place(at=at, z=rear, turn=turn, flipped=True), Place(at=at, z=front, turn=turn)

    def cut_both(self, *cuts: Cut) -> None:
        """Add the same cuts to the base and the cover."""
        self.base_cuts += cuts
        self.cover_cuts += cuts
