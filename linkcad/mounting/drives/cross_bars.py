"""The cross bars that carry a chain's rails: turned ones that are screwed to the frames, or bright bar with collars."""

import math
from dataclasses import dataclass

from linkcad.geometry.components.bought import cap_screw, plain_washer
from linkcad.geometry.components.holes import clearance_hole
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES
from linkcad.model.design_variables import Picker, preferred
from linkcad.model.joints import Rail
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.mounting.frames.bolts import TIE_LENGTH
from linkcad.mounting.frames.frame_builder import FRONT_FRAME, BendingMember, FrameBuilder
from linkcad.mounting.shafts.bars import bar_hole, put_bar, put_collars
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.solver.arrays import round_up
from linkcad.standards.collars import COLLARS
from linkcad.standards.fasteners import RINGS, Screw, screw_near

BAR_SIZES = (10, 12, 15, 20, 25, 30)
BAR_TO_ROOT_OF_WIDTH = 0.65  # usual bar diameter, in mm per √mm of width between the frames
PLAIN_BAR_TO_ROOT_OF_WIDTH = 0.58  # the same for bright steel bar, which has no grooves and no tapped ends
_FLOAT = 0.4  # axial play on each side of a rail, since each of its bars has its own errors, mm
_PASSING = 1.5  # clearance around a bar's retaining rings or collars, mm
_LEVEL = 0.3  # how closely a rail is set to its line, mm


@dataclass(frozen=True, kw_only=True)
class CrossBars:
    """A builder for the cross bars of one joint."""

    site: FrameBuilder
    joint: Rail
    diameter: float

    @classmethod
    def of(cls, site: FrameBuilder, joint: Rail, picker: Picker) -> "CrossBars":
        ratio = PLAIN_BAR_TO_ROOT_OF_WIDTH if joint.plain_bars else BAR_TO_ROOT_OF_WIDTH
        usual = preferred(ratio * math.sqrt(site.ceiling - site.floor), BAR_SIZES)
        return cls(
            site=site, joint=joint, diameter=picker.size("guide_bar", usual=usual, ladder=BAR_SIZES, least=usual)
        )

    @property
    def screw(self) -> Screw:
        return screw_near(0.5 * self.diameter)

    @property
    def reach(self) -> float:
        """The radius that a cross bar needs around its axis, with its retaining rings or collars and a clearance."""
        holder = COLLARS[self.diameter] if self.joint.plain_bars else RINGS[self.diameter]
        return holder.diameter / 2 + _PASSING

    def hole(self, centre: complex) -> Cut:
        """The hole for a bar in a side frame or a beam."""
        if self.joint.plain_bars:
            return bar_hole(self.diameter, centre)
        return clearance_hole(self.screw, centre)

    def put(
        self,
        centres: list[complex],
        levels: tuple[float, float],
        width: float,
        *,
        load: float,
        web: float | None,
        role: str,
    ) -> Part | None:
        """Add the bars for two rails of this `width` at these `levels`. Return the bar, if it is clamped between the frames.

        They end on the side plates or, if a `web` thickness is given, on the beams outside them.
        """
        site, name = self.site, self.joint.called("guide_bar" if web is None else "beam_bar")
        outside, wall = (0.0, site.thickness) if web is None else (site.thickness, web)
        faces, places = (site.floor - outside, site.ceiling + outside), [Place(at=at) for at in centres]
        put = self._put_plain if self.joint.plain_bars else self._put_turned
        bar, loose = put(name, places, faces, wall, levels, width, f"{role}/bar_#")
        # Two equal loads, each at a distance a from an end, give the same moment as their sum spread over a span of 4 a.
        span = 4 * max(levels[0] - faces[0], faces[1] - levels[1])
        core = self.diameter if self.joint.plain_bars else RINGS[self.diameter].groove_diameter
        site.girders.append(
            BendingMember(part=bar, span=span, load=load, modulus=math.pi * core**3 / 32, size="guide_bar")
        )
        text = Message(
            "With both frames on, set the rails to the line of the sprockets within {}. Then tighten their bars.",
            millimetres(_LEVEL),
        )
        # Collars set a rail sideways, for which the shafts must be set first.
        after = (EVERYTHING,) if self.joint.plain_bars else (FRONT_FRAME, f"{role}/bar_*")
        site.operations.append(
            Operation(work=Work.SET, text=text, on=f"{role}/*/rail", after=after, tightens=(f"{role}/bar_*{loose}",))
        )
        return None if self.joint.plain_bars or web is not None else bar

    def _put_plain(
        self,
        name: str,
        places: list[Place],
        faces: tuple[float, float],
        wall: float,
        levels: tuple[float, float],
        width: float,
        role: str,
    ) -> tuple[Part, str]:
        """Add bright bars with their collars. Return the bar, and how the roles of the parts to tighten end."""
        for place in places:
            bar = put_bar(self.site.layout, name, self.diameter, place, faces=faces, wall=wall, role=role)
            for side, level in zip(SIDES, levels, strict=True):
                beside = level - width / 2 - _FLOAT, level + width / 2 + _FLOAT
                put_collars(self.site.layout, self.diameter, place, beside, role=f"{role}/{side}_rail/{{}}")
        return bar, "_collar"

    def _put_turned(
        self,
        name: str,
        places: list[Place],
        faces: tuple[float, float],
        wall: float,
        levels: tuple[float, float],
        width: float,
        role: str,
    ) -> tuple[Part, str]:
        """Add turned bars with their rings and screws. Return the bar, and how the roles of the parts to tighten end."""
        site, screw, diameter = self.site, self.screw, self.diameter
        (rear, front), (near, far), washer = faces, levels, plain_washer(screw.washer)
        grip = washer.top + wall
        bolt = cap_screw(screw, grip + 2.2 * screw.diameter, grip + screw.diameter)
        depth, half = round_up(bolt.top - grip + 2), width / 2 + _FLOAT
        steps = ShaftBuilder(rear).tap_bottom(screw, depth).ring_under(diameter, near - half, holds="rear_outer")
        steps.step(diameter, near + half, "h8")
        steps.ring_over(diameter, far - half - RINGS[diameter].groove_width, holds="rear_inner")
        steps.ring_under(diameter, far - half, holds="front_inner")
        steps.step(diameter, far + half, "h8").ring_over(diameter, front, holds="front_outer").tap_top(screw, depth)
        bar = steps.exact(rear, front, TIE_LENGTH).put(site.layout, name, site.frame_material, *places, role=role)
        for place in places:
            ends = place.then(z=rear - wall), place.then(z=front + wall, flipped=True)
            for side, face in zip(SIDES, ends, strict=True):
                site.layout.add(washer, face.then(z=-washer.top), role=f"{role}/{side}/washer")
                site.layout.add(bolt, face.then(z=-washer.top), role=f"{role}/{side}/screw")
        return bar, "/screw"
