"""The notation of angles and of counts on a part's drawing, which differs between ISO and ESKD."""

from enum import Enum, auto

from linkcad.export.drawing.annotate.callouts import CalloutPiece
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.messages.text import Message
from linkcad.standards.fits import Limits


class Counted(Enum):
    """The things that a dimension may apply to several of. ESKD names them after their number."""

    HOLES = auto()
    SLOTS = auto()
    RADII = auto()
    CHAMFERS = auto()
    PLACES = auto()


def count_prefix(count: int, what: Counted, say: Wording) -> str:
    """The number of identical features, as it stands before a size: "4× " to ISO, and in words to ESKD."""
    if not say.eskd or what is Counted.HOLES:
        return say.times(count, holes=what is Counted.HOLES)
    # Russian and Ukrainian nouns have one form after 21, one after 2 to 4, and one after the other numbers.
    one, few, many = {
        Counted.SLOTS: (
            Message("{} slots", count, context="one"),
            Message("{} slots", count, context="few"),
            Message("{} slots", count, context="many"),
        ),
        Counted.RADII: (
            Message("{} radii", count, context="one"),
            Message("{} radii", count, context="few"),
            Message("{} radii", count, context="many"),
        ),
        Counted.CHAMFERS: (
            Message("{} chamfers", count, context="one"),
            Message("{} chamfers", count, context="few"),
            Message("{} chamfers", count, context="many"),
        ),
        Counted.PLACES: (
            Message("{} places", count, context="one"),
            Message("{} places", count, context="few"),
            Message("{} places", count, context="many"),
        ),
    }[what]
    last = 0 if 11 <= count % 100 <= 14 else count % 10
    return say(one if last == 1 else few if 2 <= last <= 4 else many) + " "


def angle_text(degrees: float, say: Wording, places: int = 3) -> str:
    """An angle: in decimal degrees to ISO, and to ESKD in degrees and minutes, with seconds beyond two `places`."""
    steps = 3600 if places > 2 else 60
    return say.angle(round(degrees * steps) / steps, 6) if say.eskd else say.angle(degrees, places)


def angle_tolerance(limits: Limits | None, say: Wording) -> list[CalloutPiece]:
    """The pieces that follow a nominal angle. Its limits are always symmetric."""
    if limits is None or not say.eskd:
        return say.tolerance("", limits, "°")
    return ["±" + angle_text(limits[0], say).removeprefix("0°")]
