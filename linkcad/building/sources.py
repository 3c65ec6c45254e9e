"""Reading a spec from any source: a design file, a manifest or its folder, a mapping, a spec or a design."""

import os
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Protocol, runtime_checkable

from linkcad.building.names import MANIFEST
from linkcad.errors import SpecError
from linkcad.imports import SOLVER_LIBRARIES, importing
from linkcad.kinds import KINDS, spec_class
from linkcad.kinds.loading import Source, raw_keys, spec_from
from linkcad.spec.base import Spec
from linkcad.spec.construction import OWN_KEYS
from linkcad.spec.found import EarlierBuild
from linkcad.starters import template_paths


@runtime_checkable
class Solved(Protocol):
    """A solved design, which is accepted wherever a spec is."""

    @property
    def spec(self) -> Spec: ...


AnySource = Source | Spec | Solved


def manifest_path(source: AnySource) -> Path | None:
    """The manifest's path if the source is a manifest or the folder of a build, and otherwise None."""
    if isinstance(source, Spec | Mapping | Solved):
        return None
    if not isinstance(source, str | PathLike):
        raise SpecError(
            f"A spec is a path, a mapping of keys, or what load or solve returned, and not {type(source).__name__}."
        )
    path = Path(source)
    if os.path.isdir(path):
        if not os.path.isfile(path / MANIFEST):
            rows = sorted(found.parent for found in path.glob(f"*/{MANIFEST}"))
            inside = (
                f" It holds {len(rows)} builds, such as {rows[0]}; name one, or run linkcad batch again."
                if rows
                else ""
            )
            raise SpecError(
                f"{path}: a folder with no {MANIFEST}.{inside or ' Name a design file, or the folder of a build.'}"
            )
        return path / MANIFEST
    return path if path.suffix.lower() == ".json" else None


def raw_source(source: AnySource) -> tuple[dict[str, object], Path | None]:
    """The source's keys before validation, and the folder to which paths among them are relative."""
    if isinstance(source, Spec | Solved):
        spec = source if isinstance(source, Spec) else source.spec
        return spec.given_keys(), None
    if path := manifest_path(source):
        return raw_keys(_as_typed(path))
    if not isinstance(source, Mapping) and not os.path.exists(source):
        _point_to_what_was_meant(Path(source))
    return raw_keys(source)


def _point_to_what_was_meant(missing: Path) -> None:
    if os.path.isfile(f"{missing}.toml"):
        raise SpecError(f"{missing}: no such file. Did you mean {missing}.toml?")
    if (name := str(missing).lower().removesuffix(".toml")) in template_paths():
        raise SpecError(f"{missing}: no such file. To start from the template of that name, run: linkcad new {name}")


def read_source(source: AnySource, overrides: Mapping[str, object] | None = None) -> Spec:
    if isinstance(source, Spec | Solved) and not overrides:
        return source if isinstance(source, Spec) else source.spec
    keys, folder = raw_source(source)
    spec, earlier = spec_from(keys, overrides, folder), _earlier_build(source)
    return spec.after(earlier) if earlier else spec


def _earlier_build(source: AnySource) -> EarlierBuild | None:
    """The findings that come with a source: those of a manifest, or of the manifest that a spec was read from."""
    from linkcad.building.manifest import read_manifest

    if isinstance(source, Spec | Solved):
        return (source if isinstance(source, Spec) else source.spec).earlier
    return read_manifest(path).as_earlier_build if (path := manifest_path(source)) else None


def read_for_solving(source: AnySource, overrides: Mapping[str, object] | None = None) -> Spec:
    """Read a spec like `read_source`, but add advice that has been solved to the refusal of keys that do not go together.

    All other bad input is refused before any numerical library is loaded.
    """
    try:
        return read_source(source, overrides)
    except SpecError as error:
        if error.hints:
            with importing(*SOLVER_LIBRARIES):
                from linkcad.composing.outcome import outcome_of
                from linkcad.sizing.refusals import suggestion_for_conflict

            typed = dict(overrides or {})
            error.suggestion = suggestion_for_conflict(
                error, lambda more: outcome_of(read_source(source, {**typed, **more}))
            )
        raise


def _as_typed(path: Path) -> dict[str, object]:
    """The keys of a manifest that the user gave, and any whose default has changed since, so that the design stays the same."""
    from linkcad.building.manifest import read_manifest

    manifest = read_manifest(path)
    kind = manifest.spec.get("kind")
    model = spec_class(str(kind)) if kind in KINDS else Spec
    defaults = {name: field.default for name, field in model.model_fields.items()}
    defaults |= model.defaults_for(str(manifest.spec.get("process")), str(manifest.spec.get("environment")))
    if manifest.spec.get("construction") == "bought" and manifest.spec.get("process") == "machined":
        defaults |= {name: bought for name, bought, _ in OWN_KEYS.values()}
    return {
        name: value
        for name, value in manifest.spec.items()
        if not (name in manifest.defaulted and name in defaults and defaults[name] == value)
    }
