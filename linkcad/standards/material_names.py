"""The names by which users know a material: those of EN, AISI and GOST, in either alphabet, and the common ones."""

import re

from linkcad.standards.materials import MATERIALS, Material

_OTHER_NAMES = {
    "S235": "S235JR 1.0038 ст3",
    "S355": "S355J2 1.0577 09г2с",
    "C45": "C45E 1.0503 1.1191 1045 45 steel сталь",
    "41Cr4": "1.7035 5140 40х",
    "42CrMo4": "1.7225 4140 38хм",
    "16MnCr5": "1.7131 5115 18хг 18хгт",
    "100Cr6": "1.3505 52100 шх15",
    "AISI 304": "X5CrNi18-10 1.4301 304 08х18н10 stainless нержавейка нержавійка",
    "AISI 316": "X5CrNiMo17-12-2 1.4401 316 08х17н13м2 08х17н13м2т",
    "AISI 316L": "X2CrNiMo17-12-2 1.4404 316L 03х17н14м3",
    "AISI 321": "X6CrNiTi18-10 1.4541 321 12х18н10т 08х18н10т",
    "AISI 420": "X20Cr13 1.4021 420 20х13",
    "X46Cr13": "1.4034 420C 420HC 40х13",
    "AISI 440B": "X90CrMoV18 1.4112 440B 95х18",
    "EN AW-6082": "6082 aluminium aluminum",
    "CuSn8": "bronze",
    "PET-P": "пэт-п",
    "PETG": "pet-g",
    "PA6": "nylon капролон полиамид поліамід",
    "acrylic": "pmma plexiglass perspex оргстекло оргскло акрил",
    "plywood": "birchplywood",
}
# The other ways to type a letter: as its look-alike in the other alphabet, or transliterated.
_TYPED_AS = {
    "х": "x|kh|h|ch", "н": "h|n", "т": "t", "м": "m", "с": "c|s", "г": "g", "ш": "sh",
    "x": "х", "c": "с", "m": "м", "b": "в", ".": ",", "-": "",
}  # fmt: skip
_BEFORE, _AFTER = r"(сталь|ст\.?|steel|aisi|sae|en|din)?", r"((гост|gost|дсту)[\d-]+)?"


def find_material(name: str) -> Material | None:
    """The material with this name, number or grade, in any letter case; None if it is unknown."""
    typed = _normalised(name)
    for material in MATERIALS.values():
        if typed in (_normalised(material.name), _normalised(material.gost)):
            return material
    for own, others in _OTHER_NAMES.items():
        if re.fullmatch(f"{_BEFORE}({'|'.join(map(_spellings, (own, *others.split())))}){_AFTER}", typed):
            return MATERIALS[own]
    return None


def _normalised(text: str) -> str:
    return "".join(text.casefold().split())


def _spellings(name: str) -> str:
    """A regular expression for all the ways in which a name is typed."""
    return "".join(
        f"(?:{re.escape(letter)}|{_TYPED_AS[letter]})" if letter in _TYPED_AS else re.escape(letter)
        for letter in _normalised(name)
    )
