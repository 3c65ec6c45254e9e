"""One build: decide what is out of date, make it, and put it in place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from linkcad.building import folder
from linkcad.building.manifest import Manifest, code_digest, digest, read_manifest, resolved
from linkcad.building.names import MANIFEST, STORED_SHEETS
from linkcad.building.sources import AnySource, manifest_path, read_for_solving
from linkcad.building.stored_sheets import Layouts, read_layouts
from linkcad.errors import OutputError, SpecError
from linkcad.export.disk import refusing_full_disk
from linkcad.imports import SOLVER_LIBRARIES, importing
from linkcad.memo import memo_scope
from linkcad.spec.base import Spec
from linkcad.spec.fields import nearest
from linkcad.spec.file_names import safe_name
from linkcad.spec.found import EarlierBuild

if TYPE_CHECKING:
    from linkcad.building.workers import JobRunner
    from linkcad.design import Design

GROUPS = ("step", "cut", "drawings", "tables", "report", "mesh")
_SHAPES = ("step", "cut", "mesh")
_GROUP_LIBRARIES = {
    "step": ("OCP",),
    "cut": ("ezdxf",),
    "drawings": ("ezdxf", "fontTools.ttLib", "reportlab.pdfgen.canvas"),
    "tables": ("openpyxl",),
    "report": ("PIL.ImageDraw",),
    "mesh": ("cadquery",),
}


@dataclass(frozen=True)
class BuildPlan:
    """A request for one build: the spec, the output folder and the groups of files."""

    spec: Spec
    directory: Path
    groups: frozenset[str]
    at: float | None  # input angle at which the assembly is posed, degrees; None for the default pose
    fresh: bool = False  # whether to search again for what an earlier build has found


@dataclass(frozen=True)
class Build:
    """The result of `linkcad.build`. File names are relative to `directory`, with forward slashes."""

    directory: Path
    written: tuple[str, ...]
    removed: tuple[str, ...]
    unchanged: tuple[str, ...]
    warnings: tuple[str, ...]
    figures: Mapping[str, float | str] = field(repr=False)  # the design's headline figures
    # None if the folder was up to date, so that nothing was solved
    design: Design | None = field(default=None, repr=False, compare=False)
    notes: tuple[str, ...] = ()  # on input that has no effect


def plan(
    source: AnySource, directory: str | PathLike[str] | None, *, only: str | Iterable[str] | None, at: float | None,
    overrides: Mapping[str, object] | None = None, fresh: bool = False,
) -> BuildPlan:  # fmt: skip
    """Read the spec and plan its build.

    If the source is a manifest, it supplies the default folder, groups and pose.
    """
    spec = read_for_solving(source, overrides)
    if path := manifest_path(source):
        stored = read_manifest(path)
        directory, only, at = directory or path.parent, only or stored.outputs, stored.at if at is None else at
    if at is not None and not math.isfinite(at):
        raise SpecError(f"at = {at}: it must be a finite angle, such as 90.")
    return BuildPlan(
        spec,
        Path(directory or Path("outputs", safe_name(spec.title))),
        usual_groups(spec) if only is None else read_groups(only),
        None if at is None else float(at),
        fresh,
    )


def usual_groups(spec: Spec) -> frozenset[str]:
    """The groups of files that are built by default. Meshes are included only for 3D-printed parts."""
    return frozenset(GROUPS) if spec.making.printed else frozenset(GROUPS) - {"mesh"}


def read_groups(only: str | Iterable[str]) -> frozenset[str]:
    """Validate group names, given as an iterable or as one comma-separated string."""
    names = only.split(",") if isinstance(only, str) else only
    groups = frozenset(name.strip().lower() for name in names)
    for name in sorted(groups.difference(GROUPS) if groups else {""}):
        guess = nearest(name, GROUPS)
        raise SpecError(
            f"only: '{name}' is not one of {', '.join(GROUPS)}." + (f" Did you mean '{guess}'?" if guess else "")
        )
    return groups


def _previous(directory: Path, force: bool = False) -> Manifest | None:
    if not (directory / MANIFEST).is_file():
        return None
    try:
        return read_manifest(directory / MANIFEST)
    except SpecError as error:
        if force:
            return None
        raise OutputError(f"{error} Choose another folder, or use --force to overwrite it.") from None


def _same_design(job: BuildPlan, old: Manifest) -> bool:
    return (old.spec, old.defaulted, old.code) == (*resolved(job.spec), code_digest())


def _same_findings(old: Manifest, design: Design) -> bool:
    return old.found == [each.as_json() for each in design.found]


def group_of(name: str) -> str:
    """The group to which an output file belongs, from its relative path."""
    top = name.partition("/")[0]
    return {
        "assembly.step": "step",
        "parts": "step",
        "cut": "cut",
        "mesh": "mesh",
        "drawings": "drawings",
        "drawings.pdf": "drawings",
        "report.html": "report",
    }.get(top, "tables")


def stale(job: BuildPlan) -> dict[str, str]:
    """The groups whose files in the folder are missing or out of date, each with the reason. Nothing is written."""
    old = _previous(job.directory, force=True)
    if old is None:
        return dict.fromkeys(job.groups, f"there is no {MANIFEST} of linkcad's")
    if not _same_design(job, old):
        return dict.fromkeys(job.groups, "the spec has changed" if old.code == code_digest() else "linkcad has changed")
    if (job.directory / folder.STAGING).exists():
        return dict.fromkeys(job.groups, "a build was interrupted")
    return _out_of_date(job, old)


def _out_of_date(job: BuildPlan, old: Manifest) -> dict[str, str]:
    """The groups that are missing from the folder of this same design, or not as its manifest lists them, with the reason."""
    reasons = {group: f"{group} is not built" for group in job.groups.difference(old.outputs)}
    if "step" in job.groups and old.at != job.at:
        reasons.setdefault("step", "the pose has changed")
    for name, expected in old.files.items():
        if group_of(name) in job.groups and (found := folder.hash_on_disk(job.directory / name, expected)) != expected:
            state = {None: "is missing", folder.UNREADABLE: "cannot be read; if it is open in a program, close it"}
            reasons.setdefault(group_of(name), f"{name} {state.get(found, 'was edited')}")
    return reasons


def up_to_date(job: BuildPlan, force: bool) -> Build | None:
    """The result of the build if the folder is already up to date, or None if there is work to do."""
    old = _previous(job.directory, force)
    if old is None or job.fresh or (old.forced and not force) or stale(job):
        return None
    return Build(
        job.directory, (), (), (*old.files, MANIFEST), tuple(old.warnings), old.figures, notes=tuple(old.notes)
    )


@memo_scope()
@refusing_full_disk()
def run(
    job: BuildPlan, *, force: bool, progress: Callable[[str], object], workers: int = 1, hands: JobRunner | None = None
) -> Build:
    """Carry out a planned build, and write the files that have changed.

    `hands` is a job runner that is kept from build to build. Without one, a helper process is used if `workers` is more
    than 1.
    """
    if done := up_to_date(job, force):
        return done

    old = _previous(job.directory, force)
    spec = _with_findings(job, old)
    is_replayed = old and spec.earlier.findings == old.as_earlier_build.findings
    reused = _reusable(job, old) if old and is_replayed else _Reused()
    while True:
        design, files = _rendered(job, spec, reused, force, progress, workers, hands)
        with folder.locked(job.directory, progress):
            if reused == _Reused() or (old and _previous(job.directory, force) == old and _same_findings(old, design)):
                return _commit(job, design, files, force, reused.groups)
        # Another build has written the folder meanwhile, or a finding had to be replaced.
        reused = _Reused()


@dataclass(frozen=True)
class _Reused:
    """The work of the folder's last build that this one need not do again."""

    groups: frozenset[str] = frozenset()  # whose files stay as they are
    layouts: Layouts = field(default_factory=dict)


def _rendered(
    job: BuildPlan,
    spec: Spec,
    reused: _Reused,
    force: bool,
    progress: Callable[[str], object],
    workers: int,
    hands: JobRunner | None,
) -> tuple[Design, dict[str, bytes]]:
    groups = job.groups - reused.groups
    # A job runner that stays belongs to a watch, which leaves the kernel to its helper.
    libraries = [library for group in sorted(groups) for library in _GROUP_LIBRARIES[group]]
    with importing() if hands else importing(*SOLVER_LIBRARIES, *libraries):
        from linkcad.building.render import libraries_for, render
        from linkcad.building.workers import job_runner

    with nullcontext(hands) if hands else job_runner(helped=workers > 1 and bool(libraries_for(groups))) as working:
        return render(spec, groups, job.at, force=force, progress=progress, hands=working, layouts=reused.layouts)


def _reusable(job: BuildPlan, old: Manifest) -> _Reused:
    layouts = read_layouts(job.directory, job.spec, old.found) if "drawings" in job.groups else {}
    return _Reused(_untouched_by_the_drawing_keys(job, old), layouts)


def _untouched_by_the_drawing_keys(job: BuildPlan, old: Manifest) -> frozenset[str]:
    """The groups of shapes that are whole in the folder, if only the [drawing] table has changed since they were built."""
    names_follow_the_drawing_number = job.spec.file_names == "number"
    if names_follow_the_drawing_number or not old.found or (job.directory / folder.STAGING).exists():
        return frozenset()
    keys, defaulted = resolved(job.spec)
    if (old.spec | {"drawing": None}, old.defaulted, old.code) != (keys | {"drawing": None}, defaulted, code_digest()):
        return frozenset()
    return job.groups.intersection(_SHAPES).difference(_out_of_date(job, old))


def _with_findings(job: BuildPlan, old: Manifest | None) -> Spec:
    """The spec with the findings of its own manifest or else of the folder's, unless it is to be searched afresh."""
    if job.fresh and job.spec.found:
        raise SpecError("--fresh: the spec is frozen. Delete its [[found]] tables, or add --set found=")
    if job.fresh:
        return job.spec.after(EarlierBuild())
    return job.spec.after(old.as_earlier_build) if old and not job.spec.earlier.findings else job.spec


def _commit(job: BuildPlan, design: Design, files: Mapping[str, bytes], force: bool, kept: frozenset[str]) -> Build:
    """Write the changed files and the manifest, and delete obsolete files that the user has not edited.

    The `kept` groups were asked for, and stay as they are.
    """
    directory, old = job.directory, _previous(job.directory, force)
    own, files = old.files if old else {}, dict(files)
    layouts = files.pop(STORED_SHEETS, None)
    # Groups that were not asked for stay if they are of this same design. Otherwise they would be wrong, and go.
    is_same = old and _same_design(job, old) and _same_findings(old, design)
    others = [*kept, *(group for group in old.outputs if group not in job.groups)] if old and is_same else [*kept]
    hashes = {name: value for name, value in own.items() if group_of(name) in others} | {
        name: digest(data) for name, data in files.items()
    }
    figures = {name: design[name] for name in design.solution.headlines}
    warnings: list[str] = [check.message for check in design.checks if check.status != "ok"]
    if "drawings" in (*job.groups, *others):
        from linkcad.export.drawing.sheets import font_warnings

        warnings += font_warnings(job.spec)
    new = Manifest(
        *resolved(job.spec), old.at if old and "step" in others else job.at, [g for g in GROUPS if g in job.groups or g in others],
        code_digest(), figures, warnings, any(check.status == "failed" for check in design.checks), hashes,
        [note.message for note in design.notes], [each.as_json() for each in design.found],
    )  # fmt: skip
    files = {**files, MANIFEST: new.to_bytes()}

    wanted = hashes | {MANIFEST: digest(files[MANIFEST])}
    on_disk = {
        name: folder.hash_on_disk(directory / name, wanted.get(name), own.get(name)) for name in sorted({*files, *own})
    }
    changed = {name: data for name, data in sorted(files.items()) if on_disk[name] != wanted[name]}
    folder.require_closed([*changed, *(name for name in own if name not in hashes)], directory)
    folder.require_own(
        [name for name in changed if name != MANIFEST and on_disk[name] not in (None, own.get(name))], directory, force
    )
    obsolete = [name for name in own if name not in hashes and on_disk[name]]
    removed = [name for name in obsolete if on_disk[name] == own[name]]
    left = [
        f"{name} is no longer part of the design. It was edited, so it was left."
        for name in obsolete
        if name not in removed
    ]
    stored = folder.hash_on_disk(directory / STORED_SHEETS)
    new_layouts = {STORED_SHEETS: layouts} if layouts and stored != digest(layouts) else {}
    old_layouts = [STORED_SHEETS] if stored and "drawings" not in new.outputs else []
    if changed or removed or new_layouts:
        folder.replace_files(directory, changed | new_layouts, [*removed, *old_layouts])
    unchanged = tuple(sorted(name for name in (*hashes, MANIFEST) if name not in changed))
    return Build(
        directory, tuple(changed), tuple(removed), unchanged, (*warnings, *left), figures, design, tuple(new.notes)
    )
