"""Designs with the owner's parts, and a frame of an owner's."""

import ezdxf
from ezdxf.enums import TextEntityAlignment

import linkcad
from tests.support.reading import example

SPARE = linkcad.load(example("cam-spare")).given_json()
PLAIN_CAM = {name: value for name, value in SPARE.items() if name != "part"}
GENEVA = {"kind": "geneva", "scope": "parts", "slots": 6, "center_distance": 120}
SPROCKET = {"kind": "sprocket", "chain": "10B-1", "teeth": 27, "bore": 25}
# Each attribute's cell in the title block: left, bottom, right and top.
CELLS = {
    "DWG_NO": (60, 30, 185, 45), "TITLE": (60, 15, 150, 30), "MATERIAL": (60, 0, 150, 15), "SCALE": (150, 15, 185, 30),
    "MASS": (150, 0, 185, 15), "ORDER": (0, 30, 60, 45), "GEZ": (0, 15, 60, 30), "PLANT": (0, 0, 60, 15),
}  # fmt: skip


def cam_with(**table):
    return PLAIN_CAM | {"part": {"cam": table}}


def save_frame(path, size=(420, 297), without=()):
    """A frame with a title block of 185 × 45 in its lower right corner, as a block whose reference has attributes."""
    document, (width, height) = ezdxf.new(), size
    space, block = document.modelspace(), document.blocks.new("STAMP")
    space.add_lwpolyline([(0, 0), (width, 0), (width, height), (0, height)], close=True)
    inner = [(20, 5), (width - 5, 5), (width - 5, height - 5), (20, height - 5)]
    space.add_lwpolyline(inner, close=True, dxfattribs={"lineweight": 70})
    for tag, (left, bottom, right, top) in CELLS.items():
        block.add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)], close=True)
        block.add_text(tag.title(), height=2, dxfattribs={"insert": (left + 1, top - 3)})
        if tag not in without:
            middle = (left + right) / 2, bottom + 6
            block.add_attdef(tag, text="", height=4).set_placement(middle, align=TextEntityAlignment.MIDDLE_CENTER)
    block.add_circle((8, 6), 3)
    space.add_blockref("STAMP", (width - 190, 5)).add_auto_attribs({"PLANT": "Завод № 2"})
    document.saveas(path)
    return str(path)


def attributes(path):
    """The attributes of a sheet, by tag."""
    return {
        each.dxf.tag: each for insert in ezdxf.readfile(path).modelspace().query("INSERT") for each in insert.attribs
    }
