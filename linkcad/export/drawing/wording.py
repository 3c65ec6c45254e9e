"""Sheet text in the chosen language, and numbers as a drawing writes them."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from linkcad.export.drawing.callouts import Piece, Stack
from linkcad.spec.drawing import DrawingKeys
from linkcad.standards.fits import Limits
from linkcad.standards.materials import Material

_LATIN, _CYRILLIC = "ABCDEFGHJKLMNPRSTUVWXYZ", "АБВГДЕЖИКЛМНПРСТУФЦЧШЩЮЯ"
_GOST_YEARS = {"380": 2005, "1050": 2013, "4543": 2016, "4784": 2019, "5017": 2006, "5632": 2014, "19281": 2014}


@cache
def vocabulary() -> dict[str, list[str]]:
    """English to Russian and Ukrainian. Each kind of mechanism may bring a file of its own."""
    paths = sorted((Path(__file__).parents[2] / "words").glob("*.toml"))
    return {phrase: forms for path in paths for phrase, forms in tomllib.loads(path.read_text("utf-8")).items()}


@dataclass(frozen=True)
class Wording:
    language: str = "en"
    eskd: bool = False

    @staticmethod
    def of(keys: DrawingKeys) -> "Wording":
        return Wording(keys.language or ("ru" if keys.style == "eskd" else "en"), keys.style == "eskd")

    def __call__(self, phrase: str, *values: object) -> str:
        """A phrase that no vocabulary has stays in English."""
        if self.language != "en" and phrase in vocabulary():
            phrase = vocabulary()[phrase][self.language == "uk"]
        return phrase.format(*values) if values else phrase

    def part(self, name: str) -> str:
        """Of a made part. Like parts in a row are told apart by a number."""
        words, number = re.fullmatch(r"(.*?)(_\d+)?", name).groups("")  # type: ignore[union-attr]
        return self(words.replace("take_up", "take-up").replace("_", " ").capitalize()) + number.replace("_", " ")

    def material(self, material: Material) -> str:
        if self.language == "en":
            return material.name
        year = _GOST_YEARS.get(material.gost.partition(" ГОСТ ")[2])
        return f"{material.gost}-{year}" if year else self(material.gost)

    def letter(self, index: int) -> str:
        """Of a view or a datum."""
        letters = _CYRILLIC if self.eskd and self.language != "en" else _LATIN
        rounds, place = divmod(index, len(letters))
        return letters[place] + str(rounds or "")

    @property
    def decimal_mark(self) -> str:
        return "." if self.language == "en" else ","

    def number(self, value: float, places: int = 3) -> str:
        text = f"{round(value, places) + 0.0:.{places}f}"
        return (text.rstrip("0").rstrip(".") if places else text).replace(".", self.decimal_mark)

    def roughness(self, value: float) -> str:
        return f"Ra {self.number(value)}"

    def times(self, count: int, *, holes: bool) -> str:
        return f"{self('{} holes', count)} " if holes and self.eskd else f"{count}× "

    def reference(self, size: str) -> str:
        return f"{size}*" if self.eskd else f"({size})"

    def for_fitter(self, size: str) -> str:
        """On an assembly drawing, all of whose sizes are for reference."""
        return f"{size}*" if self.eskd else size

    def tolerance(self, fit: str, limits: Limits | None, unit: str = "") -> list[Piece]:
        """What follows a size: its class, if it has one, and its deviations."""
        gap = "" if self.eskd else " "
        if limits is None:
            return [gap + fit] if fit else []
        deviations = self._deviations(*limits, unit)
        if fit:
            return [f"{gap}{fit}{gap}(", deviations, ")"]
        # Without brackets, "8 0/-0.1" would be read as 80.
        return [gap, deviations] if self.eskd or abs(sum(limits)) < 1e-9 else [" (", deviations, ")"]

    def _deviations(self, upper: float, lower: float, unit: str) -> Piece:
        """ESKD stacks them, with equal decimals and no zero."""
        if abs(upper + lower) < 1e-9:
            return f"±{self.number(upper, 4)}{unit}"
        if not self.eskd:
            return "/".join(("+" if limit > 0 else "") + self.number(limit, 4) for limit in (upper, lower)) + unit
        places = max(len(self.number(limit, 4).partition(self.decimal_mark)[2]) for limit in (upper, lower))
        return Stack(
            *(f"{limit:+.{places}f}{unit}".replace(".", self.decimal_mark) if limit else "" for limit in (upper, lower))
        )
