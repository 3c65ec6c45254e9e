"""Stock sprockets for single-strand chains of the B series: with a pilot bore, or bored for a taper bush."""

from dataclasses import dataclass

from linkcad.standards.chains import Chain
from linkcad.standards.taper_bushes import TAPER_BUSHES, TaperBush

STOCK_STEEL = "C45"
_HUB_TO_BORE = 1.6  # the least for reboring; sprockets that are sold finished go down to about 1.5

# By teeth: hub diameter, overall length, pilot bore, and the greatest bore that is sold in that hub, or 0.
_PILOT_BORED: dict[str, dict[int, tuple[int, int, int, int]]] = {
    "06B": {
        12: (25, 25, 8, 0), 13: (28, 25, 10, 0), 14: (31, 25, 10, 0), 15: (34, 25, 10, 0), 16: (37, 28, 10, 0),
        17: (40, 28, 10, 0), 18: (43, 28, 10, 25), 19: (45, 28, 10, 25), 20: (46, 28, 10, 25), 21: (48, 28, 12, 25),
        22: (50, 28, 12, 25), 23: (52, 28, 12, 25), 24: (54, 28, 12, 25), 25: (57, 28, 12, 25), 26: (60, 28, 12, 0),
        27: (60, 28, 12, 0), 28: (60, 28, 12, 0), 29: (60, 28, 12, 0), 30: (60, 30, 12, 30), 38: (70, 30, 16, 0),
    },
    "08B": {
        12: (33, 28, 10, 0), 13: (37, 28, 10, 0), 14: (41, 28, 10, 0), 15: (45, 28, 10, 0), 16: (50, 28, 12, 0),
        17: (52, 28, 12, 32), 18: (56, 28, 12, 38), 19: (60, 28, 12, 38), 20: (64, 28, 12, 38), 21: (68, 28, 12, 38),
        22: (70, 28, 12, 38), 23: (70, 28, 14, 38), 24: (70, 28, 14, 38), 25: (70, 28, 14, 38), 26: (70, 30, 16, 0),
        27: (70, 30, 16, 0), 28: (70, 30, 16, 0), 29: (80, 30, 16, 0), 30: (80, 30, 16, 38), 38: (90, 35, 16, 0),
    },
    "10B": {
        12: (42, 30, 12, 0), 13: (47, 30, 12, 0), 14: (52, 30, 12, 32), 15: (57, 30, 12, 35), 16: (60, 30, 12, 38),
        17: (60, 30, 12, 38), 18: (70, 30, 14, 42), 19: (70, 30, 14, 42), 20: (75, 30, 14, 42), 21: (75, 30, 16, 42),
        22: (80, 30, 16, 42), 23: (80, 30, 16, 42), 24: (80, 30, 16, 42), 25: (80, 30, 16, 42), 26: (85, 35, 20, 0),
        27: (85, 35, 20, 0), 28: (90, 35, 20, 0), 29: (90, 35, 20, 0), 30: (90, 35, 20, 0), 38: (100, 35, 20, 0),
    },
    "12B": {
        12: (52, 35, 14, 0), 13: (58, 35, 14, 38), 14: (64, 35, 14, 0), 15: (70, 35, 14, 40), 16: (75, 35, 16, 40),
        17: (80, 35, 16, 42), 18: (80, 35, 16, 42), 19: (80, 35, 16, 50), 20: (80, 35, 16, 50), 21: (90, 40, 20, 50),
        22: (90, 40, 20, 50), 23: (90, 40, 20, 50), 24: (90, 40, 20, 50), 25: (90, 40, 20, 50), 26: (95, 40, 20, 0),
        27: (95, 40, 20, 0), 28: (95, 40, 20, 0), 29: (95, 40, 20, 0), 30: (95, 40, 20, 0), 38: (100, 40, 20, 0),
    },
    "16B": {
        12: (69, 40, 16, 42), 13: (78, 40, 16, 0), 14: (84, 40, 16, 50), 15: (92, 40, 16, 50), 16: (100, 45, 20, 50),
        17: (100, 45, 20, 50), 18: (100, 45, 20, 50), 19: (100, 45, 20, 50), 20: (100, 45, 20, 50), 21: (110, 50, 20, 50),
        22: (110, 50, 20, 50), 23: (110, 50, 20, 50), 24: (110, 50, 20, 50), 25: (110, 50, 20, 50), 26: (120, 50, 20, 0),
        27: (120, 50, 20, 0), 28: (120, 50, 20, 0), 29: (120, 50, 20, 0), 30: (120, 50, 20, 0), 38: (120, 50, 25, 0),
    },
}  # fmt: skip
# The bush of each range of teeth.
_TAPER_BORED = {
    "06B": {(17, 21): "1008", (22, 22): "1108", (23, 38): "1210"},
    "08B": {(15, 15): "1008", (16, 16): "1108", (17, 19): "1210", (20, 27): "1610", (28, 38): "2012"},
    "10B": {(13, 13): "1008", (14, 14): "1108", (15, 15): "1210", (16, 23): "1610", (24, 38): "2012"},
    "12B": {(13, 13): "1210", (14, 17): "1610", (18, 20): "2012", (21, 38): "2517"},
    "16B": {(13, 15): "1610", (16, 17): "2012", (18, 28): "2517"},
}
STOCK_CHAINS = tuple(_PILOT_BORED)


@dataclass(frozen=True)
class PilotBored:
    """A stock sprocket with a hub on one side and a pilot bore. Sizes are in mm."""

    hub_diameter: float
    length: float  # overall
    pilot_bore: float
    sold_bored: float  # the greatest finished bore that is sold in this hub; 0 if that is not known

    def greatest_bore(self, hub_diameter: float) -> float:
        """The greatest bore, with the hub as it is or turned down to this diameter."""
        return max(hub_diameter / _HUB_TO_BORE, self.sold_bored if hub_diameter == self.hub_diameter else 0)


def pilot_bored(chain: Chain) -> dict[int, PilotBored]:
    """The chain's stock sprockets with a pilot bore, by their teeth."""
    stocked = chain.strands == 1 and chain.tooth_form == "iso" and bool(chain.standard)
    return {teeth: PilotBored(*row) for teeth, row in _PILOT_BORED.get(chain.name, {}).items() if stocked}


def taper_bored(chain: Chain) -> dict[int, TaperBush]:
    """The bush of each of the chain's stock sprockets with a taper bore, by their teeth."""
    return {
        teeth: TAPER_BUSHES[bush]
        for (fewest, most), bush in _TAPER_BORED.get(chain.name, {}).items()
        for teeth in pilot_bored(chain)
        if fewest <= teeth <= most and teeth != 29
    }
