"""Named places: the coordinate systems at which a user's own parts join a machine."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from linkcad.geometry.part.place import Place

Vector = tuple[float, float, float]

X_AXIS: Vector = (1.0, 0.0, 0.0)
Y_AXIS: Vector = (0.0, 1.0, 0.0)
Z_AXIS: Vector = (0.0, 0.0, 1.0)
MOUNTING_FACE = "mounting_face"
STATION = "station_"  # begins the name of each place at which a conveyor's slats stop


@dataclass(frozen=True, kw_only=True)
class NamedPlace:
    """A right-handed coordinate system on a face of the machine. Its z axis points out of that face."""

    name: str
    body: str  # the rigid body that carries it
    origin: Vector  # mm
    z_axis: Vector = Z_AXIS
    x_axis: Vector = X_AXIS
    size: Mapping[str, float] = field(default_factory=dict)  # such as `diameter` and `length`, mm

    def moved(self, place: Place) -> "NamedPlace":
        """Transform from the coordinates of a part or a body to those in which `place` is given."""

        def transformed(vector: Vector, by: Place) -> Vector:
            point = by.point(complex(*vector[:2]))
            # Rounding drops the noise of a quarter turn, and adding zero drops the sign of -0.0.
            x, y, z = (round(float(each), 12) + 0.0 for each in (point.real, point.imag, by.height(vector[2])))
            return x, y, z

        turned = Place(turn=place.turn, flipped=place.flipped)
        return replace(
            self,
            origin=transformed(self.origin, place),
            z_axis=transformed(self.z_axis, turned),
            x_axis=transformed(self.x_axis, turned),
        )


def opposite(direction: Vector) -> Vector:
    x, y, z = (0.0 - each for each in direction)
    return x, y, z


def inverse(place: Place) -> Place:
    """The place that undoes one which is not flipped."""
    assert not place.flipped
    return Place(at=-place.at * cmath.exp(-1j * place.turn), z=-place.z, turn=-place.turn)


def axis_name(direction: Vector) -> str:
    """The name of the coordinate axis that is nearest to a direction, with a minus sign if it points against that."""
    index = max(range(3), key=lambda n: abs(direction[n]))
    return "−" * (direction[index] < 0) + "xyz"[index]
