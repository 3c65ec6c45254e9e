"""The shape in which a bought part is supplied, where the workshop has to machine it."""

from dataclasses import dataclass

from linkcad.geometry.part.features import Cut, Slab


@dataclass(frozen=True)
class Supplied:
    """A bought blank, in the coordinates of the finished part. Whatever differs in that part is the workshop's work."""

    slabs: tuple[Slab, ...]
    cuts: tuple[Cut, ...] = ()
