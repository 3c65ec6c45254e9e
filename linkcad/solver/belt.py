"""Toothed-belt geometry: the belt's path round two pulleys and an idler inside its slack strand, and tooth counts."""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

from linkcad.standards.belts import ToothProfile

Disc = tuple[complex, float]  # a pulley's centre and radius
_STOCK_OVERSIZE = 1.35  # stock pulleys are preferred up to this multiple of the fewest teeth that would do
_NEWTON_STEPS = 6  # reach the last bit for pulleys that do not overlap


def outward_normal(first: Disc, second: Disc) -> complex:
    """The outward unit normal of the strand from one pulley to the next, for a belt running anticlockwise."""
    between = second[0] - first[0]
    return cmath.rect(1, cmath.phase(between) - math.acos((first[1] - second[1]) / abs(between)))


def belt_length(discs: Sequence[Disc]) -> float:
    """The length of a belt round pulleys that are listed anticlockwise and that all touch it."""
    following = [*discs[1:], discs[0]]
    normals = [outward_normal(first, second) for first, second in zip(discs, following, strict=True)]
    length = 0.0
    for n, (first, second) in enumerate(zip(discs, following, strict=True)):
        wrap = cmath.phase(normals[n] / normals[n - 1]) % math.tau
        length += wrap * first[1] + math.sqrt(abs(second[0] - first[0]) ** 2 - (first[1] - second[1]) ** 2)
    return length


def centre_distance(length: float, radii: tuple[float, float]) -> float:
    """The distance between two pulleys with these pitch radii that a belt of this length passes round, by Newton's method."""
    excess, around = abs(radii[1] - radii[0]), math.pi * sum(radii)
    distance = (length - around) / 2  # That is exact for equal pulleys, and otherwise too long.
    for _ in range(_NEWTON_STEPS if excess else 0):
        slant = math.asin(excess / distance)
        distance = (length - around - 2 * excess * slant) / (2 * math.cos(slant))
    return distance


def idler_at(first: Disc, second: Disc, *, radius: float, along: float, push: float) -> Disc:
    """The centre and radius of an idler inside the strand from the first pulley to the second.

    The idler stands at the fraction `along` of the strand, and deflects it outward by `push`.
    """
    normal = outward_normal(first, second)
    start, end = (centre + reach * normal for centre, reach in (first, second))
    return start + along * (end - start) + (push - radius) * normal, radius


def pitch_radius(profile: ToothProfile, teeth: int) -> float:
    return teeth * profile.pitch / math.tau


def pulley_teeth(profile: ToothProfile, ratio: float, least_radii: tuple[float, float]) -> tuple[int, int]:
    """The tooth counts of the fast and the slow pulley, in exactly this ratio.

    Somewhat larger pulleys are accepted if that makes both of them stock sizes.
    """
    exact = Fraction(ratio).limit_denominator(1000)
    smallest = exact.denominator, exact.numerator
    fewest = max(
        math.ceil(max(profile.pulleys[0], radius / pitch_radius(profile, 1)) / teeth)
        for radius, teeth in zip(least_radii, smallest, strict=True)
    )
    pairs = [(n * smallest[0], n * smallest[1]) for n in range(fewest, math.floor(_STOCK_OVERSIZE * fewest) + 1)]
    return next((pair for pair in pairs if set(pair) <= set(profile.pulleys)), pairs[0])
