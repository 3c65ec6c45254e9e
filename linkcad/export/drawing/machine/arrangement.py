"""The views and tables of a machine's general arrangement."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.balloons import put_balloons
from linkcad.export.drawing.annotate.callouts import Callout
from linkcad.export.drawing.annotate.canvas import Canvas
from linkcad.export.drawing.annotate.long_tables import long_table
from linkcad.export.drawing.assembly.directions import arrow_marks, name_arrow
from linkcad.export.drawing.machine.contents import MachineContents
from linkcad.export.drawing.machine.spatial_view import ELEVATION, END_VIEW, PICTORIAL, PLAN, SpatialView, Viewpoint
from linkcad.export.drawing.part.views import cross_hair, on_paper
from linkcad.export.drawing.sheet.marks import Arrow, Contour, Label, Line, Mark, Panel, lines_of
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Instance
from linkcad.model.places import NamedPlace, axis_name
from linkcad.solver.arrays import Points, unit

HOLE = "H"  # starts the label of a mounting hole
_PAST_THE_VIEW = 9.0  # how far the axes of the coordinates reach beyond a view, mm of paper
_ARROW = 12.0  # the radius of the arrow about the main shaft, mm of paper


class ArrangementViews:
    """The views of a machine at machine angle 0, computed once and then drawn at any scale."""

    def __init__(self, contents: MachineContents, say: Wording) -> None:
        self.contents, self.say = contents, say
        # A view tells the instances apart by the names of their parts, so each is called by the item that it belongs to.
        instances = [replace(each, part=each.part.called(str(self._item_of(each)))) for each in contents.layout.at(0.0)]
        self.elevation, self.plan, self.end, self.pictorial = (
            SpatialView(instances, viewpoint) for viewpoint in (ELEVATION, PLAN, END_VIEW, PICTORIAL)
        )
        self._balloons: dict[SpatialView, dict[int, list[complex]]] = defaultdict(dict)
        for item in sorted({each.part.name for each in instances}):
            spots = {view: view.spots([item]) for view in (self.elevation, self.plan, self.end, self.pictorial)}
            widest = max(reach for reach, _ in spots.values())
            if view := next((view for view, (reach, _) in spots.items() if reach > 0.4 * widest), None):
                self._balloons[view][int(item)] = spots[view][1]

    def _item_of(self, instance: Instance) -> int:
        assert isinstance(instance.name, NamePath)
        owners = (each.item for each in self.contents.sub_assemblies if each.name == instance.name.owner)
        return next(owners, self.contents.layout.items[instance.part.name])

    def panel(self, view: SpatialView, scale: float, name: str, title: str = "") -> Panel:
        """Draw a view with its item numbers. All but the pictorial one get the axes, the mounting holes and the overall sizes."""
        body, measured = on_paper(view.covered, scale), view is not self.pictorial
        holes = self._holes_facing(view.viewpoint)
        marks: list[Mark] = [*lines_of(on_paper(view.edges, scale), "OUTLINE")]
        marks += _axes(view.viewpoint, view.corners * scale) if measured else ()
        for centre, (_, diameter) in holes.items():
            marks += [Contour(circle(diameter * scale, centre * scale), "HIDDEN"), *cross_hair(centre * scale, 3, 3)]
        arrow = self._arrow_about_main_shaft(view, scale)
        marks += () if arrow is None else arrow_marks(arrow, one_way=True)
        canvas = Canvas(marks, body, scale, solid=True)
        if arrow is not None:
            name_arrow(canvas, arrow, self.say("Input"))
        for along in {self.elevation: (1, 1j), self.plan: (1j,)}.get(view, ()):
            reach = (view.corners / along).real
            text = Callout((self.say.assembly_reference(self.say.number(float(np.ptp(reach)), 1)),))
            start, end = (complex(view.corners[n]) * scale for n in (reach.argmin(), reach.argmax()))
            draw.linear(canvas, start, end, text, along)
        for centre, (labels, diameter) in holes.items():
            rim = [(scale * (centre + way * diameter / 2), way) for way in (1j, -1j, 1 + 0j, -1 + 0j)]
            draw.leader(canvas, rim, ", ".join(labels), arrow=False)
        spots = {item: [at * scale for at in each] for item, each in self._balloons[view].items()}
        put_balloons(canvas, {**spots}, shelves=self.say.eskd)
        return canvas.panel(title, name=name)

    def _arrow_about_main_shaft(self, view: SpatialView, scale: float) -> Points | None:
        """The line of the arrow for the main shaft's rotation. In the elevation, it passes in front of the driven end."""
        arc = _ARROW * unit(self.contents.records.sense * np.linspace(-1.2, 1.2, 17))
        if view is self.elevation:
            return np.asarray(view.corners.real.min() * scale - 0.4 * arc.real - 1j * arc.imag)
        return 1j * arc if view is self.end else None

    def _holes_facing(self, viewpoint: Viewpoint) -> dict[complex, tuple[list[str], float]]:
        """The labels and the diameter of the mounting holes that run along the line of sight, by their place on the paper."""
        found: dict[complex, tuple[list[str], float]] = {}
        for number, (_, hole) in enumerate(self.contents.records.holes, 1):
            if abs(viewpoint.towards_viewer @ hole.z_axis) > 0.99:
                centre = complex(viewpoint.on_paper(hole.origin).round(3))
                found.setdefault(centre, ([], hole.size["diameter"]))[0].append(f"{HOLE}{number}")
        return found


def _axes(viewpoint: Viewpoint, corners: Points) -> Iterator[Mark]:
    """The two axes of the machine's coordinates that lie in the paper, as centre lines with a named arrow."""
    for vector, way in ((viewpoint.right, 1 + 0j), (viewpoint.up, 1j)):
        reach = (corners / way).real
        tip = way * (max(reach.max(), 0) + _PAST_THE_VIEW)
        yield Line((way * (min(reach.min(), 0) - 3), tip), "CENTER")
        yield Arrow(tip, way)
        yield Label.centred(axis_name(vector).lstrip("+"), tip + 3 * way, 3.5)


def holes_table(holes: tuple[tuple[str, NamedPlace], ...], say: Wording, rooms: Sequence[complex]) -> list[Panel]:
    """The coordinates of the mounting holes, at the faces that lie on the user's frame."""
    rows = [
        (
            f"{HOLE}{number}",
            name,
            *(say.number(each, 2) for each in hole.origin),
            say.number(hole.size["diameter"]),
            axis_name(hole.z_axis),
        )
        for number, (name, hole) in enumerate(holes, 1)
    ]
    headings = [say("Hole"), say("Belongs to"), "x", "y", "z", "Ø", say("Your frame is towards")]
    return long_table(headings, rows, say("Mounting holes"), rooms) if rows else []
