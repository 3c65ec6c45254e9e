"""From a file or a mapping to the spec of its kind."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.mechanisms import KINDS, spec_class
from linkcad.spec.base import Spec
from linkcad.spec.fields import nearest, plain_choice, toml_value
from linkcad.spec.reading import override, plain_keys, read_toml, validate

Source = str | PathLike[str] | Mapping[str, object]


def raw_keys(source: Source) -> tuple[dict[str, object], Path | None]:
    """The keys before they are checked, and the folder that paths among them start from."""
    if isinstance(source, Mapping):
        return dict(source), None
    path = Path(source)
    stem = "".join(letter if letter.isprintable() else "_" for letter in path.stem)[:120]
    return {"name": stem} | plain_keys(read_toml(path)), path.parent


def spec_from(keys: Mapping[str, object], overrides: Mapping[str, object] | None, folder: Path | None) -> Spec:
    data = plain_keys(keys)
    for name, value in (overrides or {}).items():
        override(data, name, value)
    kind = plain_choice(str(data.get("kind", "")))
    if kind not in KINDS:
        guess = nearest(kind, KINDS)
        typed = nearest("kind", data) if "kind" not in data else None
        what = f"kind = {toml_value(data['kind'])}: unknown" if "kind" in data else "kind: missing"
        hint = f" Did you mean '{guess}'?" if guess else f" Is '{typed}' meant to be 'kind'?" if typed else ""
        raise SpecError(f"{what}. It must be one of {', '.join(KINDS)}.{hint}")
    return validate(spec_class(kind), data, folder)
