"""What a spec may be given as: a design file, a manifest, a mapping or a spec."""

from collections.abc import Mapping
from pathlib import Path

from linkcad.building.manifest import Manifest, read_manifest
from linkcad.mechanisms import KINDS, spec_class
from linkcad.mechanisms.loading import Source, raw_keys, spec_from
from linkcad.spec.base import Spec


def manifest_path(source: Source | Spec) -> Path | None:
    return None if isinstance(source, Spec | Mapping) or Path(source).suffix.lower() != ".json" else Path(source)


def raw_source(source: Source | Spec) -> tuple[dict[str, object], Path | None]:
    if isinstance(source, Spec):
        return {"kind": source.kind} | source.model_dump(exclude_unset=True), None
    path = manifest_path(source)
    return raw_keys(_as_typed(read_manifest(path)) if path else source)


def read_source(source: Source | Spec, overrides: Mapping[str, object] | None = None) -> Spec:
    if isinstance(source, Spec) and not overrides:
        return source
    keys, folder = raw_source(source)
    return spec_from(keys, overrides, folder)


def _as_typed(manifest: Manifest) -> dict[str, object]:
    """The keys that the user gave, and any default that has changed since, so that the design stays the same."""
    kind = manifest.spec.get("kind")
    fields = spec_class(str(kind)).model_fields if kind in KINDS else {}
    return {
        name: value
        for name, value in manifest.spec.items()
        if not (name in manifest.defaulted and name in fields and fields[name].default == value)
    }
