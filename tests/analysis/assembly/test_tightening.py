"""Each screw has a torque, each bolt a full nut, each weld a size, and each part that rusts a coating."""

from dataclasses import replace

import pytest

from linkcad.export.drawing.annotate.text_blocks import part_notes
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import circle
from linkcad.standards.materials import BRONZE, MATERIALS
from linkcad.standards.threads import metric_thread
from linkcad.standards.tightening import seat_preload, stress_area, tapped_preload, thread_preload, tightening_torque
from linkcad.standards.washdown import in_stainless
from tests.support.assembling import altering, finished, index_of, steps_of


def torque_after(steps, part):
    return float(steps[index_of(steps, part) + 1].instruction.removeprefix("Tighten to ").removesuffix(" N·m."))


@pytest.mark.parametrize(("size", "area", "torque"), [(4, 8.78, 3), (6, 20.1, 10.4), (8, 36.6, 25), (12, 84.3, 86)])
def test_torques_of_class_8_8_are_those_of_the_usual_tables(size, area, torque):
    thread = metric_thread(size)
    assert stress_area(thread) == pytest.approx(area, rel=0.003)
    assert 0.95 * torque <= tightening_torque(thread, thread_preload(thread, 640)) <= torque


def test_a_thread_in_mild_steel_needs_about_its_diameter_and_a_seat_its_area():
    m8 = metric_thread(8)
    assert tapped_preload(m8, 8, 235) < thread_preload(m8, 640) < tapped_preload(m8, 10, 235)
    assert seat_preload(13, 10, 100) == pytest.approx(150 * 54.2, rel=0.001)


@pytest.mark.parametrize("name", ["geneva", "cam", "gear-lever", "conveyor"])
def test_every_screw_is_tightened_to_a_torque(name):
    steps = steps_of(name)
    screws = [n for n, step in enumerate(steps) if step.part.startswith("screw")]
    assert screws
    for n in screws:
        if steps[n].instruction == "Leave it loose.":
            assert any("tighten the screws to" in step.instruction for step in steps[n:])
        else:
            tightened = steps[n] if steps[n].instruction else steps[n + 1]  # A bolt is tightened by its nut.
            assert tightened.instruction.startswith("Tighten to") and tightened.part.startswith(("screw", "nut"))


@pytest.mark.parametrize("soft", ["base", "cross_housing"])
def test_a_plastic_thread_or_seat_lowers_the_torque(soft):
    plastic = altering(soft, lambda part: replace(part, material=MATERIALS["POM"]))
    assert (
        torque_after(steps_of("geneva", plastic), "cross_housing")
        < torque_after(steps_of("geneva"), "cross_housing") / 2
    )


def test_a_stainless_screw_gets_the_torque_of_its_class():
    steps = steps_of("gear-lever")
    screw = steps[index_of(steps, "input_housing") + 1].part
    stainless = altering(screw, lambda part: replace(part, designation=in_stainless(part.designation)))
    assert (torque_after(steps, "input_housing"), torque_after(steps_of("gear-lever", stainless), "input_housing")) == (
        24,
        17,
    )


def test_bolts_have_full_nuts_and_a_cam_follower_keeps_its_own():
    def nuts(name):
        return [part for part in finished(name)[0].parts.values() if part.name.startswith("nut")]

    [full], [thin] = nuts("conveyor"), nuts("cam")
    size = full.cuts[0].diameter
    assert full.designation == f"ISO 4032 M{size:g} 8" and full.top > 0.8 * size
    assert thin.designation.startswith("DIN 439")


def wheel(material, diameter=300):
    slabs = Slab(circle(diameter), 0, 10), Slab(circle(80), 10, 60)
    return Part("wheel", slabs, (Cut(circle(48), fit="H7"),), MATERIALS[material], plate=True)


@pytest.mark.parametrize(
    ("part", "has", "lacks"),
    [
        (wheel("S235"), ["Ø80 by 6×45°", "black oxide", "Leave fits"], ["Preheat", "assivate"]),
        (wheel("C45", 600), ["Preheat", "enamel"], ["black oxide"]),
        (wheel("AISI 304"), ["Pickle the weld, and passivate"], ["Coating", "Preheat"]),
        (replace(wheel("S235"), material=BRONZE), [], ["Coating", "assivate", "weld"]),
    ],
)
def test_a_sheet_states_the_weld_and_the_coating(part, has, lacks):
    notes = " ".join(part_notes(part, Wording()))
    assert all(words in notes for words in has) and not any(words in notes for words in lacks)
