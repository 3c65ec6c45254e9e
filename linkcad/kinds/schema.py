"""The JSON Schema of a design file."""

import json

from pydantic.json_schema import models_json_schema

from linkcad.kinds import KINDS, spec_class


def json_schema() -> str:
    """The JSON Schema of a design file, as text.

    The schema has the canonical spelling of keys and choices, though linkcad reads any letter case.
    """
    models = {kind: spec_class(kind) for kind in KINDS}
    references, shared = models_json_schema([(model, "validation") for model in models.values()])
    for definition in shared["$defs"].values():
        for field in definition.get("properties", {}).values():
            field.pop("symbol", None)
            if auto := field.pop("auto", ""):
                field["description"] += f". Default: {auto}"
                field.pop("default", None)
    cases = [
        {"if": {"properties": {"kind": {"const": kind}}, "required": ["kind"]}, "then": references[model, "validation"]}
        for kind, model in models.items()
    ]
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "linkcad design file",
        "type": "object",
        "properties": {"kind": {"description": "Kind of mechanism", "enum": list(KINDS)}},
        "required": ["kind"],
        "allOf": cases,
        **shared,
    }
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
