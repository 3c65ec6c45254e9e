"""Materials, and the stock that they are sold in."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Material:
    """Density in kg/m³; modulus and yield strength in MPa, as delivered. `gost` is the nearest GOST grade."""

    name: str
    gost: str
    density: float
    modulus: float
    yield_strength: float
    hardening: str = ""


MATERIALS: dict[str, Material] = {
    material.name: material
    for material in (
        Material("S235", "Ст3 ГОСТ 380", 7850, 210_000, 235),
        Material("S355", "09Г2С ГОСТ 19281", 7850, 210_000, 345),
        Material("C45", "Сталь 45 ГОСТ 1050", 7850, 210_000, 340, "45...50 HRC"),
        Material("41Cr4", "Сталь 40Х ГОСТ 4543", 7850, 210_000, 560, "48...54 HRC"),
        Material("AISI 304", "08Х18Н10 ГОСТ 5632", 7900, 200_000, 205),
        Material("AISI 420", "20Х13 ГОСТ 5632", 7700, 215_000, 440, "44...50 HRC"),
        Material("EN AW-6082", "АД35 ГОСТ 4784", 2700, 70_000, 250),
        Material("CuSn8", "БрОФ8-0,3 ГОСТ 5017", 8800, 115_000, 250),
        Material("POM", "ПОМ", 1410, 2800, 65),
    )
}
BRONZE = MATERIALS["CuSn8"]
STEEL = MATERIALS["C45"]

_OTHER_NAMES = {
    "steel": "C45", "сталь": "C45", "45": "C45", "сталь45": "C45", "1045": "C45", "ст3": "S235", "09г2с": "S355",
    "40х": "41Cr4", "40x": "41Cr4", "сталь40х": "41Cr4", "stainless": "AISI 304", "304": "AISI 304",
    "08х18н10": "AISI 304", "20х13": "AISI 420", "aluminium": "EN AW-6082", "aluminum": "EN AW-6082",
    "6082": "EN AW-6082", "bronze": "CuSn8",
}  # fmt: skip
_PLATES = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 36, 40, 45, 50, 55, 60, 70, 80, 90, 100)


def find_material(name: str) -> Material | None:
    def plain(text: str) -> str:
        return "".join(text.casefold().split())

    for material in MATERIALS.values():
        if plain(name) in (plain(material.name), plain(material.gost)):
            return material
    return MATERIALS.get(_OTHER_NAMES.get(plain(name), ""))


def stock_size(least: float) -> float:
    """The next plate thickness or bar diameter that is sold."""
    return float(next((size for size in _PLATES if size >= least - 1e-9), 10 * math.ceil(least / 10)))
