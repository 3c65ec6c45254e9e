"""Frame plates, and the spacers between two of them."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import cap_screw
from linkcad.geometry.outline import circle, rectangle
from linkcad.geometry.part import Cut, Dimension, Distance, Part, Radius, Slab
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import Screw
from linkcad.standards.materials import Material, stock_size


@dataclass(frozen=True)
class Box:
    low: complex
    high: complex

    @staticmethod
    def around(*discs: tuple[ArrayLike, float]) -> "Box":
        """The box, on whole millimetres, that holds a disc of each radius at each of its points."""
        points = np.concatenate([np.ravel(at) + sign * radius * (1 + 1j) for at, radius in discs for sign in (-1, 1)])
        return Box(
            complex(round_down(points.real.min()), round_down(points.imag.min())),
            complex(round_up(points.real.max()), round_up(points.imag.max())),
        )

    def grown(self, margin: float) -> "Box":
        return Box(self.low - margin * (1 + 1j), self.high + margin * (1 + 1j))

    @property
    def corners(self) -> tuple[complex, ...]:
        return self.low, complex(self.high.real, self.low.imag), self.high, complex(self.low.real, self.high.imag)


def frame_plate(
    name: str,
    box: Box,
    radius: float,
    thickness: float,
    cuts: Iterable[Cut],
    material: Material,
    *more: Dimension,
    fit: str = "",
) -> Part:
    """A rectangle with round corners. `fit` is that of its size along y."""
    left, bottom, right, top = box.low.real, box.low.imag, box.high.real, box.high.imag
    corner = box.high - radius * (1 + 1j)
    dimensions = (
        Distance(complex(left, bottom + radius), complex(right, bottom + radius), 1),
        Distance(complex(left + radius, bottom), complex(left + radius, top), 1j, fit=fit),
        Distance(complex(left, bottom + radius), 0j, 1),
        Distance(complex(left + radius, bottom), 0j, 1j),
        Radius(corner, corner + cmath.rect(radius, math.pi / 4), count=4),
        *more,
    )
    slab = Slab(rectangle(box.low, box.high, radius), 0, thickness)
    return Part(name, (slab,), tuple(cuts), material, plate=True, dimensions=dimensions)


def turned_over(box: Box, cuts: Iterable[Cut]) -> tuple[Box, list[Cut]]:
    """The box and cuts of a plate that will be placed flipped, so that they land where they are given."""
    mirrored = Box(complex(box.low.real, -box.high.imag), complex(box.high.real, -box.low.imag))
    return mirrored, [replace(cut, outline=cut.outline.mirrored()) for cut in cuts]


def mounting_holes(screw: Screw, centres: Iterable[complex]) -> list[Cut]:
    return [Cut(circle(screw.clearance_hole, centre), mounting=True) for centre in centres]


def base_plate(box: Box, screw: Screw, thickness: float, cuts: Iterable[Cut], material: Material) -> Part:
    """A plate under `box`, with a mounting hole just outside each of its corners."""
    margin = round_up(screw.head_diameter)
    holes = mounting_holes(screw, box.corners)
    return frame_plate("base", box.grown(margin), margin, thickness, [*cuts, *holes], material)


def spacer_diameter(screw: Screw) -> float:
    return stock_size(2.4 * screw.diameter)


def put_spacers(
    layout: Layout, centres: Sequence[complex], screw: Screw, faces: tuple[float, float], thickness: float,
    material: Material,
) -> list[Cut]:  # fmt: skip
    """Spacers between the inner `faces` of two plates. Returns the holes of either plate, inner face up.

    The ends sit in pockets, which line the plates' bores up; the screws only clamp.
    """
    diameter, sunk = spacer_diameter(screw), round_down(thickness / 3, 0.5)
    length, grip = round(faces[1] - faces[0] + 2 * sunk, 6), thickness - sunk
    bolt = cap_screw(screw, grip + min(2 * screw.diameter, length / 2 - 3))
    depth = round_up(bolt.top - grip + 2)
    tapped = circle(screw.diameter)
    holes = Cut(tapped, top=depth, thread=screw.thread), Cut(tapped, length - depth, thread=screw.thread)
    spacer = Part(
        "spacer",
        (Slab(circle(diameter), 0, length, "h9"),),
        holes,
        material,
        notes=("Face all spacers to one length, within 0.05.",),
    )
    cuts = []
    for centre in centres:
        layout.add(spacer, Place(at=centre, z=faces[0] - sunk))
        layout.add(
            bolt, Place(at=centre, z=faces[0] - thickness), Place(at=centre, z=faces[1] + thickness, flipped=True)
        )
        cuts += [Cut(circle(diameter, centre), grip, fit="H8"), Cut(circle(screw.clearance_hole, centre))]
    return cuts


def put_housing(
    layout: Layout, posts: Box, screw: Screw, height: float, thickness: float, material: Material,
    base_cuts: Iterable[Cut], cover_cuts: Iterable[Cut],
) -> None:  # fmt: skip
    """A base under z = 0 and a cover over `height`, with a spacer at each corner of `posts`."""
    shared, margin = put_spacers(layout, posts.corners, screw, (0, height), thickness, material), spacer_diameter(screw)
    feet = Box(posts.low - 2 * margin, posts.high + 2 * margin)
    layout.add(
        frame_plate(
            "base",
            feet.grown(margin),
            margin,
            thickness,
            [*shared, *base_cuts, *mounting_holes(screw, feet.corners)],
            material,
        ),
        Place(z=-thickness),
    )
    box, cuts = turned_over(posts.grown(margin), [*shared, *cover_cuts])
    layout.add(frame_plate("cover", box, margin, thickness, cuts, material), Place(z=height + thickness, flipped=True))
