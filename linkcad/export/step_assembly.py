"""STEP export of an assembly, made by joining the STEP files of its parts.

The CAD kernel's own assembly writer lists colours in an order that changes from run to run, and garbles Cyrillic.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import Assembly, Instance, PosedInstance
from linkcad.model.stance import IN_PLACE, Stance

_CONTEXT = """\
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#8 = PRODUCT_CONTEXT('',#2,'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition',#2,'design');
#11 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#15))
  GLOBAL_UNIT_ASSIGNED_CONTEXT((#12,#13,#14)) REPRESENTATION_CONTEXT('','3D') );
#12 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#13 = ( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) );
#14 = ( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() );
#15 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-07),#12,'distance_accuracy_value','confusion accuracy');
"""
_FIRST_FREE = 16  # the first entity number after those of the context


def step_file(title: str, data: str) -> str:
    """Wrap the entities in `data` as an ISO 10303-21 file whose header has a fixed date."""
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('linkcad model'),'2;1');\n"
        f"FILE_NAME('{quoted(title)}','1970-01-01T00:00:00',(''),(''),'Open CASCADE','linkcad','');\n"
        f"FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )


def renamed(data: str, attributes: str) -> str:
    """The entities of a part's file with other texts in its one product."""
    return re.sub(r"= PRODUCT\((?:\s*'[^']*'\s*,){3}\s*", lambda _: f"= PRODUCT({attributes},", data, count=1)


@dataclass(frozen=True)
class ProductName:
    """The three texts of a STEP product."""

    identifier: str
    name: str
    description: str = ""

    @property
    def attributes(self) -> str:
        return ",".join(f"'{quoted(text)}'" for text in (self.identifier, self.name, self.description))


def product_of(part: Part, name: str = "") -> ProductName:
    """The texts of a part's product, whose `name` may be that of one instance. Its identifier is the owner's number."""
    if name in ("", part.name):
        name = part.product
    elif part.product != part.name:
        name = f"{part.product} ({name})"
    return ProductName(part.number or name, name, part.title)


class _PartFile:
    """The entities of one part's STEP file, parsed so that they can be renumbered."""

    def __init__(self, text: str) -> None:
        data = text.partition("DATA;\n")[2].rpartition("ENDSEC;")[0].replace("Context #1", "")
        data = re.sub(r"#\d+ = APPLICATION_PROTOCOL_DEFINITION\([^;]*;\n", "", data, count=1)
        [self.definition] = map(int, re.findall(r"#(\d+) = PRODUCT_DEFINITION\(", data))
        [(self.shape, self.origin)] = [
            (int(shape), int(origin))
            for shape, origin in re.findall(r"#(\d+) = ADVANCED_BREP_SHAPE_REPRESENTATION\('',\(\s*#(\d+)", data)
        ]
        pieces = re.split(r"#(\d+)", renamed(data, "{name}"))
        self._form, self._numbers = "#{}".join(pieces[::2]), list(map(int, pieces[1::2]))
        self.size = max(self._numbers)

    def entities(self, name: ProductName, offset: int) -> str:
        """The entities as text, with the product renamed and `offset` added to every entity number."""
        return self._form.format(*[number + offset for number in self._numbers], name=name.attributes)


@dataclass(frozen=True)
class _Product:
    """The numbers of the entities by which an assembly refers to a part or a sub-assembly."""

    definition: int
    shape: int
    origin: int


Component = tuple[str, _Product, Stance]  # an instance's name, its product, and its stance in the assembly


class _Entities:
    """The entities of an assembly's STEP file, numbered as they are added."""

    def __init__(self, part_files: Mapping[str, str]) -> None:
        self._files = {name: _PartFile(text) for name, text in part_files.items()}
        self._blocks, self._next, self._occurrences = [_CONTEXT], _FIRST_FREE, 0

    @property
    def text(self) -> str:
        return "".join(self._blocks)

    def _take(self, count: int) -> int:
        """Reserve some entity numbers, and return the first."""
        self._next += count
        return self._next - count

    def part(self, part: Part, name: str = "") -> _Product:
        """Add a part's solid as a product, which may be that of the named instance alone."""
        file = self._files[part.name]
        offset = self._take(file.size) - 1
        self._blocks.append(file.entities(product_of(part, name), offset))
        return _Product(file.definition + offset, file.shape + offset, file.origin + offset)

    def assembly(self, name: str, components: Sequence[Component]) -> _Product:
        """Add a product that consists of these components."""
        n, name = self._take(11), quoted(name)
        product = _Product(definition=n + 2, shape=n + 6, origin=n + 7)
        axes = ",\n  ".join(
            f"#{axis}" for axis in (product.origin, *(self._place(product, *each) for each in components))
        )
        self._blocks += [
            f"#{n} = SHAPE_DEFINITION_REPRESENTATION(#{n + 1},#{product.shape});\n"
            f"#{n + 1} = PRODUCT_DEFINITION_SHAPE('','',#{product.definition});\n"
            f"#{product.definition} = PRODUCT_DEFINITION('design','',#{n + 3},#9);\n"
            f"#{n + 3} = PRODUCT_DEFINITION_FORMATION('','',#{n + 4});\n"
            f"#{n + 4} = PRODUCT('{name}','{name}','',(#8));\n"
            f"#{n + 5} = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{n + 4}));\n"
            f"#{product.shape} = SHAPE_REPRESENTATION('',({axes}),#11);\n",
            _placement(product.origin, IN_PLACE),
        ]
        return product

    def _place(self, parent: _Product, name: str, child: _Product, stance: Stance) -> int:
        """Add one occurrence of a product in another, and return the number of its axes."""
        n, self._occurrences = self._take(9), self._occurrences + 1
        self._blocks += [
            _placement(n, stance),
            f"#{n + 4} = ITEM_DEFINED_TRANSFORMATION('','',#{child.origin},#{n});\n"
            f"#{n + 5} = ( REPRESENTATION_RELATIONSHIP('','',#{child.shape},#{parent.shape})\n"
            f"  REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{n + 4}) SHAPE_REPRESENTATION_RELATIONSHIP() );\n"
            f"#{n + 6} = NEXT_ASSEMBLY_USAGE_OCCURRENCE('{self._occurrences}','{quoted(name)}','',"
            f"#{parent.definition},#{child.definition},$);\n"
            f"#{n + 7} = PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',#{n + 6});\n"
            f"#{n + 8} = CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{n + 5},#{n + 7});\n",
        ]
        return n


def flat_step(assembly: Assembly, title: str, angle: float, part_files: Mapping[str, str]) -> str:
    """The STEP file of the assembly at an input angle in radians. `part_files` holds each part's STEP text, by name.

    Each instance is a product of its own, because FreeCAD renumbers a shared one: a second bearing_6003 would arrive as
    bearing_6004.
    """
    entities = _Entities(part_files)
    components = [(each.name, entities.part(each.part, each.name), each.in_space) for each in assembly.at(angle)]
    entities.assembly(assembly.name_for(title), components)
    return step_file(title, entities.text)


def nested_step(assembly: Assembly, title: str, angle: float, part_files: Mapping[str, str]) -> str:
    """The same file with one product for each item of the parts list, and a sub-assembly for each body of several parts."""
    entities, shaped = _Entities(part_files), assembly.shaped(angle)
    products = {name: entities.part(assembly.parts[name]) for name in assembly.listed}
    bodies: dict[str, list[tuple[Instance, PosedInstance]]] = defaultdict(list)
    for instance, posed in zip(shaped.instances, assembly.at(angle), strict=True):
        bodies[instance.place.body].append((instance, posed))

    def component(instance: Instance, stance: Stance) -> Component:
        return instance.name, products[assembly.originals[instance.part.name]], stance

    components, poses = [], assembly.poses([angle])
    for body, members in bodies.items():
        if len(members) == 1:
            components.append(component(members[0][1], members[0][1].in_space))
        else:
            name, (origin, turn) = f"{body}_assembly", poses[body]
            product = entities.assembly(
                name, [component(instance, Stance.of(instance.place)) for instance, _ in members]
            )
            pose = Stance.of(Place(at=complex(origin[0]), turn=float(turn[0])))
            components.append((name, product, assembly.stance_of(body).then(pose)))
    taken = {*products, *(name for name, _, _ in components)}
    entities.assembly(f"{title}_machine" if title in taken else title, components)
    return step_file(title, entities.text)


def _placement(n: int, stance: Stance) -> str:
    """The four entities of an AXIS2_PLACEMENT_3D, numbered from `n`."""

    def triple(*values: float) -> str:
        return ",".join(f"{round(value, 12) + 0.0:.12f}".rstrip("0") for value in values)

    return (
        f"#{n} = AXIS2_PLACEMENT_3D('',#{n + 1},#{n + 2},#{n + 3});\n"
        f"#{n + 1} = CARTESIAN_POINT('',({triple(*stance.origin)}));\n"
        f"#{n + 2} = DIRECTION('',({triple(*stance.z_axis)}));\n"
        f"#{n + 3} = DIRECTION('',({triple(*stance.x_axis)}));\n"
    )


def quoted(text: str) -> str:
    """Escape text as an ISO 10303-21 string, which is ASCII. Quotes are escaped too, as some readers fail on a doubled quote."""

    def escape(run: re.Match[str]) -> str:
        wide = max(map(ord, run[0])) > 0xFFFF
        return f"\\X{4 if wide else 2}\\{run[0].encode('utf-32-be' if wide else 'utf-16-be').hex().upper()}\\X0\\"

    return re.sub(r"(?:[^ -~]|['\\])+", escape, text)
