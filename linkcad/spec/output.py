"""The keys of the kinds that stand on a base plate: the form and the side of the output, and the feet."""

from collections.abc import Iterator
from typing import Annotated, Literal

from linkcad.spec.base import YOUR_OWN_FRAME, MachineSpec
from linkcad.spec.fields import also_called, key
from linkcad.spec.notes import InputNote, unused_keys

_SIDES = also_called({"input": r"same|вход|вхід", "opposite": r"other|напротив|навпроти"})
_FORMS = also_called({"shaft": r"plain|вал", "flange": r"face|фланец|фланець"})


class BasePlateSpec(MachineSpec):
    """The keys of every kind whose shafts are overhung from a base plate."""

    output: Annotated[Literal["shaft", "flange"], _FORMS] = key(
        "Form of the output: a keyed shaft end or a plain hole, or else a flange or a face with holes for your tool",
        default="shaft",
    )
    output_side: Annotated[Literal["input", "opposite"], _SIDES] | None = key(
        "Side of the machine on which the output shaft ends", auto="the side of its bearings"
    )
    feet: bool = key("Whether the base stands on pillars that clear all behind it, for a flat frame", default=False)

    def notes(self) -> Iterator[InputNote]:
        yield from super().notes()
        if not self.mounted:
            yield from unused_keys(self, YOUR_OWN_FRAME, "output_side", "feet")
