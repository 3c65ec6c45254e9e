"""Envelopes of a toothed belt and its pulleys. A pulley is a drum as large as its tips, and the belt lies on that."""

from collections.abc import Sequence

from linkcad.geometry.dimensions import Length
from linkcad.geometry.elements import Seat
from linkcad.geometry.features import Cut, Face, Slab
from linkcad.geometry.holes import fitted_hole, hub_bore
from linkcad.geometry.outline import Outline, Pen, circle
from linkcad.geometry.part import Part, Sort
from linkcad.solver.arrays import round_up
from linkcad.solver.belt import Disc, outward_normal, pitch_radius
from linkcad.standards.belts import ToothedBelt
from linkcad.standards.locking_bushes import LockingBush
from linkcad.standards.materials import MATERIALS

RIM = 4.0  # by which a flange stands over the pitch circle
_FLANGE, _SIDE_PLAY = 1.5, 2.0
_ALUMINIUM = MATERIALS["EN AW-6082"]


def face_width(belt: ToothedBelt) -> float:
    """Of a pulley, flanges included. The belt runs in the middle of this."""
    return belt.width + 2 * (_SIDE_PLAY + _FLANGE)


def _drum(belt: ToothedBelt, teeth: int) -> Outline:
    return circle(round(2 * (pitch_radius(belt.profile, teeth) - belt.profile.under_pitch), 2))


def _pulley(name: str, belt: ToothedBelt, teeth: int, slabs: list[Slab], cuts: tuple[Cut, ...], more: str) -> Part:
    top = slabs[-1].top
    return Part(
        name,
        tuple(slabs),
        cuts,
        _ALUMINIUM,
        designation=f"Pulley {belt.profile.name}, {teeth} teeth, for a belt {belt.width:g} wide, {top:g} -0.1 long, {more}",
        solidity=0.95,
        faces=(Face("teeth", 0, face_width(belt)),),
        lengths=(Length(0, top, (0, -0.1)),),
    )


def keyed_pulley(name: str, belt: ToothedBelt, teeth: int, seat: Seat, setting_hole: Cut) -> Part:
    """It guides the belt between two flanges. The setting hole lies opposite the keyway."""
    flange, width = circle(round_up(2 * (pitch_radius(belt.profile, teeth) + RIM))), face_width(belt)
    slabs = [
        Slab(flange, 0, _FLANGE),
        Slab(_drum(belt, teeth), _FLANGE, width - _FLANGE),
        Slab(flange, width - _FLANGE, width),
    ]
    if seat.hub_length > width:
        slabs.append(Slab(circle(seat.hub_diameter), width, seat.hub_length))
    more = (
        f"flanged, bore {seat.diameter:g} H7 with keyway DIN 6885, "
        f"hole {setting_hole.diameter:g} H7 at R{abs(setting_hole.centre):g} opposite the keyway"
    )
    return _pulley(name, belt, teeth, slabs, (hub_bore(seat), setting_hole), more)


def clamped_pulley(name: str, belt: ToothedBelt, teeth: int, bush: LockingBush) -> Part:
    slab = Slab(_drum(belt, teeth), 0, max(face_width(belt), bush.length))
    return _pulley(name, belt, teeth, [slab], (fitted_hole(bush.diameter, name="bore"),), f"bore {bush.diameter:g} H7")


def round_discs(discs: Sequence[Disc], offset: float = 0.0) -> Outline:
    """They follow one another anticlockwise. The outline lies `offset` outside them."""
    following = [*discs[1:], discs[0]]
    normals = [outward_normal(first, second) for first, second in zip(discs, following, strict=True)]
    pen = Pen(discs[0][0] + (discs[0][1] + offset) * normals[0])
    for n, (centre, radius) in enumerate(following):
        reach = radius + offset
        pen.to(centre + reach * normals[n]).around(centre, centre + reach * normals[(n + 1) % len(discs)])
    return pen.close()


def belt_part(name: str, belt: ToothedBelt, discs: Sequence[Disc], length: float) -> Part:
    """Its back alone, round these pitch circles. Its middle is at z = 0."""
    profile = belt.profile
    inner, outer = (
        round_discs(discs, offset) for offset in (0.01 - profile.under_pitch, profile.back - profile.under_pitch)
    )
    made = "endless" if length in profile.lengths else "made endless to length"
    return Part(
        name,
        (Slab(outer, -belt.width / 2, belt.width / 2),),
        (Cut(inner),),
        designation=f"Toothed belt {profile.name}, {belt.width:g} wide, {length:g} long, PU with steel cord, {made}",
        solidity=0.4,
        sort=Sort.LIMP,
        endless=True,
    )
