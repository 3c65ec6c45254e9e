"""One build: decide what is out of date, make it, and put it in place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from linkcad.building import folder
from linkcad.building.manifest import NAME, Manifest, code_digest, digest, read_manifest, resolved
from linkcad.building.names import folder_name
from linkcad.building.sources import manifest_path, read_source
from linkcad.errors import DesignError, OutputError, SpecError
from linkcad.spec.base import Spec
from linkcad.spec.fields import nearest

if TYPE_CHECKING:
    from linkcad.mechanisms.design import Design
    from linkcad.mechanisms.loading import Source

GROUPS = ("step", "cut", "drawings", "tables", "report")


@dataclass(frozen=True)
class Plan:
    spec: Spec
    directory: Path
    groups: frozenset[str]
    at: float | None


@dataclass(frozen=True)
class Build:
    """What `linkcad.build` returns. File names are relative to `directory`, with forward slashes."""

    directory: Path
    written: tuple[str, ...]
    removed: tuple[str, ...]
    unchanged: tuple[str, ...]
    warnings: tuple[str, ...]
    design: Design | None = field(default=None, repr=False, compare=False)


def plan(
    source: Source | Spec, directory: str | PathLike[str] | None, *, only: str | Iterable[str] | None, at: float | None,
    overrides: Mapping[str, object] | None = None,
) -> Plan:  # fmt: skip
    """A manifest also supplies the folder, the groups and the pose that are not given."""
    spec = read_source(source, overrides)
    if path := manifest_path(source):
        stored = read_manifest(path)
        directory, only, at = directory or path.parent, only or stored.outputs, stored.at if at is None else at
    if at is not None and not math.isfinite(at):
        raise SpecError(f"at = {at}: it must be a finite angle, such as 90.")
    return Plan(
        spec,
        Path(directory or Path("outputs", folder_name(spec.title))),
        read_groups(only),
        None if at is None else float(at),
    )


def read_groups(only: str | Iterable[str] | None) -> frozenset[str]:
    names = GROUPS if only is None else only.split(",") if isinstance(only, str) else only
    groups = frozenset(name.strip().lower() for name in names)
    for name in sorted(groups.difference(GROUPS) if groups else {""}):
        guess = nearest(name, GROUPS)
        raise SpecError(
            f"only: '{name}' is not one of {', '.join(GROUPS)}." + (f" Did you mean '{guess}'?" if guess else "")
        )
    return groups


def _previous(directory: Path, force: bool = False) -> Manifest | None:
    if not (directory / NAME).is_file():
        return None
    try:
        return read_manifest(directory / NAME)
    except SpecError as error:
        if force:
            return None
        raise OutputError(f"{error} Choose another folder, or use --force to overwrite it.") from None


def _same_design(job: Plan, old: Manifest) -> bool:
    return (old.spec, old.defaulted, old.code) == (*resolved(job.spec), code_digest())


def stale(job: Plan) -> list[str]:
    """Why the folder does not hold this build; empty if it does. Reads only."""
    old = _previous(job.directory, force=True)
    if old is None:
        return [f"there is no {NAME} of linkcad's"]
    reasons = []
    if not _same_design(job, old):
        reasons.append("the spec has changed" if old.code == code_digest() else "linkcad has changed")
    if old.at != job.at:
        reasons.append("the pose has changed")
    if missing := job.groups.difference(old.outputs):
        reasons.append(f"not built: {', '.join(sorted(missing))}")
    if (job.directory / folder.STAGING).exists():
        reasons.append("a build was interrupted")
    for name, expected in old.files.items():
        try:
            found = folder.hash_on_disk(job.directory / name)
        except OSError:
            found = None
        if found != expected:
            reasons.append(f"{name} is missing" if found is None else f"{name} was edited")
    return reasons


def run(job: Plan, *, force: bool, progress: Callable[[str], object]) -> Build:
    old = _previous(job.directory, force)
    if old and (force or not old.forced) and not stale(job):
        return Build(job.directory, (), (), (*old.files, NAME), tuple(old.warnings))

    from linkcad.building.render import render
    from linkcad.mechanisms.design import make_design, require_working

    design = make_design(job.spec)
    if not force:
        require_working(design)
    # Groups that an earlier build made of this same design stay part of the folder.
    groups = job.groups.union(old.outputs).intersection(GROUPS) if old and _same_design(job, old) else job.groups
    files = render(design, groups, _pose(design, job.at), progress)
    warnings = [check.message for check in design.checks if check.status != "ok"]
    new = Manifest(
        *resolved(job.spec), job.at, [name for name in GROUPS if name in groups], code_digest(), warnings,
        any(check.status == "failed" for check in design.checks), {name: digest(data) for name, data in files.items()},
    )  # fmt: skip
    with folder.locked(job.directory, progress):
        return _commit(job.directory, files | {NAME: new.to_bytes()}, design, warnings, force)


def _pose(design: Design, at: float | None) -> float:
    if at is None:
        return design.assembly.rest_angle
    low, high = design.assembly.input_range
    if high - low > math.tau - 1e-9:
        return math.radians(at)
    angle = low + (math.radians(at) - low) % math.tau
    if angle > high:
        limits = math.ceil(10 * math.degrees(low)) / 10, math.floor(10 * math.degrees(high)) / 10
        raise DesignError(f"at = {at:g}: the input only rocks. Use an angle from {limits[0]:g} to {limits[1]:g}.")
    return angle


def _commit(directory: Path, files: Mapping[str, bytes], design: Design, warnings: list[str], force: bool) -> Build:
    old = _previous(directory, force)
    own = old.files if old else {}
    on_disk = {name: folder.hash_on_disk(directory / name) for name in sorted({*files, *own})}
    changed = {name: data for name, data in sorted(files.items()) if on_disk[name] != digest(data)}
    foreign = [name for name in changed if name != NAME and on_disk[name] not in (None, own.get(name))]
    if foreign and not force:
        raise OutputError(
            f"{directory}: {', '.join(foreign)} {'was' if len(foreign) == 1 else 'were'} edited, or not written by "
            "linkcad. Nothing was changed. Move your work away, or use --force to overwrite it."
        )
    obsolete = [name for name in own if name not in files and on_disk[name]]
    removed = [name for name in obsolete if on_disk[name] == own[name]]
    kept = [
        f"{name} is no longer part of the design. It was edited, so it was left."
        for name in obsolete
        if name not in removed
    ]
    if changed or removed:
        folder.replace_files(directory, changed, removed)
    unchanged = tuple(sorted(name for name in files if name not in changed))
    return Build(directory, tuple(changed), tuple(removed), unchanged, (*warnings, *kept), design)
