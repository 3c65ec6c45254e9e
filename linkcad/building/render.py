"""The bytes of every file of a design, by group. Each group imports its own libraries."""

from collections.abc import Callable, Collection
from contextlib import ExitStack

from linkcad.building.workers import pool
from linkcad.errors import OutputError
from linkcad.export import tables
from linkcad.export.step_assembly import assembly_step
from linkcad.geometry.colours import Colour, colours
from linkcad.geometry.part import Part
from linkcad.mechanisms.design import Design, make_design, require_working
from linkcad.spec.base import Spec

Files = dict[str, bytes]
Progress = Callable[[str], object]


def render(
    spec: Spec, groups: Collection[str], at: float | None, *, force: bool, progress: Progress, workers: int
) -> tuple[Design, Files]:
    """With a second worker, it loads the CAD kernel while the design is solved, and makes solids while sheets are drawn."""
    with ExitStack() as stack:
        helper = stack.enter_context(pool(1)) if workers > 1 and "step" in groups else None
        if helper:
            helper.submit(_warm_up)
        progress("Solving")
        design = make_design(spec)
        if not force:
            require_working(design)
        angle, files = design.pose(at), Files()
        if "step" in groups:
            parts, palette = design.layout.shaped(angle).parts, colours(design.layout)
            jobs = {name: (part.bare(), palette[name]) for name, part in parts.items()}
            started = {name: helper.submit(step_text, *job) for name, job in jobs.items()} if helper else {}
        for group, make in (("tables", _tables), ("cut", _cut), ("report", _report), ("drawings", _drawings)):
            files |= make(design, progress) if group in groups else {}
        if "step" in groups:
            texts = {}
            for number, (name, job) in enumerate(jobs.items()):
                if number % 10 == 0:
                    progress(f"Making solids, {number} of {len(jobs)} done")
                texts[name] = started[name].result() if helper else step_text(*job)
            files |= {f"parts/{name}.step": texts[name].encode() for name in parts if not parts[name].bought}
            files["assembly.step"] = assembly_step(design.layout, spec.title, angle, texts).encode()
    return design, files


def _warm_up() -> None:
    import linkcad.export.step  # noqa: F401


def step_text(part: Part, colour: Colour) -> str:
    try:
        from linkcad.export.step import part_step
        from linkcad.solids.parts import part_solid
    except ImportError as error:
        raise OutputError(
            f"The CAD kernel does not load ({error}). On Linux it needs the system's libgl1 and libxrender1. "
            "Without it, --only cut,drawings,tables,report still works."
        ) from None
    return part_step(part.name, part_solid(part), colour)


def _tables(design: Design, progress: Progress) -> Files:
    from linkcad.export.workbook import to_xlsx

    solution = design.solution
    rows = {"parameters": tables.parameter_rows(solution), "bom": tables.bom_rows(design.layout)}
    files = {"parameters.json": design.to_json().encode(), "bills.xlsx": to_xlsx(rows)}
    if solution.motion:
        rows["motion"] = tables.motion_rows(solution)
    rows |= {table.name: [table.headings, *table.rows] for table in solution.tables}
    return files | {f"{name}.csv": tables.to_csv(each) for name, each in rows.items()}


def _cut(design: Design, progress: Progress) -> Files:
    from linkcad.export.cut import cut_dxf

    return {f"cut/{name}.dxf": cut_dxf(part) for name, part in design.layout.parts.items() if part.plate}


def _report(design: Design, progress: Progress) -> Files:
    from linkcad.export.report.page import report_html

    return {"report.html": report_html(design.spec.title, design.solution, design.layout).encode()}


def _drawings(design: Design, progress: Progress) -> Files:
    from linkcad.export.drawing.sheets import make_sheet, sheet_names
    from linkcad.export.drawing.to_dxf import sheet_document
    from linkcad.export.drawing.to_pdf import page, to_pdf
    from linkcad.export.dxf import to_bytes

    names, files, pages = sheet_names(design.spec, design.layout), {}, []
    for number, name in enumerate(names):
        if number % 6 == 0:
            progress(f"Drawing sheets, {number} of {len(names)} done")
        document = sheet_document(make_sheet(design.spec, design.layout, name))
        files[f"drawings/{name}.dxf"] = to_bytes(document)
        pages.append(page(document))
    progress("Printing the PDF")
    return files | {"drawings.pdf": to_pdf(pages, design.spec.title)}
