"""The keys of `kind = "cam"`."""

from collections.abc import Iterator
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, ModelWrapValidatorHandler, ValidationInfo, model_validator

from linkcad.kinds.cam.lever_keys import LeverKeys
from linkcad.kinds.cam.segments import CamSegment, LobeKeys, with_rest
from linkcad.kinds.cam.tables.reading import TableKeys, read_cam_table
from linkcad.messages.text import Figure, Message
from linkcad.spec.fields import (
    AcuteAngle,
    Angle,
    Bore,
    Clearance,
    Conflict,
    Force,
    Inertia,
    Mass,
    Offset,
    Preload,
    Quantity,
    RollerSize,
    Rotation,
    Size,
    SpringRate,
    Torque,
    also_called,
    key,
    normalise_choice,
    toml_value,
)
from linkcad.spec.notes import InputNote
from linkcad.spec.output import BasePlateSpec
from linkcad.spec.table_notes import TableNotes
from linkcad.spec.units import to_number

MOST_SEGMENTS = 100
NEARLY_A_TURN = 0.25  # degrees; segments whose angles miss 360 by no more were rounded, and one of them makes it up
_HOLDS = also_called(
    {"roller-centre": r"(roller-)?cent(re|er)|pitch(-curve)?", "surface": "contour", "lift": "displacement"}
)
_UNITS = also_called(
    {
        "mm": "мм",
        "cm": "см",
        "m": "м|met(re|er)s?",
        "um": "μm|мкм",
        "in": "inch(es)?|дюймы?",
        "deg": "°|degrees?|град",
        "rad": "рад",
    }
)
_FOLLOWERS = also_called({"knife-edge": "knife(edge)?|point", "flat": "flat-faced?", "sliding": "roller"})
_OF_STYLE = {"disc": ("spring_force", "spring_rate"), "groove": ("groove_clearance",), "conjugate": ("preload",)}
Rows = tuple[tuple[float, float], ...]
CurvatureRatio = Annotated[float, Quantity("", 1.05, 10)]


def segments_in_numbers(data: dict[str, object], unit: str) -> dict[str, object]:
    """The keys of a cam with each segment's lift as a number in this unit, and with any rest of the turn filled in."""
    if not isinstance(rows := data.get("segment"), list | tuple):
        return data
    segments = list(rows)
    if len(segments) > MOST_SEGMENTS:
        raise ValueError(f"segment: more than the limit of {MOST_SEGMENTS}. Use radius_vectors.")
    for n, row in enumerate(segments):
        if isinstance(row, dict) and "lift" in row:
            try:
                segments[n] = row | {"lift": to_number(row["lift"], unit)}
            except ValueError as error:
                raise ValueError(f"segment.{n + 1}.lift: {error}. For example: lift = 20.") from None
    return data | {"segment": with_rest(segments)}


class CamSpec(BasePlateSpec):
    """A disc or groove cam with its follower, from motion segments or a table of radius vectors."""

    product = Message("Cam mechanism")
    plate_keys = ("width",)
    gap_keys = ("groove_clearance",)

    kind: Literal["cam"] = key("Kind of mechanism", default="cam")
    segment: tuple[CamSegment, ...] | None = key("The motion, as [[segment]] tables", auto="none")
    segment_start: Angle = key("Cam angle at which the first segment starts", default=0.0)
    lobe: LobeKeys | None = key("A tangent or a circular-arc cam in place of segments, as a [lobe] table", auto="none")
    radius_vectors: Annotated[Rows, BeforeValidator(lambda rows: rows, str | list[tuple[float, float]])] | None = key(
        "Path of a table or a DXF outline that gives the cam in place of segments: angle and radius, X and Y, or angle and lift",
        auto="none",
    )
    table_holds: Annotated[Literal["roller-centre", "surface", "lift", "unknown"], _HOLDS] | None = key(
        "Meaning of the table's values: the roller's centre, the cam's surface or the lift",
        auto="as its headings say; a radius is the roller centre's",
    )
    table_unit: Annotated[Literal["mm", "cm", "m", "um", "in", "deg", "rad"], _UNITS] | None = key(
        "Unit of the table's values", auto="as its headings say, or mm; deg for the lift of an arm"
    )
    table_tolerance: Annotated[float, Quantity("", 0, 5)] | None = key(
        "How far smoothing may move the curve: mm, or degrees of an arm's lift", auto="the table's own rounding"
    )
    table_mirror: bool = key(
        "Whether the table is half a lobe, whose other half is its mirror image about the nose", default=False
    )
    table_outline: Annotated[int, Quantity("", 1, 100, whole=True)] | None = key(
        "Number of the outline to take, from the outside, if a DXF file has several", auto="the only one", example=2
    )
    table_fit: Literal["curve", "segments"] = key(
        "Fit to the table: a smooth curve through its rows, or true dwells and standard laws, to restore a worn cam",
        default="curve",
    )
    table_ignore: tuple[tuple[Angle, Angle], ...] | None = key(
        "Ranges of the table's angles that the segments are not fitted to", auto="none", example=[[120, 150]]
    )
    table_notes: TableNotes | None = key(
        "Record of what in the table's file was not used", auto="filled in as it is read"
    )
    rotation: Rotation = key("Which way the cam turns, seen as in its cut file", default="clockwise")
    style: Literal["disc", "groove", "conjugate"] = key(
        "Style of the cam: a disc with a return spring, a groove that drives both ways, or two discs with preloaded rollers",
        default="disc",
    )
    follower: Annotated[Literal["sliding", "swinging", "flat", "knife-edge"], _FOLLOWERS] = key(
        "Kind of follower: a roller that slides or swings, a flat face, or an edge", default="sliding"
    )
    base_radius: Size | None = key("Least radius of the cam's surface", "Rb", auto="the least within the limits")
    roller_diameter: RollerSize | None = key("Roller diameter", auto="from the stroke")
    offset: Offset = key("Offset of a sliding follower's line from the cam's axis, towards +y", "e", default=0.0)
    arm_length: Size | None = key("Length of a swinging follower's arm", "L", auto="required for it", example=120)
    arm: Literal["trailing", "leading"] = key(
        "Whether the cam's surface runs from the arm's pivot to its roller, or the other way", default="trailing"
    )
    pivot_distance: Size | None = key(
        "Distance from the cam's axis to the arm's pivot", auto="arm tangent at mid-stroke"
    )
    lever: LeverKeys | None = key(
        "An output arm, a rod and a slide, as a [lever] table; the segments are then the tool's motion", auto="none"
    )
    pin_diameter: Size | None = key("Diameter of the link pins", auto="0.6 of the smaller bore")
    link_thickness: Size | None = key("Thickness of the links", auto="one pin diameter")
    max_pressure_angle: AcuteAngle | None = key("Greatest pressure angle", "α", auto="30°; 35° for an arm")
    max_return_pressure_angle: AcuteAngle | None = key(
        "Greatest pressure angle on the return", auto="max_pressure_angle holds there too", example=45
    )
    min_curvature_ratio: CurvatureRatio = key("Least convex radius of the pitch curve, in roller radii", default=2.0)
    width: Size | None = key("Width of the working face", auto="0.6 roller diameters")
    bore: Bore | None = key("Bore of the cam", auto="from the base radius")
    groove_clearance: Clearance = key("Groove width less roller diameter", default=0.05)
    preload: Preload = key("Least interference of each roller on its cam", default=0.01)
    load: Force = key("Steady force on a sliding follower, towards the cam", default=0.0)
    load_mass: Mass = key("Mass that a sliding follower moves", default=0.0)
    load_torque: Torque = key("Steady torque on a swinging follower, towards the cam", default=0.0)
    inertia: Inertia = key("Inertia that a swinging follower turns", "J", default=0.0)
    spring_force: Force | None = key("Least force of a disc cam's spring", auto="keeps the follower on the cam")
    spring_rate: SpringRate | None = key("Rate of the spring", "R", auto="30 % more force at full lift, if it fits")

    @property
    def is_conjugate(self) -> bool:
        return self.style == "conjugate"

    @property
    def without_play(self) -> Message | None:
        fits = self.style == "groove" and self.process == "machined"
        return Message('With style = "conjugate", preloaded rollers have no clearance to cross.') if fits else None

    @property
    def has_roller(self) -> bool:
        return self.follower in ("sliding", "swinging")

    @property
    def holds(self) -> str:
        """The meaning of the table's values.

        If unstated, they are radii of the roller centre, or of the surface if there is no roller.
        """
        return self.stated_holds or ("roller-centre" if self.has_roller and not self.lobe else "surface")

    @property
    def lift_unit(self) -> str:
        return "deg" if self.follower == "swinging" and not self.lever else "mm"

    @property
    def stated_holds(self) -> Literal["roller-centre", "surface", "lift"] | None:
        """The meaning of the table's values, if the spec or the file's headings state it."""
        return None if self.table_holds == "unknown" else self.table_holds

    @property
    def holds_is_a_guess(self) -> bool:
        """Whether neither the spec nor the file's headings say what the table's values are."""
        return self.table_holds == "unknown"

    @property
    def _closing(self) -> tuple[int, float] | None:
        """If the segments' angles miss a turn, the index of the one that makes it up, and its angle then.

        That is the last dwell that is long enough, or else the longest segment.
        """
        rows = self.segment or ()
        excess = sum(row.angle for row in rows) - 360
        if not rows or abs(excess) <= 1e-6:
            return None
        dwells = [n for n, row in enumerate(rows) if row.law == "dwell" and row.angle > 4 * abs(excess)]
        index = dwells[-1] if dwells else max(range(len(rows)), key=lambda n: rows[n].angle)
        return index, rows[index].angle - excess

    @property
    def closed_segments(self) -> tuple[CamSegment, ...]:
        """The segments, with angles that add up to exactly one turn."""
        rows = list(self.segment or ())
        if self._closing:
            index, angle = self._closing
            rows[index] = rows[index].model_copy(update={"angle": angle, "blend": min(rows[index].blend, angle / 2)})
        return tuple(rows)

    def notes(self) -> Iterator[InputNote]:
        yield from super().notes()
        if self.table_notes:
            yield from self.table_notes.notes("radius_vectors")
        if self.segment and self._closing:
            (index, angle), total = self._closing, sum(row.angle for row in self.segment)
            name, figures = f"segment.{index + 1}.angle", (Figure(f"{each:.7g}", "deg") for each in (angle, total))
            yield InputNote(name, Message("{} was taken as {}, since the angles add up to {}.", name, *figures))

    @model_validator(mode="wrap")
    @classmethod
    def _table_in_plain_units(
        cls, data: object, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        """Read the table into the spec, in degrees and millimetres, so that a manifest does not need the table's file."""
        if not isinstance(data, dict) or (source := data.get("radius_vectors")) is None:
            return handler(data)
        keys = handler(data | {"radius_vectors": ()})
        how = TableKeys(
            holds=keys.stated_holds,
            unit=keys.table_unit,
            outline=keys.table_outline,
            mirror=keys.table_mirror,
            swinging=keys.follower == "swinging",
        )
        try:
            table = read_cam_table(source, (info.context or {}).get("folder", Path()), how)
        except ValueError as error:
            raise ValueError(f"radius_vectors = {toml_value(source)}: {error}.") from None
        found = {
            "table_holds": table.holds or (None if table.headed else "unknown"),
            "table_tolerance": None if keys.given("table_tolerance") else table.rounding,
            "radius_vectors": table.rows,
            "table_notes": table.notes,
        }
        spent = ("table_unit", "table_outline", "table_notes" if isinstance(source, str | PathLike) else "")
        keys_given = {name: value for name, value in data.items() if name not in spent}
        return handler(keys_given | {name: value for name, value in found.items() if value is not None})

    @model_validator(mode="before")
    @classmethod
    def _segments_in_numbers(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        if normalise_choice(str(data.get("style"))) == "conjugate":  # Only a bought roller has an eccentric stud.
            data = {"rollers": "bought"} | data
        if data.get("lever") is not None:
            return segments_in_numbers({"follower": "swinging"} | data, "mm")
        return segments_in_numbers(data, "deg" if normalise_choice(str(data.get("follower"))) == "swinging" else "mm")

    @model_validator(mode="after")
    def _motion_closes(self) -> Self:
        if sum(each is not None for each in (self.segment, self.radius_vectors, self.lobe)) != 1 or self.segment == ():
            raise ValueError(
                'segment: give either [[segment]] tables or radius_vectors = "table.csv", or else a [lobe].'
            )
        for (n, row), end, order in product(enumerate(self.segment or (), 1), ("start", "end"), (1, 2)):
            try:
                row.end_rate(end, order, self.lift_unit, self.speed)
            except ValueError as error:
                raise ValueError(f"segment.{n}.{end}_{('speed', 'acceleration')[order - 1]}: {error}.") from None
        for name, total in (("angle", 360), ("lift", 0)) if self.segment else ():
            assert self.segment
            excess = sum(getattr(row, name) for row in self.segment) - total
            if abs(excess) > (NEARLY_A_TURN if total else 0) + 1e-6:
                unit = "°" if name == "angle" or self.lift_unit == "deg" else " mm"
                # The last row that can absorb the difference.
                rows = [(n, getattr(row, name) - excess) for n, row in enumerate(self.segment, 1) if getattr(row, name)]
                fixes = [
                    f" Set segment.{n}.{name} = {value:.10g}."
                    for n, value in rows
                    if value > 0 or (not total and value)
                ]
                raise ValueError(
                    f"segment: the {name}s add up to {total + excess:.10g}{unit}, not {total}{unit}, so the cam does not close."
                    + (
                        fixes[-1]
                        if fixes
                        else f" Add a segment with {name} = {-excess:.10g}."
                        if not total or excess < 0
                        else ""
                    )
                )
        if self.segment and all(row.law == "dwell" for row in self.segment):
            raise ValueError(
                'segment: all are dwells. Add a rise and a fall, such as law = "cycloidal" with lift = 20.'
            )
        return self

    @model_validator(mode="after")
    def _keys_suit_follower(self) -> Self:
        reason = f'with follower = "{self.follower}"'
        if self.lever:
            self._require_keys_of_a_lever(self.lever)
        elif self.follower == "swinging":
            self.require(reason, "arm_length")
            self.forbid(reason, "offset", "load", "load_mass")
        else:
            self.forbid(reason, "arm_length", "arm", "pivot_distance", "load_torque", "inertia")
        if not self.lever:
            self.forbid("without a [lever]", "pin_diameter", "link_thickness")
        if self.follower == "flat":
            self.forbid(reason, "offset", "max_pressure_angle", "max_return_pressure_angle")
            if self.table_holds == "roller-centre":
                raise ValueError('table_holds = "roller-centre": a flat face has no roller. Use "surface" or "lift".')
        if not self.has_roller:
            self.forbid(reason, "roller_diameter", "min_curvature_ratio")
            if self.style == "groove":
                raise ValueError('style = "groove": only a roller can run in a groove. Use style = "disc".')
            if self.is_conjugate:
                raise ValueError('style = "conjugate": only rollers can be preloaded. Use style = "disc".')
        if self.radius_vectors is None:
            self.forbid(
                "without radius_vectors", "table_holds", "table_unit", "table_tolerance", "table_outline", "table_notes"
            )
            if self.table_mirror:
                self.forbid("without radius_vectors", "table_mirror")
        elif self.radius_vectors and self.holds != "lift":
            self.forbid('with radius_vectors, which fix it unless table_holds = "lift"', "base_radius")
        return self

    @model_validator(mode="after")
    def _keys_suit_style(self) -> Self:
        others = (name for style, names in _OF_STYLE.items() if style != self.style for name in names)
        self.forbid(f'with style = "{self.style}"', *others)
        if not self.is_conjugate:
            return self
        self.forbid('with style = "conjugate", whose second disc drives the return', "max_return_pressure_angle")
        if self.process != "machined":
            cause = f'process = "{self.process}": a preload needs machined cams. Leave out process, or use a groove.'
            raise Conflict(cause, self.as_machined)
        if self.rollers == "made":
            cause = 'rollers = "made": a conjugate cam is preloaded by the eccentric stud of a bought roller.'
            raise Conflict(cause, {"rollers": "bought"})
        return self

    def _require_keys_of_a_lever(self, lever: LeverKeys) -> None:
        if self.follower != "swinging" or not self.segment:
            raise ValueError('lever: it needs follower = "swinging", and the motion of the tool as [[segment]] tables.')
        self.forbid("with a [lever], whose tool slides", "offset", "load_torque", "inertia")
        if lever.tool:
            self.require("with lever.tool, which is measured from the cam's axis", "pivot_distance")
        if lever.tool or lever.fixes_the_cam:
            self.forbid("with this [lever], whose place decides it", "arm", *["base_radius"] * lever.fixes_the_cam)
        if lever.ratio and lever.output_arm and self.arm_length:
            raise ValueError("lever.ratio: not used with output_arm and arm_length, which fix it. Leave it out.")

    @model_validator(mode="after")
    def _keys_suit_source(self) -> Self:
        if self.segment is None and self.segment_start:
            self.forbid("without segments", "segment_start")
        if self.lobe:
            self.require("with a [lobe]", "base_radius")
            if self.follower == "flat" and not self.lobe.flank_radius:
                raise ValueError("lobe.flank_radius: missing. A flat face would slap down on a straight flank.")
        if self.table_fit == "curve":
            self.forbid('without table_fit = "segments"', "table_ignore")
        elif self.radius_vectors is None:
            self.forbid("without radius_vectors", "table_fit")
        elif self.radius_vectors and self.holds != "lift":
            sizes = ["roller_diameter"] * self.has_roller + ["pivot_distance"] * (self.follower == "swinging")
            self.require("to restore a cam from its radii, as the follower's motion depends on it", *sizes)
        return self


SPEC = CamSpec
