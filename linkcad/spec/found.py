"""The `[[found]]` tables: the results of a design's searches, with which it is made again without searching."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pydantic import FiniteFloat, JsonValue

from linkcad.spec.fields import Table, Text, key

# The keys that change only names, words and formats, at any depth of a spec.
_PAPER_KEYS = ("name", "drawing", "cut_format", "cut_tolerance", "step_structure", "file_names", "found")
_PAPER_KEYS_OF_A_PART = ("number", "title", "finish", "notes")
Wordings = dict[str, str]  # one text, by language


class Finding(Table):
    """The result of one search: for a mechanism's linkage and sizes, for a machine's phases, or for a piece of advice."""

    mechanism: Text = key("Mechanism of a machine that was sized", default="")
    sizes: dict[str, FiniteFloat] | None = key("Value of each design variable", auto="none")
    works: bool = key("Whether those sizes failed no check", default=True)
    without: tuple[Text, ...] = key("Trade parts that were given up", default=())
    notes: tuple[Wordings, ...] = key("Notes on the search, each in one or two languages", default=())
    alternative: dict[str, int | FiniteFloat] | None = key("Open keys that selected another solution", auto="none")
    linkage: dict[str, JsonValue] | None = key("Linkage that a synthesis found, in mm and radians", auto="none")
    seal: Text = key("Checksum of that linkage and of the keys that it was found for", default="")
    phases: dict[str, FiniteFloat] | None = key("Phase of each mechanism, in degrees", auto="none")
    advice: Wordings | None = key("Advice that took a search, in one or two languages", auto="none")

    def as_json(self) -> dict[str, object]:
        return self.model_dump(mode="json", exclude_defaults=True)


@dataclass(frozen=True)
class EarlierBuild:
    """The findings of an earlier build. They are no part of a spec's value, so all such records compare equal."""

    findings: tuple[Finding, ...] = field(default=(), compare=False)
    keys: Mapping[str, object] = field(default_factory=dict, compare=False)  # that it was built from, as JSON


def design_keys(keys: Mapping[str, object]) -> dict[str, object]:
    """The keys of a spec, as JSON, without those that leave its parts as they are."""
    kept = {name: value for name, value in keys.items() if name not in _PAPER_KEYS}
    if isinstance(mechanisms := kept.get("mechanism"), dict):
        kept["mechanism"] = {name: design_keys(each) for name, each in mechanisms.items()}
    if isinstance(parts := kept.pop("part", None), dict):
        shaping = {
            name: {key: value for key, value in each.items() if key not in _PAPER_KEYS_OF_A_PART}
            for name, each in parts.items()
        }
        kept |= {f"part.{name}": each for name, each in shaping.items() if each}
    return kept
