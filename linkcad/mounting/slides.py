"""The guide of a bar that slides on the base, and the spring that keeps a follower on its cam."""

import cmath
from dataclasses import dataclass

import numpy as np

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import cap_screw
from linkcad.geometry.dimensions import Distance
from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.guides import guide_half_width, guide_screw
from linkcad.geometry.holes import fitted_hole
from linkcad.geometry.joints import Shaft, Slide, Spring
from linkcad.geometry.module import Module
from linkcad.geometry.outline import circle, rectangle
from linkcad.geometry.part import Part
from linkcad.geometry.plates import Box, rectangular_plate
from linkcad.mounting.site import Site
from linkcad.mounting.turning import Turning
from linkcad.solver.motion import FRAME
from linkcad.standards.materials import BRONZE, Material, stock_size

GUIDE_FLOOR = 3.0  # the least bronze under a bar
_HEAD_PLAY = 0.1  # between the bar and the guide's cover


@dataclass(frozen=True, kw_only=True)
class Guide:
    """A bronze channel with a cover. It runs from `start` along +x, for a bar of `width` between two heights."""

    joint: Slide
    start: Place
    length: float
    width: float
    bottom: float
    top: float

    @property
    def cover(self) -> float:
        return stock_size(guide_screw(self.width).diameter)

    @property
    def cover_top(self) -> float:
        return self.top + _HEAD_PLAY + self.cover

    def local(self, point: complex) -> complex:
        turned = (point - self.start.at) * cmath.exp(-1j * self.start.turn)
        return complex(round(turned.real, 6), round(turned.imag, 6))

    def covers(self, point: complex) -> bool:
        local = self.local(point)
        return 0 < local.real < self.length and abs(local.imag) < self.width / 2


def guide_for(module: Module, joint: Slide) -> Guide:
    """It takes the stretch of the frame that the guided part of the bar never leaves."""
    assert joint.guided
    bar = module.locate(joint.slider)
    turn = float(module.poses[bar.body][1][0])
    first, last = (module.course(bar.body, complex(x)) * cmath.exp(-1j * turn) for x in joint.guided)
    start = complex(round(first.real.max(), 3), first.imag[0])
    return Guide(
        joint=joint,
        start=Place(at=start * cmath.exp(1j * turn), turn=turn),
        length=round(last.real.min() - start.real),
        width=bar.size,
        bottom=bar.bottom,
        top=bar.top,
    )


def put_guide(site: Site, guide: Guide) -> None:
    """The anchor of a spring that stands over it gets a hole in its cover."""
    screw, half, place = guide_screw(guide.width), guide_half_width(guide.width), guide.start.then(z=site.floor)
    side = (half + guide.width / 2) / 2
    inset, top = half - side, round(guide.top + _HEAD_PLAY - site.floor, 6)
    centres = [complex(x, y) for x in (inset, guide.length - inset) for y in (-side, side)]
    holes = [Cut(circle(screw.clearance_hole, centre)) for centre in centres]
    box, edge = Box(-1j * half, guide.length + 1j * half), complex(guide.length, guide.width / 2)
    channel = Cut(rectangle(-1 - 0.5j * guide.width, edge + 1), round(guide.bottom - site.floor, 6), finish=1.6)
    width = Distance(edge.conjugate(), edge, fit="H8")
    anchors = [
        fitted_hole(spring.post, guide.local(spring.anchor.at))
        for spring in site.module.each(Spring)
        if guide.covers(spring.anchor.at)
    ]
    name = guide.joint.called("guide")
    site.layout.add(rectangular_plate(name, box, 2, top, [channel, *holes], BRONZE, width), place)
    cover = rectangular_plate(f"{name}_cover", box, 2, guide.cover, [*holes, *anchors], site.frame_material)
    site.layout.add(cover, place.then(z=top))
    bolt = cap_screw(screw, top + guide.cover + site.thickness + 4)
    site.layout.add(bolt, *(place.then(centre, top + guide.cover, flipped=True) for centre in centres))
    site.base_cuts += [Cut(circle(screw.diameter, complex(place.points(at))), thread=screw.thread) for at in centres]
    site.footprint.append((place.points(np.array(box.corners)), 0))
    bar = site.module.locate(guide.joint.slider).piece
    assert bar
    site.layout.contact(bar.part.name, name)


def put_post(
    layout: Layout, name: str, place: Place, *, diameter: float, depth: float, hook: float, material: Material
) -> None:
    """A pin pressed `depth` deep into a face, with a neck for a spring's hook at the height `hook` above that face."""
    steps = Turning(-round(depth, 6)).step(diameter, 0, "p6").step(diameter + 2, hook - diameter / 4)
    steps.step(diameter - 1, hook + diameter / 4).step(diameter + 2, hook + diameter / 4 + 2)
    steps.put(layout, name, material, place)


def extension_spring(module: Module, joint: Spring) -> Part:
    """The coils, closed, along +x from a hook at the origin. The lengths are between the posts."""
    hook, diameter = module.locate(joint.hook), 2 * joint.post
    lengths = np.abs(module.course(hook.body, hook.centre) - joint.anchor.at)
    shortest, longest = round(float(lengths.min()), 6), float(lengths.max())
    coils = rectangle(complex(joint.post + 1, -diameter / 2), complex(shortest - joint.post - 1, diameter / 2))
    return Part(
        joint.name,
        (Slab(coils, -diameter / 2, diameter / 2, rod=True),),
        designation=f"Extension spring Ø{diameter:g}, {shortest:.0f}...{longest:.0f} mm",
        solidity=0.25,
    )


def put_spring(site: Site, joint: Spring, guides: list[Guide]) -> float:
    """From a post on the working part to one on a guide's cover or on the base. Returns the spring's height."""
    module, hook, anchor = site.module, site.module.locate(joint.hook), joint.anchor.at
    guide = next((guide for guide in guides if guide.covers(anchor)), None)
    face, depth = (guide.cover_top, guide.cover - 0.5) if guide else (site.floor, site.thickness)
    hubs = [(module.locate(hub), shaft.seat) for shaft in module.each(Shaft) for hub in shaft.hubs]
    shaft_ends = [hub.top + seat.end_length for hub, seat in hubs if hub.body == hook.body]
    level = max(face, hook.top, *shaft_ends) + joint.post + 2
    for name, place, pressed in (
        ("spring_anchor", Place(FRAME, anchor, face), depth),
        ("spring_post", Place(hook.body, hook.centre, hook.top), hook.length),
    ):
        put_post(
            site.layout,
            joint.called(name),
            place,
            diameter=joint.post,
            depth=pressed,
            hook=level - place.z,
            material=site.material,
        )
    if not guide:
        site.base_cuts.append(fitted_hole(joint.post, anchor))
        site.footprint.append((anchor, joint.post))
    site.layout.add(extension_spring(module, joint), Place(joint.name, z=level))
    return level
