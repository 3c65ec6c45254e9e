"""The ways of building a machine: of parts that are made for it, or of those that the trade buys."""

from enum import Enum
from typing import Annotated, Literal

from linkcad.checks import Misfit, Remedy
from linkcad.messages.text import Message
from linkcad.spec.fields import also_called

Construction = Annotated[
    Literal["made", "bought"], also_called({"bought": r"trade|stock|покупн\w+|куповані", "made": r"custom"})
]
Environment = Annotated[
    Literal["dry", "washdown"], also_called({"washdown": r"wash-?down|wet|мойка|миття", "dry": r"сухая|сухе"})
]


class TradePart(Enum):
    """The features that `construction = "bought"` brings, each with its title. A design gives up any that does not suit it."""

    SHAFTS = Message("flange bearings")
    ROLLERS = Message("cam followers")
    RAILS = Message("profile rails")
    ADJUSTMENT = Message("eccentric housings")
    CLAMPS = Message("clamped hubs")
    BUSHES = Message("wrapped bushes")
    SPROCKETS = Message("stock sprockets")
    BELTS = Message("stock belts")
    GEARMOTOR = Message("a gearmotor")
    IDLERS = Message("ball-bearing idlers")
    ATTACHMENTS = Message("attachment chain")
    GUIDES = Message("stock chain guides")
    ECCENTRIC_PIN = Message("an eccentric pin")


# The trade parts that also have a key of their own: its name, and its value with and without that part.
OWN_KEYS = {
    TradePart.SHAFTS: ("bearings", "flanged", "seated"),
    TradePart.ROLLERS: ("rollers", "bought", "made"),
    TradePart.BUSHES: ("bushes", "bought", "made"),
}


class NoTradePart(Misfit):
    """The misfit of a trade part, which giving that up is sure to mend."""

    def __init__(
        self, part: TradePart, reason: str, *, utilisation: float = 2.0, remedies: tuple[Remedy, ...] = ()
    ) -> None:
        super().__init__(reason, utilisation=utilisation, remedies=remedies)
        self.part = part
