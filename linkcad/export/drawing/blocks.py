"""Tables and notes: the blocks of text beside the views."""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from linkcad.export.drawing.marks import TEXT, Label, Line, Mark, Panel, frame_of, text_width, wrap
from linkcad.export.drawing.turned_views import is_land
from linkcad.export.drawing.wording import Wording
from linkcad.geometry.dimensions import Profile
from linkcad.geometry.part import Part
from linkcad.solver.arrays import bisect
from linkcad.solver.arrays import wrap as wrap_angle

_ROW = 5.5
_NOTES_WIDTH = 172


def table(rows: Sequence[Sequence[str]], title: str = "") -> Panel:
    """Its top left corner is the origin."""
    edges = [0.0, *accumulate(max(map(text_width, column)) + 3 for column in zip(*rows, strict=True))]
    height = _ROW * len(rows)
    marks: list[Mark] = [frame_of(-1j * height, complex(edges[-1]), "TABLE")]
    marks += [Line((complex(x), complex(x, -height)), "TABLE") for x in edges[1:-1]]
    for n, row in enumerate(rows):
        marks += [Line((-1j * _ROW * n, complex(edges[-1], -_ROW * n)), "TABLE")] * (n > 0)
        marks += [
            Label(cell, complex(x + 1.5, 1.6 - _ROW * (n + 1))) for x, cell in zip(edges, row, strict=False) if cell
        ]
    marks += [Label(title, 1.8j)] * bool(title)
    return Panel(tuple(marks), -1j * height, complex(max(edges[-1], text_width(title)), 5 * bool(title)))


def notes(sentences: Sequence[str]) -> Panel:
    labels: list[Label] = []
    for number, sentence in enumerate(sentences, 1):
        for n, line in enumerate(wrap(sentence, _NOTES_WIDTH - 6)):
            labels.append(Label(line if n else f"{number}. {line}", complex(4.4 * (n > 0), -4.5 * len(labels))))
    width = max(label.at.real + text_width(label.text) for label in labels)
    return Panel(tuple(labels), complex(0, labels[-1].at.imag - 1), complex(width, TEXT + 0.5))


def part_notes(part: Part, say: Wording) -> Panel:
    sentences = (
        [say("Order the material in the condition {}.", part.material.condition)] if part.material.condition else []
    )
    if part.hardened and part.material.hardening:
        sentences.append(say("{}: harden to {}.", say(part.hardened), part.material.hardening))
    else:
        sentences.append(say("No heat treatment."))
    sentences.append(say("Dimensions in mm. General tolerances ISO 2768-mK."))
    bores = sorted({cut.finish for cut in part.cuts if cut.finish and (cut.outline.is_circle or cut.keyway)})
    if bores and not part.turned:
        sentences.append(say("Surfaces with a fit: Ra {}.", say.number(bores[0])))
    sentences.append(say("Other surfaces Ra {}. Break sharp edges {}.", say.number(6.3), say.number(0.3)))
    if part.turned and any(is_land(part, n) for n in range(len(part.slabs))):
        sentences.append(say("Beyond each ring groove the diameter is the same as before it, to h9."))
    if part.turned and len(turns := [round(math.degrees(cut.turn) % 360, 3) for cut in part.cuts if cut.keyway]) > 1:
        angles = ", ".join(f"{say.number(turn)}°" for turn in turns)
        turned = say("From the left, the key seats lie at {}, anticlockwise as seen from the right.", angles)
        sentences.append(turned if len(set(turns)) > 1 else say("All key seats lie in one line."))
    if part.data:
        sentences.append(
            say(
                "Contour without dimensions: to {}, within {}.",
                f"cut/{part.name}.dxf",
                say.number(part.form_tolerance),
            )
        )
    return notes([*sentences, *map(say, part.notes)])


def data_table(part: Part, say: Wording) -> Panel:
    rows = []
    for datum in part.data:
        value = say(datum.value) if isinstance(datum.value, str) else say.number(datum.value) + datum.unit
        limits = f" {say.limits(*datum.deviations)}{datum.unit}" if datum.deviations else ""
        rows.append((say(datum.label), datum.symbol, value + limits))
    return table(rows)


def profile_table(profile: Profile, step: float, say: Wording) -> Panel:
    """The radius at each step of polar angle, in as many pairs of columns as keep the table squat."""
    degrees = np.arange(0, 360 - 1e-9, step)
    wanted = np.radians(degrees)
    parameter = bisect(
        lambda angle: wrap_angle(np.angle(profile.points(angle)) - wanted), wanted - 1.5, wanted + 1.5, 36
    )
    cells = [
        (f"{say.number(angle)}°", f"{radius:.3f}".replace(".", say.decimal_mark))
        for angle, radius in zip(degrees, np.abs(profile.points(parameter)), strict=True)
    ]
    length = math.ceil(len(cells) / max(1, round(math.sqrt(len(cells) / 4.5))))
    cells += [("", "")] * (-len(cells) % length)
    return table([[text for cell in cells[n::length] for text in cell] for n in range(length)], say(profile.title))
