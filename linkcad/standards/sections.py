"""Stock sections: cold-formed channels after EN 10162, and equal angles after EN 10056-1.

Those standards are for steel. Aluminium is extruded in the same sizes.
"""

from dataclasses import dataclass

from linkcad.standards.materials import Material


@dataclass(frozen=True)
class Channel:
    """A U-channel section. Sizes are in mm."""

    height: float  # over the flanges
    flange: float  # width of each flange
    wall: float  # thickness

    def designation(self, material: Material) -> str:
        size = f"U {self.height:g}×{self.flange:g}×{self.wall:g}"
        return f"{size} EN 10162" if material.is_steel else size

    @property
    def area(self) -> float:
        return self.wall * (self.height + 2 * (self.flange - self.wall))

    @property
    def modulus(self) -> float:
        """The elastic section modulus in mm³, for bending in the plane of the web."""
        hollow = (self.flange - self.wall) * (self.height - 2 * self.wall) ** 3
        return (self.flange * self.height**3 - hollow) / (6 * self.height)

    @property
    def weak_modulus(self) -> float:
        """The elastic section modulus in mm³ at the flanges' tips, for bending across the web."""
        web = self.height - 2 * self.wall
        centroid = (self.wall * self.flange**2 + web * self.wall**2 / 2) / self.area
        about_back = (2 * self.wall * self.flange**3 + web * self.wall**3) / 3
        return (about_back - self.area * centroid**2) / (self.flange - centroid)


@dataclass(frozen=True)
class EqualAngle:
    """An angle section with equal legs. Sizes are in mm."""

    leg: float
    wall: float  # thickness
    screw: float  # nominal diameter of the screw that a leg has room for

    def designation(self, material: Material) -> str:
        size = f"L {self.leg:g}×{self.leg:g}×{self.wall:g}"
        return f"{size} EN 10056-1" if material.is_steel else size


CHANNELS = (Channel(40, 20, 3), Channel(50, 25, 3), Channel(60, 30, 3), Channel(80, 40, 4), Channel(100, 50, 4))
ANGLES = (EqualAngle(30, 3, 6), EqualAngle(40, 4, 8), EqualAngle(50, 5, 10), EqualAngle(70, 7, 12))
