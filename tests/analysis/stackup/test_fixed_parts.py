"""Fixed working parts are clamped to the frame, and located on it."""

from dataclasses import replace
from functools import cache

import pytest

import linkcad
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.analysis.stackup.fixed_parts import fixed_parts_checks
from linkcad.export.drawing.part.inspection import dimension_scheme
from linkcad.sizing.stages import CheckStage, checked_to
from tests.support.by_hand import one_trial

JOBS = {
    "ring": {"kind": "gear-lever", "stops": 4, "pin_ratio": 1.2, "module": 2, "speed": 30},
    "cam": {"kind": "geneva", "slots": 6, "center_distance": 160, "law": "cycloidal"},
}


@cache
def machine_with(part):
    return one_trial(JOBS[part]).machine


def check_of(machine, assembly):
    [check] = fixed_parts_checks(machine, AxialLocation(assembly, machine.module))
    return check


@pytest.mark.parametrize("part", JOBS)
def test_a_fixed_part_is_clamped_and_located(part):
    machine = machine_with(part)
    assert check_of(machine, machine.assembly).status == "ok"


def test_a_ring_that_floats_between_its_sleeves_is_caught():
    machine = machine_with("ring")
    sleeve = machine.assembly.parts["upper_sleeve"]
    short = replace(sleeve, slabs=tuple(replace(slab, top=slab.top - 0.2) for slab in sleeve.slabs))
    check = check_of(machine, machine.assembly.with_parts({"upper_sleeve": short}))
    assert check.status == "failed" and "ring, along the axes" in check.message and "across" not in check.message


def test_a_cam_without_its_screws_is_caught():
    machine = machine_with("cam")
    kept = tuple(
        each for each in machine.assembly.instances if not each.role.startswith("cam/") or "dowel" in each.role
    )
    assert "cam, along the axes" in check_of(machine, replace(machine.assembly, instances=kept)).message


@pytest.mark.parametrize("name", JOBS)
def test_a_part_with_clearance_holes_for_its_pins_is_caught(name):
    machine = machine_with(name)
    part = machine.assembly.parts[name]
    pinned = [cut for cut in part.cuts if cut.together]
    loose = replace(part, cuts=tuple(replace(cut, fit="") if cut in pinned[1:] else cut for cut in part.cuts))
    check = check_of(machine, machine.assembly.with_parts({name: loose}))
    assert check.status == "failed" and f"{name}, across the axes" in check.message


def test_the_teeth_of_the_ring_have_a_datum_and_the_ring_a_mark():
    ring = machine_with("ring").assembly.parts["ring"]
    sizes = dimension_scheme(ring).sizes
    [profile] = [size.control for size in sizes if size.control and size.control.symbol == "PROFILE"]
    [datum] = [size for size in sizes if size.datum == 0]
    assert profile.datums == ((0,),) and (datum.value, datum.fit) == (199, "H7")
    assert ring.marked


@pytest.mark.parametrize("keys", [{"stops": 6, "module": 6}, {"construction": "bought"}], ids=str)
def test_the_spacers_never_take_the_clamping_force_from_the_ring(keys):
    job = JOBS["ring"] | keys
    fits = checked_to(CheckStage.ASSEMBLY, one_trial(job), linkcad.load(job)).finished.analysis.fits
    assert [str(fit.name) for fit in fits if fit.margin < 0 or "ring" in fit.end_play_of] == []
