import shutil

import pytest
from programs import FreeCad
from reading import DATA, example

import linkcad


@pytest.fixture(scope="module")
def freecad(tmp_path_factory):
    installed = FreeCad(tmp_path_factory.mktemp("дом"))
    installed.install_workbench()
    return installed


@pytest.fixture(scope="module")
def seen(freecad):
    return freecad.run("edits.py", SPEC=example("geneva"))


def test_an_edit_gives_new_parts_that_keep_their_names_and_references(seen):
    before, after = seen["created"], seen["edited"]
    design = linkcad.solve(linkcad.load(example("geneva"), {"slots": 4, "center_distance": 200}))
    assert before["volume"] == pytest.approx(linkcad.solve(example("geneva")).solid("cross").Volume())
    assert after["volume"] == pytest.approx(design.solid("cross").Volume())
    assert after["name"] == before["name"] == ["cross", "My cross"]
    assert after["user"] == pytest.approx(after["volume"])
    assert (before["box"], after["box"]) == pytest.approx((60, 141.42136))
    assert after["parts"] == sorted(["(parameters)", *(instance.name for instance in design.layout.instances)])
    assert (after["status"], after["touched"], after["pin_diameter"]) == ("OK", [], design["pin_diameter"])
    assert "No longer part" in seen["kept"]
    assert seen["modules"] == []


def test_the_angle_turns_the_mechanism(seen):
    assert seen["edited"]["pin"] == pytest.approx([141.42136, 0], abs=1e-4)
    assert seen["turned"]["pin"] == pytest.approx([0, 141.42136], abs=1e-4)


def test_a_refusal_shows_its_message_and_keeps_the_shapes(seen):
    assert "slots = 2: it must be at least 3" in seen["refused"]["status"]
    assert "Invalid" in seen["refused"]["state"]
    assert seen["refused"]["volume"] == seen["turned"]["volume"]
    assert (seen["mended"]["status"], seen["mended"]["pin_diameter"]) == ("OK", 22)
    assert seen["automatic"]["pin_diameter"] == seen["edited"]["pin_diameter"] != 22
    assert "absent.toml" in seen["bad file"][0]
    assert seen["bad file"][1] == 0


def test_export_save_and_reopen(seen, freecad):
    assert "drawings/cross.dxf" in seen["drawings"]
    assert (freecad.home / "drawings out/drawings.pdf").read_bytes().startswith(b"%PDF")
    assert seen["reopened"]["volume"] == pytest.approx(seen["automatic"]["volume"])
    assert seen["edited again"]["user"] == pytest.approx(seen["edited again"]["volume"])
    assert seen["edited again"]["box"] == pytest.approx(100)
    assert seen["second"] == ["base (Mechanism001)", 12]


def test_the_document_opens_with_its_shapes_where_linkcad_is_not_installed(seen, freecad, tmp_path):
    before, after = FreeCad(tmp_path).run("reopens.py", DOCUMENT=freecad.home / "saved.FCStd", KEY="slots")
    assert before == after
    assert before["My cross"] == pytest.approx(seen["automatic"]["volume"])


def test_a_document_of_format_1_still_recomputes(freecad):
    document = shutil.copy(DATA / "format-1/sprocket.FCStd", freecad.home)
    before, after = freecad.run("reopens.py", DOCUMENT=document, KEY="teeth")
    for volumes, teeth in ((before, 17), (after, 12)):
        assert volumes["sprocket"] == pytest.approx(
            linkcad.solve(linkcad.load(example("sprocket"), {"teeth": teeth})).solid("sprocket").Volume(), rel=1e-4
        )


def test_the_commands_work_in_the_window(freecad):
    found = freecad.run("window.py", window=True, TEMPLATE="geneva")
    assert found.get("status") == "OK", found
    assert {"cross", "driver", "base"} <= set(found["shown"])
    assert found["export"]


def test_install_leaves_a_foreign_folder_alone(command, tmp_path):
    (tmp_path / "linkcad").mkdir()
    (tmp_path / "linkcad/Init.py").write_text("mine")
    assert command("freecad", "install", "--directory", tmp_path)[0] == 2
    assert (tmp_path / "linkcad/Init.py").read_text() == "mine"
