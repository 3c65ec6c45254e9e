"""From a TOML file and overrides to a validated spec, with errors that name the key."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from linkcad.errors import SpecError
from linkcad.spec.fields import Conflict, Table, nearest, normalise_key, toml_value
from linkcad.spec.text import read_text

T = TypeVar("T", bound=Table)


def read_toml(path: Path) -> dict[str, object]:
    text = read_text(path)
    # Text pasted from a word processor has no-break spaces around the equals sign and before a comment.
    text = re.sub(r"(?m)^[^\"'\n]*", lambda match: match[0].replace("\xa0", " "), text)
    # Text pasted from a manual or a chat may still be in its Markdown fence. The lines keep their numbers.
    text = re.sub(r"(?s)\A(\s*)```[^\n]*(.*\n)```\s*\Z", r"\1\2", text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise SpecError(f"{path}: not valid TOML: {error}.{_syntax_hint(text, str(error))}") from None


def _syntax_hint(text: str, message: str) -> str:
    found = re.search(r"line (\d+)", message)
    line = text.split("\n")[int(found[1]) - 1] if found else text.rstrip().rpartition("\n")[2]
    name, equals, value = (piece.strip() for piece in line.partition("#")[0].partition("="))
    if "overwrite" in message:
        return f" {name} is set twice."
    if not equals or not value or value[0] in "[{" or len(line) > 200:
        return " Each line must read key = value."
    if re.fullmatch(r"-?\d+,\d+", value):
        return f" Write {name} = {value.replace(',', '.')}, with a point."
    return f' Text and numbers with units go in straight quotes: {name} = "{value.strip("“”«»„‘’" + chr(34))}".'


def normalise_keys(data: Mapping[str, object]) -> dict[str, object]:
    """A deep copy with every key normalised."""

    def copy(value: object) -> object:
        if isinstance(value, Mapping):
            return normalise_keys(value)
        if hasattr(value, "tolist"):  # NumPy's numbers and arrays, which this layer does not import.
            value = value.tolist()
        return [copy(item) for item in value] if isinstance(value, list | tuple) else value

    tidy: dict[str, object] = {}
    for name, value in data.items():
        if normalise_key(str(name)) in tidy:
            raise SpecError(f"{normalise_key(str(name))}: set twice, in different spellings. Keep one.")
        tidy[normalise_key(str(name))] = copy(value)
    return tidy


def parse_value(text: str) -> object:
    """Parse a value from the command line or a cell as TOML, or return the text itself if it is not TOML."""
    try:
        parsed = tomllib.loads(f"value = {text}")
    except (ValueError, RecursionError):
        return text.strip()
    value = parsed["value"]
    is_toml_value = isinstance(value, str | bool | int | float | list | dict)
    return value if is_toml_value and len(parsed) == 1 and (isinstance(value, str) or "#" not in text) else text.strip()


def override(data: dict[str, object], dotted_key: str, value: object) -> None:
    """Set a dotted key, such as `chain.pitch` or `segment.2.lift`, in place.

    Rows count from 1, and None removes the key.
    """
    *path, last = (normalise_key(piece) for piece in dotted_key.split("."))
    node: object = data
    for piece in path:
        if isinstance(node, list):
            node = node[_row(node, piece, dotted_key)]
        elif isinstance(node, dict):
            node = node.setdefault(piece, {})
    value = normalise_keys({"value": value})["value"]
    if isinstance(node, list):
        node[_row(node, last, dotted_key)] = value
    elif not isinstance(node, dict):
        raise SpecError(f"{dotted_key}: {'.'.join(path)} is not a table, so it has no key {last}.")
    elif value is None:
        node.pop(last, None)
    else:
        node[last] = value


def _row(rows: list[object], number: str, dotted_key: str) -> int:
    if not (number.isascii() and number.isdigit() and 1 <= int(number) <= len(rows)):
        raise SpecError(f"{dotted_key}: '{number}' must be a row number from 1 to {len(rows)}.")
    return int(number) - 1


def validate(model: type[T], data: Mapping[str, object], folder: Path | None = None) -> T:
    """Check `data` against a model. Paths in it are relative to `folder`."""
    try:
        return model.model_validate(data, context={"folder": folder or Path()})
    except ValidationError as error:
        errors = sorted(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
        causes = (item.get("ctx", {}).get("error") for item in errors)
        hints = [cause.hint for cause in causes if isinstance(cause, Conflict)]
        raise SpecError("\n".join(dict.fromkeys(_explain(model, item) for item in errors[:10])), hints=hints) from None


def _explain(model: type[Table], error: ErrorDetails) -> str:
    owner, name, path = model, "", []
    inner: type[Table] | None = model
    is_named = False  # whether the next piece is the user's name for one of several tables
    for piece in error["loc"]:
        if isinstance(piece, int):
            path.append(str(piece + 1))
        elif is_named:
            path.append(piece)
            is_named = False
        elif inner and (
            piece in inner.model_fields or (error["type"] == "extra_forbidden" and piece == error["loc"][-1])
        ):
            owner, name = inner, piece
            path.append(piece)
            inner = owner.about(name).table if name in owner.model_fields else None
            is_named = name in owner.model_fields and owner.about(name).named
    where = ".".join(path)
    cause = error["msg"].removeprefix("Value error, ")
    if error["type"] == "extra_forbidden":
        guess = nearest(name, owner.model_fields)
        return f"{where}: unknown key. " + (
            f"Did you mean '{guess}'?" if guess else f"The keys are {', '.join(owner.model_fields)}."
        )
    if not name or (inner and isinstance(error["input"], dict) and error["type"] == "value_error"):
        return f"{where}: {cause}" if where else cause
    about = owner.about(name)
    hint = " Leave it out for the default." if not owner.model_fields[name].is_required() else ""
    if about.example is not None:
        hint = f" For example: {name} = {toml_value(about.example)}."
    if error["type"] == "missing":
        return f"{where}: missing ({about.description[0].lower()}{about.description[1:]}).{hint}"
    if error["type"] == "literal_error":
        guess = nearest(str(error["input"]).casefold(), about.choices)
        cause = f"it must be one of {', '.join(about.choices)}"
        hint = f" Did you mean '{guess}'?" if guess else ""
    cause = _PLAIN_CAUSES.get(error["type"], cause)
    return f"{where} = {toml_value(error['input'])}: {cause[0].lower()}{cause[1:]}.{hint}"


_PLAIN_CAUSES = {
    "bool_parsing": "it must be true or false",
    "bool_type": "it must be true or false",
    "tuple_type": "it must be a list",
    "model_type": "it must be a table",
}
