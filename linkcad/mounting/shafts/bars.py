"""Bright bar between two plates or arms, and the collars that locate it and all that is on it."""

from dataclasses import dataclass

from linkcad.checks import Misfit
from linkcad.geometry.components.bought import bright_bar, shaft_collar
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.model.assembly import SIDES, AssemblyBuilder
from linkcad.standards.bearings import Bearing
from linkcad.standards.collars import COLLARS

_HOLE_PLAY = 0.3  # of a bar in a drilled hole, mm
_PAST_HOLDER = 1.0  # how far a bar stands out of its hole, mm


@dataclass(frozen=True, kw_only=True)
class MountedAxle:
    """An axle as mounted."""

    part: Part
    levels: tuple[float, float]  # the z of the middle of each of its two holders, or of its two rollers
    roller: Bearing | None = None  # of a take-up's axle
    anchor: Part | None = None  # the bar on which a take-up's springs hook


def bar_hole(diameter: float, centre: complex) -> Cut:
    """The drilled hole for a bar that locates nothing."""
    return Cut(circle(diameter + _HOLE_PLAY, centre), free=True)


def put_collars(
    layout: AssemblyBuilder,
    diameter: float,
    axis: Place,
    faces: tuple[float, float],
    *,
    role: str,
    inside: bool = False,
) -> None:
    """Add a collar outside each of two faces on a bar, or `inside` each. The side takes the place of `{}` in the `role`."""
    if diameter not in COLLARS:
        raise Misfit(f"no shaft collar is sold for a bar of Ø{diameter:g} mm.", utilisation=1.2)
    collar = shaft_collar(COLLARS[diameter])
    bottoms = (faces[0], faces[1] - collar.top) if inside else (faces[0] - collar.top, faces[1])
    for side, z in zip(SIDES, bottoms, strict=True):
        layout.add(collar, axis.then(z=round(z, 6)), role=f"{role.format(side)}_collar")


def put_bar(
    layout: AssemblyBuilder,
    name: str,
    diameter: float,
    axis: Place,
    *,
    faces: tuple[float, float],
    wall: float,
    role: str,
) -> Part:
    """Add a bar through two holders of thickness `wall`, with a collar against each of their inner `faces`."""
    start = faces[0] - wall - _PAST_HOLDER
    bar = bright_bar(name, diameter, round(faces[1] + wall + _PAST_HOLDER - start, 6))
    layout.add(bar, axis.then(z=round(start, 6)), role=role)
    put_collars(layout, diameter, axis, faces, role=f"{role}/{{}}_end", inside=True)
    return bar
