"""The `[part.<name>]` tables: the owner's hub, holes, pockets, marks and papers of one made part."""

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from linkcad.spec.fields import Angle, Quantity, Size, Table, Text, also_called, key
from linkcad.spec.material import WorkingMaterial
from linkcad.spec.outlines import Corners, Point
from linkcad.standards.fasteners import SCREWS
from linkcad.standards.taper_bushes import TAPER_BUSHES
from linkcad.standards.threads import Thread, metric_thread

HOLE_FITS = ("H7", "H8", "H9", "H11", "H13")
_THREAD = re.compile(r"[MМ]\s*(\d+)(?:\s*[X×Х*]\s*(\d+(?:[.,]\d+)?))?")
_SIDES = also_called({"front": r"top|upper|спереди|спереду", "back": r"rear|bottom|lower|сзади|ззаду"})
Side = Annotated[Literal["front", "back"], _SIDES]
Count = Annotated[int, Quantity("", 1, 72, whole=True)]
Depth = Annotated[float, Quantity("mm", 0.05, 10_000)]


def thread_named(name: str) -> Thread:
    """The metric thread of a name such as M6 or M10×1. Raises ValueError with the cause."""
    sizes = [screw.diameter for screw in SCREWS]
    if not (match := _THREAD.fullmatch(name.strip().upper())) or int(match[1]) not in sizes:
        raise ValueError(f"it must be one of {', '.join(f'M{size:g}' for size in sizes)}, or a fine one such as M10×1")
    diameter, pitch = int(match[1]), float((match[2] or "0").replace(",", "."))
    if match[2] and not 0 < pitch <= diameter / 4:
        raise ValueError(f"M{diameter} has no such pitch")
    return metric_thread(diameter, pitch)


def _one_of(names: tuple[str, ...]) -> BeforeValidator:
    def read(value: object) -> str:
        if (name := str(value).strip().upper().replace("Н", "H")) not in names:
            raise ValueError(f"it must be one of {', '.join(names)}")
        return name

    return BeforeValidator(read, json_schema_input_type=str | int)


def as_list(value: object) -> object:
    """A list, from one item alone, or from the table of rows by number that dotted keys such as hole.1.at make."""
    if isinstance(value, dict) and value and all(str(row).isdecimal() for row in value):
        return [value[row] for row in sorted(value, key=int)]
    return value if value is None or isinstance(value, list | tuple) else [value]


def _not_a_fraction(value: object) -> object:
    if isinstance(value, float):
        raise ValueError("it must be text in quotes, since a number loses its last zeros")
    return value


Designator = Annotated[Text, BeforeValidator(_not_a_fraction)]
ThreadName = Annotated[str, BeforeValidator(lambda value: str(thread_named(str(value))))]
OneOrMore = BeforeValidator(as_list)


class FlangeKeys(Table):
    """Curved slots, through which a part is bolted to the owner's hub at an angle that can be set."""

    circle: Size = key("Diameter of the circle on which the slots lie", example=70)
    slots: Annotated[int, Quantity("", 2, 12, whole=True)] = key("Number of slots", default=3)
    screw: ThreadName = key("Thread of the screws that pass through them", default="M6")
    travel: Annotated[float, Quantity("deg", 1, 170)] = key("Angle through which the part can be set", default=20.0)
    diameter: Size | None = key("Diameter of a flange at the hub's free end", auto="the slots are in the part's plate")
    thickness: Size | None = key("Thickness of that flange", auto="1.25 screw diameters")

    @model_validator(mode="after")
    def _thickness_needs_a_flange(self) -> Self:
        if not self.diameter:
            self.forbid("without diameter", "thickness")
        return self


class HubKeys(Table):
    """The hub of a part that sits on a shaft, and how it holds there."""

    diameter: Size | None = key("Outside diameter of the hub", auto="as linkcad has it")
    length: Size | None = key("Length through the bore, with the part's plate", auto="as linkcad has it")
    side: Annotated[Literal["front", "back", "both"], _SIDES] | None = key(
        "Face from which the hub stands out; the front is that of the cut file", auto="as linkcad has it"
    )
    keyway_width: Size | None = key("Keyway width", "b", auto="by the standard")
    keyway_depth: Annotated[float, Quantity("mm", 0.2, 50)] | None = key(
        "Keyway depth in the hub, past the bore at the keyway's middle", "t2", auto="as the standard has it"
    )
    keyway_angle: Angle | None = key("Direction of the keyway, anticlockwise from +x", auto="0")
    set_screws: Annotated[int, Quantity("", 0, 2, whole=True)] = key(
        "Set screws: one over the key, and one at 90°", default=0
    )
    clamp: bool = key("Whether the hub is slit, and a screw closes it on the shaft", default=False)
    split: bool = key("Whether the part is in two halves, which two screws join", default=False)
    split_angle: Angle | None = key("Direction of the joint between the halves", auto="square to the keyway")
    taper_bush: Annotated[str, _one_of(tuple(TAPER_BUSHES))] | None = key(
        "Size of a taper bush that holds the hub", auto="none", example="1610"
    )
    bearing_seat: Size | None = key("Diameter of a seat for your own bearing, in place of the bore", auto="none")
    bearing_width: Size | None = key("Depth of that seat, behind which a shoulder is left", auto="right through")
    flange: FlangeKeys | None = key("Slots for timing, in place of a keyway", auto="none")

    @property
    def keyway_keys(self) -> list[str]:
        """The keys of the keyway that were given."""
        return [name for name in ("keyway_width", "keyway_depth", "keyway_angle") if self.given(name)]

    @model_validator(mode="after")
    def _one_way_to_hold(self) -> Self:
        ways = [name for name in ("clamp", "split", "taper_bush", "bearing_seat", "flange") if getattr(self, name)]
        if len(ways) > 1:
            raise ValueError(f"{ways[0]}, {ways[1]}: a hub holds in one way. Leave one of them out.")
        if ways and self.set_screws:
            self.forbid(f"with {ways[0]}", "set_screws")
        if self.taper_bush or self.bearing_seat or self.flange:
            self.forbid(f"with {ways[0]}, where the hub has no keyway", *self.keyway_keys)
        if not self.split:
            self.forbid("without split = true", "split_angle")
        if not self.bearing_seat:
            self.forbid("without bearing_seat", "bearing_width")
        return self


class HoleKeys(Table):
    """A round hole along the part's axis, or several of them evenly round that axis."""

    at: Point = key("Centre, as [x, y] in the part's cut file", example=[36, 0])
    diameter: Size | None = key("Diameter", auto="required without a thread", example=6.6)
    thread: ThreadName | None = key("Thread of a tapped hole", auto="none", example="M6")
    fit: Annotated[str, _one_of(HOLE_FITS)] | None = key("Tolerance class of the diameter", auto="H13", example="H7")
    count: Count = key("Number of them, evenly round the axis", default=1)
    depth: Depth | None = key("Depth of a blind hole, or of its thread", auto="right through")
    counterbore: Size | None = key("Diameter of a counterbore", auto="none", example=11)
    counterbore_depth: Depth | None = key("Depth of the counterbore", auto="required for it", example=6.5)
    side: Side = key("Face from which a depth counts", default="front")

    @property
    def size(self) -> float:
        """The diameter of the hole, or the nominal one of its thread."""
        return thread_named(self.thread).diameter if self.thread else self.diameter or 0.0

    @model_validator(mode="after")
    def _keys_suit_hole(self) -> Self:
        if self.thread:
            self.forbid("with thread", "diameter", "fit")
        else:
            self.require("without thread", "diameter")
        if self.counterbore:
            self.require("with counterbore", "counterbore_depth")
            if self.counterbore <= self.size:
                raise ValueError(
                    f"counterbore = {self.counterbore:g}: it must be larger than the hole, of {self.size:g} mm."
                )
            if self.depth and self.depth <= (self.counterbore_depth or 0):
                raise ValueError(f"depth = {self.depth:g}: the hole must be deeper than its counterbore.")
        else:
            self.forbid("without counterbore", "counterbore_depth")
        if not (self.depth or self.counterbore):
            self.forbid("for a plain hole right through", "side")
        return self


class PocketKeys(Table):
    """A pocket or a cut-out: a rectangle with round corners, or any outline."""

    at: Point = key("Place of the rectangle's middle, or of the outline's origin", default=(0.0, 0.0))
    size: Point | None = key("Length and width of a rectangle", auto="required without an outline", example=[30, 12])
    corner_radius: Annotated[float, Quantity("mm", 0, 10_000)] | None = key(
        "Radius of the rectangle's corners", auto="a quarter of its lesser side, up to 5"
    )
    outline: Corners | None = key("Path of a DXF file with one closed contour, or its corners", auto="a rectangle")
    angle: Angle = key("Turn about that place, anticlockwise", default=0.0)
    count: Count = key("Number of them, evenly round the axis", default=1)
    depth: Depth | None = key("Depth of a pocket", auto="right through")
    side: Side = key("Face from which a depth counts", default="front")

    @model_validator(mode="after")
    def _keys_suit_shape(self) -> Self:
        if self.outline:
            self.forbid("with outline", "size", "corner_radius")
        else:
            self.require("without outline", "size")
        if self.size and min(self.size) < 1:
            raise ValueError("size: both sides must be at least 1 mm.")
        if self.size and self.corner_radius and self.corner_radius > min(self.size) / 2:
            raise ValueError(f"corner_radius = {self.corner_radius:g}: it can be {min(self.size) / 2:g} mm at most.")
        if not self.depth:
            self.forbid("for a cut-out right through", "side")
        return self


class MarkKeys(Table):
    """An engraved text, a line, or a timing mark."""

    at: Point | None = key("Middle of a text, or start of a line", auto="required for those", example=[0, -38])
    text: Designator | None = key("Text", auto="none", example="106")
    to: Point | None = key("End of a line", auto="none")
    timing: Angle | None = key("Direction of a timing mark at the part's edge, anticlockwise from +x", auto="none")
    height: Annotated[float, Quantity("mm", 1, 200)] = key("Height of the text's capitals", default=5.0)
    angle: Angle = key("Turn of the text, anticlockwise as it is read", default=0.0)
    depth: Annotated[float, Quantity("mm", 0.05, 2)] = key("Depth of the engraving", default=0.3)
    side: Side = key("Face that is engraved", default="front")

    @model_validator(mode="after")
    def _is_one_mark(self) -> Self:
        if len(sorts := [name for name in ("text", "to", "timing") if getattr(self, name) not in (None, "")]) != 1:
            raise ValueError("give one of text, to and timing.")
        if self.timing is None:
            self.require(f"with {sorts[0]}", "at")
        else:
            self.forbid("with timing", "at")
        if not self.text:
            self.forbid("without text", "height", "angle")
        if self.to and self.to == self.at:
            raise ValueError("to: the line has no length.")
        return self


class PartKeys(Table):
    """The owner's features and papers of one made part."""

    number: Designator | None = key("Part number", auto="the drawing number with the item's", example="4711-20-106")
    title: Text | None = key("Name on its sheet and in the lists", auto="linkcad's")
    material: WorkingMaterial | None = key("Material of this part alone", auto="as the design has it")
    finish: Text | None = key("Coating or other finish", auto="none", example="Black oxide")
    notes: Annotated[tuple[Text, ...], OneOrMore] = key("Further notes on its sheet", default=())
    hub: HubKeys | None = key("The hub, as a table", auto="as linkcad has it")
    hole: Annotated[tuple[HoleKeys, ...], OneOrMore] = key("Holes, each as a table", default=())
    pocket: Annotated[tuple[PocketKeys, ...], OneOrMore] = key("Pockets and cut-outs, each as a table", default=())
    mark: Annotated[tuple[MarkKeys, ...], OneOrMore] = key("Engraved texts and marks, each as a table", default=())
