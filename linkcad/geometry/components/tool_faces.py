"""The face by which a slide or an arm carries the user's tool: four tapped holes on a square, and two dowel holes."""

from dataclasses import dataclass, replace

from linkcad.geometry.components.holes import fitted_hole, tapped_hole
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.processes import Process

TOOL_HOLE, TOOL_DOWEL = "tool hole", "tool dowel"  # the names of the features
_PITCHES = {3: 14, 4: 16, 5: 20, 6: 25, 8: 32, 10: 40, 12: 50}  # the square's side for each size of screw, mm
_SCREW_TO_WIDTH = 0.27
_FLAT = Message("The face around the four tapped holes carries the tool. Machine it flat within 0.05 mm, to Ra 1.6.")


@dataclass(frozen=True)
class ToolFace:
    """The pattern of holes about its `centre`, on a part's x axis. The dowels are of the screws' diameter."""

    screw: Screw
    centre: float = 0.0

    @property
    def pitch(self) -> float:
        return _PITCHES[round(self.screw.diameter)]

    @property
    def side(self) -> float:
        """The side of the square of material that the pattern needs."""
        return 2 * round(self.pitch / 2 + 1.3 * self.screw.diameter)

    @property
    def radius(self) -> float:
        """The radius of the circle of material that the pattern needs."""
        return round(self.pitch / 2**0.5 + 1.3 * self.screw.diameter)

    @property
    def cuts(self) -> tuple[Cut, ...]:
        half, screw = self.pitch / 2, self.screw
        corners = (self.centre + half * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j))
        return (
            *(tapped_hole(screw, at, TOOL_HOLE) for at in corners),
            *(fitted_hole(screw.diameter, complex(self.centre + x), TOOL_DOWEL) for x in (half, -half)),
        )

    def at(self, centre: float) -> "ToolFace":
        return replace(self, centre=centre)


def tool_face_for(width: float, thickness: float) -> ToolFace:
    """The pattern for a bar or an arm of this section. No screw is thicker than the plate that holds its thread."""
    wanted = max(4, _SCREW_TO_WIDTH * width)
    sizes = [size for size in _PITCHES if size <= thickness] or [min(_PITCHES)]
    return ToolFace(screw_near(min(sizes, key=lambda size: abs(size - wanted))))


def with_tool_note(part: Part, process: Process) -> Part:
    """The part with the instruction to machine its tool face, if it has one and is machined."""
    has_one = any(cut.name == TOOL_HOLE for cut in part.cuts)
    return replace(part, notes=(*part.notes, _FLAT)) if has_one and process.machined else part
