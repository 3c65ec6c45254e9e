"""The documents of a design other than its part drawings: assembly drawings, the timing chart and the specifications."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from linkcad.bills.records import Solution
from linkcad.export.drawing.annotate import text_blocks
from linkcad.export.drawing.assembly import specification
from linkcad.export.drawing.assembly.directions import ROTATIONS
from linkcad.export.drawing.assembly.specification import SpecificationRow
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.machine.arrangement import ArrangementViews, holes_table
from linkcad.export.drawing.machine.contents import ASSEMBLY, SPECIFICATION, TIMING_CHART, MachineContents, SubAssembly
from linkcad.export.drawing.machine.timing_chart import TimingChart
from linkcad.export.drawing.sheet.fonts import fonts_for, using_fonts
from linkcad.export.drawing.sheet.layout import SheetContent, arrange, scales_for
from linkcad.export.drawing.sheet.marks import Panel
from linkcad.export.drawing.sheet.unframed import TitleBlockData, UnframedSheet
from linkcad.export.drawing.sheets import SheetBuilder, lone_part
from linkcad.model.assembly import Assembly
from linkcad.standards.sheets import SCALES

Sheets = dict[str, UnframedSheet]  # by file name
_MAIN_VIEWS, _PICTORIAL = 520, 230  # the greatest sizes on the general arrangement, mm of paper
_NO_SCALE = "–"


def drawings_of(office: SheetBuilder, layout: Assembly, solution: Solution) -> dict[str, Callable[[], Sheets]]:
    """A function that lays out each drawing other than a part's, by the drawing's name. A lone part has none."""
    if lone_part(layout):
        return {}
    if not solution.machine:
        return {ASSEMBLY: partial(office.assembly_sheets, layout, solution)}
    machine = MachineDocuments(office, MachineContents(layout, solution.machine), solution)
    units = {each.document(ASSEMBLY): partial(machine.sub_assembly, each) for each in machine.contents.sub_assemblies}
    return {ASSEMBLY: machine.general_arrangement, TIMING_CHART: machine.timing_chart, **units}


def specifications_of(office: SheetBuilder, layout: Assembly, solution: Solution, sizes: Mapping[str, str]) -> Sheets:
    """The sheets of all ESKD specifications. `sizes` holds the paper sizes of the drawings, by name."""
    if lone_part(layout):
        return {}
    if not solution.machine:
        return office.specification_sheets(layout, solution, sizes)
    return MachineDocuments(office, MachineContents(layout, solution.machine), solution).specifications(sizes)


@dataclass(frozen=True)
class MachineDocuments:
    """The builder of the documents of a machine of several mechanisms."""

    office: SheetBuilder
    contents: MachineContents
    solution: Solution

    def _tables(self, assembly: Assembly) -> AssemblyTables:
        return AssemblyTables(assembly, self.solution, self.office.say, self.office.table_rooms(ASSEMBLY))

    def _title_of(self, unit: SubAssembly) -> str:
        say = self.office.say
        return f"{say(product)}, {unit.name}" if (product := unit.record.product) else say("Camshaft {}", unit.name)

    def _number_of(self, unit: SubAssembly) -> str:
        return self.office.spec.item_number(unit.item)

    @property
    def _chart_number(self) -> str:
        return self.office.spec.item_number(0) + " " + self.office.say("TC")

    def general_arrangement(self) -> Sheets:
        office, say, records = self.office, self.office.say, self.contents.records
        with using_fonts(fonts_for(office.keys.font)):
            views, tables = ArrangementViews(self.contents, say), self._tables(self.contents.transmissions)
            sentences = [
                say("*Sizes for reference.") if say.eskd else say("All dimensions are for reference."),
                say("Drawn at machine angle 0°. The axes x, y and z are those of assembly.step."),
                *map(say, records.instructions),
                *office.projection_note(),
            ]
            rotation = say("The main shaft turns {} as seen from +x.", say(ROTATIONS[records.sense]))
            content = SheetContent(
                name=ASSEMBLY,
                views=lambda scale: [
                    views.panel(views.elevation, scale, "front"),
                    views.panel(views.plan, scale, "above"),
                ],
                aligned=2,
                extent=views.elevation.size + 1j * views.plan.size.imag,
                longest=_MAIN_VIEWS,
                notes=text_blocks.notes(sentences, say("Technical requirements")),
                tables=[text_blocks.notes([*tables.technical_data(), rotation], say("Technical data"))],
                leaves_room=True,
            )
            units = [
                (str(each.item), self._title_of(each), "1", self._number_of(each))
                for each in self.contents.sub_assemblies
            ]

            def later(scale: str) -> tuple[str, list[Panel]]:
                size = views.pictorial.size
                own = min(scale, scales_for(views.end.size, _MAIN_VIEWS)[0], key=SCALES.__getitem__)
                return scale, [
                    views.panel(views.end, SCALES[own], "end", say("View from +x") + f" ({own})" * (own != scale)),
                    *([] if say.eskd else tables.parts_list(units)),
                    *holes_table(records.holes, say, tables.rooms),
                    views.panel(
                        views.pictorial,
                        _PICTORIAL / max(size.real, 1.4 * size.imag),
                        "isometric",
                        say("Isometric view, not to scale"),
                    ),
                ]

            title = office.assembly_title(office.product, 0, self.contents.layout.mass)
            return office.sheets_of(
                content, title if say.eskd else replace(title, document=say("General arrangement")), later
            )

    def timing_chart(self) -> Sheets:
        office = self.office
        with using_fonts(fonts_for(office.keys.font)):
            chart = TimingChart(self.contents.records, self._tables(self.contents.layout))
            picture = chart.picture()
            content = SheetContent(
                name=TIMING_CHART,
                views=lambda _: [picture],
                aligned=1,
                extent=picture.size,
                longest=max(picture.size.real, picture.size.imag),
                notes=chart.notes(),
                tables=[chart.settings_table(), *chart.interlocks_table()],
                leaves_room=True,
            )
            laid_out = arrange(content, replace(office.paper(TIMING_CHART), scale="1:1"))
            title = TitleBlockData(
                name=office.product,
                is_product=True,
                design=office.spec.title,
                number=self._chart_number,
                document=office.say("Timing chart"),
            )
            return {
                TIMING_CHART: UnframedSheet(size=laid_out.size, scale=_NO_SCALE, title=title, panels=laid_out.placed)
            }

    def sub_assembly(self, unit: SubAssembly) -> Sheets:
        office, record = self.office, unit.record
        notes = []
        if len(record.assembly.instances) > len(unit.own_parts.instances):
            notes.append(
                office.say(
                    "The plates and hubs of the mechanisms are shown and listed here too. The machine needs them once."
                )
            )
        for setting in (each for each in self.contents.records.settings if each.mechanism == unit.name):
            angle = office.say.number(setting.as_drawn, 1)
            notes.append(
                office.say("It stands so at machine angle {}°. See the timing chart, {}.", angle, self._chart_number)
            )
        title = office.assembly_title(self._title_of(unit), unit.item, unit.own_parts.mass)
        return office.unit_sheets(unit.document(ASSEMBLY), title, record.assembly, record.solution, notes)

    def specifications(self, sizes: Mapping[str, str]) -> Sheets:
        """The machine's specification, and one for each sub-assembly."""
        office, contents = self.office, self.contents
        sizes = {**sizes, **{name: sizes.get(original, "") for name, original in contents.layout.originals.items()}}
        rows = specification.entries(
            self._tables(contents.transmissions),
            office.spec.item_number,
            sizes,
            sizes[ASSEMBLY],
            0,
            self._other_documents(sizes),
        )
        sheets = office.list_sheets(SPECIFICATION, office.product, 0, rows)
        for unit in contents.sub_assemblies:
            drawn_on = sizes[unit.document(ASSEMBLY)]
            rows = specification.entries(
                self._tables(unit.own_parts), office.spec.item_number, sizes, drawn_on, unit.item
            )
            sheets |= office.list_sheets(unit.document(SPECIFICATION), self._title_of(unit), unit.item, rows)
        return sheets

    def _other_documents(self, sizes: Mapping[str, str]) -> Iterator[SpecificationRow]:
        say = self.office.say
        yield SpecificationRow(size=sizes[TIMING_CHART], designation=self._chart_number, name=say("Timing chart"))
        yield from specification.heading(say("Assembly units"))
        for unit in self.contents.sub_assemblies:
            yield from specification.wrapped(self._title_of(unit), unit.item, 1, self._number_of(unit), "A4")
