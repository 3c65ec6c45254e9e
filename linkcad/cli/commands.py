"""The subcommands, each of which returns its exit status. Imports are deferred, so that --help is instant."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from linkcad.errors import LinkcadError, OutputError, SpecError
from linkcad.progress import reporting_to
from linkcad.starters import template_paths

if TYPE_CHECKING:
    from linkcad.building.run import Build, BuildPlan


def new(options: Namespace) -> int:
    templates = template_paths()
    if options.template is None:
        for name, path in templates.items():
            print(f"{name:20} {path.read_text('utf-8').splitlines()[0].removeprefix('# ')}")
        return 0
    name = options.template.lower().removesuffix(".toml")
    if name not in templates:
        raise SpecError(f"There is no template '{options.template}'. The templates are {', '.join(templates)}.")
    target = Path(options.file or f"{name}.toml")
    _write_design_file(target, templates[name].read_bytes())
    print(f"Wrote {target}. Edit it, then run linkcad build on it.")
    return 0


def freeze(options: Namespace) -> int:
    from linkcad.building.sources import read_for_solving
    from linkcad.spec.file_names import safe_name

    spec = read_for_solving(options.spec, _overrides(options.set))

    from linkcad.building.freeze import frozen_text
    from linkcad.composing.outcome import outcome_of

    with reporting_to(_progress):
        design = outcome_of(spec).working()
    target = Path(options.output or f"{safe_name(spec.title)}-frozen.toml")
    _write_design_file(target, frozen_text(design).encode())
    print(f"Wrote {target}.")
    _warn(check.message for check in design.checks if check.status == "warning")
    _note(note.message for note in design.notes)
    return 0


def _write_design_file(target: Path, data: bytes) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _write_new(target, data)
    except FileExistsError as error:
        raise OutputError(f"{error.filename} already exists, and was left as it is. Give another file name.") from None
    except OSError as error:
        raise OutputError(f"Cannot write {target}: {error.strerror}.") from None


def _write_new(path: Path, data: bytes) -> None:
    """Write a file that does not exist yet. If the disk is full, no part of it stays to block the next attempt."""
    path.touch(exist_ok=False)
    try:
        path.write_bytes(data)
    except OSError:
        path.unlink()
        raise


def solve(options: Namespace) -> int:
    from linkcad.building.sources import read_for_solving

    spec = read_for_solving(options.spec, _overrides(options.set))

    from linkcad.cli.summary import summary
    from linkcad.composing.outcome import outcome_of

    slow = threading.Timer(1.5, _progress, ["Solving"])
    slow.start()
    try:
        with reporting_to(_progress):
            outcome = outcome_of(spec)
    finally:
        slow.cancel()
    if design := outcome.design:
        _print_whole(design.to_json() if options.json else summary(design, whole=True))
        _warn(check.message for check in design.checks if check.status == "warning")
        _note(note.message for note in design.notes)
    outcome.working()
    return 0


def build(options: Namespace) -> int:
    from linkcad.building.run import plan, run, stale
    from linkcad.building.workers import cores

    planned = partial(
        plan,
        options.spec,
        options.output,
        only=options.only,
        at=options.at,
        overrides=_overrides(options.set),
        fresh=options.fresh,
    )
    if options.fresh and (options.watch or options.check):
        raise SpecError("--fresh: it is for one build. Leave out --watch and --check.")
    if options.watch:
        return _watch(options, planned)
    job = planned()
    if options.check:
        reasons = sorted(set(stale(job).values()))
        print(f"{job.directory} is stale: {'; '.join(reasons)}." if reasons else f"{job.directory} is up to date.")
        return int(bool(reasons))
    _show(run(job, force=options.force, progress=_progress, workers=cores()))
    return 0


def _show(result: "Build") -> None:
    from linkcad.cli.summary import changes, summary

    if result.design:
        print(summary(result.design, whole=False))
    print(changes(result))
    _warn(result.warnings)
    _note(result.notes)


def _watch(options: Namespace, planned: "Callable[[], BuildPlan]") -> int:
    from linkcad.building.sources import manifest_path, read_source
    from linkcad.building.watch import watch

    if manifest_path(options.spec):
        raise SpecError(f"--watch needs a design file, and {options.spec} is a build.")
    if not Path(options.spec).exists():
        read_source(options.spec)  # Raises an error that suggests what may have been meant.
    outcomes = watch(Path(options.spec), planned, force=options.force, progress=_progress)
    with suppress(KeyboardInterrupt), _terminated_as_interrupted(), closing(outcomes):
        for outcome in outcomes:
            if isinstance(outcome, LinkcadError):
                show_error(outcome)
            else:
                _show(outcome)
            print(f"Watching {options.spec}. Stop with Ctrl+C.", flush=True)
    return 0


@contextmanager
def _terminated_as_interrupted() -> Iterator[None]:
    """Let SIGTERM act as Ctrl+C does for the length of the block, so that the block can clean up."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL if before is None else before)


def show_error(error: LinkcadError) -> None:
    for line in error.cause.splitlines():
        print(f"error: {line}", file=sys.stderr)
    if error.advice:
        print(error.advice, file=sys.stderr)


def batch(options: Namespace) -> int:
    from linkcad.building.batch import run_batch

    settings = {
        "executor": None,
        "only": options.only,
        "force": options.force,
        "fresh": options.fresh,
        "progress": _progress,
    }
    rows = run_batch(options.spec, options.table, options.output, _overrides(options.set), **settings)
    bad = [row for row in rows if row.status not in ("ok", "warning")]
    for row in bad:
        print(f"error: {options.table}, line {row.line} ({row.name}): {row.message}", file=sys.stderr)
    _warn(f"{row.name}: {row.message}" for row in rows if row.status == "warning")
    common = [note for note in rows[0].notes if all(note in row.notes for row in rows)]
    _note([*common, *(f"{row.name}: {note}" for row in rows for note in row.notes if note not in common)])
    print(f"{len(rows) - len(bad)} of {len(rows)} rows built. See {rows[0].directory.parent / 'summary.csv'}.")
    return 0 if not bad else 3 if all(row.status == "refused" for row in bad) else 2


def schema(options: Namespace) -> int:
    from linkcad.kinds.schema import json_schema

    _print_whole(json_schema())
    return 0


def freecad(options: Namespace) -> int:
    from linkcad.freecad.install import install

    for line in install(options.directory and Path(options.directory)):
        print(line)
    return 0


def _overrides(settings: Iterable[str]) -> dict[str, object]:
    from linkcad.spec.reading import parse_value

    overrides = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals or not name.strip():
            raise SpecError(f"--set {setting}: write it as KEY=VALUE, such as --set teeth=19.")
        overrides[name] = parse_value(text) if text.strip() else None
    return overrides


def _print_whole(text: str) -> None:
    """Print text that ends in a newline. Unbuffered output drops the rest of a short write, so the newline goes by itself."""
    print(text.removesuffix("\n"))


def _progress(stage: str) -> None:
    print(f"{stage} ...", file=sys.stderr, flush=True)


def _remark(label: str, messages: Iterable[str]) -> None:
    sys.stdout.flush()
    for message in messages:
        print(f"{label}: {message}", file=sys.stderr)


_warn, _note = partial(_remark, "warning"), partial(_remark, "note")
