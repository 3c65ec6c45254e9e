"""The walls and the floor of the pocket or groove around a feature."""

from dataclasses import dataclass

from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.profile import Profile
from linkcad.model.module import JointLocation


@dataclass(frozen=True, kw_only=True)
class Pocket:
    """A pocket or groove, as seen by a load that acts on its wall."""

    part: Part
    walls: Profile  # the part's profile at the height of the load
    lever: float  # height of the load above the floor, mm
    floor: float  # thickness of the floor, mm


def pocket_of(feature: JointLocation) -> Pocket | None:
    """The pocket that is sunk into a feature's part at the feature's height, or None. Round holes do not count."""
    assert feature.piece
    part, place = feature.piece.part, feature.piece.place
    z = place.z - feature.level if place.flipped else feature.level - place.z
    tracks = [cut for cut in part.cuts if cut.upright and not (cut.is_round or cut.tabled)]
    sunk = [cut for cut in tracks if part.bottom < cut.bottom < z < cut.top]
    if not sunk:
        return None
    web, deepest = next(slab for slab in part.slabs if slab.outline == part.blank), sunk[0].bottom
    # One pocket may lie in the floor of another.
    for cut in sorted(tracks, key=lambda cut: -cut.bottom):
        if cut.top == deepest:
            deepest = cut.bottom
    walls = next(section.profile for section in part.sections if section.top > z)
    return Pocket(part=part, walls=walls, lever=z - deepest, floor=deepest - web.bottom)
