"""The `[drawing]` table."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from linkcad.spec.fields import Quantity, Table, Text, also_called, key, normalise_key
from linkcad.spec.frame import Entry, Frames, usual_entry
from linkcad.standards.sheets import SCALES, SHEETS

# The keys that are lettered in the title block, and change nothing else on a sheet.
TITLE_BLOCK_KEYS = ("title", "owner", "creator", "approver", "date", "revision", "fields", "attributes")


def _read_sheet(value: object) -> str:
    name = str(value).strip().upper().replace("А", "A")
    if name not in SHEETS:
        raise ValueError(f"it must be one of {', '.join(SHEETS)}")
    return name


def _read_scale(value: object) -> str:
    name = "".join(str(value).split())
    if name not in SCALES:
        raise ValueError('it must be a standard scale in quotes, such as "5:1", "2:1", "1:1", "1:2", "1:5" or "1:10"')
    return name


def _read_date(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime.date) else value


SheetName = Annotated[str, BeforeValidator(_read_sheet)]
ScaleName = Annotated[str, BeforeValidator(_read_scale)]


class DrawingKeys(Table):
    """Settings of the drawings: style, language, sheet sizes, scales and the title block."""

    style: Literal["iso", "eskd"] = key("Frame and title block", default="iso")
    language: Literal["en", "ru", "uk"] | None = key("Language of the sheets", auto="en; ru with eskd")
    projection: Annotated[
        Literal["first", "third"], also_called({"first": "1(st)?", "third": "3(rd)?"}, filler="angle")
    ] = key("First-angle or third-angle projection", default="first")
    font: Text | None = key("An installed font, or the path of its file", auto="DejaVu Sans", example="osifont")
    sheet: SheetName | None = key("Size of all sheets, A4 to A0", auto="the least that fits", example="A3")
    scale: ScaleName | None = key("Scale of all sheets", auto="by the part's size", example="1:2")
    sheets: dict[str, SheetName] | None = key(
        "Sheet size for each named part, or for the assembly", auto="none", example={"assembly": "A1"}
    )
    scales: dict[str, ScaleName] | None = key(
        "Scale for each named part, or for the assembly", auto="none", example={"base": "1:2"}
    )
    table_step: Annotated[float, Quantity("deg", 0.5, 45)] = key("Step of a cam's table of radius vectors", default=5.0)
    title: Text | None = key(
        "Name of the product in the title block",
        auto="the design's name if that is written as a title; else by the kind",
        example="Table drive",
    )
    owner: Text = key("Legal owner or organisation", default="")
    number: Text | None = key("Drawing number; each part adds its item number", auto="the design's name")
    creator: Text = key("Author of the drawings", default="")
    approver: Text = key("Approver of the drawings", default="")
    date: Annotated[Text, BeforeValidator(_read_date)] = key("Date of issue", default="")
    revision: Text = key("Revision, or the letter in an ESKD block", default="")
    template: Frames | None = key(
        "Path of a DXF file with your own frame and title block, or a list of them for several sizes of sheet",
        auto="that of the style",
        example="frame.dxf",
    )
    fields: dict[str, Entry] | None = key(
        "Entry of the title block for each attribute of the template, by its tag",
        auto="by the customary tags",
        example={"ZNR": "number"},
    )
    attributes: dict[str, Text] | None = key(
        "Your own text for each attribute of the template, by its tag", auto="none", example={"ORDER": "A-17"}
    )

    @model_validator(mode="after")
    def _tags_are_in_the_template(self) -> Self:
        if not self.template:
            self.forbid("without template", "fields", "attributes")
        tags = sorted({normalise_key(text.tag) for frame in self.template or () for text in frame.texts if text.tag})
        for table, given in (("fields", self.fields), ("attributes", self.attributes)):
            if unknown := next((tag for tag in given or () if tag not in tags), None):
                raise ValueError(
                    f"{table}.{unknown}: the template has no such attribute. It has {', '.join(tags) or 'none'}."
                )
        if twice := sorted((self.fields or {}).keys() & (self.attributes or {}).keys()):
            raise ValueError(f"attributes.{twice[0]}: fields sets the same attribute. Keep one.")
        if len({frame.size for frame in self.template or ()}) < len(self.template or ()):
            raise ValueError("template: two of its files have the same size of sheet. Keep one.")
        return self

    def entry_for(self, tag: str) -> Entry | None:
        """The entry of the title block that fills an attribute of the template, if the user has no text for it."""
        tag = normalise_key(tag)
        return None if tag in (self.attributes or {}) else (self.fields or {}).get(tag) or usual_entry(tag)

    @property
    def spoken(self) -> str:
        """The language of the sheets and of the report."""
        return self.language or ("ru" if self.style == "eskd" else "en")
