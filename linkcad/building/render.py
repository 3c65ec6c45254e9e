"""Generating the contents of a design's output files, by group.

Each job imports its own libraries, in the process that runs it.
"""

import importlib
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from linkcad.building.manifest import stamp_of
from linkcad.building.names import STORED_SHEETS
from linkcad.building.stored_sheets import Layouts, packed
from linkcad.building.workers import Job, JobRunner
from linkcad.composing.outcome import outcome_of
from linkcad.design import Design
from linkcad.errors import OutputError
from linkcad.export import tables
from linkcad.export.step_assembly import flat_step, nested_step, product_of
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.process import prints_upside_down
from linkcad.model.assembly import Assembly
from linkcad.model.colours import Colour, colours
from linkcad.progress import Progress, reporting_to
from linkcad.spec.base import Spec

if TYPE_CHECKING:
    from linkcad.building.sheets import RenderedSheet
    from linkcad.export.cut import CutSettings
    from linkcad.export.drawing.backends.page import Page
    from linkcad.export.mesh import TriangleMesh

    Sheets = Iterator[tuple[str, RenderedSheet]]

Files = dict[str, bytes]
CutKeys = tuple[str, float | None, float]  # format, tolerance and kerf
T = TypeVar("T")
_LIBRARIES = (
    ("step", "linkcad.solids.shaping"),
    ("step", "linkcad.export.step"),
    ("mesh", "linkcad.solids.triangles"),
    ("cut", "linkcad.export.cut"),
    ("drawings", "linkcad.building.sheets"),
)


def libraries_for(groups: Collection[str]) -> list[str]:
    """The modules that a helper should load while the design is solved."""
    return [module for group, module in _LIBRARIES if group in groups]


def render(
    spec: Spec,
    groups: Collection[str],
    at: float | None,
    *,
    force: bool,
    progress: Progress,
    hands: JobRunner,
    layouts: Layouts,
) -> tuple[Design, Files]:
    """Solve the design, and return it with the contents of the requested groups of files, by relative path.

    The helper process loads its libraries while the design is solved, makes the solids, and takes a share of the
    sheets. With stored `layouts`, those sheets are only framed.
    """
    hands.next_build()
    reframed = _reframed(spec, layouts, hands) if layouts else None
    hands.start(partial(_load, libraries_for(groups)))
    progress("Solving")
    with reporting_to(progress):
        design = outcome_of(spec, force=force).working()

    def start(work: Callable[..., T], *arguments: Hashable) -> Job[T]:
        return hands.start(partial(work, *arguments), key=(work, arguments))

    layout, angle, palette, files = design.layout, design.pose(at), colours(design.layout), Files()
    shaped = layout.shaped(angle).parts if "step" in groups else {}
    solids = {name: start(step_text, part.bare(), palette[name]) for name, part in shaped.items()}
    plates = [part for part in layout.parts.values() if part.plate and "cut" in groups]
    cutter = spec.cut_format, spec.cut_tolerance, spec.cut_kerf
    cuts = [start(_cut_files, part.bare(), cutter) for part in plates]
    if plates and spec.making.sheet:
        cuts.append(start(_all_pieces, tuple(each.part.bare() for each in layout.instances if each.part.plate), cutter))
    made = [part for part in layout.parts.values() if not part.bought and "mesh" in groups]
    meshes = {part.name: start(_mesh, part.bare()) for part in made}
    if "tables" in groups:
        files |= _tables(design, at)
    if "report" in groups:
        from linkcad.export.report.page import report_html

        files["report.html"] = report_html(spec, design.solution, layout, stamp=stamp_of(spec)).encode()
    step_files = hands.start(partial(_step_files, design, shaped, solids, angle, progress), send=False)

    def between_sheets() -> None:
        """Assemble the STEP files once the solids are ready.

        Only this process can, so it starts early, and both end together.
        """
        if all(solid.finished for solid in solids.values()):
            step_files.wait()

    if "drawings" in groups:
        files |= _drawings(design, reframed or _laid_out(design, hands, progress), between_sheets)
    files |= {f"cut/{name}.dxf": data for job in cuts for name, data in job.wait().items()}
    if meshes:
        files |= _mesh_files({name: job.wait() for name, job in meshes.items()}, layout, spec.title)
    return design, files | step_files.wait()


def _step_files(
    design: Design, parts: Mapping[str, Part], solids: Mapping[str, Job[str]], angle: float, progress: Progress
) -> Files:
    texts = {}
    for number, (name, solid) in enumerate(solids.items()):
        if number % 8 == 0 and not solid.finished:
            progress(f"Making solids, {number} of {len(solids)} done")
        texts[name] = solid.wait()
    files = {
        f"parts/{parts[name].file_name}.step": text.encode() for name, text in texts.items() if parts[name].has_drawing
    }
    if texts:
        join = nested_step if design.spec.step_structure == "nested" else flat_step
        files["assembly.step"] = join(design.layout, design.spec.title, angle, texts).encode()
    return files


def _load(libraries: list[str]) -> None:
    for library in libraries:
        importlib.import_module(library)


@contextmanager
def _loading_kernel() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise OutputError(
            f"The CAD kernel does not load ({error}). On Linux it needs the system's libgl1 and libxrender1. "
            "Without it, --only cut,drawings,tables,report still works."
        ) from None


def step_text(part: Part, colour: Colour) -> str:
    """The STEP file of one part, as text."""
    with _loading_kernel():
        from linkcad.export.step import part_step
        from linkcad.solids.shaping import part_shape
    return part_step(product_of(part), part_shape(part), colour)


def _mesh(part: Part) -> "TriangleMesh":
    from linkcad.export.mesh import TriangleMesh

    with _loading_kernel():
        from linkcad.solids.triangles import triangles
    return TriangleMesh(*triangles(part)).on_bed(upside_down=bool(prints_upside_down(part)))


def _mesh_files(meshes: "dict[str, TriangleMesh]", layout: Assembly, title: str) -> Files:
    from linkcad.export.mesh import to_3mf, to_stl

    parts, quantities = layout.parts, Counter(each.part.file_name for each in layout.instances)
    meshes = {parts[name].file_name: mesh for name, mesh in meshes.items()}
    together = to_3mf(meshes, quantities, title)
    return {f"mesh/{name}.stl": to_stl(mesh) for name, mesh in meshes.items()} | {"mesh/all_parts.3mf": together}


def _cutter(keys: CutKeys) -> "CutSettings":
    from linkcad.export.cut import CutSettings

    return CutSettings(version=keys[0], tolerance=keys[1], kerf=keys[2])


def _cut_files(part: Part, keys: CutKeys) -> Files:
    from linkcad.export.cut import cut_files

    return cut_files(part, _cutter(keys))


def _all_pieces(parts: tuple[Part, ...], keys: CutKeys) -> Files:
    from linkcad.export.cut import all_pieces

    return {"all_pieces": all_pieces(parts, _cutter(keys))}


def _tables(design: Design, at: float | None) -> Files:
    from linkcad.export.workbook import bills_workbook

    solution = design.solution
    rows = {"parameters": tables.parameter_rows(solution), "bom": tables.bom_rows(design.layout)}
    files = {
        "parameters.json": design.to_json(at).encode(),
        "bills.xlsx": bills_workbook(design.spec, design.layout, rows),
    }
    if solution.motion:
        rows["motion"] = tables.motion_rows(solution)
    rows |= {table.name: [table.headings, *table.rows] for table in solution.tables}
    return files | {f"{name}.csv": tables.to_csv(each) for name, each in rows.items()}


def _reframed(spec: Spec, layouts: Layouts, hands: JobRunner) -> "Sheets":
    from linkcad.building.sheets import reframed_sheets

    return reframed_sheets(spec, layouts, hands)


def _laid_out(design: Design, hands: JobRunner, progress: Progress) -> "Sheets":
    from linkcad.building.sheets import rendered_sheets

    return rendered_sheets(design, hands, progress)


def _drawings(design: Design, sheets: "Sheets", between_sheets: Callable[[], None]) -> Files:
    from linkcad.export.drawing.backends.to_pdf import to_pdf

    files, file_names = Files(), {name: part.file_name for name, part in design.layout.parts.items()}
    layouts = {}

    def pages() -> "Iterator[Page]":
        for name, sheet in sheets:
            for each in (name, *design.layout.other_names(name)):
                files.update(
                    {f"drawings/{file_names.get(each, each)}.{suffix}": data for suffix, data in sheet.files.items()}
                )
            layouts[name] = sheet.layout
            yield sheet.page
            between_sheets()

    files["drawings.pdf"] = to_pdf(pages(), design.spec.title)
    return files | {STORED_SHEETS: packed(design.spec, [each.as_json() for each in design.found], layouts)}
