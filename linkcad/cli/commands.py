"""What each command does. Imports are late, so that --help is instant."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from linkcad import api
from linkcad.errors import OutputError, SpecError
from linkcad.starters import template_paths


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
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            file.write(templates[name].read_bytes())
    except FileExistsError as error:
        raise OutputError(f"{error.filename} already exists, and was left as it is. Give another file name.") from None
    except OSError as error:
        raise OutputError(f"Cannot write {target}: {error.strerror}.") from None
    print(f"Wrote {target}. Edit it, then run linkcad build on it.")
    return 0


def solve(options: Namespace) -> int:
    from linkcad.cli.summary import summary
    from linkcad.mechanisms.design import require_working

    design = api.solve(api.load(options.spec, _overrides(options.set)), force=True)
    print(design.to_json() if options.json else summary(design, whole=True), end="")
    _warn(check.message for check in design.checks if check.status == "warning")
    require_working(design)
    return 0


def build(options: Namespace) -> int:
    from linkcad.building.run import plan, run
    from linkcad.cli.summary import changes, summary

    job = plan(options.spec, options.output, only=options.only, at=options.at, overrides=_overrides(options.set))
    result = run(job, force=options.force, progress=_progress)
    if result.design:
        print(summary(result.design, whole=False))
    print(changes(result))
    _warn(result.warnings)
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


def _progress(stage: str) -> None:
    print(f"{stage} ...", file=sys.stderr, flush=True)


def _warn(messages: Iterable[str]) -> None:
    sys.stdout.flush()
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)
