"""The notes of a part's drawing on its weld, its protection against rust, and its mark."""

import math
from collections.abc import Iterator

from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, OwnWords

LEAST_WELD = 4.0  # the depth of a hub's weld that one sound pass gives, mm
# A weld this deep, in diameters of the bore, is over twice as strong in torsion as the shaft, on a hub of 1.5 bores.
WELD_TO_BORE = 0.125
LARGEST_BLACKENED = 500.0  # mm; a longer plate does not go into an ordinary bath, and is painted


def weld_depth(part: Part) -> float:
    """The depth of the weld around a part's welded hub, in mm."""
    bore = max((cut.diameter for cut in part.cuts if cut.is_round and not cut.centre), default=0.0)
    return max(LEAST_WELD, math.ceil(WELD_TO_BORE * bore))


def weld_notes(part: Part, say: Wording) -> Iterator[str]:
    """The weld of a hub. It lies in a bevel and is turned flush, so the part keeps the shape that the checks have swept."""
    if not (hub := part.welded_hub):
        return
    kind = say("GOST 5264-80-T6") if say.eskd else say("single-bevel weld to ISO 2553")
    sizes = say.number(hub.outline.diameter), say.number(weld_depth(part))
    yield say("Bevel the hub Ø{} by {}×45°, and weld it to the plate all round: {}.", *sizes, kind)
    if part.material.hardening and not part.material.is_stainless:
        yield say("Preheat to 250 °C for welding.")
    yield say("Relieve the stress before any machining, and turn the weld flush.")


def coating_notes(part: Part, say: Wording) -> Iterator[str]:
    """The owner's finish, or else the coating of a machined part that rusts, or the passivation of a stainless one."""
    if part.owned and part.owned.finish:
        yield say(Message("Finish: {}.", OwnWords(part.owned.finish.rstrip("."))))
        return
    if part.bought or not part.process.machined:
        return
    if part.material.is_stainless:
        yield say("Pickle the weld, and passivate all over.") if part.welded_hub else say("Passivate all over.")
    elif part.material.is_steel:
        left, bottom, right, top = part.blank.polygon.bounds
        if part.section or max(right - left, top - bottom) > LARGEST_BLACKENED:
            yield say(
                "Coating: primer and enamel, 80 µm. Leave fits, threads, working and joint faces bare, and oil them."
            )
        else:
            yield say("Coating: black oxide, oiled. Leave fits and working faces bare, and oil them.")


def mark_notes(part: Part, say: Wording) -> Iterator[str]:
    """The timing mark, and the mark of a part that would also fit in a way in which it does not work."""
    if part.timing_mark is not None:
        yield say("Scribe the timing mark on both faces, from the bore out to the edge. Keep it off working faces.")
    if part.marked:
        yield say(
            "Mark an arrow on the face that the main view shows, pointing to the right. Keep it off working faces."
        )
