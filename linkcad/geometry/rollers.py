"""A roller on its stud."""

from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.links import bushing
from linkcad.geometry.outline import circle
from linkcad.geometry.part import Cut, Part, Slab
from linkcad.geometry.shafts import FLOAT, Turning
from linkcad.solver.hardware import Roller
from linkcad.standards.materials import Material


def put_roller(
    layout: Layout, name: str, roller: Roller, material: Material, place: Place, seat: tuple[float, float], reach: float
) -> None:
    """A roller from the face at the place's z = 0 up to `reach`. `seat` is the diameter and depth of the stud's end."""
    length = reach - FLOAT
    bore = Cut(circle(roller.bore), fit="H7", finish=0.8)
    tyre = Part(name, (Slab(circle(roller.diameter), 0, length, "h6", 0.8),), (bore,), material, hardened="All over")
    layout.add(tyre, place.then(z=FLOAT))
    if roller.bore > roller.journal:
        layout.add(bushing(f"{name}_bushing", roller.journal, roller.bore, length), place.then(z=FLOAT))
    stud = Turning(-seat[1]).step(seat[0], 0, "p6").step(roller.journal, reach + FLOAT, "f7")
    stud.step(roller.head_diameter, reach + FLOAT + roller.head_height)
    stud.put(layout, f"{name}_stud", material, place, hardened="Journal")


def head_room(roller: Roller) -> float:
    """What the stud's head needs beyond the roller's end."""
    return roller.head_height + 1
