"""Loading a spec from a TOML file or a mapping."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.kinds import KINDS, spec_class
from linkcad.kinds.including import with_included_files
from linkcad.kinds.step_files import with_step_envelopes
from linkcad.spec.base import Spec
from linkcad.spec.fields import nearest, normalise_choice, normalise_key, toml_value
from linkcad.spec.reading import normalise_keys, override, read_toml, validate

Source = str | PathLike[str] | Mapping[str, object]


def raw_keys(source: Source) -> tuple[dict[str, object], Path | None]:
    """The keys before validation, and the folder from which relative paths among them start."""
    if isinstance(source, Mapping):
        return dict(source), None
    path = Path(source)
    stem = "".join(letter if letter.isprintable() else "_" for letter in path.stem)[:120]
    return {"name": stem} | normalise_keys(read_toml(path)), path.parent


def spec_from(keys: Mapping[str, object], overrides: Mapping[str, object] | None, folder: Path | None) -> Spec:
    """Apply the overrides to the keys, and validate them as the spec of their `kind`."""
    data = normalise_keys(keys)
    # An override may name a mechanism's file, and the others act on the keys in that.
    files = {name: value for name, value in (overrides or {}).items() if normalise_key(name).endswith(".file")}
    for name, value in files.items():
        override(data, name, value)
    data = with_included_files(data, folder)
    for name, value in (overrides or {}).items():
        if name not in files:
            override(data, name, value)
    kind = normalise_choice(str(data.get("kind", "")))
    if kind not in KINDS:
        guess = nearest(kind, KINDS)
        typed = nearest("kind", data) if "kind" not in data else None
        what = f"kind = {toml_value(data['kind'])}: unknown" if "kind" in data else "kind: missing"
        hint = f" Did you mean '{guess}'?" if guess else f" Is '{typed}' meant to be 'kind'?" if typed else ""
        raise SpecError(f"{what}. It must be one of {', '.join(KINDS)}.{hint}")
    return validate(spec_class(kind), with_step_envelopes(data, folder), folder)
