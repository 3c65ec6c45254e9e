"""The owner's frame and title block, as `drawing.template` holds them. The DXF file is needed only once."""

import re
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, FiniteFloat, ValidationInfo

from linkcad.spec.fields import Table, key, normalise_key
from linkcad.spec.numeric_table import table_path

Entry = Literal[
    "number", "title", "design", "document", "material", "mass", "scale", "size", "sheet", "sheets",
    "owner", "creator", "approver", "date", "revision",
]  # fmt: skip
# The tags that are customary for each entry, beside its own name.
_TAGS: dict[Entry, str] = {
    "number": r"(dwg|drawing|part|doc)_?(no|nr|num|number)|обозначение|позначення|номер",
    "title": r"(dwg|drawing|part)_?(title|name)|name|наименование|найменування|назва",
    "design": r"project|product|изделие|виріб",
    "document": r"doc(ument)?_?type",
    "material": r"материал|матеріал",
    "mass": r"weight|масса|маса",
    "scale": r"масштаб",
    "size": r"format|sheet_?size|формат",
    "sheet": r"sheet_?(no|nr)|лист|аркуш",
    "sheets": r"листов|аркушів",
    "owner": r"company|organi[sz]ation|организация|організація",
    "creator": r"drawn(_?by)?|author|разраб(отал)?|розроб(ив)?",
    "approver": r"approved(_?by)?|утв(ердил)?|затв(ердив)?",
    "date": r"дата",
    "revision": r"rev|литера|літера",
}


def usual_entry(tag: str) -> Entry | None:
    """The entry of the title block that an attribute with this tag gets, unless `drawing.fields` says otherwise."""
    tag = normalise_key(tag).rstrip(".")
    return next((each for each in get_args(Entry) if tag == each or re.fullmatch(_TAGS[each], tag)), None)


class FrameText(Table):
    """One line of text in the owner's frame, or one attribute."""

    text: str = key("Text, or the attribute's default")
    tag: str = key("Tag of an attribute", default="")
    at: tuple[FiniteFloat, FiniteFloat] = key("Point by which it is placed")
    height: FiniteFloat = key("Height of its capitals")
    angle: FiniteFloat = key("Direction, in degrees", default=0.0)
    anchor: tuple[FiniteFloat, FiniteFloat] = key(
        "Place of that point, as shares of the width and the height", default=(0.0, 0.0)
    )


class OwnersFrame(Table):
    """A frame with its title block on one size of sheet, in mm from the sheet's lower left corner."""

    size: Literal["A4", "A3", "A2", "A1", "A0"] = key("Size of the sheet")
    thick: tuple[tuple[tuple[FiniteFloat, FiniteFloat], ...], ...] = key("Thick lines", default=())
    thin: tuple[tuple[tuple[FiniteFloat, FiniteFloat], ...], ...] = key("Thin lines", default=())
    texts: tuple[FrameText, ...] = key("Texts and attributes", default=())
    left_out: tuple[str, ...] = key("Types of the file's entities that a sheet cannot show", default=())


def _read_frames(value: object, info: ValidationInfo) -> object:
    def one(each: object) -> object:
        if isinstance(each, dict | OwnersFrame):
            return each
        if not isinstance(each, str | PathLike):
            raise ValueError("it must be the path of a DXF file, or a list of them for several sizes of sheet")
        from linkcad.spec.dxf_frame import read_frame

        return read_frame(table_path(each, (info.context or {}).get("folder", Path())))

    return [one(each) for each in (value if isinstance(value, list | tuple) and value else [value])]


Frames = Annotated[
    tuple[OwnersFrame, ...], BeforeValidator(_read_frames, json_schema_input_type=str | list[str | dict[str, object]])
]
