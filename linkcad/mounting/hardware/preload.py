"""The operations that set and check the preload of opposed rollers."""

import math
from collections.abc import Iterator
from dataclasses import replace

from linkcad.geometry.components.gearmotors import GEARMOTOR
from linkcad.messages.text import Figure, Message, sentences
from linkcad.model.combining import input_shaft
from linkcad.model.module import Module
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.model.preload import contacts_over_turn, eccentric_of, preloaded_rollers
from linkcad.mounting.hardware.eccentric_stud import stud_setting
from linkcad.mounting.shafts.eccentric import START_OF_SETTING

_FIND = Message(
    "Turn the input by hand through every position of the output, and find with a dial gauge where the part that "
    "carries the rollers has most play."
)
_BACK_OFF = Message("From there, back the eccentric off, so that the cams and the rollers go together with play.")
_CHECK = Message(
    "Check that the part that carries the rollers has no play anywhere, and that the input turns by hand without a hard spot."
)


def preload_setting(module: Module) -> Iterator[Operation]:
    """The setting, while the input can still be turned by hand, and then its check."""
    rollers, eccentric = preloaded_rollers(module), eccentric_of(module)
    travel = rollers[0].preload / contacts_over_turn(module.motion).least_closing
    if eccentric is None:
        closer = Message(
            "There, bring your two shafts together until the play has just gone, and {} further.", millimetres(travel)
        )
        yield Operation(work=Work.SET, text=sentences(_FIND, closer, _CHECK), after=(EVERYTHING,))
        return
    angle, screws = Figure(f"{math.degrees(travel / eccentric.throw):.1f}", "deg"), eccentric.locked_by
    start, then = stud_setting(module) if eccentric.is_stud else (START_OF_SETTING, "")
    yield Operation(work=Work.SET, text=sentences(start, _BACK_OFF), on=eccentric.role)
    closer = Message("There, turn the eccentric until the play has just gone, and {} further.", angle)
    pieces = (module.locate(end).piece for each in rollers for end in (each.stud, each.track))
    # It is a part of the timing, since the cams must be tight on their shaft by then.
    on_shafts = *(f"{input_shaft(module).name}/*/{each}" for each in ("bush", "key")), "*_shaft/*/bearing"
    needed = (*dict.fromkeys(piece.role for piece in pieces if piece), "cam_pair/*", "spacer_*/screw", *on_shafts)
    text = sentences(_FIND, closer, then)
    setting = Operation(
        work=Work.TIME, text=text, on=eccentric.role, after=needed, before=(GEARMOTOR,), tightens=(screws,)
    )
    yield setting
    yield replace(setting, text=_CHECK, after=(*needed, screws), tightens=())
