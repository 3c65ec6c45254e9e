"""The tables and notes of a drawing: general notes, the data table and the table of polar coordinates."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest

import numpy as np

from linkcad.analysis.assembly.lands import lands_beside_grooves
from linkcad.export.drawing.annotate.callouts import Callout, InspectionNumber
from linkcad.export.drawing.annotate.dimension_scheme import DimensionScheme, places_for
from linkcad.export.drawing.annotate.notation import angle_text, angle_tolerance
from linkcad.export.drawing.annotate.treatments import coating_notes, mark_notes, weld_notes
from linkcad.export.drawing.part.turned_dimensions import is_land
from linkcad.export.drawing.sheet.marks import TEXT, Label, Line, Mark, Panel, frame_of, text_width, wrap
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.chamfers import shoulder_radius
from linkcad.geometry.part.contours import free_form, gauging_of, has_profile_tolerance
from linkcad.geometry.part.dimensions import KEYWAY_SYMMETRY, RUN_OUT, PolarCurve
from linkcad.geometry.part.drawing_limits import opens_at_back, rows_of_holes
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.layers import layers_of
from linkcad.geometry.part.part import Part
from linkcad.solver.arrays import bisect, round_down
from linkcad.solver.arrays import wrap as wrap_angle
from linkcad.standards.fits import lead_in

_ROW = 5.5
_NOTES_WIDTH = 172
_ESKD_COLUMNS = 65, 10, 35  # the column widths of the data table in GOST 2.403, mm
OTHER_SURFACES = 6.3  # Ra of machined surfaces with no roughness of their own, µm


Cell = str | Callout


def table(
    rows: Sequence[Sequence[Cell]], title: str = "", widths: Sequence[float] = (), run_on: Collection[int] = ()
) -> Panel:
    """A ruled table with its top left corner at the origin.

    Columns are at least as wide as `widths`. The rows in `run_on` continue the row above, with no line between.
    """
    cells = [[Callout.of(cell) for cell in row] for row in rows]
    needed = (max(cell.width for cell in column) + 3 for column in zip(*cells, strict=True))
    edges = [0.0, *accumulate(max(pair) for pair in zip_longest(needed, widths, fillvalue=0.0))]
    pitch = 7.0 if widths or any(cell.height > _ROW - 2 for row in cells for cell in row) else _ROW
    height = pitch * len(rows)
    marks: list[Mark] = [frame_of(-1j * height, complex(edges[-1]), "TABLE")]
    marks += [Line((complex(x), complex(x, -height)), "TABLE") for x in edges[1:-1]]
    for n, row in enumerate(cells):
        if n and n not in run_on:
            marks.append(Line((-1j * pitch * n, complex(edges[-1], -pitch * n)), "TABLE"))
        for x, cell in zip(edges, row, strict=False):
            marks += cell.strokes(complex(x + 1.5, 1.6 - pitch * (n + 1)))
    marks += [Label(title, 1.8j)] if title else []
    return Panel(tuple(marks), -1j * height, complex(max(edges[-1], text_width(title)), 5 if title else 0))


def notes(sentences: Sequence[str], title: str = "") -> Panel:
    """A block of notes, numbered unless there is only one."""
    labels = [Label(title, 0j)] if title else []
    for number, sentence in enumerate(sentences, 1):
        for n, line in enumerate(wrap(sentence, _NOTES_WIDTH - 6)):
            text = line if n or len(sentences) == 1 else f"{number}. {line}"
            labels.append(Label(text, complex(4.4 if n else 0, -4.5 * len(labels))))
    width = max(label.at.real + text_width(label.text) for label in labels)
    return Panel(tuple(labels), complex(0, labels[-1].at.imag - 1), complex(width, TEXT + 0.5))


def _diameters(sizes: Iterable[float], say: Wording) -> str:
    return ", ".join(f"Ø{say.number(size)}" for size in sorted({round(size, 6) for size in sizes}))


def _with_fits(sizes: set[tuple[float, str]], say: Wording) -> str:
    return ", ".join(f"Ø{say.number(size)}{'' if say.eskd else ' '}{fit}".strip() for size, fit in sorted(sizes))


def _edge_notes(part: Part, say: Wording) -> Iterator[str]:
    """The notes on lead-in chamfers and shoulder radii."""
    steps = [slab.outline.diameter for slab in part.slabs if slab.fit]
    holes = [cut.diameter for cut in part.cuts if cut.is_round and cut.finish]
    leading = [*holes, *(() if part.turned else steps)]
    for size in sorted(set(map(lead_in, leading))):
        which = _diameters((diameter for diameter in leading if lead_in(diameter) == size), say)
        yield say("Lead-in chamfers {}×45° on {}.", say.number(size), which)
    if steps and len(part.slabs) > 1:
        yield say("Shoulder radii R{} at most.", say.number(shoulder_radius(min(steps))))


def _faces(part: Part, front: Cut, back: Cut) -> bool:
    """Whether a bore opens in the front, in line with one in the back."""
    return abs(front.centre - back.centre) < 1e-6 and not opens_at_back(part, front)


def _fit_notes(part: Part, say: Wording) -> Iterator[str]:
    """The manufacturing notes on which the dimension chains and the error budget rely, beyond the dimensions themselves."""
    if together := {(round(cut.diameter, 6), cut.fit) for cut in part.cuts if cut.together}:
        yield say(
            "{}: clamp to the mating parts, and finish these holes and theirs in one setting.",
            _with_fits(together, say),
        )
    if any(row.tolerance for row in rows_of_holes(part)) and all(cut.centre for cut in part.cuts if cut.is_round):
        if len({opens_at_back(part, cut) for cut in part.cuts if cut.is_round and not cut.through}) > 1:
            yield say(
                "No hole lies at the origin of the sizes. Make the holes of each face in one setting, "
                "and inspect them one from another."
            )
        else:
            yield say(
                "No hole lies at the origin of the sizes. Make all holes in one setting, and inspect them one from another."
            )
    blind = [cut for cut in part.cuts if cut.fit and cut.is_round and cut.centre and not cut.through]
    if in_line := [cut for cut in blind if opens_at_back(part, cut) and any(_faces(part, each, cut) for each in blind)]:
        which = _with_fits({(round(cut.diameter, 6), cut.fit) for cut in in_line}, say)
        yield say("{}: the bores from the two faces run true to each other within {}.", which, say.number(RUN_OUT))
    yield from weld_notes(part, say)


def _process_notes(part: Part, say: Wording) -> Iterator[str]:
    """The notes of an unmachined (3D-printed or laser-cut) part."""
    process = part.process
    yield say("Dimensions in mm. Each contour within {} of its place.", say.number(process.tolerance))
    if process.printed:
        yield say("Print mesh/{}.stl as it lies, with solid infill.", part.file_name)
    else:
        yield say(
            "Layers of sheet {} thick: {}. Their files are listed in layers.csv.",
            say.number(process.sheet),
            len(layers_of(part)),
        )
        if len(layers_of(part)) > 1:
            yield say("Glue the layers, located by their pins.")
    if tight := [cut.diameter for cut in part.cuts if cut.tight]:
        yield say("{}: a push fit. Ease with a drill if need be, and glue.", _diameters(tight, say))


def part_notes(part: Part, say: Wording, also: Sequence[str] = (), *, references: bool = False) -> list[str]:
    """The notes of a part's drawing, in the order of GOST 2.316: material and treatment, sizes, surfaces, and the rest.

    `references` says whether the drawing has reference dimensions.
    """
    sentences = _machining_notes(part, say) if part.process.machined else list(_process_notes(part, say))
    if references and say.eskd:
        sentences.insert(2 if part.material.condition and part.process.machined else 1, say("*Sizes for reference."))
    sentences += [*coating_notes(part, say), *mark_notes(part, say)]
    if also:
        sentences.append(say("Also used as: {}.", ", ".join(map(say.part, also))))
    return [*sentences, *map(say, part.notes)]


def _machining_notes(part: Part, say: Wording) -> list[str]:
    condition = part.material.condition
    sentences = [say("Order the material in the condition {}.", say(condition))] if condition else []
    if part.hardened and part.material.hardening:
        running = {(slab.outline.diameter, slab.fit) for slab in part.slabs if part.turned and slab.fit.startswith("f")}
        which = f"{say(part.hardened)} {_with_fits(running, say)}".strip()
        if depth := part.material.case_depth:
            limits = "...".join(map(say.number, depth))
            sentences.append(say("{}: carburise {} deep, and harden to {}.", which, limits, part.material.hardening))
        else:
            sentences.append(say("{}: harden to {}.", which, part.material.hardening))
    elif not part.welded_hub:  # A welded part is stress-relieved.
        sentences.append(say("No heat treatment."))
    sentences.append(
        say("General tolerances GOST 30893.2-mK.")
        if say.eskd
        else say("Dimensions in mm. General tolerances ISO 2768-mK.")
    )
    bores = sorted({cut.finish for cut in part.cuts if cut.finish and (cut.outline.is_circle or cut.keyway)})
    if bores and not part.turned:
        sentences.append(say("Surfaces with a fit: Ra {}.", say.number(bores[0])))
    some_finer = any(slab.finish for slab in part.slabs) or any(cut.finish for cut in part.cuts)
    roughness = say.number(OTHER_SURFACES)
    rest = say("Other surfaces Ra {}.", roughness) if some_finer else say("All surfaces Ra {}.", roughness)
    others = [] if say.eskd else [rest]  # ESKD has it in the corner.
    sentences.append(" ".join([*others, say("Break sharp edges {}.", say.number(0.1))]))
    sentences += [*_edge_notes(part, say), *_fit_notes(part, say)]
    if part.turned and any(is_land(part, n) for n in range(len(part.slabs))):
        sentences.append(say("Beyond each ring groove the diameter is the same as before it, to h9."))
    if any(land.chamfer for pair in lands_beside_grooves(part) for land in pair):
        sentences.append(say("A chamfer next to a ring groove must not exceed its stated size."))
    return [*sentences, *_key_seat_notes(part, say), *_contour_notes(part, say)]


def key_seat_angles(part: Part) -> list[float]:
    """The direction of each key seat of a shaft, in degrees."""
    return [round(math.degrees(cut.turn), 2) % 360 for cut in part.cuts if cut.keyway and part.turned]


def _key_seat_notes(part: Part, say: Wording) -> Iterator[str]:
    """The angles between a shaft's key seats. Their tolerance is that of symmetry, taken at the shaft's surface."""
    turns = key_seat_angles(part)
    if len(set(turns)) > 1:
        diameter = max(cut.diameter for cut in part.cuts if cut.keyway)
        within = round_down(math.degrees(KEYWAY_SYMMETRY / diameter), 0.01)
        yield say(
            "From the left, the key seats lie at {}, each within ±{}, anticlockwise as seen from the right. "
            "They are drawn turned into one line.",
            ", ".join(angle_text(turn, say, 2) for turn in turns),
            angle_text(within, say, 2),
        )
    elif len(turns) > 1:
        yield say("All key seats lie in one line.")


def _contour_notes(part: Part, say: Wording) -> Iterator[str]:
    """The notes that refer contours to the cut file, and say which tolerance governs them."""
    working, gauging = free_form(part), gauging_of(part)
    if working or part.as_cut:
        yield say("Contour without dimensions: to {}.", f"cut/{part.file_name}.dxf")
    if part.as_cut:
        yield say(
            "The outline and the windows without a surface texture sign may stay as cut, within ±{}.",
            say.number(part.as_cut),
        )
    if gauging and has_profile_tolerance(part):
        yield say("The profile tolerance applies to the flanks. The limits of the check size follow from it.")
    elif isinstance(working, Cut) and working.island:
        yield say("The profile tolerance applies to the groove's centre line, and the width's limits to its walls.")
    elif has_profile_tolerance(part):
        yield say("The profile tolerance applies all round the working face.")
    if working:
        yield say("Sizes in the tables that have no limits are nominal: the general tolerances do not apply to them.")


def data_table(plan: DimensionScheme, say: Wording) -> Panel:
    """The part's data table, such as that of a gear or a sprocket."""
    rows = []
    for datum, number in plan.data:
        if isinstance(datum.value, str):
            value = Callout((say(datum.eskd_value if say.eskd and datum.eskd_value else datum.value),))
        else:
            is_round = round(datum.value, 3) == datum.value  # like a chain's pitch of 15.875
            places = places_for(datum.deviations) if datum.deviations else 3 if is_round else 2
            size = (
                [angle_text(datum.value, say, places), *angle_tolerance(datum.deviations, say)]
                if datum.unit == "°"
                else [say.number(datum.value, places) + datum.unit, *say.tolerance("", datum.deviations, datum.unit)]
            )
            value = Callout.joined([*size, *([InspectionNumber(number)] if number else [])])
        label = datum.eskd_label if say.eskd and datum.eskd_label else datum.label
        rows.append((say(label), datum.symbol, value))
    return table(rows, widths=_ESKD_COLUMNS if say.eskd else ())


def profile_table(profile: PolarCurve, step: float, say: Wording) -> Panel:
    """A table of a curve's radius at every `step` degrees of polar angle, in as many pairs of columns as keep it compact."""
    degrees = np.arange(0, 360 - 1e-9, step)
    wanted = np.radians(degrees)
    parameter = bisect(
        lambda angle: wrap_angle(np.angle(profile.points(angle)) - wanted), wanted - 1.5, wanted + 1.5, 36
    )
    cells = [
        (angle_text(angle, say), f"{radius:.3f}".replace(".", say.decimal_mark))
        for angle, radius in zip(degrees, np.abs(profile.points(parameter)), strict=True)
    ]
    length = math.ceil(len(cells) / max(1, round(math.sqrt(len(cells) / 4.5))))
    cells += [("", "")] * (-len(cells) % length)
    return table([[text for cell in cells[n::length] for text in cell] for n in range(length)], say(profile.title))
