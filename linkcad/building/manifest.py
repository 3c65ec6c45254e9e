"""manifest.json: what was built, from what, and a hash of each file."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path, PurePosixPath

from pydantic import ValidationError

from linkcad._version import __version__
from linkcad.errors import SpecError
from linkcad.spec.base import Spec
from linkcad.spec.fields import Table
from linkcad.spec.found import EarlierBuild, Finding
from linkcad.spec.text import read_text

FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    """The record of a build, as stored in manifest.json."""

    spec: dict[str, object]  # the given keys, and every key that has a fixed default
    defaulted: list[str]  # the keys of `spec` that the user did not give
    at: float | None  # requested input angle of the assembly's pose, degrees
    outputs: list[str]  # the groups of files that were built
    code: str  # hash of linkcad's own source
    figures: dict[str, float | str]  # the design's headline figures
    warnings: list[str]
    forced: bool  # whether it was built in spite of a failed check
    files: dict[str, str]  # the SHA-256 of each file, by relative path
    notes: list[str] = field(default_factory=list)  # on input that has no effect
    found: list[dict[str, object]] = field(default_factory=list)  # the results of the searches

    @property
    def as_earlier_build(self) -> EarlierBuild:
        given = {name: value for name, value in self.spec.items() if name not in self.defaulted}
        return EarlierBuild(tuple(map(Finding.model_validate, self.found)), given)

    def to_bytes(self) -> bytes:
        content = {"format": FORMAT, "version": __version__, **vars(self), "files": dict(sorted(self.files.items()))}
        return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode()


def resolved(spec: Spec) -> tuple[dict[str, object], list[str]]:
    """The spec's keys with fixed defaults filled in, and the names of the keys that were defaulted."""
    given = spec.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    whole = spec.model_dump(mode="json", exclude_none=True)
    keys = {
        name: given.get(name, value)
        for name, value in whole.items()
        if name in given or not isinstance(getattr(spec, name), Table)
    }
    return keys, [name for name in keys if name not in given and name != "kind"]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def stamp_of(spec: Spec) -> str:
    """A short hash of the spec and of linkcad's source, by which an open report detects that it is out of date."""
    return digest(json.dumps([resolved(spec), code_digest()]).encode())[:16]


@cache
def code_digest() -> str:
    """A hash of linkcad's own source, so that an upgrade makes outputs stale even if the version number stays."""
    root = Path(__file__).parents[1]
    sources = sorted(
        (
            p
            for p in root.rglob("*")
            if "templates" not in p.relative_to(root).parts and p.suffix in (".py", ".js", ".css", ".po")
        ),
        key=Path.as_posix,
    )
    return digest(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources))[:16]


def read_manifest(path: Path) -> Manifest:
    try:
        content = json.loads(read_text(path))
        if content["format"] > FORMAT:
            raise SpecError(f"{path}: written by a newer linkcad, in format {content['format']}. Upgrade linkcad.")
        manifest = Manifest(
            dict(content["spec"]),
            list(content["defaulted"]),
            None if content["at"] is None else float(content["at"]),
            [str(group) for group in content["outputs"]],
            str(content["code"]),
            dict(content["figures"]),
            [str(warning) for warning in content["warnings"]],
            bool(content["forced"]),
            dict(content["files"]),
            [str(note) for note in content.get("notes", ())],
            [Finding.model_validate(each).as_json() for each in content.get("found", ())],
        )
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        cause = "its list `found` is damaged" if isinstance(error, ValidationError) else cause
        raise SpecError(f"{path}: not a linkcad manifest ({cause}).") from None
    for name in manifest.files:
        if not is_inside(name):
            raise SpecError(f"{path}: it lists {name!r}, which is outside its folder.")
    return manifest


def is_inside(name: str) -> bool:
    """Whether a name is a relative path that stays inside its folder, on any operating system."""
    path = PurePosixPath(name)
    return bool(path.parts) and not path.is_absolute() and ".." not in path.parts and not set(name) & set("\\:\0")
