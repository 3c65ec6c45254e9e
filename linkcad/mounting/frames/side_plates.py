"""A pair of side plates: their outline with its legs, their lightening windows, and the feet that they stand on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from linkcad.geometry.components.channels import channel_part
from linkcad.geometry.components.holes import clearance_hole
from linkcad.geometry.components.plates import Box
from linkcad.geometry.components.windows import filleted, windows
from linkcad.geometry.part.dimensions import AS_CUT, Dimension, Distance, far_end, mirrored, shifted
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part, PartCategory, StockSection
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Outline, circle, rectangle
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import BendingMember, FrameBuilder, Pad, shape_of
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import Material
from linkcad.standards.sections import CHANNELS, Channel, EqualAngle

FOOT_SPACING = 1500.0  # greatest distance between feet, mm
RIB_TO_ROOT_OF_HEIGHT = 1.0  # mm per √mm of the plate's height
OFF_THE_FLOOR = 2.0  # a leg ends this far above its foot's sole
SIDE_LOAD = 0.1  # the share of the machine's weight that a push from the side may put on its posts
_LONGEST_LEG = 260.0  # of the plate itself, mm
_STUB, _STUB_EDGE = 130.0, 18.0  # the length of the plate's leg that carries a post, and from its end to a bolt, mm
BORED_TOGETHER = Message(
    "Clamp the two plates of a pair together. Bore the holes for spacers and shafts that they share through both at once."
)
_ROUND_PADS = 3.0  # plate left between a pad and a window, mm


@dataclass(frozen=True, kw_only=True)
class Footing:
    """The feet of the side plates: short lengths of angle section, bolted to the plates' legs."""

    angle: EqualAngle
    ground: float  # y of the soles
    may_have_posts: bool = False  # whether a long leg is a post of channel, on a stub of the plate

    @property
    def screw(self) -> Screw:
        return screw_near(self.angle.screw)

    @property
    def length(self) -> float:
        return round_up(3.4 * self.screw.head_diameter, 5)

    @property
    def holes(self) -> tuple[complex, complex]:
        """The centres of a foot's two bolt holes, in its own coordinates, where x is up from the sole."""
        up, aside = round(0.6 * self.angle.leg), round(self.length / 4)
        return complex(up, aside), complex(up, -aside)

    @property
    def post(self) -> Channel:
        return next((channel for channel in CHANNELS if channel.height >= self.length + 5), CHANNELS[-1])

    def has_posts(self, box: Box) -> bool:
        return self.may_have_posts and box.low.imag - self.ground > _LONGEST_LEG

    def leg_end(self, box: Box) -> float:
        """The y at which a plate's own legs end."""
        return box.low.imag - _STUB if self.has_posts(box) else self.ground + OFF_THE_FLOOR

    def leg_holes(self, box: Box) -> tuple[complex, complex]:
        """The centres of the two bolt holes in a plate's leg, in the coordinates of its foot."""
        if not self.has_posts(box):
            return self.holes
        lower, upper = (round(box.low.imag - self.ground - down) for down in (_STUB - _STUB_EDGE, 2 * _STUB_EDGE))
        return complex(lower), complex(upper)

    def places(self, box: Box) -> list[float]:
        """The x of each foot: one in the middle of a narrow plate, otherwise one at each end and more between as needed."""
        first, last = box.low.real + self.length / 2, box.high.real - self.length / 2
        if last - first < 4 * self.length:
            return [round((first + last) / 2)]
        inner = np.linspace(first, last, math.ceil((last - first) / FOOT_SPACING) + 1)[1:-1]
        return [first, *map(round, inner), last]

    def part(self, material: Material) -> Part:
        """One foot, with its back on the side plate at z = 0. The hole in its sole is for the user's anchor bolt."""
        leg, wall, half, hole = self.angle.leg, self.angle.wall, 0.5j * self.length, self.screw.clearance_hole
        middle, through = self.holes[0].real, rectangle(complex(-1, -hole / 2), complex(wall + 1, hole / 2))
        return Part(
            "foot",
            (Slab(rectangle(-half, leg + half), 0, wall), Slab(rectangle(-half, wall + half), wall, leg)),
            (
                *(replace(clearance_hole(self.screw, at), free=True) for at in self.holes),
                Cut(through, middle - hole / 2, middle + hole / 2, radial=True, anchor=True),
            ),
            material,
            dimensions=(Distance(-half, leg - half), Distance(leg - half, leg + half), Distance(half, wall + half)),
            section=StockSection(self.angle.designation(material), wall=wall, length=self.length),
        )


def rib_width(box: Box) -> float:
    """The width of a side plate's rim and ribs, in mm, which grows with the square root of its height."""
    return round_up(RIB_TO_ROOT_OF_HEIGHT * math.sqrt((box.high - box.low).imag), 2)


@memoised(32)
def _shape(box: Box, pads: tuple[Pad, ...], footing: Footing) -> tuple[Outline, tuple[Outline, ...]]:
    """A side plate's outline with its legs, and the outlines of its windows."""
    bottom, sole, half = box.low.imag, footing.leg_end(box), footing.length / 2
    legs = [
        corner
        for x in footing.places(box)
        for corner in (
            complex(x - half, bottom),
            complex(x - half, sole),
            complex(x + half, sole),
            complex(x + half, bottom),
        )
    ]
    corners = [
        corner for corner in (box.low, *legs, *box.corners[1:]) if not (corner in legs and corner in box.corners)
    ]
    rib = rib_width(box)
    return filleted(corners, rib / 3, hollow=True), tuple(windows(box, shape_of(pads, _ROUND_PADS), rib))


def _shifted(cut: Cut, by: complex) -> Cut:
    """The cut moved. A hole loses the rounding errors of its old place, so that plates along a run come out equal."""
    if cut.outline.is_circle:
        centre = cut.centre + by
        return replace(
            cut, outline=circle(round(cut.diameter, 9), complex(round(centre.real, 9), round(centre.imag, 9)))
        )
    return replace(cut, outline=cut.outline.moved(by))


def put_side_plates(
    site: FrameBuilder,
    names: tuple[str, str],
    box: Box,
    footing: Footing,
    *,
    role: str,
    post: str,
    origin: complex = 0j,
    dimensions: tuple[Sequence[Dimension], Sequence[Dimension]] = ((), ()),
) -> Part:
    """Add a pair of side plates with their feet and all cuts and pads within the box's x range. Return the rear one.

    Their dimensions are measured from `origin`, and those that end outside the box are left out.
    The front plate is assembled inner face down, so it is modelled as the
    mirror image, unless both plates have the same name. The roles of plates and feet lie under `role`.
    Any posts under them have the name `post`.
    """

    def within(point: complex) -> bool:
        return box.low.real <= point.real <= box.high.real

    own, stand = Box(box.low - origin, box.high - origin), replace(footing, ground=footing.ground - origin.imag)
    pads = tuple(Pad(pad.start - origin, pad.end - origin, pad.radius) for pad in site.pads if within(pad.start))
    outline, openings = _shape(own, pads, stand)
    feet = [Place(at=complex(x, stand.ground), turn=math.pi / 2) for x in stand.places(own)]
    bolts = [clearance_hole(stand.screw, foot.at + 1j * hole) for foot in feet for hole in stand.leg_holes(own)]
    left, right = complex(own.low.real, own.high.imag - rib_width(own)), own.high - 1j * rib_width(own)
    top, sole = own.high - rib_width(own), complex(feet[-1].at.real, stand.leg_end(own))
    sizes = Distance(left, right, 1), Distance(sole, top, 1j), Distance(left, 0j, 1), Distance(0j, top, 1j)

    def plate(name: str, cuts: list[Cut], more: Sequence[Dimension]) -> Part:
        holes = [_shifted(cut, -origin) for cut in cuts if within(cut.outline.vertices[0])]
        return Part(
            name,
            (Slab(outline, 0, site.thickness),),
            (*holes, *bolts, *map(Cut, openings)),
            site.frame_material,
            plate=True,
            dimensions=(
                *sizes,
                *filter(_has_extent, (shifted(size, -origin) for size in more if within(far_end(size)))),
            ),
            notes=(BORED_TOGETHER, *(note for at, note in site.frame_notes if within(at))),
            as_cut=AS_CUT,
            sort=PartCategory.SIDE_FRAME,
        )

    rear = plate(names[0], site.base_cuts, dimensions[0])
    site.layout.add(rear, Place(at=origin, z=site.floor - site.thickness), role=f"{role}/rear/plate")
    if names[0] == names[1]:
        site.layout.add(rear, Place(at=origin, z=site.ceiling), role=f"{role}/front/plate")
    else:
        front = _mirrored(plate(names[1], site.cover_cuts, dimensions[1]))
        site.layout.add(
            front, Place(at=origin, z=site.ceiling + site.thickness, flipped=True), role=f"{role}/front/plate"
        )
    for number, foot in enumerate(feet):
        # The last foot keeps its role when a longer plate gets more of them.
        station = "left" if not number else "right" if foot is feet[-1] else f"middle_{number}"
        own_role = f"{role}/{{}}_{station}_foot"
        if footing.has_posts(box):
            _put_posts(site, footing, foot.at + origin, stand.leg_holes(own), name=post, role=own_role)
        else:
            put_angle_feet(site, footing, foot.at + origin, own_role)
    return rear


def _has_extent(size: Dimension) -> bool:
    """Whether a dimension measures anything. A slot on the datum's own line needs no distance from it."""
    return not (
        isinstance(size, Distance) and size.direction and abs(((size.end - size.start) / size.direction).real) < 1e-6
    )


def _mirrored(part: Part) -> Part:
    return replace(
        part,
        slabs=tuple(replace(slab, outline=slab.outline.mirrored()) for slab in part.slabs),
        cuts=tuple(replace(cut, outline=cut.outline.mirrored()) for cut in part.cuts),
        dimensions=tuple(map(mirrored, part.dimensions)),
    )


def _put_foot(site: FrameBuilder, footing: Footing, place: Place, *, on: float, role: str) -> None:
    """Bolt a foot to the face at `place`, of a part of the thickness `on`."""
    wall = footing.angle.wall
    site.layout.add(footing.part(site.frame_material), place, role=role)
    for hole in footing.holes:
        put_bolt(site.layout, footing.screw, place.then(hole, wall, flipped=True), wall + on, f"{role}/#")


def put_angle_feet(site: FrameBuilder, footing: Footing, at: complex, role: str) -> None:
    """Bolt one foot to the outer face of each side plate. The side takes the place of `{}` in the `role`."""
    for side, place in zip(SIDES, site.outer_faces(at, math.pi / 2), strict=True):
        _put_foot(site, footing, place, on=site.thickness, role=role.format(side))


def _put_posts(
    site: FrameBuilder, footing: Footing, at: complex, holes: tuple[complex, complex], *, name: str, role: str
) -> None:
    """Bolt a post to the outer face of each side plate, at these `holes`, with a foot that points under the machine."""
    channel, screw, length = footing.post, footing.screw, holes[1].real + _STUB_EDGE - OFF_THE_FLOOR
    cuts = tuple(replace(clearance_hole(screw, hole - OFF_THE_FLOOR), free=True) for hole in (*footing.holes, *holes))
    post = channel_part(name, channel, length, cuts, site.frame_material)
    for side, place in zip(SIDES, site.outer_faces(at, math.pi / 2), strict=True):
        own = role.format(side)
        site.layout.add(post, place.then(complex(OFF_THE_FLOOR)), role=f"{own}/post")
        for hole in holes:
            head = place.then(hole, channel.wall, flipped=True)
            put_bolt(site.layout, screw, head, channel.wall + site.thickness, f"{own}/post/#")
        _put_foot(site, footing, place.then(flipped=True), on=channel.wall, role=own)
    # Each of at least two posts on a side is a cantilever, whose moment is that of a beam eight times as long.
    span = 8 * SIDE_LOAD * length / 2
    site.girders.append(
        BendingMember(part=post, span=span, load=0.0, modulus=channel.weak_modulus, size="", bears_all=True)
    )
