"""Fasteners that join plates: bolts with nuts, and spacers."""

from collections.abc import Sequence
from dataclasses import replace

from linkcad.geometry.components.bought import cap_screw, full_nut, plain_washer
from linkcad.geometry.components.holes import fitted_hole, tapped_hole
from linkcad.geometry.components.plates import spacer_diameter
from linkcad.geometry.part.dimensions import Length
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES, AssemblyBuilder
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import Screw, full_nut_for

TIE_LENGTH = 0.2, 0.0  # the limits of the length of all that is clamped side by side between two side frames, mm
_PAST_NUT = 1.0  # least thread that shows beyond a nut, mm
_NEXT_LENGTH = 5.0  # the most by which a stock screw exceeds the length needed, mm
_SPIGOT_WALL = 2.0
_SHORT_OF_PLATE = 2.0  # the least gap at each shoulder of a spacer that clamps a part between sleeves, mm


def beyond_plate(screw: Screw) -> float:
    """How far a bolt may stand out from the plate on the side of its nut, in mm."""
    return full_nut_for(screw).height + _PAST_NUT + _NEXT_LENGTH


def _length_needed(screw: Screw, grip: float, *, washer: bool) -> float:
    return (screw.washer.thickness if washer else 0.0) + grip + full_nut_for(screw).height + _PAST_NUT


def _stock_length(screw: Screw, needed: float) -> float:
    return min((length for length in screw.lengths if length >= needed), default=needed)


def standing_out(screw: Screw, grip: float) -> float:
    """How far the stock bolt with a washer stands out from parts of total thickness `grip`, in mm."""
    return _stock_length(screw, _length_needed(screw, grip, washer=True)) - screw.washer.thickness - grip


def put_bolt(
    layout: AssemblyBuilder, screw: Screw, place: Place, grip: float, role: str, *, washer: bool = False
) -> None:
    """Add a bolt and nut, from the face at `place` along its z, through parts of total thickness `grip`.

    The roles of the screw, the nut and the washer lie under `role`.
    """
    nut, under_head = full_nut_for(screw), screw.washer.thickness if washer else 0.0
    needed = _length_needed(screw, grip, washer=washer)
    length = _stock_length(screw, needed)
    if washer:
        layout.add(plain_washer(screw.washer), place.then(z=-under_head), role=f"{role}/washer")
    layout.add(cap_screw(screw, length, needed), place.then(z=-under_head), role=f"{role}/screw")
    layout.add(full_nut(nut), place.then(z=grip), role=f"{role}/nut")


def spigot_diameter(screw: Screw) -> float:
    """The diameter of the locating ends of a spacer that is tapped for this screw."""
    return screw.diameter + 2 * _SPIGOT_WALL


def put_spacers(
    site: FrameBuilder, centres: Sequence[complex], screw: Screw, name: str = "spacer", *, tied: bool = False
) -> list[Cut]:
    """Add spacers between base and cover, and return the holes that they need in both.

    Their spigots locate the plates, in holes that are machined through both at once. The screws only clamp: the
    spacers' shoulders or, if the spacers pass through a fixed part, that part and its sleeves. They are `tied` if
    cross bars are clamped beside them.
    """
    washer, spigot = plain_washer(screw.large_washer), circle(spigot_diameter(screw))
    sunk, between = round_down(0.6 * site.thickness, 0.5), round(site.ceiling - site.floor, 6)
    length, grip = round(between + 2 * sunk, 6), washer.top + site.thickness - sunk
    bolt = cap_screw(screw, grip + min(2.5 * screw.diameter, length / 2 - 4), grip + screw.diameter)
    # The tolerances of the sleeves grow with their length, and shoulders and screws must stay clear of them all.
    short = round_up(_SHORT_OF_PLATE + between / 400, 0.5) if site.spacers else 0.0
    depth, tapped = round_up(bolt.top - grip + 2 + short), tapped_hole(screw)
    lower, upper = sunk + short, round(sunk + between - short, 6)
    spacer = Part(
        name,
        (
            Slab(spigot, 0, lower, "h7", 1.6),
            Slab(circle(spacer_diameter(screw)), lower, upper, "h9", locates=bool(site.spacers)),
            Slab(spigot, upper, length, "h7", 1.6),
        ),
        (replace(tapped, top=depth), replace(tapped, bottom=round(length - depth, 6))),
        site.frame_material,
        notes=() if short else (Message("Face the shoulders of all spacers in one setting."),),
        lengths=(Length(lower, upper, TIE_LENGTH),) if tied else (),
    )
    site.spigot = spigot.diameter
    for centre in centres:
        site.layout.add(spacer, Place(at=centre, z=site.floor - sunk), role=f"{name}_#")
        under, over = site.floor - site.thickness, site.ceiling + site.thickness
        for side, face in zip(SIDES, (Place(at=centre, z=under), Place(at=centre, z=over, flipped=True)), strict=True):
            site.layout.add(washer, face.then(z=-washer.top), role=f"{name}_#/{side}/washer")
            site.layout.add(bolt, face.then(z=-washer.top), role=f"{name}_#/{side}/screw")
    return [replace(fitted_hole(spigot.diameter, centre), together=True) for centre in centres]
