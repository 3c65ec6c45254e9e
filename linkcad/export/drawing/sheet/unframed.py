"""A sheet that is laid out, but has no frame and no title block yet."""

from dataclasses import dataclass

from linkcad.export.drawing.sheet.marks import Placed


@dataclass(frozen=True, kw_only=True)
class TitleBlockData:
    """The entries of a title block that differ from sheet to sheet."""

    name: str
    number: str  # the drawing number
    is_product: bool = False  # whether the name is that of the whole product, which `drawing.title` replaces
    design: str = ""
    document: str = ""  # the document type, such as "Part drawing"
    material: str = ""
    mass: str = ""
    sheet: int = 1  # this sheet's number, from 1
    sheets: int = 1  # the number of sheets in the document
    is_list: bool = False  # whether the document is an ESKD specification (parts list)
    roughness: float = 0.0  # Ra of the surfaces without their own symbol, µm; 0 for none
    other_roughness: bool = False  # whether some surfaces have a roughness of their own


@dataclass(frozen=True, kw_only=True)
class UnframedSheet:
    """The views, tables and notes of one sheet in their places, with the data for its title block."""

    size: str  # the paper size, such as "A3"
    scale: str  # such as "1:2"
    title: TitleBlockData
    panels: list[Placed]  # each panel with its translation on the paper
    of_part: bool = False  # whether it is the drawing of a single part
