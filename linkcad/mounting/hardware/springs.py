"""Extension springs and their posts.

The coils are modelled as the space that the joint allows them. The analysis later chooses the wire and the winding.
"""

from dataclasses import dataclass

import numpy as np

from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import rectangle
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Spring
from linkcad.model.module import Module
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.standards.designations import BoughtKind, Designation, spaced
from linkcad.standards.materials import Material

_POST_SUNK = 0.5  # a post ends this far inside its plate
_UNDER_COILS = 2.0  # clearance under the coils, mm


@dataclass(frozen=True, kw_only=True)
class Post:
    """A spring post: a pressed-in pin that a spring's hook pulls on."""

    part: Part
    depth: float  # length that is pressed in, mm
    overhang: float  # from the holder's face to the spring's axis, mm
    holder: Material  # material of the part that it is pressed into


@dataclass(frozen=True, kw_only=True)
class MountedSpring:
    """An extension spring as mounted, or a pair of them with one on each side of the machine."""

    posts: tuple[Post, ...]
    level: float | None = None  # z of a single spring's axis
    lines: tuple[float, float] | None = None  # z of the two axes of a pair


def coil_height(joint: Spring) -> float:
    """The height of the spring's axis above whatever lies under it, in mm."""
    return joint.room / 2 + _UNDER_COILS


def put_post(
    layout: AssemblyBuilder,
    joint: Spring,
    name: str,
    place: Place,
    *,
    plate: float,
    role: str,
    overhang: float,
    material: Material,
    holder: Material,
) -> Post:
    """Add a post that is pressed into the face at `place`, with a neck for the spring's hook."""
    diameter, depth, half_neck = joint.post, round(plate - _POST_SUNK, 6), max(1.5, 0.4 * joint.post)
    steps = ShaftBuilder(-depth).step(diameter, 0, "s6").step(diameter + 2, overhang - half_neck)
    steps.step(joint.neck, overhang + half_neck).step(diameter + 2, overhang + half_neck + 2)
    return Post(
        part=steps.put(layout, joint.called(name), material, place, role=role),
        depth=depth,
        overhang=overhang,
        holder=holder,
    )


def coils(module: Module, joint: Spring, diameter: float) -> Part:
    """The envelope of the spring's coils at its shortest working length, along +x from a post at the origin."""
    hook = module.locate(joint.hook)
    shortest = round(float(np.abs(module.course(hook.body, hook.centre) - joint.anchor.at).min()), 6)
    beside_post = joint.post + 1 if joint.inboard else joint.post / 2 + 2  # clear of any collars beside the hook
    body = rectangle(complex(beside_post, -diameter / 2), complex(shortest - beside_post, diameter / 2))
    slab = Slab(body, -diameter / 2, diameter / 2, rod=True)
    # The winding is chosen later, from the loads.
    unwound = Designation("Extension spring", kind=BoughtKind.EXTENSION_SPRING, sizes=(), phrase=spaced())
    return Part(joint.name, (slab,), designation=unwound, solidity=0.25, sort=PartCategory.FLEXIBLE)
