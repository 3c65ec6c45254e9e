"""A part's dimensions, datums and geometric tolerances, independent of their placement on the sheet.

The drawing and the inspection list both read these records.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from linkcad.export.drawing.annotate.callouts import (
    Callout,
    CalloutPiece,
    ExactDimension,
    InspectionNumber,
    Symbol,
    ToleranceFrame,
)
from linkcad.export.drawing.annotate.notation import Counted, angle_text, angle_tolerance, count_prefix
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.dimensions import DataTableEntry
from linkcad.messages.text import Message, Text
from linkcad.standards.fits import Limits, deviations, limits_of

MAIN, SECTION, SIDE = "main", "section", "side"  # names of views; key seats and grooves have further ones
GAUGE_RATIO = 10  # the gauge-maker's rule: a size is read to a tenth of its tolerance, and no finer


@dataclass(frozen=True, kw_only=True)
class GeometricTolerance:
    """A geometric tolerance to ISO 1101."""

    symbol: Symbol
    zone: float  # the width or diameter of the tolerance zone, mm
    datums: tuple[tuple[int, ...], ...]  # datum indices from 0; a pair stands for a common axis
    cylindrical: bool = False  # whether the zone is a diameter
    number: int = 0  # the row in the inspection list


@dataclass(frozen=True, kw_only=True)
class DrawingDimension:
    """One dimension or leader note on a part's drawing.

    `points` are in the part's own millimetres, and depend on `form`. "linear": the two ends. "across": the two ends of
    a diameter that is drawn on the part, within its step. "radius": the centre, then points of the arc. "diameter": the
    centres of identical holes. "angle": the vertex and a point of each leg. "note": candidate tips of a leader, each
    followed by the leader's direction.
    """

    view: str
    form: Literal["linear", "across", "radius", "diameter", "angle", "note"]
    what: Text  # the feature's name in the inspection list
    value: float  # mm, or degrees for an angle; 0 for a note without a value
    points: tuple[complex, ...] = ()
    direction: complex | None = None  # along which a length is measured; by default from end to end
    sign: str = ""  # the prefix: Ø, R or M
    suffix: str = ""
    at_most: bool = False  # the value is an upper limit
    fit: str = ""  # the ISO 286 tolerance class, such as H7
    limits: Limits | None = None  # the upper and lower deviations, used if there is no `fit`
    count: int = 1  # the number of identical features
    counted: Counted = Counted.PLACES
    exact: bool = False  # a theoretically exact (boxed) dimension
    reference: bool = False  # a reference dimension, which has no tolerance
    chained: bool = False  # written to two decimals, as sizes in the dimension chains of fits.csv are
    leeway: tuple[float, float] = (0.0, 0.0)  # how far an "across" dimension may move left and right, mm
    between_faces: bool = False  # a height between two faces of a section
    depths: tuple[tuple[Message, "DrawingDimension"], ...] = ()  # the depths of a hole, each with its phrase
    to_holes: tuple[float, ...] = ()  # the diameters of the holes located, where the view cannot tell two rows apart
    to_arc: float = 0.0  # the radius of the arc whose centre is located, where the view leaves that in doubt
    datum: int | None = None  # the index of the datum that the feature defines, if any
    control: GeometricTolerance | None = None
    number: int = 0  # the row in the inspection list, or 0

    @property
    def deviations(self) -> Limits | None:
        """The upper and lower deviations stated on this dimension, or None if it has no tolerance of its own."""
        if self.exact or self.reference:
            return None
        return (
            deviations(self.value, self.fit) if self.fit else self.limits if self.limits and any(self.limits) else None
        )

    @property
    def places(self) -> int:
        """The number of decimals that the tolerance needs.

        A theoretically exact dimension gets three, to match its position tolerance.
        """
        if self.fit or self.exact:
            return 3
        if self.deviations:
            return places_for(self.deviations)
        return (
            2
            if self.chained or self.sign in ("Ø", "M")
            else 1
            if self.form == "angle" or limits_of(self.value)[0] > 0.1
            else 2
        )


def places_for(limits: Limits) -> int:
    """The number of decimals, from 1 to 3, at which rounding uses at most 1/GAUGE_RATIO of the tolerance."""
    return min(3, max(1, math.ceil(-math.log10(2 * (limits[0] - limits[1]) / GAUGE_RATIO) - 1e-9)))


def plus_minus(tolerance: float) -> Limits:
    """The upper and lower deviations of a symmetric tolerance."""
    return tolerance, -tolerance


@dataclass(frozen=True, kw_only=True)
class DimensionScheme:
    """All the dimensions and tolerances of one part's drawing."""

    sizes: tuple[DrawingDimension, ...]
    data: tuple[tuple[DataTableEntry, int], ...]  # the rows of the data table, each with its inspection number or 0
    views: tuple[str, ...]  # the names of the lettered views, in order
    datums: int  # the number of datums

    def of(self, view: str) -> list[DrawingDimension]:
        """The dimensions that belong to one view."""
        return [size for size in self.sizes if size.view == view]


def numbered(
    sizes: list[DrawingDimension], data: tuple[DataTableEntry, ...], views: tuple[str, ...]
) -> DimensionScheme:
    """Build the dimension scheme, giving each tolerance its row number in the inspection list."""
    numbers = count(1)

    def with_numbers(size: DrawingDimension) -> DrawingDimension:
        size = replace(size, number=next(numbers)) if size.deviations else size
        size = replace(size, depths=tuple((phrase, with_numbers(depth)) for phrase, depth in size.depths))
        return replace(size, control=replace(size.control, number=next(numbers))) if size.control else size

    return DimensionScheme(
        sizes=tuple(map(with_numbers, sizes)),
        data=tuple((datum, next(numbers) if datum.deviations else 0) for datum in data),
        views=views,
        datums=len({size.datum for size in sizes} - {None}),
    )


@dataclass(frozen=True)
class CalloutWriter:
    """The formatter of a dimension scheme's callouts and letters.

    ESKD assigns letters to the views first, and ISO to the datums first.
    """

    plan: DimensionScheme
    say: Wording

    def view_letter(self, view: str) -> str:
        return self.say.letter(self.plan.views.index(view) + (0 if self.say.eskd else self.plan.datums))

    def datum_letter(self, datum: int) -> str:
        return self.say.letter(datum + (len(self.plan.views) if self.say.eskd else 0))

    def frame_cells(self, control: GeometricTolerance) -> tuple[str, ...]:
        """The texts of a tolerance frame: the zone, then the datum letters."""
        datums = ("-".join(map(self.datum_letter, common)) for common in control.datums)
        return ("Ø" if control.cylindrical else "") + self.say.number(control.zone), *datums

    def callout(self, size: DrawingDimension) -> Callout:
        pieces = [] if size.form == "note" and not size.value else list(self._pieces(size))
        for phrase, depth in size.depths:
            before, _, after = self.say(phrase).partition("{}")
            pieces += [f" {before}", *self._pieces(depth), *([after] if after else [])]
        if size.to_holes:
            pieces.append(" " + self.say("to {}", ", ".join(f"Ø{self.say.number(each)}" for each in size.to_holes)))
        if size.to_arc:
            pieces.append(" " + self.say("to the centre of R{}", self.say.number(size.to_arc, 1)))
        if control := size.control:
            pieces += [
                ToleranceFrame(control.symbol, self.frame_cells(control), 1.5 if pieces else 0),
                InspectionNumber(control.number),
            ]
        return Callout.joined(pieces, "" if size.datum is None else self.datum_letter(size.datum))

    def _pieces(self, size: DrawingDimension) -> Iterator[CalloutPiece]:
        say, is_angle = self.say, size.form == "angle"
        suffix = " " + say("max") if size.at_most else size.suffix.replace(".", say.decimal_mark)
        value = angle_text(size.value, say, size.places) if is_angle else say.number(size.value, size.places)
        text = f"{size.sign}{value}{suffix}"
        if size.count > 1:
            yield count_prefix(size.count, size.counted, say)
        yield ExactDimension(text) if size.exact else say.reference(text) if size.reference else text
        if not size.exact and not size.reference:
            yield from angle_tolerance(size.deviations, say) if is_angle else say.tolerance(size.fit, size.deviations)
        if size.number:
            yield InspectionNumber(size.number)
