"""Hardness as users write it, its conversion after ISO 18265, and the Hertzian pressure that it allows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

Curve = Sequence[tuple[float, float]]

# For each scale, readings with their Vickers hardness. The first and the last bound the scale.
_VICKERS: dict[str, Curve] = {
    "HRC": (
        (20, 238), (25, 266), (30, 302), (35, 345), (40, 392), (44, 434), (48, 484), (50, 513), (53, 560), (55, 595),
        (58, 653), (60, 697), (62, 746), (65, 832), (68, 940),
    ),
    "HB": ((38, 40), (618, 650)),
    "HV": ((40, 40), (1200, 1200)),
}  # fmt: skip
MACHINABLE = 370.0  # HV, about 350 HB; harder faces are hardened after machining, and softer stock is bought as it is
HARDENED_CONTACT = 1100.0  # allowable Hertzian pressure on steel of 44 to 48 HRC, MPa
# Vickers hardness and allowable pressure. From 53 HRC these are the endurance limits of gear flanks, after ISO 6336-5.
_CONTACT: Curve = (0, 0), (434, HARDENED_CONTACT), (484, HARDENED_CONTACT), (560, 1150), (653, 1500)

_LOOK_ALIKES = str.maketrans("нвсэе", "hbcee")
_NUMBER = r"\d+(?:[.,]\d)?"
_READING = (
    rf"(?:≥|>=?|min\.?|he\s*мehee)?\s*(?P<first>{_NUMBER})"
    rf"(?:\s*(?P<between>\.{{2,3}}|…|[-–—÷]|to|±|\+/?-)\s*(?P<second>{_NUMBER}))?"
)
_SCALE = r"(?P<scale>hrc|hb|hv)"
_FORMS = rf"{_READING}\s*{_SCALE}(?:e|w|(?<=hv)\s?(?:1|5|10|30))?", rf"{_SCALE}[ew]?\s*[=:]?\s*{_READING}"


@dataclass(frozen=True)
class Hardness:
    """A range of hardness on one scale. A single reading has both ends equal."""

    scale: str
    least: float
    most: float

    def __str__(self) -> str:
        readings = dict.fromkeys((self.least, self.most))
        return f"{'...'.join(f'{each:g}' for each in readings)} {self.scale}"

    @property
    def vickers(self) -> float:
        """The lower end of the range, in HV."""
        return _on_curve(_VICKERS[self.scale], self.least)

    @property
    def contact_limit(self) -> float:
        """The Hertzian pressure that a metal face of this hardness bears for long, in MPa."""
        return float(round(_on_curve(_CONTACT, self.vickers)))


def read_hardness(text: str) -> Hardness:
    """Read a hardness such as 58 HRC, HRCэ 45…50, 60±2 HRC or HB 220. Raises ValueError with the cause."""
    plain = text.strip().casefold().translate(_LOOK_ALIKES)
    match = next((found for form in _FORMS if (found := re.fullmatch(form, plain))), None)
    if not match:
        raise ValueError('it must be a number or a range with its scale, such as "55...58 HRC", "220 HB" or "650 HV"')
    first, second = (float(each.replace(",", ".")) for each in (match["first"], match["second"] or match["first"]))
    either_way = match["between"] in ("±", "+-", "+/-")
    least, most = (first - second, first + second) if either_way else sorted((first, second))
    scale = match["scale"].upper()
    lowest, highest = _VICKERS[scale][0][0], _VICKERS[scale][-1][0]
    if least < lowest or most > highest:
        raise ValueError(f"it must be from {lowest:g} to {highest:g} {scale}")
    return Hardness(scale, least, most)


def _on_curve(curve: Curve, x: float) -> float:
    """Interpolate linearly. Beyond its last point the curve is level."""
    pieces = (y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(curve) if x <= x1)
    return next(pieces, curve[-1][1])
