"""Choosing a sheet and a scale, and finding each view and table its place on the sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from linkcad.errors import SpecError
from linkcad.export.drawing.frames import drawing_space
from linkcad.export.drawing.marks import Panel, Placed
from linkcad.spec.drawing import DrawingKeys
from linkcad.standards.sheets import SCALES, SHEETS

_GAP = 4.0
_ENLARGED = 240  # the most that an enlarged view measures


@dataclass(frozen=True)
class Content:
    """`views` draws at a scale. The first `aligned` of them share their x and stand one under another.

    `extent` is their true size together, and `longest` the most that they should measure on paper.
    """

    name: str
    views: Callable[[float], list[Panel]]
    aligned: int
    extent: complex
    longest: float
    notes: Panel
    tables: Sequence[Panel]


def arrange(content: Content, keys: DrawingKeys) -> tuple[str, str, list[Placed]]:
    """The least sheet that takes the natural scale; on a set sheet, the largest scale up to that which fits."""
    views = cache(content.views)
    size = max(content.extent.real, content.extent.imag)
    natural = [
        name
        for name, scale in SCALES.items()
        if scale * size <= min(content.longest, _ENLARGED if scale > 1 else 1e9) and scale <= 10
    ]

    def first_fit(sheets: Sequence[str], scales: Sequence[str]) -> tuple[str, str, list[Placed]] | None:
        for scale in scales:
            for sheet in sheets:
                low, high, _ = drawing_space(keys.style, sheet)
                spare = high - low - content.extent * SCALES[scale]
                if min(spare.real, spare.imag) > 20 and (
                    placed := _pack(content, views(SCALES[scale]), keys.style, sheet)
                ):
                    return sheet, scale, placed
        return None

    sheet, scale = (keys.sheets or {}).get(content.name, keys.sheet), (keys.scales or {}).get(content.name, keys.scale)
    if found := first_fit([sheet] if sheet else list(SHEETS), [scale] if scale else natural[:4]):
        return found
    works = first_fit(list(SHEETS), natural[:4])
    advice = (
        f'Set sheets.{content.name} = "{works[0]}" and scales.{content.name} = "{works[1]}".'
        if works
        else "Use a larger table_step."
    )
    raise SpecError(
        f"drawing: the sheet of {content.name} does not fit on {sheet or 'A0'}{f' at {scale}' if scale else ''}. {advice}"
    )


def _pack(content: Content, views: list[Panel], style: str, sheet: str) -> list[Placed] | None:
    low, high, block = drawing_space(style, sheet)
    stack, level = [], 0.0
    for view in views[: content.aligned]:
        stack.append((1j * (level - view.high.imag), view))
        level -= view.size.imag + _GAP
    group = Panel(
        (), complex(min(v.low.real for _, v in stack), level + _GAP), complex(max(v.high.real for _, v in stack))
    )
    top_right, top_left, over_block = high, complex(low.real, high.imag), complex(high.real - block.real / 2, low.imag)
    others = [
        (content.notes, over_block),
        *((t, top_right) for t in content.tables),
        *((v, low) for v in views[content.aligned :]),
    ]
    middle = complex(
        low.real + max(high.real - low.real - block.real / 2, group.size.real, block.real) / 2,
        (low.imag + block.imag + high.imag) / 2,
    )
    # Text first leaves the views the middle. If that fails, the views go into a corner first.
    for order in (
        [*others[: 1 + len(content.tables)], (group, middle), *others[1 + len(content.tables) :]],
        [(group, top_left), *others],
    ):
        taken, placed = (
            [(complex(high.real - block.real, low.imag), complex(high.real, low.imag + block.imag))],
            list[Placed](),
        )
        for panel, target in order:
            corner = _free_corner(panel.size, target, low, high, taken)
            if corner is None:
                break
            taken.append((corner, corner + panel.size))
            placed += [
                (corner - panel.low + shift, each) for shift, each in (stack if panel is group else [(0j, panel)])
            ]
        else:
            return placed
    return None


def _free_corner(
    size: complex, target: complex, low: complex, high: complex, taken: list[tuple[complex, complex]]
) -> complex | None:
    """The lower left corner of the free place whose middle is nearest to the target."""
    least, most = low + _GAP * (1 + 1j), high - size - _GAP * (1 + 1j)
    marks = np.array(
        [
            least,
            most,
            target - size / 2,
            *(p for a, b in taken for p in (a - size - _GAP * (1 + 1j), b + _GAP * (1 + 1j))),
        ]
    )
    corners = (marks.real[:, None] + 1j * marks.imag).ravel()
    free = (
        (corners.real >= least.real)
        & (corners.real <= most.real)
        & (corners.imag >= least.imag)
        & (corners.imag <= most.imag)
    )
    for a, b in taken:
        before, after = a - size - corners, corners - b
        free &= np.max([before.real, before.imag, after.real, after.imag], axis=0) >= _GAP - 1e-6
    return complex(corners[free][np.abs(corners[free] + size / 2 - target).argmin()]) if free.any() else None
