"""Reading the design files that a machine's mechanisms name."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.fields import normalise_choice, toml_value
from linkcad.spec.numeric_table import table_path
from linkcad.spec.reading import normalise_keys, read_toml

UNUSED_FILE_KEYS = "unused_file_keys"
# The keys at the top that every mechanism takes.
IMPOSED = ("speed", "scope", "process", "sheet_thickness", "kerf", "environment")
# All the keys that only the whole machine has.
MACHINE_WIDE = (
    *IMPOSED,
    *("name", "drawing", "cut_format", "cut_tolerance", "step_structure", "file_names", "found"),
    *("balancer", "balancer_stroke", "speed_fluctuation", "flywheel", "gravity"),
)
_NEVER_PATHS = ("kind", "name", "material")
_INNER_PATHS = ("outline", "step")  # the keys within tables that may name a file


def with_included_files(data: dict[str, object], folder: Path | None) -> dict[str, object]:
    """A machine's keys with the contents of each mechanism's `file` in its place.

    Of the file's keys, those that only a whole machine has are dropped, and listed unless the machine has the same value.
    """
    if not isinstance(tables := data.get("mechanism"), dict):
        return data
    found = dict(tables)
    for name, keys in tables.items():
        if isinstance(keys, dict) and "file" in keys:
            try:
                own = _keys_in(keys["file"], folder or Path())
            except SpecError as error:
                raise SpecError(f"mechanism.{name}.file = {toml_value(keys['file'])}: {error.cause}") from None
            unused = [each for each in MACHINE_WIDE if each in own and own[each] != data.get(each)]
            kept = {each: value for each, value in own.items() if each not in MACHINE_WIDE}
            beside = {each: value for each, value in keys.items() if each != "file"}
            found[name] = kept | beside | ({UNUSED_FILE_KEYS: unused} if unused else {})
    return data | {"mechanism": found}


def _keys_in(file: object, folder: Path) -> Mapping[str, object]:
    """The keys of a mechanism's design file. The paths of its tables become absolute, as they start from its own folder."""
    if not isinstance(file, str | PathLike):
        raise SpecError("it must be a path in quotes.")
    path = table_path(file, folder)
    keys = normalise_keys(read_toml(path))
    if normalise_choice(str(keys.get("kind"))) == "machine":
        raise SpecError("it holds a whole machine. A machine cannot include another, or itself.")
    if "file" in keys:
        raise SpecError("it has a `file` of its own. Name the file that holds the keys.")
    return {name: _absolute(value, path.parent) if name not in _NEVER_PATHS else value for name, value in keys.items()}


def _inner_paths(value: object, folder: Path) -> object:
    """The tables of parts or of attachments, with the paths of their files absolute."""
    if isinstance(value, dict):
        return {
            name: (_absolute if name in _INNER_PATHS else _inner_paths)(each, folder) for name, each in value.items()
        }
    return [_inner_paths(each, folder) for each in value] if isinstance(value, list) else value


def _absolute(value: object, folder: Path) -> object:
    if isinstance(value, dict | list):
        return _inner_paths(value, folder)
    is_file = isinstance(value, str) and Path(value).suffix[1:].isalpha() and table_path(value, folder).is_file()
    return str(table_path(str(value), folder).absolute()) if is_file else value
