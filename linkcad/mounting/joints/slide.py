"""The mounting of prismatic joints: a slider in a channel or a guide, and a chain on its rails."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from linkcad.geometry.components.bought import cap_screw, dowel
from linkcad.geometry.components.guides import guide_half_width, guide_screw
from linkcad.geometry.components.holes import clearance_hole, dowel_hole, free_hole, tapped_hole
from linkcad.geometry.components.plates import Box, rectangular_plate
from linkcad.geometry.part.dimensions import Distance
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle, rectangle
from linkcad.model.assembly import GOODS_ROOM, AssemblyBuilder
from linkcad.model.joints import Rail, Slide, Spring
from linkcad.model.module import Module
from linkcad.model.pairs import Pair, PairType, lower_pair
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.slides import GUIDE_FLOOR, HEAD_PLAY, Guide, guide_for
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage, parts_at
from linkcad.solver.arrays import round_down
from linkcad.standards.materials import BRONZE, Material

_OIL_HOLE = 3.0


class SlideMounting(JointMounting[Slide]):
    """A slider in the channel of a working part, or a bar in a guide on the base."""

    def stage(self) -> Stage:
        return Stage.GUIDES

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """A channel and its retaining strips are working parts."""

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """A channel and its retaining strips are working parts."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        if len(parts := parts_at(module, self.joint)) == 2:
            yield parts[0], parts[1]

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        if not self.joint.guided:
            return FrameNeeds()
        return FrameNeeds(floor_below=module.locate(self.joint.slider).bottom - GUIDE_FLOOR)

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        if self.joint.guided:
            guide = hardware.guides[self.joint.name] = guide_for(site.module, self.joint)
            _put_guide(site, guide)

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield lower_pair(module, self.joint, PairType.PRISMATIC)

    def notes(self, module: Module) -> Iterable[Note]:
        return ()


class RailMounting(JointMounting[Rail]):
    """The rails under a chain's rollers, which are part of the side frames."""

    def stage(self) -> Stage:
        return Stage.GUIDES

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """Keep the goods' room free. Without a frame there are no rails."""
        goods, run = self.joint.goods, next(stretch for stretch in self.joint.stretches if stretch.working)
        if goods.high > goods.low:
            outline = rectangle(complex(run.left, goods.low), complex(run.right, goods.high))
            layout.keep_free(Part(GOODS_ROOM, (Slab(outline, *goods.levels),)), Place())

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Without a frame there are no rails."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds(highest=self.joint.foremost)

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """The side frames add the rails, since the bars under the rails also join the two frames."""

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield lower_pair(module, self.joint, PairType.PRISMATIC)

    def notes(self, module: Module) -> Iterable[Note]:
        return ()


def _put_guide(site: FrameBuilder, guide: Guide) -> None:
    """Add the guide, located on the base by two dowels, and its cover, which has an oil hole over the bar."""
    screw, half, place = guide_screw(guide.width), guide_half_width(guide.width), guide.start.then(z=site.floor)
    side = (half + guide.width / 2) / 2
    inset, top = half - side, round(guide.top + HEAD_PLAY - site.floor, 6)
    centres = [complex(x, y) for x in (inset, guide.length - inset) for y in (-side, side)]
    pins = [complex(guide.length / 2, y) for y in (-side, side)]
    box, edge = Box(-1j * half, guide.length + 1j * half), complex(guide.length, guide.width / 2)
    channel = Cut(rectangle(-1 - 0.5j * guide.width, edge + 1), round(guide.bottom - site.floor, 6), finish=1.6)
    cuts = [channel, *_screw_down(site, guide, centres), *(dowel_hole(screw.diameter, at) for at in pins)]
    name, width = guide.joint.called("guide"), Distance(edge.conjugate(), edge, fit="H8")
    site.layout.add(rectangular_plate(name, box, 2, top, cuts, BRONZE, width), place)

    pin = dowel(screw.diameter, 2 * min(2 * screw.diameter, top - 1.5, site.thickness - 1.5))
    site.layout.add(pin, *(place.then(at, -pin.top / 2) for at in pins), role=f"{name}/#/dowel")
    site.base_cuts += [dowel_hole(screw.diameter, complex(place.points(at))) for at in pins]

    holes = [
        *(clearance_hole(screw, at) for at in centres),
        Cut(circle(_OIL_HOLE, complex(round(0.7 * guide.length))), name="oil hole"),
    ]
    anchors = (spring for spring in site.module.each(Spring) if guide.anchors(spring))
    holes += [free_hole(spring.post, guide.local(spring.anchor.at)) for spring in anchors]
    site.layout.add(
        rectangular_plate(f"{name}_cover", box, 2, guide.cover, holes, site.frame_material), place.then(z=top)
    )
    site.footprint.append((place.points(np.array(box.corners)), 0))
    bar = site.module.locate(guide.joint.slider).piece
    assert bar
    site.layout.contact(bar.part.name, name)


def _screw_down(site: FrameBuilder, guide: Guide, centres: list[complex]) -> list[Cut]:
    """Add the guide's screws, and return the holes that they need in the guide.

    The screws pass through cover and guide into the base. If no stock screw is that long, they enter the guide from
    both sides.
    """
    screw, place = guide_screw(guide.width), guide.start.then(z=site.floor)
    top, heads = round(guide.top + HEAD_PLAY - site.floor, 6), round(guide.cover_top - site.floor, 6)
    role = f"{guide.joint.called('guide')}/#"
    on_base = [complex(place.points(at)) for at in centres]
    if through := [length for length in screw.lengths if length >= heads + 1.2 * screw.diameter]:
        site.layout.add(
            cap_screw(screw, through[0]), *(place.then(at, heads, flipped=True) for at in centres), role=f"{role}/screw"
        )
        site.base_cuts += [tapped_hole(screw, at) for at in on_base]
        return [clearance_hole(screw, at) for at in centres]
    depth = round_down(min(3 * screw.diameter, top / 2 - 1))
    upper, lower = (
        cap_screw(screw, plate + depth - 1, plate + screw.diameter) for plate in (guide.cover, site.thickness)
    )
    site.layout.add(upper, *(place.then(at, heads, flipped=True) for at in centres), role=f"{role}/screw")
    site.layout.add(lower, *(place.then(at, -site.thickness) for at in centres), role=f"{role}/lower/screw")
    site.base_cuts += [clearance_hole(screw, at) for at in on_base]
    holes = [tapped_hole(screw, at) for at in centres]
    return [
        *(replace(hole, top=depth) for hole in holes),
        *(replace(hole, bottom=round(top - depth, 6)) for hole in holes),
    ]
