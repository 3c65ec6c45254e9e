"""The bytes of every file of a design, by group. Each group imports its own libraries."""

from collections.abc import Callable, Collection

from linkcad.errors import OutputError
from linkcad.export import tables
from linkcad.export.step_assembly import assembly_step
from linkcad.geometry.colours import colours
from linkcad.mechanisms.design import Design

Files = dict[str, bytes]


def render(design: Design, groups: Collection[str], angle: float, progress: Callable[[str], object]) -> Files:
    files: Files = {}
    if "tables" in groups:
        files |= _tables(design)
    if "cut" in groups:
        files |= _cut(design)
    if "drawings" in groups:
        files |= _drawings(design, progress)
    if "report" in groups:
        from linkcad.export.report.page import report_html

        files["report.html"] = report_html(design.spec.title, design.solution, design.assembly).encode()
    if "step" in groups:
        files |= _step(design, angle, progress)
    return files


def _tables(design: Design) -> Files:
    from linkcad.export.workbook import to_xlsx

    solution = design.solution
    rows = {"parameters": tables.parameter_rows(solution), "bom": tables.bom_rows(design.assembly)}
    files = {"parameters.json": design.to_json().encode(), "bills.xlsx": to_xlsx(rows)}
    if solution.motion:
        rows["motion"] = tables.motion_rows(solution)
    rows |= {table.name: [table.headings, *table.rows] for table in solution.tables}
    return {f"{name}.csv": tables.to_csv(each) for name, each in rows.items()} | files


def _cut(design: Design) -> Files:
    from linkcad.export.cut import cut_dxf

    return {f"cut/{name}.dxf": cut_dxf(part) for name, part in design.assembly.parts.items() if part.plate}


def _drawings(design: Design, progress: Callable[[str], object]) -> Files:
    from linkcad.export.drawing.sheets import make_sheet, sheet_names
    from linkcad.export.drawing.to_dxf import sheet_document
    from linkcad.export.drawing.to_pdf import page, to_pdf
    from linkcad.export.dxf import to_bytes

    names, files, pages = sheet_names(design.spec, design.assembly), {}, []
    for number, name in enumerate(names):
        if number % 6 == 0:
            progress(f"Drawing sheets, {number} of {len(names)} done")
        document = sheet_document(make_sheet(design.spec, design.assembly, name))
        files[f"drawings/{name}.dxf"] = to_bytes(document)
        pages.append(page(document))
    return files | {"drawings.pdf": to_pdf(pages, design.spec.title)}


def _step(design: Design, angle: float, progress: Callable[[str], object]) -> Files:
    progress("Loading the CAD kernel")
    try:
        from linkcad.export.step import part_step
        from linkcad.solids.parts import part_solid
    except ImportError as error:
        raise OutputError(
            f"The CAD kernel does not load ({error}). On Linux it needs the system's libgl1 and libxrender1. "
            "Without it, --only cut,tables still works."
        ) from None

    parts, palette = design.assembly.shaped(angle).parts, colours(design.assembly)
    texts = {}
    for number, (name, part) in enumerate(parts.items()):
        if number % 10 == 0:
            progress(f"Making solids, {number} of {len(parts)} done")
        texts[name] = part_step(name, part_solid(part), palette[name])
    files = {f"parts/{name}.step": texts[name].encode() for name in parts if not parts[name].bought}
    return files | {"assembly.step": assembly_step(design.assembly, design.spec.title, angle, texts).encode()}
