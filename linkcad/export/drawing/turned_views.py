"""The dimensioned views of a turned part, which lies lengthwise as it does in the lathe."""

import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing import dimensions as draw
from linkcad.export.drawing.canvas import Canvas
from linkcad.export.drawing.marks import Contour, Hatch, Line, Mark, Panel, lines_of
from linkcad.export.drawing.plate_views import Linear, put_linear
from linkcad.export.drawing.views import cross_hair, cutting_plane, on_paper, section
from linkcad.export.drawing.wording import Wording
from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.outline import circle, slot
from linkcad.geometry.part import Part

_LETTERS = "ABCDEFGH"


def is_land(part: Part, index: int) -> bool:
    """Whether a step only continues, beyond a ring's groove, the diameter of the step on the groove's other side."""
    slabs = part.slabs
    return slabs[index].fit == "h9" and any(
        0 <= index + 2 * way < len(slabs)
        and slabs[index + way].undersize
        and slabs[index + 2 * way].outline == slabs[index].outline
        for way in (1, -1)
    )


def turned_views(part: Part, scale: float, say: Wording) -> list[Panel]:
    """The length, then a cross-section at each size of key seat."""
    seats = [cut for cut in part.cuts if cut.keyway]
    kinds = list(dict.fromkeys(cut.keyway for cut in seats))
    bores = [cut for cut in part.cuts if not cut.keyway]
    marks, body = section(part, scale, lengthwise=True) if bores else _outside(part, seats, scale)
    for cut in seats:
        assert cut.keyway
        x, reach = (cut.bottom + cut.top) / 2 * scale, 1j * (cut.keyway.diameter / 2 * scale + 1.5)
        marks += cutting_plane((x - reach, x + reach), 1, _LETTERS[kinds.index(cut.keyway)])
    canvas = Canvas(marks, body, scale, say)

    steps = [slab for n, slab in enumerate(part.slabs) if not is_land(part, n)]
    for slab in sorted(steps, key=lambda slab: slab.top - slab.bottom):
        size, x = slab.outline.diameter, (slab.bottom + slab.top) / 2
        if keyed := [cut for cut in seats if slab.bottom < cut.bottom < slab.top]:
            x = (slab.bottom + keyed[0].bottom) / 2
        text = say.size(size, sign="Ø", fit=slab.fit, limits=(0, -slab.undersize))
        x = slab.top if bores else x
        draw.linear(canvas, complex(x, -size / 2) * scale, complex(x, size / 2) * scale, text, across=not bores)

    sizes = _lengths(part, seats, say)
    for cut in bores:
        size, x = cut.outline.diameter, part.top if cut.bottom > part.bottom else part.bottom
        text = say.size(size, sign="M" if cut.thread else "Ø", fit=cut.fit)
        sizes.append((complex(x, -size / 2), complex(x, size / 2), text, None))
        if not cut.through:
            sizes.append(
                (complex(max(cut.bottom, part.bottom), size / 2), complex(min(cut.top, part.top), size / 2), "<>", None)
            )
    put_linear(canvas, sizes)
    for slab in steps:
        if slab.finish:
            shares, radius = (0.75, 0.25, 0.9), slab.outline.diameter / 2
            points = [
                (complex(slab.bottom + share * (slab.top - slab.bottom), side * radius) * scale, side * 1j)
                for share in shares
                for side in (1, -1)
            ]
            draw.finish(canvas, points, slab.finish)
    for cut in bores:
        if cut.finish:
            x, radius = 0.7 * part.top * scale, cut.outline.diameter / 2 * scale
            draw.finish(
                canvas,
                [(complex(x, side * radius), -side * 1j * tilt) for side in (1, -1) for tilt in (1, 0.8 + 0.6j * side)],
                cut.finish,
            )
    sections = (
        _key_section(next(cut for cut in seats if cut.keyway == kind), letter, scale, say)
        for kind, letter in zip(kinds, _LETTERS, strict=False)
    )
    return [canvas.panel(), *sections]


def _outside(part: Part, seats: list[Cut], scale: float) -> tuple[list[Mark], BaseGeometry]:
    """Solid shafts are not cut lengthwise. Key seats face the reader."""
    boxes = [shapely.box(s.bottom, -s.outline.diameter / 2, s.top, s.outline.diameter / 2) for s in part.slabs]
    edges = shapely.line_merge(shapely.union_all([box.boundary for box in boxes]))
    marks: list[Mark] = [
        *lines_of(on_paper(edges, scale), "OUTLINE"),
        Line((-2 + 0j, part.top * scale + 2 + 0j), "CENTER"),
    ]
    for cut in seats:
        assert cut.keyway
        width = cut.keyway.key.width
        marks.append(Contour(slot((cut.bottom + width / 2) * scale, (cut.top - width / 2) * scale, width * scale)))
    return marks, on_paper(shapely.union_all(boxes), scale)


def _lengths(part: Part, seats: list[Cut], say: Wording) -> list[Linear]:
    """The whole length, and every step but one that matters least, which takes up the others' tolerances."""

    def edge(slab: Slab, z: float) -> complex:
        return complex(z, -slab.outline.diameter / 2)

    slabs = part.slabs
    sizes: list[Linear] = [(edge(slabs[0], part.bottom), edge(slabs[-1], part.top), say.size(0, limits=(0.1, -0.1)), 1)]
    slack = max(slabs, key=lambda slab: (slab in (slabs[0], slabs[-1]), slab.top - slab.bottom))
    for slab in slabs:
        if slab is not slack:
            held = slab.fit in ("h6", "k6", "f7", "p6")
            text = say.size(slab.top - slab.bottom, fit="H13" * bool(slab.undersize), limits=(0.1, 0) if held else None)
            sizes.append((edge(slab, slab.bottom), edge(slab, slab.top), text, 1))
    for cut in seats:
        under = next(slab for slab in slabs if slab.bottom < cut.bottom < slab.top)
        sizes += [
            (complex(cut.bottom), complex(cut.top), "<>", 1),
            (complex(under.bottom, under.outline.diameter / 2), complex(cut.bottom), "<>", 1),
        ]
    return sizes


def _key_section(cut: Cut, letter: str, scale: float, say: Wording) -> Panel:
    assert cut.keyway
    size, key = cut.keyway.diameter, cut.keyway.key
    body = on_paper(circle(size).polygon.difference(cut.outline.polygon), scale)
    canvas = Canvas(
        [Hatch(body), *lines_of(body.boundary, "OUTLINE"), *cross_hair(0j, size * scale, size * scale)],
        body,
        scale,
        say,
    )
    floor = complex(size / 2 - key.shaft_depth, key.width / 2)
    width: Linear = floor.conjugate(), floor, say.size(key.width, fit="N9"), None
    put_linear(canvas, [width, (complex(-size / 2), floor, say.size(0, limits=(0, -key.depth_tolerance)), 1)])
    return canvas.panel(f"{letter}-{letter}")
