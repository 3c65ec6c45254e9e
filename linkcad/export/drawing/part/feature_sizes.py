"""The dimensions of a single hole or length, which plates and turned parts share."""

from linkcad.export.drawing.annotate.dimension_scheme import DrawingDimension
from linkcad.geometry.part.dimensions import Length
from linkcad.geometry.part.features import Cut
from linkcad.messages.text import Message
from linkcad.standards.threads import pitch_suffix

_LENGTH = Message("Length")


def hole_size(cut: Cut, view: str) -> DrawingDimension:
    """The diameter or thread dimension of a hole. A fine thread also states its pitch."""
    sign, pitch = "M" if cut.thread else "Ø", pitch_suffix(cut.thread)
    return DrawingDimension(
        view=view, form="diameter", what=Message("Hole"), value=cut.diameter, sign=sign, suffix=pitch, fit=cut.fit
    )


def length_size(length: Length, view: str, what: Message = _LENGTH) -> DrawingDimension:
    return DrawingDimension(
        view=view, form="linear", what=what, value=length.value, fit=length.fit, limits=length.limits, chained=True
    )
