"""The log of a design's searches: what an earlier build found, and what this one finds.

A design of one mechanism has one search for its linkage and sizes. A machine has several for each mechanism, and for its
phases. With the same keys they come in the same order, so each takes the next result of its sort.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from linkcad.messages.catalogue import SOURCE_LANGUAGE, catalogue_for
from linkcad.messages.text import Recalled, Text, translate
from linkcad.spec.base import Spec
from linkcad.spec.found import Finding, Wordings, design_keys


@dataclass(frozen=True, kw_only=True)
class SearchLog:
    """The searches of one solve."""

    earlier: tuple[Finding, ...]  # all that was found before; a linkage among them may hold though the rest does not
    unused: list[Finding]  # those that hold for these keys, and have not been taken yet
    is_frozen: bool  # whether the spec itself holds them, so that no search may replace one
    language: str
    # A search is written up only if the solve ends in a design, which by then has worked out its comparisons.
    searches: list[Callable[[], Finding]] = field(default_factory=list)

    @classmethod
    def for_spec(cls, spec: Spec) -> "SearchLog":
        earlier = spec.found or spec.earlier.findings
        holds = bool(spec.found) or design_keys(spec.earlier.keys) == design_keys(spec.given_json())
        language = spec.drawing.spoken if spec.drawing else SOURCE_LANGUAGE
        return cls(earlier=earlier, unused=list(earlier * holds), is_frozen=bool(spec.found), language=language)

    def take(self, is_wanted: Callable[[Finding], object]) -> Finding | None:
        """Remove and return the first unused finding of the wanted sort."""
        number = next((number for number, each in enumerate(self.unused) if is_wanted(each)), None)
        return None if number is None else self.unused.pop(number)

    def wordings(self, text: str) -> Wordings:
        return {language: translate(text, catalogue_for(language)) for language in (SOURCE_LANGUAGE, self.language)}

    def findings(self) -> tuple[Finding, ...]:
        return tuple(write_up() for write_up in self.searches)


_current: ContextVar[SearchLog | None] = ContextVar("search_log", default=None)


def current_log() -> SearchLog | None:
    return _current.get()


@contextmanager
def logging_to(log: SearchLog | None) -> Iterator[None]:
    """Let the searches of the block use this log, or with None, use no log."""
    token = _current.set(log)
    try:
        yield
    finally:
        _current.reset(token)


def logged_phases(
    search: Callable[[], Mapping[str, float]], names: Sequence[str], fixed: Mapping[str, float]
) -> dict[str, float]:
    """The phases that this search found before, but for any that are `fixed` now, or else those that it finds now."""
    if not (log := current_log()):
        return dict(search())
    before = log.take(lambda each: each.phases and list(each.phases) == list(names))
    phases = {**before.phases, **fixed} if before and before.phases else dict(search())
    log.searches.append(lambda: Finding(phases=phases))
    return phases


def logged_advice(search: Callable[[], Text]) -> Text:
    """The advice that this search gave before, or else that which it gives now. The designs that it tries are not logged."""
    if not (log := current_log()):
        return search()
    before = log.take(lambda each: each.advice)
    with logging_to(None):
        advice = Recalled(before.advice) if before and before.advice else search()
    log.searches.append(lambda: Finding(advice=log.wordings(advice)))
    return advice
