"""Numbers as people write them: with units, fractions and decimal commas."""

import math
import re
import unicodedata
from decimal import Decimal
from numbers import Real

from linkcad.spec.unit_products import factors_between

# For each unit of the spec, what it measures and some other units of that.
_QUANTITIES = {
    "mm": "length, such as mm, cm, m, um, in or ft",
    "deg": "angle, such as deg or rad",
    "rev/min": "speed, such as rpm, 1/min, rev/s or rad/s",
    "N": "force, such as N, kN, kgf or lbf",
    "N/mm": "stiffness, such as N/mm, N/m or lbf/in",
    "N·m": "torque, such as N*m, N*mm, kgf*cm or lbf*in",
    "kg": "mass, such as kg, g or lb",
    "kg·m²": "inertia, such as kg*m2, kg*cm2 or lb*in2",
    "mm/s": "speed, such as mm/s or m/min, or of lift over cam angle, such as mm/deg",
    "deg/s": "angular speed, such as deg/s or rad/s, or of swing over cam angle, as deg/deg",
    "mm/s²": "acceleration, such as mm/s2 or m/s2",
    "deg/s²": "angular acceleration, such as deg/s2 or rad/s2",
    "h": "time, such as h",
    "kg/m³": "density, such as kg/m3, g/cm3 or lb/in3",
    "MPa": "stress, such as MPa, GPa, N/mm2 or psi",
    "m/s": "speed, such as m/s, m/min or ft/min",
    "MPa·m/s": "pressure times speed, such as MPa*m/s or psi*ft/min",
    "°C": "temperature in °C",
}
_NUMBER = re.compile(
    r"(?P<sign>[+-])?\s*(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>\d+)"
    r"|(?P<decimal>(?:(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?))\s*(?P<unit>.*)"
)
INCH = 25.4
_EIGHTH_INCH = INCH / 8


def to_number(value: object, unit: str, *, decimal_comma: bool = False) -> float:
    """Convert a number or a string such as "3/4 in" to `unit`. Raises ValueError with the cause.

    A comma is a decimal mark. "1,200" could be a thousands mark too, so it is refused unless
    `decimal_comma` says that the file uses commas so, or it is a chain pitch such as 9,525.
    """
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise ValueError("it must be a number")
    try:
        number = _parse(value, unit, decimal_comma) if isinstance(value, str) else float(value)
    except (OverflowError, ZeroDivisionError):
        number = math.inf
    if not math.isfinite(number):
        raise ValueError("it must be a finite number")
    return number


def is_bare(value: object) -> bool:
    """Whether a value is written without a unit."""
    return not isinstance(value, str) or bool(re.fullmatch(r"[-+−]?[\d.,/\s]+(?:[eE][-+]?\d+)?", value.strip()))


def is_unit(text: str) -> bool:
    """Whether the text is a unit of any quantity that a spec holds."""
    return any(factors_between(text, unit) for unit in _QUANTITIES)


def is_in_inches(value: object) -> bool:
    match = _NUMBER.fullmatch(_plain(value)) if isinstance(value, str) else None
    return bool(match and match["unit"] and factors_between(match["unit"], "mm") == {INCH})


def factor_of(spelling: str, unit: str) -> float:
    """The factor that converts the unit `spelling` to `unit`.

    Raises ValueError if they measure different quantities.
    """
    return to_number(f"1 {spelling}", unit)


def _factor(spelling: str, unit: str) -> float:
    if not spelling:
        return 1
    if not unit:
        raise ValueError("it must be a plain number, with no unit")
    factors = factors_between(spelling, unit)
    if not factors:
        raise ValueError(f"its unit is not one of {_QUANTITIES[unit]}")
    if len(factors) > 1:
        raise ValueError("its unit can be read in two ways; put * between the symbols, as in кгс*м or кгс*см")
    return factors.pop()


def _plain(text: str) -> str:
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    return unicodedata.normalize("NFKC", text).strip().casefold().replace("−", "-").replace("⁄", "/")


def _parse(text: str, unit: str, decimal_comma: bool) -> float:
    match = _NUMBER.fullmatch(_plain(text))
    if not match or (re.match(r"[\d.,]", match["unit"]) and not re.match(r"1/[^\W\d]", match["unit"])):
        raise ValueError("it must be a number")
    factor = _factor(match["unit"], unit)
    if match["over"]:
        number = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    else:
        digits = match["decimal"].replace(" ", "")
        number = float(digits.replace(",", "."))
        eighths = number / _EIGHTH_INCH
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not decimal_comma and abs(eighths - round(eighths)) > 1e-9:
            raise ValueError(f"the comma is ambiguous; write {digits.replace(',', '.')} or {digits.replace(',', '')}")
    if factor != 1:  # Drop the binary noise of the product, so that "0.13335 m" is exactly 133.35.
        number = float(f"{number * factor:.14g}")
    return -number if match["sign"] == "-" else number
