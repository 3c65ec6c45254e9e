"""The flange on an output shaft, which centres and holds the user's table or tool."""

from dataclasses import dataclass, replace

from linkcad.geometry.components.fixings import BoltCircle
from linkcad.geometry.components.holes import BORE, fitted_hole, tapped_hole
from linkcad.geometry.components.shaft_seats import HUB_TO_BUSH, PAST_BUSH
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.locking_bushes import LockingBush
from linkcad.standards.materials import Material

SPIGOT_HEIGHT = 4.0
SCREWS = 6
_THREAD_DEPTH = 1.5  # the least thickness of the flange, in screw diameters
_ROUND_BUSH = (
    4.0  # by which the spigot's diameter exceeds that of the bush's flange, so that a table goes on over it, mm
)


@dataclass(frozen=True)
class OutputFlange:
    """A round flange with a spigot and a circle of tapped holes. A locking bush clamps it at any angle. Sizes are in mm."""

    bush: LockingBush

    @property
    def screw(self) -> Screw:
        return screw_near(max(5, 0.25 * self.bush.bore + 2))

    @property
    def spigot(self) -> float:
        return round_up(max(self.bush.flange + _ROUND_BUSH, HUB_TO_BUSH * self.bush.diameter), 5)

    @property
    def bolt_circle(self) -> float:
        """The diameter that leaves a table a wall of one screw diameter between its bore and its holes."""
        return round_up(self.spigot + 3 * self.screw.diameter, 5)

    @property
    def diameter(self) -> float:
        return round_up(self.bolt_circle + 2.5 * self.screw.diameter, 5)

    @property
    def thickness(self) -> float:
        """The height of the face on which the table lies, over the back."""
        return round_up(max(self.bush.length - SPIGOT_HEIGHT, _THREAD_DEPTH * self.screw.diameter))

    @property
    def height(self) -> float:
        """The length of the bore, from the back to the top of the spigot."""
        return self.thickness + SPIGOT_HEIGHT

    @property
    def shaft_length(self) -> float:
        """The length of shaft that the flange and its bush take."""
        return self.height + self.bush.overall - self.bush.length + PAST_BUSH

    def part(self, name: str, material: Material) -> Part:
        """The flange, with its back at z = 0."""
        holes = BoltCircle(diameter=self.bolt_circle, count=SCREWS, hole=self.screw.diameter)
        tapped = (replace(tapped_hole(self.screw, cut.centre), on_circle=True) for cut in holes.cuts)
        return Part(
            name,
            (
                Slab(circle(self.diameter), 0, self.thickness),
                Slab(circle(self.spigot), self.thickness, self.height, "h7", 1.6),
            ),
            (fitted_hole(self.bush.diameter, name=BORE), *tapped),
            material,
            plate=True,
            data=tuple(holes.data),
            notes=(Message("Turn the spigot, the face beside it and the bore in one setting."),),
        )
