"""The extension of a long conveyor frame: channel beams, bolted to the outer faces of plates that stand on feet."""

import cmath
import math
from dataclasses import dataclass, replace
from itertools import pairwise

from linkcad.geometry.components.channels import channel_part
from linkcad.geometry.components.holes import clearance_hole
from linkcad.geometry.part.part import Part
from linkcad.model.assembly import SIDES
from linkcad.model.runs import Stretch
from linkcad.mounting.drives.rails import BeamOfRails, Rails, bar_positions
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import BendingMember, Pad
from linkcad.solver.arrays import round_down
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

    def level(self, stretch: Stretch, x: float) -> float:
        """The y at this x of the centre line of the beams under a run, which is also that of their cross bars."""
        own = self.rails.level(stretch, x)
        if stretch is self.upper:
            return own
        highest = max(self.rails.level(stretch, end) for end in (self.left, self.right))
        return own - max(0.0, highest - (self.rails.level(self.upper) - self.channel.height - _BETWEEN_BEAMS))

    @property
    def inset(self) -> float:
        """The distance from a beam's end to its first cross bar, in mm."""
        return self.lap + 2 * self.rails.bars.reach

    def put(self) -> None:
        """Add the beams of every bay, with their bolts, cross bars and rails."""
        first, second, *_ = self.joints
        for n, (start, end) in enumerate(pairwise(self.joints)):
            for stretch in (self.upper, self.lower):
                self._put_bay(
                    stretch, n, start, end, round_down((second - first - 2 * BUTT) * math.hypot(1, stretch.slope))
                )

    def _put_bay(self, stretch: Stretch, number: int, start: float, end: float, length: float) -> None:
        site, wall, role = self.rails.site, self.channel.wall, f"bay_{number + 1}/{stretch.name}"
        bolts, bars = (
            (*self.bolts, *(length - x for x in self.bolts)),
            bar_positions(self.inset, length - self.inset, stretch),
        )
        beam = self._beam("sloping_beam" if stretch.slope else "beam", length, bolts, bars)
        at, turn = complex(start + BUTT, self.level(stretch, start + BUTT)), math.atan(stretch.slope)
        for side, place in zip(SIDES, site.outer_faces(at, turn), strict=True):
            site.layout.add(beam, place, role=f"{role}/{side}/beam")
            for x in bolts:
                head = place.then(complex(x), wall, flipped=True)
                put_bolt(site.layout, self.screw, head, wall + site.thickness, f"{role}/{side}/#")
        holes, centres = ([at + cmath.rect(x, turn) for x in each] for each in (bolts, bars))
        site.cut_both(*(clearance_hole(self.screw, hole) for hole in holes))
        site.pads += [Pad(hole, hole, self.screw.head_diameter) for hole in holes]
        name, left = ("bay", at.real) if number else ("head", min(stretch.left, at.real + self.lap))
        piece = replace(stretch.between(left, end - BUTT), name=f"{name}_{stretch.name}")
        self.rails.put(piece, centres, role=role, beam=BeamOfRails(part=beam, web=wall, first_bar=bars[0]))
        load, channel = max(self.upper.weight, self.lower.weight) * length / 2, self.channel
        if not number:
            site.girders.append(
                BendingMember(
                    part=beam, span=length, load=load, modulus=channel.modulus, area=2 * channel.area, size="beam"
                )
            )

    def _beam(self, name: str, length: float, bolts: tuple[float, ...], bars: list[float]) -> Part:
        holes = (
            *(clearance_hole(self.screw, complex(x)) for x in bolts),
            *(self.rails.bars.hole(complex(x)) for x in bars),
        )
        return channel_part(name, self.channel, length, holes, self.rails.site.frame_material)
