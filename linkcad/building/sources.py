"""What a spec may be given as: a design file, a manifest, a mapping or a spec."""

from collections.abc import Mapping
from pathlib import Path

from linkcad.building.manifest import Manifest, read_manifest
from linkcad.mechanisms import KINDS, mechanism
from linkcad.mechanisms.loading import Source, load_spec
from linkcad.spec.base import Spec


def manifest_path(source: Source | Spec) -> Path | None:
    return None if isinstance(source, Spec | Mapping) or Path(source).suffix.lower() != ".json" else Path(source)


def read_source(source: Source | Spec, overrides: Mapping[str, object] | None = None) -> Spec:
    if isinstance(source, Spec):
        return (
            load_spec({"kind": source.kind} | source.model_dump(exclude_unset=True), overrides) if overrides else source
        )
    path = manifest_path(source)
    return load_spec(_as_typed(read_manifest(path)) if path else source, overrides)


def _as_typed(manifest: Manifest) -> dict[str, object]:
    """The keys that the user gave, and any default that has changed since, so that the design stays the same."""
    kind = manifest.spec.get("kind")
    fields = mechanism(str(kind)).spec.model_fields if kind in KINDS else {}
    return {
        name: value
        for name, value in manifest.spec.items()
        if not (name in manifest.defaulted and name in fields and fields[name].default == value)
    }
