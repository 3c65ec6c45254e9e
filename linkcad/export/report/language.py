"""The report's words in the language of the drawings."""

from dataclasses import dataclass

from linkcad.bills.records import Value, brief
from linkcad.export.drawing.assembly.naming import naming_of
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import Part
from linkcad.messages.catalogue import catalogue_for
from linkcad.messages.text import Figure, Message, Name, Text, in_words, translate


@dataclass(frozen=True)
class Language:
    """Writes text records, numbers and the names of parts in the language of the `sheets`."""

    sheets: Wording

    def __call__(self, text: Text) -> str:
        return translate(text, catalogue_for(self.sheets.language))

    def unit(self, unit: str) -> str:
        return catalogue_for(self.sheets.language).find(unit, "unit") or unit

    def name(self, name: str) -> str:
        """The name of a column or a figure, as words."""
        return self(in_words(name))

    def number(self, value: Value) -> str:
        if isinstance(value, bool):
            return self(Message("yes") if value else Message("no"))
        return self(Name(value) if isinstance(value, str) else Figure(brief(value)))

    def quantity(self, value: Value, unit: str) -> str:
        return f"{self.number(value)}°" if unit == "deg" else f"{self.number(value)} {self.unit(unit)}".strip()

    def part(self, part: Part) -> str:
        if part.has_drawing:
            return f"{self.sheets.made(part)} {part.number}".strip()
        naming = naming_of(part, self.sheets)
        return f"{naming.name} {naming.designation}"
