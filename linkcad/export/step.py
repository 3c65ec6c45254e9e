"""STEP export (AP214) of one solid, in millimetres, with the same bytes on every run."""

import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TypeOfColor
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopoDS import TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from linkcad.errors import OutputError
from linkcad.export.step_assembly import ProductName, quoted, renamed, step_file
from linkcad.model.colours import Colour

_SETTINGS = {
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.step.schema": "AP214IS",
    "write.step.assembly": "Off",
    "write.surfacecurve.mode": "Off",
}
# The kernel can take settings for one writer, but OCP does not bind their class, DESTEP_Parameters. So threads take turns.
_WRITER = threading.Lock()
_STAND_IN = "?"  # takes the place of a name that is not plain, which the kernel might garble
_PLAIN = re.compile(r"[\w.-]+", re.ASCII)
_NEGATIVE_ZERO = re.compile(r"-0\.(?=[,)])")  # Python 3.14 changed the signs of zeros in complex arithmetic.


def part_step(product: ProductName, solid: TopoDS_Shape, colour: Colour) -> str:
    """The text of a STEP file that holds one named, coloured solid."""
    name = product.name
    document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    label = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(solid, False)
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name if _PLAIN.fullmatch(name) else _STAND_IN))
    shade = Quantity_Color(*colour, Quantity_TypeOfColor.Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, shade, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
    stream = io.BytesIO()
    with _WRITER, _own_settings():
        writer = STEPCAFControl_Writer()
        done = writer.Transfer(document) and writer.WriteStream(stream) == IFSelect_ReturnStatus.IFSelect_RetDone
    if not done:
        raise OutputError(f"The CAD kernel could not write {name} as STEP.")
    # Replace the kernel's header, whose date would change from run to run.
    data = stream.getvalue().decode("ascii").replace("\r", "").partition("DATA;\n")[2].rpartition("ENDSEC;")[0]
    data = _NEGATIVE_ZERO.sub("0.", data).replace(f"'{_STAND_IN}'", f"'{quoted(name)}'")
    return step_file(name, data if product == ProductName(name, name) else renamed(data, product.attributes))


@contextmanager
def _own_settings() -> Iterator[None]:
    """Apply linkcad's STEP settings and silence the kernel's messages, restoring both afterwards.

    Both are process-wide, and the user's script may depend on them.
    """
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
