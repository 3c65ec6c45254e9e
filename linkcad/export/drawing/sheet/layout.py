"""Sheet layout: the choice of paper size and scale, and the placement of views and tables."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from linkcad.errors import SpecError
from linkcad.export.drawing.sheet.eskd_frame import ROTATED, ROUGHNESS
from linkcad.export.drawing.sheet.frames import drawing_space
from linkcad.export.drawing.sheet.marks import Panel, Placed
from linkcad.export.drawing.sheet.owners_frame import Area, fitted
from linkcad.spec.frame import OwnersFrame
from linkcad.standards.sheets import SCALES, SHEETS

_GAP = 4.0  # the least gap between panels, mm
_FAR = 1e5
_LATER_BLOCK = 15  # the height of the title block of later ESKD sheets (GOST 2.104, form 2a), mm
_WELL_FILLED = 0.55  # the least fraction of a large sheet that should be used
_SMALL, _LARGE = ("A4", "A3"), ("A1", "A0")
ENLARGED = 240  # the greatest size of an enlarged view, mm of paper


@dataclass(frozen=True, kw_only=True)
class SheetContent:
    """The views, notes and tables that must go on one sheet."""

    name: str
    views: Callable[[float], list[Panel]]  # draws the views at a given scale
    aligned: int  # how many of the first views share their x, if at one scale: a view, and the one from above it
    extent: complex  # the true width and height of the aligned views together, mm
    longest: float  # the most that they should measure on paper, mm
    notes: Panel
    tables: Sequence[Panel]
    enlarged: float = ENLARGED  # the same limit at scales above 1:1
    smaller_views: Callable[[float], list[Panel]] | None = None  # are tried next, where the size of the sheet is set
    leaves_room: bool = False  # keep the views to a corner, as more panels will follow


@dataclass(frozen=True, kw_only=True)
class SheetSettings:
    """The user's settings for one sheet."""

    style: str  # "iso" or "eskd"
    third_angle: bool
    size: str | None  # None to choose automatically
    scale: str | None  # None to choose automatically
    roughness: bool = False  # keep a corner free for the general roughness symbol (ESKD only)
    template: tuple[OwnersFrame, ...] | None = None  # the owner's frames, in place of the style's

    def space(self, size: str) -> tuple[complex, complex, complex]:
        """The frame's lower left and upper right corners on a size of sheet, and the size of its title block."""
        if not self.template:
            return drawing_space(self.style, size)
        frame = fitted(self.template, size)
        return frame.low, frame.high, frame.taken[0][1] - frame.taken[0][0]


@dataclass(kw_only=True)
class SheetLayout:
    """The placement of panels on one sheet, while it is being filled."""

    size: str
    scale: str
    low: complex  # the frame's lower left corner
    high: complex  # the frame's upper right corner
    taken: list[Area]  # the occupied rectangles, including the title block
    placed: list[Placed] = field(default_factory=list)

    @staticmethod
    def empty(paper: SheetSettings, size: str, scale: str, *, later: bool = False) -> "SheetLayout":
        low, high, block = paper.space(size)
        if paper.template:
            corner = [(high - ROUGHNESS + 4j, high)] if paper.roughness and paper.style == "eskd" else []
            taken = [*fitted(paper.template, size).taken, *corner]
            return SheetLayout(size=size, scale=scale, low=low, high=high, taken=taken)
        height = _LATER_BLOCK if later and paper.style == "eskd" else block.imag
        taken = [(complex(high.real - block.real, low.imag), complex(high.real, low.imag + height))]
        if paper.style == "eskd":
            taken.append((complex(low.real, high.imag - ROTATED.imag), complex(low.real + ROTATED.real, high.imag)))
            taken += [(high - ROUGHNESS + 4j, high)] if paper.roughness else []
        return SheetLayout(size=size, scale=scale, low=low, high=high, taken=taken)

    @property
    def area(self) -> int:
        """The size of the paper, in sheets of A4."""
        return 1 << (4 - int(self.size[1]))

    @property
    def share_taken(self) -> float:
        space = self.high - self.low
        return math.fsum((high - low).real * (high - low).imag for low, high in self.taken) / (space.real * space.imag)

    @property
    def is_wasteful(self) -> bool:
        """Whether the sheet is too large for a desk (A1 or A0) and yet about half empty."""
        return self.size in _LARGE and self.share_taken < _WELL_FILLED

    def put(self, panel: Panel, target: complex, parts: Sequence[Placed] = (), barred: Sequence[Area] = ()) -> bool:
        """Place a panel as near to `target` as there is room, outside the `barred` areas, and return whether it found a place.

        With `parts`, the panel is only the bounding box of those.
        """
        corner = _free_corner(panel.size, target, self.low, self.high, [*self.taken, *barred])
        if corner is not None:
            self.taken.append((corner, corner + panel.size))
            self.placed += [(corner - panel.low + shift, each) for shift, each in parts or [(0j, panel)]]
        return corner is not None

    def fill(self, panels: Sequence[Panel]) -> list[Panel]:
        """Place panels in columns from the top left, in reading order. Returns those that find no room."""
        far = complex(self.low.real - _FAR, self.high.imag + _FAR / 30)
        left, latest = list[Panel](), dict[str, Area]()
        for panel in panels:
            waits = panel.series and any(each.series == panel.series for each in left)
            barred = self._read_before(latest[panel.series]) if panel.series in latest else []
            forms = filter(None, (panel, panel.smaller))
            if waits or not any(self.put(each, far + each.size.conjugate() / 2, barred=barred) for each in forms):
                left.append(panel)
            elif panel.series:
                latest[panel.series] = self.taken[-1]
        return left

    def _read_before(self, piece: Area) -> list[Area]:
        """The areas that are read before this piece of a long table.

        The next piece must avoid them, and so goes below it or to its right.
        """
        low, high = piece
        to_left = self.low, complex(low.real - _GAP, self.high.imag)
        return [to_left, (low, complex(high.real, self.high.imag))]


class SheetOverflow(SpecError):
    """A drawing does not fit on its sheet. Its one hint sets a sheet and a scale that take it, if there are any."""


def scales_for(extent: complex, longest: float, enlarged: float = ENLARGED) -> list[str]:
    """The standard scales at which `extent` measures no more than `longest` on paper, largest first.

    Scales above 1:1 are also limited by `enlarged`.
    """
    size = max(extent.real, extent.imag)
    return [
        name
        for name, scale in SCALES.items()
        if scale * size <= min(longest, enlarged if scale > 1 else 1e9) and scale <= 10
    ]


def arrange(content: SheetContent, paper: SheetSettings) -> SheetLayout:
    """Lay out the content on the smallest sheet that takes its natural scale.

    If the user has set the sheet, use the largest scale, up to the natural one, that fits.
    """
    ways = [cache(each) for each in (content.views, content.smaller_views if paper.size else None) if each]
    natural = scales_for(content.extent, content.longest, content.enlarged)[:4]

    def first_fit(sheets: Sequence[str], scales: Sequence[str]) -> SheetLayout | None:
        for scale in scales:
            for sheet in sheets:
                low, high, _ = paper.space(sheet)
                spare = high - low - content.extent * SCALES[scale]
                for draw in ways if min(spare.real, spare.imag) > 20 else ():
                    if found := _pack(content, draw(SCALES[scale]), paper, sheet, scale):
                        return found
        return None

    sheet, scale = paper.size, paper.scale
    # A large sheet that is mostly empty is worse than the next smaller scale.
    enlargements = [each for each in natural[:2] if SCALES[each] > 1]
    usual = None if sheet or scale else first_fit(_SMALL, enlargements) or first_fit(list(SHEETS)[:-1], natural[:2])
    if found := usual or first_fit([sheet] if sheet else list(SHEETS), [scale] if scale else natural):
        return found
    cause = f"drawing: the sheet of {content.name} does not fit on {sheet or 'A0'}{f' at {scale}' if scale else ''}."
    works = (first_fit(list(SHEETS), [scale]) if scale else None) or first_fit(list(SHEETS), natural)
    if not works:
        raise SheetOverflow(f"{cause} Use a larger table_step.")
    settings = ("sheets", sheet, works.size), ("scales", scale, works.scale)
    changes = {f"drawing.{table}.{content.name}": new for table, given, new in settings if given not in (None, new)}
    raise SheetOverflow(f"{cause} It fits on {works.size} at {works.scale}.", hints=[changes])


def further_sheets(first: SheetLayout, panels: Sequence[Panel], paper: SheetSettings) -> list[SheetLayout]:
    """Place the panels on the first sheet as far as there is room, and the rest on further sheets.

    Returns all the sheets.
    """
    sheets, rest = [first], first.fill(panels)
    while rest:
        sheet, left = _next_sheet(rest, paper)
        if len(left) == len(rest):
            raise SpecError(
                "drawing: a view of the assembly fits on no sheet. Leave out drawing.font, or use shorter names."
            )
        sheets.append(sheet)
        rest = left
    return sheets


def _next_sheet(panels: Sequence[Panel], paper: SheetSettings) -> tuple[SheetLayout, list[Panel]]:
    """The next sheet, and the panels still left over.

    The sheet must take the first panel, and a large sheet must be well filled.
    """
    assert paper.scale
    tried: list[tuple[SheetLayout, list[Panel]]] = []
    for size in dict.fromkeys([*([paper.size] if paper.size else ["A4", "A3", "A2"]), *_LARGE]):
        if tried and size in _LARGE:
            break
        sheet = SheetLayout.empty(paper, size, paper.scale, later=True)
        left = sheet.fill(panels)
        if not left or left[0] is not panels[0]:
            tried.append((sheet, left))
        if not left:
            break
    well_filled = [each for each in tried if each[0].share_taken >= _WELL_FILLED or each[0].size == "A3"]
    return well_filled[-1] if well_filled else tried[0] if tried else (sheet, left)


def _pack(
    content: SheetContent, views: list[Panel], paper: SheetSettings, sheet: str, scale: str
) -> SheetLayout | None:
    """Lay out the content on one sheet at one scale, or return None if it does not fit.

    The view from above goes under the main one in first-angle projection, and over it in third.
    """
    low, high, block = paper.space(sheet)
    aligned = [view for view in views[: content.aligned] if view.scale == views[0].scale]
    stack, level = [], 0.0
    for view in aligned[:: -1 if paper.third_angle else 1]:
        stack.append((1j * (level - view.high.imag), view))
        level -= view.size.imag + _GAP
    group = Panel(
        (), complex(min(v.low.real for _, v in stack), level + _GAP), complex(max(v.high.real for _, v in stack))
    )
    top_left, over_block = complex(low.real, high.imag), complex(high.real - block.real / 2, low.imag)
    text = [(content.notes, over_block), *((table, high) for table in content.tables)]
    others = [(view, top_left if content.leaves_room else low) for view in views[len(aligned) :]]
    middle = complex(
        low.real + max(high.real - low.real - block.real / 2, group.size.real, block.real) / 2,
        (low.imag + block.imag + high.imag) / 2,
    )
    # Place the text first, leaving the middle to the views. Failing that, put the views in a corner after the notes.
    orders = [*text, (group, middle), *others], [text[0], (group, top_left), *text[1:], *others]
    for order in orders[1:] if content.leaves_room else orders:
        layout = SheetLayout.empty(paper, sheet, scale)
        if all(layout.put(panel, target, stack if panel is group else ()) for panel, target in order):
            return layout
    return None


def _free_corner(size: complex, target: complex, low: complex, high: complex, taken: list[Area]) -> complex | None:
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
