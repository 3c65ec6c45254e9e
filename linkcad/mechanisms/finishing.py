"""What the proof hands back to the parts: tolerances for the drawings, and the force to order of each spring."""

from collections.abc import Mapping
from dataclasses import replace

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.dimensions import Datum, Dimension
from linkcad.geometry.features import Cut
from linkcad.geometry.part import Part
from linkcad.proof.verdict import Verdict


def finished(assembly: Assembly, verdict: Verdict) -> Assembly:
    """Each tolerance finds its dimension or its hole by name. One that two figures ask for takes the tighter."""
    sizes = sorted((source for budget in verdict.budgets for source in budget.sizes), key=lambda source: -source.amount)
    dimensions = {source.name: source.amount for source in sizes if not source.hole}
    holes = {source.hole: source.amount for source in sizes if source.hole}
    springs = verdict.loads.springs if verdict.loads else {}
    parts = {}
    for name, part in assembly.parts.items():
        if name in springs:
            parts[name] = replace(part, designation=f"{part.designation}, {springs[name].force:g} N at its shortest")
        else:
            parts[name] = part if part.bought else _toleranced(part, dimensions, holes)
    return replace(assembly, instances=tuple(replace(each, part=parts[each.part.name]) for each in assembly.instances))


def _toleranced(part: Part, dimensions: Mapping[str, float], holes: Mapping[tuple[str, int], float]) -> Part:
    def size(old: Dimension) -> Dimension:
        return replace(old, tolerance=dimensions[old.role.name]) if old.role and old.role.name in dimensions else old

    def datum(old: Datum) -> Datum:
        return (
            replace(old, deviations=(dimensions[old.repeats], -dimensions[old.repeats]))
            if old.repeats in dimensions
            else old
        )

    def cut(old: Cut) -> Cut:
        return replace(old, position=(holes.get((old.name, 0)), holes.get((old.name, 1))))

    return replace(
        part,
        dimensions=tuple(map(size, part.dimensions)),
        data=tuple(map(datum, part.data)),
        cuts=tuple(map(cut, part.cuts)),
    )
