"""STEP files in millimetres, with the users' names intact and the same bytes every time."""

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count

import cadquery as cq
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TypeOfColor
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from linkcad.errors import OutputError
from linkcad.geometry.assembly import Assembly
from linkcad.geometry.colours import Colour, colours
from linkcad.solids.parts import location

_TITLE = "LINKCAD_TITLE"
_SETTINGS = {
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.step.schema": "AP214IS",
    "write.surfacecurve.mode": "Off",
}


class _Document:
    def __init__(self) -> None:
        self.document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
        XCAFDoc_DocumentTool.SetLengthUnit_s(self.document, 0.001)
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self.colours = XCAFDoc_DocumentTool.ColorTool_s(self.document.Main())

    def product(self, name: str, solid: cq.Solid, colour: Colour) -> TDF_Label:
        label = _named(self.shapes.AddShape(solid.wrapped, False), name)
        shade = Quantity_Color(*colour, Quantity_TypeOfColor.Quantity_TOC_sRGB)
        self.colours.SetColor(label, shade, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
        return label

    def write(self, title: str) -> bytes:
        stream = io.BytesIO()
        with _own_settings():
            writer = STEPCAFControl_Writer()
            done = (
                writer.Transfer(self.document) and writer.WriteStream(stream) == IFSelect_ReturnStatus.IFSelect_RetDone
            )
        if not done:
            raise OutputError(f"The CAD kernel could not write {title} as STEP.")
        return _settle(stream.getvalue().decode("ascii"), title).encode("ascii")


def part_step(name: str, solid: cq.Solid, colour: Colour) -> bytes:
    document = _Document()
    document.product(name, solid, colour)
    return document.write(name)


def assembly_step(assembly: Assembly, title: str, angle: float, solids: Mapping[str, cq.Solid]) -> bytes:
    document, palette = _Document(), colours(assembly)
    root = _named(document.shapes.NewShape(), _TITLE)
    products = {name: document.product(name, solids[name], palette[name]) for name in assembly.parts}
    for instance in assembly.at(angle):
        component = document.shapes.AddComponent(root, products[instance.part.name], location(instance.place).wrapped)
        _named(component, instance.name)
    document.shapes.UpdateAssemblies()
    return document.write(title)


def _named(label: TDF_Label, name: str) -> TDF_Label:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
    return label


@contextmanager
def _own_settings() -> Iterator[None]:
    """The writer's settings and its chatter are process-wide. Use ours, then give the user's script its own back."""
    STEPCAFControl_Controller.Init_s()
    before = {name: Interface_Static.CVal_s(name) for name in _SETTINGS}
    printers = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    try:
        for name, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(name, value)
        for printer, _ in printers:
            printer.SetTraceLevel(Message_Gravity.Message_Fail)
        yield
    finally:
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)
        for printer, level in printers:
            printer.SetTraceLevel(level)


def _quoted(text: str) -> str:
    """A string of ISO 10303-21, which is ASCII with escapes."""
    text = text.replace("\\", "\\\\").replace("'", "''")
    return re.sub(r"[^ -~]+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text)


def _settle(text: str, title: str) -> str:
    """Take out the date and the process-wide counters, and put the title in."""
    numbers = count(1)
    text = re.sub(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*)'\d+'", lambda found: f"{found[1]}'{next(numbers)}'", text)
    header = f"FILE_NAME('{_TITLE}','1970-01-01T00:00:00',(''),(''),'Open CASCADE','linkcad','');\n"
    text = text[: text.index("FILE_NAME")] + header + text[text.index("FILE_SCHEMA") :]
    return text.replace(_TITLE, _quoted(title))
