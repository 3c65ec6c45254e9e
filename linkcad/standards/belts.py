"""Polyurethane toothed belts with steel cords, their stock pulleys and their stock lengths."""

from dataclasses import dataclass

MOST_TEETH_IN_MESH = 12  # the most teeth that may be counted as carrying load
ADJUSTMENT = 0.004  # of a belt's length, either way: twice the strain at its allowable tension, to cover its tolerance
_STRAIN = 0.004  # at the allowable tension of an open-ended belt


@dataclass(frozen=True, kw_only=True)
class ToothProfile:
    """A tooth profile of toothed belts, with its stock pulleys and belt lengths."""

    name: str
    pitch: float
    under_pitch: float  # radial distance from a pulley's pitch circle in to its outside, mm
    tooth_height: float
    back: float  # thickness of the belt behind its teeth, mm
    backlash: float  # on one pulley, at the pitch line, mm
    tooth_loads: tuple[float, float, float]  # N per tooth and cm of width, at 0, 100 and 1000 rev/min
    idler: str  # the smallest ball bearing that may run on the teeth
    pulleys: tuple[int, ...]  # numbers of teeth of the stock pulleys
    common: tuple[int, ...]  # the lengths that the made construction prefers, mm
    stock: tuple[int, ...]  # all stock lengths of endless belts, mm


@dataclass(frozen=True)
class ToothedBelt:
    """A toothed belt of one tooth profile and width."""

    profile: ToothProfile
    width: float
    open_tension: float  # allowable tension of an open-ended belt, N

    @property
    def allowed_tension(self) -> float:
        """The allowable tension of an endless belt, in N: half that of an open-ended one, as it may be welded."""
        return self.open_tension / 2

    @property
    def stiffness(self) -> float:
        """The tensile stiffness EA, in N."""
        return self.open_tension / _STRAIN


_HTD_5M_LENGTHS = (
    265, 295, 300, 330, 350, 375, 400, 425, 450, 460, 475, 500, 535, 565, 600, 615, 635, 665, 710, 740, 755, 800, 835,
    890, 900, 925, 1000, 1050, 1125, 1270,
)  # fmt: skip
HTD_5M = ToothProfile(
    name="HTD 5M",
    pitch=5,
    under_pitch=0.572,
    tooth_height=2.1,
    back=1.6,
    backlash=0.3,
    tooth_loads=(36.8, 34.5, 26.0),
    idler="6201",
    pulleys=(12, 14, 15, 16, 18, 20, 21, 22, 24, 26, 28, 30, 32, 36, 40, 44, 48, 60, 72),
    common=_HTD_5M_LENGTHS,
    stock=_HTD_5M_LENGTHS,
)
AT10 = ToothProfile(
    name="AT10",
    pitch=10,
    under_pitch=0.925,
    tooth_height=2.5,
    back=2.0,
    backlash=0.4,
    tooth_loads=(73.5, 68.7, 49.5),
    idler="6205",
    pulleys=(15, 16, 18, 19, 20, 22, 24, 25, 26, 27, 28, 30, 32, 36, 40, 44, 48, 60),
    common=(500, 530, 560, 610, 660, 700, 780, 800, 840, 890, 920, 960, 980, 1010, 1080, 1150, 1210, 1250, 1320, 1400,
            1420, 1500, 1600, 1700, 1800, 1900, 2000),
    stock=(500, 530, 560, 600, 610, 660, 700, 730, 780, 800, 840, 890, 920, 960, 980, 1000, 1010, 1050, 1080, 1100, 1150,
           1200, 1210, 1250, 1280, 1300, 1320, 1350, 1360, 1400, 1420, 1480, 1500, 1600, 1700, 1720, 1800, 1860, 1940),
)  # fmt: skip
# Weakest first.
BELTS = (
    ToothedBelt(HTD_5M, 15, 1320),
    ToothedBelt(AT10, 16, 2000),
    ToothedBelt(AT10, 25, 3500),
    ToothedBelt(AT10, 32, 4750),
    ToothedBelt(AT10, 50, 7750),
)
