"""Trade parts for conveyor chains: bent attachments, ball-bearing idler sprockets and polyethylene guides."""

from dataclasses import dataclass

from linkcad.standards.bearings import Bearing, bearing_named
from linkcad.standards.chains import Chain
from linkcad.standards.materials import Material
from linkcad.standards.sliding import softening_plastic

POLYETHYLENE = Material(
    name="PE-UHMW",
    gost="СВМПЭ",
    density=930,
    modulus=700,
    yield_strengths=((float("inf"), 17),),
    sliding=softening_plastic(70.0),
    washable=True,
)
LONGEST_GUIDE = 2000.0  # as it is sold, mm


@dataclass(frozen=True)
class Attachment:
    """A bent attachment of type A2: one tab on a link, with two holes. Sizes are in mm."""

    platform: float  # the height of the tab's outer face over the pins' centres
    span: float  # twice the distance of its holes from the chain's centre plane
    hole: float
    screw: float  # the largest metric screw that passes the hole
    hole_pitch: float
    width: float  # along the chain
    overall: float  # twice the distance of its tip from the chain's centre plane
    plate: float  # the thickness of the tab


@dataclass(frozen=True)
class Idler:
    """The stock idler sprockets of one chain, each on a ball bearing with a wide inner ring. Sizes are in mm."""

    teeth: tuple[int, ...]
    bore: float
    length: float  # of the inner ring
    bearing: Bearing  # of the same outside size, whose ratings are taken for it


@dataclass(frozen=True)
class ChainGuide:
    """A polyethylene guide of type T, whose rib runs between the inner plates and carries the rollers. Sizes are in mm."""

    chain: str
    rib_width: float
    rib_height: float
    width: float
    height: float  # with the rib


_ATTACHMENTS = {
    "08B": Attachment(8.9, 25.4, 4.3, 4, 12.7, 24.4, 41.7, 1.51),
    "10B": Attachment(10.3, 31.8, 5.3, 5, 15.9, 29.9, 49.6, 1.51),
    "12B": Attachment(13.5, 38.1, 6.6, 6, 19.0, 35.4, 52.7, 1.76),
    "16B": Attachment(15.9, 50.8, 6.6, 6, 25.4, 46.2, 85.6, 3.0),
    "ANSI 40": Attachment(7.9, 25.4, 3.3, 3, 12.7, 24.0, 35.8, 1.51),
    "ANSI 50": Attachment(10.3, 31.8, 5.3, 5, 15.8, 29.9, 49.8, 2.0),
    "ANSI 60": Attachment(11.9, 38.2, 5.3, 5, 19.0, 35.6, 58.0, 2.4),
    "ANSI 80": Attachment(15.9, 50.8, 6.6, 6, 25.4, 46.2, 82.6, 3.0),
}
_IDLERS = {
    "08B": Idler((14, 15, 16, 18, 20, 21), 16, 18.3, bearing_named("6203")),
    "10B": Idler((13, 14, 15, 16, 17, 18, 21), 16, 18.3, bearing_named("6203")),
    "12B": Idler((12, 13, 15, 16), 16, 18.3, bearing_named("6203")),
    "16B": Idler((12, 15, 17), 20, 17.7, bearing_named("6204")),
}
# The highest profile of each size, which sags least between its bolts.
_GUIDES = {
    "08B": ChainGuide("08B", 7.4, 2.2, 20, 30),
    "10B": ChainGuide("10B", 9.3, 2.6, 20, 30),
    "12B": ChainGuide("12B", 11.3, 2.4, 25, 30),
    "16B": ChainGuide("16B", 16.0, 3.5, 40, 30),
}


def attachment_for(chain: Chain) -> Attachment | None:
    return _ATTACHMENTS.get(chain.size) if chain.strands == 1 else None


def idler_for(chain: Chain) -> Idler | None:
    return _IDLERS.get(chain.name) if chain.strands == 1 and chain.tooth_form == "iso" else None


def guide_for(chain: Chain) -> ChainGuide | None:
    return _GUIDES.get(chain.name) if chain.strands == 1 else None
