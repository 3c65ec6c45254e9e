"""Envelopes of catalogue items. Each starts at z = 0, about its own axis."""

from functools import lru_cache

from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.outline import circle, rectangle
from linkcad.geometry.part import Part
from linkcad.standards.bearings import Bearing
from linkcad.standards.fasteners import SCREW_LENGTHS, RetainingRing, Screw
from linkcad.standards.keys import Key


def annulus(name: str, designation: str, bore: float, diameter: float, width: float, solidity: float = 1.0) -> Part:
    slab = Slab(circle(diameter), 0, width)
    return Part(name, (slab,), (Cut(circle(bore)),), designation=designation, solidity=solidity)


@lru_cache(maxsize=64)
def ball_bearing(bearing: Bearing) -> Part:
    sizes = bearing.bore, bearing.diameter, bearing.width
    designation = f"ISO 15 {bearing.name}-2RS, " + "×".join(f"{size:g}" for size in sizes)
    return annulus(f"bearing_{bearing.name}", designation, *sizes, solidity=0.68)


@lru_cache(maxsize=64)
def retaining_ring(ring: RetainingRing) -> Part:
    designation = f"DIN 471 {ring.shaft:g}×{ring.thickness:g}"
    return annulus(
        f"retaining_ring_{ring.shaft:g}", designation, ring.groove_diameter, ring.diameter, ring.thickness, 0.5
    )


@lru_cache(maxsize=64)
def parallel_key(key: Key, length: float) -> Part:
    """Its underside is at x = 0."""
    size = f"{key.width:g}×{key.height:g}×{length:g}"
    slab = Slab(rectangle(-0.5j * key.width, key.height + 0.5j * key.width), 0, length, rounded=True)
    return Part(f"key_{size.replace('×', 'x')}", (slab,), designation=f"DIN 6885 A {size}")


@lru_cache(maxsize=64)
def cap_screw(screw: Screw, longest: float) -> Part:
    """The longest standard screw within `longest`. Its head is below z = 0, and its shank above."""
    length = max(n for n in SCREW_LENGTHS if n <= longest)
    slabs = Slab(circle(screw.head_diameter), -screw.diameter, 0), Slab(circle(screw.diameter), 0, length)
    return Part(
        f"screw_{screw.thread}x{length}", slabs, designation=f"ISO 4762 {screw.thread}×{length} 8.8", solidity=0.87
    )


@lru_cache(maxsize=64)
def dowel(diameter: float, longest: float) -> Part:
    length = max(n for n in SCREW_LENGTHS if n <= longest)
    return Part(
        f"dowel_{diameter:g}x{length}",
        (Slab(circle(diameter), 0, length),),
        designation=f"ISO 8734 {diameter:g}×{length}",
    )
