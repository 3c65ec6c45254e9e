"""One build for each row of a design table."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, as_completed
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from linkcad.building import folder
from linkcad.building.manifest import digest
from linkcad.building.names import MANIFEST
from linkcad.building.run import Build, BuildPlan, read_groups, run, up_to_date, usual_groups
from linkcad.building.sources import AnySource, raw_source
from linkcad.building.workers import cores, pool
from linkcad.errors import DesignError, LinkcadError, SpecError
from linkcad.export.tables import to_csv
from linkcad.kinds import KINDS, spec_class
from linkcad.kinds.including import with_included_files
from linkcad.kinds.loading import spec_from
from linkcad.kinds.machine.spec import MechanismKeys
from linkcad.spec.design_table import DesignRow, KeysUnder, read_design_table
from linkcad.spec.fields import normalise_choice, toml_value
from linkcad.spec.file_names import safe_name
from linkcad.spec.reading import normalise_keys

SUMMARY = "summary.csv"
_RECORD = ".linkcad-batch"  # holds the summary's hash, so that an edited one is not overwritten


@dataclass(frozen=True)
class Row:
    """The result of building one row of a design table."""

    line: int  # line number in the design table
    name: str
    directory: Path  # the row's own output folder
    status: str = "ok"  # ok, warning, invalid (bad input), refused (no working mechanism) or error
    message: str = ""  # the warnings, or the cause of the failure
    written: tuple[str, ...] = ()  # the files that changed, relative to `directory`
    figures: Mapping[str, float | str] = field(default_factory=dict, repr=False)  # the design's headline figures
    notes: tuple[str, ...] = ()  # on input that has no effect


def run_batch(
    source: AnySource,
    table: str | PathLike[str],
    directory: str | PathLike[str] | None,
    overrides: Mapping[str, object],
    *,
    executor: Executor | None,
    only: str | Iterable[str] | None,
    force: bool,
    progress: Callable[[str], object],
    fresh: bool = False,
) -> list[Row]:
    """Build each row of a design table, and write summary.csv.

    A cell of the table takes precedence over `overrides`, which take precedence over the spec.
    """
    data, beside = raw_source(source)
    kind, groups = (
        normalise_choice(str(overrides.get("kind", data.get("kind")))),
        None if only is None else read_groups(only),
    )
    models = [spec_class(name) for name in ([kind] if kind in KINDS else KINDS)]
    entries = read_design_table(Path(table), [*_keys_of_mechanisms(data, beside), *models])
    title = str(overrides.get("name") or data.get("name") or "design")
    root = Path(directory or Path("outputs", safe_name(title)))
    _require_own_summary(root, force)

    rows: dict[int, Row] = {}
    jobs: dict[int, BuildPlan] = {}
    taken = {name.casefold(): 0 for name in (SUMMARY, MANIFEST)}
    for n, entry in enumerate(entries):
        name = str(entry.values.get("name", f"{title[:110]}-{n + 1:03}"))
        rows[n] = Row(entry.line, name, root / safe_name(name), notes=entry.notes)
        try:
            if entry.fault:
                raise SpecError(entry.fault)
            if (other := taken.setdefault(rows[n].directory.name.casefold(), entry.line)) != entry.line:
                raise SpecError(
                    f"name: {f'line {other} has' if other else 'linkcad needs'} the same folder. Use another name."
                )
            spec = spec_from(data, {**overrides, **entry.values, "name": name}, beside)
            job = BuildPlan(spec, rows[n].directory.absolute(), groups or usual_groups(spec), None, fresh)
            if done := up_to_date(job, force):
                rows[n] = _succeeded(rows[n], done)
            else:
                jobs[n] = job
        except LinkcadError as error:
            rows[n] = _failed(rows[n], error)

    if jobs:
        progress(f"Building {len(jobs)} of {len(rows)} rows")
        with ExitStack() as stack:
            executor = executor or stack.enter_context(pool(min(cores(), len(jobs))))
            futures = {executor.submit(_build_row, rows[n], job, force): n for n, job in jobs.items()}
            stack.callback(lambda: [future.cancel() for future in futures if not future.done()])
            for count, future in enumerate(as_completed(futures), 1):
                n = futures[future]
                lost = future.exception()
                rows[n] = _failed(rows[n], lost) if lost else future.result()
                progress(f"{count} of {len(jobs)} done: {rows[n].directory.name}, {rows[n].status}")
    with folder.locked(root, progress):
        _require_own_summary(root, force)
        summary = _summary(list(rows.values()), entries)
        if folder.hash_on_disk(root / SUMMARY) != digest(summary):
            folder.replace_files(root, {SUMMARY: summary, _RECORD: _record(digest(summary))}, ())
    return list(rows.values())


def _keys_of_mechanisms(data: dict[str, object], folder: Path | None) -> Iterator[KeysUnder]:
    """The keys that a column may name for each mechanism of a machine: those of its place, and those of its own kind."""
    tables = with_included_files(normalise_keys(data), folder).get("mechanism")
    for name, keys in tables.items() if isinstance(tables, dict) else ():
        kind = normalise_choice(str(keys.get("kind"))) if isinstance(keys, dict) else ""
        yield KeysUnder(f"mechanism.{name}.", MechanismKeys)
        if kind in KINDS:
            yield KeysUnder(f"mechanism.{name}.", spec_class(kind))


def _build_row(row: Row, job: BuildPlan, force: bool) -> Row:
    try:
        return _succeeded(row, run(job, force=force, progress=lambda _: None))
    except Exception as error:
        return _failed(row, error)


def _succeeded(row: Row, build: Build) -> Row:
    status = "warning" if build.warnings else "ok"
    return replace(
        row,
        status=status,
        message=" ".join(build.warnings),
        written=build.written,
        figures=build.figures,
        notes=(*row.notes, *build.notes),
    )


def _failed(row: Row, error: BaseException) -> Row:
    status = "invalid" if isinstance(error, SpecError) else "refused" if isinstance(error, DesignError) else "error"
    cause, advice = f"{type(error).__name__}: {error}", ""
    if isinstance(error, LinkcadError):
        cause, advice = error.cause, error.advice
    earlier = "The files in its folder are from an earlier build." if (row.directory / MANIFEST).exists() else ""
    return replace(row, status=status, message=" ".join(filter(None, (*cause.splitlines(), earlier, advice))))


def _record(summary_hash: str | None) -> bytes:
    return json.dumps({"format": 1, SUMMARY: summary_hash}).encode()


def _require_own_summary(root: Path, force: bool) -> None:
    found = folder.hash_on_disk(root / SUMMARY)
    own = found is None or folder.hash_on_disk(root / _RECORD) == digest(_record(found))
    folder.require_own([SUMMARY] * (not own), root, force)


def _summary(rows: list[Row], entries: list[DesignRow]) -> bytes:
    """The contents of summary.csv: each row's own cells, then the headline figures of its design."""
    contents = [{**entry.values, **row.figures} for entry, row in zip(entries, rows, strict=True)]
    columns = [name for name in dict.fromkeys(name for content in contents for name in content) if name != "name"]

    def cell(value: object) -> float | str:
        return value if isinstance(value, int | float | str) else toml_value(value)

    body = (
        (
            row.name,
            row.directory.name,
            row.line,
            row.status,
            *(cell(content.get(name, "")) for name in columns),
            row.message,
        )
        for row, content in zip(rows, contents, strict=True)
    )
    return to_csv([("name", "folder", "line", "status", *columns, "message"), *body])
