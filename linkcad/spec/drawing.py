"""The `[drawing]` table."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator

from linkcad.spec.fields import Quantity, Table, Text, also_called, key
from linkcad.standards.sheets import SCALES, SHEETS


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

    @property
    def spoken(self) -> str:
        """The language of the sheets and of the report."""
        return self.language or ("ru" if self.style == "eskd" else "en")
