"""Operations: the steps of assembly that add no part, such as setting, reaming and timing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum

from linkcad.messages.text import Figure, Text

EVERYTHING = "*"


class Work(Enum):
    """The kind of a step of assembly. Operations that fall due together are done in this order."""

    FIT = "fit"
    SET = "set"
    REAM = "ream"
    TENSION = "tension"
    TIME = "time"
    TIGHTEN = "tighten"


@dataclass(frozen=True, kw_only=True)
class Operation:
    """An operation, which is done as soon as the parts that it needs are together.

    Parts are given by role or by part name, in which `*` stands for any text, as in `cross_shaft/*/bearing`. The order
    of assembly is planned around `after` and `before`, and the machine fails if no order suits them.
    """

    work: Work
    text: Text  # whole sentences, with their figures
    on: str = ""  # the part that is worked on, which the machine must have
    after: tuple[str, ...] = ()  # the other parts that must be on; `EVERYTHING` puts it last
    before: tuple[str, ...] = ()  # the parts that must not be on yet
    tightens: tuple[str, ...] = ()  # the screws and nuts that stay loose until then; the step gives their torque
    snug: bool = False  # whether those are only run up, and get no torque
    beforehand: bool = False  # is done to the single parts, before any are put together

    def renamed(self, name: Callable[[str], str]) -> "Operation":
        """The same operation, with each of its patterns changed by `name`."""
        after, before, tightens = (tuple(map(name, each)) for each in (self.after, self.before, self.tightens))
        return replace(self, on=self.on and name(self.on), after=after, before=before, tightens=tightens)


def millimetres(value: float) -> Figure:
    """A length for the text of an operation."""
    return Figure(f"{round(value, 3):g}", "mm")
