"""A profile rail guide under a bar: the places of its carriages, the holes that they need, and the bought envelopes."""

from dataclasses import dataclass, replace

from linkcad.checks import Misfit
from linkcad.geometry.components.holes import clearance_hole, tapped_hole
from linkcad.geometry.part.dimensions import Length
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle, rectangle
from linkcad.memo import memoised
from linkcad.solver.arrays import round_up
from linkcad.standards.profile_rails import Carriage, ProfileRail

OVERRUN = 2.0  # the rail that is left beyond a carriage at each end of the stroke, mm
_BETWEEN = 10.0  # the least gap between two carriages, in which both are greased, mm
_WALL = 2.0  # beside a counterbore, mm
_LEAST_GRIP = 2.0  # the material under a screw's head, mm
_HOLE_POSITION = 0.1  # the ± tolerance on the place of a rail's hole, mm


@dataclass(frozen=True, kw_only=True)
class RailGuide:
    """One or two carriages under a bar, along the bar's x."""

    carriage: Carriage
    count: int
    sizes: tuple[str, str]  # the names of the design variables for the size and for the count
    first: float = 0.0  # the x of the first carriage's middle

    def behind(self, start: float) -> "RailGuide":
        """The guide with its rail starting at this x of the bar, when the bar is at its least x."""
        return replace(self, first=round_up(start + OVERRUN + self.carriage.length / 2))

    @property
    def spacing(self) -> float:
        """The distance from the first carriage's middle to the last one's."""
        return (self.count - 1) * round_up(self.carriage.length + _BETWEEN, 5)

    @property
    def centres(self) -> tuple[float, ...]:
        return (self.first, self.first + self.spacing)[: self.count]

    @property
    def middle(self) -> float:
        return self.first + self.spacing / 2

    @property
    def covered(self) -> tuple[float, float]:
        """The range of x from the first carriage's front to the last one's rear."""
        return self.first - self.carriage.length / 2, self.centres[-1] + self.carriage.length / 2

    def rail_end(self, stroke: float) -> float:
        """The greatest x of the bar that ever lies over the rail."""
        front, rear = self.covered
        return front - OVERRUN + self.carriage.rail.length_for(rear - front + stroke + 2 * OVERRUN)

    @property
    def screws(self) -> list[complex]:
        """The axes of the screws that hold the bar on the carriages."""
        return [centre + at for centre in self.centres for at in _corners(self.carriage)]

    @property
    def _counterbore(self) -> float:
        return self.carriage.screw.head_diameter + 1

    @property
    def seat_width(self) -> float:
        """The least width of the bar over its carriages."""
        return round_up(self.carriage.across + self._counterbore + 2 * _WALL, 2)

    @property
    def seat(self) -> tuple[float, float]:
        """The range of x over which the bar needs that width."""
        beyond = round_up((self.carriage.along + self._counterbore) / 2 + _WALL)
        return self.first - beyond, self.centres[-1] + beyond

    def fixing(self, thickness: float) -> tuple[float, float]:
        """The length of the screws for a bar of this thickness, and the thickness that is left under their heads.

        A carriage's threads are short, so the heads are sunk until a stock screw fills them without bottoming.
        """
        depth, screw = self.carriage.thread_depth, self.carriage.screw
        engaged = depth - (1 if depth >= 4 else 0.5)
        lengths = [length for length in screw.lengths if _LEAST_GRIP <= length - engaged <= thickness]
        if not lengths:
            raise Misfit(f"No screw {screw.thread} holds a bar of {thickness:g} mm on a carriage {self.carriage.name}.")
        return lengths[-1], lengths[-1] - engaged

    def holes(self, thickness: float) -> list[Cut]:
        """The holes for those screws in a bar that lies between z = 0 and its `thickness`."""
        grip = self.fixing(thickness)[1]
        sunk = [Cut(circle(self._counterbore, at), grip) for at in self.screws if grip < thickness]
        return [*(clearance_hole(self.carriage.screw, at) for at in self.screws), *sunk]

    def lengths(self, thickness: float) -> tuple[Length, ...]:
        """The bar's thickness and the depth of its counterbores, with limits that can only draw the screws back."""
        grip = self.fixing(thickness)[1]
        return Length(0, thickness, (0.1, 0)), *[Length(grip, thickness, (0, -0.1))] * (grip < thickness)


def _corners(carriage: Carriage) -> list[complex]:
    return [complex(x * carriage.along, y * carriage.across) / 2 for x in (-1, 1) for y in (-1, 1)]


@memoised(16)
def ball_carriage(carriage: Carriage) -> Part:
    """The envelope of a carriage, with its middle at the origin and its rail's base at z = 0."""
    corner, rail, top = complex(carriage.length, carriage.width) / 2, carriage.rail, carriage.height
    opening, floor = complex(corner.real + 1, rail.width / 2), top - carriage.thread_depth
    threads = (replace(tapped_hole(carriage.screw, at), bottom=floor) for at in _corners(carriage))
    tolerance = carriage.height_tolerance
    part = Part(
        f"carriage_{carriage.name}",
        (Slab(rectangle(-corner, corner), carriage.gap, top),),
        (Cut(rectangle(-opening, opening), top=rail.height), *threads),
        designation=carriage.designation,
        lengths=(Length(rail.height, top, (tolerance, -tolerance)), Length(floor, top, (0.5, 0))),
    )
    return replace(part, solidity=carriage.mass / part.mass)


@memoised(32)
def profile_rail(rail: ProfileRail, length: float) -> Part:
    """The envelope of a rail, from the origin along +x. Its height's tolerance is part of the carriage's."""
    centres, floor = [complex(x) for x in rail.holes(length)], rail.height - rail.counterbore_depth
    holes = (Cut(circle(rail.hole, at), fit="H13", position=(_HOLE_POSITION, None)) for at in centres)
    return Part(
        f"profile_rail_{rail.name}x{length:g}",
        (Slab(rectangle(-0.5j * rail.width, length + 0.5j * rail.width), 0, rail.height),),
        (*holes, *(Cut(circle(rail.counterbore, at), floor) for at in centres)),
        designation=rail.designation(length),
        solidity=0.92,
        lengths=(Length(0, rail.height, (0, 0)),),
    )
