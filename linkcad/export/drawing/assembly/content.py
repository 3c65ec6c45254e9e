"""The content of a planar assembly's drawing: that of its first sheet, and that which may go on any."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from linkcad.export.drawing.annotate import text_blocks
from linkcad.export.drawing.assembly.connections import connection_lines
from linkcad.export.drawing.assembly.cutting_planes import LONGEST_SECTION
from linkcad.export.drawing.assembly.directions import direction_lines
from linkcad.export.drawing.assembly.sections import SectionView
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.assembly.views import AssemblyViews
from linkcad.export.drawing.sheet.layout import SheetContent, scales_for
from linkcad.export.drawing.sheet.marks import Panel
from linkcad.standards.sheets import SCALES

_LONGEST_ISOMETRIC, _LONGEST_ABOVE, _LONGEST_TRACES = 260, 390, 330  # mm of paper
_FINER = 2.5  # the main section's scale is at most so many times the front view's


@dataclass(frozen=True, kw_only=True)
class AssemblyContent:
    """The views, notes and tables of a planar assembly, shared out between its first sheet and the rest."""

    name: str
    views: AssemblyViews
    tables: AssemblyTables
    notes: Sequence[str]  # follow the assembly's own
    reversible: bool  # whether the input may turn either way
    main_sections: Sequence[SectionView]  # those that must be on the first sheet

    def first_sheet(self) -> SheetContent:
        views, say = self.views, self.views.say
        front = views.size_of(views.front)
        in_line = bool(self.main_sections) and views.main_in_line
        data = [
            *self.tables.technical_data(),
            *direction_lines(views.drive, views.output, say, reversible=self.reversible),
            *connection_lines(views.assembly, say),
        ]
        front_view, sections = cache(views.front_view), cache(self._main_panels)
        return SheetContent(
            name=self.name,
            views=lambda scale: [front_view(scale), *sections(self._main_scale(scale, _FINER), scale)],
            smaller_views=lambda scale: [front_view(scale), *sections(self._main_scale(scale, 1), scale)],
            aligned=2 if in_line else 1,
            extent=front + 1j * self.main_sections[0].extent.imag if in_line else front,
            longest=min(140 + 14 * len(views.assembly.items), 720 if front.real > 1.4 * front.imag else 400),
            notes=text_blocks.notes(self._requirements(), say("Technical requirements") if data else ""),
            tables=[
                *([text_blocks.notes(data, say("Technical data"))] if data else []),
                *self.tables.timing(views.timing()),
            ],
            leaves_room=True,
        )

    def _requirements(self) -> list[str]:
        views, assembly, say = self.views, self.views.assembly, self.views.say
        sentences = [say("*Sizes for reference.") if say.eskd else say("All dimensions are for reference.")]
        sentences.append(say("Drawn with the input shaft at {}°.", say.number(math.degrees(assembly.rest_angle), 1)))
        sentences += [
            say("The front and isometric views are drawn without item {}.", assembly.items[part])
            for part in sorted(views.omitted)
        ]
        if timing := views.timing():
            sentences.append(
                say(
                    "Set the timing as its table has it. Those angles are in the front view, anticlockwise from the right."
                )
            )
            if any(len(set(text_blocks.key_seat_angles(assembly.parts[name]))) > 1 for name, _ in timing):
                sentences.append(
                    say("For a shaft whose sheet gives angles for its key seats, the table has the direction of 0°.")
                )
        return [*sentences, *(say(sentence, say.number(value)) for sentence, value in assembly.notes), *self.notes]

    def _main_scale(self, front: float, finer: float) -> str:
        """The scale of the main sections: from that of the front view to so many times more, as their size allows."""
        natural = SCALES[_scale_of(self.main_sections)] if self.main_sections else front
        return next(name for name, each in SCALES.items() if each <= max(front, min(natural, finer * front)))

    def _main_panels(self, scale: str, front: float) -> list[Panel]:
        end_plays = self.tables.end_plays()
        return list(self.views.section_views(self.main_sections, scale, end_plays, stated=SCALES[scale] != front))

    def later_panels(self, main: str) -> tuple[str, list[Panel]]:
        """The scale of the further sheets, and the views and tables that may go on any, from that of the first sheet."""
        views, tables, say = self.views, self.tables, self.views.say
        rest = [each for each in views.sections if each not in self.main_sections]
        scale = _scale_of(views.sections) if rest else main
        panels = [] if say.eskd else tables.parts_list()
        if views.traced_apart:
            name = min(main, scales_for(views.size_of(views.front), _LONGEST_TRACES)[0], key=SCALES.__getitem__)
            panels.append(views.view_of_traces(SCALES[name], say("Cutting planes") + f" ({name})"))
        # Where the title block states another scale or none, each view states its own.
        panels += views.section_views(rest, scale, tables.end_plays(), stated=scale != main)
        size = views.size_of(views.above)
        name = min(main, scales_for(complex(size.real, 1.4 * size.imag), _LONGEST_ABOVE)[0], key=SCALES.__getitem__)
        panels.append(views.view_from_above(SCALES[name], say("View from above") + f" ({name})"))
        size = views.size_of(views.isometric)
        isometric = min(_LONGEST_ISOMETRIC, 90 + 6 * len(views.assembly.items)) / max(size.real, 1.4 * size.imag)
        large, small = (
            views.isometric_view(share * isometric, say("Isometric view, not to scale")) for share in (1, 0.65)
        )
        pictorial = replace(large, smaller=small)
        return scale, [*panels, *tables.order_of_assembly(), pictorial, *tables.lubrication(), *tables.results()]


def _scale_of(sections: Sequence[SectionView]) -> str:
    """The largest scale that suits all these sections."""
    longest = max(max(each.extent.real, 1.4 * each.extent.imag) for each in sections)
    return scales_for(complex(longest), LONGEST_SECTION)[0]
