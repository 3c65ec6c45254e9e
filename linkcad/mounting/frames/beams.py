"""The extension of a long conveyor frame: channel beams, bolted to the outer faces of plates that stand on feet."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from linkcad.geometry.components.holes import clearance_hole
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part, StockSection
from linkcad.geometry.planar.outline import rectangle
from linkcad.model.assembly import SIDES
from linkcad.model.joints import Stretch
from linkcad.mounting.drives.rails import Rails, bar_positions
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import BendingMember, Pad
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.sections import Channel

LONGEST_BAY = 2000.0
BUTT = 1.0  # gap from a butt joint to the end of a beam or a rail, mm
_BETWEEN_BEAMS = 4.0  # least gap between the upper and lower beams, mm


@dataclass(frozen=True, kw_only=True)
class Bays:
    """A row of equal bays of channel beams, with one beam on each side for each of two chain runs."""

    rails: Rails
    channel: Channel
    upper: Stretch
    lower: Stretch
    left: float  # x at which the bays start
    right: float  # x at which they end

    @property
    def screw(self) -> Screw:
        return screw_near(self.channel.height / 8)

    @property
    def bolts(self) -> tuple[float, float]:
        """The distances of the two bolts from a beam's end, in mm."""
        return 2 * self.screw.head_diameter, 5 * self.screw.head_diameter

    @property
    def lap(self) -> float:
        """How far a plate overlaps the beams past a joint, in mm."""
        return self.bolts[1] + 2 * self.screw.head_diameter

    @property
    def joints(self) -> list[float]:
        """The x of each end of a bay, from left to right."""
        count = math.ceil((self.right - self.left) / LONGEST_BAY)
        return [self.right - n * math.floor((self.right - self.left) / count) for n in range(count, -1, -1)]

    @property
    def levels(self) -> tuple[float, float]:
        """The y of the upper and lower beams' centre lines, which is also that of their cross bars."""
        upper = self.rails.level(self.upper)
        return upper, min(self.rails.level(self.lower), upper - self.channel.height - _BETWEEN_BEAMS)

    def put(self) -> None:
        """Add the beams of every bay, with their bolts, cross bars and rails."""
        site, (first, second, *_) = self.rails.site, self.joints
        length, inset = second - first - 2 * BUTT, self.lap + 2 * self.rails.reach
        bolts, bars = (*self.bolts, *(length - x for x in self.bolts)), bar_positions(inset, length - inset)
        beam, wall = self._beam(length, bolts, bars), self.channel.wall
        for n, (start, end) in enumerate(pairwise(self.joints)):
            for stretch, y in zip((self.upper, self.lower), self.levels, strict=True):
                at = complex(start + BUTT, y)
                for side, place in zip(SIDES, site.outer_faces(at), strict=True):
                    role = f"bay_{n + 1}/{stretch.name}/{side}"
                    site.layout.add(beam, place, role=f"{role}/beam")
                    for x in bolts:
                        put_bolt(
                            site.layout,
                            self.screw,
                            place.then(complex(x), wall, flipped=True),
                            wall + site.thickness,
                            f"{role}/#",
                        )
                site.cut_both(*(clearance_hole(self.screw, at + x) for x in bolts))
                site.pads += [Pad(at + x, at + x, self.screw.head_diameter) for x in bolts]
                name, left = ("bay", at.real) if n else ("head", min(stretch.left, at.real + self.lap))
                piece = replace(stretch, name=f"{name}_{stretch.name}", left=left, right=end - BUTT)
                self.rails.put(piece, [at.real + x for x in bars], y, role=f"bay_{n + 1}/{stretch.name}", web=wall)
        load = max(self.upper.weight, self.lower.weight) * length / 2
        site.girders.append(
            BendingMember(
                part=beam, span=length, load=load, modulus=self.channel.modulus, area=2 * self.channel.area, size="beam"
            )
        )

    def _beam(self, length: float, bolts: tuple[float, ...], bars: list[float]) -> Part:
        """One beam, with its web against the plates at z = 0."""
        half, wall, flange = self.channel.height / 2, self.channel.wall, self.channel.flange
        low, high, material = complex(0, -half), complex(length, half), self.rails.site.frame_material
        flanges = rectangle(low, complex(length, wall - half)), rectangle(complex(0, half - wall), high)
        walls = Distance(low, low + 1j * wall), Distance(1j * (half - wall), 1j * half)
        return Part(
            "beam",
            (Slab(rectangle(low, high), 0, wall), *(Slab(outline, wall, flange) for outline in flanges)),
            (
                *(clearance_hole(self.screw, complex(x)) for x in bolts),
                *(clearance_hole(self.rails.screw, complex(x)) for x in bars),
            ),
            material,
            dimensions=(Distance(low, high.conjugate()), Distance(high.conjugate(), high), *walls),
            section=StockSection(self.channel.designation(material), wall=wall, length=length),
        )
