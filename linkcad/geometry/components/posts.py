"""The spanner flats and the thread undercut of a turned post that is screwed into a plate."""

from linkcad.messages.text import Figure, Message
from linkcad.solver.arrays import round_down
from linkcad.standards.fasteners import SPANNERS, UNDERCUTS, Screw

_ACROSS_FLATS = 0.9  # at most, in diameters of the post; each flat is then over 0.4 diameters wide
_FLATS_LENGTH = 12.0  # takes the jaw of an open spanner, mm


def screwed_post_note(diameter: float, length: float, screw: Screw) -> Message:
    """The drawing's note for a post whose body has this diameter and length. The solid shows neither feature."""
    across = max(size for size in SPANNERS if size <= _ACROSS_FLATS * diameter)
    less, width = UNDERCUTS[screw.diameter]
    sizes = diameter, across, min(_FLATS_LENGTH, round_down(length / 2)), screw.diameter - less, width
    return Message(
        "On Ø{}, at the end away from the external thread, mill two flats {} h13 across and {} long. "
        "Undercut that thread at its shoulder to Ø{}, {} wide.",
        *(Figure(f"{size:g}") for size in sizes),
    )
