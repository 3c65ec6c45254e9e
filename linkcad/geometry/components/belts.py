"""A timing belt, and its pulleys of bought blanks. Teeth are not modelled: the belt lies on a drum of the tip diameter."""

from collections.abc import Sequence
from dataclasses import replace

from linkcad.geometry.components.fixings import SetScrews, hub_for_set_screws
from linkcad.geometry.components.holes import fitted_hole, hub_bore
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import DataTableEntry, Length
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.supplied import Supplied
from linkcad.geometry.planar.outline import Outline, Pen, circle
from linkcad.messages.text import Listing, Message, Text
from linkcad.solver.arrays import round_up
from linkcad.solver.belt import Disc, outward_normal, pitch_radius
from linkcad.standards.belts import ToothedBelt
from linkcad.standards.designations import BoughtKind, Designation, size_of
from linkcad.standards.locking_bushes import LockingBush
from linkcad.standards.materials import MATERIALS
from linkcad.standards.set_screws import set_screw_for

RIM = 4.0  # how far a flange extends beyond the pitch circle, mm
_FLANGE, _SIDE_PLAY = 1.5, 2.0
_RUN_OUT = 0.05  # of a pulley's teeth about its bore, mm
_ALUMINIUM = MATERIALS["EN AW-6082"]


def face_width(belt: ToothedBelt) -> float:
    """The width of a pulley, flanges included, in mm. The belt is centred on this width."""
    return belt.width + 2 * (_SIDE_PLAY + _FLANGE)


def _drum(belt: ToothedBelt, teeth: int) -> Outline:
    return circle(round(2 * (pitch_radius(belt.profile, teeth) - belt.profile.under_pitch), 2))


def _pulley(
    name: str, belt: ToothedBelt, teeth: int, slabs: list[Slab], cuts: tuple[Cut, ...], *, flanged: bool
) -> Part:
    """A pulley that is machined from a bought blank. The first of the `cuts` is its bore.

    Makers differ in their hubs, so the blank is taken to have one that is larger and longer than the pulley's.
    """
    profile, width, last = belt.profile, face_width(belt), slabs[-1]
    wheel = slabs[: 3 if flanged else 1]
    hub = last.outline.diameter if len(slabs) > len(wheel) else cuts[0].diameter
    size = Message("{}, {} teeth, for a belt {} wide", profile.name, teeth, size_of(belt.width))
    words: list[Text] = [size, Message("flanged") if flanged else Message("without flanges")]
    words += [Message("hub Ø{} or more", size_of(hub))] if len(slabs) > len(wheel) else []
    words.append(Message("{} long or more, pilot bore under {}", size_of(last.top), size_of(cuts[0].diameter)))
    words += [] if teeth in profile.pulleys else [Message("made to order")]
    phrase, sizes = Listing(tuple(words)), (profile.pitch, teeth, belt.width, last.top, cuts[0].diameter)
    stub = Slab(circle((hub + _drum(belt, teeth).diameter) / 2), wheel[-1].top, last.top + _FLANGE)
    return Part(
        name,
        tuple(slabs),
        cuts,
        _ALUMINIUM,
        designation=Designation(f"Pulley {phrase}", kind=BoughtKind.PULLEY, sizes=sizes, phrase=phrase),
        supplied=Supplied((*wheel, stub)),
        solidity=0.95,
        faces=(Face("teeth", 0, width),),
        data=(
            DataTableEntry(Message("Belt"), "", profile.name),
            DataTableEntry(Message("Number of teeth"), "z", teeth),
            DataTableEntry(Message("Pitch diameter"), "", 2 * pitch_radius(profile, teeth)),
        ),
        notes=(Message("The teeth must run true to the bore within {}.", size_of(_RUN_OUT)),),
        lengths=(Length(0, last.top, (0, -0.1)),),
    )


def _flanged(belt: ToothedBelt, teeth: int) -> list[Slab]:
    flange, width = circle(round_up(2 * (pitch_radius(belt.profile, teeth) + RIM))), face_width(belt)
    return [
        Slab(flange, 0, _FLANGE),
        Slab(_drum(belt, teeth), _FLANGE, width - _FLANGE),
        Slab(flange, width - _FLANGE, width),
    ]


def keyed_pulley(name: str, belt: ToothedBelt, teeth: int, seat: Seat, setting_hole: Cut) -> Part:
    """A keyed pulley that guides the belt between two flanges. The setting hole lies opposite the keyway."""
    slabs, width = _flanged(belt, teeth), face_width(belt)
    if seat.hub_length > width:
        slabs.append(Slab(circle(seat.hub_diameter), width, seat.hub_length))
    pulley = _pulley(name, belt, teeth, slabs, (hub_bore(seat), setting_hole), flanged=True)
    note = Message("The hole Ø{} lies opposite the keyway, on its centre line.", size_of(setting_hole.diameter))
    return replace(pulley, notes=(*pulley.notes, note), off_keyway=((note, None),))


def end_screw(belt: ToothedBelt, seat: Seat, end_length: float) -> SetScrews:
    """The set screw of a pulley on a keyed shaft end of this length, midway along a hub that has room for it."""
    hub, width = max(seat.hub_diameter, hub_for_set_screws(seat)), face_width(belt)
    level = (width + end_pulley_length(belt, seat, end_length)) / 2
    return SetScrews(count=1, seat=seat, hub_diameter=hub, level=level)


def end_pulley_length(belt: ToothedBelt, seat: Seat, end_length: float) -> float:
    """The overall length of a pulley that covers a shaft end, and whose hub stands out enough for a set screw."""
    return max(end_length, face_width(belt) + 2 * set_screw_for(seat.diameter, inch=False).diameter)


def end_pulley(name: str, belt: ToothedBelt, teeth: int, seat: Seat, end_length: float) -> Part:
    """A flanged pulley for a keyed shaft end of this length, on which a set screw holds it."""
    screw = end_screw(belt, seat, end_length)
    hub = Slab(circle(screw.hub_diameter), face_width(belt), end_pulley_length(belt, seat, end_length))
    return _pulley(name, belt, teeth, [*_flanged(belt, teeth), hub], (hub_bore(seat), *screw.cuts), flanged=True)


def clamped_pulley(name: str, belt: ToothedBelt, teeth: int, bush: LockingBush) -> Part:
    """A pulley without flanges, bored for a keyless locking bush."""
    slab = Slab(_drum(belt, teeth), 0, max(face_width(belt), bush.length))
    return _pulley(name, belt, teeth, [slab], (fitted_hole(bush.diameter, name="bore"),), flanged=False)


def outline_around_discs(discs: Sequence[Disc], offset: float = 0.0) -> Outline:
    """The outline of a taut band `offset` outside the discs, which are given in anticlockwise order."""
    following = [*discs[1:], discs[0]]
    normals = [outward_normal(first, second) for first, second in zip(discs, following, strict=True)]
    pen = Pen(discs[0][0] + (discs[0][1] + offset) * normals[0])
    for n, (centre, radius) in enumerate(following):
        reach = radius + offset
        pen.to(centre + reach * normals[n]).around(centre, centre + reach * normals[(n + 1) % len(discs)])
    return pen.close()


def belt_part(name: str, belt: ToothedBelt, discs: Sequence[Disc], length: float) -> Part:
    """A belt around the given pitch circles, modelled as its back without teeth. The mid-plane is at z = 0."""
    profile = belt.profile
    inner, outer = (
        outline_around_discs(discs, offset)
        for offset in (0.01 - profile.under_pitch, profile.back - profile.under_pitch)
    )
    made = Message("endless") if length in profile.stock else Message("made endless to order")
    phrase = Message(
        "{}, {} wide, {} long, PU with steel cord, {}", profile.name, size_of(belt.width), size_of(length), made
    )
    sizes = profile.pitch, belt.width, length
    return Part(
        name,
        (Slab(outer, -belt.width / 2, belt.width / 2),),
        (Cut(inner),),
        designation=Designation(f"Toothed belt {phrase}", kind=BoughtKind.TOOTHED_BELT, sizes=sizes, phrase=phrase),
        solidity=0.4,
        sort=PartCategory.FLEXIBLE,
        endless=True,
    )
