"""The shape of a pocket or a groove, as what runs in it meets it: its walls and its floor."""

from dataclasses import dataclass

from linkcad.geometry.module import Located
from linkcad.geometry.part import Part
from linkcad.geometry.plans import Plan


@dataclass(frozen=True, kw_only=True)
class Pocket:
    """A part's `walls` at the height of a load, which acts `lever` over a floor of this thickness."""

    part: Part
    walls: Plan
    lever: float
    floor: float


def pocket_of(feature: Located) -> Pocket | None:
    """If a contour is sunk into its part at the feature's height. Round holes do not count."""
    assert feature.piece
    part, place = feature.piece.part, feature.piece.place
    z = place.z - feature.level if place.flipped else feature.level - place.z
    sunk = [cut for cut in part.cuts if cut.upright and not cut.is_round and part.bottom < cut.bottom < z < cut.top]
    if not sunk:
        return None
    web, deepest = next(slab for slab in part.slabs if slab.outline == part.blank), sunk[0].bottom
    # One pocket may lie in the floor of another.
    for cut in sorted(part.cuts, key=lambda cut: -cut.bottom):
        if cut.upright and not cut.is_round and cut.top == deepest:
            deepest = cut.bottom
    walls = next(section.plan for section in part.sections if section.top > z)
    return Pocket(part=part, walls=walls, lever=z - deepest, floor=deepest - web.bottom)
