"""The drawing set of a design: the assembly drawing, its specification (ESKD only), and a drawing of each made part."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from linkcad.bills.records import Solution
from linkcad.errors import SpecError
from linkcad.export.drawing.annotate import text_blocks
from linkcad.export.drawing.annotate.dimension_scheme import CalloutWriter
from linkcad.export.drawing.assembly import specification
from linkcad.export.drawing.assembly.content import AssemblyContent
from linkcad.export.drawing.assembly.naming import naming_of
from linkcad.export.drawing.assembly.tables import AssemblyTables
from linkcad.export.drawing.assembly.views import AssemblyViews
from linkcad.export.drawing.machine.contents import ASSEMBLY, SPECIFICATION
from linkcad.export.drawing.part.bar_views import bar_views, is_drilled_bar
from linkcad.export.drawing.part.inspection import dimension_scheme
from linkcad.export.drawing.part.plate_views import plate_views
from linkcad.export.drawing.part.turned_views import turned_views
from linkcad.export.drawing.reworked import blank_in_title, reworked_notes, reworked_views, work_of
from linkcad.export.drawing.sheet.eskd_frame import eskd_marks, general_roughness
from linkcad.export.drawing.sheet.fonts import fonts_for, missing_letters, using_fonts
from linkcad.export.drawing.sheet.frames import border, iso_marks
from linkcad.export.drawing.sheet.layout import (
    ENLARGED,
    SheetContent,
    SheetLayout,
    SheetOverflow,
    SheetSettings,
    arrange,
    further_sheets,
)
from linkcad.export.drawing.sheet.marks import Mark, Panel, Sheet
from linkcad.export.drawing.sheet.owners_frame import owners_marks
from linkcad.export.drawing.sheet.unframed import TitleBlockData, UnframedSheet
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message
from linkcad.model.assembly import Assembly
from linkcad.spec.base import Spec
from linkcad.spec.drawing import DrawingKeys
from linkcad.spec.fields import nearest
from linkcad.standards.designations import BoughtKind
from linkcad.standards.sheets import SCALES

_LONG_BAR = 380  # the greatest length of a drilled bar's plan, mm of paper
_KEYED_SHAFT, _ENLARGED_SHAFT = 620, 360  # mm of paper; large enough to tell the walls of grooves and seats apart


def part_names(spec: Spec, assembly: Assembly, documents: Iterable[str] = ()) -> list[str]:
    """The names of the parts that get a drawing.

    Identical parts share one, under the name of the first. Raises SpecError if the spec sets a sheet or a scale for a
    name that is neither a part's nor among the other `documents`.
    """
    made = [name for name, part in assembly.parts.items() if part.has_drawing]
    known = list(dict.fromkeys([ASSEMBLY, *documents, *made]))
    for table in ("sheets", "scales"):
        for name in getattr(spec.drawing, table, None) or ():
            if name not in known:
                guess = nearest(name, known)
                raise SpecError(
                    f"drawing.{table}.{name}: no such part. "
                    + (f"Did you mean '{guess}'?" if guess else f"There are {', '.join(known)}.")
                )
    return [name for name in made if assembly.originals[name] == name]


def lone_part(assembly: Assembly) -> Part | None:
    """The part that is the whole design but for its set screws, if it has a sheet. That sheet is then the only one."""
    parts = [each.part for each in assembly.instances if not _is_set_screw(each.part)]
    return parts[0] if len(parts) == 1 and parts[0].has_drawing else None


def _is_set_screw(part: Part) -> bool:
    return bool(part.designation and part.designation.kind is BoughtKind.SET_SCREW)


def font_warnings(spec: Spec) -> list[str]:
    """A warning for each of the user's own texts that has characters which the drawing's fonts lack."""
    keys = spec.drawing or DrawingKeys()
    words = {"name": spec.title, "material": spec.working_material.name}
    words |= {f"drawing.{name}": text for name, text in vars(keys).items() if isinstance(text, str) and name != "font"}
    words |= {f"drawing.attributes.{tag}": text for tag, text in (keys.attributes or {}).items()}
    for name, table in (spec.part or {}).items():
        words[f"part.{name}"] = " ".join(filter(None, (table.number, table.title, table.finish, *table.notes)))
    with using_fonts(fonts_for(keys.font)):
        return [
            f"{name}: the font of drawings.pdf lacks the letters {missing}, and shows boxes for them. "
            "Set drawing.font to one that has them."
            for name, text in words.items()
            if (missing := missing_letters(text))
        ]


@dataclass(frozen=True)
class SheetBuilder:
    """The builder of one design's drawing sheets."""

    spec: Spec
    is_lone: bool = False  # whether the design is a lone part, whose sheet then takes the user's title

    @property
    def keys(self) -> DrawingKeys:
        return self.spec.drawing or DrawingKeys()

    @property
    def say(self) -> Wording:
        return Wording.of(self.keys)

    @property
    def product(self) -> str:
        """The name of the product without `drawing.title`: the design's name if that is written as a title, not as a file's."""
        name = self.spec.title
        is_title = name[0].isupper() and "_" not in name and (" " in name or not name.isascii())
        return name if is_title else self.say(self.spec.product)

    def paper(self, *names: str, roughness: bool = False) -> SheetSettings:
        """The user's settings for one sheet. A size or scale set for any of a part's names applies to its sheet."""
        keys = self.keys
        size, scale = (
            next((table[name] for name in names if name in (table or {})), None)
            for table in (keys.sheets or {}, keys.scales or {})
        )
        return SheetSettings(
            style=keys.style,
            third_angle=keys.projection == "third",
            size=size or keys.sheet,
            scale=scale or keys.scale,
            roughness=roughness,
            template=keys.template,
        )

    def framed(self, sheet: UnframedSheet) -> Sheet:
        """The whole sheet, with its frame and its title block."""
        name = (sheet.title.is_product and self.keys.title) or sheet.title.name
        title = replace(sheet.title, name=name, design="" if name == sheet.title.design else sheet.title.design)
        fonts = fonts_for(self.keys.font)
        with using_fonts(fonts):
            frame = Panel(tuple(self._frame(sheet.size, sheet.scale, title)), 0j, 0j)
        return Sheet(
            size=sheet.size,
            scale=SCALES.get(sheet.scale, 1.0),
            decimal_mark=self.say.decimal_mark,
            fonts=fonts,
            panels=[(0j, frame), *sheet.panels],
            of_part=sheet.of_part,
        )

    def _frame(self, size: str, scale: str, title: TitleBlockData) -> list[Mark]:
        """The frame and the title block. A specification keeps those of its standard form."""
        keys, say = self.keys, self.say
        if not keys.template or title.is_list:
            lettering = eskd_marks if say.eskd else iso_marks
            return [*border(keys.style, size), *lettering(keys, size, scale, title, say)]
        corner = general_roughness(self.paper().space(size)[1], title, say) if say.eskd and title.roughness else []
        return [*owners_marks(keys, size, scale, title, say), *corner]

    def mass(self, mass: float) -> str:
        return self.say.number(float(f"{mass:.3g}"), 5)

    def projection_note(self) -> list[str]:
        """The note on third-angle projection, where needed: only the ISO title block has the projection symbol."""
        return (
            [self.say("The views are in third-angle projection.")]
            if (self.say.eskd or self.keys.template) and self.keys.projection == "third"
            else []
        )

    def as_drawn(self, assembly: Assembly, name: str) -> Part:
        """A part as its sheet shows it. The notes of a lone part stand in for a parts list."""
        say, part = self.say, assembly.parts[name]
        if not lone_part(assembly):
            return part
        screws = ((naming_of(each, say), each.name) for each in assembly.parts.values() if _is_set_screw(each))
        notes = [
            Message("Fit with: {} {}, quantity {}.", naming.name, naming.designation, assembly.quantity(screw))
            for naming, screw in screws
        ]
        for key in dict.fromkeys(cut.keyway.key for cut in part.cuts if cut.keyway):
            standard = "ГОСТ 23360-78" if say.eskd and say.language != "en" and not key.inch else key.standard
            notes.append(
                Message("The keyway takes a key {}×{} {}.", *map(say.number, (key.width, key.height)), standard)
            )
        return replace(part, notes=(*part.notes, *notes))

    def part_sheet(self, part: Part, item: int, also: tuple[str, ...] = ()) -> UnframedSheet:
        """The drawing of one made part. `also` lists the other names under which the same part is used."""
        say, machined = self.say, part.process.machined
        title = TitleBlockData(
            name=say.made(part),
            is_product=self.is_lone and not part.title,
            design=self.spec.title,
            number=part.number or self.spec.item_number(item),
            document=say("Part drawing"),
            material=blank_in_title(part, say) if part.supplied else say.material(part.material),
            mass=self.mass(part.mass),
            roughness=text_blocks.OTHER_SURFACES if machined else 0,
            other_roughness=any(each.finish for each in part.slabs) or any(each.finish for each in part.cuts),
        )
        with using_fonts(fonts_for(self.keys.font)):
            laid_out = arrange(self._part_content(part, also), self.paper(part.name, *also, roughness=machined))
        return UnframedSheet(
            size=laid_out.size, scale=laid_out.scale, title=title, panels=laid_out.placed, of_part=True
        )

    def _part_content(self, part: Part, also: tuple[str, ...]) -> SheetContent:
        say, plan, (left, bottom, right, top) = self.say, dimension_scheme(part), part.blank.polygon.bounds
        tables = [text_blocks.data_table(plan, say)] if part.data else []
        tables += [text_blocks.profile_table(part.profile, self.keys.table_step, say)] if part.profile else []
        # The more there is to dimension, the larger the view.
        detail = len(part.dimensions) + len(part.cuts) + len(part.slabs) + len(part.data)
        views, extent, aligned = plate_views, complex(right - left, top - bottom + part.top - part.bottom), 2
        longest = min(95 + 17 * detail, 640 if extent.real > 1.8 * extent.imag else 330)
        if part.supplied:
            views = reworked_views
        elif is_drilled_bar(part):
            views, extent, aligned, longest = bar_views, complex(part.top - part.bottom, right - left), 1, _LONG_BAR
        elif part.turned:
            views, extent, aligned = turned_views, complex(part.top - part.bottom, top - bottom), 1
            longest = min(90 + 25 * detail, 380) if extent.real > 3 * extent.imag or detail > 4 else 90
        enlarged = ENLARGED
        if part.turned and not part.supplied and any(cut.keyway for cut in part.cuts):
            longest, enlarged = _KEYED_SHAFT, _ENLARGED_SHAFT
        references = any(each.reference for size in plan.sizes for each in (size, *(depth for _, depth in size.depths)))
        noted = work_of(part) if part.supplied else part.as_turned if part.turned else part
        notes = text_blocks.part_notes(noted, say, also, references=references)
        sentences = [*(reworked_notes(part, say) if part.supplied else ()), *notes, *self.projection_note()]
        return SheetContent(
            name=part.name,
            views=lambda scale: views(part, scale, CalloutWriter(plan, say)),
            aligned=aligned,
            extent=extent,
            longest=longest,
            enlarged=enlarged,
            notes=text_blocks.notes(sentences),
            tables=tables,
        )

    def assembly_title(self, name: str, item: int, mass: float) -> TitleBlockData:
        """The title block of the assembly drawing of an item, or with item 0 of the whole design."""
        return TitleBlockData(
            name=name,
            is_product=item == 0,
            number=self.spec.item_number(item) + (" " + self.say("AD") if self.say.eskd else ""),
            design=self.spec.title,
            document=self.say("Assembly drawing"),
            mass=self.mass(mass),
        )

    def assembly_sheets(self, assembly: Assembly, solution: Solution) -> dict[str, UnframedSheet]:
        """The sheets of the assembly drawing of a design of one mechanism, by file name."""
        title = self.assembly_title(self.product, 0, assembly.mass)
        return self.unit_sheets(ASSEMBLY, title, assembly, solution, reversible=self.spec.reversible)

    def unit_sheets(
        self,
        name: str,
        title: TitleBlockData,
        assembly: Assembly,
        solution: Solution,
        notes: Sequence[str] = (),
        *,
        reversible: bool = False,
    ) -> dict[str, UnframedSheet]:
        """The sheets of the drawing of a planar assembly, by file name. The `notes` follow its own.

        The main section leaves the first sheet only if the user has set one that is too small for it.
        """
        with using_fonts(fonts_for(self.keys.font)):
            views = AssemblyViews(assembly, self.say)
            content = AssemblyContent(
                name=name,
                views=views,
                tables=AssemblyTables(assembly, solution, self.say, self.table_rooms(name)),
                notes=[*notes, *self.projection_note()],
                reversible=reversible,
                main_sections=views.main_sections,
            )
            with suppress(SheetOverflow):
                return self.sheets_of(content.first_sheet(), title, content.later_panels)
            content = replace(content, main_sections=())
            return self.sheets_of(content.first_sheet(), title, content.later_panels)

    def table_rooms(self, name: str) -> list[complex]:
        """The room for a table in the named document, in mm: on the sheet that the user has set, or on each from A2 up."""
        sizes = [size] if (size := self.paper(name).size) else ["A2", "A1", "A0"]
        spaces = (self.paper().space(size) for size in sizes)
        return [high - low - complex(10, block.imag + 10) for low, high, block in spaces]

    def sheets_of(
        self, content: SheetContent, title: TitleBlockData, later: Callable[[str], tuple[str, list[Panel]]]
    ) -> dict[str, UnframedSheet]:
        """The sheets of one document, by file name.

        `later` takes the scale of the main views, and gives that of the further sheets and the panels that may go on any.
        """
        paper = self.paper(content.name)

        def starting_on(size: str | None) -> list[SheetLayout]:
            first = arrange(content, replace(paper, size=size))
            scale, rest = later(first.scale)
            return further_sheets(first, rest, replace(paper, scale=scale))

        laid_out = starting_on(paper.size)
        if laid_out[0].is_wasteful and not (paper.size or paper.scale):
            with suppress(SpecError):
                laid_out = min(laid_out, starting_on("A2"), key=lambda sheets: sum(each.area for each in sheets))
        title = replace(title, sheets=len(laid_out))
        return {
            _file_name(content.name, n): UnframedSheet(
                size=each.size, scale=each.scale, title=replace(title, sheet=n), panels=each.placed
            )
            for n, each in enumerate(laid_out, 1)
        }

    def specification_sheets(
        self, assembly: Assembly, solution: Solution, sizes: Mapping[str, str]
    ) -> dict[str, UnframedSheet]:
        """The sheets of the ESKD specification of a design of one mechanism, by file name.

        `sizes` holds the other documents' paper sizes, by name.
        """
        tables = AssemblyTables(assembly, solution, self.say, self.table_rooms(ASSEMBLY))
        rows = specification.entries(tables, self.spec.item_number, sizes, sizes[ASSEMBLY])
        return self.list_sheets(SPECIFICATION, self.product, 0, rows)

    def list_sheets(
        self, name: str, title: str, item: int, rows: Iterable[specification.SpecificationRow]
    ) -> dict[str, UnframedSheet]:
        """The sheets of one ESKD specification, by file name. ISO has none, as its parts list is on the assembly drawing."""
        if not self.say.eskd:
            return {}
        with using_fonts(fonts_for(self.keys.font)):
            pages, sheets = specification.pages(list(rows)), {}
            for n, page in enumerate(pages, 1):
                block = TitleBlockData(
                    name=title,
                    is_product=item == 0,
                    number=self.spec.item_number(item),
                    sheet=n,
                    sheets=len(pages),
                    is_list=True,
                )
                table = Panel(tuple(specification.table_marks(page, self.say, first=n == 1)), 0j, 0j)
                sheets[_file_name(name, n)] = UnframedSheet(size="A4", scale="1:1", title=block, panels=[(0j, table)])
            return sheets


def _file_name(document: str, sheet: int) -> str:
    return document if sheet == 1 else f"{document}_{sheet}"
