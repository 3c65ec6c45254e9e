"""The owner's frame and title block on the sheets."""

import ezdxf
import pytest
import shapely

import linkcad
from linkcad import SpecError
from tests.support.owners import CELLS, SPARE, SPROCKET, attributes, save_frame
from tests.support.sheets import SheetFile, text_box, traces


@pytest.fixture
def frame(tmp_path):
    return save_frame(tmp_path / "frame.dxf")


def test_a_design_table_builds_twenty_sprockets_under_their_numbers_in_the_owners_frame(
    command, tmp_path, frame, one_core
):
    (tmp_path / "family.toml").write_text(
        'kind = "sprocket"\nchain = "08B-1"\nteeth = 12\nfile_names = "number"\ndrawing.template = "frame.dxf"\n'
    )
    lines = [f'z{teeth},{teeth},04.{teeth}0,"Звёздочка, z={teeth}"' for teeth in range(12, 32)]
    head = "name,teeth,part.sprocket.number,part.sprocket.title"
    (tmp_path / "family.csv").write_text("\n".join([head, *lines]), "utf-8")
    status, _, errors = command("batch", "family.toml", "family.csv", "-o", "out", "--only", "step,cut,drawings")
    assert status == 0, errors
    for teeth in range(12, 32):
        folder, number = tmp_path / f"out/z{teeth}", f"04.{teeth}0"
        assert f"PRODUCT('{number}','{number}'" in (folder / f"parts/{number}.step").read_text()
        assert (folder / f"cut/{number}.dxf").is_file()
        filled = {tag: each.dxf.text for tag, each in attributes(folder / f"drawings/{number}.dxf").items()}
        assert (filled["DWG_NO"], filled["TITLE"], filled["PLANT"]) == (number, f"Звёздочка, z={teeth}", "Завод № 2")


def test_on_every_size_of_sheet_the_block_keeps_its_size_and_corner_and_the_views_keep_out(tmp_path, frame):
    sizes = {"cam": "A2", "roller": "A4", "follower": "A3"}
    own = {"template": frame, "sheets": sizes, "creator": "Іванов", "fields": {"GEZ": "creator"}}
    own["attributes"] = {"Order": "An order with a name that is far too long for its cell"}
    linkcad.build(SPARE | {"drawing": own}, tmp_path / "out", only=["drawings"])
    for name, width in (("cam", 594), ("roller", 210), ("follower", 420)):
        path = tmp_path / f"out/drawings/{name}.dxf"
        sheet, filled = SheetFile(path), attributes(path)
        assert sheet.paper[0] == width and filled["GEZ"].dxf.text == "Іванов" and "Legal owner" not in sheet.words
        corner = width - 190, 5
        for tag, (left, bottom, right, top) in CELLS.items():
            cell = shapely.box(corner[0] + left, 5 + bottom, corner[0] + right, 5 + top)
            assert cell.contains(shapely.transform(text_box(filled[tag]), lambda xy, s=sheet.scale: xy * s)), tag
        block = shapely.box(*(each / sheet.scale for each in (*corner, width - 5, 50)))
        drawn = [each for view in sheet.views.values() for each in view if each in sheet.drawn]
        assert drawn and not block.intersects(traces(drawn, 0.1)).any()


def test_the_manifest_holds_the_frame_and_what_it_has_no_cell_for_stands_over_it(tmp_path):
    frame = save_frame(tmp_path / "a4.dxf", (210, 297), without=("MATERIAL",))
    keys = SPROCKET | {"drawing": {"template": frame, "revision": "B", "attributes": {"order": "%%c\\P^"}}}
    linkcad.build(keys, tmp_path / "first", only=["drawings"])
    (tmp_path / "a4.dxf").unlink()
    linkcad.build(tmp_path / "first/manifest.json", tmp_path / "again", only=["drawings"])
    first, again = (tmp_path / each / "drawings/sprocket.dxf" for each in ("first", "again"))
    assert first.read_bytes() == again.read_bytes()
    assert "Material: C45; Rev.: B" in SheetFile(first).words
    assert attributes(first)["ORDER"].dxf.text == "%%%%%%c\\U+005CP^ "


@pytest.mark.parametrize(
    "keys, cause",
    [
        ({"attributes": {"ordre": "1"}}, "attributes.ordre: the template has no such attribute. It has dwg_no, gez"),
        ({"fields": {"gez": "autor"}}, "drawing.fields.gez"),
        ({"template": None, "attributes": {"order": "1"}}, "attributes: not used without template"),
        ({"template": "none.dxf"}, "drawing.template"),
    ],
)
def test_wrong_keys_are_refused(frame, keys, cause):
    with pytest.raises(SpecError, match=cause):
        linkcad.load(SPROCKET | {"drawing": {"template": frame} | keys})


def test_a_file_that_is_no_frame_is_refused(tmp_path):
    with pytest.raises(SpecError, match="span 300 × 210 mm, which is no frame"):
        linkcad.load(SPROCKET | {"drawing": {"template": save_frame(tmp_path / "lying.dxf", (300, 210))}})
    document = ezdxf.new()
    document.modelspace().add_line((0, 0), (420, 297))
    document.saveas(tmp_path / "line.dxf")
    with pytest.raises(SpecError, match="enclose no room for a drawing"):
        linkcad.build(SPROCKET | {"drawing": {"template": str(tmp_path / "line.dxf")}}, tmp_path / "out")


def test_what_a_sheet_cannot_show_is_noted(tmp_path, frame):
    document = ezdxf.readfile(frame)
    document.modelspace().add_ray((0, 0), (1, 1))
    document.save()
    [note] = linkcad.solve(SPROCKET | {"drawing": {"template": frame}}).notes
    assert "RAY" in note.message
