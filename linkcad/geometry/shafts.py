"""Turned parts with their keys and rings, and the two ways a shaft is carried."""

import math
from typing import Self

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import ball_bearing, cap_screw, parallel_key, retaining_ring
from linkcad.geometry.outline import Pen, circle, rectangle, star
from linkcad.geometry.part import Cut, Distance, Keyway, Part, Radius, Slab
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.hardware import Shaft, end_length
from linkcad.standards.bearings import Bearing
from linkcad.standards.fasteners import RINGS
from linkcad.standards.keys import key_for
from linkcad.standards.materials import Material

FLOAT = 0.2  # axial play left beside a bearing or a bushing
_FINISH = {"k6": 0.8, "f7": 0.8, "p6": 0.8, "h6": 1.6}


def keyed_bore(diameter: float) -> Cut:
    """At the origin, with the keyway along +x."""
    key = key_for(diameter)
    corner = complex(math.sqrt(diameter**2 - key.width**2) / 2, key.width / 2)
    floor = complex(diameter / 2 + key.hub_depth, key.width / 2)
    pen = Pen(corner).around(0, -diameter / 2).around(0, corner.conjugate()).to(floor.conjugate()).to(floor)
    return Cut(pen.close(), fit="H7", finish=1.6, keyway=Keyway(diameter, key))


def fitted_hole(diameter: float, centre: complex = 0j) -> Cut:
    return Cut(circle(diameter, centre), fit="H7", finish=1.6)


class Turning:
    """Builds a shaft or a pin upward, step by step, in the heights of the place where it will go."""

    def __init__(self, bottom: float) -> None:
        self._bottom = self._z = bottom
        self._slabs: list[Slab] = []
        self._cuts: list[Cut] = []
        self._fitted: list[tuple[Part, complex, float]] = []

    def _local(self, z: float) -> float:
        return round(z - self._bottom, 6)

    def step(self, diameter: float, top: float, fit: str = "", undersize: float = 0.0) -> Self:
        if top > self._z + 1e-9:
            heights = self._local(self._z), self._local(top)
            self._slabs.append(Slab(circle(diameter), *heights, fit, _FINISH.get(fit), undersize=undersize))
            self._z = top
        return self

    def _groove(self, diameter: float, ring_bottom: float) -> Self:
        ring = RINGS[diameter]
        self._fitted.append((retaining_ring(ring), 0j, ring_bottom))
        return self.step(ring.groove_diameter, self._z + ring.groove_width, undersize=ring.groove_tolerance)

    def ring_under(self, diameter: float, face: float) -> Self:
        """Go on at `diameter` up to a ring that holds a part whose lower face is at `face`."""
        ring = RINGS[diameter]
        return self.step(diameter, face - ring.groove_width, "h9")._groove(diameter, face - ring.thickness)

    def ring_over(self, diameter: float, top: float | None = None) -> Self:
        """A ring on the part that ends here, then the land above it, up to `top` or as short as it can be."""
        top = self._z + RINGS[diameter].end_length if top is None else top
        return self._groove(diameter, self._z).step(diameter, top, "h9")

    def seat(self, diameter: float, top: float, *hubs: tuple[float, float]) -> Self:
        """A step with a key under each hub, or under one hub of its whole length."""
        key = key_for(diameter)
        for low, high in hubs or ((self._z, top),):
            length = key.length_within(high - low - 2)
            assert length, "hubs are sized to take the shortest key"
            start, floor = (low + high - length) / 2, diameter / 2 - key.shaft_depth
            outline = rectangle(complex(floor, -key.width / 2), complex(diameter / 2 + 1, key.width / 2))
            heights = self._local(start), self._local(start + length)
            self._cuts.append(Cut(outline, *heights, keyway=Keyway(diameter, key), rounded=True))
            self._fitted.append((parallel_key(key, length), complex(floor), start))
        return self.step(diameter, top, "h6")

    def put(self, layout: Layout, name: str, material: Material, *places: Place, hardened: str = "") -> None:
        part = Part(name, tuple(self._slabs), tuple(self._cuts), material, hardened=hardened)
        for place in places:
            layout.add(part, place.then(z=self._bottom))
            for item, at, z in self._fitted:
                layout.add(item, place.then(at, z))


def bearing_pocket(bearing: Bearing, centre: complex, top: float) -> tuple[Cut, Cut]:
    """A seat in a plate's upper face, with a lip under the outer ring."""
    lip = round_down(bearing.diameter - 0.22 * (bearing.diameter - bearing.bore))
    seat = Cut(circle(bearing.diameter, centre), top - bearing.width - FLOAT, fit="H7", finish=1.6)
    return seat, Cut(circle(lip, centre))


def shaft_between(
    shaft: Shaft, faces: tuple[float, float], hubs: tuple[float, float], length: float, driven_end: float | None = None
) -> Turning:
    """A shaft between two bearings, whose inner `faces` it abuts, with two hubs of `length` against a middle collar.

    `hubs` are the heights of the hubs' outer faces. Below the height `driven_end` it goes on as a keyed end.
    """
    bearing, seat = shaft.bearing, shaft.seat
    turning, end = Turning(faces[0] - bearing.width), bearing.bore - 2
    if driven_end is not None:
        turning = Turning(driven_end - end_length(end)).seat(end, driven_end)
    turning.step(bearing.bore, faces[0], "k6")
    turning.ring_under(seat, hubs[0]).seat(seat, hubs[0] + length).step(shaft.collar, hubs[1] - length)
    return turning.seat(seat, hubs[1]).ring_over(seat, faces[1]).step(bearing.bore, faces[1] + bearing.width, "k6")


def housing_diameter(shaft: Shaft) -> float:
    return shaft.bearing.diameter + 2 * shaft.wall


def housing_reach(shaft: Shaft) -> float:
    """From the axis to the end of the flange's ears."""
    return housing_diameter(shaft) / 2 + shaft.screw.head_diameter + 3.5


def overhung_shaft(
    layout: Layout, name: str, shaft: Shaft, materials: tuple[Material, Material], fixed: Place, turning: Place,
    plate_thickness: float, *hubs: tuple[float, float],
) -> list[Cut]:  # fmt: skip
    """A shaft in a flanged housing under a plate, with `hubs` one upon another above it and a keyed end below.

    Both places have z = 0 in the plate's upper face. Returns the plate's holes, in the frame's coordinates.
    """
    bearing, screw, barrel = shaft.bearing, shaft.screw, housing_diameter(shaft)
    flange = round_up(1.2 * screw.diameter)
    length = round_up(max(2 * bearing.width + 1.5 * bearing.bore, plate_thickness + flange + 5))
    ear_radius = screw.head_diameter / 2 + 2
    ear = 1j * round_down(housing_reach(shaft) - ear_radius, 0.5)
    shoulder = length - plate_thickness
    housing = Part(
        f"{name}_housing",
        (
            Slab(circle(barrel), 0, shoulder - flange),
            Slab(star(barrel / 2 + 2, [(ear, ear_radius), (-ear, ear_radius)]), shoulder - flange, shoulder),
            Slab(circle(barrel), shoulder, length, "h6", 1.6),
        ),
        (
            *bearing_pocket(bearing, 0j, length + FLOAT),
            Cut(circle(bearing.diameter), top=bearing.width + FLOAT, fit="H7", finish=1.6),
            *(Cut(circle(screw.clearance_hole, at)) for at in (ear, -ear)),
        ),
        materials[1],
        dimensions=(
            Distance(-ear, ear, tolerance=0.1),
            Radius(ear, ear + 1j * ear_radius, count=2),
            Radius(0j, barrel / 2 + 2, count=2),
        ),
    )
    layout.add(housing, fixed.then(z=-length))
    layout.add(ball_bearing(bearing), fixed.then(z=-bearing.width), fixed.then(z=-length))
    grip = flange + plate_thickness
    layout.add(
        cap_screw(screw, min(grip, flange + 2.5 * screw.diameter)), *(fixed.then(at, -grip) for at in (ear, -ear))
    )

    end, end_top = bearing.bore - 2, -length - RINGS[bearing.bore].end_length - 1
    steps = Turning(end_top - end_length(end)).seat(end, end_top).ring_under(bearing.bore, -length)
    steps.step(bearing.bore, 0, "k6").step(shaft.collar, hubs[0][0]).seat(shaft.seat, hubs[-1][1], *hubs)
    steps.ring_over(shaft.seat).put(layout, f"{name}_shaft", materials[0], turning)
    tapped = (Cut(circle(screw.diameter, complex(fixed.points(at))), thread=screw.thread) for at in (ear, -ear))
    return [fitted_hole(barrel, fixed.at), *tapped]
