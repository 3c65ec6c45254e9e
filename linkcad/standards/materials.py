"""Materials, and the stock that they are sold in."""

import math
from dataclasses import dataclass
from functools import cached_property

from linkcad.messages.text import Message, Text
from linkcad.standards.hardness import Hardness, read_hardness
from linkcad.standards.sliding import (
    BEARING_BRONZE,
    BEARING_PLASTIC,
    LUBRICATED_PET,
    SOFT_METAL,
    WEAKEST_PLASTIC,
    WOOD,
    SlidingLimits,
    softening_plastic,
)

LEAST_METAL_MODULUS = 40_000  # MPa; magnesium is stiffer than this, and plastics and wood are not


@dataclass(frozen=True, kw_only=True)
class Material:
    """A material and its mechanical properties."""

    name: str
    gost: str  # the nearest GOST grade
    gost_year: int = 0  # of the edition of the standard that `gost` names, if it names one
    density: float  # kg/m³
    modulus: float  # Young's modulus, MPa
    # pairs of greatest stock size in mm and least yield strength in MPa
    yield_strengths: tuple[tuple[float, float], ...]
    condition: Text | None = None  # the delivery condition, if any, that the yield strengths require
    hardening: str = ""  # hardness after hardening; empty if the material is not hardened
    case_depth: tuple[float, float] | None = (
        None  # the least and the greatest in mm, if it hardens only where it is carburised
    )
    delivered_hardness: str = ""  # of the stock, if the contact checks are to rely on it
    sliding: SlidingLimits = SOFT_METAL  # unhardened, on steel
    washable: bool = False  # whether it is a stainless steel or a plastic
    weldable: bool = True

    @cached_property
    def hardness(self) -> Hardness | None:
        """The hardness of a working face, if it is known."""
        stated = self.hardening or self.delivered_hardness
        return read_hardness(stated) if stated else None

    @property
    def is_stainless(self) -> bool:
        return self.washable and self.is_metal

    @property
    def is_metal(self) -> bool:
        return self.modulus >= LEAST_METAL_MODULUS

    @property
    def is_steel(self) -> bool:
        return self.modulus >= 190_000

    def yield_strength(self, stock: float) -> float:
        """The least yield strength in MPa, for stock of this thickness or diameter in mm."""
        return next(strength for most, strength in self.yield_strengths if stock <= most)


GRAVITY = 9.81  # N/kg
_ANY = math.inf
MATERIALS: dict[str, Material] = {
    material.name: material
    for material in (
        Material(
            name="S235",
            gost="Ст3 ГОСТ 380",
            gost_year=2005,
            density=7850,
            modulus=210_000,
            yield_strengths=((16, 235), (40, 225), (100, 215), (150, 195), (_ANY, 175)),
        ),
        Material(
            name="S355",
            gost="09Г2С ГОСТ 19281",
            gost_year=2014,
            density=7850,
            modulus=210_000,
            yield_strengths=((40, 345), (63, 335), (80, 325), (100, 315), (150, 295), (_ANY, 275)),
        ),
        Material(
            name="C45",
            gost="Сталь 45 ГОСТ 1050",
            gost_year=2013,
            density=7850,
            modulus=210_000,
            yield_strengths=((16, 340), (100, 305), (_ANY, 275)),
            condition=Message("+N"),
            hardening="45...50 HRC",
        ),
        Material(
            name="41Cr4",
            gost="Сталь 40Х ГОСТ 4543",
            gost_year=2016,
            density=7850,
            modulus=210_000,
            yield_strengths=((100, 560), (_ANY, 440)),
            condition=Message("+QT"),
            hardening="48...54 HRC",
        ),
        Material(
            name="42CrMo4",
            gost="Сталь 38ХМ ГОСТ 4543",
            gost_year=2016,
            density=7840,
            modulus=210_000,
            yield_strengths=((16, 900), (40, 750), (100, 650), (160, 550), (_ANY, 500)),
            condition=Message("+QT"),
            hardening="53...58 HRC",
            weldable=False,
        ),
        # Shafts and levers are not hardened, so the strengths of these two and of AISI 440B are those of the soft stock.
        Material(
            name="16MnCr5",
            gost="Сталь 18ХГ ГОСТ 4543",
            gost_year=2016,
            density=7850,
            modulus=210_000,
            yield_strengths=((_ANY, 340),),
            condition=Message("+N"),
            case_depth=(0.6, 1.0),
            hardening="58...62 HRC",
        ),
        Material(
            name="100Cr6",
            gost="Сталь ШХ15 ГОСТ 801",
            gost_year=2022,
            density=7810,
            modulus=210_000,
            yield_strengths=((_ANY, 370),),
            condition=Message("+AC"),
            hardening="58...64 HRC",
            weldable=False,
        ),
        Material(
            name="AISI 304",
            gost="08Х18Н10 ГОСТ 5632",
            gost_year=2014,
            density=7900,
            modulus=200_000,
            yield_strengths=((_ANY, 190),),
            washable=True,
        ),
        Material(
            name="AISI 316",
            gost="08Х17Н13М2Т ГОСТ 5632",
            gost_year=2014,
            density=7950,
            modulus=200_000,
            yield_strengths=((_ANY, 200),),
            washable=True,
        ),
        Material(
            name="AISI 316L",
            gost="03Х17Н14М3 ГОСТ 5632",
            gost_year=2014,
            density=7950,
            modulus=200_000,
            yield_strengths=((_ANY, 200),),
            washable=True,
        ),
        Material(
            name="AISI 321",
            gost="12Х18Н10Т ГОСТ 5632",
            gost_year=2014,
            density=7900,
            modulus=200_000,
            yield_strengths=((_ANY, 190),),
            washable=True,
        ),
        Material(
            name="AISI 420",
            gost="20Х13 ГОСТ 5632",
            gost_year=2014,
            density=7700,
            modulus=215_000,
            yield_strengths=((_ANY, 440),),
            condition=Message("+QT700"),
            hardening="44...50 HRC",
            washable=True,
        ),
        Material(
            name="X46Cr13",
            gost="40Х13 ГОСТ 5632",
            gost_year=2014,
            density=7730,
            modulus=220_000,
            yield_strengths=((_ANY, 650),),
            condition=Message("+QT800"),
            hardening="52...55 HRC",
            washable=True,
            weldable=False,
        ),
        Material(
            name="AISI 440B",
            gost="95Х18 ГОСТ 5632",
            gost_year=2014,
            density=7700,
            modulus=215_000,
            yield_strengths=((_ANY, 420),),
            condition=Message("+A"),
            hardening="55...58 HRC",
            washable=True,
            weldable=False,
        ),
        Material(
            name="EN AW-6082",
            gost="АД35 ГОСТ 4784",
            gost_year=2019,
            density=2700,
            modulus=70_000,
            yield_strengths=((12.5, 250), (150, 240), (_ANY, 200)),
            condition=Message("T6"),
        ),
        Material(
            name="CuSn8",
            gost="БрОФ8-0,3 ГОСТ 5017",
            gost_year=2006,
            density=8800,
            modulus=115_000,
            yield_strengths=((_ANY, 250),),
            condition=Message("R450"),
            sliding=BEARING_BRONZE,
        ),
        Material(
            name="POM",
            gost="ПОМ",
            density=1410,
            modulus=2800,
            yield_strengths=((_ANY, 65),),
            sliding=BEARING_PLASTIC,
            washable=True,
        ),
        Material(
            name="PET-P",
            gost="ПЭТ-П",
            density=1440,
            modulus=3300,
            yield_strengths=((_ANY, 75),),
            sliding=LUBRICATED_PET,
            washable=True,
        ),
        # Short-term strengths at room temperature. PA6 is taken damp, as it is in use.
        Material(
            name="PLA",
            gost="ПЛА",
            density=1240,
            modulus=3500,
            yield_strengths=((_ANY, 35),),
            sliding=WEAKEST_PLASTIC,
            washable=True,
        ),
        Material(
            name="PETG",
            gost=Message("ПЭТГ"),
            density=1290,
            modulus=2200,
            yield_strengths=((_ANY, 53),),
            sliding=softening_plastic(65),
            washable=True,
        ),
        Material(
            name="PA6",
            gost="ПА 6",
            density=1150,
            modulus=1200,
            yield_strengths=((_ANY, 45),),
            sliding=BEARING_PLASTIC,
            washable=True,
        ),
        Material(
            name="acrylic",
            gost=Message("Стекло органическое"),
            density=1170,
            modulus=2930,
            yield_strengths=((_ANY, 65),),
            sliding=softening_plastic(70),
            washable=True,
        ),
        Material(name="plywood", gost="Фанера", density=700, modulus=8000, yield_strengths=((_ANY, 40),), sliding=WOOD),
    )
}
BRONZE = MATERIALS["CuSn8"]
STEEL = MATERIALS["C45"]

STOCK_SIZES = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 36, 40, 45, 50, 55, 60, 70, 80, 90, 100)
_PLATES = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)
_BARS = (4, 5, 6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60)


def _next_of(sizes: tuple[float, ...], least: float) -> float:
    return float(next((size for size in sizes if size >= least - 1e-9), 10 * math.ceil(least / 10)))


def stock_size(least: float) -> float:
    """The next preferred thickness or diameter of a finished part."""
    return _next_of(STOCK_SIZES, least)


def plate_size(least: float) -> float:
    """The next thickness of plate that is sold."""
    return _next_of(_PLATES, least)


def bar_size(least: float) -> float:
    """The next size of bar that is sold."""
    return _next_of(_BARS, least)
