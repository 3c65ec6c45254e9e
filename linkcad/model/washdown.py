"""Parts as a machine for washdown has them: plastic in place of bronze, and each bought part in its stainless form."""

from dataclasses import replace

from linkcad.geometry.part.part import Part
from linkcad.model.assembly import Assembly
from linkcad.model.module import Module
from linkcad.standards.materials import BRONZE
from linkcad.standards.washdown import STAINLESS_FORMS, Surroundings, in_stainless


def part_in(surroundings: Surroundings, part: Part) -> Part:
    """The part as it is made or ordered for these surroundings. A part that already suits them is returned as it is."""
    if not surroundings.washdown:
        return part
    if part.designation is None:
        return replace(part, material=surroundings.bearing_material) if part.material == BRONZE else part
    designation = in_stainless(part.designation)
    if designation is part.designation:
        return part
    return replace(part, designation=designation, material=STAINLESS_FORMS[designation.kind].material or part.material)


def module_in(surroundings: Surroundings, module: Module) -> Module:
    """The module with its working parts as these surroundings need them."""
    if not surroundings.washdown:
        return module
    return replace(module, pieces=tuple(replace(each, part=part_in(surroundings, each.part)) for each in module.pieces))


def assembly_in(surroundings: Surroundings, assembly: Assembly) -> Assembly:
    """The assembly with all its parts as these surroundings need them."""
    if not surroundings.washdown:
        return assembly
    return assembly.with_parts({name: part_in(surroundings, part) for name, part in assembly.parts.items()})
