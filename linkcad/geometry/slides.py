"""A straight guide for a bar, and the spring that keeps a follower on its cam."""

from dataclasses import dataclass

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import cap_screw
from linkcad.geometry.frames import Box, frame_plate
from linkcad.geometry.outline import circle, rectangle
from linkcad.geometry.part import Cut, Distance, Part, Slab
from linkcad.geometry.shafts import Turning
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import BRONZE, Material, stock_size


@dataclass(frozen=True)
class Guide:
    """A bronze channel with a cover, for a bar of `width` between two heights above the base."""

    length: float
    width: float
    bottom: float
    top: float

    @property
    def screw(self) -> Screw:
        return screw_near(max(4, 0.25 * self.width))

    @property
    def half_width(self) -> float:
        return self.width / 2 + round_up(self.screw.head_diameter + 3)

    @property
    def cover(self) -> float:
        return stock_size(self.screw.diameter)


def put_guide(
    layout: Layout, guide: Guide, place: Place, base_thickness: float, material: Material, *cover_cuts: Cut
) -> list[Cut]:
    """The channel runs from the place's origin along +x. Returns the tapped holes for the base."""
    screw, side = guide.screw, (guide.half_width + guide.width / 2) / 2
    inset, top = guide.half_width - side, guide.top + 0.1
    centres = [complex(x, y) for x in (inset, guide.length - inset) for y in (-side, side)]
    holes = [Cut(circle(screw.clearance_hole, centre)) for centre in centres]
    box = Box(-1j * guide.half_width, guide.length + 1j * guide.half_width)
    edge = complex(guide.length, guide.width / 2)
    channel = Cut(rectangle(-1 - 0.5j * guide.width, edge + 1), guide.bottom, finish=1.6)
    width = Distance(edge.conjugate(), edge, fit="H8")
    layout.add(frame_plate("guide", box, 2, top, [channel, *holes], BRONZE, width), place)
    layout.add(frame_plate("guide_cover", box, 2, guide.cover, [*holes, *cover_cuts], material), place.then(z=top))
    bolt = cap_screw(screw, top + guide.cover + base_thickness + 4)
    layout.add(bolt, *(place.then(centre, top + guide.cover, flipped=True) for centre in centres))
    return [Cut(circle(screw.diameter, complex(place.points(centre))), thread=screw.thread) for centre in centres]


def put_post(
    layout: Layout, name: str, diameter: float, material: Material, place: Place, seat: float, hook: float
) -> None:
    """A pin pressed `seat` deep into a face, with a neck for a spring's hook at the height `hook` above that face."""
    steps = Turning(-seat).step(diameter, 0, "p6").step(diameter + 2, hook - diameter / 4)
    steps.step(diameter - 1, hook + diameter / 4).step(diameter + 2, hook + diameter / 4 + 2).put(
        layout, name, material, place
    )


def extension_spring(diameter: float, post: float, shortest: float, longest: float) -> Part:
    """The coils, closed, along +x from a hook at the origin. The lengths are between the posts."""
    coils = rectangle(complex(post + 1, -diameter / 2), complex(shortest - post - 1, diameter / 2))
    designation = f"Extension spring Ø{diameter:g}, {shortest:.0f}...{longest:.0f} mm"
    return Part("spring", (Slab(coils, -diameter / 2, diameter / 2, rod=True),), designation=designation, solidity=0.25)
