"""The bought parts that go with a conveyor's chain: attachments, idler sprockets and polyethylene guides."""

import math
from collections.abc import Sequence
from dataclasses import replace

from linkcad.geometry.components.sprockets import teeth_outline
from linkcad.geometry.part.dimensions import Dimension, Distance, Length
from linkcad.geometry.part.features import Cut, Face, SideRelief, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.supplied import Supplied
from linkcad.geometry.planar.outline import circle, rectangle, slot
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.sprocket_teeth import Teeth
from linkcad.standards.chain_parts import POLYETHYLENE, Attachment, ChainGuide, Idler
from linkcad.standards.chains import Chain
from linkcad.standards.designations import BoughtKind, Designation, size_of

IDLER_CLEARANCE = 0.3  # the most by which an idler's bore exceeds a bright bar, mm
_INNER_RING = 1.5  # the outside diameter of an idler's inner ring, in bores


@memoised(8)
def attachment_part(chain: Chain, tab: Attachment) -> Part:
    """The bent tab of an attachment link. Its link lies along x, and the chain's centre plane is z = 0."""
    half, root, under = tab.width / 2, chain.plates_width / 2, tab.platform - tab.plate
    bend = round(root - tab.plate, 6)
    holes = (side * tab.hole_pitch / 2 for side in (-1, 1))
    phrase = Message("A2 for {}, supplied as a part of the chain", chain.name)
    return Part(
        "attachment",
        (
            Slab(rectangle(complex(-half, chain.plate_height / 2), complex(half, tab.platform)), bend, root),
            Slab(rectangle(complex(-half, under), complex(half, tab.platform)), root, tab.overall / 2),
        ),
        tuple(hole_along_y(x, under - 1, tab.platform + 1, tab.hole, tab.span / 2) for x in holes),
        designation=Designation(
            f"Chain attachment {phrase}", kind=BoughtKind.CHAIN_ATTACHMENT, sizes=(chain.pitch,), phrase=phrase
        ),
        sort=PartCategory.FLEXIBLE,
    )


def hole_along_y(x: float, start: float, end: float, diameter: float, level: float) -> Cut:
    """A hole that is drilled from y = `start` to `end`, at this x and the height `level`."""
    half = diameter / 2
    outline = rectangle(complex(start, -x - half), complex(end, -x + half))
    return Cut(outline, round(level - half, 6), round(level + half, 6), radial=True, turn=math.pi / 2)


@memoised(8)
def idler_part(name: str, teeth: Teeth, idler: Idler) -> Part:
    """An idler sprocket with its bearing. Its teeth start at z = 0, and its inner ring stands out on both sides."""
    beyond, ring = round((idler.length - teeth.width) / 2, 6), circle(_INNER_RING * idler.bore)
    relief = SideRelief(teeth.count, teeth.tip_diameter / 2, teeth.side_radius, teeth.side_relief)
    top = round(teeth.width + beyond, 6)
    phrase = Message(
        "{}-1, {} teeth, on a sealed ball bearing, bore {}", teeth.chain.name, teeth.count, size_of(idler.bore)
    )
    return Part(
        name,
        (
            Slab(ring, -beyond, 0),
            Slab(teeth_outline(teeth), 0, teeth.width, relief=relief),
            Slab(ring, teeth.width, top),
        ),
        (Cut(circle(idler.bore), fit="H11", name="bore"),),
        designation=Designation(
            f"Idler sprocket {phrase}", kind=BoughtKind.IDLER, sizes=(teeth.chain.pitch, teeth.count), phrase=phrase
        ),
        faces=(Face("teeth", 0, teeth.width),),
        lengths=(Length(-beyond, top, (0, -0.12)),),
    )


def slots_along_x(
    centres: Sequence[float], travels: Sequence[float], width: float
) -> tuple[list[Cut], list[Dimension]]:
    """Slots on the x axis, each of which lets a pin of this `width` move by its travel either way, and their dimensions."""
    cuts, sizes = [], list[Dimension]()
    for centre, travel in zip(centres, travels, strict=True):
        start, end = complex(round(centre - travel, 6)), complex(round(centre + travel, 6))
        cuts.append(Cut(slot(start, end, width)))
        sizes += [Distance(0j, start, 1), Distance(start, end)]
    return cuts, [*sizes, Distance(end - 0.5j * width, end + 0.5j * width, count=len(cuts))]


def guide_part(
    name: str,
    guide: ChainGuide,
    *,
    ends: tuple[float, float],
    top: float,
    cuts: Sequence[Cut],
    sizes: Sequence[Dimension],
) -> Part:
    """A length of guide between two x, with the face of its rib at y = `top` and the workshop's `cuts` through its side."""
    low, side = complex(ends[0], top - guide.height), round((guide.width - guide.rib_width) / 2, 6)
    body, rib = rectangle(low, complex(ends[1], top - guide.rib_height)), rectangle(low, complex(ends[1], top))
    beyond_rib = round(side + guide.rib_width, 6)
    slabs = Slab(body, 0, side), Slab(rib, side, beyond_rib), Slab(body, beyond_rib, guide.width)
    length = round(ends[1] - ends[0], 1)
    phrase = Message(
        "type T for {}, {}, PE-UHMW, cut to {}", guide.chain, size_of(guide.width, guide.height), size_of(length)
    )
    part = Part(
        name,
        slabs,
        tuple(cuts),
        POLYETHYLENE,
        designation=Designation(f"Chain guide {phrase}", kind=BoughtKind.CHAIN_GUIDE, sizes=(length,), phrase=phrase),
        supplied=Supplied(slabs),
    )
    return replace(part, dimensions=(Distance(low, 0j, 1), Distance(0j, complex(0, top), 1j, 0.1), *sizes))
