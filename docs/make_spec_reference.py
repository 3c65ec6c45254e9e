"""Write docs/spec.md and docs/spec.schema.json from the spec classes. A test checks that they are current."""

from collections.abc import Iterator
from pathlib import Path

from linkcad.kinds import KINDS, spec_class
from linkcad.kinds.schema import json_schema
from linkcad.spec.base import MachineSpec, Spec
from linkcad.spec.fields import KeyInfo, Table, toml_value

FROM_FILES = ("template", "step")  # the tables that linkcad fills from a file
INTRODUCTION = """\
# Spec reference

<!-- Written by docs/make_spec_reference.py. Edit the classes in linkcad/spec/ instead. -->

A design file is TOML with a `kind`. Bare numbers are in the unit shown. A key that the chosen method would ignore is
refused. [Input](input.md) says how units, chains and tables may be typed.
"""


def accepts(about: KeyInfo) -> str:
    if about.choices:
        return ", ".join(f"`{choice}`" for choice in about.choices)
    if not (quantity := about.quantity):
        return ""
    least = "over 0" if quantity.positive and not quantity.least else f"{quantity.least:g}"
    return f"{least} to {quantity.most:.10g} {quantity.unit}".strip()


def section(title: str, model: type[Table], names: list[str]) -> str:
    lines = [f"\n## {title}\n", "| Key | Meaning | Accepts | Default |", "|---|---|---|---|"]
    for name in names:
        about, field = model.about(name), model.model_fields[name]
        default = "**required**" if field.is_required() else about.auto or f"`{toml_value(field.default)}`"
        meaning = f"{about.description}, {about.symbol}" if about.symbol else about.description
        lines.append(f"| `{name}` | {meaning} | {accepts(about)} | {default} |")
    return "\n".join(lines) + "\n"


def with_inner(tables: dict[str, type[Table]], prefix: str = "") -> Iterator[tuple[str, type[Table]]]:
    """Each table, followed by those within it that a user types."""
    for name, table in tables.items():
        yield prefix + name, table
        inner = {each: found for each in table.model_fields if (found := table.about(each).table)}
        typed = {each: found for each, found in inner.items() if each not in (*FROM_FILES, "material")}
        yield from with_inner(typed, f"{prefix}{name}.")


def reference() -> str:
    common, machine = list(Spec.model_fields), list(MachineSpec.model_fields)
    shown = [("Every kind", Spec, common), ("Every machine", MachineSpec, machine[len(common) :])]
    for kind in KINDS:
        model = spec_class(kind)
        inherited = machine if issubclass(model, MachineSpec) else common
        shown.append((f'`kind = "{kind}"`', model, [name for name in model.model_fields if name not in inherited]))
    tables = {name: table for _, model, names in shown for name in names if (table := model.about(name).table)}
    shown += [(f"Table `{name}`", table, list(table.model_fields)) for name, table in with_inner(tables)]
    return INTRODUCTION + "".join(section(*each) for each in shown)


if __name__ == "__main__":
    Path(__file__).with_name("spec.schema.json").write_text(json_schema(), "utf-8")
    Path(__file__).with_name("spec.md").write_text(reference(), "utf-8")
