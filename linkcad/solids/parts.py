"""Parts and assemblies as CadQuery objects."""

import cadquery as cq

from linkcad.geometry.part.part import Part
from linkcad.model.assembly import Assembly
from linkcad.model.colours import colours
from linkcad.model.stance import Stance
from linkcad.solids.shaping import part_shape

Solid = cq.Solid
CadAssembly = cq.Assembly


def part_solid(part: Part) -> cq.Solid:
    """The part as one valid CadQuery solid, in its own coordinates."""
    return cq.Solid(part_shape(part))


def _location(stance: Stance) -> cq.Location:
    return cq.Location(cq.Plane(stance.origin, stance.x_axis, stance.z_axis))


def cad_assembly(assembly: Assembly, title: str, angle: float) -> cq.Assembly:
    """A CadQuery assembly with every instance named and coloured, posed at an input angle in radians."""
    solids = {name: part_solid(part) for name, part in assembly.shaped(angle).parts.items()}
    result, palette = cq.Assembly(name=assembly.name_for(title)), colours(assembly)
    for instance in assembly.at(angle):
        part, where = instance.part.name, _location(instance.in_space)
        result.add(solids[part], name=instance.name, loc=where, color=cq.Color(*palette[part]))
    return result
