"""The sizes by which the user's frame, table or tool joins an assembly, for its drawing."""

from collections.abc import Iterator, Sequence

from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.components.tool_faces import TOOL_DOWEL, TOOL_HOLE
from linkcad.geometry.part.features import Cut
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Assembly
from linkcad.model.places import NamedPlace
from linkcad.mounting.frames.feet import PILLAR


def place_called(places: Sequence[NamedPlace], name: str) -> NamedPlace | None:
    """The place of this name. In a unit of a machine, the name is that within the unit."""
    return next(
        (each for each in places if name == (each.name.own if isinstance(each.name, NamePath) else each.name)), None
    )


def hole_size(cut: Cut, say: Wording) -> str:
    """A hole's thread, with its class to ESKD, or else its diameter and any fit."""
    if cut.thread:
        return f"{cut.thread}{'-6H' * say.eskd}"
    return f"Ø{say.number(cut.diameter)}{'' if say.eskd else ' '}{cut.fit}".strip()


def hole_in_pillars(assembly: Assembly) -> Cut | None:
    """The tapped hole that takes the user's screw, if the base stands on pillars."""
    return next((part.cuts[0] for part in assembly.parts.values() if part.name.endswith(PILLAR)), None)


def output_height(assembly: Assembly) -> tuple[complex, complex] | None:
    """A point of the mounting face and one of the output's face or end, as seen from above, if both are square to z."""
    places = assembly.places_at(assembly.rest_angle)
    faces = place_called(places, "mounting_hole_1"), place_called(places, "tool_face") or place_called(places, "output")
    points = [
        complex(each.origin[0], -each.origin[2]) for each in faces if each and each.size and abs(each.z_axis[2]) == 1
    ]
    return (points[0], points[1]) if len(points) == 2 else None


def connection_lines(assembly: Assembly, say: Wording) -> Iterator[str]:
    """The technical data of an output flange and of a tool face."""

    def holes(cuts: Sequence[Cut]) -> str:
        return say.times(len(cuts), holes=True) + hole_size(cuts[0], say)

    output = place_called(assembly.places, "output")
    for each in assembly.instances:
        part, item = each.part, assembly.items[each.part.name]
        screws, dowels = ([cut for cut in part.cuts if cut.name == name] for name in (TOOL_HOLE, TOOL_DOWEL))
        if screws:
            pitch = say.number(abs(dowels[1].centre - dowels[0].centre))
            yield say(
                "Tool face on item {}: {} on a square of {} mm, and {}.", item, holes(screws), pitch, holes(dowels)
            )
        if output and "spigot" in output.size and each.role.endswith("/flange") and each.place.body == output.body:
            spigot, circle = part.slabs[-1], [cut for cut in part.designed_cuts if cut.on_circle]
            yield say(
                "Output flange, item {}: spigot {}, {} mm high; {} on Ø{}.",
                item,
                f"Ø{say.number(spigot.outline.diameter)}{'' if say.eskd else ' '}{spigot.fit}",
                say.number(spigot.top - spigot.bottom),
                holes(circle),
                say.number(output.size["hole_circle"]),
            )
