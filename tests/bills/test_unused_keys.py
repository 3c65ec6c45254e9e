"""A key gets a note if, and only if, the design is the same without it."""

import json

import pytest

import linkcad
from linkcad.messages.catalogue import catalogue_for
from linkcad.messages.text import translate
from linkcad.starters import template_paths
from tests.support.designs import solve_made, solve_template
from tests.support.tiers import slow

PARTS = {"scope": "parts"}
USUAL = dict.fromkeys(("rollers", "bushes"))
TINY = {**PARTS, "pin_diameter": 7}
BUSHES, ROLLERS = ("bushes", "bought"), ("rollers", "bought")
FRAME, FLYWHEEL = ("frame_material", "EN AW-6082"), ("speed_fluctuation", 0.2)


def substance(design, key):
    """All that a design says, but for its echo of one key."""
    content = json.loads(design.to_json())
    del content["notes"]
    content["parameters"].pop(key, None)
    parts = {name: (part.material, part.bought, part.mass) for name, part in design.layout.parts.items()}
    return content, parts


@pytest.mark.parametrize(
    ("template", "variant", "setting", "noted"),
    [
        ("geneva", PARTS, BUSHES, True),
        ("geneva", PARTS, FRAME, True),
        ("geneva", PARTS, ROLLERS, False),
        ("fourbar", PARTS, BUSHES, False),
        ("fourbar", PARTS, ROLLERS, True),
        ("fourbar", TINY, BUSHES, True),
        slow("geneva", {}, BUSHES, True),
        slow("geneva", {}, FRAME, False),
        slow("geneva", PARTS, FLYWHEEL, False),
        slow("geneva-cam", PARTS, BUSHES, True),
        slow("cam", {}, BUSHES, True),
        slow("cam", {}, ROLLERS, False),
        slow("cam-flat", {}, ROLLERS, True),
        slow("gear-lever", {}, BUSHES, True),
        slow("gear-lever", PARTS, ROLLERS, True),
        slow("fourbar", {**PARTS, "balancer": True}, ROLLERS, False),
        slow("fourbar-law", PARTS, ROLLERS, False),
        slow("fourbar", {**PARTS, "crank": 120, "coupler": 100}, FLYWHEEL, True),
        slow("conveyor-three-position", PARTS, ("bearings", "flanged"), True),
        slow("conveyor-three-position", PARTS, BUSHES, False),
        slow("conveyor-three-position", PARTS, ROLLERS, True),
        slow("conveyor-three-position", {}, ("bearings", "flanged"), False),
    ],
    ids=str,
)
def test_a_key_is_noted_just_if_it_changes_nothing(template, variant, setting, noted):
    key, value = setting
    plain, keyed = (solve_made(template, **{**USUAL, **variant, key: each}) for each in (None, value))
    assert plain.notes == ()
    assert [note.key for note in keyed.notes] == [key] * noted
    assert (substance(plain, key) == substance(keyed, key)) == noted


@pytest.mark.parametrize(("template", "noted"), [("sprocket", True), slow("cam", False)])
def test_the_step_of_a_cams_table_is_noted_without_a_cam(built, template, noted):
    plain, stepped = (built(template_paths()[template], "drawings", drawing=keys) for keys in ({}, {"table_step": 10}))
    assert [note.key for note in stepped.design.notes] == ["drawing.table_step"] * noted
    assert len({(each.directory / "drawings.pdf").read_bytes() for each in (plain, stepped)}) == 2 - noted


def test_a_note_reaches_every_reader_and_is_no_warning(command, tmp_path, one_core):
    sentence = 'bushes = "bought" has no effect: no link turns on a pin in a bush.'
    spec = template_paths()["geneva-internal"]
    flags = "--set", "bushes=bought", "--set", "scope=parts", "--set", "drawing.language=ru"
    status, out, errors = command("solve", spec, "--json", *flags)
    assert (status, errors.splitlines()[-1]) == (0, f"note: {sentence}")
    assert json.loads(out)["notes"] == [{"key": "bushes", "message": sentence}]

    for outcome in ("written", "is up to date"):
        status, out, errors = command("build", spec, "-o", "out", "--only", "report", *flags)
        assert (status, errors.splitlines()[-1]) == (0, f"note: {sentence}")
        assert outcome in out
    build = linkcad.build("out")
    assert (build.notes, build.warnings) == ((sentence,), ())

    design = linkcad.solve("out")
    assert type(design.notes[0].message) is str
    russian = translate(design.solution.notes[0].message, catalogue_for("ru"))
    assert "ни на что не влияет" in russian
    assert russian.replace('"', "&quot;") in (tmp_path / "out/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("template", "variant", "key", "value", "noted"),
    [
        ("sprocket", {"strands": 1}, "transverse_pitch", 25, True),
        ("sprocket", {"strands": 2}, "transverse_pitch", 25, False),
        ("sprocket", {}, "strength", 9000, True),
        ("sprocket", {}, "pin_diameter", 4, True),
        slow("conveyor-three-position", PARTS, "strength", 20_000, False),
        slow("conveyor-three-position", PARTS, "pin_diameter", 4, False),
    ],
    ids=str,
)
def test_a_key_of_a_chain_is_noted_just_if_it_changes_nothing(template, variant, key, value, noted):
    chain = {"pitch": 19.05, "roller_diameter": 12.07, "inner_width": 11.68, "transverse_pitch": 19.46}
    plain, keyed = (solve_template(template, **variant, chain=each) for each in (chain, chain | {key: value}))
    assert (f"chain.{key}" in [note.key for note in keyed.notes]) == noted
    assert (substance(plain, key) == substance(keyed, key)) == noted


@pytest.mark.slow
def test_a_batch_gives_a_note_of_all_rows_once(command, tmp_path):
    (tmp_path / "t.csv").write_text("name,frame_material\na,\nb,POM\n")
    flags = "--set", "scope=parts", "--set", "bushes=bought", "--only", "report"
    status, _, errors = command("batch", template_paths()["geneva-internal"], "t.csv", *flags)
    notes = [line.partition(" =")[0] for line in errors.splitlines() if line.startswith("note")]
    assert (status, notes) == (0, ["note: bushes", "note: b: frame_material"])
