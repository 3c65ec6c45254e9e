"""The rear of a sliding bar: its seat on a profile rail's carriages, a lug for its spring, and its output."""

from dataclasses import dataclass, replace

from linkcad.geometry.components.holes import free_hole
from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.geometry.components.tool_faces import ToolFace, with_tool_note
from linkcad.geometry.part.dimensions import Dimension, Distance, Radius
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, Pen, mirror_back
from linkcad.messages.text import Message
from linkcad.standards.processes import Process

_LEAST_STEP = 2.0  # a bar is not widened by less on each side, mm
FILLETS = Message("Leave a radius of 2 to 3 in the inside corners.")


@dataclass(frozen=True, kw_only=True)
class Lug:
    """A round-ended lug on a bar's −y side."""

    centre: complex
    radius: float


@dataclass(frozen=True, kw_only=True)
class BarTail:
    """A bar behind its nose. The neck runs along +x, and widens where carriages or a tool face need that."""

    neck: float  # the width behind the nose, mm
    clear: float  # the x behind which the output is clear of the guide, the carriages' screws and the spring
    hole: float  # the x of the hole for the load, if there is no tool face
    rail: RailGuide | None = None
    tool: ToolFace | None = None  # its place along the bar follows from `clear`
    lug: Lug | None = None

    @property
    def width(self) -> float:
        """The width at the far end."""
        needed = max(self.rail.seat_width if self.rail else 0, self.tool.side if self.tool else 0)
        return self.neck if needed <= self.neck else max(needed, self.neck + 2 * _LEAST_STEP)

    @property
    def _shoulder(self) -> float:
        """The x at which the bar widens, if it does."""
        return self.rail.seat[0] if self.rail else self.clear

    @property
    def output(self) -> float:
        """The x of the middle of the tool face, or of the hole for the load."""
        return self.clear + self.tool.side / 2 if self.tool else self.hole

    @property
    def end(self) -> float:
        return self.output + (self.tool.side if self.tool else self.neck) / 2

    def cuts(self, thickness: float) -> list[Cut]:
        """The holes of the output, and those for the carriages' screws."""
        output = self.tool.at(self.output).cuts if self.tool else [free_hole(round(0.4 * self.neck), self.hole)]
        return [*output, *(self.rail.holes(thickness) if self.rail else ())]

    def finished(self, bar: Part, process: Process) -> Part:
        """The bar with the limits and the notes that its rear needs."""
        lengths = self.rail.lengths(bar.top) if self.rail else ()
        notes = (FILLETS,) if process.machined and (self.lug or self.width > self.neck) else ()
        return with_tool_note(replace(bar, lengths=lengths, notes=notes), process)

    def outline(self, nose: Pen) -> Outline:
        """The whole bar's outline. The `nose` runs from its tip on the x axis to the neck's −y side."""
        half, lug = self.width / 2, self.lug
        if self.width > self.neck:
            nose.to(self._shoulder - 0.5j * self.neck).to(self._shoulder - 1j * half)
        plain = Pen(nose.start).follow(nose.segments).to(self.end - 1j * half).segments
        if lug:
            front, rear = lug.centre - lug.radius, lug.centre + lug.radius
            nose.to(front.real - 1j * half).to(front).to(rear, 1).to(rear.real - 1j * half)
        return nose.to(self.end - 1j * half).to(self.end + 1j * half).follow(mirror_back(plain)).close()

    def dimensions(self, *, round_nose: bool) -> list[Dimension]:
        """The dimensions from the origin. In a guide the sides have a fit, which is centred on a round nose's bore."""
        half, neck, widens = 0.5j * self.width, 0.5j * self.neck, self.width > self.neck
        at = self._shoulder if widens else self.end
        sizes: list[Dimension] = [Distance(0j, complex(self.end), 1)]
        if not self.rail:
            sizes.insert(0, Distance(at - neck, at + neck, fit="f8", centres="sides" if round_nose else ""))
        elif not round_nose:
            sizes.append(Distance(at - neck, at + neck))
        if widens:
            sizes += [Distance(self.end - half, self.end + half), Distance(0j, at + half, 1)]
        if self.lug:  # The bar is then not symmetric, so its sides are also given from the axis.
            sizes.append(Radius(self.lug.centre, self.lug.centre + self.lug.radius * (0.6 - 0.8j)))
            sizes += [Distance(0j, self.end + half, 1j)] * widens + [Distance(0j, at + neck, 1j)] * (not round_nose)
        return sizes
