"""Reading the STEP files that attachments name, so that the spec holds their envelopes and needs the files no more."""

from os import PathLike
from pathlib import Path

from linkcad.errors import SpecError
from linkcad.spec.fields import toml_value
from linkcad.spec.numeric_table import table_path
from linkcad.spec.part import as_list


def with_step_envelopes(data: dict[str, object], folder: Path | None) -> dict[str, object]:
    """The keys with an envelope in place of the path of each attachment's STEP file."""
    if not isinstance(tables := as_list(data.get("attachment")), list):
        return data
    return data | {"attachment": [_read(number, keys, folder or Path()) for number, keys in enumerate(tables, 1)]}


def _read(number: int, keys: object, folder: Path) -> object:
    if not isinstance(keys, dict) or isinstance(file := keys.get("step"), dict | None):
        return keys
    try:
        if not isinstance(file, str | PathLike):
            raise SpecError("it must be a path in quotes")
        from linkcad.solids.envelope import step_envelope

        return keys | {"step": step_envelope(table_path(file, folder))}
    except ImportError as error:
        cause = f"the CAD kernel does not load ({error}). Give a box or an outline"
    except (ValueError, SpecError) as error:
        cause = str(error)
    raise SpecError(f"attachment.{number}.step = {toml_value(file)}: {cause.rstrip('.')}.")
