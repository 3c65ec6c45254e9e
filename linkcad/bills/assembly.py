"""The bill's tables for the workshop: dimension chains, assembly order, lubrication and laser-cut layers."""

from linkcad.analysis.assembly.assembly_checks import AssemblyAnalysis
from linkcad.bills.bill import Bill
from linkcad.bills.records import AssemblyInstruction, DataTable, FitLimits, LubricationPoint
from linkcad.geometry.part.layers import layers_of
from linkcad.messages.text import Message, Name
from linkcad.model.assembly import Assembly
from linkcad.spec.base import Spec


def write_assembly_tables(bill: Bill, assembly: Assembly, analysis: AssemblyAnalysis) -> None:
    """Write the tables of dimension chains, assembly order and lubrication."""
    fits = tuple(
        (fit.name, fit.least, fit.nominal, fit.greatest, fit.needed, "; ".join(map(str, fit.terms)))
        for fit in analysis.fits
    )
    headings = "name", "least", "nominal", "greatest", "needed", "terms"
    bill.table(
        DataTable(
            "fits",
            Message("Chains of dimensions at their drawing limits"),
            headings,
            fits,
            dict.fromkeys(headings[1:], "mm"),
        )
    )
    steps = tuple(
        (
            *(number, step.part, step.count, step.onto, Name(step.side), step.assembled, step.sub_assembly),
            *(Name(step.work.value), step.instruction),
        )
        for number, step in enumerate(analysis.steps, 1)
    )
    if steps:
        columns = "step", "part", "quantity", "onto", "from", "assembled", "sub_assembly", "operation", "instruction"
        bill.table(DataTable("assembly_order", Message("Order of assembly"), columns, steps))
    if points := tuple((point.contact, point.lubricant, point.way or "") for point in analysis.lubrication):
        bill.table(DataTable("lubrication", Message("Lubrication"), ("contact", "lubricant", "way"), points))
    bill.assembly_reference(
        (
            FitLimits(least=fit.least, greatest=fit.greatest, needed=fit.needed, end_play_of=fit.end_play_of)
            for fit in analysis.fits
        ),
        (
            AssemblyInstruction(
                part=step.part,
                quantity=step.count,
                onto=step.onto,
                side=step.side,
                assembled=step.assembled,
                on_bench=bool(step.sub_assembly),
                instruction=step.instruction,
            )
            for step in analysis.steps
        ),
        (
            LubricationPoint(
                parts=tuple(name for name in point.parts if name in assembly.parts),
                lubricant=point.lubricant,
                way=point.way,
                hole_in=point.hole_in,
            )
            for point in analysis.lubrication
        ),
    )


def write_process(bill: Bill, spec: Spec, assembly: Assembly) -> None:
    """Write the manufacturing process and, for parts that are cut from sheet, the table of layers."""
    bill.echo("process", "cut_format", *(name for name in ("cut_tolerance", "step_structure") if spec.given(name)))
    process = spec.making
    if not process.machined:
        bill.add(
            "contour_tolerance",
            process.tolerance,
            "mm",
            Message("Profile tolerance of each contour, either way"),
            Message("by the process"),
        )
    if not process.sheet:
        return
    bill.key("sheet_thickness", process.sheet)
    bill.key("kerf", spec.cut_kerf)
    rows = tuple(
        (name, layer.number, f"cut/{layer.name}.dxf", layer.bottom, layer.top, assembly.quantity(name))
        for name, part in assembly.parts.items()
        if not part.bought
        for layer in layers_of(part)
    )
    bill.table(
        DataTable(
            "layers",
            Message("Layers, from the bottom up"),
            ("part", "layer", "file", "z_from", "z_to", "quantity"),
            rows,
            {"z_from": "mm", "z_to": "mm"},
        )
    )
