"""Moments of an area, a volume or a mass."""

from dataclasses import dataclass

from linkcad.solver.arrays import Points, cross, dot


@dataclass(frozen=True)
class Moments:
    """Integrals over a volume or a mass, with p = x + yj: of 1, p, |p|², z and p z. They add, part by part."""

    total: float = 0.0
    first: complex = 0j
    polar: float = 0.0
    height: float = 0.0
    product: complex = 0j

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(
            self.total + other.total,
            self.first + other.first,
            self.polar + other.polar,
            self.height + other.height,
            self.product + other.product,
        )

    def __mul__(self, k: float) -> "Moments":
        return Moments(k * self.total, k * self.first, k * self.polar, k * self.height, k * self.product)

    @property
    def centre(self) -> complex:
        return self.first / self.total


def ring_moments(corners: Points) -> Moments:
    """Summed over the triangles between the origin and each edge. Those of a clockwise ring count less than nothing."""
    a, b = corners[:-1], corners[1:]
    areas = cross(a, b) / 2
    polar = areas @ (dot(a, a) + dot(a, b) + dot(b, b)) / 6
    return Moments(float(areas.sum()), complex((areas * (a + b)).sum() / 3), float(polar))
