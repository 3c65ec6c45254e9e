"""The record of what the owner has added to a part, beyond its slabs and cuts."""

from dataclasses import dataclass

from linkcad.geometry.part.features import Cut
from linkcad.geometry.planar.moments import Moments
from linkcad.geometry.planar.outline import Outline
from linkcad.messages.text import Text
from linkcad.standards.fasteners import Screw
from linkcad.standards.taper_bushes import TaperBush

HUB_SCREW = "hub_screw"  # the end of the name of a screw that closes a clamp or a split hub


@dataclass(frozen=True, kw_only=True)
class Engraving:
    """One letter or line in a face. It is too shallow to count in any section, and counts only in the mass."""

    outline: Outline
    islands: tuple[Outline, ...]
    bottom: float
    top: float
    at_back: bool

    @property
    def volume(self) -> float:
        return (self.outline.area - sum(island.area for island in self.islands)) * (self.top - self.bottom)


@dataclass(frozen=True, kw_only=True)
class Holding:
    """The screws or the bush by which the owner's hub holds on its shaft."""

    screw: Screw | None = None
    count: int = 0
    friction_diameter: float = 0.0  # at which their force gives friction, mm
    rubbing_faces: int = 1  # a hub presses on its shaft from two sides, and a flange on one face
    joins_halves: bool = False
    torque: float = 0.0  # to which each screw is tightened, N·m
    bush: TaperBush | None = None


@dataclass(frozen=True, kw_only=True)
class FixedTo:
    """The fixed joint by which a moving part carries the owner's attachment, and the inertia that this adds to its body."""

    part: str
    side: str  # of the assembly, from which it is put on
    inertia: Moments  # about the attachment's origin, in kg and mm


@dataclass(frozen=True, kw_only=True)
class Owned:
    """The owner's papers and features of a part."""

    number: str = ""
    title: str = ""
    finish: str = ""  # replaces the usual coating
    cuts: tuple[Cut, ...] = ()  # those of the part's cuts that are the owner's holes, pockets and slots
    engravings: tuple[Engraving, ...] = ()
    labels: tuple[tuple[complex, Text], ...] = ()  # notes on leaders, each with its point in the face view
    hub: Outline | None = None  # the rim of the owner's hub
    joint: tuple[tuple[complex, ...], ...] = ()  # the lines along which a split part's halves meet
    holding: Holding | None = None
    file_name: str = ""  # set in a finished design whose files and STEP products are named by number
