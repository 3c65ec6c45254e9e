"""The dimensions of a single hole or length, which plates and turned parts share."""

from linkcad.export.drawing.annotate.dimension_scheme import DrawingDimension
from linkcad.export.drawing.annotate.notation import Counted
from linkcad.geometry.part.dimensions import Length
from linkcad.geometry.part.features import Cut
from linkcad.messages.text import Message
from linkcad.standards.threads import Thread, pitch_suffix

_LENGTH = Message("Length")


def thread_suffix(thread: Thread | None, *, internal: bool) -> str:
    """The text that follows the diameter of a thread: a fine pitch or an inch designation, and the tolerance class."""
    if not thread:
        return ""
    if not thread.metric:
        return f", {thread} UN-{'2B' if internal else '2A'}"
    return f"{pitch_suffix(thread)}-{'6H' if internal else '6g'}"


def hole_size(cut: Cut, view: str) -> DrawingDimension:
    """The diameter or thread dimension of a hole."""
    return DrawingDimension(
        view=view,
        form="diameter",
        what=Message("Hole"),
        value=cut.diameter,
        sign="M" if cut.thread and cut.thread.metric else "Ø",
        suffix=thread_suffix(cut.thread, internal=True),
        fit=cut.fit,
        counted=Counted.HOLES,
    )


def length_size(length: Length, view: str, what: Message = _LENGTH) -> DrawingDimension:
    return DrawingDimension(
        view=view, form="linear", what=what, value=length.value, fit=length.fit, limits=length.limits, chained=True
    )
