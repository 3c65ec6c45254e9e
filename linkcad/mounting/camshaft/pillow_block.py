"""The pillow block that carries a camshaft's front end beyond its pulleys, and stands on the user's frame."""

import math
from dataclasses import replace

from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Pen, circle, rectangle
from linkcad.messages.text import Message
from linkcad.model.operations import EVERYTHING, Operation, Work
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.standards.designations import BoughtKind, Designation, size_of
from linkcad.standards.pillow_blocks import PillowBlock

ROLE = "pillow_block"


def pillow_block(block: PillowBlock) -> Part:
    """A pillow block about the origin, with x up from its sole. Its slots are drawn as round holes."""
    sole, radius, half = -block.centre_height, block.height - block.centre_height, block.length / 2
    top = sole + block.foot
    pen = Pen(complex(sole, -half)).to(complex(top, -half)).to(complex(top, -radius)).to(-1j * radius)
    pen.around(0, radius).around(0, 1j * radius).to(complex(top, radius)).to(complex(top, half)).to(complex(sole, half))
    slots = (
        Cut(
            rectangle(complex(sole - 1, y - block.slot / 2), complex(top + 1, y + block.slot / 2)),
            -block.slot / 2,
            block.slot / 2,
            radial=True,
            anchor=True,
        )
        for y in (-block.spacing / 2, block.spacing / 2)
    )
    phrase = Message("{}, bore Ø{}, centre height {}", block.name, size_of(block.bore), size_of(block.centre_height))
    part = Part(
        f"bearing_{block.name}",
        (Slab(pen.close(), -block.width / 2, block.width / 2),),
        (Cut(circle(block.bore), fit="H7", grips=True), *slots),
        designation=Designation(
            f"Pillow block {phrase}", kind=BoughtKind.PILLOW_BLOCK, sizes=(block.bore,), phrase=phrase
        ),
        sort=PartCategory.BEARING,
    )
    return replace(part, solidity=block.mass / part.mass)


def put_pillow_block(site: FrameBuilder, block: PillowBlock, level: float) -> Part:
    """Add the pillow block with its middle at this z, and its sole downward."""
    site.layout.add(part := pillow_block(block), Place(z=level, turn=math.pi / 2), role=ROLE)
    text = Message(
        "Put the pulleys and their belts on the shaft before the pillow block. Shim that on your frame until the shaft "
        "turns freely with the belts slack, and then tighten its bolts and its set screws."
    )
    site.operations.append(Operation(work=Work.SET, text=text, on=ROLE, after=(EVERYTHING,), tightens=(ROLE,)))
    return part
